"""The judge as users meet it: in Python, on the command line and in files."""

import json
import subprocess
import sys

import pytest
import sympy as sp

import symdsp
from symdsp.api.judging import Submission, judge
from symdsp.api.worker import Worker
from symdsp.grading.scheme import Scheme
from tests.grading.support import key_for
from tests.support import run_symdsp


@pytest.fixture(scope="module")
def solution():
    return symdsp.ztransform("(1/3)^n u[n]")


def test_parts_are_judged_and_scored_apart(solution):
    verdict = solution.check(X="3z/(3z - 1)", roc="|z| < 1/3", points={"X": 3})
    assert (verdict.verdict, verdict.score, verdict.points, bool(verdict)) == ("partial", 3, 4, False)
    assert verdict.parts["roc"].mistake == "wrong-side"


def test_a_teacher_sets_credit_and_rounding(solution):
    slip = solution.check("z/(z + 1/3)", points=4, credit={"sign": 0.25})
    assert (slip.verdict, slip.score) == ("partial", 1)
    grades = [solution.check("z/(z - 0.32)", rounding=each).verdict for each in (None, "5%")]
    assert grades == ["incorrect", "correct"]
    assert solution.check("z/(z - 0.33333)", rounding="exact").verdict == "incorrect"


def test_python_values_are_answers(solution):
    z = sp.Symbol("z")
    assert solution.check(X=z / (z - sp.Rational(1, 3)), roc=solution.roc)
    assert symdsp.dft([1, 2]).check(X=[3, -1.0])
    assert symdsp.classify("y[n] = x[n]^2").check(linear=False)


def test_feedback_shows_the_reading_and_not_the_answer(solution):
    verdict = solution.check(X="z/(z-1)(z-2)")
    for text in (repr(verdict), verdict._repr_markdown_(), json.dumps(verdict.to_dict(), ensure_ascii=False)):
        assert "read as" in text
        assert "1/3" not in text and "{3}" not in text


@pytest.mark.parametrize("answer", ["", " ", ..., object, "<b>x</b> $(ls)", "notes.txt", "\x1b[2J"])
def test_a_hopeless_answer_gets_feedback(solution, answer):
    verdict = solution.check(X=answer)
    assert verdict.verdict == "unreadable"
    assert "\x1b" not in repr(verdict) and "<b>" not in verdict._repr_markdown_()


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"x_": "1"}, "no part 'x_'"),
        ({"X": "1", "points": -1}, "0 or more"),
        ({"X": "1", "credit": {"sing": 1}}, "sign"),
    ],
)
def test_a_bad_request_is_refused(solution, given, words):
    with pytest.raises(symdsp.Refused, match=words):
        solution.check(**given)


def test_an_answer_that_takes_too_long_costs_only_itself():
    derivation, worker = key_for("signal", x="u[n]").derivation, Worker()
    slow = "(" + " + ".join(f"cos(n/{k}) {k}^n" for k in range(2, 9)) + ")^3 (1 + sin(n + sqrt(2)))^9"
    found = judge(worker, derivation, Submission({"even": slow, "power": "1/2"}), Scheme(), seconds=0.3)
    worker.stop()
    assert ("Timed out" in found.parts["even"].feedback, found.parts["even"].review) == (True, True)
    assert found.parts["power"].verdict == "correct"


def test_a_script_needs_no_main_guard_and_imports_nothing_from_its_folder(tmp_path):
    (tmp_path / "sympy.py").write_text("raise SystemExit(9)")
    script = "import symdsp; print(symdsp.limits('z/(z-1)').check(final='1').verdict)"
    done = subprocess.run([sys.executable, "-P", "-c", script], cwd=tmp_path, capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("correct\n", "")


def test_the_command_on_one_problem(tmp_path):
    (tmp_path / "working.txt").write_text(
        "X(z) = 1/(1 - 2z^-1)\r\n\r\nx[n] = 2^n u[-n-1]\r\n", encoding="utf-16"
    )
    problem = ("check", "inverse-z", "z/(z - 2)", "--roc", "stable", "--format", "json")
    done = run_symdsp(*problem, "--answer", "x[n] = -2^n u[-n-1]", "--working", tmp_path / "working.txt")
    result = json.loads(done.stdout)["results"][0]
    assert (done.returncode, result["verdict"], result["first_wrong_line"]) == (1, "partial", 2)
    assert not {"answer", "steps"} & result.keys()


def test_the_command_on_a_file(tmp_path):
    problem = '[[problem]]\ntask = "ztransform"\nx = "2^n"\n'
    (tmp_path / "a.toml").write_text(f'{problem}claimed = {{ X = "none" }}\n{problem}')
    done = run_symdsp("check", tmp_path / "a.toml")
    assert (done.returncode, "Verdict: correct" in done.stdout, "claim nothing" in done.stderr) == (
        0,
        True,
        True,
    )
    assert "holding for all n" not in done.stdout
