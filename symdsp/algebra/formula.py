"""Sums of terms c·n^k·p^n: what a sequence in normal form is on each of its intervals."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

import sympy as sp
from sympy import Expr

from symdsp.algebra.balls import rough
from symdsp.algebra.equality import equal, is_real
from symdsp.algebra.memory import remembered
from symdsp.algebra.polar_form import polar, tidy_base
from symdsp.algebra.polynomial import UNIT, Polynomial
from symdsp.algebra.scalars import conjugate, power, tidy, total
from symdsp.algebra.symbols import ONE, ZERO, Cos, Sin, n
from symdsp.base.limits import require_degree


@dataclass(frozen=True)
class Mode:
    """weights(n)·baseⁿ."""

    base: Expr
    weights: Polynomial


@dataclass(frozen=True)
class Wave:
    """weights(n)·radiusⁿ, times cos(angle·n) or sin(angle·n) if that is its kind."""

    weights: Polynomial
    radius: Expr
    kind: Literal["plain", "cos", "sin"] = "plain"
    angle: Expr = ZERO

    def formula(self) -> Formula:
        if self.kind == "plain":
            return Formula((Mode(self.radius, self.weights),))
        halves = (sp.S.Half, sp.S.Half) if self.kind == "cos" else (-sp.I / 2, sp.I / 2)
        bases = (tidy_base(self.radius * sp.exp(side * sp.I * self.angle)) for side in (1, -1))
        return Formula(
            tuple(Mode(base, self.weights.scaled(half)) for base, half in zip(bases, halves, strict=True))
        )

    def expression(self, index: Expr = n) -> Expr:
        carrier = {"plain": ONE, "cos": Cos(self.angle * index), "sin": Sin(self.angle * index)}[self.kind]
        weight = sp.Add(*(c * index**k for k, c in enumerate(self.weights.coefficients)))
        return weight * self.radius**index * carrier


@dataclass(frozen=True)
class Formula:
    """A sum of modes with distinct bases. It is zero for all n only if it has no mode."""

    modes: tuple[Mode, ...] = ()

    @staticmethod
    def of(modes: Iterable[Mode]) -> Formula:
        merged: list[Mode] = []
        places: list[complex] = []
        for mode in modes:
            place = rough(mode.base)
            for i, other in enumerate(merged):
                if other.base == mode.base or (
                    cmath.isclose(place, places[i]) and equal(other.base, mode.base)
                ):
                    merged[i] = Mode(other.base, other.weights + mode.weights)
                    break
            else:
                merged.append(mode)
                places.append(place)
        require_degree(sum(mode.weights.degree + 1 for mode in merged) - 1)
        return Formula(tuple(mode for mode in merged if mode.weights))

    @staticmethod
    def term(coefficient: Expr = ONE, base: Expr = ONE, power_of_n: int = 0) -> Formula:
        weights = Polynomial.of([tidy(coefficient)]).raised(power_of_n)
        return Formula((Mode(tidy_base(base), weights),) if weights else ())

    @staticmethod
    def sum(formulas: Iterable[Formula]) -> Formula:
        return Formula.of(mode for formula in formulas for mode in formula.modes)

    def __bool__(self) -> bool:
        return bool(self.modes)

    def __add__(self, other: Formula) -> Formula:
        return Formula.of(self.modes + other.modes) if self and other else self or other

    def __neg__(self) -> Formula:
        return self.scaled(-ONE)

    def __sub__(self, other: Formula) -> Formula:
        return self + -other

    def __mul__(self, other: Formula) -> Formula:
        if self == CONSTANT or other == CONSTANT:
            return other if self == CONSTANT else self
        return Formula.of(
            Mode(tidy_base(a.base * b.base), a.weights * b.weights) for a in self.modes for b in other.modes
        )

    def scaled(self, factor: Expr) -> Formula:
        modes = (Mode(mode.base, mode.weights.scaled(factor)) for mode in self.modes)
        return Formula(tuple(mode for mode in modes if mode.weights))

    @remembered
    def delayed(self, delay: Expr) -> Formula:
        """f(n − delay)."""
        if delay == 0:
            return self
        modes = []
        for mode in self.modes:
            weights = Polynomial.of(mode.weights.taylor(-delay, mode.weights.degree + 1))
            modes.append(Mode(mode.base, weights.scaled(power(mode.base, -delay))))
        return Formula(tuple(modes))

    def reversed(self) -> Formula:
        """f(−n)."""
        return Formula(
            tuple(
                Mode(
                    tidy_base(1 / m.base),
                    Polynomial.of(c * (-1) ** k for k, c in enumerate(m.weights.coefficients)),
                )
                for m in self.modes
            )
        )

    def conjugate(self) -> Formula:
        return Formula(
            tuple(
                Mode(tidy_base(conjugate(m.base)), Polynomial.of(map(conjugate, m.weights.coefficients)))
                for m in self.modes
            )
        )

    @remembered
    def at(self, index: Expr) -> Expr:
        return total(mode.weights.at(index) * power(mode.base, index) for mode in self.modes)

    @property
    def order(self) -> int:
        """How many consecutive samples fix the formula."""
        return sum(mode.weights.degree + 1 for mode in self.modes)

    @remembered
    def waves(self) -> tuple[Wave, ...]:
        """The same sum, with each pair of conjugate modes as a cosine and a sine."""
        found: list[Wave] = []
        pending = [(mode, rough(mode.base)) for mode in self.modes]
        while pending:
            mode, place = pending.pop(0)
            mirrored = (entry for entry in pending if cmath.isclose(entry[1], place.conjugate()))
            partner = next((entry for entry in mirrored if equal(entry[0].base, conjugate(mode.base))), None)
            if partner is None or is_real(mode.base):
                found.append(Wave(mode.weights, mode.base))
                continue
            pending.remove(partner)
            upper, lower = mode, partner[0]
            radius, angle = polar(upper.base)
            if angle.could_extract_minus_sign() if angle.free_symbols else rough(angle).real < 0:
                upper, lower, angle = lower, upper, -angle
            found.append(Wave(upper.weights + lower.weights, radius, "cos", angle))
            found.append(Wave((upper.weights - lower.weights).scaled(sp.I), radius, "sin", angle))
        return tuple(wave for wave in found if wave.weights)

    def expression(self, index: Expr = n) -> Expr:
        return sp.Add(*(wave.expression(index) for wave in self.waves()))


CONSTANT = Formula((Mode(ONE, UNIT),))


def binomial_weights(top_offset: int, count: int) -> Polynomial:
    """C(n + top_offset, count) as a polynomial in n."""
    product = Polynomial.product(Polynomial((sp.Integer(top_offset - i), ONE)) for i in range(count))
    return product.scaled(sp.Rational(1, math.factorial(count)))
