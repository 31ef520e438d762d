"""The key: an assignment, its class, and each student's own problems in full."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from symdsp.base.errors import Refused
from symdsp.base.files import read_text
from symdsp.classroom import stored
from symdsp.classroom.assignment import Assignment, Inputs, Question, fitting, read_assignment, version_of
from symdsp.classroom.cores import Cores
from symdsp.classroom.students import Student
from symdsp.classroom.tables import folded
from symdsp.grading.scheme import Scheme

KEY_FILE = "key.json"
_DRAWS_FOR_NOVELTY = 5

Versions = Mapping[str, Inputs]  # of the generated questions, by id


@dataclass(frozen=True)
class Key:
    """With no students, the class is whoever answers."""

    assignment: Assignment
    students: Sequence[Student] = ()
    versions: Mapping[str, Versions] = field(default_factory=dict)  # by student
    seed: str = ""

    def inputs(self, student: str, question: Question) -> Inputs | None:
        """None for a generated question, if the student was given no sheet."""
        return self.versions.get(student, {}).get(question.id) if question.level else question.inputs

    def code(self, student: str) -> str:
        """Tells one set of generated problems from another, and shows nothing of them."""
        own = self.versions.get(student)
        return stored.digest(json.dumps(own, sort_keys=True), 8) if own else ""

    def dumped(self) -> bytes:
        assignment = self.assignment
        students = [
            {"student": each.id, "details": each.details, "problems": self.versions.get(each.id, {})}
            for each in self.students
        ]
        content = {"title": assignment.title, "intro": assignment.intro, "seed": self.seed}
        listed = {
            "recordings": sorted(assignment.recordings),
            "problems": [*map(asdict, assignment.questions)],
        }
        return stored.dumped("key", {**content, **listed, "students": students})


def load_key(path: Path) -> Key:
    content = stored.load(path, "key")
    try:
        recordings = {name: path.parent / name for name in content["recordings"]}
        if any(Path(name).is_absolute() or ".." in Path(name).parts for name in recordings):
            raise ValueError
        questions = tuple(map(_loaded_question, content["problems"]))
        listed = content["students"]
        return Key(
            Assignment(content["title"], content["intro"], questions, recordings),
            [Student(each["student"], dict(each["details"])) for each in listed],
            {each["student"]: dict(each["problems"]) for each in listed},
            content["seed"],
        )
    except (KeyError, TypeError, ValueError):
        raise stored.damaged(path, "key") from None


def _loaded_question(fields: Mapping[str, Any]) -> Question:
    question = Question(**fields)
    Scheme.read({"points": dict(question.points), "credit": question.credit, "rounding": question.rounding})
    return question


def open_key(path: Path, cores: Cores) -> tuple[Key, list[str]]:
    """From the folder that `assign` wrote, or else from an assignment file, which knows no students."""
    if path.is_dir() and not (path / KEY_FILE).exists():
        raise Refused(
            f"{path} holds no {KEY_FILE}. Give the folder that assign wrote, or an assignment file."
        )
    if path.is_dir() or _is_key(path):
        return load_key(path / KEY_FILE if path.is_dir() else path), []
    assignment, notes = read_assignment(path, cores)
    return Key(assignment), notes


def _is_key(path: Path) -> bool:
    return path.suffix.lower() == ".json" and bool(re.search(r'"kind"\s*:\s*"key"', read_text(path)[0]))


def drawn(assignment: Assignment, student: Student, seed: str, kept: Versions) -> dict[str, Inputs]:
    """The student's versions. They follow from the address if there is one, which Gradescope knows too."""
    who = folded(student.details.get("email", student.id))
    versions = dict(kept)
    for question in assignment.questions:
        if question.level and question.id not in versions:
            own = json.dumps([seed, assignment.title, question.id, who])
            versions[question.id] = _version(question, question.level, own, list(versions.values()))
    return versions


def _version(question: Question, level: int, seed: str, others: list[Inputs]) -> Inputs:
    """If it can be helped, one that is not on the sheet already."""
    versions = map(version_of, fitting(question.task, level, seed, question.points))
    return next(each for k, each in enumerate(versions) if each not in others or k >= _DRAWS_FOR_NOVELTY)
