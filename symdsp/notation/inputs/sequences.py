"""Read a sequence: a formula in n, a list, or cases."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Any

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.notation.conditions import integer_of
from symdsp.notation.inputs.values import (
    Typed,
    read_definition,
    split_remarks,
    value_parts,
)
from symdsp.notation.parser import Definition
from symdsp.notation.text import to_text

_SAMPLE = r"\s*([A-Za-z])\s*[\[(]\s*([-−]?\d+)\s*[\])]\s*=([^,;=]+)"


def _as_cases(text: str) -> str:
    """x(0) = 1, x(1) = 2 as cases."""
    if not re.fullmatch(rf"{_SAMPLE}(?:[,;]{_SAMPLE})+", text):
        return text
    found = re.findall(_SAMPLE, text)
    return f"{found[0][0]}[n] = " + "; ".join(f"{value} for n = {place}" for _, place, value in found)


def read_sequence(value: Any) -> Typed:
    value = _as_cases(value) if isinstance(value, str) else value
    definition, warnings = read_definition(value)
    body = _in_terms_of_n(definition)
    if "z" in t.free_names(body):
        raise Refused(
            "This is a function of z, and a sequence in n is needed. For its sequence, use inverse-z."
        )
    formula, span, assumed = split_remarks(body, "n")
    if isinstance(formula, t.Samples):
        body = _placed(formula, span) if span else formula
    else:
        body = t.Cases((formula,), (span,), t.ZERO) if span else formula
    if t.INFINITY in value_parts(body):
        raise Refused("A sequence cannot hold ∞. Give finite samples.")
    return Typed(anchored(body), definition.name, warnings, assumed)


def anchored(node: Node) -> Node:
    """With each list that has no marked origin starting at n = 0."""
    if isinstance(node, t.Samples):
        if any(
            isinstance(part, t.Samples | t.Cases) or part == b.N
            for item in node.items
            for part in t.walk(item)
        ):
            raise Refused(
                "The items of a list are numbers or parameters: they cannot hold n or another list."
            )
        return replace(node, start=node.start or 0)
    return t.map_children(node, anchored)


def _in_terms_of_n(definition: Definition) -> Node:
    body, variable = definition.body, definition.variable
    names = t.free_names(replace(body, start=None) if isinstance(body, t.Samples) else body)
    if variable is None:
        in_k = "n" not in names and "k" in names and not isinstance(body, t.Samples)
        variable = t.Sym("k") if in_k else b.N
        if "t" in names and "n" not in names and not in_k and not isinstance(body, t.Samples):
            raise Refused(
                "This is a function of t, and a sequence in n is needed. Sample it first: put nT for t."
            )
    if isinstance(variable, t.Mul) and set(variable.factors) == {b.N, t.Sym("T")}:
        return body
    if not isinstance(variable, t.Sym) or variable.name in ("t", "s"):
        raise Refused(f"A sequence is defined at n, as in x[n] = …, and not at {to_text(variable)}.")
    if variable.name not in ("n", "z") and "n" in names:
        raise Refused(
            f"The left side has the index {variable.name} and the right side has n. Use one of them."
        )
    return body if variable.name in ("n", "z") else t.substitute(body, {variable.name: b.N})


def _placed(samples: t.Samples, span: Node) -> Node:
    """A list with the range that was typed after it."""
    ends: dict[str, int] = {}
    parts = span.items if isinstance(span, t.Logic) else (span,)
    for part in (part for part in parts if isinstance(part, t.Rel)):
        for left, operator, right in zip(part.sides, part.operators, part.sides[1:], strict=False):
            value = integer_of(right if left == b.N else left)
            if value is None or b.N not in (left, right) or operator == "!=":
                raise Refused("The range after a list needs integer ends, as in {1, 2, 3} for -1 <= n <= 1.")
            if operator == "=":
                ends.setdefault("first", value)
                ends.update({"last": value} if len(parts) > 1 else {})
            elif (left == b.N) == (">" in operator):
                ends["first"] = value + ("=" not in operator)
            else:
                ends["last"] = value - ("=" not in operator)
    count = len(samples.items)
    start = ends["first"] if "first" in ends else ends.get("last", count - 1) - count + 1
    if ends.get("last", start + count - 1) != start + count - 1:
        raise Refused(
            f"The list has {count} samples, but its range has {ends['last'] - start + 1}. Make them agree."
        )
    if samples.start not in (None, start):
        raise Refused("The list's marked origin and its range disagree. Keep one of them.")
    return replace(samples, start=start)
