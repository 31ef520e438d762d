"""The properties of an LTI system whose impulse response, such as 1/n or a sinc, has no normal form."""

from __future__ import annotations

import sympy as sp

from symdsp.algebra.samples import value_at, vanishes
from symdsp.algebra.symbols import ZERO
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.signals import sequence_expression
from symdsp.topics.classify import impulse_evidence as evidence
from symdsp.topics.classify.structure import differ
from symdsp.topics.systems.properties import Truth

_PLACES = [sp.Integer(side * k) for k in range(1, 13) for side in (-1, 1)]


def properties(
    board: Board, name: t.Call, rule: Node, starts_late: bool, summable: Truth | None
) -> dict[str, Truth | None]:
    h = sequence_expression(board, board.meanings[name.name].body)

    def echo(what: str) -> bool | None:
        for place in _PLACES:
            if (place < 0 or what != "causal") and differ(board, value := value_at(h, place), ZERO):
                return evidence.echo(board, what, rule, place, value)
        return None

    is_causal = starts_late and vanishes(h, -1, board.facts)
    return {
        "causal": evidence.starts_late(board, name) if is_causal else echo("causal"),
        "stable": None if summable is None else _stable(board, name, summable),
        "memoryless": echo("memoryless"),
        **dict.fromkeys(("invertible", "passive", "lossless")),
    }


def _stable(board: Board, h: t.Call, truth: Truth) -> Truth:
    if isinstance(truth, Node):
        return evidence.summable_if(board, h, truth)
    if truth:
        why = "Far out, the samples fall at least as fast as $1/n^p$ with some $p > 1$, whose sum converges. "
        return evidence.summable(board, h, None, why)
    return evidence.not_summable(
        board, h, "Far out, the samples fall no faster than $1/n$, whose sum diverges. "
    )
