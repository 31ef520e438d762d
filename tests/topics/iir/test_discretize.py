import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import signal

import symdsp
from symdsp.notation.inputs.values import tree_of
from symdsp.topics.iir.discretize_checks import check_discretize
from tests.support import assert_all_checked, assert_same_function, exact, unchecked, with_part

IMPULSE, MATCHED, BACKWARD = (
    {"method": name} for name in ("impulse-invariance", "matched-z", "backward-difference")
)


@pytest.mark.parametrize(
    ("H", "options", "expected"),
    [
        ("b/(s + a)", {"T": "T"}, "b*T*(z + 1)/(2*(z - 1) + a*T*(z + 1))"),
        ("H(s) = 1/(RCs + 1)", {"T": "T"}, "T*(z + 1)/(2*R*C*(z - 1) + T*(z + 1))"),
        ("Ha(s) = s^2/(s^2 + s + 1)", {}, "4*(z - 1)**2/(7*z**2 - 6*z + 3)"),
        ("s", {"fs": "2 kHz"}, "4000*(z - 1)/(z + 1)"),
        ("(s - 2)/(s + 2)", {}, "-1/z"),
        ("(s + 1)/(s^2 + 3s + 2)", {"T": "2000 ms"}, "(z + 1)/(3*z + 1)"),
        ("a/(s + a)", {"prewarp": "[a, pi/2]"}, "(1 + 1/z)/2"),
        ("1/(s + 1)", {"prewarp": [1, "30 Hz"], "fs": 150}, "1/(1 + (z - 1)/(z + 1)/tan(pi/5))"),
        ("1/(s + 1)", {"prewarp": 2, "T": 0.5}, "1/(1 + 2*(z - 1)/(z + 1)/tan(1/2))"),
        ("2 + 3/s", BACKWARD | {"T": "T"}, "2 + 3*T*z/(z - 1)"),
        ("1/(s + a)^2", IMPULSE | {"T": "T"}, "T**2*exp(-a*T)*z/(z - exp(-a*T))**2"),
        ("1/s^3", IMPULSE | {"scale_by_T": False, "T": 2}, "2*z*(z + 1)/(z - 1)**3"),
        (
            "b/((s + a)^2 + b^2)",
            IMPULSE | {"T": "T", "scale_by_T": False},
            "exp(-a*T)*sin(b*T)*z/(z**2 - 2*exp(-a*T)*cos(b*T)*z + exp(-2*a*T))",
        ),
        (
            "1/(s^2 + 2as + 1)",
            IMPULSE | {"assume": "0 < a < 1"},
            "5*exp(-a)*sin(4/5)*z/4/(z**2 - 2*exp(-a)*cos(4/5)*z + exp(-2*a))",
        ),
        ("1/(s + 1 - j)", IMPULSE, "z/(z - exp(j - 1))"),
        ("s/(s^2 + pi^2)", IMPULSE, "z/(z + 1)"),
        ("a/(s + a)", MATCHED | {"T": "T"}, "(1 - exp(-a*T))*z/(z - exp(-a*T))"),
        ("s/(s + 1)", MATCHED, "pi*(1 + exp(-1))/2/sqrt(1 + pi**2)*(z - 1)/(z - exp(-1))"),
        ("(1 - s)/(1 + s)", MATCHED | {"at": 1}, "(1 - z*exp(-1))/(z - exp(-1))"),
        ("1/s", MATCHED | {"at": "pi/3"}, "3*z/(pi*(z - 1))"),
    ],
)
def test_known_conversions(H, options, expected):
    solution = symdsp.discretize(H, **options)
    assert_all_checked(solution)
    assert_same_function(solution.H, expected, a="3/5", b="7/10", T="1/3", R=2, C=5)


def test_prewarping_fixes_the_period_and_the_parts_are_exact():
    solution = symdsp.discretize("(s + 1)/((s + 1)^2 + 9)", prewarp="(3, pi/2)")
    assert (solution.T, solution.b, solution.a) == (
        exact("2/3"),
        exact("[4/25, 2/25, -2/25]"),
        exact("[1, 2/25, 13/25]"),
    )
    assert solution.zeros == exact("[1/2, -1]")
    assert solution.poles == exact("[-1/25 - 18*j/25, -1/25 + 18*j/25]")


