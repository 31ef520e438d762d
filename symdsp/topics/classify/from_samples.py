"""The properties of an LTI system whose impulse response, such as 1/n or a sinc, has no normal form."""

from __future__ import annotations

import sympy as sp

from symdsp.algebra.samples import value_at, vanishes
from symdsp.algebra.symbols import ZERO
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.signals import sequence_expression
from symdsp.topics.classify import impulse_evidence as evidence
from symdsp.topics.classify.structure import differ
from symdsp.topics.systems.lti import System
from symdsp.topics.systems.properties import Truth
from symdsp.topics.systems.summability import is_summable

_PLACES = [sp.Integer(side * k) for k in range(1, 13) for side in (-1, 1)]


def properties(board: Board, system: System, rule: Node) -> dict[str, Truth | None]:
    h = sequence_expression(board, board.meanings[system.h.name].body)

    def echo(name: str) -> bool | None:
        for place in _PLACES:
            if (place < 0 or name != "causal") and differ(board, value := value_at(h, place), ZERO):
                return evidence.echo(board, name, rule, place, value)
        return None

    is_causal = system.roc is not None and system.roc.includes_infinity and vanishes(h, -1, board.facts)
    return {
        "causal": evidence.starts_late(board, system.h) if is_causal else echo("causal"),
        "stable": _stable(board, system),
        "memoryless": echo("memoryless"),
        **dict.fromkeys(("invertible", "passive", "lossless")),
    }


def _stable(board: Board, system: System) -> Truth | None:
    truth = is_summable(board, system)
    if truth is None:
        return None
    if isinstance(truth, Node):
        return evidence.summable_if(board, system.h, truth)
    return evidence.summable(board, system.h, None) if truth else evidence.not_summable(board, system.h)
