"""Poles and zeros whose places are known, in the s-plane or the z-plane, with the stable region shaded."""

from __future__ import annotations

from collections import Counter

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle, Ellipse
from matplotlib.ticker import MaxNLocator

from symdsp.base.tree import Node
from symdsp.derivation.figures import Plane
from symdsp.notation.text import to_text
from symdsp.render.figures.style import ACCENT, FAINT, INK, SHADE, Scene, counted

_FARTHEST_ZERO = 4  # times the reach of the poles


def _places(nodes: tuple[Node, ...], scene: Scene) -> Counter[complex]:
    evaluator = scene.evaluator
    values = ((complex(evaluator.over(node)[0]), count) for node, count in Counter(nodes).items())
    return Counter({value: count for value, count in values if np.isfinite(value)})


def draw_plane(ax: Axes, panel: Plane, scene: Scene) -> str:
    poles, zeros = _places(panel.poles, scene), _places(panel.zeros, scene)
    digital = panel.variable == "z"
    needed = max([float(digital), *map(abs, poles), *(panel.guide or ())]) or max([1, *map(abs, zeros)])
    reach = 1.25 * max([needed, *(abs(zero) for zero in zeros if abs(zero) <= _FARTHEST_ZERO * needed)])
    if digital:
        ax.add_patch(Circle((0, 0), 1, facecolor=SHADE, edgecolor=INK, linewidth=0.8, zorder=0))
    else:
        ax.axvspan(-reach, 0, color=SHADE, linewidth=0, zorder=0)
    ax.axhline(0, color=FAINT, linewidth=0.5)
    ax.axvline(0, color=FAINT if digital else INK, linewidth=0.5 if digital else 0.8)
    if panel.guide:
        centre, across, up = panel.guide
        ax.add_patch(Ellipse((centre, 0), 2 * across, 2 * up, fill=False, color=ACCENT, lw=0.7, ls="--"))
    size = 6 if len(poles) <= 10 else 3.5
    for marks, marker in ((zeros, "o"), (poles, "x")):
        places = np.array(list(marks), dtype=complex)
        ax.plot(places.real, places.imag, marker, color=INK, mfc="white", markersize=size, mew=size / 5)
        for place in (place for place, order in marks.items() if order > 1):
            ax.annotate(
                f"({marks[place]})", (place.real, place.imag), (3, 5), textcoords="offset points", fontsize=7
            )
    ax.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal")
    ax.set_xlabel(f"Re {panel.variable}", labelpad=1)
    ax.set_ylabel(f"Im {panel.variable}", labelpad=1)
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_locator(MaxNLocator(nbins=4, steps=[1, 2, 5, 10], symmetric=True))
    sample = scene.sample_values(*panel.poles, *panel.zeros)
    label = to_text(panel.label) + (f" at {sample}" if sample else "")
    ax.set_title(label)
    outside = sum(count for zero, count in zeros.items() if max(abs(zero.real), abs(zero.imag)) > reach)
    if outside:
        ax.text(1.03, 0.02, f"{outside} more\nfar out (o)", transform=ax.transAxes, fontsize=6.5)
    return (
        f"The {panel.variable}-plane of {label}, with {counted(poles.total(), 'pole')} (×), "
        f"{counted(zeros.total(), 'zero')} (o), and the "
        f"{'inside of the unit circle' if digital else 'left half'} shaded."
    )
