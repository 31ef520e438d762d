"""Levels in dB, as a logarithm and its decimal."""

from __future__ import annotations

import sympy as sp
from sympy import Expr

from symdsp.base import build as b
from symdsp.base.tree import Node
from symdsp.derivation.board import Board


def in_decibels(board: Board, factor: int, ratio: Expr) -> list[Node]:
    """factor·log10(ratio), and then its decimal if it is a number."""
    exact = b.mul(b.number(factor), b.call("log10", board.write(ratio)))
    return (
        [exact] if ratio.free_symbols else [exact, board.write.rounded(factor * sp.log(ratio) / sp.log(10))]
    )
