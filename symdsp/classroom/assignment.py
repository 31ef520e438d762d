"""An assignment: its questions, how each is marked, and the versions of those that are generated."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from pathlib import Path
from typing import Any

from symdsp.api.batch import attempt_in
from symdsp.api.judging import part_named
from symdsp.api.problem_files import Problem, read_file
from symdsp.api.worker import Worker
from symdsp.base.errors import CheckFailed, Refused, SymdspError
from symdsp.classroom.cores import Cores
from symdsp.classroom.generate import flaw, vetted, worked
from symdsp.classroom.stored import file_stem
from symdsp.classroom.tables import folded
from symdsp.derivation.record import Derivation
from symdsp.grading.scheme import WORKING, Scheme
from symdsp.recordings.names import Channel
from symdsp.render.sheet import Entry
from symdsp.topics import find_task

Inputs = Mapping[str, Any]  # as JSON holds them, with the statement if a generator wrote one
_DRAWS = 40
_RESERVED = ("student", "total", "format", "sheet")


@dataclass(frozen=True)
class Question:
    """`points` has every part that is asked, in order. With a `level`, `inputs` are just one version."""

    id: str
    task: str
    points: Mapping[str, float]
    inputs: Inputs
    level: int | None = None
    title: str = ""
    statement: str = ""
    credit: Mapping[str, float] = field(default_factory=dict)
    rounding: float | None = None

    @property
    def scheme(self) -> Scheme:
        return Scheme(tuple(self.points), self.points, self.credit, self.rounding)

    @property
    def worth(self) -> float:
        return sum(self.points.values())

    def label(self, part: str) -> str:
        """The heading of the part's column."""
        return self.id if len(self.points) == 1 else f"{self.id}.{part}"


@dataclass(frozen=True)
class Assignment:
    """`recordings` gives the place of each file that the inputs name."""

    title: str
    intro: str
    questions: tuple[Question, ...]
    recordings: Mapping[str, Path] = field(default_factory=dict)

    @property
    def worth(self) -> float:
        return sum(question.worth for question in self.questions)

    @property
    def labels(self) -> list[str]:
        return [question.label(part) for question in self.questions for part in question.points]

    @property
    def varies(self) -> bool:
        return any(question.level for question in self.questions)

    def problem(self, question: Question, inputs: Inputs) -> Problem:
        def located(name: str, value: Any) -> Any:
            if isinstance(value, Mapping) and "file" in value:
                return Channel(self.recordings[value["file"]], value.get("channel"))
            return self.recordings[value] if name == "file" else value

        given = {name: located(name, value) for name, value in inputs.items()}
        statement = f"{question.statement}\n\n{given.pop('statement', '')}".strip()
        return Problem(question.id, question.task, given, question.title, statement)


def plain(value: Any) -> Any:
    """A decimal is kept as text, since a float would lose the places that were typed."""
    return json.loads(json.dumps(value, default=lambda x: f"{x:f}" if isinstance(x, Decimal) else str(x)))


def version_of(drawn: Problem) -> dict[str, Any]:
    return plain(drawn.inputs) | ({"statement": drawn.statement} if drawn.statement else {})


def specimen(problem: Problem, title: str) -> Problem:
    """A generated problem as one version of it, the same every time. Any other stays as it is."""
    if problem.level is None:
        return problem
    version = _first_version(problem, title)
    return replace(version, statement=f"{problem.statement}\n\n{version.statement}".strip())


def _first_version(problem: Problem, title: str) -> Problem:
    """Its statement is the generator's own."""
    if problem.level is None or problem.fault:
        return replace(problem, statement="")
    try:
        task, level = vetted(problem.task, problem.level)
        scheme = Scheme.read(problem.judging)
        asked = scheme.ask or (tuple(scheme.points) if isinstance(scheme.points, Mapping) else ())
        drawn = next(fitting(task, level, f"{title}/{problem.id}", asked))
    except SymdspError as error:
        return replace(problem, statement="", fault=str(error))
    judging = {**problem.judging, "ask": asked or drawn.judging["ask"]}
    return replace(problem, task=task, inputs=drawn.inputs, statement=drawn.statement, judging=judging)


