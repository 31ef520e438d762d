"""A ratio on the unit circle as a real amplitude, a linear phase, and the factors that have neither."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field

import numpy as np
import sympy as sp
from sympy import Expr

from symdsp.algebra.balls import rough
from symdsp.algebra.equality import is_real
from symdsp.algebra.polar_form import polar, principal
from symdsp.algebra.polynomial import Polynomial
from symdsp.algebra.ratio import Ratio, Taps
from symdsp.algebra.roots import factor_roots, factors, roots
from symdsp.algebra.scalars import conjugate, tidy, total
from symdsp.algebra.spectra import denominator_of, mirrored
from symdsp.algebra.symbols import ONE, ZERO, parameters, released
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.notation.spectra import delay_factor, imaginary_part, multiple, real_part, sinusoids, turn
from symdsp.topics.dtft.symmetric import MOST_ROOTS, Symmetric, scaled, symmetric

_MOST_MULTIPLIED_OUT = 64


@dataclass(frozen=True)
class Angle:
    """The phase of some taps: constant − delay·ω + node."""

    constant: Expr
    delay: Expr
    node: Node
    continuous: bool


def angle_of(board: Board, taps: Taps) -> Angle:
    """Take out the tap that outweighs the others, if one does: what is left stays right of the origin."""
    write, facts = board.write, board.facts
    sizes = [facts.modulus(weight) for _, weight in taps.terms]
    for (delay, weight), size in zip(taps.terms, sizes, strict=True):
        if (
            len(sizes) <= MOST_ROOTS
            and facts.less(total(sizes), 2 * size)
            and (lead := _argument(board, weight)) is not None
        ):
            rest = scaled(taps, 1 / weight, -delay)
            slope = b.div(imaginary_part(write, rest), real_part(write, rest))
            node = b.neg(b.call("atan", slope.operand)) if isinstance(slope, t.Neg) else b.call("atan", slope)
            return Angle(lead, delay, node, True)
    side = _side_of_roots(board, taps)
    delay, weight = taps.terms[-1 if side == 1 else 0]
    lead = _argument(board, weight)
    if lead is None:
        lead, delay, weight, side = ZERO, ZERO, ONE, 0
    rest = scaled(taps, 1 / weight, -delay)
    return Angle(lead, delay, b.call("atan2", imaginary_part(write, rest), real_part(write, rest)), side != 0)


def _argument(board: Board, weight: Expr) -> Expr | None:
    radius, angle = polar(weight)
    signs = board.facts.signs(radius)
    return angle if -1 not in signs else angle + sp.pi if 1 not in signs else None


def _side_of_roots(board: Board, taps: Taps) -> int:
    """−1 for two roots inside the circle, 1 for two outside: then the phase stays within ±π. Else 0."""
    if taps.terms[-1][0] - taps.terms[0][0] != 2:
        return 0
    poly = taps.dense()[1]
    radii = [board.facts.modulus(root) for root in factor_roots(poly.scaled(1 / poly[0]))]
    inside, outside = (all(board.facts.less(*(radius, ONE)[::side]) for radius in radii) for side in (1, -1))
    return outside - inside


def _grazes_the_circle(taps: Taps) -> bool:
    """Whether rounding alone may have put a root on its side of the circle, which decides a turn of 2π."""
    if (
        not taps.is_dense
        or len(taps.terms) > MOST_ROOTS + 1
        or any(parameters(weight) for _, weight in taps.terms)
    ):
        return False
    radii = abs(np.roots([rough(c) for c in taps.dense()[1].coefficients]))
    return bool(np.any(abs(radii - 1) < 1e-9))


def _by_roots(taps: Taps) -> list[Taps] | None:
    """The first tap, and a factor for each real root or pair of roots."""
    if not taps.is_dense or any(parameters(weight) for _, weight in taps.terms):
        return None
    delay, poly = taps.dense()
    if poly.degree > MOST_ROOTS:
        return None
    found, real = [Taps(((delay, poly[0]),))], all(map(is_real, poly.coefficients))
    for root in roots(poly):
        values = [root.value, conjugate(root.value)][: 1 + (real and not is_real(root.value))]
        if len(values) == 1 or rough(root.value).imag > 0:
            factor = Polynomial.product(Polynomial.of([ONE, -value]) for value in values)
            found += [Taps.from_polynomial(factor)] * root.order
    return found


@dataclass
class Polar:
    """scale·Π waves·e^(j(angle − delay·ω))·Π others, with a count for each factor; negative below the bar."""

    board: Board
    scale: Expr = ONE
    angle: Expr = ZERO
    delay: Expr = ZERO
    waves: list[tuple[Symmetric, int]] = field(default_factory=list)
    others: list[tuple[Taps, int]] = field(default_factory=list)

    @staticmethod
    def of(board: Board, ratio: Ratio) -> Polar:
        found = Polar(board)
        found.take(ratio.top, 1)
        for count in dict.fromkeys(count for _, count in ratio.bottom):
            alike = [factor for factor, k in ratio.bottom if k == count]
            lopsided = [factor for factor in alike if not symmetric(board, factor)]
            # A pole and its mirror image in the unit circle make one real factor.
            if lopsided[1:] and symmetric(
                board, both := denominator_of(Ratio(ratio.top, tuple((f, 1) for f in lopsided)))
            ):
                alike = [*(factor for factor in alike if factor not in lopsided), both]
            for factor in alike:
                found.take(factor, -count, split=False)
        found.settle()
        return found

    def take(self, taps: Taps, count: int, split: bool = True) -> None:
        first, weight = taps.terms[0]
        if len(taps.terms) == 1:
            radius, angle = (weight, ZERO) if is_real(weight) else polar(weight)
            self._gain(radius, angle, first, count)
        elif mirror := symmetric(self.board, taps):
            self._gain(mirror.scale, mirror.angle, mirror.delay, count)
            earlier = sum(k for other, k in self.waves if other.wave == mirror.wave)
            self.waves = [each for each in self.waves if each[0].wave != mirror.wave]
            self.waves += [(mirror, count + earlier)] * bool(count + earlier)
        elif split and (pieces := self._factors(taps)):
            self.take(Taps(((first, weight),)), count)
            for piece, more in pieces:
                self.take(piece, count * more, split=False)
        else:
            self._gain(ONE, ZERO, first, count)
            self.others.append((scaled(taps, ONE, -first), count))

    def _factors(self, taps: Taps) -> list[tuple[Taps, int]]:
        """Its factors, if one of them may be zero on the unit circle."""
        if not taps.is_dense or not 1 < taps.dense()[1].degree <= 4 * MOST_ROOTS:
            return []
        pieces = [(Taps.from_polynomial(factor), count) for factor, count in factors(taps.dense()[1])]
        return pieces if any(symmetric(self.board, piece) for piece, _ in pieces) else []

    def _gain(self, scale: Expr, angle: Expr, delay: Expr, count: int) -> None:
        self.scale = tidy(self.scale * scale**count)
        self.angle = sp.expand(self.angle + count * angle)
        self.delay = sp.expand(released(self.delay + count * delay))

    def settle(self) -> None:
        """Leave 0 or π/2 as the constant phase of a real system, with any sign in the amplitude."""
        self.angle = principal(self.angle)
        if self.angle in (sp.pi, -sp.pi / 2):
            self.scale, self.angle = -self.scale, principal(self.angle + sp.pi)

    def _product(self, scale: Expr, factors: list[tuple[Node, int]]) -> Node:
        above, below = (
            b.mul(*(b.power(node, b.number(abs(k))) for node, k in factors if k * side > 0))
            for side in (1, -1)
        )
        if below == t.ONE:
            return self.board.write.weighted([(scale, above)])[0]
        top, bottom = (scale, ONE) if self.board.write.decimals else sp.fraction(sp.together(scale))
        return b.div(self.board.write.weighted([(top, above)])[0], b.mul(self.board.write(bottom), below))

    @property
    def amplitude(self) -> Node:
        return self._product(self.scale, [(mirror.wave, count) for mirror, count in self.waves])

    def amplitude_times(self, function: str) -> Node:
        """The amplitude times the cosine or sine of delay·ω."""
        angle = multiple(self.delay)
        sign = -1 if isinstance(angle, t.Neg) and function == "sin" else 1
        if angle == t.ZERO:
            return self.amplitude if function == "cos" else t.ZERO
        counts = Counter({mirror.wave: count for mirror, count in self.waves})
        counts.update([b.call(function, angle.operand if isinstance(angle, t.Neg) else angle)])
        return self._product(sign * self.scale, list(counts.items()))

    @property
    def line(self) -> Node:
        return self._line(self.angle, self.delay)

    def _line(self, angle: Expr, delay: Expr) -> Node:
        return b.add(self.board.write(principal(angle)), b.neg(multiple(sp.expand(delay))))

    def turned(self, amplitude: Node, angle: Expr, delay: Expr) -> Node:
        if angle == sp.pi / 2:
            return b.mul(t.J, amplitude, delay_factor(delay))
        return b.mul(amplitude, turn(self.board.write(angle)), delay_factor(delay))

    @property
    def factored(self) -> Node:
        return self.turned(self.amplitude, self.angle, self.delay)

    def square(self, taps: Taps) -> Node:
        if len(taps.terms) > _MOST_MULTIPLIED_OUT:
            return b.add(
                *(b.power(part(self.board.write, taps), b.number(2)) for part in (real_part, imaginary_part))
            )
        return real_part(self.board.write, taps * mirrored(taps))

    @property
    def magnitude(self) -> Node:
        sizes = [
            (m.wave if k % 2 == 0 or (m.positive and isinstance(m.wave, t.Add)) else b.call("abs", m.wave), k)
            for m, k in self.waves
        ]
        if (
            len(sizes) == 2
            and [k for _, k in sizes] == [1, -1]
            and not any(m.positive for m, _ in self.waves)
        ):
            sizes = [(b.call("abs", b.div(self.waves[0][0].wave, self.waves[1][0].wave)), 1)]
        scale, others = self.board.facts.modulus(self.scale), self.others
        if (gain := self.all_pass_gain()) is not None:
            scale, others = tidy(scale * gain), []
        for taps, count in others:
            square = self.square(taps)
            sizes.append((b.call("sqrt", square), count) if count % 2 else (square, count // 2))
        return self._product(scale, sizes)

    def all_pass_gain(self) -> Expr | None:
        """The magnitude of the other factors, if that is the same at every frequency."""
        if not self.others or len({count > 0 for _, count in self.others}) < 2:
            return None
        top, bottom = (
            denominator_of(Ratio(Taps(()), tuple((f, abs(k)) for f, k in self.others if k * s > 0)))
            for s in (1, -1)
        )
        if len(top.terms) != len(bottom.terms):
            return None
        gain = tidy(top.terms[0][1] / conjugate(bottom.terms[-1][1]))
        rest = top + scaled(mirrored(bottom), -gain, bottom.terms[-1][0])
        return None if rest.terms else self.board.facts.modulus(gain)

    def _sign(self) -> tuple[Expr, Node]:
        """The amplitude's phase: a constant, and the argument of whatever may change sign."""
        signs = self.board.facts.signs(self.scale)
        changing = [(m.wave, 1 if k > 0 else -1) for m, k in self.waves if k % 2 and not m.positive]
        scale = self.scale if {1, -1} <= signs else ONE
        node = b.call("arg", self._product(scale, changing)) if changing or scale != 1 else t.ZERO
        return (ZERO if 1 in signs else sp.pi), node

    def _angles(self, angles: list[tuple[Angle, int]], constant: Expr) -> Node:
        line = self._line(
            self.angle + constant + sp.Add(*(k * a.constant for a, k in angles)),
            self.delay + sp.Add(*(k * a.delay for a, k in angles)),
        )
        counts: Counter[Node] = Counter()
        for angle, count in angles:
            is_negative = isinstance(angle.node, t.Neg)
            counts[b.neg(angle.node) if is_negative else angle.node] += -count if is_negative else count
        return b.add(line, *(b.mul(b.number(count), node) for node, count in counts.items()))

    @property
    def phase(self) -> Node:
        constant, sign = self._sign()
        return b.add(
            self._angles([(angle_of(self.board, taps), k) for taps, k in self.others], constant), sign
        )

    @property
    def continuous_phase(self) -> Node | None:
        if not self.others:
            return self.line
        if any(_grazes_the_circle(taps) for taps, _ in self.others):
            return None
        angles = []
        for taps, count in self.others:
            found = [angle_of(self.board, taps)]
            if not found[0].continuous and (pieces := _by_roots(taps)):
                (delay, weight), *_ = pieces[0].terms
                found = [
                    Angle(polar(weight)[1], delay, t.ZERO, True),
                    *(angle_of(self.board, p) for p in pieces[1:]),
                ]
            angles += [(angle, count) for angle in found]
        constant, sign = self._sign()
        return (
            self._angles(angles, constant * int(sign == t.ZERO))
            if all(a.continuous for a, _ in angles)
            else None
        )

    def delay_of(self, *factors: tuple[Taps, int]) -> Node:
        """The group delay of factors P of one magnitude: for each, the real part of Σ d·c·e^(−jωd) over P."""
        write, top, long = self.board.write, Taps(()), []
        for taps, count in factors:
            slopes = Taps.of((d, count * released(d) * weight) for d, weight in taps.terms)
            if len(taps.terms) > _MOST_MULTIPLIED_OUT:
                long += [
                    b.mul(part(write, slopes), part(write, taps)) for part in (real_part, imaginary_part)
                ]
            else:
                top += slopes * mirrored(taps)
        terms = write.weighted(sinusoids(write, top)) + long
        if len(terms) == 2 and isinstance(terms[0], t.Neg):
            terms.reverse()
        return b.div(b.add(*terms), self.square(factors[0][0]))

    @property
    def group_delay(self) -> Node:
        alike: dict[Node, list[tuple[Taps, int]]] = {}
        for taps, count in self.others:
            alike.setdefault(self.square(taps), []).append((taps, count))
        return b.add(self.board.write(self.delay), *(self.delay_of(*each) for each in alike.values()))
