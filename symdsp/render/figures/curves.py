"""Plots of functions of a real variable, with impulses, marked points and tolerance schemes."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle
from matplotlib.ticker import MaxNLocator
from numpy.polynomial.polynomial import polyval

from symdsp.base.tree import Node
from symdsp.derivation.figures import Curves, Gain, Tolerance, Trace
from symdsp.notation.text import to_text
from symdsp.render.figures.style import ACCENT, FAINT, INK, Scene, counted, legend_on_top, short

_POINTS, _MOST_POINTS, _POINTS_PER_ORDER = 1201, 20001, 24
_SILENCE = 1e-20  # a gain of 0 is drawn at this, far below any axis in decibels
_STROKES = [(ACCENT, "-"), (INK, "--"), (FAINT, ":"), (INK, "-.")]
_QUARTERS = ["−2π", "−3π/2", "−π", "−π/2", "0", "π/2", "π", "3π/2", "2π"]


def draw_curves(ax: Axes, panel: Curves, scene: Scene) -> str:
    evaluator = scene.evaluator.quick
    low, high = map(evaluator.real, panel.span)

    heights = []
    for (name, function), (colour, stroke) in zip(panel.curves, _STROKES, strict=False):
        places, values = _points(function, panel, scene, low, high)
        values = np.where(np.isfinite(values), values, np.nan)
        heights.append(values)
        wiggles = np.count_nonzero(np.diff(np.diff(values) > 0))
        width = 1.2 if isinstance(function, Node) or wiggles < 30 else 0.7
        ax.plot(places, values, stroke, color=colour, linewidth=width, label=to_text(name))
    finite = np.concatenate([values[np.isfinite(values)] for values in heights] or [np.zeros(1)])
    bottom, top = _range(finite if finite.size else np.zeros(1), panel.floor)
    bottom, top = panel.heights or _with_limits(bottom, top, panel.scheme)
    if panel.impulses and not finite.any():
        bottom = -0.08
    for tolerance in panel.scheme:
        _hatch(ax, tolerance, bottom, top)
    for place, area in panel.impulses:
        where, weight = evaluator.real(place), complex(evaluator.over(area)[0])
        tip = 0.8 * max(top, 1) * (-1 if weight.real < 0 else 1)
        top, bottom = max(top, 1, tip), min(bottom, 1.2 * tip)
        ax.annotate(
            "",
            (where, tip),
            (where, 0),
            arrowprops={"arrowstyle": "-|>", "color": ACCENT, "shrinkB": 0, "shrinkA": 0},
        )
        exact, side = to_text(area), -1 if where < 0 else 1
        ax.annotate(
            f"({exact if len(exact) < 6 else short(weight)})",
            (where, tip),
            (3 * side, 0),
            textcoords="offset points",
            fontsize=7,
            ha="left" if side > 0 else "right",
        )
    if panel.marks:
        across, up = ([evaluator.real(each) for each in row] for row in zip(*panel.marks, strict=True))
        ax.plot(across, up, "o", color=INK, markersize=3.5 if len(across) < 30 else 1.8, clip_on=False)
    if not any(isinstance(function, Gain) and function.decibels for _, function in panel.curves):
        ax.axhline(0, color=INK, linewidth=0.6, zorder=1)  # under a curve that is zero
    ax.set(xlim=(low, high), ylim=(bottom, top))
    if panel.variable in ("w", "omega"):
        ticks = _angle_ticks(low, high, fine=bool(panel.scheme))
        ax.set_xticks(list(ticks), list(ticks.values()))
    if panel.scheme:
        ax.ticklabel_format(axis="y", useOffset=bool(top - bottom < 5e-4), scilimits=(-3, 4))
    if len(panel.curves) > 1 and panel.marks and _fills_the_plot(heights[0]):
        ax.set_ylim(top=top + 0.16 * (top - bottom))
        ax.legend(frameon=False, fontsize=7, ncols=2, loc="upper center", borderaxespad=0)
    elif len(panel.curves) > 1:
        legend_on_top(ax, "upper left")  # a curve that leaves the axes usually does so on the right
    variable = to_text(panel.axis)
    ax.set_xlabel(variable, loc="right", labelpad=1)
    formulas = [function for _, function in panel.curves if isinstance(function, Node)]
    sample = scene.sample_values(*formulas, *(p for pair in panel.impulses for p in pair))
    label = to_text(panel.label) + (f" at {sample}" if sample else "")
    ax.set_title(label)
    arrows = f", with {counted(len(panel.impulses), 'arrow')} for its impulses" if panel.impulses else ""
    scheme = ", over a tolerance scheme whose forbidden regions are hatched" if panel.scheme else ""
    first, last = (_place(end, panel.variable) for end in (low, high))
    return f"Plot of {label} for {variable} from {first} to {last}{arrows}{scheme}."


def _place(value: float, variable: str) -> str:
    if variable not in ("w", "omega") or value == 0:
        return short(value)
    share = short(value / np.pi)
    return (share[:-1] if share in ("1", "−1") else share) + "π"


def _fills_the_plot(values: np.ndarray) -> bool:
    """A curve that keeps swinging through its middle height leaves no corner free for a legend."""
    known = values[np.isfinite(values)]
    return known.size > 0 and int(np.diff(known > (known.min() + known.max()) / 2).sum()) > 3


def _points(
    function: Node | Gain | Trace, panel: Curves, scene: Scene, low: float, high: float
) -> tuple[np.ndarray, np.ndarray]:
    if isinstance(function, Trace):
        return np.asarray(function.places), np.asarray(function.heights)
    if isinstance(function, Gain):
        return _gain_points(function, panel.scheme, low, high)
    # Just off the round values, where a formula is most likely to be 0/0.
    grid = np.linspace(low, high, _POINTS) * (1 - 1e-7) + (high - low) * 1e-8
    return grid, scene.evaluator.quick.over(function, **{panel.variable: grid}).real


def _gain_points(
    gain: Gain, scheme: tuple[Tolerance, ...], low: float, high: float
) -> tuple[np.ndarray, np.ndarray]:
    """Each stretch between two edges gets points of its own, so that a narrow band is drawn in full."""
    order = sum(max(len(b), len(a)) - 1 for b, a in gain.sections)
    count = min(max(_POINTS, _POINTS_PER_ORDER * order), _MOST_POINTS)
    edges = np.unique(
        np.clip([low, high, *(w for band in scheme for w in (band.start, band.stop))], low, high)
    )
    crowded = (1 - np.cos(np.linspace(0, np.pi, _POINTS // 3))) / 2
    grid = np.union1d(np.linspace(low, high, count), edges[:-1, None] + np.diff(edges)[:, None] * crowded)
    delay = np.exp(-1j * grid)
    size = np.ones(len(grid))
    with np.errstate(all="ignore"):
        for b, a in gain.sections:
            size *= np.abs(polyval(delay, b) / polyval(delay, a))
    return grid, 20 * np.log10(np.maximum(size, _SILENCE)) if gain.decibels else size


def _with_limits(bottom: float, top: float, scheme: tuple[Tolerance, ...]) -> tuple[float, float]:
    """The range, widened until some of each forbidden region shows."""
    room = 0.08 * (top - bottom)
    limits = [limit for band in scheme for limit in (band.low, band.high) if limit is not None]
    return min([bottom, *(x - room for x in limits)]), max([top, *(x + room for x in limits)])


def _hatch(ax: Axes, band: Tolerance, bottom: float, top: float) -> None:
    for limit, rim in ((band.low, bottom), (band.high, top)):
        if limit is not None:
            far = min(rim, limit) if rim == bottom else max(rim, limit)
            region = Rectangle((band.start, limit), band.stop - band.start, far - limit, hatch="/////")
            region.set(facecolor="#f4f4f4", edgecolor="#aaaaaa", linewidth=0.4, zorder=0)
            ax.add_patch(region)
            ax.hlines(limit, band.start, band.stop, color=INK, linewidth=0.7, zorder=1)


def _angle_ticks(low: float, high: float, fine: bool) -> dict[float, str]:
    """Multiples of π/2, or decimal multiples of π where those would be too few to read an edge by."""
    ticks = {k * np.pi / 2: name for k, name in enumerate(_QUARTERS, -4)}
    if fine or high - low < 0.99 * np.pi:
        locator = MaxNLocator(5 if high - low > 0.5 else 3, steps=[1, 2, 5, 10])
        shares = np.round(locator.tick_values(low / np.pi, high / np.pi), 12)
        ticks = {k * np.pi: {0: "0", 1: "π"}.get(k, f"{k:g}π".replace("-", "−")) for k in shares}
    return {place: name for place, name in ticks.items() if low - 1e-9 <= place <= high + 1e-9}


def _range(values: np.ndarray, floor: float | None) -> tuple[float, float]:
    """The heights to show: all of them, short of a spike that would flatten the rest."""
    near, far = np.percentile(values, [4, 96])
    reach = 6 * max(far - near, abs(far), abs(near), 1e-12)
    bottom, top = max(values.min(), near - reach), min(values.max(), far + reach)
    bottom = min(bottom, 0) if floor is None else max(bottom, top - floor)
    margin = 0.08 * (max(top, 0 if floor is None else top) - bottom) or 1
    return bottom - margin, max(top, 0 if floor is None else top) + margin
