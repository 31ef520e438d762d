"""Check what is made of many segments by sums over their samples."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache, reduce

import numpy as np
from numpy.lib.stride_tricks import as_strided

from symdsp.base import tree as t
from symdsp.base.progress import batches
from symdsp.derivation.record import Check, Derivation, Table
from symdsp.numeric.evaluate import Evaluator
from symdsp.numeric.fourier import Array, fourier_sums
from symdsp.topics.spectral.typed import Problem
from symdsp.topics.spectral.variance import SCATTER_RULE

_PRODUCTS, _TABLE = 2**26, 2**19  # what a check may spend on defining sums, and hold of their phasors
_READ, _CACHED = 2**17, 2**15


def _segments(problem: Problem, mean: complex = 0) -> Iterator[tuple[int, Array, Array]]:
    """Runs of segments before the window: the number of the first, their samples, and a row for each."""
    L, R = problem.L, problem.R
    most = max(1, _CACHED // max(R, L // 2))
    for first, stop in batches("Checking", problem.K, most * max(1, _READ // (most * max(R, L // 4)))):
        block = problem.x[first * R : (stop - 1) * R + L]
        block = np.ascontiguousarray(block - mean if mean else block)
        for row in range(0, stop - first, most):
            count = min(most, stop - first - row)
            run = block[row * R :][: (count - 1) * R + L]
            yield first + row, run, as_strided(run, (count, L), (R * run.itemsize, run.itemsize))


class _Sums:
    """The defining sum of each windowed segment, at as many bins as can be afforded."""

    def __init__(self, problem: Problem, highest: int) -> None:
        self.w, self.N, self.R = problem.w, problem.N, problem.R
        affordable = min(
            _PRODUCTS // (problem.K * problem.L), max(_TABLE // problem.L, 16 * (problem.K == 1))
        )
        seeded = np.random.default_rng(self.N).integers(0, self.N, max(1, min(affordable, 4096) // 4))
        self.bins = np.arange(self.N) if min(affordable, 4096) >= self.N else np.unique([highest, *seeded])
        self.table = None
        if len(self.bins) * problem.L <= _TABLE:
            turns = np.outer(np.arange(problem.L), self.bins) % self.N / self.N
            self.table = self.w[:, None] * np.exp(-2j * np.pi * turns)

    def __call__(self, segments: Array) -> Array:
        if self.table is None:
            return np.array([fourier_sums(each * self.w, self.bins, self.N) for each in segments])
        table = self.table if np.iscomplexobj(segments) else self.table.view(float)
        # Columns no wider than the hop do not overlap, so they are multiplied without being copied.
        width = self.R if len(table) <= 4 * self.R else len(table)
        parts = (segments[:, n : n + width] @ table[n : n + width] for n in range(0, len(table), width))
        return reduce(np.add, parts).view(complex)

    @property
    def where(self) -> str:
        count = len(self.bins)
        return "every bin" if count == self.N else f"{count} bin{'s' * (count > 1)}"


def check_estimate(derivation: Derivation) -> list[Check]:
    problem = Problem(derivation)
    L, N, K, w = problem.L, problem.N, problem.K, problem.w
    P = problem.part("P")
    if P is None or P.shape != (N,) or P.imag.any():
        return [Check("The estimate has a real value at each bin.", False)]
    P = P.real
    parts = batches("Checking", problem.Q * problem.inputs["remove_mean"], _READ)
    mean: complex = np.sum([np.sum(problem.x[start:stop] / problem.Q) for start, stop in parts]).item()
    sums, energy = _Sums(problem, int(np.argmax(P))), w @ w
    # One lag of the autocorrelation weighs each bin differently, where Parseval's relation weighs all alike.
    lag = 1 if L > 1 else 0

    @cache
    def weights(count: int, lag: int) -> Array:
        """What the windows of a run of segments give to each product x[n + lag] x*[n]."""
        places = np.add.outer(problem.R * np.arange(count), np.arange(L - lag))
        return np.bincount(places.ravel(), np.tile(w[lag:] * w[: L - lag], count) / (K * energy))

    direct, power, correlation, is_real = np.zeros(len(sums.bins)), 0.0, 0j, True
    for _, run, rows in _segments(problem, mean):
        is_real, conjugates = not np.iscomplexobj(run), run.conj()
        direct += (np.abs(sums(rows)) ** 2).sum(axis=0)
        power += (run * conjugates).real @ weights(len(rows), 0)
        correlation += (run[lag:] * conjugates[: len(run) - lag]) @ weights(len(rows), lag)
        if N == L > 1:  # with no padding, the lag wraps round
            correlation += np.vdot(rows[:, -1], rows[:, 0]) * w[0] * w[-1] / (K * energy)
    # Subtracting a mean leaves rounding of the mean's own size.
    scale = power + 1e-6 * abs(mean) * (np.sqrt(power) + 1e-6 * abs(mean))
    direct /= K * energy
    allowed = 1e-9 * (direct + np.sqrt(direct * scale * L) + 1e-6 * scale * L)
    at_bins = np.all(np.abs(direct - P[sums.bins]) <= allowed + 1e-300)
    inverse = fourier_sums(P, np.array([0, -lag]), N) / N
    overall = np.all(np.abs(inverse - [power, correlation]) <= 1e-9 * scale + 1e-300)
    checks = [
        Check(
            f"Defining sums over the samples as given yield the same estimate at {sums.where}.",
            bool(at_bins) and problem.is_as_typed,
        ),
        Check(
            "Its inverse DFT, in which every bin counts, gives the segments' power and their correlation at "
            "one lag.",
            bool(overall) and problem.says("power", power, scale),
        ),
        Check(
            "Sums over the window give the same U, K and variance factor.",
            problem.says("U", energy / L)
            and problem.says("K", K)
            and problem.says("variance_factor", _variance_factor(w, problem.R, K)),
        ),
    ]
    if problem.rate is not None:
        name = "The density is the estimate per hertz, and its integral is the power."
        checks.append(Check(name, _is_density(problem, P, is_real)))
    for step in derivation.steps:
        if step.rule == SCATTER_RULE and isinstance(step.lines[0], Table):
            name = "Working each row of the noise's table afresh gives the same figures."
            checks.append(Check(name, _is_scatter(problem, step.lines[0], mean)))
    return checks


def _variance_factor(w: Array, R: int, K: int) -> float:
    """The mean, over all pairs of segments, of their squared correlation."""
    shifts = range(R, min(len(w), K * R), R)
    pairs = sum(2 * (K - shift // R) * (w[shift:] @ w[:-shift]) ** 2 for shift in shifts)
    return float((K + pairs / (w @ w) ** 2) / K**2)


def _is_density(problem: Problem, P: Array, is_real: bool) -> bool:
    N, rate = problem.N, problem.rate or 1
    places = np.fft.rfftfreq(N, 1 / rate) if is_real else np.fft.fftshift(np.fft.fftfreq(N, 1 / rate))
    k = np.arange(N)
    folded = np.bincount(np.minimum(k, N - k), P) if is_real else np.fft.fftshift(P)
    return problem.says("frequencies", places) and problem.says("density", folded / rate)


def _is_scatter(problem: Problem, table: Table, mean: complex) -> bool:
    typed = problem.inputs["x"].tree
    noise = next(node for node in t.walk(typed) if isinstance(node, t.Call) and node.name == "noise")
    level = abs(problem.x[:1][0] / Evaluator().quick.over(noise, n=0)[0]) ** 2
    for row in table.rows:
        L, K, *shown = (Evaluator().real(cell) for (cell,) in row if isinstance(cell, t.Node))
        L, K, w = round(L), round(K), problem.window(round(L))
        segments = (problem.x[r * problem.R :][:L] - mean for r in range(K))
        P = sum(np.abs(np.fft.fft(each * w)[1 : (L + 1) // 2]) ** 2 for each in segments) / (K * (w @ w))
        figures = (
            np.mean(P),
            np.var(P) + (np.mean(P) - level) ** 2,
            _variance_factor(w, problem.R, K) * level**2,
        )
        if not np.allclose(shown, figures, rtol=0.006, atol=0):
            return False
    return True


def check_stft(derivation: Derivation) -> list[Check]:
    problem = Problem(derivation)
    L, R, N, w = problem.L, problem.R, problem.N, problem.w
    X = problem.part("X")
    if X is None or X.shape != (problem.K, N):
        return [Check("There is a DFT for each whole frame.", False)]
    sums, probe = _Sums(problem, int(np.argmax(np.abs(X[0])))), L // 2 % N
    inverse = np.exp(2j * np.pi * (np.arange(N) * probe % N) / N) / N
    right, is_real = problem.is_as_typed, True
    for first, _, rows in _segments(problem):
        is_real, claimed = not np.iscomplexobj(rows), X[first : first + len(rows)]
        allowed = 1e-9 * L * np.abs(rows).max(axis=1) + 1e-300
        right &= bool(np.all(np.abs(sums(rows) - claimed[:, sums.bins]).max(axis=1) <= allowed))
        right &= bool(np.all(np.abs(claimed @ inverse - rows[:, probe::N] @ w[probe::N]) <= allowed / N))
    # Far from the ends, each sample must meet a part of some window that is not zero.
    seen = np.unique(np.flatnonzero(w) % R)
    invertible = N >= L and len(seen) == R
    checks = [
        Check(
            f"In each frame, the defining sum agrees at {sums.where}, and the inverse sum gives back a "
            "sample.",
            right,
        ),
        Check("No bin of a frame is higher than its ridge.", _is_ridge(problem, X, is_real)),
        Check(
            "Counting the samples that the frames hold gives the same verdict on inversion.",
            derivation.part("invertible").value is invertible,
        ),
    ]
    for part in derivation.parts:
        if part.name == "recovered":
            checks.append(Check("The recovered samples are those given.", _is_recovered(problem, part.value)))
    return checks


def _is_ridge(problem: Problem, X: Array, is_real: bool) -> bool:
    bins = problem.bins("ridge", is_real)
    if bins is None or len(bins) != len(X):
        return False
    for first, stop in batches("Checking", len(X), _READ // problem.N):
        highest = np.abs(X[first:stop]).max(axis=1)
        if np.any(np.abs(X[np.arange(first, stop), bins[first:stop]]) < highest * (1 - 1e-9)):
            return False
    return True


def _is_recovered(problem: Problem, recovered: object) -> bool:
    if not isinstance(recovered, t.Data):
        return False
    start, L = recovered.start or 0, problem.L
    if (
        len(recovered.values) != (problem.K - 1) * problem.R + L - 2 * start
        or problem.w[:start].max(initial=0) > 2e-9
    ):
        return False
    # A sample that only the window's foot holds comes back with that much less precision.
    allowed = (1e-9 + 1e-14 / problem.w[start : L - start].min()) * np.abs(recovered.values).max()
    return all(
        np.abs(recovered.values[first:stop] - problem.x[start + first : start + stop]).max() <= allowed
        for first, stop in batches("Checking", len(recovered.values), _READ)
    )
