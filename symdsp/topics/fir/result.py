"""What every design ends with: its phase, its measured errors, the answer and the figures."""

from __future__ import annotations

import math

import numpy as np

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.limits import DEGREE
from symdsp.derivation.board import Board, summation
from symdsp.derivation.figures import Curves, Gain, Panel, Stems, Tolerance
from symdsp.derivation.record import Line, Table, Text
from symdsp.topics.fir.amplitude import Amplitude, Array
from symdsp.topics.fir.measure import Reading, measure, meets, worst
from symdsp.topics.fir.numbers import MOST_PRINTED, decibels, in_pi, near
from symdsp.topics.fir.problem import Problem
from symdsp.topics.fir.shapes import middle

_SHORT = 16  # up to this order H(z) is printed with the answer
_OMEGA = t.Sym("omega")


def conclude(board: Board, problem: Problem, h: Array) -> None:
    M = len(h) - 1
    samples = t.Data(h, 0, MOST_PRINTED)
    board.define("h", "n", samples)
    H = board.define("H", "z", summation(board.math("h[n] z^-n"), "n", t.ZERO, b.number(M)))
    _write_phase(board, h)
    board.answer("M", t.Sym("M"), M)
    board.answer("h", b.call("h", b.N), samples)
    if M <= DEGREE:
        terms = (b.mul(b.rounded(value), b.power(b.Z, b.number(-n))) for n, value in enumerate(h))
        board.answer("H", H, b.add(*terms), shown=M <= _SHORT)
    board.answer("b", t.Sym("b"), t.Data(h.copy()), shown=False)
    board.answer("a", t.Sym("a"), t.Data(np.ones(1)), shown=False)
    board.answer("linear_phase_type", "Linear-phase type", 1 + M % 2)
    readings = measure(h, problem.bands) if problem.has_transitions else []
    if readings:
        _write_readings(board, problem, h, readings)
        _warn_of_overshoot(board, problem, h, readings)
    _draw(board, problem, h, readings)


def _write_phase(board: Board, h: Array) -> None:
    amplitude = Amplitude(h)
    M, lines = amplitude.M, list[Line]()
    if M <= DEGREE:
        waves = (
            b.call("cos", b.mul(middle(round(2 * k)), _OMEGA)) if k else t.ONE for k in amplitude.multiples
        )
        terms = [term for term in map(b.mul, map(b.rounded, amplitude.weights), waves) if term != t.ZERO]
        delay = board.math("e^(-j @half omega)", half=middle(M))
        lines.append(board.equation(board.math("H(e^(j omega))"), b.mul(delay, b.elide(terms, 8))))
    board.step(
        "fir.linear-phase",
        board.say(
            "The samples are symmetric, $h[M - n] = h[n]$, and $M$ is @parity, so the filter is of type "
            "@kind. "
            "They pair into cosines, leaving a pure delay of $M/2 = @half$.",
            parity="odd" if M % 2 else "even",
            kind="II" if M % 2 else "I",
            half=middle(M),
        ),
        *lines,
        implied=[board.equation(board.math("h[M - n]"), board.math("h[n]"))],
    )


def _write_readings(board: Board, problem: Problem, h: Array, readings: list[Reading]) -> None:
    rows: list[tuple[Text, ...]] = []
    claims = []
    for reading in readings:
        band = reading.band
        level: Text = () if band.gain else (" (", decibels(reading.error), " dB)")
        row = (band.stretch,), (band.gain_node,), (b.rounded(reading.error), *level), (in_pi(reading.place),)
        limit = (
            ((band.allowed.node,), ("yes" if reading.is_within else "no",))
            if band.allowed
            else (("any",), ("yes",))
        )
        rows.append((*row, *limit) if problem.has_tolerances else row)
        place = b.rounded(reading.place)
        real = b.call("re", board.math("H(e^(j @w)) e^(j @w M/2)", w=place))
        claims.append(near(b.call("abs", b.sub(real, band.gain_node)), reading.error, 1 + np.abs(h).sum()))
    header = ("Band", "Gain", "Largest error", "At", "Allowed", "Met")[: len(rows[0])]
    outcome = " Every tolerance is met." if meets(readings) else " The design misses the specification."
    board.step(
        "fir.measure",
        "Measure the response at each band's edges and at the peaks of its ripples."
        + outcome * problem.has_tolerances,
        Table(tuple((word,) for word in header), tuple(rows), tuple(claims)),
    )
    for kind, error in worst(readings).items():
        board.answer(f"{kind}_error", f"{kind.capitalize()} error", b.rounded(error))
    if problem.has_tolerances:
        board.verdict("meets_spec", "Meets the specification", meets(readings))


def _warn_of_overshoot(board: Board, problem: Problem, h: Array, readings: list[Reading]) -> None:
    ceiling = max(reading.band.gain + reading.error for reading in readings)
    amplitude = Amplitude(h)
    found = (amplitude.farthest(0, low.value, high.value) for low, high in problem.transitions)
    place, height = max(found, key=lambda peak: peak[1])
    if height > 1.1 * ceiling:
        board.warn(
            f"The gain rises to {height:.4g} at ω = {place / math.pi:.3g}π, in a transition band, where the "
            "specification sets no limit. Make the transitions equally narrow to prevent that."
        )


def _draw(board: Board, problem: Problem, h: Array, readings: list[Reading]) -> None:
    size = board.math("|H(e^(j omega))|")
    in_db = t.Logic(",", (size, t.Words("dB")))
    gain, whole = Gain(((h, [1.0]),)), (t.ZERO, t.PI)
    limits = [
        (r.band.low, r.band.high, r.band.gain - r.band.allowed.value, r.band.gain + r.band.allowed.value)
        for r in readings
        if r.band.allowed
    ]
    scheme = tuple(
        Tolerance(start, stop, low if low > 0 else None, high) for start, stop, low, high in limits
    )
    scheme_db = tuple(
        Tolerance(each.start, each.stop, *(x and 20 * math.log10(x) for x in (each.low, each.high)))
        for each in scheme
    )
    lowest = min(
        [*(r.error for r in readings if r.error and not r.band.gain), *(high for *_, high in limits)],
        default=1e-3,
    )
    depth = max(30 + 20 * math.log10(max(band.gain for band in problem.bands) / lowest), 50)
    board.draw(
        Stems(b.call("h", b.N), t.Data(h, 0), span=(t.ZERO, b.number(len(h) - 1))),
        Curves(size, ((size, gain),), "omega", whole, scheme=scheme),
    )
    panels: list[Panel] = [
        Curves(
            in_db,
            ((in_db, Gain(gain.sections, decibels=True)),),
            "omega",
            whole,
            floor=depth,
            scheme=scheme_db,
        )
    ]
    passing = [reading for reading in readings if reading.band.gain]
    if passing:
        reading = max(passing, key=lambda r: r.error / (r.band.allowed.value if r.band.allowed else 1))
        band = reading.band
        reach = 1.4 * max(reading.error, band.allowed.value if band.allowed else 1e-12)
        label = t.Logic(",", (size, t.Words("passband")))
        margin = 0.1 * (band.high - band.low)
        span = b.rounded(max(band.low - margin, 0)), b.rounded(min(band.high + margin, math.pi))
        own = tuple(each for each in scheme if each.start == band.low)
        heights = band.gain - reach, band.gain + reach
        panels.append(Curves(label, ((label, gain),), "omega", span, scheme=own, heights=heights))
    board.draw(*panels)
