"""Lay panels out in a Matplotlib figure, and turn that into a file's bytes."""

from __future__ import annotations

import io
import math
from collections.abc import Callable, Sequence
from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from symdsp.base.errors import Refused
from symdsp.derivation.figures import Panel, PoleZero, Stems
from symdsp.derivation.record import Derivation, numbered
from symdsp.render.figures.pole_zero import draw_pole_zero
from symdsp.render.figures.stems import draw_stems
from symdsp.render.figures.style import PANEL_SIZE, SETTINGS, Scene
from symdsp.render.outline import Picture
from symdsp.render.sheet import Sheet

_DRAWERS: dict[type, Callable[[Axes, Any, Scene], str]] = {Stems: draw_stems, PoleZero: draw_pole_zero}
_MOST_PANELS = 24
_TIMELESS = {"svg": {"Date": None, "Creator": None}, "pdf": {"CreationDate": None}, "png": {}}


class ShownFigure(Figure):
    """A figure that a notebook shows even though pyplot does not know it."""

    def _repr_png_(self) -> bytes:
        return to_bytes(self, "png", dpi=110)


def panels_of(derivation: Derivation) -> list[Panel]:
    figures = [
        *(figure for _, step in numbered(derivation.steps) for figure in step.figures),
        *derivation.figures,
    ]
    return [panel for figure in figures for panel in figure.panels]


def draw_panel(ax: Axes, panel: Panel, derivation: Derivation) -> str:
    """Draw, and say in words what was drawn."""
    with mpl.rc_context(SETTINGS):
        return _DRAWERS[type(panel)](ax, panel, Scene(derivation))


def lay_out(
    panels: Sequence[tuple[Panel, Derivation]], new_figure: Callable[..., Figure] = ShownFigure
) -> tuple[Figure, str]:
    columns = min(len(panels), 2)
    rows = math.ceil(len(panels) / columns)
    with mpl.rc_context(SETTINGS):
        figure = new_figure(figsize=(PANEL_SIZE[0] * columns, PANEL_SIZE[1] * rows))
        # Fixed margins: a layout engine would draw everything twice.
        margins = {
            "left": 0.17 / columns,
            "right": 1 - 0.04 / columns,
            "bottom": 0.17 / rows,
            "top": 1 - 0.1 / rows,
        }
        grid = figure.add_gridspec(rows, columns, wspace=0.27, hspace=0.45, **margins)
        axes = [figure.add_subplot(grid[divmod(place, columns)]) for place in range(len(panels))]
    return figure, " ".join(draw_panel(ax, *each) for ax, each in zip(axes, panels, strict=True))


def to_bytes(figure: Figure, kind: str, dpi: int = 200) -> bytes:
    stream = io.BytesIO()
    with mpl.rc_context(SETTINGS):
        figure.savefig(stream, format=kind, dpi=dpi, metadata=_TIMELESS[kind])
    return stream.getvalue()


def picture_file(picture: Picture, kind: str) -> tuple[bytes, str]:
    figure, description = lay_out([(panel, picture.derivation) for panel in picture.figure.panels])
    return to_bytes(figure, kind), description


def all_figures_file(sheet: Sheet, kind: str) -> bytes:
    panels = [
        (panel, e.derivation) for e in sheet.entries if e.derivation for panel in panels_of(e.derivation)
    ]
    if not panels:
        raise Refused("There is no figure to save. Choose a format for text, such as pdf.")
    if len(panels) > _MOST_PANELS:
        raise Refused(
            f"{len(panels)} plots are too many for one image: the limit is {_MOST_PANELS}. Save a "
            "PDF or HTML page."
        )
    return to_bytes(lay_out(panels)[0], kind)
