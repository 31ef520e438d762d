import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from scipy import signal

import symdsp
from symdsp.base import tree as t
from symdsp.derivation.solve import verified
from tests.support import assert_all_checked, unchecked, value, with_part

NOTES = {"wp": "0.2 pi", "ws": "0.3 pi", "passband": 0.89125, "stopband": 0.17783}
FAMILIES = {"butterworth": "butter", "chebyshev1": "cheby1", "chebyshev2": "cheby2"}
ORDERS = {"butterworth": signal.buttord, "chebyshev1": signal.cheb1ord, "chebyshev2": signal.cheb2ord}
GRID = np.linspace(0, np.pi, 801)


def gain(sos, omega=GRID):
    return abs(signal.sosfreqz(sos, np.atleast_1d(omega).astype(float))[1])


def test_the_sixth_order_filter_of_the_notes():
    solution = symdsp.iir(**NOTES, match="stopband")
    assert_all_checked(solution)
    assert (solution.order, solution.meets_spec) == (6, True)
    assert [float(solution.order_exact), float(solution.analog_cutoff)] == pytest.approx(
        [5.3044, 0.76623], 1e-4
    )
    assert value(solution.analog, s=0) == pytest.approx(1)
    assert solution.sos[:, 4] == pytest.approx([-0.9044, -1.0106, -1.2686], abs=1e-4)
    assert abs(signal.freqz(solution.b, solution.a, [0.3 * np.pi])[1]) == pytest.approx(0.17783)
    assert np.array(json.loads(json.dumps(solution.to_dict()))["answer"]["sos"]["value"]).shape == (3, 6)


def test_impulse_invariance_samples_the_analog_filter():
    solution = symdsp.iir(**NOTES, method="impulse-invariance", T=0.5)
    assert_all_checked(solution)
    analog = signal.butter(6, float(solution.analog_cutoff), analog=True)
    wanted = 0.5 * signal.impulse(analog, T=0.5 * np.arange(40))[1]
    assert signal.sosfilt(solution.sos, signal.unit_impulse(40)) == pytest.approx(wanted, abs=1e-10)
    assert signal.lfilter(solution.b, solution.a, signal.unit_impulse(40)) == pytest.approx(wanted, abs=1e-10)


def test_impulse_invariance_with_zeros_that_crowd_round_one():
    solution = symdsp.iir(order=14, cutoff=[1.5e-4, 1.6e-4], method="impulse-invariance")
    assert gain(solution.sos, [1.5e-4, 1.55e-4]) == pytest.approx([0.5**0.5, 1], 1e-4)


def test_aliasing_or_a_low_order_misses_the_specification():
    aliased = symdsp.iir(wp="0.2 pi", ws="0.6 pi", passband=0.8, stopband=0.2, method="impulse-invariance")
    assert aliased.meets_spec is False
    assert gain(aliased.sos, 0.2 * np.pi) < 0.795
    assert symdsp.iir(**NOTES, order=5).meets_spec is False


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize(
    ("band", "cutoff"), [("lowpass", 0.7), ("highpass", 2), ("bandpass", [0.1, 3]), ("bandstop", [1, 1.5])]
)
@pytest.mark.parametrize("order", [3, 4])
def test_from_an_order_and_a_cutoff(family, band, cutoff, order):
    ripple = {"chebyshev1": {"passband": "0.5 dB"}, "chebyshev2": {"stopband": "-30 dB"}}.get(family, {})
    solution = symdsp.iir(order=order, cutoff=cutoff, band=band, family=family, **ripple)
    assert_all_checked(solution)
    b, a = signal.iirfilter(order, np.array(cutoff) / np.pi, 0.5, 30, band, ftype=FAMILIES[family])
    assert (solution.b, solution.a) == (pytest.approx(b, abs=1e-11), pytest.approx(a, abs=1e-11))


@pytest.mark.parametrize(
    ("inputs", "order", "omega", "wanted"),
    [
        ({"cutoff": "500 Hz", "ws": "750 Hz", "stopband": "15 dB", "fs": "2 kHz"}, 2, np.pi / 2, 0.5**0.5),
        ({"cutoff": "1 kHz", "ws": "350 Hz", "stopband": "10 dB", "T": "0.2 ms"}, 1, 0.4 * np.pi, 0.5**0.5),
        ({"wp": 1, "passband": 0.9, "order": 3, "band": "high-pass", "T": "T"}, 3, 1, 0.9),
        ({"ws": [1, 2], "stopband": "1 %", "order": 2, "band": "bandstop"}, 2, 2, 0.01),
        (NOTES | {"family": "Chebyshev type I", "match": "stopband"}, 4, 0.3 * np.pi, 0.17783),
        (
            {"wp": "pi/2", "ws": "2 atan(3)", "passband": "1/sqrt(2)", "stopband": "1/sqrt(82)"},
            2,
            np.pi / 2,
            0.5**0.5,
        ),
    ],
)
def test_other_ways_to_state_a_problem(inputs, order, omega, wanted):
    solution = symdsp.iir(**inputs)
    assert_all_checked(solution)
    assert (solution.order, solution.meets_spec) == (order, True)
    assert gain(solution.sos, omega) == pytest.approx(wanted)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("cutoff", [0.003, [1, 1.001]])
