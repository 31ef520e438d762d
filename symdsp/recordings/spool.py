"""Recordings that can only be read from their start: they are decoded once, into a temporary file."""

from __future__ import annotations

import tempfile
import weakref
from abc import abstractmethod
from collections.abc import Iterator
from typing import Any

import numpy as np

from symdsp.recordings.recording import Array, Recording


class Spool:
    """Rows of numbers that take no memory."""

    def __init__(self, kind: type, width: int = 1) -> None:
        self._row = np.dtype((kind, (width,)))
        self._file = tempfile.TemporaryFile()  # noqa: SIM115  (closed when the spool is dropped)
        weakref.finalize(self, self._file.close)
        self.length = 0

    def add(self, rows: Array) -> None:
        self._file.seek(0, 2)
        self._file.write(np.ascontiguousarray(rows, self._row.base).tobytes())
        self.length += len(rows)

    def read(self, start: int, stop: int) -> Array:
        self._file.seek(start * self._row.itemsize)
        return np.frombuffer(bytearray(self._file.read((stop - start) * self._row.itemsize)), self._row)


class Spooled(Recording):
    _spool: Spool | None = None

    @abstractmethod
    def _decoded(self) -> Iterator[Array]: ...

    def spool(self) -> Spool:
        if self._spool is None:
            spool = Spool(complex if self.is_complex else float)
            for block in self._decoded():
                spool.add(block)
            self._spool = spool
        return self._spool

    def _read(self, start: int, stop: int) -> Array:
        return self.spool().read(start, stop)[:, 0]

    def __getstate__(self) -> dict[str, Any]:
        """An open file cannot go to another process, which decodes again if it needs the samples."""
        return self.__dict__ | {"_spool": None}
