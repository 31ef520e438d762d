"""Break a line of mathematics that is too wide: at its relations, then within its sums and lists."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.notation.printer import digits_of, ring_parts, shown_items
from symdsp.render.blocks import Chain

Measure = Callable[[Node], float]
NOTHING = t.Words("")
_MOST_ITEMS = 400


@dataclass(frozen=True)
class Row:
    """`left` stands before the alignment point. With no operator the row carries on from the one above."""

    left: Node | None
    operator: str
    right: Node


def typeset_width(node: Node) -> float:
    """A generous estimate, in the width of a digit."""
    match node:
        case t.Num():
            digits, tens = digits_of(node)
            return len(digits) + 7 * bool(tens)
        case t.Sym(name):
            return 1.2 + 0.8 * sum(map(str.isdigit, name))
        case t.Words(text):
            return 0.95 * len(text)
        case t.Div(top, bottom):
            return max(typeset_width(top), typeset_width(bottom)) + 0.6
        case t.Pow(base, exponent):
            return typeset_width(base) + 2 * (not isinstance(base, t.Sym)) + 0.7 * typeset_width(exponent)
        case t.Stack(rows):
            return max(map(typeset_width, rows)) + 2
        case t.Cases(values, conditions):
            return max(map(typeset_width, values)) + max(map(typeset_width, conditions)) + 8
        case t.Ring():
            return sum(map(typeset_width, ring_parts(node)))
        case t.Elided():
            return 3
    inner = t.children(node)
    total = sum(map(typeset_width, inner))
    if isinstance(node, t.Add):
        return total + 2.5 * (len(inner) - 1) - 1.5 * sum(isinstance(term, t.Neg) for term in inner[1:])
    if isinstance(node, t.Mul):
        return total + sum(2 if isinstance(factor, t.Add) else 0.2 for factor in inner)
    if isinstance(node, t.Call):
        return total + 2 + (1 if node.name in t.GATES else min(len(node.name), 3))
    return total + {t.Rel: 2.7 * (len(inner) - 1), t.Neg: 1.5, t.Bind: 4}.get(type(node), len(inner) + 2)


def rows(chain: Chain, room: float, measure: Measure = typeset_width, stacks: float = 0) -> list[Row]:
    """A part that cannot be cut is stacked in place if it is wider than both `room` and `stacks`."""
    sides = [_shortened(side) for side in chain.sides]
    widths = [measure(side) for side in sides]
    if sum(widths) + 3 * len(chain.operators) <= room:
        return [Row(None, "", t.Rel(tuple(sides), chain.operators) if chain.operators else sides[0])]
    found: list[Row] = []
    lead: Node | None = None
    operators = ["", *chain.operators]
    if chain.operators and widths[0] <= room / 3:
        lead, room = sides.pop(0), room - widths[0]
        del operators[0]
    for operator, side in zip(operators, sides, strict=True):
        last = found[-1] if found else None
        if last and last.operator and measure(last.right) + measure(side) + 6 <= room:
            chained = last.right if isinstance(last.right, t.Rel) else t.Rel((last.right,), ())
            found[-1] = replace(last, right=t.Rel((*chained.sides, side), (*chained.operators, operator)))
            continue
        for place, piece in enumerate(_pieces(side, room - 4, measure, max(room - 4, stacks))):
            found.append(Row(None if found else lead, "" if place else operator, piece))
    return found


def _shortened(node: Node) -> Node:
    """A very long list or sum keeps its two ends."""
    if isinstance(node, t.Data):
        return t.Samples(
            shown_items(node.values, node.most_shown), node.start if node.start in range(-7, 1) else None
        )
    if isinstance(node, t.Samples) and len(node.items) > _MOST_ITEMS:
        start = node.start if node.start is not None and -node.start < 20 else None
        return t.Samples((*node.items[:20], t.Elided(t.ZERO), *node.items[-4:]), start)
    if isinstance(node, t.Add) and len(node.terms) > _MOST_ITEMS:
        return t.Add((*node.terms[:20], t.Elided(t.ZERO), *node.terms[-4:]))
    return node


def _chunks(items: list[Node], room: float, measure: Measure, gap: float) -> list[list[Node]]:
    chunks: list[list[Node]] = [[]]
    used = 0.0
    for item in items:
        if chunks[-1] and used + measure(item) > room:
            chunks.append([])
            used = 0
        chunks[-1].append(item)
        used += measure(item) + gap
    return chunks


def _pieces(node: Node, room: float, measure: Measure, stacks: float) -> list[Node]:
    if measure(node) <= room:
        return [node]
    if isinstance(node, t.Add):
        terms = [_narrowed(term, stacks - 3, measure) for term in node.terms]
        first, *rest = _chunks(terms, room - 2, measure, 3)
        return [t.Add(tuple(first)), *(t.Add((NOTHING, *chunk)) for chunk in rest)]
    if isinstance(node, t.Mul):
        # A long sum times a step runs over rows more safely when it is multiplied out.
        sums = [factor for factor in node.factors if isinstance(factor, t.Add)]
        if len(sums) == 1 and len(node.factors) == 2 and measure(sums[0]) > 6 * stacks:
            other = next(factor for factor in node.factors if factor is not sums[0])
            return _pieces(t.Add(tuple(_times(term, other) for term in sums[0].terms)), room, measure, stacks)
    return [_narrowed(node, stacks, measure)]


def _times(term: Node, factor: Node) -> Node:
    if isinstance(term, t.Neg):
        return t.Neg(_times(term.operand, factor))
    return t.Mul((*(term.factors if isinstance(term, t.Mul) else (term,)), factor))


def _narrowed(node: Node, room: float, measure: Measure) -> Node:
    """With each part that is too wide stacked in place."""
    if measure(node) <= room or room < 16:
        return node
    if isinstance(node, t.Add):
        pieces = _pieces(node, room - 3, measure, stacks=room - 3)
        return t.Stack(tuple(pieces)) if pieces[1:] else pieces[0]
    if isinstance(node, t.Samples):
        origin = None if node.start is None else -node.start
        if origin is not None and not 0 <= origin < len(node.items):
            return node
        items = [t.Call("origin", (item,)) if k == origin else item for k, item in enumerate(node.items)]
        *upper, last = _chunks(items, room - 4, measure, 1.2)
        lines = [t.Logic(",", (*chunk, NOTHING)) for chunk in upper] + [t.Logic(",", tuple(last))]
        return t.Stack(tuple(lines), braces=True)
    if isinstance(node, t.Mul):
        widest = max(map(measure, node.factors))
        spare = room - (measure(node) - widest)
        if spare > room / 2:
            return t.Mul(
                tuple(_narrowed(f, spare, measure) if measure(f) == widest else f for f in node.factors)
            )
        chunks = _chunks(
            [_narrowed(factor, room - 6, measure) for factor in node.factors], room - 6, measure, 2
        )
        return t.Stack(
            tuple(t.Mul((*([t.Words("× ")] if k else []), *chunk)) for k, chunk in enumerate(chunks))
        )
    narrowed = t.map_children(node, lambda child: _narrowed(child, room - 4, measure))
    if isinstance(narrowed, t.Div) and isinstance(narrowed.bottom, t.Stack):
        # Without brackets, a denominator's second row looks like a factor of the whole fraction.
        return t.Div(narrowed.top, t.Mul((narrowed.bottom,)))
    return narrowed
