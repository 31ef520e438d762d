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

_FAST = sp.Rational(7, 5)


def _from_zero(board: Board, sequence: Sequence) -> Node:
    """For n ≥ 0, where u[n] goes without saying."""
    kept = sequence.within(ZERO, sp.oo, board.facts)
    return write_sequence(board.write, _unstepped(kept))


def _unstepped(sequence: Sequence) -> Sequence:
    return Sequence.of(
        Piece(p.formula) if p.start == 0 and p.stop is sp.oo else p for p in sequence.cut_at_origin().pieces
    )


def state_splits(
    problem: Problem, solution: Sequence, conditions: State, general: bool, by_transform: bool
) -> None:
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
    undriven = not recurrence.forcing.pieces
    both = b.add(names["homogeneous"], names["particular"])
    if undriven or (by_transform and recurrence.order):
        opening = (
            "Add the terms."
            if by_transform
            else "That is the solution."
            if general
            else "Put the constants in."
        )
        alone = " With no input, all of it is the homogeneous part" + ", and the zero-input response" * (
            not general
        )
        board.step(
            "difference.collect", opening + f"{alone}." * undriven, board.equation(y, node, span=FROM_ZERO)
        )
    if recurrence.order and not undriven:
        board.step(
            "difference.natural-and-forced",
            (
                "The solution splits by form."
                if by_transform
                else "Add the two parts."
                if general
                else "Put the constants in, and add."
            )
            + (
                " The homogeneous part is made of the system's own modes, and the particular part "
                "follows the input."
            ),
            lines["homogeneous"],
            lines["particular"],
            board.equation(y, both, *[node] * (not by_transform), span=FROM_ZERO),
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
    elif recurrence.order and not undriven and lines["zero_input"].sides[-1] == t.ZERO:
        board.step(
            "difference.zero-input-and-zero-state",
            "The conditions are zero, so there is no zero-input response: all of it is the zero-state "
            "response.",
            implied=[lines["zero_input"], board.equation(y, names["zero_state"], span=FROM_ZERO)],
        )
    elif recurrence.order and not undriven:
        extra = _from_zero(board, parts["homogeneous"][1] - parts["zero_input"][1])
        board.step(
            "difference.zero-input-and-zero-state",
            board.say(
                "It also splits by cause. For the zero-input response, fit the same modes to the conditions "
                "with no input. The zero-state response is the rest. @difference",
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
    # Fast growth would flatten the first samples.
    soars = any(board.facts.less(_FAST, board.facts.modulus(mode.base)) for mode in solution.right_tail.modes)
    last = max(5, problem.drive.settled + 3) if soars else 16
    board.draw(Stems(y, y, span=(b.number(min(min(conditions, default=0), 0)), b.number(last))))
