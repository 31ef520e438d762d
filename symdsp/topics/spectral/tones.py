"""A formula that is a sum of sinusoids: where each tone's copy of the window's transform lies."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import sympy as sp
from sympy import Expr

from symdsp.algebra.balls import rough
from symdsp.algebra.polar_form import polar
from symdsp.algebra.symbols import released
from symdsp.base import build as b
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import Board, summation
from symdsp.derivation.record import Text
from symdsp.derivation.signals import normal_form
from symdsp.numeric.fourier import fourier_sums
from symdsp.recordings.recording import Array
from symdsp.topics.spectral.numbers import about, table
from symdsp.topics.spectral.peaks import MOST_TONES, apart, local_maxima
from symdsp.topics.spectral.source import Source
from symdsp.topics.spectral.taper import Lobes, Taper

_MOST_SUMMED, _MOST_IN_A_LINE = 2048, 8


@dataclass(frozen=True)
class Tone:
    """The term weight·e^(j·frequency·n), with the frequency in (−π, π]."""

    frequency: Expr
    weight: Expr

    @property
    def place(self) -> float:
        return rough(self.frequency).real

    @property
    def size(self) -> float:
        return abs(rough(self.weight))


def tones_of(source: Source, L: int) -> list[Tone]:
    """The complex exponentials that x is a sum of under the window. Empty if it is not such a sum."""
    if source.is_list:
        return []
    board = source.board
    try:
        sequence = normal_form(board, source.tree)
    except Refused:
        return []
    pieces = (sequence.disjoint(board.facts) or sequence).pieces
    weights: dict[Expr, Expr] = {}
    for piece in pieces:
        start, stop = released(piece.start), released(piece.stop)
        if stop < 0 or start >= L:
            continue
        for mode in piece.formula.modes:
            radius, angle = polar(released(mode.base))
            if start > 0 or stop < L - 1 or mode.weights.degree or radius != 1:
                return []
            angle -= 2 * sp.pi * int(np.ceil(rough(angle).real / (2 * np.pi) - 0.5 - 1e-12))
            weights[angle] = weights.get(angle, 0) + released(mode.weights.coefficients[0])
    tones = [Tone(angle, weight) for angle, weight in weights.items() if abs(rough(weight))]
    return (
        sorted(tones, key=lambda tone: (abs(tone.place), -tone.place)) if len(tones) <= 2 * MOST_TONES else []
    )


def listed(tones: list[Tone], is_real: bool) -> list[Tone]:
    """A real signal's tones come in pairs, of which one is named."""
    return sorted((tone for tone in tones if tone.place >= 0 or not is_real), key=lambda tone: tone.place)


def explain_copies(
    source: Source, taper: Taper, tones: list[Tone], N: int, is_real: bool, by_hand: bool
) -> None:
    """`by_hand` leaves the name V to the DFT."""
    board, gain = source.board, taper.values.sum()
    lines = []
    if not by_hand and taper.L <= _MOST_SUMMED and len(tones) <= _MOST_IN_A_LINE:
        for name, body in (("W", "w[n] z^-n"), ("V", "w[n] x[n] z^-n")):
            board.define(name, "z", summation(board.math(body), "n", b.number(0), b.number(taper.L - 1)))
        copies = (b.mul(board.write(tone.weight), _shifted(board, tone.frequency)) for tone in tones)
        lines.append(board.equation(b.call("V", board.math("e^(j omega)")), b.add(*copies)))
    rate = source.rate
    header: list[Text | str] = [
        board.say("Tone at $omega$"),
        *["in Hz"] * (rate is not None),
        "in bins",
        "Height of its copy",
    ]
    rows = [
        [
            board.write(tone.frequency),
            *([about(tone.place / (2 * np.pi) * float(rate), 6)] if rate is not None else []),
            about(tone.place / (2 * np.pi) * N, len(str(int(abs(tone.place) * N / 6))) + 2),
            about(tone.size * gain),
        ]
        for tone in listed(tones, is_real)
    ]
    halves = " A sinusoid of amplitude $A$ is two of them, at plus and minus its frequency, with $|c| = A/2$."
    board.step(
        "spectrum.copies",
        board.say(
            "Each term $c e^(j omega0 n)$ of $x[n]$ puts a copy of the window's transform at $omega0$, "
            "of height $|c|$ times the window's sum, @gain." + halves * is_real,
            gain=about(gain, 5),
        ),
        *lines,
        table(header, rows),
    )


def _shifted(board: Board, frequency: Expr) -> Node:
    return b.call("W", board.math("e^(j @angle)", angle=b.sub(board.math("omega"), board.write(frequency))))


def peak_of_each(
    tones: list[Tone], magnitude: Array, w: Array, lobes: Lobes, is_real: bool
) -> list[int | None]:
    """For each listed tone, the local maximum that its main lobe makes or shares, if there is one."""
    N = len(magnitude)
    maxima = local_maxima(magnitude, is_real)
    places = np.array([tone.place for tone in tones])
    sizes = np.array([tone.size for tone in tones])
    reach = max(lobes.width / 2, 2 * np.pi / N) * (1 + 1e-9)
    found: list[int | None] = []
    for tone in listed(tones, is_real):
        distances = apart(2 * np.pi * maxima / N, tone.place)
        if not len(maxima) or distances.min() > reach:
            found.append(None)
            continue
        k = int(maxima[np.argmin(distances)])
        near = apart(places, 2 * np.pi * k / N) <= reach
        # The maximum is a side lobe of a stronger tone unless main lobes make up most of it.
        offsets = k / N - places[near] / (2 * np.pi)
        made = sizes[near] * np.abs(fourier_sums(w, offsets))
        main = made[apart(2 * np.pi * offsets, 0) <= max(lobes.width / 2, np.pi / N) * (1 + 1e-9)].sum()
        found.append(k if main >= magnitude[k] / 2 else None)
    return found
