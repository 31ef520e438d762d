import pytest
import sympy as sp

import symdsp
from tests.support import assert_all_checked, assert_same_function, exact, value

PARAMETERS = {"a": "-2/5", "b": "7", "N": 5, "m": 3, "w": "9/10"}


@pytest.mark.parametrize(
    ("x", "X", "inner", "outer"),
    [
        ("{2, ↑0, -1}", "2*z - 1/z", 0, "oo"),
        ("(1/3)^n u[n-2]", "1/(9*z**2 - 3*z)", "1/3", "oo"),
        ("3^n u[2-n]", "9/z**2/(1 - z/3)", 0, 3),
        ("(1/4)^|n|", "z/(z - 1/4) - z/(z - 4)", "1/4", 4),
        ("a^n u[n] - b^n u[-n-1]", "z/(z - a) + z/(z - b)", "2/5", 7),
        ("n^2 a^n u[n]", "a*z*(z + a)/(z - a)**3", "2/5", "oo"),
        ("a^n sin(w n) u[n]", "a*z*sin(w)/(z**2 - 2*a*z*cos(w) + a**2)", "2/5", "oo"),
        ("cosh(n) u[n]", "z*(z - cosh(1))/(z**2 - 2*z*cosh(1) + 1)", "E", "oo"),
        ("n for 0 <= n <= N", "1/z + 2/z**2 + 3/z**3 + 4/z**4 + 5/z**5", 0, "oo"),
        ("3^n u[n] - 3^n u[n-2] + u[n]", "1 + 3/z + z/(z - 1)", 1, "oo"),
        ("a^n/n u[n-1]", "-log(1 - a/z)", "2/5", "oo"),
        ("u[n]/(n + 1)", "-z*log(1 - 1/z)", 1, "oo"),
        ("j^n/n u[n-1]", "-log(1 - j/z)", 1, "oo"),
        ("sin(n)/n u[n]", "1 + atan(sin(1)/(z - cos(1)))", 1, "oo"),
        ("sin(n)/n (u[n] - u[n-2])", "1 + sin(1)/z", 0, "oo"),
        ("n 2^n/n! u[n]", "2/z*exp(2/z)", 0, "oo"),
        ("binomial(N, n) u[n]", "(1 + 1/z)**5", 0, "oo"),
        ("sum((1/8)^k delta[n-3k], k=0..oo)", "1/(1 - 1/(8*z**3))", "1/2", "oo"),
        ("(1/2)^n for n = 0, 2, 4, ...", "1/(1 - 1/(4*z**2))", "1/2", "oo"),
    ],
)
def test_transform_and_roc(x, X, inner, outer):
    solution = symdsp.ztransform(x)
    assert_all_checked(solution)
    assert_same_function(solution.X, X, **PARAMETERS)
    edges = [value(edge, **PARAMETERS).real for edge in (solution.roc.inner, solution.roc.outer)]
    assert edges == pytest.approx([float(exact(str(inner))), float(exact(str(outer)))])


@pytest.mark.parametrize(
    ("x", "zero", "infinity"),
    [
        ("delta[n]", True, True),
        ("{1, ↑2}", True, False),
        ("n u[n+1] + delta[n+1]", False, True),
        ("u[n]/(n + 1)", False, True),
        ("delta[n-m]", None, None),
    ],
)
def test_zero_and_infinity(x, zero, infinity):
    roc = symdsp.ztransform(x).roc
    assert (roc.includes_zero, roc.includes_infinity) == (zero, infinity)


@pytest.mark.parametrize("x", ["2^n u[n] + u[-n]", "cos(n)", "sin(n)/(pi n)", "2^|n|"])
def test_no_roc_is_an_answer(x):
    solution = symdsp.ztransform(x)
    assert (solution.X, solution.roc) == (None, None)
    assert_all_checked(solution)


def test_one_sided_ignores_the_past():
    assert_same_function(symdsp.ztransform("2^|n+1|", one_sided=True).X, "2*z/(z - 2)")


def test_a_needed_condition_is_stated_and_an_assumed_one_is_not():
    assert symdsp.ztransform("a^|n|").conditions == (abs(sp.Symbol("a")) < 1,)
    assert symdsp.ztransform("a^|n|", assume="0 < a < 1").conditions == ()


def test_short_cases_use_the_definition_and_others_the_table():
    def rules(x):
        return [step.rule for step in symdsp.ztransform(x).steps]

    assert rules("a^n u[n]") == ["z.definition", "z.geometric"]
    assert rules("n a^n u[n]") == ["z.table-pairs", "z.differentiation", "z.roc"]


def test_a_million_samples():
    solution = symdsp.ztransform("(1/2)^n (u[n] - u[n-1000000])")
    assert_all_checked(solution)
    assert solution.to_dict()["answer"]["X"]["text"] == "(1 − (1/2)¹⁰⁰⁰⁰⁰⁰ z⁻¹⁰⁰⁰⁰⁰⁰)/(1 − (1/2)z⁻¹)"


def test_a_one_sided_factorial():
    assert_same_function(symdsp.ztransform("1/(n + 1)!", one_sided=True).X, "z*(exp(1/z) - 1)")
