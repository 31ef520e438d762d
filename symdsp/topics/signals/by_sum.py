"""Convolution by its sum: a table, shifted copies, or flipping and shifting through the ranges of n."""

from __future__ import annotations

import sympy as sp
from sympy import Expr

from symdsp.algebra.convolution import (
    Overlap,
    as_steps,
    convolve,
    convolve_pieces,
    needs_splitting,
    overlaps,
    summable_pieces,
)  # fmt: skip
from symdsp.algebra.scalars import tidy
from symdsp.algebra.sequence import Piece, Sequence
from symdsp.algebra.symbols import ZERO, n, released
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import ALL_N, Board, summation
from symdsp.derivation.figures import Stems
from symdsp.derivation.record import Table
from symdsp.derivation.signals import simplest_form
from symdsp.notation.sequences import write_formula, write_piece, write_sequence

Samples = list[tuple[Expr, Expr]]
_WIDEST_TABLE, _MOST_PAIRS = 14, 6


def convolution_sum(x: str, h: str, k: t.Sym, at: Node = b.N) -> Node:
    return summation(b.mul(b.call(x, k), b.call(h, b.sub(at, k))), k.name, *ALL_N)


def convolve_by_sum(board: Board, names: tuple[t.Call, t.Call, t.Call], x: Sequence, h: Sequence) -> Sequence:
    """Write the steps, and define the third name as the result. Raises `Diverges`."""
    first, second, result = names
    k = board.dummy("k", "m", "q")
    lists = [sequence.samples(board.facts, most=4) for sequence in (x, h)]
    x, h = (
        s if found is None else Sequence.from_samples(found) for s, found in zip((x, h), lists, strict=True)
    )
    total = convolve(x, h, board.facts)
    board.define(result.name, "n", simplest_form(board, total))
    defined = board.equation(result, convolution_sum(first.name, second.name, k))
    if (
        lists[0] is not None
        and lists[1] is not None
        and _by_table(board, names, lists[0], lists[1], total, k)
    ):
        return total
    for samples, other in ((lists[1], first), (lists[0], second)):
        if samples is not None:
            copies, final = shifted_copies(board, samples, other), board.meanings[result.name].body
            spelt = b.add(
                *board.write.weighted(
                    (value, simplest_form(board, (x if other is first else h).delayed(place)))
                    for place, value in samples[:5]
                )
            )
            shows_more = len(samples) <= 5 and t.size(final) < t.size(spelt) < 70
            board.step(
                "convolve.shifted-copies",
                board.say(
                    "Each impulse gives a copy of @other, moved to its place and scaled by its size.",
                    other=other,
                ),
                board.equation(*defined.sides, copies, *[spelt] * shows_more, final),
            )
            return total
    x, h = summable_pieces(x, h, board.facts)
    pairs = [
        (a, half)
        for a in x.pieces
        for c in h.pieces
        for half in (as_steps(c) if needs_splitting(a, c, board.facts) else [c])
    ]
    if len(pairs) == 1:
        _by_ranges(board, names, *pairs[0], k)
    else:
        _by_pieces(board, names, pairs, k)
    return total


def shifted_copies(board: Board, samples: Samples, other: t.Call) -> Node:
    return b.elide(
        board.write.weighted((value, b.call(other.name, board.write(n - place))) for place, value in samples)
    )


def _by_table(
    board: Board, names: tuple[t.Call, t.Call, t.Call], x: Samples, h: Samples, total: Sequence, k: t.Sym
) -> bool:
    first, second, result = names
    if not x or not h or not all(place.is_Integer for place, _ in x + h):
        return False
    columns = range(x[0][0] + h[0][0], x[-1][0] + h[-1][0] + 1)
    shown, write = columns[:_WIDEST_TABLE], board.write
    rows, claims = [], []
    for place, value in x:
        products = {place + delay: tidy(value * weight) for delay, weight in h if place + delay in shown}
        if products:
            label = b.mul(b.call(first.name, write(place)), b.call(second.name, write(n - place)))
            rows.append(((label,), *((write(products[i]),) if i in products else () for i in shown)))
            claims += [
                board.equation(t.substitute(label, {"n": write(i)}), write(p)) for i, p in products.items()
            ]
    sums = [write(total.at(sp.Integer(i), board.facts)) for i in shown]
    claims += [
        board.equation(b.call(result.name, b.number(i)), value) for i, value in zip(shown, sums, strict=True)
    ]
    board.step(
        "convolve.extent",
        board.say(
            "Both sequences are finite. The result starts at the sum of their first indices, @first, and "
            "ends at the sum of their last, @last.",
            first=columns[0],
            last=columns[-1],
        ),
        board.equation(result, convolution_sum(first.name, second.name, k)),
    )
    board.step(
        "convolve.table",
        board.say(
            "Each sample of @x gives a row: a copy of @h, scaled by it and shifted to its place. Add "
            "each column.@more",
            x=first,
            h=second,
            more=" The later columns go the same way." * (len(shown) < len(columns)),
        ),
        Table(
            ((b.N,), *((b.number(i),) for i in shown)),
            (*rows, ((result,), *((value,) for value in sums))),
            tuple(claims),
            (len(rows) - 1,),
        ),
    )
    return True


