import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.signal import lfilter

import symdsp
from tests.support import assert_all_checked, assert_same_function, assert_same_sequence, samples, sequences

METHODS = ["partial-fractions", "residues", "power-series", "differentiation"]
PARAMETERS = {"a": "-2/5", "b": "3/2", "N": 4, "m": 3, "w": "9/10", "r": "4/5"}


@pytest.mark.parametrize("method", METHODS)
@settings(max_examples=10)
@given(sequences())
def test_the_inverse_of_the_transform_is_the_sequence(method, text):
    forward = symdsp.ztransform(text)
    back = symdsp.inverse_z(forward.X, roc=forward.roc, method=method)
    assert_all_checked(back)
    assert_same_sequence(back.x, text)
    assert back.roc == forward.roc


@pytest.mark.parametrize("method", METHODS)
@settings(max_examples=4)
@given(sequences())
def test_every_roc_gives_a_sequence_with_that_transform(method, text):
    X = symdsp.ztransform(text).X
    for candidate in symdsp.inverse_z(X, method=method).candidates:
        again = symdsp.ztransform(candidate.x)
        assert again.roc == candidate.roc
        assert_same_function(again.X, X)


@pytest.mark.parametrize("method", METHODS)
@settings(max_examples=8)
@given(
    st.lists(st.integers(-3, 3), min_size=1, max_size=5), st.lists(st.integers(-3, 3), min_size=1, max_size=5)
)
def test_the_causal_inverse_is_the_impulse_response(method, b, a):
    solution = symdsp.inverse_z((b, [2, *a]), "causal", method=method)
    assert_all_checked(solution)
    assert samples(solution.x, range(12)) == pytest.approx(lfilter(b, [2, *a], np.eye(12)[0]), abs=1e-9)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("X", "roc", "x"),
    [
        ("1/((1 - a z^-1)(1 - b z^-1))", "|a| < |z| < |b|", "(a**(n+1)*u(n) + b**(n+1)*u(-n-1))/(a - b)"),
        ("1/(1 - 2r cos(w) z^-1 + r^2 z^-2)", "causal", "r**n*sin(w*(n+1))/sin(w)*u(n)"),
        ("z^4/(z - 2)", "|z| < 2", "-2**(n+3)*u(-n-4)"),
        ("(z + 1)/(z^2 (z - 2))", "stable", "-delta(n-2)/2 - 3*2**n/8*u(1-n)"),
        ("(1 - a^N z^-N)/(1 - a z^-1)", None, "a**n*(u(n) - u(n-N))"),
        ("1/(1 - z^-6/2)", "causal", "delta(n) + delta(n-6)/2 + delta(n-12)/4"),
        ("z^m/(z - a)^m", "|z| < |a|", "-(n+1)*(n+2)/2*a**n*u(-n-1)"),
        ("log(1 - 2z)", None, "Piecewise((2**(-n)/n, n < 0), (0, True))"),
        ("z^-1 log(z/(z - a))", "causal", "Piecewise((a**(n-1)/(n-1), n > 1), (0, True))"),
        ("e^z + e^(2/z)", None, "u(-n)/factorial(Abs(n)) + 2**n*u(n)/factorial(Abs(n))"),
        ("sin(1/z)", None, "sin(pi*n/2)*u(n)/factorial(Abs(n))"),
    ],
)
def test_known_pairs(method, X, roc, x):
    solution = symdsp.inverse_z(X, roc, method=method)
    assert_all_checked(solution)
    assert_same_sequence(solution.x, x, **PARAMETERS)


def test_each_method_is_a_derivation_of_its_own():
    def rules(steps):
        return {step.rule for step in steps}.union(*(rules(step.substeps) for step in steps))

    own = ["z.inverse-pairs", "z.residues", "z.fit-constants", "z.taylor-right"]
    for method, rule in zip(METHODS, own, strict=True):
        found = rules(symdsp.inverse_z("1/(1 - 5z^-1 + 6z^-2)", "causal", method=method).steps)
        assert found & set(own) == {rule}


def test_with_no_roc_the_candidates_run_from_the_inside_out():
    solution = symdsp.inverse_z("1/((1 + z^-2)(1 - 3z^-1))")
    assert solution.x is None
    assert [(c.roc.inner, c.roc.outer) for c in solution.candidates] == [(0, 1), (1, 3), (3, sp.oo)]


def test_a_region_selects_the_roc_that_holds_it():
    roc = symdsp.inverse_z("1/((z - 1)(z - 4))", "2 < |z| < 3").roc
    assert (roc.inner, roc.outer) == (1, 4)


def test_the_side_of_the_unit_circle_is_decided_exactly():
    assert symdsp.inverse_z("z/(z - 0.999999999999999999999999)", "stable").roc.outer == sp.oo
    assert symdsp.inverse_z("z/(z - 1.000000000000000000000001)", "stable").roc.inner == 0


@pytest.mark.parametrize(
    ("X", "roc", "cause"),
    [
        ("1/((z - 1)(z - 4))", "|z| < 2", "holds the pole at 1"),
        ("z/(z^2 + 1)", "stable", "unit circle"),
        ("z^3/(z - 1)", "causal", "No causal"),
        ("z/(z - 2)", "causal and stable", "both causal and stable"),
        ("z/(z - 2)", "3 < |z| < 2.5", "empty"),
        ("z/(z + 2)", "|z| > -2", "modulus"),
        ("log(1 + z^-1)", "|z| < 1", "no series"),
        ("1/((z - a)(z - b))", "|z| > |a| and |z| < 9", "assume"),
        ("tan(z)", None, "No closed form"),
    ],
)
def test_refusals(X, roc, cause):
    with pytest.raises(symdsp.Refused, match=cause):
        symdsp.inverse_z(X, roc)


def test_a_check_that_cannot_run_is_not_called_passed():
    checks = symdsp.inverse_z("z^-1000000/(1 - z^-1/2)", "causal").checks
    assert [check.passed for check in checks if "contour" in check.name] == [None]
    assert [check.passed for check in checks if "Partial sums" in check.name] == [True]


def test_a_rounded_edge_stands_for_its_pole():
    solution = symdsp.inverse_z("1/(1 - z^-1 - z^-2)", "|z| > 1.618")
    assert solution.roc.inner == (1 + sp.sqrt(5)) / 2
    assert "rounding" in solution.warnings[0]
    with pytest.raises(symdsp.Refused, match="holds the pole"):
        symdsp.inverse_z("1/(1 - 0.5z^-1)", "|z| > 0.499")


@pytest.mark.parametrize("X", ["1/(1 - z^-8/2)", "z/(z - a)^m"])
def test_an_answer_can_be_transformed_back(X):
    assert_same_function(
        symdsp.ztransform(symdsp.inverse_z(X, "causal").x, assume="m > 0").X,
        X.replace("^", "**"),
        a="2/5",
        m=3,
    )
