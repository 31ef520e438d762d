"""Evaluate every claim of every step."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.record import Check, Claim, Derivation, Equation, Pair, numbered
from symdsp.numeric.arithmetic import Values
from symdsp.numeric.compare import Outcome, all_of, probe_indices, same_values, settled
from symdsp.numeric.divergence import is_infinite
from symdsp.numeric.evaluate import Contents, Evaluator
from symdsp.numeric.zplane import has_region, points_in, sums_to

_INDICES = {"n", "k"}
_FREQUENCIES = {"w", "omega"}
_ANGLES = [0.23, -1.34, 2.27, -2.93, 0.86, -0.11, 1.65]  # clear of the usual band edges, such as 0.4π


def evaluators(derivation: Derivation) -> Iterator[Evaluator]:
    return (Evaluator(values, derivation.meanings) for values in derivation.draws)


def check(derivation: Derivation, name: str, test: Callable[[Evaluator], Outcome]) -> Check:
    """Run a test for each draw of the parameters."""
    return Check(name, all_of(map(test, evaluators(derivation))) if derivation.draws else None)


def all_hold(derivation: Derivation, claims: Sequence[Claim]) -> Outcome:
    return check(derivation, "", lambda e: all_of(holds(e, claim) for claim in claims)).passed


def claim_check(derivation: Derivation, name: str, *claims: Claim) -> Check:
    return Check(name, all_hold(derivation, claims))


def same(*sides: Node, span: tuple[Node, Node] | None = None, ring: t.Ring | None = None) -> Equation:
    return Equation(sides, ("=",) * (len(sides) - 1), span, ring)


def check_steps(derivation: Derivation) -> list[Check]:
    outcomes: dict[str, Outcome] = {}
    diverging: dict[Claim, Outcome] = {}  # these are slow to confirm, and often serve two steps

    def outcome_of(claim: Claim) -> Outcome:
        if not (isinstance(claim, Equation) and claim.sides[-1] is t.INFINITY):
            return all_hold(derivation, [claim])
        if claim not in diverging:
            diverging[claim] = all_hold(derivation, [claim])
        return diverging[claim]

    for number, step in numbered(derivation.steps):
        claims = list(step.claims())
        if claims:
            outcomes[number] = all_of(map(outcome_of, claims))
    other_forms = [
        Equation((part.value, form), (operator,))
        for part in derivation.parts
        for operator, form in part.also
        if isinstance(part.value, Node) and not (isinstance(form, t.Samples) and form.start is None)
    ]
    if other_forms:
        outcomes["the answer"] = all_hold(derivation, other_forms)

    def places(outcome: Outcome) -> str:
        return ", ".join(
            f"step {k}" if k[0].isdigit() else k for k, found in outcomes.items() if found is outcome
        )

    if places(False):
        return [Check(f"The equations of {places(False)} hold at random points.", False)]
    checks = [Check(f"Each {'other ' * bool(places(None))}equation above holds at random points.", True)]
    unrun = [Check(f"The equations of {places(None)} hold at random points.", None)]
    return unrun * bool(places(None)) + checks * bool(places(True))


def holds(evaluator: Evaluator, claim: Claim) -> Outcome:
    if isinstance(claim, Equation):
        return _equation_holds(evaluator, claim)
    sequence = written_out(claim.sequence, evaluator)
    region = has_region(evaluator, sequence, claim.ring)
    if isinstance(claim, Pair) and region is not False:
        return all_of([region, sums_to(evaluator, sequence, claim.transform, claim.ring)])
    return region


def written_out(node: Node, evaluator: Evaluator) -> Node:
    """The formula of x[n] in the place of its name."""
    while isinstance(node, t.Call) and node.name in evaluator.meanings and node.args == (t.Sym("n"),):
        node = evaluator.meanings[node.name].body
    return node


def _variables(contents: Contents, evaluator: Evaluator) -> set[str]:
    """The free variables, also those that a named function brings in."""
    names = contents.free - evaluator.meanings.keys()
    for call in contents.called & evaluator.meanings.keys():
        meaning = evaluator.meanings[call]
        names |= _variables(meaning.contents, evaluator) - {meaning.variable}
    return names - evaluator.parameters.keys()


def _equation_holds(evaluator: Evaluator, equation: Equation) -> Outcome:
    if "=" in equation.operators[-1:] and t.INFINITY in equation.sides:
        return all_of(is_infinite(evaluator, side) for side in equation.sides)
    whole = t.Add(equation.sides)
    contents = Contents.of(whole)
    names = _variables(contents, evaluator)
    points: dict[str, Values] = {}
    count = 2
    index = equation.index
    if index in names:
        low, high = map(evaluator.real, equation.span) if equation.span else (-math.inf, math.inf)
        others = {name: 1 if name in _INDICES else 0.37 + 0.11j for name in names - {index}}
        edges = evaluator.edges(whole, index, others) if evaluator.may_switch(contents) else []
        points[index] = probe_indices(edges, low, high)
        count = len(points[index])
    for name in names & _INDICES - {index}:
        points[name] = np.resize([3, -2, 0, 1, 6, -5, 2], count)
    for name in names & _FREQUENCIES:
        count = max(count, len(_ANGLES)) if not points else count
        points[name] = np.resize(_ANGLES, count)
    if "z" in names:
        points["z"] = np.resize(points_in(evaluator, equation.ring), count)
    for place, name in enumerate(sorted(names - points.keys())):
        points[name] = [cmath.rect(0.21 + 0.07 * place, 0.4 + 1.3 * k) for k in range(count)]
    if not count:
        return True

    def test(precise: Evaluator) -> Outcome:
        values = precise.each_over(equation.sides, **points)
        return all_of(map(_related, values, equation.operators, values[1:]))

    outcome = settled(evaluator, test)
    if outcome is None and not names and set(equation.operators) <= {"=", "≈"}:
        # A sum that would not settle is no finite number if its terms do not die away.
        diverging = [is_infinite(evaluator, side, slowest=-0.3) for side in equation.sides]
        return False if True in diverging and False in diverging else None
    return outcome


def _related(left: Values, operator: str, right: Values) -> Outcome:
    if operator in ("=", "≈"):
        return same_values(left, right)
    gaps = [b - a if "<" in operator else a - b for a, b in np.broadcast(left, right)]
    if any(gap.real.is_nan() for gap in gaps):
        return None
    if operator == "!=":
        return any(not gap.contains(0) for gap in gaps)
    return all(not gap.real < 0 if "=" in operator else gap.real > 0 for gap in gaps)
