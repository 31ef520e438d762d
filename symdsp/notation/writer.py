"""Arrange exact objects as a textbook would: natural order, j in front, (1/2)^n, decimals if typed."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

import sympy as sp
from sympy import Expr

from symdsp.algebra.balls import approximate
from symdsp.algebra.memory import remembered
from symdsp.algebra.roc import ROC
from symdsp.algebra.symbols import ONE, Cos, Impulse, Large, Multiple, Sin, Step, linear, n, released, z
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.notation.vocabulary import FUNCTIONS, SPELLINGS

_NAMED = {sp.pi: t.PI, sp.E: t.E, sp.I: t.J, sp.oo: t.INFINITY, -sp.oo: t.Neg(t.INFINITY)}
_FUNCTION_NAMES = SPELLINGS | {"Step": "u", "Impulse": "delta"}
_RELATIONS = {"==": "=", "!=": "!=", "<": "<", "<=": "<=", ">": ">", ">=": ">="}
_SMALL_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19)
DECIMAL_PLACES = 10


@dataclass(frozen=True)
class Writer:
    decimals: int = 0  # the most places that an exact decimal may have; 0 for fractions throughout

    @remembered
    def __call__(self, expr: Expr) -> Node:
        if expr.is_Rational:
            return self._rational(expr)
        if expr.is_Float:
            value = Fraction(*map(int, sp.Rational(expr).as_numer_denom()))
            return t.Neg(t.Num(-value, True)) if value < 0 else t.Num(value, value != 0)
        if isinstance(expr, Large):
            return b.number(expr.value)
        if expr.is_Symbol:
            return t.Sym(expr.name)
        if expr in _NAMED:
            return _NAMED[expr]
        if expr.is_Add:
            return self._sum(expr)
        if expr.is_Mul or expr.is_Pow or isinstance(expr, sp.exp):
            return self._product(expr)
        return self._function(expr)

    def rounded(self, expr: Expr) -> Node:
        """A constant as a decimal."""
        return self(approximate(expr))

    def is_hard_to_read(self, expr: Expr) -> bool:
        """Whether a constant deserves a decimal beside it."""
        if expr.has(sp.Float) or expr.free_symbols or expr.has(sp.oo, -sp.oo, sp.zoo, sp.nan):
            return False
        if expr.is_Rational:
            return bool(expr.q > 99) and isinstance(self._rational(abs(expr)), t.Div)
        irrational = expr.atoms(sp.Pow, sp.Function) or expr.has(sp.E)
        return bool(irrational) and t.size(self(expr)) > 2

    def _rational(self, value: sp.Rational) -> Node:
        exact = Fraction(value.p, value.q)
        if self.decimals and value.q > 1:
            places = next((k for k in range(1, self.decimals + 1) if 10**k % value.q == 0), None)
            if places:
                return t.Neg(t.Num(-exact, places=places)) if exact < 0 else t.Num(exact, places=places)
        if self.decimals and value.q > 10**12:
            rounded = t.Num(abs(exact), approximate=True)
            return _as_power(self, value) or (t.Neg(rounded) if exact < 0 else rounded)
        return _as_power(self, value) or b.number(exact)

    def _sum(self, expr: Expr) -> Node:
        if expr.has(Large) and all(term.as_coeff_Mul()[1].is_Atom for term in expr.args):
            return self(released(expr))
        common, rest = expr.primitive()
        if common.q > 1 and not expr.free_symbols and not expr.has(sp.I, sp.pi, sp.Float):
            return b.div(Writer()(rest * common.p), b.number(common.q))
        terms = sorted(expr.args, key=_term_order)
        if (
            not expr.has(n, sp.pi)
            and terms[0].could_extract_minus_sign()
            and (not expr.has(z) or ONE in terms)
        ):
            positive = next((term for term in terms if not term.could_extract_minus_sign()), None)
            if positive is not None and not positive.has(sp.I):
                terms.remove(positive)
                terms.insert(0, positive)
        return b.add(*map(self, terms))

    def _product(self, expr: Expr) -> Node:
        scale, rest = expr.as_coeff_Mul()
        size, turn = rest.as_independent(sp.I, as_Add=False)
        if turn != 1 and not expr.free_symbols and isinstance(root := self(abs(scale) * size), t.Pow):
            whole = b.mul(*(t.J, root) if turn is sp.I else (root, self(turn)))
            return b.neg(whole) if scale.is_negative else whole
        radicals = [factor.as_base_exp() for factor in sp.Mul.make_args(rest)]
        if scale.is_Rational and all(base.is_Integer and base > 0 and k.is_Rational for base, k in radicals):
            order = sp.ilcm(1, *(k.q for _, k in radicals))
            if order > 2 and max((expr**order).p, (expr**order).q) < 10**4:
                root = t.Pow(self(abs(expr**order)), b.number(Fraction(1, order)))
                return t.Neg(root) if scale < 0 else root
        if scale.is_negative:
            return b.neg(self._scaled(-scale, rest))
        return self._scaled(scale, rest)

    def _scaled(self, scale: Expr, rest: Expr) -> Node:
        above: list[Node] = []
        below: list[Node] = []
        after: list[Node] = []  # exponentials, sinusoids, powers of z and steps stay off the fraction bar
        imaginary = False
        for base, exponent in sorted(_merged_powers(rest), key=_factor_order):
            rank = _factor_order((base, exponent))[0]
            sinks = exponent.could_extract_minus_sign() and base is not sp.E and not base.is_Rational
            sinks &= exponent.is_Rational or not base.is_Symbol
            if base is sp.I and exponent == 1:
                imaginary = True
            elif rank >= 5 and not (sinks and exponent.is_Rational and base != z):
                after.append(self._power(base, exponent))
            elif sinks:
                below.append(self._power(base, -exponent))
            else:
                above.append(self._power(base, exponent))
        unit = t.J if imaginary else t.ONE
        exact = any(
            factor.is_Pow and factor.base.is_Rational and factor.exp.is_Rational
            for factor in sp.Mul.make_args(rest)
        )
        number = Writer()(scale) if exact else self(scale)
        angle = t.PI in above and scale.is_Rational and scale.q <= 12
        if scale.is_Rational and (isinstance(number, t.Div) or angle):
            if above or below or (imaginary and not after):
                upper, lower = b.mul(unit, b.number(scale.p), *above), b.mul(b.number(scale.q), *below)
                return b.mul(b.div(upper, lower), *after)
        if below and after and (not above or any("n" in t.free_names(node) for node in below)):
            gates = [node for node in after if isinstance(node, t.Call) and node.name in t.GATES]
            top = b.mul(unit, number, *above, *(node for node in after if node not in gates))
            return b.mul(b.div(top, b.mul(*below)), *gates)
        return b.mul(b.div(b.mul(unit, number, *above), b.mul(*below)), *after)

    def _power(self, base: Expr, exponent: Expr) -> Node:
        if exponent == sp.S.Half and base is not sp.E:
            return b.call("sqrt", self(base))
        if base == -1 and exponent.is_Rational:
            base, exponent = sp.E, sp.I * sp.pi * exponent
        return b.power(self(base), self.index(exponent))

    def index(self, expr: Expr) -> Node:
        """An exponent or an argument: a common j or minus sign in front, and fractions kept as such."""
        expr = released(expr)
        if expr.is_Add and all(term.has(sp.I) for term in expr.args):
            return b.mul(t.J, self(sp.expand_mul(expr / sp.I)))
        return Writer()(expr) if expr.is_Rational and expr.q < 10 else self(expr)

    def _function(self, expr: Expr) -> Node:
        name = type(expr).__name__
        if isinstance(expr, sp.KroneckerDelta):
            return b.call(
                "delta",
                self(expr.args[1] - expr.args[0] if expr.args[0].is_Number else expr.args[0] - expr.args[1]),
            )
        if isinstance(expr, sp.Heaviside):
            return b.call("u", self(expr.args[0]))
        if isinstance(expr, sp.sinc):
            return b.call("sinc", self(expr.args[0] / sp.pi))
        if isinstance(expr, sp.gamma):
            return b.call("factorial", self(expr.args[0] - 1))
        if isinstance(expr, sp.UnevaluatedExpr):
            return self(expr.args[0])
        if isinstance(expr, Multiple):
            return b.call("delta", b.call("mod", *map(self, expr.args)))
        if isinstance(expr, sp.Sum) and len(expr.limits) == 1:
            index, low, high = expr.limits[0]
            return t.Bind("sum", self(expr.function), index.name, (self(low), self(high)))
        if isinstance(expr, sp.Piecewise):
            return self._piecewise(expr)
        if isinstance(expr, sp.core.relational.Relational):
            return t.Rel((self(expr.lhs), self(expr.rhs)), (_RELATIONS[expr.rel_op],))
        if isinstance(expr, sp.And | sp.Or):
            return t.Logic("and" if isinstance(expr, sp.And) else "or", tuple(map(self, expr.args)))
        if isinstance(expr, sp.Indexed):
            return b.call(str(expr.base), *map(self, expr.indices))
        name = _FUNCTION_NAMES.get(name, name)
        if name not in FUNCTIONS and not isinstance(expr, sp.core.function.AppliedUndef):
            raise Refused(f"An expression with {name} has no closed form that symdsp can write.")
        return b.call(name, *map(self.index, expr.args))

    def _piecewise(self, expr: sp.Piecewise) -> Node:
        values: list[Node] = []
        conditions: list[Node] = []
        earlier = sp.false
        for value, condition in expr.args:
            if condition is sp.true:
                return t.Cases(tuple(values), tuple(conditions), self(value))
            values.append(self(value))
            conditions.append(self(sp.And(condition, sp.Not(earlier)).to_nnf()))
            earlier |= condition
        return t.Cases(tuple(values), tuple(conditions), t.ZERO)

    def weighted(self, terms: Iterable[tuple[Expr, Node]]) -> list[Node]:
        """Each coefficient times its tree, with a sum that is all minus signs turned round."""
        written = []
        for weight, node in terms:
            if weight.is_Add and node != t.ONE and isinstance(b.add(self(weight)), t.Add):
                first = self(weight)
                if isinstance(first, t.Add) and all(isinstance(term, t.Neg) for term in first.terms):
                    written.append(b.neg(b.mul(self(-weight), node)))
                    continue
            written.append(b.mul(self(weight), node))
        return [term for term in written if term != t.ZERO]

    def ring(self, roc: ROC) -> t.Ring:
        return t.Ring(self(roc.inner), self(roc.outer), roc.includes_zero, roc.includes_infinity)


def _as_power(write: Writer, value: sp.Rational) -> Node | None:
    """(1/2)^50, and not a sixteen-digit denominator."""
    if max(abs(value.p), value.q) < 10**9:
        return None
    top, bottom = (
        {p: k for p in _SMALL_PRIMES if (k := sp.multiplicity(p, part))} for part in (value.p, value.q)
    )
    counts = [*top.values(), *bottom.values()]
    common = math.gcd(*counts)
    if common < 5:
        return None
    base = sp.Mul(*(sp.Integer(p) ** (k // common) for p, k in top.items()))
    base /= sp.Mul(*(sp.Integer(p) ** (k // common) for p, k in bottom.items()))
    if base**common != abs(value):
        return None
    written = t.Pow(write(base), b.number(common))
    return t.Neg(written) if value < 0 else written


def _merged_powers(product: Expr) -> list[tuple[Expr, Expr]]:
    """The factors as (base, exponent), one for each base, with 2^(−n) as (1/2)^n."""
    exponents: dict[Expr, Expr] = {}
    for factor in sp.Mul.make_args(product):
        base, exponent = (factor.base, factor.exp) if factor.is_Pow else (factor, ONE)
        if isinstance(factor, sp.exp):
            base, exponent = sp.E, factor.args[0]
            if exponent.has(sp.I):
                exponents[factor] = ONE
                continue
        if base.is_Rational and exponent.free_symbols:
            line = linear(exponent, n) if exponent.has(n) else None
            if (line[0] if line else exponent).could_extract_minus_sign():
                base, exponent = 1 / base, -exponent
        exponents[base] = exponents.get(base, 0) + exponent
    return [(sp.E, base.args[0]) if isinstance(base, sp.exp) else (base, k) for base, k in exponents.items()]


def _factor_order(factor: tuple[Expr, Expr]) -> tuple[float, bool, object]:
    base, exponent = factor
    rank: float
    if isinstance(base, Step | Impulse | Multiple | sp.Heaviside | sp.KroneckerDelta):
        rank = 9
    elif base == z:
        rank = 8
    elif isinstance(base, Cos | Sin | sp.cos | sp.sin):
        rank = 7 if base.has(n) else 4.5
    elif exponent.has(n) or (base is sp.E and exponent.has(sp.I)):
        rank = 6 if base is sp.E else 5
    elif base.is_Add or base is sp.E or exponent.free_symbols:
        rank = 4
    else:
        rank = 3 if base == n else 2 if base.free_symbols else 1 if base is sp.pi else 0
    return rank, base.is_Symbol and (base.is_integer is True or base.name == "T"), sp.default_sort_key(base)


def _degree(term: Expr, variable: Expr) -> float:
    if variable not in term.free_symbols:
        return 0.0
    exponent = released(term.as_powers_dict().get(variable, sp.S.Zero) + sp.S.Zero)
    return float(exponent.xreplace(dict.fromkeys(exponent.free_symbols, sp.Integer(1000))))


@remembered
def _term_order(term: Expr) -> tuple[object, ...]:
    """z and n in falling powers; then 1 − a and 1 + √5, but N − 1; the imaginary part last."""
    names = term.free_symbols
    place: float
    if names:
        counting = all(name.is_integer for name in names) and term.as_coeff_Mul()[1].is_Symbol
        place = 0 if term.has(n) else 1 if counting else 3
    else:
        place = 2 if term.is_Number else 4 if term.has(sp.pi) else 2.5
    degree = sum(abs(_degree(term, name)) for name in names - {n, z} if not isinstance(name, Large))
    return (
        -_degree(term, z),
        term.has(sp.I) and not term.has(sp.exp),
        place,
        -_degree(term, n),
        degree,
        term.could_extract_minus_sign(),
        sp.default_sort_key(term.as_coeff_Mul()[1]),
    )
