import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.patches import Rectangle
from scipy import signal

import symdsp
from symdsp.base import tree as t
from symdsp.derivation.solve import verified
from symdsp.topics.fir import exchange, ideal
from tests.support import assert_all_checked, unchecked, with_part

LOWPASS = {"wp": "0.4 pi", "ws": "0.6 pi", "delta1": 0.01, "delta2": 0.001}


def error(h, low, high, gain):
    """Edges are shares of π."""
    return np.abs(np.abs(signal.freqz(h, worN=np.linspace(low, high, 4000), fs=2)[1]) - gain).max()


def rules(solution):
    return [step.rule for step in solution.steps]


@pytest.mark.parametrize(
    ("inputs", "half"),
    [
        ({"cutoff": "pi/2", "M": 4}, [0, 1 / math.pi, 0.5]),
        ({"cutoff": "pi/2", "M": 1}, [math.sqrt(2) / math.pi]),
        ({"cutoff": "2 kHz", "fs": "8 kHz", "length": 3, "band": "high pass"}, [-1 / math.pi, 0.5]),
        ({"cutoff": "[pi/4, 3pi/4]", "M": 4}, [-1 / math.pi, 0, 0.5]),
        ({"cutoff": "[pi/4, 3pi/4]", "M": 4, "band": "band-reject"}, [1 / math.pi, 0, 0.5]),
        ({"cutoff": "[pi/2, pi]", "gains": [3, 1], "M": 2}, [2 / math.pi, 2]),
        ({"cutoff": "pi/2", "gains": 2, "M": 2}, [2 / math.pi, 1]),
        ({"cutoff": 0.0001, "M": 2}, [math.sin(0.0001) / math.pi, 0.0001 / math.pi]),
        ({"cutoff": 1.57, "M": 4}, [math.sin(3.14) / math.tau, math.sin(1.57) / math.pi, 1.57 / math.pi]),
    ],
)
def test_truncated_ideal_responses(inputs, half):
    solution = symdsp.fir(window="rectangular", **inputs)
    assert solution.h[: len(half)] == pytest.approx(half)
    assert list(solution.h) == list(solution.h[::-1])
    assert_all_checked(solution)


def test_the_default_is_an_unscaled_hamming_design_that_scipy_can_run():
    solution = symdsp.fir(cutoff="0.3 pi", M=14)
    expected = signal.firwin(15, 0.3, scale=False)
    assert signal.lfilter(solution.b, solution.a, np.eye(15)[0]) == pytest.approx(expected)
    assert "meets_spec" not in solution.answer


def test_every_sample_is_printed():
    assert "…" not in symdsp.fir(cutoff=1, M=40).to_dict()["answer"]["h"]["text"]


@pytest.mark.parametrize(
    ("attenuation", "window", "M"),
    [
        (20, "rectangular", 39),
        (40, "hann", 80),
        (50, "hamming", 80),
        (70, "blackman", 120),
        (80, "kaiser", 101),
    ],
)
def test_the_tolerance_chooses_the_window(attenuation, window, M):
    solution = symdsp.fir("0.25 pi", ws="0.35 pi", delta2=f"{attenuation} dB")
    assert (solution.window, solution.M_estimate, solution.meets_spec) == (window, M, True)
    assert error(solution.h, 0.35, 1, 0) <= 10 ** (-attenuation / 20)


def test_a_window_that_is_not_low_enough_is_measured_and_said_to_fail():
    solution = symdsp.fir(**LOWPASS, window="hann")
    assert solution.meets_spec is False
    assert "44 dB" in solution.warnings[0]


def test_kaisers_formulas():
    solution = symdsp.fir(**LOWPASS, method="kaiser")
    assert (solution.M, solution.linear_phase_type, solution.meets_spec) == (37, 2, True)
    assert float(solution.beta) == pytest.approx(0.1102 * 51.3)
    assert float(solution.stopband_error) == pytest.approx(error(solution.h, 0.6, 1, 0), rel=1e-4)


