"""Sums of shifted sincs, which is what an ideal lowpass makes of any samples."""

from __future__ import annotations

from collections.abc import Callable

import sympy as sp
from sympy import Expr

from symdsp.algebra.equality import equal
from symdsp.algebra.sequence import Sequence
from symdsp.algebra.summation import is_bounded
from symdsp.algebra.symbols import ONE, released
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import ALL_N, Board, summation
from symdsp.derivation.record import Text
from symdsp.notation.sequences import write_formula

MOST_WRITTEN_OUT = 256
SINC = "$sinc(v) = sin(pi v)/(pi v)$"


def weighted_sum(board: Board, weights: Sequence | Node, kernel: Callable[[Expr], Node]) -> Node:
    """Σ weights[k]·kernel(k), term by term if it is short."""
    name = board.dummy("k", "m", "r")
    index = sp.Symbol(name.name, integer=True)

    def series(formula: Node, low: Node, high: Node) -> Node:
        return summation(b.mul(t.substitute(formula, {"n": name}), kernel(index)), name.name, low, high)

    if isinstance(weights, Node):
        return series(weights, *ALL_N)
    samples = weights.samples(board.facts, 12) if weights.is_finite else None
    if samples is not None:
        return b.elide(board.write.weighted((value, kernel(released(k))) for k, value in samples), 12)
    pieces = (weights.disjoint(board.facts) or weights).pieces
    return b.add(
        *(
            b.mul(board.write(piece.formula.at(piece.start)), kernel(released(piece.start)))
            if piece.start == piece.stop
            else series(
                write_formula(board.write, piece.formula), *map(board.write, (piece.start, piece.stop))
            )
            for piece in pieces
        )
    )


def why_divergent(board: Board, sequence: Sequence, cutoff: Expr) -> Text | None:
    """Why the sum of sincs has no value, if it has none."""
    tails = ((1, sequence.right_tail), (-1, sequence.left_tail))
    for side, tail in tails:
        for radius in (board.facts.modulus(mode.base) for mode in tail.modes):
            if radius.free_symbols and board.facts.at_most(*(ONE, radius)[::side]) is None:
                board.facts.suppose(*((radius, "<", ONE) if side > 0 else (ONE, "<", radius)))
    if is_bounded(sequence, board.facts) is False:
        return board.say("the samples grow without bound, so the sum of sincs diverges")
    jump = sequence.right_tail - sequence.left_tail
    if any(equal(mode.base, sp.exp(side * sp.I * cutoff)) for mode in jump.modes for side in (1, -1)):
        return board.say("a sinusoid switches on or off exactly at the cutoff, so the sum of sincs diverges")
    return None
