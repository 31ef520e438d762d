"""Several fresh problems at once, as a problem file or a printout."""

from __future__ import annotations

import os
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path

from symdsp.base.errors import Refused
from symdsp.base.files import write_atomically
from symdsp.classroom.generate import problem_file, series, vetted
from symdsp.classroom.practice import Exercise, chosen_seed
from symdsp.render import markdown, output
from symdsp.render.sheet import Edition, Paper, Sheet
from symdsp.render.terminal import Terminal

MOST = 1000
PROBLEM_FORMATS = ("toml", "json")


def format_for(path: Path, given: str | None) -> str:
    format = given or path.suffix.lower()[1:]
    if format in PROBLEM_FORMATS:
        return format
    try:
        return output.format_of(path, given)
    except Refused as error:
        raise Refused(f"{error} For a problem file, use toml.") from None


class ExerciseSet:
    """Different exercises of one task and level. Index it, loop over it, or save it."""

    def __init__(self, exercises: list[Exercise], title: str, seed: str) -> None:
        self._exercises, self._title, self._seed = exercises, title, seed

    @property
    def seed(self) -> str:
        return self._seed

    def __len__(self) -> int:
        return len(self._exercises)

    def __getitem__(self, place: int) -> Exercise:
        return self._exercises[place]

    def __iter__(self) -> Iterator[Exercise]:
        return iter(self._exercises)

    def _sheet(self, title: str = "", edition: Edition = "questions", paper: Paper = "a4") -> Sheet:
        entries = tuple(each._posed.entry for each in self)
        return Sheet(entries, title or self._title, numbered=True, edition=edition, paper=paper)

    def _problem_file(self, title: str, format: str) -> str:
        return problem_file((each._posed.problem for each in self), title or self._title, format)

    def __repr__(self) -> str:
        return Terminal().sheet(self._sheet()).rstrip()

    def _repr_markdown_(self) -> str:
        return markdown.render(self._sheet())

    def save(
        self,
        path: str | os.PathLike[str],
        *,
        format: str | None = None,
        title: str = "",
        edition: Edition = "questions",
        paper: Paper = "a4",
    ) -> None:
        """Write a problem file (.toml or .json), or a printout in the format that the file's ending names."""
        format = format_for(Path(path), format)
        if format in PROBLEM_FORMATS:
            write_atomically(Path(path), self._problem_file(title, format).encode(errors="replace"))
        else:
            output.save(self._sheet(title, edition, paper), Path(path), format)


def generate(task: str, count: int = 5, level: int = 1, seed: int | str | None = None) -> ExerciseSet:
    """Fresh problems, all different, at level 1, 2 or 3. A seed always gives the same ones.

    Example:
        symdsp.generate("dft", count=10, level=2, seed=7).save("worksheet.pdf")
    """
    task, level = vetted(task, level)
    if str(count).strip() not in map(str, range(1, MOST + 1)):
        raise Refused(f"count is a whole number from 1 to {MOST:,}, and not '{str(count)[:40]}'.")
    own = chosen_seed(seed)
    found = list(islice(series(task, level, own), int(count)))
    if len(found) < int(count):
        raise Refused(
            f"Only {len(found)} different {task} problems of level {level} were found. Ask for fewer, or "
            "choose another level."
        )
    exercises = [
        Exercise(replace(problem, id=str(number)), derivation)
        for number, (problem, derivation) in enumerate(found, 1)
    ]
    return ExerciseSet(exercises, f"{task}, level {level}, seed {own}", own)
