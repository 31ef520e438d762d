"""Functions of a real variable that switch between formulas. The variable is `n`, whatever it stands for."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cmp_to_key

import sympy as sp
from sympy import Expr

from symdsp.algebra.balls import rough
from symdsp.algebra.draws import draw_values
from symdsp.algebra.equality import is_real, is_zero
from symdsp.algebra.facts import Facts
from symdsp.algebra.scalars import tidy
from symdsp.algebra.symbols import ONE, ZERO, Cos, Sin, Step, linear, n
from symdsp.base.limits import require_degree


class Order:
    """Compares real numbers. Where the parameters leave that open, it supposes one case and states it."""

    def __init__(self, facts: Facts) -> None:
        self.facts = facts

    def compare(self, a: Expr, b: Expr, likely: int = 0) -> int:
        """The sign of a − b. `likely` is the case to take, if it is possible."""
        if a.is_infinite or b.is_infinite:
            return 0 if a == b else 1 if a is sp.oo or b is -sp.oo else -1
        gap = sp.expand(a - b)
        signs = self._signs(gap)
        if len(signs) == 1:
            return min(signs)
        sign = next(s for s in (likely or self._example_sign(gap), 1, -1) if s and s in signs)
        self._suppose_positive(sign * gap)
        return sign

    def size(self, value: Expr) -> Expr:
        return value * self.compare(value, ZERO)

    def sorted(self, values: Iterable[Expr]) -> list[Expr]:
        return sorted(dict.fromkeys(values), key=cmp_to_key(self.compare))

    def _signs(self, gap: Expr) -> frozenset[int]:
        signs = self.facts.signs(gap)
        # What is known of Ω and π/T settles ΩT and π too, but `Facts` does not rescale.
        positive = [s for s in sorted(gap.free_symbols, key=str) if self.facts.signs(s) == {1}]
        for scale in (1 / sp.pi, *positive, *(1 / s for s in positive)):
            if len(signs) > 1:
                signs &= self.facts.signs(sp.expand(gap * scale)) & self.facts.signs(sp.factor(gap * scale))
        for count in (s for s in positive if s.is_integer and len(signs) > 1):
            # A count is at least 1, so a gap that starts on one side and moves away from 0 stays there.
            line = linear(sp.expand(gap * count), count) or linear(gap, count)
            if line and len(side := self.facts.signs(line[0])) == 1 and self.facts.signs(sum(line)) == side:
                return side
        return signs

    def _example_sign(self, gap: Expr) -> int:
        symbols = gap.free_symbols.union(*(relation.gap.free_symbols for relation in self.facts.relations))
        for values in draw_values(symbols, self.facts.relations, 1, pleasant=True):
            value = rough(gap.xreplace({s: sp.Rational(values[s.name]) for s in symbols})).real
            return (value > 0) - (value < 0)
        return 1

    def _suppose_positive(self, gap: Expr) -> None:
        top, bottom = sp.fraction(sp.together(gap))
        line = linear(sp.expand(top), *gap.free_symbols) if len(gap.free_symbols) == 1 else None
        if line and line[0] != 0 and self.facts.signs(bottom) == {1}:
            (symbol,), bound = gap.free_symbols, tidy(-line[1] / line[0])
            small, large = (bound, symbol) if rough(line[0]).real > 0 else (symbol, bound)
        else:
            gap = sp.expand(sp.factor_terms(gap).as_content_primitive()[1])
            gap = sp.expand(gap / sp.pi) if not sp.expand(gap / sp.pi).has(sp.pi) else gap
            small = -sp.Add(*(term for term in sp.Add.make_args(gap) if term.could_extract_minus_sign()))
            large = gap + small
        self.facts.suppose(small, "<", large)
        self._drop_implied()

    def _drop_implied(self) -> None:
        """State no condition that the other ones make true."""
        facts = self.facts
        for condition in facts.conditions[:-1]:
            stated = [r for r in facts.relations if r is not condition]
            if Order(Facts(stated))._signs(sp.expand(condition.gap)) <= condition.allowed:
                facts.conditions.remove(condition)
                facts.relations[:] = stated


@dataclass(frozen=True)
class Stretch:
    """A formula between two ends, which may be infinite."""

    low: Expr
    high: Expr
    formula: Expr


def stretches(expr: Expr, low: Expr, high: Expr, order: Order) -> list[Stretch]:
    """Cut wherever a step, a modulus or a sign with a linear argument switches. Equal neighbours join."""
    for switch in sorted(expr.atoms(Step, sp.Abs, sp.sign), key=sp.default_sort_key):
        line = linear(switch.args[0], n)
        if line and line[0] != 0 and is_real(line[0]) and is_real(line[1]):
            break
    else:
        return [Stretch(low, high, expr)]
    rising, corner = order.compare(line[0], ZERO), sp.expand(-line[1] / line[0])

    def side(sign: int, start: Expr, stop: Expr) -> list[Stretch]:
        factor = switch.args[0] if isinstance(switch, sp.Abs) else ONE
        value = sp.Integer(sign > 0) if isinstance(switch, Step) else sign * factor
        return stretches(expr.xreplace({switch: value}), start, stop, order)

    if order.compare(corner, low) <= 0:
        return side(rising, low, high)
    if order.compare(corner, high) >= 0:
        return side(-rising, low, high)
    (*before, left), (right, *after) = side(-rising, low, corner), side(rising, corner, high)
    if left.formula == right.formula or sp.expand(left.formula - right.formula) == 0:
        return [*before, Stretch(left.low, right.high, left.formula), *after]
    return [*before, left, right, *after]


def exponentials(expr: Expr) -> dict[tuple[Expr, int], Expr] | None:
    """The weight of each nᵏe^(sn), by (s, k). None if `expr` is not a sum of such terms."""
    for each in expr.atoms(sp.Pow):
        if each.base.has(n) and each.exp.is_Integer:
            require_degree(int(each.exp))
    flat = expr.replace(Cos, lambda x: (sp.exp(sp.I * x) + sp.exp(-sp.I * x)) / 2)
    flat = flat.replace(Sin, lambda x: (sp.exp(sp.I * x) - sp.exp(-sp.I * x)) / (2 * sp.I))
    found: dict[tuple[Expr, int], Expr] = {}
    for term in filter(None, sp.Add.make_args(sp.expand(flat))):
        weight, varying = term.as_independent(n, as_Add=False)
        rate, count = ZERO, 0
        for factor in sp.Mul.make_args(varying):
            base, exponent = factor.as_base_exp()
            line = linear(exponent, n)
            if base == n and exponent.is_Integer and exponent > 0:
                count += int(exponent)
            elif line and not base.has(n) and base != 0:
                rate, weight = rate + line[0] * sp.log(base), weight * base ** line[1]
            else:
                return None
        found[rate, count] = found.get((rate, count), ZERO) + weight
    return {key: weight for key, weight in found.items() if not is_zero(weight)}


def integrated(terms: dict[tuple[Expr, int], Expr], low: Expr, high: Expr) -> Expr:
    """The integral of a sum of `exponentials`, which must die away toward an infinite end."""

    def primitive(rate: Expr, k: int, x: Expr) -> Expr:
        if x.is_infinite:
            return ZERO
        if rate == 0:
            return x ** (k + 1) / (k + 1)
        parts = (-math.perm(k, i) * x ** (k - i) / (-rate) ** (i + 1) for i in range(k + 1))
        return sp.Add(*(part * sp.exp(sp.expand(rate * x)) for part in parts))

    return sp.Add(*(w * primitive(*key, high) - w * primitive(*key, low) for key, w in terms.items()))
