"""Read what is assumed of the parameters."""

from __future__ import annotations

import re
from typing import Any

import sympy as sp

from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.notation.inputs.values import (
    tree_of,
)
from symdsp.notation.parser import Parser, parse
from symdsp.notation.scope import Assumptions

_DECLARATION = re.compile(
    r"(?i)^\s*([^\s<>=]+(?:\s*,\s*[^\s<>=]+)*)\s+(?:is |are )?(?:an? )?"
    r"(positive|negative|non-?negative)?\s*(integer|real|complex)?s?(?: numbers?| constants?)?\s*$"
)


def read_assumptions(value: Any) -> Assumptions:
    """Comparisons such as 0 < a < 1, and declarations such as "K positive integer"."""
    if isinstance(value, sp.Basic):
        return Assumptions((tree_of(value),))
    if isinstance(value, list | tuple):
        each = [read_assumptions(item) for item in value]
        return Assumptions(
            sum((a.comparisons for a in each), ()), frozenset().union(*(a.integers for a in each))
        )
    if not isinstance(value, str):
        raise Refused('An assumption is text, such as "0 < a < 1".')
    comparisons: list[Node] = []
    integers: set[str] = set()
    worded = re.search(r"(?i)positive|negative|integer|real|complex", value)
    for clause in re.split(r";|\band\b|,(?=[^,]*[<>≤≥≠])|(?<=[\da-z|]),(?=\s)", value) if worded else [value]:
        declared = _DECLARATION.match(clause) if worded else None
        if not declared or not (declared[2] or declared[3]):
            comparisons += parse(clause, Parser.assumptions)[0] if clause.strip() else []
            continue
        sign, kind = (declared[2] or "").lower(), (declared[3] or "").lower()
        if kind == "complex":
            raise Refused("Parameters are real. Write a complex one in polar form, as r e^(j theta).")
        for symbol in map(tree_of, declared[1].split(",")):
            integers |= t.free_names(symbol) if kind == "integer" else set()
            if sign:
                comparisons.append(
                    t.Rel((symbol, t.ZERO), ({"positive": ">", "negative": "<"}.get(sign, ">="),))
                )
    return Assumptions(tuple(comparisons), frozenset(integers))
