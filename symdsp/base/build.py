"""Build trees the way a hand would write them: no factor of 1, no term of 0, no double minus."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from symdsp.base.tree import ONE, ZERO, Add, Call, Div, Elided, J, Mul, Neg, Node, Num, Pow, Sym, map_children

N, Z = Sym("n"), Sym("z")


def number(value: int | Fraction) -> Node:
    value = Fraction(value)
    magnitude = div(Num(Fraction(abs(value.numerator))), Num(Fraction(value.denominator)))
    return Neg(magnitude) if value < 0 else magnitude


def rounded(value: complex) -> Node:
    """A floating-point number, marked approximate unless it is whole."""
    real, imaginary = (
        Num(abs(Fraction(part)), part != round(part) or abs(part) > 1e6) for part in (value.real, value.imag)
    )
    turned = mul(J, imaginary)
    return add(neg(real) if value.real < 0 else real, neg(turned) if value.imag < 0 else turned)


def neg(node: Node) -> Node:
    if isinstance(node, Neg):
        return node.operand
    return node if node == ZERO else Neg(node)


def add(*terms: Node) -> Node:
    flat = [part for term in terms for part in (term.terms if isinstance(term, Add) else (term,))]
    kept = [term for term in flat if term != ZERO]
    return Add(tuple(kept)) if len(kept) > 1 else kept[0] if kept else ZERO


def sub(left: Node, right: Node) -> Node:
    return add(left, neg(right))


def mul(*factors: Node) -> Node:
    negative = False
    kept: list[Node] = []
    for factor in factors:
        while isinstance(factor, Neg):
            negative, factor = not negative, factor.operand
        if factor == ZERO:
            return ZERO
        if factor != ONE:
            kept += factor.factors if isinstance(factor, Mul) else (factor,)
    product = Mul(tuple(kept)) if len(kept) > 1 else kept[0] if kept else ONE
    return Neg(product) if negative else product


def div(top: Node, bottom: Node) -> Node:
    if bottom == ONE or top == ZERO:
        return top
    if isinstance(top, Neg):
        return neg(div(top.operand, bottom))
    return Div(top, bottom)


def power(base: Node, exponent: Node) -> Node:
    if exponent == ZERO or base == ONE:
        return ONE
    return base if exponent == ONE else Pow(base, exponent)


def call(name: str, *args: Node) -> Call:
    return Call(name, args)


def elide(terms: Sequence[Node], most: int = 10) -> Node:
    """The sum of the terms, with dots for the middle of a long one."""
    if len(terms) <= most:
        return add(*terms)
    return add(*terms[: most - 4], Elided(add(*terms[most - 4 : -2])), *terms[-2:])


def rebuild(node: Node) -> Node:
    """Write one node again through the builders, after its children have changed."""
    match node:
        case Neg(operand):
            return neg(operand)
        case Add(terms):
            return add(*terms)
        case Mul(factors):
            return mul(*factors)
        case Div(top, bottom):
            return div(top, bottom)
        case Pow(base, exponent):
            return power(base, exponent)
    return node


def tidied(node: Node) -> Node:
    return rebuild(map_children(node, tidied))
