"""Bandlimited signals, exactly: sums of terms c·e^(jan)/(n − τ)ᵏ in a real variable n.

With k = 0 a term is a tone. With k > 0 it is one edge of a band: its spectrum is 0 below a, and
−2πjc·(−j(Ω − a))^(k−1)/(k − 1)!·e^(−j(Ω − a)τ) above. The edges of a signal with no pole cancel above the
last one. So products, shifts, ideal filters and aliasing all stay in this class.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import reduce
from typing import NamedTuple

import sympy as sp
from sympy import Expr

from symdsp.algebra.equality import equal, is_real, is_zero
from symdsp.algebra.piecewise import Order, Stretch
from symdsp.algebra.polar_form import polar
from symdsp.algebra.scalars import total
from symdsp.algebra.symbols import HALF, ONE, ZERO, Cos, Impulse, Sin, linear, n
from symdsp.base.errors import LimitExceeded
from symdsp.base.limits import DEGREE, require_degree

_MOST_TERMS = 130


class NotBands(Exception):
    """The expression is not built from sinusoids and real poles."""


class Key(NamedTuple):
    frequency: Expr
    delay: Expr = ZERO
    power: int = 0  # negative for a power of n above the bar


@dataclass(frozen=True)
class Bands:
    terms: Mapping[Key, Expr]

    @staticmethod
    def of(terms: Iterable[tuple[Key, Expr]]) -> Bands:
        gathered: dict[Key, list[Expr]] = {}
        for (frequency, delay, power), weight in terms:
            key = Key(sp.expand(frequency), sp.expand(delay) if power > 0 else ZERO, power)
            gathered.setdefault(key, []).append(weight)
        _require_terms(len(gathered))
        sums = ((key, total(weights)) for key, weights in gathered.items())
        return Bands({key: weight for key, weight in sums if not is_zero(weight)})

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __iter__(self) -> Iterator[tuple[Key, Expr]]:
        return iter(self.terms.items())

    def __add__(self, other: Bands) -> Bands:
        return Bands.of([*self, *other]) if self and other else self or other

    def __sub__(self, other: Bands) -> Bands:
        return self + other.scaled(-ONE)

    def __mul__(self, other: Bands) -> Bands:
        return Bands.of(
            (Key(a.frequency + b.frequency, delay, power), first * second * share)
            for (a, first), (b, second) in itertools.product(self, other)
            for delay, power, share in _apart(a.delay, a.power, b.delay, b.power)
        )

    def scaled(self, factor: Expr) -> Bands:
        return Bands.of((key, weight * factor) for key, weight in self)

    @property
    def tones(self) -> Bands:
        return Bands({key: weight for key, weight in self if key.power == 0})

    @property
    def edges(self) -> Bands:
        return Bands({key: weight for key, weight in self if key.power > 0})

    @property
    def grows(self) -> bool:
        return any(key.power < 0 for key in self.terms)

    def laurent(self, place: Expr, power: int) -> Expr:
        """The coefficient of 1/(n − place)^power, in the terms that have that delay."""
        return total(
            weight * sp.exp(sp.I * a * place) * (sp.I * a) ** (k - power) / math.factorial(k - power)
            for (a, delay, k), weight in self.edges
            if delay == place and k >= power
        )

    def pole(self) -> Expr | None:
        """A place where the signal is infinite."""
        return next(
            (d for _, d, k in self.edges.terms for i in range(k) if self.laurent(d, i + 1) != 0), None
        )

    def top(self, order: Order) -> Expr:
        """The highest frequency, of either sign."""
        return order.sorted([ZERO, *(order.size(key.frequency) for key in self.terms)])[-1]

    def has_tone_at(self, frequency: Expr) -> bool:
        return any(equal(key.frequency**2, frequency**2) for key in self.tones.terms)

    def at_rate(self, factor: Expr) -> Bands:
        """x(factor·n), for a positive factor."""
        return Bands.of((Key(a * factor, delay / factor, k), w / factor**k) for (a, delay, k), w in self)

    def shifted(self, change: Expr) -> Bands:
        """With the spectrum moved up."""
        return Bands.of((key._replace(frequency=key.frequency + change), weight) for key, weight in self)

    def delayed(self, by: Expr) -> Bands:
        return Bands.of((Key(a, delay + by, k), w * sp.exp(-sp.I * a * by)) for (a, delay, k), w in self)

    def times_frequency(self) -> Bands:
        """With the spectrum multiplied by Ω, which is −j times the derivative."""
        raised = [(key._replace(power=key.power + 1), sp.I * key.power * w) for key, w in self.edges]
        return Bands.of([*raised, *((key, key.frequency * weight) for key, weight in self)])

    def between(self, low: Expr, high: Expr, order: Order) -> Bands:
        """The part of the spectrum in that range. A tone on either end keeps half, as a sinc sum gives."""
        kept: list[tuple[Key, Expr]] = []
        for key, weight in self:
            above, below = order.compare(key.frequency, low, 1), order.compare(key.frequency, high, -1)
            if key.power == 0:
                kept += [(key, weight if above * below else weight / 2)] * (above >= 0 >= below)
            elif below < 0:
                kept += [(key, weight)] if above >= 0 else _moved(key, weight, low)
                kept += _moved(key, -weight, high)
        return Bands.of(kept)

    def spectrum(self, variable: Expr, order: Order) -> list[Stretch]:
        """Where the bands are not zero, from left to right."""
        found: list[Stretch] = []
        places = order.sorted(key.frequency for key in self.edges.terms)
        for count, (low, high) in enumerate(itertools.pairwise(places), 1):
            below = (term for term in self.edges if term[0].frequency in places[:count])
            level = Bands.of(moved for key, weight in below for moved in _moved(key, weight, ZERO))
            formula = sp.Add(
                *(
                    total([2 * sp.pi * weight * (-sp.I) ** k / math.factorial(k - 1)])
                    * variable ** (k - 1)
                    * sp.exp(-sp.I * variable * delay)
                    for (_, delay, k), weight in level
                )
            )
            found += [Stretch(low, high, formula)] * bool(level)
        return found

    def copies_in_base_period(self, order: Order) -> list[int]:
        """Each k for which the bands reach into (2k − 1)π … (2k + 1)π."""
        zones: set[int] = set()
        for band in self.spectrum(sp.Dummy(real=True), order):
            first, last = zone(band.low, order), zone(band.high, order)
            first += order.compare(band.low, (2 * first + 1) * sp.pi) == 0
            last -= order.compare(band.high, (2 * last - 1) * sp.pi) == 0
            if last - first > DEGREE:
                raise LimitExceeded(
                    f"Over {DEGREE} copies of the spectrum overlap, which is the limit. Check the rate's "
                    "unit."
                )
            zones.update(range(first, last + 1))
        return sorted(zones)

    def folded(self, order: Order) -> Bands:
        """The signal within ±π that has the same values at the integers. A tone at π becomes cos(πn)."""
        terms: list[tuple[Key, Expr]] = []
        for key, weight in self.tones:
            place = sp.expand(key.frequency - 2 * sp.pi * zone(key.frequency, order))
            on_edge = place in (sp.pi, -sp.pi)
            terms += (
                [(Key(place), weight / 2), (Key(-place), weight / 2)] if on_edge else [(Key(place), weight)]
            )
        for k in self.copies_in_base_period(order):
            terms += self.edges.shifted(-2 * sp.pi * k).between(-sp.pi, sp.pi, order)
        return Bands.of(terms)


def _require_terms(count: int) -> None:
    if count > _MOST_TERMS:
        raise LimitExceeded(
            f"This spectrum has too many lines and edges: the limit is {_MOST_TERMS}. Use fewer terms or a "
            "lower power."
        )


def zone(frequency: Expr, order: Order) -> int:
    """The whole turns nearest to a frequency; on a tie, the fewer."""
    sign = order.compare(frequency, ZERO)
    if not frequency.free_symbols:
        return sign * int(sp.ceiling(sp.expand(sign * frequency / (2 * sp.pi)) - HALF))
    for turns in range(DEGREE):
        if order.compare(sign * frequency, (2 * turns + 1) * sp.pi, -1) <= 0:
            order.compare(sign * frequency, 2 * turns * sp.pi, -1)  # of two open cases, the lower
            return sign * turns
    raise LimitExceeded(f"A symbolic frequency may lie up to {DEGREE} periods out. Give it as a number.")


def _moved(key: Key, weight: Expr, edge: Expr) -> list[tuple[Key, Expr]]:
    """The terms that carry the same formula of the spectrum, from another edge on."""
    step = -sp.I * (edge - key.frequency)
    turned = weight * sp.exp(sp.expand(step * key.delay))
    return [
        (Key(edge, key.delay, key.power - i), turned * step**i / math.factorial(i)) for i in range(key.power)
    ]


def _apart(a: Expr, i: int, b: Expr, k: int) -> list[tuple[Expr, int, Expr]]:
    """(n − a)^−i·(n − b)^−k in partial fractions, as (delay, power, weight)."""
    if i == 0 or k == 0 or a == b:
        delay, power = a if i else b, i + k
        if power >= 0 or delay == 0:
            return [(delay, power, ONE)]
        return [(ZERO, -m, math.comb(-power, m) * (-delay) ** (-power - m)) for m in range(1 - power)]
    if k < 0:
        return _apart(b, k, a, i)
    if i < 0:
        binomial = ((m, math.comb(-i, m) * b ** (-i - m)) for m in range(1 - i))
        return [(d, p, w * c) for m, c in binomial for d, p, w in _apart(b, -m, b, k)]
    return [
        (p, own - m, (-1) ** m * math.comb(other + m - 1, m) / (p - q) ** (other + m))
        for p, own, q, other in ((a, i, b, k), (b, k, a, i))
        for m in range(own)
    ]


def as_bands(expr: Expr, discrete: bool = False) -> Bands:
    """Raises `NotBands`. In a sequence, δ[n] is sin(πn)/(πn) and (−1)ⁿ is e^(jπn)."""
    if not expr.has(n):
        return Bands.of([(Key(ZERO), expr)])
    if expr == n:
        return Bands({Key(ZERO, ZERO, -1): ONE})
    if expr.is_Add:
        return Bands.of(term for each in expr.args for term in as_bands(each, discrete))
    if expr.is_Mul:
        return reduce(Bands.__mul__, (as_bands(each, discrete) for each in expr.args))
    base, exponent = expr.as_base_exp()
    if exponent.is_Integer and exponent != 1:
        require_degree(abs(int(exponent)))
        factor = as_bands(base, discrete) if exponent > 0 else _reciprocal(base)
        _require_terms((len(factor.terms) - 1) * abs(int(exponent)) + 1)
        return reduce(Bands.__mul__, [factor] * abs(int(exponent)))
    line = linear(exponent if exponent != 1 else expr.args[0], n) if expr.args else None
    if line is None or (exponent != 1 and base.has(n)):
        raise NotBands
    slope, offset = line
    if isinstance(expr, Cos | Sin) and is_real(slope):
        half = HALF if isinstance(expr, Cos) else -sp.I / 2
        return Bands.of(
            (Key(side * slope), (half if side > 0 else sp.conjugate(half)) * sp.exp(side * sp.I * offset))
            for side in (1, -1)
        )
    if exponent != 1 and base is sp.E and is_real(slope / sp.I):
        return Bands.of([(Key(slope / sp.I), sp.exp(offset))])
    if exponent != 1 and discrete and base.is_number and slope.is_Integer and polar(base)[0] == 1:
        return Bands.of([(Key(slope * polar(base)[1]), base**offset)])
    if isinstance(expr, Impulse) and discrete and slope in (1, -1):
        return as_bands(Sin(sp.pi * n) / (sp.pi * n)).delayed(-offset / slope)
    raise NotBands


def _reciprocal(polynomial: Expr) -> Bands:
    if not polynomial.is_polynomial(n) or sp.degree(polynomial, n) > 4:
        raise NotBands
    poly = sp.Poly(polynomial, n)
    roots = sp.roots(poly, multiple=True, cubics=False, quartics=False)
    if len(roots) < poly.degree() or not all(map(is_real, roots)):
        raise NotBands
    factors = (Bands({Key(ZERO, sp.expand(root), 1): ONE}) for root in roots)
    return reduce(Bands.__mul__, factors, Bands({Key(ZERO): 1 / poly.LC()}))
