"""How this chapter's answers are judged, and how they typically go wrong."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.marking import Marking, Mistake
from symdsp.derivation.record import Derivation
from symdsp.derivation.solve import reworked
from symdsp.notation.inputs.values import Typed
from symdsp.topics import find_task


def for_other_regions(derivation: Derivation, part: str) -> Iterator[Node | None]:
    """The sequence, or the ROC, that the same transform has in each of its rings."""
    typed = derivation.inputs.get("X")
    transform = typed.tree if typed else derivation.formula("H" if "system" in derivation.inputs else "X")
    if transform is not None:
        every = reworked(find_task("inverse-z"), replace(derivation, inputs={}), X=Typed(transform))
        candidates = every.part("candidates").value
        for sequence, ring in candidates if isinstance(candidates, tuple) else ():
            value = (ring if part == "roc" else sequence).value
            yield value if isinstance(value, Node) else None


def _inside_out(derivation: Derivation, part: str) -> Iterator[Node | None]:
    ring = derivation.formula("roc")
    if isinstance(ring, t.Ring):
        yield from (t.Ring(t.ZERO, ring.inner), t.Ring(ring.outer, t.INFINITY))
    yield from for_other_regions(derivation, part)


def wrong_side(*sequences: str) -> tuple[Mistake, Mistake]:
    return (
        Mistake(
            "wrong-side",
            sequences,
            for_other_regions,
            "That sequence has this transform, but with another ROC. A pole inside the ROC gives a "
            "right-sided term, and one outside it a left-sided term.",
        ),
        Mistake(
            "wrong-side",
            ("roc",),
            _inside_out,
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
