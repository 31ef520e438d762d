"""Solve and judge problems one after another, so that no failure or endless problem stops the rest."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace

from symdsp.api.judging import Submission, judge
from symdsp.api.problem_files import Problem
from symdsp.api.worker import Lost, TimedOut, Worker
from symdsp.base.errors import CheckFailed, Refused
from symdsp.base.limits import SECONDS_IN_BATCH
from symdsp.grading.scheme import Scheme
from symdsp.render.sheet import Entry, Status
from symdsp.topics import find_task


def _unsolved(problem: Problem, status: Status, error: str) -> Entry:
    return replace(_entry(problem), status=status, error=error)


def _entry(problem: Problem) -> Entry:
    return Entry(
        problem.id,
        problem.task,
        title=problem.title,
        statement=problem.statement,
        source=problem.source,
        chapter=problem.chapter,
    )


def attempt(problem: Problem) -> Entry:
    from symdsp.derivation.solve import solve

    if problem.fault or problem.task is None:
        return _unsolved(problem, "refused", problem.fault)
    try:
        task = find_task(problem.task)
        return replace(_entry(problem), task=task.name, derivation=solve(task, problem.inputs))
    except Refused as error:
        return _unsolved(problem, "refused", str(error))
    except CheckFailed as error:
        return _unsolved(problem, "failed", str(error))
    except Exception as error:  # a fault of ours must not cost the other problems
        cause = f"{type(error).__name__}: {str(error)[:200]}"
        return _unsolved(
            problem,
            "failed",
            f"symdsp could not finish this problem ({cause}). That is a fault in symdsp; please report "
            "the problem as you typed it.",
        )


def attempt_in(worker: Worker, problem: Problem, seconds: float = SECONDS_IN_BATCH) -> Entry:
    if problem.fault:
        return _unsolved(problem, "refused", problem.fault)
    try:
        return worker.call(f"{__name__}:attempt", problem, seconds=seconds)
    except TimedOut:
        cause = (
            f"Timed out: a problem in a batch has a limit of {seconds:g} s. Solve it by itself, or make "
            "it smaller."
        )
        return _unsolved(problem, "refused", cause)
    except Lost:
        cause = (
            "The work on this problem ended without a result, perhaps for lack of memory. Make it smaller."
        )
        return _unsolved(problem, "failed", cause)


def judged(worker: Worker, problem: Problem, entry: Entry, seconds: float = SECONDS_IN_BATCH) -> Entry:
    """With the verdict on whatever the problem claims."""
    try:
        submission = Submission.read(problem.judging.get("claimed"), problem.judging.get("working"))
        if entry.derivation is None or not submission:
            return entry
        return replace(
            entry,
            judgement=judge(worker, entry.derivation, submission, Scheme.read(problem.judging), seconds),
        )
    except Refused as error:
        return _unsolved(problem, "refused", str(error))


def attempt_all(problems: Iterable[Problem], seconds: float = SECONDS_IN_BATCH) -> Iterator[Entry]:
    worker = Worker()
    try:
        for problem in problems:
            yield judged(worker, problem, attempt_in(worker, problem, seconds), seconds)
    finally:
        worker.stop()
