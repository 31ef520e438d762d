import re
import runpy

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook

from tests.support import ROOT

TOOL = runpy.run_path(str(ROOT / "tools/notebooks.py"))
NOTEBOOKS, MODEL_ANSWER = TOOL["NOTEBOOKS"], TOOL["MODEL_ANSWER"]
each_notebook = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)


def read(path):
    return nbformat.read(path, as_version=4)


def code_cells(notebook):
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def blanks(notebook):
    return [cell for cell in code_cells(notebook) if MODEL_ANSWER in cell.metadata]


def feedback(cell):
    (output,) = cell.outputs
    return output.data["text/plain"]


@each_notebook
def test_it_runs_and_its_exercises_grade_themselves(path):
    notebook = read(path)
    count = len(notebook.cells)
    for blank in blanks(notebook):
        attempts = (blank.source, blank.source.replace('""', '"987"'), blank.metadata[MODEL_ANSWER])
        notebook.cells += map(new_code_cell, attempts)
    cells = TOOL["run"](notebook).cells

    assert not [o.text for cell in cells for o in cell.get("outputs", ()) if o.get("name") == "stderr"]
    attempts = cells[count:]
    for empty, wrong, model in zip(attempts[::3], attempts[1::3], attempts[2::3], strict=True):
        assert "No answer was given" in feedback(empty), empty.source
        assert re.search("Verdict: (incorrect|unreadable)", feedback(wrong)), wrong.source
        assert "Verdict: correct" in feedback(model), model.source


def test_there_is_a_tour_then_chapters_that_each_teach():
    tour, *chapters, teachers = NOTEBOOKS
    assert len(chapters) == 13
    assert all(f"({path.name})" in tour.read_text(encoding="utf-8") for path in (*chapters, teachers))
    for path in chapters:
        notebook = read(path)
        assert any(cell.source.startswith("## The usual mistake") for cell in notebook.cells), path.name
        assert len(blanks(notebook)) >= 3, path.name


@each_notebook
def test_it_is_stored_ready_to_read(path):
    notebook, stored = read(path), path.read_text(encoding="utf-8")
    nbformat.validate(notebook)
    assert notebook.metadata == TOOL["METADATA"], "run python run.py refresh"
    assert not re.search(r"jupyter\.widget|/home/|/tmp/|/Users/|site-packages| at 0x", stored)
    for link in re.findall(r"\]\(([\w./-]+\.(?:ipynb|md))\)", stored):
        assert (path.parent / link).exists()
    for cell in code_cells(notebook):
        assert 1 <= len(cell.source.splitlines()) <= 6, cell.source
        assert not re.search(r"\._|from symdsp\.|import symdsp\.", cell.source), "only the public interface"
        assert all(output.output_type != "error" for output in cell.outputs)
        if MODEL_ANSWER in cell.metadata:
            assert cell.source == re.sub(r'"[^"]*"', '""', cell.source) and not cell.outputs
        else:
            assert cell.execution_count, "run python run.py refresh"
            assert ".check(" not in cell.source or '=""' not in cell.source, "it has no model answer"
        if "symdsp.slider(" in cell.source:
            assert list(cell.outputs[-1].data) == ["image/png"]


def test_the_notebooks_stay_small():
    assert sum(path.stat().st_size for path in NOTEBOOKS) < 3_000_000


def test_a_refresh_with_no_change_gives_the_same_bytes(tmp_path):
    slider = 'import symdsp\nprint(1)\nsymdsp.slider(lambda a: symdsp.ztransform(f"{a}^n u[n]"), a=[1, 2])'
    path = tmp_path / "small.ipynb"
    nbformat.write(new_notebook(cells=[new_code_cell(slider)]), path)
    assert TOOL["main"]([path]) == 0
    first = path.read_bytes()
    assert TOOL["main"]([path]) == 0
    assert path.read_bytes() == first and b"image/png" in first and b"widget" not in first


def test_a_notebook_that_fails_is_left_as_it_is(tmp_path, capsys):
    path = tmp_path / "broken.ipynb"
    nbformat.write(new_notebook(cells=[new_code_cell("1/0")]), path)
    before = path.read_bytes()
    assert TOOL["main"]([path, tmp_path / "missing.ipynb"]) == 1
    assert path.read_bytes() == before and "ZeroDivisionError" in capsys.readouterr().err
