"""The sum of |x[n]| over a piece that dies away."""

from __future__ import annotations

import math

import sympy as sp
from flint import acb, acb_poly, ctx
from sympy import Expr

from symdsp.algebra.balls import BITS, ball, rough, to_float
from symdsp.algebra.equality import is_real
from symdsp.algebra.facts import Facts
from symdsp.algebra.formula import Formula, Mode
from symdsp.algebra.polar_form import polar, tidy_base
from symdsp.algebra.polynomial import Polynomial
from symdsp.algebra.scalars import total
from symdsp.algebra.sequence import Piece
from symdsp.algebra.summation import sum_of
from symdsp.algebra.symbols import ONE, ZERO, n, released

_LONGEST_HEAD, _LONGEST_CYCLE, _MOST_TERMS = 60, 12, 200_000


def moduli(piece: Piece, facts: Facts) -> Formula | None:
    """|x[n]| as one formula on the piece, where the piece has a single mode whose weight keeps its sign."""
    if len(piece.formula.modes) != 1:
        return None
    mode = piece.formula.modes[0]
    lead = mode.weights[mode.weights.degree]
    shape = mode.weights.scaled(1 / lead)
    side, edge = (1, piece.start) if piece.start is not -sp.oo else (-1, piece.stop)
    if edge.is_infinite and shape.degree:
        return None
    local = [
        c * side ** (k + shape.degree)
        for k, c in enumerate(shape.taylor(ZERO if edge.is_infinite else edge, shape.degree + 1))
    ]
    if not all(is_real(c) and facts.at_most(ZERO, c) for c in local):
        return None
    return Formula.of(
        [Mode(tidy_base(facts.modulus(mode.base)), shape.scaled(facts.modulus(lead) * side**shape.degree))]
    )


def absolute_sum(piece: Piece, facts: Facts) -> Expr | None:
    """Exact where the signs fall into a pattern, else to many digits; None if parameters stand in the way."""
    plain = moduli(piece, facts)
    if plain is not None:
        return sum_of(Piece(plain, piece.start, piece.stop), facts)
    if piece.start is -sp.oo:
        return absolute_sum(Piece(piece.formula.reversed(), -piece.stop, sp.oo), facts)
    length = released(piece.length)
    if length.is_Integer and length <= 400:
        return total(facts.modulus(piece.formula.at(piece.start + k)) for k in range(length))
    formula = piece.formula.delayed(-piece.start)
    if formula.expression().free_symbols - {n} or length.free_symbols:
        return None
    exact = _by_sign_pattern(formula, facts) if length is sp.oo else None
    return _added_up(formula, length) if exact is None else exact


def _by_sign_pattern(formula: Formula, facts: Facts) -> Expr | None:
    """On every P-th sample all bases are positive, so the largest fixes the sign from some point on."""
    turns = [polar(mode.base)[1] / (2 * sp.pi) for mode in formula.modes]
    if not all(turn.is_Rational for turn in turns) or formula - formula.conjugate():
        return None
    cycle = math.lcm(*(turn.q for turn in turns))
    if cycle > _LONGEST_CYCLE:
        return None
    sums = []
    for offset in range(cycle):
        thinned = Formula.of(
            Mode(
                tidy_base(m.base**cycle),
                Polynomial.of(c * cycle**k for k, c in enumerate(m.weights.coefficients)),
            )
            for m in formula.delayed(-offset * ONE).modes
        )
        head = _settling_point(thinned) if thinned else 0
        if head is None:
            return None
        sums += [facts.modulus(thinned.at(sp.Integer(k))) for k in range(head)]
        sums.append(facts.modulus(sum_of(Piece(thinned, sp.Integer(head), sp.oo), facts)))
    return total(sums)


def _settling_point(formula: Formula) -> int | None:
    terms = sorted(
        (abs(rough(m.base)), k, abs(rough(c)))
        for m in formula.modes
        for k, c in enumerate(m.weights.coefficients)
        if c != 0
    )
    base, power, weight = terms.pop()
    for start in range(1, _LONGEST_HEAD):
        falling = all(
            k <= power or (q < base and start > (k - power) / math.log(base / q)) for q, k, _ in terms
        )
        if (
            falling
            and sum(c * start ** (k - power) * (q / base) ** start for q, k, c in terms) < 0.999 * weight
        ):
            return start
    return None


def _added_up(formula: Formula, length: Expr) -> Expr | None:
    slowest = max(abs(rough(mode.base)) for mode in formula.modes)
    needed = (130 + 12 * formula.order) / -math.log(slowest) if slowest < 1 else math.inf
    count = min(needed, float(length))
    if count > _MOST_TERMS:
        return None
    with ctx.workprec(BITS + 64):
        modes = [
            (acb_poly([ball(c, {}) for c in m.weights.coefficients]), ball(m.base, {})) for m in formula.modes
        ]
        return to_float(
            acb(sum(abs(sum(w(acb(k)) * p**k for w, p in modes)) for k in range(math.ceil(count)))), BITS
        )
