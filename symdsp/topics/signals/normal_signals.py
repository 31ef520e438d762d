"""The measures of a sequence in normal form, each from its definition."""

from __future__ import annotations

import math
from collections.abc import Iterable
from itertools import combinations

import sympy as sp
from sympy import Expr

from symdsp.algebra.absolute import absolute_sum, moduli
from symdsp.algebra.cancellation import suppose_present
from symdsp.algebra.equality import equal
from symdsp.algebra.formula import Formula, Wave
from symdsp.algebra.polar_form import polar
from symdsp.algebra.scalars import tidy, total
from symdsp.algebra.sequence import Piece, Sequence
from symdsp.algebra.summation import dies_away, is_bounded, sum_of
from symdsp.algebra.symbols import ONE, ZERO, Sin
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import Board, summation
from symdsp.notation.sequences import write_formula
from symdsp.topics.signals import measures
from symdsp.topics.signals.measures import Measures


class NormalSignal:
    def __init__(self, board: Board, x: t.Call, sequence: Sequence) -> None:
        self.board, self.facts, self.x = board, board.facts, x
        self.sequence = sequence.ordered(board.facts)
        self.samples = self.sequence.samples(board.facts, most=8)
        self.tails = [(1, self.sequence.right_tail), (-1, self.sequence.left_tail)]
        for side, tail in self.tails:
            for mode in tail.modes:
                radius = self.facts.modulus(mode.base)
                self._settle(radius, side)
                if not self.facts.less(*(radius, ONE)[::side]):
                    suppose_present(mode, self.facts)

    def _settle(self, radius: Expr, side: int) -> None:
        """Every measure turns on whether a term decays, so an open question is settled once, and said."""
        small, large = (radius, ONE)[::side]
        if self.facts.less(small, large) is None:
            self.facts.suppose(small, "<", large)
            self.board.warn(
                "The measures depend on whether the sequence dies away. That was taken as a "
                "condition; for the "
                "other case, give it with assume."
            )
        elif not equal(radius, ONE):
            self.facts.suppose(radius, "!=", ONE)

    def measure(self) -> Measures:
        found = Measures(energy=self._energy())
        found.power = self._power(found.energy)
        self._period(found)
        found.bounded = self._bounded()
        found.absolute_sum = self._absolute_sum(found.energy)
        return found

    def _range_sum(self, piece: Piece) -> Node:
        write = self.board.write
        if piece.start == piece.stop:
            return write(piece.formula.at(piece.start))
        return summation(write_formula(write, piece.formula), "n", write(piece.start), write(piece.stop))

    def _energy(self) -> Expr:
        board = self.board
        if self.samples is not None:
            terms = b.elide([measures.squared(board.write(value)) for _, value in self.samples], 12)
            value = total(self.facts.modulus(value) ** 2 for _, value in self.samples)
            how = "The energy is the sum of the squared moduli, and only finitely many are not zero."
        else:
            pieces = [Piece(p.formula * p.formula.conjugate(), p.start, p.stop) for p in self.sequence.pieces]
            terms, sums = (
                b.elide(list(map(self._range_sum, pieces))),
                [sum_of(piece, self.facts) for piece in pieces],
            )
            value = sp.oo if any(each is None for each in sums) else total(sums)
            how = "The energy is the sum of the squared moduli. " + (
                "Its terms do not die away, so it diverges."
                if value is sp.oo
                else (
                    "Add them over the range where the sequence is not zero, by the geometric sum"
                    + " and its derivatives" * any(m.weights.degree for p in pieces for m in p.formula.modes)
                    + "."
                )
            )
        self.E = board.quantity("E", value)
        board.step(
            "signal.energy",
            how,
            board.equation(
                self.E, measures.energy(self.x), *[terms] * (value is not sp.oo or t.size(terms) < 20), value
            ),
        )
        return value

    def _power(self, energy: Expr) -> Expr:
        board = self.board
        sides: list[Node] = []
        if energy is not sp.oo:
            value, how = (
                ZERO,
                "The power is the energy for each sample, in the limit. A finite energy spread over ever "
                "more samples leaves none.",
            )
        elif not is_bounded(self.sequence, self.facts):
            value, how = (
                sp.oo,
                "The power is the limit of the average of the squared moduli. They grow without bound, "
                "and so does their average.",
            )
        else:
            steady = [
                [m for m in tail.modes if equal(self.facts.modulus(m.base), ONE)] for _, tail in self.tails
            ]
            for first, second in (pair for modes in steady for pair in combinations(modes, 2)):
                self.facts.suppose(
                    ZERO, "!=", Sin(sp.expand((polar(first.base)[1] - polar(second.base)[1]) / 2))
                )
            means = [total(self.facts.modulus(mode.weights[0]) ** 2 for mode in modes) for modes in steady]
            value = tidy(total(means) / 2)
            how = (
                "The power is the limit of the average of the squared moduli. In the long run only the "
                "terms of steady size count"
            )
            if max(map(len, steady)) > 1:
                how += (
                    "; each exponential adds its squared amplitude, a sinusoid adds half of that, and "
                    "cross terms average to zero"
                )
            if means[0] != means[1]:
                how += ". Each side of the origin holds half of the samples"
                sides = [t.Add(tuple(t.Mul((board.math("1/2"), board.write(mean))) for mean in means))]
            elif len(waves := Formula(tuple(steady[0])).waves()) < 7 and max(map(len, steady)) > 1:
                sides = [self._powers_of(waves)]
            how += "."
        board.step(
            "signal.power",
            how,
            board.equation(board.quantity("P", value), measures.power(self.x), *sides, value),
        )
        return value

    def _powers_of(self, waves: Iterable[Wave]) -> Node:
        squares = [(measures.squared(self.board.write(wave.weights[0])), wave.kind) for wave in waves]
        return b.add(*(each if kind == "plain" else t.Div(each, b.number(2)) for each, kind in squares))

    def _period(self, found: Measures) -> None:
        board, pieces = self.board, self.sequence.pieces
        modes = pieces[0].formula.modes if pieces else ()
        lasting = all(piece == Piece(piece.formula) for piece in pieces)
        if not lasting or any(
            mode.weights.degree or not equal(self.facts.modulus(mode.base), ONE) for mode in modes
        ):
            why = (
                "it grows or dies away" if lasting else "it starts, stops or changes its formula at some $n$"
            )
            board.step(
                "signal.period",
                f"A periodic sequence repeats for all $n$, negative $n$ too. This one does not: {why}.",
            )
            found.period = ZERO
            return
        angles = [polar(mode.base)[1] for mode in modes]
        angles = list(
            dict.fromkeys(
                -angle if angle.could_extract_minus_sign() else angle for angle in angles if angle != 0
            )
        )
        turns = [tidy(angle / (2 * sp.pi)) for angle in angles]
        lines = [
            board.equation(
                t.Div(board.write(angle), board.math("2 pi")),
                board.write.index(turn),
                remark=board.say("for $w = @angle$", angle=angle),
            )
            for angle, turn in zip(angles, turns, strict=True)
        ]
        opening = (
            "A sinusoid of frequency $w$ repeats only if $w/(2 pi)$ is rational, and then its period is "
            "that fraction's denominator. "
        )
        irrational = [turn for angle, turn in zip(angles, turns, strict=True) if _is_irrational(angle, turn)]
        if irrational:
            board.step(
                "signal.period",
                board.say(opening + "Here @turn is irrational, so there is no period.", turn=irrational[0]),
                *lines,
            )
            found.period = ZERO
            return
        if all(turn.is_Rational for turn in turns):
            periods = [sp.Integer(turn.q) for turn in turns]
            found.period = sp.Integer(math.lcm(*periods))
        elif len(turns) == 1 and (1 / turns[0]).is_integer and (1 / turns[0]).is_positive:
            periods, found.period = [1 / turns[0]], 1 / turns[0]
        else:
            board.step("signal.period", opening + "Whether it is depends on the parameters.", *lines)
            found.period_reason = board.say(
                "it is periodic only if @turns rational",
                turns=(*board.say("@t", t=turns), " is" if len(turns) == 1 else " are"),
            )
            return
        closing = (
            "The sum repeats after the least common multiple of @periods."
            if periods[1:]
            else "So the period is @period."
        )
        repeat = board.equation(b.call(self.x.name, b.add(b.N, board.write(found.period))), self.x)
        board.step(
            "signal.period",
            board.say(
                opening + closing if turns else "A constant repeats at every step.",
                periods=periods,
                period=found.period,
            ),
            *lines,
            repeat,
        )

    def _bounded(self) -> bool | None:
        board = self.board
        bounded = is_bounded(self.sequence, self.facts)
        if bounded:
            how = (
                "Finitely many samples have a largest"
                if self.sequence.is_finite
                else "No term grows toward either end"
            )
            board.step("signal.bounded", f"{how}, so the sequence is bounded.")
        else:
            side, tail = next(
                (s, tail)
                for s, tail in self.tails
                if not is_bounded(
                    Sequence.on(tail, *((ZERO, sp.oo) if s > 0 else (-sp.oo, ZERO))), self.facts
                )
            )
            board.step(
                "signal.bounded",
                board.say(
                    "As $n -> @end$ the sequence is @tail, which passes every bound.",
                    end=side * sp.oo,
                    tail=write_formula(board.write, tail),
                ),
            )
        return bounded

    def _absolute_sum(self, energy: Expr) -> Expr | None:
        board, defined = self.board, measures.absolute_sum(self.x)
        if energy is sp.oo or not all(dies_away(tail, side, self.facts) for side, tail in self.tails):
            board.step(
                "signal.absolute-sum",
                "The samples do not die away, so their moduli have no finite sum either.",
                board.equation(defined, sp.oo),
            )
            return sp.oo
        pieces = self.sequence.pieces
        sums = [absolute_sum(piece, self.facts) for piece in pieces]
        if any(each is None for each in sums):
            board.step(
                "signal.absolute-sum",
                "The sequence dies away, so it is absolutely summable, but the sum of its moduli has "
                "no simple form.",
            )
            return None
        plain = [moduli(piece, self.facts) for piece in pieces]
        if self.samples is not None:
            sides, how = (
                [b.elide([board.write(self.facts.modulus(value)) for _, value in self.samples], 12)],
                "Add the moduli.",
            )
        elif None not in plain:
            sides = [
                b.elide(
                    [
                        self._range_sum(Piece(f, p.start, p.stop))
                        for f, p in zip(plain, pieces, strict=True)
                        if f is not None
                    ]
                )
            ]
            how = "Add the moduli over the same range."
        else:
            rough = any(each is not None and each.has(sp.Float) for each in sums)
            sides, how = (
                [],
                "The signs follow no simple pattern, so add the moduli numerically."
                if rough
                else "Add the moduli, in groups of samples that share a sign.",
            )
        board.step(
            "signal.absolute-sum",
            f"{how} The sum is finite, so the sequence is absolutely summable.",
            board.equation(defined, *sides, total(sums)),
        )
        return total(sums)


def _is_irrational(angle: Expr, turn: Expr) -> bool:
    """π is transcendental, and by Niven's theorem no other angle with a rational tan² is a fraction of it."""
    if angle.free_symbols or turn.is_Rational:
        return False
    rest = angle - angle.coeff(sp.pi) * sp.pi if angle.coeff(sp.pi).is_Rational else angle
    arcs = rest.atoms(sp.atan)
    niven = (
        len(arcs) == 1
        and (rest / next(iter(arcs))).is_Rational
        and tidy(next(iter(arcs)).args[0] ** 2).is_Rational
    )
    return turn.is_rational is False or bool(rest.is_algebraic) or bool(niven)
