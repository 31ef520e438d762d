import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import symdsp
from symdsp.notation.inputs.sequences import read_sequence
from symdsp.notation.inputs.transforms import read_transform
from symdsp.notation.text import to_text


@pytest.mark.parametrize(
    ("typed", "read"),
    [
        ("h(n) = 0.25^nU(n)", "(0.25)ⁿ u[n]"),
        ("3^-n u[n]", "3⁻ⁿ u[n]"),
        ("2^n3^n", "2ⁿ·3ⁿ"),
        ("(¾)ⁿ⁻¹·u[n−1]", "(3/4)ⁿ⁻¹ u[n−1]"),
        ("(3/4).^n .* heaviside(n-2)", "(3/4)ⁿ u[n−2]"),
        ("np.cos(pi*n/3)*KroneckerDelta(n, 2)", "cos(πn/3) δ[n−2]"),
        (r"\left(\tfrac34\right)^{n}\cos\omega_0 n\,u[n]", "(3/4)ⁿ cos(ω₀n) u[n]"),
        (r"\sum_{k=0}^{\infty} \delta[n-3k]", "Σ_(k=0)^∞ δ[n−3k]"),
        ("e^-jwnu[n]", "e^(−jωn) u[n]"),
        ("sin nπ/4 u[n]", "sin(nπ/4) u[n]"),
        ("cos^2(n)", "cos²(n)"),
        ("(0,25)^n", "(0.25)ⁿ"),
        ("7.5e-6n", "0.0000075n"),
        ("2e^-n", "2e⁻ⁿ"),
        ("j1.5 + 2i", "j1.5 + 2j"),
        ("y[k] = k u[k-1]", "n u[n−1]"),
        ("n for 0 <= n < 4; 4 for n = 4, 6", "n for 0 ≤ n < 4; 4 for n = 4 or n = 6; 0 otherwise"),
        (r"\begin{cases} 1 & n < 0 \\ 2 & \text{otherwise} \end{cases}", "1 for n < 0; 2 otherwise"),
        ("{4, -↑5, 6}", "{4, ↑−5, 6}"),
        ("[4 -5 6]", "{↑4, −5, 6}"),
        ("[4 - 5 6]", "{↑4 − 5, 6}"),
        ("4, 5, 6", "{↑4, 5, 6}"),
        ("{0,5; 1,5}", "{↑0.5, 1.5}"),
        ("x = {10, 20, 30}\n             ↑", "{10, 20, ↑30}"),
        ("{4, 5} for 2 <= n <= 3", "{4, 5} for 2 ≤ n ≤ 3"),
        ("[2(3^n) - 1] u(n)", "(2(3)ⁿ − 1) u[n]"),
        ([1, 0.5, 2j], "{↑1, 0.5, j2}"),
        (np.array([0.1, 2], dtype=np.float32), "{↑0.1, 2}"),
        (sp.Rational(1, 3) ** sp.Symbol("n") * sp.Heaviside(sp.Symbol("n")), "(1/3)ⁿ u[n]"),
    ],
)
def test_sequences(typed, read):
    found = read_sequence(typed)
    assert (to_text(found.tree), found.warnings) == (read, ())


@pytest.mark.parametrize(
    ("typed", "read", "warns"),
    [
        ("3/4z^-1", "(3/4)z⁻¹", False),
        ("3/4z", "(3/4)z", True),
        ("1/(z-1)(z-3)^2", "1/((z − 1)(z − 3)²)", True),
        ("1/(z-1) (z-3)", "(1/(z − 1))(z − 3)", False),
        ("H(Z) = Z/[Z+2]", "z/(z + 2)", False),
        ("a = [2, 1]; b = [0, 3]", "3z⁻¹/(2 + z⁻¹)", False),
        (([0, 3], [2, 1]), "3z⁻¹/(2 + z⁻¹)", False),
    ],
)
def test_transforms(typed, read, warns):
    found = read_transform(typed)
    assert (to_text(found.tree), bool(found.warnings)) == (read, warns)


def test_a_scipy_system_keeps_its_falling_powers_of_z():
    from scipy.signal import dlti

    assert to_text(read_transform(dlti([1], [1, -0.5])).tree) == "1/(z − 0.5)"


