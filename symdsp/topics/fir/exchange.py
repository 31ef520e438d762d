"""The Remez exchange for a symmetric filter, in floating point."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from symdsp.base.errors import Refused
from symdsp.topics.fir.amplitude import Amplitude, Array, from_cosines, multiples

_MOST_ITERATIONS = 60
_CONVERGED = 1e-6  # how far the peak error may stand above |δ|, as a share of it
_GOOD_ENOUGH = 1e-4  # the same, where rounding lets it get no closer
_SHORT = 60  # above this order, evenly spread frequencies give a δ that is lost in rounding


@dataclass(frozen=True)
class Target:
    """For each band: its edges, the gain wanted and the weight of its error."""

    lows: Array
    highs: Array
    gains: Array
    weights: Array

    def band_of(self, omega: Array) -> np.ndarray:
        return np.searchsorted(self.lows, omega, side="right") - 1

    def error(self, amplitude: Amplitude, omega: Array) -> Array:
        band = self.band_of(omega)
        return np.asarray(self.weights[band] * (self.gains[band] - amplitude(omega)))


@dataclass(frozen=True)
class Iteration:
    """The filter whose error alternates between δ and −δ at `extremals`, and its largest error anywhere."""

    extremals: Array
    delta: float
    peak: float
    h: Array


@dataclass(frozen=True)
class Run:
    iterations: tuple[Iteration, ...]
    started_evenly: bool

    @property
    def last(self) -> Iteration:
        return self.iterations[-1]


def exchange(target: Target, M: int) -> Run:
    for evenly in (True, False)[M > _SHORT :]:
        start = _spread_evenly(target, M) if evenly else _least_squares_peaks(target, M)
        with np.errstate(all="ignore"):
            iterations = _iterate(target, M, start)
        if iterations:
            return Run(iterations, evenly)
    gaps = target.lows[1:] - target.highs[:-1]
    uneven = ", or make the transitions equally wide" if gaps.max() > 1.2 * gaps.min() else ""
    raise Refused(
        f"The exchange does not converge at M = {M}, so there is no filter to give. That happens when the "
        "error would be lost in rounding, as with a long filter and a wide transition band. "
        f"Lower M or narrow the transition{uneven}."
    )


def peaks(target: Target, h: Array) -> tuple[Array, Array]:
    """Every band edge and turning point, and the weighted error there."""
    amplitude = Amplitude(h)
    bands = zip(target.lows, target.highs, strict=True)
    places = np.unique(
        np.concatenate([[low, high, *amplitude.turning_points(low, high)] for low, high in bands])
    )
    if amplitude.M % 2:
        places = places[places < np.pi]  # a type II filter is 0 there, whatever its samples
    return places, target.error(amplitude, places)


def _iterate(target: Target, M: int, extremals: Array) -> tuple[Iteration, ...]:
    """Empty if it does not converge."""
    count = M // 2 + 2
    signs = (-1.0) ** np.arange(count)
    done: list[Iteration] = []
    while len(extremals) == count and len(done) < _MOST_ITERATIONS:
        band = target.band_of(extremals)
        equations = np.column_stack([np.cos(np.outer(extremals, multiples(M))), signs / target.weights[band]])
        try:
            solution = np.linalg.solve(equations, target.gains[band])
        except np.linalg.LinAlgError:
            break
        if not np.isfinite(solution).all():
            break
        delta, h = float(solution[-1]), from_cosines(solution[:-1], M)
        places, errors = peaks(target, h)
        peak = float(np.abs(errors).max())
        noise = 2e-16 * np.abs(h).sum() * target.weights.max()
        done.append(Iteration(extremals, delta, peak, h))
        if abs(peak - abs(delta)) <= max(_CONVERGED * peak, 4 * noise) and 4 * noise <= _GOOD_ENOUGH * peak:
            return tuple(done)
        # The old set alternates by construction, so with it there are always enough candidates.
        fresh = (np.abs(errors) > abs(delta)) & ~np.isin(places, extremals)
        held = signs * (delta or np.finfo(float).tiny)
        extremals = _alternating(np.append(extremals, places[fresh]), np.append(held, errors[fresh]), count)
        if np.array_equal(extremals, done[-1].extremals):
            break
    return ()


def _alternating(places: Array, errors: Array, count: int) -> Array:
    """At most `count` of the places, at which the error alternates in sign and is as large as it can be."""
    kept = _one_for_each_sign([(places[k], errors[k]) for k in np.argsort(places)])
    while len(kept) > count:
        sizes = [abs(error) for _, error in kept]
        # Dropping an inner point merges its neighbours, which loses two.
        choices = (0, len(kept) - 1) if len(kept) == count + 1 else range(len(kept))
        del kept[min(choices, key=sizes.__getitem__)]
        kept = _one_for_each_sign(kept)
    return np.array([place for place, _ in kept])


def _one_for_each_sign(points: Sequence[tuple[float, float]]) -> list[tuple[float, float]]:
    kept: list[tuple[float, float]] = []
    for place, error in points:
        if not kept or (error > 0) != (kept[-1][1] > 0):
            kept.append((place, error))
        elif abs(error) > abs(kept[-1][1]):
            kept[-1] = place, error
    return kept


def _spread_evenly(target: Target, M: int) -> Array:
    """Each band gets a share of the frequencies by its width, starting with its edges."""
    widths = target.highs - target.lows
    shares = np.zeros(len(widths), dtype=int)
    for _ in range(M // 2 + 2):
        shares[np.argmax(np.where(shares, widths / np.maximum(shares - 0.5, 0.5), np.inf))] += 1
    places = [
        np.linspace(low, high, share, endpoint=not (M % 2 and high == np.pi))
        if low
        else np.linspace(high, 0, share)
        for low, high, share in zip(target.lows, target.highs, shares, strict=True)
    ]
    return np.sort(np.concatenate(places))


def _least_squares_peaks(target: Target, M: int) -> Array:
    """The error of a least-squares fit changes sign often enough, and close to where the best one does."""
    grids = [
        low + (high - low) * (1 - np.cos(np.linspace(0, np.pi, 16 + round(M * (high - low))))) / 2
        for low, high in zip(target.lows, target.highs, strict=True)
    ]
    omega = np.concatenate(grids)
    band = np.repeat(np.arange(len(grids)), [len(grid) for grid in grids])
    scale = target.weights[band] * np.sqrt(np.concatenate([np.gradient(grid) for grid in grids]))
    cosines = np.cos(np.outer(omega, multiples(M))) * scale[:, None]
    fit = np.linalg.lstsq(cosines, target.gains[band] * scale, rcond=1e-15)[0]
    return _alternating(*peaks(target, from_cosines(fit, M)), M // 2 + 2)
