"""How far an estimate of the power spectrum scatters: in theory, and as measured on white noise."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction

import numpy as np

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import summation
from symdsp.numeric.evaluate import Evaluator
from symdsp.numeric.windows import window
from symdsp.recordings.recording import Array
from symdsp.topics.spectral.frames import Framing, averaged_periodogram
from symdsp.topics.spectral.numbers import about, item, table, worked
from symdsp.topics.spectral.source import Samples, Source, noise_in
from symdsp.topics.spectral.taper import MOST_PRECISE, Taper

SCATTER_RULE = "estimate.scatter"
_MOST_LAGS, _LEAST_BINS = 4, 32


def correlations(w: Array, framing: Framing) -> Array:
    """Of the windows of two segments that are 1, 2, … apart, as far as they overlap."""
    if framing.K == 1:
        return np.zeros(0)
    products = np.fft.irfft(np.abs(np.fft.rfft(w, 2 * len(w))) ** 2)
    return products[framing.R : len(w) : framing.R][: framing.K - 1] / (w @ w)


def factor(w: Array, framing: Framing) -> float:
    c = correlations(w, framing)
    return float(1 + 2 * (1 - np.arange(1, len(c) + 1) / framing.K) @ c**2) / framing.K


def explain(taper: Taper, framing: Framing) -> Node:
    """Gives the variance over the square of the true spectrum."""
    board, K = taper.board, framing.K
    one = (
        "For a random signal, and away from $omega = 0$ and $pi$, the variance of one periodogram is about "
        "the square of the true spectrum, however long it is."
    )
    if K == 1:
        board.step(
            "estimate.variance", f"{one} More samples give more bins, not better ones; averaging does."
        )
        return t.ONE
    c = correlations(taper.values, framing)
    if not len(c):
        board.step(
            "estimate.variance",
            f"{one} Segments that do not overlap are nearly independent, so averaging multiplies it by:",
            board.equation(board.math("1/K"), b.number(Fraction(1, K))),
        )
        return b.number(Fraction(1, K))
    text = (
        f"{one} Averaging $K$ independent ones would multiply it by $1/K$, but these overlap. The windows of "
        "segments $m$ apart have the correlation $@c = (1/(L U)) @overlap$, and their periodograms "
        "$@c^2$, so "
        "the factor is $@general$."
    )
    m = t.Sym("m")
    overlap = summation(board.math("w[n] w[n + m R]"), "n", t.ZERO, board.math("L - 1 - m R"))
    terms = summation(board.math("(1 - m/K) @c^2", c=item("c", m)), "m", t.ONE, b.number(len(c)))
    general = board.math("(1/K) (1 + 2 @terms)", terms=terms)
    sentence = board.say(text, c=item("c", m), overlap=overlap, general=general)
    value = factor(taper.values, framing)
    worth = board.say(" That is as good as @count independent segments.", count=about(1 / value, 3))
    if framing.L > MOST_PRECISE or len(c) > _MOST_LAGS:
        found = board.say(" With $c[1] ≈ @c$ it comes to @value.", c=about(c[0]), value=b.rounded(value))
        board.step("estimate.variance", sentence + found + worth)
        return b.rounded(value)
    board.define("c", "m", t.Div(overlap, board.math("L U")))
    lags = [(item("c", lag), worked(board, item("c", lag))) for lag in range(1, len(c) + 1)]
    shares = (
        b.mul(b.number(1 - Fraction(lag, K)), t.Pow(pair[1], b.number(2))) for lag, pair in enumerate(lags, 1)
    )
    filled = t.Div(b.add(t.ONE, t.Mul((b.number(2), b.add(*shares)))), b.number(K))
    exact = worked(board, general)
    board.step(
        "estimate.variance",
        sentence + worth,
        *(board.equation(*pair) for pair in lags),
        board.equation(filled, exact),
    )
    return exact


def white_level(source: Source) -> float | None:
    """The true spectrum of a formula that is a constant times noise[n]."""
    calls = noise_in(source.tree)
    if len(calls) != 1 or calls[0].args[0] != b.N:
        return None

    def scale(node: Node) -> Node | None:
        if node == calls[0]:
            return t.ONE
        parts = (node.top,) if isinstance(node, t.Div) else t.children(node)
        inner = next((part for part in parts if noise_in(part)), None)
        found = scale(inner) if inner and isinstance(node, t.Mul | t.Div | t.Neg) else None
        return found and t.map_children(node, lambda child: found if child is inner else child)

    size = scale(source.tree)
    return None if size is None or t.free_names(size) else abs(Evaluator().quick.over(size)[0]) ** 2 or None


def show_scatter(source: Source, x: Samples, taper: Taper, framing: Framing, mean: complex) -> None:
    """White noise has the same true spectrum at every bin, so the bins are so many trials."""
    level, board = white_level(source), source.board
    if level is None or framing.L < 2 * _LEAST_BINS:
        return
    if framing.K == 1:
        sizes = [size for size in (framing.L // 16, framing.L // 4, framing.L) if size >= 2 * _LEAST_BINS]
        trials = [Framing(size, size, size, size) for size in sizes]
        lesson = "As $L$ grows, the variance stays where it is."
    else:
        counts = sorted({max(1, framing.K // share) for share in (framing.K, 16, 4, 1)})
        trials = [replace(framing, Q=(count - 1) * framing.R + framing.L, N=framing.L) for count in counts]
        lesson = "As $K$ grows, the variance falls about as $1/K$."
    rows = []
    for trial in trials:
        w = window(taper.name, trial.L, Evaluator().real(taper.beta) if taper.beta else 0)
        P = averaged_periodogram(x, w, trial, mean)[1 : (trial.L + 1) // 2]
        spread, expected = np.mean((P - level) ** 2), factor(w, trial) * level**2
        rows.append(
            [
                b.number(trial.L),
                b.number(trial.K),
                *(about(float(v), 3) for v in (P.mean(), spread, expected)),
            ]
        )
    board.step(
        SCATTER_RULE,
        board.say(
            "This noise has the true spectrum @level at every bin, so the scatter of the bins between 0 and "
            f"$pi$ round that value measures the variance. {lesson}",
            level=about(level, 5),
        ),
        table([t.Sym("L"), t.Sym("K"), "Mean", "Variance", "Variance in theory"], rows),
    )
