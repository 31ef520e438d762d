"""Plots of functions of a real variable, with impulses and marked points."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes

from symdsp.derivation.figures import Curves
from symdsp.notation.text import to_text
from symdsp.render.figures.style import ACCENT, FAINT, INK, Scene, short

_POINTS = 1201
_STROKES = [(ACCENT, "-"), (INK, "--"), (FAINT, ":"), (INK, "-.")]
_QUARTERS = ["−2π", "−3π/2", "−π", "−π/2", "0", "π/2", "π", "3π/2", "2π"]


def draw_curves(ax: Axes, panel: Curves, scene: Scene) -> str:
    evaluator = scene.evaluator.quick
    low, high = map(evaluator.real, panel.span)
    # Just off the round values, where a formula is most likely to be 0/0.
    grid = np.linspace(low, high, _POINTS) * (1 - 1e-7) + (high - low) * 1e-8
    heights = []
    for (name, function), (colour, stroke) in zip(panel.curves, _STROKES, strict=False):
        values = evaluator.over(function, **{panel.variable: grid}).real.copy()
        values[~np.isfinite(values)] = np.nan
        heights.append(values)
        ax.plot(grid, values, stroke, color=colour, linewidth=1.2, label=to_text(name))
    finite = np.concatenate([values[np.isfinite(values)] for values in heights] or [np.zeros(1)])
    bottom, top = _range(finite if finite.size else np.zeros(1), panel.floor)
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
        ax.annotate(f"({short(weight)})", (where, tip), (3, 0), textcoords="offset points", fontsize=7)
    for across, up in panel.marks:
        ax.plot(evaluator.real(across), evaluator.real(up), "o", color=INK, markersize=3.5)
    ax.axhline(0, color=INK, linewidth=0.6)
    ax.set(xlim=(low, high), ylim=(bottom, top))
    if panel.variable in ("w", "omega"):
        ticks = [
            (k * np.pi / 2, name)
            for k, name in enumerate(_QUARTERS, -4)
            if low - 1e-9 <= k * np.pi / 2 <= high + 1e-9
        ]
        ax.set_xticks([place for place, _ in ticks], [name for _, name in ticks])
    if len(panel.curves) > 1:
        ax.legend(frameon=False, fontsize=7)
    variable = to_text(panel.axis)
    ax.set_xlabel(variable, loc="right", labelpad=1)
    sample = scene.sample_values(
        *(function for _, function in panel.curves), *(p for pair in panel.impulses for p in pair)
    )
    label = to_text(panel.label) + (f" at {sample}" if sample else "")
    ax.set_title(label)
    arrows = f", with {len(panel.impulses)} impulse(s) drawn as arrows" if panel.impulses else ""
    return f"Plot of {label} for {variable} from {short(low)} to {short(high)}{arrows}."


def _range(values: np.ndarray, floor: float | None) -> tuple[float, float]:
    """The heights to show: all of them, short of a spike that would flatten the rest."""
    near, far = np.percentile(values, [4, 96])
    reach = 6 * max(far - near, abs(far), abs(near), 1e-12)
    bottom, top = max(values.min(), near - reach), min(values.max(), far + reach)
    bottom = min(bottom, 0) if floor is None else max(bottom, top - floor)
    margin = 0.08 * (max(top, 0 if floor is None else top) - bottom) or 1
    return bottom - margin, max(top, 0 if floor is None else top) + margin
