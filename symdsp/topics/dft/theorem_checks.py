"""Check a DFT property's result: form the new sequence numerically, and transform that."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from flint import acb, fmpq

from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.record import Check, Derivation
from symdsp.numeric.arithmetic import Values
from symdsp.numeric.compare import Outcome, same_values
from symdsp.numeric.evaluate import Evaluator
from symdsp.topics.dft.checks import agrees, at_each_draw
from symdsp.topics.dft.typed import framed, typed


def _star(x: Values) -> Values:
    return np.array([value.conjugate() for value in x])


def _reversed(x: Values) -> Values:
    return np.roll(x[::-1], 1)


def _convolved(x: Values, y: Values) -> Values:
    return sum(np.roll(y, m) * value for m, value in enumerate(x))


def _modulated(x: Values, bins: acb) -> Values:
    return [value * (bins * fmpq(2 * n, len(x))).exp_pi_i() for n, value in enumerate(x)]


_SEQUENCES: dict[str, Callable[[Values, Values, list[acb]], Values]] = {
    "linearity": lambda x, y, by: x * by[0] + y * by[1],
    "shift": lambda x, y, by: np.roll(x, int(by[0].unique_fmpz())),
    "frequency-shift": lambda x, y, by: _modulated(x, by[0]),
    "reversal": lambda x, y, by: _reversed(x),
    "conjugation": lambda x, y, by: _star(x),
    "real-part": lambda x, y, by: [value.real for value in x],
    "imaginary-part": lambda x, y, by: [value.imag for value in x],
    "even-part": lambda x, y, by: (x + _star(_reversed(x))) / 2,
    "odd-part": lambda x, y, by: (x - _star(_reversed(x))) / 2,
    "convolution": lambda x, y, by: _convolved(x, y),
    "correlation": lambda x, y, by: _convolved(x, _star(_reversed(y))),
    "multiplication": lambda x, y, by: x * y,
    "duality": lambda x, y, by: acb.dft(list(x)),
}


def check(derivation: Derivation) -> list[Check]:
    name, by = derivation.inputs["name"], derivation.inputs["by"]
    trees = [typed(derivation, letter) for letter in "xy" if derivation.inputs[letter]]
    amounts = () if by is None else by.tree.items if isinstance(by.tree, t.Samples) else (by.tree,)

    def test(evaluator: Evaluator, N: int) -> Outcome:
        x, y = (framed(evaluator, tree, N, periodic=False) for tree in (trees[0], trees[-1]))
        result = derivation.part("result").value
        if name == "parseval":
            return isinstance(result, Node) and same_values(evaluator.over(result), [sum(x * _star(y))])
        sequence = _SEQUENCES[name](x, y, [evaluator.value(each, {}) for each in amounts])
        return agrees(derivation, "result", evaluator, acb.dft(list(sequence)))

    route = "Summing over the samples" if name == "parseval" else "A numeric DFT of the new sequence"
    return [
        at_each_draw(derivation, f"{route}, from the input as typed, gives the same result.", trees, test)
    ]
