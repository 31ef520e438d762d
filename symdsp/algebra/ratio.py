"""Rational functions of z, with delays of any length kept apart from the degree."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import sympy as sp
from sympy import Expr

from symdsp.algebra.equality import is_zero
from symdsp.algebra.polynomial import UNIT, Polynomial
from symdsp.algebra.roots import Root, factor_roots, factors, in_order
from symdsp.algebra.scalars import power, tidy, total
from symdsp.algebra.symbols import ONE, ZERO, parameters, released, z
from symdsp.base.errors import Refused
from symdsp.base.limits import DEGREE, require_degree


class NotRational(Refused):
    """The expression is not a ratio of polynomials in z."""


@dataclass(frozen=True)
class Taps:
    """A sum of terms c·z^(−d), as pairs (d, c) by increasing delay. A delay may be long or symbolic."""

    terms: tuple[tuple[Expr, Expr], ...]

    @staticmethod
    def of(terms: Iterable[tuple[Expr, Expr]]) -> Taps:
        gathered: dict[Expr, list[Expr]] = {}
        for delay, weight in terms:
            gathered.setdefault(delay, []).append(weight)
        sums = ((delay, total(gathered[delay])) for delay in sorted(gathered, key=delay_order))
        return Taps(tuple((delay, weight) for delay, weight in sums if not weight.is_zero))

    @staticmethod
    def from_polynomial(poly: Polynomial, delay: Expr = ZERO) -> Taps:
        return Taps(tuple((delay + k, c) for k, c in enumerate(poly.coefficients) if c != 0))

    def __add__(self, other: Taps) -> Taps:
        return Taps.of(self.terms + other.terms)

    def __mul__(self, other: Taps) -> Taps:
        if self == _ONE or other == _ONE:
            return other if self == _ONE else self
        if min(len(self.terms), len(other.terms)) > 8 and self.is_dense and other.is_dense:
            (a, p), (b, q) = self.dense(), other.dense()
            return Taps.from_polynomial(p * q, a + b)
        return Taps.of((d + e, a * b) for d, a in self.terms for e, b in other.terms)

    def __pow__(self, count: int) -> Taps:
        if len(self.terms) == 1:
            return Taps(((self.terms[0][0] * count, tidy(power(self.terms[0][1], count))),))
        require_degree(count * (len(self.terms) - 1))
        if count < 2:
            return self if count else _ONE
        half = self ** (count // 2)
        return half * half * self ** (count % 2)

    @property
    def is_dense(self) -> bool:
        """Whether it is one delay times a polynomial within the degree limit."""
        spans = [delay - self.terms[0][0] for delay, _ in self.terms]
        return all(span.is_Integer and span <= DEGREE for span in spans)

    def dense(self) -> tuple[Expr, Polynomial]:
        """(d, P) with self = z^(−d)·P(z⁻¹)."""
        if not self.terms:
            return ZERO, Polynomial(())
        first = self.terms[0][0]
        span = released(self.terms[-1][0] - first)
        if any(parameters(delay - first) for delay, _ in self.terms):
            raise Refused("This needs a polynomial whose degree is a number. Give the delay a value.")
        require_degree(int(span))
        weights = {int(released(delay - first)): weight for delay, weight in self.terms}
        return first, Polynomial.of(weights.get(k, ZERO) for k in range(int(span) + 1))

    def clusters(self, gap: int) -> list[Taps]:
        """Split wherever the next delay is more than `gap` later, or by a symbolic amount."""
        groups: list[list[tuple[Expr, Expr]]] = []
        for term in self.terms:
            step = term[0] - groups[-1][-1][0] if groups else None
            if step is None or not step.is_Integer or step > gap or term[0] - groups[-1][0][0] > DEGREE:
                groups.append([])
            groups[-1].append(term)
        return [Taps(tuple(group)) for group in groups]

    def expression(self) -> Expr:
        return sp.Add(*(weight * z**-delay for delay, weight in self.terms))


_ONE = Taps(((ZERO, ONE),))


def delay_order(delay: Expr) -> tuple[object, ...]:
    """A sort key: symbolic delays count as long."""
    if delay.is_Integer:
        return 0, "", delay.p
    offset, symbolic = released(delay).as_coeff_Add()
    return (
        symbolic.xreplace(dict.fromkeys(symbolic.free_symbols, ONE)),
        str(symbolic) if symbolic else "",
        offset,
    )


@dataclass(frozen=True)
class Ratio:
    """Taps over a product of factors. Each factor starts with 1, and stays as it was typed."""

    top: Taps
    bottom: tuple[tuple[Taps, int], ...] = ()

    @staticmethod
    def read(expr: Expr) -> Ratio:
        if not expr.has(z):
            return Ratio(Taps.of([(ZERO, expr)]))
        if expr.is_Add:
            return Ratio.sum(map(Ratio.read, expr.args))
        if expr.is_Mul:
            product = Ratio(_ONE)
            for factor in expr.args:
                product *= Ratio.read(factor)
            return product
        base, exponent = expr.as_base_exp()
        if expr == z or (expr.is_Pow and exponent.is_integer):
            return Ratio.read(base) ** exponent if base != z else Ratio(Taps(((-exponent, ONE),)))
        raise NotRational("This is not a ratio of polynomials in z.")

    @staticmethod
    def sum(ratios: Iterable[Ratio]) -> Ratio:
        items = list(ratios)
        common: Counter[Taps] = Counter()
        for item in items:
            common |= Counter(dict(item.bottom))
        terms: list[tuple[Expr, Expr]] = []
        for item in items:
            top = item.top
            for factor, count in (common - Counter(dict(item.bottom))).items():
                top *= factor**count
            terms += top.terms
        return Ratio(Taps.of(terms), tuple(common.items()))

    def __mul__(self, other: Ratio) -> Ratio:
        bottom = Counter(dict(self.bottom)) + Counter(dict(other.bottom))
        require_degree(sum((len(factor.terms) - 1) * count for factor, count in bottom.items()))
        return Ratio(self.top * other.top, tuple(bottom.items()))

    def __pow__(self, exponent: Expr) -> Ratio:
        if len(self.top.terms) == 1 and not self.bottom:
            delay, weight = self.top.terms[0]
            return Ratio(Taps(((sp.expand(delay * exponent), tidy(power(weight, exponent))),)))
        if not released(exponent).is_Integer:
            raise NotRational("A factor here has a symbolic power.")
        count = int(released(exponent))
        require_degree(abs(count))
        if count >= 0:
            return Ratio(self.top**count, tuple((factor, k * count) for factor, k in self.bottom))
        if not self.top.terms:
            raise Refused("This divides by zero. Check the denominators.")
        delay, weight = self.top.terms[0]
        top = Taps(((-delay, tidy(1 / weight)),))
        factor = self.top * top
        for below, k in self.bottom:
            top *= below**k
        return Ratio(top**-count, ((factor, -count),) if factor != _ONE else ())

    @property
    def stride(self) -> Expr:
        """The largest M for which the denominator is a polynomial in z^(−M)."""
        delays = [released(delay) for factor, _ in self.bottom for delay, _ in factor.terms[1:]]
        return sp.gcd_list(delays) if delays else ONE

    def denominator(self) -> list[tuple[Polynomial, int]]:
        """The factors of the denominator, split as far as they go."""
        dense = [(factor.dense()[1], count) for factor, count in self.bottom]
        require_degree(sum(poly.degree * count for poly, count in dense))
        split: Counter[Polynomial] = Counter()
        for poly, count in dense:
            for piece, more in factors(poly):
                split[piece] += count * more
        return list(split.items())

    def rational(self) -> Rational:
        delay, top = self.top.dense()
        return Rational(top, tuple(self.denominator()), delay)

    def poles(self) -> list[Root]:
        """The poles away from the origin that the numerator does not cancel."""
        if self.top.is_dense:
            return self.rational().reduced()[0].poles
        left = []
        for pole in Rational(UNIT, tuple(self.denominator())).poles:
            order = pole.order
            while order and is_zero(
                sp.Add(*(c * d ** (pole.order - order) * pole.value**-d for d, c in self.top.terms))
            ):
                order -= 1
            left += [Root(pole.value, order)] if order else []
        return left


@dataclass(frozen=True)
class Rational:
    """z^(−delay)·top(z⁻¹) over a product of polynomials in z⁻¹, each starting with 1."""

    top: Polynomial
    factors: tuple[tuple[Polynomial, int], ...] = ()
    delay: Expr = ZERO

    @cached_property
    def bottom(self) -> Polynomial:
        return Polynomial.product(factor**count for factor, count in self.factors)

    @cached_property
    def poles(self) -> list[Root]:
        """The roots of the denominator, the origin apart."""
        return in_order(
            Root(value, count) for factor, count in self.factors for value in factor_roots(factor)
        )

    def ratio(self) -> Ratio:
        bottom = tuple((Taps.from_polynomial(factor), count) for factor, count in self.factors)
        return Ratio(Taps.from_polynomial(self.top, self.delay), bottom)

    def reduced(self) -> tuple[Rational, Polynomial]:
        """In lowest terms, and the factor that was cancelled."""
        top, cancelled = self.top, UNIT
        kept: Counter[Polynomial] = Counter()
        for factor, count in self.factors:
            for _ in range(count):
                common = _common_factor(top, factor) if top else factor
                rest = factor
                if common.degree > 0:
                    top, rest, cancelled = (
                        divmod(top, common)[0],
                        divmod(factor, common)[0],
                        cancelled * common,
                    )
                if rest.degree > 0:
                    kept[rest] += 1
        return (self if cancelled == UNIT else Rational(top, tuple(kept.items()), self.delay)), cancelled


def _common_factor(top: Polynomial, factor: Polynomial) -> Polynomial:
    if top.degree < 1:
        return UNIT
    if not (top.is_rational and factor.is_rational) and factor.degree < 3:
        # Trying the roots is cheaper than Euclid's algorithm on symbols.
        in_z = top.reversed().coefficients
        shared = [p for p in factor_roots(factor) if is_zero(sp.Add(*(c * p**k for k, c in enumerate(in_z))))]
        return factor if len(shared) == factor.degree else Polynomial.of([ONE, *(-p for p in shared)])
    common = top.gcd(factor)
    return common.scaled(1 / common[0])
