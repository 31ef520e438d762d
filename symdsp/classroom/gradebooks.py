"""Marks as rows: for the teacher, for Canvas and for Moodle."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from symdsp.classroom.marks import Marks
from symdsp.classroom.students import Student

Row = list[str | float | None]


def marks_rows(marks: Marks) -> Iterator[Row]:
    yield ["student", *marks.points, "total"]
    for each in marks.students:
        yield [each.student, *each.scores.values(), each.total]


def _totals(marks: Marks, students: Sequence[Student]) -> Iterator[tuple[Student, float | None]]:
    """Whoever handed in nothing gets no mark here, since the gradebook may know of an excuse."""
    for student, each in zip(students, marks.students, strict=True):
        if each.standing != "unknown":
            yield student, (each.total or None) if each.standing == "missing" else each.total


def _number(student: Student) -> str:
    """The id that the school's records are likeliest to know."""
    details = student.details
    return next((details[kind] for kind in ("number", "student", "id") if kind in details), "")


def canvas_rows(marks: Marks, students: Sequence[Student]) -> Iterator[Row]:
    """Canvas wants its own columns first, in this order, and matches on the first id that it knows."""
    accounts = any("account" in student.details for student in students)
    header = ["Student", "ID", "SIS User ID", "SIS Login ID", *["Root Account"] * accounts, "Section"]
    yield [*header, marks.title]
    yield ["Points Possible", *[""] * (len(header) - 1), sum(marks.points.values())]
    for student, total in _totals(marks, students):
        get = student.details.get
        ids = [get("canvas"), _number(student), get("login") or get("email"), *[get("account")] * accounts]
        yield [get("name", student.id), *ids, get("section"), total]


def moodle_rows(marks: Marks, students: Sequence[Student]) -> Iterator[Row]:
    yield ["First name", "Last name", "ID number", "Email address", "Username", marks.title]
    for student, total in _totals(marks, students):
        get = student.details.get
        yield [get("first"), get("last", get("name")), _number(student), get("email"), get("login"), total]
