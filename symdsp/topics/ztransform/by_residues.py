"""Invert by the inversion integral, as a sum of residues."""

from __future__ import annotations

import sympy as sp

from symdsp.algebra.formula import Formula, Mode, binomial_weights
from symdsp.algebra.fractions import Form, laurent
from symdsp.algebra.polynomial import Polynomial, series_quotient
from symdsp.algebra.ratio import Rational
from symdsp.algebra.roots import Root
from symdsp.algebra.scalars import total
from symdsp.algebra.sequence import Sequence
from symdsp.algebra.symbols import ONE, n
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import Board, at, derivative
from symdsp.derivation.record import Equation
from symdsp.notation.sequences import write_formula
from symdsp.notation.transforms import in_powers, pole_factor, pole_factors, write_factors
from symdsp.topics.ztransform.by_fractions import join_conjugates
from symdsp.topics.ztransform.regions import Choice

_MOST_WORKED = 6


class ByResidues:
    """G(z) = z^(n−1)X(z) is z^(n + lift)·top(z)/bottom(z), where neither polynomial is zero at the origin."""

    def __init__(self, board: Board, X: Node, rational: Rational, form: Form) -> None:
        self.board, self.X, self.poles = board, X, rational.poles
        self.top, self.bottom = rational.top.reversed(), rational.bottom.reversed()
        self.lift = self.bottom.degree - self.top.degree - int(rational.delay) - 1
        self.above = b.mul(b.power(b.Z, board.write(n + self.lift)), in_powers(board.write, self.top))
        integrand = b.mul(board.math("z^(n-1)"), X)
        self.G = board.define(board.fresh("G", "F", "R"), "z", integrand)
        board.step(
            "z.inversion-integral",
            board.say(
                "The inversion integral runs round a circle in the ROC. By the residue theorem, each sample "
                "is the sum of the residues of @G at the poles inside that circle.",
                G=self.G,
            ),
            board.equation(
                self.G, integrand, b.div(self.above, write_factors(board.write, rational.factors, in_z=True))
            ),
        )
        self.residues = {pole: self._formula(pole) for pole in self.poles}
        if self.poles:
            text = (
                "Find the residue at each pole away from the origin: cancel its factor, and put in the pole."
            )
            if any(pole.order > 1 for pole in self.poles):
                text += " At a pole of order $k$, first differentiate $k - 1$ times and divide by $(k - 1)!$."
            if self.poles[_MOST_WORKED:]:
                text += " The remaining poles go the same way."
            board.step("z.residues", text, *map(self._worked, self.poles[:_MOST_WORKED]))
            join_conjugates(
                board, [(pole.value, Sequence.on(formula)) for pole, formula in self.residues.items()]
            )

    def _formula(self, pole: Root) -> Formula:
        # About p, z^m is Σ C(m, k) p^(m−k) (z − p)^k; its k-th term meets the fraction of order k + 1.
        weights = Polynomial(())
        for k, coefficient in enumerate(laurent(self.top, self.bottom, pole.value, pole.order)):
            weights += binomial_weights(self.lift, k).scaled(coefficient * pole.value ** (self.lift - k))
        return Formula.of([Mode(pole.value, weights)])

    def _residue(self, pole: Root) -> Node:
        return t.Bind("residue", self.G, "z", (self.board.write(pole.value), b.number(pole.order)))

    def _worked(self, pole: Root) -> Equation:
        write = self.board.write
        if len(self.poles) <= 5 and not any(other.approximate for other in self.poles):
            rest = b.div(
                self.above, pole_factors(write, [other for other in self.poles if other != pole], "z")
            )
        else:
            rest = b.mul(pole_factor(write, pole.value, "z", pole.order), self.G)
        count = b.number(pole.order - 1)
        scale = b.div(t.ONE, b.call("factorial", count)) if pole.order > 2 else t.ONE
        covered = b.mul(scale, at(derivative(rest, "z", count), "z", write(pole.value)))
        return self.board.equation(self._residue(pole), covered, write_formula(write, self.residues[pole]))

    def invert(self, x: t.Call, choice: Choice) -> Sequence:
        board, write = self.board, self.board.write
        inside = [pole for pole in self.poles if choice.encircles(pole.value)]
        outside = [pole for pole in self.poles if pole not in inside]
        right = Formula.sum(self.residues[pole] for pole in inside)
        left = -Formula.sum(self.residues[pole] for pole in outside)
        start = sp.Integer(-self.lift)
        stop = min(start - 1, self.bottom.degree - self.top.degree - self.lift - 2 * ONE)
        board.step(
            "z.residues-inside",
            board.say(
                "For $n >= @start$, @G has no pole at the origin. @which",
                start=start,
                G=self.G,
                which=board.say(
                    "The circle encloses @poles.",
                    poles=[p.value for p in inside] if len(inside) <= 6 else f"{len(inside)} poles",
                )
                if inside
                else "The circle encloses no pole at all.",
            ),
            board.equation(
                x,
                b.elide(list(map(self._residue, inside)), 8),
                write_formula(write, right),
                span=(start, sp.oo),
                remark=board.say("for $n >= @start$", start=start),
            ),
        )
        between = self._with_origin(x, right, int(stop) + 1, int(start) - 1)
        board.step(
            "z.residues-outside",
            board.say(
                "For $n <= @stop$, the origin is a pole whose order grows as $n$ falls. But there @G "
                "decays at least "
                "as fast as $1/z^2$, so all its residues add to zero: those inside are minus those "
                "outside. @which",
                stop=stop,
                G=self.G,
                which="" if outside else "No pole lies outside.",
            ),
            board.equation(
                x,
                b.neg(b.elide(list(map(self._residue, outside)), 8)),
                write_formula(write, left),
                span=(-sp.oo, stop),
                remark=board.say("for $n <= @stop$", stop=stop),
            ),
        )
        return Sequence.on(right, start, sp.oo) + between + Sequence.on(left, -sp.oo, stop)

    def _with_origin(self, x: t.Call, right: Formula, first: int, last: int) -> Sequence:
        """The samples at which the origin is a pole and the outer poles do not tell the whole story."""
        board = self.board
        series = series_quotient(
            list(self.top.coefficients), list(self.bottom.coefficients), last - first + 1
        )
        samples = []
        lines: list[Equation] = []
        for index in range(last, first - 1, -1):
            order = last - index + 1
            others = right.at(sp.Integer(index))
            samples.append((sp.Integer(index), total([series[order - 1], others])))
            residue = t.Bind(
                "residue", b.mul(b.power(b.Z, b.number(index - 1)), self.X), "z", (t.ZERO, b.number(order))
            )
            if len(lines) < _MOST_WORKED:
                added = b.add(board.write(series[order - 1]), board.write(others))
                lines.append(
                    board.equation(
                        b.call(x.name, b.number(index)),
                        b.add(residue, board.write(others)),
                        added,
                        samples[-1][1],
                    )
                )
        if samples:
            span = board.math("n = @a" if first == last else "@a <= n <= @b", a=first, b=last)
            board.step(
                "z.residue-at-origin",
                board.say(
                    "For @span the origin is a pole too, so add its residue to those of the other "
                    "enclosed poles.",
                    span=span,
                ),
                *lines,
            )
        return Sequence.from_samples(samples)
