"""The window: its samples, its formula, and the lobes of its transform."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from flint import acb, ctx

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.record import Text
from symdsp.notation.atoms import read_number
from symdsp.notation.inputs.samples import require_points
from symdsp.notation.inputs.values import Typed
from symdsp.numeric.evaluate import Evaluator, Meaning
from symdsp.numeric.windows import COSINE_WEIGHTS, window
from symdsp.recordings.recording import Array
from symdsp.topics.spectral.lengths import constant
from symdsp.topics.spectral.numbers import BITS, written

MOST_PRECISE = 64  # samples of a window that are held beyond double precision
_MOST_BETA = 100
_MOST_MEASURED, _FINE = 1024, 2**19


class Taper:
    """w[n] for n = 0 … L − 1, which it defines on the board."""

    def __init__(self, board: Board, name: str, L: int, beta: Node | None) -> None:
        require_points(L)
        self.board, self.name, self.L, self.beta = board, name, L, beta
        self.values = window(name, L, Evaluator().real(beta) if beta else 0)
        if name in ("hann", "blackman", "bartlett") and L > 1:
            self.values[[0, -1]] = 0
        if not self.values.any():
            raise Refused(f"A {self.title} window of {L} samples is all zeros. Use a longer L, or Hamming's.")
        board.meanings["L"] = Meaning(b.number(L))
        if beta:
            board.meanings["beta"] = Meaning(beta)
        self.formula = self._formula()
        board.define("w", "n", self.formula or self._kaiser())

    @property
    def title(self) -> str:
        return self.name if self.name == "rectangular" else self.name.capitalize()

    def _formula(self) -> Node | None:
        if self.L == 1 or self.name == "rectangular":
            return t.ONE
        M = b.number(self.L - 1)
        if self.name == "bartlett":
            return self.board.math("1 - |2n/@M - 1|", M=M)
        if self.name == "kaiser":
            return None
        terms = []
        for order, weight in enumerate(COSINE_WEIGHTS[self.name]):
            wave = b.call("cos", b.div(b.mul(b.number(2 * order), t.PI, b.N), M)) if order else t.ONE
            term = b.mul(read_number(weight.lstrip("-")), wave)
            terms.append(b.neg(term) if weight[0] == "-" else term)
        return b.add(*terms)

    def _kaiser(self) -> Node:
        if self.L > MOST_PRECISE or self.beta is None:
            return t.Data(self.values, 0)
        with ctx.workprec(BITS):
            beta, M = Evaluator().over(self.beta)[0].mid(), self.L - 1
            heights = (beta * acb(4 * n * (M - n)).sqrt() / M for n in range(self.L))
            return t.Samples(tuple(written(x.bessel_i(0) / beta.bessel_i(0)) for x in heights), 0)

    @property
    def described(self) -> Text:
        """Such as "the Hann window w[n] = …", for 0 ≤ n < L."""
        say = self.board.say
        if self.formula:
            return say(f"the {self.title} window $w[n] = @formula$", formula=self.formula)
        middle = Fraction(self.L - 1, 2)
        root = self.board.math("@beta sqrt(1 - (n/@a - 1)^2)", beta=self.beta, a=t.Num(middle))
        shape = t.Div(b.call("I0", root), b.call("I0", self.beta or t.ZERO))
        return say("the Kaiser window $w[n] = @shape$", shape=shape)


def kaiser_shape(board: Board, name: str, beta: Typed | None) -> Node | None:
    if beta is None:
        if name == "kaiser":
            raise Refused("The Kaiser window needs beta, its shape: 5.48 puts the side lobes 40 dB down.")
        return None
    if name != "kaiser":
        raise Refused(f"beta shapes the Kaiser window only, and the window is {name}. Choose window kaiser.")
    if not 0 <= constant(board, beta, "beta") <= _MOST_BETA:
        raise Refused(f"beta must be from 0 to {_MOST_BETA}. Usual values are 2 to 12.")
    return beta.tree


@dataclass(frozen=True)
class Lobes:
    """|W(e^jω)| over its value at 0, measured at the frequencies `places`."""

    places: Array
    heights: Array
    width: float  # of the main lobe, between its two nulls
    side: float  # the highest side lobe, or 0 if there is none

    @classmethod
    def of(cls, values: Array) -> Lobes:
        # A long window has the lobes of a shorter one of its shape, only closer together.
        count = min(len(values), _MOST_MEASURED)
        shape = np.interp(np.linspace(0, len(values) - 1, count), np.arange(len(values)), values)
        heights = np.abs(np.fft.rfft(shape, _FINE)) / shape.sum()
        span = 0 if values[0] == 1 else 1  # a rectangle spans L samples, and a taper L − 1 intervals
        stretch = (count - span) / (len(values) - span) if count < len(values) else 1
        places = np.linspace(0, np.pi, len(heights)) * stretch
        rising = np.flatnonzero(np.diff(heights) > 1e-15)
        null = int(rising[0]) if len(rising) else len(heights) - 1
        return cls(places, heights, 2 * places[null], float(heights[null:].max()) if len(rising) else 0.0)

    @property
    def side_db(self) -> float:
        """How far the highest side lobe is below the main one."""
        return float(-20 * np.log10(max(self.side, 1e-16)))

    def ceiling(self, distance: Array) -> Array:
        """The most that |W| reaches at this distance from the centre, or further out."""
        envelope = np.maximum.accumulate(self.heights[::-1])[::-1]
        # Side lobes are never lower than at the far end, where the last one is cut off by π.
        last = self.heights[-max(2, int(len(self.heights) * self.width / self.places[-1] / 2)) :].max()
        beyond = np.minimum(1, self.places[-1] / np.maximum(distance, 1e-300))
        return np.maximum(np.interp(distance, self.places, envelope), min(last, self.side)) * beyond
