import pytest

from symdsp.notation.inputs.assumptions import read_assumptions
from symdsp.notation.inputs.values import tree_of
from symdsp.notation.scope import Scope


@pytest.mark.parametrize(
    ("assumed", "left", "right", "less"),
    [
        ("|a| < 1", "|a|", "1/|a|", True),
        ("|a| < 1", "a^2", "1", True),
        ("|a| < 1", "a", "0", None),
        ("|a| < 1", "|a|", "1/2", None),
        ("0 < a < 1/2", "|a|", "1/2", True),
        ("-3 < a < -2", "|a|", "2", False),
        ("|a| < |b|, |b| < 1", "|a|", "1", True),
        ("a > 0", "e^(-a T)", "1", True),
        ("a > 0", "a", "1000000", None),
        ("N > 1", "N", "2", False),
        ("N < 10", "0", "N", True),
        ("N >= 0", "0", "N", None),
        ("0 < w < pi", "0", "sin(w)", True),
        ("0 < w < 3", "w", "pi", True),
        ("0 < w < 4", "w", "pi", None),
        ("K positive integer", "K", "1", False),
    ],
)
def test_comparisons_are_proved_or_left_open(assumed, left, right, less):
    trees = [tree_of(left), tree_of(right)]
    scope = Scope(trees, read_assumptions(assumed))
    assert scope.facts.less(*map(scope.exact, trees)) is less
