"""The input of a change of rate, and the sequences that a compressor and an expander make of it."""

from __future__ import annotations

from dataclasses import dataclass

import sympy as sp
from sympy import Expr

from symdsp.algebra.bands import Bands, NotBands, as_bands
from symdsp.algebra.formula import Formula, Mode
from symdsp.algebra.normalise import NoNormalForm, normalise
from symdsp.algebra.piecewise import Order
from symdsp.algebra.polar_form import tidy_base
from symdsp.algebra.polynomial import Polynomial
from symdsp.algebra.samples import value_at
from symdsp.algebra.scalars import power
from symdsp.algebra.sequence import Piece, Sequence
from symdsp.algebra.symbols import ONE, ZERO, Cos, Impulse, Multiple, Sin, n, released
from symdsp.base import tree as t
from symdsp.base.errors import LimitExceeded, Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.signals import sequence_expression, simplest_form
from symdsp.notation.bands import SignalWriter
from symdsp.notation.text import to_text
from symdsp.topics.sampling.content import Content, content_of

_LONGEST_LIST, _LONGEST_COMB = 256, 32


@dataclass(frozen=True)
class Source:
    """A sequence as sinusoids and sincs within ±π, or else in normal form, or else only as `expr`."""

    board: Board
    order: Order
    expr: Expr
    bands: Bands | None = None
    sequence: Sequence | None = None
    is_interpolant: bool = False  # `expr` between the integers is the bandlimited signal

    @property
    def write(self) -> SignalWriter:
        sines = self.expr.has(Sin) and not self.expr.has(Cos)
        return SignalWriter(self.board.write, self.order, prefers_sine=sines)

    def written(self) -> Node:
        if self.sequence is not None:
            return simplest_form(self.board, self.sequence)
        own = [self.write.formula(self.expr)] * (self.bands is None or bool(self.bands.edges))
        return min([*own, *([] if self.bands is None else [self.write(self.bands)])], key=t.size)

    def content(self) -> Content | None:
        """None if there is no spectrum, or none is known."""
        if self.bands is not None:
            return Content(self.bands)
        return None if self.sequence is None else content_of(self.board, self.order, self.sequence)

    def compressed(self, M: Expr) -> Source:
        """x[Mn]."""
        expr = self.expr.xreplace({n: M * n})
        if self.bands is not None:
            return Source(self.board, self.order, expr, self.bands.at_rate(M).folded(self.order))
        if self.sequence is None:
            return Source(self.board, self.order, expr)
        pieces = [_every(piece, M) for piece in self.sequence.pieces]
        if any(end.has(sp.ceiling) for piece in pieces for end in (piece.start, piece.stop)):
            return Source(self.board, self.order, expr)  # which samples are kept depends on a parameter
        kept = Sequence.of(piece for piece in pieces if not self.board.facts.less(piece.stop, piece.start))
        return Source(self.board, self.order, expr, sequence=kept)


def _every(piece: Piece, M: Expr) -> Piece:
    def first_from(start: Expr) -> Expr:
        start = released(start)
        if start.is_infinite or start in (ZERO, ONE):
            return start
        return sp.ceiling(sp.expand(start / M))

    modes = (
        Mode(
            tidy_base(power(mode.base, M)),
            Polynomial.of(c * M**k for k, c in enumerate(mode.weights.coefficients)),
        )
        for mode in piece.formula.modes
    )
    return Piece(Formula.of(modes), first_from(piece.start), -first_from(-piece.stop))


def _as_tones(board: Board, comb: Expr) -> Expr:
    if not comb.args[1].is_Integer or comb.args[1] > _LONGEST_COMB:
        return comb
    return normalise(comb, board.facts).expression()


def read_source(board: Board, order: Order, tree: Node) -> Source:
    if isinstance(tree, t.Data) or (isinstance(tree, t.Samples) and len(tree.items) > _LONGEST_LIST):
        raise LimitExceeded(
            f"This list is too long to work exactly: the limit is {_LONGEST_LIST} samples. For a recording, "
            "use scipy.signal.resample_poly."
        )
    expr = released(sequence_expression(board, tree))
    expr = expr.replace(lambda part: isinstance(part, Multiple), lambda comb: _as_tones(board, comb))
    has_sinc = any(each.base.has(n) and each.exp.is_negative for each in expr.atoms(sp.Pow))
    is_list = all(term.has(Impulse) for term in sp.Add.make_args(expr))
    try:
        bands = as_bands(expr, discrete=True) if has_sinc or not is_list else None
    except NotBands:
        bands = None
    if bands is not None and not bands.grows:
        pole = bands.pole()
        if pole is None:
            inside = not expr.has(Impulse) and order.compare(bands.top(order), sp.pi, -1) < 0
            inside &= not any(each.exp.has(n) for each in expr.atoms(sp.Pow))
            return Source(board, order, expr, bands.folded(order), is_interpolant=inside)
        if pole.is_integer:
            raise Refused(
                f"The sequence is infinite at n = {to_text(board.write(pole))}. Check its denominators."
            )
    try:
        return Source(board, order, expr, sequence=normalise(sequence_expression(board, tree), board.facts))
    except NoNormalForm:
        value_at(expr, ZERO)  # refuses a pole there
        return Source(board, order, expr)
