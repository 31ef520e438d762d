import pytest
import sympy as sp
from hypothesis import given

from symdsp.algebra.balls import rough
from symdsp.algebra.normalise import normalise
from symdsp.notation.inputs.sequences import read_sequence
from symdsp.notation.scope import Scope
from tests.support import exact, samples, sequences


def normal(text):
    tree = read_sequence(text).tree
    scope = Scope([tree])
    return normalise(scope.exact(tree), scope.facts), scope.facts


@given(sequences())
def test_the_normal_form_has_the_same_samples(text):
    sequence, facts = normal(text)
    for form in (sequence, sequence.disjoint(facts), sequence.cut_at_origin()):
        assert [rough(form.at(sp.Integer(k), facts)) for k in range(-6, 13)] == pytest.approx(
            samples(exact(text))
        )


@pytest.mark.parametrize(
    ("text", "zero"),
    [
        ("6^n cos(pi n) u[n] - (-6)^n u[n]", True),
        ("4(1/4)^n u[n] - 4delta[n] - (1/4)^(n-1) u[n-1]", True),
        ("cos(pi n/4)^2 - (1 + cos(pi n/2))/2", True),
        ("a^n (u[n] - u[n-N]) + a^n u[n-N] - a^n u[n]", True),
        ("(1/2)^n u[n] - (1/2)^n (u[n] - u[n-1000000])", False),
        ("n u[n] - n u[n-2]", False),
    ],
)
def test_equality_is_decided(text, zero):
    sequence, facts = normal(text)
    assert sequence.is_zero(facts) is zero


def test_a_long_pulse_is_one_piece():
    sequence, facts = normal("(1/2)^n (u[n] - u[n-1000000])")
    assert len(sequence.disjoint(facts).pieces) == 1
