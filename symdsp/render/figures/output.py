"""Lay panels out in a Matplotlib figure, and turn that into a file's bytes."""

from __future__ import annotations

import io
from collections.abc import Callable, Sequence
from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from symdsp.base.errors import Refused
from symdsp.derivation.figures import (
    Copies,
    Curves,
    Diagram,
    Panel,
    Plane,
    PoleZero,
    Spectrogram,
    SpectrumPlot,
    Stems,
)
from symdsp.derivation.record import Derivation, numbered
from symdsp.render.blocks import Picture
from symdsp.render.figures.copies import draw_copies
from symdsp.render.figures.curves import draw_curves
from symdsp.render.figures.diagram import draw_diagram
from symdsp.render.figures.plane import draw_plane
from symdsp.render.figures.pole_zero import draw_pole_zero
from symdsp.render.figures.spectrogram import draw_spectrogram, draw_spectrum
from symdsp.render.figures.stems import draw_stems
from symdsp.render.figures.style import PANEL_SIZE, SETTINGS, Scene, set_scripts
from symdsp.render.sheet import Sheet

_DRAWERS: dict[type, Callable[[Axes, Any, Scene], str]] = {
    Stems: draw_stems,
    Copies: draw_copies,
    PoleZero: draw_pole_zero,
    Plane: draw_plane,
    Curves: draw_curves,
    Diagram: draw_diagram,
    SpectrumPlot: draw_spectrum,
    Spectrogram: draw_spectrogram,
}
_MOST_PANELS, _TITLE_LENGTH = 24, 36
_TITLE_ROOM, _TALLEST = 0.24, 8.0  # inches
_SCREEN_DPI, _SHARPNESS = 120, 1.5  # drawn finer than it is shown, for dense screens
_TIMELESS = {"svg": {"Date": None, "Creator": None}, "pdf": {"CreationDate": None}, "png": {}}


class ShownFigure(Figure):
    """A figure that a notebook shows even though pyplot does not know it."""

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        return for_screen(self)


def panels_of(derivation: Derivation) -> list[Panel]:
    figures = [
        *(figure for _, step in numbered(derivation.steps) for figure in step.figures),
        *derivation.figures,
    ]
    return [panel for figure in figures for panel in figure.panels]


def draw_panel(ax: Axes, panel: Panel, derivation: Derivation) -> str:
    """Draw, and say in words what was drawn."""
    with mpl.rc_context(SETTINGS):
        description = _DRAWERS[type(panel)](ax, panel, Scene(derivation))
        length, legend = len(ax.get_title()), ax.get_legend()
        if length > _TITLE_LENGTH and not _is_wide(panel):
            ax.title.set_fontsize(max(SETTINGS["axes.titlesize"] * _TITLE_LENGTH / length, 6))
        for text in (ax.title, *(legend.get_texts() if legend else ())):
            set_scripts(text)
        return description


def _is_wide(panel: Panel) -> bool:
    return isinstance(panel, Spectrogram) or (isinstance(panel, Diagram) and panel.wide)


def _height(panel: Panel) -> float:
    if not isinstance(panel, Diagram):
        return PANEL_SIZE[1]
    left, right, bottom, top = panel.bounds
    return min(PANEL_SIZE[0] * (1 + panel.wide) * (top - bottom) / (right - left) + _TITLE_ROOM, _TALLEST)


def lay_out(
    panels: Sequence[tuple[Panel, Derivation]], new_figure: Callable[..., Figure] = ShownFigure
) -> tuple[Figure, str]:
    """Two panels to a row. The margins are fixed, because a layout engine would draw everything twice."""
    rows: list[list[Panel]] = []
    for panel, _ in panels:
        if not rows or len(rows[-1]) == 2 or _is_wide(panel) or _is_wide(rows[-1][0]):
            rows.append([])
        rows[-1].append(panel)
    heights = [max(map(_height, row)) for row in rows]
    width = PANEL_SIZE[0] * max(len(row) + _is_wide(row[0]) for row in rows)
    total, axes = sum(heights), []
    with mpl.rc_context(SETTINGS):
        figure = new_figure(figsize=(width, total))
        for place, row in enumerate(rows):
            for column, panel in enumerate(row):
                left, right, below = (0.02, 0.02, 0.02) if isinstance(panel, Diagram) else (0.5, 0.12, 0.38)
                indent = (width - PANEL_SIZE[0] * (len(row) + _is_wide(panel))) / 2
                across = (
                    indent + column * PANEL_SIZE[0] + left,
                    PANEL_SIZE[0] * (1 + _is_wide(panel)) - left - right,
                )
                up = (sum(heights[place + 1 :]) + below, heights[place] - below - _TITLE_ROOM)
                axes.append(
                    figure.add_axes((across[0] / width, up[0] / total, across[1] / width, up[1] / total))
                )
    return figure, " ".join(draw_panel(ax, *each) for ax, each in zip(axes, panels, strict=True))


def to_bytes(figure: Figure, kind: str, dpi: int = 200) -> bytes:
    stream = io.BytesIO()
    with mpl.rc_context(SETTINGS):
        figure.savefig(stream, format=kind, dpi=dpi, metadata=_TIMELESS[kind])
    return stream.getvalue()


def for_screen(figure: Figure) -> tuple[bytes, dict[str, int]]:
    """A PNG for a notebook, and the size to show it at."""
    png = to_bytes(figure, "png", dpi=round(_SCREEN_DPI * _SHARPNESS))
    return png, screen_size(png)


def screen_size(png: bytes) -> dict[str, int]:
    """With no height given, a narrow window shrinks the picture in proportion."""
    return {"width": round(int.from_bytes(png[16:20]) / _SHARPNESS)}


def caption_strip(text: str) -> bytes:
    with mpl.rc_context(SETTINGS):
        figure = Figure(figsize=(PANEL_SIZE[0], _TITLE_ROOM))
        figure.text(0.02, 0.25, text, weight="bold", size=9)
    return for_screen(figure)[0]


def picture_file(picture: Picture, kind: str) -> tuple[bytes, str]:
    figure, description = lay_out([(panel, picture.derivation) for panel in picture.figure.panels])
    image = to_bytes(figure, kind)
    figure.clear()  # its cycles would otherwise pile up through a long printout
    return image, description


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
