"""The spectrum of a sequence over one period: a rational function, bands and impulses."""

from __future__ import annotations

from dataclasses import dataclass

import sympy as sp
from sympy import Expr

from symdsp.algebra.bands import Bands, Key
from symdsp.algebra.piecewise import Order
from symdsp.algebra.polar_form import polar
from symdsp.algebra.ratio import Ratio, Taps
from symdsp.algebra.sequence import Sequence
from symdsp.algebra.symbols import ONE, ZERO
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.figures import Copies
from symdsp.derivation.signals import simplest_form
from symdsp.notation.bands import impulses_of, with_impulses, write_on_circle, write_stretches
from symdsp.topics.sampling.continuous import ANGLE, omega
from symdsp.topics.ztransform.forward import lowest_terms, transform_steps

_MOST_TAPS = 12


@dataclass(frozen=True)
class Content:
    """`bands` lie within ±π. `ratio` is read on the unit circle, and has no end."""

    bands: Bands
    ratio: Ratio | None = None


@dataclass(frozen=True)
class View:
    """gain·X(e^(jω·stretch)) where |ω·stretch| < `kept`, and 0 elsewhere: one copy of a spectrum."""

    board: Board
    order: Order
    content: Content
    stretch: Expr = ONE
    gain: Expr = ONE
    kept: Expr = sp.pi

    @property
    def edge(self) -> Expr:
        return self.kept / self.stretch

    @property
    def bands(self) -> Bands:
        bands = self.content.bands
        if self.kept != sp.pi:
            bands = bands.between(-self.kept, self.kept, self.order)
        return bands.at_rate(1 / self.stretch).scaled(self.gain / self.stretch)

    def shape(self, limit: Expr = sp.oo) -> Node:
        """Without the impulses, for |ω| up to `limit`."""
        write, ratio = self.board.write, self.content.ratio
        if ratio is None:
            return write_stretches(write, self.bands.spectrum(omega, self.order), omega, limit)
        formula = write_on_circle(write, ratio * Ratio(Taps(((ZERO, self.gain),))), omega * self.stretch)
        if self.edge == limit:
            return formula
        return t.Cases((formula,), (t.Rel((b.call("abs", ANGLE), write(self.edge)), ("<",)),), t.ZERO)

    def formula(self) -> Node:
        """For −π < ω ≤ π, if this copy is the only one there."""
        impulses = impulses_of(self.board.write, self.bands, self.order, periodic=True)
        return with_impulses(self.shape(sp.pi), impulses, ANGLE)

    def picture(self, label: Node, period: Expr, reach: Expr, cutoff: Expr | None = None) -> Copies:
        write = self.board.write
        impulses = impulses_of(write, self.bands, self.order)
        top = self.edge if self.content.ratio else self.bands.top(self.order)
        ticks = (sp.pi, *([cutoff] if cutoff else []), top, period)
        return Copies(
            b.call("abs", label),
            ANGLE.name,
            self.shape(),
            impulses,
            write(self.edge),
            write(reach),
            (*map(write, ticks), *(place for place, _ in impulses)),
            write(period),
            None if cutoff is None else write(cutoff),
        )


def content_of(board: Board, order: Order, sequence: Sequence) -> Content | None:
    """None if the sequence grows. Each side on which a tone lasts gives half of its impulse."""
    tones: list[tuple[Key, Expr]] = []
    for side, tail in ((1, sequence.right_tail), (-1, sequence.left_tail)):
        for mode in tail.modes:
            growth = side * order.compare(board.facts.modulus(mode.base), ONE, -side)
            if growth > 0 or (growth == 0 and mode.weights.degree):
                return None
            tones += [(Key(polar(mode.base)[1]), mode.weights[0] / 2)] * (growth == 0)
    samples = sequence.samples(board.facts, _MOST_TAPS) if sequence.is_finite else None
    if samples is not None:
        return Content(Bands({}), Ratio(Taps.of(samples)) if samples else None)
    halves = [sequence]
    if sequence.left_tail and sequence.right_tail:
        halves = [sequence.within(ZERO, sp.oo, board.facts), sequence.within(-sp.oo, -ONE, board.facts)]
    ratios = []
    for half in halves:
        with board.silently():
            named = board.define(board.fresh("g"), "n", simplest_form(board, half))
            found = transform_steps(board, named, board.fresh("G"), half)
        assert found is not None and found.ratio is not None
        ratios.append(found.ratio)
    ratio = lowest_terms(Ratio.sum(ratios))
    return Content(Bands.of(tones).folded(order), ratio if ratio.top.terms else None)
