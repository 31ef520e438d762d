from fractions import Fraction

import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import symdsp
from tests.support import assert_all_checked, exact, samples, value
from tests.topics.sampling.support import assert_same_in


def test_step_noise_and_the_rule_of_six_decibels():
    solution = symdsp.quantize("16 bits", full_scale="±5 V")
    assert (solution.step, solution.noise_variance) == (exact("10/2**16"), exact("(10/2**16)**2/12"))
    assert float(solution.snr_db) == pytest.approx(98.09, abs=0.005)
    assert_all_checked(solution)


def test_symbols():
    solution = symdsp.quantize("B+1", full_scale="Xm", rms="sigma")
    assert value(solution.step, B=7, X_m=4) == 1 / 32
    assert value(solution.snr_db, B=15, X_m=4, sigma=1) == pytest.approx(6.0206 * 15 - 1.25, abs=0.005)


@pytest.mark.parametrize(
    ("inputs", "bits"), [({"snr": 60}, 10), ({"snr": "90 dB", "rms": "1/4"}, 17), ({"snr": -9}, 1)]
)
def test_the_fewest_bits(inputs, bits):
    assert symdsp.quantize(**inputs).bits == bits


def test_ties_go_up_and_the_ends_saturate():
    solution = symdsp.quantize(3, x="{1/8, -1/8, -2, 1}")
    assert solution.quantized == [exact(each) for each in ("1/4", "0", "-1", "3/4")]
    assert solution.error == [exact(each) for each in ("1/8", "1/8", "1", "-1/4")]
    assert "clipped" in solution.warnings[0]


def test_a_formula_is_quantized_as_a_formula():
    solution = symdsp.quantize(4, x="0.9 cos(pi n/5)")
    assert samples(solution.quantized, range(4)) == [0.875, 0.75, 0.25, -0.25]
    assert float(solution.snr_db) == pytest.approx(10 * np.log10(0.405 * 768))
    assert symdsp.quantize(4, x="(1/2)^n u[n]").snr_db is None


def test_a_long_array_meets_the_model():
    x = 0.9 * np.sin(0.7 * np.arange(5000))
    solution = symdsp.quantize(10, x=x)
    assert np.array_equal(solution.quantized, np.round(x * 512) / 512)
    assert float(solution.measured_snr_db) == pytest.approx(float(solution.snr_db), abs=0.3)
    assert_all_checked(solution)


@pytest.mark.parametrize(
    ("system", "gain"),
    [
        ("y[n] = a y[n-1] + x[n]", "1/(1 - a**2)"),
        ("H(z) = 1/(1 - z^-1 + 0.5z^-2)", "12/5"),
        ("H(e^jw) = 1/(1 - 0.5e^(-jw))", "4/3"),
        ("h[n] = sin(pi n/4)/(pi n)", "1/4"),
        ("H(e^jw) = 1 - e^(-jw) for |w| < pi/2", "1 - 2/pi"),
        ("y[n] = y[n-1] + x[n]", "oo"),
    ],
)
def test_output_noise(system, gain):
    solution = symdsp.quantize(2, system=system)
    assert value(solution.output_noise_variance, a="1/3") == pytest.approx(value(exact(gain) / 48, a="1/3"))
    assert_all_checked(solution)


@settings(max_examples=15, deadline=None, derandomize=True)
@given(st.integers(1, 6), st.lists(st.fractions(-3, 3, max_denominator=16), min_size=1, max_size=5))
def test_each_sample_goes_to_the_nearest_level(bits, x):
    levels = [Fraction(4 * code, 2**bits) - 2 for code in range(2**bits)]
    nearest = [min(levels, key=lambda level, v=v: (abs(level - v), -level)) for v in x]
    assert symdsp.quantize(bits, full_scale=2, x=x).quantized == list(map(sp.Rational, nearest))


def test_the_hold():
    solution = symdsp.hold(fs="8 kHz")
    frequencies = [-20_000, 300, 9000]
    assert_same_in("Omega", frequencies, solution.H, "(1 - exp(-j*Omega/8000))/(j*Omega)")
    assert_same_in("Omega", frequencies, solution.H * solution.compensation, "1/8000")
    assert float(solution.droop_db) == pytest.approx(3.92, abs=0.005)
    assert_all_checked(solution)


@pytest.mark.parametrize("at", ["2 kHz", "4000 pi rad/s", "pi/2"])
def test_the_droop_in_each_unit(at):
    assert float(symdsp.hold("125 us", at=at).droop_db) == pytest.approx(-20 * np.log10(np.sinc(0.25)))


@pytest.mark.parametrize(
    ("task", "inputs", "words"),
    [
        ("quantize", {}, "word length"),
        ("quantize", {"bits": 2.5}, "whole number"),
        ("quantize", {"bits": 256}, "limit"),
        ("quantize", {"snr": 10**9}, "limit"),
        ("quantize", {"bits": 8, "full_scale": -1}, "positive"),
        ("quantize", {"bits": 8, "x": "{j, 1}"}, "real samples"),
        ("quantize", {"bits": 8, "x": "{1}", "rms": 1}, "not both"),
        ("hold", {"T": 0}, "positive"),
        ("hold", {"T": "1 ms", "at": 400}, "write Hz"),
    ],
)
def test_refusals(task, inputs, words):
    with pytest.raises(symdsp.Refused, match=words):
        getattr(symdsp, task)(**inputs)


def test_the_question_names_the_frequency_of_the_droop():
    assert "its droop at 3000 Hz" in " ".join(repr(symdsp.hold(fs=8000, at="3 kHz")).split())
