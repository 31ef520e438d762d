"""Cut a typed spectrum into its impulses, its bands, and the terms that hold at every frequency."""

from __future__ import annotations

import itertools
import math
from dataclasses import dataclass

import sympy as sp
from sympy import Expr

from symdsp.algebra.balls import rough
from symdsp.algebra.equality import equal, is_real, is_zero
from symdsp.algebra.scalars import tidy
from symdsp.algebra.spectra import Band, NotElementary, in_order, omega, terms_of
from symdsp.algebra.symbols import ZERO, Cos, Sin, linear, parameters
from symdsp.base import build as b
from symdsp.base import impulses
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.notation.text import to_text

_REACH = 6 * sp.pi  # how far from 0 a typed band is looked for
_MOST_CUTS = 64
Stretch = tuple[Expr, Expr, Node]


@dataclass(frozen=True)
class Period:
    """A spectrum from `start` to 2π later. `whole` are the terms that have no edge."""

    start: Expr
    bands: tuple[Band, ...]
    whole: tuple[Node, ...]
    impulses: tuple[tuple[Expr, Expr], ...]


def read_period(board: Board, tree: Node) -> Period:
    spikes = tuple(_impulse(board, *each) for each in impulses.weighted(tree, "omega"))
    smooth = impulses.without(tree, "omega")
    terms = [term for term in (smooth.terms if isinstance(smooth, t.Add) else (smooth,)) if term != t.ZERO]
    whole = tuple(term for term in terms if not any(map(_switches, t.walk(term))))
    banded = b.add(*(term for term in terms if term not in whole))
    start = _start(board, banded)
    stretches = _stretches(board, banded, start, start + 2 * sp.pi)
    bands = (Band(low, high, board.exact(node)) for low, high, node in stretches)
    return Period(start, tuple(band for band in bands if band.value != 0), whole, spikes)


def is_elementary(value: Expr) -> bool:
    try:
        terms_of(value)
    except NotElementary:
        return False
    return True


def _impulse(board: Board, argument: Node, weight: Node) -> tuple[Expr, Expr]:
    line = linear(board.exact(argument), omega)
    if not line or line[0] == 0 or not all(map(is_real, line)) or any(map(_switches, t.walk(weight))):
        raise Refused("An impulse stands at one real frequency, as in pi delta(w - pi/3). Write each so.")
    place = sp.expand(-line[1] / line[0])
    area = board.exact(t.substitute(weight, {"omega": board.write(place)}))
    return place, tidy(area / board.facts.modulus(line[0]))


def _switches(node: Node) -> bool:
    is_gate = isinstance(node, t.Call) and node.name in ("u", "ramp", "abs", "sign")
    return isinstance(node, t.Cases) or (is_gate and "omega" in t.free_names(node))


def _start(board: Board, node: Node) -> Expr:
    """−π, unless a band is given beyond ±π."""
    gates = [
        part
        for part in t.walk(node)
        if isinstance(part, t.Cases) or (isinstance(part, t.Call) and part.name == "u")
    ]
    if not gates or any(_has_periodic_edges(part) for part in t.walk(node)):
        return -sp.pi
    middle = _stretches(board, node, -sp.pi, sp.pi)
    left, right = (_stretches(board, node, *ends) for ends in ((-_REACH, -sp.pi), (sp.pi, _REACH)))
    if len(left) == len(right) == 1:
        return -sp.pi
    live = [(low, high) for low, high, value in left + middle + right if board.exact(value) != 0]
    low, high = (live[0][0], live[-1][1]) if live else (ZERO, ZERO)
    edges = [edge for side in (left, middle, right) for edge, _, _ in side[1:]]
    for start, (first, last) in itertools.product((-sp.pi, ZERO, low), ((low, high), (edges[0], edges[-1]))):
        if board.facts.at_most(start, first) and board.facts.at_most(last, start + 2 * sp.pi):
            return start
    raise Refused(
        "These bands span more than one period, 2 pi. Give those in -pi < w <= pi, in radians a sample."
    )


