"""Answers and the verdicts due to them.

To add one, put it under its problem and part in `fixtures/`, in the list named for its verdict or for its
mistake. Those under `incorrect` and `partial` fit no named mistake.
"""

import tomllib
from pathlib import Path

import pytest

from symdsp.grading.scheme import MISTAKES
from tests.grading.support import judged, key_for

PROBLEMS = [
    problem
    for path in sorted(Path(__file__).with_name("fixtures").glob("*.toml"))
    for problem in tomllib.loads(path.read_text(encoding="utf-8"))["problem"]
]


def rows(problem):
    for part, outcomes in problem["answers"].items():
        for outcome, answers in outcomes.items():
            named = ("partial" if outcome == "missing-step" else "incorrect", outcome)
            yield from (
                (part, answer, named if outcome in MISTAKES else (outcome, None)) for answer in answers
            )


@pytest.mark.parametrize(
    "problem", PROBLEMS, ids=lambda problem: " ".join(map(str, list(problem.values())[:2]))
)
def test_verdicts(problem):
    key = key_for(**{name: value for name, value in problem.items() if name != "answers"})
    found = [(part, answer, due, judged(key, part, answer)) for part, answer, due in rows(problem)]
    misjudged = [
        f"{part} = {answer}: {due} is due, not {got.verdict, got.mistake}. {got.feedback}"
        for part, answer, due, got in found
        if (got.verdict, got.mistake) != due or got.review
    ]
    assert not misjudged, "\n".join(misjudged)


def test_the_table_is_large_and_covers_every_mistake():
    outcomes = [due for problem in PROBLEMS for _, _, due in rows(problem)]
    assert len(outcomes) >= 500
    assert {mistake for _, mistake in outcomes} == {None, *MISTAKES}
