"""Where two formulas have to agree, and the points at which to try them."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.grading.rounding import Rounding
from symdsp.numeric.compare import probe_indices
from symdsp.numeric.evaluate import Evaluator
from symdsp.numeric.zplane import circle_radii

_FAR = (47, 48, 49, 50, 120, 121, 122, 401, 402, 403)
_SWITCHES = t.GATES | {"floor", "ceil", "round", "mod", "sign", "abs", "max", "min"}
_GOLDEN_TURN = math.pi * (3 - math.sqrt(5))  # multiples of it meet no rational multiple of π
_REACH = {"omega": math.pi, "t": 3.0, "Omega": 12.0}


@dataclass(frozen=True)
class Domain:
    """`variable` is None for a number. An index may have a `span`, and z a `ring`."""

    variable: str | None = None
    span: tuple[Node, Node] | None = None
    ring: t.Ring | None = None

    @property
    def is_index(self) -> bool:
        return self.variable in ("n", "k")

    def ends(self, evaluator: Evaluator) -> tuple[float, float]:
        return (
            (evaluator.real(self.span[0]), evaluator.real(self.span[1]))
            if self.span
            else (-math.inf, math.inf)
        )

    def points(self, evaluator: Evaluator, trees: Iterable[Node]) -> list[Any]:
        """The plainest come first, so that the first difference makes a good witness."""
        whole = t.Add(tuple(trees))
        if self.variable is None:
            return [0]
        if self.is_index:
            return self._indices(evaluator, whole, self.variable)
        if self.variable in ("z", "s"):
            return self._round_circles(evaluator, whole)
        return self._along_a_line(evaluator, whole, self.variable)

    def at(self, points: Any) -> dict[str, Any]:
        return {self.variable or "_": points}

    def _indices(self, evaluator: Evaluator, whole: Node, index: str) -> list[int]:
        low, high = self.ends(evaluator)
        edges, period = evaluator.edges(whole, index), evaluator.period(whole)
        marks = {0, *edges[:1], *edges[-1:]}
        found = {*probe_indices(edges, low, high), *edges, *range(-8, 25)}
        found |= {mark + side * far for mark in marks for side in (1, -1) for far in _FAR}
        # A switch that is not linear in the index, as in floor(n/1000), shows near one of its own numbers.
        for part in t.walk(whole):
            if isinstance(part, t.Call) and part.name in _SWITCHES:
                sizes = {int(x.value) for x in t.walk(part) if isinstance(x, t.Num) and 24 < x.value < 10**7}
                near = {root + k for size in sizes for root in (size, math.isqrt(size)) for k in (-1, 0, 1)}
                found |= {side * k for k in near for side in (1, -1)}
        if period > 1:
            found |= {
                edge + turn * period + k for edge in {0, *edges} for turn in range(-3, 4) for k in (-1, 0, 1)
            }
        if high - low < 300:
            found |= set(range(round(low), round(high) + 1))
        return sorted((k for k in found if low <= k <= high), key=lambda k: (k < 0, abs(k)))

    def _round_circles(self, evaluator: Evaluator, whole: Node) -> list[complex]:
        # Only a ratio of polynomials is the same function on both sides of its singular points.
        radii = circle_radii(evaluator, self.ring) if self.ring and not is_rational(whole) else [1, 0.61, 1.7]
        if self.variable == "s":
            sizes = [float(part.value) for part in t.walk(whole) if isinstance(part, t.Num) and part.value]
            largest = min(max([1, *sizes]), 1e12)
            radii += [largest**power for power in (0.1, 0.25, 0.5, 1) if largest > 10] + [0.1]
        count = min(12 + t.size(whole) // 8, 60)
        plain = [2, 3, 10] if self.ring is None or is_rational(whole) else []
        return [*plain, *(cmath.rect(r, _GOLDEN_TURN * (k + 0.37 * r)) for r in radii for k in range(count))]

    def _along_a_line(self, evaluator: Evaluator, whole: Node, name: str) -> list[float]:
        reach, edges = _REACH[name], set()
        for side in (1, -1):
            pair = side * np.array([1e6, 2e6]) if name != "omega" else side * np.array([7.0, 8.0])
            for index in evaluator.switches(whole, {name: pair.astype(complex)}):
                if np.shape(index) == (2,) and index[0] != index[1]:
                    edges.add(float(pair[0] - index[0] * (pair[1] - pair[0]) / (index[1] - index[0])))
        if name != "omega":
            reach = max([reach, *(1.5 * abs(edge) for edge in edges)])
        # Nothing is tried between two edges of which one is a rounding of the other.
        limits = (each for part in t.walk(whole) if isinstance(part, t.Rel) for each in t.walk(part))
        shares = [
            Rounding().allowance(x) / x.value for x in limits if isinstance(x, t.Num) and x.places and x.value
        ]
        margins = {edge: 1e-6 + abs(edge) * max(shares, default=0) / 2 for edge in edges}
        grid = [reach * (2 * (k * _GOLDEN_TURN / math.pi % 1) - 1) for k in range(1, 60)]
        small = [reach * 10.0**-k for k in range(2, 7)] * (name != "omega")
        beside = [edge + side * 1.05 * margins[edge] for edge in edges for side in (1, -1)]
        return [
            place
            for place in (1.0, 0.5, 2.0, -1.0, *grid, *small, *beside)
            if abs(place) < reach and all(abs(place - edge) > margins[edge] for edge in edges)
        ]


def is_rational(tree: Node, variables: frozenset[str] = frozenset({"z", "s"})) -> bool:
    def breaks(part: Node) -> bool:
        if isinstance(part, t.Pow):
            fractional = any(
                isinstance(p, t.Div) or (isinstance(p, t.Num) and p.places) for p in t.walk(part.exponent)
            )
            return bool(
                variables & t.free_names(part.exponent)
                or (fractional and variables & t.free_names(part.base))
            )
        return isinstance(part, t.Call | t.Bind) and bool(variables & t.free_names(part))

    return not any(map(breaks, t.walk(tree)))
