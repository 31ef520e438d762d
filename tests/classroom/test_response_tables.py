import datetime
import io

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from symdsp import Refused
from symdsp.classroom.assignment import Question
from symdsp.classroom.attendance import scripts_of
from symdsp.classroom.labels import Labels, Target
from symdsp.classroom.response_tables import read_response_table
from symdsp.classroom.stored import file_stem
from symdsp.classroom.table_output import to_csv, to_xlsx
from tests.classroom.classes import KEY, LABELS, texts, written

DUE = {"007": {"q1.X": "z/(z-1)", "q1.roc": "|z|>1", "q2": "{1, 2}"}, "s2": {"q2": "-u[n]"}}
CLEAN = 'student,q1.X,q1.roc,q2\n007,z/(z-1),|z|>1,"{1, 2}"\ns2,,,-u[n]\n'
TABLES = {
    "clean": CLEAN,
    "semicolons": "sep=;\r\nstudent;q1.X;q1.roc;q2.x\r\n007;z/(z-1);|z|>1;{1, 2}\r\ns2;;;'-u[n]\r\n",
    "tabs": "student\tq1.X\tq1.roc\tq2\n007\tz/(z-1)\t|z|>1\t{1, 2}\ns2\t\t\t-u[n]",
    "title and blank rows": "Résultats,,,\nStudent\n\n" + CLEAN.replace("\n", "\n,,,\n\n"),
    "case and spaces": CLEAN.replace("student,q1.X,q1.roc,q2", " STUDENT , Q1.x ,Q1 ROC,Q2 ").replace(
        "s2", "S2"
    ),
    "lost zeros": CLEAN.replace("007", "7"),
    "rule and total": CLEAN.replace("007", "---,---\n7.0") + "Total,,,\n",
    "moodle out of order": "ID number,Response 3,Response 1,Response 2\n"
    '007,"{1, 2}",z/(z-1),|z|>1\ns2,-u[n],-,-',
    "header again": CLEAN.replace("s2", "student,q1.X,q1.roc,q2\ns2"),
    "one cell a problem": 'student,q1,q2\n007,"ROC: |z|>1; X(z) = z/(z-1)","{1, 2}"\ns2,,-u[n]\n',
    "canvas": "name,id,section,section_id,submitted,attempt,81: Find X(z),3.0,82: Its ROC,1.0,83: Invert,1.0,"
    "n correct,n incorrect,score\n"
    'Één Alpha,41,A,9,2026-03-02 10:00:00 UTC,1,z/(z-1),0,|z|>1,0,"{1, 2}",0,0,3,0\n'
    "Two Beta,42,A,9,2026-03-02 09:00:00 UTC,1,,0,,0,-u[n],0,0,3,0\n",
    "canvas with labels": "name,id,section,submitted,83: q2: Invert,1,81: Find it (q1.X),1,82: q1.roc,1\n"
    'x,41,A,,"{1, 2}",0,z/(z-1),0,|z|>1,0\ny,42,A,,-u[n],0,,0,,0\n',
    "moodle": "Surname,First name,Email address,State,Completed,Grade/6.00,Question 1,Response 1,Question 2,"
    "Response 2\n"
    "Alpha,Één,a@example.edu,Finished,2 March 2026 9:00 AM,0,Find,part 1: z/(z-1); part 2: |z|>1,"
    'Do,"{1, 2}"\n'
    "Beta,Two,b@example.edu,Finished,2 March 2026 9:00 AM,0,Find,-,Do,-u[n]\nOverall average,,,,,0,,,,\n",
    "forms": "Timestamp,Username,Total score,Find X,Find X [Score],Its ROC,Invert it,Invert it [Feedback]\n"
    '2026/03/02 9:00:00 AM GMT+1,A@example.edu,0,z/(z-1),0,|z|>1,"{1, 2}",\n'
    "2026/03/02 9:00:00 AM GMT+1,b@example.edu,0,,0,,-u[n],\n",
}


def scripts(path):
    return {each.student.id: each for each in scripts_of(KEY, read_response_table(path, LABELS)[0])}


def workbook(path, *rows):
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    sheet = book.create_sheet("answers")
    for row in rows:
        sheet.append(row)
    book.save(path)
    return path


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("name", TABLES)
def test_every_spelling_of_a_table_gives_the_same_answers(name, encoding, tmp_path):
    found = scripts(written(tmp_path / "r.csv", TABLES[name], encoding))
    assert {student: texts(each.response) for student, each in found.items()} == DUE
    assert not any(each.remarks for each in found.values())


def test_a_workbook_keeps_numbers_and_flags_what_the_spreadsheet_changed(tmp_path):
    rows = ["Marks"], [], ["Student", "q1.X", "q1.roc", "q2"], [7, 0.1 + 0.2, "#NAME?", "=-2^n"]
    found = scripts(workbook(tmp_path / "r.xlsx", *rows, ["s2", datetime.date(2026, 1, 2), True, 46024]))
    number, error, formula = found["007"].response.answers.values()
    date, truth, serial = found["s2"].response.answers.values()
    assert (number.text, truth.text, formula.text) == ("0.3", "True", "=-2^n")
    assert "error" in error.damage and "date" in date.damage
    assert "formula" in formula.doubt and "date" in serial.doubt


