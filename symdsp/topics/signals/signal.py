"""The `signal` task."""

from __future__ import annotations

import sympy as sp
from sympy import Expr

from symdsp.algebra.normalise import NoNormalForm, normalise
from symdsp.algebra.samples import value_at
from symdsp.algebra.sequence import Sequence
from symdsp.algebra.symbols import HALF, n
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.figures import Stems
from symdsp.derivation.signals import as_list, names_for, normal_form, sequence_expression, simplest_form
from symdsp.notation.inputs.values import Typed
from symdsp.topics.signals.measures import Measures
from symdsp.topics.signals.normal_signals import NormalSignal
from symdsp.topics.signals.other_signals import periodic_measures, power_law_measures, reciprocal_measures


def derive(board: Board, x: Typed) -> None:
    signal = board.define(names_for(board, x)[0], "n", x.tree)
    board.question = board.say(
        "Find the energy, power, period, bounds and symmetric parts of $@x = @tree$.", x=signal, tree=x.tree
    )
    sequence, expr = None, None
    if isinstance(x.tree, t.Samples):
        sequence = normal_form(board, x.tree)
    else:
        expr = sequence_expression(board, x.tree)
        try:
            sequence = normalise(expr, board.facts)
        except NoNormalForm:
            for index in range(-3, 4):
                value_at(expr, sp.Integer(index))
    if sequence is not None:
        plain = simplest_form(board, sequence)
        if not isinstance(x.tree, t.Samples) and 2 * t.size(plain) < t.size(x.tree):
            board.step(
                "signal.simplify", "First write the sequence more simply.", board.equation(signal, plain)
            )
        found = NormalSignal(board, signal, sequence).measure()
    else:
        found = (
            periodic_measures(board, signal, expr)
            or reciprocal_measures(board, signal, expr)
            or power_law_measures(board, signal, expr)
            or Measures()
        )
    _report(board, found)
    _symmetric_parts(board, signal, sequence, expr)


def _report(board: Board, found: Measures) -> None:
    unknown = "no closed form is known for a sequence of this kind"

    def value(name: str, label: str, amount: Expr | None, reason: str = unknown) -> None:
        if amount is None:
            board.no_answer(name, label, reason, "undecided")
        else:
            board.answer(name, label, amount)

    value("energy", "Energy", found.energy)
    value("power", "Power", found.power)
    if found.energy is None or found.power is None:
        board.no_answer("kind", "Kind", unknown, "undecided")
    else:
        kind = (
            "energy"
            if found.energy not in (0, sp.oo)
            else "power"
            if found.power not in (0, sp.oo)
            else "neither"
        )
        board.answer("kind", "Kind", t.Words(kind))
    if found.period == 0:
        board.no_answer("period", "Period", "the sequence is not periodic")
    elif found.period is None:
        board.no_answer("period", "Period", found.period_reason or unknown, "undecided")
    else:
        board.answer("period", "Period", found.period)
    board.verdict("bounded", "Bounded", found.bounded)
    value(
        "absolute_sum",
        "Absolute sum",
        found.absolute_sum,
        unknown if found.energy is None else "it is finite, but has no simple form",
    )


def _symmetric_parts(board: Board, x: t.Call, sequence: Sequence | None, expr: Expr | None) -> None:
    halves: list[tuple[Node, Node | None]] = []
    if sequence is not None:
        mirrored = sequence.reversed().conjugate()
        real = (sequence - sequence.conjugate()).is_zero(board.facts)
        for part in (sequence + mirrored, sequence - mirrored):
            halves.append((simplest_form(board, part.scaled(HALF)), as_list(board, part.scaled(HALF))))
    else:
        assert expr is not None
        real = not expr.has(sp.I)
        flipped = expr.xreplace({n: -n, sp.I: -sp.I})
        halves = [(board.write((expr + side * flipped) / 2), None) for side in (1, -1)]
    reflection: Node = b.call(x.name, t.Neg(b.N))
    reflection = reflection if real else b.call("conj", reflection)
    lines, names = [], []
    for name, (node, listed), mirror in zip(
        ("even", "odd"), halves, (reflection, b.neg(reflection)), strict=True
    ):
        names.append(board.define(board.fresh(f"{x.name[0]}_{name[0]}"), "n", node))
        lines.append(board.equation(names[-1], b.div(b.add(x, mirror), b.number(2)), listed or node))
        board.answer(name, names[-1], node, [listed])
    board.step(
        "signal.even-odd",
        "The even part is the average of the sequence and its reflection, and the odd part is half "
        "their difference." + " The sequence is complex, so the reflection is conjugated too." * (not real),
        *lines,
    )
    board.draw(Stems(x, x))
    board.draw(*(Stems(name, name) for name in names))
