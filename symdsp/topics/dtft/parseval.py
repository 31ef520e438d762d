"""Parseval's relation, for one sequence or two."""

from __future__ import annotations

import sympy as sp
from sympy import Expr

from symdsp.algebra.scalars import tidy, total
from symdsp.algebra.sequence import Piece, Sequence
from symdsp.algebra.spectra import area_of
from symdsp.algebra.summation import sum_of
from symdsp.base import build as b
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import Board, summation
from symdsp.derivation.figures import Curves
from symdsp.notation.sequences import write_formula
from symdsp.notation.spectra import PERIOD, write_bands
from symdsp.topics.dtft.properties import Transform, product
from symdsp.topics.dtft.residues import residue_steps
from symdsp.topics.dtft.spectrum import Spectrum, averaged
from symdsp.topics.dtft.statements import energy_sum, statement_of


def _written_out(board: Board, piece: Piece) -> Node:
    write = board.write
    if piece.start == piece.stop:
        return write(piece.formula.at(piece.start))
    return summation(write_formula(write, piece.formula), "n", write(piece.start), write(piece.stop))


def parseval(board: Board, known: list[Spectrum], forms: list[Sequence | None]) -> None:
    if any(each.impulses for each in known):
        raise Refused(
            "Parseval's relation needs finite energy, and this sequence never dies away. Choose one that "
            "does."
        )
    X, Y = Transform.of(known[0]), Transform.of(known[-1])
    statement, defined = (
        statement_of(board, "parseval", {}, bool(known[1:])),
        energy_sum(board, bool(known[1:])),
    )
    result: Expr | None
    if X.bands or Y.bands:
        both = product(X, Y.conjugate(), board.facts).settled(board.facts)
        result = tidy(area_of(both.bands) / (2 * sp.pi))
        text, middle = (
            "Multiply band by band, and take the area.",
            [averaged(write_bands(board.write, both.bands))],
        )
    else:
        result = residue_steps(board, X.ratio, Y.mirrored().conjugate().ratio, at_zero=True)
        text, middle = "Add the residues.", []
    direct = None
    working: list[Node] = []
    if forms[0] is not None and forms[1] is not None:
        pieces = forms[0].times(forms[1].conjugate(), board.facts).ordered(board.facts).pieces
        sums = [sum_of(piece, board.facts) for piece in pieces]
        working = [b.elide([_written_out(board, piece) for piece in pieces], 12)]
        direct = total(each for each in sums if each is not None)
    if result is None:
        assert direct is not None
        board.step(
            "theorem.apply",
            "The sum is easier than the integral here, so it gives the integral's value.",
            board.equation(statement, defined, direct),
        )
    else:
        board.step("theorem.apply", text, board.equation(statement, *middle, result))
        confirmation = (
            "Partial sums confirm it."
            if direct is None
            else "To confirm it, do the sum over the samples directly."
        )
        board.step(
            "theorem.directly",
            confirmation,
            board.equation(defined, *working, result if direct is None else direct),
        )
    board.answer("result", defined, direct if result is None else result)
    square = board.math("|X(e^(j omega))|^2")
    board.draw(Curves(square, ((square, square),), "omega", PERIOD))
