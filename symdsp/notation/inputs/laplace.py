"""Read an analog system function, a sampling period, and a pair of frequencies to be tied together."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from typing import Any

from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.notation.inputs.coefficients import Vectors, read_vectors
from symdsp.notation.inputs.units import Measured, read_frequency, read_time
from symdsp.notation.inputs.values import (
    Typed,
    is_list,
    list_items,
    read_definition,
    split_remarks,
    tree_of,
    value_parts,
)

S = t.Sym("s")
_HEAD = re.compile(r"\s*[A-Za-z][\w{}\\]{0,12}\s*\(\s*([sSp])\s*\)\s*=")
_OUTER_COMMA = re.compile(r",(?![^()]*\))")


def read_analog(value: Any) -> Typed:
    """A formula in s, an `lti`, or two vectors in descending powers of s."""
    if isinstance(value, str) and (given := read_vectors(value)):
        return Typed(given.ratio(S, falling=True))
    vectors = _vectors(value)
    if vectors:
        return Typed(Vectors((vectors[0],), (vectors[1],), True).ratio(S, falling=True))
    head = _HEAD.match(value) if isinstance(value, str) else None
    definition, warnings = read_definition(value[head.end() :] if head else value)
    body, region, assumed = split_remarks(definition.body, "s")
    if region:
        warnings += ("The region of convergence is not used: the analog filter is taken to be causal.",)
    if "s" not in t.free_names(body):
        body = t.substitute(body, {head[1] if head else "S": S})
    names = t.free_names(body)
    if any(isinstance(node, t.Samples) for node in t.walk(body)):
        raise Refused("A list is not a function of s. Give both vectors, as in num = [1]; den = [1 2].")
    if names & {"z", "n"}:
        raise Refused("This is already in discrete time. Give an analog H(s), such as 1/(s + 2).")
    if "s" not in names:
        raise Refused("This has no s in it. Give the analog system function, such as 1/(s + 2).")
    if any(isinstance(node, t.Cases) or node == t.INFINITY for node in value_parts(body)):
        raise Refused("A function of s is one finite formula, such as 1/(s + 2).")
    return Typed(body, definition.name, warnings, assumed)


def _vectors(value: Any) -> list[tuple[Node, ...]] | None:
    if hasattr(value, "to_tf"):
        if getattr(value, "dt", None) is not None:
            raise Refused("This system is already in discrete time. Give an lti, which is in s.")
        return [list_items(value.to_tf().num), list_items(value.to_tf().den)]
    if isinstance(value, list | tuple) and len(value) == 2 and any(map(is_list, value)):
        return [list_items(part if is_list(part) else [part]) for part in value]
    return None


def read_period(value: Any) -> Measured:
    """Like any time, but Ts and Td are one name each, and a name is positive."""
    named = re.fullmatch(r"\s*T([sd])\s*", value) if isinstance(value, str) else None
    period = Measured(tree_of(f"T_{named[1]}")) if named else read_time(value)
    if isinstance(period.tree, t.Sym) and t.free_names(period.tree) - {"n", "z", "s", "T"}:
        return replace(period, assumed=(t.Rel((period.tree, t.ZERO), (">",)),))
    return period


@dataclass(frozen=True)
class Frequencies(Typed):
    """A list whose items each keep their own unit."""

    items: tuple[Measured, ...] = ()


def read_frequencies(value: Any) -> Frequencies:
    if isinstance(value, str):
        text = value.strip()
        inner = text[1:-1] if text[:1] + text[-1:] in ("[]", "{}") or _is_tuple(text) else text
        value = _OUTER_COMMA.split(inner) if _OUTER_COMMA.search(inner) else [text]
    items: list[Measured] = []
    for item in map(read_frequency, value if is_list(value) else [value]):
        trees = item.tree.items if isinstance(item.tree, t.Samples) else (item.tree,)
        items += [replace(item, tree=tree) for tree in trees]
    warnings = tuple(warning for item in items for warning in item.warnings)
    return Frequencies(t.Samples(tuple(item.tree for item in items)), None, warnings, items=tuple(items))


def _is_tuple(text: str) -> bool:
    return text.startswith("(") and text.endswith(")") and bool(_OUTER_COMMA.search(text[1:-1]))
