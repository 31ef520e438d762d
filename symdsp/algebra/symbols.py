"""The variables, and the few SymPy functions that symdsp keeps unevaluated."""

from __future__ import annotations

import sympy as sp
from sympy import Expr

# Not declared an integer: SymPy would then turn sin(πn)/(πn) into 0, which is wrong at n = 0.
n = sp.Symbol("n", real=True)
z = sp.Symbol("z")
ZERO, ONE, HALF = sp.S.Zero, sp.S.One, sp.S.Half


class Large(sp.Symbol):
    """A long delay or length, carried as a symbol so that (1/2)^1000000 is never multiplied out."""

    @classmethod
    def of(cls, value: int) -> Large:
        return cls(f"_{value}", integer=True, positive=True)

    @property
    def value(self) -> int:
        return int(self.name[1:])


def released(expr: Expr) -> Expr:
    """An index or a length with its held numbers put back."""
    if expr.is_Number:
        return expr
    return expr.xreplace({held: sp.Integer(held.value) for held in expr.atoms(Large)})


def parameters(expr: Expr) -> set[sp.Symbol]:
    return {symbol for symbol in expr.free_symbols if not isinstance(symbol, Large)}


class Step(sp.Function):
    """u[n], which is 1 at 0."""

    is_real = True

    @classmethod
    def eval(cls, index: Expr) -> Expr | None:
        return sp.Integer(int(bool(index >= 0))) if index.is_Number else None


class Impulse(sp.Function):
    """δ[n]."""

    is_real = True

    @classmethod
    def eval(cls, index: Expr) -> Expr | None:
        return sp.Integer(int(index == 0)) if index.is_Number else None


class Multiple(sp.Function):
    """1 where the first argument is a multiple of the second, and 0 elsewhere."""

    is_real = True

    @classmethod
    def eval(cls, index: Expr, period: Expr) -> Expr | None:
        if period == 1:
            return ONE
        return sp.Integer(int(index % period == 0)) if index.is_Number and period.is_Number else None


class Median(sp.Function):
    """The middle one of an odd number of values."""

    @classmethod
    def eval(cls, *values: Expr) -> Expr | None:
        if all(value.is_number and value.is_real for value in values):
            return sorted(values)[len(values) // 2]
        return next((value for value in values if 2 * values.count(value) > len(values)), None)


class Cos(sp.Function):
    """A cosine that stays cos(π/5), where SymPy's would turn into nested radicals."""

    def _eval_is_real(self) -> bool | None:
        return self.args[0].is_real or None

    def fdiff(self, argindex: int = 1) -> Expr:
        return -Sin(self.args[0])

    @classmethod
    def eval(cls, angle: Expr) -> Expr | None:
        turn = angle.coeff(sp.pi)
        if turn.is_Rational and angle == turn * sp.pi:
            if turn.q in (1, 2, 3, 4, 6):
                return sp.cos(angle)
            turn = abs((turn + 1) % 2 - 1)
            if turn > HALF:
                return -cls((1 - turn) * sp.pi)
            return cls(turn * sp.pi) if turn * sp.pi != angle else None
        if isinstance(angle, sp.acos | sp.asin | sp.atan):
            return sp.cos(angle)
        return cls(-angle) if angle.could_extract_minus_sign() else None


class Sin(sp.Function):
    """The sine that goes with `Cos`."""

    def _eval_is_real(self) -> bool | None:
        return self.args[0].is_real or None

    def fdiff(self, argindex: int = 1) -> Expr:
        return Cos(self.args[0])

    @classmethod
    def eval(cls, angle: Expr) -> Expr | None:
        turn = angle.coeff(sp.pi)
        if turn.is_Rational and angle == turn * sp.pi:
            if turn.q in (1, 2, 3, 4, 6):
                return sp.sin(angle)
            turn = (turn + 1) % 2 - 1
            if turn < 0:
                return -cls(-turn * sp.pi)
            turn = min(turn, 1 - turn)
            return cls(turn * sp.pi) if turn * sp.pi != angle else None
        if isinstance(angle, sp.acos | sp.asin | sp.atan):
            return sp.sin(angle)
        return -cls(-angle) if angle.could_extract_minus_sign() else None


def linear(expr: Expr, variable: Expr) -> tuple[Expr, Expr] | None:
    """(slope, offset) if `expr` is slope·variable + offset."""
    if expr == variable:
        return ONE, ZERO
    if not expr.has(variable):
        return ZERO, expr
    if expr.is_Add:
        parts = [linear(term, variable) for term in expr.args]
        known = [part for part in parts if part is not None]
        if len(known) < len(parts):
            return None
        return sp.Add(*(slope for slope, _ in known)), sp.Add(*(offset for _, offset in known))
    if expr.is_Mul:
        scale, rest = expr.as_independent(variable, as_Add=False)
        inner = None if rest.is_Mul else linear(rest, variable)
        return None if inner is None else (scale * inner[0], scale * inner[1])
    return None
