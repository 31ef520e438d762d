"""Single samples of an expression in n that need not have a normal form."""

from __future__ import annotations

import sympy as sp
from sympy import Expr

from symdsp.algebra.equality import is_zero
from symdsp.algebra.facts import Facts
from symdsp.algebra.symbols import ZERO, Cos, Impulse, Sin, Step, linear, n, released
from symdsp.base.errors import Refused

_FARTHEST = 400


def value_at(expr: Expr, index: Expr) -> Expr:
    """The sample at `index`. A step that is off silences its term, and a removable 0/0 takes its limit."""
    index = released(index)
    gated = expr.xreplace({gate: released(gate).xreplace({n: index}) for gate in expr.atoms(Step, Impulse)})
    value = gated.xreplace({n: index})
    if value.has(sp.nan):
        value = sp.limit(gated.replace(Cos, sp.cos).replace(Sin, sp.sin), n, index)
    if value.has(sp.nan, sp.zoo, sp.oo, -sp.oo, sp.AccumBounds):
        raise Refused(
            f"The sequence has no value at n = {index}: it divides by zero there. "
            "Start or stop it with a step, such as u[n-1]."
        )
    return value


def vanishes(expr: Expr, side: int, facts: Facts) -> bool | None:
    """Whether the samples with side·n > 0 are zero, as far as a few past the last step.

    None if that depends on a parameter.
    """
    lines = (linear(released(gate.args[0]), n) for gate in expr.atoms(Step, Impulse))
    edges = [-side * line[1] / line[0] for line in lines if line and line[0] != 0]
    if not all(edge.is_Rational or facts.at_most(edge, ZERO) for edge in edges):
        return None
    reach = int(max([ZERO, *(edge for edge in edges if edge.is_Rational)]))
    for k in sorted({*range(1, 6), *range(max(1, reach - _FARTHEST), reach + 6)}):
        value = value_at(expr, sp.Integer(side * k))
        settled = {gate: ZERO for gate in value.atoms(Step) if facts.less(gate.args[0], ZERO)}
        value = value.xreplace(settled)
        if not is_zero(value):
            return None if any(symbol.is_integer for symbol in value.free_symbols) else False
    return True
