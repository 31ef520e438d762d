"""What is known of the parameters, and what follows from it. Every answer here is proved or None."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

import sympy as sp
from flint import ctx
from sympy import Expr

from symdsp.algebra.balls import ball, bits_for, rough
from symdsp.algebra.equality import is_real, is_zero
from symdsp.algebra.inequalities import Inequality, contradictory
from symdsp.algebra.polar_form import split_phasor
from symdsp.algebra.scalars import parts, square_root, tidy, total
from symdsp.algebra.symbols import ONE, ZERO, Cos, Large, Sin, parameters, released

Operator = Literal["<", "<=", "!="]
_ANY = frozenset({-1, 0, 1})


@dataclass(frozen=True)
class Relation:
    left: Expr
    operator: Operator
    right: Expr

    @property
    def gap(self) -> Expr:
        return self.right - self.left

    @property
    def allowed(self) -> set[int]:
        """The signs of right − left for which the relation holds."""
        return {"<": {1}, "<=": {0, 1}, "!=": {-1, 1}}[self.operator]


def constant_sign(expr: Expr) -> int:
    if expr.is_Rational:
        return int(expr.p > 0) - int(expr.p < 0)
    with ctx.workprec(bits_for(expr)):
        value = ball(expr, {}).real
    return int(value > 0) - int(value < 0)


class Facts:
    """The user's assumptions, and the conditions that a derivation has added to them."""

    def __init__(self, assumed: Iterable[Relation] = ()) -> None:
        self.relations = list(assumed)
        self.conditions: list[Relation] = []
        self._known: dict[Expr, frozenset[int]] = {}

    def suppose(self, left: Expr, operator: Operator, right: Expr) -> None:
        """Go on under a condition, which the solution will state unless it is already known."""
        relation = _plainest(Relation(left, operator, right), self)
        if not self.signs(relation.gap) <= relation.allowed:
            self.relations.append(relation)
            self.conditions.append(relation)
            self._known.clear()

    def less(self, a: Expr, b: Expr) -> bool | None:
        """Whether a < b."""
        signs = self._gap_signs(a, b)
        return True if signs == {1} else None if 1 in signs else False

    def at_most(self, a: Expr, b: Expr) -> bool | None:
        """Whether a ≤ b."""
        greater = self.less(b, a)
        return None if greater is None else not greater

    def _gap_signs(self, a: Expr, b: Expr) -> frozenset[int]:
        if a == b:
            return frozenset({0})
        if b is sp.oo or a is -sp.oo:
            return frozenset({1})
        if a is sp.oo or b is -sp.oo:
            return frozenset({-1})
        if a.is_Rational and b.is_Rational:
            return frozenset({constant_sign(b - a)})
        for extreme, other, side in ((a, b, 1), (b, a, -1)):
            if isinstance(extreme, sp.Max | sp.Min):
                each = [self._gap_signs(arg, other) for arg in extreme.args]
                pick = min if isinstance(extreme, sp.Max) else max
                low, high = pick(map(min, each)), pick(map(max, each))
                return frozenset(side * sign for sign in range(low, high + 1))
        return self.signs(total([b, -a]))

    def largest(self, values: Iterable[Expr]) -> Expr:
        return self._extreme(values, sp.Max)

    def smallest(self, values: Iterable[Expr]) -> Expr:
        return self._extreme(values, sp.Min)

    def _extreme(self, values: Iterable[Expr], kind: type[Expr]) -> Expr:
        def beaten(a: Expr, b: Expr) -> bool | None:
            return self.at_most(a, b) if kind is sp.Max else self.at_most(b, a)

        rivals: list[Expr] = []
        for value in (v for each in values for v in (each.args if isinstance(each, kind) else (each,))):
            if not any(beaten(value, rival) for rival in rivals):
                rivals = [rival for rival in rivals if not beaten(rival, value)] + [value]
        return rivals[0] if len(rivals) == 1 else kind(*rivals, evaluate=False)

    def modulus(self, expr: Expr) -> Expr:
        """|expr|, without bars wherever the sign is known."""
        if expr.is_Rational:
            return abs(expr)
        rest, _ = split_phasor(expr)
        if rest.is_Mul and rest.free_symbols:
            return sp.Mul(*map(self.modulus, rest.args))
        if rest.is_Pow and rest.free_symbols and rest.exp.is_real:
            return self.modulus(rest.base) ** rest.exp
        if is_real(rest):
            signs = self.signs(rest)
            return rest if -1 not in signs else -rest if 1 not in signs else sp.Abs(rest)
        real, imaginary = parts(rest)
        if real.has(sp.re):
            return sp.Abs(rest, evaluate=False)
        root = tidy(square_root(total([real**2, imaginary**2])))
        return root.replace(lambda part: isinstance(part, sp.Abs), lambda part: self.modulus(part.args[0]))

    def signs(self, expr: Expr) -> frozenset[int]:
        """The signs that a real expression might take."""
        if not parameters(expr):
            return frozenset({constant_sign(expr)})
        if expr not in self._known:
            self._known[expr] = _ANY  # a question that leads back to itself stays open
            self._known[expr] = self._structural_signs(expr) & self._linear_signs(expr)
        return self._known[expr]

    def _structural_signs(self, expr: Expr) -> frozenset[int]:
        if expr.is_Symbol:
            possible = {-1: not expr.is_nonnegative, 0: not expr.is_nonzero, 1: not expr.is_nonpositive}
            return frozenset(sign for sign in _ANY if possible[sign])
        if expr.is_Mul:
            signs = frozenset({1})
            for factor in expr.args:
                signs = frozenset(a * b for a in signs for b in self.signs(factor))
            return signs
        if isinstance(expr, sp.exp) and is_real(expr.args[0]):
            return frozenset({1})
        if isinstance(expr, sp.Abs):
            return frozenset(map(abs, self.signs(expr.args[0])))
        if expr.is_Pow:
            signs = self.signs(expr.base) - ({0} if expr.exp.is_negative else set())
            if expr.exp.is_Integer:
                return frozenset(sign ** abs(int(expr.exp)) for sign in signs)
            return signs if -1 not in signs else _ANY if 0 in signs else _ANY - {0}
        if isinstance(expr, Sin) and self.less(ZERO, expr.args[0]) and self.less(expr.args[0], sp.pi):
            return frozenset({1})
        if expr.is_Add:
            return self._sum_signs(expr)
        return _ANY

    def _sum_signs(self, expr: Expr) -> frozenset[int]:
        if is_zero(expr):
            return frozenset({0})
        factored = sp.factor(expr) if expr.has(sp.Pow) and not expr.has(sp.Float, sp.exp, Large) else expr
        if not factored.is_Add:
            return self.signs(factored)
        if len(expr.args) == 2 and expr.has(sp.exp):
            high, low = sorted(expr.args, key=lambda term: -max(self.signs(term)))
            if self.signs(high) == {1} and self.signs(low) == {-1}:
                logs = sp.expand_log(sp.log(high) - sp.log(-low), force=True)
                if not logs.has(sp.I):
                    return self.signs(logs)
        return _ANY

    def _linear_signs(self, expr: Expr) -> frozenset[int]:
        """Treat each product of parameters as an unknown, and test each sign against what is known."""
        relevant = _connected(expr, self.relations)
        known = [_row(r.gap, r.operator == "<") for r in relevant if r.operator != "!="]
        positive = _row(expr, True)
        seen: set[Hashable] = set()
        pending = [name for row in (positive, *known) for name in row.weights]
        while pending:
            unknown = pending.pop()
            if unknown not in seen:
                seen.add(unknown)
                rows = list(self._bounds(unknown))
                known += rows
                pending += [name for row in rows for name in row.weights]
        # |x| is x or −x: try each choice.
        worlds = [known]
        for bars in [u for u in seen if isinstance(u, sp.Abs) and is_real(u.args[0])][:4]:
            worlds = [[*rows, _row(side * bars.args[0] - bars, False)] for rows in worlds for side in (1, -1)]
        tests = {1: [positive], -1: [_row(-expr, True)], 0: [_row(expr, False), _row(-expr, False)]}
        signs = {s for s, test in tests.items() if not all(contradictory(rows + test) for rows in worlds)}
        if any(r.operator == "!=" and tidy(r.gap / expr).is_Rational for r in relevant):
            signs.discard(0)
        return frozenset(signs)

    def _bounds(self, unknown: Expr) -> Iterator[Inequality]:
        if not parameters(unknown):
            value = sp.Rational(rough(unknown).real) if abs(rough(unknown)) < 1e300 else None
            if value is not None and is_real(unknown):
                margin = abs(value) / 10**12 + sp.Rational(1, 10**300)
                yield from (_row(unknown - value + margin, True), _row(value + margin - unknown, True))
            return
        signs = self._structural_signs(unknown)
        for side in (1, -1):
            if -side not in signs:
                yield _row(side * unknown, 0 not in signs)
            if isinstance(unknown, sp.Abs | sp.Max) and is_real(unknown.args[0]):
                lows = unknown.args if isinstance(unknown, sp.Max) else [side * unknown.args[0]]
                yield from (_row(unknown - low, False) for low in lows)
            elif isinstance(unknown, Cos | Sin):
                yield _row(1 + side * unknown, False)
            elif (unknown.is_Mul or unknown.is_Pow) and self._shrinks(unknown):
                yield _row(1 + side * unknown, True)

    def _shrinks(self, product: Expr) -> bool:
        """Whether each factor, and so the product, is less than 1 in size."""
        powers = [factor.as_base_exp() for factor in sp.Mul.make_args(product)]
        return all(k.is_positive and self.less(b, ONE) and self.less(-ONE, b) for b, k in powers)


