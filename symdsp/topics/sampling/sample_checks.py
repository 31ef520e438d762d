"""Cross-checks of `sample`, from the values of the signal as it was typed."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.record import Check, Derivation
from symdsp.numeric import bandwidth, filtering
from symdsp.numeric.compare import Outcome, all_of
from symdsp.numeric.evaluate import Evaluator
from symdsp.numeric.filtering import Array, Record, agrees, sharp_samples
from symdsp.topics.sampling.continuous import with_sharp_steps
from symdsp.topics.sampling.responses import measured_response
from symdsp.topics.sampling.trials import has_series, run_trials, typed_period

_INDICES = np.array([*range(-6, 13), -37, 50, 101, 1009])
_BETWEEN = [-1.37, 0.29, 2.61]
_ANGLES = np.array([0.0413, -0.3217, 0.7129, -1.1731, 1.4893, -1.9571, 2.4419, -2.9833])


@dataclass
class _Trial:
    """The problem at one draw of its parameters."""

    derivation: Derivation
    evaluator: Evaluator

    @property
    def period(self) -> Node | None:
        return typed_period(self.derivation)

    def bound(self, tree: Node) -> Node:
        return t.substitute(tree, {"T": self.period}) if self.period else tree

    @property
    def signal(self) -> Node:
        return self.bound(self.derivation.inputs["signal"].tree)

    @property
    def T(self) -> float:
        return self.evaluator.real(self.period or t.ONE)

    def sampled(self, signal: Node) -> Node:
        period = self.period or t.ONE
        return t.substitute(with_sharp_steps(signal, period), {"t": t.Mul((b.N, period))})

    @cached_property
    def record(self) -> Record:
        return Record(self.evaluator, self.sampled(self.signal))

    @cached_property
    def highest(self) -> float | None:
        claimed = self.derivation.formula("nyquist_rate")
        if claimed is not None:
            return bandwidth.highest_frequency(
                self.evaluator, self.signal, 1 / (self.evaluator.real(claimed) or 1)
            )
        if any(bandwidth.is_singular(self.evaluator, self.signal, scale) for scale in (0.03, 1e-8)):
            return math.inf
        found = (bandwidth.highest_frequency(self.evaluator, self.signal, 100.0**-k) for k in range(6))
        return next((each for each in found if each is not None), None)

    def rate(self) -> Outcome:
        radians, hertz = map(self.derivation.formula, ("nyquist_rate", "nyquist_rate_hz"))
        if self.highest is None:
            return None
        if radians is None or hertz is None:
            return self.highest == math.inf and radians is hertz
        claims = (self.evaluator.real(radians) / 2, self.evaluator.real(hertz) * math.pi)
        return all(math.isclose(claim, self.highest, rel_tol=1e-5, abs_tol=1e-12) for claim in claims)

    def samples(self) -> Outcome:
        x = self.derivation.formula("x")
        assert x is not None
        indices = np.array([*_INDICES, *self.record.marks])
        claimed, typed = (
            sharp_samples(self.evaluator, each, indices) for each in (x, self.sampled(self.signal))
        )
        known = np.isfinite(typed)
        return bool(np.allclose(claimed[known], typed[known], rtol=1e-9, atol=1e-9 * self.size(typed[:19])))

    def size(self, values: Array) -> float:
        """A scale for errors, which also serves when every sample is zero."""
        between = sharp_samples(self.evaluator, self.sampled(self.signal), _BETWEEN)
        return float(np.nanmax(np.abs([*values, *between]))) or 1.0

    def aliasing(self) -> Outcome:
        claimed, rate = self.derivation.part("aliased").value, self.derivation.formula("nyquist_rate")
        if self.highest is None:
            return None
        # The Nyquist rate has been measured already, so its exact value may settle a close call.
        excess = self.evaluator.real(rate) * self.T / (2 * math.pi) - 1 if rate else self.highest
        if abs(excess) > 1e-14:
            return claimed == (excess > 0)
        tones = bandwidth.top_tones(self.evaluator, self.signal, t.Div(t.PI, self.period or t.ONE))
        return None if tones is None else claimed == any(tones)

    def in_base_band(self, signal: Node) -> Outcome:
        """Whether it holds nothing past π/T, and no sine there: its samples then leave no other choice."""
        highest = bandwidth.highest_frequency(self.evaluator, signal, self.T)
        if highest is None or abs(highest * self.T / math.pi - 1) > 1e-9:
            return None if highest is None else bool(highest * self.T < math.pi)
        tones = bandwidth.top_tones(self.evaluator, signal, t.Div(t.PI, self.period or t.ONE))
        return None if tones is None else cmath.isclose(tones[0], tones[1], rel_tol=1e-5)

    def reconstruction(self) -> Outcome:
        x_r = self.derivation.formula("reconstructed")
        if x_r is None:
            return self.record.diverges(math.pi) or None
        if has_series(x_r):
            claimed = self.evaluator.quick.over(x_r, t=self.T * np.array(_BETWEEN))
            return agrees(claimed, self.record.lowpassed(math.pi, _BETWEEN), self.record.scale)
        indices = [*_INDICES, *self.record.marks]
        claimed, typed = (sharp_samples(self.evaluator, self.sampled(f), indices) for f in (x_r, self.signal))
        return all_of([agrees(claimed, (typed, 0), self.size(typed)), self.in_base_band(x_r)])

    @property
    def response(self) -> Node:
        """The effective response that was claimed, in ω."""
        formula = self.derivation.formula("effective_response")
        assert formula is not None and self.period is not None
        axis = "W" if "Omega" in self.evaluator.parameters else "Omega"
        return t.substitute(formula, {axis: t.Div(t.Sym("omega"), self.period)})

    def effective_response(self) -> Outcome:
        system = self.derivation.inputs["system"]
        measured = measured_response(self.evaluator, replace(system, tree=self.bound(system.tree)), _ANGLES)
        known = np.isfinite(measured)
        claimed = self.evaluator.quick.over(self.response, omega=_ANGLES[known])
        return (
            agrees(claimed, (measured[known], 0), 100 * np.abs(measured[known]).max() or 1)
            if known.any()
            else None
        )

    def output(self) -> Outcome:
        y_r, response = self.derivation.formula("output"), self.response
        assert y_r is not None
        is_series = has_series(y_r)
        times = np.array(_BETWEEN if is_series else self.record.marks)
        jumps = filtering.jumps_within(self.evaluator, response, "omega", math.pi)
        measured = self.record.filtered(lambda w: self.evaluator.quick.over(response, omega=w), jumps, times)
        gains = np.abs(self.evaluator.quick.over(response, omega=_ANGLES))
        scale = (
            10 * max(self.size(self.record(np.arange(-9, 9))) * gains.max(), np.abs(measured[0]).max()) or 1
        )
        if is_series:
            return agrees(self.evaluator.quick.over(y_r, t=self.T * times), measured, scale)
        claimed = sharp_samples(self.evaluator, self.sampled(y_r), times)
        return all_of([agrees(claimed, measured, scale), self.in_base_band(y_r)])


def check_sample(derivation: Derivation) -> list[Check]:
    tests: list[tuple[str, str, Callable[[_Trial], Outcome]]] = [
        ("nyquist_rate", "The signal's growth at complex times gives the same bandwidth.", _Trial.rate),
        ("x", "The signal as typed has these samples.", _Trial.samples),
        ("aliased", "That bandwidth gives the same verdict on aliasing.", _Trial.aliasing),
        (
            "reconstructed",
            "The reconstruction is the one that the samples and the cutoff allow.",
            _Trial.reconstruction,
        ),
        ("effective_response", "The system as typed has this response.", _Trial.effective_response),
        ("output", "Filtering a long record of the samples gives the same output.", _Trial.output),
    ]
    decided = {part.name for part in derivation.parts if part.state != "undecided"}
    decided -= {"output"} if "output" in decided and derivation.formula("output") is None else set()
    return run_trials(derivation, _Trial, {name: test for part, name, test in tests if part in decided})