def test_order_twenty_in_a_narrow_band(family, cutoff):
    ripple = {"chebyshev1": {"passband": "1 dB"}, "chebyshev2": {"stopband": "80 dB"}}.get(family, {})
    solution = symdsp.iir(order=20, cutoff=cutoff, family=family, **ripple)
    assert_all_checked(solution)
    band = "bandpass" if np.ndim(cutoff) else "lowpass"
    sos = signal.iirfilter(20, np.array(cutoff) / np.pi, 1, 80, band, ftype=FAMILIES[family], output="sos")
    omega = np.max(cutoff) + np.linspace(-0.003, 0.002, 200)
    assert gain(solution.sos, omega) == pytest.approx(gain(sos, omega), abs=1e-7)
    assert "Use sos" in solution.warnings[0]


def test_a_gain_too_small_for_a_double_is_shared_among_the_sections():
    solution = symdsp.iir(order=160, cutoff=0.005)
    assert gain(solution.sos, [0, 0.005]) == pytest.approx([1, 0.5**0.5])
    assert abs(value(solution.analog, s=0)) == pytest.approx(1)


@settings(max_examples=60)
@given(
    st.lists(st.integers(1, 61), min_size=4, max_size=4, unique=True),
    st.sampled_from([(0, 2), (3, 1), ([1, 2], [0, 3]), ([0, 3], [1, 2])]),
    st.sampled_from(list(FAMILIES)),
    st.sampled_from([0.1, 0.5, 1, 3]),
    st.integers(10, 70),
    st.sampled_from(["passband", "stopband"]),
)
def test_specifications_are_met_at_the_order_that_scipy_finds(edges, places, family, ripple, loss, match):
    wp, ws = (np.sort(edges)[place] / 20 for place in places)
    order = ORDERS[family](wp / np.pi, ws / np.pi, ripple, loss)[0]
    assume(order <= 30)
    limits = {"passband": f"{ripple} dB", "stopband": f"{loss} dB"}
    solution = symdsp.iir(wp=wp, ws=ws, family=family, match=match, **limits)
    assert_all_checked(solution)
    assert (solution.order, solution.meets_spec) == (order, True)
    corners = np.sort(np.append(wp, ws))
    omega = np.union1d(GRID, corners)
    wanted = np.interp(omega, corners, np.isin(corners, wp))
    found = gain(solution.sos, omega)
    assert found.max() <= 1 + 1e-9
    assert found[wanted == 1].min() >= 10 ** (-ripple / 20) - 1e-9
    assert found[wanted == 0].max() <= 10 ** (-loss / 20) + 1e-9


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"ws": "5 kHz", "fs": 8000}, "Nyquist"),
        ({"band": "highpass"}, "out of order"),
        ({"passband": 0.1}, "not above the stopband gain"),
        ({"passband": 1}, "exactly 1"),
        ({"stopband": 40}, '"40 dB"'),
        ({"stopband": "0 dB"}, "must lie between"),
        ({"passband": "a"}, "one real number"),
        ({"wp": "0.4 pi", "method": "impulse-invariance"}, "alias"),
        ({"family": "chebyshev2", "method": "impulse-invariance"}, "alias"),
        ({"ws": "0.2001 pi"}, "limit is 200"),
        ({"wp": 1e-9}, "too narrow"),
        ({"stopband": None}, "needs its limit"),
        ({"ws": None}, "needs its edge"),
        ({"ws": None, "stopband": None}, "Too little"),
        ({"cutoff": 0.7}, "Too much"),
        ({"order": 2.5}, "whole number"),
        ({"T": -1}, "positive"),
        (dict.fromkeys(NOTES) | {"order": 2, "cutoff": 1, "family": "chebyshev1"}, "ripples in its passband"),
        (dict.fromkeys(NOTES), "nothing to design"),
    ],
)
def test_refusals(changes, reason):
    with pytest.raises(symdsp.Refused, match=reason):
        symdsp.iir(**NOTES | changes)


@pytest.mark.parametrize("name", ["b", "a", "sos"])
def test_a_slightly_wrong_array_is_caught(name):
    task, derivation = unchecked("iir", **NOTES)
    values = derivation.formula(name).values.copy()
    values.flat[-1] *= 1 + 1e-8
    with pytest.raises(symdsp.CheckFailed, match="sections multiply"):
        verified(task, with_part(derivation, name, t.Data(values)))


@pytest.mark.parametrize(
    ("other", "caught"),
    [({"match": "stopband"}, "cutoff"), ({"family": "chebyshev1"}, "order"), ({"order": 7}, "order")],
)
def test_a_sound_design_for_another_problem_is_caught(other, caught):
    task, derivation = unchecked("iir", **NOTES | other)
    with pytest.raises(symdsp.CheckFailed, match=caught):
        verified(task, replace(derivation, inputs=unchecked("iir", **NOTES)[1].inputs))


def test_the_figures_show_the_poles_and_the_scheme():
    axes = symdsp.iir(**NOTES).plot().axes
    poles = next(line.get_xydata() for line in axes[0].lines if line.get_marker() == "x")
    assert np.hypot(*poles.T) == pytest.approx([0.72729] * 6, 1e-4)
    assert sum(bool(patch.get_hatch()) for patch in axes[1].patches) == 3
