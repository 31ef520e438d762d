"""A few impulses convolve with anything, closed form or not."""

from __future__ import annotations

from sympy import Expr

from symdsp.algebra.sequence import Sequence
from symdsp.algebra.symbols import n
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import LimitExceeded, Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.figures import Stems
from symdsp.derivation.signals import normal_form, sequence_expression
from symdsp.topics.signals.by_sum import shifted_copies

Names = tuple[t.Call, t.Call, t.Call]
_MOST_COPIES = 12


def _form(board: Board, tree: Node) -> Sequence | None:
    try:
        return normal_form(board, tree)
    except LimitExceeded:
        raise
    except Refused:
        return None


def few_samples(board: Board, tree: Node) -> list[tuple[Expr, Expr]] | None:
    form = _form(board, tree)
    return None if form is None else form.samples(board.facts, most=_MOST_COPIES)


def copies_step(board: Board, samples: list[tuple[Expr, Expr]], other: t.Call, result: t.Call) -> Node:
    expr = sequence_expression(board, board.meanings[other.name].body)
    node = b.add(
        *board.write.weighted((value, board.write(expr.xreplace({n: n - place}))) for place, value in samples)
    )
    board.define(result.name, "n", node)
    board.step(
        "convolve.shifted-copies",
        board.say(
            "Each impulse gives a copy of @other, moved to its place and scaled by its size.", other=other
        ),
        board.equation(result, shifted_copies(board, samples, other), node),
    )
    return node


def with_a_short_list(board: Board, part: str, names: Names) -> bool:
    """True if one sequence has no closed form and the other is a short list. The answer is then written."""
    forms = [_form(board, board.meanings[name.name].body) for name in names[:2]]
    known = next((form for form in forms if form is not None), None)
    samples = known.samples(board.facts, most=_MOST_COPIES) if known is not None and None in forms else None
    if samples is None:
        return False
    result = names[2]
    board.answer(part, result, copies_step(board, samples, names[forms.index(None)], result))
    board.draw(Stems(result, result))
    return True
