"""The periodic convolution of two rational transforms, as a contour integral round the unit circle."""

from __future__ import annotations

import sympy as sp
from sympy import Expr

from symdsp.algebra.equality import equal
from symdsp.algebra.fractions import in_z, laurent
from symdsp.algebra.polynomial import Polynomial
from symdsp.algebra.ratio import Ratio, Rational, Taps
from symdsp.algebra.roots import Root
from symdsp.algebra.scalars import tidy, total
from symdsp.algebra.spectra import omega, ratio_of
from symdsp.algebra.symbols import ONE, ZERO
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.notation.spectra import delay_factor, write_response
from symdsp.topics.ztransform.forward import lowest_terms

_MOST_POLES, _HIGHEST_DEGREE = 6, 24
_TURN = sp.Symbol("_turn", positive=True)  # e^(jω); the residues are rational in it, so it may pass as real


def _reduced(ratio: Ratio) -> Rational | None:
    try:
        found = ratio.rational().reduced()[0]
    except Refused:
        return None
    is_short = found.delay.is_Integer and abs(found.delay) + found.top.degree <= _HIGHEST_DEGREE
    return found if is_short and found.top and found.bottom.degree <= _MOST_POLES else None


def _inverted(poly: Polynomial, turn: Expr) -> Polynomial:
    """poly(turn/v) times v to its degree, as a polynomial in v."""
    return Polynomial.of(tidy(poly[k] * turn**k) for k in range(poly.degree, -1, -1))


def _without_origin(poly: Polynomial) -> tuple[int, Polynomial]:
    order = next(k for k, c in enumerate(poly.coefficients) if c != 0)
    return order, Polynomial.of(poly.coefficients[order:])


def residue_steps(board: Board, first: Ratio, second: Ratio, at_zero: bool) -> Expr | None:
    """1/2π times the integral of X(e^(jθ))Y(e^(j(ω − θ))), at every ω or at 0. None if it is too long."""
    X, Y = _reduced(first), _reduced(second)
    if X is None or Y is None or (not at_zero and any(p.approximate for p in X.poles + Y.poles)):
        return None
    facts, turn = board.facts, ONE if at_zero else _TURN
    (above, below), (upper, lower) = in_z(X), in_z(Y)
    (zeros, top), (origin, bottom) = (
        _without_origin(p * _inverted(q, turn)) for p, q in ((above, upper), (below, lower))
    )
    origin += 1 + upper.degree - lower.degree - zeros
    top, bottom = top.raised(max(-origin, 0)), bottom.raised(max(origin, 0))
    inside = [pole for pole in X.poles if facts.less(facts.modulus(pole.value), ONE)]
    inside += [
        Root(tidy(turn / q.value), q.order) for q in Y.poles if not facts.less(facts.modulus(q.value), ONE)
    ]
    orders = {ZERO: origin} if origin > 0 else {}
    for pole in inside:
        place = next((other for other in orders if equal(other, pole.value)), pole.value)
        orders[place] = orders.get(place, 0) + pole.order
    v = board.dummy("v", "s", "c")

    def written(value: Expr) -> Node:
        return (
            write_response(board.write, lowest_terms(ratio_of(_of_omega(value))))
            if value.has(_TURN)
            else board.write(value)
        )

    def in_v(ratio: Ratio, side: int = 1, turned: bool = False) -> Node:
        def taps(each: Taps) -> Node:
            powers = (
                (c, delay_factor(d if turned else ZERO), b.power(v, board.write(-side * d)))
                for d, c in each.terms
            )
            return b.add(*board.write.weighted((c, b.mul(*factors)) for c, *factors in powers))

        return b.div(taps(ratio.top), b.mul(*(b.power(taps(f), b.number(k)) for f, k in ratio.bottom)))

    F = board.define(
        board.fresh("F", "R"), v.name, b.mul(in_v(first), in_v(second, -1, not at_zero), t.Div(t.ONE, v))
    )
    residues = {place: laurent(top, bottom, place, order)[0] for place, order in orders.items()}
    board.step(
        "theorem.dtft.residues",
        board.say(
            "Let @v be the point that runs round the unit circle. The integral is then the sum of the "
            "residues of "
            "@F inside the circle" + (", at @places." if orders else ". It has no pole there."),
            v=v,
            F=F,
            places=[written(place) for place in orders],
        ),
        board.equation(F, board.meanings[F.name].body),
        *(
            board.equation(
                t.Bind("residue", F, v.name, (written(place), b.number(orders[place]))), written(value)
            )
            for place, value in residues.items()
        ),
    )
    return total(residues.values()) if at_zero else sp.Add(*map(_of_omega, residues.values()))


def _of_omega(value: Expr) -> Expr:
    return value.xreplace({_TURN: sp.exp(sp.I * omega)})
