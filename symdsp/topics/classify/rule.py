"""A rule for y[n], and its exact output for a given input."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import sympy as sp
from sympy import Expr
from sympy.core.function import AppliedUndef

from symdsp.algebra.facts import Facts, Relation
from symdsp.algebra.normalise import normalise
from symdsp.algebra.sequence import Sequence
from symdsp.algebra.summation import sift_sums
from symdsp.algebra.symbols import ONE, ZERO, Impulse, Multiple, Step, linear, n, released
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import Board

FIRST, LAST = -2, 4  # a recursion is run from rest over this range
x, y = sp.Function("x"), sp.Function("y")
index = sp.Symbol("n_whole", integer=True)  # n, for the prover


@dataclass(frozen=True)
class Reading:
    """One place where the rule reads a signal: at `place`, if `guards` hold."""

    place: Expr
    guards: tuple[Relation, ...]


def with_input(tree: Node, name: str, output: str = "y") -> Node:
    """The rule's tree with other names for x and y."""
    tree = t.map_children(tree, lambda child: with_input(child, name, output))
    renames = {"x": name, "y": output}
    return (
        t.Call(renames[tree.name], tree.args, square=True)
        if isinstance(tree, t.Call) and tree.name in renames
        else tree
    )


class Rule:
    def __init__(self, board: Board, tree: Node) -> None:
        self.board, self.facts, self.tree = board, board.facts, tree
        self.expr = board.exact(tree)
        self.recursive = self.expr.has(y)

    @cached_property
    def origin(self) -> Expr:
        """Where to try inputs: at n0, for a sum that starts there. Near 0 its value would be unknown."""
        ends = {end for series in self.expr.atoms(sp.Sum) for end in series.limits[0][1:]}
        fixed = [end for end in ends if end.free_symbols and not end.has(n)]
        return fixed[0] if len(fixed) == 1 and any(end.has(n) for end in ends) else ZERO

    def placed(self, *signals: Expr) -> list[Expr]:
        return [signal.xreplace({n: n - self.origin}) for signal in signals]

    def applied(self, signal: Expr) -> Expr:
        """The output for an input that is a formula in n, with whatever steps can be settled, settled."""
        expr = self.expr.replace(x, lambda place: signal.xreplace({n: place}))
        return self.settled(sift_sums(expr))

    def settled(self, expr: Expr) -> Expr:
        return expr.replace(lambda part: isinstance(part, Step | Impulse), self._gate)

    def _gate(self, gate: Expr) -> Expr:
        argument = released(sp.expand(gate.args[0]))
        if argument.has(AppliedUndef, sp.Dummy) or argument.has(sp.I):
            return gate
        signs = self.facts.signs(argument.xreplace({n: index}))
        if isinstance(gate, Step):
            return ONE if -1 not in signs else ZERO if signs == {-1} else gate
        line = linear(argument, n)
        if line and line[0].is_integer and not line[0].is_Integer and 0 not in self.facts.signs(line[0]):
            # M·n + c is zero only if M divides c.
            if line[1] == 0:
                return Impulse(n)
            if line[1].is_Integer and self.facts.less(abs(line[1]), self.facts.modulus(line[0])):
                return ZERO
        return ZERO if 0 not in signs else ONE if signs == {0} else gate

    def value(self, signal: Expr, at: Expr) -> Expr | None:
        """One output sample, or None where the rule gives it no finite value."""
        try:
            if self.recursive:
                value = self._recursed(signal)[at]
            else:
                value = self.expr.xreplace({n: at}).replace(x, lambda place: signal.xreplace({n: place}))
            value = self.settled(self._summed(sift_sums(value)))
        except (Refused, KeyError, ValueError, TypeError):
            return None
        return None if value.has(sp.zoo, sp.nan, sp.oo, -sp.oo, sp.Sum) else value

    def _summed(self, expr: Expr) -> Expr:
        def total(series: sp.Sum) -> Expr:
            term = sp.expand(series.function).replace(
                lambda p: p.is_Pow and isinstance(p.base, Impulse) and p.exp > 0, lambda p: p.base
            )
            series = sift_sums(sp.Sum(term, *series.limits))
            return normalise(series, self.facts).at(ZERO, self.facts) if series.has(sp.Sum) else series

        return expr.replace(lambda part: isinstance(part, sp.Sum), total)

    def _recursed(self, signal: Expr) -> dict[Expr, Expr]:
        values: dict[Expr, Expr] = {}
        for k in range(FIRST, LAST + 1):
            step = self.expr.xreplace({n: sp.Integer(k)}).replace(
                x, lambda place: signal.xreplace({n: place})
            )
            values[sp.Integer(k)] = self.settled(
                step.replace(y, lambda place: values[place] if place >= FIRST else ZERO)
            )
        return values

    def output(self, signal: Expr) -> Sequence | None:
        """The whole output in normal form, if it has one."""
        try:
            expr = None if self.recursive else self.applied(signal)
            return None if expr is None or expr.has(sp.zoo, sp.nan) else normalise(expr, self.facts)
        except Refused:
            return None

    def define_output(self, source: t.Call, name: str) -> t.Call:
        """Tell the checks that `name` is what the rule, as typed, makes of `source`."""
        if not self.recursive:
            return self.board.define(name, "n", with_input(self.tree, source.name))
        known: Node = t.ZERO
        for k in range(FIRST, LAST + 1):
            earlier = self.board.define(f"{name}_{k - FIRST}", "n", known)
            step = t.Bind("at", with_input(self.tree, source.name, earlier.name), "n", (b.number(k),))
            known = t.Cases((step,), (t.Rel((b.N, b.number(k)), ("=",)),), earlier)
        return self.board.define(name, "n", known)

    @cached_property
    def readings(self) -> list[Reading]:
        return list(dict.fromkeys(_readings(self.expr, ())))

    def always(self, reading: Reading, operator: str) -> bool:
        """Whether place ≤ n, or place = n, wherever the reading counts."""
        facts = Facts([*self.facts.relations, *reading.guards])
        lead = (reading.place - n).xreplace({n: index})
        return bool(facts.at_most(lead, ZERO) and (operator == "<=" or facts.at_most(ZERO, lead)))


def _readings(expr: Expr, guards: tuple[Relation, ...]) -> Iterator[Reading]:
    if isinstance(expr, AppliedUndef) and expr.func == x:
        yield Reading(released(expr.args[0]), guards)
    if isinstance(expr, sp.Sum):
        k, low, high = expr.limits[0]
        ends = [(low, k), (k, high)]
        guards += tuple(
            Relation(a.xreplace({n: index}), "<=", c.xreplace({n: index}))
            for a, c in ends
            if not (a.is_infinite or c.is_infinite)
        )
        yield from _readings(expr.function, guards)
        return
    if expr.is_Mul:
        for factor in expr.args:
            if isinstance(factor, Step | Impulse) and not factor.has(AppliedUndef, Multiple):
                argument = released(factor.args[0]).xreplace({n: index})
                guards += (Relation(ZERO, "<=", argument),) + (Relation(argument, "<=", ZERO),) * isinstance(
                    factor, Impulse
                )
    for arg in expr.args:
        yield from _readings(arg, guards)
