"""Linear convolution by the DFT: in one go, by overlap-add, and by overlap-save."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import sympy as sp

from symdsp.algebra.phasors import Number
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import LimitExceeded
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.figures import Stems
from symdsp.derivation.record import Equation, Line, Table, Text
from symdsp.notation.inputs.samples import require_points
from symdsp.notation.inputs.values import Typed
from symdsp.topics.dft import arrays, numbers
from symdsp.topics.dft.desk import INVERSE, Desk, counted, item
from symdsp.topics.dft.fft import fast_transform
from symdsp.topics.dft.signals import Signal, whole_number

_MOST_EXACT, _MOST_UNPADDED = 512, 32
_MOST_SHOWN = 6  # blocks
_MOST_COLUMNS = 14
_MOST_WORK = 2**31


@dataclass(frozen=True)
class Blocks:
    """How an input of `length` samples meets a filter of `taps`."""

    method: str
    length: int
    taps: int
    new: int  # samples in each block
    size: int  # of each DFT

    @property
    def saves(self) -> bool:
        return self.method == "overlap-save"

    @property
    def outputs(self) -> int:
        return self.length + self.taps - 1

    @property
    def count(self) -> int:
        return -(-(self.outputs if self.saves else self.length) // self.new)

    @property
    def lead(self) -> int:
        """The old samples at the front of each block."""
        return self.size - self.new if self.saves else 0


def convolve_by_dft(board: Board, x: Node, h: Node, method: str, block: Node | None) -> None:
    """Work y = x * h, where the board already knows x and h. "sum" is for arrays, and takes the fast path."""
    signals = Signal(board, "x", x), Signal(board, "h", h)
    spans = [signal.span("Convolution by the DFT") for signal in signals]
    length, taps = (last - first + 1 for first, last in spans)
    require_points(length + taps - 1)
    new = int(whole_number(board, Typed(block), "block")) if block and method.startswith("overlap") else None
    if isinstance(x, t.Data) or isinstance(h, t.Data) or max(length + taps - 1, new or 0) > _MOST_EXACT:
        _in_floating_point(signals, spans, method, new)
        return
    blocks = _exact_blocks(method, length, taps, new)
    values = [signal.exact(*span) for signal, span in zip(signals, spans, strict=True)]
    desk = Desk(board, sp.Integer(blocks.size), values[0] + values[1])
    limits = b.number(spans[1][0]), b.number(spans[1][1])
    board.define("y", "n", t.Bind("sum", desk.math("h[@m] x[n - @m]"), desk.m.name, limits))
    _explain_size(desk, blocks)
    start = spans[0][0] + spans[1][0]
    if spans[0][0] or spans[1][0]:
        text = "Count each sequence from its first sample. The output then starts at $n = @sum$."
        starts = t.Add((b.number(spans[0][0]), b.number(spans[1][0])))
        desk.step("block.origin", text, sum=t.Rel((starts, b.number(start)), ("=",)))
    work = _in_one_go if method == "dft" else _block_by_block
    _answer(desk, work(desk, blocks, desk.lifted(values[0]), desk.lifted(values[1]), start), start)


def _exact_blocks(method: str, length: int, taps: int, new: int | None) -> Blocks:
    if method == "dft":
        new = length
    elif new is None:
        # The smallest power of two that leaves as many new samples as old ones.
        new = max(4, 1 << max(2 * taps - 3, 0).bit_length()) - taps + 1
    size = new + taps - 1
    return Blocks(method, length, taps, new, size if size <= _MOST_UNPADDED else 1 << (size - 1).bit_length())


def _explain_size(desk: Desk, blocks: Blocks) -> None:
    if blocks.method == "dft":
        text = (
            "A product of DFTs gives a circular convolution. It equals the linear one if nothing wraps "
            "round, which takes $@sum$ points."
        )
    else:
        text = "With @new in each block and a filter of length @taps, a DFT needs $@sum$ points."
    least = blocks.new + blocks.taps - 1
    text += " Take @N, which suits the FFT." * (blocks.size > least)
    sides = t.Add((b.number(blocks.new), b.number(blocks.taps), t.Neg(t.ONE))), b.number(least)
    words: dict[str, Any] = {
        "sum": t.Rel(sides, ("=",)),
        "new": counted(blocks.new, "new sample"),
        "taps": blocks.taps,
        "N": blocks.size,
    }
    desk.step("block.size", text, implied=[desk.equation(*sides)], **words)


def _listing(desk: Desk, name: str, values: Sequence[Number], start: int = 0) -> Equation:
    return desk.equation(item(name, "n"), t.Samples(tuple(map(desk.shown, values)), start))


def _padded(desk: Desk, name: str, values: Sequence[Number]) -> tuple[Equation, list[Number]]:
    """Name N samples and their DFT. The lines that use the DFT check it against these samples."""
    padded = [*values, *[desk.field.zero] * (desk.size - len(values))]
    desk.store(name, padded)
    desk.define_transform(name.capitalize(), name)
    return _listing(desk, name, padded), fast_transform(desk, padded)


def _circular(
    desk: Desk, source: str, target: str, H: Sequence[Number], X: Sequence[Number]
) -> tuple[list[Line], list[Number]]:
    """The table of one product of DFTs, and the line with its inverse."""
    Y = [a * c for a, c in zip(X, H, strict=True)]
    y = fast_transform(desk, Y, INVERSE)
    spectrum, product = source.capitalize(), target.capitalize()
    desk.board.define(product, "k", b.mul(item(spectrum, "k"), item("H_p", "k")))
    term = b.mul(item(source, desk.m), item("h_p", desk.math("mod(n - @m, N)")))
    desk.board.define(target, "n", t.Bind("sum", term, desk.m.name, (t.ZERO, b.number(desk.size - 1))))
    written = t.Samples(tuple(map(desk.shown, y)), 0)
    return [
        desk.table("k", {spectrum: X, product: Y}),
        desk.equation(item(target, "n"), written, over="n"),
    ], y


def _filter(desk: Desk, h: Sequence[Number], when: str) -> list[Number]:
    listing, H = _padded(desk, "h_p", h)
    text = f"Pad $h$ with zeros to @N points, and take its DFT{when}."
    desk.step("block.filter", text, listing, desk.table("k", {"H_p": H}), N=desk.size)
    return H


def _in_one_go(desk: Desk, blocks: Blocks, x: list[Number], h: list[Number], start: int) -> list[Number]:
    H = _filter(desk, h, "")
    listing, X = _padded(desk, "x_p", x)
    (table, inverse), y = _circular(desk, "x_p", "y_p", H, X)
    text = "Do the same with $x$, and multiply bin by bin: $Y_p[k] = X_p[k] H_p[k]$."
    desk.step("block.multiply", text, listing, table)
    whole = _listing(desk, "y", y[: blocks.outputs], start)
    desk.step(
        "block.invert",
        "The inverse DFT holds the @count samples of $y$.",
        inverse,
        whole,
        count=blocks.outputs,
    )
    return y[: blocks.outputs]


def _block_by_block(desk: Desk, blocks: Blocks, x: list[Number], h: list[Number], start: int) -> list[Number]:
    H, zero = _filter(desk, h, " once for all blocks"), desk.field.zero
    stream = [*[zero] * blocks.lead, *x]
    text = (
        "Put @zeros in front of $x$, and cut blocks of @N samples that start @new apart, so that each "
        "overlaps the one before by @lead."
        if blocks.saves
        else "Cut $x$ into blocks of length @new, and pad each with zeros to @N."
    )
    text += " For each block, take the DFT, multiply it by $H_p[k]$, and invert."
    text += " That is a circular convolution with $h_p$."
    outputs = []
    with desk.board.under(
        "block.cut",
        desk.say(text, zeros=counted(blocks.lead, "zero"), lead=blocks.lead, N=blocks.size, new=blocks.new),
    ):
        for number in range(blocks.count):
            offset = number * blocks.new
            listing, X = _padded(desk, f"x{number}", stream[offset : offset + blocks.lead + blocks.new])
            lines, y = _circular(desk, f"x{number}", f"y{number}", H, X)
            outputs.append(y[blocks.lead :])
            if number < (blocks.count if blocks.count <= _MOST_SHOWN else 3):
                text = "Block @number gives output from $n = @first$ on."
                shown = lines if number == 0 or blocks.size in (2, 4) else lines[1:]
                desk.step("block.block", text, listing, *shown, number=number, first=start + offset)
        if blocks.count > _MOST_SHOWN:
            desk.step("block.others", "The other @count blocks go the same way.", count=blocks.count - 3)
    total = [zero] * (blocks.count * blocks.new + blocks.size)
    for number, output in enumerate(outputs):
        for place, value in enumerate(output, number * blocks.new):
            total[place] += value
    _join(desk, blocks, outputs, total[: blocks.outputs], start)
    return total[: blocks.outputs]


def _join(desk: Desk, blocks: Blocks, outputs: list[list[Number]], y: list[Number], start: int) -> None:
    whole = _listing(desk, "y", y, start)
    if blocks.saves:
        text = (
            "Wrapping round spoils the start of each output block. Drop @lead there, and join what is left."
        )
        kept = [
            desk.board.equation(
                item("y", "n"),
                t.Samples(tuple(map(desk.shown, output)), start + number * blocks.new),
                span=(start + number * blocks.new, start + (number + 1) * blocks.new - 1),
            )
            for number, output in enumerate(outputs[:_MOST_SHOWN])
        ]
        desk.step("block.save", text, *_ranged(kept), whole, lead=counted(blocks.lead, "sample"))
        return
    sums: list[Equation] = []
    for place, value in enumerate(y):
        reach = ((out, place - number * blocks.new) for number, out in enumerate(outputs))
        terms = [desk.shown(out[k]) for out, k in reach if 0 <= k < blocks.new + blocks.taps - 1]
        if len(terms) > 1 and len(sums) < 10:
            sums.append(desk.equation(item("y", start + place), numbers.total(terms), desk.shown(value)))
    text = "Each block's output starts @new after the one before. Add them where they overlap."
    fits = (
        len(y) <= _MOST_COLUMNS and blocks.count <= _MOST_SHOWN and all(t.size(desk.shown(v)) < 5 for v in y)
    )
    lines: list[Line] = [_staggered(desk, blocks, outputs, y, start, sums)] if fits else [*sums]
    desk.step("block.add", text, *lines, whole, new=counted(blocks.new, "sample"))


def _staggered(
    desk: Desk, blocks: Blocks, outputs: list[list[Number]], y: list[Number], start: int, sums: list[Equation]
) -> Table:
    """Each block's output in a row of its own, under the n that it belongs to."""
    rows: list[tuple[Text, ...]] = []
    for number, output in enumerate(outputs):
        places = (place - number * blocks.new for place in range(len(y)))
        cells = ((desk.shown(output[k]),) if 0 <= k < blocks.new + blocks.taps - 1 else () for k in places)
        rows.append(((f"block {number}",), *cells))
    rows.append(((item("y", "n"),), *((desk.shown(value),) for value in y)))
    header = ((b.N,), *((b.number(start + place),) for place in range(len(y))))
    return Table(header, tuple(rows), tuple(sums), (len(outputs) - 1,))


