"""Ideal filters and inverse Fourier integrals in doubles, each with an estimate of its error."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from flint import acb, ctx
from numpy.typing import NDArray

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.numeric import integrals, tails
from symdsp.numeric.compare import Outcome
from symdsp.numeric.evaluate import Evaluator

Array = NDArray[Any]
Measure = tuple[Array, float]  # values, and a bound on their error
_REACH = 16384


def sharp_samples(evaluator: Evaluator, sequence: Node, indices: Sequence[float] | Array) -> Array:
    """In balls and just beside each index, so that a removable 0/0 of any order has its limit."""
    with ctx.workprec(1024):
        beside = [acb(float(index)) + 2.0**-60 for index in indices]
        return np.array([complex(value) for value in evaluator.over(sequence, n=beside)])


class Record:
    """A long stretch of a sequence, and indices at which it is worth looking."""

    def __init__(self, evaluator: Evaluator, sequence: Node) -> None:
        edges = [edge for edge in evaluator.edges(sequence, "n") if abs(edge) < _REACH]
        self.edges = [min([0, *edges]), max([0, *edges])]
        self.marks = sorted({-3, 0, 1, 2, 7, *(edge + k for edge in edges[:2] + edges[-2:] for k in (-1, 0))})
        self._first = self.edges[0] - 2 * _REACH
        indices = np.arange(self._first, self.edges[1] + 2 * _REACH + 1)
        self._values = np.array(evaluator.quick.over(sequence, n=indices))
        near = np.arange(-12, 13)
        self._values[near - self._first] = sharp_samples(evaluator, sequence, near)
        self.scale = float(np.abs(self(np.arange(self.edges[0] - 200, self.edges[1] + 200))).max()) or 1.0

    def __call__(self, indices: Array) -> Array:
        return self._values[indices - self._first]

    @property
    def grows(self) -> bool:
        return not np.abs(self(np.r_[-_REACH : 40 - _REACH, _REACH - 40 : _REACH])).max() < 4 * self.scale

    def means(self, frequency: float) -> list[float]:
        """Its size at a frequency, under a window and one half as wide. A tone is the same in both."""
        indices = np.arange(-2 * _REACH, 2 * _REACH)
        windows = (np.exp(-k * (indices / _REACH) ** 2) for k in (7, 28))
        turned = self(indices) * np.exp(-1j * frequency * indices)
        return [float(abs(turned @ window) / window.sum()) for window in windows]

    def diverges(self, cutoff: float) -> bool:
        """Whether its sum of sincs fails to settle."""
        return self.grows or not self.lowpassed(cutoff, [0.29])[1] < 1e-3 * self.scale

    def lowpassed(self, cutoff: float, times: Sequence[float]) -> Measure:
        """Σ x[k]·sin(cutoff(t − k))/(π(t − k)) at each time."""
        share = cutoff / math.pi

        def terms(indices: Array, time: float) -> Array:
            return self(indices) * share * np.sinc(share * (time - indices))

        def blurred(time: float) -> tails.Estimate:
            """Under a Gaussian, which best tells a tone from a cutoff that is close to it."""
            indices = np.arange(-_REACH, _REACH) + round(time)
            wide, narrow = (
                terms(indices, time) @ np.exp(-k * ((indices - time) / _REACH) ** 2) for k in (28, 56)
            )
            return complex(wide), 2 * abs(wide - narrow)

        def at(time: float) -> tails.Estimate:
            edges = [min(self.edges[0], math.floor(time)), max(self.edges[1], math.ceil(time))]
            if edges[0] < self.edges[0] - _REACH or edges[1] > self.edges[1] + _REACH:
                return 0j, math.inf
            found = tails.faded_sum(lambda k: terms(k, time), -math.inf, math.inf, edges)
            return min(
                found or (0j, math.inf),
                blurred(time),
                key=lambda estimate: np.nan_to_num(estimate[1], nan=np.inf),
            )

        values, errors = zip(*map(at, times), strict=True)
        return np.array(values), max(errors)

    def filtered(self, response: Callable[[Array], Array], jumps: Sequence[float], times: Array) -> Measure:
        """The inverse Fourier integral of X·H at each time, with X from an FFT under a flat-topped window."""
        results = []
        for reach in (_REACH // 2, _REACH):
            size = 4 * reach
            indices = np.arange(-reach, reach)
            padded = np.zeros(size, complex)
            half_bin = np.exp(-1j * np.pi * indices / size)
            padded[indices] = self(indices) * np.exp(-((1.35 * indices / reach) ** 12)) * half_bin
            width = 2 * np.pi / size
            grid = 2 * np.pi * np.fft.fftfreq(size) + width / 2
            gains = np.array(response(grid))
            for cell in {int(np.argmin(np.abs(grid - jump))) for jump in jumps}:
                gains[cell] = response(grid[cell] + width * (np.arange(4096) - 2047.5) / 4096).mean()
            product = np.fft.fft(padded) * gains / size
            results.append(np.array([product @ np.exp(1j * grid * time) for time in times]))
        return results[1], 4 * float(np.abs(results[1] - results[0]).max())


def agrees(claimed: Array, measured: Measure, scale: float) -> Outcome:
    """None if the measurement is too rough to tell."""
    values, error = measured
    gap = float(np.abs(claimed - values).max())
    if not math.isfinite(gap + error) or error > 1e-4 * scale:
        return None
    return bool(gap <= 1e-7 * scale + 2 * error)


def split_impulses(
    evaluator: Evaluator, spectrum: Node, variable: str
) -> tuple[Node, list[tuple[float, complex]]]:
    """A spectrum without its impulses δ(variable − place), and the place and area of each."""

    def keeping(node: Node, kept: Node | None) -> Node:
        if isinstance(node, t.Call) and node.name == "delta":
            return t.ONE if node == kept else t.ZERO
        return b.rebuild(t.map_children(node, lambda child: keeping(child, kept)))

    def value(node: Node, place: float) -> complex:
        return complex(evaluator.quick.over(node, **{variable: place})[0])

    smooth = keeping(spectrum, None)
    impulses = {node for node in t.walk(spectrum) if isinstance(node, t.Call) and node.name == "delta"}
    return smooth, [
        (-value(each.args[0], 0).real, value(keeping(spectrum, each), 0.377) - value(smooth, 0.377))
        for each in impulses
    ]


def jumps_within(evaluator: Evaluator, function: Node, variable: str, edge: float) -> list[float]:
    halves = ((-edge, 0.0), (0.0, edge))
    return [
        0.0,
        *(x for ends in halves for x in integrals.jumps(evaluator.quick, function, variable, {}, *ends)),
    ]


def inverse_transform(
    evaluator: Evaluator, spectrum: Node, variable: str, edge: float, times: Array
) -> Measure:
    """(1/2π)∫ X·e^(jΩt) over ±edge. A pole under an impulse counts by its principal value."""
    smooth, impulses = split_impulses(evaluator, spectrum, variable)
    tones = sum(
        (area * np.exp(1j * place * times) for place, area in impulses), np.zeros(len(times), complex)
    )
    if smooth == t.ZERO:
        return tones / (2 * np.pi), 0.0
    poles = [p for place, _ in impulses for p in (place, place - 2 * edge, place + 2 * edge)]
    cuts = (
        np.unique(
            np.round(
                np.array([-edge, edge, *jumps_within(evaluator, smooth, variable, edge), *poles]) / edge, 13
            )
        )
        * edge
    )
    # Panels of one width on both sides of a pole make its two sides cancel.
    margin = np.diff(cuts).min() / 3
    ends = [
        x for x in sorted([*cuts, *(p + side * margin for p in poles for side in (-1, 1))]) if abs(x) <= edge
    ]
    nodes, weights = np.polynomial.legendre.leggauss(24)
    earlier, error = np.full(len(times), np.nan + 0j), math.inf
    for panels in (3, 8, 40, 200, 1000):
        marks = np.concatenate([np.linspace(a, z, panels + 1)[:-1] for a, z in itertools.pairwise(ends)])
        halves = np.diff(marks, append=ends[-1])[:, None] / 2
        places = (marks[:, None] + halves * (nodes + 1)).ravel()
        terms = evaluator.quick.over(smooth, **{variable: places}) * (halves * weights).ravel()
        values = np.exp(1j * np.outer(times, places)) @ terms
        earlier, error = values, float(np.abs(values - earlier).max())
        if error <= 1e-9 * np.abs(terms).sum():
            break
    return (earlier + tones) / (2 * np.pi), error
