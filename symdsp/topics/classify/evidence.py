"""How a finding about one property is written down."""

from __future__ import annotations

from sympy import Expr

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.record import Equation, Line, Text

LABELS = {
    "linear": "Linear",
    "time_invariant": "Time-invariant",
    "causal": "Causal",
    "stable": "Stable",
    "memoryless": "Memoryless",
    "invertible": "Invertible",
    "passive": "Passive",
    "lossless": "Lossless",
}


def rule_id(name: str, proved: bool) -> str:
    return f"classify.{name.replace('_', '-')}.{'proof' if proved else 'counterexample'}"


def proof(board: Board, name: str, text: Text | str, *lines: Line) -> bool:
    sentence = board.say(text) if isinstance(text, str) else text
    board.step(rule_id(name, True), (f"{LABELS[name]}. ", *sentence), *lines)
    return True


def counterexample(
    board: Board, name: str, text: Text | str, *lines: Line, implied: list[Equation] | None = None
) -> bool:
    sentence = board.say(text) if isinstance(text, str) else text
    last = board.steps[-1] if board.steps else None
    if name == "lossless" and last and last.rule == rule_id("passive", False) and last.lines == lines:
        implied = [*(line for line in lines if isinstance(line, Equation)), *(implied or [])]
        sentence, lines = ("The same input shows that the energy is not kept.",), ()
    board.step(
        rule_id(name, False), (f"Not {LABELS[name].lower()}. ", *sentence), *lines, implied=implied or []
    )
    return False


def named_input(board: Board, signal: Expr | Node) -> t.Call:
    """The signal as x₁, x₂ and so on. The same signal keeps its name."""
    node = board.node(signal)
    names = [f"x{k}" for k in range(1, 99)]
    name = next(
        (name for name in names if name in board.meanings and board.meanings[name].body == node), None
    )
    return board.define(name or board.fresh(*names), "n", node)


def stated(board: Board, signal: t.Call) -> Node:
    return t.Rel((signal, board.meanings[signal.name].body), ("=",))


def output_name(signal: t.Call) -> str:
    return "y" + signal.name[1:]


def sample(signal: t.Call, place: Node) -> t.Call:
    return b.call(signal.name, place)
