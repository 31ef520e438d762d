"""Numbers in and out: reading sizes, and putting floating-point results where the checks can test them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np
import sympy as sp
from numpy.typing import ArrayLike

from symdsp.algebra.balls import approximate
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import LimitExceeded, Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.record import Equation, Text
from symdsp.notation.inputs.values import Typed
from symdsp.notation.text import to_text

LONGEST = 2**14
MOST_PRINTED = 256
DOTS: Text = (t.Elided(t.ZERO),)
_SHORT_PLACES = 6


def read_number(board: Board, name: str, tree: Node) -> float:
    plain = not (t.free_names(tree) or isinstance(tree, t.Samples | t.Rel | t.Logic))
    value = board.exact(tree) if plain else sp.nan
    if not value.is_real or not math.isfinite(value):
        raise Refused(f"{name} must be a real number here, not {to_text(tree)}.")
    return float(value)


def read_order(board: Board, M: Typed | None, length: Typed | None) -> int | None:
    if M is not None and length is not None:
        raise Refused("Give M or length, and not both: the length is M + 1.")
    name, given, least = ("M", M, 1) if length is None else ("length", length, 2)
    if given is None:
        return None
    value = read_number(board, name, given.tree)
    if value < least or value % 1:
        raise Refused(f"{name} must be a whole number from {least} up, not {to_text(given.tree)}.")
    order = int(value) - least + 1
    if order > LONGEST:
        raise LimitExceeded(
            f"M = {value - least + 1:g} is too large: the limit is {LONGEST:,}. Use a lower order."
        )
    return order


def items_of(given: Typed) -> tuple[Node, ...]:
    return given.tree.items if isinstance(given.tree, t.Samples) else (given.tree,)


def decimal(board: Board, tree: Node) -> Node:
    """A constant as a decimal: exact if it is short, and otherwise marked as rounded."""
    value = Fraction(*map(int, sp.Rational(approximate(board.exact(tree))).as_numer_denom()))
    short = round(value, _SHORT_PLACES)
    exact = abs(short - value) < 1e-60
    size = t.Num(abs(short if exact else value), approximate=not exact)
    return b.neg(size) if value < 0 else size


def in_pi(omega: float, places: int = 14) -> Node:
    return b.mul(b.rounded(round(omega / math.pi, places)), t.PI)


def decibels(gain: float) -> Node:
    return b.rounded(round(20 * math.log10(gain), 2)) if gain else t.Neg(t.INFINITY)


def near(formula: Node, value: float, scale: float = 1.0) -> Equation:
    """The claim that a double is the value of a formula, to the rounding of numbers the size of `scale`."""
    gap = b.call("abs", b.sub(formula, b.rounded(value)))
    return Equation((gap, b.rounded(1e-10 * scale)), ("<",))


def record(board: Board, name: str, values: ArrayLike) -> None:
    """Keep the numbers behind a table for the task's own checks."""
    board.define(name, "n", t.Data(np.asarray(values, dtype=float), 0))


def ends_of(items: Sequence[int], most: int) -> list[int | None]:
    """The items, with None in place of the middle of a long run."""
    return list(items) if len(items) <= most else [*items[: most // 3], None, *items[-(most // 3) :]]


def both_indices(n: int, M: int) -> Text:
    return (b.number(n),) if 2 * n == M else (b.number(n), ", ", b.number(M - n))
