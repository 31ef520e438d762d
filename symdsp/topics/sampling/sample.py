"""The `sample` task."""

from __future__ import annotations

from dataclasses import replace

from symdsp.algebra.bands import NotBands, as_bands
from symdsp.algebra.piecewise import Order
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.derivation.board import Board
from symdsp.notation.inputs.units import Measured
from symdsp.notation.inputs.values import Typed
from symdsp.notation.text import to_text
from symdsp.topics.sampling import bandlimited, processing, wideband
from symdsp.topics.sampling.analog import Analog
from symdsp.topics.sampling.continuous import in_variable, read_clock, refuse_omega, reserve
from symdsp.topics.sampling.processor import describe


def derive(
    board: Board, signal: Typed, T: Measured | None, fs: Measured | None, system: Typed | None
) -> None:
    reserve(board, "t", "time")
    clock = read_clock(board, T, fs)
    if system and not clock:
        raise Refused("A system works on samples, so give the period T or the rate fs.")
    refuse_omega(signal if system else None)
    tree = clock.bound(signal.tree) if clock else signal.tree
    analog = Analog(board, Order(board.facts), signal.tree, in_variable(board, tree, "t"), clock)
    given = board.say("$@x = @tree$", x=analog.x_c, tree=signal.tree)
    if clock is None:
        board.question = board.say("Find the Nyquist rate of @given.", given=given)
    else:
        processed = board.say("pass the samples through @it, ", it=describe(board, system)) if system else ""
        board.question = board.say(
            "Sample @given @rate, @processed@rest",
            given=given,
            rate=clock.given,
            processed=processed,
            rest="and reconstruct.",
        )
    _warn_of_sinc(board, tree)
    if tree != signal.tree:
        board.warn("The T in the signal was read as the sampling period. If it is not, call it T0.")
    try:
        bands = as_bands(analog.expr)
    except NotBands:
        bands = None
    if bands is not None and (pole := bands.pole()) is not None:
        raise Refused(f"The signal is infinite at t = {to_text(board.write(pole))}. Check its denominators.")
    samples = wideband.steps(analog) if bands is None or bands.grows else bandlimited.steps(analog, bands)
    if system and clock:
        processing.steps(analog, replace(system, tree=clock.bound(system.tree)), samples)


def _warn_of_sinc(board: Board, tree: t.Node) -> None:
    sincs = [node for node in t.walk(tree) if isinstance(node, t.Call) and node.name == "sinc"]
    if any(t.PI in t.walk(node) for node in sincs):
        board.warn(
            "sinc(x) was read as sin(πx)/(πx), though its argument holds π already. If your book's sinc is "
            "sin(x)/x, type Sa(x)."
        )
