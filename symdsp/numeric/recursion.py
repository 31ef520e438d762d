"""Run the recursion of a rational transform, straight from its tree, to see where the sequence ends up."""

from __future__ import annotations

from dataclasses import dataclass

from flint import acb, acb_poly, arb, ctx

from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.numeric.arithmetic import widened
from symdsp.numeric.evaluate import Evaluator

_MOST_DEGREE = 2000
_SQUARINGS = 64


class _Unsuitable(Exception):
    """The tree is not rational, or its degree is too high to run."""


@dataclass(frozen=True)
class Tail:
    """Whether the samples settle, None if that cannot be told, and the value that they reach."""

    settles: bool | None
    limit: acb


def _fraction(evaluator: Evaluator, node: Node) -> tuple[acb_poly, acb_poly]:
    """Numerator and denominator in z, with nothing cancelled."""
    one = acb_poly([1])
    if "z" not in t.free_names(node):
        return acb_poly([evaluator.over(node)[0]]), one
    top, bottom = one, one
    match node:
        case t.Sym():
            top = acb_poly([0, 1])
        case t.Neg(operand):
            top, bottom = _fraction(evaluator, operand)
            top = -top
        case t.Add(terms):
            top = acb_poly([])
            for a, b in (_fraction(evaluator, term) for term in terms):
                top, bottom = top * b + a * bottom, bottom * b
        case t.Mul(factors):
            for a, b in (_fraction(evaluator, factor) for factor in factors):
                top, bottom = top * a, bottom * b
        case t.Div(above, below):
            (a, b), (c, d) = _fraction(evaluator, above), _fraction(evaluator, below)
            top, bottom = a * d, b * c
        case t.Pow(base, exponent) if "z" not in t.free_names(exponent):
            count = evaluator.real(exponent)
            if count != round(count) or abs(count) > _MOST_DEGREE:
                raise _Unsuitable
            a, b = _fraction(evaluator, base)
            top, bottom = (
                (a ** round(count), b ** round(count))
                if count >= 0
                else (b ** round(-count), a ** round(-count))
            )
        case _:
            raise _Unsuitable
    if max(top.degree(), bottom.degree()) > _MOST_DEGREE:
        raise _Unsuitable
    return top, bottom


def polynomials(evaluator: Evaluator, node: Node) -> tuple[acb_poly, acb_poly] | None:
    """Numerator and denominator in z, or None if the tree is not rational or its degree is too high."""
    try:
        return _fraction(evaluator, node)
    except _Unsuitable:
        return None


def _without_origin(poly: acb_poly) -> acb_poly:
    """Powers of z only shift the sequence."""
    coefficients = poly.coeffs()
    kept = [k for k, c in enumerate(coefficients) if not c.contains(0)]
    return acb_poly([c.mid() for c in coefficients[kept[0] : kept[-1] + 1]] if kept else [])


def causal_samples(evaluator: Evaluator, transform: Node) -> Tail | None:
    """The right-sided sequence, up to a shift, near n = 2^k for growing k.

    Sample n is the leading coefficient of zⁿ·top mod bottom, so squaring jumps far ahead.
    """
    try:
        with ctx.workprec(8 * ctx.prec):
            top, bottom = map(_without_origin, _fraction(evaluator, transform))
            return _run(top, bottom)
    except _Unsuitable:
        return None


def _run(top: acb_poly, bottom: acb_poly) -> Tail:
    order = bottom.degree()
    if order < 1 or top.degree() < 0:
        return Tail(True, acb(0))

    def rounded(poly: acb_poly) -> acb_poly:
        return acb_poly([c.mid() for c in (poly % bottom).coeffs()])

    shift = acb_poly([0, 1])
    jump, peaks, earlier = rounded(shift), [], acb("nan")
    noise = arb(2) ** (-ctx.prec // 2)
    for _ in range(_SQUARINGS):
        state, samples = rounded(jump * top), []
        for _ in range(order + 1):
            samples.append(state[order - 1] / bottom[order])
            state = rounded(state * shift)
        peaks.append(max(abs(sample).mid() for sample in samples))
        size = max(peaks)
        spread = max(abs(sample - earlier).mid() for sample in samples)
        if spread <= size * 1e-30 and len(peaks) > 2:
            return Tail(True, widened(samples[0], size * 1e-25))
        # A cancelled pole outside the circle blows up the rounding error, and then nothing more can be told.
        if max(abs(c).mid() for c in jump.coeffs() or [acb(0)]) * noise > 1:
            return Tail(False if peaks[-1] * noise**0.5 > peaks[0] + 1 else None, acb("nan"))
        earlier, jump = samples[0], rounded(jump * jump)
    return Tail(False if abs(peaks[-1]) > size * 1e-6 else None, acb("nan"))
