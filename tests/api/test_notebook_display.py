import base64
import io
import sys

import numpy as np
import pytest
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output
from matplotlib import image

import symdsp

WIDGET = "application/vnd.jupyter.widget-view+json"


def decay(a):
    return symdsp.ztransform(f"({a})^n u[n]").plot(panel=0)


def pixels(png):
    return image.imread(io.BytesIO(png))


@pytest.fixture
def shown(monkeypatch, tmp_path):
    """What a call displays in a notebook."""
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    monkeypatch.setitem(sys.modules, "ipykernel", sys)
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])  # the shell replaces it
    InteractiveShell.instance()

    def outputs(call):
        with capture_output() as captured:
            call()
        return [output.data for output in captured.outputs]

    yield outputs
    InteractiveShell.clear_instance()


def test_a_figure_is_shown_at_its_step(shown):
    before, graph, after = shown(symdsp.fft("{1, 2, 3, 4}").show)
    assert "**1.**" in before["text/markdown"] and "**Answer**" in after["text/markdown"]
    assert pixels(base64.b64decode(graph["image/png"])).size and "FFT" in graph["text/plain"]


def test_the_edition_of_answers_has_no_steps(shown):
    (output,) = shown(lambda: symdsp.ztransform("u[n]").show("answers"))
    assert "**1.**" not in output["text/markdown"] and r"> $\displaystyle X(z) =" in output["text/markdown"]


def test_outside_a_notebook_show_prints(capsys, monkeypatch):
    monkeypatch.delitem(sys.modules, "ipykernel", raising=False)
    solution = symdsp.ztransform("u[n]")
    solution.show()
    assert capsys.readouterr().out == f"{solution!r}\n"
    with pytest.raises(symdsp.Refused, match="worked, answers, questions"):
        solution.show("brief")


def test_a_verdict_marks_each_part():
    text = symdsp.ztransform("u[n]").check(X="z/(z - 1)", roc="|z| < 1")._repr_markdown_()
    assert "✔</b> X" in text and "✘</b> ROC" in text and "**Verdict: partial" in text


def test_several_panels_come_in_the_order_asked():
    solution = symdsp.ztransform("u[n]")
    assert [ax.get_title() for ax in solution.plot(panel=[1, 0]).axes] == ["X(z)", "x[n]"]
    with pytest.raises(symdsp.Refused, match="no panel 2"):
        solution.plot(panel=[0, 2])


def test_moving_a_slider_redraws_and_a_refusal_is_said():
    control, picture, message = symdsp.slider(decay, a=[0.5, "(", 0.9])._widget().children
    first = bytes(picture.value)
    control.index = 1
    assert "bracket" in message.value and picture.layout.display == "none"
    control.index = 2
    assert bytes(picture.value) != first and not message.value and picture.layout.display is None


@pytest.mark.parametrize("has_widgets", [True, False])
def test_a_slider_leaves_a_still_of_both_ends(has_widgets, monkeypatch):
    if not has_widgets:
        monkeypatch.setitem(sys.modules, "ipywidgets", None)
    forms, _ = symdsp.slider(decay, a=np.arange(0.1, 0.35, 0.1))._repr_mimebundle_()
    assert (WIDGET in forms) == has_widgets and "from a = 0.1 to a = 0.3." in forms["text/plain"]
    still, last = pixels(base64.b64decode(forms["image/png"])), pixels(decay(0.3)._repr_png_()[0])
    assert len(still) > 2 * len(last) and np.allclose(still[-len(last) :], last, atol=0.01)


@pytest.mark.parametrize(
    ("draw", "values", "cause"),
    [
        (decay, {}, "Name a slider"),
        (decay, {"a": 0.5}, "a list or a range"),
        (decay, {"a": []}, "from 1 to 1000"),
        (decay, {"a": range(10**12)}, "from 1 to 1000"),
        ("decay", {"a": [1]}, "a function first"),
        (lambda a: a, {"a": [1]}, "a solution or a figure"),
    ],
)
def test_a_bad_slider_is_refused(draw, values, cause):
    with pytest.raises(symdsp.Refused, match=cause):
        symdsp.slider(draw, **values)
