"""A verdict as blocks in reading order."""

from __future__ import annotations

from symdsp.base import tree as t
from symdsp.base.errors import printable
from symdsp.derivation.verdicts import Judgement, LineVerdict, PartVerdict
from symdsp.render.blocks import Block, Chain, Paragraph

_MARKS = {"correct": "✓", "partial": "~", "incorrect": "×", "unreadable": "?"}
_LONGEST_SHOWN = 600


def verdict_blocks(judgement: Judgement) -> tuple[Block, ...]:
    blocks: list[Block] = []
    for name, part in judgement.parts.items():
        if name == "working":
            for number, line in enumerate(judgement.lines, 1):
                blocks += _line(number, line)
        blocks += _part(name, part)
    tally = (
        f"{round(judgement.score, 2):g} of {round(judgement.points, 2):g} "
        f"point{'s' * (judgement.points != 1)}"
    )
    return (*blocks, Paragraph((f"Verdict: {judgement.verdict}, {tally}.",), "question"))


def _part(name: str, part: PartVerdict) -> list[Block]:
    label = "ROC" if name == "roc" else name.replace("_", " ")
    named = f" ({part.mistake})" if part.mistake else ""
    notes = [Paragraph((printable(warning),), "warning") for warning in part.warnings]
    return [
        *_reading(f"{label}, as read", part.reading),
        *notes,
        *_said(f"{_MARKS[part.verdict]} {label}{named}", part.feedback),
    ]


def _line(number: int, line: LineVerdict) -> list[Block]:
    mark = _MARKS["correct" if line.holds else "unreadable" if line.holds is None else "incorrect"]
    label = f"{mark} Line {number}"
    if line.reading is None:
        return _said(label, line.feedback)
    return [*_reading(label, line.reading), *([Paragraph((line.feedback,))] if line.feedback else [])]


def _reading(label: str, reading: t.Node | None) -> list[Block]:
    if reading is None or t.size(reading) > _LONGEST_SHOWN:
        return []
    return (
        [Paragraph((f"{label}: ", reading))]
        if t.size(reading) < 45
        else [Paragraph((f"{label}:",)), Chain((reading,))]
    )


def _said(label: str, feedback: str) -> list[Block]:
    """A caret on a line of its own would not survive in running text."""
    sentence, *pointer = printable(feedback).split("\n")
    if len(pointer) == 2 and pointer[1].strip() == "^":
        place = pointer[1].index("^")
        sentence += f" The place is marked: {pointer[0][:place].lstrip()}>>{pointer[0][place:]}"
    return [Paragraph((f"{label}: {sentence}",))]
