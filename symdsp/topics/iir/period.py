"""The sampling period of a conversion: given, from a rate, or fixed by prewarping."""

from __future__ import annotations

from dataclasses import dataclass

import sympy as sp
from sympy import Expr

from symdsp.algebra.equality import equal, is_real
from symdsp.algebra.scalars import tidy
from symdsp.algebra.symbols import ONE, ZERO
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.notation.inputs.laplace import Frequencies
from symdsp.notation.inputs.units import Measured


class tan(sp.Function):
    """A tangent that stays tan(π/10), where SymPy's would turn into nested radicals."""

    is_positive = True  # of half a frequency between 0 and π

    @classmethod
    def eval(cls, angle: Expr) -> Expr | None:
        return ONE if angle == sp.pi / 4 else None


@dataclass(frozen=True)
class Period:
    """`tied` are the analog and digital frequencies that prewarping maps onto each other."""

    name: Node
    value: Expr
    tied: tuple[Expr, Expr] | None = None


def positive(board: Board, tree: Node, what: str) -> Expr:
    if isinstance(tree, t.Samples) or t.free_names(tree) & {"s", "z", "n"}:
        raise Refused(f"{what} is one number or a name, with no s, z or n in it.")
    value = board.exact(board.scope.respelled(tree))
    if not value.is_finite or not is_real(value) or board.facts.less(ZERO, value) is False:
        raise Refused(f"{what} must be a positive, finite number.")
    board.facts.suppose(ZERO, "<", value)
    return value


def sampling_period(board: Board, T: Measured | None, fs: Measured | None) -> Expr | None:
    period = positive(board, T.tree, "The period T") if T else None
    if fs is None:
        return period
    rate = positive(board, fs.tree, "The sampling rate fs")
    from_rate = tidy((2 * sp.pi if fs.unit == "rad/s" else 1) / rate)
    if period is not None and not equal(period, from_rate):
        raise Refused("T and fs disagree, for T is 1/fs. Give only one of them.")
    return from_rate


def digital_frequency(board: Board, given: Measured, period: Expr | None, what: str) -> Expr:
    value = ZERO if given.tree == t.ZERO else positive(board, given.tree, what)
    if given.unit is None:
        return value
    if period is None:
        raise Refused(f"{what} is in {given.unit}, which needs the sampling rate. Give fs or T.")
    return tidy(value * period * (2 * sp.pi if given.unit == "Hz" else 1))


def named(board: Board, value: Expr, tied: tuple[Expr, Expr] | None = None) -> Period:
    return Period(board.write(value) if value.is_Symbol else board.quantity("T", value), value, tied)


def prewarped(board: Board, prewarp: Frequencies, T: Measured | None, fs: Measured | None) -> Period:
    """One frequency stays where the sampling period puts it; a pair is tied together."""
    if len(prewarp.items) not in (1, 2):
        raise Refused(
            "prewarp is a pair: an analog frequency in rad/s, then the digital one it should go to."
        )
    first, last = prewarp.items[0], prewarp.items[-1]
    period = sampling_period(board, T, fs)
    analog = positive(board, first.tree, "The analog frequency of prewarp")
    analog *= 2 * sp.pi if first.unit == "Hz" else 1
    if len(prewarp.items) == 1:
        if period is None:
            raise Refused(
                "One frequency to prewarp needs T or fs. Or give a pair: the analog frequency in rad/s, "
                "then the digital one in rad/sample."
            )
        digital = tidy(analog * period)
    elif period is not None and last.unit is None:
        raise Refused("A pair of frequencies to prewarp fixes T by itself. Leave out T and fs, or prewarp.")
    else:
        digital = digital_frequency(board, last, period, "The digital frequency of prewarp")
    if digital == 0 or board.facts.less(digital, sp.pi) is False:
        raise Refused(
            "The digital frequency of prewarp must lie between 0 and the Nyquist frequency, π rad/sample. "
            "The analog frequency comes first, as in [4, pi/2]."
        )
    board.facts.suppose(digital, "<", sp.pi)
    result = named(board, 2 * tan(digital / 2) / analog, (analog, digital))
    values = {"T": result.name, "W": analog, "w": digital, "half": digital / 2}
    board.step(
        "iir.prewarp-period",
        board.say(
            "The bilinear transformation ties frequencies by $Omega = (2/@T) tan(omega/2)$. Choose the "
            "$@T$ in it so that $Omega = @W$ rad/s goes to $omega = @w$.",
            **values,
        ),
        board.equation(result.name, board.math("(2/@W) tan(@half)", **values), result.value),
    )
    return result
