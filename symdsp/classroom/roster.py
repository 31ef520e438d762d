"""Read a class list: a plain table, a bare list of ids, or a Canvas or Moodle gradebook."""

from __future__ import annotations

from pathlib import Path

from symdsp.base.errors import Refused
from symdsp.classroom.students import Student, detail_columns, details_in, is_summary, is_test_student
from symdsp.classroom.tables import folded, read_table


def read_roster(path: Path) -> tuple[list[Student], list[str]]:
    """The students, and notes on what was left out."""
    table = read_table(path, lambda texts: len(detail_columns(texts)))
    columns, notes = detail_columns(table.header), list(table.notes)
    if not table.header:
        if any(any(row.texts[1:]) for row in table.rows):
            raise Refused(
                f"{path} has no column that names the students. Head one of them student, id or email."
            )
        columns = {"student": 0}
        notes += [
            f"{path.name} has no header that symdsp knows, so every line is a student, from "
            f"'{row[0].text}' on."
            for row in table.rows[:1]
        ]
    students: dict[str, Student] = {}
    for row in table.rows:
        student = Student.described(details_in(row, columns))
        where, earlier = f"{path.name}, row {row.number}", students.get(folded(student.id))
        if is_summary(student.details) or (not student.details and "canvas" in columns):
            continue
        if not student.id:
            notes.append(f"{where} names no student, and is left out.")
        elif is_test_student(student.details):
            notes.append(f"{where} is Canvas's test student, and is left out.")
        elif earlier is None:
            students[folded(student.id)] = student
        elif _are_one(earlier, student):
            notes.append(f"{where}: {student.id} is repeated, and counts once.")
        else:
            raise Refused(f"{where}: two students have the id '{student.id}'. Give each an id of their own.")
    if not students:
        raise Refused(f"{path} lists no student. Write student on its first line, and an id on each other.")
    return list(students.values()), notes


def _are_one(first: Student, second: Student) -> bool:
    shared = (first.details.keys() & second.details.keys()) - {"section"}
    return all(folded(first.details[kind]) == folded(second.details[kind]) for kind in shared)
