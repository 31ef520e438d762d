"""The two ways to split the solution of a difference equation: by form, and by cause."""

from __future__ import annotations

import sympy as sp

from symdsp.algebra.sequence import Piece, Sequence
from symdsp.algebra.symbols import ZERO, n
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import FROM_ZERO, Board
from symdsp.derivation.figures import Stems
from symdsp.derivation.signals import in_decimals
from symdsp.notation.sequences import write_sequence
from symdsp.topics.systems.classical import Problem
from symdsp.topics.systems.recurrence import State


def _from_zero(board: Board, sequence: Sequence) -> Node:
    """For n ≥ 0, where u[n] goes without saying."""
    kept = sequence.within(ZERO, sp.oo, board.facts)
    return write_sequence(board.write, _unstepped(kept))


def _unstepped(sequence: Sequence) -> Sequence:
    return Sequence.of(
        Piece(p.formula) if p.start == 0 and p.stop is sp.oo else p for p in sequence.cut_at_origin().pieces
    )


def state_splits(problem: Problem, solution: Sequence, conditions: State, general: bool) -> None:
    board, recurrence, letter = problem.board, problem.recurrence, problem.y[0]
    forced = Sequence.on(problem.steady_response(), ZERO) + problem.late_response()
    natural = (solution - forced).within(ZERO, sp.oo, board.facts).right_tail
    parts = {"homogeneous": ("h", Sequence.on(natural, ZERO)), "particular": ("p", forced)}
    if not general:
        free = Sequence.on(
            recurrence.combination(recurrence.fit(recurrence.consecutive(conditions, forced=False))), ZERO
        )
        parts |= {"zero_input": ("zi", free), "zero_state": ("zs", solution - free)}
    where = board.say("for $n >= 0$")
    y, node = problem.sample(n), _from_zero(board, solution)
    board.answer("y", y, node, [in_decimals(board, _unstepped(solution))], note=where)
    names = {}
    for part, (subscript, sequence) in parts.items():
        names[part] = t.Call(f"{letter}_{subscript}", (b.N,))
        written = _from_zero(board, sequence)
        if names[part].name not in board.meanings:
            board.define(names[part].name, "n", written)
        board.answer(part, names[part], written, shown=False)
    lines = {
        part: board.equation(name, board.parts[place].value, span=FROM_ZERO)
        for place, (part, name) in enumerate(names.items(), 1)
    }
    board.step(
        "difference.natural-and-forced",
        "The solution splits by form. The homogeneous part is made of the system's own modes, and the "
        "particular part follows the input.",
        lines["homogeneous"],
        lines["particular"],
        board.equation(y, b.add(names["homogeneous"], names["particular"]), node, span=FROM_ZERO),
    )
    if general:
        for part in ("zero_input", "zero_state"):
            board.no_answer(
                part,
                part.replace("_", "-").capitalize(),
                "it needs initial conditions",
                "ambiguous",
                shown=False,
            )
    elif recurrence.order:
        extra = _from_zero(board, parts["homogeneous"][1] - parts["zero_input"][1])
        board.step(
            "difference.zero-input-and-zero-state",
            board.say(
                "It also splits by cause. The zero-input response has the given conditions and no input; "
                "the zero-state response has the input and zero conditions. @difference",
                difference="Here the two splits agree."
                if extra == t.ZERO
                else board.say(
                    "The splits differ because the input excites the modes too: the zero-state response "
                    "holds the particular part and also @extra.",
                    extra=extra if t.size(extra) < 40 else "some of the homogeneous part",
                ),
            ),
            lines["zero_input"],
            lines["zero_state"],
            implied=[
                board.equation(y, b.add(names["zero_input"], names["zero_state"]), span=FROM_ZERO),
                board.equation(b.sub(names["zero_state"], names["particular"]), extra, span=FROM_ZERO),
            ],
        )
    board.draw(Stems(y, y, span=(b.number(min(min(conditions, default=0), 0)), b.number(16))))
