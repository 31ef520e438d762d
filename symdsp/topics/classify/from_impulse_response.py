"""The properties of an LTI system, from its impulse response."""

from __future__ import annotations

from collections.abc import Iterator

import sympy as sp
from sympy import Expr

from symdsp.algebra.absolute import absolute_sum
from symdsp.algebra.balls import rough
from symdsp.algebra.convolution import Diverges, convolve
from symdsp.algebra.equality import equal
from symdsp.algebra.formula import Formula
from symdsp.algebra.polar_form import polar
from symdsp.algebra.ratio import Ratio, Taps
from symdsp.algebra.roots import roots
from symdsp.algebra.scalars import conjugate, total
from symdsp.algebra.sequence import Sequence
from symdsp.algebra.summation import energy_of, is_bounded
from symdsp.algebra.symbols import ONE, ZERO
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.signals import simplest_form
from symdsp.topics.classify import impulse_evidence as evidence
from symdsp.topics.classify.energy import energy_changes
from symdsp.topics.classify.evidence import counterexample, proof, stated
from symdsp.topics.classify.structure import differ
from symdsp.topics.systems.lti import System
from symdsp.topics.systems.properties import Truth, all_true, compared, is_causal, is_stable

_IMPULSE = Sequence.from_samples([(ZERO, ONE)])


