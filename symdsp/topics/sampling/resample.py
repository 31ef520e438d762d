"""The `resample` task: an expander, an ideal lowpass and a compressor."""

from __future__ import annotations

import sympy as sp
from sympy import Expr

from symdsp.algebra.piecewise import Order
from symdsp.algebra.symbols import ONE
from symdsp.base.errors import LimitExceeded, Refused
from symdsp.derivation.board import Board
from symdsp.derivation.figures import Stems
from symdsp.notation.inputs.values import Typed
from symdsp.notation.text import to_text
from symdsp.topics.sampling import filtered, unfiltered
from symdsp.topics.sampling.chain import Chain
from symdsp.topics.sampling.continuous import refuse_omega, single_number
from symdsp.topics.sampling.source import read_source

_LARGEST_FACTOR = 10_000


def derive(board: Board, x: Typed, up: Typed | None, down: Typed | None, filter: bool) -> None:
    if up is None and down is None:
        raise Refused("Give the factor to change the rate by: up, down, or both.")
    refuse_omega(x, up, down)
    order = Order(board.facts)
    L, M = _factor(board, order, up, "up"), _factor(board, order, down, "down")
    signal = board.define(board.fresh("x"), "n", x.tree)
    verb = (
        "Upsample @x by @L"
        if M == 1
        else "Downsample @x by @M"
        if L == 1
        else "Resample @x, up by @L and down by @M"
    )
    board.question = board.say(
        f"{verb}, with {'an ideal lowpass' if filter else 'no'} filter.",
        x=board.say("$@x = @tree$", x=signal, tree=x.tree),
        L=L,
        M=M,
    )
    chain = Chain(board, order, signal, read_source(board, order, x.tree), L, M)
    y = filtered.steps(chain) if filter else unfiltered.steps(chain)
    if y is not None:
        board.draw(Stems(signal, signal), Stems(y, y))


def _factor(board: Board, order: Order, typed: Typed | None, name: str) -> Expr:
    if typed is None:
        return ONE
    value = single_number(board, typed, name)
    if value.is_Rational and value > 0 and not value.is_Integer:
        p, q = (value.p, value.q)[:: 1 if name == "up" else -1]
        raise Refused(f"{name} is a whole number. For this ratio, give up = {p} and down = {q}.")
    if not value.is_integer or order.compare(value, sp.S.Zero, 1) <= 0:
        raise Refused(f"{name} is a positive whole number, or L or M, and not {to_text(typed.tree)}.")
    if value.is_Integer and value > _LARGEST_FACTOR:
        raise LimitExceeded(
            f"{name} is too large: the limit is {_LARGEST_FACTOR:,}. Cancel any common factor."
        )
    order.compare(value, ONE, 1)
    return value
