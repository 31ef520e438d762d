"""The normal form: a sequence as a sum of formulas, each on an interval of integers."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cmp_to_key

import sympy as sp
from sympy import Expr

from symdsp.algebra.balls import approximate
from symdsp.algebra.facts import Facts
from symdsp.algebra.formula import Formula, Mode
from symdsp.algebra.polynomial import Polynomial
from symdsp.algebra.ratio import delay_order
from symdsp.algebra.roc import ROC
from symdsp.algebra.scalars import total
from symdsp.algebra.symbols import ONE, ZERO, Impulse, Step, n, released


@dataclass(frozen=True)
class Piece:
    """A formula for start ≤ n ≤ stop. The ends may be infinite or symbolic; stop ≥ start − 1 always."""

    formula: Formula
    start: Expr = -sp.oo
    stop: Expr = sp.oo

    @staticmethod
    def impulse(place: Expr, value: Expr = ONE) -> Piece:
        return Piece(Formula.term(value), place, place)

    @property
    def length(self) -> Expr:
        return self.stop - self.start + 1 if self.is_finite else sp.oo

    @property
    def is_finite(self) -> bool:
        return self.start is not -sp.oo and self.stop is not sp.oo

    def gate(self, index: Expr = n) -> Expr:
        if self.start == self.stop:
            return Impulse(index - self.start)
        if self.start is -sp.oo:
            return ONE if self.stop is sp.oo else Step(self.stop - index)
        return Step(index - self.start) - (ZERO if self.stop is sp.oo else Step(index - self.stop - 1))


class _Unordered(Exception):
    """Two symbolic ends, the arguments, could lie either way round."""


@dataclass(frozen=True)
class Sequence:
    """The sum of its pieces, which may overlap."""

    pieces: tuple[Piece, ...] = ()

    @staticmethod
    def of(pieces: Iterable[Piece]) -> Sequence:
        """With the pieces on one interval added together."""
        gathered: dict[tuple[Expr, Expr], list[Formula]] = {}
        for piece in pieces:
            single = piece.start == piece.stop
            formula = Formula.term(piece.formula.at(piece.start)) if single else piece.formula
            gathered.setdefault((piece.start, piece.stop), []).append(formula)
        sums = (Piece(Formula.sum(each) if each[1:] else each[0], *ends) for ends, each in gathered.items())
        return Sequence(tuple(piece for piece in sums if piece.formula))

    @staticmethod
    def on(formula: Formula, start: Expr = -sp.oo, stop: Expr = sp.oo) -> Sequence:
        return Sequence.of([Piece(formula, start, stop)])

    @staticmethod
    def from_samples(samples: Iterable[tuple[Expr, Expr]]) -> Sequence:
        return Sequence.of(Piece.impulse(place, value) for place, value in samples)

    @staticmethod
    def sum(sequences: Iterable[Sequence]) -> Sequence:
        return Sequence.of(piece for sequence in sequences for piece in sequence.pieces)

    def __add__(self, other: Sequence) -> Sequence:
        return Sequence.of(self.pieces + other.pieces)

    def __sub__(self, other: Sequence) -> Sequence:
        return self + other.scaled(-ONE)

    def scaled(self, factor: Expr) -> Sequence:
        return Sequence.of(Piece(p.formula.scaled(factor), p.start, p.stop) for p in self.pieces)

    def delayed(self, delay: Expr) -> Sequence:
        return Sequence(
            tuple(Piece(p.formula.delayed(delay), p.start + delay, p.stop + delay) for p in self.pieces)
        )

    def reversed(self) -> Sequence:
        return Sequence(tuple(Piece(p.formula.reversed(), -p.stop, -p.start) for p in self.pieces))

    def conjugate(self) -> Sequence:
        return Sequence(tuple(Piece(p.formula.conjugate(), p.start, p.stop) for p in self.pieces))

    def times(self, other: Sequence, facts: Facts) -> Sequence:
        pieces = []
        for a in self.pieces:
            for b in other.pieces:
                start, stop = facts.largest([a.start, b.start]), facts.smallest([a.stop, b.stop])
                if facts.less(stop, start):
                    continue
                if (start, stop) not in ((a.start, a.stop), (b.start, b.stop)):
                    if a.start == a.stop or b.start == b.stop:
                        place, outer = (a.start, b) if a.start == a.stop else (b.start, a)
                        value = a.formula.at(place) * b.formula.at(place) * gate_value(outer, place, facts)
                        pieces.append(Piece.impulse(place, value))
                        continue
                    facts.suppose(start, "<=", stop + 1)
                pieces.append(Piece(a.formula * b.formula, start, stop))
        return Sequence.of(pieces)

    def within(self, start: Expr, stop: Expr, facts: Facts) -> Sequence:
        return self.times(Sequence.on(Formula.term(), start, stop), facts)

    def at(self, index: Expr, facts: Facts) -> Expr:
        gates = ((piece, gate_value(piece, index, facts)) for piece in self.pieces)
        return total(piece.formula.at(index) * gate for piece, gate in gates if gate != 0)

    @property
    def right_tail(self) -> Formula:
        """What the sequence is for all large n."""
        return Formula.sum(piece.formula for piece in self.pieces if piece.stop is sp.oo)

    @property
    def left_tail(self) -> Formula:
        return Formula.sum(piece.formula for piece in self.pieces if piece.start is -sp.oo)

    @property
    def is_finite(self) -> bool:
        return not self.right_tail and not self.left_tail

    def disjoint(self, facts: Facts, trim: bool = True) -> Sequence | None:
        """The same sequence in pieces that do not overlap, from left to right, without zeros at their ends.

        None if the order of symbolic ends is not known.
        """
        try:
            return self._apart(facts, trim)
        except _Unordered:
            return None

    def ordered(self, facts: Facts) -> Sequence:
        """Like `disjoint`, supposing where need be that an end with a parameter in it is the later one."""
        while True:
            try:
                return self._apart(facts, trim=True)
            except _Unordered as ends:
                first, second = sorted(ends.args, key=delay_order)
                facts.suppose(first, "<=", second)

    def _apart(self, facts: Facts, trim: bool) -> Sequence:
        changes: dict[Expr, list[Formula]] = {-sp.oo: [], sp.oo: []}
        for piece in self.pieces:
            changes.setdefault(piece.start, []).append(piece.formula)
            changes.setdefault(piece.stop + 1, []).append(-piece.formula)

        def order(a: Expr, b: Expr) -> int:
            if facts.at_most(a, b):
                return -1
            if facts.at_most(b, a):
                return 1
            raise _Unordered(a, b)

        edges = sorted(changes, key=cmp_to_key(order))
        pieces: list[Piece] = []
        current = Formula()
        for edge, following in itertools.pairwise(edges):
            change = Formula.sum(changes[edge])
            current += change
            if current and not change and pieces:
                pieces[-1] = Piece(current, pieces[-1].start, following - 1)
            elif current:
                pieces.append(Piece(current, edge, following - 1))
        if not trim:
            return Sequence(tuple(pieces))
        return Sequence.of(trimmed for piece in pieces if (trimmed := _trimmed(piece, facts)))

    def cut_at_origin(self) -> Sequence:
        """With u[n] or u[−n − 1] for each one-sided piece whose formula is zero between its end and there."""
        pieces = []
        rights = {piece.start: piece.formula for piece in self.pieces if piece.stop is sp.oo}
        lefts = {piece.stop + 1: piece.formula for piece in self.pieces if piece.start is -sp.oo}
        for piece in self.pieces:
            right = piece.stop is sp.oo
            edge = piece.start if right else piece.stop + 1
            between = (
                range(min(edge, 0), max(edge, 0)) if edge.is_Integer and not piece.is_finite else range(0)
            )
            # Where two pieces meet, the joint can move over samples on which they agree.
            jump = rights.get(edge, Formula()) - lefts.get(edge, Formula()) if between else Formula()
            if 0 < len(between) < jump.order and all(jump.at(sp.Integer(k)) == 0 for k in between):
                piece = Piece(piece.formula, ZERO, sp.oo) if right else Piece(piece.formula, -sp.oo, -ONE)
            pieces.append(piece)
        return Sequence.of(pieces)

    def support(self, facts: Facts) -> tuple[Expr, Expr] | None:
        """The first and last n at which it is not zero: (∞, −∞) if it is zero, None if not known."""
        apart = self.disjoint(facts)
        if apart is None:
            return None
        return (apart.pieces[0].start, apart.pieces[-1].stop) if apart.pieces else (sp.oo, -sp.oo)

    def is_zero(self, facts: Facts) -> bool | None:
        support = self.support(facts)
        return None if support is None else support[0] is sp.oo

    def samples(self, facts: Facts, most: int) -> list[tuple[Expr, Expr]] | None:
        """The samples that are not zero, if there are no more than `most` or each was given singly."""
        if all(piece.start == piece.stop for piece in self.pieces):
            single = [(piece.start, piece.formula.at(piece.start)) for piece in self.pieces]
            return sorted(single, key=lambda s: s[0]) if all(s[0].is_Integer for s in single) else single
        apart = self.disjoint(facts) if self.is_finite else None
        if apart is None:
            return None
        lengths = [released(piece.length) for piece in apart.pieces]
        if not all(length.is_Integer for length in lengths) or sum(lengths) > most:
            return None
        values = (
            (piece.start + k, piece.formula.at(piece.start + k))
            for piece, length in zip(apart.pieces, lengths, strict=True)
            for k in range(length)
        )
        return [(place, value) for place, value in values if value != 0]

    def roc(self, facts: Facts) -> ROC:
        """Where its z-transform converges. The ring is empty unless inner < outer."""
        right, left = self.right_tail, self.left_tail
        inner = facts.largest([ZERO, *(facts.modulus(mode.base) for mode in right.modes)])
        outer = facts.smallest([sp.oo, *(facts.modulus(mode.base) for mode in left.modes)])
        support = self.support(facts)
        zero = False if right else support and facts.at_most(support[1], ZERO)
        infinity = False if left else support and facts.at_most(ZERO, support[0])
        return ROC(inner, outer, zero, infinity)

    @property
    def numbers(self) -> list[Expr]:
        """Every base and weight."""
        modes = [mode for piece in self.pieces for mode in piece.formula.modes]
        return [value for mode in modes for value in (mode.base, *mode.weights.coefficients)]

    def rounded(self, kept: Callable[[Expr], bool]) -> Sequence:
        """With digits for each constant that is not `kept`."""
        return self.with_numbers(lambda value: value if kept(value) else approximate(value))

    def with_numbers(self, number: Callable[[Expr], Expr]) -> Sequence:
        """With each base and weight in another form."""

        def mode(each: Mode) -> Mode:
            return Mode(number(each.base), Polynomial.of(map(number, each.weights.coefficients)))

        return Sequence(
            tuple(Piece(Formula(tuple(map(mode, p.formula.modes))), p.start, p.stop) for p in self.pieces)
        )

    def expression(self, index: Expr = n) -> Expr:
        return sp.Add(*(piece.formula.expression(index) * piece.gate(index) for piece in self.pieces))


def gate_value(piece: Piece, index: Expr, facts: Facts) -> Expr:
    """1 or 0 as `index` is in the piece or not, or steps that say so if it depends on a parameter."""
    after, before = facts.at_most(piece.start, index), facts.at_most(index, piece.stop)
    if after is False or before is False:
        return ZERO
    if piece.start == piece.stop and not (after and before):
        return Impulse(index - piece.start)
    return (ONE if after else Step(index - piece.start)) * (ONE if before else Step(piece.stop - index))


def _trimmed(piece: Piece, facts: Facts) -> Piece | None:
    start, stop = piece.start, piece.stop
    # A formula of order k that is zero at k samples in a row is zero everywhere.
    for _ in range(piece.formula.order - 1):
        if start is -sp.oo or not facts.at_most(start, stop) or piece.formula.at(start) != 0:
            break
        start += 1
    for _ in range(piece.formula.order - 1):
        if stop is sp.oo or not facts.at_most(start, stop) or piece.formula.at(stop) != 0:
            break
        stop -= 1
    return None if facts.less(stop, start) else Piece(piece.formula, start, stop)
