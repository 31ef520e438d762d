"""The highest frequency of a signal in t, from its values alone.

A bounded signal is bandlimited to W exactly if it extends to complex t with no singularity, and grows
like e^(W|Im t|) there (Paley and Wiener). That measures W far more sharply than any windowed FFT.
"""

from __future__ import annotations

import math

import numpy as np
from flint import acb, ctx

from symdsp.base.tree import Node
from symdsp.numeric.evaluate import Evaluator

_CIRCLE = np.exp(2j * np.pi * np.arange(2048) / 2048) + 0.137
# Far out, powers of t hardly count. Nearer in, terms that cancel can still be told apart.
_TRIALS = ((1e9, 256), (500.0, 40_000))


def is_singular(evaluator: Evaluator, signal: Node, scale: float) -> bool:
    """Whether Cauchy's theorem fails on some circle, round t = 0 or round a place where a step switches."""
    seen = evaluator.switches(signal, {"t": np.array([0j, 1])})
    lines = [index for index in seen if np.shape(index) == (2,) and index[0] != index[1]]
    for centre in sorted({0.0, *(a / (a - b) for a, b in lines)})[:12]:
        radii = scale * 4.0 ** np.arange(12)[:, None]
        for values in evaluator.quick.over(signal, t=centre + radii * _CIRCLE):
            if np.abs(values).max() < 1e250:
                moments = np.abs(np.fft.ifft(values))
                if moments[1:9].max() > max(1e-8 * np.abs(values).max(), 30 * np.median(moments[900:1100])):
                    return True
    return False


def _far_values(
    evaluator: Evaluator, signal: Node, scale: float, side: complex
) -> tuple[float, list[acb]] | None:
    for height, bits in _TRIALS:
        with ctx.workprec(bits):
            values = list(evaluator.over(signal, t=side * 1j * height * scale * np.array([1, 2, 4])))
            if all(value.is_finite() and value.rel_accuracy_bits() > 60 for value in values):
                return height * scale, values
    return None


def highest_frequency(evaluator: Evaluator, signal: Node, scale: float) -> float | None:
    """Infinite if there is none. `scale` is a time over which the signal changes a little."""
    if is_singular(evaluator, signal, scale):
        return math.inf
    rates = []
    for side in (1, -1, 1 + 1j, 1 - 1j):
        found = _far_values(evaluator, signal, scale, side)
        if found is None:
            continue
        if any(value.contains(0) for value in found[1]):
            return 0.0
        with ctx.workprec(256):
            first, second, third = (abs(value).log() for value in found[1])
            if abs(third - second) > 3 * abs(second - first) + 10:
                return math.inf
            # A second difference of the logarithm drops any constant and any power of t.
            rates += [float(third - 2 * second + first) / found[0]] * (side in (1, -1))
    return max(0.0, *rates) if len(rates) == 2 else None


def top_tones(evaluator: Evaluator, signal: Node, frequency: Node) -> list[complex] | None:
    """The weights of e^(−jWt) and e^(jWt), if the signal has nothing beyond that frequency W."""
    weights = []
    for side in (1, -1):
        found = _far_values(evaluator, signal, 1 / evaluator.real(frequency), side)
        if found is None:
            return None
        with ctx.workprec(256):
            rate = evaluator.over(frequency)[0] * found[0]
            near, far = (complex(found[1][k] * (-rate * 2**k).exp()) for k in (0, 2))
        weights.append(far if abs(far) > 0.6 * abs(near) else 0j)
    return weights
