"""An analog signal on the board, with what every way of sampling it needs."""

from __future__ import annotations

from dataclasses import dataclass, field

import sympy as sp
from sympy import Expr

from symdsp.algebra.bands import Bands
from symdsp.algebra.piecewise import Order
from symdsp.algebra.sequence import Sequence
from symdsp.algebra.symbols import Cos, Sin, n
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.figures import Curves
from symdsp.derivation.record import Equation
from symdsp.notation.bands import SignalWriter
from symdsp.topics.sampling.continuous import TIME, Clock, frequency_axis, with_sharp_steps
from symdsp.topics.sampling.series import weighted_sum

Samples = Bands | Sequence | None  # `Bands` lie within ±π


@dataclass
class Analog:
    """`expr` has the algebra's n for t."""

    board: Board
    order: Order
    tree: Node
    expr: Expr
    clock: Clock | None
    x_c: t.Call = field(init=False)
    axis: sp.Symbol = field(init=False)

    def __post_init__(self) -> None:
        body = with_sharp_steps(self.tree, self.clock.tree) if self.clock else self.tree
        self.x_c = self.board.define(self.board.fresh("x_c"), TIME.name, body)
        self.axis = frequency_axis(self.board)

    @property
    def period(self) -> Expr:
        assert self.clock
        return self.clock.period

    def writer(self, variable: str = "t", rounds: bool = False) -> SignalWriter:
        sines = self.expr.has(Sin) and not self.expr.has(Cos)
        return SignalWriter(self.board.write, self.order, variable, sines, rounds)

    def samples(self) -> tuple[t.Call, Node]:
        """x[n], and the x_c(nT) that defines it."""
        time = (
            b.mul(b.N, self.board.write(self.period))
            if self.period.is_Symbol
            else self.board.write(n * self.period)
        )
        taken = b.call(self.x_c.name, time)
        return self.board.define(self.board.fresh("x"), "n", taken), taken

    def on_the_real_line(self, equation: Equation, unit: Expr) -> Equation:
        """The same claim at real times, where no term dwarfs the others as it does at complex ones."""
        time = self.board.write(n * unit * sp.Rational(37, 100))
        return self.board.equation(*(t.substitute(side, {TIME.name: time}) for side in equation.sides))

    def interpolated(self, weights: Sequence | Node) -> Node:
        scaled = self.writer().formula(n / self.period)
        return weighted_sum(self.board, weights, lambda k: b.call("sinc", b.sub(scaled, self.board.write(k))))

    def in_time(self, curves: list[t.Call], first: int, last: int, dots: t.Call) -> Curves:
        """Real parts, against time in periods, with the samples `dots` from `first` to `last`."""
        time = self.board.write(n * self.period)
        return Curves(
            t.Logic(",", (*curves, self.board.math("t = n T"))),
            tuple((curve, b.call(curve.name, time)) for curve in curves),
            "n",
            (b.number(first), b.number(last)),
            marks=tuple((k, b.call(dots.name, k)) for k in map(b.number, range(first, last + 1))),
        )
