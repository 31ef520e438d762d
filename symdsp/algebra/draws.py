"""Seeded values of the parameters that respect what is assumed of them."""

from __future__ import annotations

import random
from collections.abc import Iterable, Mapping
from fractions import Fraction

import sympy as sp
from flint import ctx
from sympy import Expr

from symdsp.algebra.balls import ball, rough
from symdsp.algebra.facts import Relation

_ATTEMPTS = 3000
_PLEASANT = [Fraction(p, 10) for p in (8, 5, 6, 3, 7, 4, 9, 2, 12, 15)]


def draw_values(
    symbols: Iterable[sp.Symbol], relations: list[Relation], count: int, pleasant: bool = False
) -> list[dict[str, Fraction]]:
    """Up to `count` draws: fewer if they are hard to find, none if the relations cannot hold.

    `pleasant` prefers short positive decimals, for figures.
    """
    ordered = sorted(symbols, key=str)
    if not ordered:
        return [{}]
    generator = random.Random(20)
    sides = [side for relation in relations for side in (relation.left, relation.right)]
    marks = sorted({0.0, *(rough(side).real for side in sides if side.is_number and side.is_finite)})
    draws: list[dict[str, Fraction]] = []
    for attempt in range(_ATTEMPTS):
        values = {}
        for place, symbol in enumerate(ordered):
            if pleasant and attempt < 60:
                value = _pleasant(symbol, place if attempt == 0 else generator.randrange(10))
            else:
                value = _candidate(symbol, generator, marks if attempt > 30 else [], len(draws) == 1)
            values[symbol] = sp.Rational(value)
        if all(_fits(symbol, value) for symbol, value in values.items()) and _hold(relations, values):
            draws.append({symbol.name: Fraction(value.p, value.q) for symbol, value in values.items()})
            if len(draws) == count:
                break
    return draws


def admissible(
    symbols: Mapping[str, sp.Symbol], relations: Iterable[Relation], named: Mapping[str, Fraction]
) -> bool:
    values = {symbol: sp.Rational(named.get(name, 1)) for name, symbol in symbols.items()}
    whole = all(value.is_Integer for symbol, value in values.items() if symbol.is_integer)
    return (
        whole
        and all(_fits(symbol, value) for symbol, value in values.items())
        and _hold(list(relations), values)
    )


def _pleasant(symbol: sp.Symbol, place: int) -> Fraction:
    if symbol.is_integer:
        return Fraction((6, 3, 8, 4, 2)[(place + (not symbol.name[0].isupper())) % 5])
    return _PLEASANT[place % len(_PLEASANT)]


def _candidate(symbol: sp.Symbol, generator: random.Random, marks: list[float], negative: bool) -> Fraction:
    value = generator.uniform(1.6, 9) if symbol.is_integer else generator.uniform(0.25, 1.9)
    if marks and generator.random() < 0.7:
        low, high = generator.choice(marks), generator.choice(marks)
        spread = generator.uniform(-1, 1) * 10 ** generator.uniform(-2, 1)
        value = (
            low + (high - low) * generator.uniform(0.1, 0.9) if low != high else low + spread * (1 + abs(low))
        )
    elif not symbol.is_nonnegative and (
        symbol.is_negative or generator.random() < (0.8 if negative else 0.3)
    ):
        value = -value
    return Fraction(round(value)) if symbol.is_integer else Fraction(f"{value:.6g}")


def _fits(symbol: sp.Symbol, value: Expr) -> bool:
    if value == 0:
        return not symbol.is_nonzero
    return not (symbol.is_nonpositive if value > 0 else symbol.is_nonnegative)


def _hold(relations: list[Relation], values: dict[sp.Symbol, Expr]) -> bool:
    with ctx.workprec(96):
        for relation in relations:
            gap = ball(relation.gap, values)
            if relation.operator == "!=":
                holds = not gap.contains(0)
            else:
                holds = gap.imag.contains(0) and (
                    gap.real > 0 if relation.operator == "<" else not gap.real < 0
                )
            if not holds:
                return False
    return True
