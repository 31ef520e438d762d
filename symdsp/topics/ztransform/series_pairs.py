"""The steps for pairs that come from a named series, such as that of the logarithm."""

from __future__ import annotations

import sympy as sp
from sympy import Expr

from symdsp.algebra.roc import ROC
from symdsp.algebra.scalars import tidy
from symdsp.algebra.symbols import ZERO
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.record import Pair
from symdsp.notation.transforms import delayed
from symdsp.topics.ztransform.kernels import NamedPair

_SERIES = {
    "log": (
        "The series of the logarithm, $-log(1 - v) = sum(v^k/k, k=1..oo)$ for $|v| < 1$, is a "
        "defining sum already."
    ),
    "exp": "The series $e^v = sum(v^k/k!, k=0..oo)$ converges for every $v$, and is a defining sum already.",
    "binomial": "The binomial series is a defining sum already.",
    "comb": (
        "Only evenly spaced samples are not zero. Counting those alone gives a series in a power of $z^-1$."
    ),
}


def spelling(node: Node) -> list[str]:
    """Equal for two trees that differ only in the order or grouping of their terms and factors."""
    return sorted(repr(part) for part in t.walk(node) if isinstance(part, t.Num | t.Sym) and part != t.ONE)


def named_pairs(board: Board, named: list[NamedPair]) -> list[Node]:
    write = board.write
    for rule in dict.fromkeys(pair.rule for pair in named):
        basic = dict.fromkeys(
            Pair(
                write(pair.sequence), write(pair.transform), write.ring(ROC(pair.radius, sp.oo, False, True))
            )
            for pair in named
            if pair.rule == rule
        )
        board.step(f"z.{rule}-series", _SERIES[rule], *basic)
    moved = [pair for pair in named if pair.delay != 0 or pair.mirrored]
    if moved:
        reversal = "Reversing time puts $1/z$ in the place of $z$. " * any(pair.mirrored for pair in moved)
        shift = (
            "A delay of $d$ samples multiplies the transform by $z^-d$; an advance is a negative delay."
            * any(pair.delay != 0 for pair in moved)
        )
        lines = (
            Pair(write(pair.placed_sequence), _placed(board, pair, sp.S.One), _ring_of(board, pair))
            for pair in moved
        )
        board.step("z.shift", (reversal + shift).strip(), *dict.fromkeys(lines))
    return [_placed(board, pair, pair.weight) for pair in named]


def _placed(board: Board, pair: NamedPair, weight: Expr) -> Node:
    unshifted = pair.oriented_transform
    return delayed(board.write, board.write(unshifted), pair.delay, weight)


def _ring_of(board: Board, pair: NamedPair) -> t.Ring:
    known = board.facts.at_most(pair.delay, ZERO) if pair.mirrored else board.facts.at_most(ZERO, pair.delay)
    if pair.mirrored:
        return board.write.ring(
            ROC(ZERO, tidy(1 / pair.radius) if pair.radius != 0 else sp.oo, known or None, False)
        )
    return board.write.ring(ROC(pair.radius, sp.oo, False, known or None))
