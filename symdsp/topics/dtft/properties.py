"""Apply a property to transforms that are known: to their ratios, their bands and their impulses."""

from __future__ import annotations

from dataclasses import dataclass

import sympy as sp
from sympy import Expr

from symdsp.algebra.equality import is_zero
from symdsp.algebra.facts import Facts
from symdsp.algebra.ratio import Ratio
from symdsp.algebra.scalars import conjugate, tidy, total
from symdsp.algebra.spectra import (
    Band,
    apart,
    convolved,
    folded,
    in_order,
    omega,
    on_unit_circle,
    ratio_of,
    value_at,
    wrapped,
)
from symdsp.algebra.symbols import HALF, ZERO
from symdsp.base.errors import Refused
from symdsp.topics.dtft.spectrum import Spectrum

Impulses = tuple[tuple[Expr, Expr], ...]


@dataclass(frozen=True)
class Transform:
    """A function of e^(jω), plus bands, plus impulses as (place, area). Neither need lie within ±π."""

    periodic: Expr = ZERO
    bands: tuple[Band, ...] = ()
    impulses: Impulses = ()

    @staticmethod
    def of(found: Spectrum) -> Transform:
        assert found.ratio is not None
        return Transform(on_unit_circle(found.ratio), found.bands, found.impulses)

    @property
    def ratio(self) -> Ratio:
        return ratio_of(self.periodic)

    def __add__(self, other: Transform) -> Transform:
        return Transform(
            self.periodic + other.periodic, self.bands + other.bands, self.impulses + other.impulses
        )

    def times(self, factor: Expr) -> Transform:
        """By a function of e^(jω) that has no pole at an impulse."""
        return Transform(
            self.periodic * factor,
            tuple(Band(band.low, band.high, band.value * factor) for band in self.bands),
            tuple((place, area * _finite_at(factor, place)) for place, area in self.impulses),
        )

    def shifted(self, by: Expr) -> Transform:
        moved = tuple((sp.expand(place + by), area) for place, area in self.impulses)
        return Transform(
            self.periodic.xreplace({omega: omega - by}), tuple(band.shifted(by) for band in self.bands), moved
        )

    def mirrored(self) -> Transform:
        bands = tuple(
            Band(-band.high, -band.low, band.value.xreplace({omega: -omega})) for band in self.bands
        )
        return Transform(
            self.periodic.xreplace({omega: -omega}),
            bands,
            tuple((-place, area) for place, area in self.impulses),
        )

    def conjugate(self) -> Transform:
        bands = tuple(Band(band.low, band.high, conjugate(band.value)) for band in self.bands)
        return Transform(
            conjugate(self.periodic), bands, tuple((place, conjugate(area)) for place, area in self.impulses)
        )

    def slope(self) -> Transform:
        """The derivative, in which each jump is an impulse."""
        edges = (
            (edge, side * band.value.xreplace({omega: edge}))
            for band in self.bands
            for edge, side in ((band.low, 1), (band.high, -1))
        )
        bands = tuple(Band(band.low, band.high, band.value.diff(omega)) for band in self.bands)
        return Transform(self.periodic.diff(omega), bands, tuple(edges))

    def settled(self, facts: Facts) -> Transform:
        """Within one period, with bands that do not overlap and one impulse at each place."""
        areas: dict[Expr, list[Expr]] = {}
        for place, area in self.impulses:
            areas.setdefault(wrapped(place, facts), []).append(area)
        sums = ((place, total(each)) for place, each in areas.items())
        periodic, bands = self.periodic, list(self.bands)
        if bands and not self.ratio.bottom:
            periodic, bands = ZERO, [*bands, Band(-sp.pi, sp.pi, periodic)]
        return Transform(
            periodic, tuple(apart(folded(bands, facts), facts)), tuple(each for each in sums if each[1] != 0)
        )


def _finite_at(function: Expr, place: Expr) -> Expr:
    value = value_at(ratio_of(function), place) if function.has(omega) else function
    if value is None:
        raise Refused(
            "An impulse of one transform meets a pole of the other, so the convolution diverges. Choose "
            "sequences that die away."
        )
    return value


def product(first: Transform, second: Transform, facts: Facts) -> Transform:
    if any(is_zero(place - other) for place, _ in first.impulses for other, _ in second.impulses):
        raise Refused(
            "Both transforms have an impulse at one frequency, so the convolution diverges. Choose "
            "sequences that die away."
        )
    if (first.bands and second.ratio.bottom) or (second.bands and first.ratio.bottom):
        raise Refused(
            "A band times a ratio in e^(jw) has no closed-form integral. Use a finite sequence with the sinc."
        )
    bands = []
    for one in first.bands:
        for other in second.bands:
            low = other.low if in_order(one.low, other.low, facts) else one.low
            high = one.high if in_order(one.high, other.high, facts) else other.high
            bands += [Band(low, high, one.value * other.value)] * (not in_order(high, low, facts))
    picked = [
        (place, area * _in_bands(passing.bands, place, facts))
        for spiked, passing in ((first, second), (second, first))
        for place, area in spiked.impulses
    ]
    crossed = first.times(second.periodic) + Transform(ZERO, second.bands, second.impulses).times(
        first.periodic
    )
    return crossed + Transform(ZERO, tuple(bands), tuple(picked))


def _in_bands(bands: tuple[Band, ...], place: Expr, facts: Facts) -> Expr:
    """The value at a frequency; at an edge, the middle of the jump."""
    values = []
    for band in bands:
        for each in (place, -sp.pi) if place == sp.pi else (place,):
            on_edge = is_zero(each - band.low) or is_zero(each - band.high)
            if on_edge or (in_order(band.low, each, facts) and in_order(each, band.high, facts)):
                values.append(band.value.xreplace({omega: each}) / (1 + on_edge))
    return total(values)


def periodic_convolution(first: Transform, second: Transform, facts: Facts) -> Transform | None:
    """Where one transform is all impulses, or both are bands; else None."""
    for spiked, other in ((second, first), (first, second)):
        if spiked.periodic == 0 and not spiked.bands:
            return sum(
                (other.shifted(place).times(tidy(area / (2 * sp.pi))) for place, area in spiked.impulses),
                Transform(),
            )
    if any(each.periodic != 0 or each.impulses for each in (first, second)):
        return None
    return Transform(
        ZERO,
        tuple(band for one in first.bands for other in second.bands for band in convolved(one, other, facts)),
    )


def applied(name: str, X: Transform, Y: Transform, numbers: list[Expr], facts: Facts) -> Transform:
    """Any property but multiplication and Parseval's."""
    match name:
        case "linearity":
            return X.times(numbers[0]) + Y.times(numbers[1])
        case "shift":
            return X.times(sp.exp(-sp.I * omega * numbers[0]))
        case "frequency-shift":
            return X.shifted(numbers[0])
        case "reversal":
            return X.mirrored()
        case "differentiation":
            if X.impulses:
                raise Refused(
                    "x[n] never dies away, so n x[n] grows and has no Fourier transform. Choose one that "
                    "dies away."
                )
            return X.slope().times(sp.I)
        case "conjugation":
            return X.mirrored().conjugate()
        case "real-part" | "imaginary-part":
            weight = HALF if name == "real-part" else -sp.I / 2
            return X.times(weight) + X.mirrored().conjugate().times(conjugate(weight))
        case "even-part" | "odd-part":
            return X.times(HALF) + X.conjugate().times(HALF if name == "even-part" else -HALF)
    return product(X, Y if name == "convolution" else Y.conjugate(), facts)
