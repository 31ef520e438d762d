"""Convolution of sequences in normal form, range by range."""

from __future__ import annotations

import math
from dataclasses import dataclass

import sympy as sp
from sympy import Expr

from symdsp.algebra.facts import Facts
from symdsp.algebra.formula import Formula, Mode
from symdsp.algebra.polar_form import tidy_base
from symdsp.algebra.polynomial import Polynomial
from symdsp.algebra.ratio import Taps
from symdsp.algebra.sequence import Piece, Sequence
from symdsp.algebra.summation import antidifference
from symdsp.algebra.symbols import n


class Diverges(Exception):
    """The terms x[k]·h[n − k] hold (p/q)ᵏ for these two bases, which does not die away toward side·∞."""

    def __init__(self, p: Expr, q: Expr, side: int) -> None:
        super().__init__()
        self.p, self.q, self.side = p, q, side


@dataclass(frozen=True)
class Overlap:
    """For the n of `piece`, the sum runs over low ≤ k ≤ high and comes to the piece's formula."""

    piece: Piece
    low: Expr
    high: Expr


def _require_convergence(x: Piece, h: Piece, facts: Facts) -> None:
    for side, endless in (
        (1, x.stop is sp.oo and h.start is -sp.oo),
        (-1, x.start is -sp.oo and h.stop is sp.oo),
    ):
        for a in x.formula.modes if endless else ():
            for c in h.formula.modes:
                small, large = (facts.modulus(a.base), facts.modulus(c.base))[::side]
                if facts.less(small, large) is False:
                    raise Diverges(a.base, c.base, side)
                facts.suppose(small, "<", large)


def _running_sums(f: Formula, g: Formula) -> list[tuple[Formula, Formula]]:
    """Pairs (outer, inner) such that Σ outer(n)·inner(K) is the sum of f(k)·g(n − k) up to k = K."""
    pairs = []
    for mode in g.modes:
        weights = mode.weights
        for power in range(weights.degree + 1):
            in_k = (
                weights[power + i] * math.comb(power + i, i) * (-1) ** i
                for i in range(weights.degree - power + 1)
            )
            inner = f * Formula.of([Mode(tidy_base(1 / mode.base), Polynomial.of(in_k))])
            pairs.append((Formula.term(base=mode.base, power_of_n=power), antidifference(inner)))
    return pairs


def _up_to(pairs: list[tuple[Formula, Formula]], limit: Expr) -> Formula:
    if limit.is_infinite:
        return Formula()
    if limit.has(n):
        return Formula.sum(outer * inner.delayed(n - limit) for outer, inner in pairs)
    return Formula.sum(outer.scaled(inner.at(limit)) for outer, inner in pairs)


def needs_splitting(x: Piece, h: Piece, facts: Facts) -> bool:
    """Whether the ranges depend on which of two symbolic lengths is the longer."""
    unknown = facts.at_most(x.length, h.length) is None and facts.at_most(h.length, x.length) is None
    return x.is_finite and h.is_finite and unknown


def overlaps(x: Piece, h: Piece, facts: Facts) -> list[Overlap]:
    """The ranges of n on which x[k] and h[n − k] overlap in one way, from left to right."""
    _require_convergence(x, h, facts)
    # The lower limit is x's start up to n = rising; the upper limit is x's stop after n = falling.
    rising = -sp.oo if x.start is -sp.oo else x.start + h.stop
    falling = sp.oo if x.stop is sp.oo else x.stop + h.start
    early = bool(facts.at_most(rising, falling))
    first, second = (rising, falling) if early else (falling, rising)
    ranges = [
        (x.start + h.start, first, x.start, n - h.start),
        (first + 1, second, *((n - h.stop, n - h.start) if early else (x.start, x.stop))),
        (second + 1, x.stop + h.stop, n - h.stop, x.stop),
    ]
    pairs = _running_sums(x.formula, h.formula)
    found = []
    for start, stop, low, high in ranges:
        if start is sp.oo or stop is -sp.oo or facts.less(stop, start):
            continue
        low, high = (-sp.oo if low.has(-sp.oo) else low), (sp.oo if high.has(sp.oo) else high)
        found.append(Overlap(Piece(_up_to(pairs, high) - _up_to(pairs, low - 1), start, stop), low, high))
    return found


def as_steps(piece: Piece) -> list[Piece]:
    """A finite piece as one that switches on, and one that switches it off again."""
    return [Piece(piece.formula, piece.start, sp.oo), Piece(-piece.formula, piece.stop + 1, sp.oo)]


def convolve_pieces(x: Piece, h: Piece, facts: Facts) -> Sequence:
    for single, other in ((x, h), (h, x)):
        if single.start == single.stop:
            return Sequence((other,)).delayed(single.start).scaled(single.formula.at(single.start))
    if needs_splitting(x, h, facts):
        return Sequence.sum(convolve_pieces(x, half, facts) for half in as_steps(h))
    return Sequence.of(overlap.piece for overlap in overlaps(x, h, facts))


def convolve(x: Sequence, h: Sequence, facts: Facts) -> Sequence:
    """Raises `Diverges` if the sum does."""
    lists = [sequence.samples(facts, most=0) for sequence in (x, h)]
    if lists[0] is not None and lists[1] is not None:
        return Sequence.from_samples((Taps.of(lists[0]) * Taps.of(lists[1])).terms)
    x, h = summable_pieces(x, h, facts)
    return Sequence.sum(convolve_pieces(a, c, facts) for a in x.pieces for c in h.pieces)


def summable_pieces(x: Sequence, h: Sequence, facts: Facts) -> tuple[Sequence, Sequence]:
    """Both in few pieces, and with no tails that would diverge apart though they cancel together."""

    def reaches(sequence: Sequence, end: Expr) -> bool:
        return any(end in (piece.start, piece.stop) for piece in sequence.pieces)

    def tidied(sequence: Sequence, other: Sequence) -> Sequence:
        clashes = any(reaches(sequence, end) and reaches(other, -end) for end in (sp.oo, -sp.oo))
        apart = sequence.ordered(facts) if clashes else sequence.disjoint(facts, trim=False)
        return (
            apart
            if apart is not None and (clashes or len(apart.pieces) <= len(sequence.pieces))
            else sequence
        )

    return tidied(x, h), tidied(h, x)
