from dataclasses import replace

import numpy as np
import pytest
import scipy.signal
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import symdsp
from symdsp.base import tree as t
from symdsp.derivation.solve import verified
from symdsp.notation.inputs.values import tree_of
from symdsp.numeric.windows import window
from symdsp.topics.spectral.taper import Lobes
from tests.support import assert_all_checked, unchecked, with_part

PAIR, CLOSE = "cos(0.3 pi n) + 0.6 cos(0.37 pi n + 1)", "cos(0.3 pi n) + cos(0.32 pi n)"


def peaks(x, **inputs):
    solution = symdsp.spectrum(x, **inputs)
    assert_all_checked(solution)
    return [float(peak / sp.pi) for peak in solution.peaks]


def test_the_magnitude_is_that_of_the_padded_windowed_dft():
    n = np.arange(45)
    x = np.cos(0.3 * np.pi * n) + 0.6 * np.cos(0.37 * np.pi * n + 1)
    found = symdsp.spectrum(PAIR, 45, N=100, window="kaiser", beta=4).magnitude
    assert found == pytest.approx(abs(np.fft.fft(x * scipy.signal.windows.kaiser(45, 4), 100)))


@pytest.mark.parametrize(
    ("x", "inputs", "expected"),
    [
        (PAIR, {"L": 100, "N": 1000}, [0.3, 0.37]),
        (CLOSE, {"L": 21, "N": 1000, "window": "blackman"}, [0.31]),
        ("cos(0.3 pi n) + 0.005 cos(0.53 pi n)", {"L": 64, "N": 512}, [0.3]),
        ("cos(0.3 pi n) + 0.005 cos(0.53 pi n)", {"L": 64, "N": 512, "window": "blackman"}, [0.3, 0.53]),
        ("cos(pi n/8) + 0.5 cos(3 pi n/16)", {"L": 32}, [1 / 8, 3 / 16]),
        ("1 + (-1)^n", {"L": 21, "N": 64, "window": "hann"}, [0, 1]),
        ("e^(j 0.4 pi n) + 0.5 e^(-j 0.7 pi n)", {"L": 32, "N": 256}, [-0.7, 0.4]),
        ("cos(pi n/4) for 0 <= n <= 39", {"L": 128, "N": 256}, [0.25]),
        ("0.9^n cos(pi n/2) u[n]", {"L": 30, "N": 256}, [0.5]),
        ("sign(sin(pi n/4))", {"L": 64}, [0.25, 0.75]),
        ("cos(0.3 pi n) + 0.4 cos(0.8 pi n) + 0.5 noise[n]", {"L": 500, "window": "hamming"}, [0.3, 0.8]),
        ("noise[n]", {"L": 500}, []),
        ("delta[n]", {"L": 20}, []),
        ("sin(pi n)", {"L": 40}, []),
    ],
)
def test_tones_are_told_from_side_lobes_and_noise(x, inputs, expected):
    assert peaks(x, **inputs) == pytest.approx(expected, abs=0.012)


@settings(max_examples=12)
@given(st.integers(0, 10**6), st.sampled_from(["rectangular", "hann", "hamming"]), st.sampled_from([1, 4]))
def test_an_array_gives_the_tones_that_made_it(seed, name, padding):
    random, n = np.random.default_rng(seed), np.arange(301)
    places = np.array([0.15, 0.4, 0.8]) + random.uniform(-0.05, 0.05, 3)
    x = sum(random.uniform(0.2, 1) * np.cos(np.pi * place * n + random.uniform(0, 6)) for place in places)
    assert peaks(x, N=301 * padding, window=name) == pytest.approx(places, abs=0.004)


def test_a_formula_in_time_is_sampled_and_aliased():
    solution = symdsp.spectrum("cos(2 pi 500 t) + sin(2 pi 7000 t)", "8 ms", fs="8 kHz")
    assert (solution.peaks_hz, len(solution.magnitude)) == ([500, 1000], 64)