def _by_pieces(
    board: Board, names: tuple[t.Call, t.Call, t.Call], pairs: list[tuple[Piece, Piece]], k: t.Sym
) -> None:
    first, second, result = names
    lines, named = [], []
    for whole, pieces in ((first, [a for a, _ in pairs]), (second, [c for _, c in pairs])):
        distinct = list(dict.fromkeys(pieces))
        named.append({distinct[0]: whole})
        if len(distinct) > 1:
            named[-1] = {
                p: board.define(
                    board.fresh(*(f"{whole.name[0]}{i}" for i in range(1, 400))),
                    "n",
                    write_piece(board.write, p),
                )
                for p in distinct
            }
            lines += [board.equation(name, board.meanings[name.name].body) for name in named[-1].values()][
                :_MOST_PAIRS
            ]
    board.step(
        "convolve.split",
        "Convolution distributes over a sum, so split the sequences into parts that each have one formula.",
        *lines,
    )
    parts = []
    for a, c in pairs:
        part = board.define(
            board.fresh(*(f"{result.name[0]}{i}" for i in range(1, 4000))),
            "n",
            simplest_form(board, convolve_pieces(a, c, board.facts)),
        )
        parts.append(part)
        if len(parts) > _MOST_PAIRS:
            continue
        x, h = named[0][a], named[1][c]
        if a.start == a.stop or c.start == c.stop:
            text = board.say("Convolve @x with @h: an impulse only shifts and scales.", x=x, h=h)
            board.step(
                "convolve.shifted-copies",
                text,
                board.equation(part, convolution_sum(x.name, h.name, k), board.meanings[part.name].body),
            )
        else:
            with board.under("convolve.pair", board.say("Convolve @x with @h.", x=x, h=h)):
                _by_ranges(board, (x, h, part), a, c, k, draw=len(pairs) < 3)
    board.step(
        "convolve.add",
        "Add the parts.",
        board.equation(result, b.elide(parts), board.meanings[result.name].body),
    )


def _span(board: Board, index: Node, start: Expr, stop: Expr) -> Node:
    if start == stop:
        return board.math("@i = @a", i=index, a=start)
    if start is -sp.oo or stop is sp.oo:
        template = (
            "-oo < @i < oo"
            if start is -sp.oo and stop is sp.oo
            else "@i >= @a"
            if stop is sp.oo
            else "@i <= @b"
        )
        return board.math(template, i=index, a=start, b=stop)
    return board.math("@a <= @i <= @b", i=index, a=start, b=stop)


def _by_ranges(
    board: Board, names: tuple[t.Call, t.Call, t.Call], x: Piece, h: Piece, k: t.Sym, draw: bool = True
) -> None:
    first, second, result = names
    write = board.write
    fixed, moving = b.call(first.name, k), b.call(second.name, b.sub(b.N, k))
    board.step(
        "convolve.flip-and-shift",
        board.say(
            "Flip @h and shift it by $n$. Then @fixed can differ from zero only for @own, and @moving "
            "only for @other. "
            "The sum runs over the overlap of the two.",
            h=b.call(second.name, k),
            fixed=fixed,
            moving=moving,
            own=_span(board, k, x.start, x.stop),
            other=_span(
                board,
                k,
                -sp.oo if h.stop is sp.oo else n - h.stop,
                sp.oo if h.start is -sp.oo else n - h.start,
            ),
        ),
        board.equation(result, convolution_sum(first.name, second.name, k)),
    )
    term = b.mul(
        t.substitute(write_formula(write, x.formula, x.start), {"n": k}),
        t.substitute(write_formula(write, h.formula, h.start), {"n": b.sub(b.N, k)}),
    )
    ranges = overlaps(x, h, board.facts)
    for overlap in ranges:
        piece = overlap.piece
        picture = Stems(
            fixed,
            fixed,
            k.name,
            others=_moved(board, second, overlap, k),
            title=board.math("n = @n", n=_typical(piece)),
        )
        board.step(
            "convolve.range",
            board.say(
                "For @span, @how.",
                span=_span(board, b.N, piece.start, piece.stop),
                how=_describe(board, overlap, k),
            ),
            board.equation(
                result,
                summation(term, k.name, write(overlap.low), write(overlap.high)),
                write_formula(write, piece.formula, piece.start),
                span=(piece.start, piece.stop),
            ),
            draw=[picture] * draw,
        )
    start, stop = ranges[0].piece.start, ranges[-1].piece.stop
    outside = [
        (a, c) for a, c in ((-sp.oo, start - 1), (stop + 1, sp.oo)) if not (a.is_infinite and c.is_infinite)
    ]
    whole = write_sequence(write, Sequence.of(overlap.piece for overlap in ranges))
    final = board.meanings[result.name].body
    if outside or ranges[1:]:
        nothing = (
            board.say(
                "For @spans nothing overlaps, and the sum is zero. ",
                spans=[_span(board, b.N, *ends) for ends in outside],
            )
            if outside
            else ()
        )
        board.step(
            "convolve.collect",
            (*nothing, "Steps put the ranges into one formula."),
            board.equation(result, *[whole] * (t.size(whole) != t.size(final)), final),
        )


def _describe(board: Board, overlap: Overlap, k: t.Sym) -> tuple[str | Node, ...]:
    limits = board.say(
        "the overlap runs from $@k = @low$ to $@k = @high$", k=k, low=overlap.low, high=overlap.high
    )
    endless = overlap.low.is_infinite or overlap.high.is_infinite
    return (*limits, ", and its terms die away, so the series converges" * endless)


def _typical(piece: Piece) -> Expr:
    """An n well inside the range."""
    if piece.is_finite:
        length = released(piece.length)
        return piece.start + (min(length // 2, 4) if length.is_Integer else 2)
    return (
        piece.start + 3 if piece.start is not -sp.oo else piece.stop - 3 if piece.stop is not sp.oo else ZERO
    )


def _moved(board: Board, h: t.Call, overlap: Overlap, k: t.Sym) -> tuple[tuple[Node, Node], ...]:
    return ((b.call(h.name, b.sub(b.N, k)), b.call(h.name, b.sub(board.write(_typical(overlap.piece)), k))),)
