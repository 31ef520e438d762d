"""Stability of a rule that is not LTI: a bound on its output, or an input that it makes grow."""

from __future__ import annotations

import sympy as sp
from sympy import Expr
from sympy.core.function import AppliedUndef

from symdsp.algebra.formula import Formula
from symdsp.algebra.normalise import normalise
from symdsp.algebra.scalars import total
from symdsp.algebra.sequence import Piece, Sequence
from symdsp.algebra.summation import is_bounded, sift_sums, sum_of
from symdsp.algebra.symbols import (
    HALF,
    ONE,
    ZERO,
    Cos,
    Impulse,
    Median,
    Multiple,
    Sin,
    Step,
    linear,
    n,
    released,
)
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.topics.classify.evidence import counterexample, named_input, output_name, proof, stated
from symdsp.topics.classify.rule import Rule, x
from symdsp.topics.classify.structure import instants

_B = sp.Symbol("B_x", positive=True)
SHRINKING = (Sin, sp.tanh, sp.atan, sp.re, sp.im)
SAME_SIZE = (sp.Abs, sp.conjugate)


def peak(rule: Rule, weight: Expr) -> Expr | None:
    """A bound on a sequence that does not involve the input."""
    try:
        sequence = normalise(weight, rule.facts)
    except Refused:
        return None
    apart = sequence.disjoint(rule.facts) or sequence
    if not is_bounded(apart, rule.facts):
        return None
    peaks = [_piece_peak(rule, piece) for piece in apart.pieces]
    if any(each is None for each in peaks):
        return None
    return rule.facts.largest([ZERO, *peaks]) if apart is not sequence else total(peaks)


def _piece_peak(rule: Rule, piece: Piece) -> Expr | None:
    facts, length = rule.facts, released(piece.length)
    if length.is_Integer and length < 50:
        return facts.largest([facts.modulus(piece.formula.at(piece.start + k)) for k in range(length)])
    sizes = []
    for mode in piece.formula.modes:
        radius = facts.modulus(mode.base)
        end = (
            piece.start if facts.at_most(radius, ONE) else piece.stop if facts.at_most(ONE, radius) else None
        )
        if end is None or (mode.weights.degree and piece.is_finite):
            return None
        if mode.weights.degree:
            # A sum of moduli is no smaller than the largest of them.
            if end.is_negative if piece.stop is sp.oo else end.is_positive:
                return None
            side = 1 if piece.stop is sp.oo else -1
            terms = [
                Formula.term(facts.modulus(c) * side**k, radius, k)
                for k, c in enumerate(mode.weights.coefficients)
            ]
            sizes.append(sum_of(Piece(Formula.sum(terms), piece.start, piece.stop), facts))
        else:
            sizes.append(facts.modulus(mode.weights[0]) * (ONE if radius == 1 else radius**end))
    return total(sizes)


def bound(rule: Rule, expr: Expr) -> Expr | None:
    """A bound on |expr| for real inputs within ±B."""
    if isinstance(expr, AppliedUndef):
        return _B
    if isinstance(expr, Step | Impulse | Multiple | sp.sign | sp.tanh) or (
        isinstance(expr, Cos | Sin) and not expr.has(sp.I)
    ):
        return ONE
    if not expr.has(AppliedUndef) and not any(name.is_Dummy for name in expr.free_symbols):
        return peak(rule, sift_sums(expr)) if expr.has(n, sp.Sum) else rule.facts.modulus(expr)
    scale, series = expr.as_independent(AppliedUndef, as_Add=False)
    if isinstance(series, sp.Sum):
        _k, low, high = series.limits[0]
        inner, count = bound(rule, series.function), sp.expand(high - low + 1)
        # The count of a running mean cancels against its weight.
        weight = None if count.is_infinite else bound(rule, sp.cancel(scale * count))
        return None if inner is None or weight is None else inner * weight
    if expr.is_Pow and expr.exp.is_negative and expr.base.is_Add:
        floor, rest = expr.base.as_coeff_Add()
        real = rest.xreplace({call: sp.Dummy(real=True) for call in rest.atoms(AppliedUndef)})
        return floor**expr.exp if floor > 0 and real.is_nonnegative else None
    if expr.is_Mul:
        plain, carriers = expr.as_independent(AppliedUndef, as_Add=False)
        parts = (
            [bound(rule, part) for part in (plain, *sp.Mul.make_args(carriers))] if plain != expr else [None]
        )
        return None if any(part is None for part in parts) else sp.Mul(*parts)
    parts = [bound(rule, arg) for arg in expr.args]
    if not parts or any(part is None for part in parts):
        return None
    if expr.is_Add:
        return sp.Add(*parts)
    if expr.is_Pow and expr.exp.is_positive and not expr.exp.has(AppliedUndef):
        return parts[0] ** expr.exp
    if expr.is_Pow and expr.base.is_positive and not expr.base.has(AppliedUndef):
        return rule.facts.largest([expr.base, 1 / expr.base]) ** parts[1]
    if isinstance(expr, sp.exp | sp.cosh | sp.sinh):
        return sp.exp(parts[0])
    if isinstance(expr, sp.Max | sp.Min | Median):
        return sp.Max(*parts)
    if isinstance(expr, sp.floor | sp.ceiling):
        return sp.Add(parts[0], 1)
    return parts[0] if isinstance(expr, SHRINKING + SAME_SIZE) else None


