"""Whether two formulas are the same: exactly where that can be decided, then as a rounding."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import numpy as np
import sympy as sp
from flint import arb, ctx

from symdsp.algebra.balls import BITS, bits_for
from symdsp.algebra.facts import Facts
from symdsp.algebra.field import Field
from symdsp.algebra.symbols import Large
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.derivation.verdicts import Method
from symdsp.grading.domains import Domain
from symdsp.grading.fitting import Equality, Unknown, fit
from symdsp.grading.key import Key
from symdsp.grading.rounding import Rounding, has_decimal, is_approximate, over_one_bar
from symdsp.grading.terms import agree_at_every_scale, terms_of
from symdsp.notation.text import to_text
from symdsp.numeric.evaluate import Evaluator

_BITS = (256, 2048)
_TARGET = t.Sym("#target")


@dataclass(frozen=True)
class Finding:
    """`same` is None if it could not be decided."""

    same: bool | None
    method: Method | None = None
    witness: str | None = None


@dataclass(frozen=True)
class Comparer:
    """`rounded` says that the whole answer holds a decimal, though this piece of it may not."""

    key: Key
    domain: Domain
    rounding: Rounding
    phase: bool = False
    rounded: bool = False
    noise: float = 0.0  # the size of the largest value that stands beside these two

    def compare(self, typed: Node, right: Node) -> Finding:
        if typed == right:
            return Finding(True, "exact")
        if self._is_infinite(typed) or self._is_infinite(right):
            return Finding(self.key.exact(typed) == self.key.exact(right), "exact")
        approximate = is_approximate(right) or is_approximate(typed)
        exactly = None if approximate else self._exactly(typed, right)
        if exactly:
            return Finding(True, "exact")
        found = self._by_balls(typed, right, 1e-9 * approximate)
        if found.same and exactly is None and self.domain.variable == "n" and not (approximate or self.phase):
            found = self._beside_large_terms(typed, right) or found
        if found.same is not False and exactly is False:
            # They differ, but nowhere that was tried. With parameters, that may be for no admissible value.
            return Finding(None if self.key.parameters else False, "exact")
        if found.same is False and (approximate or self.rounded or has_decimal(typed)):
            if self.by_rounding(typed, right):
                return Finding(True, "rounded")
        return replace(found, method="exact") if exactly is False else found

    def same(self, typed: Node, right: Node) -> bool:
        """For guesses, most of which are far off."""
        try:
            return self._resembles(typed, right) and bool(self.compare(typed, right).same)
        except Refused:
            return False

    def by_rounding(self, typed: Node, right: Node) -> bool:
        unknowns: list[Unknown] = []
        loose = self._turned(self.rounding.loosened(typed, unknowns))
        variable = self.domain.variable or ""
        top, bottom = over_one_bar(loose, variable) if variable in ("z", "s") else (loose, t.ONE)
        equalities = []
        for evaluator in self.key.evaluators[:3]:
            places = np.array(self.domain.points(evaluator, (typed, right)))
            with ctx.workprec(_BITS[0]):
                wanted = _doubles(evaluator.over(self._turned(right), **self.domain.at(places)))
            floor, late = self._floor_and_late(evaluator, places, wanted, t.Add((typed, right)))
            points = {**self.domain.at(places), _TARGET.name: wanted}
            equalities.append(Equality(top, b.mul(_TARGET, bottom), evaluator, points, floor, late))
        values = fit(equalities, unknowns)
        if values is None or self.phase or not variable or variable in ("omega", "Omega", "t"):
            return values is not None
        evaluator = self.key.evaluators[0]
        fitted = replace(
            evaluator, parameters={**evaluator.parameters, **{k: Fraction(v) for k, v in values.items()}}
        )
        with ctx.workprec(96):
            return agree_at_every_scale(
                fitted, variable, equalities[0].points[variable], loose, right, is_approximate(right)
            )

    def _floor_and_late(self, evaluator: Evaluator, places: Any, wanted: Any, whole: Node) -> tuple[Any, Any]:
        sizes = np.nan_to_num(np.abs(wanted), posinf=0)
        if not self.domain.is_index:
            return 1e-3 * max(self.noise, sizes.max() * (self.domain.variable not in ("z", "s"))), False
        nearby = np.abs(places[:, None] - places) <= 2
        marks = np.array([0, *evaluator.edges(whole, self.domain.variable or "")])
        late = np.abs(places[:, None] - marks).min(axis=1) > 25
        return 1e-3 * (nearby * sizes).max(axis=1), late

    def _turned(self, tree: Node) -> Node:
        return t.Pow(t.E, t.Mul((t.J, tree))) if self.phase else tree

    def _is_infinite(self, tree: Node) -> bool:
        return tree in (t.INFINITY, t.Neg(t.INFINITY))

    def _exactly(self, typed: Node, right: Node) -> bool | None:
        key, facts = self.key, Facts(self.key.derivation.relations)
        if self.domain.variable == "n" and not self.phase:
            mine, theirs = key.normal_form(typed), key.normal_form(right)
            if mine is None or theirs is None:
                return None
            gap = mine - theirs
            if self.domain.span:
                gap = gap.within(key.exact(self.domain.span[0]), key.exact(self.domain.span[1]), facts)
            return None if facts.conditions else gap.is_zero(facts)
        if any(isinstance(part, t.Cases | t.Bind) for tree in (typed, right) for part in t.walk(tree)):
            return None
        gap = key.exact(typed) - key.exact(right)
        if self.phase:
            return True if (gap / (2 * sp.pi)).is_Integer else None
        field = Field([gap])
        if gap == 0 or field.fraction(gap)[0].is_zero():
            return True
        # The field does not know every identity, so its no is final only where there is none to know.
        return False if all(map(_is_independent, field.generators)) and self.domain.variable != "k" else None

    def _beside_large_terms(self, typed: Node, right: Node) -> Finding | None:
        """No precision shows u[n − 3000]/n beside 2ⁿ, so let the terms in normal form cancel first."""
        sides = [terms_of(tree) for tree in (typed, right)]
        plain = [[term for term in side if self.key.normal_form(term) is not None] for side in sides]
        if not all(plain) or not self._exactly(b.add(*plain[0]), b.add(*plain[1])):
            return None
        mine, theirs = (
            b.add(*(x for x in side if x not in done)) for side, done in zip(sides, plain, strict=True)
        )
        found = self._by_balls(mine, theirs, 0)
        return (
            replace(found, witness="yours has a term that the answer has not")
            if found.same is False
            else None
        )

    def _by_balls(self, typed: Node, right: Node, tolerance: float) -> Finding:
        parts = list(t.walk(t.Add((typed, right))))
        widest = 1e-8 if any(isinstance(part, t.Bind) for part in parts) else 1e-30
        # A term such as 10^-100 must not hide below the precision.
        plain = not tolerance and not any(isinstance(part, t.Bind | t.Cases) for part in parts)
        extra = bits_for(self.key.exact(typed)) - BITS if plain else 0
        for bits in _BITS:
            vague = tried = 0
            with ctx.workprec(bits + extra):
                for evaluator in self.key.evaluators:
                    gaps = list(self._gaps(evaluator, typed, right))
                    differing = [
                        (place, gap / size)
                        for place, gap, size in gaps
                        if gap > tolerance * size or (not gap.is_finite() and self._has_every_value)
                    ]
                    if differing:
                        # Where decimals were typed, a small gap may be their rounding and not the fault.
                        plain_gaps = [p for p, share in differing if not share < 0.03 * has_decimal(typed)]
                        place = plain_gaps[0] if plain_gaps else max(differing, key=lambda d: d[1].mid())[0]
                        return Finding(False, "numeric", self._witness(evaluator, typed, place))
                    tried += len(gaps)
                    vague += sum(
                        not gap.upper() < max(widest, 2 * tolerance) * (1 + size) for _, gap, size in gaps
                    )
            if tried and vague <= tried // 10 * (not self.domain.is_index):
                return Finding(True, "numeric")
        return Finding(None)

    @property
    def _has_every_value(self) -> bool:
        """A function of z may have a pole at a point that is tried; a sequence may not."""
        return self.domain.is_index or not self.domain.variable

    def _gaps(self, evaluator: Evaluator, typed: Node, right: Node) -> Iterator[tuple[Any, arb, arb]]:
        """Each point, how far the two are apart there, and the size of the right one."""
        places = self.domain.points(evaluator, (typed, right))
        mine, theirs = (evaluator.over(self._turned(x), **self.domain.at(places)) for x in (typed, right))
        for place, a, c in zip(places, mine, theirs, strict=True):
            if c.is_finite():
                yield place, abs(a - c), abs(c).mid() + 1e-3 * self.noise

    def _witness(self, evaluator: Evaluator, typed: Node, place: Any) -> str:
        value = evaluator.over(typed, **self.domain.at([place]))[0]
        number = complex(_doubles([value])[0])
        shown = "has no value" if not np.isfinite(number) else f"is {digits(number)}"
        if value.is_finite() and not np.isfinite(number):
            shown = "is wrong"
        elif number == 0 and not value.contains(0):
            shown = "is tiny but not zero"
        named = {self.domain.variable: place} if self.domain.variable else {}
        named |= {name: float(each) for name, each in evaluator.parameters.items()}
        where = ", ".join(f"{to_text(t.Sym(name))} = {digits(each)}" for name, each in named.items())
        return f"yours {shown}" + f" at {where}" * bool(where)

    def _resembles(self, typed: Node, right: Node) -> bool:
        evaluator = self.key.evaluators[0].quick
        low, high = self.domain.ends(evaluator)
        places: list[complex] = (
            [k for k in range(-4, 7) if low <= k <= high] if self.domain.is_index else [0.83, 2.21]
        )
        if self.domain.variable in ("z", "s"):
            places = [-1.1 + 2.3j]
        mine, theirs = (
            evaluator.over(self._turned(x), **self.domain.at(places or [0])) for x in (typed, right)
        )
        with np.errstate(all="ignore"):
            return not np.any(np.abs(mine - theirs) > 0.15 * np.abs(theirs).max() + 1e-9 * (1 + self.noise))


def _is_independent(generator: sp.Expr) -> bool:
    base, exponent = generator.as_base_exp()
    if generator is sp.I or (base.is_Symbol and exponent == 1):
        return not isinstance(base, Large)
    return bool(exponent.is_Rational and (base in (sp.E, sp.pi) or base.is_prime))


def _doubles(balls: Any) -> Any:
    def part(ball: Any) -> float:
        return np.nan if not ball.is_finite() else 0.0 if ball.contains(0) else float(ball)

    return np.array([complex(part(ball.real), part(ball.imag)) for ball in balls])


def digits(number: complex) -> str:
    real, imaginary = (
        f"{part:.0f}" if part == round(part) and abs(part) < 1e15 else f"{part:.5g}"
        for part in (number.real + 0.0, abs(number.imag))
    )
    sign = "-" if number.imag < 0 else "+"
    text = (
        real if not number.imag else f"{real} {sign} j{imaginary}" if number.real else f"{sign}j{imaginary}"
    )
    return text.removeprefix("+").replace("e-", "e\0").replace("-", "−").replace("\0", "-")
