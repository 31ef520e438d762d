"""Periodic parts of a formula that are no sinusoids, such as |sin(πn/2)| and n mod 4."""

from __future__ import annotations

import math

import sympy as sp
from sympy import Expr

from symdsp.algebra.equality import equal
from symdsp.algebra.samples import value_at
from symdsp.algebra.scalars import tidy
from symdsp.algebra.symbols import Cos, Multiple, Sin, linear, n

LONGEST_PERIOD = 720
_LONGEST_COMB = 24


def some_period(expr: Expr) -> int:
    """Some period, if n stands only in remainders and in phases of π times a rational polynomial. Else 0."""
    if not expr.has(n):
        return 1
    phase = None
    if isinstance(expr, Cos | Sin | sp.exp):
        phase = expr.args[0] / (2 * sp.pi * (sp.I if isinstance(expr, sp.exp) else 1))
    elif expr.is_Pow and expr.base in (-1, sp.I, -sp.I):
        phase = expr.exp / 4
    elif isinstance(expr, sp.Mod | Multiple) and expr.args[1].is_Integer:
        phase = expr.args[0] / expr.args[1]
    if phase is not None and phase.is_polynomial(n):
        weights = sp.Poly(phase, n).all_coeffs()[:-1]
        return math.lcm(*(c.q for c in weights)) if all(c.is_Rational for c in weights) else 0
    return math.lcm(*map(some_period, expr.args)) if expr.args else 0


def one_period(expr: Expr, period: int) -> list[Expr]:
    """The samples of the least period, which divides the given one."""
    values = [tidy(value_at(expr, sp.Integer(k))) for k in range(period)]
    return next(values[:p] for p in sp.divisors(period) if all(map(equal, values, values[p:])))


def with_combs(expr: Expr) -> Expr:
    """With each such part as a sum of combs, one for each sample of its period. Those have a normal form."""
    if isinstance(expr, sp.floor | sp.ceiling) and (line := linear(expr.args[0], n)) and line[0].is_Rational:
        return line[0] * n + _combs(expr - line[0] * n, line[0].q) if line[0].q <= _LONGEST_COMB else expr
    if not expr.has(n) or expr.is_Atom or isinstance(expr, sp.Sum | Multiple):
        return expr
    is_curved = isinstance(expr, Cos | Sin) and linear(expr.args[0], n) is None
    if is_curved or isinstance(expr, sp.Abs | sp.sign | sp.Mod | sp.Max | sp.Min):
        if 0 < (period := some_period(expr)) <= _LONGEST_COMB:
            return _combs(expr, period)
    return expr.func(*map(with_combs, expr.args))


def _combs(expr: Expr, period: int) -> Expr:
    values = one_period(expr, period)
    if len(values) == 1:
        return values[0]
    return sp.Add(*(value * Multiple(n - k, len(values)) for k, value in enumerate(values)))
