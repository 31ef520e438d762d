"""Judge a class's answers, solving each distinct problem once, and turn the verdicts into marks."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from symdsp.api.batch import attempt_in
from symdsp.api.judging import Submission, judge
from symdsp.api.worker import Worker
from symdsp.base.errors import Refused
from symdsp.classroom.assignment import Inputs, Question
from symdsp.classroom.attendance import Script
from symdsp.classroom.cores import Cores
from symdsp.classroom.key import Key
from symdsp.classroom.labels import Target
from symdsp.classroom.marks import PartMark, StudentMarks, total_of
from symdsp.classroom.overrides import Override
from symdsp.classroom.response import Answer
from symdsp.classroom.sheets import counted, headed, packed, without_solution
from symdsp.derivation.verdicts import Grade, Judgement, PartVerdict
from symdsp.grading.scheme import WORKING
from symdsp.render.sheet import Entry

_ANSWERS_A_JOB = 25

Texts = tuple[tuple[str, str], ...]  # a student's answers to one problem, by part


@dataclass
class Judged:
    """One distinct problem, with the verdict on each distinct set of answers; None if it was not solved."""

    question: Question
    inputs: Inputs
    verdicts: dict[Texts, Judgement | None] = field(default_factory=dict)
    entry: bytes = b""
    error: str = ""


@dataclass(frozen=True)
class Marked:
    """A student's marks, and for the feedback each problem's packed entry with its verdict."""

    marks: StudentMarks
    entries: list[tuple[bytes, Judgement | None]]
    comment: str


def _answers(script: Script, question: Question) -> dict[str, Answer]:
    given = script.response.answers
    return {part: given[key] for part in question.points if (key := Target(question.id, part)) in given}


def _texts(script: Script, question: Question) -> Texts:
    return tuple((part, each.text) for part, each in _answers(script, question).items() if not each.damage)


def judge_class(cores: Cores, key: Key, scripts: Sequence[Script], whole: bool) -> list[dict[str, Judged]]:
    """For each script, its problems by id. Unless `whole`, an entry keeps its question and no solution."""
    distinct: dict[str, Judged] = {}
    found: list[dict[str, Judged]] = [{} for _ in scripts]
    for own, script in zip(found, scripts, strict=True):
        for question in key.assignment.questions:
            if (inputs := key.inputs(script.student.id, question)) is not None:
                name = json.dumps([question.id, inputs])
                own[question.id] = distinct.setdefault(name, Judged(question, inputs))
                own[question.id].verdicts[_texts(script, question)] = None
    # Questions that differ only in their id or their points share one solution.
    alike: dict[str, list[Judged]] = {}
    for each in distinct.values():
        alike.setdefault(json.dumps([each.question.task, each.inputs], sort_keys=True), []).append(each)
    _judge_all(cores, key, list(alike.values()), whole)
    return found


def _judge_all(cores: Cores, key: Key, groups: list[list[Judged]], whole: bool) -> None:
    """A problem with many answers is solved first, and they are then shared among the cores."""
    later: list[tuple[Entry, Judged, list[Texts]]] = []

    def judge_some(worker: Worker, job: tuple[Entry, Judged, list[Texts]]) -> None:
        entry, problem, answers = job
        for texts in answers:
            problem.verdicts[texts] = _judgement(worker, entry, problem, dict(texts))

    def solve(worker: Worker, group: list[Judged]) -> None:
        entry = attempt_in(worker, key.assignment.problem(group[0].question, group[0].inputs))
        shown = entry.derivation if whole or not entry.derivation else without_solution(entry.derivation)
        for problem in group:
            question, answers = problem.question, list(problem.verdicts)
            statement = key.assignment.problem(question, problem.inputs).statement
            own = replace(entry, id=question.id, statement=statement, derivation=shown)
            problem.entry, problem.error = packed(headed(question, own)), entry.error
            jobs = [
                (entry, problem, answers[k : k + _ANSWERS_A_JOB])
                for k in range(0, len(answers), _ANSWERS_A_JOB)
            ]
            judge_some(worker, jobs[0])
            later.extend(jobs[1:])

    cores.map("Marking", solve, groups)
    cores.map("Marking the common problems", judge_some, later)


def _judgement(worker: Worker, entry: Entry, problem: Judged, texts: dict[str, str]) -> Judgement | None:
    if entry.derivation is None:
        return None
    working = texts.pop(WORKING, None)
    try:
        return judge(worker, entry.derivation, Submission.read(texts, working), problem.question.scheme)
    except Refused as error:
        problem.error = str(error)
        return None


def marked(
    key: Key, script: Script, judged: Mapping[str, Judged], overrides: Mapping[Target | None, Override]
) -> Marked:
    parts: list[PartMark] = []
    entries = []
    for question in key.assignment.questions:
        problem, answers = judged.get(question.id), _answers(script, question)
        judgement = problem.verdicts[_texts(script, question)] if problem else None
        cause = f"Not marked: {problem.error}" if problem else "Not marked: this student was given no sheet."
        verdicts, own = dict(judgement.parts) if judgement else {}, _by_part(question, overrides)
        for part, points in question.points.items():
            answer, override = answers.get(part), own.get(part, Override(None))
            verdict, is_set = verdicts.get(part), override.score is not None
            if verdict and answer and answer.damage:
                said = f"{answer.damage} It reads '{answer.text[:40]}'; your teacher will look at it."
                verdict = replace(verdict, feedback=said)
            if verdict or is_set:
                verdicts[part] = _overridden(
                    verdict or PartVerdict("unreadable", "", points=points), override
                )
            parts.append(_mark(question, part, answer, verdicts.get(part), is_set, cause))
        if problem:
            entries.append((problem.entry, judgement and replace(judgement, parts=verdicts)))
    whole = overrides.get(None, Override(None))
    total = total_of(parts) if whole.score is None else whole.score
    comment = "Your teacher set this total. " * (whole.score is not None) + whole.comment
    return Marked(
        StudentMarks(script.student.id, script.standing, parts, total, script.remarks), entries, comment
    )


def _by_part(question: Question, overrides: Mapping[Target | None, Override]) -> dict[str, Override]:
    """An override of a whole problem is shared out like its points, and outweighs those of its parts."""
    own = {
        part: overrides[key] for part in question.points if (key := Target(question.id, part)) in overrides
    }
    whole = overrides.get(Target(question.id, None))
    if whole is None:
        return own
    for place, (part, points) in enumerate(question.points.items()):
        share = points / question.worth if question.worth else 1 / len(question.points)
        mine = own.get(part, Override(None))
        comment = " ".join(filter(None, (mine.comment, "" if place else whole.comment)))
        own[part] = Override(mine.score if whole.score is None else whole.score * share, comment)
    return own


def _overridden(verdict: PartVerdict, override: Override) -> PartVerdict:
    if override.score is None:
        said = f" Your teacher adds: {override.comment}" * bool(override.comment)
        return replace(verdict, feedback=verdict.feedback + said)
    full = override.score >= verdict.points - 1e-4
    grade: Grade = "correct" if full else "partial" if override.score else "incorrect"
    said = f"Your teacher gave this {counted(override.score)}. {override.comment}".strip()
    mistake = None if full else verdict.mistake
    return replace(verdict, verdict=grade, feedback=said, mistake=mistake, score=override.score, review=False)


def _mark(
    question: Question,
    part: str,
    answer: Answer | None,
    verdict: PartVerdict | None,
    overridden: bool,
    cause: str,
) -> PartMark:
    mark = PartMark(
        question.id, question.label(part), answer.text if answer else "", "blank", 0.0, question.points[part]
    )
    if answer is None and not overridden:
        return mark
    if verdict is None:
        return replace(mark, verdict="unmarked", score=None, review=cause)
    mark = replace(
        mark, verdict=verdict.verdict, score=verdict.score, mistake=verdict.mistake, overridden=overridden
    )
    if answer is None or overridden or verdict.verdict == "correct":
        return mark
    unread = verdict.feedback.split("\n")[0] if verdict.verdict == "unreadable" or verdict.review else ""
    reasons = (answer.damage,) if answer.damage else (answer.doubt, unread, *verdict.warnings)
    return replace(mark, review=" ".join(filter(None, reasons)))
