import numpy as np
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

from symdsp.algebra.balls import rough
from symdsp.algebra.facts import Facts
from symdsp.algebra.polynomial import Polynomial
from symdsp.algebra.roots import roots


def polynomial(*coefficients):
    return Polynomial.of(map(sp.sympify, coefficients))


@given(st.lists(st.integers(-4, 4), max_size=6), st.integers(1, 4))
def test_the_roots_multiply_back_to_the_polynomial(middle, last):
    found = roots(polynomial(1, *middle, last))
    places = [rough(root.value) for root in found for _ in range(root.order)]
    assert np.allclose(np.poly(places), [1, *middle, last])
    assert np.all(np.diff(np.abs(places)) > -1e-12)


def test_only_factors_with_no_plain_formula_are_approximate():
    assert not any(root.approximate for root in roots(polynomial(1, 0, 0, 0, 0, -2)))
    assert not any(root.approximate for root in roots(polynomial(1, 1, 1, 1, 1)))
    assert all(root.approximate for root in roots(polynomial(1, -1, 0, -1)))


def test_a_root_a_hair_inside_the_circle_is_told_from_one_on_it():
    def sides(poly):
        facts = Facts()
        return [
            (facts.less(facts.modulus(root.value), sp.S.One), facts.less(sp.S.One, facts.modulus(root.value)))
            for root in roots(poly)
        ]

    hair = sp.Rational(1, 10**120)
    assert sides(polynomial(1, -1, -1, -1, 1)).count((False, False)) == 2
    assert (False, False) not in sides(polynomial(1, -1, -1, -1, 1 - hair))
