"""What the judge found, as plain data."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from symdsp.base.tree import Node

Grade = Literal["correct", "partial", "incorrect", "unreadable"]
Method = Literal["exact", "rounded", "numeric"]


@dataclass(frozen=True)
class PartVerdict:
    """`review` is set where the judge could not decide, or was not allowed the time."""

    verdict: Grade
    feedback: str
    mistake: str | None = None
    witness: str | None = None
    method: Method | None = None
    review: bool = False
    reading: Node | None = None
    warnings: tuple[str, ...] = ()
    score: float = 0.0
    points: float = 1.0


@dataclass(frozen=True)
class LineVerdict:
    """`holds` is None for a line that could not be read or judged."""

    holds: bool | None
    feedback: str = ""
    carried: bool = False
    reading: Node | None = None


@dataclass(frozen=True)
class Judgement:
    """The working, if there is any, is judged as one more part, named "working"."""

    parts: Mapping[str, PartVerdict] = field(default_factory=dict)
    lines: tuple[LineVerdict, ...] = ()

    @property
    def verdict(self) -> Grade:
        grades = {part.verdict for part in self.parts.values()}
        if len(grades) == 1:
            return next(iter(grades))
        return "partial" if grades & {"correct", "partial"} else "incorrect"

    @property
    def first_wrong_line(self) -> int | None:
        return next((number for number, line in enumerate(self.lines, 1) if line.holds is False), None)

    @property
    def score(self) -> float:
        return sum(part.score for part in self.parts.values())

    @property
    def points(self) -> float:
        return sum(part.points for part in self.parts.values())
