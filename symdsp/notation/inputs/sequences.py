"""Read a sequence: a formula in n, a list, or cases."""

from __future__ import annotations

import re
from collections.abc import Collection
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
from symdsp.notation.lists import repeated
from symdsp.notation.parser import Definition, require_short
from symdsp.notation.text import to_text
from symdsp.notation.vectors import as_one_list, with_ranges_of_n

_SAMPLE = r"\s*([A-Za-z])\s*[\[(]\s*([-−]?\d+)\s*[\])]\s*=([^,;=]+)"


_QUESTION = re.compile(
    r"(?i)^\s*(?:find|determine|compute|obtain)\b[-a-z\d ]{1,80}?\bof\s+"
    r"(?:the (?:signal|sequence)\s+)?(?=\w{1,2}\s*[\[(][nk][\])]\s*=)"
)
_STANDARD = {"step": "u[n]", "impulse": "delta[n]", "sample": "delta[n]", "ramp": "ramp[n]"}
_NAMED = re.compile(
    r"(?i)\s*(?:an? |the )?(?:unit[- ]?)?(step|impulse|sample|ramp)(?: input| sequence)?\s*", re.A
)
_PERIOD = re.compile(r"(?<=[}\]]),? *(?:periodic )?(?:with )?period (?:N ?= ?)?([1-9][0-9]?)\s*$")


def _as_cases(text: str) -> str:
    """x(0) = 1, x(1) = 2 as cases."""
    if not re.fullmatch(rf"{_SAMPLE}(?:[,;]{_SAMPLE})+", text):
        return text
    found = re.findall(_SAMPLE, text)
    return f"{found[0][0]}[n] = " + "; ".join(f"{value} for n = {place}" for _, place, value in found)


def read_sequence(value: Any) -> Typed:
    period = None
    if isinstance(value, str):
        value = _QUESTION.sub("", require_short(value))
        if named := _NAMED.fullmatch(value):
            value = _STANDARD[named[1].lower()]
        if period := _PERIOD.search(value):
            value = value[: period.start()]
        value = with_ranges_of_n(_as_cases(value))
    definition, warnings = read_definition(value)
    body = by_sample(_in_terms_of_n(definition))
    if "z" in t.free_names(body):
        raise Refused(
            "This is a function of z, and a sequence in n is needed. For its sequence, use inverse-z."
        )
    formula, span, assumed = split_remarks(body, "n")
    formula = as_one_list(formula)
    if isinstance(formula, t.Samples):
        body = _placed(formula, span) if span else formula
    else:
        body = t.Cases((formula,), (span,), t.ZERO) if span else _with_binomials_started(formula)
    if t.INFINITY in value_parts(body):
        raise Refused("A sequence cannot hold ∞. Give finite samples.")
    body = anchored(body)
    return Typed(_periodic(body, int(period[1])) if period else body, definition.name, warnings, assumed)


def states_its_period(value: Any) -> bool:
    return isinstance(value, str) and bool(_PERIOD.search(value))


def _periodic(body: Node, period: int) -> Node:
    if not isinstance(body, t.Samples) or len(body.items) > period:
        raise Refused("A period follows a list of one period's samples, as in {1, 1, 0} with period 3.")
    return repeated(body.items + (t.ZERO,) * (period - len(body.items)), body.start or 0)


def by_sample(node: Node, names: Collection[str] = ("u", "delta")) -> Node:
    """u(nT − 2T) is u[n − 2], and likewise for each of the named sequences."""
    if "T" not in t.free_names(node):
        return node
    if isinstance(node, t.Call) and node.name in names:
        terms = node.args[0].terms if isinstance(node.args[0], t.Add) else node.args
        if all(map(_is_a_multiple_of_the_period, terms)):
            return b.tidied(t.substitute(node, {"T": t.ONE}))
    return t.map_children(node, lambda child: by_sample(child, names))


def _is_a_multiple_of_the_period(term: Node) -> bool:
    if isinstance(term, t.Neg):
        return _is_a_multiple_of_the_period(term.operand)
    factors = term.factors if isinstance(term, t.Mul) else (term,)
    return [each for each in factors if "T" in t.free_names(each)] == [t.Sym("T")]


def at_index(sequence: Node, index: Node) -> Node:
    """The formula with `index` for n. Its lists are written as impulses."""

    def unlisted(node: Node) -> Node:
        if not isinstance(node, t.Samples):
            return t.map_children(node, unlisted)
        items = enumerate(node.items, node.start or 0)
        return b.add(*(b.mul(item, b.call("delta", b.sub(b.N, b.number(k)))) for k, item in items))

    return t.substitute(unlisted(sequence), {"n": index})


def _with_binomials_started(body: Node) -> Node:
    """binomial(4, n) is 0 before n = 0, whether or not a step says so."""
    factors = body.factors if isinstance(body, t.Mul) else (body,)
    tops = [f.args[0] for f in factors if isinstance(f, t.Call) and f.name == "binomial" and f.args[1] == b.N]
    if any("n" not in t.free_names(top) for top in tops) and not any(map(_is_gate, t.walk(body))):
        return b.mul(body, b.call("u", b.N))
    return body


def footprint(node: Node) -> Node:
    """A sequence that is not zero wherever a sample was typed, even a sample of 0."""
    if isinstance(node, t.Samples):
        return replace(node, items=(t.ONE,) * len(node.items))
    if isinstance(node, t.Cases):
        return replace(node, values=(t.ONE,) * len(node.values)) if node.otherwise == t.ZERO else t.ONE
    if isinstance(node, t.Neg | t.Div):
        return footprint(t.children(node)[0])
    if all(_is_gate(term) for term in (node.terms if isinstance(node, t.Add) else (node,))):
        return node
    return b.rebuild(t.map_children(node, footprint)) if isinstance(node, t.Add | t.Mul) else t.ONE


def _is_gate(term: Node) -> bool:
    call = term.operand if isinstance(term, t.Neg) else term
    return isinstance(call, t.Call) and call.name in ("u", "delta")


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
