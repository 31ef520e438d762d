"""A sheet as Markdown whose mathematics shows on GitHub and in Jupyter."""

from __future__ import annotations

import re
from collections.abc import Iterator

from symdsp.derivation.record import Table, Text
from symdsp.notation.typeset import to_latex
from symdsp.render import outline
from symdsp.render.aligned import latex_rows
from symdsp.render.blocks import Answer, Block, Chain, Checks, Numbered, Paragraph, Picture, Placer
from symdsp.render.sheet import Sheet

_ROOM = 85


def escaped(text: str) -> str:
    """Text that no Markdown reader takes for markup, HTML, a link or mathematics."""
    safe = re.sub(r"([\\`*_\[\]|~#])", r"\\\1", text.replace("&", "&amp;"))
    safe = safe.replace("<", "&lt;").replace(">", "&gt;").replace("$", "<span>\\$</span>")
    return re.sub(r"(?<=\w):(?=//)|(?<=www)\.|(?<=\w)@", lambda found: f"<span>{found[0]}</span>", safe)


def sentence(text: Text) -> str:
    joined = "".join(
        escaped(piece) if isinstance(piece, str) else f"${to_latex(piece).strip()}$" for piece in text
    )
    return re.sub(r"^(\s*\d*)([-+=]|(?<=\d)[.)])", r"\1\\\2", joined)


def render(sheet: Sheet, place: Placer = None) -> str:
    chunks = [f"# {sentence(outline.prose(sheet.title))}"] if sheet.title else []
    chunks += _blocks(outline.paragraphs(sheet.intro), place)
    for section in outline.sections(sheet):
        chunks += [f"# {sentence(section.chapter)}"] if section.chapter else []
        chunks += [f"## {sentence(section.heading)}"] if section.heading else []
        chunks += _blocks(section.question + section.solution, place)
    return "\n\n".join(chunks) + "\n"


def blocks_markdown(blocks: tuple[Block, ...]) -> str:
    return "\n\n".join(_blocks(blocks, None))


def _blocks(blocks: tuple[Block, ...], place: Placer) -> Iterator[str]:
    for block in blocks:
        match block:
            case Paragraph(text, "error"):
                yield "**Not solved.**"
                yield "\n".join(f"    {line}" for line in str(text[0]).split("\n"))
            case Paragraph(text, style):
                yield ("> **Note.** " if style == "warning" else "") + sentence(text)
            case Chain():
                lines = latex_rows(block, _ROOM)
                body = " \\\\\n".join(lines)
                yield (
                    f"$$\n\\begin{{aligned}}\n{body}\n\\end{{aligned}}\n$$"
                    if lines[1:]
                    else f"$$\n{body[1:].strip()}\n$$"
                )
            case Table():
                yield _table(block)
            case Picture() if place:
                address, description = place(block)
                yield f"![{escaped(description)}]({address})"
                yield f"*{escaped(description)}*"
            case Numbered(number, text, inner):
                yield f"**{number}.** {sentence(text)}"
                yield from _blocks(inner, place)
            case Answer(inner):
                yield "**Answer**"
                yield from _blocks(inner, place)
            case Checks(checks):
                yield "\n".join(
                    f"- {'✓' if check.passed else 'Not run:'} {escaped(check.name)}" for check in checks
                )


def _table(table: Table) -> str:
    if table.header:
        rows = [[sentence(cell) for cell in row] for row in (table.header, *table.rows)]
        rows.insert(1, ["--:"] * len(table.header))
        return "\n".join("| " + " | ".join(row) + " |" for row in rows)
    lines = []
    for place, row in enumerate(table.rows):
        cells = (
            " ".join(rf"\text{{{p}}}" if isinstance(p, str) else to_latex(p) for p in cell) for cell in row
        )
        lines.append(" & ".join(cells) + r" \\" + r" \hline" * (place in table.rules))
    return "$$\n\\begin{array}{" + "r" * len(table.rows[0]) + "}\n" + "\n".join(lines) + "\n\\end{array}\n$$"
