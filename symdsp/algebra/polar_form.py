"""A coefficient as a modulus and an angle."""

from __future__ import annotations

import math
from fractions import Fraction

import sympy as sp
from sympy import Expr

from symdsp.algebra.balls import (
    approximate,
    rough,
)
from symdsp.algebra.equality import is_real, is_zero
from symdsp.algebra.memory import remembered
from symdsp.algebra.scalars import parts, square_root, tidy, total
from symdsp.algebra.symbols import ONE, ZERO, Cos, Sin


def split_phasor(expr: Expr) -> tuple[Expr, Expr]:
    """(rest, θ) with expr = rest·e^(jθ), where θ is whatever stands in complex exponentials."""
    rest, angle = ONE, ZERO
    for factor in sp.Mul.make_args(expr):
        if isinstance(factor, sp.exp) and factor.args[0].has(sp.I):
            growth, turn = parts(factor.args[0])
            rest, angle = rest * sp.exp(growth), angle + turn
        elif factor.is_Pow and factor.base == -1 and factor.exp.is_Rational:
            angle += sp.pi * factor.exp
        else:
            rest *= factor
    return rest, angle


def principal(angle: Expr) -> Expr:
    """The same angle with its multiple of π brought into (−π, π]."""
    turn = angle.coeff(sp.pi)
    if not turn.is_Rational:
        return angle
    wrapped = angle + (1 - (1 - turn) % 2 - turn) * sp.pi
    if wrapped.has(sp.atan) and not wrapped.free_symbols:
        wrapped -= 2 * sp.pi * math.ceil(rough(wrapped).real / math.tau - 0.5 - 1e-12)
    return wrapped


@remembered
def tidy_base(expr: Expr) -> Expr:
    """Tidy a pole or the base of an exponential, keeping polar form if it came so."""
    if expr.is_Atom:
        return expr
    rest, angle = split_phasor(expr)
    if angle == 0 or expr.has(sp.Float):
        return tidy(expr)
    rest, more = polar(tidy(rest))
    return rest * sp.exp(sp.I * principal(angle + more))


@remembered
def polar(expr: Expr) -> tuple[Expr, Expr]:
    """(r, θ) with expr = r·e^(jθ). A symbolic r is real but may be negative."""
    rest, angle = split_phasor(expr)
    if is_real(rest):
        flip = rest.as_coeff_Mul()[0] < 0 if rest.free_symbols else rough(rest).real < 0
        return (-rest, principal(angle + sp.pi)) if flip else (rest, principal(angle))
    real, imaginary = parts(rest)
    if real == 0:
        radius, turn = polar(imaginary)
        return radius, principal(angle + turn + sp.pi / 2)
    radius = tidy(square_root(total([real**2, imaginary**2])))
    if rest.free_symbols:
        scale, shape = sp.factor_terms(rest).as_independent(sp.I, as_Add=False)
        if scale.free_symbols and not shape.free_symbols:
            radius, turn = polar(shape)
            return tidy(scale * radius), principal(angle + turn)
        return radius, angle + 2 * sp.atan(tidy(imaginary / (radius + real)))
    return radius, principal(angle + _argument(real, imaginary))


def _argument(real: Expr, imaginary: Expr) -> Expr:
    point = rough(real + sp.I * imaginary)
    turn = sp.Rational(Fraction(math.atan2(point.imag, point.real) / math.pi).limit_denominator(720))
    cross = sp.Add(real * Sin(turn * sp.pi), -imaginary * Cos(turn * sp.pi), evaluate=False)
    if is_zero(cross):
        return turn * sp.pi
    slope = tidy(imaginary / real)
    angle = (
        sp.atan(slope, evaluate=False) if point.real * point.imag > 0 else -sp.atan(-slope, evaluate=False)
    )
    if point.real < 0:
        angle += sp.pi if point.imag > 0 else -sp.pi
    return approximate(angle) if slope.has(sp.Float) else angle
