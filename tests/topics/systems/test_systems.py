import numpy as np
import pytest
import scipy.signal
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import symdsp
from tests.support import assert_all_checked, assert_same_function, assert_same_sequence, exact, samples


@pytest.mark.parametrize(
    "system",
    ["y[n] - 0.5y[n-1] = x[n] + 0.25x[n-1]", "H(z) = (z + 1/4)/(z - 1/2)", ([1, 0.25], [1, -0.5])],
)
def test_every_description_gives_the_same_system(system):
    solution = symdsp.system(system)
    assert (solution.b, solution.a) == ([1, exact("1/4")], [1, exact("-1/2")])
    assert (solution.zeros, solution.poles) == ([exact("-1/4")], [exact("1/2")])
    assert (solution.causal, solution.stable, solution.fir, solution.minimum_phase) == (
        True,
        True,
        False,
        True,
    )
    assert_same_sequence(solution.h, "3/2/2**n*u(n) - delta(n)/2")
    assert_all_checked(solution)


@pytest.mark.parametrize(
    ("roc", "causal", "stable"),
    [("|z| > 2", True, False), ("stable", False, True), ("|z| < 1/2", False, False)],
)
def test_the_roc_decides_the_properties(roc, causal, stable):
    solution = symdsp.system("H(z) = 1/((1 - 0.5z^-1)(1 - 2z^-1))", roc)
    assert (solution.causal, solution.stable) == (causal, stable)


def test_stability_is_decided_exactly():
    assert symdsp.system("y[n] = (1 - 10^-20) y[n-1] + x[n]").stable is True


@pytest.mark.parametrize("delay", ["1", "2", "8", "N"])
def test_stability_as_a_condition(delay):
    assert symdsp.system(f"y[n] = a y[n-{delay}] + x[n]").stable == (abs(sp.Symbol("a")) < 1)


@pytest.mark.parametrize("delay", [8, 1000])
def test_an_echo(delay):
    solution = symdsp.system(f"y[n] = 0.5 y[n-{delay}] + x[n]")
    places = [-1, 0, 1, delay - 1, delay, 2 * delay, 2 * delay + 1]
    assert samples(solution.h, places) == [0, 1, 0, 0, 0.5, 0.25, 0]
    assert samples(solution.step_response, places) == [0, 1, 1, 1, 1.5, 1.75, 1.75]


def test_an_echo_is_undone_by_a_comb():
    h = symdsp.inverse_system("y[n] = x[n] + a x[n-8]").h
    assert samples(h, [-8, 0, 3, 8, 16], a="-1/2") == [0, 1, 0, 0.5, 0.25]


def test_connections():
    first, second = "H(z) = 1/(1 - 0.5z^-1)", "h[n] = delta[n] - 0.5 delta[n-1]"
    assert symdsp.system(first, cascade=second).H == 1
    assert_same_function(symdsp.system(first, parallel=second).H, "1/(1 - 1/(2*z)) + 1 - 1/(2*z)")


def test_an_inverse_that_cannot_be_both_causal_and_stable():
    system = "H(z) = (z^-1 - 0.5)/(1 - 0.9z^-1)"
    outer, inner = symdsp.inverse_system(system), symdsp.inverse_system(system, inverse_roc="stable")
    assert [(each.causal, each.stable) for each in (outer, inner)] == [(True, False), (False, True)]


def test_an_everlasting_sinusoid():
    solution = symdsp.response("H(z) = 1/(1 - 0.9z^-1)", "cos(0.3n + 1)")
    wanted = (np.exp(1j * (0.3 * np.arange(5) + 1)) / (1 - 0.9 * np.exp(-0.3j))).real
    assert samples(solution.y, range(5)) == pytest.approx(wanted)
    assert len(solution.to_dict()["answer"]["y"]["text"]) < 40


def test_an_exponential_outside_the_roc_has_no_response():
    assert symdsp.response("H(z) = 1/(1 - 0.9z^-1)", "(1/2)^n").y is None


TAPS = st.lists(st.sampled_from([1, -1, 0.5, -0.25, 2]), min_size=1, max_size=3)


@settings(max_examples=8)
@given(TAPS, TAPS)
def test_responses_match_scipy(b, a):
    solution = symdsp.system((b, a))
    for got, x in ((solution.h, np.eye(8)[0]), (solution.step_response, np.ones(8))):
        assert samples(got, range(8)) == pytest.approx(scipy.signal.lfilter(b, a, x), abs=1e-9)


def test_a_roc_that_holds_a_pole_is_refused():
    with pytest.raises(symdsp.Refused, match="pole"):
        symdsp.system("H(z) = 1/(1 - 0.5z^-1)", "|z| > 1/4")


@pytest.mark.parametrize(("roc", "words"), [("stable", "the stable inverse"), ("|z| < 2", "ROC |z| < 2")])
def test_the_question_says_which_inverse(roc, words):
    assert words in repr(symdsp.inverse_system("H(z) = 1 - 2z^-1", inverse_roc=roc)).split("\n\n")[0]


def test_a_phase_in_twelfths_of_pi_stays_one_cosine():
    solution = symdsp.response("y[n] = 2x[n] + x[n-1] + 2x[n-2]", "cos(2 pi n/3 + pi/4)")
    assert "y[n] = cos(2πn/3 + 7π/12)" in repr(solution)
