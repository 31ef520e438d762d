"""Judge answers in a worker, so that no answer can hang or exhaust the caller."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from symdsp.api.worker import Lost, TimedOut, Worker, memory_limit
from symdsp.base.errors import Refused, nearest
from symdsp.base.limits import SECONDS_IN_BATCH
from symdsp.derivation.record import Derivation
from symdsp.derivation.verdicts import Judgement, LineVerdict, PartVerdict
from symdsp.grading.scheme import WORKING, Scheme

_MEMORY = 2**30
_MOST_LINES = 200
_kept: dict[str, Any] = {}  # in the worker: the key of the problem at hand


@dataclass(frozen=True)
class Submission:
    """Answers by part, and lines of working."""

    answers: Mapping[str, Any] = field(default_factory=dict)
    working: Sequence[str] = ()

    @staticmethod
    def read(claimed: Any, working: Any) -> Submission:
        """An answer that names no part is for the first."""
        if isinstance(working, str):
            working = working.splitlines()
        if not isinstance(working, list | tuple | None):
            raise Refused('working is a list of lines, as in working = ["A = 2", "B = -1"].')
        answers = claimed if isinstance(claimed, Mapping) else {} if claimed is None else {"": claimed}
        return Submission(dict(answers), tuple(str(line) for line in working or () if str(line).strip()))

    def __bool__(self) -> bool:
        return bool(self.answers or self.working)


def part_named(derivation: Derivation, name: str) -> str:
    parts = [part.name for part in derivation.parts]
    plain = re.sub(r"[\s-]+", "_", name.strip())
    found = [plain] if plain in parts else [part for part in parts if part.lower() == plain.lower()]
    if len(found) != 1:
        raise Refused(f"This {derivation.task} problem has no part '{name}'. {nearest(plain, parts)}")
    return found[0]


def judge(
    worker: Worker,
    derivation: Derivation,
    submission: Submission,
    scheme: Scheme,
    seconds: float = SECONDS_IN_BATCH,
) -> Judgement:
    asked = [name if name == WORKING else part_named(derivation, name) for name in scheme.ask]
    first = asked[0] if asked else derivation.parts[0].name
    answers = {part_named(derivation, name or first): value for name, value in submission.answers.items()}
    for name in scheme.points if isinstance(scheme.points, Mapping) else ():
        if name != WORKING and part_named(derivation, name) != name:
            raise Refused(f"In points, write the part as {part_named(derivation, name)}, and not as {name}.")
    names = (
        asked
        if asked and (answers or WORKING in asked)
        else [*answers, *[WORKING] * bool(submission.working)]
    )
    names = names or asked

    def guarded(function: str, *arguments: Any) -> Any:
        try:
            if worker.holding is not derivation:
                worker.call(f"{__name__}:_keep", derivation, seconds=None)
                worker.holding = derivation
            return worker.call(f"{__name__}:{function}", *arguments, scheme.rounding, seconds=seconds)
        except TimedOut:
            cause = f"Timed out: an answer has a limit of {seconds:g} s. Write it more simply."
        except (Lost, MemoryError, RecursionError, OverflowError):
            cause = "This is too large to judge. Write it more simply."
        except Exception as error:  # a fault of ours must cost no mark in silence, nor stop the rest
            cause = f"symdsp could not judge this ({type(error).__name__}), so a teacher must look at it."
        return PartVerdict("unreadable", cause, review=True), ()

    parts, lines = {}, ()
    for name, points in scheme.worth(names).items():
        if name == WORKING and len(submission.working) > _MOST_LINES:
            verdict = PartVerdict(
                "unreadable", f"The working is too long: the limit is {_MOST_LINES} lines.", review=True
            )
        elif name == WORKING and submission.working:
            verdict, lines = guarded("_working", submission.working)
        elif name in answers and not isinstance(answers[name], os.PathLike) and answers[name] is not ...:
            verdict, _ = guarded(
                "_part", name, answers[name], {k: v for k, v in answers.items() if k == "poles"}
            )
        else:
            verdict = PartVerdict("unreadable", "No answer was given.")
        parts[name] = scheme.scored(verdict, points)
    return Judgement(parts, lines)


def _keep(derivation: Derivation) -> None:
    from symdsp.grading.key import Key

    _kept["key"] = Key(derivation)


def _part(
    name: str, answer: Any, others: Mapping[str, Any], share: float | None
) -> tuple[PartVerdict, tuple[()]]:
    from symdsp.grading.parts import judge_part
    from symdsp.grading.rounding import Rounding

    with memory_limit(_MEMORY):
        return judge_part(_kept["key"], name, answer, Rounding(share), others), ()


def _working(lines: Sequence[str], share: float | None) -> tuple[PartVerdict, tuple[LineVerdict, ...]]:
    from symdsp.grading.rounding import Rounding
    from symdsp.grading.working import judge_working

    with memory_limit(_MEMORY):
        return judge_working(_kept["key"], lines, Rounding(share))