def test_an_estimate_that_falls_short_is_raised_and_stays_even_for_a_highpass():
    solution = symdsp.fir("0.5 pi", ws="0.35 pi", delta1=0.021, delta2=0.021, method="kaiser")
    assert (solution.M_estimate, solution.M, solution.meets_spec) == (24, 26, True)
    assert "fir.raise-order" in rules(solution)


def test_a_double_jump_halves_the_ripple_allowed():
    edges = {"wp": "[0.2 pi, 0.6 pi]", "ws": "[0.3 pi, 0.5 pi]", "gains": [1, 0, 2]}
    solution = symdsp.fir(**edges, delta2=0.002, method="kaiser")
    assert float(solution.beta) == pytest.approx(signal.kaiser_beta(60))
    assert error(solution.h, 0.3, 0.5, 0) <= 0.002


def test_passband_decibels_are_peak_to_peak():
    solution = symdsp.fir("1 kHz", ws="2 kHz", fs=8000, delta1="1 dB", delta2="-40 dB", method="remez")
    ratio = float(solution.passband_error / solution.stopband_error)
    assert ratio == pytest.approx((10**0.05 - 1) / (10**0.05 + 1) / 0.01, rel=1e-4)


def test_the_exchange_finds_the_least_order():
    solution = symdsp.fir(**LOWPASS, method="Parks-McClellan")
    assert (solution.M, solution.meets_spec) == (27, True)
    assert symdsp.fir(**LOWPASS, method="remez", M=26).meets_spec is False
    assert "15 in all" in next(step.text for step in solution.steps if step.rule == "fir.alternations")
    assert_all_checked(solution)


def test_a_bump_in_a_wide_transition_is_pointed_out():
    solution = symdsp.fir("[0.35 pi, 0.6 pi]", ws="[0.3 pi, 0.75 pi]", M=74, method="remez")
    assert f"rises to {error(solution.h, 0.6, 0.75, 0):.4g}" in solution.warnings[0]


def test_the_design_is_drawn_over_its_scheme():
    ax = symdsp.fir(**LOWPASS, method="kaiser").plot(panel=1).axes[0]
    corners = [patch.get_xy() for patch in ax.patches if isinstance(patch, Rectangle) and patch.get_hatch()]
    assert np.ravel(corners) == pytest.approx([0, 0.99, 0, 1.01, 0.6 * math.pi, 0.001])


@settings(max_examples=20)
@given(st.integers(4, 200), st.integers(10, 70), st.sampled_from([1, 10, 0.2]), st.booleans())
def test_the_exchange_reaches_scipys_error(M, percent, ratio, highpass):
    M += M % 2 * highpass
    low, high = percent / 100, round(percent / 100 + min(0.2, 5 / M), 3)
    wp, ws = (f"{edge} pi" for edge in ((high, low) if highpass else (low, high)))
    ours = symdsp.fir(wp, ws=ws, M=M, delta1=0.01 * ratio, delta2=0.01, method="remez").h
    gains, weights = ([0, 1], [1, 1 / ratio]) if highpass else ([1, 0], [1 / ratio, 1])
    theirs = signal.remez(M + 1, [0, low, high, 1], gains, weight=weights, fs=2, grid_density=64)
    mine, other = (
        max(weights[0] * error(h, 0, low, gains[0]), weights[1] * error(h, high, 1, gains[1]))
        for h in (ours, theirs)
    )
    assert 0.97 * other <= mine <= other * (1 + 1e-4)


@settings(max_examples=12)
@given(
    st.integers(10, 40), st.integers(25, 75), st.sampled_from(["window", "kaiser", "remez"]), st.booleans()
)
def test_a_design_with_no_order_meets_its_specification(percent, attenuation, method, bandstop):
    edges = [(percent + offset) / 100 for offset in (0, 12, 30, 42)]
    outer, inner = [f"{edges[0]} pi", f"{edges[3]} pi"], [f"{edges[1]} pi", f"{edges[2]} pi"]
    wp, ws = (outer, inner) if bandstop else (inner, outer)
    h = symdsp.fir(wp, ws=ws, delta1=0.02, delta2=f"{attenuation} dB", method=method).h
    for k, (low, high) in enumerate(np.reshape([0, *edges, 1], (3, 2))):
        gain = (k + bandstop) % 2
        assert error(h, low, high, gain) <= (0.02 if gain else 10 ** (-attenuation / 20)) + 1e-9


