import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import symdsp
from symdsp.base import tree as t
from symdsp.derivation.solve import verified
from tests.support import assert_all_checked, exact, sequences, unchecked, with_part
from tests.topics.dtft.support import assert_spectrum, on_grid, summed


@pytest.mark.parametrize(
    ("x", "X", "parameters"),
    [
        ("a^|n|", "(1 - a**2)/(1 - 2*a*cos(w) + a**2)", {"a": "-3/5"}),
        ("n (1/2)^|n|", "-12*j*sin(w)/(5 - 4*cos(w))**2", {}),
        ("3^n u[-n-2]", "exp(2*j*w)/9/(1 - exp(j*w)/3)", {}),
        ("1 for |n| <= N", "sin(7*w/2)/sin(w/2)", {"N": 3}),
        ("1 - |n|/M for |n| <= M", "sin(2*w)**2/sin(w/2)**2/4", {"M": 4}),
        ("(1/2)^n for n even, n >= 0", "1/(1 - exp(-2*j*w)/4)", {}),
        ("sinc(n/2)^2", "2 - 2*Abs(w)/pi", {}),
        ("(-1)^n sin(pi n/4)/(pi n)", "Heaviside(Abs(w) - 3*pi/4)", {}),
        ("(1 - (-1)^n)/(pi n)", "-j*sign(w)", {}),
        ("sin(pi n/4)/(n - 4)", "-pi*exp(-4*j*w)*Heaviside(pi/4 - Abs(w))", {}),
        ("u[n]/n!", "exp(exp(-j*w))", {}),
        ("u[n] - u[n-20000]", "(1 - exp(-20000*j*w))/(1 - exp(-j*w))", {}),
    ],
)
def test_pairs(x, X, parameters):
    solution = symdsp.dtft(x)
    assert_spectrum(solution.X, X, **parameters)
    assert solution.impulses == []
    assert_all_checked(solution)


@pytest.mark.parametrize(
    ("x", "smooth", "impulses"),
    [
        ("u[-n]", "1/(1 - exp(j*w))", {"0": "pi"}),
        ("(-1)^n", "0", {"pi": "2*pi"}),
        ("sin(7 pi n/3)", "0", {"pi/3": "-j*pi", "-pi/3": "j*pi"}),
        ("sign(n)", "-j*cos(w/2)/sin(w/2)", {}),
    ],
)
def test_what_never_dies_away_gives_impulses_within_one_period(x, smooth, impulses):
    solution = symdsp.dtft(x)
    assert_spectrum(solution.X, smooth)
    assert dict(solution.impulses) == {exact(place): exact(area) for place, area in impulses.items()}
    assert_all_checked(solution)


def test_a_train_with_a_symbolic_spacing():
    solution = symdsp.dtft("delta[mod(n, N)]")
    w = sp.Symbol("omega")
    assert solution.X.subs("N", 2).doit().expand() == sp.pi * sp.DiracDelta(w) + sp.pi * sp.DiracDelta(
        w - sp.pi
    )
    assert solution.impulses is symdsp.UNDECIDED


@pytest.mark.parametrize("x", ["2^n u[n]", "n u[n]", "(1/2)^n"])
def test_a_growing_sequence_has_none(x):
    solution = symdsp.dtft(x)
    assert solution.X is solution.magnitude is None
    assert_all_checked(solution)


@settings(max_examples=7)
@given(st.lists(st.sampled_from([0, 1, -1, 2, 1j, 3]), min_size=1, max_size=5).filter(any))
def test_lists_match_numpy_in_every_part(x):
    solution, wanted = symdsp.dtft(x), summed(x)
    assert_spectrum(solution.X, wanted)
    assert_spectrum(solution.real + sp.I * solution.imaginary, wanted)
    assert_spectrum(solution.magnitude, abs(wanted))
    np.testing.assert_allclose(np.exp(1j * on_grid(solution.phase)), wanted / abs(wanted), atol=1e-9)


@settings(max_examples=3)
@given(sequences())
def test_the_inverse_gives_the_sequence_back(x):
    back = symdsp.inverse_dtft(symdsp.dtft(x).X).x
    for k in range(-4, 5):
        assert complex(back.subs("n", k)) == pytest.approx(complex(exact(x).subs("n", k)), abs=1e-12)


@pytest.mark.parametrize(
    ("x", "words"),
    [
        ("cos(w n)", "w0"),
        ("1/(n^2 + 1)", "No closed form"),
        ("u[n-1]/n", "edge"),
        (list(range(2000)), "1,024"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_refusals(x, words):
    with pytest.raises(symdsp.Refused, match=words):
        symdsp.dtft(x)


def test_a_missing_impulse_is_caught():
    task, step = unchecked("dtft", x="u[n]")
    fraction = step.part("X").value.terms[0]
    with pytest.raises(symdsp.CheckFailed):
        verified(task, with_part(with_part(step, "X", fraction), "impulses", t.Samples(())))
