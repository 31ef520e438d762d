"""Cross-checks of a solved difference equation, by plain recursion on the equation as typed."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from flint import acb, acb_mat

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.record import Check, Derivation
from symdsp.derivation.verify import check, holds, same
from symdsp.notation.inputs.systems import starting_conditions, with_past_inputs
from symdsp.numeric.arithmetic import Values
from symdsp.numeric.compare import Outcome, all_of, same_values, settled
from symdsp.numeric.evaluate import Evaluator, Meaning

_LAST = 24
_FAR = 16


class _Typed:
    """The equation as a black box: left side minus right, for any y and x."""

    def __init__(self, derivation: Derivation) -> None:
        equation, x = derivation.inputs["equation"], derivation.inputs["x"]
        self.names = equation.name, equation.input_name
        self.residual: Node = t.Add((equation.tree.sides[0], t.Neg(equation.tree.sides[1])))
        initial = derivation.inputs["initial"]
        drive, self.given = with_past_inputs(
            equation.input_name, x and x.tree, starting_conditions(equation, initial)
        )
        self.x: Node = drive or t.ZERO

    def with_output(self, evaluator: Evaluator, y: Node, x: Node | None = None) -> Evaluator:
        return replace(
            evaluator, meanings={self.names[0]: Meaning(y, "n"), self.names[1]: Meaning(x or self.x, "n")}
        )

    def coefficients(self, evaluator: Evaluator) -> tuple[int, Values]:
        """The advance of the latest term, and the weights from it back, found by an impulse in y."""
        calls = [
            part for part in t.walk(self.residual) if isinstance(part, t.Call) and part.name == self.names[0]
        ]
        shifts = [
            round(evaluator.quick.over(call.args[0], n=0)[0].real) if t.free_names(call) == {"n"} else 0
            for call in calls
        ]
        reach = 250 if any(t.free_names(call) != {"n"} for call in calls) else 0
        places = np.arange(-max(shifts) - reach, -min(shifts) + reach + 1)
        for far in (0, _FAR):  # an input such as 1/n has no value at the origin
            impulse = b.call("delta", b.sub(b.N, b.number(far)))
            struck, silent = (
                self.with_output(evaluator, y).over(self.residual, n=places + far) for y in (impulse, t.ZERO)
            )
            weights = struck - silent
            if all(weight.is_finite() for weight in weights):
                break
        kept = [k for k, weight in enumerate(weights) if not weight.contains(0)]
        return -int(places[kept[0]]), weights[kept[0] : kept[-1] + 1]

    def conditions(self, evaluator: Evaluator, advance: int, order: int) -> dict[int, acb]:
        if isinstance(self.given, t.Logic):
            sides = [item.sides for item in self.given.items if isinstance(item, t.Rel)]
            return {
                round(evaluator.real(t.children(sample)[0])): evaluator.over(value)[0]
                for sample, value in sides
            }
        silent = self.with_output(evaluator, t.ZERO)
        places = np.arange(min([0, *silent.edges(self.residual, "n")]) + advance - 12 - order, 0)
        driven = [
            int(k)
            for k, value in zip(places, silent.over(self.residual, n=places - advance), strict=True)
            if not value.contains(0)
        ]
        start = driven[0] if driven and driven[0] > places[0] + 8 else 0
        return dict.fromkeys(range(start - order, start), acb(0))


def _recursed(evaluator: Evaluator, typed: _Typed) -> tuple[Values, Values]:
    """y[0…24] from the conditions, with the input and without."""
    advance, weights = typed.coefficients(evaluator)
    order = len(weights) - 1
    conditions = dict(sorted(typed.conditions(evaluator, advance, order).items())[:order])
    first, last = min([0, *conditions]), max([_LAST, *conditions])
    drive = -typed.with_output(evaluator, t.ZERO).over(
        typed.residual, n=np.arange(first + order, last + 1) - advance
    )

    def run(start: list[acb], forcing: Values) -> Values:
        values = list(start)
        for force in forcing:
            values.append((force - sum(weights[k] * values[-k] for k in range(1, order + 1))) / weights[0])
        return np.array(values, dtype=object)

    forced = run([acb(0)] * order, drive)
    free = [run([acb(int(k == unit)) for k in range(order)], 0 * drive) for unit in range(order)]
    results = []
    for base in (forced, 0 * forced):
        if order:
            matrix = acb_mat([[each[place - first] for each in free] for place in conditions])
            gaps = acb_mat([[value - base[place - first]] for place, value in conditions.items()])
            base = base + sum(
                each * weight
                for each, weight in zip(free, matrix.solve(gaps, nonstop=True).entries(), strict=True)
            )
        results.append(base[-first : _LAST + 1 - first])
    return results[0], results[1]


def check_difference(derivation: Derivation) -> list[Check]:
    typed = _Typed(derivation)
    y, homogeneous, particular, zero_input, zero_state = (
        derivation.formula(name) for name in ("y", "homogeneous", "particular", "zero_input", "zero_state")
    )
    assert y and homogeneous and particular
    indices = np.arange(_LAST + 1)

    def satisfies(evaluator: Evaluator) -> Outcome:
        advance, weights = typed.coefficients(evaluator)
        span = (b.number(len(weights) - 1 - advance), t.INFINITY)
        whole, alone = (
            typed.with_output(evaluator, y),
            typed.with_output(evaluator, t.Add((y, t.Neg(homogeneous)))),
        )
        sides = t.children(typed.residual)[0], t.children(t.children(typed.residual)[1])[0]
        return all_of(
            [
                holds(whole, same(*sides, span=span)),
                holds(alone, same(*sides, span=span)),
                holds(whole, same(y, t.Add((homogeneous, particular)), span=(t.ZERO, t.INFINITY))),
            ]
        )

    def recurs(evaluator: Evaluator) -> Outcome:
        whole, free = _recursed(evaluator, typed)
        pairs = ((y, whole), (zero_input, free), (zero_state, whole - free))
        return all_of(
            same_values(evaluator.over(node or t.ZERO, n=indices), values) for node, values in pairs
        )

    checks = [
        check(
            derivation,
            "The solution satisfies the equation as typed, and so does its particular part.",
            satisfies,
        )
    ]
    if zero_input is not None:
        name = (
            f"Plain recursion from the conditions gives the same samples for n = 0…{_LAST}, with the "
            "input and without."
        )
        checks.insert(0, check(derivation, name, lambda e: settled(e, recurs)))
    return checks
