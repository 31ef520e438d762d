"""Systems written with operators or transforms: the shift E, the difference Δ, Y(z) and X(z), e^(jω)."""

from __future__ import annotations

import re
from collections.abc import Collection

import sympy as sp

from symdsp.algebra.equality import is_zero
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.limits import require_degree
from symdsp.base.tree import Node
from symdsp.notation.conditions import integer_of
from symdsp.notation.lower import Lowering
from symdsp.notation.parser import Parser, parse

Shifts = list[tuple[int, Node]]  # each advance, with its weight

READINGS = {
    "E": "E was read as the shift: E y[n] = y[n+1]. For a parameter, use another letter.",
    "Delta": "Δ was read as the difference: Δy[n] = y[n+1] − y[n]. For a parameter, use another letter.",
}
_MOST_TERMS = 64


def operators_in(equation: Node, unknown: str) -> list[str]:
    """Those of E and Δ that stand before the unknown."""
    products = (node for node in t.walk(equation) if isinstance(node, t.Mul))
    acting = [p for p in products if isinstance(p.factors[-1], t.Call) and p.factors[-1].name == unknown]
    return [name for name in READINGS if any(name in t.free_names(product) for product in acting)]


def with_operators_applied(node: Node, operators: Collection[str], signals: Collection[str]) -> Node:
    signal = node.factors[-1] if isinstance(node, t.Mul) else None
    if not (isinstance(signal, t.Call) and signal.name in signals):
        return b.rebuild(
            t.map_children(node, lambda child: with_operators_applied(child, operators, signals))
        )
    return b.add(
        *(
            b.mul(weight, t.substitute(signal, {"n": b.add(b.N, b.number(advance))}))
            for advance, weight in _shifts(b.mul(*t.children(node)[:-1]), operators)
        )
    )


def _shifts(node: Node, operators: Collection[str]) -> Shifts:
    if t.free_names(node).isdisjoint(operators):
        return [(0, node)]
    match node:
        case t.Sym(name):
            return [(1, t.ONE)] + [(0, t.Neg(t.ONE))] * (name == "Delta")
        case t.Neg(operand):
            return [(advance, b.neg(weight)) for advance, weight in _shifts(operand, operators)]
        case t.Add(terms):
            return [shift for term in terms for shift in _shifts(term, operators)]
        case t.Div(top, bottom) if t.free_names(bottom).isdisjoint(operators):
            return [(advance, b.div(weight, bottom)) for advance, weight in _shifts(top, operators)]
        case t.Pow(base, exponent) if (power := integer_of(exponent)) is not None:
            require_degree(abs(power))
            if base == t.Sym("E"):
                return [(power, t.ONE)]
            if power > 0:
                return _shifts(t.Mul((base,) * power), operators)
        case t.Mul(factors) if "n" not in t.free_names(node):
            found: Shifts = [(0, t.ONE)]
            for factor in factors:
                found = [(p + q, b.mul(c, d)) for p, c in found for q, d in _shifts(factor, operators)]
                if len(found) > _MOST_TERMS:
                    break
            else:
                return found
    raise Refused("An operator must be a short polynomial in E or Δ. Write its terms out, as in y[n+2].")


def _equation(parser: Parser) -> tuple[Node, Node]:
    left = parser.expression()
    parser.expect("=")
    return left, parser.expression()


def solved_for_ratio(text: str) -> tuple[Node, list[str]] | None:
    """Y(z)/X(z), from a linear equation in the two."""
    if not (re.search(r"Y\s*\(z\)", text) and re.search(r"X\s*\(z\)", text)):
        return None
    (left, right), warnings = parse(text, _equation, signals=("X", "Y"))

    def put(node: Node, x: Node, y: Node) -> Node:
        if node in (b.call("X", b.Z), b.call("Y", b.Z)):
            return x if node == b.call("X", b.Z) else y
        return b.rebuild(t.map_children(node, lambda child: put(child, x, y)))

    residual, exact = b.sub(left, right), Lowering(sp.Symbol)
    x, y = t.Sym("X_z"), t.Sym("Y_z")
    top = b.sub(put(right, t.ONE, t.ZERO), put(left, t.ONE, t.ZERO))
    bottom = put(residual, t.ZERO, t.ONE)
    gap = exact(put(residual, x, y)) - exact(b.sub(b.mul(bottom, y), b.mul(top, x)))
    if gap.has(sp.core.function.AppliedUndef) or not is_zero(gap) or is_zero(exact(bottom)):
        raise Refused("This does not fix Y(z)/X(z). Each term needs one of X(z) and Y(z) as a factor.")
    return b.div(top, bottom), warnings


def in_z(node: Node, frequency: str) -> Node:
    """With z for e^(jω), wherever ω stands in a whole power of that, or in its cosine or sine."""
    is_wave = isinstance(node, t.Call) and node.name in ("cos", "sin")
    is_turn = (isinstance(node, t.Pow) and node.base == t.E) or (
        isinstance(node, t.Call) and node.name == "exp"
    )
    if (is_wave or is_turn) and frequency in t.free_names(node):
        unit = sp.Symbol(frequency) * (sp.I if is_turn else 1)
        angle = t.children(node)[-1]
        offset, turning = sp.expand_mul(Lowering(sp.Symbol)(angle)).as_independent(
            sp.Symbol(frequency), as_Add=True
        )
        power = turning / unit
        if power.is_Integer and is_turn and offset != 0:
            constant = b.tidied(t.substitute(angle, {frequency: t.ZERO}))
            return b.mul(b.power(t.E, constant), b.power(b.Z, b.number(int(power))))
        if power.is_Integer and offset == 0:
            up, down = (b.power(b.Z, b.number(sign * int(power))) for sign in (1, -1))
            if not isinstance(node, t.Call) or is_turn:
                return up
            two = b.number(2)
            return (
                b.div(b.add(up, down), two) if node.name == "cos" else b.div(b.sub(up, down), b.mul(two, t.J))
            )
    return t.map_children(node, lambda child: in_z(child, frequency))
