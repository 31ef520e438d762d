"""From a class's responses to marks, feedback, a report, and the list of what a teacher should see."""

from __future__ import annotations

import os
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Literal

from symdsp.api.worker import Worker
from symdsp.base.errors import Refused, nearest
from symdsp.classroom import gradebooks, stored
from symdsp.classroom.answer_files import SUFFIXES, read_answer_file, read_folder
from symdsp.classroom.attendance import Script, scripts_of
from symdsp.classroom.cores import Cores
from symdsp.classroom.key import Key, open_key
from symdsp.classroom.labels import Labels
from symdsp.classroom.marking import Marked, judge_class, marked
from symdsp.classroom.marks import MARKS_FILE, Marks, dumped, load_marks
from symdsp.classroom.overrides import EMPTY, OVERRIDES_FILE, read_overrides
from symdsp.classroom.report import report
from symdsp.classroom.response import Response
from symdsp.classroom.response_tables import read_response_table
from symdsp.classroom.roster import read_roster
from symdsp.classroom.sheets import counted, literal, unpacked
from symdsp.classroom.table_output import points_text, to_csv, to_xlsx
from symdsp.derivation.verdicts import Judgement
from symdsp.render.output import rendered
from symdsp.render.sheet import Paper, Sheet

_SUFFIXES = {"html": ".html", "pdf": ".pdf", "text": ".txt"}
_EDITIONS = ("verdicts", "answers", "worked")
_TABLES = ("marks.csv", "marks.xlsx", "canvas.csv", "moodle.csv", "review.csv")


def grade(
    assignment: str | os.PathLike[str],
    responses: str | os.PathLike[str],
    folder: str | os.PathLike[str],
    *,
    roster: str | os.PathLike[str] | None = None,
    format: Literal["html", "pdf", "text"] = "html",
    edition: Literal["verdicts", "answers", "worked"] = "verdicts",
    paper: Paper = "a4",
    jobs: int | None = None,
) -> Marks:
    """Mark a table of responses, or a folder of answer files, and write the results into `folder`.

    `assignment` is the folder that `assign` wrote, or an assignment file that generates nothing; only the
    file takes a `roster`. `format` and `edition` are those of the feedback, which shows no right answer
    by default. `jobs` is the number of cores to use; the default is all.
    """
    for name, value, known in (("format", format, _SUFFIXES), ("edition", edition, _EDITIONS)):
        if value not in known:
            raise Refused(f"There is no {name} '{value}' for feedback. {nearest(str(value), known)}")
    folder = Path(folder)
    _vet_places(Path(responses), roster, folder)
    earlier = load_marks(folder / MARKS_FILE) if (folder / MARKS_FILE).is_file() else None
    with Cores(jobs) as cores:
        key, notes = _key(Path(assignment), roster, cores)
        content, labels = key.assignment, Labels(key.assignment.questions)
        handed_in, remarks = _responses(Path(responses), labels)
        scripts = scripts_of(key, handed_in)
        overrides = read_overrides(folder / OVERRIDES_FILE, labels, [each.student for each in scripts])
        if earlier and earlier.title != content.title and overrides.given:
            raise Refused(
                f"{folder} holds the marks and overrides of '{earlier.title}'. Choose another folder; or, if "
                f"only the title has changed, delete its {MARKS_FILE}."
            )
        for each in (folder, folder / "feedback"):
            stored.make_folder(each)
        judged = judge_class(cores, key, scripts, whole=edition != "verdicts")

        def finish(worker: Worker, place: int) -> Marked:
            script = scripts[place]
            result = marked(key, script, judged[place], overrides.given.get(script.student.id, {}))
            name = stored.file_stem(script.student.id) + _SUFFIXES[format]
            sheet = Sheet((), content.title, _summary(key, script, result), edition=edition, paper=paper)
            path = (folder / "feedback" / name).absolute()
            worker.call(f"{__name__}:_write_feedback", sheet, result.entries, format, path, seconds=None)
            return replace(result, marks=replace(result.marks, feedback=name), entries=[])

        students = [each.marks for each in cores.map("Writing feedback", finish, range(len(scripts)))]
    points = {question.id: question.worth for question in content.questions}
    marks = Marks(content.title, points, students, notes + remarks + overrides.notes)
    _write(folder, marks, key, scripts, earlier)
    return marks


