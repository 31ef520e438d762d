"""A condition for stability must be right at its edge too, and where a zero cancels a pole."""

from dataclasses import replace

import pytest
import sympy

import symdsp
from symdsp.derivation.task import load
from tests.support import unchecked, with_part

tasks = pytest.mark.parametrize("task", ["system", "classify"])


@tasks
@pytest.mark.parametrize(("h", "at_one"), [("a^n u[n-1]/n", False), ("a^n u[n-1]/(n(n+1))", True)])
def test_a_tail_that_falls_fast_is_stable_on_the_circle(task, h, at_one):
    condition = getattr(symdsp, task)(f"h[n] = {h}").stable
    (a,) = condition.free_symbols
    assert [bool(condition.subs(a, value)) for value in (0.9, 1, 1.1)] == [True, at_one, False]


@pytest.mark.parametrize(
    ("system", "left_out"),
    [
        ("y[n] = a y[n-1] + x[n] - 2x[n-1]", 2),
        ("y[n] = 3y[n-1] + x[n] - a x[n-1]", 3),
        ("H(z) = (z^-1 - a)/(1 - a z^-1)", -1),
    ],
)
def test_the_value_that_cancels_an_unstable_pole_is_left_out(system, left_out):
    conditions = sympy.And(*symdsp.system(system).conditions)
    (a,) = conditions.free_symbols
    assert not conditions.subs(a, left_out) and conditions.subs(a, 5)


def test_cancelling_a_stable_pole_needs_no_condition():
    assert list(map(str, symdsp.system("y[n] = a y[n-1] + x[n] - 0.5x[n-1]").conditions)) == ["Ne(a, 1)"]


@tasks
def test_the_check_tries_the_edge_of_a_condition(task):
    declared, derivation = unchecked(task, system="h[n] = a^n u[n-1]/(n(n+1))")
    strict = replace(derivation.part("stable").value, operators=("<",))
    assert False in [
        check.passed for check in load(declared.checker)(with_part(derivation, "stable", strict))
    ]


def test_the_check_finds_a_cancellation_that_is_not_stated():
    declared, derivation = unchecked("system", system="y[n] = a y[n-1] + x[n] - 2x[n-1]")
    assert False in [check.passed for check in load(declared.checker)(replace(derivation, conditions=()))]


def test_a_gain_stays_exact_when_the_impulse_response_is_not():
    assert not symdsp.response("H(z) = (1 - z^-2)/(1 + 0.5z^-4)", x="sin(pi n/4)").y.has(sympy.Float)


def test_symbolic_poles_need_only_be_distinct():
    (condition,) = symdsp.inverse_z("1/(1 - a z^-1 - b z^-2)", roc="causal").conditions
    assert str(condition) == "Ne(a**2 + 4*b, 0)"


@pytest.mark.parametrize(
    ("task", "typed", "value"),
    [("signal", "(a - 1) u[n] + delta[n]", 1), ("classify", "y[n] = e^(j a n) x[n]", 0)],
)
def test_an_answer_that_fails_at_one_value_leaves_it_out(task, typed, value):
    (condition,) = getattr(symdsp, task)(typed).conditions
    (a,) = condition.free_symbols
    assert not condition.subs(a, value) and condition.subs(a, 3)


def test_the_check_refutes_stability_for_a_harmonic_tail():
    declared, derivation = unchecked("classify", system="h[n] = u[n-1]/n")
    steps = tuple(step for step in derivation.steps if step.rule != "classify.stable.counterexample")
    claimed = with_part(replace(derivation, steps=steps), "stable", True)
    assert False in [check.passed for check in load(declared.checker)(claimed)]
