"""The task `circular-convolve`: by the matrix, by concentric circles, or by the DFT."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from symdsp.algebra.phasors import Number
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.record import Equation, Table
from symdsp.notation.inputs.values import Typed
from symdsp.topics.dft import arrays, numbers
from symdsp.topics.dft.circles import circles
from symdsp.topics.dft.circular_formula import by_wrapping
from symdsp.topics.dft.desk import INVERSE, MOST_EXACT, Desk, cells, item
from symdsp.topics.dft.fft import fast_transform
from symdsp.topics.dft.flow_graph import caption
from symdsp.topics.dft.framing import Frame
from symdsp.topics.dft.signals import Signal, length
from symdsp.topics.dft.transform import draw_samples, stated

_MOST_WORKED, _WIDEST_MATRIX, _MOST_ON_A_CIRCLE = 12, 12, 16


def circular_sum(desk: Desk, x: Sequence[Number], h: Sequence[Number]) -> list[Number]:
    live = [(m, value) for m, value in enumerate(x) if value]
    return [sum((value * h[n - m] for m, value in live), desk.field.zero) for n in range(len(x))]


def derive(board: Board, x: Typed, h: Typed, N: Typed | None, method: str) -> None:
    signals = [Signal(board, "x", x.tree), Signal(board, "h", h.tree)]
    size = length(board, N, signals, symbolic=True)
    board.question = board.say(
        "Find the @N-point circular convolution of $@x$ and $@h$.",
        N=size,
        x=stated("x", x.tree),
        h=stated("h", h.tree),
    )
    if not size.is_Integer:
        by_wrapping(board, signals, size)
        return
    frames = [Frame(signal, size, periodic=True) for signal in signals]
    few = size <= MOST_EXACT and not any(isinstance(signal.tree, t.Data) for signal in signals)
    values = [frame.exact() if few else [] for frame in frames]
    desk = Desk(board, size, values[0] + values[1])
    for frame, samples in zip(frames, values, strict=True):
        frame.explain(desk, samples)
    first, second = (frame.name for frame in frames)
    term = b.mul(item(first, desk.m), item(second, desk.math("mod(n - @m, N)")))
    body = t.Bind("sum", term, desk.m.name, (t.ZERO, board.node(size - 1)))
    board.define("y", "n", body)
    text = "In a circular convolution the shifted index counts modulo @N: $y[n] = @body$."
    desk.step("circular.definition", text, N=size, body=body)
    if not few:
        _in_floating_point(desk, frames)
        return
    work = {"matrix": _by_matrix, "circles": _by_circles, "dft": _by_dft}[method]
    y = work(desk, (first, second), desk.lifted(values[0]), desk.lifted(values[1]))
    _compare_with_linear(desk, (first, second), desk.lifted(values[0]), desk.lifted(values[1]), y)
    desk.answer("y", item("y", "n"), y)
    draw_samples(desk, "y", y)


def _in_floating_point(desk: Desk, frames: Sequence[Frame]) -> None:
    x, h = (frame.array() for frame in frames)
    real = not (np.iscomplexobj(x) or np.iscomplexobj(h))
    forward, inverse = (np.fft.rfft, np.fft.irfft) if real else (np.fft.fft, np.fft.ifft)
    with np.errstate(all="ignore"):
        y = arrays.whole_if_inputs_are(arrays.cleaned(inverse(forward(x) * forward(h), len(x))), x, h)
    arrays.say_fast(desk, "the two DFTs are multiplied and the product is inverted")
    desk.board.answer("y", item("y", "n"), t.Data(y))
    desk.board.draw(arrays.stems(item("y", "n"), y))


def _products(desk: Desk, n: int, x: Sequence[Number], h: Sequence[Number], y: Number) -> Equation:
    pairs = [(value, h[n - m]) for m, value in enumerate(x)]
    if len(pairs) > 6:
        pairs = [(a, c) for a, c in pairs if a and c]
    terms = [numbers.product(desk.shown(a), desk.shown(c)) for a, c in pairs]
    return desk.equation(item("y", n), numbers.total(terms), *desk.forms(y))


def _rest(desk: Desk, y: Sequence[Number], worked: int) -> None:
    if worked < len(y):
        desk.step("circular.rest", "The others go the same way.", desk.table("n", {"y": y[worked:]}, worked))


def _by_matrix(desk: Desk, names: tuple[str, str], x: list[Number], h: list[Number]) -> list[Number]:
    N, y = desk.size, circular_sum(desk, x, h)
    entries = [desk.shown(value, 9) for value in h]
    # A matrix too wide for the page keeps its first columns and its last.
    width = min(_WIDEST_MATRIX, max(3, 40 // max(map(_width, entries))))
    columns: list[int | None] = [*range(N)] if width >= N else [*range(width - 2), None, N - 1]
    lines: list[int | None] = [*range(N)] if N <= _MOST_WORKED else [0, 1, 2, None, N - 1]
    rows = [
        cells("…" if n is None else n, *("…" if n is None or m is None else entries[n - m] for m in columns))
        for n in lines
    ]
    headings = ("…" if m is None else desk.math("@m = @place", place=0) if m == 0 else m for m in columns)
    claims = tuple(desk.equation(item(names[1], n), entry) for n, entry in enumerate(entries))
    desk.step(
        "circular.matrix",
        "Write $@h$ down the first column. Each next column is the one before it, moved down one place "
        "with its last entry brought to the top.",
        Table(cells(b.N, *headings), tuple(rows), claims),
        h=item(names[1], "n"),
    )
    worked = N if N <= _MOST_WORKED else 3
    desk.step(
        "circular.rows",
        "Multiply each row by the column of samples $@x$.",
        *(_products(desk, n, x, h, y[n]) for n in range(worked)),
        x=item(names[0], desk.m),
    )
    _rest(desk, y, worked)
    return y


def _width(node: Node) -> int:
    rounded = sum(isinstance(part, t.Num) and (part.approximate or part.places > 0) for part in t.walk(node))
    return t.size(node) + 2 * rounded + 1


def _by_circles(desk: Desk, names: tuple[str, str], x: list[Number], h: list[Number]) -> list[Number]:
    N, y = desk.size, circular_sum(desk, x, h)
    outer, inner = (
        [caption(desk, value, item(name, n), 8) for n, value in enumerate(values)]
        for name, values in zip(names, (x, h), strict=True)
    )
    worked = N if N <= 8 else 4
    for n in range(0, worked, 2):
        shifts = range(n, min(n + 2, worked))
        text = (
            "Set $@x$ anticlockwise on the outer circle and $@h$ clockwise on the inner one, both from the "
            "filled marks. Multiply the samples that face each other, and add. For each next $n$, turn the "
            "inner circle one place anticlockwise."
            if n == 0
            else "Turn the inner circle on, to @turns places from its start."
        )
        desk.step(
            "circular.circles",
            text,
            *(_products(desk, shift, x, h, y[shift]) for shift in shifts),
            draw=[circles(outer, inner, shift) for shift in shifts if N <= _MOST_ON_A_CIRCLE],
            x=item(names[0], "n"),
            h=item(names[1], "n"),
            turns=list(shifts),
        )
    _rest(desk, y, worked)
    return y


def _by_dft(desk: Desk, names: tuple[str, str], x: list[Number], h: list[Number]) -> list[Number]:
    X, H = fast_transform(desk, x), fast_transform(desk, h)
    Y = [a * c for a, c in zip(X, H, strict=True)]
    y = fast_transform(desk, Y, INVERSE)
    sums = [desk.define_transform(target, source) for target, source in zip("XH", names, strict=True)]
    desk.step(
        "circular.transforms",
        "Take the DFT of each sequence, with $W_N = e^(-j 2 pi/N)$.",
        *(desk.equation(item(name, "k"), body, over="k") for name, body in zip("XH", sums, strict=True)),
        desk.table("k", {"X": X, "H": H}),
    )
    desk.store("Y", Y)
    desk.step(
        "circular.multiply",
        "Circular convolution multiplies the DFTs, bin by bin.",
        desk.line("Y[k] = X[k] H[k]", "k"),
        desk.table("k", {"Y": Y}),
    )
    desk.step(
        "circular.invert",
        "Take the inverse DFT.",
        desk.line("y[n] = (1/N) sum(Y[k] W_N^(-k n), k=0..N-1)", "n"),
        desk.table("n", {"y": y}),
    )
    return y


def _compare_with_linear(
    desk: Desk, names: tuple[str, str], x: list[Number], h: list[Number], y: list[Number]
) -> None:
    N, zero = desk.size, desk.field.zero
    if not any(x) or not any(h):
        return
    needed = sum(max(n for n, value in enumerate(values) if value) for values in (x, h)) + 1
    if needed <= N:
        text = (
            "The linear convolution has @needed samples, which fit into @N points. So here the two are equal."
        )
        desk.step("circular.linear", text, needed=needed, N=N)
        return
    linear = circular_sum(desk, [*x, *[zero] * N], [*h, *[zero] * N])[:needed]
    term = b.mul(item(names[0], desk.m), item(names[1], b.sub(b.N, desk.m)))
    limits = desk.math("max(0, n - N + 1)"), desk.math("min(n, N - 1)")
    desk.board.define("y_L", "n", t.Bind("sum", term, desk.m.name, limits))
    sums = (
        desk.equation(
            item("y", n), t.Add((desk.shown(linear[n]), desk.shown(linear[n + N]))), desk.shown(y[n])
        )
        for n in range(min(needed - N, 4))
    )
    desk.step(
        "circular.linear",
        "The linear convolution $y_L[n]$ has @needed samples. Those from $n = N$ on wrap round onto the "
        "first ones, which is time aliasing. With @needed points or more, the two would be equal.",
        desk.equation(item("y_L", "n"), t.Samples(tuple(map(desk.shown, linear)), 0)),
        desk.line("y[n] = y_L[n] + y_L[n + N]", "n"),
        *sums,
        needed=needed,
    )
