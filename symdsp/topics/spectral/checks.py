"""Check a spectrum against the defining sum."""

from __future__ import annotations

import math

import numpy as np

from symdsp.derivation.record import Check, Derivation
from symdsp.numeric.fourier import Array, fourier_sums, norm, some_places
from symdsp.topics.spectral.typed import Problem

_PRODUCTS = 2**26  # what a check may spend on defining sums


def check_spectrum(derivation: Derivation) -> list[Check]:
    problem = Problem(derivation)
    L, N = problem.L, problem.N
    v = problem.x[:L] * problem.w
    places = some_places(N, min(4096, max(8, _PRODUCTS // L)))
    magnitude, size = problem.part("magnitude"), norm(v)
    right = problem.is_as_typed and magnitude is not None and magnitude.shape == (N,)
    if right and magnitude is not None:
        gap = np.abs(np.abs(fourier_sums(v, places, N)) - magnitude[places]).max()
        right = bool(gap <= 1e-9 * size * math.sqrt(L))
        right &= math.isclose(norm(magnitude), size * math.sqrt(N), rel_tol=1e-9)
    where = "every bin" if len(places) == N else f"{len(places)} bins, and Parseval's relation holds over all"
    checks = [
        Check(f"The defining sum of the windowed input gives the same magnitude at {where}.", right),
        Check("By that sum, each peak is a bin at the top of a lobe.", _are_peaks(problem, v)),
    ]
    if any(part.name == "kaiser_length" for part in derivation.parts):
        checks.append(Check("The Kaiser length is the least that meets the formula.", _is_design(problem)))
    return checks


def _are_peaks(problem: Problem, v: Array) -> bool:
    N = problem.N
    bins = problem.bins("peaks", not np.iscomplexobj(v))
    if bins is None or len(set(bins)) < len(bins):
        return False
    if not len(bins):
        return True
    some = bins[some_places(len(bins), 64)]
    before, top, after = (np.abs(fourier_sums(v, some + shift, N)) for shift in (-1, 0, 1))
    slack = 1e-9 * norm(v) * math.sqrt(problem.L)
    # With no taper and no padding, tones on neighbouring bins each have their own.
    if N == problem.L and np.all(problem.w == 1):
        before, after = (
            h * ~np.isin((some + s) % N, [*bins, *(-bins % N)]) for h, s in ((before, -1), (after, 1))
        )
    return bool(np.all((top > 0) & (top >= np.maximum(before, after) - slack)))


def _is_design(problem: Problem) -> bool:
    level, width = problem.stated("A_sl"), problem.stated("Delta_ml")
    if (asked := problem.given("resolution")) is not None:
        unit = problem.inputs["resolution"].unit
        asked *= {"Hz": 2 * math.pi, "rad/s": 1}[unit] / (problem.rate or math.nan) if unit else 1
        if not math.isclose(asked, width):
            return False
    if (down := problem.given("sidelobe")) is not None:
        gain = 0 < down < 1 and not problem.inputs["sidelobe"].unit
        if not math.isclose(-20 * math.log10(down) if gain else abs(down), level):
            return False
    over = max(level - 13.26, 0)
    beta = 0.76609 * over**0.4 + 0.09834 * over if level <= 60 else 0.12438 * (level + 6.3)
    intervals = 24 * math.pi * (level + 12) / (155 * width)
    least = math.ceil(intervals * (1 - 1e-14)) + 1
    return problem.says("kaiser_beta", beta, 1) and problem.says("kaiser_length", least)
