import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import symdsp
from symdsp.base import tree as t
from symdsp.derivation.solve import solve, verified
from symdsp.topics import find_task
from symdsp.topics.dft.properties import PROPERTIES
from tests.support import assert_all_checked, samples, spoiled, with_part
from tests.topics.dft.support import assert_close, lists

CONVOLVE, THEOREM = find_task("convolve"), find_task("theorem")
few = settings(max_examples=10)
RANDOM = np.random.default_rng(6)


@pytest.mark.parametrize("method", ["matrix", "circles", "dft"])
@few
@given(lists(7), lists(7))
def test_circular_convolution_matches_numpy(method, x, h):
    N = max(len(x), len(h))
    solution = symdsp.circular_convolve(x, h, method=method)
    assert_close(solution.y, np.fft.ifft(np.fft.fft(x, N) * np.fft.fft(h, N)))
    assert_all_checked(solution)


def test_a_short_circle_aliases_the_linear_convolution():
    solution = symdsp.circular_convolve("{1, 2, 3}", "{1, 1}", 2)
    assert (solution.y, len(solution.warnings)) == ([6, 6], 1)


def test_a_long_circular_convolution():
    x, h = RANDOM.standard_normal((2, 401))
    assert_close(symdsp.circular_convolve(x, h).y, np.fft.ifft(np.fft.fft(x) * np.fft.fft(h)))


@pytest.mark.parametrize("method", ["dft", "overlap-add", "overlap-save"])
@few
@given(lists(9), lists(4), st.none() | st.integers(1, 5))
def test_block_convolution_matches_numpy(method, x, h, block):
    y = symdsp.convolve(x, h, method, block=block).y
    assert_close(samples(y, range(-1, len(x) + len(h))), [0, *np.convolve(x, h), 0])


@pytest.mark.parametrize("method", ["sum", "dft", "overlap-add", "overlap-save"])
@pytest.mark.parametrize("block", [None, 7])
def test_long_convolution_is_right_and_one_wrong_sample_is_caught(method, block):
    x, h = RANDOM.standard_normal(3000), RANDOM.standard_normal(300) * 1j
    derivation = solve(CONVOLVE, {"x": x, "h": h, "method": method, "block": block})
    y = derivation.part("y").value.values.copy()
    assert_close(y, np.convolve(x, h))
    y[1234] *= 1.001
    with pytest.raises(symdsp.CheckFailed):
        verified(CONVOLVE, with_part(derivation, "y", t.Data(y, 0)))


def test_an_endless_sequence_has_no_convolution_by_the_dft():
    with pytest.raises(symdsp.Refused, match="finite length"):
        solve(CONVOLVE, {"x": "u[n]", "h": "{1, 1}", "method": "dft"})


@few
@given(lists(5), st.integers(-8, 8), st.integers(1, 5), st.integers(1, 6))
def test_the_chirp_transform_samples_a_padded_fft(x, start, step, M):
    X = symdsp.chirp(x, f"({start}) pi/6", f"{step} pi/6", M).X
    assert_close(X, np.fft.fft(x, 12)[(start + step * np.arange(M)) % 12])


def test_a_long_chirp_transform():
    x = RANDOM.standard_normal(1009)
    assert_close(symdsp.chirp(x, 0, "2pi/1009", 1009).X, np.fft.fft(x))


@pytest.mark.parametrize("name", [*PROPERTIES, "parseval"])
def test_each_property_is_proved_and_a_wrong_result_is_caught(name):
    rule = PROPERTIES.get(name)
    inputs = {
        "name": name,
        "transform": "dft",
        "x": "{1, 2j, 3 - j}",
        "y": "{2, j}" if not rule or rule.takes_y else None,
        "by": rule and {"weights": [2, "j"], "shift": -1}.get(rule.by),
    }
    derivation = solve(THEOREM, inputs)
    assert_all_checked(derivation)
    right = derivation.part("result").value
    wrong = t.Samples((*right.items[:-1], spoiled(right.items[-1]))) if rule else spoiled(right)
    with pytest.raises(symdsp.CheckFailed):
        verified(THEOREM, with_part(derivation, "result", wrong))


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"name": "scaling"}, "no scaling"),
        ({"name": "shift", "by": 0.5}, "whole"),
        ({"name": "convolution"}, "Give y"),
    ],
)
def test_theorem_refusals(inputs, words):
    with pytest.raises(symdsp.Refused, match=words):
        solve(THEOREM, {"x": "{1, 2}", "transform": "dft"} | inputs)


def test_the_question_states_the_shift():
    solution = symdsp.theorem("shift", "{1, 2, 3, 4}", transform="dft", by=3)
    assert "x[mod(n − 3, 4)]" in repr(solution).split("\n\n")[0]