@pytest.mark.parametrize("method", ["kaiser", "remez"])
def test_slightly_wrong_samples_are_caught(method):
    task, derivation = unchecked("fir", **LOWPASS, method=method)
    wrong = t.Data(derivation.part("h").value.values * 1.0002, 0)
    parts = tuple(part for part in derivation.parts if part.name != "H")
    with pytest.raises(symdsp.CheckFailed, match=r"firwin|alternates"):
        verified(task, with_part(with_part(replace(derivation, parts=parts), "h", wrong), "b", wrong))


def test_a_wrong_table_of_samples_is_caught(monkeypatch):
    samples = ideal.Ideal.samples
    monkeypatch.setattr(ideal.Ideal, "samples", lambda self, M: samples(self, M) + 1e-8)
    with pytest.raises(symdsp.CheckFailed, match="step 4"):
        symdsp.fir(cutoff=1, M=6)


def test_an_exchange_that_stops_early_is_caught(monkeypatch):
    monkeypatch.setattr(exchange, "_CONVERGED", 0.3)
    with pytest.raises(symdsp.CheckFailed, match="alternates"):
        symdsp.fir(**LOWPASS, method="remez", M=27)


def test_an_order_that_is_not_the_least_is_caught():
    task, least = unchecked("fir", **LOWPASS, method="remez")
    _, longer = unchecked("fir", **LOWPASS, method="remez", M=29)
    parts = (*longer.parts, least.part("M_estimate"))
    with pytest.raises(symdsp.CheckFailed, match="shorter"):
        verified(task, replace(longer, inputs=least.inputs, parts=parts))


@pytest.mark.parametrize(
    ("inputs", "reason"),
    [
        ({"cutoff": 1, "M": 11, "band": "highpass"}, "type II"),
        ({"wp": [1, 2.5], "ws": [1.5, 2], "M": 11, "method": "remez"}, "type II"),
        ({"wp": "3 kHz", "ws": "5 kHz", "fs": 8000, "M": 10}, "Nyquist"),
        ({**LOWPASS, "band": "highpass"}, "out of order"),
        ({"wp": [0.2, 1, 2], "ws": [0.5, 1.5, 2.5], "M": 10}, "out of order"),
        ({**LOWPASS, "delta1": 0.9, "delta2": 0.2}, "not above the stopband"),
        ({**LOWPASS, "delta2": 60}, "write dB"),
        ({**LOWPASS, "delta2": 0}, "above 0"),
        ({**LOWPASS, "delta2": "300 dB"}, "limit"),
        ({**LOWPASS, "delta2": [0.1, 0.2]}, "one for each"),
        ({**LOWPASS, "method": "remez", "M": 300}, "does not converge"),
        ({**LOWPASS, "method": "remez", "M": 5000}, "limit"),
        ({**LOWPASS, "ws": "0.400001 pi"}, "limit"),
        ({**LOWPASS, "method": "remez", "window": "hann"}, "no window"),
        ({**LOWPASS, "method": "kaiser", "window": "hann"}, "his own window"),
        ({**LOWPASS, "cutoff": 1.5}, "not both"),
        ({**LOWPASS, "gains": [0, 1]}, "gain 0"),
        ({"wp": 1, "ws": 2}, "tolerances"),
        ({"cutoff": 1}, "Give M"),
        ({"cutoff": 1, "M": 10, "method": "remez"}, "transition band"),
        ({"cutoff": 1, "M": 10, "method": "kaiser"}, "Give beta"),
        ({"cutoff": [0.5, 1, 2], "M": 10}, "Give gains"),
        ({"cutoff": 1, "gains": [1, 0, 1], "M": 10}, "one gain for each"),
        ({"M": 10}, "needs its frequencies"),
    ],
)
def test_refusals(inputs, reason):
    with pytest.raises(symdsp.Refused, match=reason):
        symdsp.fir(**inputs)
