import pytest
from click.testing import CliRunner

import symdsp
from symdsp.classroom.generate import worked
from symdsp.classroom.practice_hints import ASIDES
from symdsp.cli.main import commands
from symdsp.notation.text import to_text
from tests.support import ROOT

ANSWER = "(2 − (1/2)ⁿ) u[n]"


@pytest.fixture
def question():
    return symdsp.exercise("inverse-z", X="1/(1 - 3/2 z^-1 + 1/2 z^-2)", roc="causal")


def all_hints(question):
    hints = []
    while (hint := repr(question.hint())).startswith("Hint"):
        hints.append(hint)
    return hints


def test_the_answer_is_shown_only_by_solution(question):
    shown = [repr(question), question._repr_markdown_(), repr(question.check("u[n]")), *all_hints(question)]
    assert not any(ANSWER in each for each in shown)
    assert ANSWER in repr(question.solution())
    assert 'check(x="…")' in shown[0] and "$" in shown[1]


def test_verdicts_name_the_mistake(question):
    assert question.check(x="2u[n] - 0.5^n u[n]") and question.check(question.solution().x)
    assert question.check("2u[n] + 0.5^n u[n]").parts["x"].mistake == "sign"
    assert question.check("2 - 0.5^n").parts["x"].mistake == "missing-step"


@pytest.mark.parametrize(
    ("in_order", "named", "words"),
    [
        ((), {}, "No answer"),
        ((...,), {}, "No answer"),
        ((), {"x": ...}, "No answer"),
        ((), {"x": "…"}, "No answer"),
        ((), {"x": " "}, "No answer"),
        ((), {"working": ...}, "No answer"),
        ((), {"x": "2^n u[n"}, "never closed"),
        ((), {"x": object()}, "cannot be read"),
        ((), {"x": lambda n: n}, "not a Python function"),
        ((), {"xx": "u[n]"}, "Did you mean x"),
        ((), {"self": "u[n]"}, "no part"),
        (("u[n]", "u[n]"), {}, "one answer for each part"),
        (("u[n]",), {"x": "u[n]"}, "one answer for each part"),
    ],
)
def test_whatever_is_given_gets_feedback(question, in_order, named, words):
    verdict = question.check(*in_order, **named)
    assert (verdict.verdict, verdict.score, verdict.points) == ("unreadable", 0, 1)
    assert words in " ".join(repr(verdict).split())


def test_every_part_asked_counts_with_the_teachers_points():
    question = symdsp.exercise("ztransform", "2^n u[n]", points={"X": 3}, credit={"wrong-side": 0.25})
    assert question.ask == ("X", "roc")
    assert question.check("z/(z - 2)", "|z| > 2").score == 4
    assert question.check("z/(z - 2)", "|z| < 2").score == 3.25
    assert question.check(X="z/(z - 2)").verdict == "partial"
    assert question.check(working=["X(z) = sum((2/z)^n, n=0..oo)", "= z/(z + 2)"]).first_wrong_line == 2


def test_hints_come_one_step_at_a_time(question):
    hints = all_hints(question)
    assert [each.split("\n")[0] for each in hints] == [f"Hint {k} of 5" for k in range(1, 6)]
    assert "Factor" in hints[0] and "Cover up" in hints[3]
    assert "solution()" in repr(question.hint()) + repr(question.hint(0))
    assert repr(question.hint(2)) == hints[1] and repr(question.hint()) == hints[2]


def test_hints_keep_to_the_parts_asked():
    (hint,) = all_hints(symdsp.exercise("classify", "y[n] = n x[n]", ask="stable"))
    assert "stable" in hint
    assert "magnitude" not in "".join(all_hints(symdsp.exercise("dft", "{1, 2, 3}")))
    assert "magnitude" in all_hints(symdsp.exercise("dft", "{1, 2, 3}", ask=["phase"]))[-1]


def test_the_asides_are_rules_that_exist():
    source = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "symdsp/topics").rglob("*.py"))
    assert [rule for rule in ASIDES if f'"{rule}"' not in source] == []


@pytest.mark.parametrize(
    ("task", "inputs", "ask"),
    [
        ("sample", {"signal": "cos(100 pi t)"}, ("nyquist_rate_hz",)),
        ("sample", {"signal": "cos(100 pi t)", "fs": 80}, ("x",)),
        ("fir", {"cutoff": "pi/2", "M": 4}, ("h",)),
        ("limits", {"X": "z/(z - 2)"}, ("initial", "final")),
    ],
)
def test_the_parts_asked_by_default(task, inputs, ask):
    assert symdsp.exercise(task, **inputs).ask == ask


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({}, "ambiguous"),
        ({"roc": "causal", "ask": "y"}, "no part 'y'"),
        ({"roc": "causal", "points": {"roc": 2}}, "not asked"),
        ({"roc": "causal", "X": "z"}, "each input of inverse-z once"),
    ],
)
def test_a_question_that_cannot_be_marked_is_refused_when_it_is_posed(keys, words):
    with pytest.raises(symdsp.Refused, match=words):
        symdsp.exercise("inverse-z", "z/(z - 1/2)", **keys)


def test_a_fresh_question_can_be_had_again_from_its_seed():
    question = symdsp.practice("dft", level=2)
    assert symdsp.practice("dft", 2, question.seed).inputs == question.inputs
    assert len({symdsp.practice(seed=seed).task for seed in range(4)}) > 1


def drill(*lines, arguments=("ztransform", "--seed", "5")):
    result = CliRunner().invoke(commands, ["practice", *arguments], input="".join(f"{x}\n" for x in lines))
    assert result.exit_code == 0
    return result.output


def answers(seed):
    return [to_text(part.value) for part in worked("ztransform", 1, seed)[1].parts]


def test_a_drill_gives_verdicts_hints_and_solutions():
    (X, roc), (next_X, next_roc) = answers("5"), answers("5/1")
    output = drill(X, roc, "", f"-({next_X})", "?", next_X, next_roc, "solution", "skip", "quit", "unread")
    marks = ["✓ X", "✓ ROC", "Question 2", "(sign)", "Hint 1 of", "✓ X", "Question 3", "X(z) =", "Question 5"]
    for mark in marks:
        assert mark in output
        output = output.partition(mark)[2]
    assert output.endswith(
        "4 questions: 2 passed over, 1 right first time, 1 right after a hint or a retry.\n"
    )


def test_a_drill_ends_at_its_count_or_at_the_end_of_input():
    assert drill().endswith("No question was finished.\n")
    output = drill(*["skip"] * 3, arguments=("dft", "limits", "--count", "2"))
    assert "(dft)" in output and "(limits)" in output and "Question 3" not in output
