"""A transform as the steps found it, and the two defining formulas."""

from __future__ import annotations

from dataclasses import dataclass

from sympy import Expr

from symdsp.algebra.ratio import Ratio, Taps
from symdsp.algebra.spectra import Band
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import ALL_N, Board, integral, summation
from symdsp.notation.spectra import CIRCLE, OMEGA, PERIOD, turn

NOTHING = Ratio(Taps(()))
KERNEL, SYNTHESIS = turn(t.Neg(t.Mul((OMEGA, b.N)))), turn(t.Mul((OMEGA, b.N)))


@dataclass(frozen=True)
class Spectrum:
    """`node` is all but the impulses: the ratio in e^(jω) plus the bands, or else something with no ratio."""

    node: Node
    ratio: Ratio | None = NOTHING
    bands: tuple[Band, ...] = ()
    impulses: tuple[tuple[Expr, Expr], ...] = ()
    summed: bool = True  # whether the defining sum converges as it stands


def with_real_signs(tree: Node) -> Node:
    """(−1)ⁿ above a bar as cos(πn): the same at every n, and with a real limit where the fraction is 0/0."""

    def changed(node: Node) -> Node:
        if isinstance(node, t.Pow) and node.base == t.Neg(t.ONE) and "n" in t.free_names(node):
            return b.call("cos", t.Mul((t.PI, node.exponent)))
        return t.map_children(node, changed)

    divides = any(isinstance(part, t.Div) and "n" in t.free_names(part.bottom) for part in t.walk(tree))
    return changed(tree) if divides else tree


def define_spectrum(board: Board, name: str, body: Node, start: Node = PERIOD[0]) -> t.Call:
    """Give the checks the meaning of X(e^(jω)), which repeats the one period that `body` covers."""
    period = board.define(f"{name}_period", "omega", body)
    angle = board.math("arg(z)" if start == PERIOD[0] else "@start + mod(arg(z) - @start, 2 pi)", start=start)
    board.define(name, "z", b.call(period.name, angle))
    return b.call(name, CIRCLE)


def defining_sum(sequence: Node, low: Node = ALL_N[0], high: Node = ALL_N[1]) -> Node:
    return summation(b.mul(sequence, KERNEL), "n", low, high)


def averaged(body: Node, ends: tuple[Node, Node] = PERIOD, variable: str = "omega") -> Node:
    return b.mul(t.Div(t.ONE, t.Mul((b.number(2), t.PI))), integral(body, variable, *ends))


def inversion(spectrum: Node, ends: tuple[Node, Node] = PERIOD) -> Node:
    return averaged(b.mul(spectrum, SYNTHESIS), ends)