def _ranged(lines: list[Equation]) -> list[Equation]:
    """A list that holds n = 0 prints no range of its own, so say that it is only a part."""
    return [
        replace(line, remark=("for ", t.Rel((line.span[0], b.N, line.span[1]), ("<=", "<="))))
        if line.span
        and isinstance(listed := line.sides[1], t.Samples)
        and 0 <= -(listed.start or 0) < len(listed.items)
        else line
        for line in lines
    ]


def _answer(desk: Desk, y: Sequence[Number], start: int) -> None:
    label, items = item("y", "n"), tuple(map(desk.exact, y))
    gates = (b.call("delta", b.sub(b.N, b.number(place))) for place in range(start, start + len(y)))
    impulses = b.add(*map(b.mul, items, gates))
    desk.board.answer("y", label, impulses, [t.Samples(items, start)])
    desk.board.draw(
        Stems(label, t.Samples(items, start), "n", (b.number(start - 1), b.number(start + len(y))))
    )


def _cheapest_size(length: int, taps: int, whole: int) -> int:
    """The DFT length with the least work: two transforms for each block, and one for the filter."""

    def work(size: int) -> float:
        return (2 * math.ceil(length / (size - taps + 1)) + 1) * size * math.log2(size + 1)

    return min([whole, *(2**power for power in range(8, 27) if taps < 2**power < whole)], key=work)


