"""Write this chapter's numbers: as fractions where they are simple, and otherwise rounded."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction

import numpy as np
import sympy as sp
from flint import acb, arb, ctx, fmpq
from sympy import Expr

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import Board, relation_to
from symdsp.derivation.record import Equation, Table, Text
from symdsp.notation.writer import Writer
from symdsp.numeric.evaluate import Evaluator
from symdsp.recordings.recording import Array

BITS = 320
_MOST_EXACT_BINS = 32


def written(value: acb) -> Node:
    return b.add(_real(value.real), b.mul(t.J, _real(value.imag)))


def _real(value: arb) -> Node:
    if value.contains(0):
        return t.ZERO
    mantissa, exponent = map(int, value.mid().man_exp())
    size = abs(mantissa * Fraction(2) ** exponent)
    simple, decimal = size.limit_denominator(99), round(size, 4)
    number: Node = t.Num(size, True)
    if size < 10**9 and abs(value).overlaps(arb(fmpq(decimal.numerator, decimal.denominator))):
        number = t.Num(decimal)
    elif size < 10**6 and abs(value).overlaps(arb(fmpq(simple.numerator, simple.denominator))):
        number = b.number(simple)
    return t.Neg(number) if mantissa < 0 else number


def worked(board: Board, formula: Node) -> Node:
    """The value of a formula in what the board has defined."""
    with ctx.workprec(BITS):
        return written(Evaluator(meanings=board.meanings, careful=True).over(formula)[0])


def claim(left: Node, right: Node) -> Equation:
    return Equation((left, right), (relation_to(right),))


def item(name: str, index: int | Node) -> t.Call:
    return t.Call(name, (b.number(index) if isinstance(index, int) else index,), True)


def table(header: Sequence[Text | Node | str], rows: Iterable[Sequence[Node | str]]) -> Table:
    titles = tuple(title if isinstance(title, tuple) else (title,) for title in header)
    return Table(titles, tuple(tuple((cell,) for cell in row) for row in rows))


def about(value: float, digits: int = 4) -> Node:
    """A measured number, to no more digits than it deserves."""
    size = t.Num(abs(Fraction(f"{value:.{digits}g}")), True)
    return t.ZERO if not value else t.Neg(size) if value < 0 else size


def signed(bins: Array, N: int) -> Array:
    """The bins past N/2 as negative ones."""
    return np.where(2 * bins > N, bins - N, bins)


def answer_bins(board: Board, name: str, label: str, bins: Array, N: int, rate: Expr | None) -> None:
    """The frequencies of bins, as the part `name` and with a rate `name`_hz."""
    for part, unit, turn in ((name, "rad/sample", 2 * sp.pi), (f"{name}_hz", "Hz", rate)):
        if turn is None:
            continue
        places = signed(bins, N)
        if len(bins) > _MOST_EXACT_BINS:
            board.answer(part, f"{label} in {unit}", t.Data(places * float(turn) / N))
            continue
        exact = [turn * int(k) / N for k in places]
        nodes = tuple(map(Writer(), exact)) if part == name else tuple(in_decimals(board, f) for f in exact)
        rough = t.Samples(tuple(b.rounded(float(each)) for each in exact))
        plain = all(isinstance(n.operand if isinstance(n, t.Neg) else n, t.Num) for n in nodes)
        board.answer(part, f"{label} in {unit}", t.Samples(nodes), [] if plain else [rough])


def in_decimals(board: Board, value: Expr) -> Node:
    """As a decimal if that is exact and short."""
    if value.is_Rational and 10**6 % value.q == 0:
        size = t.Num(abs(Fraction(value.p, value.q)))
        return t.Neg(size) if value < 0 else size
    return board.write(value)
