"""Spoil a finished derivation, and the checks must say so."""

from dataclasses import replace

import pytest

import symdsp
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.derivation.record import Equation, Pair, Table
from symdsp.derivation.solve import verified
from symdsp.derivation.task import load
from symdsp.notation.inputs.values import tree_of
from tests.problems import SAMPLE_PROBLEMS
from tests.support import spoiled, unchecked, with_part

every_problem = pytest.mark.parametrize(
    ("name", "inputs"), SAMPLE_PROBLEMS, ids=lambda value: str(value)[:50]
)


def wrong_values(value):
    if isinstance(value, bool):
        return [not value]
    if isinstance(value, t.Ring):
        inner = [replace(value, inner=b.mul(tree_of("1.01"), value.inner))] * (value.inner != t.ZERO)
        outer = [replace(value, outer=b.mul(tree_of("1.01"), value.outer))] * (value.outer != t.INFINITY)
        return [*inner, *outer, replace(value, infinity=not value.infinity)]
    if isinstance(value, t.Samples):
        return [replace(value, items=(*value.items[:-1], spoiled(value.items[-1])))] if value.items else []
    if isinstance(value, t.Rel):
        return (
            [replace(value, sides=(value.sides[0], spoiled(value.sides[1])))]
            if value.operators == ("=",)
            else [True, False]
        )
    if isinstance(value, t.Words):
        return [t.Words("neither" if value.text != "neither" else "power")]
    if value == t.INFINITY:
        return [t.ONE]
    return [spoiled(value)] if isinstance(value, t.Node) else []


@every_problem
def test_a_wrong_answer_is_caught_by_the_answer_check_alone(name, inputs):
    task, derivation = unchecked(name, **inputs)
    assert all(check.passed for check in load(task.checker)(derivation))
    wrong = [(part.name, value) for part in derivation.parts for value in wrong_values(part.value)]
    missed = [
        part
        for part, value in wrong
        if not any(check.passed is False for check in load(task.checker)(with_part(derivation, part, value)))
    ]
    assert missed == []


def wrong_claims(claim):
    if isinstance(claim, Table):
        for place, inner in enumerate(claim.claims):
            for wrong in wrong_claims(inner):
                yield replace(claim, claims=(*claim.claims[:place], wrong, *claim.claims[place + 1 :]))
    elif isinstance(claim, Equation):
        if set(claim.operators) <= {"=", "≈"}:
            for place, side in enumerate(claim.sides):
                wrong = t.ONE if side == t.INFINITY else spoiled(side)
                yield replace(claim, sides=(*claim.sides[:place], wrong, *claim.sides[place + 1 :]))
    else:
        yield replace(claim, ring=wrong_values(claim.ring)[0])
        if isinstance(claim, Pair):
            yield replace(claim, transform=spoiled(claim.transform))


def wrong_steps(step):
    for line in step.lines:
        for wrong in wrong_claims(line):
            yield replace(step, lines=(wrong,), substeps=(), implied=())
    for inner in step.substeps:
        yield from wrong_steps(inner)


@every_problem
def test_each_side_of_each_line_is_checked(name, inputs):
    task, derivation = unchecked(name, **inputs)
    wrong = [each for step in derivation.steps for each in wrong_steps(step)]
    assert wrong
    for step in wrong:
        with pytest.raises(symdsp.CheckFailed, match="step 1"):
            verified(task, replace(derivation, steps=(step,)))


@pytest.mark.parametrize(
    "x", ["(1/2)^n u[n] + 10^-9 u[n]", "(1/2)^n (u[n] - u[n-90])", "(1/2)^n u[n-1]", "-(1/2)^n u[-n-1]"]
)
def test_near_misses_are_caught(x):
    task, derivation = unchecked("inverse-z", X="1/(1 - z^-1/2)", roc="causal")
    with pytest.raises(symdsp.CheckFailed):
        verified(task, with_part(derivation, "x", tree_of(x)))


def test_a_right_pair_for_the_wrong_region_is_caught():
    task, stable = unchecked("inverse-z", X="z/(z - 2)", roc="stable")
    _, causal = unchecked("inverse-z", X="z/(z - 2)", roc="causal")
    with pytest.raises(symdsp.CheckFailed, match="asked for"):
        verified(task, replace(stable, inputs=causal.inputs))


def test_a_final_value_claimed_for_an_oscillation_is_caught():
    task, derivation = unchecked("limits", X="z/(z + 1)")
    with pytest.raises(symdsp.CheckFailed, match="final value"):
        verified(task, with_part(derivation, "final", t.ZERO))
