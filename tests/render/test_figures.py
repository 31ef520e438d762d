import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.patches import Wedge

import symdsp


def marks(ax, marker):
    return [point for line in ax.lines if line.get_marker() == marker for point in line.get_xydata().tolist()]


def test_the_pole_zero_plot_has_places_multiplicities_and_the_roc():
    ax = symdsp.inverse_z("(z + 1)/((z - 1/2)^2 (z - 2))", "stable").plot().axes[0]
    assert sorted(marks(ax, "x")) == [[0.5, 0], [2, 0]]
    assert marks(ax, "o") == [[-1, 0]]
    assert [text.xy for text in ax.texts if text.get_text() == "(2)"] == [(0.5, 0)]
    assert [(patch.r, patch.width) for patch in ax.patches if isinstance(patch, Wedge)] == [(2, 1.5)]


def test_a_symbolic_sequence_is_drawn_at_the_values_it_states():
    ax = symdsp.ztransform("a^n u[n]", assume="-1 < a < 0").plot(panel=0).axes[0]
    a = float(ax.get_title().split("a = ")[1].replace("−", "-"))
    indices, heights = np.array(marks(ax, "o")).T
    assert -1 < a < 0
    assert heights == pytest.approx(np.where(indices >= 0, a**indices, 0))
    assert "↑" in [text.get_text() for text in ax.texts]


def test_one_panel_goes_into_given_axes():
    figure = Figure()
    assert symdsp.limits("z/(z - 1)").plot(figure.add_subplot()) is figure
    assert marks(figure.axes[0], "x") == [[1, 0]]
    with pytest.raises(symdsp.Refused, match="panel="):
        symdsp.ztransform("u[n]").plot(figure.axes[0])


@pytest.mark.parametrize(
    "x", ["0", "u[n] - u[n-1000000]", "delta[n-5000]", "10^(90n) u[n]", "j^n u[n]", "1/n!", "2^n"]
)
def test_awkward_sequences_are_drawn(x, tmp_path):
    symdsp.ztransform(x).save(tmp_path / "figure.png")
    assert (tmp_path / "figure.png").read_bytes().startswith(b"\x89PNG")
