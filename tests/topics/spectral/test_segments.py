"""The periodogram, Welch's average and the short-time transform, beside SciPy's."""

import numpy as np
import pytest
import scipy.signal
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import symdsp
from symdsp.base import tree as t
from symdsp.derivation.solve import verified
from symdsp.numeric.noise import white_noise
from tests.support import assert_all_checked, unchecked, with_part

WINDOWS = st.sampled_from(["rectangular", "bartlett", "hann", "hamming", "blackman"])


def symmetric(name, length):
    return scipy.signal.get_window(name, length, fftbins=False)


@st.composite
def signals(draw):
    random = np.random.default_rng(draw(st.integers(0, 10**6)))
    x = random.standard_normal((2, draw(st.integers(257, 400)))) + 0.5
    return x[0] + 1j * x[1] if draw(st.booleans()) else x[0]


@settings(max_examples=25)
@given(signals(), WINDOWS, st.integers(17, 90), st.integers(1, 17), st.integers(0, 5), st.booleans())
def test_welch_agrees_with_scipy(x, name, L, R, padding, centred):
    solution = symdsp.welch(x, L=L, R=R, N=L + padding, window=name, fs=48, remove_mean=centred)
    places, density = scipy.signal.welch(
        x - centred * x.mean(), 48, symmetric(name, L), noverlap=L - R, nfft=L + padding, detrend=False
    )
    order = np.argsort(places)
    assert_all_checked(solution)
    assert solution.frequencies == pytest.approx(places[order])
    assert solution.density == pytest.approx(density[order], rel=1e-9)


@settings(max_examples=20)
@given(signals(), WINDOWS, st.integers(0, 5))
def test_the_periodogram_agrees_with_scipy_and_with_parseval(x, name, padding):
    w, N = symmetric(name, len(x)), len(x) + padding
    solution = symdsp.periodogram(x, window=name, N=N, fs="2 kHz")
    _, P = scipy.signal.periodogram(x, 1, w, N, detrend=False, return_onesided=False)
    assert pytest.approx(P, rel=1e-8) == solution.P
    assert solution.density.sum() * 2000 / N == pytest.approx(abs(x * w) @ abs(x * w) / (w @ w))


@settings(max_examples=20)
@given(signals(), WINDOWS, st.integers(19, 90), st.integers(1, 17), st.integers(0, 5))
def test_the_stft_agrees_with_scipy_and_gives_the_signal_back(x, name, L, R, padding):
    w, solution = symmetric(name, L), symdsp.stft(x, L=L, R=R, N=L + padding, window=name)
    conventions = {"return_onesided": False, "boundary": None, "padded": False}
    X = scipy.signal.stft(x, 1, w, L, L - R, L + padding, **conventions)[2].T * w.sum()
    hidden = name in ("bartlett", "hann", "blackman")
    assert_all_checked(solution)
    np.testing.assert_allclose(solution.X, X, atol=1e-10)
    np.testing.assert_allclose(solution.recovered, x[hidden : (len(X) - 1) * R + L - hidden], atol=1e-9)


def test_a_short_list_is_worked_exactly():
    solution = symdsp.welch([2, 0, 1, 3, -1, 1], L=2, R=2, window="rectangular")
    assert ([sp.Rational(10, 3), 2], 3, 1) == (solution.P, solution.K, solution.U)
    assert (solution.variance_factor, solution.power) == (sp.Rational(1, 3), sp.Rational(8, 3))
    assert "Bartlett's method" in repr(solution)


@pytest.mark.parametrize("inputs", [{"window": "kaiser", "beta": 2}, {"remove_mean": True}])
def test_by_hand_and_by_fft_agree(inputs):
    x = [1, 2j, -1, 0.5, 3, 1, -2]
    by_hand = symdsp.welch(x, L=5, R=2, N=6, **inputs)
    assert_all_checked(by_hand)
    assert list(map(float, by_hand.P)) == pytest.approx(symdsp.welch(x, L=5, R=2, N=60, **inputs).P[::10])


def test_the_variance_factor_is_what_many_trials_measure():
    x = np.random.default_rng(1).standard_normal((4000, 160))
    P = scipy.signal.welch(x, 1, symmetric("hann", 64), noverlap=48, detrend=False, return_onesided=False)[1]
    factor = symdsp.welch(x[0], L=64, overlap="75%", window="hann").variance_factor
    assert float(factor) == pytest.approx(P[:, 8:24].var(), rel=0.03)


