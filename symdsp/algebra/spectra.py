"""Functions of ω: sums of terms c·ωᵏ·e^(−jωd) on bands of frequency, and ratios of such sums."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cmp_to_key

import sympy as sp
from sympy import Expr

from symdsp.algebra.balls import rough
from symdsp.algebra.equality import is_real, is_zero
from symdsp.algebra.facts import Facts
from symdsp.algebra.polar_form import polar
from symdsp.algebra.ratio import NotRational, Ratio, Taps, delay_order
from symdsp.algebra.scalars import conjugate, tidy, total
from symdsp.algebra.symbols import ONE, ZERO, Cos, Sin, linear, parameters, released
from symdsp.base.errors import Refused

omega = sp.Symbol("omega", real=True)
Terms = dict[Expr, dict[int, Expr]]  # for each delay d, the coefficient of each power of ω
_MOST_TURNS = 12


class NotElementary(Refused):
    """The expression is not a sum of terms c·ωᵏ·e^(−jωd)."""


def in_exponentials(expr: Expr) -> Expr:
    def euler(wave: Expr) -> Expr:
        up, down = sp.exp(sp.I * wave.args[0]), sp.exp(-sp.I * wave.args[0])
        return (up + down) / 2 if isinstance(wave, Cos) else (up - down) / (2 * sp.I)

    return expr.xreplace({wave: euler(wave) for wave in expr.atoms(Cos, Sin) if wave.has(omega)})


def _monomials(expr: Expr, variable: Expr) -> list[tuple[Expr, int, Expr]]:
    """(c, k, d) for each term c·variableᵏ·e^(−j·variable·d)."""
    if not expr.has(variable):
        return [(expr, 0, ZERO)]
    if expr == variable:
        return [(ONE, 1, ZERO)]
    if expr.is_Add:
        return [term for arg in expr.args for term in _monomials(arg, variable)]
    if isinstance(expr, sp.exp) and (line := linear(sp.expand_mul(expr.args[0]), variable)):
        return [(sp.exp(line[1]), 0, sp.expand(sp.I * line[0]))]
    if not expr.is_Mul and not (expr.is_Pow and expr.exp.is_Integer and 0 < expr.exp <= 12):
        raise NotElementary("This is not a sum of powers of ω times exponentials.")
    found = [(ONE, 0, ZERO)]
    for factor in expr.args if expr.is_Mul else [expr.base] * int(expr.exp):
        more = _monomials(factor, variable)
        found = [(c * e, k + m, d + f) for c, k, d in found for e, m, f in more]
    return found


def terms_of(expr: Expr) -> Terms:
    gathered: dict[tuple[Expr, int], list[Expr]] = {}
    for weight, degree, delay in _monomials(in_exponentials(expr), omega):
        gathered.setdefault((delay, degree), []).append(weight)
    found: Terms = {}
    for delay, degree in sorted(gathered, key=lambda key: (str(key[0].has(sp.I)), key[1])):
        if (weight := total(gathered[delay, degree])) != 0:
            found.setdefault(delay, {})[degree] = weight
    return found if any(d.has(sp.I) for d in found) else {d: found[d] for d in sorted(found, key=delay_order)}


def polynomial(weights: dict[int, Expr], variable: Expr = omega) -> Expr:
    return sp.Add(*(weight * variable**degree for degree, weight in weights.items()))


def collected(expr: Expr) -> Expr:
    return sp.Add(*(polynomial(each) * sp.exp(-sp.I * omega * d) for d, each in terms_of(expr).items()))


def antiderivative(expr: Expr, variable: Expr = omega) -> Expr:
    found = []
    for weight, degree, delay in _monomials(in_exponentials(expr), variable):
        if is_zero(delay):
            found.append(weight * variable ** (degree + 1) / (degree + 1))
            continue
        rate = -sp.I * delay
        by_parts = (
            (-1) ** k * math.perm(degree, k) * variable ** (degree - k) / rate ** (k + 1)
            for k in range(degree + 1)
        )
        found.append(weight * sp.exp(rate * variable) * sp.Add(*by_parts))
    return sp.Add(*found)


def ratio_of(expr: Expr) -> Ratio:
    """As a ratio of polynomials in z = e^(jω)."""

    def read(part: Expr) -> Ratio:
        if part.has(omega) and part.is_Add:
            return Ratio.sum(map(read, part.args))
        if part.has(omega) and part.is_Mul:
            return math.prod(map(read, part.args[1:]), start=read(part.args[0]))
        if part.has(omega) and part.is_Pow and part.exp.is_Integer:
            return read(part.base) ** part.exp
        ((weight, degree, delay),) = _monomials(part, omega)
        if degree or not is_real(delay):
            raise NotElementary("This is not a function of e^(jω) alone.")
        return Ratio(Taps.of([(delay, weight)]))

    try:
        ratio = read(in_exponentials(expr))
    except (NotElementary, ValueError):
        raise NotRational("This is not a ratio of polynomials in e^(jω).") from None
    if not all(d.is_integer for taps in (ratio.top, *(f for f, _ in ratio.bottom)) for d, _ in taps.terms):
        raise NotRational("This holds a power of e^(jω) that is not whole.")
    return ratio


def on_unit_circle(ratio: Ratio) -> Expr:
    def each(taps: Taps) -> Expr:
        return sp.Add(*(weight * sp.exp(-sp.I * omega * released(delay)) for delay, weight in taps.terms))

    return each(ratio.top) / sp.Mul(*(each(factor) ** count for factor, count in ratio.bottom))


def mirrored(taps: Taps) -> Taps:
    """The taps whose value on the unit circle is the conjugate."""
    return Taps.of((-delay, conjugate(weight)) for delay, weight in taps.terms)


def denominator_of(ratio: Ratio) -> Taps:
    return math.prod((factor**count for factor, count in ratio.bottom), start=Taps(((ZERO, ONE),)))


def leading_moments(taps: Taps, place: Expr) -> tuple[int, Expr, Expr]:
    """The order m of a zero at ω = place, and the sums Σ c·dᵏ·e^(−jωd) there for k = m and m + 1."""
    turned = [(released(d), c * sp.exp(sp.expand(-sp.I * place * released(d)))) for d, c in taps.terms]

    def moment(order: int) -> Expr:
        return sp.Add(*(c * d**order for d, c in turned))

    order = next(k for k in range(len(turned) + 1) if not is_zero(moment(k)))
    return order, moment(order), moment(order + 1)


def value_at(ratio: Ratio, place: Expr) -> Expr | None:
    """The limit at ω = place, untidied; None at a pole."""
    if not ratio.top.terms:
        return ZERO
    (above, top, _), (below, bottom, _) = (
        leading_moments(p, place) for p in (ratio.top, denominator_of(ratio))
    )
    return ZERO if above > below else top / bottom if above == below else None


def group_delay_at(ratio: Ratio, place: Expr) -> Expr:
    """A number whose real part is the limit of the group delay, also at a zero on the unit circle."""
    top, bottom = (leading_moments(taps, place) for taps in (ratio.top, denominator_of(ratio)))
    return top[2] / ((top[0] + 1) * top[1]) - bottom[2] / ((bottom[0] + 1) * bottom[1])


@dataclass(frozen=True)
class Band:
    """A function of ω for low < ω < high, and zero elsewhere."""

    low: Expr
    high: Expr
    value: Expr

    def shifted(self, by: Expr) -> Band:
        low, high = sp.expand(self.low + by), sp.expand(self.high + by)
        return Band(low, high, self.value.xreplace({omega: omega - by}))


def in_order(first: Expr, second: Expr, facts: Facts) -> bool:
    """Whether first ≤ second, which is supposed if it may be so."""
    if facts.at_most(first, second):
        return True
    if facts.at_most(second, first):
        return False
    if not parameters(first) or not parameters(second):
        turned = (first if parameters(first) else second).could_extract_minus_sign()
        facts.suppose(-second if turned else first, "<", -first if turned else second)
        return True
    gap = sp.expand(second - first)
    negative = sp.Add(*(term for term in sp.Add.make_args(gap) if term.could_extract_minus_sign()))
    facts.suppose(-negative, "<", gap - negative)
    return True


def wrapped(place: Expr, facts: Facts) -> Expr:
    """The same frequency in −π < ω ≤ π."""
    if not parameters(place):
        near = sp.expand(place - 2 * sp.pi * round(rough(place).real / (2 * math.pi)))
        return sp.pi if is_zero(near + sp.pi) else near
    for turns in sorted(range(-_MOST_TURNS, _MOST_TURNS), key=abs):
        near = sp.expand(place + 2 * sp.pi * turns)
        if facts.less(-sp.pi, near) is not False and facts.less(near, sp.pi) is not False:
            in_order(-sp.pi, near, facts)
            in_order(near, sp.pi, facts)
            return near
    raise Refused("A frequency here lies many periods out. Bring it between -pi and pi.")


def frequency_of(base: Expr, facts: Facts | None) -> Expr:
    """The ω with e^(jω) = base. With `facts`, the one in −π < ω ≤ π."""
    radius, angle = polar(base)
    angle = angle if is_zero(radius - 1) else angle + sp.pi
    return wrapped(angle, facts) if facts else angle


def folded(bands: Iterable[Band], facts: Facts) -> list[Band]:
    """Whatever lies beyond ±π, moved back by whole periods."""
    found = []
    pending = [(band, 0) for band in bands]
    while pending:
        band, turns = pending.pop()
        if turns > _MOST_TURNS:
            raise Refused("A band here spans many periods. Bring its edges between -pi and pi.")
        if not in_order(band.high, sp.pi, facts):
            cut = sp.pi if in_order(band.low, sp.pi, facts) else band.low
            parts = [Band(band.low, cut, band.value), Band(cut, band.high, band.value).shifted(-2 * sp.pi)]
        elif not in_order(-sp.pi, band.low, facts):
            cut = -sp.pi if in_order(-sp.pi, band.high, facts) else band.high
            parts = [Band(cut, band.high, band.value), Band(band.low, cut, band.value).shifted(2 * sp.pi)]
        else:
            found.append(band)
            continue
        pending += [(part, turns + 1) for part in parts if not is_zero(part.high - part.low)]
    return found


def apart(bands: list[Band], facts: Facts) -> list[Band]:
    """The sum of the bands, as bands that do not overlap, from left to right."""

    def order(first: Expr, second: Expr) -> int:
        guess = sorted((first, second), key=_typical)
        return -1 if in_order(guess[0], guess[1], facts) == (guess[0] == first) else 1

    edges = sorted({edge for band in bands for edge in (band.low, band.high)}, key=_typical)
    edges.sort(key=cmp_to_key(order))
    found: list[Band] = []
    for place, (low, high) in enumerate(itertools.pairwise(edges)):
        over = (band.value for band in bands if edges.index(band.low) <= place < edges.index(band.high))
        value = collected(sp.Add(*over))
        if found and found[-1].high == low and collected(found[-1].value - value) == 0:
            found[-1] = Band(found[-1].low, high, value)
        elif value != 0:
            found.append(Band(low, high, value))
    return found


def _typical(edge: Expr) -> float:
    """Where an edge would lie for usual values: cutoffs small, and numbered ones rising."""
    names = sorted(parameters(edge), key=lambda name: (name.name[-1] != "c", name.name))
    sizes = {
        name: sp.Rational(3 if name.name[-1] == "c" else 10 + ord(name.name[-1]) % 16, 10) for name in names
    }
    return rough(edge.xreplace(sizes)).real


def convolved(first: Band, second: Band, facts: Facts) -> list[Band]:
    """1/2π times their convolution, on the whole line of frequencies."""
    if not in_order(first.high - first.low, second.high - second.low, facts):
        first, second = second, first
    theta = sp.Dummy(real=True)
    product = first.value.xreplace({omega: theta}) * second.value.xreplace({omega: omega - theta})
    area = antiderivative(product, theta) / (2 * sp.pi)
    a, b, c, d = first.low, first.high, second.low, second.high
    spans = ((a + c, b + c, a, omega - c), (b + c, a + d, a, b), (a + d, b + d, omega - d, b))
    return [
        Band(low, high, collected(area.xreplace({theta: stop}) - area.xreplace({theta: start})))
        for low, high, start, stop in spans
        if not is_zero(high - low)
    ]


def area_of(bands: Iterable[Band]) -> Expr:
    ends = ((antiderivative(band.value), band) for band in bands)
    return tidy(sp.Add(*(f.xreplace({omega: b.high}) - f.xreplace({omega: b.low}) for f, b in ends)))
