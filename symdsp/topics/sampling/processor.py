"""A discrete-time system by its frequency response: rational, ideal, or typed as a formula in ω."""

from __future__ import annotations

from contextlib import nullcontext
from dataclasses import dataclass, replace

import sympy as sp
from sympy import Expr

from symdsp.algebra.bands import Bands, NotBands, as_bands
from symdsp.algebra.equality import equal, is_real
from symdsp.algebra.piecewise import Order, Stretch, exponentials, stretches
from symdsp.algebra.scalars import total
from symdsp.algebra.sequence import Sequence
from symdsp.algebra.symbols import ONE, ZERO, Sin, n, released, z
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import ALL_N, Board, summation
from symdsp.derivation.record import Text
from symdsp.derivation.signals import sequence_expression
from symdsp.notation.bands import write_on_circle, write_stretches
from symdsp.notation.inputs.systems import TypedSystem
from symdsp.notation.inputs.values import Typed
from symdsp.notation.text import to_text
from symdsp.topics.sampling.continuous import ANGLE, CIRCLE, define_periodic, in_variable, omega, reserve
from symdsp.topics.systems.lti import System, describe_all, system_steps


@dataclass(frozen=True)
class Processor:
    """`pieces` cover −π … π, with n for ω. `h` is known if the system is rational."""

    H: t.Call
    response: Node
    pieces: list[Stretch]
    h: tuple[t.Call, Sequence] | None = None
    is_stable: bool = True

    def gains(self, frequency: Expr, order: Order) -> list[Expr]:
        """The response just below and just above a frequency within ±π."""
        below = sp.pi if frequency == -sp.pi else frequency
        above = -sp.pi if frequency == sp.pi else frequency
        left = next(piece for piece in self.pieces if order.compare(below, piece.high) <= 0)
        right = next(piece for piece in self.pieces if order.compare(above, piece.high) < 0)
        return [_value(left.formula, below), _value(right.formula, above)]

    def shapes(self, bands: Bands, order: Order) -> Bands | None:
        """The bands times the response, if that is made of delays and powers of ω."""
        shaped = Bands({})
        for piece in self.pieces:
            terms = exponentials(piece.formula)
            if terms is None or not all(is_real(sp.I * rate) for rate, _ in terms):
                return None
            for (rate, power), weight in terms.items():
                part = bands.between(piece.low, piece.high, order).delayed(sp.I * rate).scaled(weight)
                for _ in range(power):
                    part = part.times_frequency()
                shaped += part
        return shaped


def _value(formula: Expr, place: Expr) -> Expr:
    value = formula.xreplace({n: place})
    if value.has(sp.nan):
        value = sp.limit(formula.replace(Sin, sp.sin), n, place)
    if value.has(sp.nan, sp.zoo, sp.oo, sp.Limit):
        raise Refused("The system's response is infinite at a frequency of the input. Check the system.")
    return total([value])


def describe(board: Board, typed: Typed) -> Text:
    if isinstance(typed, TypedSystem):
        return describe_all(board, typed, None)
    return board.say("the system $H(@z) = @tree$", z=CIRCLE, tree=typed.tree)


def processor_steps(board: Board, typed: Typed, order: Order, needs_h: bool = False) -> Processor:
    """The steps to the frequency response, or with `needs_h` to a rational system's impulse response."""
    if not isinstance(typed, TypedSystem):
        reserve(board, ANGLE.name, "the frequency variable")
        pieces = stretches(in_variable(board, typed.tree, ANGLE.name), -sp.pi, sp.pi, order)
        in_z = pieces[0].formula.xreplace({n: -sp.I * sp.log(z)})
        if pieces[1:] or exponentials(pieces[0].formula) is not None or not in_z.is_rational_function(z):
            return Processor(define_periodic(board, board.fresh("H"), typed.tree), typed.tree, pieces)
        typed = TypedSystem(board.write(in_z), region=t.Words("stable"), kind="transform")
        board.step("sampling.in-z", board.say("Put $z$ for @turn: $H(z) = @H$.", turn=CIRCLE, H=typed.tree))
    ideal = _ideal(board, typed, order) if typed.kind == "impulse response" else None
    if ideal is not None:
        return _from_sincs(board, typed.tree, ideal, order)
    system, h = _rational(board, typed, needs_h)
    if system.named:
        raise Refused(
            "This system is neither rational nor made of sincs. Give its H(e^jw) as a formula in w."
        )
    H = replace(system.H, args=(CIRCLE,))
    roc = system.roc
    if roc is None or order.compare(roc.inner, ONE, -1) >= 0 or order.compare(roc.outer, ONE, 1) <= 0:
        return Processor(H, t.ZERO, [], (system.h, h), is_stable=False)
    assert system.ratio is not None
    formula = system.ratio.top.expression() / sp.Mul(*(f.expression() ** k for f, k in system.ratio.bottom))
    pieces = [Stretch(-sp.pi, sp.pi, released(formula).xreplace({z: sp.exp(sp.I * n)}))]
    return Processor(H, write_on_circle(board.write, system.ratio, omega), pieces, (system.h, h))


def _rational(board: Board, typed: TypedSystem, needs_h: bool) -> tuple[System, Sequence]:
    is_idle = needs_h and typed.kind == "impulse response"
    with board.silently() if is_idle else nullcontext():
        system = system_steps(board, typed, None)
    with nullcontext() if needs_h else board.silently():
        return system, system.impulse_response()


def _ideal(board: Board, typed: TypedSystem, order: Order) -> Bands | None:
    expr = released(sequence_expression(board, typed.tree))
    if not any(power.base.has(n) and power.exp.is_negative for power in expr.atoms(sp.Pow)):
        return None
    try:
        bands = as_bands(expr, discrete=True)
    except NotBands:
        return None
    if bands.tones or bands.grows or bands.pole() is not None:
        raise Refused(f"The system with h[n] = {to_text(typed.tree)} has no finite frequency response.")
    return bands.folded(order)


def _from_sincs(board: Board, tree: Node, bands: Bands, order: Order) -> Processor:
    found = bands.spectrum(omega, order)
    response = write_stretches(board.write, found, omega, sp.pi)
    h = board.define(board.fresh("h"), "n", tree)
    H = define_periodic(board, board.fresh("H"), response)
    board.step(
        "sampling.ideal-filter",
        "The sequence $sin(a n)/(pi n)$ has the transform 1 for $|omega| < a$, and 0 in the rest of the "
        "period.",
        board.equation(H, summation(board.math("@h e^(-j omega n)", h=h), "n", *ALL_N), response),
    )
    pieces, reached = [], -sp.pi
    for band in [*found, Stretch(sp.pi, sp.pi, ZERO)]:
        pieces += [Stretch(reached, band.low, ZERO), replace(band, formula=band.formula.xreplace({omega: n}))]
        reached = band.high
    return Processor(H, response, [piece for piece in pieces if not equal(piece.low, piece.high)])
