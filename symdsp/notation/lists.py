"""The grammar of lists, with the many ways to mark their origin."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from symdsp.base import build
from symdsp.base.tree import (
    ZERO,
    Cases,
    Neg,
    Node,
    Rel,
    Samples,
)  # fmt: skip
from symdsp.notation.cursor import BRACKETS
from symdsp.notation.expressions import ExpressionParser

COMPARISONS = ("<", "<=", ">", ">=", "=", "!=")
_MARKS = ("↑", "^", "_")


def _period(values: list[Node]) -> int | None:
    """The least period that shows twice."""
    return next((p for p in range(1, min(len(values) // 2, 64) + 1) if values[p:] == values[:-p]), None)


def repeated(values: Sequence[Node], start: int) -> Node:
    """The periodic sequence of which `values` is one period, from n = `start`."""
    place, count = build.call("mod", build.N, build.number(len(values))), len(values)
    conditions = (Rel((place, build.number(k)), ("=",)) for k in range(count))
    return Cases(tuple(values[(k - start) % count] for k in range(count)), tuple(conditions), ZERO)


class ListParser(ExpressionParser):
    def atom(self, calls: bool = True) -> Node:
        if self.at("{", "[", "(") and self._opens_list():
            return self.list_until(BRACKETS[self.advance().text])
        return super().atom(calls)

    def top_level(self, start: int, stop: int) -> list[int]:
        return list(self.each_top_level(start, stop))

    def each_top_level(self, start: int, stop: int) -> Iterator[int]:
        while start < stop:
            yield start
            start = self.closing(start) if self.tokens[start].text in BRACKETS else start + 1

    def separating_commas(self, indices: list[int], decimals: bool) -> bool:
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
        inside = self.top_level(self.index + 1, end)
        texts = [self.tokens[i].text for i in inside]
        before = self.tokens[self.index - 1].text if self.index else "="
        whole = before == "=" and self.tokens[end + 1].text in ("", "\n", ";", ",", "for")
        if any(text in ("for", "otherwise", *COMPARISONS) for text in texts):
            return False
        if self.at("[", "{") and self._holds_spaced_numbers(end):
            return True
        if "↑" in texts or self.separating_commas(inside, decimals=self.at("(") or before == "^"):
            return True
        return (
            whole
            and not self.at("(")
            and not {"n", "z", "Z", "k"} & {t.text for t in self.tokens[self.index : end]}
        )

    def _holds_spaced_numbers(self, end: int) -> bool:
        """As [1 2] and [1 -0.5] do, wherever they stand."""
        inside = self.tokens[self.index + 1 : end]
        return all(each.kind == "number" or each.text in "+-/" for each in inside) and any(
            last.kind == "number"
            and each.spaced
            and (each.kind == "number" or (each.text == "-" and self.at("[") and not following.spaced))
            for last, each, following in zip(
                inside, inside[1:], [*inside[2:], self.tokens[end]], strict=False
            )
        )

    def list_until(self, closer: str) -> Node:
        """Items up to `closer`, which is "" for a list with no brackets."""
        first = self.index
        end = self.closing(first - 1) if closer else len(self.tokens) - 1
        texts = [self.tokens[i].text for i in self.top_level(first, end)]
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
            marked = self.take(*_MARKS) or self._is_ringed()
            item = self.expression()
            while self.at(*_MARKS) and not self._starts_next_item():
                marked = bool(self.advance())
        return Neg(item) if negative else item, marked

    def _is_ringed(self) -> bool:
        """Brackets round one plain number, as in {1, (2), 3}, can only be a mark."""
        ringed = (
            self.at("(", "[")
            and self.ahead().kind == "number"
            and self.closing(self.index) == self.index + 2
            and self.ahead(3).text in (",", "}")
            and self.tokens[0].text != "["
        )
        if ringed:
            self.warn(self.typed(self.index, self.index + 3), "the sample at n = 0", self.ahead().text)
        return ringed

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
        if lead and trailing and not inner_dots and origin is not None and set(values) != {ZERO}:
            # Zeros at both ends may as well go on as zeros.
            period = _period(values) if {values[0], values[-1]} != {ZERO} else None
            if period:
                return repeated(values[:period], lead - origin)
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
