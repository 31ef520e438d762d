"""Stem plots."""

from __future__ import annotations

import numpy as np
from flint import ctx
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray

from symdsp.base.tree import Node
from symdsp.derivation.figures import Stems
from symdsp.notation.text import to_text
from symdsp.render.figures.style import ACCENT, FAINT, INK, SHADE, Scene, legend_on_top, short

_MARGIN, _WIDEST, _CROWDED, _MOST_STEMS = 14, 120, 150, 1024


def _values(
    sequence: Node, variable: str, indices: NDArray[np.int64], scene: Scene
) -> NDArray[np.complex128]:
    # A list is indexed by n, whatever the axis is called.
    with ctx.workprec(256):
        balls = scene.evaluator.over(sequence, **{"n": indices, variable: indices})
        return np.array([0j if ball.is_finite() and ball.contains(0) else complex(ball) for ball in balls])


def _samples(
    panel: Stems, scene: Scene
) -> tuple[NDArray[np.int64], NDArray[np.complex128], tuple[bool, bool]]:
    """The indices to draw, their values, and whether the sequence goes on to the left and to the right."""
    evaluator = scene.evaluator

    def values(indices: NDArray[np.int64]) -> NDArray[np.complex128]:
        return _values(panel.sequence, panel.variable, indices, scene)

    if panel.span:
        first, last = (round(evaluator.real(end)) for end in panel.span)
    else:
        edges = evaluator.edges(panel.sequence, panel.variable) or [0]
        anchor = min(edges, key=abs) if min(map(abs, edges)) > _WIDEST / 2 else 0
        near = [anchor, *(edge for edge in edges if abs(edge - anchor) <= _WIDEST / 2)]
        wide = np.arange(min(near) - _MARGIN, max(near) + _MARGIN + 1)
        sizes = np.abs(values(wide))
        # A growing tail would flatten everything else, so stop where it has grown enough to be seen.
        core = (wide >= min(near) - 4) & (wide <= max(near) + 4)
        kept = core | (sizes <= 8 * (sizes[core].max() or 10 * sizes[sizes > 0].min(initial=np.inf)))
        wide = wide[np.flatnonzero(kept)[0] : np.flatnonzero(kept)[-1] + 1]
        live = [*wide[values(wide) != 0], anchor]
        first, last = max(wide[0], min(live) - 3), min(wide[-1], max(live) + 3)
        if first == wide[0] and last == wide[-1] and len(wide) > 2 * _MARGIN:
            first, last = first + 4, last - 4
    indices = np.arange(first, last + 1)
    if len(indices) > _MOST_STEMS:
        indices = indices[:: len(indices) // _MOST_STEMS + 1]
    beyond = [
        bool(np.any(values(np.arange(*span)) != 0)) for span in ((first - 12, first), (last + 1, last + 13))
    ]
    return indices, values(indices), (beyond[0], beyond[1])


def draw_stems(ax: Axes, panel: Stems, scene: Scene) -> str:
    indices, values, (more_left, more_right) = _samples(panel, scene)
    values = np.where(np.abs(values) < 1e300, values, np.nan)
    size = 3.6 if len(indices) < 45 else 2
    is_complex = bool(
        np.nanmax(np.abs(values.imag), initial=0) > 1e-12 * np.nanmax(np.abs(values), initial=0)
    )
    layers = [(values.real, -0.12 * is_complex, "o", ACCENT, "-", "real part")]
    layers += [(values.imag, 0.12, "s", "white", ":", "imaginary part")] * is_complex
    if panel.others:
        layers = [(values.real, -0.1, "o", ACCENT, "-", to_text(panel.label))]
        for name, other in panel.others:
            layers.append(
                (_values(other, panel.variable, indices, scene).real, 0.1, "s", "white", ":", to_text(name))
            )
    ax.axhline(0, color=INK, linewidth=0.6)
    for heights, offset, marker, face, line, legend in layers:
        # Hundreds of stems at full strength would run together into a dark block.
        colour = ACCENT if len(indices) < _CROWDED else SHADE
        ax.vlines(indices + offset, 0, heights, color=colour, linewidth=1, linestyles=line)  # type: ignore[arg-type]
        ax.plot(
            indices + offset,
            heights,
            marker,
            color=ACCENT,
            markerfacecolor=face,
            markersize=size,
            markeredgewidth=0.8,
            label=legend,
        )
    if len(layers) > 1:
        legend_on_top(ax)
    ax.set_xlim(indices[0] - 1 - 1.5 * more_left, indices[-1] + 1 + 1.5 * more_right)
    if indices[0] <= 0 <= indices[-1]:
        ax.axvline(0, color=FAINT, linewidth=0.5, linestyle="--", zorder=0)
        ax.annotate(
            "↑",
            (0, 0),
            xycoords=("data", "axes fraction"),
            xytext=(0, -14),
            textcoords="offset points",
            ha="center",
            va="top",
        )
    for more, place, side in ((more_left, 0.005, "left"), (more_right, 0.995, "right")):
        if more:
            ax.annotate(
                "…",
                (place, 0),
                xycoords=("axes fraction", "data"),
                xytext=(0, 4),
                textcoords="offset points",
                ha=side,
            )
    ax.xaxis.set_major_locator(MaxNLocator(nbins=8 if abs(indices).max() < 1000 else 3, integer=True))
    ax.ticklabel_format(axis="x", style="plain", useOffset=False)
    ax.set_xlabel(panel.variable, loc="right", labelpad=1)
    label, sample = (
        to_text(panel.title or panel.label),
        scene.sample_values(panel.sequence, *(other for _, other in panel.others)),
    )
    ax.set_title(label + (f" at {sample}" if sample else ""))
    at = f" at {sample}" if sample else ""
    if panel.others:
        names = " and ".join(to_text(name) for name in (panel.label, *(name for name, _ in panel.others)))
        return f"Stem plot of {names}, for {label}{at}."
    return f"Stem plot of {label}{at}, for {panel.variable} from {short(indices[0])} to {short(indices[-1])}."