def fitting(task: str, level: int, seed: str, asked: Iterable[str]) -> Iterator[Problem]:
    """The seed's problems that have one answer for each part that is asked."""
    names = [name for name in asked if name != WORKING]
    for draw in range(_DRAWS):
        problem, derivation = worked(task, level, f"{seed}/{draw}")
        try:
            parts = [part_named(derivation, name) for name in names]
        except Refused:
            if not {*names} <= find_task(task).parts.keys():
                raise
            continue
        if not parts or flaw(replace(problem, judging={"ask": parts}), derivation) is None:
            yield problem
    raise Refused(
        f"Few {task} problems of level {level} have an answer for each of {', '.join(names)}. Ask for other "
        "parts."
    )


def solved(worker: Worker, problem: Problem) -> tuple[Entry, Derivation]:
    entry = attempt_in(worker, problem)
    if entry.derivation is None:
        raise (CheckFailed if entry.status == "failed" else Refused)(f"{problem.id}: {entry.error}")
    return entry, entry.derivation


def read_assignment(path: Path, cores: Cores) -> tuple[Assignment, list[str]]:
    """Every problem is solved first, so that no class gets one that cannot be marked."""
    content = read_file(path, prefix="q")
    title, recordings = content.title or path.stem, dict[str, Path]()
    _vet_ids([problem.id or "" for problem in content.problems])

    def settled(worker: Worker, problem: Problem) -> tuple[Question, list[str]] | SymdspError:
        try:
            one = worker.call(f"{__name__}:_first_version", problem, title, seconds=None)
            question, notes = _question(one, solved(worker, one)[1], recordings)
            inputs = version_of(one) if question.level else question.inputs
            return replace(question, inputs=inputs, statement=problem.statement), notes
        except SymdspError as error:
            named = str(error).startswith(f"{problem.id}: ")
            return error if named else Refused(f"{problem.id}: {error}")

    results = cores.map("Solving", settled, content.problems)
    if faults := [each for each in results if isinstance(each, SymdspError)]:
        raise type(faults[0])("\n".join(map(str, faults)))
    questions, notes = zip(*(each for each in results if isinstance(each, tuple)), strict=True)
    return Assignment(title, content.intro, questions, recordings), sum(notes, list(content.notes))


def _vet_ids(ids: list[str]) -> None:
    seen: set[str] = set()
    for name in ids:
        if folded(name) in _RESERVED or not re.fullmatch(r"\w([\w .()-]{0,58}[\w)])?", name):
            raise Refused(
                f"'{name[:60]}' cannot head a column of answers. Give the problem a short id such as q1: of "
                f"letters, digits, dots and hyphens, and none of {', '.join(_RESERVED)}."
            )
        if folded(name) in seen:
            raise Refused(f"Two problems have the id '{name}'. Give each an id of its own.")
        seen.add(folded(name))


def _question(
    problem: Problem, derivation: Derivation, recordings: dict[str, Path]
) -> tuple[Question, list[str]]:
    def exactly(name: str) -> str:
        return name if name == WORKING else part_named(derivation, name)

    name, scheme, notes = problem.id or "", Scheme.read(problem.judging), list(derivation.reading_warnings)
    by_part = {exactly(k): v for k, v in scheme.points.items()} if isinstance(scheme.points, Mapping) else {}
    asked = list(dict.fromkeys(map(exactly, scheme.ask or by_part)))
    if not asked:
        asked = [derivation.parts[0].name]
        notes += [f"It has no ask, so only {asked[0]} is asked."] * (len(derivation.parts) > 1)
    if strays := [part for part in by_part if part not in asked]:
        raise Refused(f"{strays[0]} has points, but is not asked. Add it to ask.")
    for part in derivation.parts:
        if part.name in asked and part.state in ("undecided", "ambiguous"):
            raise Refused(
                f"{part.name} is {part.state}, so it cannot be marked. Say more in the problem, such as its "
                "roc or what to assume, or ask for another part."
            )
    question = Question(
        name,
        derivation.task,
        replace(scheme, points=by_part or scheme.points).worth(asked),
        {key: _stored(name, key, value, recordings) for key, value in problem.inputs.items()},
        int(problem.level) if problem.level else None,
        problem.title,
        credit=scheme.credit,
        rounding=scheme.rounding,
    )
    return question, [f"{name}: {note}" for note in notes]


def _stored(problem: str, key: str, value: Any, recordings: dict[str, Path]) -> Any:
    if not isinstance(value, os.PathLike):
        return plain(value)
    path = Path(value)
    name = f"recordings/{file_stem(problem)}/{path.name}"
    if recordings.setdefault(name, path) != path:
        raise Refused(f"Two recordings are called {path.name}. Rename one of them.")
    return {"file": name, "channel": value.channel} if isinstance(value, Channel) else name
