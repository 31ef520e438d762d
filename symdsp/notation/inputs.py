"""Read each kind of input, from text or from Python objects, into a tree."""

from __future__ import annotations

import numbers
import re
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from typing import Any

import sympy as sp

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import NotationError, Refused
from symdsp.base.tree import Node
from symdsp.notation.atoms import read_number
from symdsp.notation.parser import Definition, Parser, integer_of, parse
from symdsp.notation.scope import Assumptions
from symdsp.notation.text import to_text
from symdsp.notation.writer import Writer


@dataclass(frozen=True)
class Typed:
    """An input as it was read, with whatever else was typed after it."""

    tree: Node
    name: str | None = None
    warnings: tuple[str, ...] = ()
    assumed: tuple[Node, ...] = ()
    region: Node | None = None


def tree_of(value: Any) -> Node:
    """A number, a SymPy expression, a list of these, or the text of one formula."""
    if isinstance(value, str):
        return parse(value, Parser.expression)[0]
    if isinstance(value, sp.Basic):
        floats = {x: sp.Rational(repr(float(x)) if x._prec <= 53 else str(x)) for x in value.atoms(sp.Float)}
        names = {s: sp.Symbol(_safe_name(s.name), **s.assumptions0) for s in value.atoms(sp.Symbol)}
        return Writer(decimals=bool(floats))(value.xreplace(floats | names))
    if isinstance(value, bool) or value is None:
        raise Refused(f"{value} is not a number or a formula.")
    if isinstance(value, numbers.Rational):
        return b.number(Fraction(int(value.numerator), int(value.denominator)))
    if isinstance(value, numbers.Real | Decimal):
        digits = str(value)
        if not Decimal(digits).is_finite():
            raise Refused(f"{value} is not a finite number.")
        magnitude = read_number(digits.lstrip("-").removesuffix(".0"))
        return b.neg(magnitude) if digits[0] == "-" else magnitude
    if isinstance(value, numbers.Complex):
        return b.add(tree_of(value.real), b.mul(t.J, tree_of(value.imag)))
    if _is_list(value):
        return t.Samples(_items(value))
    raise Refused(
        f"A {type(value).__name__} cannot be read here. Give text, a number, a list or a SymPy expression."
    )


def _safe_name(name: str) -> str:
    greek = (
        tree_of(name)
        if re.fullmatch(r"\\?[^\W\d_]+(_?\{?[A-Za-z0-9]+\}?)?", name) and not name.isascii()
        else None
    )
    if isinstance(greek, t.Sym):
        return greek.name
    if not re.fullmatch(r"[A-Za-z]+\d*(_[A-Za-z0-9]+)?", name) or name in t.CONSTANTS:
        raise Refused(
            f"A symbol may not be named {name!r}. Use a letter other than e and j, with a subscript if needed."
        )
    return name


def _is_list(value: Any) -> bool:
    return isinstance(value, list | tuple | range) or getattr(value, "ndim", 0) > 0


def _items(values: Any) -> tuple[Node, ...]:
    if not len(values):
        raise Refused("The list is empty. Give its samples, as in [1, 2, 3].")
    items = []
    for place, value in enumerate(values):
        if _is_list(value):
            raise Refused(f"Item {place} of the list is itself a list. Give one row of numbers.")
        try:
            items.append(tree_of(value))
        except Refused as error:
            raise type(error)(f"Item {place} of the list (counting from 0): {error}") from None
    return tuple(items)


def _definition(value: Any) -> tuple[Definition, tuple[str, ...]]:
    if not isinstance(value, str):
        return Definition(tree_of(value)), ()
    definition, warnings = parse(value, Parser.definition)
    return definition, tuple(warnings)


def _conjuncts(condition: Node) -> tuple[Node, ...]:
    return condition.items if isinstance(condition, t.Logic) and condition.operator == "and" else (condition,)


def _all_of(conditions: list[Node]) -> Node | None:
    return t.Logic("and", tuple(conditions)) if len(conditions) > 1 else conditions[0] if conditions else None


def _split_remarks(body: Node, variable: str) -> tuple[Node, Node | None, tuple[Node, ...]]:
    """A formula with one trailing condition as (formula, its part about `variable`, its part about parameters)."""
    if not (isinstance(body, t.Cases) and len(body.values) == 1 and body.otherwise == t.ZERO):
        return body, None, ()
    parts = _conjuncts(body.conditions[0])
    about = [part for part in parts if variable in t.free_names(part)]
    return body.values[0], _all_of(about), tuple(part for part in parts if part not in about)


def read_sequence(value: Any) -> Typed:
    definition, warnings = _definition(value)
    body = _in_terms_of_n(definition)
    if "z" in t.free_names(body):
        raise Refused(
            "This is a function of z, and a sequence in n is needed. For its sequence, use inverse-z."
        )
    formula, span, assumed = _split_remarks(body, "n")
    if isinstance(formula, t.Samples):
        body = _placed(formula, span) if span else formula
    else:
        body = t.Cases((formula,), (span,), t.ZERO) if span else formula
    if t.INFINITY in _values(body):
        raise Refused("A sequence cannot hold ∞. Give finite samples.")
    return Typed(anchored(body), definition.name, warnings, assumed)


def _values(node: Node) -> list[Node]:
    """Everything that is part of the value, which leaves out conditions and the limits of sums."""
    inner = [node.body] if isinstance(node, t.Bind) else [] if isinstance(node, t.Rel) else t.children(node)
    return [node, *(part for child in inner for part in _values(child))]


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
        gates = [
            node
            for node in t.walk(body)
            if isinstance(node, t.Rel) or (isinstance(node, t.Call) and node.name in t.GATES)
        ]
        in_k = "n" not in names and "k" in names and any("k" in t.free_names(gate) for gate in gates)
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


