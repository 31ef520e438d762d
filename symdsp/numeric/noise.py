"""White Gaussian noise of unit variance, as a fixed function of the index and a seed.

Each sample is hashed from its own index, so that noise[n − 1] is noise[n] delayed, and a longer run begins
with the shorter one. NumPy's generators give neither that nor the same numbers in every version.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

_STRIDE = np.uint64(0x9E3779B97F4A7C15)


def _mixed(state: NDArray[np.uint64]) -> NDArray[np.uint64]:
    """The output function of SplitMix64."""
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        state = (state ^ (state >> np.uint64(shift))) * np.uint64(factor)
    return state ^ (state >> np.uint64(31))


def white_noise(index: Any, seed: Any = 0) -> NDArray[np.float64]:
    """Not a number where the index or the seed is not an integer."""
    whole = (np.abs(index - np.rint(index)) < 1e-6) & (seed == np.rint(seed))
    with np.errstate(all="ignore"):
        index, seed = (np.asarray(np.rint(each)).astype(np.int64).astype(np.uint64) for each in (index, seed))
        state = _mixed(seed + _STRIDE) + np.uint64(2) * index * _STRIDE
        radius, angle = (((_mixed(s) >> np.uint64(12)) + 0.5) / 2**52 for s in (state, state + _STRIDE))
    # Box and Muller's transform turns the two uniform numbers into a Gaussian one.
    return np.where(whole, np.sqrt(-2 * np.log(radius)) * np.cos(2 * np.pi * angle), np.nan)
