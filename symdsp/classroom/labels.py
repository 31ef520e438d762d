"""Which part of which problem a heading such as q1.x stands for."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from symdsp.classroom.assignment import Question

_ARGUMENT = r"(?:\([^()=]{1,12}\)|\[[^\[\]=]{1,12}\])?"
_NUMBERED_PART = re.compile(r"(?:^|; )part \d+: ?")  # Moodle's way to export several blanks


@dataclass(frozen=True)
class Target:
    """With no `part`, the text answers all the parts of the question."""

    question: str
    part: str | None


@dataclass(frozen=True)
class Found:
    """Several targets are parts that differ only in case. `whole` is false where other words go with it."""

    targets: tuple[Target, ...]
    spelt: Target
    whole: bool


def _any_of(names: Iterable[str]) -> str:
    return "|".join(re.escape(name).replace("_", "[_ -]") for name in sorted(names, key=len, reverse=True))


def _parts_like(question: Question, typed: str) -> tuple[list[str], str]:
    """The parts that may be meant, and the one that is spelt just so, or else the first."""
    plain = re.sub("[ -]", "_", typed)
    parts = [part for part in question.points if part.lower() == plain.lower()]
    return parts, plain if plain in parts else parts[0]


class Labels:
    def __init__(self, questions: Sequence[Question]) -> None:
        self.questions = {question.id: question for question in questions}
        longest_first = sorted(questions, key=lambda question: len(question.id), reverse=True)
        names = [(each, re.escape(each.id)) for each in longest_first]
        for each in longest_first:
            if number := re.fullmatch(r"[qQ]?(\d+)", each.id):
                names.append((each, rf"(?:q|question|problem)\.? ?{number[1]}"))
        self._patterns = [
            (
                each,
                re.compile(rf"{name}(?: ?[._: -] ?({_any_of(each.points)}){_ARGUMENT})?(?!\w|[.-]\w)", re.I),
            )
            for each, name in names
        ]

    def find(self, heading: str) -> Found | None:
        """The label is the heading, or starts it, or stands within it in brackets."""
        text = " ".join(heading.split())
        starts = [0, *(bracket.end() for bracket in re.finditer(r"(?<!\w)[(\[]", text))]
        matches = (
            (question, match)
            for start in starts
            for question, pattern in self._patterns
            if (match := pattern.match(text, start)) and (not start or text[match.end() :][:1] in (")", "]"))
        )
        for question, match in matches:
            if match[1]:
                parts, spelt = _parts_like(question, match[1])
                targets = tuple(Target(question.id, part) for part in parts)
                return Found(targets, Target(question.id, spelt), match[0] == text)
            target = self.whole(question)
            return Found((target,), target, match[0] == text)
        return None

    def exactly(self, label: str) -> Target | None:
        found = self.find(label)
        return found.spelt if found and found.whole else None

    @staticmethod
    def whole(question: Question) -> Target:
        return Target(question.id, next(iter(question.points)) if len(question.points) == 1 else None)

    @property
    def parts(self) -> list[Target]:
        return [Target(each.id, part) for each in self.questions.values() for part in each.points]

    def name(self, target: Target) -> str:
        return self.questions[target.question].label(target.part) if target.part else target.question


def split_among_parts(question: Question, text: str) -> dict[str, str] | None:
    """One text for several parts, as in "X = z/(z - 1); roc = |z| > 1". None if it cannot be shared out."""
    parts = list(question.points)
    if _NUMBERED_PART.match(text):
        pieces = _NUMBERED_PART.split(text)[1:]
        return dict(zip(parts, pieces, strict=True)) if len(pieces) == len(parts) else None
    label = re.compile(rf"(?:^|[;,\n]) *({_any_of(parts)}){_ARGUMENT} *[=:]", re.I)
    lead, *rest = label.split(text)
    named = {
        _parts_like(question, name)[1]: answer for name, answer in zip(rest[::2], rest[1::2], strict=True)
    }
    if 2 * len(named) < len(rest):
        return None
    unnamed = [part for part in parts if part not in named]
    pieces = [piece for piece in re.split(r"[;\n]", lead) if piece.strip()]
    if pieces and len(pieces) != len(unnamed):
        return None
    return dict(zip(unnamed, pieces, strict=False)) | named
