"""How this chapter's answers are judged, and how they typically go wrong."""

from __future__ import annotations

from collections.abc import Iterator

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.marking import Marking, Mistake
from symdsp.derivation.record import Derivation
from symdsp.topics.ztransform.marking import wrong_side

Knowns = dict[tuple[str, str], Node]
_SOLUTIONS = ("y", "homogeneous", "particular", "zero_input", "zero_state")


def _of_the_system(derivation: Derivation) -> Knowns:
    meanings = derivation.meanings
    return {
        (name, meanings[name].variable or ""): meanings[name].body for name in ("H", "h") if name in meanings
    }


def _for_any_input(derivation: Derivation) -> Knowns:
    """A line about x and y must hold for every input. This one has nothing special about it."""
    knowns, weight = _of_the_system(derivation), t.Div(b.number(37), b.number(101))
    if ("h", "n") not in knowns:
        return knowns

    def driven(response: Node) -> Node:
        later = t.substitute(response, {"n": b.sub(b.N, t.ONE)})
        return t.Add((response, t.Mul((weight, later))))

    X = b.add(t.ONE, b.div(weight, b.Z))
    h = knowns["h", "n"]
    if isinstance(h, t.Samples):
        h = b.add(
            *(b.mul(x, b.call("delta", b.sub(b.N, b.number(k)))) for k, x in enumerate(h.items, h.start or 0))
        )
    knowns |= {("x", "n"): driven(b.call("delta", b.N)), ("y", "n"): driven(h), ("X", "z"): X}
    return knowns | ({("Y", "z"): b.mul(knowns["H", "z"], X)} if ("H", "z") in knowns else {})


def _with_its_past(derivation: Derivation) -> Knowns:
    """The answer's formula holds from n = 0, and working also names the samples before that."""
    label = derivation.part("y").label[0]
    assert isinstance(label, t.Call)
    return {(label.name, "n"): derivation.meanings[label.name].body}


def _characteristic(derivation: Derivation) -> Node:
    """What the equation's terms in y make of zⁿ."""
    equation = derivation.inputs["equation"]

    def tried(node: Node, weight: Node) -> Node:
        if isinstance(node, t.Call) and node.name in (equation.name, equation.input_name):
            return b.mul(weight, t.Pow(b.Z, node.args[0])) if node.name == equation.name else t.ZERO
        return t.map_children(node, lambda child: tried(child, weight))

    residual = b.sub(*equation.tree.sides)
    far_from_any_pole = {"n": b.number(17)}
    return t.substitute(b.sub(tried(residual, t.ONE), tried(residual, t.ZERO)), far_from_any_pole)


def _from_rest(derivation: Derivation, part: str) -> Iterator[Node | None]:
    yield derivation.formula("zero_state") if part == "y" else t.ZERO


MARKING = {
    "system": Marking(
        {"b": "padded", "a": "padded", "zeros": "any-order", "poles": "any-order"},
        wrong_side("h"),
        _for_any_input,
    ),
    "inverse-system": Marking(mistakes=wrong_side("h"), knowns=_of_the_system),
    "response": Marking(knowns=_of_the_system),
    "difference": Marking(
        dict.fromkeys(_SOLUTIONS, "from-zero"),
        (
            Mistake(
                "ignored-initial-conditions",
                ("y", "zero_input"),
                _from_rest,
                "That is the response from rest. The initial conditions add a part of their own.",
            ),
        ),
        _with_its_past,
        characteristic=_characteristic,
    ),
}
