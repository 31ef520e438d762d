"""Share jobs among the cores, with a worker process for each."""

from __future__ import annotations

import os
import queue
import threading
from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeVar

from symdsp.api.worker import Worker
from symdsp.base.errors import Refused
from symdsp.base.progress import progress

Job = TypeVar("Job")
Result = TypeVar("Result")


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Cores:
    """A worker starts when it is first needed, and stops at the end of the `with` block."""

    def __init__(self, count: int | None = None) -> None:
        if count is not None and count < 1:
            raise Refused(f"jobs is the number of cores to use, 1 or more, and not {count}.")
        self._workers = [Worker() for _ in range(count or core_count())]

    def __enter__(self) -> Cores:
        return self

    def __exit__(self, *_: object) -> None:
        for worker in self._workers:
            worker.stop()

    def map(self, label: str, work: Callable[[Worker, Job], Result], jobs: Iterable[Job]) -> list[Result]:
        """The results in the jobs' order, with a progress bar. The first error ends it, and is raised."""
        waiting = list(jobs)
        places, turn, ended = iter(range(len(waiting))), threading.Lock(), threading.Event()
        replies: queue.SimpleQueue[tuple[int, Any, Exception | None]] = queue.SimpleQueue()

        def taken() -> Iterator[int]:
            while not ended.is_set():
                with turn:
                    place = next(places, None)
                if place is None:
                    return
                yield place

        def serve(worker: Worker) -> None:
            for place in taken():
                try:
                    replies.put((place, work(worker, waiting[place]), None))
                except Exception as error:
                    replies.put((place, None, error))

        # Daemons, so that Ctrl-C need not wait for a slow answer.
        for worker in self._workers[: len(waiting)]:
            threading.Thread(target=serve, args=(worker,), daemon=True).start()
        results: list[Any] = [None] * len(waiting)
        try:
            with progress(label, len(waiting)) as reached:
                for done in range(1, len(waiting) + 1):
                    place, results[place], error = replies.get()
                    if error:
                        raise error
                    reached(done)
        finally:
            ended.set()
        return results
