import json

import pytest

from symdsp.classroom.answer_files import read_folder
from symdsp.classroom.assignment import Question
from symdsp.classroom.attendance import scripts_of
from symdsp.classroom.labels import Labels
from tests.classroom.classes import KEY, LABELS, texts, written

DUE = {"q1.X": r"\frac{z}{z-1}", "q1.roc": "|z| > 1", "q2": "[1, 0.50]"}


def notebook(*sources):
    return json.dumps({"cells": [{"cell_type": "code", "source": each.splitlines(True)} for each in sources]})


FILES = {
    "s2.txt": "q1.X = \\frac{z}{z-1}\nQ1.ROC: |z| > 1\n\n# a remark\nq2 =\n[1, 0.50]\n",
    "any.txt": "format = 1\nstudent = S2\nq1 = X = \\frac{z}{z-1}\nroc = |z| > 1\nq2 = '[1, 0.50]'",
    "s2.toml": "q2 = [1, 0.50]\n[q1]\nX = '\\frac{z}{z-1}'\nroc = \"|z| > 1\"",
    "s2/broken.toml": 'q2 = [1, 0.50]\n[q1]\nX = "\\frac{z}{z-1}\nroc = |z| > 1',
    "s2/claims.toml": '[[problem]]\nid = "q1"\nclaimed = { X = "\\\\frac{z}{z-1}", roc = "|z| > 1" }\n'
    "[[problem]]\nclaimed = { x = [1, 0.50] }",
    "betatwo_LATE_42_9001_answers.json": json.dumps({"answers": DUE}),
    "Two Beta_55_assignsubmission_file/hw.ipynb": notebook(
        'answers["q1.X"] = "\\frac{z}{z-1}"  # done\nanswers[\'q1.roc\'] = r"""|z| > 1"""',
        '%matplotlib inline\n# answers["q2"] = "old"\nanswers["q2"] = [1, 0.50]',
    ),
}


def scripts(folder):
    return {each.student.id: each for each in scripts_of(KEY, read_folder(folder, LABELS))}


@pytest.mark.parametrize("name", FILES)
def test_every_kind_of_file_gives_the_same_answers(name, tmp_path):
    written(tmp_path / name, FILES[name])
    written(tmp_path / ".ipynb_checkpoints/s2.txt", "q2 = stale")
    script = scripts(tmp_path)["s2"]
    assert (texts(script.response), script.remarks) == (DUE, [])


def test_a_notebook_is_never_run_and_its_code_is_flagged(tmp_path):
    code = f'open({str(tmp_path / "ran")!r}, "w")'
    written(tmp_path / "s2.ipynb", notebook(code, f'answers["q2"] = {code}'))
    (answer,) = scripts(tmp_path)["s2"].response.answers.values()
    assert "never run" in answer.doubt and not (tmp_path / "ran").exists()


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("s2.pdf", "%PDF", "was not read"),
        ("s2.ipynb", '{"cells": [', "damaged"),
        ("s2.ipynb", notebook("x = 1"), "no line such as"),
        ("s2.json", "[" * 100_000, "too deep"),
        ("s2.txt", "format = 2\nq2 = 1", "format 2"),
        ("s2.txt", "q2 = 1\nq7 = 2", "q7 = 2"),
        ("s2.txt", "sheet = abc\nq2 = 1", "another sheet"),
        ("s2.txt", "student = 007\nq2 = 1", "also names 007"),
    ],
    ids=lambda text: text[:20],
)
def test_a_bad_file_is_reported_and_stops_no_other(name, content, words, tmp_path):
    written(tmp_path / name, content)
    written(tmp_path / "007.txt", "q2 = 1")
    found = scripts(tmp_path)
    assert words in " ".join(found["s2"].remarks) and texts(found["007"].response) == {"q2": "1"}


def test_a_link_is_not_followed(tmp_path):
    (tmp_path / "in").mkdir()
    (tmp_path / "in/s2.txt").symlink_to(written(tmp_path / "other.txt", "q2 = 1"))
    assert scripts(tmp_path / "in")["s2"].standing == "missing"


def test_working_runs_on_until_the_next_label(tmp_path):
    written(tmp_path / "s.txt", "q1.working =\nA = 1\n= 2\nq1.x = u[n]")
    (response,) = read_folder(tmp_path, Labels([Question("q1", "inverse-z", {"working": 1, "x": 1}, {})]))
    assert [answer.text for answer in response.answers.values()] == ["A = 1\n= 2", "u[n]"]
