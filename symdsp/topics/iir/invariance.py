"""Impulse invariance: partial fractions, the analog impulse response, its samples, and their transform."""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import dataclass
from itertools import combinations

import sympy as sp
from sympy import Expr

from symdsp.algebra.equality import equal, is_zero
from symdsp.algebra.fractions import laurent
from symdsp.algebra.polynomial import UNIT, Polynomial
from symdsp.algebra.ratio import Rational
from symdsp.algebra.roots import Root, roots
from symdsp.algebra.scalars import tidy
from symdsp.algebra.symbols import ONE, ZERO, Cos, Sin, n
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import LimitExceeded, Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import Board, at, derivative
from symdsp.derivation.record import Pair
from symdsp.notation.transforms import in_inverse_powers, write_factors
from symdsp.topics.iir.analog import Analog, S, degree, expanded, roots_of, written
from symdsp.topics.iir.digital import Digital, H, in_decimals
from symdsp.topics.iir.period import Period
from symdsp.topics.iir.sampled_roots import (
    MOST_SAMPLED_POLES,
    Place,
    mirrored,
    places,
    rectangular_parts,
    warn_of,
)

_DELAY = Polynomial((ZERO, ONE))
_LONGEST_SOLVED = 40  # operations in a symbolic numerator whose roots are still worth writing
_MOST_EXACT = 2  # the order past which a sum of sections with irrational constants is made in decimals


@dataclass(frozen=True)
class Mode:
    """t^power·e^(σt)·(even·cos Ωt + odd·sin Ωt), where the place is σ ± jΩ."""

    place: Place
    power: int
    even: Expr
    odd: Expr

    def written(self, board: Board, time: Expr, weight: Expr = ONE, stride: Expr = ONE) -> Node:
        """With stride·time in the place of t."""
        write, weight = board.write, weight * stride**self.power
        decay = b.power(t.E, _times(board, self.place.real * stride, time))
        envelope = b.mul(write(time**self.power), decay)
        angle = _times(board, self.place.imaginary * stride, time)
        waves = [(self.even, b.call("cos", angle) if self.place.paired else t.ONE)]
        waves += [(self.odd, b.call("sin", angle))] if self.place.paired else []
        terms = [(tidy(weight * c), wave) for c, wave in waves if c != 0]
        if len(terms) == 1:
            return b.mul(write(terms[0][0]), envelope, terms[0][1])
        return b.mul(envelope, b.add(*write.weighted(terms)))

    def numerator(self, period: Expr, weight: Expr) -> Polynomial:
        """Of the transform of its samples, over the place's factor to the power + 1."""
        below = self.place.factor(period)
        angle = tidy(self.place.imaginary * period)
        second = self.place.radius(period) * (self.odd * Sin(angle) - self.even * Cos(angle))
        top = Polynomial.of([self.even, tidy(second) if self.place.paired else ZERO])
        for count in range(1, self.power + 1):  # a factor n is −z d/dz
            top = _DELAY * (top.derivative() * below - (top * below.derivative()).scaled(sp.Integer(count)))
        return top.scaled(tidy(weight * period**self.power))


def _times(board: Board, rate: Expr, time: Expr) -> Node:
    rate = tidy(rate)
    return board.write(rate * time) if rate.is_Rational else b.mul(board.write(rate), board.write(time))


def convert(board: Board, analog: Analog, period: Period, scaled: bool) -> Digital:
    if analog.excess < 1:
        raise Refused(
            "This H(s) does not fall off at high frequencies: its numerator's degree is not below its "
            "denominator's, as in a highpass or bandstop filter. Its impulse response holds an impulse, "
            "which "
            "has no samples, and its copies would alias completely. Use the bilinear method."
        )
    if degree(analog.bottom) > MOST_SAMPLED_POLES:
        raise LimitExceeded(
            f"H(s) has {degree(analog.bottom)} poles: the limit is {MOST_SAMPLED_POLES} by impulse "
            "invariance. Use a lower order, or the bilinear method."
        )
    poles = roots_of(board, analog.bottom)
    warn_of(board, poles, period.value)
    residues = _partial_fractions(board, analog, poles)
    modes = _modes(poles, residues)
    weight = period.value if scaled else ONE
    response = _invert(board, residues, modes)
    _sample(board, analog, period, response, modes, scaled)
    sections = _transform(board, modes, period.value, weight)
    return _combine(board, sections, modes, period.value)


def _difference(board: Board, pole: Expr, order: int) -> Node:
    return b.power(b.add(S, board.write(-pole)), b.number(order))


