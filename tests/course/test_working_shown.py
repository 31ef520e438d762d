"""Derivations show the work that a student would look for, and no idle step."""

import pytest

import symdsp


def rules(solution):
    return [step.rule for step in solution.steps]


def test_a_sinusoids_pair_is_derived_and_not_looked_up():
    assert rules(symdsp.ztransform("3 (1/2)^n sin(pi n/3) u[n]"))[:1] == ["z.euler"]


def test_the_coefficients_of_a_trial_solution_are_matched_in_view():
    text = repr(symdsp.difference("y[n] - 3y[n-1] = x[n]", x="n u[n]"))
    assert "−2K₁ = 1" in text and "3K₁ − 2K₂ = 0" in text


def test_an_equation_in_advances_is_transformed_as_it_stands():
    solution = symdsp.difference("y[n+1] - 2y[n] = 0", initial="y[0] = 3", method="z")
    assert rules(solution)[0] == "difference.shift-terms" and rules(solution)[-1] == "difference.collect"


def test_a_short_step_response_is_its_running_totals():
    assert "s[n] = δ[n] + 3δ[n−1] + 7u[n−2]" in repr(symdsp.system("h[n] = {1, 2, 4}"))


def test_a_symbolic_sinusoid_comes_out_scaled_and_shifted():
    solution = symdsp.response("y[n] = 2x[n-3]", x="B sin(w0 n + phi)")
    assert "y[n] = 2B sin(ω₀n + φ − 3ω₀)" in repr(solution)


def test_a_response_keeps_the_names_of_its_transforms():
    assert "Y(z) = X(z) H(z)" in repr(symdsp.response("y[n] = y[n-1]/2 + x[n]", x="u[n]"))


def test_conjugates_and_circular_indices_are_typeset_as_in_the_notes():
    typeset = symdsp.theorem("conjugation", transform="dft", x="{1, j}")._repr_markdown_()
    assert r"X^{\ast}[((- k))_{N}]" in typeset


@pytest.mark.parametrize(("band", "verdict"), [("pi", "correct"), ("pi/2", "incorrect")])
def test_the_holds_compensation_may_be_given_with_its_band(band, verdict):
    answer = f"(Omega/2)/sin(Omega/2) e^(j Omega/2) for |Omega| < {band}"
    assert symdsp.hold(T=1).check(compensation=answer).verdict == verdict
