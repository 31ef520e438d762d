"""Tell the tones among a DFT's local maxima from side lobes and noise, from the samples alone."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

import numpy as np

from symdsp.recordings.recording import Array
from symdsp.topics.spectral.taper import Lobes

MOST_TONES = 32
_MOST_WEIGHED = 2000
_LEAKAGE_MARGIN, _STANDS_OUT, _DIP = 1.4, 4, 0.7
LEAST_FOR_NOISE, _NEIGHBOURHOOD = 32, 64  # samples; and bins of an L-point DFT on each side
_TIE = 1e-10


@dataclass(frozen=True)
class Maximum:
    bin: int
    height: float
    leakage: float  # the most that the stronger tones could put here
    kind: Literal["tone", "side lobe", "noise"]


def local_maxima(magnitude: Array, is_real: bool) -> Array:
    """The bins above both neighbours, highest first. Of two equal neighbours, the first counts."""
    N, tie = len(magnitude), _TIE * magnitude
    before, after = np.roll(magnitude, 1), np.roll(magnitude, -1)
    falls = (magnitude > after + tie) | ((magnitude >= after - tie) & (magnitude > np.roll(after, -1) + tie))
    bins = np.flatnonzero((magnitude > before + tie) & falls)
    bins = bins[2 * bins <= N] if is_real else bins
    return bins[np.argsort(-magnitude[bins], kind="stable")]


def spectral_lines(magnitude: Array, w: Array, is_real: bool) -> Array | None:
    """With no taper and no padding, a DFT that is mostly zeros has a tone in each other bin."""
    bins = np.flatnonzero(magnitude > 1e-9 * magnitude.max())
    if len(w) != len(magnitude) or np.any(w != 1) or 2 * len(bins) > len(w):
        return None
    return bins[2 * bins <= len(w)] if is_real else bins


def apart(first: Array | float, second: Array | float) -> Array:
    """The distance between frequencies, round the circle."""
    return np.abs((np.asarray(first) - second + np.pi) % (2 * np.pi) - np.pi)


def weigh_maxima(magnitude: Array, x: Array, w: Array, may_be_noisy: bool) -> list[Maximum]:
    """The local maxima from the highest down, until there are enough tones."""
    N, is_real = len(magnitude), not np.iscomplexobj(x)
    bins = local_maxima(magnitude, is_real)[:_MOST_WEIGHED]
    if not len(bins):
        return []
    # Zeros at the ends of the signal shorten the window, and so widen its lobes.
    live = np.flatnonzero(x * w)
    seen = w[live[0] : live[-1] + 1]
    lobes, spacing = Lobes.of(seen), 2 * np.pi / N
    floors = _noise_floors(magnitude, x, w, bins) if may_be_noisy else np.zeros(len(bins))
    # A tone lies up to half a bin from its maximum, and is then higher than it looks.
    scallop = max(float(lobes.ceiling(np.array(spacing / 2))), 0.5)
    leakage = np.zeros(len(bins))
    found: list[Maximum] = []
    tones: list[int] = []
    for place, k in enumerate(map(int, bins)):
        height, bound = float(magnitude[k]), float(leakage[place])
        clear = height > _LEAKAGE_MARGIN * bound and _has_own_lobe(magnitude, k, tones, lobes.width / spacing)
        if height <= floors[place]:
            found.append(Maximum(k, height, bound, "side lobe" if height <= bound else "noise"))
        elif clear or _stands_out(magnitude, k, lobes.width / spacing):
            found.append(Maximum(k, height, bound, "tone"))
            tones.append(k)
            for image in {k, -k % N} if is_real else {k}:
                distance = np.maximum(apart(bins * spacing, image * spacing) - spacing / 2, 0)
                leakage += height / scallop * lobes.ceiling(distance)
            if len(tones) == MOST_TONES:
                break
        else:
            found.append(Maximum(k, height, bound, "side lobe"))
    return found


def _has_own_lobe(magnitude: Array, k: int, tones: list[int], width: float) -> bool:
    """A ripple on the flank of a broad peak has no deep valley between it and that peak."""
    nearest = min(tones, key=lambda tone: abs(tone - k), default=k)
    low, high = sorted((k, nearest))
    return high - low <= width or bool(magnitude[low:high].min() <= _DIP * magnitude[k])


def _stands_out(magnitude: Array, k: int, width: float) -> bool:
    """A side lobe has neighbours of about its own height."""
    flank = np.arange(int(np.ceil(width / 2)), int(np.ceil(1.25 * width)) + 1)
    if 2 * flank[-1] >= len(magnitude):
        return False
    return bool(magnitude[k] > _STANDS_OUT * magnitude.take(k + np.r_[flank, -flank], mode="wrap").max())


def _noise_floors(magnitude: Array, x: Array, w: Array, bins: Array) -> Array:
    """The height near each bin that noise alone is unlikely to reach anywhere."""
    L, N = len(x), len(magnitude)
    if L < LEAST_FOR_NOISE:
        return np.zeros(len(bins))
    # Leakage would pass for noise, so look through a window that has little of it as well.
    quiet = np.hanning(L + 2)[1:-1]
    other = np.abs(np.fft.fft(x * quiet)) * np.sqrt((w @ w) / (quiet @ quiet))
    reach = min(_NEIGHBOURHOOD, L // 2)
    near = np.rint(bins * L / N).astype(int)[:, None] + np.arange(-reach, reach)
    views = (other[near % L], magnitude[np.rint(near * N / L).astype(int) % N])
    own, seen = (np.quantile(view, 0.3, axis=1) for view in views[::-1])
    quantile = np.where(seen < own / 2, seen, (own + seen) / 2)
    # The magnitudes of noise have Rayleigh's distribution, in which this quantile fixes the rest.
    return np.asarray(quantile * np.sqrt(np.log(1000 * L) / -np.log(0.7)))