def test_the_kaiser_window_for_a_resolution_resolves_it():
    solution = symdsp.spectrum(
        "cos(2 pi 100 n/fs) + 0.01 cos(2 pi 140 n/fs)",
        fs=1000,
        resolution="40 Hz",
        sidelobe=60,
        window="kaiser",
    )
    assert (solution.kaiser_length, len(solution.magnitude)) == (141, 141)
    assert [float(peak) for peak in solution.peaks_hz] == pytest.approx([100, 140], abs=4)
    lobes = Lobes.of(window("kaiser", 141, float(solution.kaiser_beta)))
    assert (lobes.side_db, lobes.width) == pytest.approx((60, 2 * np.pi * 0.04), rel=0.02)


@pytest.mark.parametrize(
    ("name", "level", "bins"), [("rectangular", 13.3, 2), ("hann", 31.5, 4), ("blackman", 58.1, 6)]
)
@pytest.mark.parametrize("length", [201, 50001])
def test_lobes_are_measured_as_tables_give_them(name, level, bins, length):
    lobes = Lobes.of(window(name, length))
    assert (lobes.side_db, lobes.width) == pytest.approx((level, 2 * np.pi * bins / length), rel=0.01)


def test_the_steps_say_whether_the_tones_are_resolved():
    texts = [repr(symdsp.spectrum(CLOSE, L, N=512, window="hamming")) for L in (20, 400)]
    assert ["not resolved" in " ".join(text.split()) for text in texts] == [True, False]


@pytest.mark.parametrize(
    ("x", "inputs", "cause"),
    [
        ("cos(n)", {}, "give L"),
        ([1, 2, 3], {"L": 4}, "longer than the signal"),
        ("cos(n)", {"L": 8, "N": 4}, "Raise N"),
        ("cos(a n)", {"L": 8}, "a number for a"),
        ("cos(t)", {"L": 8}, "fs"),
        ("cos(n)", {"L": "2 ms"}, "fs"),
        ("cos(n)", {"L": 2.5}, "whole number"),
        ("cos(n)", {"L": 8, "window": "kaiser"}, "needs beta"),
        ("cos(n)", {"L": 8, "beta": 3}, "Kaiser window only"),
        ("cos(n)", {"L": 8, "resolution": 10}, "10 Hz"),
        ("cos(n)", {"L": 2, "window": "hann"}, "all zeros"),
        ("cos(n)", {"L": 2**27}, "limit"),
        ("1/(n - 3)", {"L": 8}, "n = 3"),
        ("noise(3)", {"L": 8}, "seed"),
    ],
)
def test_refusals(x, inputs, cause):
    with pytest.raises(symdsp.Refused, match=cause):
        symdsp.spectrum(x, **inputs)


def test_a_bin_beside_a_peak_one_wrong_magnitude_and_another_window_are_caught():
    task, derivation = unchecked("spectrum", x="cos(0.3 pi n)", L=40)
    magnitude = derivation.part("magnitude").value.values.copy()
    magnitude[11] += 1e-5
    for wrong in (
        with_part(derivation, "peaks", tree_of(["pi/4"])),
        with_part(derivation, "magnitude", t.Data(magnitude)),
        replace(derivation, inputs=derivation.inputs | {"window": "hann"}),
    ):
        with pytest.raises(symdsp.CheckFailed):
            verified(task, wrong)


def test_the_figure_has_the_bins_on_the_curve():
    solution = symdsp.spectrum("cos(0.3 pi n)", 32)
    curve, dots = (line.get_xydata() for line in solution.plot(panel=0).axes[0].lines[:2])
    assert dots[:, 1] == pytest.approx(solution.magnitude[:17])
    assert np.interp(dots[:, 0], *curve.T) == pytest.approx(dots[:, 1])


def test_the_question_states_the_resolution():
    solution = symdsp.spectrum("cos(200 pi t)", L=16, fs=1000, resolution="40 Hz", sidelobe=60)
    assert "resolves 40 Hz, with side lobes 60 dB down" in " ".join(repr(solution).split())