@pytest.mark.parametrize(
    "H",
    [([2], [1, 3, 2]), "num = [2]; den = [1 3 2]", signal.lti([], [-1, -2], 2), exact("2/(s**2 + 3*s + 2)")],
)
def test_other_ways_to_give_the_filter(H):
    assert symdsp.discretize(H).a == exact("[1, -1/3]")


def test_conditions_and_warnings():
    assert symdsp.discretize("1/((s + a)(s + b))", **IMPULSE).conditions == (sp.Ne(*sp.symbols("a b")),)
    assert "aliases" in symdsp.discretize("1/(s^2 + s + 25)", **MATCHED).warnings[0]
    assert symdsp.discretize("1/(s^3 + as + b)").poles is symdsp.UNDECIDED


@pytest.mark.parametrize(
    ("H", "options", "reason"),
    [
        ("s/(s + 1)", IMPULSE, "alias"),
        ("1/(s^2 + pi^2)", IMPULSE, "every sample"),
        ("1/(s - 2)", {}, "not be causal"),
        ("e^(-s)/(s + 1)", {}, "ratio of polynomials"),
        ("1/(z - 1)", {}, "already in discrete time"),
        ("3", {}, "no s"),
        ("1/(s + 1)^300", {}, "limit is 200"),
        ("1/(s + 1)^41", IMPULSE, "limit is 40"),
        ("1/(s + 1e-300)", MATCHED, "out of scale"),
        ("1/(s + 1)", {"T": 0}, "positive"),
        ("1/(s + 1)", {"T": 1, "fs": 2}, "disagree"),
        ("1/(s + 1)", {"prewarp": [1, 4]}, "Nyquist"),
        ("1/(s + 1)", {"prewarp": [1, 2], "T": 1}, "fixes T"),
        ("1/(s + 1)", {"prewarp": 1}, "needs T or fs"),
        ("1/(s + 1)", MATCHED | {"prewarp": [1, 2]}, "belongs to the bilinear"),
        ("1/s", MATCHED | {"at": 0}, "cannot be matched"),
    ],
)
def test_refusals(H, options, reason):
    with pytest.raises(symdsp.Refused, match=reason):
        symdsp.discretize(H, **options)


@pytest.mark.parametrize(
    ("options", "wrong"),
    [
        (IMPULSE, "1/(1 - e^-2 z^-1)"),
        (IMPULSE, "2 z^-1/(1 - e^-2 z^-1)"),
        (MATCHED, "(1 - e^-2) z^-1/(1 - e^-2 z^-1)"),
        (MATCHED, "(1 - e^-2)(1 + z^-1)/(2(1 - e^-2 z^-1))"),
        (MATCHED, "(1 - e^-1)/(1 - e^-1 z^-1)"),
    ],
)
def test_the_check_of_the_method_catches_another_convention(options, wrong):
    _, derivation = unchecked("discretize", H="1/(s + 1)", T=2, **options)
    assert check_discretize(derivation)[0].passed is True
    assert check_discretize(with_part(derivation, "H", tree_of(wrong)))[0].passed is False


FACTORS = st.sampled_from([[1, 0], [1, 1], [2, 1], [1, 3], [1, 1, 1], [1, 2, 5], [1, 0, 4], [1, 2, 3, 1]])


@settings(max_examples=30)
@given(
    st.sampled_from([[1], [1, 2], [3, 0], [1, -1]]),
    st.lists(FACTORS, min_size=2, max_size=3),
    st.sampled_from([0.1, 0.25]),
    st.sampled_from(
        [("bilinear",) * 2, ("impulse-invariance", "impulse"), ("backward-difference", "backward_diff")]
    ),
)
def test_scipy_converts_alike(top, factors, T, methods):
    bottom = [1]
    for factor in factors:
        bottom = np.convolve(bottom, factor).tolist()
    solution = symdsp.discretize((top, bottom), method=methods[0], T=T)
    assert_all_checked(solution)
    b, a, _ = signal.cont2discrete((top, bottom), T, methods[1])
    impulse = signal.unit_impulse(25)
    ours = signal.lfilter(np.array(solution.b, float), np.array(solution.a, float), impulse)
    theirs = signal.lfilter(b[0], a, impulse)
    assert ours == pytest.approx(theirs, abs=1e-5 * abs(theirs).max())
