"""Columns of numbers in a text file."""

from __future__ import annotations

import cmath
import io
import re
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path

import numpy as np

from symdsp.base.errors import Refused, printable
from symdsp.base.files import encoding_of
from symdsp.base.progress import progress
from symdsp.recordings.cells import is_missing, moment, number, plain_numbers
from symdsp.recordings.clock import Clock, find_clocks, rate_of, unread_times
from symdsp.recordings.layout import Layout, filled, find_layout, is_skipped, split
from symdsp.recordings.recording import Array
from symdsp.recordings.spool import Spool, Spooled

_HEAD_LINES, _HEAD_BYTES = 400, 2**16
_ROWS = 2**13
_OPEN_CELL = re.compile(r'(?:^|[,;\t])"[^"]*$')


def _with_its_rest(line: str, following: Iterator[tuple[int, str]]) -> str:
    """A cell in quotes may run over several lines."""
    while line.count('"') % 2 and _OPEN_CELL.search(line) and len(line) < _HEAD_BYTES:
        more = next(following, None)
        if more is None:
            break
        line = f"{line.rstrip()} {more[1]}"
    return line


class Table(Spooled):
    def __init__(self, path: Path, wanted: str | None) -> None:
        super().__init__(path, wanted)
        with path.open("rb") as stream:
            self._encoding = encoding_of(stream.read(_HEAD_BYTES))
        if self._encoding is None:
            raise Refused(
                f"{self.name} is not a table in text, a sound file or a .npy array. Save it as CSV, WAV, "
                "FLAC or .npy."
            )
        self._layout = layout = find_layout(self.name, list(islice(self._lines(), _HEAD_LINES)))
        self._is_row = len(layout.rows) == 1 and len(layout.names) > 1 and not any(layout.names)
        clocks = [] if self._is_row else find_clocks(layout)
        self._clock = clocks[-1] if clocks else None
        if self._is_row:
            self.choose("column", [""], [0])
            self._column, spelt = 0, layout.rows[0]
        else:
            signals = [k for k in layout.numeric if k not in {clock.column for clock in clocks}]
            if not signals and any(layout.names):
                raise Refused(
                    f"{self.name} has no samples: its only numbers are those of "
                    f"'{printable(layout.names[layout.numeric[0]])}', which counts or times the rows."
                )
            self._column = self.choose("column", layout.names, signals or layout.numeric)
            spelt = [row[self._column] for row in layout.rows if self._column < len(row)]
        if not (self._clock and self._clock.unit) and (unread := unread_times(layout)):
            self.notes.append(
                f"The column {printable(unread[0])} of {self.name} was not read, so the rows are taken to be "
                "evenly spaced. For a rate, give fs, or write times as seconds or as 2024-03-01 12:00:00."
            )
        if self._clock and self._clock.guessed:
            self._clock = self._guessed(self._clock)
        self.is_complex = any(isinstance(number(cell, layout.mark), complex) for cell in spelt[:_HEAD_LINES])
        self.length = self.spool().length

    def _guessed(self, clock: Clock) -> Clock | None:
        """With no header, a first column that rises in ones counts the rows, and any other times them."""
        if clock.column == self._column:
            return None
        first, second = (number(row[0], self._layout.mark) for row in self._layout.rows[:2])
        counts = first is not None and second == first + 1
        self.notes.append(
            f"{self.name} has no header. Its first column was taken for "
            f"{'the row numbers' if counts else 'the time in seconds'}, and column {self._column + 1} was "
            "used."
        )
        return Clock(0, None, guessed=True) if counts else clock

    def _lines(self) -> Iterator[tuple[int, str]]:
        """Each line that is not empty, with its number."""
        with self.path.open("rb") as raw, progress("Reading", self.path.stat().st_size) as reached:
            lines = enumerate(io.TextIOWrapper(raw, self._encoding, "replace"), 1)
            for place, line in lines:
                if '"' in line:
                    line = _with_its_rest(line, lines)
                if not place % _ROWS:
                    reached(raw.tell())
                if line != "\n":
                    yield place, line.rstrip("\n").lstrip("\ufeff")

    def _rows(self) -> Iterator[tuple[int, list[str]]]:
        layout, width = self._layout, len(self._layout.names)
        for place, line in self._lines():
            if place < layout.first_line or is_skipped(line):
                continue
            cells = split(line, layout.separator)
            if self._is_row:
                yield from ((place, [cell]) for cell in cells[: filled(cells)])
            elif len(cells) == width or filled(cells) <= width < len(cells):
                yield place, cells
            elif max(layout.numeric) < len(cells) < width and layout.separator != " ":
                yield place, cells + [""] * (width - len(cells))  # only remarks are missing
            else:
                cause = "has a gap or is truncated" if len(cells) < width else "has too many cells"
                raise Refused(
                    f"{self.name}: line {place} {cause}. It has {len(cells)} where the table has {width} "
                    f"columns: '{printable(line[:40])}'. Mend or delete that line."
                )

    def _decoded(self) -> Iterator[Array]:
        rows, clock = self._rows(), self._clock
        stamps = Spool(float, 2) if clock else None
        while some := list(islice(rows, _ROWS)):
            if clock and stamps:
                times = self._times(some, clock)
                stamps.add(np.column_stack([times, [place for place, _ in some]]))
            yield self._numbers(some, self._column, self.is_complex)
        if clock and stamps:
            self.rate = rate_of(self.name, clock, stamps)

    def _times(self, rows: Sequence[tuple[int, list[str]]], clock: Clock) -> Array:
        if clock.origin is None:
            return self._numbers(rows, clock.column)
        times = []
        for place, cells in rows:
            stamp = moment(cells[clock.column])
            if stamp is None:
                raise self._bad_cell(place, clock.column, cells[clock.column], "a time like those above it")
            times.append(round(stamp[0] - clock.origin + stamp[1], 9))
        return np.array(times)

    def _numbers(self, rows: Sequence[tuple[int, list[str]]], column: int, is_complex: bool = False) -> Array:
        layout: Layout = self._layout
        quick = plain_numbers([cells[column] for _, cells in rows], layout.mark)
        if quick is not None and np.isfinite(values := np.array(quick)).all():
            return values
        found = []
        for place, cells in rows:
            value = number(cells[column], layout.mark)
            if value is None or not cmath.isfinite(value) or (isinstance(value, complex) and not is_complex):
                raise self._bad_cell(place, column, cells[column], "a number like the others")
            found.append(value)
        return np.array(found)

    def _bad_cell(self, line: int, column: int, cell: str, expected: str) -> Refused:
        where = f"{self.name}, line {line}" + ("" if self._is_row else f", column {column + 1}")
        shown = printable(cell.strip()[:40])
        if is_missing(cell):
            what = f"'{shown}'" if shown else "an empty cell"
            return Refused(
                f"{where}: there is a gap, {what}. Fill in the sample, or cut the recording there."
            )
        return Refused(
            f"{where}: '{shown}' is not {expected}. Mend or delete it; units belong in the header."
        )