def _vet_places(responses: Path, roster: str | os.PathLike[str] | None, folder: Path) -> None:
    for given in (responses, *([Path(roster)] if roster else [])):
        if given.resolve() in [(folder / name).resolve() for name in (*_TABLES, "feedback")]:
            raise Refused(
                f"{given} would be overwritten by the results. Rename it, or choose another folder."
            )
    if folder.resolve().is_relative_to(responses.resolve()):
        raise Refused(f"The results would be mixed with the answers in {responses}. Choose another folder.")


def _key(assignment: Path, roster: str | os.PathLike[str] | None, cores: Cores) -> tuple[Key, list[str]]:
    key, notes = open_key(assignment, cores)
    if key.assignment.varies and not key.students:
        raise Refused(
            f"{assignment} gives each student problems of their own, and only the key has those. Give the "
            "folder that assign wrote."
        )
    if roster is None:
        return key, notes
    if key.students:
        raise Refused("The key has its own roster. Leave out this one; to add students, run assign again.")
    students, remarks = read_roster(Path(roster))
    return replace(key, students=students), notes + remarks


def _responses(path: Path, labels: Labels) -> tuple[list[Response], list[str]]:
    notes: list[str] = []
    if path.is_dir():
        responses = read_folder(path, labels)
    elif path.is_file() and path.suffix.lower() in {*SUFFIXES} - {".txt"}:
        responses = [read_answer_file(path, labels, path.parent)]
    else:
        responses, notes = read_response_table(path, labels)
    if not any(each.answers for each in responses):
        faults = [f" {each.source}: {fault}" for each in responses for fault in each.faults]
        raise Refused(
            f"{path} holds no answers, so nothing was marked. Check that it is the right "
            f"one.{''.join(faults[:3])}"
        )
    return responses, notes


def _summary(key: Key, script: Script, result: Marked) -> str:
    total = result.marks.total
    tally = (
        "not yet marked in full"
        if total is None
        else f"{points_text(total)} of {counted(key.assignment.worth)}"
    )
    lines = [
        f"Feedback for {script.student.label}: {tally}.",
        result.comment,
        "No answers were received." * (script.standing == "missing"),
    ]
    return "\n\n".join(map(literal, lines))


def _write_feedback(
    sheet: Sheet, entries: list[tuple[bytes, Judgement | None]], format: str, path: Path
) -> None:
    judged = tuple(replace(unpacked(entry), judgement=judgement) for entry, judgement in entries)
    stored.write(path, rendered(replace(sheet, entries=judged), format))


def _write(folder: Path, marks: Marks, key: Key, scripts: list[Script], earlier: Marks | None) -> None:
    """Every file is made before any is written, and marks.csv is the last."""
    students = [script.student for script in scripts]
    results: dict[str, bytes | str] = {
        "report.html": report(marks, key.assignment.questions),
        "review.csv": to_csv([("student", "part", "answer", "reason"), *marks.review]),
        "canvas.csv": to_csv(gradebooks.canvas_rows(marks, students)),
        "moodle.csv": to_csv(gradebooks.moodle_rows(marks, students)),
        "marks.xlsx": to_xlsx("marks", gradebooks.marks_rows(marks)),
        MARKS_FILE: dumped(marks),
        "marks.csv": to_csv(gradebooks.marks_rows(marks)),
    }
    if not (folder / OVERRIDES_FILE).exists():
        stored.write(folder / OVERRIDES_FILE, EMPTY)
    current = {each.feedback.casefold() for each in marks.students}
    for each in earlier.students if earlier else ():
        if each.feedback.casefold() not in current:
            with suppress(OSError):
                (folder / "feedback" / Path(each.feedback).name).unlink()
    for name, data in results.items():
        stored.write(folder / name, data)
