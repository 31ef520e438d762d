"""Partial sums. A long range is summed in windows round its edges, widened until the rest is negligible."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np
from flint import acb, arb
from numpy.typing import NDArray

from symdsp.base import tree as t
from symdsp.numeric.arithmetic import DOUBLES, Values, widened

if TYPE_CHECKING:
    from symdsp.numeric.evaluate import Evaluator, Point

_FIRST_WIDTH = 160
_MOST_DOUBLES, _MOST_BALLS = 2**22, 2**14
_SHORT = 24


def sum_values(evaluator: Evaluator, node: t.Bind, point: Point) -> Values:
    """The sum at each point; not a number where it does not settle."""
    numbers = evaluator.numbers
    shape = np.broadcast_shapes(*map(np.shape, point.values())) if point else ()
    low, high = (np.broadcast_to(numbers.real(evaluator.value(end, point)), shape) for end in node.args)
    if evaluator.seen is not None:
        evaluator.seen.extend([low, high, high - low])
        for end in (low, high):
            evaluator.value(
                node.body, {**point, node.variable: DOUBLES.array(np.where(np.isfinite(end), end, 0))}
            )
        return DOUBLES.array(np.zeros(shape))
    spread = {name: np.broadcast_to(numbers.array(values), shape) for name, values in point.items()}
    totals = np.empty(shape, dtype=complex if numbers is DOUBLES else object)
    for place in np.ndindex(shape):
        fixed = {name: values[place] for name, values in spread.items()}
        totals[place] = _one_sum(evaluator, node, fixed, float(low[place]), float(high[place]))
    return totals[()]


def _one_sum(evaluator: Evaluator, node: t.Bind, point: Point, low: float, high: float) -> Values:
    if high < low:
        return evaluator.numbers.array(0)
    short = high - low < _SHORT
    ends = [round(end) for end in (low, high) if math.isfinite(end)]
    edges = ends if short else sorted({0, *ends, *evaluator.edges(node.body, node.variable, point)})
    if evaluator.numbers is DOUBLES or not (evaluator.careful or short):
        rough = {name: np.complex128(complex(value)) for name, value in point.items()}
        found = _windowed(evaluator.quick, node, rough, low, high, edges)
        if evaluator.numbers is DOUBLES:
            return found[0] if found else math.nan
        # Doubles lose a far edge to underflow, so a size near zero is not believed.
        if found and found[1] > 1e-200:
            return widened(acb(found[0]), 1e-13 * found[1])
    found = _windowed(evaluator, node, point, low, high, edges)
    if found is None:
        return acb("nan")
    return found[0] if short else widened(found[0], arb(found[1]) * 2.0**-100)


def _windows(edges: list[int], width: int, low: float, high: float) -> list[tuple[int, int]]:
    windows: list[tuple[int, int]] = []
    for edge in edges:
        first, last = round(max(edge - width, low)), round(min(edge + width, high))
        if windows and first <= windows[-1][1] + 1 and first <= last:
            windows[-1] = windows[-1][0], last
        elif first <= last:
            windows.append((first, last))
    return windows


def _windowed(
    evaluator: Evaluator, node: t.Bind, point: Point, low: float, high: float, edges: list[int]
) -> tuple[Values, Values] | None:
    """The sum, and the sum of the terms' sizes."""
    numbers = evaluator.numbers
    negligible, most = (1e-16, _MOST_DOUBLES) if numbers is DOUBLES else (2.0**-110, _MOST_BALLS)
    width = max(_FIRST_WIDTH, 16 * evaluator.period(node.body))
    while True:
        windows = _windows(edges, width, low, high)
        indices: NDArray[np.int64] = np.concatenate([np.arange(first, last + 1) for first, last in windows])
        if width > most or (len(indices) > 4 * most):
            return None
        with np.errstate(all="ignore"):
            terms = evaluator.value(node.body, {**point, node.variable: numbers.array(indices)})
        terms = np.broadcast_to(numbers.array(terms), indices.shape)
        if not np.all(numbers.finite(terms)):
            return None
        sizes = numbers.magnitude(terms)
        rim = np.zeros(len(indices), dtype=bool)
        for first, last in windows:
            rim |= (first > low) & (indices >= first) & (indices < first + width // 8)
            rim |= (last < high) & (indices <= last) & (indices > last - width // 8)
        size = sizes.sum()
        if not rim.any() or not sizes[rim].max() > size * negligible:
            return terms.sum(), size
        width *= 3
