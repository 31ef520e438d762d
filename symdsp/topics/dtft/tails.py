"""The pieces of a sequence: whether each has a transform, and its ratio in e^(jω)."""

from __future__ import annotations

import sympy as sp
from sympy import Expr

from symdsp.algebra.equality import equal, is_real
from symdsp.algebra.formula import Formula, Mode
from symdsp.algebra.polynomial import Polynomial
from symdsp.algebra.ratio import Ratio, Taps
from symdsp.algebra.scalars import conjugate, total
from symdsp.algebra.sequence import Piece, Sequence
from symdsp.algebra.symbols import ONE, released
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import ALL_N, Board, summation
from symdsp.derivation.record import Text
from symdsp.notation.sequences import write_formula

_MOST_SAMPLES = 24


def divergence(board: Board, x: Node, sequence: Sequence) -> Text | None:
    """Why there is no transform, after writing that step. Where it depends, suppose that there is one."""
    facts = board.facts
    for side, tail in ((1, sequence.right_tail), (-1, sequence.left_tail)):
        for mode in tail.modes:
            radius = facts.modulus(mode.base)
            small, large = (radius, ONE)[::side]
            if not (mode.weights.degree if equal(radius, ONE) else facts.less(small, large) is False):
                if not equal(radius, ONE):
                    facts.suppose(small, "<", large)
                continue
            reason = board.say(
                "the term @term grows without bound as $n → @end$",
                term=write_formula(board.write, _with_conjugate(mode, tail)),
                end=side * sp.oo,
            )
            board.step(
                "dtft.diverges",
                board.say(
                    "The factor $e^(-j omega n)$ has size 1, so it cannot tame @x: @reason. The defining sum "
                    "diverges, and impulses can stand only for terms that stay bounded.",
                    x=x,
                    reason=reason,
                ),
                board.equation(summation(b.call("abs", x), "n", *ALL_N), t.INFINITY),
            )
            return reason
    return None


def is_too_long_to_add(piece: Piece) -> bool:
    """Such a sum stands in a sentence, and is left to the check of the answer."""
    length = released(piece.length)
    return bool(length.is_Integer and length > 4000)


def _with_conjugate(mode: Mode, formula: Formula) -> Formula:
    twins = (
        m for m in formula.modes if m is mode or (not is_real(m.base) and equal(m.base, conjugate(mode.base)))
    )
    return Formula(tuple(twins))


def conjugate_groups(formula: Formula) -> list[Formula]:
    return list(dict.fromkeys(_with_conjugate(mode, formula) for mode in formula.modes))


def tail_ratio(formula: Formula, start: Expr) -> Ratio:
    """Σ formula(n)·z⁻ⁿ from `start` on. Times its denominator, only the first few terms are left."""
    factors = [
        (
            Polynomial.product(Polynomial.of([ONE, -m.base]) for m in group.modes),
            max(m.weights.degree for m in group.modes) + 1,
        )
        for group in conjugate_groups(formula)
    ]
    below = Polynomial.product(factor**count for factor, count in factors)
    samples = [formula.at(start + k) for k in range(below.degree)]
    top = ((start + k, total(below[i] * samples[k - i] for i in range(k + 1))) for k in range(below.degree))
    return Ratio(Taps.of(top), tuple((Taps.from_polynomial(factor), count) for factor, count in factors))


def piece_ratio(piece: Piece) -> Ratio:
    ends = ((piece.formula, piece.start), (-piece.formula, piece.stop + 1))
    return Ratio.sum(tail_ratio(formula, end) for formula, end in ends if end.is_finite)


def arranged(board: Board, sequence: Sequence) -> Sequence:
    """In pieces that each have a transform, with a short run of samples one by one."""
    for tail, end in ((sequence.right_tail, sp.oo), (sequence.left_tail, -sp.oo)):
        modes = [
            mode
            for piece in sequence.pieces
            if end in (piece.start, piece.stop)
            for mode in piece.formula.modes
        ]
        kept = {mode.base: mode.weights.degree for mode in tail.modes}
        if any(mode.weights.degree > kept.get(mode.base, -1) for mode in modes):
            sequence = sequence.ordered(board.facts)
            break
    pieces: list[Piece] = []
    for piece in sequence.pieces:
        plain = piece.formula.order == 1 and released(piece.length) not in (2, 3)
        most = (
            _MOST_SAMPLES
            if all(mode.base.is_Rational for mode in piece.formula.modes)
            else _MOST_SAMPLES // 3
        )
        samples = None if plain else Sequence((piece,)).samples(board.facts, most)
        pieces += [piece] if samples is None else Sequence.from_samples(samples).pieces
    return Sequence.of(pieces)
