"""Whether a system and its inverse are both causal and stable."""

from __future__ import annotations

from symdsp.algebra.ratio import Ratio, Rational
from symdsp.algebra.symbols import ZERO
from symdsp.base import tree as t
from symdsp.derivation.board import Board
from symdsp.topics.systems.properties import (
    Truth,
    all_true,
    roots_inside,
)


def _without_zeros(board: Board, ratio: Ratio | None, causal_and_stable: Truth) -> Truth | None:
    if ratio is None or [delay for delay, _ in ratio.top.terms] != [0]:
        return None
    board.step(
        "system.minimum-phase",
        "The inverse is a causal FIR system, so it is stable, and the system has minimum phase if it is "
        "stable itself.",
    )
    return causal_and_stable


def state_minimum_phase(
    board: Board, ratio: Ratio | None, rational: Rational | None, causal_and_stable: Truth
) -> Truth | None:
    opening = "A minimum-phase system is causal and stable, and so is its inverse. "
    no = ", so it is not minimum phase."
    if causal_and_stable is False:
        board.step("system.minimum-phase", opening + "This one is not itself both causal and stable" + no)
        return False
    delays = [delay for delay, _ in ratio.top.terms] if ratio else []
    if rational is None and not (delays and all(board.facts.less(ZERO, delay) for delay in delays)):
        return _without_zeros(board, ratio, causal_and_stable)
    if rational is None or rational.delay > 0 or not rational.top:
        board.step(
            "system.minimum-phase",
            opening + "This one starts with a delay, which no causal system can undo" + no,
        )
        return False
    inside = roots_inside(board, rational.top)
    if all_true([causal_and_stable, inside]) is False and isinstance(inside, t.Node):
        board.step(
            "system.minimum-phase",
            board.say(
                opening
                + "That needs @first for the poles and @second for the zeros, which never hold together.",
                first=causal_and_stable,
                second=inside,
            ),
        )
    elif isinstance(inside, bool):
        reason = (
            f"The zeros, which are the inverse's poles, {'do not ' * (not inside)}all lie inside the "
            "unit circle"
            if rational.top.degree
            else "This one's inverse has no pole away from the origin"
        )
        yes = ", so it is minimum phase" + ("." if causal_and_stable is True else " if causal and stable.")
        board.step("system.minimum-phase", opening + reason + (yes if inside else no))
    else:
        board.step(
            "system.minimum-phase",
            board.say(
                opening + "So the zeros must lie inside the unit circle too: @condition.", condition=inside
            ),
        )
    return all_true([causal_and_stable, inside])
