"""Systems whose feedback has one long delay, such as an echo. Their h[n] is a comb, not a sum of modes."""

from __future__ import annotations

from symdsp.algebra.convolution import Diverges, convolve
from symdsp.algebra.formula import CONSTANT
from symdsp.algebra.roc import ROC
from symdsp.algebra.sequence import Sequence
from symdsp.algebra.symbols import ZERO, n
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.signals import simplest_form
from symdsp.topics.systems.properties import Truth, holds_unit_circle
from symdsp.topics.ztransform.mixed_inverse import CombInverse


def running_sum(board: Board, comb: CombInverse) -> Node | None:
    """The step response, which changes only at the comb's teeth. None if it diverges."""
    try:
        total = convolve(comb.squeezed, Sequence.on(CONSTANT, ZERO), board.facts)
    except Diverges:
        return None
    written, period = simplest_form(board, total), board.write(comb.period)
    return b.add(
        *board.write.weighted(
            (
                weight,
                comb.stretched(
                    written, delay, b.call("floor", t.Div(board.write(n - delay), period)), held=True
                ),
            )
            for delay, weight in comb.taps.terms
        )
    )


def state_properties(board: Board, roc: ROC) -> tuple[Truth | None, Truth]:
    """Causality and stability, from the ROC."""
    causal, stable = roc.includes_infinity, holds_unit_circle(board, roc)
    if causal is not None:
        board.step(
            "system.causal",
            "The ROC reaches $z = oo$, so the system is causal."
            if causal
            else "The ROC leaves out $z = oo$, so the system is not causal.",
        )
    if isinstance(stable, Node):
        text = "The system is stable when its ROC holds the unit circle, that is, when @condition."
    elif stable:
        text = "The ROC holds the unit circle, so the system is stable."
    else:
        text = "The ROC does not hold the unit circle, so the system is not stable."
    board.step("system.stable", board.say(text, condition=stable))
    return causal, stable