_VECTORS = re.compile(
    r"\s*(b|a|num|den)\s*=\s*(\[[^\[\]]*\])[\s;,]*(b|a|num|den)\s*=\s*(\[[^\[\]]*\])[\s;]*", re.I
)


def _coefficients(value: Any) -> tuple[Node, Node] | None:
    """Numerator and denominator, if `value` gives them as vectors."""
    if isinstance(value, str):
        found = _VECTORS.fullmatch(value)
        if not found or (found[1].lower() in ("b", "num")) == (found[3].lower() in ("b", "num")):
            return None
        value = [
            parse(found[k], Parser.cases)[0] for k in ((2, 4) if found[1].lower() in ("b", "num") else (4, 2))
        ]
        vectors = [v.items if isinstance(v, t.Samples) else (v,) for v in value]
    elif hasattr(value, "to_tf"):
        if getattr(value, "dt", None) is None:
            raise Refused("This is a continuous-time system, in s. A function of z is needed: give a dlti.")
        vectors = [_items(value.to_tf().num), _items(value.to_tf().den)]
        top, bottom = (_polynomial(vector, len(vector) - 1) for vector in vectors)
        return top, bottom
    elif isinstance(value, list | tuple) and len(value) == 2 and any(map(_is_list, value)):
        vectors = [_items(part if _is_list(part) else [part]) for part in value]
    else:
        return None
    return _polynomial(vectors[0], 0), _polynomial(vectors[1], 0)


def _polynomial(coefficients: tuple[Node, ...], highest: int) -> Node:
    return b.add(*(b.mul(c, b.power(b.Z, b.number(highest - k))) for k, c in enumerate(coefficients)))


def read_transform(value: Any) -> Typed:
    vectors = _coefficients(value)
    if vectors:
        return Typed(b.div(*vectors))
    named_region = None
    if isinstance(value, str):
        value, named_region = _without_named_region(value)
    definition, warnings = _definition(value)
    body, region, assumed = _split_remarks(definition.body, "z")
    if any(isinstance(node, t.Samples) for node in t.walk(body)):
        raise Refused("A list is not a function of z. Give both vectors, as in b = [1]; a = [1 -0.5].")
    names = t.free_names(body)
    if "n" in names:
        raise Refused(
            "This is a sequence in n, and a function of z is needed. For its transform, use ztransform."
        )
    if "s" in names and "z" not in names:
        raise Refused("This is a function of s, and a function of z is needed.")
    if any(isinstance(node, t.Cases) or node == t.INFINITY for node in _values(body)):
        raise Refused("A function of z is one finite formula. Give its region as the roc.")
    return Typed(body, definition.name, warnings, assumed, region or named_region)


_REGION_WORDS = {
    "causal": "causal", "anticausal": "anticausal", "stable": "stable", "rightsided": "right-sided",
    "leftsided": "left-sided", "twosided": "two-sided", "noncausal": "noncausal", "bibostable": "stable",
    "causalstable": "causal and stable", "stablecausal": "causal and stable",
    "causalandstable": "causal and stable", "stableandcausal": "causal and stable",
    "right": "right-sided", "left": "left-sided", "outside": "right-sided", "inside": "left-sided",
}  # fmt: skip
_WHOLE_PLANE = re.compile(r"(?i)(the )?(all|entire|whole|complete|every)\b.*|z\s*(!=|≠|\\neq?)\s*(0|∞|oo).*")


def _region_word(text: str) -> Node | None:
    letters = re.sub(r"[^a-z]|\b(x\s*[\[(]n[\])]|is|a|sequence|signal|system|roc)\b", "", text.lower())
    return (
        t.Words(_REGION_WORDS[letters])
        if letters in _REGION_WORDS and not re.search(r"[<>\d]", text)
        else None
    )


def _without_named_region(text: str) -> tuple[str, Node | None]:
    found = re.fullmatch(r"(?s)(.*)[,;]([^,;]*)", text)
    word = _region_word(found[2]) if found else None
    return (found[1], word) if found and word else (text, None)


def read_region(value: Any) -> Typed:
    """A named region as `Words`, or comparisons of |z|."""
    if hasattr(value, "inner") and hasattr(value, "outer"):
        return Typed(t.Rel((tree_of(value.inner), b.call("abs", b.Z), tree_of(value.outer)), ("<", "<")))
    if not isinstance(value, str):
        return Typed(tree_of(value))
    text = re.sub(r"(?i)^\s*roc\s*(is|[:=])?\s*", "", value)
    if _WHOLE_PLANE.fullmatch(text.strip()) and not re.search("[<>]", text):
        return Typed(t.Rel((t.ZERO, b.call("abs", b.Z), t.INFINITY), ("<", "<")))
    word = _region_word(text)
    if word:
        return Typed(word)
    if not re.search(r"[<>≤≥=\\]", text):
        raise NotationError(
            f"Cannot read the region '{text}'. Give one such as |z| > 1/2, or causal, anticausal or stable."
        )
    condition, warnings = parse(text, Parser.condition)
    about = [part for part in _conjuncts(condition) if "z" in t.free_names(part)]
    region = _all_of(about)
    if region is None:
        raise NotationError("A region compares |z| with a radius, as in |z| > 1/2.")
    return Typed(region, None, tuple(warnings), tuple(p for p in _conjuncts(condition) if p not in about))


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
