"""The course's examples and notebooks, from a checkout or from the copies in the wheel."""

from __future__ import annotations

import difflib
import os
import re
import shutil
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from symdsp.api.problem_files import Problem, ProblemFile, read_all
from symdsp.base.errors import Refused, printable

if TYPE_CHECKING:
    from symdsp.api.solution import Solution
    from symdsp.render.sheet import Entry

_PACKAGE = Path(__file__).resolve().parents[1]
_SECONDS = 300
_WORD = re.compile(r"[^\W_]+(?:\.\d+)?")


def course_folder(name: str) -> Path:
    """The wheel has it inside the package, and a checkout beside it."""
    for folder in (_PACKAGE / "course" / name, _PACKAGE.parent / name):
        if folder.is_dir():
            return folder
    raise Refused(f"This copy of symdsp lacks the course's {name}. Install it again.")


@cache
def course() -> ProblemFile:
    return read_all([course_folder("solutions")])


@dataclass(frozen=True)
class Example:
    """A problem of the course. `source` is its place in the notes."""

    name: str
    title: str
    chapter: str
    source: str
    statement: str
    task: str
    inputs: dict[str, Any]
    claimed: dict[str, Any] = field(default_factory=dict)  # the answer that the notes print
    working: tuple[str, ...] = ()

    def solve(self) -> Solution:
        from symdsp.api.solution import Solution
        from symdsp.derivation.solve import solve
        from symdsp.topics import find_task

        return Solution(solve(find_task(self.task), self.inputs))


class Examples(tuple[Example, ...]):
    """It prints as a table of names and places."""

    def __repr__(self) -> str:
        width = max((len(each.name) for each in self), default=0)
        lines, chapter = [], ""
        for each in self:
            if each.chapter != chapter:
                chapter = each.chapter
                lines += ["", chapter]
            lines.append(f"  {each.name:{width}}  {each.title}  [{each.source}]")
        return "\n".join(lines[1:]) or "No example has those words."

    def _repr_markdown_(self) -> str:
        rows = (f"| `{each.name}` | {each.title} | {each.source} |" for each in self)
        return "\n".join(["| Name | Example | Place in the notes |", "|---|---|---|", *rows])


def _described(problem: Problem) -> Example:
    return Example(
        problem.id or "",
        problem.title,
        problem.chapter,
        problem.source,
        problem.statement,
        problem.task or "",
        dict(problem.inputs),
        dict(problem.judging.get("claimed", {})),
        tuple(problem.judging.get("working", ())),
    )


def _equations(source: str) -> list[str]:
    """Every number in a range such as (7.13)–(7.17)."""
    ranges = re.findall(r"\((\d+)\.(\d+)\)–\(\1\.(\d+)\)", source)
    return [f"{part}.{n}" for part, first, last in ranges for n in range(int(first), int(last) + 1)]


def _has(problem: Problem, words: str) -> bool:
    text = f"{problem.id} {problem.title} {problem.chapter} {problem.source} {problem.task}"
    own = [*_WORD.findall(text.lower()), *_equations(problem.source)]
    # Row 1 is not row 10, but "alias" should find "aliasing".
    return all(
        any(each == word or (word.isalpha() and len(word) > 2 and each.startswith(word)) for each in own)
        for word in _WORD.findall(words.lower())
    )


def problems_with(words: str) -> list[Problem]:
    return [problem for problem in course().problems if _has(problem, words)]


def problem_named(name: str) -> Problem:
    problems = {problem.id or "": problem for problem in course().problems}
    plain = re.sub(r"[\s_]+", "-", str(name).strip().lower())
    if plain in problems:
        return problems[plain]
    near = [each.id or "" for each in problems_with(plain)] if _WORD.search(plain) else []
    near = near[:5] or difflib.get_close_matches(plain[:100], problems)
    hint = f"Did you mean {' or '.join(near)}? " if near else ""
    raise Refused(
        f"The course has no example '{printable(str(name))[:80]}'. {hint}`symdsp examples` lists them."
    )


def worked(problems: Iterable[Problem]) -> Iterator[Entry]:
    """Each is solved, and what the notes print is judged."""
    from symdsp.api.batch import attempt_all

    # These problems are known to end, so a slow machine may take its time.
    for entry in attempt_all(problems, _SECONDS):
        yield replace(entry, printed=True, source=f"Notes {entry.source}. Name: {entry.id}")


def examples(words: str = "") -> Examples:
    """The course's examples: all, or those with these words in their name, title, chapter, task or place.

    Example:
        symdsp.examples("bilinear")
        symdsp.examples("B 7.15")
    """
    return Examples(map(_described, problems_with(str(words))))


def example(name: str) -> Solution:
    """Solve the course's example of this name. `examples()` lists the names.

    Example:
        symdsp.example("fractions-row-3-stable")
    """
    return _described(problem_named(name)).solve()


def copy_notebooks(folder: str | os.PathLike[str] = "symdsp-notebooks") -> list[Path]:
    """Copy the course's notebooks into a folder, and return the new files.

    A file that is already there may hold your work, and is left alone.
    """
    home, copied = course_folder("notebooks"), []
    for path in sorted(home.rglob("*")):
        inner = path.relative_to(home)
        target = Path(folder).expanduser() / inner
        if path.is_dir() or any(part.startswith((".", "__")) for part in inner.parts) or target.exists():
            continue
        try:
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, target)
        except OSError as error:
            raise Refused(f"Cannot write {target}: {error.strerror}. Choose another folder.") from None
        copied.append(target)
    return copied
