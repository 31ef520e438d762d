"""Roots in s carried to z = e^(sT), with conjugates kept together so that coefficients stay real."""

from __future__ import annotations

import math
from dataclasses import dataclass

import sympy as sp
from sympy import Expr

from symdsp.algebra.balls import rough
from symdsp.algebra.equality import equal, is_real
from symdsp.algebra.polar_form import principal
from symdsp.algebra.polynomial import Polynomial
from symdsp.algebra.roots import Root
from symdsp.algebra.scalars import conjugate, parts, tidy
from symdsp.algebra.symbols import ONE, ZERO, Cos, Sin
from symdsp.base.errors import LimitExceeded
from symdsp.derivation.board import Board

MOST_SAMPLED_POLES = 40
_SMALLEST, _LARGEST = 1e-30, 1e9  # of |pT|, for e^(pT) to be told from 1 and from 0


@dataclass(frozen=True)
class Place:
    """A root `value` = real + j·imaginary with its conjugate, or one on its own, which is all in `real`."""

    value: Expr
    order: int
    real: Expr
    imaginary: Expr = ZERO

    @property
    def paired(self) -> bool:
        return bool(self.imaginary != 0)

    @property
    def is_plain(self) -> bool:
        """Whether `radius` is real for all values of the parameters."""
        return is_real(self.real) and not (self.real.free_symbols and _has_a_root(self.real))

    def radius(self, period: Expr) -> Expr:
        return _exp(tidy(self.real * period))

    def factor(self, period: Expr) -> Polynomial:
        """1 − e^(pT)z⁻¹, times its conjugate for a pair."""
        radius = self.radius(period)
        if not self.paired:
            return Polynomial((ONE, -radius))
        return Polynomial((ONE, _settled(-2 * radius * Cos(tidy(self.imaginary * period))), radius**2))

    def images(self, period: Expr) -> list[Expr]:
        radius, angle = self.radius(period), tidy(self.imaginary * period)
        if not self.paired:
            return [radius]
        if angle.has(sp.Float) and not angle.free_symbols:
            return [_settled(radius * (Cos(angle) + side * sp.I * Sin(angle))) for side in (-1, 1)]
        return [radius * sp.exp(sp.I * principal(side * angle)) for side in (-1, 1)]


def _has_a_root(value: Expr) -> bool:
    return any(not power.exp.is_integer and power.free_symbols for power in value.atoms(sp.Pow))


def _settled(value: Expr) -> Expr:
    return tidy(value) if value.has(sp.Float) and not value.free_symbols else value


def _exp(exponent: Expr) -> Expr:
    return _settled(sp.exp(exponent))


def rectangular_parts(value: Expr) -> tuple[Expr, Expr]:
    """Real and imaginary parts, where the assumptions make every radical real."""
    if not _has_a_root(value):
        return parts(value)
    mirror = value.xreplace({sp.I: -sp.I})
    return tidy((value + mirror) / 2), tidy((value - mirror) / (2 * sp.I))


def mirrored(value: Expr) -> Expr:
    return value.xreplace({sp.I: -sp.I}) if _has_a_root(value) else conjugate(value)


def places(roots: list[Root], pairing: bool = True) -> list[Place]:
    found = []
    for root in roots:
        mirror = mirrored(root.value)
        if not (
            pairing
            and root.value.has(sp.I)
            and any(
                other != root and other.order == root.order and equal(other.value, mirror) for other in roots
            )
        ):
            found.append(Place(root.value, root.order, root.value))
            continue
        real, imaginary = rectangular_parts(root.value)
        lower = imaginary.could_extract_minus_sign() if imaginary.free_symbols else rough(imaginary).real < 0
        if not lower:
            found.append(Place(root.value, root.order, real, imaginary))
    return found


def warn_of(board: Board, roots: list[Root], period: Expr) -> None:
    """Refuse or remark on what sampling will do to these roots."""
    products = (root.value * period for root in roots if root.value != 0)
    exponents = [rough(product) for product in products if product.is_number]
    if not all(_SMALLEST <= abs(exponent) <= _LARGEST for exponent in exponents):
        raise LimitExceeded(
            f"T is out of scale with a pole or zero p: the limits of |pT| are {_SMALLEST:g} and "
            f"{_LARGEST:g}. Check the unit of T."
        )
    if any(abs(exponent.imag) > math.pi * (1 - 1e-12) for exponent in exponents):
        board.warn(
            "H(s) has a pole or zero whose frequency is not below the Nyquist frequency π/T, so it aliases "
            "to a lower one. A smaller T avoids that."
        )
    if any(_has_a_root(root.value) and not root.value.has(sp.I) for root in roots):
        board.warn(
            "The square root in the poles or zeros may be imaginary. The answer holds either way; for its "
            "form in sines and cosines, say with assume which it is, as in 0 < zeta < 1."
        )
