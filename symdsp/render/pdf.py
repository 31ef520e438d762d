"""A sheet as a PDF, set by Typst. Users' text enters the source only as string literals."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from importlib.resources import files
from pathlib import Path
from typing import Any

from symdsp.base import tree as t
from symdsp.derivation.record import Table, Text
from symdsp.notation.text import to_text
from symdsp.notation.typeset import TypstPrinter
from symdsp.render import outline
from symdsp.render.aligned import is_unit, remark_width
from symdsp.render.blocks import Answer, Block, Chain, Checks, Numbered, Paragraph, Picture
from symdsp.render.breaking import rows, typeset_width
from symdsp.render.sheet import Sheet

_ROOM = 82
_UNBROKEN = 14  # a formula below this size is not split between lines


def quoted(text: str) -> str:
    return '"' + "".join(c if c.isalnum() or c in " .,:;()-" else f"\\u{{{ord(c):x}}}" for c in text) + '"'


def sentence(text: Text, display: bool = False) -> str:
    typst = TypstPrinter()

    def formula(node: t.Node) -> str:
        high = display and any(
            isinstance(part, t.Div | t.Cases | t.Bind | t.Samples) for part in t.walk(node)
        )
        if high:
            return f"#tall($display({typst(node)})$);"
        return f"#box(${typst(node)}$);" if t.size(node) < _UNBROKEN else f"${typst(node)}$"

    return "".join(f"#{quoted(piece)};" if isinstance(piece, str) else formula(piece) for piece in text)


def render(sheet: Sheet) -> bytes:
    return _compiled(sheet)


def page_images(sheet: Sheet, dots_per_inch: float) -> list[bytes]:
    """The same pages as PNG."""
    pages = _compiled(sheet, format="png", ppi=dots_per_inch)
    return pages if isinstance(pages, list) else [pages]


def _compiled(sheet: Sheet, **options: Any) -> Any:
    import typst

    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "sheet.typ")
        text = _Source(Path(folder)).sheet(sheet)
        source.write_text(text, encoding="utf-8")
        # The built-in fonts cover the European scripts; searching the machine's is slow.
        words = (
            sheet.title + sheet.intro + "".join(e.title + e.statement + (e.id or "") for e in sheet.entries)
        )
        foreign = any(ord(char) > 0x52F and not 0x1D00 <= ord(char) < 0x2C00 for char in words)
        return typst.compile(str(source), root=folder, ignore_system_fonts=not foreign, **options)


class _Source:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.pictures = 0

    def sheet(self, sheet: Sheet) -> str:
        title = outline.prose(sheet.title)
        plain = "".join(piece if isinstance(piece, str) else to_text(piece) for piece in title)
        chunks = [
            files(__package__).joinpath("page.typ").read_text(encoding="utf-8"),
            f"#set page(paper: {quoted('us-letter' if sheet.paper == 'letter' else 'a4')})",
            f"#set document(title: {quoted(plain or 'Worked solution')}, date: none)",
        ]
        if title:
            chunks.append(
                f'#align(center, block(below: 1.4em, text(size: 17pt, weight: "bold")[{sentence(title)}]))'
            )
        chunks += self._blocks(outline.paragraphs(sheet.intro))
        sections = outline.sections(sheet)
        in_chapters = any(section.chapter for section in sections)
        chunks += ["#show: book"] if in_chapters else []
        for section in sections:
            chunks += [f"#heading[{sentence(section.chapter)}]"] if section.chapter else []
            if section.heading:
                chunks.append(f"#heading(level: {1 + in_chapters})[{sentence(section.heading)}]")
            # A question stays with its heading and with the start of its solution.
            keep = "#block(sticky: true)[{}]" if section.solution and len(section.question) < 7 else "{}"
            chunks += map(keep.format, self._blocks(section.question))
            chunks += self._blocks(section.solution)
        return "\n\n".join(chunks)

    def _content(self, blocks: tuple[Block, ...]) -> str:
        return "[" + "\n\n".join(self._blocks(blocks)) + "]"

    def _blocks(self, blocks: tuple[Block, ...]) -> Iterator[str]:
        for block in blocks:
            match block:
                case Paragraph(text, "error"):
                    yield f"#note[*Not solved.* {sentence((str(text[0]).splitlines()[0],))}]"
                case Paragraph(text, "warning"):
                    leads_on = isinstance(text[-1], str) and text[-1].endswith(":")
                    yield f"#note(sticky: {str(leads_on).lower()})[*Note.* {sentence(text)}]"
                case Paragraph(text, "source"):
                    yield f"#source[{sentence(text)}]"
                case Paragraph(text, style):
                    yield sentence(text, display=style == "question")
                case Chain():
                    yield _chain(block)
                case Table():
                    yield _table(block)
                case Picture():
                    from symdsp.render.figures.output import picture_file

                    image, description = picture_file(block, "svg")
                    self.pictures += 1
                    (self.folder / f"{self.pictures}.svg").write_bytes(image)
                    yield f'#picture("{self.pictures}.svg", {quoted(description)})'
                case Numbered(number, text, inner):
                    yield f"#step({quoted(number)}, [{sentence(text)}], {self._content(inner)})"
                case Answer(inner):
                    body = self._content(inner)
                    yield f"#answer({'true' if len(body) > 3000 else 'false'}, {body})"
                case Checks(checks):
                    lines = (
                        ("$checkmark$ " if c.passed else "Not run: ") + sentence((c.name,)) for c in checks
                    )
                    yield "#checks[" + " \\\n".join(lines) + "]"


def _chain(chain: Chain) -> str:
    typst = TypstPrinter()
    broken = rows(chain, _ROOM)
    lines = [
        f"{typst(row.left) if row.left else ''} & "
        f"{typst.sign(row.operator) if row.operator else 'wide' * bool(place)} {typst(row.right)}"
        for place, row in enumerate(broken)
    ]
    if chain.remark:
        used = typeset_width(broken[-1].right) + (typeset_width(broken[0].left) + 3 if broken[0].left else 0)
        if used + remark_width(chain.remark) > _ROOM:
            lines.append("&")
        lines[-1] += f" {'space' if is_unit(chain.remark) else 'wide'} #[{sentence(chain.remark)}]"
    return "#shown($ " + " \\\n".join(lines) + " $)"


def _table(table: Table) -> str:
    cells = (
        [
            f"table.header({', '.join(f'[{sentence(cell)}]' for cell in table.header)}), "
            "table.hline(stroke: 0.5pt)"
        ]
        if table.header
        else []
    )
    for place, row in enumerate(table.rows):
        cells += [f"[{sentence(cell)}]" for cell in row]
        if place in table.rules:
            cells.append(f"table.hline(start: {0 if table.header else 1}, stroke: 0.5pt)")
    inset = "(x: 6pt, y: 5pt)" if table.header else "(x: 2pt, y: 5pt)"
    body = (
        f"table(columns: {len(table.rows[0])}, align: right + horizon, stroke: none, inset: {inset}, "
        f"{', '.join(cells)})"
    )
    return f"#shown(block(breakable: {'true' if len(table.rows) > 14 else 'false'}, {body}))"
