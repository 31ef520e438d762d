import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from scipy.signal import residuez

import symdsp
from tests.support import assert_all_checked, assert_same_function, exact


@given(
    st.lists(st.integers(1, 4), min_size=1, max_size=5),
    st.lists(st.sampled_from([-2, -0.5, 0.25, 1.5, 3]), min_size=1, max_size=3),
)
def test_the_expansion_agrees_with_scipy(b, poles):
    a = np.poly(poles)
    solution = symdsp.partial_fractions((b, a))
    if len(solution.poles) == len(poles):
        residues, places, direct = residuez(b, a)
        order = np.argsort(np.round(np.abs(places), 3), kind="stable")
        assert np.array(solution.residues, float) == pytest.approx(residues[order].real, rel=1e-3, abs=1e-3)
        assert np.array(solution.direct, float) == pytest.approx(direct)


@pytest.mark.parametrize(
    ("form", "residues", "direct", "start"),
    [
        ("z^-1", "[-2, 9/2]", "[1, 1/2]", -1),
        ("z", "[-2, 9/2]", "[1, 1/2]", -1),
        ("plain", "[-2, 9]", "[1, 3]", -1),
    ],
)
def test_each_form(form, residues, direct, start):
    solution = symdsp.partial_fractions("(z^3 + 1)/((z - 1)(z - 2))", form)
    assert_all_checked(solution)
    assert_same_function(solution.expansion, "(z**3 + 1)/((z - 1)*(z - 2))")
    assert (solution.residues, solution.direct, solution.direct_start) == (
        exact(residues),
        exact(direct),
        start,
    )


def test_poles_run_by_modulus_and_then_angle():
    assert symdsp.partial_fractions("1/((1 - z^-4)(1 - z^-1/3))").poles == [
        sp.Rational(1, 3),
        -sp.I,
        1,
        sp.I,
        -1,
    ]


@pytest.mark.parametrize(
    ("X", "initial", "final"),
    [
        ("3z^2/((z - 1)(z + 1/2))", 3, 2),
        ("1/(z - 1/2)", 0, 0),
        ("z/(z + 1)", 1, None),
        ("z/(z^2 - z + 1)", 0, None),
        ("z/(z - 1)^2", 0, None),
        ("z/(z - 1.000001)", 1, None),
        ("z(z - 2)/((z - 2)(z - 1))", 1, 1),
        ("z^2/(z - 1)", None, 1),
        ("(1 - z^-N)/(1 - z^-1)^2", 1, sp.Symbol("N")),
    ],
)
def test_limits(X, initial, final):
    solution = symdsp.limits(X)
    assert (solution.initial, solution.final) == (initial, final)
    assert_all_checked(solution)


def test_the_final_value_states_its_condition():
    solution, a = symdsp.limits("1/((1 - z^-1)(1 - a z^-1))"), sp.Symbol("a")
    assert (solution.final, solution.conditions) == (1 / (1 - a), (abs(a) < 1,))


def test_undecided_is_never_taken_for_no():
    final = symdsp.limits("log(1 + z^-1)").final
    assert final is symdsp.UNDECIDED
    with pytest.raises(symdsp.SymdspError, match="undecided"):
        bool(final)
