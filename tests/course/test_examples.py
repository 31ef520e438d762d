import tomllib

import pytest
from click.testing import CliRunner
from pypdf import PdfReader

import symdsp
from symdsp.api import course
from symdsp.cli.main import commands
from tests.support import ROOT


def names(words):
    return [each.name for each in symdsp.examples(words)]


def test_an_example_is_found_from_its_place_in_the_notes():
    assert names("B (7.15)") == ["butterworth-by-invariance"]
    assert names("A residue table row 3") == ["residues-row-3"]
    assert "z-pair-10" not in names("table of z pairs row 1")
    assert names("no such words") == []


def test_an_example_is_solved_by_name():
    assert symdsp.example("Dit_Example 2").X == symdsp.dft([0, 1, 2, 3]).X


@pytest.mark.parametrize("name", ["overlap-ad", "overlap"])
def test_a_wrong_name_gets_a_suggestion(name):
    with pytest.raises(symdsp.Refused, match=r"Did you mean .*overlap-add"):
        symdsp.example(name)


def test_a_slip_in_the_notes_is_shown_and_is_no_failure():
    result = CliRunner().invoke(commands, ["example", "standard-row-2-anticausal"])
    assert result.exit_code == 0
    assert "The notes have a slip (x). Theirs is 1 at n = −1." in result.output


def test_the_manual_has_contents_and_nested_bookmarks(tmp_path):
    path = tmp_path / "manual.pdf"
    result = CliRunner().invoke(
        commands, ["manual", "two-point average", "--edition", "answers", "-o", str(path)]
    )
    assert result.exit_code == 0
    reader = PdfReader(path)
    marks = [
        [inner.title for inner in each] if isinstance(each, list) else each.title for each in reader.outline
    ]
    assert marks == [
        "Contents",
        "Chapter 1: System functions",
        ["Problem 1.1: The two-point average"],
        "Chapter 2: Frequency response",
        ["Problem 2.1: The two-point average"],
    ]
    assert "Frequency response" in reader.pages[0].extract_text()


@pytest.fixture
def installed(tmp_path, monkeypatch):
    """The layout of a wheel."""
    home = tmp_path / "symdsp/course/notebooks"
    (home / ".ipynb_checkpoints").mkdir(parents=True)
    for name in ("tour.ipynb", "fft.ipynb", ".ipynb_checkpoints/tour.ipynb"):
        (home / name).write_text("{}")
    monkeypatch.setattr(course, "_PACKAGE", tmp_path / "symdsp")


def test_copying_the_notebooks_spares_a_students_work(installed, tmp_path):
    mine = tmp_path / "mine"
    assert [path.name for path in symdsp.copy_notebooks(mine)] == ["fft.ipynb", "tour.ipynb"]
    (mine / "tour.ipynb").write_text("my work")
    (mine / "fft.ipynb").unlink()
    assert "Copied 1 file " in CliRunner().invoke(commands, ["notebooks", str(mine)]).output
    assert (mine / "tour.ipynb").read_text() == "my work"


def test_a_file_is_no_folder_for_notebooks(installed, tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(symdsp.Refused, match="Cannot write"):
        symdsp.copy_notebooks(tmp_path / "file")


def test_the_wheel_takes_both_folders():
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    included = settings["tool"]["hatch"]["build"]["targets"]["wheel"]["force-include"]
    assert included == {name: f"symdsp/course/{name}" for name in ("solutions", "notebooks")}
