"""Write bandlimited signals as sinusoids and sincs, and their spectra as impulses and cases."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import sympy as sp
from sympy import Expr

from symdsp.algebra.balls import rough
from symdsp.algebra.bands import Bands, Key
from symdsp.algebra.equality import equal, is_zero
from symdsp.algebra.piecewise import Order, Stretch
from symdsp.algebra.polar_form import polar, principal
from symdsp.algebra.ratio import Ratio, Taps
from symdsp.algebra.scalars import conjugate, tidy, total
from symdsp.algebra.symbols import ZERO, Cos, Sin, Step, n, released
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.notation.writer import Writer

Impulses = tuple[tuple[Node, Node], ...]


def pairs(bands: Bands, order: Order) -> list[tuple[Key, Expr, Expr]]:
    """Each term at a frequency that is not negative, with its weight and that of its mirror image."""
    keys = dict.fromkeys(key._replace(frequency=sp.expand(order.size(key.frequency))) for key in bands.terms)
    return [
        (
            key,
            bands.terms.get(key, ZERO),
            bands.terms.get(key._replace(frequency=-a), ZERO) if a != 0 else ZERO,
        )
        for a in order.sorted(key.frequency for key in keys)
        for key in keys
        if key.frequency == a
    ]


@dataclass(frozen=True)
class SignalWriter:
    """In n a signal is a sequence, so sin(πn)/(πn) is δ[n].

    `rounds` gives decimals for awkward numbers. `gains` scale and shift the sinusoid at each frequency.
    """

    write: Writer
    order: Order
    variable: str = "n"
    prefers_sine: bool = False
    rounds: bool = False
    gains: Mapping[Expr, tuple[Expr, Expr]] = field(default_factory=dict)

    def __call__(self, bands: Bands) -> Node:
        tones = [
            term for key, up, down in pairs(bands.tones, self.order) for term in self._tone(key, up, down)
        ]
        delays = sorted({key.delay for key in bands.edges.terms}, key=lambda delay: rough(delay).real)
        return self._named(b.add(*tones, *(term for delay in delays for term in self._sincs(bands, delay))))

    def formula(self, expr: Expr) -> Node:
        """With a denominator in n under all of its term, so that a 0/0 stays in one fraction."""

        def term(product: Expr) -> Node:
            top, bottom = sp.fraction(product)
            if not any(power.base.has(n) and power.exp.is_negative for power in product.atoms(sp.Pow)):
                return self.write(product)
            gates = sp.Mul(*(each for each in sp.Mul.make_args(top) if isinstance(each, Step)))
            return b.mul(b.div(self.write(top / gates), self.write(bottom)), self.write(gates))

        terms = sp.Add.make_args(expr)
        is_plain = all(term(each) == self.write(each) for each in terms)
        return self._named(self.write(expr) if is_plain else b.add(*map(term, terms)))

    def _named(self, node: Node) -> Node:
        return t.substitute(node, {"n": t.Sym(self.variable)})

    def _number(self, value: Expr) -> Node:
        return (
            self.write.rounded(value)
            if self.rounds and self.write.is_hard_to_read(value)
            else self.write(value)
        )

    def _sum(self, value: Expr) -> Node:
        """2π − 5, and not −5 + 2π."""
        written = self._number(value)
        terms = written.terms if isinstance(written, t.Add) else (written,)
        return b.add(*sorted(terms, key=lambda term: isinstance(term, t.Neg)))

    def _angle(self, frequency: Expr) -> Node:
        if not frequency.is_Add:
            return self.write(frequency * n)
        return b.mul(
            self.write.rounded(frequency) if self.rounds and frequency.is_number else self._sum(frequency),
            b.N,
        )

    def _wave(self, kind: str, frequency: Expr, phase: Expr = ZERO) -> Node:
        return b.call(kind, b.add(self._angle(frequency), self._sum(phase)))

    def _tone(self, key: Key, up: Expr, down: Expr) -> list[Node]:
        a = key.frequency
        if a == 0:
            return [self._number(up)]
        if up == 0 or down == 0:
            return [b.mul(self._number(up + down), self.write(sp.exp(sp.I * n * (a if down == 0 else -a))))]
        weights = {"cos": total([up, down]), "sin": total([sp.I * up, -sp.I * down])}
        gain, shift = self.gains.get(a, (sp.S.One, ZERO))

        def wave(amplitude: Expr, kind: str, phase: Expr = ZERO) -> Node:
            return b.mul(self._number(amplitude * gain), self._wave(kind, a, principal(phase + shift)))

        plain = [wave(w, kind) for kind, w in weights.items() if not is_zero(w)]
        if len(plain) == 1 or not equal(up, conjugate(down)):
            return plain
        size, angle = polar(tidy(2 * up))
        forms = [
            wave(sign * size, kind, angle + turn + flip)
            for kind, turn in (("cos", ZERO), ("sin", sp.pi / 2))[:: -1 if self.prefers_sine else 1]
            for sign, flip in ((1, ZERO), (-1, sp.pi))
        ]
        # The first form is the usual one, so another must be clearly shorter.
        single = min(
            forms, key=lambda form: t.size(form) + 0.5 * (form != forms[0]) + 3 * (form in forms[2:])
        )
        return (
            plain if not (self.rounds or self.gains) and t.size(b.add(*plain)) < t.size(single) else [single]
        )

    def _sincs(self, bands: Bands, delay: Expr) -> list[Node]:
        """The rectangles and triangles of the spectrum, and then whatever is left over one bar."""
        own = Bands({key: weight for key, weight in bands.edges if key.delay == delay}).delayed(-delay)
        lag, on_sample = self.write(n - delay), self.variable == "n" and bool(delay.is_integer)
        terms: list[Node] = []
        rest: list[tuple[Expr, int]] = []
        for (a, _, k), up, down in pairs(own, self.order):
            even, odd = total([up, down]), total([sp.I * up, -sp.I * down]) if a != 0 else ZERO
            if k == 1 and odd != 0:
                weight, odd = tidy(odd * sp.pi), ZERO
                impulse = b.mul(self.write(weight), b.call("delta", lag))
                terms.append(impulse if on_sample and a == sp.pi else self._over(weight * Sin(a * n), 1, lag))
            if k == 2 and even != 0 and a != 0:
                terms.append(self._over(tidy(-2 * even * sp.pi**2) * Sin(a * n / 2) ** 2, 2, lag))
                rest.append((even, k))
            else:
                rest.append((even * Cos(a * n), k))
            rest.append((odd * Sin(a * n), k))
        highest = max(k for _, k in rest)
        sums = {k: sp.Add(*(w for w, power in rest if power == k)) for k in range(1, highest + 1)}
        left = {k: value for k, value in sums.items() if not is_zero(value)}
        if left:
            k = max(left)
            top = sp.Add(*(sp.expand(value * sp.pi**k * n ** (k - power)) for power, value in left.items()))
            terms.append(self._over(top, k, lag))
            if on_sample and k > 2:
                centre = self.write(own.laurent(ZERO, 0))
                return [t.Cases((centre,), (t.Rel((b.N, self.write(delay)), ("=",)),), b.add(*terms))]
        return terms

    def _over(self, top: Expr, power: int, lag: Node) -> Node:
        """top/(πn)^power, with the lag for n."""
        scale, rest = sp.factor_terms(top / sp.pi**power).as_independent(n, as_Add=False)
        above, below = sp.fraction(scale)
        bottom = b.mul(self.write(below), b.power(b.N, b.number(power)))
        return t.substitute(b.div(b.mul(self.write(above), self.write(rest)), bottom), {"n": lag})


def impulses_of(write: Writer, bands: Bands, order: Order, periodic: bool = False) -> Impulses:
    """The place and area of each. In one period, those at −π and π are one."""
    tones = bands.tones
    if periodic:
        tones = Bands.of((Key(sp.pi) if key.frequency == -sp.pi else key, w) for key, w in tones)
    places = order.sorted(key.frequency for key in tones.terms)
    return tuple((write(a), write(tidy(2 * sp.pi * tones.terms[Key(a)]))) for a in places)


def with_impulses(shape: Node, impulses: Impulses, variable: Node) -> Node:
    """A whole spectrum. Cases come last, where they are bracketed."""

    def offset(place: Node) -> Node:
        return b.add(variable, *map(b.neg, place.terms if isinstance(place, t.Add) else (place,)))

    lines = b.elide([b.mul(area, t.Call("delta", (offset(place),))) for place, area in impulses], 12)
    return b.add(lines, shape) if isinstance(shape, t.Cases) else b.add(shape, lines)


def write_stretches(
    write: Writer, found: Sequence[Stretch], variable: sp.Symbol, limit: Expr = sp.oo
) -> Node:
    """Cases, in |variable| if they are even. The function is wanted only within ±`limit`."""
    if not found:
        return t.ZERO
    is_even = all(
        equal(a.low, -z.high) and equal(a.formula, z.formula.xreplace({variable: -variable}))
        for a, z in zip(found, found[::-1], strict=True)
    )
    axis = write(variable)
    measure = b.call("abs", axis) if is_even else axis
    values, conditions = [], []
    for band in found[len(found) // 2 :] if is_even else found:
        central = equal(band.low, -band.high)
        value = write(band.formula)
        values.append(value if central else t.substitute(value, {variable.name: measure}))
        closing = "<=" if band.high == limit else "<"
        if central or (is_even and band.low == 0):
            if band.high == limit:
                return values[0]
            conditions.append(t.Rel((b.call("abs", axis), write(band.high)), (closing,)))
        else:
            conditions.append(t.Rel((write(band.low), measure, write(band.high)), ("<=", closing)))
    return t.Cases(tuple(values), tuple(conditions), t.ZERO)


def phasor(write: Writer, angle: Expr) -> Node:
    """e^(j·angle)."""
    return write(sp.exp(sp.I * released(angle)))


def write_on_circle(write: Writer, ratio: Ratio, angle: Expr) -> Node:
    """With e^(j·angle) for z."""

    def polynomial(taps: Taps) -> Node:
        terms = write.weighted((weight, phasor(write, -delay * angle)) for delay, weight in taps.terms)
        return b.elide(terms, 24)

    below = (b.power(polynomial(factor), b.number(count)) for factor, count in ratio.bottom)
    return b.div(polynomial(ratio.top), b.mul(*below))
