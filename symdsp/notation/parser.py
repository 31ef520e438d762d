"""The grammar of whole inputs: lists, conditions, cases and equations."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import TypeVar

from symdsp.base import build
from symdsp.base.errors import LimitExceeded, NotationError
from symdsp.base.limits import FORMULA_CHARACTERS
from symdsp.base.tree import (
    INFINITY, ONE, ZERO, Call, Cases, Logic, Neg, Node, Num, Rel, Samples, Sym,
)  # fmt: skip
from symdsp.notation.cursor import BRACKETS
from symdsp.notation.expressions import ExpressionParser

T = TypeVar("T")
_COMPARISONS = ("<", "<=", ">", ">=", "=", "!=")
_MARKS = ("↑", "^", "_")


def integer_of(node: Node) -> int | None:
    if isinstance(node, Neg):
        inner = integer_of(node.operand)
        return None if inner is None else -inner
    return int(node.value) if isinstance(node, Num) and node.value.denominator == 1 else None


@dataclass(frozen=True)
class Definition:
    """A formula, and the name and variable that were typed before its equals sign, if any."""

    body: Node
    name: str | None = None
    variable: Node | None = None


class Parser(ExpressionParser):
    def finish(self) -> None:
        while self.take(";", "\n", ","):
            pass
        if self.token.kind != "end":
            raise self.unexpected("Check the signs and brackets before it.")

    def definition(self) -> Definition:
        """An optional `x[n] =`, then a formula, a list or cases."""
        name, variable = None, None
        if self.token.kind == "name" and self.ahead().text == "=":
            name = self.advance().text
            if name[-2:] in ("_n", "_k"):
                name, variable = name[:-2], Sym(name[-1])
            self.advance()
        elif self.token.kind == "name" and self.ahead().text in ("(", "["):
            if self.tokens[self.closing(self.index + 1) + 1].text == "=":
                name = self.advance().text
                variable = self.atom()
                self.advance()
        self.take("\n")
        return Definition(self.cases(), name, variable)

    def atom(self, calls: bool = True) -> Node:
        if self.at("{", "[", "(") and self._opens_list():
            return self._list(BRACKETS[self.advance().text])
        return super().atom(calls)

    def _top_level(self, start: int, stop: int) -> list[int]:
        indices = []
        while start < stop:
            indices.append(start)
            start = self.closing(start) if self.tokens[start].text in BRACKETS else start + 1
        return indices

    def _separating_commas(self, indices: list[int], decimals: bool) -> bool:
        commas = [i for i in indices if self.tokens[i].text == ","]
        if not decimals:
            return bool(commas)
        for i in commas:
            before, after = self.tokens[i - 1], self.tokens[i + 1]
            if not (before.text.isdigit() and after.kind == "number" and not after.spaced):
                return True
            if i + 2 in commas:
                return True
        return False

    def _opens_list(self) -> bool:
        end = self.closing(self.index)
        inside = self._top_level(self.index + 1, end)
        texts = [self.tokens[i].text for i in inside]
        before = self.tokens[self.index - 1].text if self.index else "="
        whole = before == "=" and self.tokens[end + 1].text in ("", "\n", ";", ",", "for")
        if any(text in ("for", "otherwise", *_COMPARISONS) for text in texts):
            return False
        if "↑" in texts or self._separating_commas(inside, decimals=self.at("(") or not whole):
            return True
        return (
            whole
            and not self.at("(")
            and not {"n", "z", "Z", "k"} & {t.text for t in self.tokens[self.index : end]}
        )

    def _list(self, closer: str) -> Node:
        """Items up to `closer`, which is "" for a list with no brackets."""
        first = self.index
        end = self.closing(first - 1) if closer else len(self.tokens) - 1
        texts = [self.tokens[i].text for i in self._top_level(first, end)]
        semicolons = ";" in texts and closer == "}"
        commas = "," in texts and not semicolons
        items: list[Node | None] = []
        places: list[tuple[int, int]] = []
        origins: list[int] = []
        with self.context(commas=not semicolons, spaces=not commas and not semicolons, listed=True):
            while self.index < end and not (not closer and self.at("\n", "for", ";")):
                if self.take("\n"):
                    continue
                start = self.token.position
                item, marked = self._item()
                origins += [len(items)] * marked
                if len(origins) > 1:
                    raise self.fail(
                        "The list has two origins. Mark only the sample at n = 0.", self.ahead(-1)
                    )
                items.append(item)
                places.append((start, self.token.position))
                if not self.take(",", ";") and commas and self.index < end and not self.at("\n", "for"):
                    raise self.unexpected("Put a comma between the items of the list.")
        if closer:
            self.expect(closer)
        if self.at("\n") and self.ahead().text in ("↑", "^"):
            origins.append(self._item_above_arrow(places))
            if len(origins) > 1:
                raise self.fail("The list has two origins. Mark only the sample at n = 0.", self.ahead(-1))
        return self._samples(items, origins[0] if origins else None, first)

    def _item(self) -> tuple[Node | None, bool]:
        if self.take("...", ".."):
            return None, False
        negative = (
            self.at("-") and self.ahead().text in (*_MARKS, "\\underline", "\\underset") and self.take("-")
        )
        if self.take("\\underset"):
            self.index = self.closing(self.index) + 1 if self.at("{") else self.index + 1
            item, marked = self.latex_argument(), True
        elif self.take("\\underline"):
            item, marked = self.latex_argument(), True
        else:
            marked = self.take(*_MARKS)
            item = self.expression()
            while self.at(*_MARKS) and not self._starts_next_item():
                marked = bool(self.advance())
        return Neg(item) if negative else item, marked

    def _item_above_arrow(self, places: list[tuple[int, int]]) -> int:
        self.advance()
        arrow = self.advance()
        line = self.text.rfind("\n", 0, arrow.position) + 1
        above = self.text.rfind("\n", 0, line - 1) + 1 + arrow.position - line
        for index, (start, stop) in enumerate(places):
            if start <= above < stop:
                return index
        raise self.fail("The origin's arrow is not under a sample. Mark it in the list: {1, ↑2, 3}.", arrow)

    def _samples(self, items: list[Node | None], origin: int | None, first: int) -> Node:
        values = [item for item in items if item is not None]
        if not values:
            raise self.fail("The list is empty. Give its samples, as in {1, 2, 3}.", self.tokens[first])
        lead = next(i for i, item in enumerate(items) if item is not None)
        trailing = len(items) - lead - len(values)
        inner_dots = any(item is None for item in items[lead : lead + len(values)])
        if inner_dots or (lead and values[0] != ZERO) or (trailing and values[-1] != ZERO):
            raise self.fail(
                "Dots do not say how the list goes on. Give its formula, such as (1/2)^n u[n], "
                "or end it with 0 before the dots.",
                self.tokens[first],
            )
        if lead and origin is None:
            raise self.fail(
                "A list that starts with dots needs its origin marked with ↑.", self.tokens[first]
            )
        return Samples(tuple(values), None if origin is None else lead - origin)

    def group(self) -> Node:
        """Cases may stand in braces."""
        end = self.closing(self.index - 1)
        texts = {self.tokens[i].text for i in self._top_level(self.index, end)}
        return self.cases() if texts & {"for", "otherwise", *_COMPARISONS} else self.expression()

    def cases(self) -> Node:
        indices = self._top_level(self.index, len(self.tokens) - 1)
        texts = {self.tokens[i].text for i in indices}
        plain = not texts & {"for", "otherwise", "even", "odd", "all", ";", *_COMPARISONS}
        if plain and self._depth == 0 and self._separating_commas(indices, decimals=True):
            return self._list("")
        values: list[Node] = []
        conditions: list[Node] = []
        otherwise: Node = ZERO
        while True:
            value = self.expression()
            if not self._condition_follows():
                if values:
                    raise self.unexpected("Say where this value holds, as in: for n >= 0.")
                return value
            if self.take("otherwise"):
                otherwise = value
            else:
                values.append(value)
                conditions.append(self.condition())
            while self.take(";", "\n", ",", "and"):
                pass
            self.take("=")
            if self.token.kind == "end" or self.at(*BRACKETS.values()):
                return Cases(tuple(values), tuple(conditions), otherwise) if values else otherwise

    def _condition_follows(self) -> bool:
        start = self.index
        while self.take(",", ":", ";", "\n", "for"):
            pass
        if self.index > start and self.tokens[self.index - 1].text == "for":
            self.take("=")
        return self.at("otherwise") or (self.index > start and self.token.kind != "end")

    def condition(self) -> Node:
        alternatives = [self._conjunction()]
        while self.take("or"):
            alternatives.append(self._conjunction())
        return alternatives[0] if len(alternatives) == 1 else Logic("or", tuple(alternatives))

    def _conjunction(self) -> Node:
        items = [self._comparison()]
        while self.at("and", ",") and self._comparison_follows():
            self.advance()
            items.append(self._comparison())
        return items[0] if len(items) == 1 else Logic("and", tuple(items))

    def _comparison_follows(self) -> bool:
        """After a comma or "and": another comparison, and not the next case's value?"""
        for index in self._top_level(self.index + 1, len(self.tokens) - 1):
            text = self.tokens[index].text
            if text in (*_COMPARISONS, "even", "odd", "multiple", ",", ";", "for", "otherwise", "\n"):
                return text in (*_COMPARISONS, "even", "odd", "multiple")
        return False

    def _comparison(self) -> Node:
        if self.take("all"):
            self.advance()
            return Rel((Neg(INFINITY), build.N, INFINITY), ("<", "<"))
        if self.at("even", "odd"):
            word = self.advance().text
            return _remainder(self.expression() if self.token.kind == "name" else build.N, 2, word == "odd")
        if self.token.kind == "name" and "multiple" in [self.ahead(k).text for k in (1, 2, 3)]:
            index = Sym(self.advance().text)
            while not self.take("multiple"):
                self.advance()
            self.take("of")
            return Rel((Call("mod", (index, self.expression())), ZERO), ("=",))
        with self.context(commas=self.ahead().text == "="):
            sides = [self.expression()]
            self.take("is")
            if self.at("even", "odd"):
                return _remainder(sides[0], 2, self.advance().text == "odd")
            operators = []
            while self.at(*_COMPARISONS):
                operators.append(self.advance().text)
                sides.append(self.expression())
            if not operators:
                raise self.unexpected("A condition needs a comparison, as in n >= 0.")
            return (
                self._enumeration(sides[0], sides[1])
                if operators == ["="]
                else Rel(tuple(sides), tuple(operators))
            )

    def _enumeration(self, index: Node, first: Node) -> Node:
        """n = 1, 3 or n = 0, 2, 4, … or n = 0..N−1."""
        if self.take("..", "...", ":"):
            return Rel((first, index, self.expression()), ("<=", "<="))
        values = [first]
        while self.at(",") and self.ahead().text in ("...", "..") or self._another_value():
            self.advance()
            if self.take("...", ".."):
                last = self.expression() if self._another_value() and self.take(",") else None
                return self._progression(index, values, last)
            values.append(self.expression())
        equations = tuple(Rel((index, value), ("=",)) for value in values)
        return equations[0] if len(values) == 1 else Logic("or", equations)

    def _another_value(self) -> bool:
        if not self.at(",") or self.ahead().kind == "end":
            return False
        following = (self.tokens[i].text for i in self._top_level(self.index + 1, len(self.tokens)))
        stop = next(
            text for text in following if text in (",", ";", "\n", "", "}", "for", "otherwise", *_COMPARISONS)
        )
        return stop in (",", ";", "\n", "", "}")

    def _progression(self, index: Node, values: list[Node], last: Node | None) -> Node:
        known = [value for value in map(integer_of, values) if value is not None]
        steps = {b - a for a, b in zip(known, known[1:], strict=False)} or {1}
        if len(known) < len(values) or len(steps) > 1 or 0 in steps:
            raise self.fail("The dots follow no even spacing. Write a range, as in 0 <= n <= 9.")
        step = steps.pop()
        low, high = (values[0], last or INFINITY) if step > 0 else (last or Neg(INFINITY), values[0])
        span = Rel((low, index, high), ("<=", "<="))
        return (
            span
            if abs(step) == 1
            else Logic("and", (span, _remainder(index, abs(step), known[0] % abs(step))))
        )

    def statement(self) -> Node:
        """A formula, or a chain of equalities and comparisons."""
        sides, operators = [self.expression()], []
        while self.at(*_COMPARISONS, "≈", "↔", "→"):
            operators.append(self.advance().text)
            sides.append(self.expression())
        return Rel(tuple(sides), tuple(operators)) if operators else sides[0]

    def prose(self) -> Node:
        """Mathematics within a sentence: statements with commas between them, or a definition by cases."""
        start = self.index
        with self.context(commas=True):
            items = [self.statement()]
            while (
                self.at(",") and self.ahead().kind != "end" and self.ahead().text not in ("for", "otherwise")
            ):
                self.advance()
                items.append(self.statement())
        if self.token.kind == "end":
            return items[0] if len(items) == 1 else Logic(",", tuple(items))
        self.index = start
        found = self.definition()
        if found.name is None:
            return found.body
        return Rel(
            (Call(found.name, (found.variable,)) if found.variable else Sym(found.name), found.body), ("=",)
        )

    def assumptions(self) -> list[Node]:
        """Comparisons with commas or "and" between them."""
        found: list[Node] = []
        while self.token.kind != "end":
            found.append(self._comparison())
            while self.take(",", ";", "and", "\n"):
                pass
        return found


def _remainder(index: Node, period: int, remainder: int) -> Node:
    return Rel(
        (Call("mod", (index, build.number(period))), ONE if remainder == 1 else build.number(remainder)),
        ("=",),
    )


def parse(
    text: str, rule: Callable[[Parser], T], signals: Collection[str] = (), holes: bool = False
) -> tuple[T, list[str]]:
    """What `rule` reads from the whole of `text`, and the warnings about other readings."""
    if not text.strip():
        raise NotationError("The input is empty. Type a formula, such as (1/2)^n u[n].")
    if len(text) > FORMULA_CHARACTERS and not re.fullmatch(
        r"[\w\[\]() ]{0,12}=?[-+\d\s.,;/eEij{}\[\]↑]*", text
    ):
        raise LimitExceeded(
            f"The formula is too large: the limit is {FORMULA_CHARACTERS:,} characters. Split the problem."
        )
    parser = Parser(text.strip("\n").rstrip(), signals, holes)
    try:
        result = rule(parser)
    except RecursionError:
        raise parser.too_deep(parser.token) from None
    parser.finish()
    return result, parser.warnings
