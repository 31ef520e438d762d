"""The `limits` task: the initial and final value theorems, each with the test of whether it applies."""

from __future__ import annotations

import sympy as sp
from sympy import Expr

from symdsp.algebra.equality import equal
from symdsp.algebra.polynomial import UNIT
from symdsp.algebra.ratio import NotRational, Ratio, Rational, Taps
from symdsp.algebra.roots import Root
from symdsp.algebra.scalars import tidy, total
from symdsp.algebra.symbols import ONE, ZERO, Cos, Sin, released, z
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import Board, limit
from symdsp.derivation.figures import PoleZero
from symdsp.derivation.record import Text
from symdsp.derivation.signals import names_for
from symdsp.notation.inputs.values import Typed
from symdsp.notation.transforms import write_ratio, write_rational
from symdsp.topics.ztransform.factoring import describe_roots, singularities, with_decimal
from symdsp.topics.ztransform.mixed_inverse import MixedInverse


def derive(board: Board, X: Typed) -> None:
    if X.region not in (None, t.Words("causal"), t.Words("right-sided")) and not _is_exterior(X.region):
        raise Refused(
            "The value theorems are about the causal sequence, whose ROC lies outside every pole. Leave "
            "out the region."
        )
    small, capital = names_for(board, X)
    transform = board.define(capital, "z", X.tree)
    first, last = b.call(small, t.ZERO), b.call(small, t.INFINITY)
    board.question = board.say(
        "Find the initial and final values of the causal @x with $@X = @tree$.",
        x=b.call(small, b.N),
        X=transform,
        tree=X.tree,
    )
    expr = board.exact(X.tree)
    try:
        ratio = Ratio.read(expr)
    except NotRational:
        _beyond_rational(board, transform, expr, first, last)
    else:
        _initial(board, transform, ratio, first)
        _final(board, transform, ratio, last)
    board.draw(PoleZero(transform, X.tree))


def _is_exterior(region: Node | None) -> bool:
    return (
        isinstance(region, t.Rel)
        and region.operators in ((">",), (">=",))
        and "z" in t.free_names(region.sides[0])
    )


def _initial(board: Board, X: Node, ratio: Ratio, first: t.Call) -> None:
    written = write_ratio(board.write, ratio)
    if singularities(board, ratio, []).at_infinity:
        board.step(
            "z.initial-value",
            board.say(
                "The initial value theorem needs a causal sequence. But @X holds a positive power "
                "of $z$ and grows "
                "without bound as $z -> oo$, so even its right-sided sequence starts before $n = 0$.",
                X=X,
            ),
            board.equation(X, written),
        )
        board.no_answer(
            "initial", first, "no causal sequence has this transform, so the theorem does not apply"
        )
        return
    for delay, _ in ratio.top.terms:
        if delay != 0:
            board.facts.suppose(ZERO, "<", delay)
    _state_initial(board, X, written, first, dict(ratio.top.terms).get(ZERO, ZERO))


def _state_initial(board: Board, X: Node, written: Node, first: t.Call, value: Expr) -> None:
    board.define(first.name, "n", board.write(value))
    board.step(
        "z.initial-value",
        board.say(
            "For a causal sequence, every term of @X but @first has a negative power of $z$ and vanishes as "
            "$z -> oo$. That limit is finite here, so the initial value theorem applies.",
            X=X,
            first=first,
        ),
        board.equation(first, limit(X, "z", t.INFINITY), limit(written, "z", t.INFINITY), value),
    )
    board.answer("initial", first, value)


