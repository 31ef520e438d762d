"""A sheet as plain text, for a terminal or a pipe."""

from __future__ import annotations

import re
import textwrap
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import groupby

from symdsp.base.tree import Node
from symdsp.derivation.record import Table, Text
from symdsp.notation.text import TextPrinter
from symdsp.notation.vocabulary import GREEK
from symdsp.render import outline
from symdsp.render.blocks import Answer, Block, Chain, Checks, Numbered, Paragraph
from symdsp.render.breaking import rows
from symdsp.render.sheet import Sheet

_GLUE = "\u00a0"  # keeps a short formula on one line
_PLAIN = {
    "−": "-", "–": "-", "—": "-", "…": "...", "≈": "~", "≤": "<=", "≥": ">=", "≠": "!=", "·": "*", "×": "x",
    "✓": "ok", "∞": "oo", "↑": "^", "√": "sqrt", "⁻": "^-", "‘": "'", "’": "'", "“": '"', "”": '"',
} | {letter: name for name, letter in GREEK.items()}  # fmt: skip
_STYLES = {"bold": "1", "faint": "2", "red": "31", "green": "32", "yellow": "33"}


def asciified(text: str) -> str:
    """The nearest ASCII, for a console that can show nothing else."""
    spelt = unicodedata.normalize("NFKD", text.translate(str.maketrans(_PLAIN)))
    return "".join(c for c in spelt if not unicodedata.combining(c)).encode("ascii", "replace").decode()


def _group(block: Block) -> object:
    """The lines of a verdict stay together."""
    return isinstance(block, Paragraph | Chain) or id(block)


class Terminal:
    def __init__(self, width: int = 100, unicode: bool = True, colour: bool = False) -> None:
        self.width, self.unicode, self.colour = max(width, 40), unicode, colour
        self.print = TextPrinter(unicode)

    def sheet(self, sheet: Sheet, brief: bool = False) -> str:
        chunks = [] if brief else [self._styled(self._wrapped(outline.prose(sheet.title)), "bold")]
        chunks += [] if brief else [list(self._block(block, "")) for block in outline.paragraphs(sheet.intro)]
        for section in outline.sections(sheet):
            chunks += [self._styled(self._wrapped(section.chapter), "bold")] if section.chapter else []
            heading = self._wrapped(section.heading)
            if brief:
                notes = [
                    block
                    for block in section.question
                    if isinstance(block, Paragraph) and block.style == "warning"
                ]
                kept = [b for b in section.solution if isinstance(b, Answer | Paragraph)]
                chunks.append(self._styled(heading, "bold") + self._blocks([*notes, *kept], ""))
                continue
            rule = [("─" if self.unicode else "-") * max(map(len, heading))] if heading else []
            chunks += [self._styled(heading, "bold") + rule, self._blocks(section.question, "")]
            steps = [block for block in section.solution if isinstance(block, Numbered)]
            chunks += [
                self._blocks(steps, ""),
                *(self._blocks(run, "") for _, run in groupby(section.solution[len(steps) :], _group)),
            ]
        text = "\n\n".join("\n".join(chunk) for chunk in chunks if chunk).replace(_GLUE, " ") + "\n"
        return text if self.unicode else asciified(text)

    def block(self, block: Block) -> str:
        return "\n".join(self._block(block, "")).replace(_GLUE, " ")

    def text(self, text: Text, glue: bool = False) -> str:
        printed = (piece if isinstance(piece, str) else self._formula(piece, glue) for piece in text)
        return "".join(printed)

    def _formula(self, node: Node, glue: bool) -> str:
        printed = self.print(node)
        return printed.replace(" ", _GLUE) if glue and len(printed) < self.width / 2 else printed

    def _styled(self, lines: list[str], style: str) -> list[str]:
        return [f"\x1b[{_STYLES[style]}m{line}\x1b[0m" for line in lines] if self.colour else lines

    def _wrapped(self, text: Text, first: str = "") -> list[str]:
        return textwrap.wrap(
            self.text(text, glue=True),
            self.width,
            initial_indent=first,
            subsequent_indent=" " * len(first),
            break_long_words=False,
            break_on_hyphens=False,
        )

    def _blocks(self, blocks: Iterable[Block], indent: str) -> list[str]:
        return [line for block in blocks for line in self._block(block, indent)]

    def _block(self, block: Block, indent: str) -> Iterator[str]:
        match block:
            case Paragraph(text, "error"):
                yield from self._styled(f"Error: {self.text(text)}".split("\n"), "red")
            case Paragraph(text, "warning"):
                yield from self._styled(self._wrapped(text, indent + "Note: "), "yellow")
            case Paragraph(text):
                yield from self._wrapped(text, indent)
            case Chain():
                yield from self._chain(block, indent)
            case Table():
                yield from self._table(block, indent)
            case Numbered(number, text, blocks):
                label = f"{indent}{number:<2} " + " " * ("." in number)
                yield from self._wrapped(text, label)
                for inner in blocks:
                    yield from self._block(inner, " " * (len(label) + 2 * (not isinstance(inner, Numbered))))
            case Answer(blocks):
                yield from self._styled(self._blocks(blocks, indent), "bold")
            case Checks(checks):
                for check in checks:
                    mark = ("✓ " if self.unicode else "ok: ") if check.passed else "Not run: "
                    yield from self._styled(
                        self._wrapped((check.name,), mark), "green" if check.passed else "yellow"
                    )

    def _chain(self, chain: Chain, indent: str) -> Iterator[str]:
        broken = rows(
            chain, self.width - len(indent), lambda node: len(self.print(node)), stacks=float("inf")
        )
        lead = self.print(broken[0].left) if broken[0].left else ""
        lines: list[str] = []
        for row in broken:
            sign = self.print.sign(row.operator) if row.operator else "  " if lines else ""
            start = indent + (" " * len(lead) if lines else lead) + sign
            lines += textwrap.wrap(
                re.sub(r"(?<= [-−+]) ", _GLUE, self.print(row.right)),
                self.width,
                initial_indent=start,
                subsequent_indent=" " * (len(start) + 2),
                break_long_words=False,
                break_on_hyphens=False,
                drop_whitespace=True,
            )
        remark = self.text(chain.remark)
        if remark and len(lines[-1]) + len(remark) + 3 > self.width:
            lines.append(indent + " ")
        yield from lines[:-1]
        yield lines[-1] + (f"   {remark}" if remark else "")

    def _table(self, table: Table, indent: str) -> Iterator[str]:
        cells = [[self.text(cell).strip() for cell in row] for row in (table.header, *table.rows) if row]
        widths = [max(len(row[k]) for row in cells) for k in range(len(cells[0]))]
        ruled = {place + bool(table.header) for place in table.rules} | ({0} if table.header else set())
        gap = "  " if table.header else " "
        for place, row in enumerate(cells):
            yield (
                indent + gap.join(cell.rjust(width) for cell, width in zip(row, widths, strict=True))
            ).rstrip()
            if place in ruled:
                skipped = 0 if table.header else widths[0] + 1
                length = sum(widths) + len(gap) * (len(widths) - 1) - skipped
                yield indent + " " * skipped + ("─" if self.unicode else "-") * length
