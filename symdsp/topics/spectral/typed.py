"""For the checks: the problem as typed, with a window from its own formulas and no FFT."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.derivation.record import Derivation
from symdsp.notation.inputs.samples import Recorded
from symdsp.numeric.evaluate import Evaluator, Meaning
from symdsp.numeric.fourier import Array, some_places
from symdsp.topics.dft.typed import doubles
from symdsp.topics.spectral.source import MOST_IN_BALLS, Samples, in_balls, with_clean_signs

_KEYS = {"Q": "samples", "L": "L", "R": "R", "N": "N"}


class Problem:
    """The lengths are those that the solution states. `is_as_typed` compares them with those given."""

    def __init__(self, derivation: Derivation) -> None:
        self.derivation, self.inputs = derivation, derivation.inputs
        self.L, self.N = round(self.stated("L")), round(self.stated("N"))
        self.Q, self.R = (round(self.stated(n)) if n in derivation.meanings else self.L for n in "QR")
        self.K = len(range(0, self.Q - self.L + 1, self.R))
        self.rate = self._rate()
        self.w = self.window(self.L)
        self.samples_agree = True
        self.x = self._samples()

    def stated(self, name: str) -> float:
        return Evaluator(meanings=self.derivation.meanings).real(t.Sym(name))

    def given(self, name: str) -> float | None:
        typed = self.inputs.get(name)
        return None if typed is None else Evaluator().real(typed.tree)

    def _rate(self) -> float | None:
        if (fs := self.given("fs")) is not None:
            return fs / (2 * math.pi if self.inputs["fs"].unit == "rad/s" else 1)
        x = self.inputs["x"]
        own = x.recording.rate if isinstance(x, Recorded) and x.recording is not None else None
        return None if own is None else float(own)

    @property
    def is_as_typed(self) -> bool:
        for name, key in _KEYS.items():
            if (value := self.given(key)) is not None:
                timed = getattr(self.inputs[key], "unit", None) == "s"
                if abs(value * ((self.rate or 0) if timed else 1) - getattr(self, name)) > 0.5 + 1e-9:
                    return False
        if (overlap := self.given("overlap")) is not None:
            unit = self.inputs["overlap"].unit
            scale = (self.rate or 0) if unit == "s" else self.L if unit or overlap < 1 else 1
            if abs(overlap * scale - (self.L - self.R)) >= 1:
                return False
        return self.samples_agree

    def window(self, L: int) -> Array:
        name = self.inputs["window"]
        if L == 1 or name == "rectangular":
            return np.ones(L)
        n, M = np.arange(L), L - 1
        square = np.sin(np.pi * np.minimum(n, M - n) / M) ** 2
        if name == "kaiser":
            beta = self.given("beta")
            argument = (self.stated("beta") if beta is None else beta) ** 2
            return _bessel_series(argument * n * (M - n) / M**2) / _bessel_series(np.array(argument / 4))
        return {
            "bartlett": 2 * np.minimum(n, M - n) / M,
            "hann": square,
            "hamming": 0.08 + 0.92 * square,
            "blackman": square * (0.36 + 0.64 * square),
        }[name]

    def _samples(self) -> Samples:
        x = self.inputs["x"]
        if isinstance(x, Recorded) and x.recording is not None:
            return x.recording
        if isinstance(x.tree, t.Data):
            return np.asarray(x.tree.values)
        tree = replace(x.tree, start=0) if isinstance(x.tree, t.Samples) else with_clean_signs(x.tree)
        meanings = {name: Meaning(b.number(getattr(self, name))) for name in "QLN"}
        if "f_s" in self.derivation.meanings:
            rate = self.derivation.meanings["f_s"]
            meanings |= {
                "f_s": rate,
                "t": Meaning(t.Div(b.N, rate.body)),
                "T": Meaning(t.Div(t.ONE, rate.body)),
            }
        evaluator = Evaluator(meanings=meanings)
        count = self.Q if self.inputs.get("remove_mean") else (self.K - 1) * self.R + self.L
        values = doubles(evaluator, tree, 0, count - 1)
        # Doubles lose a large phase, as in cos(n⁵), so compare some samples with interval arithmetic.
        places = some_places(count, 64)
        precise = in_balls(evaluator, tree, places)
        gap = np.abs(precise - values[places]).max()
        if gap > 1e-11 * np.abs(precise).max() and count <= MOST_IN_BALLS:
            values, gap = in_balls(evaluator, tree, np.arange(count)), 0
        peak = np.abs(values).max()
        self.samples_agree = bool(gap <= 1e-6 * peak)
        return values.real.copy() if np.abs(values.imag).max() <= 1e-15 * (count + 8) * peak else values

    def part(self, name: str) -> Array | None:
        """An answer as an array of doubles. None if it is absent, or no number or list."""
        value = next((part.value for part in self.derivation.parts if part.name == name), None)
        if isinstance(value, t.Data):
            return np.asarray(value.values)
        if not isinstance(value, t.Node) or any(isinstance(each, t.Data) for each in t.walk(value)):
            return None
        items = value.items if isinstance(value, t.Samples) else (value,)
        return np.array([Evaluator().quick.over(each)[0] for each in items], complex)

    def says(self, name: str, expected: Array | float, scale: Array | float = 0) -> bool:
        """Whether an answer is this, to a part in 10⁹ of it or of `scale`."""
        found, wanted = self.part(name), np.atleast_1d(expected)
        if found is None or found.shape != wanted.shape:
            return False
        return bool(np.all(np.abs(found - wanted) <= 1e-9 * (np.abs(wanted) + scale) + 1e-300))

    def bins(self, name: str, is_real: bool) -> Array | None:
        """The bins whose frequencies an answer lists, if they are bins, in range, and the same in hertz."""
        found = self.part(name)
        if found is None:
            return None
        k = np.rint(found.real * self.N / (2 * np.pi)).astype(int)
        in_range = np.all((2 * k <= self.N) & (k >= 0 if is_real else 2 * k > -self.N))
        hertz = self.rate is None or self.says(f"{name}_hz", k * self.rate / self.N)
        return k % self.N if in_range and hertz and self.says(name, 2 * np.pi * k / self.N) else None


def _bessel_series(quarter_square: Array) -> Array:
    """I₀(x), from x²/4."""
    term = total = np.ones_like(quarter_square, float)
    for order in range(1, 200):
        term = term * quarter_square / order**2
        total = total + term
        if np.all(term < 1e-17 * total):
            break
    return total
