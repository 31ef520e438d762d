"""NumPy's .npy files. Only numbers are read: nothing is ever unpickled."""

from __future__ import annotations

import math
from pathlib import Path
from tokenize import TokenError

import numpy as np
from numpy.lib import format as npy

from symdsp.base.errors import Refused
from symdsp.recordings.recording import Array, Recording


class ArrayFile(Recording):
    def __init__(self, path: Path, wanted: str | None) -> None:
        super().__init__(path, wanted)
        with path.open("rb") as stream:
            try:
                first = npy.read_magic(stream) == (1, 0)
                header = npy.read_array_header_1_0 if first else npy.read_array_header_2_0
                shape, self._fortran, self._kind = header(stream)
            except (ValueError, SyntaxError, TokenError):
                raise Refused(
                    f"{self.name} is not a .npy file, or is damaged or truncated in its header. Pickles and "
                    ".npz archives are not read. Save one array with numpy.save."
                ) from None
            self._offset = stream.tell()
        if self._kind.kind not in "iufcb":
            what = "pickled Python objects, which are never loaded" if self._kind.hasobject else self._kind
            raise Refused(f"{self.name} holds {what}. Save an array of plain numbers.")
        sizes = [size for size in shape if size != 1]
        if len(sizes) > 2 or min(shape, default=0) < 0:
            raise Refused(f"{self.name} has the shape {shape}. Save one row of samples, or one a channel.")
        self._shape = (*sizes, 1, 1)[:2]
        self._across = self._shape[1] > self._shape[0]  # time runs along the longer side
        self.length, self.is_complex = math.prod(shape) and max(self._shape), self._kind.kind == "c"
        self.require_samples()
        channels = min(self._shape)
        present = (path.stat().st_size - self._offset) // self._kind.itemsize
        if present < math.prod(shape):
            raise self.cut_short(present // channels, self.length)
        self._channel = self.choose("channel", [""] * channels, range(channels))

    def _read(self, start: int, stop: int) -> Array:
        # A map that lived on would keep every page that it had touched.
        table = np.memmap(
            self.path, self._kind, "r", self._offset, self._shape, "F" if self._fortran else "C"
        )
        return np.array((table.T if self._across else table)[start:stop, self._channel])
