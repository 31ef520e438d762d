"""The task `chirp`: samples of the DTFT along an arc, as a convolution with a chirp."""

from __future__ import annotations

import numpy as np
import sympy as sp
from sympy import Expr

from symdsp.algebra.equality import is_real
from symdsp.algebra.phasors import Phasors
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import LimitExceeded, Refused
from symdsp.derivation.board import Board
from symdsp.derivation.figures import Stems
from symdsp.notation.inputs.samples import require_points
from symdsp.notation.inputs.values import Typed
from symdsp.notation.text import to_text
from symdsp.topics.dft import arrays
from symdsp.topics.dft.desk import Desk, item
from symdsp.topics.dft.signals import Array, Signal, whole_number
from symdsp.topics.dft.transform import stated

_MOST_EXACT = 32
_MOST_SUMMED = 4096
_SIZE = b.call("abs", item("X", "k"))


def derive(board: Board, x: Typed, start: Typed, step: Typed, M: Typed) -> None:
    signal = Signal(board, "x", x.tree)
    first, last = signal.span("The chirp transform")
    count = int(whole_number(board, M, "M"))
    origin, spacing = _frequency(board, start, "start"), _frequency(board, step, "step")
    require_points(last - first + count)
    frequency = board.math("@start + @step k", start=start.tree, step=step.tree)
    board.question = board.say(
        "Find $@X$, the DTFT of $@x$ at $omega = @frequency$ for $0 <= k <= @last$, by the chirp transform.",
        X=item("X", "k"),
        x=stated("x", x.tree),
        frequency=frequency,
        last=count - 1,
    )
    if max(last - first + 1, count) <= _MOST_EXACT:
        _exactly(signal, origin, spacing, count)
        return
    if origin.free_symbols or spacing.free_symbols:
        raise LimitExceeded(f"With a symbolic frequency, the limit is {_MOST_EXACT} samples and frequencies.")
    desk = Desk(board, sp.Integer(count))
    _explain(desk, signal, origin, spacing)
    X = _in_floating_point(signal.array(first, last), first, origin, spacing, count)
    arrays.say_fast(desk, "the convolution is done")
    board.answer("X", item("X", "k"), t.Data(X))
    board.draw(arrays.stems(_SIZE, np.abs(X), "k"))


def _frequency(board: Board, given: Typed, name: str) -> Expr:
    value = None if isinstance(given.tree, t.Samples) else board.exact(given.tree)
    if (
        value is None
        or t.free_names(given.tree) & {"n", "k", "z"}
        or not (value.is_finite and is_real(value))
    ):
        raise Refused(
            f"{name} is a real frequency in rad/sample, such as pi/8, and not {to_text(given.tree)}."
        )
    return value


def _explain(desk: Desk, signal: Signal, origin: Expr, spacing: Expr) -> None:
    board, (first, last) = desk.board, signal.span("")
    n, k = board.scope.symbol("n"), sp.Symbol("k", real=True)
    words = {"first": first, "last": last, "w": origin + spacing * k, "step": spacing}
    definition = desk.math("sum(x[n] e^(-j @w n), n=@first..@last)", **words)
    chirp = board.write(sp.exp(sp.I * spacing * n**2 / 2))
    weighted = desk.math("x[n] @turn conj(h[n])", turn=sp.exp(-sp.I * origin * n))
    for name, variable, body in (("X", "k", definition), ("h", "n", chirp), ("g", "n", weighted)):
        board.define(name, variable, body)
    convolution = desk.math("sum(g[n] h[k - n], n=@first..@last)", **words)
    board.define("v", "k", convolution)
    desk.step(
        "chirp.square",
        "The samples wanted are $X[k] = @definition$. Write the product $k n$ in squares, so that "
        "$k$ and $n$ meet only in $k - n$.",
        board.equation(desk.math("k n"), desk.math("(n^2 + k^2 - (k - n)^2)/2")),
        definition=definition,
    )
    lines = [desk.equation(item("h", "n"), chirp)]
    if last - first < _MOST_SUMMED:
        whole = b.mul(b.call("conj", item("h", "k")), convolution)
        lines += [desk.equation(item("g", "n"), weighted), desk.equation(item("X", "k"), whole, over="k")]
    desk.step(
        "chirp.convolution",
        "Each square gives a chirp $h$. So weight $x$ to get $g$, convolve it with $h$, and weight again.",
        *lines,
    )


def _exactly(signal: Signal, origin: Expr, spacing: Expr, count: int) -> None:
    first, last = signal.span("")
    samples = signal.exact(first, last)
    desk = Desk(signal.board, sp.Integer(count))
    field = Phasors(1, [*samples, sp.exp(sp.I * origin), sp.exp(sp.I * spacing / 2)])
    _explain(desk, signal, origin, spacing)

    lags = range(-last, count - first)
    h = {lag: field.number(sp.exp(sp.I * spacing * lag**2 / 2)) for lag in lags}
    g = [
        field.number(value) * field.number(sp.exp(-sp.I * (origin * n + spacing * n**2 / 2)))
        for n, value in enumerate(samples, first)
    ]
    v = [sum((value * h[k - n] for n, value in enumerate(g, first)), field.zero) for k in range(count)]
    X = [value * field.number(sp.exp(-sp.I * spacing * k**2 / 2)) for k, value in enumerate(v)]
    desk.step("chirp.weight", "Weight the samples.", desk.table("n", {"g": g}, first))
    desk.step(
        "chirp.filter",
        "Only $@low <= n <= @high$ of the chirp reaches these outputs, so it can be an FIR filter.",
        desk.table("n", {"h": list(h.values())}, lags[0]),
        low=lags[0],
        high=lags[-1],
    )
    desk.step(
        "chirp.outputs",
        "Convolve to get $v[k] = @sum$, and multiply by $conj(h[k])$.",
        desk.table("k", {"v": v, "X": X}),
        sum=desk.board.meanings["v"].body,
    )
    desk.answer("X", item("X", "k"), X)
    sizes = t.Samples(tuple(b.call("abs", desk.shown(value)) for value in X), 0)
    desk.board.draw(Stems(_SIZE, sizes, "k", (t.ZERO, b.number(count - 1))))


def _phasors(angle: Expr, multiples: Array) -> Array:
    """e^(j·angle·multiple). The turns are kept in 64-bit fixed point, where whole ones drop out exactly."""
    turn = sp.N(angle / (2 * sp.pi), 60) % 1 * 2**64
    wrapped = multiples.astype(np.uint64) * np.uint64(int(turn) % 2**64)
    return np.exp(2j * np.pi * (wrapped + multiples * float(turn - int(turn))) / 2.0**64)


def _in_floating_point(x: Array, first: int, origin: Expr, spacing: Expr, count: int) -> Array:
    if abs(first) > 2**30:
        raise LimitExceeded("The sequence starts too far out: the limit is n = 2^30. Shift it towards n = 0.")
    n, k = first + np.arange(len(x)), np.arange(count)
    g = x * _phasors(-origin, n) * _phasors(-spacing / 2, n * n)
    h = _phasors(spacing / 2, np.arange(-n[-1], count - first) ** 2)
    size = arrays.quick_size(len(h))
    with np.errstate(all="ignore"):
        v = np.fft.ifft(np.fft.fft(g, size) * np.fft.fft(h, size))[len(x) - 1 : len(h)]
    return arrays.cleaned(v * _phasors(-spacing / 2, k * k))
