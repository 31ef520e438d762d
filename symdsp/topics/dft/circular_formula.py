"""A circular convolution of symbolic length, as the linear one with its tail wrapped round."""

from __future__ import annotations

from collections.abc import Sequence as Many
from itertools import product

import sympy as sp
from sympy import Expr

from symdsp.algebra.polar_form import polar
from symdsp.algebra.scalars import tidy
from symdsp.algebra.sequence import Sequence
from symdsp.algebra.symbols import ZERO
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.derivation.board import Board
from symdsp.derivation.figures import Stems
from symdsp.derivation.signals import simplest_form
from symdsp.notation.sequences import write_formula
from symdsp.topics.dft.framing import Frame
from symdsp.topics.dft.signals import Signal
from symdsp.topics.signals.by_sum import convolve_by_sum


def by_wrapping(board: Board, signals: Many[Signal], N: Expr) -> None:
    ends = [signal.extent[1] for signal in signals if signal.extent]
    if ends:
        # How much of two lists wraps round would depend on N, so it is taken to hold all of it.
        are_lists = len(ends) == 2 and all(end.is_Integer for end in ends)
        board.facts.suppose(sum(ends) if are_lists else board.facts.largest(ends), "<", N)
    names, periods = zip(*(_one_period(board, signal, N) for signal in signals), strict=True)
    _keep_bins_apart(board, periods[0], periods[1], N)
    board.step(
        "circular.one-period",
        board.say("Only $0 <= n <= @last$ counts, so make each sequence zero elsewhere.", last=N - 1),
        *(board.equation(name, board.meanings[name.name].body) for name in names),
    )
    linear = b.call("y_L", b.N)
    with board.under("circular.linear", board.say("Find their linear convolution @y.", y=linear)):
        whole = convolve_by_sum(board, (names[0], names[1], linear), *periods)
    wrapped = (whole + whole.delayed(-N)).within(ZERO, N - 1, board.facts)
    wrapped = (wrapped.disjoint(board.facts) or wrapped).with_numbers(_joined_powers)
    y = board.define("y", "n", _within_the_period(board, wrapped, N))
    node, last = board.meanings["y"].body, board.write(N - 1)
    board.step(
        "circular.wrap",
        board.say("On a circle of @N points, the samples from $n = @N$ on wrap round onto the first.", N=N),
        board.equation(y, b.add(linear, b.call("y_L", b.add(b.N, board.write(N)))), node, span=(0, last)),
    )
    board.answer("y", y, node, note=board.say("for $0 <= n <= @last$", last=last))
    board.draw(Stems(y, y, span=(t.ZERO, last)))


def _one_period(board: Board, signal: Signal, N: Expr) -> tuple[t.Call, Sequence]:
    sequence = None if Frame(signal, N, periodic=True).wraps else signal.over_one_period(N)
    if sequence is None:
        raise Refused(
            f"With a symbolic N, {signal.name} needs a closed form that starts at n = 0. Give N as a number."
        )
    kept = sequence.within(ZERO, N - 1, board.facts)
    return board.define(f"{signal.name}_N", "n", simplest_form(board, kept)), kept


def _keep_bins_apart(board: Board, x: Sequence, h: Sequence, N: Expr) -> None:
    """Two bins that are N apart are one, and then their geometric sum has the ratio 1."""
    bases = ([mode.base for piece in each.pieces for mode in piece.formula.modes] for each in (x, h))
    ratios = (polar(tidy(p / q)) for p, q in product(*bases))
    gaps = [tidy(angle * N / (2 * sp.pi)) for size, angle in ratios if size == 1]
    gaps = [board.facts.modulus(gap) for gap in gaps if gap != 0 and gap.is_integer]
    for gap in gaps:
        board.facts.suppose(ZERO, "<", gap)
    if gaps:
        board.facts.suppose(board.facts.largest(gaps), "<", N)


def _joined_powers(value: Expr) -> Expr:
    """bᴺ(a/b)ᴺ is aᴺ."""
    forms = value, sp.powsimp(value, deep=True, force=True), sp.expand_power_base(value)
    return min(map(tidy, forms), key=sp.count_ops)


def _within_the_period(board: Board, sequence: Sequence, N: Expr) -> t.Node:
    """With no steps, if one formula serves for the whole period."""
    formula = sequence.pieces[0].formula if sequence.pieces else None
    if formula and (sequence - Sequence.on(formula, ZERO, N - 1)).is_zero(board.facts):
        return write_formula(board.write, formula)
    return simplest_form(board, sequence)
