"""The kinds of block that every format sets."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from symdsp.base.tree import Node
from symdsp.derivation.figures import Figure
from symdsp.derivation.record import Check, Derivation, Table, Text


@dataclass(frozen=True)
class Paragraph:
    text: Text
    style: Literal["plain", "question", "source", "warning", "error"] = "plain"


@dataclass(frozen=True)
class Chain:
    """A displayed line of mathematics."""

    sides: tuple[Node, ...]
    operators: tuple[str, ...] = ()
    remark: Text = ()


@dataclass(frozen=True)
class Picture:
    figure: Figure
    derivation: Derivation


@dataclass(frozen=True)
class Numbered:
    number: str
    text: Text
    blocks: tuple[Block, ...]
    rule: str


@dataclass(frozen=True)
class Answer:
    blocks: tuple[Block, ...]


@dataclass(frozen=True)
class Checks:
    checks: tuple[Check, ...]


Block = Paragraph | Chain | Table | Picture | Numbered | Answer | Checks


# Gives a picture's address and its description, or None to leave pictures out.
Placer = Callable[[Picture], tuple[str, str]] | None


@dataclass(frozen=True)
class Section:
    """One problem: what is asked, and then what an edition shows of its solution."""

    heading: Text
    question: tuple[Block, ...]
    solution: tuple[Block, ...]
    chapter: Text = ()  # the heading of the chapter that this problem opens
