"""Sums over an index, in closed form."""

from __future__ import annotations

import sympy as sp
from sympy import Expr

from symdsp.algebra.symbols import ONE, Impulse, Multiple, Step, linear, n, released


def sift_sums(expr: Expr) -> Expr:
    """Carry out each sum over an impulse, such as Σ aᵏ δ[n − 4k]: only one term is left at each n."""
    return expr.replace(lambda part: isinstance(part, sp.Sum), _sifted) if expr.has(sp.Sum) else expr


def _sifted(total: sp.Sum) -> Expr:
    (index, low, high), *others = total.limits
    terms = []
    for term in sp.Add.make_args(sp.expand_mul(total.function)):
        impulse = next((f for f in sp.Mul.make_args(term) if isinstance(f, Impulse) and f.has(index)), None)
        line = impulse and linear(impulse.args[0], index)
        if others or not line or line[0].has(n) or line[0].is_positive is None:
            return total
        stride, position = (line[0], -line[1]) if line[0].is_positive else (-line[0], line[1])
        gates = Multiple(position, released(stride))
        gates *= ONE if low is -sp.oo else Step(sp.expand(position - stride * low))
        gates *= ONE if high is sp.oo else Step(sp.expand(stride * high - position))
        terms.append((term / impulse).xreplace({index: position / stride}) * gates)
    return sp.Add(*terms)
