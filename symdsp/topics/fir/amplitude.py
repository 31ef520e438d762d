"""The real amplitude A(ω) of a symmetric sequence, whose transform is A(ω)e^(−jωM/2)."""

from __future__ import annotations

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

_POINTS_PER_RIPPLE = 64  # the ripples next to a band's edge are many times narrower than the rest
_MOST_POLISHED = 32


def multiples(M: int) -> Array:
    """A(ω) is a sum of cos(kω) over these k: whole numbers for an even M, and halves for an odd one."""
    return np.arange(M // 2 + 1, dtype=np.float64) + M % 2 / 2


def from_cosines(weights: Array, M: int) -> Array:
    """The symmetric sequence whose amplitude has these weights."""
    half = weights / 2
    return np.concatenate([half[::-1], half] if M % 2 else [half[:0:-1], weights[:1], half[1:]])


class Amplitude:
    def __init__(self, h: Array) -> None:
        self.h, self.M = h, len(h) - 1
        self.multiples = multiples(self.M)
        self.weights = h[len(h) // 2 :] * np.where(self.multiples, 2, 1)

    def __call__(self, omega: Array | float) -> Array:
        return np.cos(np.outer(omega, self.multiples)) @ self.weights

    def turning_points(self, low: float, high: float) -> Array:
        """Every peak and trough strictly between two frequencies."""
        return self._polished(*self._brackets(low, high)[:2])

    def farthest(self, level: float, low: float, high: float) -> tuple[float, float]:
        """Where A(ω) is farthest from `level` in a closed band, and how far."""
        left, right, heights = self._brackets(low, high)
        highest = np.argsort(np.abs(heights - level))[-_MOST_POLISHED:]
        places = np.concatenate([[low, high], np.sort(self._polished(left[highest], right[highest]))])
        errors = np.abs(self(places) - level)
        return float(places[errors.argmax()]), float(errors.max())

    def _slope(self, omega: Array) -> Array:
        return np.sin(np.outer(omega, self.multiples)) @ (-self.weights * self.multiples)

    @cached_property
    def _grid(self) -> tuple[Array, Array, Array]:
        """Frequencies from 0 to π, with the amplitude and its slope at each."""
        size = 1 << (_POINTS_PER_RIPPLE * len(self.h)).bit_length()
        omega = np.linspace(0, np.pi, size // 2 + 1)
        advance = np.exp(0.5j * self.M * omega)
        spectra = np.fft.rfft([self.h, self.h * (np.arange(len(self.h)) - self.M / 2)], size) * advance
        return omega, spectra[0].real, spectra[1].imag

    def _brackets(self, low: float, high: float) -> tuple[Array, Array, Array]:
        """The ends of each short interval in which the slope changes sign, and the amplitude there."""
        omega, heights, slopes = self._grid
        inside = (omega > low) & (omega < high)
        # Symmetry makes the slope 0 at 0 and π, where rounding would give it any sign.
        extra = np.linspace(low, high, 2 if inside.sum() > 32 else 33)
        extra = extra[(extra > 0) & (extra < np.pi)]
        places = np.concatenate([omega[inside], extra])
        order = np.argsort(places)
        rising = np.concatenate([slopes[inside], self._slope(extra)])[order] > 0
        turns = np.flatnonzero(np.diff(rising))
        before, after = order[turns], order[turns + 1]
        return places[before], places[after], np.concatenate([heights[inside], self(extra)])[before]

    def _polished(self, left: Array, right: Array) -> Array:
        """Newton's method on the slope, kept within each bracket."""
        omega = (left + right) / 2
        for _ in range(3):
            bend = np.cos(np.outer(omega, self.multiples)) @ (-self.weights * self.multiples**2)
            omega = np.clip(omega - self._slope(omega) / np.where(bend, bend, np.inf), left, right)
        return omega
