"""Samples of an analog impulse response and of a digital one, without finding a single pole."""

from __future__ import annotations

from collections.abc import Sequence

from flint import acb, acb_poly, arb, ctx

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.numeric.evaluate import Evaluator
from symdsp.numeric.recursion import polynomials

Quotient = tuple[acb_poly, acb_poly]
_HALVINGS, _TERMS = 16, 32  # each term of the series of e^x then gains 16 bits or more
_AGREEMENT = 1e-25


def quotient_of(evaluator: Evaluator, node: Node, variable: str) -> Quotient | None:
    """Numerator and denominator, with every coefficient that cannot be told from zero made zero."""
    found = polynomials(evaluator, t.substitute(node, {variable: b.Z}))
    if found is None:
        return None
    top, bottom = (acb_poly([0 if c.contains(0) else c.mid() for c in poly.coeffs()]) for poly in found)
    return top, bottom


def analog_samples(top: acb_poly, bottom: acb_poly, period: acb, count: int) -> list[acb]:
    """h(0+), h(T), … of a strictly proper function of s.

    h(t) is the sum of the residues of top·e^(st)/bottom, which is the leading coefficient of that
    numerator modulo the denominator.
    """
    order = bottom.degree()
    if order < 1:
        return [acb(0)] * count

    def reduced(poly: acb_poly) -> acb_poly:
        return acb_poly([c.mid() for c in (poly % bottom).coeffs()])

    radius = max(abs(bottom[order - k] / bottom[order]).upper().root(k) for k in range(1, order + 1))
    halvings = _HALVINGS + int(float((1 + 2 * radius * abs(period)).log() / arb(2).log()))
    small = acb_poly([0, period / 2**halvings])
    advance = acb_poly([1])
    for k in range(_TERMS, 0, -1):
        advance = reduced(1 + advance * small * (1 / acb(k)))
    for _ in range(halvings):
        advance = reduced(advance * advance)
    state, samples = reduced(top), []
    for _ in range(count):
        samples.append(state[order - 1] / bottom[order])
        state = reduced(state * advance)
    return samples


def digital_samples(top: acb_poly, bottom: acb_poly, count: int) -> list[acb] | None:
    """h[0], h[1], … of a function of z, by its difference equation. None if it is not causal."""
    order = bottom.degree()
    if top.degree() > order:
        return None
    feedback = bottom.coeffs()[-2::-1]
    samples: list[acb] = []
    for n in range(count):
        fed = sum((a * y for a, y in zip(feedback, reversed(samples), strict=False)), acb(0))
        samples.append((((top[order - n] if n <= order else 0) - fed) / bottom[order]).mid())
    return samples


def same_samples(left: Sequence[acb], right: Sequence[acb]) -> bool:
    peak = max(abs(value).mid() for value in (*left, *right))
    return all(abs(x - y).mid() <= peak * _AGREEMENT for x, y in zip(left, right, strict=True))


def is_sampled(evaluator: Evaluator, analog: Node, digital: Node, period: Node, scale: Node) -> bool | None:
    """Whether h[n] = scale·h(nT), for enough n that it then holds for all."""
    with ctx.workprec(1024):
        in_s = quotient_of(evaluator, analog, "s")
    if in_s is None:
        return None
    with ctx.workprec(1024 + 24 * in_s[1].degree()):
        in_s, in_z = quotient_of(evaluator, analog, "s"), quotient_of(evaluator, digital, "z")
        if in_s is None or in_z is None:
            return None
        count = in_s[1].degree() + in_z[1].degree() + 2
        found = digital_samples(*in_z, count)
        step, weight = evaluator.over(period)[0], evaluator.over(scale)[0]
        wanted = [weight * value for value in analog_samples(*in_s, step, count)]
        return found is not None and same_samples(found, wanted)
