"""The stages of a change of rate that are the same with and without the filter."""

from __future__ import annotations

from dataclasses import dataclass, field

import sympy as sp
from sympy import Expr

from symdsp.algebra.piecewise import Order
from symdsp.algebra.symbols import ONE, n
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.notation.bands import phasor
from symdsp.topics.sampling.bandlimited import spectrum_rules
from symdsp.topics.sampling.content import Content, View
from symdsp.topics.sampling.continuous import CIRCLE, define_periodic, omega
from symdsp.topics.sampling.source import Source

TURN = 2 * sp.pi
WIDE = sp.Rational(9, 4) * sp.pi  # a reach that shows the copies next to the base period


@dataclass
class Chain:
    """Making one writes the step to the input's spectrum, if it has one."""

    board: Board
    order: Order
    x: t.Call
    source: Source
    L: Expr
    M: Expr
    content: Content | None = field(init=False)
    X: t.Call = field(init=False)

    def __post_init__(self) -> None:
        self.content = self.source.content()
        self.X = b.call(self.board.fresh("X"), CIRCLE)
        if self.content is not None:
            self._transform(self.content)

    def _transform(self, content: Content) -> None:
        board, source = self.board, self.source
        formula = self.view().formula()
        define_periodic(board, self.X.name, formula)
        lines = [board.equation(self.X, formula)]
        if source.bands is None:
            rules = [
                "Add up $x[n] e^(-j omega n)$"
                + ("." if source.sequence and source.sequence.is_finite else ", as geometric series.")
            ]
            rules += ["A tone that never dies away adds an impulse."] * bool(content.bands)
        else:
            rules = spectrum_rules(source.bands, board.meanings[self.x.name].body, "n", "omega")
            reduced = source.write(source.bands)
            if not source.bands.edges and reduced != source.write.formula(source.expr):
                rules.insert(0, "Write the input as single sinusoids, with frequencies within $pi$ of 0.")
                lines.insert(0, board.equation(self.x, reduced))
        board.step(
            "resample.spectrum",
            " ".join(["Find the spectrum of the input, for $-pi < omega <= pi$.", *rules]),
            *lines,
        )

    def view(self, stretch: Expr = ONE, gain: Expr = ONE, kept: Expr = sp.pi) -> View:
        assert self.content is not None
        return View(self.board, self.order, self.content, stretch, gain, kept)

    def at(self, transform: t.Call, angle: Expr) -> Node:
        return b.call(transform.name, phasor(self.board.write, angle))

    def spread(self, values: Node, L: Expr) -> t.Cases:
        """A formula in n at n/L where that is whole, and 0 between."""
        multiple = t.Rel((b.call("mod", b.N, self.board.write(L)), t.ZERO), ("=",))
        return t.Cases((t.substitute(values, {"n": self.board.write(n / L)}),), (multiple,), t.ZERO)

    def zeros_between(self, L: Expr) -> str | tuple[str | Node, ...]:
        return "a zero" if L == 2 else self.board.say("@count zeros", count=L - 1)

    def squeezed(self, name: str, before: t.Call, L: Expr) -> tuple[t.Call, Node]:
        """The spectrum after an expander, and its formula in the one before."""
        formula = self.at(before, omega * L)
        return define_periodic(self.board, name, formula), formula

    def no_spectrum(self, source: Source) -> None:
        Y = b.call("Y", CIRCLE)
        if source.sequence is None:
            self.board.no_answer("Y", Y, "no closed form is known for this transform", "undecided")
        else:
            self.board.no_answer("Y", Y, "the sequence grows without bound")
