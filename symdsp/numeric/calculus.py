"""Substitution, limits, derivatives and residues, from values close to a point at high precision."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
from flint import acb, arb, ctx

from symdsp.base import tree as t
from symdsp.numeric.arithmetic import BALLS, DOUBLES, SHARP_BALLS, Values, widened

if TYPE_CHECKING:
    from symdsp.numeric.evaluate import Evaluator, Point

_bracketed = np.frompyfunc(
    lambda fine, coarse: widened(fine, 4 * abs(fine - coarse) + abs(fine) * 2.0**-120), 2, 1
)
_middle = np.frompyfunc(acb.mid, 1, 1)
loosened = np.frompyfunc(lambda value, step: widened(value, 1000 * abs(step) * (1 + abs(value))), 2, 1)


def bound_value(evaluator: Evaluator, node: t.Bind, point: Point) -> Values:
    if node.kind == "at" and (node.variable == "n" or evaluator.seen is not None):
        return evaluator.value(node.body, {**point, node.variable: evaluator.value(node.args[0], point)})
    if evaluator.seen is not None:
        return DOUBLES.array(0)
    if evaluator.numbers is DOUBLES:
        exact = {name: BALLS.array(values) for name, values in point.items()}
        with ctx.workprec(256):
            return DOUBLES.array(bound_value(replace(evaluator, numbers=BALLS), node, exact))
    if node.kind == "at":
        direct = evaluator.value(node.body, {**point, node.variable: evaluator.value(node.args[0], point)})
        if np.all(BALLS.finite(direct)):
            return direct
    # Dividing by a tiny step would blow up the error bars of approximate numbers.
    evaluator = replace(evaluator, numbers=SHARP_BALLS)
    if node.kind in ("at", "limit"):
        return _limit(evaluator, node, point)
    orders = np.rint(BALLS.real(evaluator.value(node.args[-1], point))).astype(int)
    estimate = _derivative if node.kind == "derivative" else _residue
    if not orders.shape:
        return estimate(evaluator, node, point, int(orders))
    each = [
        estimate(evaluator, node, {name: v[i] if np.shape(v) else v for name, v in point.items()}, int(order))
        for i, order in enumerate(orders)
    ]
    return BALLS.array(each)


def _refined(estimate: Callable[[arb], Values], order: int) -> Values:
    """Estimate with a tiny step and with half of it. Their difference bounds the error."""
    bits = ctx.prec // 5
    with ctx.workprec(ctx.prec + (order + 1) * (bits + 8)):
        step = arb(2) ** -bits
        return _bracketed(estimate(step / 2), estimate(step))


def _limit(evaluator: Evaluator, node: t.Bind, point: Point) -> Values:
    def estimate(step: arb) -> Values:
        if node.args[0] == t.INFINITY:
            near = acb(1 / step)
        else:
            near = _middle(evaluator.value(node.args[0], point)) + acb(step)
        return evaluator.value(node.body, {**point, node.variable: near})

    return _refined(estimate, 8)


def _derivative(evaluator: Evaluator, node: t.Bind, point: Point, order: int) -> Values:
    def estimate(step: arb) -> Values:
        centre = _middle(point[node.variable])
        values = (
            evaluator.value(node.body, {**point, node.variable: centre + acb(step * (order - 2 * k))})
            * ((-1) ** k * math.comb(order, k))
            for k in range(order + 1)
        )
        return sum(values) / acb(2 * step) ** order

    return _refined(estimate, order)


def _residue(evaluator: Evaluator, node: t.Bind, point: Point, order: int) -> Values:
    """The mean of (z − p)·f(z) round a tiny circle."""
    count = order + 1

    def estimate(step: arb) -> Values:
        centre = _middle(evaluator.value(node.args[0], point))
        offsets = [acb(step) * (acb(2 * k) / count).exp_pi_i() for k in range(count)]
        return (
            sum(evaluator.value(node.body, {**point, node.variable: centre + d}) * d for d in offsets) / count
        )

    return _refined(estimate, order)
