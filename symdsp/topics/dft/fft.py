"""The tasks `fft` and `ifft`: the split, the order, each stage, the flow graph and the cost."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Sequence

import numpy as np

from symdsp.algebra.phasors import Number
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.record import Table
from symdsp.notation.inputs.values import Typed
from symdsp.topics.dft import arrays, numbers, splitting
from symdsp.topics.dft.butterflies import Plan, Stage, objects
from symdsp.topics.dft.desk import FORWARD, INVERSE, MOST_EXACT, Desk, Direction, cells, chain, item
from symdsp.topics.dft.direct import twiddle_table
from symdsp.topics.dft.flow_graph import flow_graph
from symdsp.topics.dft.framing import Frame
from symdsp.topics.dft.signals import Signal, length
from symdsp.topics.dft.transform import draw_samples, spectrum_signal, stated

_MOST_DRAWN = 16
_MOST_OWN, _LARGEST_RADIX = 2**16, 512  # past these the library's FFT takes over
_NAMES = {"dit": "decimation in time", "dif": "decimation in frequency", "mixed-radix": "a mixed-radix FFT"}


def derive_fft(board: Board, x: Typed, N: Typed | None, method: str) -> None:
    signal = Signal(board, "x", x.tree)
    size = length(board, N, [signal])
    board.question = board.say(
        "Find the @N-point DFT of $@x$ by @method.", N=size, x=stated("x", x.tree), method=_NAMES[method]
    )
    plan = _work(Frame(signal, size), method, FORWARD)
    board.answer("multiplications", "Complex multiplications", plan.multiplications)
    board.answer("additions", "Complex additions", plan.additions)
    board.answer("direct_multiplications", "Multiplications by the definition", plan.N**2)


def derive_ifft(board: Board, X: Typed, N: Typed | None, method: str) -> None:
    signal = spectrum_signal(board, X)
    size = length(board, N, [signal])
    board.question = board.say(
        "Find the @N-point inverse DFT of $@X$ by @method.",
        N=size,
        X=stated("X", X.tree, "k"),
        method=_NAMES[method],
    )
    _work(Frame(signal, size, index="k"), method, INVERSE)


def exact_columns(desk: Desk, plan: Plan, values: Sequence[Number], way: Direction) -> list[list[Number]]:
    twiddles = [desk.field.twiddle(way.sign * k, plan.N) for k in range(plan.N)]
    return [list(column) for column in plan.columns(objects(values), objects(twiddles))]


def fast_transform(desk: Desk, values: Sequence[Number], way: Direction = FORWARD) -> list[Number]:
    """The exact transform of values that are padded to N points, with no steps."""
    N = desk.size
    padded = [*values, *[desk.field.zero] * (N - len(values))]
    sums = exact_columns(desk, Plan(N), padded, way)[-1]
    return [value / N for value in sums] if way.is_inverse else sums


def _work(frame: Frame, method: str, way: Direction) -> Plan:
    board, N = frame.signal.board, int(frame.N)
    plan = Plan(N, method == "dif")
    if method != "mixed-radix" and not plan.is_radix_2:
        raise Refused(
            f"A radix-2 FFT needs a length that is a power of 2, and this one is {N}. Pad with zeros by "
            f"giving N = {1 << N.bit_length()}, which samples the spectrum at other frequencies, or keep "
            "the length with method mixed-radix."
        )
    values = frame.exact() if N <= MOST_EXACT and not isinstance(frame.signal.tree, t.Data) else None
    desk = Desk(board, frame.N, values or ())
    frame.explain(desk, values)
    desk.define_transform(way.target, frame.name, way)
    splitting.explain(desk, plan, frame.name, way)
    if values is None:
        _in_floating_point(desk, plan, frame, way)
    else:
        _exactly(desk, plan, frame.name, desk.lifted(values), way)
    splitting.count(desk, plan)
    return plan


def _in_floating_point(desk: Desk, plan: Plan, frame: Frame, way: Direction) -> None:
    N, label = plan.N, item(way.target, way.outer)
    splitting.pattern(desk, plan, way)
    if N > _MOST_OWN or max(plan.radices, default=1) > _LARGEST_RADIX:
        result = arrays.transformed(frame.array(), way)
        arrays.say_fast(desk, "the values are computed")
    else:
        twiddles = np.exp(-2j * np.pi * way.sign * np.arange(N) / N)
        with np.errstate(all="ignore"):
            result = arrays.cleaned(plan.output(deque(plan.columns(frame.array() + 0j, twiddles), 1)[0]))
        result = arrays.real_if_it_is(result / N) if way.is_inverse else result
        desk.step(
            "fft.floating-point",
            "Exact values would not help at this length, so the stages are run in floating point"
            + (", and the output is divided by @N." if way.is_inverse else "."),
            N=N,
        )
    desk.board.answer(way.target, label, t.Data(result))
    drawn = (label, result) if way.is_inverse else (b.call("abs", label), np.abs(result))
    desk.board.draw(arrays.stems(*drawn, way.outer))


def _exactly(desk: Desk, plan: Plan, source: str, values: list[Number], way: Direction) -> None:
    columns = exact_columns(desk, plan, values, way)
    sums = list(plan.output(objects(columns[-1])))
    results = [value / plan.N for value in sums] if way.is_inverse else sums
    if plan.N > _MOST_DRAWN:
        splitting.pattern(desk, plan, way)
        desk.step(
            "fft.run",
            "Run the stages in exact arithmetic" + (", and divide by @N." if way.is_inverse else "."),
            desk.table(way.outer, {way.target: results}),
            N=plan.N,
        )
    elif plan.N > 1:
        _show_stages(desk, plan, source, columns, way)
        _read_off(desk, plan, results, way)
    desk.answer(way.target, item(way.target, way.outer), results)
    if way.is_inverse or plan.N > _MOST_DRAWN:
        draw_samples(desk, way.target, results, way.outer)


def _show_stages(desk: Desk, plan: Plan, source: str, columns: list[list[Number]], way: Direction) -> None:
    order = range(plan.N) if plan.in_frequency else plan.reversal.tolist()
    names = [[item(source, index) for index in order]]
    if not plan.in_frequency and len(plan.stages) > 1:
        text = "The repeated splitting leaves the input in @kind-reversed order."
        table = _order_table(desk, plan, source, columns[0])
        desk.step("fft.reversal", text, table, kind="bit" if plan.is_radix_2 else "digit")
    used = range(plan.N // 2 if plan.is_radix_2 else plan.N)
    desk.step(
        "fft.twiddles", "These twiddle factors are used.", twiddle_table(desk, [way.sign * r for r in used])
    )
    for number, stage in enumerate(plan.stages, 1):
        desk.store(f"v{number}", columns[number])
        names.append([item(f"v{number}", line) for line in range(plan.N)])
        _show_stage(desk, plan, stage, way, columns[number - 1 : number + 1], names[-2:], number)
    desk.step(
        "fft.flow-graph",
        "The flow graph shows all of it. Above each line is its value, and below it any factor on the way."
        + " Where more than two lines meet, they make a small DFT whose own factors are in the tables."
        * (not plan.is_radix_2),
        draw=[flow_graph(desk, plan, way, columns, names)],
    )


def _digits(index: int, radices: Sequence[int]) -> list[str]:
    return [str(int(digit)) for digit in np.unravel_index(index, radices)]


def _order_table(
    desk: Desk,
    plan: Plan,
    name: str,
    values: Sequence[Number],
    origin: Callable[[int], list[Node]] = lambda _: [],
) -> Table:
    rows, claims = [], []
    joint = "" if plan.is_radix_2 else " "
    for line, index in enumerate(plan.reversal.tolist()):
        digits = _digits(line, plan.radices)
        sides = [item(name, index), *origin(line), desk.shown(values[line])]
        rows.append(cells(line, joint.join(digits), joint.join(digits[::-1]), chain(sides)))
        claims.append(desk.equation(*sides))
    written = "binary" if plan.is_radix_2 else "digits in bases " + ", ".join(map(str, plan.radices))
    return Table(cells("line", written, "reversed", "value"), tuple(rows), tuple(claims))


def _butterfly(
    desk: Desk, plan: Plan, stage: Stage, way: Direction, line: int, inputs: Sequence[Node]
) -> Node:
    """What a line becomes, in terms of the lines before it."""
    legs, leg = stage.lines(line), stage.leg(line)
    if plan.in_frequency:
        upper, lower = (inputs[source] for source in legs)
        if not leg:
            return t.Add((upper, lower))
        return t.Mul((t.Add((upper, t.Neg(lower))), desk.twiddle(way.sign * stage.exponent(line, plan.N))))
    terms = [inputs[legs[0]]]
    for place, source in enumerate(legs[1:], 1):
        turn = 0 if stage.radix == 2 else place * leg * (plan.N // stage.radix)
        twiddle = desk.twiddle(way.sign * ((stage.exponent(source, plan.N) + turn) % plan.N))
        term = t.Mul((twiddle, inputs[source]))
        terms.append(t.Neg(term) if stage.radix == 2 and leg else term)
    return numbers.total(terms, 5)


def _show_stage(
    desk: Desk,
    plan: Plan,
    stage: Stage,
    way: Direction,
    columns: Sequence[Sequence[Number]],
    names: Sequence[Sequence[Node]],
    number: int,
) -> None:
    before = [desk.shown(value) for value in columns[0]]
    after = [desk.forms(value) if stage.radix == 2 else [desk.shown(value, 14)] for value in columns[1]]
    # The numbers are put in only where the page has room for them.
    roomy = stage.radix * max(map(t.size, before)) + max(sum(map(t.size, forms)) for forms in after) <= 37
    rows, claims = [], []
    for line in range(plan.N):
        sides = [
            _butterfly(desk, plan, stage, way, line, inputs) for inputs in (names[0], before)[: 1 + roomy]
        ]
        rows.append(cells(names[1][line], *sides, chain(after[line])))
        claims.append(desk.equation(names[1][line], *sides, *after[line]))
    if plan.in_frequency:
        text = "Stage @s halves each block of @block: add the lines @gap apart, and twiddle their difference."
    elif stage.gap == 1:
        text = "Stage @s takes the @block-point DFT of each group of @block neighbouring lines."
    else:
        text = "Stage @s joins @radix DFTs of @gap points into each DFT of @block points."
    header = cells("node", "butterfly", *["with numbers"] * roomy, "value")
    table = Table(header, tuple(rows), tuple(claims), tuple(range(stage.block - 1, plan.N - 1, stage.block)))
    desk.step("fft.stage", text, table, s=number, block=stage.block, gap=stage.gap, radix=stage.radix)


def _read_off(desk: Desk, plan: Plan, results: list[Number], way: Direction) -> None:
    last, scale = f"v{len(plan.stages)}", b.number(plan.N if way.is_inverse else 1)
    divide = ", and divide by @N." if way.is_inverse else "."
    if plan.in_frequency and plan.N > 2:
        values = [results[index] for index in plan.reversal]
        table = _order_table(desk, plan, way.target, values, lambda line: [b.div(item(last, line), scale)])
        desk.step("fft.reversal", "The output is in bit-reversed order, so sort it" + divide, table, N=plan.N)
        return
    lines = [
        desk.equation(
            item(way.target, k),
            b.div(item(last, k), scale),
            desk.shown(value),
        )
        for k, value in enumerate(results)
    ]
    text = "The last stage is in natural order, so read it off" + divide
    if way.is_inverse:
        desk.step("fft.output", text, *lines, N=plan.N)
    else:
        desk.step("fft.output", text, desk.equation(item("X", "k"), item(last, "k"), over="k"), implied=lines)
