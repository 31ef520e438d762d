import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import symdsp
from symdsp.derivation.solve import verified
from symdsp.notation.inputs.values import tree_of
from tests.support import assert_all_checked, assert_same_sequence, exact, unchecked, with_part
from tests.topics.sampling.support import TIMES, assert_same_in, at


@pytest.mark.parametrize(
    ("signal", "hertz"),
    [
        ("x_a(t) = 3cos(60 pi t) - sin 2π(70)t", 140),
        ("(1 + 0.5cos(20 pi t)) cos(200 pi t)", 220),
        ("sin^3(100 pi t)", 300),
        ("|1 + e^(j 10 pi t)|^2 + Im(e^(j 4 pi t))", 10),
        ("|sinc(40t)|^2", 80),
        ("cos(9 pi t)^2 + sin(9 pi t)^2 + cos(2 pi t)", 2),
        ("sinc(30t) sinc(50t)", 80),
        ("Sa(100t)^2", "200/pi"),
        ("sinc(t) cos(pi t/2)/(1 - t^2)", "3/2"),
        ("e^(-j 70 pi t) + 4", 70),
    ],
)
def test_nyquist_rate(signal, hertz):
    solution = symdsp.sample(signal)
    assert (solution.nyquist_rate_hz, solution.nyquist_rate) == (exact(hertz), 2 * sp.pi * exact(hertz))
    assert_all_checked(solution)


@pytest.mark.parametrize(
    ("signal", "rate", "x", "aliased", "reconstructed"),
    [
        ("cos(60 pi t)", {"T": "10 ms"}, "cos(3*pi*n/5)", False, "cos(60*pi*t)"),
        ("sin(1400 pi t)", {"fs": "1 kHz"}, "-sin(3*pi*n/5)", True, "-sin(600*pi*t)"),
        ("sin(35t)", {"fs": "60 rad/s"}, "-sin(5*pi*n/6)", True, "-sin(25*t)"),
        ("sin(10t + 0.3)", {"T": 0.5}, "sin(5*n + 0.3)", True, "sin((10 - 4*pi)*t + 0.3)"),
        ("cos(100 pi t + pi/3)", {"fs": 100}, "(-1)**n/2", True, "cos(100*pi*t)/2"),
        ("sin(100 pi t)", {"fs": 100}, "0", True, "0"),
        ("cos(2 pi 4001 t)", {"fs": "8k"}, "cos(3999*pi*n/4000)", True, "cos(7998*pi*t)"),
        ("e^(j 700 pi t)", {"fs": 500}, "exp(-3*j*pi*n/5)", True, "exp(-300*j*pi*t)"),
        ("sinc(100t)", {"fs": 100}, "delta(n)", False, "sinc(100*pi*t)"),
        ("sinc(100t)^2", {"fs": 100}, "delta(n)", True, "sinc(100*pi*t)"),
        ("sinc(50t)^2 e^(j 200 pi t)", {"fs": 50}, "delta(n)", True, "sinc(50*pi*t)"),
    ],
)
def test_samples_and_reconstruction(signal, rate, x, aliased, reconstructed):
    solution = symdsp.sample(signal, **rate)
    assert_same_sequence(solution.x, x, range(-2, 4))
    assert solution.aliased is aliased
    assert_same_in("t", TIMES, solution.reconstructed, reconstructed)
    assert_all_checked(solution)


def test_an_open_comparison_is_stated_and_an_assumption_settles_it():
    T, W0 = sp.symbols("T W0")
    unaliased = symdsp.sample("cos(400 pi t)", T="T")
    assert (unaliased.aliased, unaliased.conditions) == (False, (sp.Lt(T, exact("1/400")),))
    folded = symdsp.sample("cos(W0 t)", T="T", assume="pi/T < W0 < 2pi/T")
    assert (folded.aliased, folded.conditions, folded.nyquist_rate) == (True, (), 2 * W0)
    assert_same_in("t", TIMES, folded.reconstructed, "cos((2*pi/T - W0)*t)", T="1/3", W0=11)


@pytest.mark.parametrize(
    ("signal", "fs", "x"),
    [
        ("e^(-2|t|)", 4, "exp(-Abs(n)/2)"),
        ("rect(t)", 5, "u(n + 2) - u(n - 3)"),
        ("1 for 0 <= t < 3e-8", "100 MHz", "u(n) - u(n - 3)"),
        ("e^(-t^2)", 2, "exp(-n**2/4)"),
        ("1/(1 + t^2)", 1, "1/(1 + n**2)"),
    ],
)
def test_signals_that_are_not_bandlimited(signal, fs, x):
    solution = symdsp.sample(signal, fs=fs)
    assert (solution.nyquist_rate, solution.aliased) == (None, True)
    assert_same_sequence(solution.x, x, range(-4, 5))
    assert all(check.passed for check in solution.checks if not check.name.startswith("The equations"))


def test_what_has_no_answer_says_so():
    assert symdsp.sample("cos(pi t) u(t)", fs=1).reconstructed is None
    assert symdsp.sample("|2 + cos(t)|").nyquist_rate is symdsp.UNDECIDED
    assert "u(t)" in symdsp.sample("e^(-t)", T=1).warnings[0]