def _row(expr: Expr, strict: bool) -> Inequality:
    weights: dict[Hashable, Fraction] = {}
    constant = Fraction(0)
    for term in sp.Add.make_args(sp.expand_mul(expr) if expr.args else expr):
        weight, unknown = term.as_coeff_Mul()
        share = Fraction(*sp.Rational(weight).as_numer_denom())
        if unknown is ONE or isinstance(unknown, Large):
            constant += share * int(released(unknown))
        else:
            weights[unknown] = weights.get(unknown, Fraction(0)) + share
    whole = all(weight.denominator == 1 for weight in (constant, *weights.values()))
    if strict and whole and all(getattr(unknown, "is_integer", False) for unknown in weights):
        return Inequality(weights, constant - 1, False)
    return Inequality(weights, constant, strict)


def _connected(expr: Expr, relations: list[Relation]) -> list[Relation]:
    names = parameters(expr)
    for _ in relations:
        names = names.union(*(r.gap.free_symbols for r in relations if r.gap.free_symbols & names))
    return [relation for relation in relations if relation.gap.free_symbols & names]


def _plainest(relation: Relation, facts: Facts) -> Relation:
    """Write |a| < 1/|a| as |a| < 1."""
    left, right = relation.left, relation.right
    if parameters(left) and right.is_Pow and left * right == 1 and facts.signs(left) == {1}:
        small = not (left.is_Pow and left.exp.is_negative)
        return Relation(left, relation.operator, ONE) if small else Relation(ONE, relation.operator, right)
    if left.is_Pow and left.exp == -1 and right.is_Rational and right > 0 and facts.signs(left) == {1}:
        return Relation(1 / right, relation.operator, left.base)
    if right.is_Pow and right.exp == -1 and left.is_Rational and left > 0 and facts.signs(right) == {1}:
        return Relation(right.base, relation.operator, 1 / left)
    return relation
