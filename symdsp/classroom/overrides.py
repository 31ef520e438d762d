"""The teacher's own marks. The file is made once, empty, and after that only read."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from symdsp.base.errors import Refused, nearest
from symdsp.classroom.labels import Labels, Target
from symdsp.classroom.stored import FORMAT, require_format
from symdsp.classroom.students import Register, Student, squeezed
from symdsp.classroom.table_output import points_text
from symdsp.classroom.tables import folded, read_table

OVERRIDES_FILE = "overrides.csv"
_COLUMNS = ("student", "part", "score", "comment")
EMPTY = f"# symdsp overrides: format {FORMAT}\n{','.join(_COLUMNS)}\n"
_OTHER_NAMES = {"problem": "part", "question": "part", "mark": "score", "points": "score"}


@dataclass(frozen=True)
class Override:
    """With no score, it only adds its comment."""

    score: float | None
    comment: str = ""


@dataclass
class Overrides:
    """By student, and then by what is overridden; None stands for the total."""

    given: dict[str, dict[Target | None, Override]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def _columns(header: Sequence[str]) -> dict[str, int]:
    names = [_OTHER_NAMES.get(name, name) for name in map(squeezed, header)]
    return {name: names.index(name) for name in _COLUMNS if name in names}


def read_overrides(path: Path, labels: Labels, students: Sequence[Student]) -> Overrides:
    if not path.exists():
        return Overrides()
    table = read_table(path, lambda texts: len(_columns(texts)))
    for row in table.above if table.header else table.rows[:1]:
        if version := re.search(r"overrides\W+format\W+(\w+)", " ".join(row.texts), re.I):
            require_format(path, version[1])
    columns = _columns(table.header)
    if not {*_COLUMNS[:3]} <= columns.keys() and (table.header or table.rows):
        raise Refused(f"{path} has lost its header. Put the line {','.join(_COLUMNS)} above its rows.")
    found, register = Overrides(notes=table.notes), Register(students)
    for row in table.rows:
        cells = {name: row[column].text for name, column in columns.items()}
        where, comment = f"{path.name}, row {row.number}", cells.get("comment", "")
        if not (cells["score"] or comment) or cells["student"].startswith("#"):
            continue
        if any(row.texts[len(table.header) :]):
            raise Refused(
                f"{where} has too many cells. Put quotation marks around a cell that holds a comma."
            )
        target = _target(where, cells["part"], labels)
        override = Override(_score(where, cells["score"]), comment)
        student = next(iter(register.by_id({"student": cells["student"]})), None)
        if student is None:
            found.notes.append(f"{where} was not applied: there is no student '{cells['student']}'.")
            continue
        own = found.given.setdefault(student, {})
        if target in own:
            found.notes.append(f"{where} replaces an earlier override of {cells['part']} for {student}.")
        if (override.score or 0) > (worth := _worth(target, labels)) + 1e-4:
            found.notes.append(f"{where} gives {cells['score']}, where full marks are {points_text(worth)}.")
        own[target] = override
    return found


def _target(where: str, label: str, labels: Labels) -> Target | None:
    target = labels.exactly(label)
    if target is None and label.lower() != "total":
        known = [*labels.questions, *map(labels.name, labels.parts), "total"]
        raise Refused(f"{where}: there is no part '{label[:40]}'. {nearest(label, known)}")
    return target


def _worth(target: Target | None, labels: Labels) -> float:
    if target is None:
        return sum(question.worth for question in labels.questions.values())
    question = labels.questions[target.question]
    return question.points[target.part] if target.part else question.worth


def _score(where: str, text: str) -> float | None:
    try:
        score = float(folded(text).replace(",", ".")) if text else None
    except ValueError:
        score = math.nan
    if score is not None and not 0 <= score < math.inf:
        raise Refused(f"{where}: a score is a number of points, 0 or more, and not '{text[:40]}'.")
    return score
