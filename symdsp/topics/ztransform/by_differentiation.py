"""Invert by Taylor's formula: each sample is a derivative of the transform at z⁻¹ = 0, or at z = 0."""

from __future__ import annotations

import sympy as sp

from symdsp.algebra.fractions import Form, PoleTerms
from symdsp.algebra.ratio import Rational
from symdsp.algebra.scalars import tidy
from symdsp.algebra.sequence import Sequence
from symdsp.algebra.symbols import ZERO, n
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import FROM_ZERO, Board, at, derivative
from symdsp.derivation.record import Line
from symdsp.notation.sequences import write_formula
from symdsp.notation.transforms import write_taps
from symdsp.topics.ztransform.by_fractions import MOST_PAIRS, impulses, inverse_pair, join_conjugates, sided
from symdsp.topics.ztransform.expansion import expansion_steps
from symdsp.topics.ztransform.regions import Choice


class ByDifferentiation:
    def __init__(self, board: Board, X: Node, rational: Rational, form: Form) -> None:
        self.board = board
        if sum(pole.order for pole in rational.poles) > 1 and (
            len(rational.poles) > 1 or rational.top.degree or rational.delay
        ):
            with board.under(
                "z.expand",
                "Repeated derivatives have a pattern only for a single fraction, so split the "
                "transform first.",
            ):
                self.expansion = expansion_steps(board, X, rational, "z^-1")
        else:
            written = len(board.steps)
            self.expansion = expansion_steps(board, X, rational, "z^-1")
            if not self.expansion.direct.terms:
                del board.steps[written:]

    def invert(self, x: t.Call, choice: Choice) -> Sequence:
        board, expansion = self.board, self.expansion
        fractions = [
            (group.pole, order, residue)
            for group in expansion.terms
            for order, residue in enumerate(group.residues, 1)
            if residue != 0
        ][:MOST_PAIRS]
        v = board.dummy("v", "q")
        right = [
            line for each in fractions if choice.encircles(each[0]) for line in self._taylor(*each, v, True)
        ]
        left = [
            line
            for each in fractions
            if not choice.encircles(each[0])
            for line in self._taylor(*each, b.Z, False)
        ]
        if right:
            board.step(
                "z.taylor-right",
                board.say(
                    "A fraction whose pole lies inside the ROC is a power series in $@v = z^-1$. By "
                    "Taylor's formula, its "
                    "sample at $n >= 0$ is its derivative of order $n$ at $@v = 0$, divided by $n!$.",
                    v=v,
                ),
                *right,
            )
        if left:
            board.step(
                "z.taylor-left",
                "A fraction whose pole lies outside the ROC is a power series in $z$. By "
                "Taylor's formula, its "
                "sample at $n < 0$ is its derivative of order $-n$ at $z = 0$, divided by $(-n)!$.",
                *left,
            )
        direct = impulses(expansion.direct)
        if direct.pieces:
            board.step(
                "z.impulses",
                "A plain power of $z$ is an impulse.",
                inverse_pair(board, write_taps(board.write, expansion.direct), direct),
            )
        by_pole = [
            (group.pole, sided(group.formula("z^-1"), choice.encircles(group.pole)))
            for group in expansion.terms
        ]
        if any(sum(c != 0 for c in group.residues) > 1 for group in expansion.terms):
            lines = [
                board.equation(
                    b.add(
                        *(
                            write_formula(board.write, PoleTerms(g.pole, (ZERO,) * k + (c,)).formula("z^-1"))
                            for k, c in enumerate(g.residues)
                        )
                    ),
                    write_formula(board.write, g.formula("z^-1")),
                )
                for g in expansion.terms[:4]
            ]
            board.step(
                "z.collect-pole",
                "Add the terms that share a pole; a left-sided sum takes a minus sign.",
                *lines,
            )
        join_conjugates(board, by_pole)
        return Sequence.sum([direct, *(sequence for _, sequence in by_pole)])

    def _taylor(self, pole: sp.Expr, order: int, residue: sp.Expr, v: t.Sym, right: bool) -> list[Line]:
        board, write = self.board, self.board.write
        formula = PoleTerms(pole, (ZERO,) * (order - 1) + (residue,)).formula("z^-1")
        count = write(n if right else -n)
        if right:
            function = b.div(
                write(residue), b.power(b.add(t.ONE, *write.weighted([(-pole, v)])), b.number(order))
            )
            rising = board.math("(n + @k)!/(@k)!" if order > 2 else "(n + @k)!", k=order - 1)
            pattern = board.math(
                "@A @rising (@p)^n/(1 - @p @v)^(n + @k)", A=residue, rising=rising, p=pole, v=v, k=order
            )
        else:
            # z^k/(z − p)^k = (1 + p/(z − p))^k, and each power of 1/(z − p) has a plain derivative.
            pattern = b.add(
                *(
                    board.math(
                        "@A (-1)^n (@top)!/(z - @p)^(@k - n)",
                        A=tidy(residue * sp.binomial(order, k) * pole**k / sp.factorial(k - 1)),
                        top=k - 1 - n,
                        p=pole,
                        k=k,
                    )
                    for k in range(1, order + 1)
                )
            )
            function = b.div(
                b.mul(write(residue), b.power(b.Z, b.number(order))),
                b.power(board.math("z - @p", p=pole), b.number(order)),
            )
        span = FROM_ZERO if right else (-sp.oo, -1)
        differentiated = derivative(function, v.name, count)
        sample = b.mul(b.div(t.ONE, b.call("factorial", count)), at(pattern, v.name, t.ZERO))
        return [
            board.equation(differentiated, pattern, span=span),
            board.equation(sample, write_formula(write, formula if right else -formula), span=span),
        ]
