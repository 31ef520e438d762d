import json
import re
import shutil
import subprocess
import sys
import threading

import nbformat
import pypdf
import pytest
from click.testing import CliRunner

import symdsp
from symdsp.classroom import marking, stored
from symdsp.classroom.marks import load_marks
from symdsp.classroom.overrides import read_overrides
from symdsp.classroom.table_output import to_csv
from symdsp.cli.main import commands
from tests.classroom.classes import EXAMPLE, LABELS, STORED, STUDENTS, rows_of, written

HOMEWORK = EXAMPLE / "homework.toml"
ODD = "../<b>$x$</b>"
Q2 = "-(1/3)(1/2)^n u[n] - (4/3)2^n u[-n-1]"
DUE = [
    ["student", "q1", "q2", "q3", "total"],
    ["right", "4", "3", "3", "10"],
    ["wrong", "0", "1.5", "0", "1.5"],
    ["unread", "1", "0", "0", "1"],
    [ODD, "0", "0", "3", "3"],
    ["absent", "0", "0", "0", "0"],
    ["'=stranger", "4", "0", "", ""],
]


def run(*arguments):
    return CliRunner().invoke(commands, [*map(str, arguments)])


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    """A class that has been assigned, has answered, and has been graded."""
    home = tmp_path_factory.mktemp("course")
    roster = written(home / "roster.csv", f"student\nright\nwrong\nunread\n{ODD}\nabsent\n")
    assert run("assign", HOMEWORK, "--roster", roster, "-o", home / "hw", "--jobs", 1).exit_code == 0
    own = {student: answer for student, part, _, answer in rows_of(home / "hw/key.csv") if part == "q3"}
    rows = [
        ["student", "q1.X", "q1.roc", "q2", "q3"],
        ["right", "2z/(2z - 1)^2", "|z| > 0.5", Q2, own["right"]],
        ["wrong", "z/(z - 3)", "|z| < 1/2", Q2.replace("- (4", "+ (4"), own["right"]],
        ["unread", "<script>z/(", "|z| > 1/2", "2-Jan", ""],
        [ODD, "", "", "", own[ODD]],
        ["=stranger", "2z/(2z - 1)^2", "|z| > 0.5", "", "u[n]"],
    ]
    (home / "responses.csv").write_bytes(to_csv(rows))
    result = run("grade", home / "hw", home / "responses.csv", "-o", home / "marks", "--jobs", 2)
    assert result.exit_code == 0 and "Unknown" in result.stderr and "Missing" in result.stderr
    return home


def test_each_student_gets_exactly_the_marks_due(course):
    assert rows_of(course / "marks/marks.csv") == DUE
    assert [row[-1] for row in rows_of(course / "marks/canvas.csv")[1:]] == ["10", "10", "1.5", "1", "3", ""]


def test_the_teacher_is_shown_what_needs_an_eye(course):
    assert [row[:2] for row in rows_of(course / "marks/review.csv")[1:]] == [
        ["unread", "q1.X"], ["unread", "q2"], ["absent", ""], ["'=stranger", ""], ["'=stranger", "q3"],
    ]  # fmt: skip
    report = (course / "marks/report.html").read_text(encoding="utf-8")
    assert "<td>sign</td><td>q2</td><td>1</td>" in report and "<td>1.25 of 4 (31%)</td>" in report


def test_names_and_answers_stay_text_and_stay_in_their_folder(course):
    pages = [course / "marks/report.html", *(course / "marks/feedback").iterdir()]
    text = "".join(page.read_text(encoding="utf-8") for page in pages)
    assert len(pages) == 7 and "<script>" not in text and "../&lt;b&gt;$x$&lt;/b&gt;" in text
    sheet = pypdf.PdfReader(course / "hw/sheets" / f"{stored.file_stem(ODD)}.pdf")
    assert ODD in sheet.pages[0].extract_text()