def _partial_fractions(board: Board, analog: Analog, poles: list[Root]) -> dict[Expr, list[Expr]]:
    """Each pole's coefficients, in ascending powers."""
    top, bottom = expanded(analog.top).scaled(analog.gain), expanded(analog.bottom)
    residues = {pole.value: laurent(top, bottom, pole.value, pole.order) for pole in poles}
    entries = [(pole, k, c) for pole in poles for k, c in enumerate(residues[pole.value], 1)]
    if len(entries) == 1 or (len(poles) == 1 and not analog.top):
        pole, order, value = entries[-1]
        single = b.div(board.write(value), _difference(board, pole.value, order))
        if single != analog.tree:
            board.step(
                "iir.single-fraction",
                board.say("There is one pole, at $s = @p$. Write the fraction to show it.", p=pole.value),
                board.equation(analog.name, single),
            )
        return residues
    names = board.constants([value for _, _, value in entries])
    lead = tidy(analog.gain / bottom[bottom.degree])
    above = b.mul(board.write(lead), written(board, analog.top))

    def factored(without: Root | None = None) -> Node:
        return b.div(above, b.mul(*(_difference(board, p.value, p.order) for p in poles if p != without)))

    def fractions(coefficients: list[Node]) -> Node:
        pairs = zip(coefficients, entries, strict=True)
        return b.add(*(b.div(c, _difference(board, pole.value, k)) for c, (pole, k, _) in pairs))

    board.step(
        "iir.partial-fractions",
        board.say(
            "The method works pole by pole, so expand in partial fractions. The @are @poles.",
            are="poles are" if len(poles) > 1 else "only pole is",
            poles=[pole.value for pole in poles],
        ),
        board.equation(analog.name, factored(), fractions(names)),
    )
    lines = []
    for name, (pole, k, value) in zip(names, entries, strict=True):
        times = pole.order - k
        covered = at(derivative(factored(pole), "s", b.number(times)), "s", board.write(pole.value))
        lines.append(board.equation(name, b.mul(board.write(ONE / math.factorial(times)), covered), value))
    repeated = " For a repeated pole, the lower powers come from the derivatives of what is left."
    board.step(
        "iir.cover-up",
        "Cover up each factor and put in its pole." + repeated * any(pole.order > 1 for pole in poles),
        *lines,
    )
    return residues


def _modes(poles: list[Root], residues: dict[Expr, list[Expr]]) -> list[Mode]:
    real = all(
        any(
            equal(mirrored(pole), other) and all(map(equal, map(mirrored, values), others))
            for other, others in residues.items()
        )
        for pole, values in residues.items()
        if pole.has(sp.I)
    )
    modes = []
    for place in places(poles, pairing=real):
        for power, residue in enumerate(residues[place.value]):
            even, odd = rectangular_parts(residue) if place.paired else (residue, ZERO)
            share = sp.Rational(2 if place.paired else 1, math.factorial(power))
            if residue != 0:
                modes.append(Mode(place, power, tidy(share * even), tidy(-share * odd)))
    return modes


def _invert(board: Board, residues: dict[Expr, list[Expr]], modes: list[Mode]) -> t.Call:
    clock = board.dummy("t", "tau")
    time = sp.Symbol(clock.name, real=True)
    response = b.add(*(mode.written(board, time) for mode in modes))
    terms = (
        Mode(Place(pole, 1, pole), power, value / math.factorial(power), ZERO).written(board, time)
        for pole, values in residues.items()
        for power, value in enumerate(values)
        if value != 0
    )
    by_pole = b.add(*terms) if any(mode.place.paired for mode in modes) else response
    name = board.define("h_a", clock.name, by_pole)
    sentence = "Invert term by term: for $@t >= 0$, $A/(s - p)$ is the transform of $A e^(p @t)$"
    if any(mode.power for mode in modes):
        sentence += ", and $A/(s - p)^(k+1)$ that of $A @t^k e^(p @t)/k!$"
    if any(mode.place.paired for mode in modes):
        sentence += ". Conjugate terms add up to twice the real part of one"
    board.step(
        "iir.inverse-laplace", board.say(f"{sentence}.", t=clock), board.equation(name, by_pole, response)
    )
    return name


def _sample(
    board: Board, analog: Analog, period: Period, name: t.Call, modes: list[Mode], scaled: bool
) -> None:
    [clock] = t.free_names(name)
    weight = period.value if scaled else ONE
    samples = b.add(*(mode.written(board, n, weight, period.value) for mode in modes))
    taken = at(b.mul(period.name, name) if scaled else name, clock, b.mul(b.N, period.name))

    convention = (
        "The factor $@T$ makes the digital filter's gain match the analog one's."
        if scaled
        else "There is no factor $@T$ in this convention, so the gain is about $1/@T$ times the analog one."
    )
    jump = " The response jumps at the start, and $h[0]$ takes the value just after." * (analog.excess == 1)
    board.step(
        "iir.sample",
        board.say(f"Sample at $@t = n @T$, for $n >= 0$. {convention}{jump}", t=t.Sym(clock), T=period.name),
        board.equation(board.define("h", "n", taken), taken, samples, span=(0, sp.oo)),
    )