def _has_periodic_edges(node: Node) -> bool:
    decides = isinstance(node, t.Rel) or (_switches(node) and not isinstance(node, t.Cases))
    return decides and any(
        isinstance(part, t.Call) and part.name in ("cos", "sin") and "omega" in t.free_names(part)
        for part in t.walk(node)
    )


class _Edge(Exception):
    """The formula changes at the frequency that is its argument."""


def _stretches(board: Board, node: Node, low: Expr, high: Expr) -> list[Stretch]:
    """The plain formula between each two edges, from left to right."""
    found: list[Stretch] = []
    pending = [(low, high)]
    while pending:
        if len(found) + len(pending) > _MOST_CUTS:
            raise Refused(f"This spectrum has too many bands: the limit is {_MOST_CUTS}.")
        low, high = pending.pop()
        try:
            plain = _Between(board, low, high).plain(node)
        except _Edge as edge:
            pending += [(edge.args[0], high), (low, edge.args[0])]
            continue
        found.append((found.pop()[0] if found and found[-1][2] == plain else low, high, plain))
    return found


@dataclass(frozen=True)
class _Between:
    """Settles the cases, steps and moduli of a formula for low < ω < high, or raises an `_Edge` there."""

    board: Board
    low: Expr
    high: Expr

    def plain(self, node: Node) -> Node:
        if isinstance(node, t.Cases):
            held = [
                value for value, when in zip(node.values, node.conditions, strict=True) if self._holds(when)
            ]
            if len(set(held)) > 1:
                raise Refused(
                    f"The cases {to_text(held[0])} and {to_text(held[-1])} overlap, so some frequency is "
                    "given "
                    "twice. Make their ranges disjoint."
                )
            return self.plain(held[0] if held else node.otherwise)
        node = b.rebuild(t.map_children(node, self.plain))
        if not (isinstance(node, t.Call) and _switches(node)):
            return node
        inner = node.args[0]
        sign = self._sign(self.board.exact(inner), node)
        size = inner if node.name in ("abs", "ramp") else t.ONE
        return size if sign >= 0 else b.neg(size) if node.name in ("abs", "sign") else t.ZERO

    def _holds(self, condition: Node) -> bool:
        if isinstance(condition, t.Logic):
            return (all if condition.operator == "and" else any)(map(self._holds, condition.items))
        assert isinstance(condition, t.Rel)
        sides = [self.board.exact(self.plain(side)) for side in condition.sides]
        signs = (self._sign(right - left, condition) for left, right in itertools.pairwise(sides))
        return all(
            sign != 0 if operator == "!=" else (">=<"[sign + 1] in operator)
            for operator, sign in zip(condition.operators, signs, strict=True)
        )

    def _sign(self, gap: Expr, source: Node) -> int:
        facts = self.board.facts
        if gap.is_infinite or gap.has(sp.oo, -sp.oo):
            return -1 if gap.has(-sp.oo) else 1
        line = linear(gap, omega)
        if line and all(map(is_real, line)):
            if is_zero(line[0]):
                return 0 if is_zero(gap) else 1 if in_order(ZERO, gap, facts) else -1
            rising, root = 1 if in_order(ZERO, line[0], facts) else -1, sp.expand(-line[1] / line[0])
            if equal(root, self.low) or not in_order(self.low, root, facts):
                return rising
            if equal(root, self.high) or not in_order(root, self.high, facts):
                return -rising
            raise _Edge(root)
        wave = gap.as_independent(omega, as_Add=False)[1]
        angle = linear(wave.args[0], omega) if isinstance(wave, Cos | Sin) else None
        if not angle or not is_real(gap) or parameters(gap + self.low + 2 * self.high) != {omega}:
            raise Refused(
                f"The edges of {to_text(source)} cannot be found here. Give each band as a range of w."
            )
        offset = angle[1] + (sp.pi / 2 if isinstance(wave, Cos) else ZERO)
        first, last = sorted(rough(angle[0] * end + offset).real / math.pi for end in (self.low, self.high))
        if (turn := math.floor(first + 1e-9) + 1) < last - 1e-9:
            raise _Edge(sp.expand((turn * sp.pi - offset) / angle[0]))
        return 1 if rough(gap.xreplace({omega: (self.low + self.high) / 2})).real > 0 else -1
