"""The tasks `dft`, `dfs` and `idft`: choose between the sums, a closed form and the fast path."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import sympy as sp
from sympy import Expr

from symdsp.algebra.phasors import Number
from symdsp.algebra.sequence import Piece
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.figures import Stems
from symdsp.notation.inputs.samples import in_n
from symdsp.notation.inputs.values import Typed
from symdsp.topics.dft import aliasing, arrays, closed_form, direct, polar
from symdsp.topics.dft.desk import FORWARD, INVERSE, MOST_EXACT, Desk, Direction, item
from symdsp.topics.dft.framing import Frame
from symdsp.topics.dft.signals import Signal, length

_MOST_SERIES, _LONGEST_SERIES = 6, 4096


def stated(name: str, tree: Node, index: str = "n") -> Node:
    """An input as the question shows it."""
    if index == "k" and isinstance(tree, t.Samples) and not tree.start:
        tree = t.Samples(tree.items)
    elif index == "k" and isinstance(tree, t.Data):
        tree = t.Data(tree.values)
    return t.Rel((item(name, index), tree), ("=",))


def spectrum_signal(board: Board, X: Typed) -> Signal:
    board.scope.symbols.pop("k", None)
    return Signal(board, "X", in_n(X.tree))


def derive_dft(board: Board, x: Typed, N: Typed | None) -> None:
    signal = Signal(board, "x", x.tree)
    size = length(board, N, [signal], symbolic=True)
    board.question = board.say("Find the @N-point DFT of $@x$.", N=size, x=stated("x", x.tree))
    _work(Frame(signal, size), FORWARD, "The DFT")


def derive_dfs(board: Board, x: Typed, N: Typed | None) -> None:
    signal = Signal(board, "x", x.tree)
    period = signal.period if N is None and not signal.is_list else None
    if N is None and not period and signal.extent is None and "N" not in t.free_names(x.tree):
        raise Refused("No period was found for x. Give N, and n = 0 … N - 1 is taken as one period.")
    size = length(board, Typed(board.write(period)) if period else N, [signal], symbolic=True)
    board.question = board.say(
        "Find the discrete Fourier series of the sequence of period @N that is made from $@x$.",
        N=size,
        x=stated("x", x.tree),
    )
    if period:
        repeats = board.equation(board.math("x[n + @N]", N=size), item("x", "n"))
        board.step("dfs.period", board.say("Every term repeats after @N samples.", N=size), repeats)
    elif signal.extent is None and size.is_Integer and not (signal.period and size % signal.period == 0):
        board.warn(f"x is not known to have period {size}, so n = 0 … {size - 1} is taken as one period.")
    _work(Frame(signal, size, periodic=True), FORWARD, "The analysis sum over one period")


def derive_idft(board: Board, X: Typed, N: Typed | None) -> None:
    signal = spectrum_signal(board, X)
    size = length(board, N, [signal], symbolic=True)
    board.question = board.say("Find the @N-point inverse DFT of $@X$.", N=size, X=stated("X", X.tree, "k"))
    _work(Frame(signal, size, index="k"), INVERSE, "The inverse DFT")


def _work(frame: Frame, way: Direction, title: str) -> None:
    signal, N = frame.signal, frame.N
    listable = N.is_Integer and not signal.has_symbolic_edges and not _has_symbolic_bin(signal)
    few = listable and N <= MOST_EXACT and not isinstance(signal.tree, t.Data)
    values = frame.exact() if few else None
    desk = Desk(signal.board, N, values or ())
    as_formula = not few and (not listable or signal.is_symbolic)
    wanted = as_formula or (not signal.is_list and 4 < N <= _LONGEST_SERIES)
    poles = aliasing.one_pole_terms(signal, N) if way.is_inverse else None
    pieces = closed_form.pieces_of(frame) if wanted else None
    if pieces and not as_formula and not _is_short(pieces):
        pieces = None
    frame.explain(desk, None if pieces or poles else values)
    _define(desk, frame, way, title)
    formula = aliasing.work(desk, poles) if poles else None
    if pieces is not None:
        _note_aliasing(desk, pieces, way)
        formula = closed_form.work(desk, pieces, way)
        closed_form.drop_implied_conditions(desk.board.facts)
    if as_formula:
        _answer_formula(desk, formula, way)
    elif values is None:
        _answer_array(desk, frame, way)
    elif formula is not None and signal.is_symbolic and _is_plain_quotient(formula):
        _answer_formula(desk, formula, way, listed=True)
    elif formula is None:
        _answer_list(desk, direct.work(desk, frame.name, desk.lifted(values), way), way)
    else:
        results = _evaluated(desk, formula, values, way, bool(poles))
        table = desk.table(way.outer, {way.target: results})
        desk.step("dft.evaluate", "Put in each $@i$.", table, i=t.Sym(way.outer))
        _answer_list(desk, results, way)


def _has_symbolic_bin(signal: Signal) -> bool:
    """Like k₀ in cos(2πk₀n/8), whose place in the list is not known."""
    if signal.is_list:
        return False
    return any(symbol.is_integer for symbol in signal.expression.free_symbols) and bool(signal.sequence)


def _is_plain_quotient(formula: Node) -> bool:
    """Whether it stays shorter as it is, bin by bin, than multiplied out."""
    parts = list(t.walk(formula))
    gated = any(isinstance(part, t.Cases | t.Call) for part in parts)
    return not gated and any(isinstance(part, t.Div) and isinstance(part.bottom, t.Add) for part in parts)


def _is_short(pieces: Sequence[Piece]) -> bool:
    modes = [mode for piece in pieces for mode in piece.formula.modes]
    return len(modes) <= _MOST_SERIES and all(mode.weights.degree <= 1 for mode in modes)


def _define(desk: Desk, frame: Frame, way: Direction, title: str) -> None:
    body = desk.define_transform(way.target, frame.name, way)
    definition = t.Rel((item(way.target, way.outer), body), ("=",))
    text = desk.say(
        f"{title} is $@definition$ for $0 <= @i <= @last$, where $W_N = @root$.",
        definition=definition,
        i=t.Sym(way.outer),
        last=desk.N - 1,
        root=desk.board.math("e^(-j 2 pi/@N)", N=desk.N),
    )
    desk.board.step("dft.definition", text)


def _note_aliasing(desk: Desk, pieces: Sequence[Piece], way: Direction) -> None:
    """Delays of N or more in a spectrum land on earlier samples."""
    tree = desk.board.meanings[way.source].body
    if not way.is_inverse or not desk.N.is_Integer or any(piece.length != desk.N for piece in pieces):
        return
    phasors = desk.board.exact(t.substitute(tree, {"N": desk.board.node(desk.N)})).atoms(sp.exp)
    slopes = (phasor.args[0].coeff(desk.board.scope.symbol("n")) for phasor in phasors)
    delays = [slope * desk.N / (-2 * sp.pi * sp.I) for slope in slopes]
    late = sorted(delay for delay in delays if delay.is_Integer and delay >= desk.N)
    if late:
        desk.step(
            "dft.aliasing",
            "As $W_N^N = 1$, a delay of @late looks like one of @early. This is time aliasing.",
            N=desk.N,
            late=late,
            early=[delay % desk.N for delay in late],
        )


def _evaluated(desk: Desk, formula: Node, values: list[Expr], way: Direction, real: bool) -> list[Number]:
    if not real:
        # The field sums the samples exactly, where the formula would need a division for each bin.
        return direct.transformed(desk, desk.lifted(values), way)
    exact = (desk.board.exact(t.substitute(formula, {"n": b.number(k)})) for k in range(desk.size))
    return desk.lifted(exact)


def _answer_list(desk: Desk, results: list[Number], way: Direction) -> None:
    desk.answer(way.target, item(way.target, way.outer), results)
    if way.is_inverse:
        draw_samples(desk, "x", results)
    else:
        polar.answer(desk, results)


def draw_samples(desk: Desk, name: str, values: Sequence[Number], index: str = "n") -> None:
    written = t.Samples(tuple(map(desk.shown, values)), 0)
    desk.board.draw(Stems(item(name, index), written, index, (t.ZERO, b.number(len(values) - 1))))


def _answer_formula(desk: Desk, formula: Node | None, way: Direction, listed: bool = False) -> None:
    if formula is None:
        raise Refused(
            "No closed form is known here for this sum with a symbolic length. Give N as a number, of 64 at "
            "most if there are symbols in the samples. If N/2 is an index, give N as 2M."
        )
    board, label = desk.board, item(way.target, way.outer)
    places = [{way.outer: b.number(k)} for k in range(desk.size)] if listed else []
    items = [board.write(board.exact(t.substitute(formula, place))) for place in places]

    def each(change: Callable[[Node], Node]) -> Node:
        return t.Samples(tuple(map(change, items))) if listed else change(formula)

    board.answer(way.target, label, each(lambda value: value))
    if way.is_inverse:
        board.draw(Stems(label, formula, "n", (t.ZERO, board.node(desk.N - 1))))
        return
    board.answer("magnitude", polar.MAGNITUDE, each(polar.magnitude_of), shown=False)
    board.answer("phase", polar.PHASE, each(polar.phase_of), shown=False)
    polar.draw(desk, polar.magnitude_of(formula), polar.phase_of(formula))


def _answer_array(desk: Desk, frame: Frame, way: Direction) -> None:
    board, label = desk.board, item(way.target, way.outer)
    result = arrays.transformed(frame.array(), way)
    arrays.say_fast(desk, "the values are computed")
    board.answer(way.target, label, t.Data(result))
    if way.is_inverse:
        board.draw(arrays.stems(label, result))
        return
    magnitude, phase = arrays.polar(result)
    board.answer("magnitude", polar.MAGNITUDE, t.Data(magnitude))
    board.answer("phase", polar.PHASE, t.Data(phase))
    polar.draw(desk, t.Data(magnitude, 0), t.Data(phase, 0), arrays.worth_drawing(magnitude))
