"""How this chapter's answers are judged, and how they typically go wrong."""

from __future__ import annotations

import math
from collections.abc import Iterator

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.marking import Marking, Mistake
from symdsp.derivation.record import Derivation
from symdsp.derivation.solve import reworked
from symdsp.notation.inputs.units import Measured
from symdsp.topics import find_task
from symdsp.topics.specification import typed_frequencies

_HINT = (
    "That comes from the frequencies as they stand. The bilinear transformation warps them, so prewarp first."
)


def _designed_unwarped(derivation: Derivation, part: str) -> Iterator[Node | None]:
    """Using ω/T for an analog edge is the same as asking for the edge 2·atan(ω/2)."""
    if derivation.inputs["method"] != "bilinear":
        return
    changes = {}
    for name in ("wp", "ws", "cutoff"):
        if derivation.inputs[name]:
            edges = tuple(b.rounded(2 * math.atan(edge / 2)) for edge in typed_frequencies(derivation, name))
            changes[name] = Measured(t.Samples(edges) if edges[1:] else edges[0])
    other = reworked(find_task("iir"), derivation, **changes)
    yield from (each.value for each in other.parts if each.name == part and isinstance(each.value, Node))


def _converted_unwarped(derivation: Derivation, part: str) -> Iterator[Node | None]:
    if derivation.inputs["prewarp"]:
        yield reworked(find_task("discretize"), derivation, prewarp=None).formula(part)


def _analog(derivation: Derivation) -> dict[tuple[str, str], Node]:
    meanings = derivation.meanings
    analog = derivation.formula("analog") if derivation.task == "iir" else derivation.inputs["H"].tree
    edges = {(name, ""): meanings[name].body for name in ("Omega_p", "Omega_s") if name in meanings}
    return edges | ({(name, "s"): analog for name in ("H", "H_a", "H_c")} if analog else {})


MARKING = {
    "iir": Marking(
        {"b": "padded", "a": "padded", "sos": "sections", "analog_cutoff": "rad/s"},
        (
            Mistake(
                "no-prewarp",
                ("H", "b", "a", "analog", "analog_cutoff", "order", "order_exact"),
                _designed_unwarped,
                _HINT,
            ),
        ),
        _analog,
        goal="H",
    ),
    "discretize": Marking(
        {"b": "padded", "a": "padded", "zeros": "any-order", "poles": "any-order"},
        (Mistake("no-prewarp", ("H", "b", "a", "poles"), _converted_unwarped, _HINT),),
        _analog,
        goal="H",
    ),
}
