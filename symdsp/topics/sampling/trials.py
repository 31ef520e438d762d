"""Run each cross-check of a task on every draw of its parameters."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TypeVar

import numpy as np

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.record import Check, Derivation
from symdsp.derivation.verify import evaluators
from symdsp.numeric.compare import Outcome, all_of
from symdsp.numeric.evaluate import Evaluator

Trial = TypeVar("Trial")


def run_trials(
    derivation: Derivation,
    set_up: Callable[[Derivation, Evaluator], Trial],
    tests: Mapping[str, Callable[[Trial], Outcome]],
) -> list[Check]:
    """The tests share one trial for each draw, and so its measurements."""

    def outcome(test: Callable[[Trial], Outcome], trial: Trial) -> Outcome:
        found = test(trial)
        return None if found is None else bool(found)  # NumPy's False is not False

    with np.errstate(all="ignore"):
        trials = [set_up(derivation, each) for each in evaluators(derivation)]
        return [
            Check(name, all_of(outcome(test, trial) for trial in trials) if trials else None)
            for name, test in tests.items()
        ]


def typed_period(derivation: Derivation) -> Node | None:
    T, fs = derivation.inputs["T"], derivation.inputs["fs"]
    if fs is None:
        return T and T.tree
    return t.Div(b.mul(b.number(2), t.PI) if fs.unit == "rad/s" else t.ONE, fs.tree)


def has_series(node: Node) -> bool:
    return any(isinstance(part, t.Bind) for part in t.walk(node))
