"""How far each typed number may be from the one that it stands for."""

from __future__ import annotations

from dataclasses import dataclass, replace

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.grading.fitting import Unknown

_ALWAYS, _NEVER = 0.001, 0.02 * (1 - 2e-6)
_INDEXED = t.GATES | {"mod", "binomial", "factorial", "floor", "ceil"}


@dataclass(frozen=True)
class Rounding:
    """`share` is a teacher's own allowance. `coarse` admits any number that is right to its last digit."""

    share: float | None = None
    coarse: bool = False

    def allowance(self, number: t.Num) -> float:
        size, unit = float(number.value), 10.0**-number.places
        if self.share is not None:
            return self.share * size
        if number.places == 2 or (self.coarse and number.places):
            return max(_ALWAYS * size, unit / 2, min(2 * unit, _NEVER * size) * (number.places > 2))
        return max(_ALWAYS * size, min(2 * unit, _NEVER * size) * (number.places > 2))

    def loosened(self, tree: Node, unknowns: list[Unknown]) -> Node:
        """With an unknown, which is added to the list, in the place of each number that may move."""

        def free(node: Node, in_power: bool) -> Node:
            match node:
                case t.Num() if (node.places or not in_power) and 1e-300 < node.value < 1e300:
                    slack = self.allowance(node) * (1 + 1e-6)
                    if not slack:
                        return node
                    unknowns.append(Unknown(f"#{len(unknowns)}", float(node.value), slack))
                    return t.Sym(unknowns[-1].name)
                case t.Pow(base, exponent):
                    return t.Pow(free(base, in_power), free(exponent, base != t.E))
                case t.Call(name) if name in _INDEXED or node.square:
                    return node
                case t.Rel():
                    return node
                case t.Bind():
                    return replace(node, body=free(node.body, in_power))
                case t.Samples(items, start) if start is not None:
                    places = (b.call("delta", b.sub(b.N, b.number(start + k))) for k in range(len(items)))
                    return t.Add(
                        tuple(t.Mul((free(x, False), at)) for x, at in zip(items, places, strict=True))
                    )
            return t.map_children(node, lambda child: free(child, in_power))

        return free(tree, False)


def has_decimal(tree: Node) -> bool:
    return any(isinstance(part, t.Num) and (part.places or part.approximate) for part in t.walk(tree))


def is_approximate(tree: Node) -> bool:
    return any(isinstance(p, t.Data) or (isinstance(p, t.Num) and p.approximate) for p in t.walk(tree))


def over_one_bar(node: Node, variable: str) -> tuple[Node, Node]:
    """A numerator and a denominator. Unlike their quotient, these are smooth near a pole."""
    if variable not in t.free_names(node):
        return node, t.ONE
    match node:
        case t.Neg(operand):
            top, bottom = over_one_bar(operand, variable)
            return t.Neg(top), bottom
        case t.Div(above, below):
            (a, c), (d, e) = over_one_bar(above, variable), over_one_bar(below, variable)
            return b.mul(a, e), b.mul(c, d)
        case t.Mul(factors):
            tops, bottoms = zip(*(over_one_bar(each, variable) for each in factors), strict=True)
            return b.mul(*tops), b.mul(*bottoms)
        case t.Add(terms) if len(terms) < 24:
            tops, bottoms = zip(*(over_one_bar(each, variable) for each in terms), strict=True)
            spread = (b.mul(top, *bottoms[:k], *bottoms[k + 1 :]) for k, top in enumerate(tops))
            return b.add(*spread), b.mul(*bottoms)
        case t.Pow(base, t.Num(places=0) as count):
            top, bottom = over_one_bar(base, variable)
            return b.power(top, count), b.power(bottom, count)
    return node, t.ONE
