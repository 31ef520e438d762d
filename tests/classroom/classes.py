"""An assignment that needs no solving, for the tests of what is read."""

import csv

from symdsp.classroom.assignment import Assignment, Question
from symdsp.classroom.key import Key
from symdsp.classroom.labels import Labels
from symdsp.classroom.students import Student
from tests.support import ROOT

EXAMPLE = ROOT / "examples/classroom"
STORED = ROOT / "tests/classroom/stored"
QUESTIONS = (
    Question("q1", "ztransform", {"X": 3.0, "roc": 1.0}, {"x": "u[n]"}),
    Question("q2", "inverse-z", {"x": 2.0}, {"X": "z", "roc": "stable"}),
)
LABELS = Labels(QUESTIONS)
STUDENTS = [
    Student.described({"student": "007", "email": "a@example.edu", "name": "Alpha, Één", "canvas": "41"}),
    Student.described({"student": "s2", "email": "b@example.edu", "name": "Beta, Two", "canvas": "42"}),
]
KEY = Key(Assignment("Sheet", "", QUESTIONS), STUDENTS)


def texts(response):
    return {LABELS.name(target): answer.text for target, answer in response.answers.items()}


def rows_of(path):
    return list(csv.reader(path.read_text(encoding="utf-8-sig").splitlines(keepends=True)))


def written(path, content, encoding="utf-8"):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode(encoding))
    return path
