"""The stability of an impulse response with terms beyond the normal form, such as 1/n or 1/n!."""

from __future__ import annotations

from collections import defaultdict

from sympy import Expr

from symdsp.algebra.formula import Formula
from symdsp.algebra.symbols import ONE, ZERO, Multiple, z
from symdsp.derivation.board import Board
from symdsp.topics.systems.lti import System
from symdsp.topics.systems.properties import Truth, all_true, compared, is_stable
from symdsp.topics.ztransform.kernels import NamedPair


def is_summable(board: Board, system: System) -> Truth | None:
    """With its radius at 1, a tail like 1/n is not summable, but one like 1/n² is."""
    tails: dict[tuple[Expr, bool], list[NamedPair]] = defaultdict(list)
    for pair in system.named:
        tails[pair.radius, pair.mirrored].append(pair)
    truths, is_open = [is_stable(board, system.impulse_response(), None)], False
    for (radius, _), pairs in tails.items():
        fast = _falls_fast(board, pairs) if 0 in board.facts.signs(radius - 1) else False
        is_open |= fast is None
        truths.append(compared(board, radius, "<" if fast is False else "<=", ONE))
    truth = all_true(truths)
    return None if is_open and truth is not False else truth


def _falls_fast(board: Board, pairs: list[NamedPair]) -> bool | None:
    rules = {pair.rule for pair in pairs}
    if rules == {"log"}:
        # pⁿ⁻ᵈ/(n − d) is pⁿ⁻ᵈ/n and a summable rest, so the numerators must cancel.
        return not Formula.sum(
            Formula.term(pair.weight, _base(pair)).delayed(-pair.delay if pair.mirrored else pair.delay)
            for pair in pairs
        )
    if rules == {"binomial"} and len({(pair.transform.as_base_exp()[1], pair.delay) for pair in pairs}) == 1:
        # The terms of (1 + pz⁻¹)^α fall as 1/n^(α + 1).
        return board.facts.less(ZERO, pairs[0].transform.as_base_exp()[1])
    if rules == {"comb"} and len(periods := {_period(pair) for pair in pairs}) == 1:
        # Combs cannot cancel unless two of them have the same teeth.
        teeth = {(pair.sequence, pair.delay % min(periods)) for pair in pairs}
        return False if len(teeth) == len(pairs) else None
    return None


def _base(pair: NamedPair) -> Expr:
    """The p of −log(1 − pz⁻¹)."""
    return (1 - (-pair.transform).args[0]).xreplace({z: ONE})


def _period(pair: NamedPair) -> Expr:
    return next((comb.args[1] for comb in pair.sequence.atoms(Multiple)), ONE)
