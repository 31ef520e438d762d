"""Over every task: its own answers are right in any form, and wrong once they are spoiled."""

from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.grading.lists import items_of
from symdsp.grading.slips import each_changed
from symdsp.notation.text import to_text
from symdsp.notation.typeset import to_latex
from symdsp.topics import all_tasks
from tests.grading.support import judged, key_for
from tests.problems import SAMPLE_PROBLEMS
from tests.support import exact, samples, sequences

every_problem = pytest.mark.parametrize(
    ("task", "inputs"), SAMPLE_PROBLEMS, ids=lambda value: str(value)[:40]
)


def formulas(key):
    """Each part that a student could type out in full."""
    for part in key.derivation.parts:
        value = part.value
        if isinstance(value, t.Data) and value.values.size <= 40:
            value = t.Samples(tuple(items_of(value)), value.start)
        if isinstance(value, t.Node) and not isinstance(value, t.Data) and len(items_of(value)) <= 40:
            yield part.name, value


def test_every_task_has_a_sample_problem():
    assert {task for task, _ in SAMPLE_PROBLEMS} == all_tasks().keys()


@every_problem
def test_the_printed_answer_is_correct(task, inputs):
    key = key_for(task, **inputs)
    answers = [(name, printer(value)) for name, value in formulas(key) for printer in (to_text, to_latex)]
    for part in key.derivation.parts:
        answers += [(part.name, to_text(form)) for _, form in part.also]
        if isinstance(part.value, bool) or part.state == "none":
            answers.append((part.name, {True: "yes", False: "no", None: "none"}[part.value]))
    found = [(name, text, judged(key, name, text)) for name, text in answers]
    assert [(name, text, each.feedback) for name, text, each in found if each.verdict != "correct"] == []


def rewritten(node):
    """The same value in other words."""
    match node:
        case t.Add(terms):
            return [t.Add(terms[::-1]), t.Neg(t.Add(tuple(map(b.neg, terms))))]
        case t.Div(top, bottom):
            return [t.Div(t.Mul((b.number(3), top)), t.Mul((b.number(3), bottom)))]
        case t.Call("u", (index,)) if "n" in t.free_names(index):
            later = b.call("u", b.sub(index, t.ONE))
            return [t.Add((b.call("delta", index), later))]
        case t.Call("cos", (angle,)):
            return [b.call("sin", b.add(angle, b.div(t.PI, b.number(2))))]
    return []


def spoiled(node):
    match node:
        case t.Num(value) if value:
            return [replace(node, value=value * Fraction(11, 10), places=node.places + 1)]
        case t.Add(terms):
            return [t.Add((*terms[:-1], b.neg(terms[-1])))]
        case t.Call("u" | "delta", (index,)) if "n" in t.free_names(index):
            return [b.call(node.name, b.sub(index, t.ONE))]
    return []


@every_problem
@settings(max_examples=3)
@given(st.randoms(use_true_random=False))
def test_an_equivalent_form_is_correct(task, inputs, random):
    key = key_for(task, **inputs)
    for name, value in formulas(key):
        forms = list(each_changed(value, rewritten))
        if forms and key.form(name) != "fractions":
            text = to_text(random.choice(forms))
            assert judged(key, name, text).verdict == "correct", (name, text)


@every_problem
@settings(max_examples=3)
@given(st.randoms(use_true_random=False))
def test_a_spoiled_answer_is_never_correct(task, inputs, random):
    key = key_for(task, **inputs)
    for name, value in formulas(key):
        variable = key.variable(key.derivation.part(name))
        if isinstance(value, t.Rel | t.Logic | t.Words | t.Ring) or value in (t.INFINITY, t.Samples(())):
            continue
        if isinstance(value, t.Samples):
            items = items_of(value)
            place = random.randrange(len(items))
            items[place] = b.add(b.mul(b.number(Fraction(11, 10)), items[place]), b.number(Fraction(1, 7)))
            wrong = [t.Samples(tuple(items), value.start)]
        else:
            wrong = [t.Add((t.Mul((b.number(Fraction(11, 10)), value)), b.number(Fraction(1, 7))))]
        if variable == "n" and not isinstance(value, t.Samples) and key.form(name) != "one-period":
            wrong.append(b.add(value, b.call("delta", b.sub(b.N, b.number(random.randrange(30, 5000))))))
        for each in wrong:
            assert judged(key, name, to_text(each)).verdict != "correct", (name, to_text(each))


@settings(max_examples=25)
@given(sequences(), st.randoms(use_true_random=False))
def test_one_changed_sign_coefficient_or_index_is_never_correct(x, random):
    key = key_for("convolve", x=x, h="delta[n]")
    wrong = to_text(random.choice(list(each_changed(key.derivation.formula("y"), spoiled)) or [t.ONE]))
    verdict = judged(key, "y", wrong)
    if verdict.verdict == "correct":  # a step may have moved over a sample that is zero anyway
        import symdsp

        assert samples(symdsp.convolve(wrong, "delta[n]").y) == pytest.approx(samples(exact(x)))
    assert not verdict.review
