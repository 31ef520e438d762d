import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

from symdsp.algebra.equality import is_zero
from symdsp.algebra.polar_form import polar
from symdsp.algebra.scalars import tidy
from symdsp.algebra.symbols import Cos, Impulse, Multiple, Sin, Step

a, w = sp.symbols("a w", real=True, nonzero=True)
FIFTH = sp.pi / 5


@pytest.mark.parametrize(
    ("expr", "simplest"),
    [
        ((1 + sp.I) / (2 - sp.I), sp.Rational(1, 5) + 3 * sp.I / 5),
        (4 / (1 + sp.sqrt(5)), sp.sqrt(5) - 1),
        ((1 - a**2) / (1 + a), 1 - a),
        ((1 - Cos(w) * sp.exp(-sp.I * w)) / (1 - sp.exp(-2 * sp.I * w)), sp.S.Half),
        (2 * Cos(FIFTH) - 2 * Cos(2 * FIFTH), 1),
        (Sin(w) ** 2 + Cos(w) ** 2, 1),
        (sum(sp.exp(2 * sp.pi * sp.I * k / 7) for k in range(7)), 0),
    ],
)
def test_tidy(expr, simplest):
    assert tidy(expr) == simplest


LEAVES = st.sampled_from(
    [
        a,
        sp.I,
        sp.sqrt(2),
        sp.sqrt(3),
        sp.S.Half,
        sp.S(3),
        Cos(w),
        Sin(w),
        Cos(FIFTH),
        sp.exp(sp.I * FIFTH),
        sp.exp(sp.I * w),
    ]
)
EXPRESSIONS = st.recursive(
    LEAVES,
    lambda inner: st.builds(
        lambda x, y, k: (x + y, x - y, x * y, x / (y + 11))[k], inner, inner, st.integers(0, 3)
    ),
    max_leaves=6,
)


@given(EXPRESSIONS)
def test_tidy_keeps_the_value(expr):
    def number(e):
        return complex(e.replace(Cos, sp.cos).replace(Sin, sp.sin).subs({a: -0.37, w: 1.1}))

    assert number(tidy(expr)) == pytest.approx(number(expr), abs=1e-9)


def test_a_tiny_difference_is_not_zero():
    assert not is_zero(sp.sqrt(1 + sp.Rational(1, 10**300)) - 1)
    assert not is_zero(sp.Abs(a) - a)
    assert is_zero(sp.sqrt(3 + 2 * sp.sqrt(2)) - 1 - sp.sqrt(2))


@pytest.mark.parametrize(
    ("point", "turn"), [(1 + sp.I, "1/4"), (-1 + sp.I, "3/4"), (-1 - sp.I, "-3/4"), (-sp.sqrt(2), "1")]
)
def test_polar_form_has_the_right_quadrant(point, turn):
    assert polar(point) == (sp.sqrt(2), sp.Rational(turn) * sp.pi)


def test_a_third_quadrant_angle_is_principal():
    from symdsp.algebra.polar_form import polar

    assert polar(-2 - sp.I)[1].evalf() == pytest.approx(-2.677945044588987)


def test_a_step_in_a_parameter_is_not_zero_for_being_off_at_generic_points():
    N, m = sp.Symbol("N", integer=True, positive=True), sp.Symbol("m", integer=True)
    for gate in (Step(2 - N), Impulse(m + 1), Step(m) * Step(1 - m), Multiple(m - 2, 97), 1 - Step(N - 2)):
        assert not is_zero(gate)
    assert is_zero(Step(m) + Step(-m - 1) - 1) and is_zero(m * Impulse(m))


@pytest.mark.parametrize("name", ["N", "M", "L", "m", "n0"])
def test_a_periodic_function_of_an_integer_is_not_zero_for_vanishing_at_a_few(name):
    count = sp.Symbol(name, integer=True, positive=True)
    for period in range(2, 7):
        waves = [Sin(sp.pi * (count - k) / period) for k in range(period)]
        assert is_zero(sp.Mul(*waves))
        assert not any(is_zero(sp.Mul(*waves[:k], *waves[k + 1 :])) for k in range(period))
