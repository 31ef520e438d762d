"""The response of an ideal filter, given by its bands or by a sinc."""

from __future__ import annotations

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.derivation.board import Board
from symdsp.notation.inputs.spectra import TypedSpectrum
from symdsp.notation.inputs.systems import TypedSystem
from symdsp.notation.inputs.values import Typed
from symdsp.topics.dtft.inverse import inverse_steps
from symdsp.topics.dtft.period import read_period
from symdsp.topics.dtft.spectrum import Spectrum, define_spectrum
from symdsp.topics.signals.by_spectra import convolve_by_spectra, has_a_sinc
from symdsp.topics.signals.short_lists import with_a_short_list


def is_ideal(system: Typed) -> bool:
    return isinstance(system, TypedSpectrum) or (
        isinstance(system, TypedSystem) and system.kind == "impulse response" and has_a_sinc(system.tree)
    )


def ideal_response(board: Board, system: Typed, x: t.Call) -> None:
    board.scope.claim_frequency(typed=isinstance(system, TypedSpectrum))
    h, y = t.Call(board.fresh("h", "g"), (b.N,)), t.Call(board.fresh("y"), (b.N,))
    given: t.Call = h
    known = None
    if isinstance(system, TypedSpectrum):
        period = read_period(board, system.tree)
        if period.impulses or period.whole or board.write(period.start) != t.Neg(t.PI):
            raise Refused(
                "Give the filter by its bands within −π < ω ≤ π, as in 1 for |w| < pi/4, or "
                "e^(-jw/2) for |w| < pi."
            )
        given = define_spectrum(board, board.fresh("H"), system.tree)
        with board.under("response.ideal", "The inverse transform gives the impulse response."):
            inverse_steps(board, h, given, period)
        known = given.name, Spectrum(system.tree, bands=tuple(period.bands))
    else:
        board.define(h.name, "n", system.tree)
    board.question = board.say(
        "Find the response of the system $@given = @system$ to $@x = @tree$.",
        given=given,
        system=system.tree,
        x=x,
        tree=board.meanings[x.name].body,
    )
    if not with_a_short_list(board, "y", (x, h, y)):
        convolve_by_spectra(board, (x, h, y), known)
