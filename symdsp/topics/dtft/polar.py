"""A ratio on the unit circle as a real amplitude, a linear phase, and the factors that have neither."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field

import sympy as sp
from sympy import Expr

from symdsp.algebra.balls import rough
from symdsp.algebra.polynomial import Polynomial
from symdsp.algebra.ratio import Ratio, Taps
from symdsp.algebra.roots import factor_roots, factors, roots
from symdsp.algebra.scalars import conjugate, equal, is_real, polar, principal, tidy, total
from symdsp.algebra.spectra import denominator_of, mirrored
from symdsp.algebra.symbols import HALF, ONE, ZERO, parameters, released
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.notation.spectra import delay_factor, imaginary_part, multiple, real_part, sinusoids, turn

_MOST_ROOTS = 24


def scaled(taps: Taps, weight: Expr, delay: Expr = ZERO) -> Taps:
    return Taps.of((sp.expand(d + delay), c * weight) for d, c in taps.terms)


@dataclass(frozen=True)
class Symmetric:
    """taps = e^(j(angle − delay·ω))·scale·wave, where the wave is real."""

    taps: Taps
    angle: Expr
    delay: Expr
    scale: Expr
    wave: Node
    positive: bool  # whether the wave is never negative for |ω| < π


def symmetric(board: Board, taps: Taps) -> Symmetric | None:
    """If the taps mirror each other about their centre, so that they pair into cosines or sines."""
    (first, head), (last, tail) = taps.terms[0], taps.terms[-1]
    if not equal(head * conjugate(head), tail * conjugate(tail)):
        return None
    if is_real(head) and is_real(tail):
        angle = ZERO if equal(head, tail) else sp.pi / 2
    else:
        angle = sp.expand(
            (polar(head)[1] + polar(tail)[1] + sp.pi * int(not equal(polar(head)[0], polar(tail)[0]))) / 2
        )
    centre = sp.expand((first + last) / 2)
    centred = scaled(taps, sp.exp(-sp.I * angle), -centre)
    if sinusoids(board.write, centred, imaginary=True):
        return None
    waves = sinusoids(board.write, centred)
    if len(waves) == 1:
        positive = waves[0][1] in (t.ONE, b.call("cos", multiple(HALF)))
        return Symmetric(taps, angle, centre, waves[0][0], waves[0][1], positive)
    scale = _plain_scale([weight for weight, _ in waves], bool(board.write.decimals))
    waves = [(tidy(weight / scale), wave) for weight, wave in waves]
    swing = total(board.facts.modulus(weight) for weight, _ in waves[1:])
    positive = waves[0][1] == t.ONE and (bool(board.facts.at_most(swing, waves[0][0])) or _is_a_square(waves))
    return Symmetric(taps, angle, centre, scale, b.add(*board.write.weighted(waves)), positive)


def _is_a_square(waves: list[tuple[Expr, Node]]) -> bool:
    """Whether it is 1 + a² ± 2a·cos."""
    return len(waves) == 2 and equal(waves[0][0], 1 + waves[1][0] ** 2 / 4)


def _plain_scale(weights: list[Expr], decimals: bool) -> Expr:
    """What to take out so that no weight is a fraction and the first is not negative."""
    below = ONE
    if not decimals and not any(weight.has(sp.Float) for weight in weights):
        below = sp.lcm_list([sp.fraction(sp.together(weight))[1] for weight in weights])
    first = tidy(weights[0] * below)
    negative = first.could_extract_minus_sign() if parameters(first) else rough(first).real < 0
    return (-1 if negative else 1) / below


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
            len(sizes) <= _MOST_ROOTS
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


def _by_roots(taps: Taps) -> list[Taps] | None:
    """The first tap, and a factor for each real root or pair of roots."""
    if not taps.is_dense or any(parameters(weight) for _, weight in taps.terms):
        return None
    delay, poly = taps.dense()
    if poly.degree > _MOST_ROOTS:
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
        apart = all(symmetric(board, factor) for factor, _ in ratio.bottom)
        whole = not apart and symmetric(board, denominator_of(ratio))
        for factor, count in [(denominator_of(ratio), 1)] if whole else ratio.bottom:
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
        if not taps.is_dense or not 1 < taps.dense()[1].degree <= 4 * _MOST_ROOTS:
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
        return real_part(self.board.write, taps * mirrored(taps))

    @property
    def magnitude(self) -> Node:
        sizes = [
            (m.wave if m.positive and isinstance(m.wave, t.Add) else b.call("abs", m.wave), k)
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
        return b.add(line, *(b.mul(b.number(count), angle.node) for angle, count in angles))

    @property
    def phase(self) -> Node:
        constant, sign = self._sign()
        return b.add(
            self._angles([(angle_of(self.board, taps), k) for taps, k in self.others], constant), sign
        )

    @property
    def continuous_phase(self) -> Node | None:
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

    def delay_of(self, taps: Taps) -> Node:
        """The group delay of one factor P: the real part of Σ d·c·e^(−jωd) over P."""
        slopes = Taps.of((delay, released(delay) * weight) for delay, weight in taps.terms)
        return b.div(real_part(self.board.write, slopes * mirrored(taps)), self.square(taps))

    @property
    def group_delay(self) -> Node:
        return b.add(
            self.board.write(self.delay),
            *(b.mul(b.number(k), self.delay_of(taps)) for taps, k in self.others),
        )
