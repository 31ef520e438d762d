"""Turn a tree into a SymPy expression."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import sympy as sp
from sympy import Expr

from symdsp.algebra.balls import BITS
from symdsp.algebra.scalars import power
from symdsp.algebra.symbols import (
    ONE,
    ZERO,
    Cos,
    Impulse,
    Median,
    Multiple,
    Sin,
    Step,
    linear,
    n,
    released,
    z,
)
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.limits import DEGREE, require_digits

_CONSTANTS = {"pi": sp.pi, "e": sp.E, "j": sp.I, "oo": sp.oo}
_COMMON: dict[str, Callable[..., Expr]] = {
    "cosh": sp.cosh, "sinh": sp.sinh, "tanh": sp.tanh, "exp": sp.exp, "log": sp.log, "sqrt": sp.sqrt,
    "abs": sp.Abs, "acos": sp.acos, "asin": sp.asin, "atan": sp.atan, "atan2": sp.atan2,
    "factorial": sp.factorial, "binomial": sp.binomial, "conj": sp.conjugate, "re": sp.re, "im": sp.im,
    "arg": sp.arg, "sign": sp.sign, "floor": sp.floor, "ceil": sp.ceiling, "max": sp.Max, "min": sp.Min,
    "mod": sp.Mod, "acosh": sp.acosh, "asinh": sp.asinh,
    "median": Median,
    "log10": lambda x: sp.log(x, 10),
    "log2": lambda x: sp.log(x, 2),
    "round": lambda x: sp.floor(x + sp.S.Half),
}  # fmt: skip
_INTERNAL: dict[str, Callable[..., Expr]] = _COMMON | {
    "cos": Cos, "sin": Sin, "u": Step, "delta": Impulse,
    "tan": lambda x: Sin(x) / Cos(x),
    "cot": lambda x: Cos(x) / Sin(x),
    "sec": lambda x: 1 / Cos(x),
    "ramp": lambda x: x * Step(x),
    "sinc": lambda x: Sin(sp.pi * x) / (sp.pi * x) if x != 0 else ONE,
}  # fmt: skip
_EXPORTED: dict[str, Callable[..., Expr]] = _COMMON | {
    "cos": sp.cos, "sin": sp.sin, "tan": sp.tan, "cot": sp.cot, "sec": sp.sec,
    "u": lambda x: sp.Heaviside(x, 1),
    "delta": lambda x: sp.KroneckerDelta(x, 0),
    "ramp": lambda x: x * sp.Heaviside(x, 1),
    "sinc": lambda x: sp.sinc(sp.pi * x),
}  # fmt: skip
_DIVISION_BY_ZERO = "This divides by zero. Check the denominators."


_signal = lru_cache(256)(sp.Function)  # each call would make a class


def _expanded(index: Expr) -> Expr:
    """An index such as n − 1 needs no expanding, which is slow."""
    return index if all(term.is_Atom for term in sp.Add.make_args(index)) else sp.expand(index)


class Lowering:
    """Trees to the expressions that the algebra works on."""

    functions = _INTERNAL

    def __init__(self, symbol: Callable[[str], Expr], held: Callable[[Expr], Expr] = lambda x: x) -> None:
        self.symbol = symbol
        self.held = held
        self.bound: dict[str, Expr] = {}

    def __call__(self, node: t.Node) -> Expr:
        match node:
            case t.Num(value, approximate):
                exact = sp.Rational(value.numerator, value.denominator)
                return self.inexact(exact) if approximate else exact
            case t.Sym(name):
                return _CONSTANTS[name] if name in _CONSTANTS else self.bound.get(name) or self.symbol(name)
            case t.Neg(operand):
                return -self(operand)
            case t.Add(terms):
                return sp.Add(*map(self, terms))
            case t.Mul(factors):
                return sp.Mul(*map(self, factors))
            case t.Div(top, bottom):
                below = self(bottom)
                if below == 0:
                    raise Refused(_DIVISION_BY_ZERO)
                return self(top) / below
            case t.Pow(base, exponent):
                return self.power(self(base), self(exponent))
            case t.Call(name, args):
                return self.call(name, [self(arg) for arg in args])
            case t.Samples(items, start):
                index = self.symbol("n")
                impulse = self.functions["delta"]
                return sp.Add(*(self(item) * impulse(index - k) for k, item in enumerate(items, start or 0)))
            case t.Cases():
                return self.cases(node)
            case t.Bind("sum", body, variable, (low, high)):
                return self.sum(body, variable, self(low), self(high))
            case t.Elided(rest):
                return self(rest)
        raise Refused("A comparison stands where a value is needed. Put conditions after 'for'.")

    def inexact(self, value: Expr) -> Expr:
        return sp.Float(value, precision=BITS)

    def power(self, base: Expr, exponent: Expr) -> Expr:
        if base == 0 and exponent.is_negative:
            raise Refused(_DIVISION_BY_ZERO)
        if base == z or exponent.has(n):
            exponent = self.held(exponent)
        elif exponent.is_Integer and base.has(z) and not base.is_Add:
            exponent = self.held(exponent)
            scale, rest = base.as_independent(z, as_Add=False)
            return scale**exponent * rest**exponent
        return power(base, exponent)

    def call(self, name: str, args: list[Expr]) -> Expr:
        if name == "noise":
            raise Refused("Noise has no closed form. Use it in spectrum, stft, periodogram or welch.")
        if name not in self.functions:
            return _signal(name)(*(self.held(_expanded(arg)) for arg in args))
        if name == "delta" and isinstance(args[0], sp.Mod):
            return Multiple(*args[0].args)
        if name in t.GATES:
            args = [self.held(_whole(_expanded(args[0])))]
        elif name in ("factorial", "binomial") and args[0].is_Number:
            require_digits(3 * abs(args[0]))
        value = self.functions[name](*args)
        if value.has(sp.zoo, sp.nan):
            raise Refused(f"{name} has no finite value at the number that it is given here.")
        return value

    def sum(self, body: t.Node, variable: str, low: Expr, high: Expr) -> Expr:
        index = sp.Dummy(variable, integer=True)
        outer, self.bound = self.bound, {**self.bound, variable: index}
        term = self(body)
        self.bound = outer
        if any(end.is_Number and end.is_finite and not end.is_Integer for end in (low, high)):
            raise Refused("The limits of a sum must be integers.")
        if low.is_Integer and high.is_Integer and high - low < DEGREE and not term.has(sp.Sum):
            return sp.Add(*(term.xreplace({index: sp.Integer(k)}) for k in range(low, high + 1)))
        return sp.Sum(term, (index, self.held(low), self.held(high)))

    def cases(self, node: t.Cases) -> Expr:
        gates = [self.gate(condition) for condition in node.conditions]
        parts = [self(value) * gate for value, gate in zip(node.values, gates, strict=True)]
        return sp.Add(*parts, self(node.otherwise) * (1 - sp.Add(*gates)))

    def gate(self, condition: t.Node) -> Expr:
        """A sequence that is 1 where a condition on n holds, and 0 elsewhere."""
        if isinstance(condition, t.Logic):
            gates = [self.gate(item) for item in condition.items]
            if condition.operator == "and":
                return sp.Mul(*gates)
            points = all(isinstance(gate, Impulse) and (gate.args[0] - n).is_Integer for gate in gates)
            return sp.Add(*set(gates)) if points else 1 - sp.Mul(*(1 - gate for gate in gates))
        if not isinstance(condition, t.Rel):
            raise Refused("A condition needs a comparison, as in n >= 0.")
        sides = [self(side) for side in condition.sides]
        if any(side.atoms(sp.core.function.AppliedUndef) for side in sides):
            return sp.Mul(*map(_level_gate, sides, condition.operators, sides[1:]))
        return sp.Mul(*map(self._link, sides, condition.operators, sides[1:]))

    def _link(self, left: Expr, operator: str, right: Expr) -> Expr:
        if operator in (">", ">="):
            left, right = right, left
        if left.is_infinite or right.is_infinite:
            return ONE if left is -sp.oo or right is sp.oo else ZERO
        if operator in ("=", "!="):
            if isinstance(left, sp.Mod):
                meets = Multiple(left.args[0] - right, left.args[1])
            else:
                meets = Impulse(self.held(sp.expand(left - right)))
            return meets if operator == "=" else 1 - meets
        gap = sp.expand(right - left)
        gap *= sp.ilcm(1, *(term.as_coeff_Mul()[0].q for term in sp.Add.make_args(gap)))
        if not gap.xreplace({n: sp.Dummy(integer=True)}).is_integer:
            raise Refused("A range of n needs integer ends, as in 0 <= n <= N-1.")
        return Step(self.held(gap - (0 if "=" in operator else 1)))


def _level_gate(left: Expr, operator: str, right: Expr) -> Expr:
    """The gate of a condition on a signal's value, such as x[n] > 0, which need not be an integer."""
    gap = left - right if ">" in operator else right - left
    if operator in ("=", "!="):
        return Impulse(gap) if operator == "=" else 1 - Impulse(gap)
    return Step(gap) if "=" in operator else 1 - Step(-gap)


