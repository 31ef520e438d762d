"""One channel of a file, read a slice at a time."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from symdsp.base.errors import Refused, nearest, printable
from symdsp.base.progress import batches

Array = NDArray[Any]
BLOCK = 2**16
_MOST_NAMED = 8


class Recording(ABC):
    """It has a length and gives slices, as an array does."""

    def __init__(self, path: Path, wanted: str | None) -> None:
        self.path, self.wanted = path, wanted
        self.name = printable(path.name)
        self.origin = self.name  # with the channel, if there are several
        self.length = 0
        self.rate: Fraction | None = None
        self.is_complex = False
        self.notes: list[str] = []

    @abstractmethod
    def _read(self, start: int, stop: int) -> Array: ...

    def __len__(self) -> int:
        return self.length

    def __getitem__(self, part: slice) -> Array:
        start, stop, _ = part.indices(self.length)
        try:
            values = self._read(start, stop)
        except OSError as error:
            raise unreadable(self.path, error) from None
        values = np.ascontiguousarray(values, complex if self.is_complex else float)
        if len(values) < stop - start:
            raise self.cut_short(start + len(values), self.length)
        finite = np.isfinite(values)
        if not finite.all():
            first = int(np.argmin(finite))
            what = "NaN" if np.isnan(values[first]) else "infinite"
            raise Refused(f"{self.origin}: {self.place(start + first)} is {what}. Repair it, or cut it out.")
        return values

    def whole(self, count: int | None = None) -> Array:
        """All the samples, or the first `count`."""
        values = np.empty(self.length if count is None else count, complex if self.is_complex else float)
        for start, stop in batches("Reading", len(values), 16 * BLOCK):
            values[start:stop] = self[start:stop]
        return values

    def place(self, index: int) -> str:
        return f"sample {index:,}" + (f" (at {float(index / self.rate):.6g} s)" if self.rate else "")

    def cut_short(self, found: int, promised: int) -> Refused:
        return Refused(
            f"{self.name} is truncated: its header promises {promised:,} samples, and it ends at "
            f"{self.place(found)}. Copy or export it again."
        )

    def require_samples(self) -> None:
        if not self.length:
            raise Refused(f"{self.name} is empty: it has a header and no samples. Export it again.")

    def choose(self, kind: str, names: Sequence[str], usable: Sequence[int]) -> int:
        """The place of the wanted channel or column, or else of the first usable one."""
        labels = [f"{k + 1} ({printable(name)})" if name else f"{k + 1}" for k, name in enumerate(names)]
        offered = ", ".join(labels[k] for k in usable[:_MOST_NAMED]) + ", …" * (len(usable) > _MOST_NAMED)
        wanted = (self.wanted or "").strip().casefold()
        named = [k for k, name in enumerate(names) if wanted in (name.casefold(), _bare(name))]
        if not wanted:
            chosen = usable[0]
        elif wanted.isdecimal() and len(wanted) < 9 and 1 <= int(wanted) <= len(names):
            chosen = int(wanted) - 1
        elif len(named) == 1:
            chosen = named[0]
        else:
            guess = nearest(wanted, names) if any(names) and not named else ""
            raise Refused(
                f"{self.name} has {'more than one' if named else 'no'} {kind} '{printable(wanted)}'. "
                + (guess if guess.startswith("Did") else f"Counting from 1, choose from: {offered}.")
            )
        if len(names) > 1:
            self.origin = f"{kind} {labels[chosen]} of {self.name}"
        if len(usable) > 1 and not wanted:
            self.notes.append(
                f"{self.name} has the {kind}s {offered}, and {kind} {labels[chosen]} was used. "
                "Choose another with channel."
            )
        return chosen


def _bare(name: str) -> str:
    """A heading without its unit."""
    return name.replace("[", "(").partition("(")[0].strip().casefold()


def unreadable(path: Path, error: OSError) -> Refused:
    return Refused(f"Cannot read {printable(str(path))}: {error.strerror}. Check the name and the folder.")
