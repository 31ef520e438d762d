"""The matched z-transform: move every pole and zero to e^(sT), then match the gain at one frequency."""

from __future__ import annotations

import sympy as sp
from sympy import Expr

from symdsp.algebra.balls import approximate
from symdsp.algebra.equality import equal
from symdsp.algebra.polynomial import Polynomial
from symdsp.algebra.roots import Root
from symdsp.algebra.scalars import tidy
from symdsp.algebra.symbols import ONE, ZERO, Cos
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.notation.transforms import write_factors
from symdsp.topics.iir.analog import Analog, Factors, S, expanded, roots_of
from symdsp.topics.iir.digital import Digital, H, in_decimals, readable
from symdsp.topics.iir.period import Period
from symdsp.topics.iir.sampled_roots import Place, places, warn_of

_MOST_EXACT = 2  # the degree past which irrational constants are multiplied out in decimals


def convert(board: Board, analog: Analog, period: Period, at: Expr | None) -> Digital:
    T = period.value
    above, below = roots_of(board, analog.top), roots_of(board, analog.bottom)
    warn_of(board, [*above, *below], T)
    zeros, poles = places(above), places(below)
    top, bottom = (tuple((place.factor(T), place.order) for place in side) for side in (zeros, poles))
    shape = b.div(write_factors(board.write, top), write_factors(board.write, bottom))
    _map_roots(board, period, zeros, poles)
    images = [
        [Root(image, place.order) for place in side for image in place.images(T)] for side in (zeros, poles)
    ]
    frequency = _frequency(analog, [root.value for side in images for root in side], poles, T, at)
    wanted, shape_gain = _analog_gain(analog, frequency / T), _gain(top, frequency) / _gain(bottom, frequency)
    [gain] = readable(board, [sp.factor_terms(wanted / shape_gain) if frequency else wanted / shape_gain])
    K = board.quantity("K", gain)
    board.define("H", "z", _scaled(K, shape))
    board.step(
        "iir.matched-factors",
        board.say("These factors, with a gain $@K$ still to be found, make the digital filter.", K=K),
        board.equation(H, _scaled(K, shape)),
    )
    _match_gain(board, analog, period, K, gain, shape, frequency, asked=at is not None)
    board.answer("matched_at", t.Sym("omega"), frequency, shown=False)
    formula = _scaled(board.write(gain), shape)
    return Digital(formula, _multiplied(top).scaled(gain), _multiplied(bottom), images[0], images[1])


def _scaled(gain: Node, shape: Node) -> Node:
    """As one fraction."""
    (over, under), (top, bottom) = (
        (x.top, x.bottom) if isinstance(x, t.Div) else (x, t.ONE) for x in (gain, shape)
    )
    return b.div(b.mul(over, top), b.mul(under, bottom))


def _multiplied(product: Factors) -> Polynomial:
    long = sum(poly.degree * count for poly, count in product) > _MOST_EXACT
    if long and all(poly.is_constant_coefficient and not poly.is_rational for poly, _ in product):
        product = tuple((in_decimals(poly), count) for poly, count in product)
    return expanded(product)


def _map_roots(board: Board, period: Period, zeros: list[Place], poles: list[Place]) -> None:
    lines = []
    for kind, side in (("zero", zeros), ("pole", poles)):
        for place in side:
            also = " and its conjugate" if place.paired else ""
            remark = board.say("from the @kind at $s = @p$@also", kind=kind, p=place.value, also=also)
            exponent = (
                b.mul(board.write(place.value), period.name)
                if place.value != 0
                else t.Mul((t.ZERO, period.name))
            )
            lines.append(board.equation(t.Pow(t.E, exponent), place.images(period.value)[-1], remark=remark))
    pairs = " A conjugate pair $r e^(j theta)$ makes the real factor $1 - 2r cos(theta) z^-1 + r^2 z^-2$."
    board.step(
        "iir.matched-roots",
        board.say(
            "Each factor $@s - p$ becomes $1 - e^(p @T) z^-1$, so a pole or zero at $p$ moves to $e^(p @T)$."
            + pairs * any(place.paired for place in (*zeros, *poles)),
            s=S,
            T=period.name,
        ),
        *lines,
    )


