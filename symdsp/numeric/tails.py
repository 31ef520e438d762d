"""Sums and averages that plain partial sums would take too long over."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.polynomial import Polynomial
from numpy.typing import NDArray

Indices = NDArray[np.int64]
Terms = Callable[[Indices], NDArray[np.complex128]]
Estimate = tuple[complex, float]  # a value and a bound on its error

_WIDTHS = (1024, 2048, 4096, 8192, 16384)
_HIGHEST_DEGREE = 6


def _fade(share: NDArray[np.float64]) -> NDArray[np.float64]:
    """From 1 at 0 to 0 at 1, flat to every order at both ends, so that oscillations cancel under it."""
    inner = np.clip(share, 1e-9, 1 - 1e-9)
    return 0.5 * (1 - np.tanh(2 / (1 - inner) - 2 / inner))


@cache
def _fade_over(width: int) -> NDArray[np.float64]:
    return _fade(np.arange(_WIDTHS[-1] + 1) / width)


def faded_sum(terms: Terms, low: float, high: float, edges: list[int]) -> Estimate | None:
    """An infinite sum under ever wider fades, extrapolated. It suits terms like 1/n², sin(n)/n and cos(n)."""
    left, right = min(edges), max(edges)
    if right - left > 10**5:
        return None
    indices = np.arange(round(max(low, left - _WIDTHS[-1])), round(min(high, right + _WIDTHS[-1])) + 1)
    values = terms(indices)
    if not np.all(np.isfinite(values)):
        return None
    beyond = np.maximum(0, np.maximum(left - indices, indices - right))
    sums = np.array([np.sum(values * _fade_over(width)[beyond]) for width in _WIDTHS])
    estimates = [(complex(sums[-1]), abs(sums[-1] - sums[-2]))]
    for order in range(1, 4):
        sums = (2**order * sums[1:] - sums[:-1]) / (2**order - 1)
        estimates.append((complex(sums[-1]), abs(sums[-1] - sums[-2])))
    value, error = min(estimates, key=lambda estimate: estimate[1])
    return value, 4 * error + 1e-12 * float(np.abs(values).max())


def shrinks(terms: Terms, low: float, high: float, edges: list[int]) -> bool:
    """Whether the terms far out are clearly smaller than those nearer in, toward each infinite end."""
    block = np.arange(1024)
    for side, edge, end in ((-1, min(edges), low), (1, max(edges), high)):
        near, far = (np.abs(terms(edge + side * (start + block))).max() for start in (1024, 16384))
        if math.isinf(end) and not far <= 0.2 * near:
            return False
    return True


def polynomial_sum(terms: Terms, first: int, last: int) -> complex | None:
    """The sum over a long range on which the terms are a polynomial of low degree, from a few of them."""
    spread = np.rint(first + (last - 1 - first) * (1 - np.cos(np.linspace(0, np.pi, 23))) / 2).astype(int)
    indices = np.concatenate([spread, spread + 1])
    values = terms(indices)
    if not np.all(np.isfinite(values)):
        return None
    if np.all(values == values[0]):
        return complex(values[0] * (last - first + 1))
    fit = Polynomial.fit(indices, values, _HIGHEST_DEGREE)
    if np.abs(fit(indices) - values).max() > 1e-14 * np.abs(values).max():
        return None
    # The midpoint form of Euler–Maclaurin, which is exact for these degrees.
    closed = fit.integ() - fit.deriv() / 24 + 7 * fit.deriv(3) / 5760 - 31 * fit.deriv(5) / 967680
    return complex(closed(last + 0.5) - closed(first - 0.5))


def far_mean(terms: Terms, edges: list[int]) -> Estimate:
    """The limit of the average over −N…N, from smooth averages far out on both sides."""
    # Farther out transients have gone, but doubles lose the phase of a chirp.
    estimates = [_mean_beyond(terms, edges, distance) for distance in (2**19, 2**6)]
    if not any(error <= 1e-8 * abs(value) + 1e-30 for value, error in estimates):
        estimates.append(_mean_beyond(terms, edges, 2**19, 2**15))  # a slow sinusoid needs many periods
    return min(estimates, key=lambda estimate: estimate[1] if math.isfinite(estimate[1]) else math.inf)


def _mean_beyond(terms: Terms, edges: list[int], distance: int, span: int = 2048) -> Estimate:
    means = []
    for start, width in ((distance, span), (2 * distance + span, 2 * span)):
        offsets = np.arange(width)
        weights = _fade(np.abs(2 * offsets / width - 1))
        ends = (max(edges) + start + offsets, min(edges) - start - offsets)
        means.append(sum(np.sum(terms(indices) * weights) for indices in ends) / (2 * weights.sum()))
    return complex(means[1]), 4 * abs(means[1] - means[0]) + 1e-10 * abs(means[1])
