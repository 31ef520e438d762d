"""Cross-checks of `quantize` and `hold`, by simulating the converter."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.derivation.board import ALL_N, integral, summation, template
from symdsp.derivation.record import Check, Derivation
from symdsp.derivation.verify import check
from symdsp.notation.inputs.systems import TypedSystem
from symdsp.numeric import tails
from symdsp.numeric.compare import Outcome, all_of
from symdsp.numeric.divergence import is_infinite
from symdsp.numeric.evaluate import Evaluator
from symdsp.numeric.filtering import Array, sharp_samples
from symdsp.topics.sampling.trials import run_trials, typed_period
from symdsp.topics.systems.checks import check_impulse_response

_INDICES = np.arange(-12, 40)


def _close(a: complex | Array, z: complex | Array, floor: float = 0) -> bool:
    return bool(np.allclose(a, z, rtol=1e-7, atol=floor))


@dataclass
class _Converter:
    """The quantizer at one draw of its parameters."""

    derivation: Derivation
    evaluator: Evaluator

    def __post_init__(self) -> None:
        self.inputs = self.derivation.inputs
        self.names = {part.name for part in self.derivation.parts}
        self.bits = self.typed("bits") if self.inputs["bits"] else self.claimed("bits")
        self.top = self.typed("full_scale") if self.inputs["full_scale"] else 1.0
        self.spacing = 2 * self.top / 2**self.bits
        # Round a ramp over one step, and integrate the squared error on each side of the jump.
        ramp, weights = np.polynomial.legendre.leggauss(2)
        ramp = self.spacing * np.r_[ramp + 1, ramp + 3] / 4
        errors = self.spacing * np.rint(ramp / self.spacing) - ramp
        self.variance = float(errors**2 @ np.r_[weights, weights] / 4)

    def typed(self, name: str) -> float:
        return self.evaluator.real(self.inputs[name].tree)

    def claimed(self, name: str) -> float:
        formula = self.derivation.formula(name)
        return math.nan if formula is None else self.evaluator.real(formula)

    def values(self, node: t.Node | None) -> Array:
        """A list's items, or a formula's samples."""
        assert node is not None
        if isinstance(node, t.Data):
            return node.values
        if isinstance(node, t.Samples):
            return np.array([self.evaluator.real(item) for item in node.items])
        return sharp_samples(self.evaluator, node, _INDICES).real

    def samples(self) -> Array:
        """The input, at the places that the answer covers."""
        x, quantized = self.inputs["x"].tree, self.derivation.formula("quantized")
        if isinstance(x, t.Samples | t.Data) or not isinstance(quantized, t.Samples):
            return self.values(x)
        reason = self.derivation.part("quantized").reason
        first = next((self.evaluator.real(piece.sides[1]) for piece in reason if isinstance(piece, t.Rel)), 0)
        return sharp_samples(self.evaluator, x, first + np.arange(len(quantized.items))).real

    def power(self) -> float:
        if not self.inputs["x"]:
            wave = self.top * np.sin(np.arange(16) * np.pi / 8)
            return self.typed("rms") ** 2 if self.inputs["rms"] else float(np.mean(wave**2))
        if isinstance(self.derivation.formula("quantized"), t.Samples | t.Data):
            return float(np.mean(self.samples() ** 2))
        x, quick = self.inputs["x"].tree, self.evaluator.quick
        reach = max(map(abs, [0, *quick.edges(x, "n")]))

        def mean_square(side: int) -> tails.Estimate:
            return tails.far_mean(lambda k: quick.over(x, n=side * abs(k)) ** 2, [-reach, reach])

        for mean, error in map(mean_square, (1, -1)):
            if not abs(mean) < 1e-200:
                return mean.real if error <= 1e-8 * abs(mean) else math.nan
        return 0.0

    def noise(self) -> Outcome:
        return _close(self.claimed("step"), self.spacing) and _close(
            self.claimed("noise_variance"), self.variance
        )

    def snr(self) -> Outcome:
        power, claimed = self.power(), self.claimed("snr_db")
        if math.isnan(claimed):
            return not 0 < power < math.inf
        if math.isnan(power):
            return None
        measured = 10 * math.log10(power / self.variance) if power > 0 else math.nan
        if self.inputs["snr"]:
            margin = measured - self.typed("snr")
            if (
                not self.bits.is_integer()
                or margin < -1e-9
                or (self.bits > 1 and margin > 20 * math.log10(2))
            ):
                return False
        return _close(claimed, measured, 1e-6)

    def rounding(self) -> Outcome:
        """Each output must be a level, and no other level may be nearer."""
        x, step = self.samples(), self.spacing
        levels, errors = (self.values(self.derivation.formula(name)) for name in ("quantized", "error"))
        if self.bits > 40 or not self.bits.is_integer():
            return None
        codes, slack = levels / step, max(1e-9, 2.0 ** (self.bits - 49))
        target = np.clip(x, -self.top, self.top - step) / step
        is_nearest = np.all(
            (codes - target > -0.5 - slack * isinstance(self.inputs["x"].tree, t.Data))
            & (codes - target <= 0.5 + slack)
        )
        in_range = np.all(np.abs(codes + 0.5) <= 2 ** (self.bits - 1))
        outcomes = [
            bool(is_nearest and in_range),
            bool(np.all(np.abs(codes - np.rint(codes)) <= slack)),
            _close(errors, levels - x, slack * step),
        ]
        if "measured_snr_db" in self.names and self.derivation.formula("measured_snr_db") is not None:
            outcomes.append(
                _close(self.claimed("measured_snr_db"), 10 * np.log10(x @ x / (errors @ errors)), 1e-6)
            )
        return all_of(outcomes)

    def output_noise(self, h: t.Node | None) -> Outcome:
        claimed = self.claimed("output_noise_variance")
        if h is None:
            squared = template("@H conj(@H)/(2 pi)", {"H": self.inputs["system"].tree})
            gain = integral(squared, "omega", t.Neg(t.PI), t.PI)
        else:
            gain = summation(t.Pow(b.call("abs", h), b.number(2)), "n", *ALL_N)
        if math.isinf(claimed):
            return is_infinite(self.evaluator, gain)
        measured = self.evaluator.real(gain)
        return None if math.isnan(measured) else _close(claimed, measured * self.variance)


def check_quantize(derivation: Derivation) -> list[Check]:
    inputs = derivation.inputs
    tests: dict[str, Callable[[_Converter], Outcome]] = {
        "Rounding a ramp gives the same step and variance.": _Converter.noise
    }
    if derivation.part("snr_db").state != "undecided":
        tests["The signal's measured power gives the same SNR."] = _Converter.snr
    if inputs["x"]:
        tests["Each sample went to the nearest level, with that error."] = _Converter.rounding
    checks, h = [], None
    if isinstance(system := inputs["system"], TypedSystem):
        h = system.tree
        if system.kind != "impulse response":
            h, own = check_impulse_response(derivation)
            checks.append(own)
    if system:
        tests["The energy of the system's response gives the same output noise."] = lambda c: c.output_noise(
            h
        )
    return [*checks, *run_trials(derivation, _Converter, tests)]


def check_hold(derivation: Derivation) -> list[Check]:
    H, G, droop = (derivation.formula(name) for name in ("H", "compensation", "droop_db"))
    assert H is not None and G is not None and droop is not None
    period, at = typed_period(derivation) or t.ONE, derivation.inputs["at"]
    nodes, weights = np.polynomial.legendre.leggauss(32)

    def pulse(T: float, frequencies: Array) -> Array:
        return np.exp(-1j * np.outer(frequencies, T * (nodes + 1) / 2)) @ weights * T / 2

    def response(e: Evaluator) -> Outcome:
        T = e.real(period)
        frequencies = np.array([-7.3, -2.9, 0.1, 1.7, 4.4, 11.1]) / T
        return _close(e.quick.over(H, Omega=frequencies), pulse(T, frequencies))

    def flatness(e: Evaluator) -> Outcome:
        T = e.real(period)
        frequencies = np.array([-3.1, -1.3, 0.1, 1.7, 2.9]) / T
        return _close(e.quick.over(G, Omega=frequencies) * pulse(T, frequencies), T)

    def fall(e: Evaluator) -> Outcome:
        T = e.real(period)
        place = e.real(at.tree) * {"Hz": 2 * math.pi, "rad/s": 1, None: 1 / T}[at.unit] if at else math.pi / T
        flat, fallen = np.abs(pulse(T, np.array([0, place])))
        return _close(e.real(droop), 20 * math.log10(flat / fallen), 1e-9)

    return [
        check(derivation, "A numeric transform of the pulse gives the same response.", response),
        check(derivation, "With the compensation, the gain is T across the band.", flatness),
        check(derivation, "That transform falls by the same droop.", fall),
    ]
