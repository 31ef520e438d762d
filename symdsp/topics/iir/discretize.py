"""Make an analog filter digital, by any of the four methods."""

from __future__ import annotations

import sympy as sp

from symdsp.algebra.symbols import ONE
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.derivation.board import Board
from symdsp.notation.inputs.laplace import Frequencies
from symdsp.notation.inputs.units import Measured
from symdsp.notation.inputs.values import Typed
from symdsp.topics.iir import analog, invariance, matched, pictures, substitution
from symdsp.topics.iir.digital import conclude
from symdsp.topics.iir.period import digital_frequency, named, prewarped, sampling_period

METHOD_NAMES = {
    "bilinear": "the bilinear transformation",
    "impulse-invariance": "impulse invariance",
    "matched-z": "the matched z-transform",
    "backward-difference": "the backward difference",
}


def derive(
    board: Board,
    H: Typed,
    method: str,
    T: Measured | None,
    fs: Measured | None,
    prewarp: Frequencies | None,
    scale_by_T: bool,
    at: Measured | None,
) -> None:
    for name, given, owner in (
        ("prewarp", prewarp, "bilinear"),
        ("scale_by_T", not scale_by_T, "impulse-invariance"),
        ("at", at, "matched-z"),
    ):
        if given and method != owner:
            raise Refused(f"{name} belongs to {METHOD_NAMES[owner]}. Leave it out, or choose method {owner}.")
    source = analog.read(board, H.tree)
    if prewarp:
        period = prewarped(board, prewarp, T, fs)
    else:
        period = named(board, sampling_period(board, T, fs) or ONE)
    if period.tied:
        setting = board.say(", so that $Omega = @W$ goes to $omega = @w$", W=period.tied[0], w=period.tied[1])
    elif period.value.is_Symbol:
        setting = board.say(", with period $@T$", T=period.name)
    else:
        setting = board.say(", with $@T = @value$", T=period.name, value=period.value)
    board.question = board.say(
        "Convert $@name = @tree$ to a digital filter by @method@setting.",
        name=source.name,
        tree=H.tree,
        method=METHOD_NAMES[method],
        setting=setting,
    )
    if method == "impulse-invariance":
        digital = invariance.convert(board, source, period, scale_by_T)
    elif method == "matched-z":
        frequency = at and digital_frequency(board, at, period.value, "The frequency at")
        if frequency is not None and board.facts.less(sp.pi, frequency):
            raise Refused("at lies past the Nyquist frequency. Give one from 0 to π rad/sample.")
        digital = matched.convert(board, source, period, frequency)
    else:
        rule = substitution.BILINEAR if method == "bilinear" else substitution.BACKWARD
        digital = substitution.convert(board, source, period, rule)
    conclude(board, digital)
    board.answer("T", t.Sym("T"), period.value, shown=bool(prewarp))
    pictures.draw_conversion(board, source, period, method, scale_by_T)
