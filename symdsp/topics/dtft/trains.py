"""The transform of an impulse train whose spacing is a symbol."""

from __future__ import annotations

import sympy as sp

from symdsp.algebra.scalars import tidy
from symdsp.algebra.symbols import Multiple, linear, n, parameters
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import Board, summation
from symdsp.derivation.figures import Stems
from symdsp.derivation.signals import sequence_expression


def answer_train(board: Board, x: t.Call, X: Node) -> bool:
    """If x is such a train, write its steps and the whole answer."""
    tree = board.meanings[x.name].body
    if isinstance(tree, t.Samples):
        return False
    weight, comb = sequence_expression(board, tree).as_independent(n, as_Add=False)
    line = linear(comb.args[0], n) if isinstance(comb, Multiple) and parameters(comb.args[1]) else None
    if not line or abs(line[0]) != 1:
        return False
    k = board.dummy("k", "m", "r")
    values = {"k": k, "N": comb.args[1], "c": tidy(weight / comb.args[1]), "d": -line[1] * line[0]}

    def over_a_period(term: str) -> Node:
        return summation(board.math(term, **values), k.name, t.ZERO, board.write(comb.args[1] - 1))

    board.step(
        "dtft.fourier-series",
        board.say(
            "The train has period @N, so it is a sum of that many harmonics. One period holds one "
            "impulse, so "
            "they all have the same size.",
            N=comb.args[1],
        ),
        board.equation(x, b.mul(board.write(values["c"]), over_a_period("e^(j 2 pi @k (n - @d)/@N)"))),
    )
    train = b.mul(
        board.write(2 * sp.pi * values["c"]), over_a_period("e^(-j 2 pi @k @d/@N) delta(omega - 2 pi @k/@N)")
    )
    board.step(
        "dtft.impulses",
        board.say(
            "An exponential $e^(j theta n)$ transforms to an impulse of area $2 pi$ at $theta$, so @X is "
            "@train.",
            X=X,
            train=train,
        ),
    )
    board.answer("X", X, train, note=board.say("for $0 <= omega < 2 pi$, and repeated every $2 pi$"))
    board.no_answer("impulses", "Impulses", "their number depends on a parameter", "undecided", shown=False)
    for name in ("real", "imaginary", "magnitude", "phase"):
        board.answer(name, name, 0, shown=False)
    board.draw(Stems(x, x))
    return True
