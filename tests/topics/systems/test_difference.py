from fractions import Fraction

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import symdsp
from tests.support import assert_all_checked, assert_same_sequence, exact, modes, samples, value

METHODS = ["classical", "z", "recursion"]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("equation", "x", "initial", "y"),
    [
        ("y[n] - 3y[n-1] + 2y[n-2] = x[n]", "2^n u[n]", "y[-1] = 1, y[-2] = 0", "2*(n + 2)*2**n"),
        ("y[n+2] = y[n+1] + y[n]", None, "y[0] = 0, y[1] = 1", "fibonacci(n)"),
        ("y[n] = 0.5y[n-1] + x[n]", "delta[n-3]", None, "(1/2)**(n - 3)*u(n - 3)"),
        ("y[n] + y[n-2] = 0", None, "y[2] = 1, y[3] = 0", "-cos(pi*n/2)"),
        ("y[n] - 0.5y[n-1] = x[n] + x[n-1]", "(1/3)^n", "y[-1] = 1, x[-1] = 0", "19/2/2**n - 8/3**n"),
    ],
)
def test_solutions(equation, x, initial, y, method):
    solution = symdsp.difference(equation, x, initial=initial, method=method)
    assert_same_sequence(solution.y, y, range(10))
    assert_all_checked(solution)


def test_the_two_splits():
    solution = symdsp.difference("y[n] - 0.5y[n-1] = x[n]", "u[n]", initial="y[-1] = c")
    wanted = {
        "homogeneous": "(c/2 - 1)/2**n",
        "particular": "2",
        "zero_input": "c/2**(n + 1)",
        "zero_state": "2 - 1/2**n",
    }
    for part, formula in wanted.items():
        assert_same_sequence(getattr(solution, part), formula, range(6), c=7)


def test_angles_in_plain_radians_give_an_amplitude_and_a_phase():
    solution = symdsp.difference("y[n] = 0.5y[n-1] + x[n]", "cos(0.3n + 1) u[n]")
    assert solution.to_dict()["answer"]["y"]["text"].startswith("1.8422cos(0.3n + 0.72432) − 0.83942(0.5)ⁿ")


ROOTS = st.lists(st.sampled_from([1, -1, 2, Fraction(1, 2), Fraction(-1, 3)]), min_size=1, max_size=5)


@settings(max_examples=8)
@given(ROOTS, modes(), st.lists(st.integers(-3, 3), min_size=5, max_size=5))
def test_the_methods_agree_with_plain_recursion(roots, x, past):
    taps = sp.Poly(sp.prod(sp.Symbol("q") - root for root in roots)).all_coeffs()
    equation = " + ".join(f"({c}) y[n-{k}]" for k, c in enumerate(taps)) + " = x[n]"
    y = {-k: past[k - 1] for k in range(1, len(taps))}
    initial = ", ".join(f"y[{k}] = {sample}" for k, sample in y.items())
    for k in range(9):
        y[k] = value(exact(x), n=k) - sum(float(c) * y[k - d] for d, c in enumerate(taps) if d)
    for method in METHODS:
        found = symdsp.difference(equation, f"{x} u[n]", initial=initial, method=method).y
        assert samples(found, range(9)) == pytest.approx([y[k] for k in range(9)], rel=1e-9, abs=1e-9)


@pytest.mark.parametrize(
    ("equation", "initial", "words"),
    [
        ("y[n] = y[n-1]^2", "y[-1] = 1", "nonlinear|not linear"),
        ("y[n] = n y[n-1]", "y[0] = 1", "time-varying"),
        ("y[n] = y[n-1] + y[n-2]", "y[0] = 1", "needs 2 initial conditions"),
        ("y[n] = 2y[n-1]", "y[0] = 1, y[1] = 3", "conflict"),
    ],
)
def test_refusals(equation, initial, words):
    with pytest.raises(symdsp.Refused, match=words):
        symdsp.difference(equation, initial=initial)
