import pytest

import symdsp
from tests.support import assert_all_checked, assert_same_function, exact

X, Y = "(1/2)^n u[n]", "(1/3)^n u[n]"


@pytest.mark.parametrize(
    ("name", "inputs", "result"),
    [
        ("linearity", {"y": Y, "by": [2, 3]}, "2*z/(z - 1/2) + 3*z/(z - 1/3)"),
        ("shift", {"by": 2}, "1/(z*(z - 1/2))"),
        ("scaling", {"by": 3}, "z/(z - 3/2)"),
        ("reversal", {}, "1/(1 - z/2)"),
        ("differentiation", {}, "z/2/(z - 1/2)**2"),
        ("conjugation", {"x": "(j/2)^n u[n]"}, "z/(z + j/2)"),
        ("real-part", {"x": "(j/2)^n u[n]"}, "z**2/(z**2 + 1/4)"),
        ("convolution", {"y": Y}, "z**2/((z - 1/2)*(z - 1/3))"),
        ("correlation", {"y": Y}, "z/((z - 1/2)*(1 - z/3))"),
        ("multiplication", {"y": Y}, "z/(z - 1/6)"),
        ("one-sided-delay", {"x": "(1/2)^n", "by": 1}, "2*z/(z - 1/2)"),
        ("one-sided-advance", {"by": 2}, "z/(z - 1/2)/4"),
    ],
)
def test_properties(name, inputs, result):
    solution = symdsp.theorem(name, **{"x": X} | inputs)
    assert_same_function(solution.result, result)
    assert_all_checked(solution)


def test_parseval():
    assert symdsp.theorem("parseval", X).result == exact("4/3")
