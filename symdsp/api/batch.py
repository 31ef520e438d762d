"""Solve problems one after another, so that no failure or endless problem stops the rest."""

from __future__ import annotations

import multiprocessing
import signal
from collections.abc import Iterable, Iterator
from multiprocessing.connection import Connection
from typing import Any

from symdsp.api.problem_files import Problem
from symdsp.base.errors import CheckFailed, Refused
from symdsp.base.limits import SECONDS_IN_BATCH
from symdsp.render.sheet import Entry, Status
from symdsp.topics import find_task


def _unsolved(problem: Problem, status: Status, error: str) -> Entry:
    return Entry(problem.id, problem.task, None, status, error, problem.title, problem.statement)


def attempt(problem: Problem) -> Entry:
    from symdsp.derivation.solve import solve

    if problem.fault or problem.task is None:
        return _unsolved(problem, "refused", problem.fault)
    try:
        task = find_task(problem.task)
        return Entry(
            problem.id,
            task.name,
            solve(task, problem.inputs),
            title=problem.title,
            statement=problem.statement,
        )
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


def _serve(connection: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    import symdsp.derivation.solve  # noqa: F401  (loading is not on any problem's clock)

    try:
        connection.send(None)
        while True:
            connection.send(attempt(connection.recv()))
    except (EOFError, OSError):
        return


class _Worker:
    """A process, because only a process can be stopped in the midst of C code, on every system."""

    def __init__(self) -> None:
        context = multiprocessing.get_context("spawn")
        self.connection, theirs = context.Pipe()
        self.process: Any = context.Process(target=_serve, args=(theirs,), daemon=True)
        self.process.start()
        theirs.close()
        self.connection.recv()

    def stop(self) -> None:
        self.process.kill()
        self.process.join()
        self.connection.close()


def attempt_all(problems: Iterable[Problem], seconds: float = SECONDS_IN_BATCH) -> Iterator[Entry]:
    worker: _Worker | None = None
    try:
        for problem in problems:
            if problem.fault:
                yield _unsolved(problem, "refused", problem.fault)
                continue
            worker = worker or _Worker()
            try:
                worker.connection.send(problem)
                if worker.connection.poll(seconds):
                    yield worker.connection.recv()
                    continue
                entry = _unsolved(
                    problem,
                    "refused",
                    f"Timed out: a problem in a batch has a limit of {seconds:g} s. Solve it by itself, "
                    "or make it smaller.",
                )
            except (EOFError, ConnectionError):
                entry = _unsolved(
                    problem,
                    "failed",
                    "The work on this problem ended without a result, perhaps for lack of memory. "
                    "Make it smaller.",
                )
            worker.stop()
            worker = None
            yield entry
    finally:
        if worker:
            worker.stop()