def _final(board: Board, X: Node, ratio: Ratio, last: Node) -> None:
    poles = ratio.poles()
    found = describe_roots(board, poles) if poles else board.say("There is no pole away from the origin.")
    board.step(
        "z.final-value-test",
        board.say(
            "The final value theorem applies only if every pole lies inside the unit circle, apart "
            "from at most a "
            "simple pole at $z = 1$. @found",
            found=found,
        ),
        implied=[
            board.equation(limit(b.div(t.ONE, X), "z", board.write(pole.value)), 0) for pole in poles[:8]
        ],
    )
    for pole in poles:
        trouble = _trouble(board, pole)
        if trouble:
            board.step(
                "z.no-final-value",
                (*trouble, " The theorem does not apply, whatever number its formula would give."),
            )
            board.no_answer("final", last, "the sequence has no limit, so the theorem does not apply")
            return
    for pole in poles:
        if not equal(pole.value, ONE):
            board.facts.suppose(board.facts.modulus(pole.value), "<", ONE)
    lifted = ratio * Ratio(Taps(((-ONE, ONE), (ZERO, -ONE))))
    value = _value_at_one(lifted) if any(equal(pole.value, ONE) for pole in poles) else ZERO
    sides = [limit(board.math("(z - 1) @X", X=X), "z", t.ONE)]
    if lifted.top.is_dense and lifted.top.terms:
        sides.append(
            limit(write_rational(board.write, lifted.rational().reduced()[0], in_z=True), "z", t.ONE)
        )
    board.step(
        "z.final-value",
        "So the sequence settles. Multiply by $z - 1$, which cancels any pole at 1, and let $z -> 1$.",
        board.equation(*sides, value),
    )
    board.answer("final", last, value)


def _trouble(board: Board, pole: Root) -> Text | None:
    facts, radius, shown = board.facts, board.facts.modulus(pole.value), with_decimal(board, pole.value)
    if equal(pole.value, ONE):
        return (
            board.say("The pole at 1 is repeated, so the sequence grows like a power of $n$.")
            if pole.order > 1
            else None
        )
    if facts.less(ONE, radius):
        return board.say(
            "The pole at @p lies outside the unit circle, so its term grows without bound.", p=shown
        )
    if facts.at_most(ONE, radius):
        return board.say(
            "The pole at @p does not lie inside the unit circle, so its term never dies away.", p=shown
        )
    return None


def _value_at_one(ratio: Ratio) -> Expr:
    """By l'Hôpital's rule in z⁻¹, which needs no long numerator to be multiplied out."""
    bottom = Rational(UNIT, tuple(ratio.denominator())).bottom
    series = bottom.taylor(ONE, bottom.degree + 1)
    order = next(k for k, coefficient in enumerate(series) if coefficient != 0)
    top = total(weight * sp.ff(released(delay), order) for delay, weight in ratio.top.terms)
    return tidy(top / sp.factorial(order) / series[order])


def _beyond_rational(board: Board, X: Node, expr: Expr, first: t.Call, last: Node) -> None:
    points = MixedInverse(board, X, expr, "power-series").analyse().points
    board.steps.clear()
    plain = expr.replace(Cos, sp.cos).replace(Sin, sp.sin)
    v = sp.Dummy(positive=True)
    value = sp.limit(sp.powsimp(plain.subs(z, 1 / v), force=True), v, 0)
    if value.is_infinite or value.has(sp.AccumBounds, sp.Limit, sp.oo, sp.nan):
        raise Refused(
            "The transform has no limit as z goes to infinity, so it belongs to no causal "
            "sequence. Use inverse-z."
        )
    _state_initial(board, X, X, first, value)
    radii = [board.facts.modulus(point) for point in points]
    if any(board.facts.less(ONE, radius) for radius in radii):
        board.step(
            "z.no-final-value",
            "The transform is singular outside the unit circle, so the sequence grows without bound.",
        )
        board.no_answer("final", last, "the sequence has no limit, so the theorem does not apply")
    elif any(board.facts.at_most(ONE, radius) for radius in radii):
        board.step(
            "z.final-value-test",
            "The transform is singular on the unit circle, and not rational, so the test by "
            "poles cannot decide.",
        )
        board.no_answer("final", last, "the theorem's test covers only poles on the unit circle", "undecided")
    else:
        for radius in radii:
            board.facts.suppose(radius, "<", ONE)
        board.step(
            "z.final-value",
            "The ROC holds the unit circle, so the sequence is absolutely summable and must die away.",
            board.equation(limit(board.math("(z - 1) @X", X=X), "z", t.ONE), 0),
        )
        board.answer("final", last, ZERO)
