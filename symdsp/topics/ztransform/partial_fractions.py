"""The `partial-fractions` task."""

from __future__ import annotations

import sympy as sp

from symdsp.algebra.fractions import Form, expand
from symdsp.algebra.ratio import NotRational, Ratio
from symdsp.algebra.symbols import ZERO, released
from symdsp.base import build as b
from symdsp.base.errors import Refused
from symdsp.derivation.board import Board
from symdsp.derivation.figures import PoleZero
from symdsp.derivation.signals import names_for
from symdsp.notation.inputs.values import Typed
from symdsp.topics.ztransform.expansion import expansion_steps, write_expansion
from symdsp.topics.ztransform.factoring import cancel, factor_denominator, one_fraction


def derive(board: Board, X: Typed, form: Form) -> None:
    name = board.define(names_for(board, X)[1], "z", X.tree)
    board.question = board.say("Expand $@X = @tree$ in partial fractions.", X=name, tree=X.tree)
    try:
        ratio = Ratio.read(released(board.exact(X.tree)))
    except NotRational as error:
        raise Refused(f"{error} Only a rational function of known degree has partial fractions.") from None
    rational = ratio.rational()
    if not rational.delay.is_Integer:
        raise Refused(
            "Partial fractions need every power of z as a number. Give the delay a value, or leave it out."
        )
    one_fraction(board, name, X.tree, ratio, form)
    if ratio.bottom:
        factor_denominator(board, ratio, form)
        rational = cancel(board, name, rational, form)
    expansion = expansion_steps(board, name, rational, form) if rational.factors else expand(rational, form)
    terms = write_expansion(board, expansion)
    if not rational.factors:
        board.step(
            "z.no-poles",
            "There is no pole away from the origin, so there are only direct terms.",
            board.equation(name, b.add(*terms)),
        )
    direct = dict(expansion.direct.terms)
    start = min([ZERO, *direct])
    board.answer("expansion", name, b.add(*terms))
    board.answer("poles", "Poles", [group.pole for group in expansion.terms for _ in group.residues])
    board.answer("residues", "Residues", [c for group in expansion.terms for c in group.residues])
    board.answer(
        "direct",
        "Direct terms",
        [direct.get(k, ZERO) for k in range(start, max(direct, default=-1) + 1)],
        shown=False,
    )
    board.answer("direct_start", "First power", sp.Integer(start), shown=False)
    board.draw(PoleZero(name, X.tree))
