"""Compare functions of frequency or time, which may hold impulses."""

from __future__ import annotations

from dataclasses import replace

from symdsp.algebra.symbols import linear
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import NotationError
from symdsp.base.impulses import weighted, without
from symdsp.base.tree import Node
from symdsp.grading.domains import Domain
from symdsp.grading.equivalence import Comparer, Finding
from symdsp.grading.findings import together
from symdsp.grading.rounding import has_decimal
from symdsp.notation.inputs.spectra import one_period
from symdsp.notation.text import to_text

_OMEGA = t.Sym("omega")


class SpectrumComparer(Comparer):
    def compare(self, typed: Node, right: Node) -> Finding:
        variable = self.domain.variable or ""
        if typed == right:
            return Finding(True, "exact")
        typed, right = (one_period(each) if variable == "omega" else each for each in (typed, right))
        mine, theirs = (without(each, variable) for each in (typed, right))
        smooth = super().compare(mine, theirs)
        if smooth.same is False and variable == "omega" and any(isinstance(p, t.Cases) for p in t.walk(mine)):
            # The period may have been given from 0 to 2π.
            wrapped = t.substitute(mine, {"omega": b.call("mod", _OMEGA, b.add(t.PI, t.PI))})
            smooth = other if (other := super().compare(wrapped, theirs)).same else smooth
        return together([self._impulses(typed, right, variable), smooth])

    def same(self, typed: Node, right: Node) -> bool:
        variable = self.domain.variable or ""
        plain = all(without(each, variable) == each for each in (typed, right))
        return super().same(typed, right) if plain else bool(self.compare(typed, right).same)

    def _impulses(self, typed: Node, right: Node, variable: str) -> Finding:
        numbers = Comparer(self.key, Domain(), self.rounding, rounded=has_decimal(typed))
        places = replace(numbers, phase=variable == "omega")
        groups: list[tuple[Node, list[Node], list[Node]]] = []
        for side, tree in ((2, right), (1, typed)):
            for place, area in self._each_impulse(tree, variable):
                group = next((each for each in groups if places.same(place, each[0])), None)
                if group is None:
                    groups.append(group := (place, [], []))
                (group[1] if side == 1 else group[2]).append(area)
        findings = []
        for place, mine, theirs in groups:
            found = numbers.compare(b.add(*mine), b.add(*theirs))
            witness = (
                f"your impulse at {to_text(place)} is wrong" if mine else "your impulses are not all there"
            )
            findings.append(replace(found, witness=witness))
        return together(findings) if findings else Finding(True, "exact")

    def _each_impulse(self, tree: Node, variable: str) -> list[tuple[Node, Node]]:
        found = []
        for argument, weight in weighted(tree, variable):
            line = linear(self.key.exact(argument), self.key.scope.symbol(variable))
            if line is None or line[0] == 0:
                raise NotationError("An impulse stands at one place, as in delta(w - pi/3).")
            slope = self.key.writer(line[0])
            place = b.neg(b.div(b.tidied(t.substitute(argument, {variable: t.ZERO})), slope))
            found.append(
                (place, b.div(t.substitute(weight, {variable: place}), self.key.writer(abs(line[0]))))
            )
        return found


def as_impulses(numbers: list[Node]) -> Node:
    """From a list of places and areas."""
    if len(numbers) % 2:
        raise NotationError("Give each impulse as its place and its area, as in [[0, pi]].")
    pairs = zip(numbers[::2], numbers[1::2], strict=True)
    return b.add(*(t.Mul((area, b.call("delta", b.sub(_OMEGA, place)))) for place, area in pairs))
