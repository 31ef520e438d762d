"""What a fit in doubles cannot see: values beyond their range, and terms that are dwarfed by others."""

from __future__ import annotations

import itertools
import math
from typing import Any

import numpy as np

from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.numeric.arithmetic import BALLS
from symdsp.numeric.evaluate import Evaluator

_MOST_TERMS = 300
_APART, _SLACK = math.log(1e6), math.log(0.05)
_log_size = np.frompyfunc(lambda x: -math.inf if x.contains(0) else float(abs(x).log()), 1, 1)


def terms_of(node: Node) -> list[Node]:
    """The formula multiplied out, but for denominators and powers."""
    match node:
        case t.Add(terms):
            return [each for term in terms for each in terms_of(term)]
        case t.Neg(operand):
            return [t.Neg(each) for each in terms_of(operand)]
        case t.Div(top, bottom):
            return [t.Div(each, bottom) for each in terms_of(top)]
        case t.Mul(factors):
            spread = list(map(terms_of, factors))
            if math.prod(map(len, spread)) <= _MOST_TERMS:
                return [t.Mul(each) for each in itertools.product(*spread)]
        case t.Cases(values, conditions, t.ZERO):
            return [
                t.Cases((each,), (when,), t.ZERO)
                for x, when in zip(values, conditions, strict=True)
                for each in terms_of(x)
            ]
    return [node]


def agree_at_every_scale(
    evaluator: Evaluator, variable: str, places: Any, typed: Node, right: Node, noisy: bool
) -> bool:
    """At each point, terms of like size must cancel among themselves.

    `noisy` says that a tiny term of the right formula may be rounding error.
    """
    mine, theirs = (
        np.array([evaluator.over(term, **{variable: places}) for term in terms_of(x)]) for x in (typed, right)
    )
    both = np.concatenate([mine, -theirs])
    finite = BALLS.finite(both).all(axis=0)
    both, places = both[:, finite], np.asarray(places)[finite]
    sizes = np.array(_log_size(both), dtype=float)
    for point, place in enumerate(places):
        beside = np.abs(places - place) <= 2 * (variable in ("n", "k"))
        rows = [row for row in np.argsort(sizes[:, point]) if np.isfinite(sizes[row, point])]
        breaks = np.flatnonzero(np.diff(sizes[rows, point]) > _APART) + 1
        for group in np.split(np.array(rows, dtype=int), breaks) if rows else ():
            gap = _log_size(both[group, point].sum())
            # Where a sinusoid passes through zero, only the error of its rounding is left of it.
            excused = gap < sizes[np.ix_(group, beside)].max() - _APART
            if noisy and group[-1] != rows[-1] and np.any(group >= len(mine)):
                excused = True
            if gap > sizes[group[-1], point] + _SLACK and not excused:
                return False
    return True