def test_nothing_that_a_student_receives_holds_an_answer(course):
    # Every answer to q2 and q3 has a left-sided or a right-sided step, and no question has one.
    sheet = "".join(page.extract_text() for page in pypdf.PdfReader(course / "hw/sheets/right.pdf").pages)
    assert "q3" in sheet and not re.search("[u𝑢] ?\\[", sheet.partition("two-sided")[2])
    blank = (course / "hw/sheets/right.txt").read_text(encoding="utf-8")
    assert re.findall(r"^q.* =(.*)", blank, re.M) == [" "] * 4
    feedback = (course / "marks/feedback/wrong.html").read_text(encoding="utf-8")
    assert "(sign)" in feedback and 'class="answer"' not in feedback and 'class="step"' not in feedback


def test_a_late_student_changes_nobody_elses_problems_and_notebooks_come_back(course, tmp_path):
    shutil.copytree(course / "hw", tmp_path / "hw")
    retitled = written(
        tmp_path / "hw.toml", HOMEWORK.read_text(encoding="utf-8").replace("Homework", "Sheet")
    )
    roster = written(tmp_path / "roster.csv", "student\nlate\nright")
    done = symdsp.assign(retitled, roster, tmp_path / "hw", format="notebook", jobs=1)
    before, after = (
        json.loads((home / "hw/key.json").read_bytes())["students"] for home in (course, tmp_path)
    )
    assert after[1] == before[0] and "wrong is no longer on the roster" in done.notes[0]
    assert (tmp_path / "hw/key-1.json").read_bytes() == (course / "hw/key.json").read_bytes()

    book = nbformat.read(done.sheets["late"], 4)
    nbformat.validate(book)
    assert book.cells[5].source == 'answers["q2"] = r""'
    book.cells[5].source = f'answers["q2"] = r"{Q2}"'
    written(tmp_path / "in/Untitled.ipynb", nbformat.writes(book))
    marks = symdsp.grade(tmp_path / "hw", tmp_path / "in", tmp_path / "out", edition="answers", jobs=1)
    assert marks.totals == {"late": 3, "right": 0}
    assert 'class="answer"' in (tmp_path / "out/feedback/late.html").read_text(encoding="utf-8")


def test_a_killed_run_leaves_the_marks_whole_and_the_next_applies_the_overrides(course, tmp_path):
    out = shutil.copytree(course / "marks", tmp_path / "marks")
    with (out / "overrides.csv").open("a") as stream:
        stream.write("unread,q2,2.5,It was 1/2.\nwrong,q1,2\nright,total,9,Late.\n")
    overrides, first = (out / "overrides.csv").read_bytes(), out / "feedback/right.html"
    first.unlink()
    arguments = ["grade", course / "hw", course / "responses.csv", "-o", out, "--jobs", "1"]
    with subprocess.Popen([sys.executable, "-m", "symdsp", *arguments], stderr=subprocess.DEVNULL) as process:
        while not first.exists() and process.poll() is None:
            threading.Event().wait(0.002)
        process.kill()
    left = rows_of(out / "marks.csv")
    assert run(*arguments).exit_code == 0
    now = rows_of(out / "marks.csv")
    assert left in (DUE, now) and (out / "overrides.csv").read_bytes() == overrides
    assert [row[1:] for row in now[1:4]] == [
        ["4", "3", "3", "9"],
        ["2", "1.5", "0", "3.5"],
        ["1", "2.5", "0", "3.5"],
    ]
    assert ["unread", "q2"] not in [row[:2] for row in rows_of(out / "review.csv")]
    assert "It was 1/2." in (out / "feedback/unread.html").read_text(encoding="utf-8")


