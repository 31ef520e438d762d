"""A spectrum and the copies that sampling makes of it, with their overlap marked."""

from __future__ import annotations

import math

import numpy as np
from matplotlib.axes import Axes

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.derivation.figures import Copies
from symdsp.notation.text import to_text
from symdsp.numeric.evaluate import Evaluator
from symdsp.render.figures.style import ACCENT, FAINT, INK, SHADE, Scene, short

_POINTS, _MOST_COPIES, _MOST_ARROWS = 1601, 200, 120
_ALIAS = "#b3261e"
_CHARACTERS_ACROSS = 35


def draw_copies(ax: Axes, panel: Copies, scene: Scene) -> str:
    evaluator = scene.evaluator.quick
    reach = 1.08 * evaluator.real(panel.reach)
    period = None if panel.period is None else evaluator.real(panel.period)
    peak, overlaps = _draw_shapes(ax, panel, evaluator, reach, period)
    aliases = _draw_impulses(ax, panel, evaluator, reach, period, peak)
    if panel.cutoff is not None:
        edge = evaluator.real(panel.cutoff)
        outline = np.array([0, 1.12, 1.12, 0]) * peak
        ax.plot([-edge, -edge, edge, edge], outline, ":", color=INK, linewidth=0.9, label="lowpass")
    ax.set(xlim=(-reach, reach), ylim=(0, 1.42 * peak))
    ax.set_yticks(*(([peak], [short(peak)]) if panel.shape != t.ZERO and not panel.impulses else ([], [])))
    _draw_ticks(ax, panel, evaluator, reach)
    named = dict(zip(*ax.get_legend_handles_labels()[::-1], strict=True))
    if named:
        style = {"fontsize": 6.5, "handlelength": 1.3, "columnspacing": 0.9, "borderaxespad": 0}
        ax.legend(named.values(), named.keys(), frameon=False, ncols=3, loc="upper center", **style)
    variable = to_text(t.Sym(panel.variable))
    ax.set_xlabel(variable, loc="right", labelpad=1)
    sample = scene.sample_values(panel.shape, panel.reach, *(p for pair in panel.impulses for p in pair))
    label = to_text(panel.label) + (f" at {sample}" if sample else "")
    ax.set_title(label)
    copies = f", with copies every {to_text(panel.period)}" if panel.period else ""
    clash = " Aliasing is marked." if overlaps or aliases else ""
    return f"Plot of {label} against {variable}{copies}.{clash}"


def _draw_shapes(
    ax: Axes, panel: Copies, evaluator: Evaluator, reach: float, period: float | None
) -> tuple[float, bool]:
    """The height of the tallest, and whether any two overlap."""
    if panel.shape == t.ZERO:
        return 1.0, False
    grid = np.linspace(-reach, reach, _POINTS) + reach * 1e-6
    count = min(math.ceil((reach + evaluator.real(panel.extent)) / period), _MOST_COPIES) if period else 0
    places = grid - (period or 0) * np.arange(-count, count + 1)[:, None]
    heights = np.nan_to_num(np.abs(evaluator.over(panel.shape, **{panel.variable: places})), posinf=0)
    own = heights[count]
    # A pole would flatten everything else.
    peak = min(heights.max(), 12 * np.median(own[own > 0])) if panel.impulses and own.any() else heights.max()
    heights = np.minimum(heights, peak)
    for row in np.delete(heights, count, axis=0):
        if row.max() > 0.01 * peak:
            shown = np.where(np.convolve(row > 0, [1, 1, 1], "same"), row, np.nan)
            ax.plot(grid, shown, "--", color=FAINT, linewidth=0.8, label="copies")
    ax.fill_between(grid, heights[count], facecolor=SHADE, edgecolor=ACCENT, linewidth=1.1)
    shared = np.sort(heights, axis=0)[-2] if count else np.zeros(1)
    if shared.any():
        style = {"facecolor": "none", "edgecolor": _ALIAS, "hatch": "/////", "linewidth": 0}
        ax.fill_between(grid, shared, label="overlap", zorder=3, **style)  # type: ignore[arg-type]
    return float(peak) or 1.0, bool(shared.any())


def _draw_impulses(
    ax: Axes, panel: Copies, evaluator: Evaluator, reach: float, period: float | None, peak: float
) -> bool:
    """Arrows as tall as their areas. Says whether a copy of one falls within the base period."""
    lines = [(evaluator.real(place), abs(evaluator.over(area)[0])) for place, area in panel.impulses]
    largest, aliases = max((area for _, area in lines), default=1), False
    for place, area in lines:
        first, last = ((-reach - place) / period, (reach - place) / period) if period else (0, 0)
        for k in range(math.ceil(first), math.floor(last) + 1)[:_MOST_ARROWS]:
            where, tip = place + k * (period or 0), peak * max(area / largest, 0.08)
            alias = k != 0 and abs(where) <= (period or 0) / 2 * (1 + 1e-9)
            colour, name = (_ALIAS, "aliases") if alias else (FAINT, "copies") if k else (ACCENT, None)
            stroke = "--" if k and not alias else "-"
            ax.plot([where, where], [0, tip], stroke, color=colour, linewidth=1, label=name, zorder=2 + alias)
            ax.plot(
                where,
                tip,
                "^",
                color=colour,
                markersize=4,
                markerfacecolor="white" if k else colour,
                zorder=2 + alias,
            )
            aliases |= alias
    return aliases


def _draw_ticks(ax: Axes, panel: Copies, evaluator: Evaluator, reach: float) -> None:
    """Each tick and its negative, if their labels clear those of the earlier ones."""
    kept = {0.0: "0"}
    for tick in panel.ticks:
        for node in (b.neg(tick), tick):
            place, text = evaluator.real(node), to_text(node)
            room = (
                abs(place - other) / reach * _CHARACTERS_ACROSS > len(to_text(tick)) + len(name) + 2
                for other, name in kept.items()
            )
            if abs(place) <= reach and all(room):
                kept[place] = text
    ax.set_xticks(list(kept), list(kept.values()), fontsize=7)
