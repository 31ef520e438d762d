"""What a printout holds: problems, each solved or not, under a title."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    from symdsp.derivation.record import Derivation
    from symdsp.derivation.verdicts import Judgement

Edition = Literal["worked", "answers", "questions", "verdicts"]
Paper = Literal["a4", "letter"]
Status = Literal["solved", "refused", "failed"]

EDITIONS = ("worked", "answers", "questions")
PAPERS = ("a4", "letter")
SUFFIXES = {
    ".txt": "text", ".json": "json", ".md": "markdown", ".markdown": "markdown", ".html": "html",
    ".htm": "html", ".tex": "latex", ".pdf": "pdf", ".png": "png", ".svg": "svg",
}  # fmt: skip
FORMATS = tuple(dict.fromkeys(SUFFIXES.values()))


@dataclass(frozen=True)
class Entry:
    id: str | None
    task: str | None
    derivation: Derivation | None = None
    status: Status = "solved"
    error: str = ""
    title: str = ""
    statement: str = ""
    judgement: Judgement | None = None
    instruction: str = ""  # printed after the question, such as what to hand in


@dataclass(frozen=True)
class Sheet:
    entries: tuple[Entry, ...]
    title: str = ""
    intro: str = ""
    numbered: bool = False
    edition: Edition = "worked"
    paper: Paper = "a4"
