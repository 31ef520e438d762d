"""A sheet as blocks in reading order. Each format only has to set these."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import groupby

from symdsp.base import tree as t
from symdsp.base.errors import Refused, printable
from symdsp.base.tree import Node
from symdsp.derivation.record import Derivation, Equation, Line, Pair, Part, Step, Table, Text
from symdsp.notation.parser import Parser, parse
from symdsp.notation.printer import shown_items
from symdsp.render.blocks import Answer, Block, Chain, Checks, Numbered, Paragraph, Picture, Section
from symdsp.render.feedback import printed_blocks, verdict_blocks
from symdsp.render.sheet import Entry, Sheet

_DOLLARS = re.compile(r"(?<!\\)\$\$(.+?)\$\$|(?<!\\)\$(?=\S)([^$]+?)(?<=[^\s\\])\$(?!\d)", re.S)
_INLINE_SIZE = 45


def prose(text: str) -> Text:
    """A user's text. What stands between dollar signs is typeset if it reads as mathematics."""
    text = printable(text)
    pieces: list[str | Node] = []
    position = 0
    for found in _DOLLARS.finditer(text):
        try:
            mathematics = parse(found[1] or found[2], Parser.prose, signals=("*",))[0]
        except Refused:
            continue
        pieces += [text[position : found.start()], mathematics]
        position = found.end()
    pieces.append(text[position:])
    return tuple(
        re.sub(r"\s+", " ", p.replace("\\$", "$")) if isinstance(p, str) else p for p in pieces if p != ""
    )


def paragraphs(text: str) -> tuple[Block, ...]:
    return tuple(Paragraph(prose(part.strip())) for part in re.split(r"\n\s*\n", text) if part.strip())


def sections(sheet: Sheet) -> list[Section]:
    """Where every problem belongs to a chapter, they are numbered by chapter."""
    if not sheet.numbered or not all(entry.chapter for entry in sheet.entries):
        return [_section(sheet, entry, str(number)) for number, entry in enumerate(sheet.entries, 1)]
    return [
        replace(
            _section(sheet, entry, f"{chapter}.{number}"),
            chapter=(f"Chapter {chapter}: ", *prose(title)) if number == 1 else (),
        )
        for chapter, (title, entries) in enumerate(groupby(sheet.entries, lambda entry: entry.chapter), 1)
        for number, entry in enumerate(entries, 1)
    ]


def _section(sheet: Sheet, entry: Entry, number: str) -> Section:
    heading = prose(entry.title)
    if sheet.numbered:
        name = entry.title or (entry.id if entry.id and not entry.id.isdigit() else "")
        heading = (f"Problem {number}", *((": ", *prose(name)) if name else ()))
    question, derivation = paragraphs(entry.statement), entry.derivation
    if entry.source:
        question = (Paragraph(prose(entry.source), "source"), *question)
    if derivation is None:
        return Section(heading, question, (Paragraph((printable(entry.error),), "error"),))
    question += question_blocks(derivation) + paragraphs(entry.instruction)
    if sheet.edition == "questions":
        return Section(heading, question, ())
    verdict = (
        (printed_blocks if entry.printed else verdict_blocks)(entry.judgement) if entry.judgement else ()
    )
    notes = derivation.reading_warnings if sheet.edition == "verdicts" else derivation.warnings
    warnings = tuple(Paragraph((printable(warning),), "warning") for warning in notes)
    if sheet.edition == "verdicts":
        return Section(heading, question + warnings, verdict)
    if sheet.edition == "answers":
        return Section(heading, question + warnings, (answer(derivation), *verdict))
    pictures = tuple(Picture(figure, derivation) for figure in derivation.figures)
    checks = derivation.checks
    if verdict and isinstance(verdict[0], Checks):
        checks, verdict = checks + verdict[0].checks, verdict[1:]
    return Section(
        heading,
        question + warnings,
        (*steps(derivation), answer(derivation), Checks(checks), *verdict, *pictures),
    )


def question_blocks(derivation: Derivation) -> tuple[Block, ...]:
    assumed = (Paragraph(("Assume ", *listed(derivation.assumed), ".")),) if derivation.assumed else ()
    return _question(derivation.question) + assumed


def _question(text: Text) -> tuple[Block, ...]:
    """A long formula gets a line of its own, where it can be broken."""
    blocks: list[Block] = []
    run: list[str | Node] = []
    for piece in text:
        if isinstance(piece, str) or t.size(piece) <= _INLINE_SIZE:
            run.append(piece.lstrip(",. ") if isinstance(piece, str) and blocks and not run else piece)
            continue
        chain = Chain(piece.sides, piece.operators) if isinstance(piece, t.Rel) else Chain((piece,))
        blocks += [Paragraph(tuple(run), "question"), chain]
        run = []
    return (*blocks, *([Paragraph(tuple(run), "question")] if any(run) else []))


