"""A sheet as the outputs of a notebook's cell: runs of Markdown, and figures between them."""

from __future__ import annotations

import base64
import html
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import groupby
from typing import Any

from symdsp.render import markdown, outline
from symdsp.render.aligned import latex_rows
from symdsp.render.blocks import Answer, Block, Chain, Checks, Numbered, Paragraph, Picture
from symdsp.render.sheet import Sheet
from symdsp.render.terminal import Terminal

# An output in its several forms, and the metadata of each form, both by MIME type.
Bundle = tuple[dict[str, Any], dict[str, Any]]

_ANSWER_ROOM = 80
# Coloured text, because emoji need a font that not every machine has. These read on dark themes too.
_COLOURED_MARKS = {
    mark: f'<b style="color: {colour}">{shown}</b>'
    for mark, shown, colour in (
        ("✓", "✔", "#2a9d48"),
        ("~", "◐", "#c77c00"),
        ("×", "✘", "#e0443a"),
        ("?", "?", "#c77c00"),
    )
}


def blocks_of(sheet: Sheet) -> tuple[Block, ...]:
    return tuple(block for each in outline.sections(sheet) for block in each.question + each.solution)


def cell_markdown(blocks: tuple[Block, ...]) -> str:
    """An output looks just like the prose round it, so the answer is set off and passed checks fold away."""
    chunks = []
    for block in blocks:
        match block:
            case Answer(inner):
                chunks.append(_quoted(["**Answer**", *map(_flush_left, inner)]))
            case Checks(checks) if checks and all(check.passed for check in checks):
                items = "".join(f"<li>{html.escape(check.name)}</li>" for check in checks)
                tally = f"{len(checks)} check{'s' * (len(checks) > 1)} passed"
                chunks.append(f"<details><summary>✓ {tally}</summary><ul>{items}</ul></details>")
            case _:
                chunks.append(markdown.blocks_markdown((block,)))
    return "\n\n".join(filter(None, chunks))


def verdict_markdown(blocks: tuple[Block, ...]) -> str:
    def line(block: Block) -> str:
        match block:
            case Paragraph(text, "question"):
                return f"**{markdown.sentence(text)}**"
            case Paragraph((str(opening), *rest), "plain") if opening[:1] in _COLOURED_MARKS:
                return _COLOURED_MARKS[opening[0]] + markdown.sentence((opening[1:], *rest))
        return _flush_left(block)

    return _quoted(map(line, blocks))


def _flush_left(block: Block) -> str:
    """Mathematics stays on one line of source, or Jupyter would take a quotation's ">" for part of it."""
    if not isinstance(block, Chain):
        return markdown.blocks_markdown((block,))
    rows = latex_rows(block, _ANSWER_ROOM)
    body = r"\begin{aligned} " + r" \\ ".join(rows) + r" \end{aligned}" if rows[1:] else rows[0][1:].strip()
    return rf"$\displaystyle {body}$"


def _quoted(paragraphs: Iterable[str]) -> str:
    return "\n".join(f"> {line}".rstrip() for line in "\n\n".join(paragraphs).split("\n"))


def outputs(sheet: Sheet) -> Iterator[Bundle]:
    """A figure is an output of its own, because not every viewer shows an image held in Markdown."""
    from symdsp.render.figures.output import for_screen, lay_out

    for are_pictures, group in groupby(
        _unnested(blocks_of(sheet)), key=lambda block: isinstance(block, Picture)
    ):
        run = tuple(group)
        if are_pictures:
            pictures = [block for block in run if isinstance(block, Picture)]
            figure, description = lay_out(
                [(p, each.derivation) for each in pictures for p in each.figure.panels]
            )
            image, size = for_screen(figure)
            yield (
                {"image/png": base64.b64encode(image).decode(), "text/plain": description},
                {"image/png": size},
            )
        else:
            text = "\n".join(map(Terminal().block, run))
            yield {"text/markdown": cell_markdown(run), "text/plain": text}, {}


def _unnested(blocks: tuple[Block, ...]) -> Iterator[Block]:
    for block in blocks:
        if isinstance(block, Numbered):
            yield replace(block, blocks=())
            yield from _unnested(block.blocks)
        else:
            yield block
