"""Solve a difference equation whose input, such as 1/n, has no trial solution: the answer holds a sum."""

from __future__ import annotations

import sympy as sp

from symdsp.algebra.ratio import Taps
from symdsp.algebra.symbols import ONE, n, released
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import FROM_ZERO, Board, summation
from symdsp.derivation.figures import Stems
from symdsp.derivation.signals import sequence_expression
from symdsp.notation.inputs.sequences import at_index
from symdsp.notation.sequences import write_formula
from symdsp.notation.text import to_text
from symdsp.topics.systems.equation import LinearEquation, shifted
from symdsp.topics.systems.recurrence import Recurrence, State

_TRIED = 24


def forcing_as_typed(board: Board, equation: LinearEquation, x: Node | None, recurrence: Recurrence) -> Node:
    """The right side of the equation in standard form."""
    lead = equation.a.dense()[1][0]
    terms = [(-recurrence.advance, 1 / lead, board.write(equation.forcing))] + [
        (-recurrence.advance - delay, weight / lead, x or t.ZERO) for delay, weight in equation.b.terms
    ]
    return b.add(*(b.mul(board.write(c), at_index(node, board.write(n + d))) for d, c, node in terms))


def solve_by_summation(board: Board, y: str, recurrence: Recurrence, forcing: Node, state: State) -> None:
    start, write, k = max(state) + 1, board.write, board.dummy("k", "m", "q")
    _require_samples(board, forcing, start)
    first = next(
        (place for place in range(start, start + _TRIED) if _sample(board, forcing, place) != 0), start
    )
    f = board.define(board.fresh("f", "v"), "n", forcing)
    output = t.Call(y, (b.N,))
    board.step(
        "difference.standard-form",
        board.say(
            "Keep the terms in @y on the left. No trial solution fits the right side, @f.", y=t.Sym(y), f=f
        ),
        board.equation(
            shifted(board, y, Taps.from_polynomial(recurrence.taps)),
            f,
            forcing,
            span=(b.number(start), t.INFINITY),
        ),
    )
    free = write_formula(write, recurrence.combination(recurrence.fit(state)))
    impulse = {-each: ONE * int(each == 0) for each in range(recurrence.order)}
    modes = write_formula(write, recurrence.combination(recurrence.fit(impulse)))
    zi, g = board.define(f"{y[0]}_zi", "n", free), board.define(board.fresh("g", "h"), "n", modes)
    board.step(
        "difference.modes",
        board.say(
            "The characteristic roots are @roots. Their modes, fitted to the conditions, give the zero-input "
            "response. Fitted to 1 at $n = 0$ and zeros before, they give @g, the response to an impulse.",
            roots=[root.value for root in recurrence.roots],
            g=g,
        ),
        board.equation(zi, free, span=FROM_ZERO),
        board.equation(g, modes, span=FROM_ZERO),
    )
    term = b.mul(at_index(modes, b.sub(b.N, k)), at_index(forcing, k))
    forced: Node = summation(term, k.name, b.number(first), b.N)
    if first > 1:  # SymPy does not take a sum with reversed limits for 0
        forced = b.mul(b.call("u", write(n - first)), forced)
    zs, total = board.define(f"{y[0]}_zs", "n", forced), b.add(free, forced)
    board.define(y, "n", total)
    by_name = summation(b.mul(b.call(g.name, b.sub(b.N, k)), b.call(f.name, k)), k.name, b.number(first), b.N)
    board.step(
        "difference.superposition",
        board.say(
            "Each sample of @f from $n = @start$ on starts its own copy of @g. Add them up.",
            f=f,
            g=g,
            start=first,
        ),
        board.equation(zs, by_name, forced, span=FROM_ZERO),
        board.equation(output, b.add(zi, zs), total, span=FROM_ZERO),
    )
    board.answer("y", output, total, note=board.say("for $n >= 0$"))
    for part, name, node in (
        ("homogeneous", f"{y[0]}_h", free),
        ("particular", f"{y[0]}_p", forced),
        ("zero_input", zi.name, free),
        ("zero_state", zs.name, forced),
    ):
        board.answer(part, t.Call(name, (b.N,)), node, shown=False)
    board.draw(Stems(output, output, span=(t.ZERO, b.number(16))))


def _sample(board: Board, forcing: Node, place: int) -> sp.Expr:
    """A step that is off silences a factor that is not defined there."""
    expr, point = released(sequence_expression(board, forcing)), {n: sp.Integer(place)}
    terms = ([factor.xreplace(point) for factor in sp.Mul.make_args(term)] for term in sp.Add.make_args(expr))
    return sp.Add(*(sp.Mul(*factors) for factors in terms if 0 not in factors))


def _require_samples(board: Board, forcing: Node, start: int) -> None:
    for place in range(start, start + _TRIED):
        if _sample(board, forcing, place).has(sp.zoo, sp.nan, sp.oo):
            raise Refused(
                f"The input {to_text(forcing)} has no value at n = {place}. Start it later with a step, or "
                "give later conditions."
            )


def first_driven(board: Board, forcing: Node) -> int:
    """Where a system at rest starts: with its input, or at 0 if that is later or never starts."""
    driven = [place for place in range(-_TRIED, 0) if _sample(board, forcing, place) != 0]
    return driven[0] if driven and driven[0] > 8 - _TRIED else 0