def _in_floating_point(
    signals: Sequence[Signal], spans: Sequence[tuple[int, int]], method: str, new: int | None
) -> None:
    board = signals[0].board
    x, h = (signal.array(*span) for signal, span in zip(signals, spans, strict=True))
    if new is None and len(h) > len(x):
        x, h = h, x
    whole = arrays.quick_size(len(x) + len(h) - 1)
    if new is None:
        size = whole if method == "dft" else _cheapest_size(len(x), len(h), whole)
        new = size - len(h) + 1
    else:
        size = arrays.quick_size(new + len(h) - 1)
    blocks = Blocks("overlap-add" if method == "sum" else method, len(x), len(h), new, size)
    if blocks.count * size > _MOST_WORK:
        raise LimitExceeded(
            f"Blocks of {new} would pass the limit of 2^31 points in all. Use a longer block."
        )
    y = arrays.convolved(x, h, new, size, blocks.saves)
    desk, start = Desk(board, sp.Integer(size)), spans[0][0] + spans[1][0]
    if method == "dft" or blocks.count == 1:
        text = (
            "Pad both sequences to @N points, so that nothing wraps round, multiply their DFTs, and invert."
        )
    else:
        text = "Convolve by @method, in @count blocks of @new new samples, with DFTs of @N points."
    desk.step("block.size", text, N=size, method=blocks.method, count=blocks.count, new=new)
    arrays.say_fast(desk, "this is done")
    board.define("y", "n", t.Data(y, start))
    board.answer("y", item("y", "n"), t.Data(y, start))
    board.draw(arrays.stems(item("y", "n"), y, start=start))
