"""Why a sequence's ROC is what it is, or why it has none."""

from __future__ import annotations

import sympy as sp

from symdsp.algebra.ratio import Ratio
from symdsp.algebra.roc import ROC
from symdsp.algebra.sequence import Sequence
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.record import Text
from symdsp.topics.ztransform.kernels import NamedPair
from symdsp.topics.ztransform.pairs import PairTable
from symdsp.topics.ztransform.series_pairs import named_pairs, spelling


def roc_sentence(board: Board, sequence: Sequence, roc: ROC, named: bool, ratio: Ratio | None) -> Text:
    facts = board.facts
    sentences: list[Text] = []
    if roc.inner == 0 and roc.outer is sp.oo:
        sentences.append(
            board.say(
                "The series converges at every other point."
                if named
                else "A finite sum cannot diverge unless a term is infinite."
            )
        )
        if ratio is not None and len(ratio.bottom) == 1 and len(ratio.bottom[0][0].terms) == 2:
            root = -ratio.bottom[0][0].terms[1][1]
            sentences.append(
                board.say(
                    "At $z = @p$ the numerator is zero too, so the pole cancels and the ROC grows past it.",
                    p=root,
                )
            )
        elif ratio is not None and ratio.bottom:
            sentences.append(
                board.say(
                    "Each root of the denominator is also a root of the numerator, so it is no pole, and "
                    "the ROC grows past it."
                )
            )
    else:
        if sum(len(piece.formula.modes) for piece in sequence.pieces) > 2 or sequence.pieces[1:]:
            sentences.append(board.say("The ROC is where all the terms converge at once."))
        edges = [("right", "outside its outermost", roc.inner), ("left", "inside its innermost", roc.outer)]
        edges = [edge for edge in edges if edge[2] not in (0, sp.oo)]
        for side, where, radius in edges:
            subject = f"The {side}-sided part" if edges[1:] else f"The sequence is {side}-sided, so its sum"
            point = "singular point" if named else "pole"
            sentences.append(board.say(f"{subject} converges {where} {point}, of modulus @r.", r=radius))
        bases = [
            (piece, mode.base)
            for piece in sequence.pieces
            for mode in piece.formula.modes
            if piece.start != piece.stop
        ]
        lost = [
            base
            for _, base in bases
            if facts.less(roc.inner, facts.modulus(base)) and facts.less(facts.modulus(base), roc.outer)
        ]
        if lost:
            sentences.append(
                board.say(
                    "The pole at @p cancels, so the ROC is larger than the overlap of the terms' own.",
                    p=lost[0],
                )
            )
    if roc.inner == 0 and roc.includes_zero is False:
        sentences.append(
            board.say("A sample at $n > 0$ brings a negative power of $z$, which rules out $z = 0$.")
        )
    if roc.outer is sp.oo and roc.includes_infinity is False:
        sentences.append(
            board.say("A sample at $n < 0$ brings a positive power of $z$, which rules out $z = oo$.")
        )
    if named and roc.inner == 0 and roc.outer is sp.oo:
        sentences.append(sentences.pop(0))
    return tuple(piece for sentence in sentences for piece in (" ", *sentence))[1:]


def explain_divergence(board: Board, x: Node, sequence: Sequence, named: list[NamedPair], roc: ROC) -> None:
    table = PairTable(board, sequence)
    terms = table.sequence_nodes() + board.write.weighted(
        (p.weight, board.write(p.placed_sequence)) for p in named
    )
    if spelling(b.add(*terms)) != spelling(board.meanings[x.name].body if isinstance(x, t.Call) else x):
        board.step(
            "z.standard-terms",
            board.say("Split @x into its right-sided and left-sided terms.", x=x),
            board.equation(x, b.elide(terms, 16)),
        )
    if sequence.pieces:
        table.write()
    named_pairs(board, named)
    board.step(
        "z.no-roc",
        board.say(
            "The right-sided part converges only for $|z| > @inner$, and the left-sided part only for "
            "$|z| < @outer$. These do not overlap, so there is no ROC and no z-transform.",
            inner=roc.inner,
            outer=roc.outer,
        ),
        implied=[board.comparison(roc.outer, "<=", roc.inner)],
    )
