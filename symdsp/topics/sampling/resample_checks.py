"""Cross-checks of `resample`, from a long record of the input as it was typed."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from symdsp.derivation.record import Check, Derivation
from symdsp.numeric.compare import Outcome
from symdsp.numeric.evaluate import Evaluator
from symdsp.numeric.filtering import Measure, Record, agrees, inverse_transform, sharp_samples
from symdsp.topics.sampling.trials import has_series, run_trials


@dataclass
class _Trial:
    """The problem at one draw of its parameters."""

    derivation: Derivation
    evaluator: Evaluator

    def __post_init__(self) -> None:
        inputs = self.derivation.inputs
        self.x, self.is_filtered = inputs["x"].tree, inputs["filter"]
        self.L, self.M = (
            round(self.evaluator.real(f.tree)) if f else 1 for f in (inputs["up"], inputs["down"])
        )
        self.record = Record(self.evaluator, self.x)
        near = {round(mark * self.L / self.M) for mark in self.record.marks}
        self.indices = np.array(sorted({-2, -1, 0, 1, 2, 3, 5, *near}))

    @property
    def band(self) -> float:
        """How much of the input's spectrum the filter should keep."""
        return math.pi * min(1, self.L / self.M)

    @cached_property
    def measured(self) -> Measure:
        """The output at `indices`."""
        if self.is_filtered:
            return self.record.lowpassed(self.band, list(self.indices * self.M / self.L))
        places, rest = np.divmod(self.indices * self.M, self.L)
        return np.where(rest == 0, sharp_samples(self.evaluator, self.x, places), 0), 0.0

    @property
    def scale(self) -> float:
        near = np.abs(self.record(np.array(self.record.marks))).max()
        return float(max(near, np.abs(self.measured[0]).max())) or 1.0

    def output(self) -> Outcome:
        y = self.derivation.formula("y")
        if y is None:
            return self.record.diverges(self.band) or None
        if has_series(y) and self.is_filtered:
            # Between the integers, where no sinc is lost in rounding at its zeros.
            places = self.indices[::3] + 0.3
            measured = self.record.lowpassed(self.band, list(places * self.M / self.L))
            return agrees(self.evaluator.quick.over(y, n=places), measured, self.scale)
        return agrees(sharp_samples(self.evaluator, y, self.indices), self.measured, self.scale)

    def spectrum(self) -> Outcome:
        Y = self.derivation.formula("Y")
        if Y is None:
            return self.derivation.formula("y") is None or self.record.grows or None
        values, error = inverse_transform(self.evaluator, Y, "omega", math.pi, self.indices)
        return agrees(values, (self.measured[0], self.measured[1] + error), self.scale)

    def design(self) -> Outcome:
        """The band must just touch its nearest copy, and the gain undo the expander's thinning."""
        cutoff, gain = (self.derivation.formula(name) for name in ("cutoff", "gain"))
        if cutoff is None or gain is None:
            return False
        edge, height = self.evaluator.real(cutoff), self.evaluator.real(gain)
        first_image, first_alias = 2 * math.pi / self.L - edge, 2 * math.pi / self.M - edge
        return math.isclose(min(first_image, first_alias), edge) and math.isclose(height / self.L, 1)

    def aliasing(self) -> Outcome:
        claimed = self.derivation.part("aliased").value
        step = self.M // math.gcd(self.L, self.M)
        if step == 1 or (self.is_filtered and self.M < self.L):
            return claimed is False
        if self.is_filtered:
            return self._tone_on_cutoff(bool(claimed))
        # Nothing folds exactly if a lowpass at the new band's edge leaves the input as it is.
        marks = [*self.record.marks, 3, 4, 13]
        values, error = self.record.lowpassed(math.pi / step, marks)
        change = float(np.abs(values - self.record(np.array(marks))).max()) / self.record.scale
        if change > 1e-8 + 4 * error / self.record.scale:
            return claimed is True
        return claimed is False if error < 1e-6 * self.record.scale else None

    def _tone_on_cutoff(self, claimed: bool) -> Outcome:
        wide, narrow = max(self.record.means(side * self.band) for side in (1, -1))
        if wide < 1e-9 * self.record.scale or wide < 0.9 * narrow:
            return not claimed
        # Something is at the cutoff, or too close to it to tell.
        return claimed if claimed or math.isclose(wide, narrow, rel_tol=1e-11) else None


def check_resample(derivation: Derivation) -> list[Check]:
    tests: list[tuple[str, str, Callable[[_Trial], Outcome]]] = [
        ("y", "Running the input as typed through the stages gives the same samples.", _Trial.output),
        ("Y", "The inverse Fourier integral of the spectrum gives them too.", _Trial.spectrum),
        (
            "cutoff",
            "The filter is the widest that stops images and aliases, and keeps the level.",
            _Trial.design,
        ),
        (
            "aliased",
            "The input's content at the edge of the new band gives the same verdict.",
            _Trial.aliasing,
        ),
    ]
    skipped = {part.name for part in derivation.parts if part.state == "undecided"}
    skipped |= {"aliased"} if derivation.part("aliased").value is None else set()
    skipped |= {"cutoff"} if not derivation.inputs["filter"] else set()
    return run_trials(derivation, _Trial, {name: test for part, name, test in tests if part not in skipped})
