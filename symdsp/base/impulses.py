"""Impulses in a continuous variable, as they stand in a tree."""

from __future__ import annotations

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.tree import Node


def _is_impulse(node: Node, variable: str) -> bool:
    return isinstance(node, t.Call) and node.name == "delta" and variable in t.free_names(node)


def has_impulse(node: Node, variable: str) -> bool:
    return any(_is_impulse(part, variable) for part in t.walk(node))


def without(node: Node, variable: str) -> Node:
    if not has_impulse(node, variable):
        return node
    if _is_impulse(node, variable):
        return t.ZERO
    return b.rebuild(t.map_children(node, lambda child: without(child, variable)))


def weighted(node: Node, variable: str) -> list[tuple[Node, Node]]:
    """The argument of each impulse, and what multiplies it."""
    carriers = [child for child in t.children(node) if has_impulse(child, variable)]
    if _is_impulse(node, variable):
        return [(t.children(node)[0], t.ONE)]
    if not carriers or isinstance(node, t.Add | t.Elided):
        return [pair for child in carriers for pair in weighted(child, variable)]
    is_linear = isinstance(node, t.Mul | t.Neg) or (isinstance(node, t.Div) and carriers[0] is node.top)
    if carriers[1:] or not is_linear:
        raise Refused("An impulse can only be scaled and added, as in pi delta(w - pi/3). Write it so.")

    def around(weight: Node) -> Node:
        return b.rebuild(t.map_children(node, lambda child: weight if child is carriers[0] else child))

    return [(argument, around(weight)) for argument, weight in weighted(carriers[0], variable)]