class FromImpulseResponse:
    """`rule` is the tree that gives y[n] from x for the checks: the rule as typed, or the convolution sum."""

    def __init__(self, board: Board, system: System, rule: Node) -> None:
        self.board, self.facts, self.system, self.rule = board, board.facts, system, rule
        self.h = system.impulse_response()
        self.apart = self.h.disjoint(board.facts) or self.h

    def _feed(self, signal: Sequence) -> tuple[t.Call, t.Call]:
        return evidence.feed(self.board, self.rule, simplest_form(self.board, signal))

    def _conditional(self, name: str, text: str, truth: Node) -> Node:
        return evidence.conditional(self.board, name, self.system.h, text, truth)

    def _echo(self, name: str, places: list[Expr]) -> bool | None:
        """Show an output sample at one of these places, for an impulse at 0."""
        for place in places:
            value = self.h.at(place, self.facts)
            if (
                self.facts.less(place, ZERO) or (name != "causal" and self.facts.less(ZERO, place))
            ) and differ(self.board, value, ZERO):
                return evidence.echo(self.board, name, self.rule, place, value)
        return None

    def _places(self) -> list[Expr]:
        ends = [
            end for piece in self.apart.pieces for end in (piece.start, piece.stop) if not end.is_infinite
        ]
        return [
            *map(sp.Integer, (-1, 1, -2, 2)),
            *ends,
            *(end + side * k for end in [ZERO, *ends] for k in range(1, 6) for side in (1, -1)),
        ]

    def causal(self) -> Truth | None:
        truth = is_causal(self.board, self.h)
        if isinstance(truth, Node):
            return self._conditional("causal", "An LTI system is causal if @h is zero for $n < 0$.", truth)
        if not truth:
            return self._echo("causal", self._places())
        return evidence.starts_late(self.board, self.system.h)

    def memoryless(self) -> Truth | None:
        ends = [end for piece in self.apart.pieces for end in (piece.start, piece.stop)]
        if all(end == 0 for end in ends):
            return proof(self.board, "memoryless", "The impulse response is zero except at $n = 0$.")
        if len(set(ends)) == 1 and 0 in self.facts.signs(ends[0]):
            return self._conditional(
                "memoryless",
                "An LTI system has no memory if @h is zero except at $n = 0$.",
                t.Rel((self.board.write(ends[0]), t.ZERO), ("=",)),
            )
        return self._echo("memoryless", self._places())

    def _absolute_sum(self) -> Expr | None:
        sums = [absolute_sum(piece, self.facts) for piece in self.h.ordered(self.facts).pieces]
        return None if any(each is None for each in sums) else total(sums)

    def stable(self) -> Truth | None:
        board, truth = self.board, is_stable(self.board, self.h, self.system.ratio)
        if isinstance(truth, Node):
            return evidence.summable_if(board, self.system.h, truth)
        if truth:
            return evidence.summable(board, self.system.h, self._absolute_sum())
        resonant = [
            Sequence.on(Formula.term(base=mode.base), *span)
            for tail, span in ((self.h.right_tail, (ZERO, sp.oo)), (self.h.left_tail, (-sp.oo, ZERO)))
            for mode in tail.modes
            if equal(self.facts.modulus(mode.base), ONE)
        ]
        for signal in (_IMPULSE, *resonant):
            try:
                output = convolve(signal, self.h, self.facts)
            except Diverges:
                continue
            if is_bounded(output, self.facts) is False:
                source, result = self._feed(signal)
                return counterexample(
                    board,
                    "stable",
                    board.say("The input @x is bounded, but its output is not.", x=stated(board, source)),
                    board.equation(result, simplest_form(board, output)),
                )
        return evidence.not_summable(board, self.system.h)

    def invertible(self) -> Truth | None:
        board, ratio, roc = self.board, self.system.ratio, self.system.roc
        if ratio is None or roc is None:
            return None
        if len(ratio.top.terms) == 1:
            return proof(
                board,
                "invertible",
                board.say(
                    "@H has no zero away from the origin, so the system $1/@H$ undoes it.", H=self.system.H
                ),
            )
        try:
            zeros = (
                [root.value for root in roots(ratio.rational().reduced()[0].top)]
                if ratio.top.terms
                else [ONE]
            )
        except Refused:
            pulse = self.apart.pieces[0] if len(self.apart.pieces) == 1 else None
            if (
                pulse is None
                or not pulse.is_finite
                or pulse.formula.order != 1
                or not self.facts.less(ONE, pulse.length)
            ):
                return None
            zeros = [pulse.formula.modes[0].base * sp.exp(2 * sp.pi * sp.I / pulse.length)]
        on_circle = [zero for zero in zeros if equal(self.facts.modulus(zero), ONE)]
        if on_circle and self.facts.less(roc.inner, ONE) and self.facts.less(ONE, roc.outer):
            zero = min(on_circle, key=lambda each: abs(rough(polar(each)[1])))
            source, result = self._feed(Sequence.on(Formula.term(base=zero)))
            text = board.say(
                "@H has a zero on the unit circle, at @zero. So @x gives the same output as no input at all.",
                H=self.system.H,
                zero=zero,
                x=stated(board, source),
            )
            return counterexample(board, "invertible", text, board.equation(result, 0))
        clear = all_true(
            [
                t.Rel((board.write(r), t.ONE), ("!=",))
                for r in map(self.facts.modulus, zeros)
                if 0 in self.facts.signs(r - 1)
            ]
        )
        if on_circle:
            return None
        if isinstance(clear, Node):
            return self._conditional(
                "invertible",
                "An LTI system loses no bounded input if it has no zero on the unit circle.",
                clear,
            )
        return proof(
            board,
            "invertible",
            board.say(
                "@H has no zero on the unit circle, so no bounded input is lost, and the system "
                "$1/@H$ undoes it.",
                H=self.system.H,
            ),
        )

    def _headroom(self) -> Ratio | None:
        """1 − H(z)·H*(1/z*), which on the unit circle is 1 − |H|²."""
        ratio = self.system.ratio
        if ratio is None:
            return None
        mirrored = Ratio(_mirror(ratio.top))
        for factor, count in ratio.bottom:
            mirrored *= Ratio(_mirror(factor)) ** sp.Integer(-count)
        return Ratio.sum([Ratio(Taps(((ZERO, ONE),))), Ratio(Taps(((ZERO, -ONE),))) * ratio * mirrored])

    def _never_amplifies(self) -> bool:
        """|A|² − |B|² is a polynomial in cos ω, and Sturm's theorem tells whether it changes sign."""
        ratio = self.system.ratio
        if ratio is None or not ratio.top.is_dense:
            return False
        rational = ratio.rational()
        if (
            not (rational.top.is_rational and rational.bottom.is_rational)
            or max(rational.top.degree, rational.bottom.degree) > 40
        ):
            return False
        c, room = sp.Dummy(), ZERO
        for poly, sign in ((rational.bottom, 1), (rational.top, -1)):
            lags = [
                sum(poly[i] * poly[i + k] for i in range(poly.degree + 1)) for k in range(poly.degree + 1)
            ]
            room += sign * sum(lag * (2 if k else 1) * sp.chebyshevt_poly(k, c) for k, lag in enumerate(lags))
        margin = sp.Poly(room, c)
        crossings = (
            f.count_roots(-1, 1) - (f.eval(1) == 0) - (f.eval(-1) == 0)
            for f, k in margin.sqf_list()[1]
            if k % 2
        )
        return not any(crossings) and margin.integrate().eval(1) >= margin.integrate().eval(-1)

    def _probes(self) -> Iterator[Sequence]:
        yield _IMPULSE
        yield from (
            Sequence.from_samples([(ZERO, ONE), (sp.Integer(gap), sign * ONE)])
            for gap in (1, 2, 3, 4)
            for sign in (1, -1)
        )
        for length in (8, 60, 2000):
            yield from (
                Sequence.on(
                    Formula.term(base=sp.exp(sp.I * sp.pi * k / 6)),
                    ZERO,
                    self.board.scope.held(sp.Integer(length - 1)),
                )
                for k in (0, 6, 3, 2, 4, 1, 5)
            )

    def energy_property(self, name: str, stable: Truth | None) -> Truth | None:
        board, facts = self.board, self.facts
        if isinstance(stable, Node):
            return None
        headroom = self._headroom() if stable else None
        if headroom is not None and not headroom.top.terms:
            return proof(
                board,
                name,
                "The gain $|H(e^(j w))|$ is 1 at every frequency, so by Parseval's theorem the "
                "energy is kept.",
            )
        single = (
            self.apart.pieces[0] if len(self.apart.pieces) == 1 and self.apart.pieces[0].length == 1 else None
        )
        gain = facts.modulus(single.formula.at(single.start)) if single else None
        if gain is not None and isinstance(small := compared(board, gain, "<=", ONE), Node):
            return self._conditional(
                name,
                "The system multiplies the energy by the square of its gain, which must be "
                + ("at most 1." if name == "passive" else "1."),
                small if name == "passive" else t.Rel((board.write(gain), t.ONE), ("=",)),
            )
        if name == "passive" and stable:
            size = self._absolute_sum()
            if (size is not None and facts.at_most(size, ONE)) or self._never_amplifies():
                return proof(
                    board,
                    name,
                    "The gain $|H(e^(j w))|$ is at most 1 at every frequency, so by Parseval's theorem "
                    "the energy cannot grow.",
                )
        for signal in self._probes():
            try:
                output = convolve(signal, self.h, facts)
            except Diverges:
                continue
            before, after = energy_of(signal, facts), energy_of(output, facts)
            if facts.less(before, after) or (name == "lossless" and differ(board, before, after)):
                source, result = self._feed(signal)
                return energy_changes(board, name, source, result, output, (before, after))
            if after.free_symbols - before.free_symbols and signal is not _IMPULSE:
                break
        return None


def _mirror(taps: Taps) -> Taps:
    return Taps.of((-delay, conjugate(weight)) for delay, weight in taps.terms)
