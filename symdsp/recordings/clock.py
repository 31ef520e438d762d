"""A table's time or index column: find it, prove it even, and take the sampling rate from it."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from symdsp.base.errors import Refused
from symdsp.recordings.cells import moment, number
from symdsp.recordings.layout import Layout
from symdsp.recordings.recording import BLOCK, Array
from symdsp.recordings.spool import Spool

_UNITS = {
    "s|secs?|seconds?": Fraction(1),
    "ms|msecs?|millis(?:econds?)?": Fraction(1, 10**3),
    "[uµμ]s(?:ec)?|micros(?:econds?)?": Fraction(1, 10**6),
    "ns|nanos(?:econds?)?": Fraction(1, 10**9),
    "min(?:ute)?s?": Fraction(60),
    "h|hrs?|hours?": Fraction(3600),
    "d|days?": Fraction(86400),
}
_TIME = re.compile(
    r"t|time(?:stamp)?s?|elapsed|zeit|temps|tiempo|tempo|tijd|tid|czas|время|时间|時間|(?:milli|micro)?seconds?"
    r"|millis|micros|secs?|ms"
)
_INDEX = re.compile(r"|n|k|i|no|nr|id|idx|index|row|samples?|unnamed 0|sample (?:no|number|index)")
_JITTER = 0.01  # of a step, beyond the rounding of the stamps


@dataclass(frozen=True)
class Clock:
    column: int
    unit: Fraction | None  # in seconds; None for a column that only counts
    origin: int | None = None  # the first whole second, if the cells are clock times or dates
    guessed: bool = False


def find_clocks(layout: Layout) -> list[Clock]:
    """The columns that count or time the rows. The last one is the best."""
    if len(layout.names) < 2:
        return []
    found = [clock for k in range(min(len(layout.names), 64)) if (clock := _clock(layout, k))]
    if len(layout.numeric) > 1 and set(layout.numeric) <= {clock.column for clock in found}:
        found = [clock for clock in found if clock.column != layout.numeric[-1]]  # something is the signal
    return sorted(found, key=lambda clock: (clock.unit is not None, clock.origin is None, -clock.column))


def unread_times(layout: Layout) -> list[str]:
    """The headings of columns of dates or times that are in no form that is read here."""
    names = (name for k, name in enumerate(layout.names) if k not in layout.numeric)
    return [name for name in names if any(w == "date" or _TIME.fullmatch(w) for w in _words(name)[:1])]


def _words(heading: str) -> list[str]:
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", heading).lower())


def _clock(layout: Layout, column: int) -> Clock | None:
    cells = [row[column] for row in layout.rows if column < len(row)]
    if cells and (first := moment(cells[0])):
        # A date beside a time of day stays the same from row to row.
        return Clock(column, Fraction(1), first[0]) if len(set(cells)) > 1 else None
    values = [value for cell in cells if isinstance(value := number(cell, layout.mark), float)]
    words = _words(layout.names[column])
    if column not in layout.numeric:
        return None
    steps = np.diff(values) if len(values) > 1 else np.zeros(1)
    rises, counts = np.mean(steps > 0) >= 0.75, np.mean(steps == 1) > 0.7
    if rises and words[:1] in (["date"], ["day"]):  # spreadsheets count dates in days
        return Clock(column, Fraction(86400))
    if _INDEX.fullmatch(" ".join(words)) and counts:
        return Clock(column, None)
    # T may be a temperature, so a heading of one letter must rise too.
    if any(_TIME.fullmatch(word) for word in words[:2]) and (rises or (column == 0 and len(words[0]) > 1)):
        if {"sample", "samples"} & set(words[1:]):
            return Clock(column, None)
        units = [size for word in words for names, size in _UNITS.items() if re.fullmatch(names, word)]
        return Clock(column, units[-1] if units else Fraction(1))
    if column == 0 and not any(layout.names) and np.mean(steps > 0) > 0.9 and len(values) > 2:
        return Clock(column, Fraction(1), guessed=True)
    return None


def _rounding(stamps: Array) -> float:
    """The last decimal place that the stamps at the two ends are written to."""

    def last_place(some: Array) -> float:
        noise = 4 * np.spacing(np.abs(some).max())
        places = (d for d in range(16) if np.abs(some - some.round(d)).max() <= noise)
        return 10.0 ** -next(places, 16)

    return max(last_place(stamps[:12]), last_place(stamps[-12:]))


def rate_of(name: str, clock: Clock, stamps: Spool) -> Fraction | None:
    """In hertz. Each row of `stamps` is a time and its line in the file."""
    count = stamps.length
    if count < 2:
        return None
    first, last = float(stamps.read(0, 1)[0, 0]), float(stamps.read(count - 1, count)[0, 0])
    step = (last - first) / (count - 1)
    noise = 4 * float(np.spacing(max(abs(first), abs(last))))
    rounding = 0.0
    # A gap also bends the straight line, so look for single bad steps first.
    for drift in (False, True):
        for start in range(0, count - 1, BLOCK):
            times, lines = stamps.read(start, min(start + BLOCK + 1, count)).T
            steps, rounding = np.diff(times), _rounding(times)
            usual = float(np.quantile(steps, 0.5, method="lower"))
            # Stamps that are rounded wobble by their last place, but never as much as a lost row would.
            wobble = rounding if rounding < 0.51 * usual and _wobbles(steps, usual) else 0
            allowed = wobble + _JITTER * abs(usual) + noise
            if drift:
                off = np.abs(times - first - step * np.arange(start, start + len(times)))[1:]
                allowed = max(allowed, min(rounding, step / 2))
            else:
                off = np.where(steps > 0, np.abs(steps - usual), np.inf)
            if off.max() > allowed:
                at = int(np.argmax(off if drift else off > allowed))
                raise _uneven(name, clock, int(lines[at + 1]), float(steps[at]), usual, drift)
    if clock.unit is None:
        return None
    whole = round(step / rounding)
    if whole and abs(step - whole * rounding) * (count - 1) <= noise:
        return 1 / (whole * Fraction(f"{rounding:.0e}") * clock.unit)
    return _simplest(1 / (step * float(clock.unit)), (rounding + noise) / (last - first))


def _wobbles(steps: Array, usual: float) -> bool:
    """Rounding moves steps one way only. A single misplaced stamp makes one long and one short."""
    return (
        not (steps.max() > usual * (1 + _JITTER) and steps.min() < usual * (1 - _JITTER)) or len(steps) > 999
    )


def _simplest(rate: float, error: float) -> Fraction:
    """The number with the fewest digits that the stamps allow."""
    for digits in range(12):
        if math.isclose(float(short := f"{rate:.{digits}e}"), rate, rel_tol=error):
            break
    return Fraction(short)


def _uneven(name: str, clock: Clock, line: int, step: float, usual: float, drift: bool) -> Refused:
    what = "row numbers" if clock.unit is None else "time stamps"
    if drift:
        fault = f"they drift from an even spacing, most at line {line}"
    elif step <= 0:
        fault = f"line {line} {'repeats the one before' if step == 0 else 'goes backwards'}"
    else:
        gap = "there is a gap before" if step > 1.5 * usual else "the spacing changes at"
        fault = f"{gap} line {line}, a step of {step:.6g} where the usual one is {usual:.6g}"
    guess = " If that column is a signal, add a header line that names the columns." * clock.guessed
    return Refused(
        f"{name} has uneven {what} in column {clock.column + 1}: {fault}. Mend the rows or resample them "
        f"evenly; if they are in fact even, delete that column and give fs.{guess}"
    )