def listed(nodes: tuple[Node, ...]) -> Text:
    joints = ["", *[", "] * (len(nodes) - 2), " and "]
    return tuple(
        piece for joint, node in zip(joints, nodes, strict=False) for piece in (joint, node) if piece
    )


def steps(derivation: Derivation) -> tuple[Numbered, ...]:
    return _steps(derivation, derivation.steps, "")


def _steps(derivation: Derivation, steps: tuple[Step, ...], prefix: str) -> tuple[Numbered, ...]:
    return tuple(
        Numbered(
            f"{prefix}{place}",
            step.text,
            (
                *_side_by_side(list(map(line_block, step.lines))),
                *(Picture(figure, derivation) for figure in step.figures),
                *_steps(derivation, step.substeps, f"{prefix}{place}."),
            ),
            step.rule,
        )
        for place, step in enumerate(steps, 1)
    )


def _side_by_side(blocks: list[Chain | Table]) -> list[Chain | Table]:
    """Short values such as x[0] = 1 share a line."""
    packed: list[Chain | Table] = []
    for short, run in groupby(blocks, key=_is_short_value):
        chains = list(run)
        if not short or len(chains) < 2:
            packed += chains
            continue
        values = [t.Rel(chain.sides, chain.operators) for chain in chains if isinstance(chain, Chain)]
        for start in range(0, len(values), 4):
            row = tuple(values[start : start + 4])
            packed.append(Chain(row, (";",) * (len(row) - 1)))
    return packed


def _is_short_value(block: Chain | Table) -> bool:
    if isinstance(block, Table) or block.remark or block.operators != ("=",):
        return False
    name, value = block.sides
    return (
        isinstance(name, t.Sym | t.Call)
        and t.size(name) < 4
        and t.size(value) < 7
        and not t.free_names(value)
    )


def line_block(line: Line) -> Chain | Table:
    if isinstance(line, Table):
        return line
    if isinstance(line, Equation):
        return Chain(line.sides, line.operators, line.remark)
    if isinstance(line, Pair):
        sides = (line.transform, line.sequence) if line.inverse else (line.sequence, line.transform)
        return Chain(sides, ("↔",), () if line.inverse else ("for ", _plain_ring(line.ring)))
    return Chain((line.ring,))


def _plain_ring(ring: t.Ring) -> t.Ring:
    """Beside a pair, the edges say enough."""
    return (
        replace(ring, zero=True, infinity=True) if (ring.inner, ring.outer) != (t.ZERO, t.INFINITY) else ring
    )


def answer(derivation: Derivation) -> Answer:
    blocks = [block for part in derivation.parts if part.shown for block in _part(part)]
    if derivation.conditions:
        blocks.append(Paragraph(("This holds if ", *listed(derivation.conditions), ".")))
    return Answer(tuple(blocks))


def _part(part: Part) -> list[Block]:
    value, label = part.value, part.label[0]
    if value is None:
        verdict = {"undecided": "is undecided", "ambiguous": "is not unique"}.get(
            part.state or "", "does not exist"
        )
        opening = (label, f" {verdict}: ") if isinstance(label, Node) else (f"{label}: {part.state}; ",)
        return [Paragraph((*opening, *part.reason, "."))]
    if isinstance(value, tuple):
        return [
            Chain((x.label[0], x.value), ("=",), ("for ", ring.value))
            for x, ring in value
            if isinstance(x.label[0], Node) and isinstance(x.value, Node) and isinstance(ring.value, Node)
        ]
    if isinstance(value, bool):
        return [
            Paragraph(
                (label, f": {'yes' if value else 'no'}", *((", ", *part.reason) if part.reason else ()))
            )
        ]
    if isinstance(label, str) and isinstance(value, t.Rel | t.Logic) and "n" not in t.free_names(value):
        return [Paragraph((f"{label}: if and only if ", value))]
    forms = tuple(form for _, form in part.also)
    operators = tuple(operator for operator, _ in part.also)
    if isinstance(label, Node):
        printed = (
            t.Samples(shown_items(value.values, value.most_shown)) if isinstance(value, t.Data) else value
        )
        rounded = any(isinstance(node, t.Num) and node.approximate for node in t.walk(printed))
        return [Chain((label, value, *forms), ("≈" if rounded else "=", *operators), part.reason)]
    if value == t.Samples(()) or isinstance(value, t.Words):
        return [
            Paragraph(
                (
                    f"{label}: {value.text if isinstance(value, t.Words) else 'none'}",
                    *((", ", *part.reason) if part.reason else ()),
                )
            )
        ]
    return [Chain((t.Words(label), value, *forms), (":", *operators), part.reason)]
