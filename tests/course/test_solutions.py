"""Every problem of the course is solved once, and the errata page must say what the judge finds."""

import re
import runpy

import pytest

from symdsp.api.batch import attempt, judged
from symdsp.api.course import course
from symdsp.api.worker import Worker
from tests.support import ROOT

ERRATA = runpy.run_path(str(ROOT / "tools/errata.py"))
PAGE = (ROOT / "docs/errata.md").read_text(encoding="utf-8")
PROBLEMS = course().problems
CHAPTERS = list(dict.fromkeys(problem.chapter for problem in PROBLEMS))
STALE = "run python tools/errata.py"


def errata_of(chapter):
    found = re.search(rf"^## {re.escape(chapter)}\n.*?(?=^## )", PAGE, re.M | re.S)
    return found[0] if found else ""


@pytest.fixture(scope="module")
def worker():
    judge = Worker()
    yield judge
    judge.stop()


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_a_chapter_is_solved_and_its_errata_are_current(chapter, worker):
    entries = [judged(worker, each, attempt(each), 300) for each in PROBLEMS if each.chapter == chapter]
    assert [(entry.id, entry.error) for entry in entries if entry.status != "solved"] == []
    assert [entry.id for entry in entries if not all(c.passed for c in entry.derivation.checks)] == []
    parts = [
        (entry.id, part) for entry in entries if entry.judgement for part in entry.judgement.parts.values()
    ]
    assert [name for name, part in parts if part.verdict == "unreadable"] == []
    assert errata_of(chapter) == ERRATA["chapter_text"](chapter, entries), STALE


def test_the_errata_page_holds_nothing_else():
    assert ERRATA["HEAD"] + "".join(map(errata_of, CHAPTERS)) + ERRATA["tail"]() == PAGE, STALE


def test_each_problem_has_a_name_of_its_own_a_statement_and_a_place():
    assert len({problem.id for problem in PROBLEMS}) == len(PROBLEMS) > 270
    for problem in PROBLEMS:
        assert re.fullmatch(r"[a-z0-9]+(-[a-z0-9]+)*", problem.id)
        assert problem.title and problem.statement and problem.chapter
        assert re.match(r"[AB][, ]", problem.source)
