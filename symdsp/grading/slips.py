"""Mistakes that can be made in any formula. Each is named if undoing it makes the answer right."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice

import numpy as np
import sympy as sp

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.grading.equivalence import Comparer
from symdsp.grading.rounding import has_decimal

HINTS = {
    "missing-step": "The formula is right where the sequence lives, but yours goes on beyond that. Say "
    "where each term starts or ends, with a step.",
    "sign": "One sign is the wrong way round.",
    "off-by-one": "It is out by one sample. Check each delay, and where each step starts.",
    "missing-impulse": "All but a few samples are right. Look for impulses, such as those that long "
    "division gives when the fraction is improper.",
    "conjugate": "Yours is the conjugate of the answer. Check the sign in the exponent.",
    "scale": "The shape is right, but a constant factor is missing or extra.",
    "quadrant": "An angle is out by π. An arctangent loses the quadrant: look at the signs of the real and "
    "imaginary parts.",
    "not-closed-form": "That still holds a sum or an integral. Work it out to a closed form.",
}
_MOST_GUESSES = 60


def each_changed(node: Node, changes: Callable[[Node], list[Node]]) -> Iterator[Node]:
    """The tree with one change made in one place, in every way."""
    yield from changes(node)
    children = [] if isinstance(node, t.Call) and node.name in t.GATES else t.children(node)
    for place, child in enumerate(children):
        for changed in each_changed(child, changes):
            yield _with_children(node, iter([*children[:place], changed, *children[place + 1 :]]))


def _with_children(node: Node, children: Iterator[Node]) -> Node:
    return t.map_children(node, lambda _: next(children))


def _one_sign(node: Node) -> list[Node]:
    if isinstance(node, t.Add):
        return [
            t.Add((*node.terms[:k], b.neg(term), *node.terms[k + 1 :])) for k, term in enumerate(node.terms)
        ]
    if isinstance(node, t.Pow) and "n" in t.free_names(node.exponent) and node.base != t.E:
        return [t.Pow(b.neg(node.base), node.exponent)]
    if isinstance(node, t.Samples):
        return [
            replace(node, items=(*node.items[:k], b.neg(x), *node.items[k + 1 :]))
            for k, x in enumerate(node.items)
        ]
    return []


def _one_index(node: Node) -> list[Node]:
    nudges = (t.ONE, t.Neg(t.ONE))
    if isinstance(node, t.Call) and node.name in t.GATES and not any(type(p) is t.Pow for p in t.walk(node)):
        return [b.call(node.name, b.add(node.args[0], nudge)) for nudge in nudges]
    if (
        isinstance(node, t.Pow)
        and (node.base == b.Z or "n" in t.free_names(node.exponent))
        and node.base != t.E
    ):
        return [t.Pow(node.base, b.add(node.exponent, nudge)) for nudge in nudges]
    if isinstance(node, t.Rel) and "n" in t.free_names(node):
        return [t.substitute(node, {"n": b.add(b.N, nudge)}) for nudge in nudges]
    return []


def _shifts(tree: Node, variable: str | None) -> list[Node]:
    if variable == "z":
        return [b.mul(tree, b.Z), b.div(tree, b.Z)]
    if variable != "n":
        return []
    if isinstance(tree, t.Samples):
        return [replace(tree, start=(tree.start or 0) + k) for k in (1, -1)]
    if any(isinstance(part, t.Samples) for part in t.walk(tree)):
        return []
    return [t.substitute(tree, {"n": b.add(b.N, b.number(k))}) for k in (1, -1)]


def conjugated(tree: Node) -> Node:
    return t.substitute(tree, {"j": t.Neg(t.J)})


def name_the_slip(comparer: Comparer, typed: Node, right: Node) -> str | None:
    variable = comparer.domain.variable

    def mended_by(guesses: Iterator[Node] | list[Node]) -> bool:
        return any(comparer.same(guess, right) for guess in islice(guesses, _MOST_GUESSES))

    if variable == "n" and _lacks_a_step(comparer, typed, right):
        return "missing-step"
    if comparer.phase and mended_by([b.add(typed, t.PI)]):
        return "quadrant"
    if mended_by([b.neg(typed)]):
        return "sign"
    if t.J in t.walk(typed) and mended_by([conjugated(typed)]):
        return "conjugate"
    if mended_by(_shifts(typed, variable)) or mended_by(each_changed(typed, _one_index)):
        return "off-by-one"
    if mended_by(each_changed(typed, _one_sign)):
        return "sign"
    if variable == "n" and _lacks_impulses(comparer, typed, right):
        return "missing-impulse"
    return "scale" if variable and not comparer.phase and _is_scaled(comparer, typed, right) else None


def _lacks_a_step(comparer: Comparer, typed: Node, right: Node) -> bool:
    key = comparer.key
    mine, theirs = key.normal_form(typed), key.normal_form(right)
    if comparer.domain.span:
        return False
    if mine is None or theirs is None:
        ungated = not any(
            isinstance(p, t.Cases) or (isinstance(p, t.Call) and p.name == "u") for p in t.walk(typed)
        )
        steps = {part for part in t.walk(right) if isinstance(part, t.Call) and part.name == "u"}
        return ungated and any(comparer.same(b.mul(typed, step), right) for step in steps)
    support = theirs.support(key.scope.facts)
    if (
        not support
        or support[0] is sp.oo
        or not any(p.start is -sp.oo and p.stop is sp.oo for p in mine.pieces)
    ):
        return False
    if support[0] == support[1] or all(end.is_infinite for end in support):
        return False
    write = key.writer
    return replace(
        comparer, domain=replace(comparer.domain, span=(write(support[0]), write(support[1])))
    ).same(typed, right)


def _lacks_impulses(comparer: Comparer, typed: Node, right: Node) -> bool:
    theirs = comparer.key.normal_form(right)
    if theirs is None or theirs.is_finite:
        return False
    impulses = [piece for piece in theirs.pieces if piece.start == piece.stop]
    write = comparer.key.writer
    terms = [
        b.mul(write(p.formula.at(p.start)), b.call("delta", b.sub(b.N, write(p.start))))
        for p in impulses[:12]
    ]
    return any(comparer.same(b.add(typed, extra), right) for extra in [b.add(*terms), *terms] if terms)


def _is_scaled(comparer: Comparer, typed: Node, right: Node) -> bool:
    """Whether the quotient is one constant, which may hold parameters."""
    allowed = 0.01 if has_decimal(typed) else 1e-9
    factors = []
    for evaluator in comparer.key.evaluators[:2]:
        places = comparer.domain.points(evaluator, (typed, right))
        places = [place for place in places if abs(place) < 30] or places
        mine, theirs = (evaluator.quick.over(x, **comparer.domain.at(places)) for x in (typed, right))
        factors.append(common_factor(mine, theirs, allowed))
    return None not in factors and any(abs(factor - 1) > 3 * allowed for factor in factors if factor)


def common_factor(mine: np.ndarray, theirs: np.ndarray, allowed: float) -> complex | None:
    with np.errstate(all="ignore"):
        usable = np.isfinite(theirs)
        mine, theirs = mine[usable], theirs[usable]
        if np.count_nonzero(theirs) < 2:
            return None
        peak = np.abs(theirs).argmax()
        factor = mine[peak] / theirs[peak]
        slack = allowed * (np.abs(factor * theirs) + 1e-3 * np.abs(mine[peak]))
        return complex(factor) if factor != 0 and np.all(np.abs(mine - factor * theirs) <= slack) else None
