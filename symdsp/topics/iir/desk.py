"""A design's numbers, which are balls, and how they are written on the board."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, TypeVar

from flint import acb, arb
from sympy import Expr

from symdsp.algebra.balls import ball
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.record import Equation, Line, Table, Text

T = TypeVar("T")
S = t.Sym("s")
_MOST_SHOWN, _SHOWN_FIRST = 6, 3
_LONGEST_WHOLE = 10**9


def real(value: Expr) -> arb:
    return ball(value, {}).real


def decimal(value: arb | acb | int) -> Node:
    """Whole if the ball holds a whole number, and otherwise printed rounded but checked in full."""
    if isinstance(value, int):
        return b.number(value)
    if isinstance(value, acb):
        return b.add(decimal(value.real), b.mul(t.J, decimal(value.imag)))
    whole = value.unique_fmpz()
    if whole is not None and abs(whole) < _LONGEST_WHOLE:
        return b.number(int(whole))
    mantissa, exponent = map(int, value.mid().man_exp())
    size = t.Num(Fraction(abs(mantissa) << max(exponent, 0), 1 << max(-exponent, 0)), approximate=True)
    return t.Neg(size) if mantissa < 0 else size


def in_s(coefficients: Sequence[arb]) -> Node:
    """From the constant term up; written from the highest power down."""
    terms = [b.mul(decimal(c), b.power(S, b.number(k))) for k, c in enumerate(coefficients)]
    return b.add(*reversed(terms))


def in_delays(coefficients: Sequence[arb]) -> Node:
    return b.add(*(b.mul(decimal(c), b.power(b.Z, b.number(-k))) for k, c in enumerate(coefficients)))


def ends(items: Sequence[T]) -> list[T]:
    """All of a short list, and of a long one the first few and the last."""
    return list(items) if len(items) <= _MOST_SHOWN else [*items[:_SHOWN_FIRST], items[-1]]


def and_so_on(items: Sequence[Any]) -> str:
    return f" The first {_SHOWN_FIRST} and the last are shown." * (len(items) > _MOST_SHOWN)


def table(header: Sequence[Text], rows: Sequence[Sequence[Node]], claims: Sequence[Equation]) -> Table:
    return Table(tuple(header), tuple(tuple((cell,) for cell in row) for row in rows), tuple(claims))


def _braced(template: str) -> str:
    """The reader takes Omega_p1 for a product, unless its subscript is in braces."""
    return re.sub(r"_([a-z]\d)", r"_{\1}", template)


@dataclass
class Desk:
    """Templates here may use the names that `let` has given, without passing them in."""

    board: Board
    values: dict[str, arb] = field(default_factory=dict)

    def __getitem__(self, name: str) -> arb:
        return self.values[name]

    def let(self, name: str, value: arb, *forms: str | Node, remark: Text = (), **holes: Any) -> Equation:
        """Name a number, and give the line that finds it: each formula, then with its numbers, then it."""
        sides = [self.board.math(_braced(form), **holes) if isinstance(form, str) else form for form in forms]
        if sides:
            known = {key: decimal(self.values[key]) for key in t.free_names(sides[-1]) & self.values.keys()}
            filled = b.tidied(t.substitute(sides[-1], known))
            sides += [filled] * (t.size(filled) <= 26 and not isinstance(filled, t.Num))
        self.values[name] = value
        return self.board.equation(
            self.board.quantity(name, decimal(value)), *sides, decimal(value), remark=remark
        )

    def step(self, rule: str, sentence: str, *lines: Line, **holes: Any) -> None:
        self.board.step(f"iir.{rule}", self.board.say(_braced(sentence), **holes), *lines)
