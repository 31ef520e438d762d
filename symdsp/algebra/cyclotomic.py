"""Numbers built from roots of unity, such as cos(π/5) and e^(j2π/7), reduced to short sums of cosines."""

from __future__ import annotations

import math

import sympy as sp
from flint import fmpq, fmpq_poly, fmpz_poly
from sympy import Expr

from symdsp.algebra.symbols import Cos, Sin

HIGHEST_ORDER = 840
_SURDS = {2: (8,), 3: (12,), 6: (8, 12)}  # √2 = 2cos(2π/8) and √3 = 2cos(2π/12)


def _turn(leaf: Expr) -> sp.Rational | None:
    """The leaf's angle in whole turns."""
    if not isinstance(leaf, Cos | Sin | sp.exp):
        return None
    turn = leaf.args[0] / (2 * sp.pi * (sp.I if isinstance(leaf, sp.exp) else 1))
    return turn if turn.is_Rational else None


def order_of(expr: Expr) -> int:
    """An N such that `expr` is a polynomial in e^(j2π/N), or 0."""
    if expr.is_Rational or expr is sp.I:
        return 4
    if expr.is_Add or expr.is_Mul or (expr.is_Pow and expr.exp.is_Integer):
        return math.lcm(*map(order_of, expr.args))
    if expr.is_Pow and expr.exp == sp.S.Half and expr.base in _SURDS:
        return math.lcm(*_SURDS[expr.base])
    turn = _turn(expr)
    return 0 if turn is None else math.lcm(4, turn.q)


class Cyclotomic:
    def __init__(self, order: int) -> None:
        self.order = order
        self.modulus = fmpq_poly(fmpz_poly.cyclotomic(order))

    def root(self, power: int) -> fmpq_poly:
        return fmpq_poly([0] * (power % self.order) + [1]) % self.modulus

    def value(self, expr: Expr) -> fmpq_poly:
        if expr.is_Rational:
            return fmpq_poly([fmpq(expr.p, expr.q)])
        if expr is sp.I:
            return self.root(self.order // 4)
        if expr.is_Add:
            return sum(map(self.value, expr.args), fmpq_poly([]))
        if expr.is_Mul:
            factors = list(map(self.value, expr.args))
        elif expr.is_Pow and expr.exp.is_Integer:
            base = self.value(expr.base)
            if expr.exp < 0 and base.is_zero():
                raise ZeroDivisionError
            factors = [base if expr.exp > 0 else base.xgcd(self.modulus)[1]] * abs(int(expr.exp))
        elif expr.is_Pow:
            factors = [self.root(self.order // k) + self.root(-self.order // k) for k in _SURDS[expr.base]]
        else:
            power = int((_turn(expr) or 0) * self.order)
            if isinstance(expr, sp.exp):
                return self.root(power)
            power -= self.order // 4 * isinstance(expr, Sin)
            return (self.root(power) + self.root(-power)) / 2
        product = factors[0]
        for factor in factors[1:]:
            product = product * factor % self.modulus
        return product

    def real_part(self, value: fmpq_poly) -> Expr:
        """As a sum of cosines whose angles are as small as the field allows."""
        weights = [*value.coeffs(), *[fmpq(0)] * self.modulus.degree()]
        half = self.modulus.degree() // 2
        relation = self.modulus.coeffs()
        for top in range(len(weights) - 1, half - 1, -1):
            scale = weights[top]
            for k, coefficient in enumerate(relation if scale else ()):
                weights[abs(top - 2 * half + k)] -= scale * coefficient / (2 if top == half else 1)
        angle = 2 * sp.pi / self.order
        return sp.Add(*(sp.Rational(int(c.p), int(c.q)) * Cos(k * angle) for k, c in enumerate(weights) if c))


def in_cosines(expr: Expr) -> Expr | None:
    """The one form that equal numbers of this kind share, or None for a number of another kind."""
    order = order_of(expr)
    if not 0 < order <= HIGHEST_ORDER:
        return None
    field = Cyclotomic(order)
    try:
        value = field.value(expr)
    except ZeroDivisionError:
        return None
    turned = value * field.root(-order // 4) % field.modulus
    return field.real_part(value) + sp.I * field.real_part(turned)
