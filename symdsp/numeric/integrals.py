"""Definite integrals, by Gauss–Legendre panels between the places where the integrand jumps."""

from __future__ import annotations

import itertools
import math
from functools import cache
from typing import TYPE_CHECKING

import numpy as np

from symdsp.base import impulses
from symdsp.base import tree as t
from symdsp.numeric.arithmetic import Reals
from symdsp.numeric.tails import Estimate

if TYPE_CHECKING:
    from symdsp.numeric.evaluate import Evaluator, Point


@cache
def _rule() -> tuple[Reals, Reals]:
    nodes, weights = np.polynomial.legendre.leggauss(24)
    return (nodes + 1) / 2, weights / 2


def jumps(
    evaluator: Evaluator, node: t.Node, variable: str, point: Point, low: float, high: float
) -> list[float]:
    """Where a step, a case or a modulus in `node` switches, found by bisecting its changes of sign."""

    def indices(places: Reals) -> Reals:
        seen = evaluator.switches(node, {**point, variable: places + 0j})
        return np.array([index for index in seen if np.shape(index) == places.shape]).reshape(-1, len(places))

    grid = np.linspace(low, high, 258) + (high - low) * 1e-9
    rows, columns = np.nonzero(np.diff(indices(grid) > 0))
    if not len(rows):
        return []
    left, right = grid[columns], grid[columns + 1]
    rising = indices(right)[rows, np.arange(len(rows))] > 0
    for _ in range(48):
        middle = (left + right) / 2
        past = (indices(middle)[rows, np.arange(len(rows))] > 0) == rising
        left, right = np.where(past, left, middle), np.where(past, middle, right)
    # A case switches a hair past its edge, so a modulus of that case leaps there. Keep the edge alone.
    leaps = abs(indices(right + 1e-12) - indices(left - 1e-12))[rows, np.arange(len(rows))] > 1e-6
    echoes = leaps & (abs(left[:, None] - left[~leaps]) < 1e-6).any(axis=1)
    return sorted({round(place, 14) for place in left[~echoes] if low < place < high})


def impulses_in(
    evaluator: Evaluator, node: t.Node, variable: str, point: Point
) -> list[tuple[float, complex]]:
    """The place and area of each impulse. The evaluator works in doubles."""
    found = []
    for argument, weight in impulses.weighted(node, variable):
        start, end = evaluator.value(argument, {**point, variable: np.array([0j, 1])}).real
        place = float(start / (start - end))
        area = evaluator.value(weight, {**point, variable: np.complex128(place)}) / abs(end - start)
        found.append((place, complex(area)))
    return found


def integral(
    evaluator: Evaluator, node: t.Bind, point: Point, low: float, high: float, cuts: list[float]
) -> Estimate:
    """An impulse in the variable counts by its area, and a pole under one by its principal value."""
    found = impulses_in(evaluator, node.body, node.variable, point)
    inside = [(place, area) for place, area in found if low + 1e-9 < place <= high + 1e-9]
    body = impulses.without(node.body, node.variable) if found else node.body
    ends = centred([low, *cuts, high], [place for place, _ in inside])
    value, error = smooth_integral(evaluator, body, node.variable, point, ends)
    return value + sum(area for _, area in inside), error + 1e-12 * sum(abs(area) for _, area in inside)


def centred(ends: list[float], poles: list[float]) -> list[float]:
    """With panels of one width on both sides of each pole, so that the two sides cancel."""
    poles = [pole for pole in poles if ends[0] + 1e-9 < pole < ends[-1] - 1e-9]
    kept = [end for end in ends if all(abs(end - pole) > 1e-9 for pole in poles)]
    for pole in set(poles):
        reach = min(abs(other - pole) for other in (*ends, *poles) if abs(other - pole) > 1e-9) / 3
        kept += [pole - reach, pole, pole + reach]
    return sorted(kept)


def smooth_integral(
    evaluator: Evaluator, body: t.Node, variable: str, point: Point, ends: list[float]
) -> Estimate:
    """The integral of a function that is smooth between each two of `ends`."""
    nodes, weights = _rule()
    earlier = math.nan + 0j
    best: Estimate = earlier, math.inf
    for panels in (4, 8, 32, 128, 512, 2048):
        edges = np.concatenate(
            [np.linspace(a, b, panels + 1)[:-1] for a, b in itertools.pairwise(ends)] + [ends[-1:]]
        )
        widths = np.diff(edges)[:, None]
        places = (edges[:-1, None] + widths * nodes).ravel()
        terms = evaluator.value(body, {**point, variable: places + 0j}) * (widths * weights).ravel()
        value, size = complex(terms.sum()), float(np.abs(terms).sum())
        error = float(np.abs(value - earlier))
        latest = value, 4 * error + 5e-14 * size
        # Beside a pole, finer panels only add rounding; an early agreement counts if it was close.
        if latest[1] >= best[1]:
            break
        if error <= 1e-11 * size:
            best = latest
        if error <= 1e-13 * size:
            break
        earlier = value
    return best if math.isfinite(best[1]) else latest