def grows(rule: Rule, signal: Expr) -> tuple[Expr, int] | None:
    """The output far out on one side, if it is unbounded there."""
    output = rule.output(signal)
    if output is not None:
        for side, tail in ((1, output.right_tail), (-1, output.left_tail)):
            if (
                is_bounded(Sequence.on(tail, *((ZERO, sp.oo) if side > 0 else (-sp.oo, ZERO))), rule.facts)
                is False
            ):
                return tail.expression(), side
        return None
    for side in (1, -1) if not rule.recursive else ():
        far = sp.Dummy(positive=True, integer=True)
        tail = rule.settled(rule.expr.replace(x, lambda place: signal.xreplace({n: place})))
        tail = tail.replace(
            lambda e: (
                isinstance(e, sp.Abs | Step)
                and (line := linear(e.args[0], n)) is not None
                and line[0].is_Rational
                and line[0] != 0
            ),
            lambda e, s=side: _far_out(e, s),
        )
        plain = tail.xreplace({n: side * far}).replace(Cos, sp.cos).replace(Sin, sp.sin)
        if not plain.has(sp.Sum, Step, Impulse, sp.zoo, sp.nan, sp.cos, sp.sin) and plain.free_symbols == {
            far
        }:
            if sp.limit(sp.Abs(sp.expand_log(plain, force=True)), far, sp.oo) is sp.oo:
                return sp.expand_log(plain, force=True).xreplace({far: side * n}), side
    return None


def _far_out(part: Expr, side: int) -> Expr:
    rising = bool(part.args[0].coeff(n) * side > 0)
    return (part.args[0] if rising else -part.args[0]) if isinstance(part, sp.Abs) else ONE * rising


def stability(rule: Rule) -> bool | None:
    board = rule.board
    limit = None if rule.recursive else bound(rule, rule.expr)
    if limit is not None:
        example = board.define("x_s", "n", board.math("2 cos(n^2) + sin(n)"))
        result = rule.define_output(example, "y_s")
        B = board.quantity("B", 3)
        shown = t.substitute(board.write(limit), {_B.name: B})
        return proof(
            board,
            "stable",
            board.say(
                "If $|@x| <= @B$ for all $n$, then bounding the rule term by term gives", x=example, B=B
            ),
            board.comparison(b.call("abs", result), "<=", shown),
        )
    for signal in rule.placed(
        Step(n),
        ONE,
        2 * ONE,
        HALF ** sp.Abs(n),
        Step(-n),
        (-1) ** n,
        1 - HALF ** (sp.Abs(n) + 1),
    ):
        found = grows(rule, signal)
        if found:
            source = named_input(board, signal)
            result, (tail, side) = rule.define_output(source, output_name(source)), found
            edge = rule.origin + side * (5 + max([0, *(abs(at) for at in instants(rule) if at.is_Integer)]))
            far = board.equation(
                result,
                board.write(tail),
                span=(edge, sp.oo) if side > 0 else (-sp.oo, edge),
                remark=board.say("as $n -> @end$", end=side * sp.oo),
            )
            return counterexample(
                board,
                "stable",
                board.say("The input @x is bounded, but its output is not.", x=stated(board, source)),
                far,
            )
    return None