@pytest.mark.parametrize(
    ("cell", "damaged"),
    [(cell, True) for cell in ("2-Jan", "02. Mrz", "Jan-02", "1/2/2026", "2026-01-02 00:00:00", "01.02.26")]
    + [(cell, True) for cell in ("#NAME?", "#DIV/0!", "#N/A", "#¿NOMBRE?", "Err:509", "#####", "1月2日")]
    + [(cell, False) for cell in ("1/2", "1-2", "2 a", "0.5", "2 sec(w)", "1/2/3", "2 n", "3 dB")],
)
def test_dates_and_errors_in_csv_are_flagged(cell, damaged, tmp_path):
    (response,), _ = read_response_table(written(tmp_path / "r.csv", f"student,q2\ns2,{cell}\n"), LABELS)
    assert bool(response.answers[Target("q2", "x")].damage) == damaged


def test_unknown_missing_nameless_and_repeated_students_are_all_kept(tmp_path):
    found = scripts(written(tmp_path / "r.csv", "student,q2\ns2,1\nzz,2\n,3\nS2,4\ns2,\n"))
    assert {name: (each.standing, texts(each.response)) for name, each in found.items()} == {
        "007": ("missing", {}),
        "s2": ("answered", {"q2": "4"}),
        "zz": ("unknown", {"q2": "2"}),
        "(row 4)": ("unknown", {"q2": "3"}),
    }
    assert [each.remarks[0].partition(":")[0] for each in found.values()] == [
        "Missing", "Repeated", "Unknown", "Unknown",
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("later", "earlier"),
    [
        ("2026-03-10 08:00:00 UTC", "2026-03-09 23:00:00 UTC"),
        ("2026/03/02 1:00:00 PM EST", "2026/03/02 9:00:00 AM EST"),
        ("1 April 2026 9:00 AM", "30 March 2026 9:00 AM"),
        ("1/4/2026 9:00:00", "30/3/2026 9:00:00"),
        ("10", "9"),
    ],
)
def test_the_latest_attempt_counts_wherever_it_stands(later, earlier, tmp_path):
    path = written(tmp_path / "r.csv", f"Timestamp,student,q2\n{later},s2,new\n{earlier},s2,old\n")
    assert texts(scripts(path)["s2"].response) == {"q2": "new"}


def test_a_verified_address_outweighs_a_typed_id(tmp_path):
    found = scripts(written(tmp_path / "r.csv", "Username,student,q2\nb@example.edu,007,1\n"))
    assert found["007"].standing == "missing" and "also names 007" in found["s2"].remarks[0]


def test_odd_columns_and_overlong_rows_are_reported(tmp_path):
    (response,), notes = read_response_table(
        written(tmp_path / "r.csv", "student,q1.rocc,q2\ns2,a,{1, 2}"), LABELS
    )
    assert "more cells" in response.faults[0]
    assert ["q1.rocc" in notes[0], "no column q1.X" in notes[1], "no column q1.roc" in notes[2]] == [True] * 3


@pytest.mark.parametrize(("header", "parts"), [("q.h,q.H", "hH"), ("Q.H,Q.H", "Hh")])
def test_parts_that_differ_only_in_case_stay_apart(header, parts, tmp_path):
    labels = Labels([Question("q", "system", {"H": 1, "h": 1}, {})])
    (response,), _ = read_response_table(written(tmp_path / "r.csv", f"student,{header}\ns,1,2"), labels)
    assert "".join(target.part for target in response.answers) == parts


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "names the students"),
        ("q1.X,q2\n1,2", "names the students"),
        ("student,a,b,c\ns2,1,2,3", "Head them q1.X, q1.roc, q2"),
        ("student,q2,Q2\ns2,1,2", "2 columns for q2"),
        ('student,q2\n007,"1\ns2,2', "row 2: a quotation mark"),
        ("PK\x03\x04 and no more", "damaged"),
    ],
)
def test_a_hopeless_table_is_refused(content, words, tmp_path):
    with pytest.raises(Refused, match=words):
        read_response_table(written(tmp_path / "r.csv", content), LABELS)


def test_written_text_stays_text():
    risky = ["=1+1", "-2^n", "@SUM(1)", "+1", "1/2"]
    assert (
        to_csv([[*risky, "2024-0117", 1 / 3]]).decode() == "'=1+1,'-2^n,'@SUM(1),'+1,'1/2,2024-0117,0.3333\n"
    )
    (row,) = openpyxl.load_workbook(io.BytesIO(to_xlsx("t", [[*risky, "#N/A", "a\x01"]]))).active.rows
    assert [cell.value for cell in row[:5]] == risky and {cell.data_type for cell in row} == {"s"}


@given(st.text() | st.sampled_from(["..", "../x", "/etc/x", "C:\\x", "con", "nul.txt", ".hidden", "é" * 300]))
def test_no_name_steers_a_path(name):
    stem = file_stem(name)
    assert stem and stem[0] not in ".-" and ".." not in stem and not {*stem} & {*'/\\:*?"<>|\0'}
    assert stem.partition(".")[0] not in ("con", "nul") and len(stem.encode()) < 240
    assert stem != file_stem(name + "/")
