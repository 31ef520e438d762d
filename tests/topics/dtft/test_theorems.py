import numpy as np
import pytest

import symdsp
from tests.support import assert_all_checked, exact
from tests.topics.dtft.support import assert_spectrum, summed

x, y = np.array([1, 2j, 3]), np.array([2, -1, 1j])
INDICES = np.arange(3)
MIRROR = np.concatenate([x[::-1].conj(), [0, 0]])


@pytest.mark.parametrize(
    ("name", "inputs", "changed", "start"),
    [
        ("linearity", {"y": y, "by": "2, j"}, 2 * x + 1j * y, 0),
        ("shift", {"by": -2}, x, -2),
        ("frequency-shift", {"by": "pi/2"}, 1j**INDICES * x, 0),
        ("reversal", {}, x[::-1], -2),
        ("differentiation", {}, INDICES * x, 0),
        ("conjugation", {}, x.conj(), 0),
        ("real-part", {}, x.real, 0),
        ("imaginary-part", {}, x.imag, 0),
        ("even-part", {}, (np.concatenate([[0, 0], x]) + MIRROR) / 2, -2),
        ("odd-part", {}, (np.concatenate([[0, 0], x]) - MIRROR) / 2, -2),
        ("convolution", {"y": y}, np.convolve(x, y), 0),
        ("correlation", {"y": y}, np.correlate(x, y, "full"), -2),
        ("multiplication", {"y": y}, x * y, 0),
    ],
)
def test_each_property_matches_numpy(name, inputs, changed, start):
    solution = symdsp.theorem(name, x, transform="dtft", **inputs)
    assert_spectrum(solution.result, summed(changed, start))
    assert_all_checked(solution)


@pytest.mark.parametrize(
    ("name", "inputs", "result"),
    [
        ("multiplication", {"x": "(1/2)^n u[n]", "y": "(1/3)^|n|"}, "1/(1 - exp(-j*w)/6)"),
        ("convolution", {"x": "u[n]", "y": "(1/2)^n u[n]"}, "1/(1 - exp(-j*w))/(1 - exp(-j*w)/2)"),
        (
            "convolution",
            {"x": "sinc(n/4)", "y": "(1/2)^n u[n]"},
            "4*Heaviside(pi/4 - Abs(w))/(1 - exp(-j*w)/2)",
        ),
        ("frequency-shift", {"x": "sinc(n/4)", "by": "pi"}, "4*Heaviside(Abs(w) - 3*pi/4)"),
    ],
)
def test_with_poles_bands_and_impulses(name, inputs, result):
    solution = symdsp.theorem(name, transform="dtft", **inputs)
    assert_spectrum(solution.result, result)
    assert_all_checked(solution)


@pytest.mark.parametrize(
    ("inputs", "result"),
    [({"x": "(1/2)^|n|"}, "5/3"), ({"x": "sinc(n/4)"}, "4"), ({"x": x, "y": y}, "2 - 5*j")],
)
def test_parseval(inputs, result):
    solution = symdsp.theorem("parseval", transform="dtft", **inputs)
    assert solution.result == exact(result)
    assert_all_checked(solution)


def test_the_symmetries_of_a_real_sequence_are_shown_only_for_one():
    def rules(sequence):
        return {step.rule for step in symdsp.theorem("conjugation", sequence, transform="dtft").steps}

    assert rules("{1, 2}") - rules("{1, j}") == {"theorem.dtft.real-symmetry"}


@pytest.mark.parametrize(
    ("name", "inputs", "words"),
    [
        ("scaling", {"x": "u[n]", "by": 2}, "z-transform"),
        ("duality", {"x": "{1, 2}"}, "DFT"),
        ("shift", {"x": "{1, 2}", "by": "1/2"}, "whole number"),
        ("convolution", {"x": "u[n]"}, "second sequence"),
        ("convolution", {"x": "u[n]", "y": "u[n]"}, "diverges"),
        ("differentiation", {"x": "u[n]"}, "grows"),
        ("parseval", {"x": "cos(n)"}, "finite energy"),
        ("reversal", {"x": "2^n u[n]"}, "no Fourier transform"),
    ],
)
def test_refusals(name, inputs, words):
    with pytest.raises(symdsp.Refused, match=words):
        symdsp.theorem(name, transform="dtft", **inputs)
