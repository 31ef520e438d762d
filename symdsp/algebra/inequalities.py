"""Whether linear inequalities can hold together, by Fourier–Motzkin elimination."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from fractions import Fraction

_MOST_ROWS = 2000


@dataclass(frozen=True)
class Inequality:
    """Σ weight·unknown + constant is positive, or also zero unless `strict`."""

    weights: dict[Hashable, Fraction]
    constant: Fraction
    strict: bool


def _combined(lower: Inequality, upper: Inequality, unknown: Hashable) -> Inequality:
    a, b = -upper.weights[unknown], lower.weights[unknown]
    weights = {
        name: weight
        for name in {**lower.weights, **upper.weights}
        if (weight := a * lower.weights.get(name, 0) + b * upper.weights.get(name, 0))
    }
    return Inequality(weights, a * lower.constant + b * upper.constant, lower.strict or upper.strict)


def contradictory(inequalities: Iterable[Inequality]) -> bool:
    """True only with a proof. A system that grows too large is given up as possibly consistent."""
    rows = list(inequalities)
    while len(rows) < _MOST_ROWS:
        if any(not row.weights and (row.constant < 0 or (row.strict and row.constant == 0)) for row in rows):
            return True
        rows = [row for row in rows if row.weights]
        if not rows:
            return False
        unknowns = dict.fromkeys(name for row in rows for name in row.weights)
        unknown = min(unknowns, key=lambda name: sum(name in row.weights for row in rows))
        lower = [row for row in rows if row.weights.get(unknown, 0) > 0]
        upper = [row for row in rows if row.weights.get(unknown, 0) < 0]
        rows = [row for row in rows if unknown not in row.weights]
        rows += [_combined(a, b, unknown) for a in lower for b in upper]
    return False
