from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import symdsp
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.notation.inputs.sequences import read_sequence
from symdsp.notation.parser import Parser, parse
from symdsp.notation.text import to_ascii, to_text
from symdsp.notation.typeset import to_latex
from symdsp.numeric.evaluate import Evaluator
from tests.support import sequences

NAMES = ["n", "z", "a", "d", "p", "r", "x", "w", "c", "w0", "theta", "N", "M1", "nd", "y_h"]
LEAVES = st.sampled_from(
    [*map(t.Sym, [*NAMES, "pi", "j", "e"]), *map(b.number, (1, 2, 13)), t.Num(Fraction(1, 4), places=2)]
)


def grow(inner):
    pairs = st.tuples(inner, inner)
    return st.one_of(
        st.builds(b.neg, inner),
        *(
            pairs.map(lambda pair, join=join: join(*pair))
            for join in (b.add, b.sub, b.mul, b.mul, b.div, b.power)
        ),
        st.builds(b.call, st.sampled_from(["cos", "abs", "sqrt", "u"]), inner),
    )


def number(tree):
    names = {"omega": "w", "omega0": "w0", "n_d": "nd"}
    point = {name: 0.4 + 0.11 * NAMES.index(names.get(name, name)) for name in t.free_names(tree)}
    return Evaluator().quick.over(tree, **point)[0]


@settings(max_examples=600)
@given(st.recursive(LEAVES, grow, max_leaves=7), st.sampled_from([to_text, to_ascii]))
def test_printed_text_parses_back_to_itself(tree, printer):
    text = printer(tree)
    again, warnings = parse(text, Parser.expression)
    assert (printer(again), warnings) == (text, [])
    if np.isfinite(number(tree)):
        assert number(again) == pytest.approx(number(tree))


@settings(max_examples=10)
@given(sequences())
def test_printed_answers_read_back_as_the_same_problem(text):
    forward = symdsp.ztransform(text).to_dict()["answer"]
    for spelling in ("text", "latex"):
        back = symdsp.inverse_z(forward["X"][spelling], roc=forward["roc"]["text"])
        assert back.warnings == ()
        printed = read_sequence(back.to_dict()["answer"]["x"][spelling]).tree
        indices = list(range(-6, 9))
        assert Evaluator().quick.over(printed, n=indices) == pytest.approx(
            Evaluator().quick.over(read_sequence(text).tree, n=indices)
        )


@pytest.mark.parametrize(
    ("X", "x"),
    [
        ("1/(1 - z^-1/2)", "(1/2)ⁿ u[n]"),
        ("1/(1 - 0.5z^-1)", "(0.5)ⁿ u[n]"),
        ("1/(z - 1/4)", "(1/4)ⁿ⁻¹ u[n−1]"),
        ("1/(1 - z^-1/2)^3", "((n + 1)(n + 2)/2)(1/2)ⁿ u[n]"),
        ("z^2/(z^2 - sqrt(2) z + 1)", "√2 cos(πn/4 − π/4) u[n]"),
        ("1/(1 - j z^-1)", "jⁿ u[n]"),
    ],
)
def test_answers_are_written_as_textbooks_do(X, x):
    assert symdsp.inverse_z(X, "causal").to_dict()["answer"]["x"]["text"] == x


def test_latex():
    assert to_latex(read_sequence("(1/2)^(n/2) cos(w0 n)").tree) == (
        r"\left( \frac{1}{2} \right)^{n / 2} \thinspace \cos(\omega_{0} n)"
    )
