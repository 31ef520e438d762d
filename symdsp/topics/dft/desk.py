"""A board for one N-point problem: it knows N, the twiddle factors and how to write exact numbers."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import sympy as sp
from sympy import Expr

from symdsp.algebra.phasors import Number, Phasors
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import Board, Math, relation_to
from symdsp.derivation.figures import Panel
from symdsp.derivation.record import Claim, Equation, Line, Table, Text
from symdsp.notation.conditions import integer_of
from symdsp.notation.vocabulary import FUNCTIONS
from symdsp.numeric.evaluate import Meaning
from symdsp.topics.dft import numbers

MOST_EXACT = 64  # points
_MOST_EXACT_TERMS = 16
_MOST_ROWS = 16
_NARROW = 14  # the largest exact value that shares a row with others


@dataclass(frozen=True)
class Direction:
    """What tells the DFT from its inverse."""

    source: str
    target: str
    inner: str  # the index that is summed over
    outer: str
    sign: int  # of the twiddle factor's exponent

    @property
    def is_inverse(self) -> bool:
        return self.sign < 0


FORWARD, INVERSE = Direction("x", "X", "n", "k", 1), Direction("X", "x", "k", "n", -1)


def item(name: str, index: Node | int | str) -> Node:
    """A sample such as X[3] or X[k]."""
    place = b.number(index) if isinstance(index, int) else t.Sym(index) if isinstance(index, str) else index
    return t.Call(name, (place,), square=True)


def cells(*contents: Node | str | int) -> tuple[Text, ...]:
    return tuple((b.number(each) if isinstance(each, int) else each,) for each in contents)


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def chain(nodes: Sequence[Node]) -> Node:
    """Equal forms of one value, as one cell."""
    return t.Rel(tuple(nodes), tuple(map(relation_to, nodes[1:]))) if len(nodes) > 1 else nodes[0]


class Desk:
    """In templates, N is this problem's length and `W_N` its twiddle factor, unless `general` is set."""

    def __init__(self, board: Board, N: Expr, values: Iterable[Expr] = ()) -> None:
        self.board, self.N, self._values = board, N, list(values)
        self.general = False
        self.m = board.dummy("m", "p", "s")
        self.aliases: dict[str, str] = {}  # signals that templates know by another name

    @property
    def size(self) -> int:
        return int(self.N)

    @cached_property
    def field(self) -> Phasors:
        return Phasors(self.size, self._values)

    def lifted(self, values: Iterable[Expr]) -> list[Number]:
        return list(map(self.field.number, values))

    def root(self, length: int | None = None) -> Node:
        """The name of e^(−j2π/length)."""
        size = self.N if length is None else sp.Integer(length)
        named = size.is_Integer and not (self.general and length is None)
        name = f"W{size}" if named else f"W_{size}" if size.is_Symbol else "W_N"
        self.board.meanings[name] = Meaning(self.board.math("e^(-j 2 pi/@N)", N=size))
        return t.Sym(name)

    def twiddle(self, exponent: Node | int, length: int | None = None) -> Node:
        return t.Pow(self.root(length), self.board.node(exponent))

    def math(self, template: str, /, **values: Any) -> Node:
        return self._settled(self.board.math(template, m=self.m, **values))

    def say(self, template: str, /, **values: Any) -> Text:
        text = self.board.say(template, m=self.m, **values)
        return tuple(piece if isinstance(piece, str) else self._settled(piece) for piece in text)

    def _settled(self, node: Node) -> Node:
        if node == t.Sym("W_N"):
            return self.root()
        if node == t.Sym("N") and not self.general and self.N.is_Integer:
            return b.number(self.size)
        if isinstance(node, t.Samples):
            return node
        changed = t.map_children(node, self._settled)
        if isinstance(changed, t.Call) and changed.name not in FUNCTIONS:
            return replace(changed, name=self.aliases.get(changed.name, changed.name), square=True)
        return _worked_out(changed) if changed != node else changed

    def line(self, template: str, over: str | None = None, /, **values: Any) -> Equation:
        """A chain of equalities that holds as the index `over` runs from 0 to N − 1."""
        written = self.math(template, **values)
        assert isinstance(written, t.Rel)
        return self.equation(*written.sides, over=over)

    def equation(self, *sides: Math, over: str | None = None, remark: Text = ()) -> Equation:
        span = (0, self.N - 1) if over else None
        return self.board.equation(*sides, span=span, index=over or "n", remark=remark)

    def step(
        self,
        rule: str,
        template: str,
        /,
        *lines: Line,
        implied: Sequence[Claim] = (),
        draw: Sequence[Panel] = (),
        **values: Any,
    ) -> None:
        self.board.step(rule, self.say(template, **values), *lines, implied=implied, draw=draw)

    def define_transform(self, target: str, source: str, way: Direction = FORWARD) -> Node:
        """Give `target` its meaning by the defining sum, which is returned."""
        exponent = b.mul(b.number(way.sign), t.Sym("k"), b.N)
        term = b.mul(item(source, way.inner), self.twiddle(exponent))
        body: Node = t.Bind("sum", term, way.inner, (t.ZERO, self.board.node(self.N - 1)))
        body = b.mul(b.div(t.ONE, self.board.node(self.N)), body) if way.is_inverse else body
        self.board.define(target, way.outer, body)
        return body

    def exact(self, number: Number) -> Node:
        return numbers.exact(self.board.write, number)

    def shown(self, number: Number, room: int = numbers.READABLE) -> Node:
        return numbers.shown(self.board.write, number, room)

    def forms(self, number: Number) -> list[Node]:
        return numbers.forms(self.board.write, number)

    def store(self, name: str, values: Sequence[Number], start: int = 0) -> None:
        """Name a list of computed values. Some line must claim that they are right."""
        self.board.define(name, "n", t.Samples(tuple(map(self.shown, values)), start))

    def table(self, index: str, columns: dict[str, Sequence[Number]], start: int = 0) -> Table:
        """Named sequences side by side. Each cell claims that its sequence has that value."""
        count = max(map(len, columns.values()))
        kept = range(count) if count <= _MOST_ROWS else [*range(6), count - 1]
        rows: list[tuple[Text, ...]] = []
        claims: list[Claim] = []
        for place in kept:
            if place == count - 1 and count > _MOST_ROWS:
                rows.append(cells(*["…"] * (len(columns) + 1)))
            row: list[Node | str] = []
            for name, values in columns.items():
                if place >= len(values):
                    row.append("")
                    continue
                value = values[place]
                forms = self.forms(value) if len(columns) == 1 else [self.shown(value, _NARROW)]
                claims.append(self.equation(item(name, start + place), *forms))
                row.append(chain(forms))
            rows.append(cells(start + place, *row))
        header = cells(t.Sym(index), *(item(name, index) for name in columns))
        return Table(header, tuple(rows), tuple(claims))

    def answer(self, name: str, label: Node, values: Sequence[Number]) -> None:
        """A list: exact if that is of any use, and printed in decimals if it is too long to read."""
        board = self.board
        if any(value.is_symbolic for value in values):
            board.answer(name, label, t.Samples(tuple(map(self.exact, values))))
            return
        decimals = t.Samples(tuple(numbers.decimal(value.ball) for value in values))
        if max(map(numbers.term_count, values)) > _MOST_EXACT_TERMS:
            self.step("dft.decimals", "The exact values are long sums of cosines, so decimals are given.")
            board.answer(name, label, decimals)
            return
        written = t.Samples(tuple(map(self.exact, values)))
        readable = all(numbers.is_readable(board.write, value, 2 * numbers.READABLE) for value in values)
        if readable and not numbers.is_crowded(written):
            board.answer(name, label, written, [decimals] * numbers.needs_decimal(written))
        else:
            board.answer(name, label, written, shown=False)
            board.answer("rounded", label, decimals)


def _worked_out(node: Node) -> Node:
    """7 for 8 − 1 and 4 for 8/2, once N has its value."""
    values = [integer_of(child) for child in t.children(node)]
    whole = [value for value in values if value is not None]
    if isinstance(node, t.Add) and whole == values:
        return b.number(sum(whole))
    if isinstance(node, t.Div) and whole == values and whole[0] % whole[1] == 0:
        return b.number(whole[0] // whole[1])
    return node
