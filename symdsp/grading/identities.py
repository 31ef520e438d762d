"""Whether lines of working can hold together, for some values of the student's own constants."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import LimitExceeded, Refused
from symdsp.base.impulses import has_impulse
from symdsp.base.tree import Node
from symdsp.grading.domains import Domain
from symdsp.grading.equivalence import Comparer
from symdsp.grading.fitting import Equality, Unknown, fit
from symdsp.grading.key import VARIABLES
from symdsp.grading.knowns import Knowns, as_formula
from symdsp.grading.rounding import Rounding, has_decimal, is_approximate, over_one_bar
from symdsp.grading.spectra import SpectrumComparer
from symdsp.numeric.evaluate import Evaluator

Identity = tuple[Node, Node]
_STARTS = (0.37, -1.3 + 0.9j, 2.6 - 0.4j)


@dataclass(frozen=True)
class World:
    """What the names stand for, truly or as the student has come to believe."""

    knowns: Knowns
    rounding: Rounding

    def constants(self, *trees: Node) -> set[str]:
        names = set().union(*(t.free_names(self.knowns.written_out(as_formula(tree, "n"))) for tree in trees))
        return names - self.knowns.key.parameters - set(VARIABLES)

    def domain(self, identity: Identity) -> Domain:
        key = self.knowns.key
        names = t.free_names(t.Add(identity)) - key.parameters
        variable = next((name for name in VARIABLES if name in names), None)
        forms = key.marking.forms.values()
        if variable == "k" or (variable == "n" and "one-period" in forms):
            return Domain(variable, (t.ZERO, b.sub(key.length, t.ONE)))
        span = (t.ZERO, t.INFINITY) if variable == "n" and "from-zero" in forms else None
        return Domain(variable, span, self.knowns.ring)

    def holds(self, identity: Identity, given: Sequence[Identity] = ()) -> bool | None:
        """`given` are the earlier lines that tie the constants down."""
        if len(t.free_names(t.Add(identity)) & set(VARIABLES) - self.knowns.key.parameters) > 1:
            return None
        if self.constants(*identity):
            return self.solved([*given, identity]) is not None
        left, right = self._sides(identity)
        try:
            domain = self.domain(identity)
            kind = SpectrumComparer if domain.variable in ("omega", "Omega", "t") else Comparer
            found = kind(self.knowns.key, domain, Rounding(0)).compare(right, left).same
        except LimitExceeded:
            raise
        except Refused:  # beyond the algebra, as a value at a cancelled pole is
            return self.solved([identity]) is not None
        if kind is SpectrumComparer and has_impulse(t.Add((left, right)), domain.variable or ""):
            return kind(self.knowns.key, domain, self.rounding).compare(right, left).same
        rounded = has_decimal(t.Add(identity)) or is_approximate(t.Add((left, right)))
        return self.solved([identity]) is not None if found is False and rounded else found

    def solved(self, identities: Sequence[Identity]) -> dict[str, Node] | None:
        """Values of the constants, at one draw of the parameters, if each draw has some."""
        names = sorted(self.constants(*(side for identity in identities for side in identity)))
        values: dict[str, float] | None = {}
        for evaluator in self.knowns.key.evaluators[1::-1]:
            attempts = (
                self._fit(identities, names, evaluator, start) for start in _STARTS[: 3 if names else 1]
            )
            values = next((found for found in attempts if found is not None), None)
            if values is None:
                return None
        assert values is not None
        return {
            name: b.add(_plain(values[f"#{name}r"]), b.mul(t.J, _plain(values[f"#{name}i"])))
            for name in names
        }

    def _sides(self, identity: Identity, unknowns: list[Unknown] | None = None) -> Identity:
        variable = self.domain(identity).variable or "n"
        left, right = (as_formula(side, variable) for side in identity)
        if isinstance(right, t.Cases) and len(right.values) == 1 and right.otherwise == t.ZERO:
            left = replace(right, values=(left,))  # "for n ≥ 0" says where the line holds
        if unknowns is not None and (
            has_decimal(t.Add(identity)) or is_approximate(self.knowns.written_out(left))
        ):
            left, right = (self.rounding.loosened(side, unknowns) for side in (left, right))
        return self.knowns.written_out(left), self.knowns.written_out(right)

    def _fit(
        self, identities: Sequence[Identity], names: list[str], evaluator: Evaluator, start: complex
    ) -> dict[str, float] | None:
        starts = {name: start * (1 + 0.31 * place) for place, name in enumerate(names)}
        for left, right in identities:
            if (
                isinstance(left, t.Sym)
                and left.name in starts
                and t.free_names(right) <= evaluator.parameters.keys()
            ):
                starts[left.name] = complex(evaluator.quick.over(self.knowns.written_out(right))[0])
        if not np.all(np.isfinite(list(starts.values()))):
            return None
        unknowns = [
            Unknown(f"#{name}{side}", part)
            for name, v in starts.items()
            for side, part in (("r", v.real), ("i", v.imag))
        ]
        moving = {name: t.Add((t.Sym(f"#{name}r"), t.Mul((t.J, t.Sym(f"#{name}i"))))) for name in names}
        fixed = {name: b.rounded(value) for name, value in starts.items()}
        equalities = []
        for identity in identities:
            domain = self.domain(identity)
            plain = [t.substitute(side, fixed) for side in self._sides(identity)]
            places = domain.points(evaluator, plain)
            if domain.is_index:
                marks = [0, *evaluator.edges(t.Add(tuple(plain)), domain.variable or "")]
                places = [k for k in places if min(abs(k - mark) for mark in marks) < 14]
            left, right = (t.substitute(side, dict(moving)) for side in self._sides(identity, unknowns))
            if domain.variable in ("z", "s"):
                (top, bottom), (above, below) = (
                    over_one_bar(side, domain.variable) for side in (left, right)
                )
                left, right = b.mul(top, below), b.mul(above, bottom)
            floor = 0 if domain.variable in ("z", "s") else 1e-4
            equalities.append(Equality(left, right, evaluator, domain.at(places), floor))
        return fit(equalities, unknowns)


def _plain(value: float) -> Node:
    fraction = Fraction(value).limit_denominator(10_000)
    return b.number(fraction) if abs(fraction - value) < 1e-8 else b.rounded(value)
