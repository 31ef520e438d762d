"""Bring an expression in n to the normal form."""

from __future__ import annotations

import sympy as sp
from sympy import Expr

from symdsp.algebra.convolution import Diverges, convolve
from symdsp.algebra.equality import is_real
from symdsp.algebra.facts import Facts
from symdsp.algebra.formula import Formula
from symdsp.algebra.samples import value_at
from symdsp.algebra.scalars import power
from symdsp.algebra.sequence import Piece, Sequence
from symdsp.algebra.symbols import HALF, ONE, ZERO, Cos, Impulse, Multiple, Sin, Step, linear, n, released
from symdsp.base.errors import Refused
from symdsp.base.limits import require_degree


class NoNormalForm(Refused):
    """A part of the expression is not built from n^k·p^n, steps and impulses."""

    def __init__(self, part: Expr) -> None:
        super().__init__("This sequence has no closed form as a sum of terms c·n^k·p^n.")
        self.part = part


def normalise(expr: Expr, facts: Facts) -> Sequence:
    if not expr.has(n, sp.Sum):
        return Sequence.on(Formula.term(expr))
    if expr == n:
        return Sequence.on(Formula.term(power_of_n=1))
    if expr.is_Add:
        return Sequence.sum(normalise(term, facts) for term in expr.args)
    if expr.is_Mul:
        return _product(expr, facts)
    if isinstance(expr, Step | Impulse):
        return _gate(expr, facts)
    if isinstance(expr, sp.Sum):
        return _running_sum(expr, facts)
    for bars in sorted(expr.atoms(sp.Abs, sp.sign), key=sp.count_ops):
        line = linear(bars.args[0], n)
        if line and line[0] != 0 and line[0].is_Rational and is_real(line[1]):
            return _split_at_corner(expr, bars, facts)
    if isinstance(expr, sp.re | sp.im | sp.conjugate):
        inner = normalise(expr.args[0], facts)
        if isinstance(expr, sp.conjugate):
            return inner.conjugate()
        return (
            (inner + inner.conjugate()).scaled(HALF)
            if isinstance(expr, sp.re)
            else ((inner - inner.conjugate()).scaled(-sp.I / 2))
        )
    if expr.is_Pow and released(expr.exp).is_Integer and released(expr.exp) > 0:
        require_degree(int(released(expr.exp)))
        return _power(normalise(expr.base, facts), int(released(expr.exp)), facts)
    if isinstance(expr, sp.binomial) and expr.args[1].is_Integer:
        require_degree(int(expr.args[1]))
        return normalise(sp.expand_func(expr), facts)
    if expr.is_Pow and expr.base == 0 and expr.exp == n:
        return Sequence.from_samples([(ZERO, ONE)])
    return Sequence.on(_formula(expr, facts))


def _running_sum(series: sp.Sum, facts: Facts) -> Sequence:
    """Σ f(k)·g(n − k), between limits that are fixed or move with n, as a convolution."""
    (k, low, high), *others = series.limits
    lag, found = sp.Dummy(integer=True), []
    for term in sp.Add.make_args(sp.expand_mul(series.function)):
        fixed, moving = term.as_independent(n, as_Add=False)
        moving, outer = moving.as_independent(k, as_Add=False)[::-1]
        moving = moving.xreplace({n: lag + k})
        for end, side in ((low, 1), (high, -1)):
            gate = ONE if end.is_infinite else Step(sp.expand(side * (k - end).xreplace({n: lag + k})))
            fixed, moving = (fixed, moving * gate) if end.has(n) else (fixed * gate, moving)
        if others or moving.has(k):
            raise NoNormalForm(series)
        try:
            both = convolve(
                normalise(fixed.xreplace({k: n}), facts), normalise(moving.xreplace({lag: n}), facts), facts
            )
        except Diverges:
            raise Refused("A sum in this formula diverges, so it has no value. Check its limits.") from None
        found.append(both.times(normalise(outer, facts), facts))
    return Sequence.sum(found)


def _power(base: Sequence, count: int, facts: Facts) -> Sequence:
    result = base
    for _ in range(count - 1):
        result = result.times(base, facts)
    return result


def _product(expr: Expr, facts: Facts) -> Sequence:
    scale, varying = expr.as_independent(n, sp.Sum, as_Add=False)
    gated, rest = Sequence.on(Formula.term()), ONE
    for factor in sp.Mul.make_args(varying):
        if factor.has(Step, Impulse) and not isinstance(factor, sp.Sum):
            gated = gated.times(normalise(factor, facts), facts)
        else:
            rest *= factor
    try:
        product = gated
        for factor in sp.Mul.make_args(rest):
            product = product.times(normalise(factor, facts), facts)
    except NoNormalForm:
        # On a finite range any formula will do, one sample at a time.
        samples = gated.samples(facts, most=2000)
        if samples is None and (place := _only_sample(rest, facts)) is not None:
            samples = [(place, gated.at(place, facts))]
        if samples is None:
            raise
        return Sequence.from_samples((k, scale * value * value_at(rest, k)) for k, value in samples)
    return product.scaled(scale)


