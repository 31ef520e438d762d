"""The `hold` task: the zero-order hold and its compensation."""

from __future__ import annotations

import sympy as sp
from sympy import Expr

from symdsp.algebra.piecewise import Order
from symdsp.algebra.scalars import tidy
from symdsp.algebra.symbols import ONE, Sin
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import Board, integral
from symdsp.derivation.figures import Curves
from symdsp.notation.bands import phasor
from symdsp.notation.inputs.units import Measured
from symdsp.topics.sampling.continuous import TIME, Clock, define_analog, positive, read_clock
from symdsp.topics.sampling.decibels import in_decibels

AXIS = sp.Symbol("Omega", real=True)


def derive(board: Board, T: Measured | None, fs: Measured | None, at: Measured | None) -> None:
    if AXIS.name in board.scope.symbols:
        raise Refused("Ω is the frequency variable here, so it cannot be a parameter. Call yours W0.")
    clock = read_clock(board, T or (None if fs else Measured(t.ONE)), fs)
    assert clock is not None
    board.question = board.say(
        "Find the frequency response of a zero-order hold @rate@droop, and the filter that compensates "
        "for it.",
        rate=clock.given,
        droop=board.say(", its droop at @at @unit", at=at.tree, unit=at.unit or "rad/sample") if at else "",
    )
    period, write = clock.period, board.write
    half = AXIS * period / 2
    response = b.mul(b.div(b.mul(b.number(2), write(Sin(half))), write(AXIS)), phasor(write, -half))
    H = _transform(board, clock, response)
    board.answer("H", H, response)
    droop, place = _droop(board, clock, H, at)
    inverse = b.mul(t.Div(write(half), write(Sin(half))), phasor(write, half))
    G = define_analog(board, board.fresh("H_r"), inverse, AXIS)
    band = board.say("for $|Omega| < @edge$ (and 0 beyond)", edge=tidy(sp.pi / period))
    board.step(
        "hold.compensate",
        board.say(
            "The hold and the filter after it should together be the ideal lowpass of gain $T$, so "
            "divide that "
            "by the hold's response. The advance of $T/2$ cannot be built, and is left out in practice."
        ),
        board.equation(G, b.div(t.Sym("T"), H), inverse, remark=band),
    )
    board.answer("compensation", G, inverse, note=band)
    board.answer("droop_db", "Droop", droop[0], droop[1:], note=board.say("dB at $Omega = @at$", at=place))
    _draw(board, clock, H, G)


def _transform(board: Board, clock: Clock, response: Node) -> t.Call:
    H = define_analog(board, board.fresh("H0"), response, AXIS)
    whole = phasor(board.write, -AXIS * clock.period)
    difference = board.math("(1 - @whole)/(j Omega)", whole=whole)
    board.step(
        "hold.transform",
        board.say(
            "The hold keeps each sample until the next, so its impulse response is 1 for $0 < t < @T$ and 0 "
            "elsewhere. Take its Fourier transform.",
            T=clock.tree,
        ),
        board.equation(H, integral(board.math("e^(-j Omega t)"), TIME.name, t.ZERO, clock.tree), difference),
    )
    ahead, behind = (phasor(board.write, side * AXIS * clock.period / 2) for side in (1, -1))
    board.step(
        "hold.half-delay",
        "Take out half of the exponent, which leaves a sine. The hold is a sinc in gain, and a delay of half "
        "a period.",
        board.equation(H, board.math("((@a - @b)/(j Omega)) @b", a=ahead, b=behind), response),
    )
    return H


def _droop(board: Board, clock: Clock, H: t.Call, at: Measured | None) -> tuple[list[Node], Expr]:
    """In dB, and the frequency that it is for."""
    edge = tidy(sp.pi / clock.period)
    place = edge
    if at is not None:
        scale = {"Hz": 2 * sp.pi, "rad/s": ONE, None: 1 / clock.period}[at.unit]
        place = tidy(positive(board, at, "at") * scale)
        if Order(board.facts).compare(place, 2 * edge, -1) >= 0:
            raise Refused(
                "at must lie below the sampling rate, where the hold's gain first falls to 0. A bare "
                "number is "
                "in rad/sample: write Hz for hertz."
            )
    half = tidy(place * clock.period / 2)
    gain = Sin(half) / half
    decibels = in_decibels(board, 20, 1 / gain)
    ratio = b.div(b.call("abs", b.call(H.name, board.write(sp.I * place))), t.Sym("T"))
    board.step(
        "hold.droop",
        board.say(
            "The gain is $T$ at $Omega = 0$, and falls from there. Compare it at @where$Omega = @place$.",
            where="the edge of the band, " * (at is None),
            place=place,
        ),
        board.equation(ratio, b.div(t.Call("sin", (board.write(half),)), board.write(half)), gain),
        board.equation(board.math("-20 log10(@ratio)", ratio=ratio), *decibels, remark=("dB",)),
    )
    return decibels, place


def _draw(board: Board, clock: Clock, H: t.Call, G: t.Call) -> None:
    def span(reach: Expr) -> tuple[Node, Node]:
        return board.write(-reach / clock.period), board.write(reach / clock.period)

    def in_band(value: Node) -> Node:
        return t.Cases((value,), (board.math("|Omega T| < pi"),), t.ZERO)

    size, boost = b.div(b.call("abs", H), t.Sym("T")), b.call("abs", G)
    board.draw(
        Curves(
            size, ((t.Words("hold"), size), (t.Words("ideal"), in_band(t.ONE))), AXIS.name, span(5 * sp.pi)
        ),
        Curves(boost, ((boost, in_band(boost)),), AXIS.name, span(3 * sp.pi / 2)),
    )
    wave, held = board.math("sin(n/2)"), board.math("sin(floor(n)/2)")
    curves = ((t.Words("held"), held), (t.Words("signal"), wave))
    board.draw(Curves(t.Words("A held sinusoid, t = nT"), curves, "n", (t.ZERO, b.number(13))))
