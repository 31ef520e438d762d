"""How this chapter's answers are judged, and how they typically go wrong."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations

from sympy import Expr

from symdsp.algebra.formula import Formula, Mode
from symdsp.algebra.normalise import normalise
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.marking import Marking, Mistake
from symdsp.derivation.record import Derivation
from symdsp.derivation.solve import reworked
from symdsp.notation.inputs.values import Typed
from symdsp.notation.scope import Scope
from symdsp.notation.sequences import write_formula
from symdsp.notation.writer import Writer
from symdsp.topics import find_task

_MOST_CIRCLES = 4


def _on_other_sides(derivation: Derivation, part: str) -> Iterator[Node]:
    """Moving a pole's term to the other side takes away its formula at every n, and leaves X(z) as it is."""
    value = derivation.formula(part)
    if value is None:
        return
    scope = Scope.restored(derivation.symbols, derivation.relations)
    sequence = normalise(scope.exact(value), scope.facts)
    circles: dict[tuple[int, Expr], list[Mode]] = {}
    for side, tail in enumerate((sequence.right_tail, sequence.left_tail)):
        for mode in tail.modes:
            circles.setdefault((side, scope.facts.modulus(mode.base)), []).append(mode)
    terms = [write_formula(Writer(), Formula(tuple(modes))) for modes in circles.values()]
    for count in range(1, len(terms) + 1) if len(terms) <= _MOST_CIRCLES else (1, len(terms)):
        yield from (b.sub(value, b.add(*moved)) for moved in combinations(terms, count))


def _other_rings(derivation: Derivation, part: str) -> Iterator[Node]:
    ring, typed = derivation.formula("roc"), derivation.inputs.get("X")
    if not isinstance(ring, t.Ring):
        return
    yield from (t.Ring(t.ZERO, ring.inner), t.Ring(ring.outer, t.INFINITY))
    transform = typed.tree if typed else derivation.formula("H" if "system" in derivation.inputs else "X")
    if transform is not None:
        every = reworked(find_task("inverse-z"), replace(derivation, inputs={}), X=Typed(transform))
        candidates = every.part("candidates").value
        for _, other in candidates if isinstance(candidates, tuple) else ():
            yield from [other.value] if isinstance(other.value, Node) else []


def wrong_side(*sequences: str) -> tuple[Mistake, Mistake]:
    return (
        Mistake(
            "wrong-side",
            sequences,
            _on_other_sides,
            "That sequence has this transform, but with another ROC. A pole inside the ROC gives a "
            "right-sided term, and one outside it a left-sided term.",
        ),
        Mistake(
            "wrong-side",
            ("roc",),
            _other_rings,
            "The region is on the wrong side of a pole. A right-sided term converges outside its pole, and "
            "a left-sided term inside it.",
        ),
    )


MARKING = {
    "ztransform": Marking(mistakes=wrong_side()),
    "inverse-z": Marking(mistakes=wrong_side("x")),
    "partial-fractions": Marking(
        {"expansion": "fractions", "poles": "any-order", "residues": "like-poles", "direct": "padded"}
    ),
    "limits": Marking(goal="final"),
}
