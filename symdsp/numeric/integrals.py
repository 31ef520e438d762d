"""Definite integrals, by Gauss–Legendre panels between the places where the integrand jumps."""

from __future__ import annotations

import itertools
import math
from functools import cache
from typing import TYPE_CHECKING

import numpy as np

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
    return sorted({round(place, 14) for place in left if low < place < high})


def integral(
    evaluator: Evaluator, node: t.Bind, point: Point, low: float, high: float, cuts: list[float]
) -> Estimate:
    nodes, weights = _rule()
    ends = np.array([low, *cuts, high])
    earlier = math.nan + 0j
    for panels in (4, 8, 32, 128, 512, 2048):
        edges = np.concatenate(
            [np.linspace(a, b, panels + 1)[:-1] for a, b in itertools.pairwise(ends)] + [ends[-1:]]
        )
        widths = np.diff(edges)[:, None]
        places = (edges[:-1, None] + widths * nodes).ravel()
        terms = evaluator.value(node.body, {**point, node.variable: places + 0j}) * (widths * weights).ravel()
        value, size = complex(terms.sum()), float(np.abs(terms).sum())
        error = abs(value - earlier)
        if error <= 1e-13 * size:
            break
        earlier = value
    return value, 4 * error + 1e-12 * size