Section = tuple[Polynomial, Polynomial, int]  # top/below^count


def _transform(board: Board, modes: list[Mode], period: Expr, weight: Expr) -> list[Section]:
    sections, fractions, pairs = [], [], []
    for mode in modes:
        top, below, count = mode.numerator(period, weight), mode.place.factor(period), mode.power + 1
        if top:
            sections.append((top, below, count))
            fractions.append(_fraction(board, top, [(below, count)]))
            radius = board.write(mode.place.radius(period))
            ring = t.Ring(radius if mode.place.is_plain else b.call("abs", radius), t.INFINITY, False, True)
            samples = b.mul(mode.written(board, n, weight, period), b.call("u", b.N))
            pairs.append(Pair(samples, fractions[-1], ring))
    if not sections:
        raise Refused("At this T every sample of the impulse response falls on a zero. Choose a smaller T.")
    board.define("H", "z", b.add(*fractions))
    board.step(
        "iir.transform-samples",
        "Transform the samples, term by term. A pole at $s = p$ has become one at $z = e^(p T)$.",
        *pairs,
    )
    return sections


def _fraction(board: Board, top: Polynomial, below: list[tuple[Polynomial, int]]) -> Node:
    return b.div(in_inverse_powers(board.write, top), write_factors(board.write, below))


def _combine(board: Board, sections: list[Section], modes: list[Mode], period: Expr) -> Digital:
    parallel = b.add(*(_fraction(board, top, [(below, count)]) for top, below, count in sections))
    common: Counter[Polynomial] = Counter()
    for _, below, count in sections:
        common |= Counter({below: count})
    constant = all(poly.is_constant_coefficient for top, below, _ in sections for poly in (top, below))
    rounded = in_decimals if constant and degree(tuple(common.items())) > _MOST_EXACT else lambda poly: poly
    top = Polynomial(())
    for part, below, count in sections:
        others = (common - Counter({below: count})).items()
        top += rounded(part) * expanded(tuple((rounded(poly), k) for poly, k in others))
    factors = tuple((rounded(poly), count) for poly, count in common.items())
    poles = [
        Root(image, place.order)
        for place in dict.fromkeys(mode.place for mode in modes)
        for image in place.images(period)
    ]
    sentence = "Add the terms over their common denominator."
    forms = [_fraction(board, top, list(factors))]
    if any(equal(p.value, q.value) for p, q in combinations(poles, 2)):
        top, factors, poles = _without_aliases(top, factors)
        top = rounded(top)
        sentence += " At this $T$ two poles have aliased onto one point, so a factor cancels."
        forms.append(_fraction(board, top, list(factors)))
    if len(sections) > 1 or len(forms) > 1:
        board.step("iir.combine", sentence, board.equation(H, parallel, *forms))
    formula = parallel if len(forms) == 1 and (len(sections) > 2 or rounded is in_decimals) else forms[-1]
    return Digital(formula, top, expanded(factors), _zeros(top), poles)


def _without_aliases(
    top: Polynomial, factors: tuple[tuple[Polynomial, int], ...]
) -> tuple[Polynomial, tuple[tuple[Polynomial, int], ...], list[Root]]:
    if not top:
        raise Refused("At this T every sample of the impulse response falls on a zero. Choose a smaller T.")
    poles = Counter({root.value: root.order for root in roots(expanded(factors))})
    for pole in poles:
        while poles[pole] and is_zero(top.at(1 / pole)):
            top, poles[pole] = divmod(top, Polynomial((ONE, -pole)))[0], poles[pole] - 1
    left = tuple((Polynomial((ONE, -pole)), count) for pole, count in poles.items() if count)
    return top, left, Rational(UNIT, left).poles


def _zeros(top: Polynomial) -> list[Root] | None:
    """They follow no simple map, so they are found from the numerator."""
    delay = next(k for k, c in enumerate(top.coefficients) if c != 0)
    poly = Polynomial(top.coefficients[delay:])
    if not poly.is_constant_coefficient and poly.degree > 1:
        if sum(map(sp.count_ops, poly.coefficients)) > _LONGEST_SOLVED:
            return None
    try:
        return roots(in_decimals(poly) if poly.is_constant_coefficient and poly.degree > 1 else poly)
    except Refused:
        return None
