"""Measure a designed filter's gain over the bands of its specification."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from flint import acb, arb
from numpy.typing import NDArray

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.record import Table
from symdsp.topics.iir.desk import Desk, decimal, real
from symdsp.topics.iir.request import Request
from symdsp.topics.iir.sections import Cascade
from symdsp.topics.specification import Edges, Interval

SLACK = 1e-9
_PEAKS, _ZOOMS, _ZOOM = 24, 4, np.linspace(-1, 1, 17)
Reals = NDArray[np.float64]


class Gain:
    """The logarithm of the gain, from distances to the roots. It neither overflows nor cancels."""

    def __init__(self, cascade: Cascade) -> None:
        self.poles, self.zeros = (
            np.array(list(map(complex, roots))) for roots in (cascade.poles, cascade.zeros)
        )
        self.level = float(abs(cascade.gain).log())

    def __call__(self, omega: Reals) -> Reals:
        points = np.exp(1j * omega)[..., None]
        above, below = (np.log(abs(points - roots) + 1e-300).sum(-1) for roots in (self.zeros, self.poles))
        return self.level + above - below

    def extreme(self, bands: list[Interval], sign: int) -> float:
        """Where sign·gain is greatest; at an end of a band, if it is as great there."""
        ends = np.array(sorted((end for band in bands for end in band), key=lambda end: end in (0, math.pi)))
        inner = np.concatenate([self._peaks(band, sign) for band in bands])
        places = np.concatenate([ends, inner])
        heights = sign * self(places)
        return float(places[np.argmax(heights >= heights.max() - 1e-11)])

    def _peaks(self, band: Interval, sign: int) -> Reals:
        low, high = band
        crowded = (1 - np.cos(np.linspace(0, np.pi, 64 + 8 * len(self.poles)))) / 2
        grid = np.union1d(low + (high - low) * crowded, np.clip(abs(np.angle(self.poles)), low, high))
        heights = np.pad(sign * self(grid), 1, constant_values=-np.inf)
        tops = np.flatnonzero((heights[1:-1] >= heights[:-2]) & (heights[1:-1] >= heights[2:]))
        tops = tops[np.argsort(-heights[1:-1][tops])[:_PEAKS]]
        gaps = np.pad(np.diff(grid), 1)
        places, reach = grid[tops], np.maximum(gaps[tops], gaps[tops + 1])
        for _ in range(_ZOOMS):
            near = np.clip(places[:, None] + reach[:, None] * _ZOOM, low, high)
            places, reach = near[np.arange(len(near)), np.argmax(sign * self(near), axis=1)], reach / 8
        return places


@dataclass(frozen=True)
class Reading:
    name: str
    place: Node
    gain: arb
    limit: arb
    sign: int  # 1 for an upper limit

    @property
    def excess(self) -> float:
        return float(self.sign * (self.gain - self.limit))


def passbands(edges: Edges) -> list[Interval]:
    return Edges(edges.band, cutoff=edges.wp).passbands if edges.wp else []


def stopbands(edges: Edges) -> list[Interval]:
    return Edges(edges.band, cutoff=edges.ws).stopbands if edges.ws else []


def measure(desk: Desk, request: Request, digital: Cascade) -> None:
    edges, board, gain = request.edges, desk.board, Gain(digital)
    wanted = []
    if edges.wp and request.passband:
        wanted.append(("Least in the passband", passbands(edges), real(request.passband.gain), -1))
        wanted.append(("Most in the passband", passbands(edges), arb(1), 1))
    if edges.ws and request.stopband:
        wanted.append(("Most in the stopband", stopbands(edges), real(request.stopband.gain), 1))
    if not wanted:
        return
    known = {edge.value: (edge.node, real(edge.exact)) for edge in edges.rising} | {math.pi: (t.PI, arb.pi())}
    readings = []
    for name, bands, limit, sign in wanted:
        found = gain.extreme(bands, sign)
        place, angle = known.get(found) or (b.mul(decimal(found / arb.pi()), t.PI), arb(found))
        readings.append(Reading(name, place, abs(digital.at(acb(0, angle).exp())), limit, sign))
    worst = max(readings, key=lambda reading: reading.excess)
    board.quantity("omega_worst", worst.place)  # for the checks to look at too
    met = worst.excess <= SLACK
    if met:
        verdict = "It keeps within its limits."
    elif request.is_bilinear:
        verdict = "At this order and cutoff it misses a limit."
    else:
        verdict = (
            "It misses a limit. Aliasing moves the gain away from the analog filter's, so leave some margin "
            "in the limits, or use the bilinear method."
        )
    desk.step(
        "measure", f"Measure the digital filter's gain over each band. {verdict}", _table(desk, readings)
    )
    miss = board.say(
        "by $@gap$ in gain, at $omega = @w$", gap=decimal(abs(worst.gain - worst.limit)), w=worst.place
    )
    board.verdict("meets_spec", "Meets the specification", met, () if met else miss)


def _table(desk: Desk, readings: list[Reading]) -> Table:
    board = desk.board
    rows = tuple(
        (
            (each.name,),
            (each.place,),
            (decimal(each.gain),),
            (t.ZERO if abs(each.gain - 1) < SLACK else decimal(20 * each.gain.log() / arb.const_log10()),),
            (decimal(each.limit),),
            ("yes" if each.excess <= SLACK else "no",),
        )
        for each in readings
    )
    claims = tuple(
        board.equation(board.math("|H(e^(j @w))|", w=each.place), decimal(each.gain)) for each in readings
    )
    return Table((("",), board.say("At $omega$"), ("Gain",), ("dB",), ("Limit",), ("Met",)), rows, claims)
