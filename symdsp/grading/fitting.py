"""Whether some numbers can be moved, each within its bound, so that equations hold."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from symdsp.base.tree import Node
from symdsp.numeric.evaluate import Evaluator

Vector = NDArray[np.float64]
_TOLERANCE = 1e-9  # of the size of the terms; doubles cannot show much less
_STEP, _ITERATIONS = 1e-6, 40


@dataclass(frozen=True)
class Unknown:
    """A real number that may lie within `slack` of `start`."""

    name: str
    start: float
    slack: float = math.inf


@dataclass(frozen=True)
class Equality:
    """left = right at each point. `floor` is a size below which a value is noise; `late` points join last."""

    left: Node
    right: Node
    evaluator: Evaluator
    points: Mapping[str, Any] = field(default_factory=dict)
    floor: Any = 0.0
    late: Any = False


def fit(equalities: Sequence[Equality], unknowns: Sequence[Unknown]) -> dict[str, float] | None:
    """Values that make every equality hold, or None if none were found."""
    start, slack = (
        np.array([getattr(each, name) for each in unknowns], float) for name in ("start", "slack")
    )
    values: Vector | None = start
    for with_late in (False, True)[not any(np.any(each.late) for each in equalities) :]:
        if values is not None:
            values = _descend(equalities, unknowns, values, (start - slack, start + slack), with_late)
    return None if values is None else {each.name: float(v) for each, v in zip(unknowns, values, strict=True)}


def _descend(
    equalities: Sequence[Equality],
    unknowns: Sequence[Unknown],
    values: Vector,
    bounds: tuple[Vector, Vector],
    with_late: bool,
) -> Vector | None:
    """Gauss and Newton's method within a box."""
    widths = bounds[1] - bounds[0]
    best, stalls = math.inf, 0
    for _ in range(_ITERATIONS):
        units = np.where(np.isfinite(widths), widths / 2, np.maximum(np.abs(values), 1e-3))
        linear = [_linearised(each, unknowns, values, units, with_late) for each in equalities]
        gaps, slopes = (np.concatenate([each[k] for each in linear]) for k in (0, 1))
        if not len(gaps) or not np.all(np.isfinite(gaps)):
            return None
        if np.abs(gaps).max() < _TOLERANCE:
            return values
        hopeless = np.isfinite(widths).all() and np.any(
            np.abs(gaps) > 6 * np.abs(slopes).sum(axis=1) + _TOLERANCE
        )
        size = float(np.linalg.norm(gaps))
        best, stalls = min(best, size), stalls + (size > 0.9 * best)
        if hopeless or stalls > 3 or not len(values):
            return None
        move = _bounded_step(slopes, gaps, *((end - values) / units for end in bounds))
        values = np.clip(values + move * units, *bounds)
    return None


def _linearised(
    equality: Equality, unknowns: Sequence[Unknown], values: Vector, units: Vector, with_late: bool
) -> tuple[Vector, Vector]:
    """Each gap, and its slope for a move of one unit, both as shares of the size of the terms."""
    count, sizes = len(values), np.maximum(np.abs(values), units)
    steps = _STEP * np.diag(sizes)
    rows = values + np.concatenate([np.zeros((1, count)), steps, -steps])
    width = max((np.size(each) for each in equality.points.values()), default=1)
    # One flat run of points, since sums and lists are evaluated over a single axis.
    point = {name: np.tile(each, len(rows)) for name, each in equality.points.items()}
    point |= {each.name: np.repeat(rows[:, place], width) for place, each in enumerate(unknowns)}
    left, right = (
        equality.evaluator.quick.over(side, **point).reshape(len(rows), width)
        for side in (equality.left, equality.right)
    )
    with np.errstate(all="ignore"):
        gap = left - right
        slopes = (gap[1 : count + 1] - gap[count + 1 :]).T / (2 * _STEP)
        scale = (
            np.abs(left[0]) + np.abs(right[0]) + np.abs(slopes * values / sizes).sum(axis=1) + equality.floor
        )
        # A value that has run out of the doubles' range says nothing, unless the other has not.
        usable = np.isfinite(right[0]) & (np.abs(right[0]) < 1e250) & ~(scale < 1e-250)
        kept = (usable | ~np.any(usable)) & (with_late | ~np.broadcast_to(equality.late, (width,)))
        scale = np.where(scale < 1e-250, 1, scale)
        gaps, slopes = (gap[0] / scale)[kept], (slopes * (units / sizes) / scale[:, None])[kept]
    return np.concatenate([gaps.real, gaps.imag]), np.nan_to_num(np.concatenate([slopes.real, slopes.imag]))


def _bounded_step(slopes: Vector, gaps: Vector, low: Vector, high: Vector) -> Vector:
    move = np.linalg.lstsq(slopes, -gaps, rcond=1e-8)[0]
    if np.all((low <= move) & (move <= high)):
        return np.asarray(move, dtype=float)
    from scipy.optimize import lsq_linear

    # A common factor of a numerator and a denominator is free; damping keeps it still.
    size = np.linalg.norm(slopes, 2)
    damped = np.concatenate([slopes / size, 1e-8 * np.eye(len(move))])
    wanted = np.concatenate([-gaps / size, np.zeros(len(move))])
    return lsq_linear(damped, wanted, (low, high), method="bvls", tol=1e-18, max_iter=20 * len(move)).x
