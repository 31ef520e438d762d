import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import symdsp
from tests.support import assert_all_checked, assert_same_sequence, exact, samples, sequences, value


@pytest.mark.parametrize(
    ("x", "expected"),
    [
        ("(1/2)^n u[n]", {"energy": "4/3", "power": "0", "absolute_sum": "2"}),
        ("(1/3)^|n|", {"energy": "5/4", "absolute_sum": "2"}),
        ("u[n]", {"energy": "oo", "power": "1/2"}),
        ("cos(pi n/4)", {"power": "1/2", "period": "8"}),
        ("3 e^(j 6 pi n/7)", {"power": "9", "period": "7"}),
        ("cos(pi n/3) + sin(pi n/4)", {"power": "1", "period": "24"}),
        ("u[n] - u[n-1000000]", {"energy": "1000000"}),
    ],
)
def test_measures(x, expected):
    solution = symdsp.signal(x)
    assert {part: getattr(solution, part) for part in expected} == {k: exact(v) for k, v in expected.items()}
    assert_all_checked(solution)


@pytest.mark.parametrize(
    ("x", "kind", "bounded"),
    [("{1, 2}", "energy", True), ("cos(n)", "power", True), ("n u[n]", "neither", False)],
)
def test_kinds(x, kind, bounded):
    solution = symdsp.signal(x)
    assert (solution.kind, solution.bounded, solution.period) == (kind, bounded, None)


def test_even_and_odd_parts():
    solution = symdsp.signal("{2, 4j}")
    assert samples(solution.even, range(-1, 2)) == [-2j, 2, 2j]
    assert samples(solution.odd, range(-1, 2)) == [2j, 0, 2j]


@pytest.mark.parametrize("method", ["sum", "z"])
@pytest.mark.parametrize(
    ("x", "h", "y"),
    [
        ("u[n]", "u[n]", "(n + 1)*u(n)"),
        ("(1/2)^n u[n]", "(1/4)^n u[n]", "(2*(1/2)**n - (1/4)**n)*u(n)"),
        ("2^n u[-n]", "u[n]", "2**(n + 1)*u(-n - 1) + 2*u(n)"),
        ("{1, ↑2}", "{1, -1}", "delta(n + 1) + delta(n) - 2*delta(n - 1)"),
    ],
)
def test_convolutions(x, h, y, method):
    solution = symdsp.convolve(x, h, method)
    assert_same_sequence(solution.y, y)
    assert_all_checked(solution)


def test_a_range_whose_one_sample_is_zero():
    x, h = "2(1/5)^n u[n]", "(1/5)^n u[n-1] + (1/5)^n sin(pi n/2) u[n]"
    assert samples(symdsp.convolve(x, h).y, range(3)) == pytest.approx([0, 4 / 5, 6 / 25])


def test_a_symbolic_length():
    y = symdsp.convolve("a^n u[n]", "u[n] - u[n-N]").y
    wanted = np.convolve(0.5 ** np.arange(12), np.ones(4))[:12]
    assert samples(y, range(12), a="1/2", N=4) == pytest.approx(wanted)


def test_a_pulse_of_a_million_samples():
    y = symdsp.convolve("u[n] - u[n-1000000]", "u[n] - u[n-1000000]").y
    assert [value(y, n=k) for k in (0, 999_999, 1_999_998, 1_999_999)] == [1, 10**6, 1, 0]


def test_a_divergent_convolution_has_no_value():
    assert symdsp.convolve("u[n]", "u[-n]").y is None


@settings(max_examples=12)
@given(
    sequences(), st.sampled_from(["(1/5)^n u[n-1]", "n (1/2)^n u[n]", "2^n u[-n] + delta[n-2]", "{1, ↑2, 3}"])
)
def test_the_sum_and_the_transform_agree(x, h):
    by_sum, by_z = (samples(symdsp.convolve(x, h, method).y, range(-4, 6)) for method in ("sum", "z"))
    assert by_sum == pytest.approx(by_z, rel=1e-10, abs=1e-12)


@settings(max_examples=10)
@given(*[st.lists(st.builds(complex, st.integers(-3, 3), st.integers(0, 1)), min_size=1, max_size=5)] * 2)
def test_correlation_matches_numpy(x, y):
    r = sp.sympify(symdsp.correlate(x, y).r)
    assert samples(r, range(1 - len(y), len(x))) == pytest.approx(np.correlate(x, y, "full"))


def test_power_where_the_first_two_samples_are_equal():
    assert symdsp.signal("3 + 3 cos(pi n/3) + 3 sin(5 pi n/6)").power == 18
