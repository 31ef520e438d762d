import pytest

import symdsp

PROPERTIES = ("linear", "time_invariant", "causal", "stable", "memoryless")


@pytest.mark.parametrize(
    ("rule", "truths"),
    [
        ("x[n]^2", "01111"),
        ("n x[n]", "10101"),
        ("x[-n]", "10010"),
        ("x[2n]", "10010"),
        ("x[n] + 3", "01111"),
        ("e^x[n]", "01111"),
        ("x[n] cos(pi n/3)", "10111"),
        ("sum(x[k], k=-oo..n)", "11100"),
        ("x[n+1] - x[n]", "11010"),
        ("max(x[n], x[n-1])", "01110"),
        ("median(x[n-1], x[n], x[n+1])", "01010"),
        ("0.5y[n-1] + x[n]", "11110"),
    ],
)
def test_rules(rule, truths):
    solution = symdsp.classify(f"y[n] = {rule}")
    assert [getattr(solution, name) for name in PROPERTIES] == [digit == "1" for digit in truths]
    assert all(check.passed for check in solution.checks)


@pytest.mark.parametrize(
    ("rule", "invertible", "passive", "lossless"),
    [
        ("x[n-2]", True, True, True),
        ("x[2n]", False, True, False),
        ("2x[n]", True, False, False),
        ("x[n^2]", False, False, False),
        ("x[|n|]", False, False, False),
    ],
)
def test_energy_and_inverses(rule, invertible, passive, lossless):
    solution = symdsp.classify(f"y[n] = {rule}")
    assert (solution.invertible, solution.passive, solution.lossless) == (invertible, passive, lossless)


def test_what_is_neither_proved_nor_refuted_is_undecided():
    stable = symdsp.classify("y[n] = y[n-1]^2 sin(n) + x[n]").stable
    assert stable is symdsp.UNDECIDED
    with pytest.raises(symdsp.SymdspError):
        bool(stable)


def test_the_bounded_input_is_printed_as_a_sequence():
    assert "|x_s[n]| ≤ B" in repr(symdsp.classify("y[n] = x[n+1] x[n-1]"))
