"""Pole-zero plots, with the unit circle, multiplicities and the shaded ROC."""

from __future__ import annotations

import math
from collections import Counter

import numpy as np
import sympy as sp
from matplotlib.axes import Axes
from matplotlib.patches import Circle, Rectangle, Wedge
from matplotlib.ticker import MaxNLocator

from symdsp.algebra.balls import rough
from symdsp.algebra.polynomial import Polynomial
from symdsp.algebra.ratio import Ratio
from symdsp.algebra.roots import factors
from symdsp.algebra.symbols import z
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.derivation.figures import PoleZero
from symdsp.notation.lower import Lowering
from symdsp.notation.scope import Scope
from symdsp.notation.text import to_text
from symdsp.render.figures.style import ACCENT, FAINT, INK, SHADE, Scene, short

Marks = Counter[complex]


def _roots(poly: Polynomial) -> Marks:
    """Multiplicities are exact; places need only be good enough to draw."""
    found: Marks = Counter()
    for factor, count in factors(poly):
        for root in np.roots([rough(c) for c in factor.coefficients]):
            found[complex(root)] += count
    return found


def poles_and_zeros(panel: PoleZero, scene: Scene) -> tuple[Marks, Marks] | None:
    """None if the transform is not rational, or has too many to draw."""
    values = {name: b.number(value) for name, value in scene.derivation.example.items()}
    try:
        expr = Lowering(lambda name: z if name == "z" else sp.Symbol(name), Scope().held)(
            t.substitute(panel.transform, values)
        )
        rational = Ratio.read(expr).rational().reduced()[0]
    except Refused:
        return None
    if not rational.top:
        return Counter(), Counter()
    poles: Marks = Counter()
    for factor, count in rational.factors:
        poles.update({place: order * count for place, order in _roots(factor).items()})
    zeros = _roots(rational.top)
    surplus = round(rough(rational.bottom.degree - rational.top.degree - rational.delay).real)
    (zeros if surplus > 0 else poles).update({0j: abs(surplus)} if surplus else {})
    return poles, zeros


def draw_pole_zero(ax: Axes, panel: PoleZero, scene: Scene) -> str:
    evaluator = scene.evaluator
    found = poles_and_zeros(panel, scene)
    poles, zeros = found or (
        Counter(complex(evaluator.over(point)[0]) for point in panel.singularities),
        Counter(),
    )
    inner, outer = (
        (evaluator.real(edge) for edge in (panel.ring.inner, panel.ring.outer))
        if panel.ring
        else (0, math.inf)
    )
    needed = max([1, inner, *(abs(p) for p in poles), *([outer] if outer < math.inf else [])])
    reach = 1.25 * max([needed, *(abs(zero) for zero in zeros if abs(zero) <= 6 * needed)])
    if panel.ring:
        _shade(ax, inner, outer, reach)
    ax.axhline(0, color=FAINT, linewidth=0.5)
    ax.axvline(0, color=FAINT, linewidth=0.5)
    ax.add_patch(Circle((0, 0), 1, fill=False, color=INK, linewidth=0.8))
    for marks, marker, face in ((zeros, "o", "white"), (poles, "x", INK)):
        places = np.array(list(marks), dtype=complex)
        ax.plot(
            places.real,
            places.imag,
            marker,
            color=INK,
            markerfacecolor=face,
            markersize=6 if len(places) < 25 else 3.5,
            markeredgewidth=1.2,
        )
        for place, order in marks.items():
            if order > 1:
                ax.annotate(
                    f"({order})",
                    (place.real, place.imag),
                    xytext=(3, 5),
                    textcoords="offset points",
                    fontsize=7,
                )
    if panel.frequency is not None:
        _vectors(ax, poles, zeros, panel.frequency, evaluator.real(panel.frequency))
    ax.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal")
    ax.set_xlabel("Re z", labelpad=1)
    ax.set_ylabel("Im z", labelpad=1)
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_locator(MaxNLocator(nbins=6, steps=[1, 2, 5, 10], symmetric=True))
    sample = scene.sample_values(panel.transform, *([panel.ring] if panel.ring else []))
    label = to_text(panel.label) + (f" at {sample}" if sample else "")
    ax.set_title(label)
    parts = (
        [_listing("poles (×)", poles), _listing("zeros (o)", zeros)]
        if found
        else [_listing("singular points (×)", poles)] * bool(poles)
    )
    outside = sum(abs(zero) > reach for zero in zeros)
    parts += [f"{outside} of the zeros beyond the frame"] * bool(outside)
    parts += ["the ROC shaded"] * bool(panel.ring)
    if panel.frequency is not None:
        parts.append(f"a vector from each to the circle at ω = {to_text(panel.frequency)}")
    return f"The z-plane of {label}, with the unit circle" + "".join(f"; {part}" for part in parts) + "."


def _vectors(ax: Axes, poles: Marks, zeros: Marks, frequency: t.Node, angle: float) -> None:
    tip = (math.cos(angle), math.sin(angle))
    for marks, colour, stroke in ((zeros, ACCENT, "-"), (poles, INK, "--")):
        for place in marks:
            ax.plot((place.real, tip[0]), (place.imag, tip[1]), stroke, color=colour, linewidth=0.8, zorder=1)
    ax.plot(*tip, "o", color=ACCENT, markersize=3.5)
    offset = (5 * tip[0], 5 * tip[1] + 2)
    side = "left" if tip[0] >= 0 else "right"
    ax.annotate(f"ω = {to_text(frequency)}", tip, offset, textcoords="offset points", ha=side, fontsize=7)


def _shade(ax: Axes, inner: float, outer: float, reach: float) -> None:
    if outer == math.inf:
        ax.add_patch(Rectangle((-reach, -reach), 2 * reach, 2 * reach, color=SHADE, linewidth=0, zorder=0))
        ax.add_patch(Circle((0, 0), inner, color="white", linewidth=0, zorder=0))
    else:
        ax.add_patch(Wedge((0, 0), outer, 0, 360, width=outer - inner, color=SHADE, linewidth=0, zorder=0))
    for edge in (inner, outer):
        if 0 < edge < math.inf:
            ax.add_patch(Circle((0, 0), edge, fill=False, color=ACCENT, linewidth=0.8, linestyle="--"))
    if outer == math.inf or outer - inner > 0.3 * reach:
        radius = 1.15 * reach if outer == math.inf else (max(inner, 1 if outer > 1.6 else 0) + outer) / 2
        ax.text(
            -radius / math.sqrt(2),
            radius / math.sqrt(2),
            "ROC",
            color=ACCENT,
            ha="center",
            va="center",
            fontsize=7,
        )


def _listing(what: str, marks: Marks) -> str:
    if not marks:
        return f"no {what.split(' (')[0]}"
    if len(marks) > 5:
        return f"{marks.total()} {what}"
    places = sorted(marks, key=lambda place: (round(abs(place), 9), place.imag))
    return f"{what} at " + ", ".join(
        short(place) + (f" (order {marks[place]})" if marks[place] > 1 else "") for place in places
    )
