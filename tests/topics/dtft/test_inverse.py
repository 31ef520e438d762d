import pytest
import sympy as sp

import symdsp
from tests.support import assert_all_checked, assert_same_sequence, samples


@pytest.mark.parametrize(
    ("X", "x", "parameters"),
    [
        ("1 for w1 < |w| < w2", "(2*sinc(2*n) - sinc(n))/pi", {"w1": 1, "w2": 2}),
        ("X(Ω) = 1, |Ω| ≤ W; 0, W < |Ω| ≤ π", "sinc(n)/pi", {"W": 1}),
        ("0 for |w| < pi/4; e^(-j5w) otherwise", "delta(n - 5) - sinc(pi*(n - 5)/4)/4", {}),
        ("1 for pi/2 < w < 3pi/2", "(-1)**n*sinc(pi*n/2)/2", {}),
        ("u(w + 1) - u(w - 1)", "sinc(n)/pi", {}),
        ("e^(-jw/2)", "sinc(pi*(n - 1/2))", {}),
        ("jw", "Piecewise((0, Eq(n, 0)), ((-1)**n/n, True))", {}),
        ("w for 0 <= w < 2pi", "Piecewise((pi, Eq(n, 0)), (-j/n, True))", {}),
        ("1 - |w|/pi", "sinc(pi*n/2)**2/2", {}),
        ("e^(-|w|)", "(1 - (-1)**n*exp(-pi))/(pi*(1 + n**2))", {}),
        ("|sin(w)|", "Piecewise((2/(pi*(1 - n**2)), Eq(Mod(n, 2), 0)), (0, True))", {}),
        ("cos^2(w)", "delta(n + 2)/4 + delta(n)/2 + delta(n - 2)/4", {}),
        ("3/(5 - 4cos(w))", "2**(-Abs(n))", {}),
        ("1/(1 - 2e^(-jw))", "-2**n*u(-n - 1)", {}),
        ("sin(w(N + 1/2))/sin(w/2)", "u(n + 2) - u(n - 3)", {"N": 2}),
        ("1/(1 - e^(-jw)) + pi delta(w)", "u(n)", {}),
        ("sum((-1)^k delta(w - pi k), k=-oo..oo)", "(1 - (-1)**n)/(2*pi)", {}),
        ("j pi (delta(w + 1) - delta(w - 1))", "sin(n)", {}),
    ],
)
def test_pairs(X, x, parameters):
    solution = symdsp.inverse_dtft(X)
    assert_same_sequence(solution.x, x, range(-3, 7), **parameters)
    assert not solution.warnings
    assert_all_checked(solution)


def test_a_sinc_has_its_value_at_the_centre():
    assert symdsp.inverse_dtft("1 for |w| < pi/4").x.subs("n", 0) == sp.Rational(1, 4)


@pytest.mark.parametrize(
    ("X", "words", "first"),
    [("1 for 0 < w < pi", "complex", [0.5]), ("1/(1 - e^(-jw))", "principal value", [0.5])],
)
def test_a_likely_slip_gets_a_warning(X, words, first):
    solution = symdsp.inverse_dtft(X)
    assert words in solution.warnings[0]
    assert samples(solution.x, [0]) == first


@pytest.mark.parametrize(
    ("X", "words"),
    [
        ("1 for |w| < 4", "more than one period"),
        ("1 for |w| < 1; 2 for |w| < 2", "overlap"),
        ("1/(1 + w^2)", "No closed form"),
        ("1/(1 - e^(-jw))^2", "repeated pole"),
        ("delta(w)^2", "scaled and added"),
        ("1 for w^2 < 1", "edges"),
        ("{1, 2}", "idft"),
        ("u[n]", "dtft"),
    ],
)
def test_refusals(X, words):
    with pytest.raises(symdsp.Refused, match=words):
        symdsp.inverse_dtft(X)
