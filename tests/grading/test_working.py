import pytest

from symdsp.grading.rounding import Rounding
from symdsp.grading.working import judge_working
from tests.grading.support import key_for

INVERSE = {"task": "inverse-z", "X": "z^2/((z - 1)(z - 1/3))", "roc": "causal"}
FORM = "X(z) = A/(1 - z^-1) + B/(1 - z^-1/3)"
ANSWER = "x[n] = (3/2 - (1/3)^n/2) u[n]"
DIFFERENCE = {
    "task": "difference",
    "equation": "y[n] - 5y[n-1] + 6y[n-2] = 2",
    "initial": "y[-1] = 1, y[-2] = 0",
}
FORWARD = {"task": "ztransform", "x": "a^n u[n-1]"}
SYSTEM = {"task": "system", "system": "y[n] = 0.5y[n-1] + x[n]"}


def outcome(problem, lines):
    """A letter a line: it holds, is wrong, is carried through, or was not judged."""
    whole, each = judge_working(key_for(**problem), lines, Rounding())
    letters = (
        "?" if line.holds is None else "h" if line.holds else "c" if line.carried else "w" for line in each
    )
    return whole.verdict, "".join(letters)


@pytest.mark.parametrize(
    ("problem", "lines", "verdict", "letters"),
    [
        (INVERSE, [FORM, "A = 3/2, B = -1/2", ANSWER], "correct", "hhh"),
        (INVERSE, [FORM, "A + B = 1", "A/3 + B = 0", "so A = 1.5", ANSWER], "correct", "hhhhh"),
        (
            INVERSE,
            [FORM, "A = (1 - z^-1) X(z) at z = 1 = 3/2", "B = 1/(1 - z^-1)|_{z=1/3}", "= -0.5"],
            "partial",
            "hhhh",
        ),
        (
            INVERSE,
            ["X(z) = 1.5/(1 - z^-1) - 0.5/(1 - 0.333z^-1)", "x[n] = 1.5 - 0.5(0.333)^n for n >= 0"],
            "correct",
            "hh",
        ),
        (
            INVERSE,
            ["F(z) = X(z)/z", "F(z) = P/(z - p) + Q/(z - 1)", "p = 1/3", "Q = 3/2", "x[0] = 1", ANSWER],
            "correct",
            "hhhhhh",
        ),
        (INVERSE, ["Use partial fractions", "ROC: |z| > 1", ANSWER], "correct", "hhh"),
        (INVERSE, [FORM, "A = 1", "B = -1/2", "x[n] = (1 - (1/3)^n/2) u[n]"], "partial", "hwhc"),
        (INVERSE, [FORM, "A = 1", "B = -1/2", "x[n] = (2 - (1/3)^n/2) u[n]"], "partial", "hwhw"),
        (INVERSE, [FORM, "A + B = 2", "A/3 + B = 0", "A = 3"], "partial", "hwhc"),
        (INVERSE, [FORM, "A = 1", "X(z) = 1/(1 - z^-1) - (1/2)/(1 - z^-1/3)"], "partial", "hwc"),
        (INVERSE, ["X(z) = A/(1 - z^-1)", "A = 3/2"], "incorrect", "wc"),
        (INVERSE, ["X(z) = z/(z - 1)", "= 1/(1 - z^-1)", "x[n] = u[n]", ANSWER], "partial", "wcch"),
        (INVERSE, [FORM, "x[n] = 3/2 - (1/3)^n/2"], "partial", "hw"),
        (INVERSE, [FORM, "x[n] = (3/2 - (1/3)^n/2) u[n] + delta[n-300]"], "partial", "hw"),
        (INVERSE, [FORM, "A = (3/2", ANSWER], "partial", "h?h"),
        (INVERSE, ["z^2 - 4z/3 + 1/3 = 0", "z = 1, z = 0.333", "z = 3", ANSWER], "partial", "hhwh"),
        (INVERSE, ["X(z) = 1 + (4/3)z^-1 + 1.444z^-2 + ...", "X(z) = 1 + z^-1 + …"], "partial", "hw"),
        (INVERSE, ["z/(z - 1) <-> u[n]", "(1/3)^n u[n] ↔ 1/(z - 1/3)"], "partial", "hw"),
        (INVERSE, ["x[0] = lim_{z -> oo} X(z) = 1", "Y+(z) = X(z)", ANSWER], "correct", "hhh"),
        (
            INVERSE,
            ["X(z)/z = A/(z - 1) + B/(z - 1/3)", "A = 1", "X(z) = z/(z - 1) - 0.5z/(z - 1/3)"],
            "partial",
            "hwc",
        ),
        (
            {"task": "ztransform", "x": "n u[n]"},
            ["X(z) = -z d/dz (z/(z - 1))", "= z/(z - 1)^2"],
            "correct",
            "hh",
        ),
        (
            {"task": "ztransform", "x": "n u[n]"},
            ["X(z) = z d/dz (z/(z - 1))", "= -z/(z - 1)^2"],
            "incorrect",
            "wc",
        ),
        ({"task": "signal", "x": "2^-n u[n]"}, ["E = sum(4^-n, n=0..oo)", "= 4/3"], "correct", "hh"),
        ({"task": "signal", "x": "2^-n u[n]"}, ["E = 2"], "incorrect", "w"),
        (DIFFERENCE, ["yp[n] = 1", "yh(n) = A 2^n + B 3^n"], "partial", "hh"),
        (
            {"task": "iir", "wp": "0.2pi", "ws": "0.3pi", "passband": "1 dB", "stopband": "15 dB"},
            ["Ωp = 2tan(0.1pi) = 0.6498", "N >= 5.304", "N = 6", "N = 5"],
            "partial",
            "hhhw",
        ),
        (INVERSE, ["K = 7", "x[n] = x[n]"], "incorrect", "hh"),
        (INVERSE, ["= 3", "x[n] = 9^9^9^9"], "unreadable", "??"),
        (
            DIFFERENCE,
            [
                "λ^2 - 5λ + 6 = 0",
                "λ = 2 or λ = 3",
                "y_h[n] = C1 2^n + C2 3^n",
                "y_p[n] = K",
                "K - 5K + 6K = 2",
                "K = 1",
                "y[0] = 5y[-1] - 6y[-2] + 2 = 7",
                "C1 + C2 + 1 = 7",
                "C1 = -12; C2 = 18",
                "y[n] = 1 - 12 2^n + 18 3^n",
            ],
            "correct",
            "hhhhhhhhhh",
        ),
        (DIFFERENCE, ["y[n] = A 2^n + B 3^n", "A = -12"], "incorrect", "wc"),
        (DIFFERENCE, ["λ^2 + 5λ + 6 = 0", "λ = -2, -3"], "incorrect", "wc"),
        (DIFFERENCE, ["r^2 - 5r - 6 = 0"], "incorrect", "w"),
        (DIFFERENCE, ["λ1 = 2, λ2 = 1"], "incorrect", "w"),
        (DIFFERENCE, ["λ^2 - 5λ + 6 = 0", "λ = 2, 3", "λ1, λ2 = 2, 3"], "partial", "hhh"),
        (DIFFERENCE, ["m^2 - 5m + 6 = 0", "roots: m = 2 or 3", "m = 5/2 ± 1/2", "r = 7"], "partial", "hhhh"),
        (SYSTEM, ["λ + 0.5 = 0"], "incorrect", "w"),
        (INVERSE, [FORM, "A = A* = 3/2"], "partial", "hh"),
        ({"task": "dft", "x": "{1, 1, 1, 0}"}, ["X = [3, -j, 1, j]"], "correct", "h"),
        (
            DIFFERENCE,
            [
                "Y(z) - 5z^-1 Y(z) + 6z^-2 Y(z) = 2/(1 - z^-1)",
                "Y(z) = 2/((1 - z^-1)(1 - 2z^-1)(1 - 3z^-1))",
                "y[n] = 1 - 8 2^n + 9 3^n",
            ],
            "incorrect",
            "wcc",
        ),
        (
            FORWARD,
            ["X(z) = sum(x[n] z^-n, n=-oo..oo)", "= sum((a/z)^n, n=1..oo)", "= a/(z - a), ROC |z| > |a|"],
            "correct",
            "hhh",
        ),
        (FORWARD, ["X(z) = sum((a/z)^n, n=0..oo)", "= z/(z - a)"], "incorrect", "wc"),
        (FORWARD, ["X(z) = sum((a/z)^n, n=1..oo)"], "partial", "h"),
        (
            SYSTEM,
            [
                "Y(z) = 0.5z^-1 Y(z) + X(z)",
                "H(z) = Y(z)/X(z) = 1/(1 - 0.5z^-1)",
                "h[n] = 0.5^n u[n]",
                "stable: yes",
            ],
            "correct",
            "hhhh",
        ),
        (SYSTEM, ["Y(z) = 0.5z Y(z) + X(z)", "poles = 2"], "incorrect", "ww"),
        (
            {"task": "dft", "x": "{1, 2, 3, 4}"},
            ["X[0] = 10", "X(1) = 1 - 2j - 3 + 4j = -2 + 2j", "X[2] = 2", "X[k] = {10, -2+2j, -2, -2-2j}"],
            "partial",
            "hhwh",
        ),
        (
            {"task": "circular-convolve", "x": "{1, 2}", "h": "{3, 1}"},
            ["X[k] = {3, -1}", "Y[k] = X[k] H[k] = {12, -2}", "y[n] = {5, 7}"],
            "correct",
            "hhh",
        ),
        (
            {"task": "convolve", "x": "u[n]", "h": "2^-n u[n]"},
            ["y[n] = sum(x[k] h[n-k], k=-oo..oo)", "Y(z) = X(z) H(z)", "y[n] = (2 - 2^-n) u[n]"],
            "correct",
            "hhh",
        ),
    ],
)
def test_working(problem, lines, verdict, letters):
    assert outcome(problem, lines) == (verdict, letters)
