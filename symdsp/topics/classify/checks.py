"""Cross-checks of a classification: each counterexample is run, and each proof is tried on random inputs."""

from __future__ import annotations

from dataclasses import replace
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import ALL_N, summation
from symdsp.derivation.record import Check, Derivation
from symdsp.derivation.verify import all_hold, check
from symdsp.numeric.compare import Outcome, all_of
from symdsp.numeric.divergence import is_infinite
from symdsp.numeric.evaluate import Evaluator, Meaning
from symdsp.topics.classify.evidence import LABELS, rule_id
from symdsp.topics.signals.measures import absolute_sum
from symdsp.topics.systems.checks import check_impulse_response, stability_holds_at_edges

Signal = NDArray[np.complex128]
_REACH = 12
_GRID = np.arange(-_REACH, _REACH + 1)


class _Bench:
    """The system as typed, run on arrays that are centred on n = 0 and zero beyond."""

    def __init__(self, evaluator: Evaluator, derivation: Derivation) -> None:
        self.evaluator, self.random = evaluator.quick, np.random.default_rng(4)
        system = derivation.inputs["system"]
        self.sides: list[Node] = list(system.tree.sides) if system.kind == "equation" else []
        outputs = [
            part
            for side in self.sides
            for part in t.walk(side)
            if isinstance(part, t.Call) and part.name == "y"
        ]
        self.explicit = outputs == [b.call("y", b.N)] and self.sides[0] == outputs[0]
        self.rule = self.sides[1] if self.explicit else None
        self.advance = max(
            (round(self.evaluator.over(call.args[0], n=0)[0].real) for call in outputs), default=0
        )
        if not self.sides:
            k = t.Sym("k_sum")
            self.rule = summation(b.mul(b.call("x", k), b.call("h", b.sub(b.N, k))), k.name, *ALL_N)

    def noise(self, length: int = 4) -> Signal:
        return (
            np.where(
                abs(_GRID) <= length,
                self.random.uniform(0.3, 1.7, len(_GRID)) * self.random.choice([-1, 1], len(_GRID)),
                0,
            )
            + 0j
        )

    def _with(self, **signals: Signal) -> Evaluator:
        meanings = {
            name: Meaning(t.Data(values, -(len(values) // 2)), "n") for name, values in signals.items()
        }
        return replace(self.evaluator, meanings={**self.evaluator.meanings, **meanings})

    def run(self, source: Signal, at: NDArray[np.int64] = _GRID) -> Signal:
        if self.rule is not None:
            return self._with(x=source).over(self.rule, n=at)
        output, residual = (
            np.zeros(2 * _REACH + 1, dtype=complex),
            t.Add((self.sides[0], t.Neg(self.sides[1]))),
        )
        bench = self._with(x=source, y=output)
        for place, index in enumerate(_GRID):
            idle = bench.over(residual, n=index - self.advance)[0]
            output[place] = 1
            output[place] = -idle / (bench.over(residual, n=index - self.advance)[0] - idle)
        return output[np.clip(at, -_REACH, _REACH) + _REACH]


def _close(a: Signal, c: Signal) -> bool:
    known = np.isfinite(a) & np.isfinite(c)
    return bool(np.allclose(a[known], c[known], rtol=1e-8, atol=1e-10))


def _peak(bench: _Bench, reach: int) -> float:
    """Of the response to a constant, in runs of neighbours, since a periodic gain may be zero at some n."""
    places = np.add.outer(np.arange(-reach, reach, reach // 2 + 1), np.arange(4)).ravel()
    return float(np.nanmax(np.abs(bench.run(np.ones(4 * reach + 1, dtype=np.complex128), places))))


def _survives(bench: _Bench, name: str) -> bool:
    """Whether random inputs fail to refute the property."""
    first, second, middle = bench.noise(), bench.noise(), np.arange(-5, 6)
    if name == "linear":
        return _close(
            bench.run((2 + 1j) * first - 3 * second), (2 + 1j) * bench.run(first) - 3 * bench.run(second)
        )
    if name == "time_invariant":
        return all(
            _close(bench.run(np.roll(first, shift), middle + shift), bench.run(first, middle))
            for shift in (1, -2)
        )
    if name in ("causal", "memoryless"):
        first, second = bench.noise(_REACH), bench.noise(_REACH)
        changed = (np.where(at < _GRID if name == "causal" else at != _GRID, second, first) for at in middle)
        return _close(
            np.array([bench.run(each, np.array([at]))[0] for each, at in zip(changed, middle, strict=True)]),
            bench.run(first, middle),
        )
    if name == "invertible":
        inputs = [first, -first, second, first + (_GRID == 0), first + (_GRID == 1)]
        span = _GRID if bench.rule is None else np.arange(-40, 41)
        return not any(_close(a, c) for a, c in combinations([bench.run(each, span) for each in inputs], 2))
    if name == "stable":
        if bench.rule is None:
            return True
        return not _peak(bench, 4000) > 7 * _peak(bench, 500) + 1e-9
    span = _GRID if bench.rule is None else np.arange(-60, 61)
    ratios = [
        np.sum(np.abs(bench.run(each, span)) ** 2) / np.sum(np.abs(each) ** 2)
        for each in (first, second, np.abs(first) + 0j)
    ]
    # The far tail of a long response is cut off here, so a lossless one may fall a little short.
    return bool(
        max(ratios) <= 1 + 1e-9
        and (name == "passive" or min(ratios) > 0.5 or bench.rule is None or not bench.explicit)
    )


def check_classification(derivation: Derivation) -> list[Check]:
    verdicts = {name: derivation.part(name).value for name in LABELS}
    steps = {step.rule: step for step in derivation.steps}
    h, own = check_impulse_response(derivation) if "classify.impulse-response" in steps else (None, None)
    checks = [own] if own else []

    def runs(name: str) -> Outcome:
        step = steps.get(rule_id(name, False))
        return step is not None and all_hold(derivation, list(step.claims()))

    def stands(evaluator: Evaluator, name: str) -> bool:
        verdict = verdicts[name]
        if isinstance(verdict, Node) and name == "stable":
            return h is None or stability_holds_at_edges(evaluator, derivation, h)
        if name == "stable" and h is not None and is_infinite(evaluator, absolute_sum(h)):
            return False  # a tail like 1/n grows too slowly for any run of inputs to show
        if isinstance(verdict, Node) and not evaluator.holds(verdict, {}):
            return True
        with np.errstate(all="ignore"):
            return rule_id(name, False) not in steps and _survives(_Bench(evaluator, derivation), name)

    refuted = [name for name, verdict in verdicts.items() if verdict is False]
    proved = [name for name, verdict in verdicts.items() if verdict]
    if refuted:
        checks.append(
            Check(
                "Each counterexample, run through the rule as typed, gives the values shown.",
                all_of(map(runs, refuted)),
            )
        )
    if proved:
        checks.append(
            check(
                derivation,
                "Random inputs refute none of the proofs.",
                lambda e: all(stands(e, name) for name in proved),
            )
        )
    return checks
