"""Sums over an index, in closed form."""

from __future__ import annotations

import math

import sympy as sp
from sympy import Expr

from symdsp.algebra.facts import Facts
from symdsp.algebra.formula import Formula, Mode
from symdsp.algebra.polynomial import Polynomial
from symdsp.algebra.scalars import tidy, total
from symdsp.algebra.sequence import Piece, Sequence
from symdsp.algebra.symbols import ONE, ZERO, Impulse, Multiple, Step, linear, n, released


def sift_sums(expr: Expr) -> Expr:
    """Carry out each sum over an impulse, such as Σ aᵏ δ[n − 4k]: only one term is left at each n."""
    return expr.replace(lambda part: isinstance(part, sp.Sum), _sifted) if expr.has(sp.Sum) else expr


def _sifted(series: sp.Sum) -> Expr:
    (index, low, high), *others = series.limits
    terms = []
    for term in sp.Add.make_args(sp.expand_mul(series.function)):
        impulse = next((f for f in sp.Mul.make_args(term) if isinstance(f, Impulse) and f.has(index)), None)
        line = impulse and linear(impulse.args[0], index)
        if others or not line or line[0].has(n) or line[0].is_positive is None:
            return series
        stride, position = (line[0], -line[1]) if line[0].is_positive else (-line[0], line[1])
        gates = Multiple(position, released(stride))
        gates *= ONE if low is -sp.oo else Step(sp.expand(position - stride * low))
        gates *= ONE if high is sp.oo else Step(sp.expand(stride * high - position))
        terms.append((term / impulse).xreplace({index: position / stride}) * gates)
    return sp.Add(*terms)


def resonance(taps: Polynomial, base: Expr) -> int:
    """How many times `base` is a root of the characteristic polynomial."""
    return next(order for order in range(taps.degree + 1) if _moment(taps, base, order) != 0)


def _moment(taps: Polynomial, base: Expr, order: int) -> Expr:
    return total(a * base**-k * (-k) ** order for k, a in enumerate(taps.coefficients))


def particular(taps: Polynomial, forcing: Formula) -> Formula:
    """The y with Σ taps[k]·y(n − k) = forcing(n) that holds no solution of the homogeneous equation."""
    modes = []
    for mode in forcing.modes:
        lift, degree = resonance(taps, mode.base), mode.weights.degree
        # On Q(n)·pⁿ the equation acts as Σ moments[j]·Q⁽ʲ⁾/j!, which is solved from the top power down.
        moments = [_moment(taps, mode.base, order) for order in range(degree + lift + 1)]
        weights = [ZERO] * (degree + lift + 1)
        for i in range(degree, -1, -1):
            known = (
                -moments[j] * math.comb(i + j, j) * weights[i + j]
                for j in range(lift + 1, degree + lift + 1 - i)
            )
            weights[i + lift] = tidy(
                total([mode.weights[i], *known]) / (moments[lift] * math.comb(i + lift, lift))
            )
        modes.append(Mode(mode.base, Polynomial.of(weights)))
    return Formula(tuple(modes))


def antidifference(formula: Formula) -> Formula:
    """F with F(n) − F(n − 1) = formula(n)."""
    return particular(Polynomial((ONE, -ONE)), formula)


def dies_away(formula: Formula, side: int, facts: Facts) -> bool:
    """Whether it tends to 0 as n runs to side·∞. Where that depends on a parameter, it is supposed to."""
    radii = [facts.modulus(mode.base) for mode in formula.modes]
    pairs = [(radius, ONE) if side > 0 else (ONE, radius) for radius in radii]
    if any(facts.less(*pair) is False for pair in pairs):
        return False
    for small, large in pairs:
        facts.suppose(small, "<", large)
    return True


def sum_of(piece: Piece, facts: Facts) -> Expr | None:
    """None if it diverges."""
    for side, end in ((1, piece.stop), (-1, piece.start)):
        if end.is_infinite and not dies_away(piece.formula, side, facts):
            return None
    if piece.start == piece.stop:
        return piece.formula.at(piece.start)
    running = antidifference(piece.formula)
    return total(
        sign * running.at(end)
        for sign, end in ((1, piece.stop), (-1, piece.start - 1))
        if not end.is_infinite
    )


def energy_of(sequence: Sequence, facts: Facts) -> Expr:
    pieces = sequence.ordered(facts).pieces
    sums = [sum_of(Piece(p.formula * p.formula.conjugate(), p.start, p.stop), facts) for p in pieces]
    return sp.oo if any(each is None for each in sums) else total(sums)


def is_bounded(sequence: Sequence, facts: Facts) -> bool | None:
    verdicts = []
    for side, tail in ((1, sequence.right_tail), (-1, sequence.left_tail)):
        for mode in tail.modes:
            radii = (facts.modulus(mode.base), ONE)[::side]
            verdicts.append(facts.less(*radii) if mode.weights.degree else facts.at_most(*radii))
    return False if False in verdicts else None if None in verdicts else True
