"""How far a design is from its specification."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.derivation.board import Board
from symdsp.derivation.record import Table, Text
from symdsp.topics.fir.amplitude import Amplitude, Array
from symdsp.topics.fir.numbers import DOTS, ends_of, record
from symdsp.topics.fir.problem import Band

_SLACK = 1e-9
_MOST_TRIALS = 9


@dataclass(frozen=True)
class Reading:
    """The largest error in one band, and where it is."""

    band: Band
    place: float
    error: float

    @property
    def is_within(self) -> bool:
        return self.band.allowed is None or self.error <= self.band.allowed.value + _SLACK


def measure(h: Array, bands: Sequence[Band]) -> list[Reading]:
    amplitude = Amplitude(h)
    return [Reading(band, *amplitude.farthest(band.gain, band.low, band.high)) for band in bands]


def meets(readings: Sequence[Reading]) -> bool:
    return all(reading.is_within for reading in readings)


def fails_at_an_edge(h: Array, bands: Sequence[Band]) -> bool:
    """A quick test that rules out most designs that are too short."""
    amplitude = Amplitude(h)
    edges = ((band, place) for band in bands for place in (band.low, band.high))
    return not meets([Reading(band, place, abs(amplitude(place)[0] - band.gain)) for band, place in edges])


def worst(readings: Sequence[Reading]) -> dict[str, float]:
    """The largest error in a passband and in a stopband, where the filter has such bands."""
    kinds = {
        kind: [r.error for r in readings if bool(r.band.gain) == (kind == "passband")]
        for kind in ("passband", "stopband")
    }
    return {kind: max(errors) for kind, errors in kinds.items() if errors}


def table_of_trials(board: Board, trials: Mapping[int, Sequence[Reading]]) -> Table:
    """A row for each order that was tried."""
    kinds = list(worst(next(iter(trials.values()))))
    header: tuple[Text, ...] = (
        (t.Sym("M"),),
        *((f"{kind.capitalize()} error",) for kind in kinds),
        ("Meets it",),
    )
    rows: list[tuple[Text, ...]] = []
    for M in ends_of(sorted(trials), _MOST_TRIALS):
        if M is None:
            rows.append((DOTS,) * len(header))
            continue
        record(board, f"trial_{M}", [reading.error for reading in trials[M]])
        errors = ((b.rounded(error),) for error in worst(trials[M]).values())
        rows.append(((b.number(M),), *errors, ("yes" if meets(trials[M]) else "no",)))
    return Table(header, tuple(rows))
