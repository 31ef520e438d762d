import json
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import nbformat
import pytest

import symdsp
from symdsp.classroom import autograder
from symdsp.classroom.key import load_key
from tests.classroom.classes import EXAMPLE, STORED, written
from tests.support import ROOT

PATH = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"


def sent_by(root, *addresses):
    users = [{"email": address, "id": 1, "name": "Someone"} for address in addresses]
    written(root / "submission_metadata.json", json.dumps({"users": users}))


@pytest.mark.skipif(not shutil.which("bash"), reason="Gradescope's scripts need Bash")
def test_the_gradescope_zip_runs_by_itself_and_writes_valid_results(tmp_path):
    symdsp.export(STORED, tmp_path / "a.zip", to="gradescope")
    with zipfile.ZipFile(tmp_path / "a.zip") as archive:
        assert archive.getinfo("run_autograder").external_attr >> 16 & 0o111
        needed = archive.read("requirements.txt").decode()
        assert (
            "sympy==" in needed and "symdsp" not in needed and "symdsp/render/page.css" in archive.namelist()
        )
        archive.extractall(tmp_path / "source")
    subprocess.run(["bash", "-n", tmp_path / "source/setup.sh"], check=True)
    shutil.copy(tmp_path / "source/run_autograder", tmp_path)
    (tmp_path / "submission").mkdir()
    shutil.copy(STORED / "answers/s002.ipynb", tmp_path / "submission")
    written(tmp_path / "submission/sympy.py", "raise SystemExit(1)")
    sent_by(tmp_path, "s001@example.edu", "S002@example.edu")
    subprocess.run(["bash", "run_autograder"], cwd=tmp_path, env={"PATH": PATH}, check=True)
    results = json.loads((tmp_path / "results/results.json").read_bytes())
    assert results["score"] == 4.5 and "(wrong-side)" in results["tests"][0]["output"]
    tests = [(each["name"], each["score"], each["max_score"], each["status"]) for each in results["tests"]]
    assert tests == [("q1", 3, 4, "failed"), ("q2", 1.5, 3, "failed"), ("q3", 0, 3, "failed")]


def test_gradescope_does_not_mark_a_stranger_by_the_name_in_the_file(tmp_path):
    shutil.copytree(STORED / "answers", tmp_path / "submission")
    sent_by(tmp_path, "other@example.edu")
    autograder.main(STORED, tmp_path)
    results = json.loads((tmp_path / "results/results.json").read_bytes())
    assert results["score"] == 0 and "no sheet for other@example.edu" in results["output"]


def test_with_no_roster_gradescope_shows_a_student_their_own_problems(tmp_path):
    key = json.loads((STORED / "key.json").read_bytes())
    written(tmp_path / "key.json", json.dumps({**key, "students": []}))
    assert not load_key(tmp_path / "key.json").students
    sent_by(tmp_path, "s001@example.edu")
    results = autograder.results(tmp_path, tmp_path)
    assert (
        results["score"] == 0 and "q1.roc = " in results["output"] and "X(z)" in results["tests"][2]["output"]
    )


def test_nbgrader_makes_the_student_version_and_autogrades_it(tmp_path, monkeypatch):
    from nbgrader.apps import NbGraderAPI
    from traitlets.config import Config

    for name, value in {
        "PATH": PATH,
        "PYTHONPATH": str(ROOT),
        "IPYTHONDIR": str(tmp_path / "ipython"),
    }.items():
        monkeypatch.setenv(name, value)
    monkeypatch.chdir(tmp_path)
    (note,) = symdsp.export(EXAMPLE / "homework.toml", "source/hw", to="nbgrader")
    assert "one version" in note
    config = Config({"CourseDirectory": {"root": str(tmp_path), "course_id": "dsp"}})
    config.Exchange.root = config.Exchange.cache = str(tmp_path / "exchange")
    config.Execute.timeout = 300
    course = NbGraderAPI(config=config)
    assert course.generate_assignment("hw")["success"]

    source = nbformat.read("source/hw/homework.ipynb", 4)
    right, wrong = (nbformat.read("release/hw/homework.ipynb", 4) for _ in range(2))
    code = "".join(cell.source for cell in right.cells if cell.cell_type == "code")
    assert 'answers["q1.X"] = r""' in code and "u[" not in code and "symdsp" not in code
    for place in (3, 6, 9):
        right.cells[place].source = source.cells[place].source
    wrong.cells[3].source = 'answers["q1.X"] = "z/(z - 1)(z - 2)"\nanswers["q1.roc"] = "|z| > 0.5"'
    wrong.cells[6].source = 'answers["q2"] = "-(1/3)(1/2)^n u[n] + (4/3)2^n u[-n-1]"'
    for student, book in {"right": right, "wrong": wrong}.items():
        written(tmp_path / f"submitted/{student}/hw/homework.ipynb", nbformat.writes(book))
        assert course.autograde("hw", student)["success"]
    with course.gradebook as marks:
        assert [marks.find_submission("hw", student).score for student in ("right", "wrong")] == [10, 2.5]


def test_an_export_needs_the_right_ending(tmp_path):
    with pytest.raises(symdsp.Refused, match=r"ends in \.zip"):
        symdsp.export(STORED, tmp_path / "a.toml", to="gradescope")
