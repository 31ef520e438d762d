"""Decide whether values agree: True, False, or None when the precision at hand cannot tell."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cache

import numpy as np
from flint import acb, arb, ctx

from symdsp.numeric.arithmetic import Values
from symdsp.numeric.evaluate import Evaluator

Outcome = bool | None
_PRECISIONS = (192, 768, 3072)
_WIDEST = 1e-9  # balls wider than this, for their size, prove nothing


def all_of(outcomes: Iterable[Outcome]) -> Outcome:
    """False if any is; else None if any is."""
    result: Outcome = True
    for outcome in outcomes:
        if outcome is False:
            return False
        result = result and outcome
    return result


def same_values(left: Values, right: Values) -> Outcome:
    """Compare two arrays of balls, place by place."""
    pairs = list(np.broadcast(left, right))

    @cache
    def peak() -> arb | int:
        return max((abs(a).mid() for a, _ in pairs if a.is_finite() and not a.contains(0)), default=1)

    def same(a: acb, b: acb) -> Outcome:
        gap = a - b
        if gap.is_zero():
            return True
        if not gap.is_finite():
            return None
        if not gap.contains(0):
            return False
        # A zero has no size of its own, so it is measured against the other values.
        scale = peak() if a.contains(0) or b.contains(0) else abs(a).mid()
        return True if gap.rad() <= scale * _WIDEST else None

    return all_of(same(a, b) for a, b in pairs)


def settled(evaluator: Evaluator, test: Callable[[Evaluator], Outcome]) -> Outcome:
    """Run a test, and again with more precision and no doubles unless it passes."""
    outcome: Outcome = None
    for level, bits in enumerate(_PRECISIONS):
        with ctx.workprec(bits):
            latest = test(replace(evaluator, careful=level > 0))
        if latest or (latest is False and level > 0):
            return latest
        outcome = latest if latest is False else outcome
    return outcome


def probe_indices(edges: Iterable[int], low: float = -np.inf, high: float = np.inf) -> list[int]:
    """Indices near the origin, round each edge, and some way out."""
    marks = sorted({*edges, *(round(end) for end in (low, high) if np.isfinite(end))})
    near = {mark + offset for mark in marks[:40] + marks[-40:] for offset in (-2, -1, 0, 1, 2, 5)}
    return sorted(k for k in near | {-13, -4, -1, 0, 1, 2, 3, 8, 17} if low <= k <= high)
