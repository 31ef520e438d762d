"""Fourier sums taken straight from their definition, to check what an FFT computed."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
_CHUNK = 2**15


def fourier_sums(values: Array, turns: Array, period: int = 1, start: int = 0) -> Array:
    """Σ values[i]·e^(−j2π·turn·(start + i)/period) for each turn. Integer turns are reduced exactly."""
    width = math.isqrt(len(values))
    rows = len(values) // width

    def phasors(indices: Array) -> Array:
        return np.exp(-2j * np.pi * (np.outer(indices, turns) % period / period))

    # Each phasor is a row's times a column's, so that the whole sum is one matrix product.
    table, columns = values[: rows * width].reshape(rows, width), phasors(np.arange(width))
    inner = table @ columns if np.iscomplexobj(table) else (table @ columns.view(float)).view(complex)
    rest = values[rows * width :] @ phasors(start + np.arange(rows * width, len(values)))
    return (inner * phasors(start + width * np.arange(rows))).sum(axis=0) + rest


def some_places(length: int, count: int) -> Array:
    """The two ends, and seeded places between them. All places if there are few."""
    if length <= count:
        return np.arange(length)
    return np.array([0, length - 1, *np.random.default_rng(length).integers(1, length - 1, count - 2)])


def chunks(length: int) -> Iterator[slice]:
    return (slice(start, min(start + _CHUNK, length)) for start in range(0, length, _CHUNK))


def norm(values: Array) -> float:
    size = math.sqrt(np.vdot(values, values).real)
    if 1e-140 < size < 1e140:
        return size
    # The squares left the range of doubles.
    peak = float(np.abs(values).max())
    return peak and peak * float(np.linalg.norm(values / peak))


def is_dft(x: Array, X: Array, tolerance: float) -> bool:
    """Some bins by the defining sum, and some samples by the inverse sum, in which every bin counts."""
    N = len(X)
    places = some_places(N, 256 if N <= 2**14 else 4)
    allowed = tolerance * norm(x) * math.sqrt(N)
    bins = fourier_sums(x, places, N) - X[places]
    samples = fourier_sums(X, -places, N) - N * x[places]
    return bool(np.all(np.abs(bins) <= allowed) and np.all(np.abs(samples) <= allowed * math.sqrt(N)))


def is_polar(X: Array, magnitude: Array, phase: Array) -> bool:
    """Every bin to single precision in its angle, which is quick, and a sample of bins to double."""
    for part in chunks(len(X)):
        size, angle = magnitude[part], phase[part].astype(np.float32)
        gap = np.abs(X[part].real - size * np.cos(angle)) + np.abs(X[part].imag - size * np.sin(angle))
        if not np.all(gap <= 2e-6 * size) or np.abs(angle).max() > 3.1416 or angle[size == 0].any():
            return False
    places = some_places(len(X), 4096)
    gap = np.abs(magnitude[places] * np.exp(1j * phase[places]) - X[places])
    return bool(np.all(gap <= 1e-13 * magnitude[places]))


def is_convolution(x: Array, h: Array, y: Array, tolerance: float, period: int | None = None) -> bool:
    """Some samples by the convolution sum, and Y = X·H at some frequencies, in which every sample counts.

    With a `period`, all three have that length and the convolution is circular.
    """
    if len(y) != (period or len(x) + len(h) - 1):
        return False
    allowed = tolerance * norm(x) * norm(h)

    def sample(n: int) -> Any:
        if period:
            return x[: n + 1] @ h[n::-1] + x[n + 1 :] @ h[:n:-1]
        first, last = max(0, n - len(h) + 1), min(n, len(x) - 1)
        return x[first : last + 1] @ h[n - last : n - first + 1][::-1]

    if not all(abs(sample(n) - y[n]) <= allowed for n in some_places(len(y), 16)):
        return False
    turns = some_places(len(y), 4)
    X, H, Y = (fourier_sums(each, turns, len(y)) for each in (x, h, y))
    return bool(np.all(np.abs(X * H - Y) <= allowed * math.sqrt(len(y) * min(len(x), len(h)))))
