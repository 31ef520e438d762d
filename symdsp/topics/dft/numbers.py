"""Write the exact numbers of a DFT: in full where that can be read, and in decimals where it cannot."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any

import sympy as sp
from flint import acb, arb
from sympy import Expr

from symdsp.algebra.phasors import Number, Term
from symdsp.algebra.symbols import ONE, Cos, Sin
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.notation.writer import Writer

READABLE = 26  # the size of the largest tree that is printed in the place of its decimal
_MOST_READABLE_TERMS = 4


def decimal(value: acb) -> Node:
    real, imaginary = _decimal(value.real), _decimal(value.imag)
    return b.add(real, b.mul(t.J, imaginary))


def _decimal(value: arb) -> Node:
    if value.contains(0):
        return t.ZERO
    mantissa, exponent = map(int, value.mid().man_exp())
    size = Fraction(abs(mantissa) << max(exponent, 0), 1 << max(-exponent, 0))
    whole = value.unique_fmpz() if size < 10**6 else None
    number = t.Num(size, True) if whole is None else b.number(abs(int(whole)))
    return t.Neg(number) if mantissa < 0 else number


def term_count(number: Number) -> int:
    return sum(map(len, number.parts))


def needs_decimal(node: Node) -> bool:
    """Whether it is a constant with a root, a function or an unwieldy fraction in it."""
    return not t.free_names(node) and any(
        isinstance(part, t.Call | t.Pow)
        or part in (t.PI, t.E)
        or (isinstance(part, t.Div) and isinstance(part.bottom, t.Num) and part.bottom.value > 99)
        for part in t.walk(node)
    )


def exact(write: Writer, number: Number) -> Node:
    order = number.field.order
    real, sines = number.parts
    plain = [_term(write, order, term, Cos) for term in real]
    if len(sines) == 1:
        return b.add(*plain, _term(write, order, sines[0], Sin, sp.I))
    turned = [_term(write, order, term, Sin) for term in sines]
    flip = bool(turned) and isinstance(turned[0], t.Neg)
    imaginary = b.mul(t.J, b.add(*(map(b.neg, turned) if flip else turned)))
    return b.add(*plain, b.neg(imaginary) if flip else imaginary)


def _term(write: Writer, order: int, term: Term, kind: Any, unit: Expr = ONE) -> Node:
    weight, multiple, atom = term
    scale, (cosine, written) = sp.Rational(int(weight.p), int(weight.q)), _cosine(multiple, order, kind)
    if isinstance(cosine, kind) and atom is ONE and unit is ONE:
        return b.mul(write(scale), written)
    return _product(write, scale, unit, cosine, atom)


@lru_cache(maxsize=1024)
def _cosine(multiple: int, order: int, kind: Any) -> tuple[Expr, Node]:
    """cos(2π·multiple/order), written as a sine where it stands beside j."""
    angle = 2 * sp.pi * multiple / order
    cosine = Cos(angle) if kind is Cos else Sin(sp.pi / 2 - angle)
    return cosine, Writer()(cosine)


@lru_cache(maxsize=1024)
def _product(write: Writer, *factors: Expr) -> Node:
    return write(sp.Mul(*factors))


def is_readable(write: Writer, number: Number, room: int = READABLE) -> bool:
    if number.is_symbolic:
        return True
    return term_count(number) <= _MOST_READABLE_TERMS and t.size(exact(write, number)) <= room


def shown(write: Writer, number: Number, room: int = READABLE) -> Node:
    return exact(write, number) if is_readable(write, number, room) else decimal(number.ball)


def forms(write: Writer, number: Number) -> list[Node]:
    """The number, and its decimal if that helps."""
    node = shown(write, number)
    return [node, decimal(number.ball)] if needs_decimal(node) else [node]


def product(*factors: Node) -> Node:
    """A product that keeps its factors of 0 and 1, so that the reader sees where each came from."""
    return t.Mul(factors)


def total(terms: Sequence[Node], most: int = 9) -> Node:
    """A sum that keeps its terms of 0, with dots for the middle of a long one."""
    if len(terms) > most:
        terms = [*terms[: most - 4], t.Elided(t.Add(tuple(terms[most - 4 : -1]))), terms[-1]]
    return t.Add(tuple(terms)) if len(terms) > 1 else terms[0] if terms else t.ZERO


def is_crowded(listed: Node) -> bool:
    """Whether a list holds so many sines and cosines that its decimals say more."""
    return sum(isinstance(node, t.Call) and node.name in ("sin", "cos") for node in t.walk(listed)) > 3
