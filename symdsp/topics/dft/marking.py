"""How this chapter's answers are judged, and how they typically go wrong."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.marking import Marking, Mistake
from symdsp.derivation.record import Derivation
from symdsp.derivation.solve import reworked
from symdsp.notation.inputs.values import Typed
from symdsp.topics import find_task


def _bit_reversed(derivation: Derivation, part: str) -> Iterator[Node]:
    value = derivation.formula(part)
    if isinstance(value, t.Samples) and len(value.items).bit_count() == 1:
        bits = len(value.items).bit_length() - 1
        yield t.Samples(tuple(value.items[int(f"{k:0{bits}b}"[::-1], 2)] for k in range(len(value.items))))


def _mirrored(derivation: Derivation, part: str) -> Iterator[Node]:
    """The other sign in the exponent gives the same values with the index negated."""
    value = derivation.formula(part)
    if isinstance(value, t.Samples):
        yield t.Samples((value.items[0], *value.items[:0:-1]))


def _linear(derivation: Derivation, part: str) -> Iterator[Node]:
    x, h = (derivation.inputs[name].tree for name in ("x", "h"))
    value = derivation.formula(part)
    if isinstance(value, t.Samples):
        lengths = [len(each.items if isinstance(each, t.Samples) else value.items) for each in (x, h)]
        size = Typed(b.number(sum(lengths) - 1))
        linear = reworked(find_task("circular-convolve"), derivation, N=size).formula(part)
        if isinstance(linear, t.Samples):
            yield from (linear, replace(linear, items=linear.items[: len(value.items)]))


def _transforms(derivation: Derivation) -> dict[tuple[str, str], Node]:
    y = derivation.formula("y")
    if not isinstance(y, t.Samples):
        return {}
    size = b.number(len(y.items))
    turn = b.power(t.E, b.neg(b.div(b.mul(t.J, b.number(2), t.PI, t.Sym("k"), t.Sym("m_n")), size)))
    last = b.number(len(y.items) - 1)
    return {
        (name.upper(), "k"): t.Bind("sum", b.mul(b.call(name, t.Sym("m_n")), turn), "m_n", (t.ZERO, last))
        for name in "xhy"
    }


def _of_a_transform(part: str) -> tuple[Mistake, ...]:
    return (
        Mistake(
            "conjugate",
            (part,),
            _mirrored,
            "Check the sign in the exponent: the forward transform has the minus.",
        ),
        Mistake(
            "bit-reversed",
            (part, "magnitude", "phase"),
            _bit_reversed,
            "The values are right, but still in bit-reversed order.",
        ),
    )


_FORWARD = Marking({"phase": "phase"}, _of_a_transform("X"))
_INVERSE = Marking({"x": "one-period"}, _of_a_transform("x"))
MARKING = {
    **dict.fromkeys(("dfs", "dft", "fft"), _FORWARD),
    **dict.fromkeys(("idft", "ifft"), _INVERSE),
    "circular-convolve": Marking(
        {"y": "one-period"},
        (
            Mistake(
                "linear-for-circular",
                ("y",),
                _linear,
                "That is the linear convolution. In a circular one, what runs past the end wraps round "
                "and adds.",
            ),
        ),
        _transforms,
    ),
}
