"""The `inverse-system` task."""

from __future__ import annotations

from symdsp.algebra.roc import ROC
from symdsp.algebra.symbols import ONE
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.derivation.board import Board
from symdsp.derivation.figures import PoleZero, Stems
from symdsp.derivation.record import Region
from symdsp.derivation.signals import other_forms
from symdsp.notation.inputs.systems import TypedSystem
from symdsp.notation.inputs.values import Typed
from symdsp.notation.text import to_text
from symdsp.notation.transforms import write_ratio
from symdsp.topics.signals.by_transform import share_a_region
from symdsp.topics.systems import combs
from symdsp.topics.systems.lti import describe_all, system_steps
from symdsp.topics.systems.properties import state_causality, state_stability
from symdsp.topics.ztransform.inverse import inverse_of_ratio
from symdsp.topics.ztransform.regions import Choice, RegionChooser


def derive(board: Board, system: TypedSystem, roc: Typed | None, inverse_roc: Typed | None) -> None:
    wanted = inverse_roc.tree if inverse_roc else None
    kind = f"{wanted.text} " if isinstance(wanted, t.Words) else ""
    board.question = board.say(
        "Find the @what of @system.", what=f"{kind}inverse", system=describe_all(board, system, roc)
    ) + (board.say(" Take the one with ROC @roc.", roc=wanted) if wanted and not kind else ())
    found = system_steps(board, system, roc, combs=True)
    if found.ratio is None or found.roc is None or not found.ratio.top.terms:
        raise Refused("Only a system whose function is rational, and not zero, can be inverted here.")
    with board.silently():
        if not found.invert_comb():
            found.impulse_response()
    ratio = found.ratio**-ONE
    written = write_ratio(board.write, ratio)
    H, h = board.define(board.fresh("H_i"), "z", written), t.Call(board.fresh("h_i"), (b.N,))
    board.step(
        "inverse.reciprocal",
        "In cascade the two systems must do nothing, so their functions multiply to 1. The zeros of the "
        "one are the poles of the other.",
        board.equation(H, b.div(t.ONE, found.H), written),
    )
    inverse = inverse_of_ratio(board, H, written, ratio)
    choice = _choose(board, RegionChooser(board, inverse.analyse()), found.roc, inverse_roc, h)
    inverse.prepare()
    sequence = inverse.invert(h, choice)
    board.answer("H", H, written)
    board.answer("roc", "ROC", choice.roc)
    board.answer("h", h, board.meanings[h.name].body, other_forms(board, sequence) if sequence else [])
    causal, stable = (
        (state_causality(board, h, sequence), state_stability(board, sequence, ratio, choice.roc))
        if sequence
        else combs.state_properties(board, choice.roc)
    )
    board.verdict("causal", "Causal", causal)
    board.verdict("stable", "Stable", stable)
    board.draw(PoleZero(H, written, board.write.ring(choice.roc)), Stems(h, h))


def _choose(board: Board, chooser: RegionChooser, own: ROC, request: Typed | None, h: t.Call) -> Choice:
    def overlaps(choice: Choice) -> bool:
        return not (
            board.facts.at_most(choice.roc.outer, own.inner)
            or board.facts.at_most(own.outer, choice.roc.inner)
        )

    symbolic = any(radius.free_symbols for radius in chooser.radii.values())
    options = chooser.choices(
        request.tree if request else t.Words("right-sided") if symbolic and own.outer.is_infinite else None
    )
    usable = list(filter(overlaps, options))
    if not usable:
        raise Refused(
            "That region does not overlap the system's own ROC, so it gives no inverse. Leave out "
            "inverse_roc to get one that does."
        )
    choice = usable[-1]
    share_a_region(board, own, choice.roc)
    text = board.say("The inverse's ROC must overlap the system's own, @own.", own=own)
    if usable[1:]:
        others = "; ".join(to_text(board.write.ring(other.roc)) for other in usable[:-1])
        board.warn(f"The system has more than one inverse. For another, give inverse_roc: {others}.")
        text += (f" Here {len(usable)} regions do; take the outermost.",)
    board.step("z.roc", text, Region(board.write.ring(choice.roc), h))
    return choice
