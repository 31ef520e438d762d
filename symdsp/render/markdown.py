"""A sheet as Markdown whose mathematics shows on GitHub and in Jupyter."""

from __future__ import annotations

import re
from collections.abc import Iterator

from symdsp.derivation.record import Table, Text
from symdsp.notation.typeset import to_latex
from symdsp.render import outline as o
from symdsp.render.aligned import latex_rows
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


def render(sheet: Sheet, place: o.Placer = None) -> str:
    chunks = [f"# {sentence(o.prose(sheet.title))}"] if sheet.title else []
    chunks += _blocks(o.paragraphs(sheet.intro), place)
    for section in o.sections(sheet):
        chunks += [f"## {sentence(section.heading)}"] if section.heading else []
        chunks += _blocks(section.question + section.solution, place)
    return "\n\n".join(chunks) + "\n"


def step_markdown(step: o.Block) -> str:
    return "\n\n".join(_blocks((step,), None))


def _blocks(blocks: tuple[o.Block, ...], place: o.Placer) -> Iterator[str]:
    for block in blocks:
        match block:
            case o.Paragraph(text, "error"):
                yield "**Not solved.**"
                yield "\n".join(f"    {line}" for line in str(text[0]).split("\n"))
            case o.Paragraph(text, style):
                yield ("> **Note.** " if style == "warning" else "") + sentence(text)
            case o.Chain():
                lines = latex_rows(block, _ROOM)
                body = " \\\\\n".join(lines)
                yield (
                    f"$$\n\\begin{{aligned}}\n{body}\n\\end{{aligned}}\n$$"
                    if lines[1:]
                    else f"$$\n{body[1:].strip()}\n$$"
                )
            case Table():
                yield _table(block)
            case o.Picture() if place:
                address, description = place(block)
                yield f"![{escaped(description)}]({address})"
                yield f"*{escaped(description)}*"
            case o.Numbered(number, text, inner):
                yield f"**{number}.** {sentence(text)}"
                yield from _blocks(inner, place)
            case o.Answer(inner):
                yield "**Answer**"
                yield from _blocks(inner, place)
            case o.Checks(checks):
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
