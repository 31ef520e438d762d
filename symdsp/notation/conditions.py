"""The grammar of conditions: ranges, parities and progressions of n."""

from __future__ import annotations

import itertools

from symdsp.base import build
from symdsp.base.tree import (
    INFINITY,
    ONE,
    ZERO,
    Call,
    Logic,
    Neg,
    Node,
    Num,
    Rel,
    Sym,
)  # fmt: skip
from symdsp.notation.lists import COMPARISONS, ListParser


def integer_of(node: Node) -> int | None:
    if isinstance(node, Neg):
        inner = integer_of(node.operand)
        return None if inner is None else -inner
    return int(node.value) if isinstance(node, Num) and node.value.denominator == 1 else None


class ConditionParser(ListParser):
    def condition(self) -> Node:
        alternatives = [self._conjunction()]
        while self.take("or"):
            alternatives.append(self._conjunction())
        return alternatives[0] if len(alternatives) == 1 else Logic("or", tuple(alternatives))

    def _conjunction(self) -> Node:
        items = [self.comparison()]
        while self.at("and", ",") and self._comparison_follows():
            self.advance()
            items.append(self.comparison())
        return items[0] if len(items) == 1 else Logic("and", tuple(items))

    def _comparison_follows(self) -> bool:
        """After a comma or "and": another comparison, and not the next case's value?"""
        for index in self.each_top_level(self.index + 1, len(self.tokens) - 1):
            text = self.tokens[index].text
            if text in (*COMPARISONS, "even", "odd", "multiple", ",", ";", "for", "otherwise", "\n"):
                return text in (*COMPARISONS, "even", "odd", "multiple")
        return False

    def comparison(self) -> Node:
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
            while self.at(*COMPARISONS):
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
        while (self.at(",") and self.ahead().text in ("...", "..")) or self._another_value():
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
        following = (self.tokens[i].text for i in self.each_top_level(self.index + 1, len(self.tokens)))
        stop = next(
            text for text in following if text in (",", ";", "\n", "", "}", "for", "otherwise", *COMPARISONS)
        )
        return stop in (",", ";", "\n", "", "}")

    def _progression(self, index: Node, values: list[Node], last: Node | None) -> Node:
        known = [value for value in map(integer_of, values) if value is not None]
        steps = {b - a for a, b in itertools.pairwise(known)} or {1}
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


def _remainder(index: Node, period: int, remainder: int) -> Node:
    return Rel(
        (Call("mod", (index, build.number(period))), ONE if remainder == 1 else build.number(remainder)),
        ("=",),
    )
