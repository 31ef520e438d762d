"""A class's marks, as plain data, and their stored form."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path

from symdsp.classroom import stored

MARKS_FILE = "marks.json"


@dataclass(frozen=True)
class PartMark:
    """The verdict is the judge's, or "blank", or "unmarked", which has no score.

    `review` says why a teacher should look; an override clears it.
    """

    problem: str
    label: str
    answer: str
    verdict: str
    score: float | None
    points: float
    mistake: str | None = None
    review: str = ""
    overridden: bool = False


@dataclass(frozen=True)
class StudentMarks:
    """`standing` is "answered", "missing" or "unknown". `feedback` is a file's name."""

    student: str
    standing: str
    parts: Sequence[PartMark]
    total: float | None
    remarks: Sequence[str] = ()
    feedback: str = ""

    @property
    def scores(self) -> dict[str, float | None]:
        """By problem."""
        problems: dict[str, list[PartMark]] = {}
        for part in self.parts:
            problems.setdefault(part.problem, []).append(part)
        return {name: total_of(parts) for name, parts in problems.items()}


def total_of(parts: Sequence[PartMark]) -> float | None:
    scores = [part.score for part in parts if part.score is not None]
    return round(sum(scores), 6) if len(scores) == len(parts) else None


@dataclass(frozen=True)
class Marks:
    """What `grade` found. `points` gives each problem's full marks, and `notes` are for the teacher."""

    title: str
    points: Mapping[str, float]
    students: Sequence[StudentMarks] = field(repr=False)
    notes: Sequence[str] = ()

    @property
    def totals(self) -> dict[str, float | None]:
        """By student. A total is None if a problem could not be marked."""
        return {each.student: each.total for each in self.students}

    @property
    def review(self) -> list[tuple[str, str, str, str]]:
        """What needs a teacher's eye: the student, the part, the answer and the reason."""
        return [item for each in self.students for item in _to_review(each)]


def _to_review(marks: StudentMarks) -> Iterator[tuple[str, str, str, str]]:
    yield from ((marks.student, "", "", remark) for remark in marks.remarks)
    yield from ((marks.student, part.label, part.answer, part.review) for part in marks.parts if part.review)


def dumped(marks: Marks) -> bytes:
    return stored.dumped("marks", asdict(marks))


def load_marks(path: Path) -> Marks:
    content = stored.load(path, "marks")
    try:
        students = [
            StudentMarks(**{**each, "parts": [PartMark(**part) for part in each["parts"]]})
            for each in content["students"]
        ]
        return Marks(content["title"], content["points"], students, content["notes"])
    except (KeyError, TypeError):
        raise stored.damaged(path, "marks") from None