def test_each_distinct_problem_is_solved_once_and_an_unsolved_one_costs_no_mark(
    course, tmp_path, monkeypatch
):
    key = json.loads((course / "hw/key.json").read_bytes())
    key["problems"][1]["inputs"]["X"] = "1/("
    key["students"] = [{**key["students"][0], "student": f"s{k}", "details": {}} for k in range(30)]
    written(tmp_path / "key.json", json.dumps(key))
    rows = [["student", "q1.roc", "q2"], *([f"s{k}", f"|z| > {k}/14", "u[n]" * (k == 0)] for k in range(30))]
    (tmp_path / "r.csv").write_bytes(to_csv(rows))
    solved, attempt = [], marking.attempt_in
    monkeypatch.setattr(
        marking, "attempt_in", lambda worker, problem: solved.append(problem.id) or attempt(worker, problem)
    )
    result = run("grade", tmp_path, tmp_path / "r.csv", "-o", tmp_path / "out", "--jobs", 1)
    assert solved == ["q1", "q2", "q3"] and result.exit_code == 2 and "could not be marked" in result.stderr
    assert [row[-1] for row in rows_of(tmp_path / "out/marks.csv")[1:]] == ["", *"000000", "1", *"0" * 22]


def test_files_of_format_1_are_still_read_and_marked_alike(tmp_path):
    out = shutil.copytree(STORED / "marks", tmp_path / "marks")
    marks = symdsp.grade(STORED, STORED / "answers", out, jobs=1)
    assert marks.totals == load_marks(STORED / "marks/marks.json").totals == {"s001": 10, "s002": 6.5}


@pytest.mark.parametrize("name", ["key.json", "marks/marks.json"])
@pytest.mark.parametrize(
    ("old", "new", "words"), [('"format": 1', '"format": 2', "Upgrade"), ("students", "x", "damaged")]
)
def test_a_later_or_damaged_file_is_refused(name, old, new, words, tmp_path):
    home = shutil.copytree(STORED, tmp_path / "stored")
    written(home / name, (home / name).read_text(encoding="utf-8").replace(old, new))
    with pytest.raises(symdsp.Refused, match=words):
        symdsp.grade(home, home / "answers", home / "marks")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("# symdsp overrides: format 2\nstudent,part,score", "format 2"),
        ("s2,q2,1", "lost its header"),
        ("student,part,score\ns2,q9,1", "row 2: there is no part 'q9'"),
        ("student,part,score\ns2,q2,full", "a score is a number"),
        ("student,part,score\ns2,q2,1,5", "too many cells"),
    ],
)
def test_bad_overrides(text, words, tmp_path):
    with pytest.raises(symdsp.Refused, match=words):
        read_overrides(written(tmp_path / "o.csv", text), LABELS, STUDENTS)


def test_every_fault_of_an_assignment_is_named_before_anything_is_written(tmp_path):
    problems = {
        'task = "inverse-z"\nX = "z/(z - 1)"': "q1: x is ambiguous",
        'task = "ztransform"\nx = "u[n]"\nask = ["rocc"]': "q2: This ztransform problem has no part",
        'task = "ztransform"\nx = "u[n]"\nask = ["X"]\npoints = { roc = 1 }': "q3: roc has points",
        'generate = "inverse-z"\nlevel = 4': "q4: level is 1, 2 or 3",
        'generate = "inverse-z"\nlevle = 2': "q5: .* Did you mean level",
        'generat = "inverse-z"': "q6: .* Did you mean generate",
    }
    path = written(tmp_path / "a.toml", "".join(f"[[problem]]\n{each}\n" for each in problems))
    with pytest.raises(symdsp.Refused, match="(?s)" + ".*".join(problems.values())):
        symdsp.assign(path, EXAMPLE / "roster.csv", tmp_path / "out", jobs=1)
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("ids", "words"), [("a A", "Two problems"), ("total", "cannot head"), ('a\\"b', "cannot")]
)
def test_ids_must_be_fit_to_head_columns(ids, words, tmp_path):
    path = written(tmp_path / "a.toml", "".join(f'[[problem]]\nid = "{each}"\n' for each in ids.split()))
    with pytest.raises(symdsp.Refused, match=words):
        symdsp.assign(path, EXAMPLE / "roster.csv", tmp_path / "out")


def test_the_results_never_replace_the_responses(tmp_path):
    with pytest.raises(symdsp.Refused, match="overwritten"):
        symdsp.grade(STORED, written(tmp_path / "canvas.csv", "student,q2"), tmp_path)