def test_noise_scatters_the_same_as_l_grows_and_less_as_k_does():
    for L in (1024, 16384):
        assert symdsp.periodogram("2 noise[n]", L).P.var() == pytest.approx(16, rel=0.3)
    averaged = symdsp.welch("2 randn(n)", 16384, L=1024, overlap=0, window="rectangular")
    assert averaged.P.var() == pytest.approx(16 / 16, rel=0.2)
    assert "estimate.scatter" in [step.rule for step in averaged.steps]


def test_noise_is_white_gaussian_and_fixed_by_its_seed():
    n = np.arange(-(10**5), 10**5)
    first, second = white_noise(n), white_noise(n, 1)
    moments = [first.mean(), first.var() - 1, (first**4).mean() / 3 - 1]
    assert np.abs([*moments, (first * second).mean(), (first[1:] * first[:-1]).mean()]).max() < 0.02
    frame = symdsp.stft("noise[n-1, 1]", 40, L=40, window="rectangular").recovered
    assert frame == pytest.approx(white_noise(np.arange(-1, 39), 1))
    with pytest.raises(symdsp.Refused, match="periodogram"):
        symdsp.ztransform("noise[n] u[n]")


def test_the_ridge_follows_a_chirp():
    solution = symdsp.stft("cos(2 pi 200 t^2)", "1 s", L="100 ms", R=100, N=1000, fs=1000)
    assert list(map(float, solution.ridge_hz)) == pytest.approx(400 * (np.arange(10) / 10 + 0.0495), abs=1.5)


@pytest.mark.parametrize(
    ("inputs", "invertible"),
    [
        ({"R": 20}, True),
        ({"R": 21}, False),
        ({"N": 19}, False),
        ({"R": 19, "window": "hann"}, False),
        ({"R": 18, "window": "hann"}, True),
    ],
)
def test_when_the_stft_can_be_inverted(inputs, invertible):
    solution = symdsp.stft("cos(n)", 100, L=20, **inputs)
    assert_all_checked(solution)
    assert (solution.invertible, "recovered" in solution.answer) == (invertible, invertible)


def test_a_long_spectrogram_is_thinned_and_keeps_a_click():
    x = np.zeros(80000)
    x[30001] = 1
    solution = symdsp.stft(x, L=16)
    image = solution.plot().axes[0].images[0].get_array()
    assert (len(solution.X), image.shape[1] <= 900, image.max()) == (9999, True, 0)
    assert abs(image[0].argmax() / image.shape[1] - 3 / 8) < 0.01


def test_the_stft_is_a_list_of_rows_in_json():
    rows = symdsp.stft([1, 3, 2], L=2, window="rectangular").to_dict()["answer"]["X"]["value"]
    assert rows == [[4, -2], [5, 1]]


@pytest.mark.parametrize(("task", "part"), [("welch", "P"), ("stft", "X"), ("stft", "recovered")])
def test_one_wrong_value_in_a_long_answer_is_caught(task, part):
    task, derivation = unchecked(task, x=np.random.default_rng(0).standard_normal(200000))
    values = derivation.part(part).value.values.copy()
    values.flat[77] += 1e-4
    with pytest.raises(symdsp.CheckFailed):
        verified(task, with_part(derivation, part, t.Data(values)))


@pytest.mark.parametrize(
    ("task", "inputs", "cause"),
    [
        (symdsp.welch, {"L": 9}, "longer than the signal"),
        (symdsp.stft, {"L": 9}, "longer than the signal"),
        (symdsp.periodogram, {"samples": 9}, "longer than the signal"),
        (symdsp.periodogram, {"N": 3}, "Raise N"),
        (symdsp.welch, {"L": 4, "R": 0}, "whole number"),
        (symdsp.welch, {"L": 4, "overlap": 4}, "overlap"),
        (symdsp.welch, {"R": 1, "overlap": 1}, "Give one"),
        (symdsp.welch, {"fs": -1}, "positive"),
        (symdsp.stft, {"L": 2, "N": 2**25}, "limit"),
    ],
)
def test_refusals(task, inputs, cause):
    with pytest.raises(symdsp.Refused, match=cause):
        task([1, 2, 3, 4, 5, 6], **inputs)


@pytest.mark.parametrize("estimate", [symdsp.periodogram, symdsp.welch])
def test_the_question_says_to_remove_the_mean(estimate):
    question = repr(estimate("{1, 3, 2, 6, 1, 0, 2, 1}", remove_mean=True)).split("\n\n")[0]
    assert "Remove the mean first." in " ".join(question.split())
