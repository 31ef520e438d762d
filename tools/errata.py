"""Write the errata page: the judge's findings on what the notes print, and the slips in definitions.

python tools/errata.py
"""

from collections.abc import Iterable
from dataclasses import replace
from itertools import groupby
from pathlib import Path

from symdsp.api.batch import attempt_all
from symdsp.api.course import course
from symdsp.base.files import write_atomically
from symdsp.render import outline
from symdsp.render.blocks import Block, Chain, Paragraph
from symdsp.render.feedback import misprints, part_label
from symdsp.render.markdown import blocks_markdown, escaped
from symdsp.render.sheet import Entry

PAGE = Path(__file__).resolve().parents[1] / "docs/errata.md"
HEAD = """<!-- Written by tools/errata.py from solutions/ and tools/slips.md. -->
# Errata

Slips in the [two sets of notes](course.md#the-notes). Every printed answer in `solutions/` is put to the
[judge](checking.md), and those that it does not find correct are listed here, each with a witness:
a place where it fails. `symdsp example NAME` shows the whole derivation.
[Slips in definitions](#slips-in-definitions) come last.

"""


def tail() -> str:
    return Path(__file__).with_name("slips.md").read_text(encoding="utf-8")


def _erratum(entry: Entry) -> str:
    assert entry.derivation, entry.error
    found = misprints(entry.judgement) if entry.judgement else []
    if not found:
        return ""
    blocks: list[Block] = [*outline.paragraphs(entry.statement), *outline.question_blocks(entry.derivation)]
    parts = {part.name: replace(part, shown=True) for part in entry.derivation.parts}
    for name, reading, witness in found:
        # Working is a route to the system function.
        right = replace(entry.derivation, parts=(parts["H" if name == "working" else name],))
        blocks += [
            Paragraph((f"The notes print ({part_label(name)}):",)),
            *([Chain((reading,))] if reading else []),
            Paragraph((f"Witness: {witness[0].lower()}{witness[1:]} The right answer is:",)),
            *outline.answer(right).blocks,
        ]
    heading = f"### {escaped(entry.source)}\n\n`{entry.id}`: {escaped(entry.title)}."
    return f"{heading}\n\n{blocks_markdown(tuple(blocks))}\n\n"


def chapter_text(title: str, entries: Iterable[Entry]) -> str:
    """Empty for a chapter with no misprint."""
    errata = "".join(map(_erratum, entries))
    return f"## {title}\n\n{errata}" if errata else ""


if __name__ == "__main__":
    entries = attempt_all((problem for problem in course().problems if problem.claims), seconds=300)
    chapters = (chapter_text(*each) for each in groupby(entries, lambda entry: entry.chapter))
    write_atomically(PAGE, (HEAD + "".join(chapters) + tail()).encode())
