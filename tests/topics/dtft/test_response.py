import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import signal

import symdsp
from symdsp.derivation.solve import verified
from tests.support import assert_all_checked, exact, unchecked, with_part
from tests.topics.dtft.support import ANGLES, assert_spectrum, on_grid


@settings(max_examples=8)
@given(
    st.lists(st.sampled_from([1, -1, 2, 3]), min_size=1, max_size=4),
    st.sampled_from([[1], [1, -0.5], [1, 0.9], [1, -1, 0.5], [1, 0, 0, 0.25]]),
)
def test_rational_systems_match_scipy(b, a):
    solution, wanted = symdsp.frequency_response((b, a)), signal.freqz(b, a, ANGLES)[1]
    assert_spectrum(solution.H, wanted)
    assert_spectrum(solution.gain_db, 20 * np.log10(abs(wanted)))
    assert_spectrum(solution.principal_phase, np.angle(wanted))
    assert_spectrum(solution.group_delay, signal.group_delay((b, a), ANGLES)[1])
    assert_all_checked(solution)


@pytest.mark.parametrize(
    ("system", "kind", "amplitude", "delay"),
    [
        ("{a, b, a}", 1, "b + 2*a*cos(w)", "1"),
        ("y[n] = y[n-1] + x[n] - x[n-4]", 2, "sin(2*w)/sin(w/2)", "3/2"),
        ("y[n] = x[n+1] - x[n-1]", 3, "2*sin(w)", "0"),
        ("H(z) = z^-1 - 1", 4, "-2*sin(w/2)", "1/2"),
        ("y[n] = -3x[n]", 1, "-3", "0"),
        ("h[n] = (1/2)^|n-1|", None, "3/(5 - 4*cos(w))", "1"),
        ("H(e^jw) = jw e^(-j2w)", None, "w", "2"),
    ],
)
def test_linear_phase(system, kind, amplitude, delay):
    solution = symdsp.frequency_response(system)
    assert (solution.linear_phase_type, solution.group_delay) == (kind, exact(delay))
    assert_spectrum(solution.amplitude, amplitude, a=2, b=3)
    assert_all_checked(solution)


TAPS = [0.1234567890123456, 0.9, 0.12345678901234562]


@pytest.mark.parametrize("system", [TAPS, (TAPS, [1])])
def test_taps_that_are_symmetric_but_for_rounding_have_linear_phase(system):
    solution = symdsp.frequency_response(system)
    assert solution.linear_phase_type == 1
    assert "rounding" in solution.warnings[0]


def test_the_continuous_phase_of_an_all_pass_falls_by_a_whole_turn():
    solution = symdsp.frequency_response("H(z) = (z^-1 - a)/(1 - a z^-1)", assume="|a| < 1")
    assert solution.magnitude == 1
    assert_spectrum(solution.continuous_phase, "-w - 2*atan(a*sin(w)/(1 - a*cos(w)))", a="4/5")


def test_zeros_that_only_rounding_keeps_off_the_circle_leave_the_continuous_phase_undecided():
    solution = symdsp.frequency_response("H(z) = 1 + z^-1 + 1.000000000000001z^-2")
    assert solution.continuous_phase is symdsp.UNDECIDED


def test_feedback_over_a_symbolic_delay():
    solution = symdsp.frequency_response("y[n] = x[n] + y[n-M]/2")
    assert_spectrum(solution.magnitude, "1/sqrt(5/4 - cos(M*w))", M=7)
    assert_all_checked(solution)


def test_at_a_zero_on_the_unit_circle():
    solution = symdsp.frequency_response("H(z) = (z + 1)/(z - 1/2)", at="pi")
    assert (solution.H, solution.phase, solution.gain_db) == (0, 0, -sp.oo)
    assert solution.group_delay == sp.Rational(1, 6)
    assert_all_checked(solution)


def test_at_several_frequencies_in_hertz():
    solution = symdsp.frequency_response("H(z) = (1 - z^-4)/(1 - z^-1)", at="0, 2, 4 kHz", fs="8 kHz")
    assert solution.magnitude == [4, 0, 0]
    assert solution.group_delay == [sp.Rational(3, 2)] * 3
    assert_all_checked(solution)


def test_a_phase_in_the_third_quadrant_is_principal():
    solution = symdsp.frequency_response("{-2, 1}", at="pi/2")
    assert float(solution.phase) == pytest.approx(np.angle(-2 - 1j))


def test_an_unstable_system_has_a_response_only_for_its_stable_roc():
    assert symdsp.frequency_response("y[n] = 2y[n-1] + x[n]").H is None
    assert_spectrum(symdsp.frequency_response("y[n] = 2y[n-1] + x[n]", roc="stable").H, "1/(1 - 2*exp(-j*w))")


def test_an_accumulator_has_an_impulse_and_a_warning():
    solution = symdsp.frequency_response("y[n] = y[n-1] + x[n]")
    assert solution.H.coeff(sp.DiracDelta(sp.Symbol("omega"))) == sp.pi
    assert "not stable" in solution.warnings[0]
    np.testing.assert_allclose(on_grid(solution.magnitude), 1 / abs(2 * np.sin(ANGLES / 2)))


@pytest.mark.parametrize(
    ("system", "inputs", "words"),
    [
        ("y[n] = y[n-1] + x[n]", {"at": 0}, "infinite"),
        ("h[n] = sinc(n/4)", {"at": "pi/4"}, "jumps"),
        ("{1, 2}", {"at": "1 kHz"}, "fs"),
        ("{1, 2}", {"at": "j"}, "real frequency"),
        ("y[n] = n x[n]", {}, "time-varying"),
        ("{0, 0}", {}, "zero"),
    ],
)
def test_refusals(system, inputs, words):
    with pytest.raises(symdsp.Refused, match=words):
        symdsp.frequency_response(system, **inputs)


def test_a_wrapped_phase_does_not_pass_as_continuous():
    task, derivation = unchecked("frequency-response", system="{0, 0, 2, 1}")
    with pytest.raises(symdsp.CheckFailed, match="phases"):
        verified(task, with_part(derivation, "continuous_phase", derivation.formula("principal_phase")))
