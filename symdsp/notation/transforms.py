"""Write polynomials, rational functions and partial fractions in powers of z⁻¹ or of z."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import sympy as sp
from sympy import Expr

from symdsp.algebra.fractions import Form
from symdsp.algebra.polynomial import Polynomial
from symdsp.algebra.ratio import Ratio, Rational, Taps
from symdsp.algebra.roots import Root
from symdsp.algebra.symbols import ONE, ZERO
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.notation.writer import Writer


def z_power(write: Writer, exponent: Expr | int) -> Node:
    return b.power(b.Z, write(sp.S.Zero + exponent))


def tap_terms(write: Writer, taps: Taps) -> list[Node]:
    return write.weighted(_tap(write, weight, delay) for delay, weight in taps.terms)


def _tap(write: Writer, weight: Expr, delay: Expr) -> tuple[Expr, Node]:
    """a⁻¹z, and not (1/a)z."""
    number, rest = weight.as_coeff_Mul()
    if delay != 0 and number.is_Integer and rest.is_Pow and rest.base.is_Symbol and rest.exp.is_negative:
        return number, b.mul(b.power(write(rest.base), write(rest.exp)), z_power(write, -delay))
    return weight, z_power(write, -delay)


def write_taps(write: Writer, taps: Taps) -> Node:
    return b.add(*tap_terms(write, taps))


def in_inverse_powers(write: Writer, poly: Polynomial, delay: Expr = ZERO) -> Node:
    """z^(−delay)·poly(z⁻¹), multiplied out."""
    return write_taps(write, Taps.from_polynomial(poly, delay))


def in_powers(write: Writer, poly: Polynomial, variable: Node = b.Z) -> Node:
    """poly(variable), highest power first."""
    terms = reversed(list(enumerate(poly.coefficients)))
    return b.add(*write.weighted((c, b.power(variable, b.number(k))) for k, c in terms))


def pole_factor(write: Writer, pole: Expr, form: Form, order: int = 1) -> Node:
    """(1 − pz⁻¹)^order or (z − p)^order."""
    lead, rest = (t.ONE, z_power(write, -1)) if form == "z^-1" else (b.Z, t.ONE)
    whole = pole.is_Add and (form == "z^-1" or not pole.has(sp.I))
    term = b.neg(b.mul(write(pole), rest)) if whole else b.add(*write.weighted([(-pole, rest)]))
    return b.power(b.add(lead, term), b.number(order))


def pole_factors(write: Writer, poles: Iterable[Root], form: Form) -> Node:
    return b.mul(*(pole_factor(write, pole.value, form, pole.order) for pole in poles))


def fraction(write: Writer, coefficient: Node, pole: Expr, order: int, form: Form) -> Node:
    """One partial fraction."""
    top = b.mul(coefficient, b.Z) if form == "z" else coefficient
    return b.div(top, pole_factor(write, pole, form, order))


def write_factors(write: Writer, factors: Sequence[tuple[Polynomial, int]], in_z: bool = False) -> Node:
    written = (
        (in_powers(write, factor.reversed()) if in_z else in_inverse_powers(write, factor), count)
        for factor, count in factors
    )
    return b.mul(*(b.power(node, b.number(count)) for node, count in written))


def write_rational(write: Writer, rational: Rational, in_z: bool = False) -> Node:
    """With the denominator in the factors that it has."""
    bottom = write_factors(write, rational.factors, in_z)
    if not in_z:
        return b.div(in_inverse_powers(write, rational.top, rational.delay), bottom)
    surplus = rational.bottom.degree - rational.top.degree - rational.delay
    top = in_powers(write, rational.top.reversed())
    if surplus.is_negative:
        return b.div(top, b.mul(z_power(write, -surplus), bottom))
    lifted = z_power(write, surplus)
    return b.div(b.mul(lifted, top) if isinstance(top, t.Add) else b.mul(top, lifted), bottom)


def write_ratio(write: Writer, ratio: Ratio) -> Node:
    bottom = b.mul(*(b.power(write_taps(write, factor), b.number(count)) for factor, count in ratio.bottom))
    weights = [weight for _, weight in ratio.top.terms]
    # A fraction such as 1/(M + 1) that every term shares is written once, in front.
    if ratio.bottom and weights[1:] and sp.denom(shared := weights[0]).is_Add and shared.free_symbols:
        if all(weight in (shared, -shared) for weight in weights):
            signs = Taps(tuple((delay, ONE if c == shared else -ONE) for delay, c in ratio.top.terms))
            return b.mul(write(shared), b.div(write_taps(write, signs), bottom))
    return b.div(write_taps(write, ratio.top), bottom)


def delayed(write: Writer, node: Node, delay: Expr, weight: Expr = ONE) -> Node:
    """weight·z^(−delay) times a transform, on its numerator if it is one fraction."""
    if isinstance(node, t.Neg):
        return b.neg(delayed(write, node.operand, delay, weight))
    top, bottom = (node.top, node.bottom) if isinstance(node, t.Div) else (node, t.ONE)
    shift = z_power(write, -delay)
    product = b.mul(shift, top) if "z" in t.free_names(top) else b.mul(top, shift)
    return b.div(b.mul(write(weight), product), bottom)
