import cmath
import math

import pytest
from flint import ctx

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.notation.inputs.sequences import read_sequence
from symdsp.notation.inputs.values import tree_of
from symdsp.numeric.evaluate import Evaluator


@pytest.mark.parametrize("evaluator", [Evaluator(), Evaluator().quick], ids=["balls", "doubles"])
@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("u[n-1]/n", [0, 0, 1, 0.5]),
        ("1/n!", [0, 1, 1, 0.5]),
        ("sin(n)/n", [math.sin(1), 1, math.sin(1), math.sin(2) / 2]),
        ("{1, ↑2, 3}", [1, 2, 3, 0]),
        ("n for n odd; 7 otherwise", [-1, 7, 1, 7]),
        ("sqrt(n)", [1j, 0, 1, math.sqrt(2)]),
        ("sum((1/2)^k, k=n..oo)", [4, 2, 1, 0.5]),
    ],
)
def test_values(evaluator, text, values):
    with ctx.workprec(192):
        found = evaluator.over(read_sequence(text).tree, n=[-1, 0, 1, 2])
    assert [complex(each) for each in found] == pytest.approx(values)


def test_a_divergent_sum_has_no_value():
    assert cmath.isnan(Evaluator().quick.over(tree_of("sum(1, k=0..oo)"))[0])


@pytest.mark.parametrize(
    ("kind", "body", "args", "expected"),
    [
        ("limit", "(z^2 - 1)/(z - 1)", [1], 2),
        ("at", "(z^2 - 4)/(z - 2)", [2], 4),
        ("derivative", "z^5", [3], 60 * 9),
        ("residue", "z^4/(z - 2)^3", [2, 3], 24),
    ],
)
def test_calculus(kind, body, args, expected):
    with ctx.workprec(192):
        found = Evaluator().over(t.Bind(kind, tree_of(body), "z", tuple(map(b.number, args))), z=3)[0]
        assert found.contains(expected)
        assert found.rad() < 1e-6
