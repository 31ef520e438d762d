"""Partial sums. A long range is summed in windows round its edges, widened until the rest is negligible."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np
from flint import acb, arb
from numpy.typing import NDArray

from symdsp.base import tree as t
from symdsp.numeric import integrals, tails
from symdsp.numeric.arithmetic import DOUBLES, Values, widened

if TYPE_CHECKING:
    from symdsp.numeric.evaluate import Evaluator, Point

_FIRST_WIDTH = 160
_MOST_DOUBLES, _MOST_BALLS = 2**22, 2**14
_MOST_IN_A_TAIL = 2**15
_SHORT = 24


def sum_values(evaluator: Evaluator, node: t.Bind, point: Point) -> Values:
    """A sum, an average or an integral at each point; not a number where it does not settle."""
    numbers = evaluator.numbers
    shape = np.broadcast_shapes(*map(np.shape, point.values())) if point else ()
    ends = node.args or (t.Neg(t.INFINITY), t.INFINITY)
    low, high = (np.broadcast_to(numbers.real(evaluator.value(end, point)), shape) for end in ends)
    if evaluator.seen is not None:
        if node.kind == "sum":
            _probe(evaluator, node, point, low, high)
        return DOUBLES.array(np.zeros(shape))
    spread = {name: np.broadcast_to(numbers.array(values), shape) for name, values in point.items()}
    if numbers is DOUBLES and node.kind == "sum" and math.prod(shape) > _SHORT:
        if (sifted := _sifted(evaluator, node, spread, low, high)) is not None:
            return sifted
    totals = np.empty(shape, dtype=complex if numbers is DOUBLES else object)
    one = {"sum": _one_sum, "mean": _one_mean, "integral": _one_integral}[node.kind]
    for place in np.ndindex(shape):
        fixed = {name: values[place] for name, values in spread.items()}
        totals[place] = one(evaluator, node, fixed, float(low[place]), float(high[place]))
    return totals[()]


def _sifted(evaluator: Evaluator, node: t.Bind, point: Point, low: Values, high: Values) -> Values | None:
    """A sum of impulses at all points at once: each term counts only where its impulse stands."""
    total = np.zeros(np.shape(low), complex)
    for term in node.body.terms if isinstance(node.body, t.Add) else (node.body,):
        bare = term.operand if isinstance(term, t.Neg) else term
        factors = bare.factors if isinstance(bare, t.Mul) else (bare,)
        gate = next((f for f in factors if isinstance(f, t.Call) and f.name == "delta"), None)
        if gate is None or not all(
            isinstance(p, t.Add | t.Neg | t.Mul | t.Num | t.Sym) for p in t.walk(gate.args[0])
        ):
            return None
        with np.errstate(all="ignore"):
            at = [np.real(evaluator.value(gate.args[0], {**point, node.variable: k + 0j})) for k in (0, 1, 7)]
            slope = at[1] - at[0]
            if not np.all((slope != 0) & (at[2] - at[0] == 7 * slope)):
                return None
            index = np.rint(-at[0] / slope)
            values = evaluator.value(term, {**point, node.variable: index + 0j})
        total += np.where((low <= index) & (index <= high), values, 0)
    return total


def _probe(evaluator: Evaluator, node: t.Bind, point: Point, low: Values, high: Values) -> None:
    """Record where the sum switches: where its range empties, or an end passes an edge of its terms."""
    assert evaluator.seen is not None
    evaluator.seen.extend([low, high, high - low])
    for end in (low, high):
        evaluator.value(
            node.body, {**point, node.variable: DOUBLES.array(np.where(np.isfinite(end), end, 0))}
        )


def _in_doubles(point: Point) -> Point:
    return {name: np.complex128(complex(value)) for name, value in point.items()}


def terms_of(evaluator: Evaluator, node: t.Bind, point: Point) -> tails.Terms:
    def terms(indices: NDArray[np.int64]) -> Values:
        with np.errstate(all="ignore"):
            values = evaluator.quick.value(node.body, {**_in_doubles(point), node.variable: indices + 0j})
        return np.broadcast_to(DOUBLES.array(values), indices.shape)

    return terms


def _delivered(evaluator: Evaluator, estimate: tails.Estimate | None) -> Values:
    if estimate is None or not np.isfinite(estimate[1]):
        return evaluator.numbers.array(math.nan)
    return estimate[0] if evaluator.numbers is DOUBLES else widened(acb(estimate[0]), estimate[1])


def _one_mean(evaluator: Evaluator, node: t.Bind, point: Point, low: float, high: float) -> Values:
    edges = [0, *evaluator.edges(node.body, node.variable, point)]
    return _delivered(evaluator, tails.far_mean(terms_of(evaluator, node, point), edges))


def _one_integral(evaluator: Evaluator, node: t.Bind, point: Point, low: float, high: float) -> Values:
    cuts = integrals.jumps(evaluator.quick, node.body, node.variable, _in_doubles(point), low, high)
    return _delivered(
        evaluator, integrals.integral(evaluator.quick, node, _in_doubles(point), low, high, cuts)
    )


def _one_sum(evaluator: Evaluator, node: t.Bind, point: Point, low: float, high: float) -> Values:
    if high < low:
        return evaluator.numbers.array(0)
    short = high - low < _SHORT
    ends = [round(end) for end in (low, high) if math.isfinite(end)]
    edges = ends if short else sorted({0, *ends, *evaluator.edges(node.body, node.variable, point)})
    if evaluator.numbers is DOUBLES or not (evaluator.careful or short):
        found = _windowed(evaluator.quick, node, _in_doubles(point), low, high, edges)
        # Doubles lose a far edge to underflow, so a size near zero is not believed.
        if found and (evaluator.numbers is DOUBLES or found[1] > 1e-200):
            return _delivered(evaluator, (found[0], 1e-13 * found[1]))
    terms = terms_of(evaluator, node, point)
    if math.isinf(high - low) and not short and _settles_slowly(terms, low, high, edges):
        return _delivered(evaluator, tails.faded_sum(terms, low, high, edges))
    found = None if evaluator.numbers is DOUBLES else _windowed(evaluator, node, point, low, high, edges)
    if found is None:
        return evaluator.numbers.array(math.nan)
    return found[0] if short else widened(found[0], arb(found[1]) * 2.0**-100)


def _settles_slowly(terms: tails.Terms, low: float, high: float, edges: list[int]) -> bool:
    far = np.arange(16384, 16400)
    alive = np.abs(
        terms(np.concatenate([min(edges) - far] * math.isinf(low) + [max(edges) + far] * math.isinf(high)))
    )
    return bool(alive.max() > 1e-40) and tails.shrinks(terms, low, high, edges)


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
        size, total = sizes.sum(), terms.sum()
        for first, last in _gaps(windows, low, high):
            rim = (indices > first - width // 8) & (indices <= last + width // 8)
            if not sizes[rim].max() > size * negligible:
                continue
            if math.isinf(last - first) and width > _MOST_IN_A_TAIL:
                return None
            if math.isinf(last - first) and numbers is DOUBLES and width > 4 * _FIRST_WIDTH:
                # No widening helps terms that are still large beyond the widest window.
                beyond = 3 * _MOST_IN_A_TAIL + np.arange(16)
                far = round(first) + beyond if math.isinf(last) else round(last) - beyond
                if np.abs(terms_of(evaluator, node, point)(far)).max() > 1e-12 * size:
                    return None
            long = numbers is DOUBLES and _FIRST_WIDTH < last - first < math.inf
            stretch = (
                tails.polynomial_sum(terms_of(evaluator, node, point), round(first), round(last))
                if long
                else None
            )
            if stretch is None:
                break
            size, total = size + abs(stretch), total + stretch
        else:
            return total, size
        width *= 3


def _gaps(windows: list[tuple[int, int]], low: float, high: float) -> list[tuple[float, float]]:
    starts = [low, *(last + 1 for _, last in windows)]
    stops = [*(first - 1 for first, _ in windows), high]
    return [(first, last) for first, last in zip(starts, stops, strict=True) if first <= last]
