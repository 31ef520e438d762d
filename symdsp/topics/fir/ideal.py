"""The ideal filter of the window method, and its impulse response in closed form."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import Board, integral
from symdsp.derivation.record import Line
from symdsp.topics.fir.amplitude import Array
from symdsp.topics.fir.numbers import decimal, near
from symdsp.topics.fir.problem import Band, Problem
from symdsp.topics.fir.shapes import middle
from symdsp.topics.specification import Edge, angle

_OMEGA = t.Sym("omega")


@dataclass(frozen=True)
class Ideal:
    """A gain for each band, with a cutoff between each two."""

    bands: tuple[Band, ...]
    cutoffs: tuple[Edge, ...]

    def samples(self, M: int) -> Array:
        """h_d[n] for n = 0 … M: a sum of lowpass filters, one for each jump in the gain."""
        offsets = np.abs(np.arange(M + 1) - M / 2)
        shares = np.array([*(edge.value / np.pi for edge in self.cutoffs), 1])
        jumps = -np.diff([*(band.gain for band in self.bands), 0])
        h = np.sinc(np.outer(offsets, shares)) @ (jumps * shares)
        return np.where(np.abs(h) > 1e-15 * np.abs(jumps).sum(), h, 0.0)


def place_cutoffs(board: Board, problem: Problem) -> Ideal:
    if not problem.has_transitions:
        return Ideal(problem.bands, problem.edges.cutoff)
    cutoffs, lines = [], []
    for place, (low, high) in enumerate(problem.transitions, 1):
        exact = (low.exact + high.exact) / 2
        node = angle(exact)
        symbol = board.quantity("wc" if len(problem.bands) == 2 else f"w_c{place}", node)
        cutoffs.append(Edge(symbol, exact, node, float(exact), node))
        means = (
            board.math("(@x + @y)/2", x=x, y=y) for x, y in ((low.symbol, high.symbol), (low.node, high.node))
        )
        lines.append(board.equation(symbol, *means, node))
    board.step(
        "fir.cutoff",
        "A window smears a jump in the ideal response equally to both sides, so put "
        + ("the cutoff in the middle of the" if len(lines) == 1 else "a cutoff in the middle of each")
        + " transition band.",
        *lines,
    )
    return Ideal(problem.bands, tuple(cutoffs))


def write_ideal(board: Board, ideal: Ideal, M: int) -> None:
    """Define h_d[n], by the inverse transform."""
    delay = board.math("e^(-j @half omega)", half=middle(M))
    ends = list(pairwise([t.ZERO, *(edge.node for edge in ideal.cutoffs), t.PI]))
    passing = [(band.gain_node, *pair) for band, pair in zip(ideal.bands, ends, strict=True) if band.gain]

    def response(size: Node, phase: Node) -> Node:
        ranges = (
            t.Rel((size, high), ("<=",)) if low == t.ZERO else t.Rel((low, size, high), ("<", "<="))
            for _, low, high in passing
        )
        return t.Cases(tuple(b.mul(gain, phase) for gain, _, _ in passing), tuple(ranges), t.ZERO)

    turn = b.call("arg", b.Z)
    board.define("H_d", "z", response(b.call("abs", turn), t.substitute(delay, {"omega": turn})))
    H = board.math("H_d(e^(j omega))")
    board.step(
        "fir.ideal-response",
        board.say(
            "A causal filter with symmetric samples from 0 to $M = @M$ delays by $M/2 = @half$, so give the "
            "ideal response that delay too.",
            M=M,
            half=middle(M),
        ),
        board.equation(H, response(b.call("abs", _OMEGA), delay)),
    )
    _invert(board, ideal, M, passing)


def _invert(board: Board, ideal: Ideal, M: int, passing: list[tuple[Node, Node, Node]]) -> None:
    m = b.sub(b.N, middle(M))
    wave = b.call("cos", b.mul(_OMEGA, m))
    by_band = b.add(
        *(b.mul(b.div(gain, t.PI), integral(wave, "omega", low, high)) for gain, low, high in passing)
    )
    jumps = [
        board.write(board.exact(one.gain_node) - board.exact(two.gain_node))
        for one, two in pairwise(ideal.bands)
    ]
    last = ideal.bands[-1].gain_node
    terms = [b.mul(last, b.call("delta", m))]
    heights = [last]
    for jump, edge in reversed(list(zip(jumps, ideal.cutoffs, strict=True))):
        terms.append(b.div(b.mul(jump, b.call("sin", b.mul(edge.node, m))), b.mul(t.PI, m)))
        heights.append(b.div(b.mul(jump, edge.symbol), t.PI))
    closed = b.add(*terms)
    h = board.define("h_d", "n", closed)
    inverse = b.mul(
        board.math("1/(2 pi)"),
        integral(board.math("H_d(e^(j omega)) e^(j omega n)"), "omega", b.neg(t.PI), t.PI),
    )
    sentence = (
        "Invert the transform, $@h = @inverse$. The frequencies $omega$ and $-omega$ pair into a cosine"
    )
    sentence += ", and each jump in the gain leaves one ideal lowpass term." if len(jumps) > 1 else "."
    if last != t.ZERO:
        sentence += (
            " The edge at $pi$ leaves an impulse, since $sin(pi m)/(pi m) = delta[m]$ for a whole $m$."
        )
    # Off the centre the integrals may cancel to few digits, so there the check takes an absolute tolerance.
    gap = near(b.sub(by_band, closed), 0, max(band.gain for band in ideal.bands))
    around = replace(gap, span=(b.number(M // 2 - 8), b.number(M // 2 + 8)))
    lines: list[Line] = [board.equation(h, by_band, closed, span=(M // 2, M // 2))]
    if M % 2 == 0:
        sentence += " At the centre the formula is 0/0, so take its limit."
        centre = b.add(*heights)
        value = decimal(board, t.substitute(centre, {edge.symbol.name: edge.node for edge in ideal.cutoffs}))
        lines.append(board.equation(b.call("h_d", b.number(M // 2)), centre, value))
    board.step(
        "fir.ideal-impulse-response", board.say(sentence, h=h, inverse=inverse), *lines, implied=[around]
    )
