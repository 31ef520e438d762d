"""A sheet as one HTML page that needs no network and no script."""

from __future__ import annotations

import base64
from collections.abc import Iterator
from dataclasses import replace
from html import escape
from importlib.resources import files

from symdsp.derivation.figures import Figure
from symdsp.derivation.record import Table, Text
from symdsp.notation.mathml import MathmlPrinter
from symdsp.notation.text import to_text
from symdsp.render import outline
from symdsp.render.blocks import Answer, Block, Chain, Checks, Numbered, Paragraph, Picture, Section
from symdsp.render.breaking import rows
from symdsp.render.sheet import Sheet

_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
# A browser lays the rows side by side while they fit, so they are cut for a phone.
_ROOM, _WIDEST_UNSTACKED = 36, 78


def sentence(text: Text) -> str:
    mathml = MathmlPrinter()
    return "".join(
        escape(piece) if isinstance(piece, str) else f"<math>{mathml(piece)}</math>" for piece in text
    )


def render(sheet: Sheet) -> str:
    title = outline.prose(sheet.title)
    plain = "".join(piece if isinstance(piece, str) else to_text(piece) for piece in title)
    body = [f"<h1>{sentence(title)}</h1>"] if title else []
    body += _blocks(outline.paragraphs(sheet.intro))
    for number, section in enumerate(outline.sections(sheet), 1):
        heading = f"<h2>{sentence(section.heading)}</h2>" if section.heading else ""
        body += [
            *([f"<h1>{sentence(section.chapter)}</h1>"] if section.chapter else []),
            f'<section id="problem-{number}">{heading}',
            *_blocks(section.question),
            *_solution(section, number),
            "</section>",
        ]
    style = files(__package__).joinpath("page.css").read_text(encoding="utf-8")
    return "\n".join(
        [
            '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
            f"<title>{escape(plain or 'Worked solution')}</title>",
            f"<style>\n{style}@page "
            f"{{ size: {sheet.paper}; margin: 2cm; }}\n</style>\n</head>\n<body>\n<main>",
            *body,
            "</main>\n</body>\n</html>\n",
        ]
    )


def _solution(section: Section, number: int) -> Iterator[str]:
    """With the switch on, each unticked box hides all that follows it."""
    if any(isinstance(block, Numbered) for block in section.solution):
        yield f'<input type="checkbox" class="hints" id="hints-{number}">'
        yield f'<label class="switch" for="hints-{number}">One step at a time</label>'
    for place, block in enumerate(section.solution):
        if isinstance(block, Numbered | Answer):
            what = f"step {block.number}" if isinstance(block, Numbered) else "the answer"
            name = f"reveal-{number}-{place}"
            yield f'<input type="checkbox" class="reveal" id="{name}"><label for="{name}">Show {what}</label>'
        yield from _blocks((block,))


def _blocks(blocks: tuple[Block, ...]) -> Iterator[str]:
    for block in blocks:
        match block:
            case Paragraph(text, "error"):
                yield f'<pre class="error"><b>Not solved.</b> {sentence(text)}</pre>'
            case Paragraph(text, style):
                yield f'<p class="{style}">{"<b>Note.</b> " * (style == "warning")}{sentence(text)}</p>'
            case Chain():
                yield _chain(block)
            case Table():
                yield _table(block)
            case Picture():
                from symdsp.render.figures.output import picture_file

                # An image for each plot, so that they can stand one below the other on a phone.
                drawn = [
                    picture_file(replace(block, figure=Figure((panel,))), "svg")
                    for panel in block.figure.panels
                ]
                images = "".join(
                    f'<img src="data:image/svg+xml;base64,{base64.b64encode(image).decode()}" '
                    f'alt="{escape(alt)}">'
                    for image, alt in drawn
                )
                caption = escape(" ".join(alt for _, alt in drawn))
                yield f'<figure>{images}<figcaption aria-hidden="true">{caption}</figcaption></figure>'
            case Numbered(number, text, inner):
                body = "\n".join(_blocks(inner))
                yield (
                    '<div class="step"><span '
                    f'class="number">{number}</span><div><p>{sentence(text)}</p>\n{body}</div></div>'
                )
            case Answer(inner):
                yield (
                    '<div class="answer" role="group" aria-label="Answer">'
                    + "\n".join(_blocks(inner))
                    + "</div>"
                )
            case Checks(checks):
                items = "".join(
                    f"<li>{'✓' if c.passed else 'Not run:'} {escape(c.name)}</li>" for c in checks
                )
                yield f'<ul class="checks">{items}</ul>'


def _chain(chain: Chain) -> str:
    mathml = MathmlPrinter()
    parts = []
    if ";" in chain.operators:
        values = "".join(f'<math displaystyle="true">{mathml(side)}</math>' for side in chain.sides)
        return f'<div class="line values">{values}</div>'
    for row in rows(chain, _ROOM, stacks=_WIDEST_UNSTACKED):
        marks = [
            mathml(row.left) if row.left else "",
            mathml.sign(row.operator) if row.operator else "",
            mathml(row.right),
        ]
        parts.append(f'<math displaystyle="true">{"".join(marks)}</math>')
    remark = f'<span class="remark">{sentence(chain.remark)}</span>' if chain.remark else ""
    return f'<div class="line">{"".join(parts)}{remark}</div>'


def _table(table: Table) -> str:
    head = "".join(f"<th>{sentence(cell)}</th>" for cell in table.header)
    body = "".join(
        ('<tr class="ruled">' if place in table.rules else "<tr>")
        + "".join(f"<td>{sentence(c)}</td>" for c in row)
        + "</tr>"
        for place, row in enumerate(table.rows)
    )
    opening = f"<table><thead><tr>{head}</tr></thead>" if head else '<table class="division">'
    return f'<div class="wide">{opening}<tbody>{body}</tbody></table></div>'