def _only_sample(expr: Expr, facts: Facts) -> Expr | None:
    """The d of a sinc like sin(πn)/(n − d), whose numerator is zero at every sample."""
    top, bottom = sp.fraction(expr)
    line = linear(bottom, n)
    if not line or line[0] == 0 or not (line[1] / line[0]).is_integer or not top.has(Sin):
        return None
    return -line[1] / line[0] if normalise(top, facts).is_zero(facts) else None


def _gate(gate: Expr, facts: Facts) -> Sequence:
    line = linear(gate.args[0], n)
    if line is None or not line[0].is_Rational:
        if gate.args[0].has(sp.Abs):
            return _split_at_corner(gate, next(iter(gate.atoms(sp.Abs))), facts)
        if isinstance(gate, Impulse) and gate.args[0].free_symbols == {n} and gate.args[0].is_polynomial(n):
            zeros = sp.Poly(gate.args[0], n).ground_roots()
            return Sequence.from_samples((place, ONE) for place in sorted(zeros) if place.is_Integer)
        raise NoNormalForm(gate)
    edge = sp.expand(-line[1] / line[0])
    if isinstance(gate, Impulse):
        if edge.is_integer:
            return Sequence.from_samples([(edge, ONE)])
        if edge.is_Rational:
            return Sequence()
        raise NoNormalForm(gate)
    if line[0] > 0:
        return Sequence.on(Formula.term(), start=edge if edge.is_integer else sp.ceiling(edge))
    return Sequence.on(Formula.term(), stop=edge if edge.is_integer else sp.floor(edge))


def _split_at_corner(expr: Expr, bars: Expr, facts: Facts) -> Sequence:
    """Take |f(n)| or sign(f(n)) apart into the two sides of its corner."""
    inside = bars.args[0]
    line = linear(inside, n)
    if line is None or not line[0].is_Rational:
        raise NoNormalForm(expr)
    slope, corner = sp.sign(line[0]), sp.expand(-line[1] / line[0])
    first = corner if corner.is_integer else sp.ceiling(corner)
    side = slope * (inside if isinstance(bars, sp.Abs) else ONE)
    right = normalise(expr.xreplace({bars: side}), facts)
    left = normalise(expr.xreplace({bars: -side}), facts).within(-sp.oo, first - 1, facts)
    if isinstance(bars, sp.sign) and corner.is_integer:
        middle = normalise(expr.xreplace({bars: ZERO}), facts).within(first, first, facts)
        return right.within(first + 1, sp.oo, facts) + middle + left
    return right.within(first, sp.oo, facts) + left


def _formula(expr: Expr, facts: Facts) -> Formula:
    """An exponential, a sinusoid or a comb, which holds for all n."""
    if expr.is_Pow and expr.base.has(n):
        inner = normalise(expr.base, facts).pieces if not expr.exp.has(n) else ()
        if len(inner) == 1 and inner[0] == Piece(inner[0].formula) and inner[0].formula.order == 1:
            mode = inner[0].formula.modes[0]
            if expr.exp.is_integer or (mode.base.is_positive and mode.weights[0].is_positive):
                return Formula.term(power(mode.weights[0], expr.exp), power(mode.base, expr.exp))
        raise NoNormalForm(expr)
    is_power = expr.is_Pow or isinstance(expr, sp.exp)
    line = linear(expr.exp if is_power else expr.args[0], n)
    if line is None:
        raise NoNormalForm(expr)
    slope, offset = line
    if is_power:
        base = expr.base if expr.is_Pow else sp.E
        if base == 0:
            raise Refused("0 to this power divides by zero for some n. Write δ[n] for a single sample.")
        return Formula.term(power(base, offset), power(base, slope))
    if isinstance(expr, Cos | Sin | sp.cosh | sp.sinh):
        turn = sp.I if isinstance(expr, Cos | Sin) else ONE
        weight = HALF if isinstance(expr, Cos | sp.cosh) else HALF / turn
        sign = 1 if isinstance(expr, Cos | sp.cosh) else -1
        rising = Formula.term(weight * sp.exp(turn * offset), sp.exp(turn * slope))
        return rising + Formula.term(sign * weight * sp.exp(-turn * offset), sp.exp(-turn * slope))
    if isinstance(expr, Multiple) and expr.args[1].is_Integer and slope.is_Integer:
        period = int(expr.args[1])
        require_degree(period)
        turns = [2 * sp.pi * sp.I * k / period for k in range(period)]
        return Formula.sum(Formula.term(sp.exp(t * offset) / period, sp.exp(t * slope)) for t in turns)
    raise NoNormalForm(expr)