def _frequency(analog: Analog, images: list[Expr], poles: list[Place], T: Expr, at: Expr | None) -> Expr:
    """DC if it can be; else the Nyquist frequency for a highpass, and the middle of a bandpass."""
    centre = sp.Mul(*(abs(place.value) ** (place.order * (1 + place.paired)) for place in poles))
    centre = T * centre ** sp.Rational(1, max(1, sum(place.order * (1 + place.paired) for place in poles)))
    candidates = [ZERO, *[sp.pi] * (analog.excess <= 0)]
    if centre.is_number and 0 < approximate(centre) < 3:
        candidates.append(centre if centre.is_Rational else sp.Rational(f"{float(approximate(centre)):.3g}"))
    for frequency in [*candidates, sp.pi / 2, ONE, ONE / 7] if at is None else [at]:
        if not any(equal(image, sp.exp(sp.I * frequency)) for image in images):
            return frequency
    raise Refused(
        "A pole or a zero lands on that frequency, so the gains there are 0 or infinite and cannot be "
        "matched. Choose another value of at."
    )


def _gain(product: Factors, frequency: Expr) -> Expr:
    """Its value at DC, and its modulus elsewhere."""
    if frequency == 0:
        return sp.Mul(*(sp.Add(*poly.coefficients) ** count for poly, count in product))
    squares = (
        (sp.Add(*(p[i] * p[k] * Cos((i - k) * frequency) for i in range(3) for k in range(3))), count)
        for p, count in product
    )
    if frequency == sp.pi:  # every factor is positive at z = −1
        return sp.Mul(*((p[0] - p[1] + p[2]) ** count for p, count in product))
    return sp.Mul(*(sp.sqrt(square) ** count for square, count in squares))


def _analog_gain(analog: Analog, frequency: Expr) -> Expr:
    """Its value at DC, and elsewhere its modulus with the sign that the high frequencies have."""
    if frequency == 0:
        return tidy(analog.gain * expanded(analog.top)[0] / expanded(analog.bottom)[0])
    if any(c.has(sp.I) for poly, _ in (*analog.top, *analog.bottom) for c in poly.coefficients):
        raise Refused("The gain of a filter with complex coefficients can be matched only at DC.")

    def squared(product: Factors) -> Expr:
        poly = expanded(product)
        return poly.at(sp.I * frequency) * poly.at(-sp.I * frequency) / poly[poly.degree] ** 2

    return analog.lead * sp.sqrt(tidy(squared(analog.top) / squared(analog.bottom)))


def _match_gain(
    board: Board,
    analog: Analog,
    period: Period,
    K: Node,
    gain: Expr,
    shape: Node,
    frequency: Expr,
    asked: bool,
) -> None:
    if frequency == 0:
        wanted = board.write(_analog_gain(analog, ZERO))
        board.step(
            "iir.match-gain",
            board.say("Choose $@K$ so that the gains at DC agree: $z = 1$ there, and $s = 0$.", K=K),
            board.equation(t.Call("H", (t.ONE,)), t.Call("H_a", (t.ZERO,)), wanted),
            board.equation(K, b.div(wanted, b.tidied(t.substitute(shape, {"z": t.ONE}))), gain),
        )
        return
    why = "" if asked else "The gain at DC is 0 or infinite, so it cannot fix $@K$. "
    point = b.mul(t.J, board.write(tidy(frequency / period.value)))
    circle = board.write(sp.exp(sp.I * frequency))
    moduli = b.call("abs", t.Call("H_a", (point,))), b.call("abs", t.substitute(shape, {"z": circle}))
    signed = board.facts.less(ZERO, analog.lead) is True
    board.step(
        "iir.match-gain",
        board.say(
            why + "Match the magnitudes at $omega = @w$, where $z = @z$ and $s = @s$.",
            K=K,
            w=frequency,
            z=circle,
            s=point,
        ),
        board.equation(
            K, b.mul(t.ONE if signed else board.write(sp.sign(analog.lead)), b.div(*moduli)), gain
        ),
    )
