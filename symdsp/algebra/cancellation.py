"""The parameter values at which a mode's weight vanishes, as it does when a zero cancels its pole."""

from __future__ import annotations

from collections.abc import Callable

import sympy as sp
from sympy import Expr

from symdsp.algebra.equality import is_real
from symdsp.algebra.facts import Facts
from symdsp.algebra.formula import Mode
from symdsp.algebra.symbols import ZERO, linear


def suppose_present(mode: Mode, facts: Facts, harmless: Callable[[Expr], bool] = lambda _: False) -> None:
    """Leave those values out, unless the base is `harmless` there. A plain gain is taken as not zero."""
    weight = mode.weights[mode.weights.degree]
    if not weight.free_symbols:
        return
    for factor in sp.Mul.make_args(sp.factor(sp.fraction(sp.together(weight))[0])):
        gap = factor.as_base_exp()[0]
        if not gap.is_Add or not gap.free_symbols or not is_real(gap):
            continue
        symbol = min(gap.free_symbols, key=str)
        line = linear(gap, symbol)
        if line is None or not (line[0].is_number and line[0] != 0):
            facts.suppose(gap, "!=", ZERO)
        elif not harmless(mode.base.xreplace({symbol: -line[1] / line[0]})):
            facts.suppose(symbol, "!=", -line[1] / line[0])
