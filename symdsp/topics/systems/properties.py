"""Causality, stability and minimum phase, decided exactly or as conditions on the parameters."""

from __future__ import annotations

import sympy as sp
from sympy import Expr

from symdsp.algebra.cancellation import suppose_present
from symdsp.algebra.equality import is_real
from symdsp.algebra.formula import Mode
from symdsp.algebra.polynomial import Polynomial
from symdsp.algebra.ratio import Ratio
from symdsp.algebra.roc import ROC
from symdsp.algebra.roots import factor_roots, factors
from symdsp.algebra.sequence import Sequence
from symdsp.algebra.symbols import ONE, ZERO
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.record import Equation, Text

Truth = bool | Node
CANCELLATION_LEFT_OUT = "The condition for stability leaves out the case that a zero cancels a pole."


def all_true(truths: list[Truth]) -> Truth:
    if any(truth is False for truth in truths):
        return False
    nodes = [
        part
        for truth in truths
        if isinstance(truth, Node)
        for part in (truth.items if isinstance(truth, t.Logic) else (truth,))
    ]
    conditions = tuple(dict.fromkeys(nodes))
    below = {each.sides for each in conditions if isinstance(each, t.Rel) and each.operators == ("<",)}
    if any(
        isinstance(each, t.Rel) and each.operators == (">",) and each.sides in below for each in conditions
    ):
        return False
    return t.Logic("and", conditions) if conditions[1:] else conditions[0] if conditions else True


def compared(board: Board, left: Expr, operator: str, right: Expr) -> Truth:
    known = (board.facts.less if operator == "<" else board.facts.at_most)(left, right)
    if known is not None:
        return known
    if right == 1 and left.is_Pow and left.exp.is_positive and left.base.is_nonnegative:
        left = left.base
    elif left == 1 and right.is_Pow and right.exp.is_positive and right.base.is_nonnegative:
        right = right.base
    if left.is_Pow and left.exp == -1 and right == 1:
        left, right = ONE, left.base
    elif right.is_Pow and right.exp == -1 and left == 1:
        left, right = right.base, ONE
    if not left.free_symbols:
        return t.Rel((board.write(right), board.write(left)), (operator.replace("<", ">"),))
    return t.Rel((board.write(left), board.write(right)), (operator,))


def holds_unit_circle(board: Board, roc: ROC) -> Truth:
    return all_true([compared(board, roc.inner, "<", ONE), compared(board, ONE, "<", roc.outer)])


def roots_inside(board: Board, poly: Polynomial) -> Truth:
    """Whether every root lies inside the unit circle."""
    truths = []
    for factor, _ in factors(poly):
        values = factor_roots(factor)
        if (
            factor.degree == 2
            and any(v.has(sp.Pow) for v in values)
            and not factor.is_constant_coefficient
            and all(map(is_real, factor.coefficients))
        ):
            # The stability triangle needs no square root.
            truths.append(compared(board, board.facts.modulus(factor[2]), "<", ONE))
            if factor[1] != 0:
                truths.append(compared(board, board.facts.modulus(factor[1]), "<", 1 + factor[2]))
        else:
            truths += [compared(board, board.facts.modulus(value), "<", ONE) for value in values]
    return all_true(truths)


def is_stable(board: Board, h: Sequence, ratio: Ratio | None) -> Truth:
    if (
        ratio is not None
        and ratio.top.is_dense
        and not h.left_tail
        and any(m.base.has(sp.Pow) and m.base.free_symbols for m in h.right_tail.modes)
    ):
        reduced = ratio.rational().reduced()[0]
        if reduced.top.degree:
            board.warn(CANCELLATION_LEFT_OUT)
        return roots_inside(board, reduced.bottom)
    tails = ((h.right_tail, 1), (h.left_tail, -1))
    return all_true([_dies_away(board, mode, side) for tail, side in tails for mode in tail.modes])


def _dies_away(board: Board, mode: Mode, side: int) -> Truth:
    def shrinks(base: Expr) -> Truth:
        small, large = (board.facts.modulus(base), ONE)[::side]
        return compared(board, small, "<", large)

    truth = shrinks(mode.base)
    if truth is not True:
        suppose_present(mode, board.facts, lambda base: shrinks(base) is True)
    return truth


def is_causal(board: Board, h: Sequence) -> Truth:
    return (
        False
        if h.left_tail
        else all_true(
            [
                compared(board, ZERO, "<=", piece.start)
                for piece in (h.disjoint(board.facts) or h).pieces
                if piece.start is not -sp.oo
            ]
        )
    )


def state_causality(board: Board, h: t.Call, sequence: Sequence) -> Truth:
    causal = is_causal(board, sequence)
    if causal is True:
        claims = [board.equation(h, 0, span=(-sp.oo, -1))]
        board.step(
            "system.causal",
            board.say(
                "@h is zero for $n < 0$, so no output comes before its input: the system is causal.", h=h
            ),
            implied=claims,
        )
    elif causal is False:
        board.step(
            "system.causal",
            board.say(
                "@h is non-zero at some $n < 0$, so the output can come before its input: the "
                "system is not causal.",
                h=h,
            ),
        )
    else:
        board.step(
            "system.causal",
            board.say(
                "The system is causal when @h is zero for $n < 0$, that is, when @condition.",
                h=h,
                condition=causal,
            ),
        )
    return causal


def state_stability(board: Board, sequence: Sequence, ratio: Ratio | None, roc: ROC | None) -> Truth:
    stable = is_stable(board, sequence, ratio)
    lines: list[Equation] = []
    text: Text
    if isinstance(stable, Node):
        text = board.say(
            "The system is stable when its ROC holds the unit circle, that is, when @condition.",
            condition=stable,
        )
    elif roc is None:
        text = board.say(
            "The impulse response does not die away, so it is not absolutely summable: the "
            "system is not stable."
        )
    else:
        text = board.say(
            "The ROC holds the unit circle, so the system is stable."
            if stable
            else "The ROC does not hold the unit circle, so the system is not stable."
        )
        for edge, side in ((roc.inner, "<"), (roc.outer, ">")):
            holds = board.facts.less(*(edge, ONE)[:: 1 if side == "<" else -1])
            if edge not in (0, sp.oo) and holds == stable and edge != 1:
                lines.append(board.comparison(edge, side if stable else {"<": ">=", ">": "<="}[side], 1))
    board.step("system.stable", text, implied=lines)
    return stable
