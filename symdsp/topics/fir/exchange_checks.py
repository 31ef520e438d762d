"""Check an equiripple design by the alternation theorem, by Parks and McClellan's δ, and against SciPy's."""

from __future__ import annotations

import math

import numpy as np

from symdsp.derivation.record import Check, Derivation
from symdsp.topics.fir import reference
from symdsp.topics.fir.reference import Asked, Reals, agree, number, recorded

_CLOSE = 2e-3
_GRID_DENSITY = 32


def check_exchange(derivation: Derivation, h: Reals, asked: Asked) -> list[Check]:
    M, given = len(h) - 1, np.isfinite(asked.tolerances)
    tolerances = np.where(given, asked.tolerances, asked.tolerances[given].max() if given.any() else 1)
    unit = tolerances[asked.gains == 0].min() if 0 in asked.gains else tolerances.min()
    weights = unit / tolerances
    peak = (weights * reference.largest_errors(h, asked.edges, asked.gains)).max()
    places = recorded(derivation, "alternations")[""]
    band = _band_of(asked, places)
    errors = weights[band] * (asked.gains[band] - reference.response(h, places))
    alternates = (
        len(places) >= M // 2 + 2 and _lie_in_bands(asked, places) and np.all(errors[1:] * errors[:-1] < 0)
    )
    filters = recorded(derivation, "iterate_")
    levels = all(
        _iteration_holds(asked, weights, filters[k], row)
        for k, row in recorded(derivation, "iteration_").items()
    )
    checks = [
        Check(
            "The weighted error alternates at its peak often enough for the filter to be the best.",
            bool(alternates) and agree(np.abs(errors), np.full(len(errors), peak), _CLOSE * peak),
        ),
        Check("Parks and McClellan's closed formula gives the same δ at each iteration.", levels),
    ]
    if reference.typed_order(derivation) is None:
        name = "The same formula bounds the error of every shorter filter above the tolerance."
        checks.append(Check(name, _is_least(derivation, asked, tolerances, weights, M)))
    rival = _scipy_peak(asked, weights, M)
    if rival is not None:
        checks.append(Check("SciPy's remez reaches no smaller error.", bool(peak <= rival * (1 + _CLOSE))))
    return checks


def _iteration_holds(asked: Asked, weights: Reals, h: Reals, row: Reals) -> bool:
    """`row` is δ, the largest error, and then the extremal frequencies."""
    rounding = 1e-13 * np.abs(h).sum() * weights.max()
    peak = (weights * reference.largest_errors(h, asked.edges, asked.gains)).max()
    level = _level(asked, weights, len(h) - 1, row[2:])
    return agree(row[0], level, 1e-6 * abs(level) + rounding) and agree(row[1], peak, 1e-4 * peak + rounding)


def _band_of(asked: Asked, places: Reals) -> np.ndarray:
    return np.searchsorted((asked.edges[:-1, 1] + asked.edges[1:, 0]) / 2, places)


def _lie_in_bands(asked: Asked, places: Reals) -> bool:
    low, high = asked.edges[_band_of(asked, places)].T
    return bool(np.all((places > low - 1e-12) & (places < high + 1e-12)) and np.all(np.diff(places) > 0))


def _level(asked: Asked, weights: Reals, M: int, places: Reals) -> float:
    """The δ of a set of frequencies. No filter of order M has a smaller weighted error than |δ|."""
    if len(places) != M // 2 + 2 or not _lie_in_bands(asked, places):
        return math.nan
    band, signs = _band_of(asked, places), (-1.0) ** np.arange(len(places))
    # cos a − cos b as a product of sines, and the product of these in logarithms, so that nothing underflows.
    gaps = np.sin(np.add.outer(places, places) / 2) * np.sin(np.subtract.outer(places, places) / 2)
    np.fill_diagonal(gaps, 1)
    sizes = -np.log(np.abs(gaps)).sum(axis=1)
    b = signs * np.exp(sizes - sizes.max()) / (np.cos(places / 2) if M % 2 else 1)
    return float(b @ asked.gains[band] / (b @ (signs / weights[band])))


def _is_least(derivation: Derivation, asked: Asked, tolerances: Reals, weights: Reals, M: int) -> bool:
    width = (asked.edges[1:, 0] - asked.edges[:-1, 1]).min()
    predicted = (-10 * math.log10((tolerances[1:] * tolerances[:-1]).min()) - 13) / (2.324 * width)
    levels = {
        int(order): abs(_level(asked, weights, int(order), places))
        for order, places in recorded(derivation, "bound_").items()
    }
    below = [order for order in (M - 2, M - 1) if order > 0 and not (order % 2 and asked.gains[-1])]
    return (
        number(derivation, "M_estimate") == reference.rounded_up(predicted, asked)
        and all(levels.get(order, 0) > (weights * tolerances).max() * (1 - 1e-4) for order in below)
        and all(
            agree((weights * errors).max(), levels[int(order)], _CLOSE * levels[int(order)])
            for order, errors in recorded(derivation, "trial_").items()
        )
    )


def _scipy_peak(asked: Asked, weights: Reals, M: int) -> float | None:
    """None where SciPy gives no filter. It can crash unless its grid has several points in each band."""
    from scipy.signal import remez

    widths = np.diff(asked.edges).ravel() / math.pi
    if M < 4 or widths.min() * _GRID_DENSITY * M < 16 or widths.sum() < 0.2:
        return None
    try:
        h = remez(
            M + 1, asked.edges.ravel(), asked.gains, weight=weights, fs=math.tau, grid_density=_GRID_DENSITY
        )
    except ValueError:
        return None
    if not np.isfinite(h).all():
        return None
    return float((weights * reference.largest_errors(h, asked.edges, asked.gains)).max())