def _whole(index: Expr) -> Expr:
    line = linear(index, n)
    if line and line[0].is_integer and released(line[1]).is_integer is False:
        raise Refused("A step or an impulse needs an integer index: a sequence has no sample between two.")
    return index


class Export(Lowering):
    """Trees to the ordinary SymPy expressions that users get."""

    functions = _EXPORTED

    def __call__(self, node: t.Node) -> Expr:
        value = super().__call__(node)
        if isinstance(node, t.Mul) and any(
            isinstance(f, t.Div) and "n" in t.free_names(f.bottom) for f in node.factors
        ):
            # SymPy makes u[n − 1]/n at 0 not a number, where the step means 0.
            steps = [factor for factor in sp.Mul.make_args(value) if isinstance(factor, sp.Heaviside)]
            if steps:
                return sp.Piecewise((value / steps[0], steps[0].args[0] >= 0), (0, True))
        return value

    def inexact(self, value: Expr) -> Expr:
        return sp.Float(value, 20)

    def power(self, base: Expr, exponent: Expr) -> Expr:
        # A number such as (1/2)^1000000 has too many digits to hand over exactly.
        long = exponent.is_Integer and abs(exponent) > 5 * DEGREE and base.is_number
        return sp.Pow(base, exponent, evaluate=False).evalf(20) if long and abs(base) != 1 else base**exponent

    def call(self, name: str, args: list[Expr]) -> Expr:
        return self.functions[name](*args) if name in self.functions else sp.Function(name)(*args)

    def cases(self, node: t.Cases) -> Expr:
        branches = zip(map(self, node.values), map(self.truth, node.conditions), strict=True)
        return sp.Piecewise(*branches, (self(node.otherwise), True))

    def truth(self, condition: t.Node) -> Any:
        if isinstance(condition, t.Logic):
            return (sp.And if condition.operator == "and" else sp.Or)(*map(self.truth, condition.items))
        assert isinstance(condition, t.Rel)
        sides = [self(side) for side in condition.sides]
        links = zip(sides, condition.operators, sides[1:], strict=False)
        return sp.And(*(sp.Rel(a, b, "==" if operator == "=" else operator) for a, operator, b in links))
