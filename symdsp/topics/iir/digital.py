"""What every way of making a filter digital ends in: coefficients, the recursion, poles and zeros."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import sympy as sp
from sympy import Expr

from symdsp.algebra.balls import approximate, rough
from symdsp.algebra.equality import equal
from symdsp.algebra.polynomial import Polynomial
from symdsp.algebra.roots import Root, in_order
from symdsp.algebra.symbols import ZERO
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.record import Equation
from symdsp.notation.transforms import in_inverse_powers

H = t.Call("H", (b.Z,))
_LONGEST_EXACT = 32  # a constant with more to read than this is given as a decimal
_MOST_MULTIPLIED = 6  # the order up to which H(z) is also shown as one fraction, and as a recursion


@dataclass(frozen=True)
class Digital:
    """top/bottom in powers of z⁻¹, with bottom(0) = 1. The roots leave out the origin, and may be unknown."""

    formula: Node
    top: Polynomial
    bottom: Polynomial
    zeros: Sequence[Root] | None
    poles: Sequence[Root] | None


def readable(board: Board, values: Iterable[Expr]) -> list[Expr]:
    """Decimals throughout, if one of these constants is a decimal already or too long to read."""
    items = list(values)
    if any(value.free_symbols for value in items):
        return [value.xreplace({x: _decimal(x) for x in value.atoms(sp.Float)}) for value in items]
    long = any(value.has(sp.Float) or t.size(board.write(value)) > _LONGEST_EXACT for value in items)
    return [_decimal(value) for value in items] if long else items


def _decimal(value: Expr) -> Expr:
    size = rough(value).real
    whole = sp.Integer(round(size)) if abs(size) < 10**6 else None
    return whole if whole is not None and equal(value, whole) else approximate(value)


def in_decimals(poly: Polynomial) -> Polynomial:
    return Polynomial.of(map(_decimal, poly.coefficients))


def quotient(board: Board, top: Polynomial, bottom: Polynomial) -> Node:
    return b.div(in_inverse_powers(board.write, top), in_inverse_powers(board.write, bottom))


def recursion(board: Board, top: Sequence[Node], bottom: Sequence[Node]) -> Equation:
    """The difference equation. The checks try it on the input zⁿ, whose output is H(z)zⁿ."""
    x, y = board.fresh("x", "g"), board.fresh("y", "v")
    board.define(x, "n", t.Pow(b.Z, b.N))
    board.define(y, "n", t.Mul((H, t.Pow(b.Z, b.N))))

    def delayed(name: str, k: int) -> Node:
        return t.Call(name, (b.sub(b.N, b.number(k)),))

    fed_back = (b.neg(b.mul(c, delayed(y, k))) for k, c in enumerate(bottom) if k)
    terms = b.add(*fed_back, *(b.mul(c, delayed(x, k)) for k, c in enumerate(top)))
    return board.equation(delayed(y, 0), terms, span=(0, 1))


def conclude(board: Board, digital: Digital) -> None:
    count = len(digital.top.coefficients)
    exact = [*digital.top.coefficients, *digital.bottom.coefficients]
    values = readable(board, exact)
    constant = not any(value.free_symbols for value in values)
    awkward = constant and not all(
        value.is_Rational and isinstance(board.write(abs(value)), t.Num) for value in values
    )
    top, bottom = (in_decimals(poly) if awkward else poly for poly in (digital.top, digital.bottom))
    short = max(digital.top.degree, digital.bottom.degree) <= _MOST_MULTIPLIED
    if constant and short:
        board.step(
            "iir.difference-equation",
            "Each power of $z^-1$ is a delay of one sample, so the coefficients give the recursion.",
            recursion(board, *([board.write(c) for c in poly.coefficients] for poly in (top, bottom))),
        )
    board.answer("H", H, digital.formula, also=[quotient(board, top, bottom) if awkward and short else None])
    board.answer("b", "Numerator b", values[:count])
    board.answer("a", "Denominator a", values[count:])
    surplus = digital.bottom.degree - digital.top.degree
    for name, roots, at_origin in (("zeros", digital.zeros, surplus), ("poles", digital.poles, -surplus)):
        if roots is None:
            reason = "they are the roots of a polynomial that has no readable ones in these parameters"
            board.no_answer(name, name.capitalize(), reason, "undecided")
        else:
            listed = [root.value for root in in_order(roots) for _ in range(root.order)]
            board.answer(name, name.capitalize(), [ZERO] * at_origin + readable(board, listed))
