"""The short cases, straight from the definition of the z-transform."""

from __future__ import annotations

import sympy as sp
from sympy import Expr

from symdsp.algebra.polar_form import tidy_base
from symdsp.algebra.ratio import Ratio, Taps
from symdsp.algebra.roc import ROC
from symdsp.algebra.scalars import power, tidy
from symdsp.algebra.sequence import Piece
from symdsp.algebra.symbols import ONE, ZERO, n
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import ALL_N, Board, summation
from symdsp.derivation.record import Equation
from symdsp.notation.sequences import write_formula
from symdsp.notation.transforms import tap_terms, write_ratio, write_taps, z_power


def definition(x: Node) -> Node:
    return summation(b.mul(x, b.power(b.Z, t.Neg(b.N))), "n", *ALL_N)


def sum_samples(board: Board, x: t.Call, X: Node, samples: list[tuple[Expr, Expr]]) -> Ratio:
    taps = Taps.of(samples)
    write = board.write
    named = b.elide(
        [b.mul(b.call(x.name, write(place)), z_power(write, -place)) for place, _ in taps.terms], 8
    )
    board.step(
        "z.finite-sum",
        board.say(
            "Only @count not zero, so write the defining sum out: the sample at $n$ multiplies $z^-n$.",
            count="one sample is" if len(taps.terms) == 1 else f"{len(taps.terms)} samples are",
        )
        if taps.terms
        else "Every sample is zero, and so is the defining sum.",
        board.equation(X, definition(x), named, b.elide(tap_terms(write, taps), 24)),
    )
    return Ratio(taps)


def is_geometric(piece: Piece) -> bool:
    return piece.formula.order == 1 and (piece.start is not -sp.oo or piece.stop is not sp.oo)


def sum_geometric(board: Board, x: Node, X: Node, piece: Piece, roc: ROC) -> tuple[Node, Ratio]:
    """One exponential on one interval."""
    write = board.write
    base, leftward = piece.formula.modes[0].base, piece.start is -sp.oo
    edge = piece.stop if leftward else piece.start
    first = Taps(((edge, piece.formula.at(edge)),))
    step = Taps(((-ONE, tidy_base(1 / base)),) if leftward else ((ONE, base),))
    quotient, lead = write_taps(write, step), write_taps(write, first)
    m = board.dummy("m", "k", "i_1") if edge != 0 or leftward else b.N
    term = b.mul(write_formula(write, piece.formula, edge), b.power(b.Z, t.Neg(b.N)))
    count = piece.length
    shifted = b.mul(lead, summation(b.power(quotient, m), m.name, t.ZERO, write(count - 1)))
    board.step(
        "z.definition",
        board.say(
            "Put @x into the definition. It is zero outside @span, so the sum runs over that "
            "range alone.@change",
            x=x,
            span=_span(board, piece),
            change=board.say(
                " Count the terms with @m.",
                m=t.Rel((m, b.sub(write(edge), b.N) if leftward else write(n - edge)), ("=",)),
            )
            if m != b.N
            else "",
        ),
        board.equation(
            X,
            definition(x),
            summation(term, "n", write(piece.start), write(piece.stop)),
            *([shifted] if base != 1 or m != b.N else []),
            ring=roc,
        ),
    )
    bottom = Taps(((ZERO, ONE), (step.terms[0][0], -step.terms[0][1])))
    top = first
    if piece.is_finite:
        top = first * Taps.of([(ZERO, ONE), (count, -power(base, count))])
    result = write_ratio(write, Ratio(top, ((bottom, 1),)))
    ratio = Ratio(top) * Ratio(Taps.of(bottom.terms)) ** -ONE
    if leftward and edge == -1:
        result = write_ratio(write, ratio)  # the same function as for the right-sided exponential
    if piece.is_finite:
        formula = b.mul(lead, b.div(b.sub(t.ONE, b.power(quotient, write(count))), b.sub(t.ONE, quotient)))
        board.step(
            "z.finite-geometric",
            board.say(
                "This is a geometric sum of @count terms with ratio @ratio.", count=count, ratio=quotient
            ),
            board.equation(X, formula, result),
        )
    else:
        board.step(
            "z.geometric",
            board.say(
                "This is a geometric series with ratio @ratio. It converges only where "
                "$|@ratio| < 1$" + ", which is @roc" * (quotient != b.Z) + ".",
                ratio=quotient,
                roc=ROC(roc.inner, roc.outer, True, True),
            ),
            board.equation(X, b.div(lead, b.sub(t.ONE, quotient)), result),
            implied=[_edge_claim(board, quotient, roc.outer if leftward else roc.inner)],
        )
    return result, ratio


def _edge_claim(board: Board, quotient: Node, radius: Expr) -> Equation:
    return board.equation(b.call("abs", t.substitute(quotient, {"z": board.write(tidy(radius))})), 1)


def _span(board: Board, piece: Piece) -> Node:
    if piece.is_finite:
        return board.math("@a <= n <= @b", a=piece.start, b=piece.stop)
    return (
        board.math("n <= @b", b=piece.stop) if piece.start is -sp.oo else board.math("n >= @a", a=piece.start)
    )
