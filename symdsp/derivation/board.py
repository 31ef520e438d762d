"""What a task writes on: steps, named quantities, answer parts and figures."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from itertools import chain, count
from typing import Any, Literal, TypeAlias

import sympy as sp
from sympy import Expr

from symdsp.algebra.roc import ROC
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.figures import Figure, Panel
from symdsp.derivation.record import Claim, Equation, Line, Part, Step, Text
from symdsp.notation.parser import Parser, parse
from symdsp.notation.scope import Scope
from symdsp.notation.writer import Writer
from symdsp.numeric.evaluate import Meaning

Math: TypeAlias = Node | Expr | int
_DRAWS_FOR_A_CONDITION = 8
_SENTENCE_PARTS = re.compile(r"\$(.*?)\$|@([A-Za-z]\w*)")


@cache
def _template(text: str) -> Node:
    return parse(text, Parser.statement, signals=("*",), holes=True)[0]


def template(text: str, values: Mapping[str, Any], write: Callable[[Any], Node] = lambda node: node) -> Node:
    """The formula with each @name filled in."""

    def fill(node: Node) -> Node:
        if isinstance(node, t.Hole):
            return write(values[node.name])
        return b.rebuild(t.map_children(node, fill))

    return fill(_template(text))


class Board:
    """In templates, `@name` is filled from the keyword of that name. In a sentence, `$…$` is mathematics."""

    def __init__(self, scope: Scope, write: Writer) -> None:
        self.scope = scope
        self.facts = scope.facts
        self.write = write
        self.question: Text = ()
        self.steps: list[Step] = []
        self.parts: list[Part] = []
        self.warnings: list[str] = []
        self.figures: list[Figure] = []
        self.meanings: dict[str, Meaning] = {}
        self.draws = 3  # how many values of the parameters the checks try
        self._reserved: set[str] = set()

    def exact(self, tree: Node) -> Expr:
        return self.scope.exact(tree)

    def node(self, value: Math | ROC) -> Node:
        if isinstance(value, Node):
            return value
        if isinstance(value, ROC):
            return self.write.ring(value)
        return b.number(value) if isinstance(value, int) else self.write(value)

    def math(self, text: str, /, **values: Any) -> Node:
        return template(text, values, self.node)

    def say(self, sentence: str, /, **values: Any) -> Text:
        pieces: list[str | Node] = []
        position = 0
        for found in _SENTENCE_PARTS.finditer(sentence):
            pieces.append(sentence[position : found.start()])
            pieces += [self.math(found[1], **values)] if found[1] else self._inline(values[found[2]])
            position = found.end()
        return tuple(piece for piece in (*pieces, sentence[position:]) if piece != "")

    def _inline(self, value: Any) -> Text:
        """Words and sentences as they are, and a list as "a, b and c"."""
        if isinstance(value, str | tuple):
            return (value,) if isinstance(value, str) else value
        if not isinstance(value, list):
            return (self.node(value),)
        joints = ["", *[", "] * (len(value) - 2), " and "]
        return tuple(
            piece
            for joint, item in zip(joints, value, strict=False)
            for piece in (joint, *self._inline(item))
        )

    def equation(
        self,
        *sides: Math,
        span: tuple[Math, Math] | None = None,
        ring: ROC | None = None,
        remark: Text = (),
        index: str = "n",
    ) -> Equation:
        """The sides in a chain, without repeats, and with a decimal after a last side that needs one."""
        nodes = [self.node(side) for side in sides]
        kept = [node for node, before in zip(nodes, [None, *nodes], strict=False) if node != before]
        if isinstance(sides[-1], Expr) and self.write.is_hard_to_read(sides[-1]):
            kept.append(self.write.rounded(sides[-1]))
        return Equation(
            tuple(kept),
            tuple(relation_to(node) for node in kept[1:]),
            (self.node(span[0]), self.node(span[1])) if span else None,
            self.write.ring(ring) if ring else None,
            remark,
            index,
        )

    def comparison(self, left: Math, operator: str, right: Math) -> Equation:
        return Equation((self.node(left), self.node(right)), (operator,))

    def step(
        self,
        rule: str,
        text: Text | str,
        *lines: Line,
        implied: Sequence[Claim] = (),
        draw: Sequence[Panel] = (),
    ) -> None:
        shown = tuple(line for line in lines if not (isinstance(line, Equation) and len(line.sides) < 2))
        sentence = self.say(text) if isinstance(text, str) else text
        figures = (Figure(tuple(draw)),) if draw else ()
        self.steps.append(Step(rule, sentence, shown, (), tuple(implied), figures))

    @contextmanager
    def under(self, rule: str, text: Text | str, *lines: Line) -> Iterator[None]:
        """A step whose substeps are those written within."""
        self.step(rule, text, *lines)
        outer, self.steps = self.steps, []
        yield
        outer[-1] = replace(outer[-1], substeps=tuple(self.steps))
        self.steps = outer

    @contextmanager
    def silently(self) -> Iterator[None]:
        """Work that is needed but beside the point. Its result must be checked elsewhere."""
        outer, self.steps = self.steps, []
        try:
            yield
        finally:
            self.steps = outer

    def fresh(self, *names: str) -> str:
        """The first of the names that nothing in this problem uses, or the first of them with a number."""
        candidates = chain(names, (f"{names[0]}{k}" for k in count(1)))
        taken = self._reserved | self.meanings.keys() | self.scope.symbols.keys()
        name = next(name for name in candidates if name not in taken)
        self._reserved.add(name)
        return name

    def release(self, *names: str) -> None:
        """Let names be given anew. The lines so far must hold of their new meanings too."""
        self._reserved -= set(names)
        for name in names:
            self.meanings.pop(name, None)

    def dummy(self, *names: str) -> t.Sym:
        """A variable for local use, named so that it hides no parameter."""
        taken = self.meanings.keys() | self.scope.symbols.keys()
        return t.Sym(next(name for name in (*names, f"{names[0]}_x") if name not in taken))

    def define(self, name: str, variable: str, body: Node) -> t.Call:
        """Give the checks the meaning of a signal or a transform, such as x[n] or X(z)."""
        self.meanings[name] = Meaning(body, variable)
        return t.Call(name, (t.Sym(variable),))

    def quantity(self, name: str, value: Math) -> t.Sym:
        """A name such as E for one value."""
        symbol = t.Sym(self.fresh(name, f"{name}_x"))
        self.meanings[symbol.name] = Meaning(self.node(value))
        return symbol

    def verdict(self, name: str, label: str, truth: bool | Node | None, reason: Text | str = "") -> None:
        """Yes, no, a condition on the parameters, or None for undecided."""
        because = self.say(reason) if isinstance(reason, str) else reason
        if truth is None:
            self.no_answer(
                name, label, because or "neither a proof nor a counterexample was found", "undecided"
            )
        else:
            self.parts.append(Part(name, (label,), truth, reason=because))
            self.draws = self.draws if isinstance(truth, bool) else _DRAWS_FOR_A_CONDITION

    def constants(self, values: Sequence[Expr], letters: str = "ABCDK") -> list[Node]:
        """Names such as A₁ and A₂ for these values."""
        taken = self._reserved | self.meanings.keys() | self.scope.symbols.keys()
        families = [[f"{letter}{k}" for k in range(1, len(values) + 1)] for letter in letters]
        names = next((family for family in families if not taken & set(family)), None)
        names = names or [
            self.fresh(f"{letters[0]}1", *(f"{letters[0]}{k}" for k in range(2, 2000))) for _ in values
        ]
        self.meanings.update(
            {name: Meaning(self.write(value)) for name, value in zip(names, values, strict=True)}
        )
        return [t.Sym(name) for name in names]

    def warn(self, warning: str) -> None:
        if warning not in self.warnings:
            self.warnings.append(warning)

    def draw(self, *panels: Panel) -> None:
        self.figures.append(Figure(panels))

    def part(
        self, name: str, label: Node | str, value: Any, also: Sequence[Node | None] = (), shown: bool = True
    ) -> Part:
        """A value is mathematics, a region, a list of numbers, or a truth."""
        others = [other for other in also if other is not None]
        if isinstance(value, list):
            if all(isinstance(v, Expr) for v in value) and any(map(self.write.is_hard_to_read, value)):
                others.append(
                    t.Samples(
                        tuple(
                            self.write.rounded(v) if self.write.is_hard_to_read(v) else self.node(v)
                            for v in value
                        )
                    )
                )
            value = t.Samples(tuple(map(self.node, value)))
        elif isinstance(value, Expr) and self.write.is_hard_to_read(value):
            others.append(self.write.rounded(value))
        written = value if isinstance(value, bool | tuple) else self.node(value)
        edges = (
            [
                edge
                for edge in (value.inner, value.outer)
                if self.write.is_hard_to_read(edge) or (edge.is_Pow and edge.is_number)
            ]
            if isinstance(value, ROC)
            else []
        )
        note = (
            self.say(
                "where @edges", edges=[t.Rel((self.write(r), self.write.rounded(r)), ("≈",)) for r in edges]
            )
            if edges
            else ()
        )
        forms = tuple((relation_to(other), other) for other in others if other != written)
        return Part(name, (label,), written, forms, reason=note, shown=shown)

    def answer(
        self,
        name: str,
        label: Node | str,
        value: Any,
        also: Sequence[Node | None] = (),
        shown: bool = True,
        note: Text = (),
    ) -> None:
        part = self.part(name, label, value, also, shown)
        self.parts.append(replace(part, reason=note or part.reason))

    def no_answer(
        self,
        name: str,
        label: Node | str,
        reason: Text | str,
        state: Literal["none", "undecided", "ambiguous"] = "none",
        shown: bool = True,
    ) -> None:
        because = self.say(reason) if isinstance(reason, str) else reason
        self.parts.append(Part(name, (label,), None, (), state, because, shown))


def relation_to(node: Node) -> str:
    return "≈" if any(isinstance(part, t.Num) and part.approximate for part in t.walk(node)) else "="


def summation(body: Node, variable: str, low: Node, high: Node) -> Node:
    return t.Bind("sum", body, variable, (low, high))


def integral(body: Node, variable: str, low: Node, high: Node) -> Node:
    return t.Bind("integral", body, variable, (low, high))


def at(body: Node, variable: str, point: Node) -> Node:
    return t.Bind("at", body, variable, (point,))


def limit(body: Node, variable: str, point: Node) -> Node:
    return t.Bind("limit", body, variable, (point,))


def derivative(body: Node, variable: str, order: Node = t.ONE) -> Node:
    return body if order == t.ZERO else t.Bind("derivative", body, variable, (order,))


ALL_N = (t.Neg(t.INFINITY), t.INFINITY)
FROM_ZERO = (sp.S.Zero, sp.oo)
