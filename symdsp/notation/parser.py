"""The grammar of whole inputs: definitions, cases and equations."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import TypeVar

from symdsp.base.errors import LimitExceeded, NotationError
from symdsp.base.limits import FORMULA_CHARACTERS
from symdsp.base.tree import (
    ONE,
    ZERO,
    Call,
    Cases,
    Logic,
    Node,
    Rel,
    Sym,
)  # fmt: skip
from symdsp.notation.conditions import ConditionParser
from symdsp.notation.cursor import BRACKETS
from symdsp.notation.lists import COMPARISONS

T = TypeVar("T")
_NUMBERS = re.compile(r"[\w\[\]() ]{0,12}=?[-+\d\s.,;/eEij{}\[\]↑]*+")


@dataclass(frozen=True)
class Definition:
    """A formula, and the name and variable that were typed before its equals sign, if any."""

    body: Node
    name: str | None = None
    variable: Node | None = None


class Parser(ConditionParser):
    def finish(self) -> None:
        while self.take(";", "\n", ","):
            pass
        if self.token.kind != "end":
            raise self.unexpected("Check the signs and brackets before it.")

    def definition(self) -> Definition:
        """An optional `x[n] =`, then a formula, a list or cases."""
        name: str | None = None
        variable: Node | None = None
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

    def group(self) -> Node:
        """Cases may stand in braces."""
        end = self.closing(self.index - 1)
        texts = {self.tokens[i].text for i in self.top_level(self.index, end)}
        if texts & set(COMPARISONS) and not texts & {"for", "otherwise", ",", ";", ":"}:
            return Cases((ONE,), (self.condition(),), ZERO)  # MATLAB's (n >= 0)
        return self.cases() if texts & {"for", "otherwise", *COMPARISONS} else self.expression()

    def cases(self) -> Node:
        indices = self.top_level(self.index, len(self.tokens) - 1)
        texts = {self.tokens[i].text for i in indices}
        plain = not texts & {"for", "otherwise", "even", "odd", "all", ";", *COMPARISONS}
        if plain and self._depth == 0 and self.separating_commas(indices, decimals=True):
            return self.list_until("")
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
                if self.take("otherwise"):  # Python's a if … else b
                    otherwise = self.expression()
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

    def statement(self) -> Node:
        """A formula, or a chain of equalities and comparisons."""
        sides, operators = [self.expression()], []
        while self.at(*COMPARISONS, "≈", "↔", "→"):
            operators.append(self.advance().text)
            sides.append(self.expression())
        return Rel(tuple(sides), tuple(operators)) if operators else sides[0]

    def prose(self) -> Node:
        """Mathematics within a sentence: statements with commas between them, or a definition by cases."""
        start = self.index
        items = []
        with self.context(commas=True):
            while not self.at("for", "otherwise", ",") and self.token.kind != "end":
                items.append(self.statement())
                if not self.take(","):
                    break
        if self.token.kind == "end" and items:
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
            found.append(self.comparison())
            while self.take(",", ";", "and", "\n"):
                pass
        return found


def require_short(text: str) -> str:
    if len(text) > FORMULA_CHARACTERS and (" " * 200 in text or not _NUMBERS.fullmatch(text)):
        raise LimitExceeded(
            f"The formula is too large: the limit is {FORMULA_CHARACTERS:,} characters. Split the problem."
        )
    return text


def parse(
    text: str, rule: Callable[[Parser], T], signals: Collection[str] = (), holes: bool = False
) -> tuple[T, list[str]]:
    """What `rule` reads from the whole of `text`, and the warnings about other readings."""
    if not text.strip():
        raise NotationError("The input is empty. Type a formula, such as (1/2)^n u[n].")
    parser = Parser(require_short(text).strip("\n").rstrip(), signals, holes)
    try:
        result = rule(parser)
    except RecursionError:
        raise parser.too_deep(parser.token) from None
    parser.finish()
    return result, parser.warnings
