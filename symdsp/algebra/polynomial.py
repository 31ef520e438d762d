"""Dense polynomials in one variable, with tidy SymPy coefficients."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import zip_longest

import sympy as sp
from flint import acb_poly, ctx, fmpq, fmpq_poly
from sympy import Expr

from symdsp.algebra.balls import ball, float_bits, to_float
from symdsp.algebra.scalars import tidy, total
from symdsp.algebra.symbols import ONE, ZERO


@dataclass(frozen=True)
class Polynomial:
    """Coefficients from the constant term up, with no zero at the top."""

    coefficients: tuple[Expr, ...]

    @staticmethod
    def of(values: Iterable[Expr]) -> Polynomial:
        coefficients = list(values)
        while coefficients and coefficients[-1].is_Number and not coefficients[-1]:
            coefficients.pop()
        return Polynomial(tuple(coefficients))

    @staticmethod
    def from_flint(poly: fmpq_poly) -> Polynomial:
        return Polynomial(tuple(sp.Rational(int(c.p), int(c.q)) for c in poly.coeffs()))

    @staticmethod
    def product(factors: Iterable[Polynomial]) -> Polynomial:
        each = list(factors)
        if len(each) > 2 and all(factor.is_rational for factor in each):
            return Polynomial.from_flint(
                math.prod((factor.to_flint() for factor in each), start=fmpq_poly([1]))
            )
        return math.prod(each, start=UNIT)

    @property
    def degree(self) -> int:
        return len(self.coefficients) - 1

    @property
    def is_rational(self) -> bool:
        return all(c.is_Rational for c in self.coefficients)

    @property
    def is_constant_coefficient(self) -> bool:
        return not any(c.free_symbols for c in self.coefficients)

    def to_flint(self) -> fmpq_poly:
        return fmpq_poly([fmpq(c.p, c.q) for c in self.coefficients])

    def __bool__(self) -> bool:
        return bool(self.coefficients)

    def __getitem__(self, power: int) -> Expr:
        return self.coefficients[power] if 0 <= power <= self.degree else ZERO

    def __add__(self, other: Polynomial) -> Polynomial:
        return Polynomial.of(map(total, zip_longest(self.coefficients, other.coefficients, fillvalue=ZERO)))

    def __sub__(self, other: Polynomial) -> Polynomial:
        return self + Polynomial(tuple(-c for c in other.coefficients))

    def __mul__(self, other: Polynomial) -> Polynomial:
        if self == UNIT or other == UNIT:
            return other if self == UNIT else self
        if self.is_rational and other.is_rational:
            return Polynomial.from_flint(self.to_flint() * other.to_flint())
        return Polynomial.of(
            total(self[i] * other[k - i] for i in range(max(0, k - other.degree), min(k, self.degree) + 1))
            for k in range(self.degree + other.degree + 1)
        )

    def __pow__(self, count: int) -> Polynomial:
        return Polynomial.product([self] * count)

    def __divmod__(self, divisor: Polynomial) -> tuple[Polynomial, Polynomial]:
        if self.is_rational and divisor.is_rational:
            quotient, remainder = divmod(self.to_flint(), divisor.to_flint())
            return Polynomial.from_flint(quotient), Polynomial.from_flint(remainder)
        rest = list(self.coefficients)
        terms = []
        for top in range(self.degree, divisor.degree - 1, -1):
            terms.append(tidy(rest.pop() / divisor[divisor.degree]))
            for k in range(divisor.degree):
                place = top - divisor.degree + k
                rest[place] = total([rest[place], -terms[-1] * divisor[k]])
        return Polynomial.of(reversed(terms)), Polynomial.of(rest)

    def scaled(self, factor: Expr) -> Polynomial:
        return self if factor == 1 else Polynomial.of(tidy(c * factor) for c in self.coefficients)

    def raised(self, count: int) -> Polynomial:
        """Times the variable to the power `count`."""
        return Polynomial.of((ZERO,) * count + self.coefficients)

    def reversed(self) -> Polynomial:
        return Polynomial.of(self.coefficients[::-1])

    def derivative(self) -> Polynomial:
        return Polynomial.of(k * c for k, c in enumerate(self.coefficients) if k)

    def gcd(self, other: Polynomial) -> Polynomial:
        """The greatest common divisor, with leading coefficient 1."""
        if self.is_rational and other.is_rational:
            return Polynomial.from_flint(self.to_flint().gcd(other.to_flint()))
        a, b = self, other
        while b:
            a, b = b, divmod(a, b)[1]
        return a.scaled(1 / a[a.degree])

    def at(self, point: Expr) -> Expr:
        return self.taylor(point, 1)[0]

    def taylor(self, point: Expr, count: int) -> list[Expr]:
        """The first coefficients in powers of (variable − point)."""
        if point.has(sp.Float) and not point.free_symbols and self.is_constant_coefficient:
            bits = float_bits(point)
            with ctx.workprec(bits + 64):
                poly, centre = acb_poly([ball(c, {}) for c in self.coefficients]), ball(point, {})
                values = []
                for order in range(count):
                    values.append(to_float(poly(centre) / math.factorial(order), bits))
                    poly = poly.derivative()
            return values
        if point.is_Rational and self.degree > 3 and self.is_rational:
            exact, place, values = self.to_flint(), fmpq(point.p, point.q), []
            for order in range(count):
                value, exact = exact(place) / math.factorial(order), exact.derivative()
                values.append(sp.Rational(int(value.p), int(value.q)))
            return values
        terms = [(k, c) for k, c in enumerate(self.coefficients) if c != 0]
        return [
            total(math.comb(k, order) * c * point ** (k - order) for k, c in terms if k >= order)
            for order in range(count)
        ]


UNIT = Polynomial((ONE,))


def series_quotient(top: list[Expr], bottom: list[Expr], count: int) -> list[Expr]:
    """The first coefficients of a quotient of power series."""
    terms: list[Expr] = []
    for k in range(count):
        known = (-terms[k - i] * bottom[i] for i in range(1, min(k, len(bottom) - 1) + 1))
        terms.append(tidy(total([top[k] if k < len(top) else ZERO, *known]) / bottom[0]))
    return terms
