"""Partial fractions and residues of rational functions."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

import sympy as sp
from sympy import Expr

from symdsp.algebra.equality import is_real
from symdsp.algebra.formula import Formula, Mode, binomial_weights
from symdsp.algebra.polynomial import Polynomial, series_quotient
from symdsp.algebra.ratio import Rational, Taps
from symdsp.algebra.roots import Root
from symdsp.algebra.scalars import conjugate, tidy
from symdsp.algebra.symbols import ZERO
from symdsp.base.limits import require_degree

# The fraction for a pole p of order k is 1/(1 − pz⁻¹)^k, z/(z − p)^k or 1/(z − p)^k.
Form = Literal["z^-1", "z", "plain"]


@dataclass(frozen=True)
class PoleTerms:
    """The fractions of one pole, with their coefficients in ascending powers."""

    pole: Expr
    residues: tuple[Expr, ...]

    def formula(self, form: Form) -> Formula:
        """The right-sided inverse for n ≥ 0, which is minus the left-sided one for n < 0."""
        weights = Polynomial(())
        for k, residue in ((k, each) for k, each in enumerate(self.residues) if each != 0):
            if form == "z^-1":
                weights += binomial_weights(k, k).scaled(residue)
            else:
                weights += binomial_weights(0, k).scaled(residue / self.pole**k)
        return Formula.of([Mode(self.pole, weights)])


@dataclass(frozen=True)
class Expansion:
    form: Form
    direct: Taps
    terms: tuple[PoleTerms, ...]


def in_z(rational: Rational, extra_power: int = 0) -> tuple[Polynomial, Polynomial]:
    """z^extra_power times the function, as two polynomials in z."""
    surplus = rational.bottom.degree - rational.top.degree - int(rational.delay) + extra_power
    require_degree(abs(surplus))
    return rational.top.reversed().raised(max(surplus, 0)), rational.bottom.reversed().raised(
        max(-surplus, 0)
    )


def laurent(top: Polynomial, bottom: Polynomial, point: Expr, order: int) -> list[Expr]:
    """The coefficients of (x − point)^(−1) … (x − point)^(−order), at a root of `bottom` of that order."""
    rest = bottom.taylor(point, 2 * order)[order:]
    return series_quotient(top.taylor(point, order), rest, order)[::-1]


def expand(rational: Rational, form: Form) -> Expansion:
    """The partial fractions of a function in lowest terms whose delay is a number."""
    if form == "z^-1":
        delay = int(rational.delay)
        require_degree(abs(delay))
        top, bottom = rational.top.raised(max(delay, 0)), rational.bottom.raised(max(-delay, 0))
        direct = Taps.from_polynomial(divmod(top, bottom)[0])
        at_origin = enumerate(laurent(top, bottom, ZERO, max(-delay, 0)), 1)
        direct += Taps.of((sp.Integer(-k), c) for k, c in at_origin)
    else:
        lift = 1 if form == "z" else 0
        top, bottom = in_z(rational, -lift)
        whole = enumerate(divmod(top, bottom)[0].coefficients)
        at_origin = enumerate(laurent(top, bottom, ZERO, bottom.degree - rational.bottom.degree), 1)
        direct = Taps.of(
            [
                *((sp.Integer(-k - lift), c) for k, c in whole),
                *((sp.Integer(k - lift), c) for k, c in at_origin),
            ]
        )
    real = all(map(is_real, top.coefficients + bottom.coefficients))
    found: dict[Expr, tuple[Expr, ...]] = {}
    for pole in reversed(rational.poles):
        mirror = found.get(conjugate(pole.value)) if real else None
        found[pole.value] = tuple(map(conjugate, mirror)) if mirror else _residues(top, bottom, pole, form)
    return Expansion(form, direct, tuple(PoleTerms(pole.value, found[pole.value]) for pole in rational.poles))


def _residues(top: Polynomial, bottom: Polynomial, pole: Root, form: Form) -> tuple[Expr, ...]:
    if form != "z^-1":
        return tuple(laurent(top, bottom, pole.value, pole.order))
    inverse = tidy(1 / pole.value) if pole.approximate else 1 / pole.value
    # 1/(w − 1/p)^k is (−p)^k/(1 − pw)^k.
    return tuple(
        tidy(c * (-pole.value) ** k) for k, c in enumerate(laurent(top, bottom, inverse, pole.order), 1)
    )