@pytest.mark.parametrize(
    ("signal", "system", "output"),
    [
        ("cos(50 pi t)", "y[n] = x[n] + x[n-1]", "cos(50*pi*t) + sin(50*pi*t)"),
        ("3 + cos(150 pi t)", "H(z) = 1/(1 - z^-1/2)", "6 + (4*cos(50*pi*t) + 2*sin(50*pi*t))/5"),
        ("cos(10 pi t) + cos(70 pi t)", "h[n] = sin(pi n/4)/(pi n)", "cos(10*pi*t)"),
        ("cos(25 pi t)", "H(e^jw) = 1 for |w| < pi/4", "cos(25*pi*t)/2"),
        ("sinc(50t)", "H(e^jw) = jw/T", "diff(sin(50*pi*t)/(50*pi*t), t)"),
        ("sinc(50t)", "e^(-jw/2)", "sinc(50*pi*(t - 1/200))"),
    ],
)
def test_processing(signal, system, output):
    solution = symdsp.sample(signal, fs=100, system=system)
    assert_same_in("t", TIMES, solution.output, output)
    assert_all_checked(solution)


def test_the_effective_response_of_a_differentiator_does_not_depend_on_the_rate():
    solution = symdsp.sample("cos(t)", T="1/7", system="H(e^jw) = jw/T")
    assert solution.effective_response == sp.I * sp.Symbol("Omega")


@pytest.mark.parametrize(
    ("signal", "wrong"),
    [("cos(30 pi t)", "cos(30 pi t)"), ("cos(20 pi t)", "cos(20 pi t) + sin(20 pi t)")],
)
def test_a_wrong_reconstruction_with_the_right_samples_is_caught(signal, wrong):
    task, derivation = unchecked("sample", signal=signal, fs=20)
    with pytest.raises(symdsp.CheckFailed, match="reconstruction"):
        verified(task, with_part(derivation, "reconstructed", tree_of(wrong)))


@pytest.mark.parametrize(("signal", "rate"), [("cos(t) u(t)", tree_of(2)), ("sinc(t)^2", None)])
def test_a_wrong_verdict_on_bandlimiting_is_caught(signal, rate):
    task, derivation = unchecked("sample", signal=signal)
    derivation = with_part(
        with_part(derivation, "nyquist_rate", rate), "nyquist_rate_hz", rate and tree_of("1/pi")
    )
    with pytest.raises(symdsp.CheckFailed, match="bandwidth"):
        verified(task, derivation)


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"signal": "cos(t)", "fs": 0}, "positive"),
        ({"signal": "cos(t)", "fs": 1, "T": 1}, "not both"),
        ({"signal": "cos(t)", "fs": [1, 2]}, "one number"),
        ({"signal": "cos(n)", "fs": 1}, "formula in t"),
        ({"signal": "cos(t)/t"}, "infinite at t = 0"),
        ({"signal": "delta(t)"}, "impulse"),
        ({"signal": "rect(t"}, "never closed"),
        ({"signal": "cos(t)", "system": "{1, 1}"}, "give the period"),
        ({"signal": "cos(t)", "T": 1, "system": "y[n] = y[n-1] + x[n]"}, "unstable"),
        ({"signal": "cos(t)^199"}, "limit"),
        ({"signal": "sinc(1e6 t)", "fs": 1}, "limit"),
    ],
)
def test_refusals(inputs, words):
    with pytest.raises(symdsp.Refused, match=words):
        symdsp.sample(**inputs)


def test_the_overlap_of_copies_is_drawn_only_where_there_is_one():
    def legend(fs):
        return symdsp.sample("sinc(2t)^2", fs=fs).plot(panel=1).axes[0].get_legend_handles_labels()[1]

    assert "overlap" in legend(3)
    assert "overlap" not in legend(5)


@settings(max_examples=8, deadline=None, derandomize=True)
@given(
    st.lists(st.tuples(st.integers(1, 90), st.integers(-3, 3)), min_size=1, max_size=3), st.integers(7, 60)
)
def test_each_tone_comes_back_at_its_nearest_alias(tones, fs):
    solution = symdsp.sample(" + ".join(f"cos(2 pi {f} t + ({phase}))" for f, phase in tones), fs=fs)
    expected = sum(
        np.cos(2 * np.pi * (f - fs * k) * TIMES + phase) / 2
        for f, phase in tones
        for k in (np.floor(f / fs + 0.5), np.ceil(f / fs - 0.5))
    )
    assert at(solution.reconstructed, "t", TIMES) == pytest.approx(expected, abs=1e-9)


@settings(max_examples=4, deadline=None, derandomize=True)
@given(st.integers(2, 9), st.integers(2, 9), st.integers(0, 12), st.integers(3, 14))
def test_aliased_bands_agree_with_the_interpolation_sum(first, second, carrier, fs):
    solution = symdsp.sample(f"sinc({first}t) sinc({second}t) cos({carrier} pi t)", fs=fs)
    k = np.arange(-20_000, 20_001)
    samples = np.sinc(first * k / fs) * np.sinc(second * k / fs) * np.cos(carrier * np.pi * k / fs)
    times = np.array([-0.41, 0.13, 0.77])
    expected = np.sinc(fs * times[:, None] - k) @ samples
    assert at(solution.reconstructed, "t", times) == pytest.approx(expected, abs=1e-7)
