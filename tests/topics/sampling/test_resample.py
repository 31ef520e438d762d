import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.signal import upfirdn

import symdsp
from tests.support import assert_all_checked, assert_same_sequence, exact, samples
from tests.topics.sampling.support import assert_same_in, at, impulses

ANGLES = [-2.9, -0.4, 0.7, 1.9]


@pytest.mark.parametrize(
    ("x", "inputs", "y", "aliased"),
    [
        ("cos(0.9 pi n + pi/4)", {"down": 4, "filter": False}, "cos(2*pi*n/5 - pi/4)", True),
        ("sin(pi n/2)", {"down": 2, "filter": False}, "0", True),
        ("cos(pi n/2)", {"down": 2}, "(-1)**n/2", True),
        ("cos(0.499 pi n)", {"down": 2}, "cos(0.998*pi*n)", False),
        ("(-1)^n", {"up": 2}, "cos(pi*n/2)", False),
        ("cos(7 pi n/4)", {"up": 3}, "cos(pi*n/12)", False),
        ("sin(pi n/5)", {"up": 160, "down": 147}, "sin(147*pi*n/800)", False),
        ("sinc(n/3)", {"down": 3, "filter": False}, "delta(n)", False),
        ("delta[n] - sin(pi n/2)/(pi n)", {"down": 2, "filter": False}, "delta(n)/2", True),
        ("(-1)^n sinc(n/4)", {"down": 2}, "0", False),
        ("cos(pi n/4) + delta[n]", {"down": 2}, "cos(pi*n/2) + delta(n)/2", False),
        (
            "{1, 2, ↑3, 4, 5}",
            {"down": 2, "filter": False},
            "delta(n + 1) + 3*delta(n) + 5*delta(n - 1)",
            True,
        ),
        ("{1, 2}", {"up": 2, "down": 2, "filter": False}, "delta(n) + 2*delta(n - 1)", False),
        ("n (1/2)^n u[n-2]", {"down": 3, "filter": False}, "3*n*u(n)/8**n", True),
        ("u[n]", {"up": 2, "filter": False}, "u(n)*(1 + (-1)**n)/2", False),
    ],
)
def test_outputs(x, inputs, y, aliased):
    solution = symdsp.resample(x, **inputs)
    assert_same_sequence(solution.y, y, range(-3, 5))
    assert solution.aliased is aliased
    assert_all_checked(solution)


def test_the_filter():
    solution = symdsp.resample("delta[n]", up=3, down=5)
    assert (solution.cutoff, solution.gain, solution.Y) == (sp.pi / 5, 3, sp.Rational(3, 5))
    assert symdsp.resample("delta[n]", up=3, filter=False).cutoff is None


def test_spectra():
    assert_same_in(
        "omega", ANGLES, symdsp.resample("(1/2)^n u[n]", down=2, filter=False).Y, "1/(1 - exp(-j*omega)/4)"
    )
    assert_same_in("omega", ANGLES, symdsp.resample("sinc(n/2)^2", down=2).Y, "1 - Abs(omega)/(2*pi)")
    images = impulses(symdsp.resample("cos(pi n/2)", up=2, filter=False).Y)
    assert images == {k * sp.pi / 4: sp.pi / 2 for k in (-3, -1, 1, 3)}
    assert impulses(symdsp.resample("u[n]", down=2).Y) == {0: sp.pi}


def test_symbolic_factors_and_frequencies():
    solution = symdsp.resample("a^n u[n]", down="M", filter=False)
    assert_same_sequence(solution.y, "a**(M*n)*u(n)", range(-1, 3), a="1/3", M=3)
    tone = symdsp.resample("cos(w0 n)", down=2, assume="pi/2 < w0 < pi")
    assert (tone.y, tone.conditions) == (0, ())


def test_a_divergent_interpolation_has_no_output():
    assert symdsp.resample("2^n u[n]", down=2).y is None
    assert symdsp.resample("(-1)^n u[n]", up=2).y is None
    growing = symdsp.resample("n u[n]", down=2, filter=False)
    assert (growing.y, growing.Y) == (exact("2*n*u(n)"), None)


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({}, "up, down, or both"),
        ({"up": "3/2"}, "up = 3 and down = 2"),
        ({"down": 1.5}, "up = 2 and down = 3"),
        ({"down": 0}, "positive whole number"),
        ({"up": 10**6}, "limit"),
        ({"x": "cos(wn)", "up": 2}, "w0"),
        ({"x": "cos(n)/n", "up": 2}, "infinite at n = 0"),
        ({"x": np.ones(300), "up": 2}, "resample_poly"),
    ],
)
def test_refusals(inputs, words):
    with pytest.raises(symdsp.Refused, match=words):
        symdsp.resample(**{"x": "{1, 2}", **inputs})


LISTS = st.lists(st.integers(-9, 9), min_size=1, max_size=7)


@settings(max_examples=10, deadline=None, derandomize=True)
@given(LISTS, st.integers(1, 4), st.integers(1, 4))
def test_with_no_filter_a_list_goes_as_in_scipy(x, up, down):
    expected = upfirdn([1], x, up, down)
    y = symdsp.resample(x, up=up, down=down, filter=False).y
    assert samples(y, range(len(expected))) == pytest.approx(expected)


@settings(max_examples=6, deadline=None, derandomize=True)
@given(LISTS, st.integers(1, 4), st.integers(1, 4))
def test_with_the_filter_a_list_goes_as_in_scipy(x, up, down):
    lead, widest = 40, max(up, down)
    taps = up / widest * np.sinc(np.arange(-lead * down, lead * down) / widest)
    y = symdsp.resample(x, up=up, down=down).y
    assert at(y, "n", range(-5, 6)) == pytest.approx(
        upfirdn(taps, x, up, down)[lead - 5 : lead + 6], abs=1e-12
    )
