"""The proofs and counterexamples that an impulse response gives."""

from __future__ import annotations

import sympy as sp
from sympy import Expr

from symdsp.algebra.symbols import Impulse, n
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.topics.classify.evidence import counterexample, named_input, output_name, proof, sample, stated
from symdsp.topics.classify.rule import with_input
from symdsp.topics.signals import measures


def feed(board: Board, rule: Node, signal: Expr | Node) -> tuple[t.Call, t.Call]:
    source = named_input(board, signal)
    return source, board.define(output_name(source), "n", with_input(rule, source.name))


def conditional(board: Board, name: str, h: t.Call, text: str, truth: Node) -> Node:
    board.step(
        f"classify.{name}.condition",
        board.say(text + " That is so just when @condition.", h=h, condition=truth),
    )
    return truth


def echo(board: Board, name: str, rule: Node, place: Expr, value: Expr) -> bool:
    """An output sample away from the impulse that caused it."""
    source, result = feed(board, rule, Impulse(n))
    text = board.say(
        "The input @x is zero except at $n = 0$, yet the output is not zero at @when$n = @place$.",
        x=stated(board, source),
        place=place,
        when="the earlier " * (name == "causal"),
    )
    output = sample(result, board.write(place))
    return counterexample(
        board, name, text, board.equation(output, value), implied=[board.comparison(output, "!=", 0)]
    )


def starts_late(board: Board, h: t.Call) -> bool:
    line = board.equation(h, 0, span=(-sp.oo, -1), remark=board.say("for $n < 0$"))
    return proof(board, "causal", "The impulse response is zero before the impulse.", line)


def summable_if(board: Board, h: t.Call, truth: Node) -> Node:
    return conditional(board, "stable", h, "An LTI system is stable if @h is absolutely summable.", truth)


def summable(board: Board, h: t.Call, size: Expr | None, why: str = "") -> bool:
    return proof(
        board,
        "stable",
        why + "The impulse response is absolutely summable, and no output exceeds that sum times "
        "the input's bound.",
        *([board.equation(measures.absolute_sum(h), size)] if size is not None else []),
    )


def not_summable(board: Board, h: t.Call, why: str = "") -> bool:
    return counterexample(
        board,
        "stable",
        why + "The impulse response is not absolutely summable, so the bounded input that matches its "
        "signs makes the output infinite.",
        board.equation(measures.absolute_sum(h), sp.oo),
    )
