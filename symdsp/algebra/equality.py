"""Decide whether a coefficient is zero, real, or equal to another."""

from __future__ import annotations

import cmath

import sympy as sp
from flint import ctx
from sympy import Expr

from symdsp.algebra.balls import (
    ball,
    bits_for,
    rough,
    trial_values,
)
from symdsp.algebra.field import Field
from symdsp.algebra.memory import remembered
from symdsp.algebra.symbols import ONE, Large


@remembered
def is_zero(expr: Expr) -> bool:
    """Whether `expr` vanishes for all values of its parameters.

    "No" is certified by a ball that excludes zero. "Yes" means that it cancels, or that balls of at
    least 320 bits hold zero at each of its `trial_values`.
    """
    if expr.is_Atom:
        return bool(expr.is_zero)
    if expr.has(Large) and not expr.has(sp.Float):
        # (1/2)^1000000 is lost beside 1 in any ball, so let the rest cancel first.
        expr = Field([expr]).simplest(expr)
    with ctx.workprec(bits_for(expr)):
        defined = False
        for values in trial_values(expr):
            value = ball(expr, values)
            if not value.contains(0):
                return False
            defined |= value.is_finite()
    return defined


@remembered
def _digits(expr: Expr) -> complex | None:
    """A numeric root as a double. Those of a long polynomial are each compared with all the others."""
    plain = all(term.as_coeff_Mul()[1] in (ONE, sp.I) for term in sp.Add.make_args(expr))
    return rough(expr) if plain and expr.has(sp.Float) and cmath.isfinite(rough(expr)) else None


def equal(a: Expr, b: Expr) -> bool:
    if a == b or (a.is_Rational and b.is_Rational):
        return bool(a == b)
    if a.is_infinite or b.is_infinite:
        return False
    digits = _digits(a), _digits(b)
    if (
        digits[0] is not None
        and digits[1] is not None
        and not cmath.isclose(digits[0], digits[1], abs_tol=1e-30)
    ):
        return False
    # Unevaluated, so that Floats keep their error bars through the subtraction.
    return is_zero(sp.Add(a, -b, evaluate=not (a.has(sp.Float) or b.has(sp.Float))))


@remembered
def is_real(expr: Expr) -> bool:
    if expr.is_Rational or expr.is_real:
        return True
    with ctx.workprec(bits_for(expr)):
        return all(ball(expr, values).imag.contains(0) for values in trial_values(expr))