def test_an_error_points_at_its_place():
    with pytest.raises(symdsp.NotationError) as caught:
        symdsp.ztransform("2^n u[n) + 1")
    message, text, caret = str(caught.value).split("\n")
    assert "']' is due" in message
    assert text[caret.index("^")] == ")"


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("blah(n)", "Unknown function blah"),
        ("g[n] u[n]", "Unknown signal"),
        ("{1, 2, 4, ...}", "Dots do not say"),
        ("{1, 2} for 0 <= n <= 5", "2 samples"),
        ("1 for n >= 0; 2 for n > 4", "overlap"),
        ("u[n - 0.5]", "integer"),
        ("(1/n) u[n]", "no value at n = 0"),
        ("open('f').read()", "Unknown|unexpected"),
        ("u[n] \x1b[2J", "U\\+001B"),
        ([1, float("nan")], "Item 1"),
        ("e^(-t) u(t)", "function of t"),
    ],
)
def test_refusals_name_their_cause(typed, cause):
    with pytest.raises(symdsp.Refused, match=cause):
        symdsp.ztransform(typed)


@pytest.mark.parametrize(
    ("task", "typed"),
    [
        ("ztransform", "n+" * 5001 + "1"),
        ("ztransform", "(" * 101 + "n" + ")" * 101),
        ("ztransform", "2^" * 2000 + "n"),
        ("ztransform", "7^7^7^7"),
        ("ztransform", "1e99999999 u[n]"),
        ("ztransform", "999999999! u[n]"),
        ("ztransform", "n^201 u[n]"),
        ("ztransform", "(1 + sqrt(2))^99999999 u[n]"),
        ("inverse_z", "1/(1 - z^-1/2)^201"),
        ("inverse_z", "1/(1 + z^-1 + z^-300)"),
        ("inverse_z", "((1 + z)^150)^150"),
    ],
    ids=lambda value: value[:20],
)
def test_limits(task, typed):
    with pytest.raises(symdsp.LimitExceeded, match="limit"):
        getattr(symdsp, task)(typed)


FRAGMENTS = [
    *"()[]{}|^_,;+-*/=<>!.↑ \n\\",
    "n",
    "z",
    "a",
    "2",
    "0",
    "0.5",
    "u",
    "delta",
    "cos",
    "e",
    "for",
    "sum",
    "...",
    r"\frac",
    "oo",
]


@settings(max_examples=400)
@given(
    st.lists(st.sampled_from(FRAGMENTS), max_size=9).map("".join),
    st.sampled_from(["ztransform", "inverse_z"]),
)
def test_any_text_is_solved_or_refused(text, task):
    try:
        solution = getattr(symdsp, task)(text)
    except symdsp.Refused as error:
        assert str(error)
    else:
        assert solution.to_dict()["status"] == "solved"


@pytest.mark.parametrize(
    ("typed", "read", "note"),
    [
        ("1/(1 − 1.5z−1 + 0.5z−2)", "1/(1 − 1.5z⁻¹ + 0.5z⁻²)", "read as powers"),
        ("z/(z-1)2", "(z/(z − 1))·2", "write ^2"),
        ("(0.5)n u(n)", "0.5n u[n]", "(0.5)^n"),
        ("cos(n+1)θ u(n)", "cos(n + 1) θ u[n]", "belongs to the angle"),
        ("sin n π/2", "sin(n(π/2))", "one angle"),
        ("2^n-1 u[n-1]", "2ⁿ − 1u[n−1]", "^(n-1)"),
        ("{1,2,3} * {1,1}", "{↑1, 2, 3}{↑1, 1}", "convolve"),
        ("2^n u[n] * 3^n u[n]", "2ⁿ u[n]·3ⁿ u[n]", "convolve"),
        ("d(n) + d(n-1)", "δ[n] + δ[n−1]", "impulse"),
    ],
)
def test_likely_slips_get_a_note(typed, read, note):
    found = (read_transform if "z" in typed else read_sequence)(typed)
    assert to_text(found.tree) == read
    assert [note in warning for warning in found.warnings] == [True]


@pytest.mark.parametrize(
    ("typed", "read"),
    [
        ("k 2^k", "n·2ⁿ"),
        ("2.^n .* (n>=0)", "2ⁿ(1 for n ≥ 0; 0 otherwise)"),
        ("n if n > 4 else 1", "n for n > 4; 1 otherwise"),
        ("{7, 8} starting at n=-1", "{7, ↑8}"),
        ("x(0)=1, x(2)=5", "1 for n = 0; 5 for n = 2; 0 otherwise"),
    ],
)
def test_other_ways_to_give_a_sequence(typed, read):
    assert to_text(read_sequence(typed).tree) == read


def test_rounding_noise_in_floats_does_not_move_a_pole():
    assert symdsp.limits(([1], np.poly([1, 0.1, 0.7]))).final == sp.Rational(100, 27)
    assert symdsp.partial_fractions(([1], [1, -5 / 6, 1 / 6])).poles == [sp.Rational(1, 3), sp.Rational(1, 2)]
