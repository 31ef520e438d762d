import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import symdsp
from symdsp.base import tree as t
from symdsp.derivation.solve import verified
from tests.support import assert_all_checked, exact, unchecked, value, with_part
from tests.topics.dft.support import SAMPLES, assert_close, lists

few = settings(max_examples=15)
RANDOM = np.random.default_rng(5)


@few
@given(lists(13), st.integers(0, 3))
def test_dft_magnitude_and_phase_match_numpy(x, padding):
    solution = symdsp.dft(x, len(x) + padding)
    wanted = np.fft.fft(x, len(x) + padding)
    assert_close(solution.X, wanted)
    assert_close(
        [size * sp.exp(sp.I * angle) for size, angle in zip(solution.magnitude, solution.phase, strict=True)],
        wanted,
    )
    assert_all_checked(solution)


@few
@given(lists(13))
def test_idft_and_dfs_match_numpy(x):
    assert_close(symdsp.idft(x).x, np.fft.ifft(x))
    assert_close(symdsp.dfs(x).X, np.fft.fft(x))


@pytest.mark.parametrize("method", ["dit", "dif", "mixed-radix"])
@settings(max_examples=10)
@given(data=st.data())
def test_every_fft_matches_numpy(method, data):
    N = data.draw(st.sampled_from([3, 6, 7, 9, 10, 12, 18] if method == "mixed-radix" else [1, 2, 4, 8, 16]))
    x = data.draw(st.lists(SAMPLES, min_size=N, max_size=N))
    assert_close(symdsp.fft(x, method=method).X, np.fft.fft(x))
    assert_close(symdsp.ifft(x, method=method).x, np.fft.ifft(x))


@pytest.mark.parametrize(
    ("method", "N"), [("dit", 128), ("dif", 8192), ("mixed-radix", 105), ("mixed-radix", 4099)]
)
def test_long_ffts_run_in_floating_point_and_say_so(method, N):
    x = RANDOM.standard_normal(N)
    solution = symdsp.fft(x, method=method)
    assert_close(solution.X, np.fft.fft(x))
    assert "floating point" in str(solution)


def test_values_are_exact():
    assert [1, exact("1 - j*sqrt(2)"), 1, exact("1 + j*sqrt(2)")] == symdsp.dft("cos(pi n/4)", 4).X
    assert sp.expand(symdsp.dft("{p, q, r, s}").X[1] - exact("p - r - j*q + j*s")) == 0
    assert symdsp.dft("{0, 1, 2, 3}").phase == [0, 3 * sp.pi / 4, sp.pi, -3 * sp.pi / 4]


def test_a_symbolic_exponential_keeps_its_quotient_in_each_bin():
    X = symdsp.dft("a^n", 6).X
    assert_close([value(each, a="1/3") for each in X], np.fft.fft(3.0 ** -np.arange(6)))


def test_a_long_exact_list_is_printed_in_decimals():
    solution = symdsp.fft([k * k % 7 for k in range(32)])
    assert not any(each.has(sp.Float) for each in solution.X)
    assert_close(solution.rounded, solution.X)


@pytest.mark.parametrize(
    ("x", "samples"),
    [
        ("n^2", lambda n, N: n**2),
        ("(-1)^n", lambda n, N: (-1.0) ** n),
        ("cos(pi n/2)", lambda n, N: np.cos(np.pi * n / 2)),
        ("sin(4 pi n/N) + 1", lambda n, N: np.sin(4 * np.pi * n / N) + 1),
        ("n (1/2)^n u[n-1]", lambda n, N: n * 0.5**n),
        ("1 for -1 <= n <= 2", lambda n, N: (n <= 2) | (n == N - 1)),
    ],
)
def test_a_closed_form_holds_at_its_special_bins_too(x, samples):
    X = symdsp.dft(x, "N").X
    for N in (7, 12):
        assert_close([value(X, k=k, N=N) for k in range(N)], np.fft.fft(samples(np.arange(N), N)))


def test_a_pair_of_bins_inverts_to_a_cosine():
    assert symdsp.idft("N (delta[k-1] + delta[k-N+1])").x == exact("2*cos(2*pi*n/N)")


def test_a_series_finds_its_period():
    assert symdsp.dfs("2cos(pi n/2) + (-1)^n").X == [0, 4, 4, 4]
    assert symdsp.dfs("mod(n, 2)").X == [1, -1]
    assert symdsp.dfs("sum(delta[n - r N], r=-oo..oo)").X == 1


def test_sampling_a_dtft_aliases_in_time():
    assert symdsp.idft("1 + 2W_3^k + 5W_3^(4k)", 3).x == [1, 7, 0]
    assert symdsp.idft("1/(1 - e^(-jw)/2)", 2).x == [exact("4/3"), exact("2/3")]


def test_cutting_and_wrapping_warn():
    cut, wrapped = symdsp.dft("{1, 2, 3}", 2), symdsp.dft("{1, ↑2, 1}", 4)
    assert (cut.X, wrapped.X) == ([3, -1], [4, 2, 0, 2])
    assert cut.warnings and wrapped.warnings


@pytest.mark.parametrize(
    ("task", "inputs", "words"),
    [
        ("fft", {"x": "{1, 2, 3, 4, 5}"}, "N = 8.*mixed-radix"),
        ("fft", {"x": "1", "N": "N"}, "must be a number"),
        ("dft", {"x": "n"}, "give N"),
        ("dft", {"x": "1", "N": 2**26 + 1}, "limit is 2\\^26"),
        ("dft", {"x": "1", "N": "5/2"}, "positive integer"),
        ("dft", {"x": [1, 2, float("inf")]}, "Item 2"),
        ("dft", {"x": np.r_[np.ones(700), np.nan]}, "Item 700"),
        ("dft", {"x": "1/(n + 1)", "N": "N"}, "Give N as a number"),
        ("dfs", {"x": "cos(n)"}, "No period"),
        ("idft", {"X": "1/k", "N": 4}, "at k = 0"),
    ],
)
def test_refusals_name_the_cause(task, inputs, words):
    with pytest.raises(symdsp.Refused, match=words):
        getattr(symdsp, task)(**inputs)


@pytest.mark.parametrize("part", ["X", "magnitude", "phase"])
@pytest.mark.parametrize("N", [301, 2**16])
def test_one_wrong_bin_of_a_long_dft_is_caught(part, N):
    x = RANDOM.standard_normal(N)
    task, derivation = unchecked("dft", x=x)
    assert_close(verified(task, derivation).part("X").value.values, np.fft.fft(x))
    wrong = derivation.part(part).value.values.copy()
    wrong[123] *= 1.001
    with pytest.raises(symdsp.CheckFailed):
        verified(task, with_part(derivation, part, t.Data(wrong)))


def test_a_flow_graph_has_a_value_at_every_node():
    ax = symdsp.fft("{10, 20, 30, 45}", method="dif").plot().axes[0]
    assert {"45", "65", "−20", "j25", "105", "−20+j25"} <= {
        text.get_text().replace(" ", "") for text in ax.texts
    }
