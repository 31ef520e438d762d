"""A sheet as the outputs of a notebook's cell: runs of Markdown, and figures between them."""

from __future__ import annotations

import base64
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from typing import Any

from symdsp.render import markdown, outline
from symdsp.render.blocks import Block, Numbered, Picture
from symdsp.render.sheet import Sheet
from symdsp.render.terminal import Terminal

# An output in its several forms, and the metadata of each form, both by MIME type.
Bundle = tuple[dict[str, Any], dict[str, Any]]


def outputs(sheet: Sheet) -> Iterator[Bundle]:
    """A figure is an output of its own, because not every viewer shows an image held in Markdown."""
    from symdsp.render.figures.output import for_screen, lay_out

    blocks = tuple(block for each in outline.sections(sheet) for block in each.question + each.solution)
    for are_pictures, group in groupby(_unnested(blocks), key=lambda block: isinstance(block, Picture)):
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
            yield {"text/markdown": markdown.blocks_markdown(run), "text/plain": text}, {}


def _unnested(blocks: tuple[Block, ...]) -> Iterator[Block]:
    for block in blocks:
        if isinstance(block, Numbered):
            yield replace(block, blocks=())
            yield from _unnested(block.blocks)
        else:
            yield block
