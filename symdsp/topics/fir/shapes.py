"""The windows as the course gives them: their formulas, and the table of their properties."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import LimitExceeded, Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import Board, summation
from symdsp.derivation.record import Line
from symdsp.notation.inputs.values import Typed, tree_of
from symdsp.numeric.windows import COSINE_WEIGHTS, window
from symdsp.topics.fir.amplitude import Array
from symdsp.topics.fir.numbers import read_number

_LARGEST_BETA = 25


@dataclass(frozen=True)
class Tabulated:
    """The main lobe is about `lobe`·π/(M + `extra`) wide. `error_db` is a designed filter's peak error."""

    sidelobe_db: int
    lobe: int
    error_db: int
    extra: int = 0

    def width(self, M: Node) -> Node:
        return b.div(b.mul(b.number(self.lobe), t.PI), b.add(M, b.number(self.extra)))


TABLE = {
    "rectangular": Tabulated(-13, 4, -21, extra=1),
    "bartlett": Tabulated(-25, 8, -25),
    "hann": Tabulated(-31, 8, -44),
    "hamming": Tabulated(-41, 8, -53),
    "blackman": Tabulated(-57, 12, -74),
}
_ABOUT = {
    "rectangular": "keeps every sample from 0 to $M$ as it is",
    "bartlett": "is a triangle, which rises from 0 to 1 at $n = M/2$ and falls again",
    "hann": "is one period of a raised cosine, which falls to 0 at both ends",
    "hamming": "is a raised cosine on a small pedestal, which cancels most of the first side lobe",
    "blackman": "adds a second harmonic to the raised cosine, to taper more gently still",
    "kaiser": "tapers more as $beta$ grows, and is built on the modified Bessel function $I0$",
}


@dataclass(frozen=True)
class Shape:
    """A window of any length."""

    name: str
    beta: float = 0.0
    beta_node: Node = t.ZERO

    @property
    def title(self) -> str:
        return self.name if self.name == "rectangular" else self.name.capitalize()

    def samples(self, M: int) -> Array:
        """Exactly symmetric, and exactly 0 at ends that should be."""
        w = window(self.name, M + 1, self.beta)
        return np.where(w > 1e-15, (w + w[::-1]) / 2, 0.0)


def read_shape(board: Board, name: str, beta: Typed | None) -> Shape:
    if beta is None:
        return Shape(name)
    if name != "kaiser":
        raise Refused(f"Only the Kaiser window has a beta, and this one is {name}. Leave out beta.")
    value = read_number(board, "beta", beta.tree)
    if value < 0:
        raise Refused("beta cannot be negative: 0 gives the rectangular window, and more gives a taper.")
    return kaiser(value, beta.tree)


def kaiser(beta: float, node: Node) -> Shape:
    if beta > _LARGEST_BETA:
        raise LimitExceeded(
            f"beta = {beta:g} is too large: the limit is {_LARGEST_BETA}, past which the side lobes are lost "
            "in rounding."
        )
    return Shape("kaiser", beta, node)


def require_samples(shape: Shape, M: int) -> None:
    if not shape.samples(M).any():
        raise Refused(f"The {shape.title} window is 0 at both ends, so M = 1 leaves nothing. Use a larger M.")


def write_window(board: Board, shape: Shape, M: int) -> None:
    """Define w[n], in general and with this problem's numbers. The board must know M."""
    general, numeric = (
        _formula(board, shape, t.Sym("M"), t.Sym("beta")),
        _formula(board, shape, b.number(M), shape.beta_node),
    )
    w = board.define("w", "n", general)
    lines: list[Line] = [board.equation(w, *[general] * (shape.name != "rectangular"), numeric)]
    if shape.name == "kaiser":
        board.quantity("beta", shape.beta_node)
        series = summation(board.math("((x/2)^k/k!)^2"), "k", t.ZERO, t.INFINITY)
        lines.append(board.equation(board.define("I0", "x", series), series))
    sentence = f"The {shape.title} window {_ABOUT[shape.name]}. It has $M + 1 = @count$ samples."
    board.step("window.formula", board.say(sentence, count=M + 1), *lines)


def _formula(board: Board, shape: Shape, M: Node, beta: Node) -> Node:
    half = t.Num(M.value / 2) if isinstance(M, t.Num) else b.div(M, b.number(2))
    if shape.name == "bartlett":
        ramp = b.div(b.mul(b.number(2), b.N), M)
        ranges = t.Rel((t.ZERO, b.N, half), ("<=", "<=")), t.Rel((half, b.N, M), ("<", "<="))
        return t.Cases((ramp, b.sub(b.number(2), ramp)), ranges, t.ZERO)
    if shape.name == "kaiser":
        root = board.math("sqrt(1 - (2n/@M - 1)^2)", M=M)
        body = b.div(b.call("I0", b.mul(beta, root)), b.call("I0", beta))
    else:
        waves = (b.call("cos", b.div(b.mul(b.number(2 * k), t.PI, b.N), M)) if k else t.ONE for k in range(3))
        body = b.add(*map(b.mul, map(tree_of, COSINE_WEIGHTS[shape.name]), waves))
    return t.Cases((body,), (t.Rel((t.ZERO, b.N, M), ("<=", "<=")),), t.ZERO)


def middle(M: int) -> Node:
    """M/2 as a decimal."""
    return t.Num(Fraction(M, 2))
