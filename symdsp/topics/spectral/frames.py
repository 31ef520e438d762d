"""Windowed segments and their DFTs, a batch at a time, so that memory does not grow with the signal."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from symdsp.base.progress import batches
from symdsp.recordings.recording import BLOCK, Array
from symdsp.topics.spectral.source import Samples, is_complex, require_in_range

_READ, _CACHED = 2 * BLOCK, 2**16  # points read at once, and transformed at once


@dataclass(frozen=True)
class Framing:
    """Segments of L samples, R apart, within the first Q, each given an N-point DFT."""

    Q: int
    L: int
    R: int
    N: int

    @property
    def K(self) -> int:
        return (self.Q - self.L) // self.R + 1

    @property
    def used(self) -> int:
        return (self.K - 1) * self.R + self.L


def transforms(x: Samples, w: Array, framing: Framing, mean: complex = 0) -> Iterator[Array]:
    """The DFTs of consecutive segments, as rows. Those of a real signal stop at k = N/2."""
    L, R, N = framing.L, framing.R, framing.N
    transform = np.fft.fft if is_complex(x) else np.fft.rfft
    rows = max(1, _CACHED // max(L, N))
    for first, stop in batches("Transforming", framing.K, _READ // max(R, N // 4)):
        block = x[first * R : (stop - 1) * R + L]
        segments = sliding_window_view(block - mean if mean else block, L)[::R]
        for row in range(0, len(segments), rows):
            with np.errstate(all="ignore"):
                windowed = segments[row : row + rows] * w
                if N < L:  # fewer points than samples: those N apart meet the same phasor
                    padded = np.pad(windowed, ((0, 0), (0, -L % N)))
                    windowed = padded.reshape(len(padded), -1, N).sum(axis=1)
                found = transform(windowed, N)
            yield found


def mirrored(half: Array, N: int) -> Array:
    """All N bins along the last axis, from those up to N/2 of a real signal."""
    return np.concatenate([half, half[..., N - half.shape[-1] : 0 : -1].conj()], axis=-1)


def mean_of(x: Samples, total: int) -> complex:
    return sum(x[start:stop].sum() for start, stop in batches("Averaging", total, _READ)) / total


def averaged_periodogram(x: Samples, w: Array, framing: Framing, mean: complex = 0) -> Array:
    squares = np.zeros(1)
    with np.errstate(all="ignore"):
        for rows in transforms(x, w, framing, mean):
            parts = np.ascontiguousarray(rows).view(float)
            squares = squares + np.einsum("rk,rk->k", parts, parts)
        P = (squares[::2] + squares[1::2]) / (framing.K * (w @ w))
    require_in_range(P)
    return mirrored(P, framing.N)


def without_residue(values: Array, L: int, power: int = 1) -> Array:
    """With 0 for what is only the rounding of L samples. `power` is 2 for squared magnitudes."""
    residue = (4e-16 * min(L + 8, 1000)) ** power * np.abs(values).max()
    values[np.abs(values) <= residue] = 0
    return values
