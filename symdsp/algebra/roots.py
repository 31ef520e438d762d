"""Factor polynomials and find their roots: exactly where that is readable, else certified to many digits."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

import sympy as sp
from flint import acb, acb_poly, arb, ctx
from sympy import Expr

from symdsp.algebra.balls import BITS, ball, rough, to_float
from symdsp.algebra.equality import equal, is_real, is_zero
from symdsp.algebra.field import Field
from symdsp.algebra.polar_form import polar, tidy_base
from symdsp.algebra.polynomial import Polynomial
from symdsp.algebra.scalars import square_root, tidy, total
from symdsp.algebra.symbols import ONE, ZERO, Cos, z
from symdsp.base.errors import Refused

_LONGEST_SURD = 1000


@dataclass(frozen=True)
class Root:
    value: Expr
    order: int = 1

    @property
    def approximate(self) -> bool:
        return bool(self.value.has(sp.Float))


def in_order(roots: Iterable[Root]) -> list[Root]:
    """Merged where equal, and sorted by modulus and then by angle in (−π, π]."""
    merged: list[tuple[complex, Root]] = []
    for root in roots:
        place = rough(root.value)
        for i, (other_place, other) in enumerate(merged):
            if cmath.isclose(place, other_place) and equal(root.value, other.value):
                merged[i] = other_place, Root(other.value, other.order + root.order)
                break
        else:
            merged.append((place, root))

    def key(entry: tuple[complex, Root]) -> tuple[object, ...]:
        place, root = entry
        names = sorted(map(str, root.value.free_symbols))
        angle = math.pi if abs(place.imag) <= 1e-25 * -place.real else cmath.phase(place)
        exact = abs(root.value) if root.value.is_Rational else ZERO
        return names, float(f"{abs(place):.13g}"), round(angle, 12), exact

    return [root for _, root in sorted(merged, key=key)]


def factors(poly: Polynomial) -> list[tuple[Polynomial, int]]:
    """Factors with constant term 1 and no repeated root, and their multiplicities. poly(0) is not 0."""
    if poly.degree < 2:
        pieces = [(poly, 1)] if poly.degree == 1 else []
    elif poly.is_rational:
        pieces = [(Polynomial.from_flint(f), int(count)) for f, count in poly.to_flint().factor()[1]]
    elif any(c.has(sp.Float) for c in poly.coefficients):
        pieces = [(poly, 1)]
    else:
        pieces = [
            (part, count * more) for f, count in _symbolic_factors(poly) for part, more in _square_free(f)
        ]
    return [(piece.scaled(1 / piece[0]), count) for piece, count in pieces]


def _symbolic_factors(poly: Polynomial) -> list[tuple[Polynomial, int]]:
    expr = sp.Add(*(c * z**k for k, c in enumerate(poly.coefficients)))
    field = Field([expr])
    variable = field.ring.gen(field.generators.index(z))
    found = []
    for factor, count in field.fraction(expr)[0].factor()[1]:
        coefficients = []
        while not factor.is_zero():
            factor, constant = divmod(factor, variable)
            coefficients.append(tidy(field.expression(constant)))
        if len(coefficients) > 1:
            found.append((Polynomial.of(coefficients), int(count)))
    return found


def _square_free(poly: Polynomial) -> list[tuple[Polynomial, int]]:
    if poly.degree < 2 or not poly.is_constant_coefficient:
        return [(poly, 1)]
    repeated = poly.gcd(poly.derivative())
    if repeated.degree < 1:
        return [(poly, 1)]
    return [(divmod(poly, repeated)[0], 1), *_square_free(repeated)]


def roots(poly: Polynomial) -> list[Root]:
    """The roots in z of a polynomial in z⁻¹ whose constant term is not 0."""
    return in_order(Root(value, count) for factor, count in factors(poly) for value in factor_roots(factor))


def factor_roots(factor: Polynomial) -> list[Expr]:
    """The roots in z of one factor in z⁻¹, as `factors` gives it."""
    if factor.degree == 1:
        return [tidy_base(-factor[1])]
    if factor.degree == 2 and not _has_a_long_surd(factor):
        return _quadratic(factor[1], factor[2])
    if factor.degree > 2 and all(c == 0 for c in factor.coefficients[1:-1]):
        return _on_a_circle(-factor[factor.degree], factor.degree)
    if not factor.is_constant_coefficient:
        return _scaled_roots(factor)
    values, bits = _certified(factor.reversed())
    floats = [to_float(value, bits) for value in values]
    return (factor.degree > 2 and _recognised(factor, floats)) or floats


def _has_a_long_surd(factor: Polynomial) -> bool:
    """Rounded coefficients, such as 1.414, give surds like √500151 that help no one."""
    if not factor.is_rational:
        return False
    discriminant = abs(factor[1] ** 2 - 4 * factor[2])
    whole = int(discriminant.p * discriminant.q)
    return not any(
        whole % k == 0 and math.isqrt(whole // k) ** 2 == whole // k for k in range(1, _LONGEST_SURD)
    )


def _quadratic(b: Expr, c: Expr) -> list[Expr]:
    """The roots of z² + bz + c."""
    for cosine in b.atoms(Cos):
        radius = tidy(-b / (2 * cosine))
        if not radius.has(cosine) and equal(radius**2, c):
            return [tidy_base(radius * sp.exp(side * sp.I * cosine.args[0])) for side in (-1, 1)]
    root = square_root(total([b**2, -4 * c]), signed=True)
    return [tidy((-b + side * root) / 2) for side in (-1, 1)]


def _on_a_circle(constant: Expr, count: int) -> list[Expr]:
    """The roots of z^count = constant."""
    radius, angle = polar(constant)
    if radius.free_symbols and not radius.is_positive:
        radius = sp.powdenest(radius ** sp.Rational(1, count), force=True)
    else:
        radius = radius ** sp.Rational(1, count)
    return [tidy_base(radius * sp.exp(sp.I * (angle + 2 * sp.pi * k) / count)) for k in range(count)]


def _scaled_roots(factor: Polynomial) -> list[Expr]:
    """Roots of P(a z⁻¹) for a numeric P, as in 1 + az⁻¹ + a²z⁻² + a³z⁻³."""
    first = next(k for k in range(1, factor.degree + 1) if factor[k] != 0)
    scale = sp.powdenest(factor[first].as_coeff_Mul()[1] ** sp.Rational(1, first), force=True)
    plain = Polynomial.of(tidy(c / scale**k) for k, c in enumerate(factor.coefficients))
    if not plain.is_constant_coefficient:
        raise Refused(
            f"A factor of degree {factor.degree} with symbolic coefficients has no roots in a readable "
            "closed form. Give the parameters values, or type the polynomial in factors."
        )
    return [scale * value for value in factor_roots(plain)]


def _certified(poly: Polynomial) -> tuple[list[acb], int]:
    """Isolated roots, with enough bits to tell each from the unit circle unless it lies on it."""
    bits = BITS + 4 * poly.degree
    for _ in range(6):
        with ctx.workprec(bits + 64):
            try:
                values = _isolated(poly, bits)
            except ValueError:
                bits *= 2
                continue
            close = arb(2) ** (-bits // 4)
            crowded = any(abs(a - b) < close for i, a in enumerate(values) for b in values[:i])
            grazing = any(abs(abs(value) - 1) < close for value in values)
        # An irreducible factor with a root on the circle also has that root's reciprocal.
        if not crowded and (not grazing or poly.gcd(poly.reversed()).degree > 0 or not poly.is_rational):
            return values, bits
        bits *= 2
    raise Refused("The roots of this polynomial lie too close together to tell apart. Type it in factors.")


def _isolated(poly: Polynomial, bits: int) -> list[acb]:
    if poly.is_rational:
        return [value for value, _ in poly.to_flint().numer().complex_roots()]
    with ctx.workprec(4 * bits):
        exact = acb_poly([ball(c, {}).mid() for c in poly.coefficients])
        return list(exact.roots(tol=arb(2) ** -bits, maxprec=8 * bits))


def _recognised(factor: Polynomial, floats: list[Expr]) -> list[Expr] | None:
    """Exact roots, if the factor divides some z^N − c."""
    angles = [Fraction(cmath.phase(rough(value)) / math.pi) for value in floats]
    turns = [angle.limit_denominator(720) for angle in angles]
    if any(abs(turn - angle) > 1e-13 for turn, angle in zip(turns, angles, strict=True)):
        return None
    last = factor[factor.degree]
    if not is_real(last):
        return None
    radius = polar(last)[0] ** sp.Rational(1, factor.degree)
    exact = [tidy_base(radius * sp.exp(sp.I * sp.pi * sp.Rational(turn))) for turn in turns]
    in_z = factor.reversed().coefficients
    vanishes = all(is_zero(sp.Add(*(c * value**k for k, c in enumerate(in_z)))) for value in exact)
    return exact if vanishes and len(set(exact)) == len(exact) else None


def from_roots(values: Iterable[Root]) -> Polynomial:
    """The product of (1 − p z⁻¹) over the roots."""
    return Polynomial.product(Polynomial((ONE, -root.value)) ** root.order for root in values)
