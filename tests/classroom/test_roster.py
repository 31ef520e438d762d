import pytest

from symdsp import Refused
from symdsp.classroom import gradebooks
from symdsp.classroom.marks import Marks, StudentMarks
from symdsp.classroom.roster import read_roster
from symdsp.classroom.table_output import to_csv
from tests.classroom.classes import written

CANVAS = """Student,ID,SIS User ID,SIS Login ID,Section,Quiz (7),Final Score
,,,,,Manual Posting,
    Points Possible,,,,,5.00,(read only)
"Alpha, One",41,s1,a1,A,3,60
"Beta, Two",42,s2,b2,B,,
"Student, Test",99,,0af3,A,,
"""
MOODLE = (
    "First name,Surname,ID number,Email address,Quiz (Real)\nOne,Alpha,s1,a@x.edu,3\nTwo,Beta,s2,b@x.edu,-\n"
)


@pytest.mark.parametrize(
    "text",
    [
        CANVAS,
        MOODLE,
        "s1\ns2\n",
        "Student\ns1\n\ns2\nS1",
        "Class list\nNAME;Student ID\nTest Student;s1\nB;s2",
    ],
)
def test_rosters(text, tmp_path):
    assert [each.id for each in read_roster(written(tmp_path / "r.csv", text))[0]] == ["s1", "s2"]


@pytest.mark.parametrize(
    ("text", "note"),
    [(CANVAS, "test student"), ("student\na\nA", "repeated"), ("student,room\na,1\n,2", "row 3 names no")],
)
def test_what_is_left_out_is_reported(text, note, tmp_path):
    assert note in read_roster(written(tmp_path / "r.csv", text))[1][0]


@pytest.mark.parametrize(
    ("text", "words"),
    [("student\n", "lists no student"), ("a,b\n1,2", "no column"), ("id,name\n1,A\n1,B", "two students")],
)
def test_bad_rosters(text, words, tmp_path):
    with pytest.raises(Refused, match=words):
        read_roster(written(tmp_path / "r.csv", text))


def test_gradebooks_keep_the_columns_that_their_systems_match_on(tmp_path):
    marks = Marks(
        "HW", {"q": 5}, [StudentMarks("s1", "answered", [], 2.5), StudentMarks("s2", "missing", [], 0)]
    )
    canvas, moodle = (read_roster(written(tmp_path / "r.csv", text))[0] for text in (CANVAS, MOODLE))
    assert to_csv(gradebooks.canvas_rows(marks, canvas)).decode().splitlines() == [
        "Student,ID,SIS User ID,SIS Login ID,Section,HW",
        "Points Possible,,,,,5",
        '"Alpha, One",41,s1,a1,A,2.5',
        '"Beta, Two",42,s2,b2,B,',
    ]
    assert to_csv(gradebooks.moodle_rows(marks, moodle)).decode().splitlines() == [
        "First name,Last name,ID number,Email address,Username,HW",
        "One,Alpha,s1,a@x.edu,,2.5",
        "Two,Beta,s2,b@x.edu,,",
    ]
