"""A process to work in, because only a process can be stopped in the midst of C code, on every system.

It is a plain subprocess: `multiprocessing` would run the user's script again, and fails in a notebook.
"""

from __future__ import annotations

import atexit
import gc
import os
import pickle
import pkgutil
import queue
import signal
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

_START = (
    "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); from symdsp.api.worker import "
    "serve; serve()"
)
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")
_SECONDS_TO_START = 300


class Lost(Exception):
    """The process ended without a result."""


class TimedOut(Lost):
    """The process was stopped."""


class Worker:
    """It starts on the first call, and again after a call that was lost."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._owner = os.getpid()
        self._replies: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self.holding: object = None  # what the caller last gave this process to keep

    def call(self, function: str, *arguments: Any, seconds: float | None) -> Any:
        """Run "module:function" there. What it raises is raised here."""
        try:
            if self._process is None or self._owner != os.getpid() or self._process.poll() is not None:
                self._start()
            self._send((function, arguments))
            failed, value = self._receive(seconds)
        except BaseException:  # also Ctrl-C, after which the next reply would belong to this call
            self.stop()
            raise
        if failed:
            raise value
        return value

    def stop(self) -> None:
        process, self._process, self.holding = self._process, None, None
        atexit.unregister(self.stop)
        if process and process.stdin and self._owner == os.getpid():
            process.kill()
            process.wait()
            with suppress(OSError):
                process.stdin.close()

    def _start(self) -> None:
        self.stop()
        self._owner, self._replies = os.getpid(), queue.SimpleQueue()
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", _START],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=_ONE_THREAD | dict(os.environ),
        )
        atexit.register(self.stop)
        threading.Thread(target=_listen, args=(self._process.stdout, self._replies), daemon=True).start()
        # The working folder may hold students' files, and none of those may be imported.
        home = str(Path(__file__).parents[2])
        paths = map(os.path.abspath, sys.path)
        self._send([*(path for path in paths if path == home or path != os.getcwd()), home])
        self._receive(_SECONDS_TO_START)

    def _send(self, message: Any) -> None:
        assert self._process and self._process.stdin
        try:
            self._process.stdin.write(pickle.dumps(message))
            self._process.stdin.flush()
        except OSError:
            raise Lost from None

    def _receive(self, seconds: float | None) -> Any:
        try:
            reply = self._replies.get(timeout=seconds)
        except queue.Empty:
            raise TimedOut from None
        if reply is None:
            raise Lost
        return reply


def _listen(stream: IO[bytes], replies: queue.SimpleQueue[Any]) -> None:
    with stream, suppress(Exception):
        while True:
            replies.put(pickle.load(stream))
    replies.put(None)


def serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    channel = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # a library's chatter must not get among the replies
    import symdsp.grading.working  # noqa: F401  (loading is on no problem's clock)

    gc.freeze()
    gc.set_threshold(50_000)  # with SymPy loaded, frequent collections cost a sixth of the time
    reply: tuple[bool, Any] = (False, None)
    with suppress(EOFError, OSError):
        while True:
            channel.write(pickle.dumps(reply))
            channel.flush()
            function, arguments = pickle.load(sys.stdin.buffer)
            try:
                reply = False, pkgutil.resolve_name(function)(*arguments)
            except Exception as error:
                reply = True, error


@contextmanager
def memory_limit(extra: int) -> Iterator[None]:
    """Let this process grow by no more than `extra` bytes, where the system can see to that."""
    if sys.platform != "linux":
        yield
        return
    import resource

    before = resource.getrlimit(resource.RLIMIT_AS)
    limit = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize() + extra
    resource.setrlimit(resource.RLIMIT_AS, (min([limit, *(end for end in before if end >= 0)]), before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_AS, before)
