"""The course's windows, from their formulas. All are symmetric."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

# The weights of 1, cos(2πn/M) and cos(4πn/M), as the course prints them.
COSINE_WEIGHTS = {
    "rectangular": ("1",),
    "hann": ("0.5", "-0.5"),
    "hamming": ("0.54", "-0.46"),
    "blackman": ("0.42", "-0.5", "0.08"),
}


def window(name: str, length: int, beta: float = 0.0) -> NDArray[np.float64]:
    """w[n] for n = 0 … M, where M = length − 1."""
    if length == 1:
        return np.ones(1)
    place = np.linspace(-1, 1, length)
    if name == "bartlett":
        return 1 - np.abs(place)
    if name == "kaiser":
        return np.i0(beta * np.sqrt(1 - place**2)) / np.i0(beta)
    weights = np.array(COSINE_WEIGHTS[name], dtype=float)
    return np.cos(np.pi * np.outer(place + 1, np.arange(len(weights)))) @ weights
