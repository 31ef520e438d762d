"""Transforms that are not rational but have a known series: logarithms, exponentials and binomials."""

from __future__ import annotations

from abc import ABC, abstractmethod

import sympy as sp
from sympy import Expr

from symdsp.algebra.formula import Formula
from symdsp.algebra.ratio import NotRational, Ratio
from symdsp.algebra.roc import ROC
from symdsp.algebra.roots import Root, roots
from symdsp.algebra.scalars import tidy
from symdsp.algebra.symbols import ONE, ZERO, Cos, Sin, n, z
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import FROM_ZERO, Board, at, derivative, summation
from symdsp.derivation.record import Pair
from symdsp.notation.sequences import exponential, step_from, step_until, write_formula
from symdsp.notation.text import to_text
from symdsp.notation.transforms import pole_factor, write_ratio
from symdsp.topics.ztransform.rational_inverse import RationalInverse
from symdsp.topics.ztransform.regions import Choice


class Series(ABC):
    """A function of z whose inverse transform is known."""

    points: tuple[Expr, ...] = ()  # where it is singular, away from 0 and ∞

    def __init__(self, board: Board, function: Expr) -> None:
        self.board, self.function, self.node = board, function, board.write(function)

    def reaches(self, choice: Choice) -> bool:
        """Whether it has a series in that ring."""
        return True

    @abstractmethod
    def invert(self, choice: Choice, method: str) -> Node:
        """Write the steps, and give the sequence."""

    def _pair(self, sequence: Node, inner: Expr, outer: Expr) -> Pair:
        return Pair(sequence, self.node, self.board.write.ring(ROC(inner, outer, None, None)), inverse=True)


def unknown_series(board: Board, function: Expr) -> Refused:
    return Refused(
        f"No closed form is known here for the inverse of {to_text(board.write(function))}. "
        "Rational functions "
        "can be inverted, and so can log, exp, sin, cos and powers of 1 - a z^-1, each times a polynomial."
    )


def series_for(board: Board, function: Expr) -> Series:
    try:
        if isinstance(function, sp.log):
            return Logarithm(board, function)
        if isinstance(function, sp.exp | Cos | Sin | sp.cosh | sp.sinh):
            return Exponential(board, function)
        if function.is_Pow:
            return Binomial(board, function)
    except NotRational:
        pass
    raise unknown_series(board, function)


class Logarithm(Series):
    def __init__(self, board: Board, function: Expr) -> None:
        super().__init__(board, function)
        self.rational = Ratio.read(function.args[0]).rational().reduced()[0]
        self.factors = roots(self.rational.top) + [
            Root(pole.value, -pole.order) for pole in self.rational.poles
        ]
        self.points = tuple(factor.value for factor in self.factors)

    def reaches(self, choice: Choice) -> bool:
        return bool(
            self.rational.delay + sum(f.order for f in self.factors if not choice.encircles(f.value)) == 0
        )

    def invert(self, choice: Choice, method: str) -> Node:
        board, write = self.board, self.board.write
        inside = [factor for factor in self.factors if choice.encircles(factor.value)]
        outside = [factor for factor in self.factors if factor not in inside]
        constant = sp.log(tidy(self.rational.top[0] * sp.Mul(*((-f.value) ** f.order for f in outside))))
        right = Formula.sum(Formula.term(-f.order * ONE, f.value) for f in inside)
        left = Formula.sum(Formula.term(f.order * ONE, f.value) for f in outside)
        sequence = b.add(
            b.mul(write(constant), b.call("delta", b.N)),
            b.mul(b.div(write_formula(write, right), b.N), step_from(write, ONE)),
            b.mul(b.div(write_formula(write, left), b.N), step_until(write, -ONE)),
        )
        inner = board.facts.largest([ZERO, *(board.facts.modulus(f.value) for f in inside)])
        outer = board.facts.smallest([sp.oo, *(board.facts.modulus(f.value) for f in outside)])
        if method == "differentiation":
            self._by_derivative(choice, constant, self._pair(sequence, inner, outer))
            return sequence
        logs = [(f, pole_factor(write, f.value, "z^-1")) for f in inside]
        logs += [(f, b.add(t.ONE, *write.weighted([(tidy(-1 / f.value), b.Z)]))) for f in outside]
        split = b.add(write(constant), *(b.mul(b.number(f.order), b.call("log", node)) for f, node in logs))
        ring = ROC(inner, outer)
        if len(logs) > 1 or constant != 0:
            board.step(
                "z.split-logarithm",
                "The logarithm of a product is a sum. Write each factor as 1 minus something that is "
                "small in the ROC.",
                board.equation(self.node, split, ring=ring),
            )
        k = board.dummy("k", "m", "q")
        lines = []
        for factor, node in logs:
            small = board.math(
                "@c z^-1" if factor in inside else "@c z",
                c=factor.value if factor in inside else tidy(1 / factor.value),
            )
            lines.append(
                board.equation(
                    b.call("log", node),
                    b.neg(summation(b.div(b.power(small, k), k), k.name, t.ONE, t.INFINITY)),
                    ring=ring,
                )
            )
        board.step(
            "z.log-series",
            "Use the series $log(1 - v) = -sum(v^k/k, k=1..oo)$, which converges for $|v| < 1$.",
            *lines,
        )
        board.step(
            "z.read-coefficients",
            "The sample at $n$ is the coefficient of $z^-n$.",
            self._pair(sequence, inner, outer),
        )
        return sequence

    def _by_derivative(self, choice: Choice, constant: Expr, pair: Pair) -> None:
        board = self.board
        terms = [Ratio.read(-f.order * f.value / z / (1 - f.value / z)) for f in self.factors]
        typed = b.add(*(write_ratio(board.write, term) for term in terms))
        ratio = Ratio.sum([*terms, Ratio.read(self.rational.delay + ZERO)])
        typed = b.add(board.write(self.rational.delay), typed)
        G = board.define(board.fresh("G", "F"), "z", typed)
        g = t.Call(board.fresh(G.name.lower()), (b.N,))
        board.step(
            "z.differentiation",
            board.say(
                "Differentiating removes the logarithm. By the differentiation property, the result @G "
                "is the transform of $n$ times the sequence.",
                G=G,
            ),
            board.equation(G, b.neg(b.mul(b.Z, derivative(self.node, "z"))), typed),
        )
        inverse = RationalInverse(board, G, typed, ratio)
        with board.under("z.invert-derivative", board.say("Invert @G, in the same ROC.", G=G)):
            inverse.analyse()
            inverse.prepare()
            inverse.invert(g, choice)
        board.step(
            "z.divide-by-n",
            board.say(
                "Divide by $n$. That says nothing of the sample at $n = 0$, which is the series' "
                "constant term, @c.",
                c=constant,
            ),
            board.equation(
                b.div(g, b.N),
                pair.sequence,
                span=(1, sp.oo) if choice.inside else (-sp.oo, -1),
                remark=board.say("for $n != 0$"),
            ),
            pair,
        )


class NoSeriesThere(Refused):
    """A branch cut crosses the ring."""

    def __init__(self) -> None:
        super().__init__(
            "The transform has no series in that region: its value jumps on the way round the origin. "
            "Choose a region on the other side of its singular point."
        )


class Exponential(Series):
    """exp, cos, sin, cosh or sinh of a·z⁻¹ or of a·z."""

    def __init__(self, board: Board, function: Expr) -> None:
        super().__init__(board, function)
        ratio = Ratio.read(function.args[0])
        varying = [(delay, weight) for delay, weight in ratio.top.terms if delay != 0]
        if ratio.bottom or len(varying) != 1 or abs(varying[0][0]) != 1:
            raise unknown_series(board, function)
        self.way, rate = varying[0]
        offset = dict(ratio.top.terms).get(ZERO, ZERO)
        turn = sp.I if isinstance(function, Cos | Sin) else ONE
        halves = {
            Cos: (ONE, ONE),
            Sin: (-sp.I, sp.I),
            sp.cosh: (ONE, ONE),
            sp.sinh: (ONE, -ONE),
            sp.exp: (2 * ONE, ZERO),
        }
        self.formula = Formula.sum(
            Formula.term(weight / 2 * sp.exp(side * turn * offset), side * turn * rate)
            for side, weight in zip((1, -1), halves[type(function)], strict=True)
        )

    def invert(self, choice: Choice, method: str) -> Node:
        board, write = self.board, self.board.write
        derivatives = write_formula(write, self.formula)
        coefficient = b.div(derivatives, b.call("factorial", b.N))
        v = board.dummy("v", "q") if self.way > 0 else b.Z
        function = write(self.function.xreplace({z: 1 / sp.Symbol(v.name)})) if self.way > 0 else self.node
        variable = board.math("z^-1") if self.way > 0 else b.Z
        if method == "differentiation":
            board.step(
                "z.taylor",
                board.say(
                    "This is a power series in @w. By Taylor's formula, the coefficient of its power $n$ "
                    "is the derivative of order $n$ at 0, divided by $n!$.",
                    w=t.Rel((v, variable), ("=",)) if self.way > 0 else v,
                ),
                board.equation(
                    at(derivative(function, v.name, b.N), v.name, t.ZERO), derivatives, span=FROM_ZERO
                ),
            )
        else:
            term = b.mul(coefficient, b.power(b.Z, write(-self.way * n)))
            board.step(
                "z.exp-series",
                "The series $e^v = sum(v^k/k!, k=0..oo)$ converges for every $v$."
                + " Sines and cosines are sums of two exponentials."
                * (not isinstance(self.function, sp.exp)),
                board.equation(self.node, summation(term, "n", t.ZERO, t.INFINITY)),
            )
        sequence = b.mul(coefficient, b.call("u", b.N))
        if self.way < 0:
            sequence = b.tidied(t.substitute(sequence, {"n": t.Neg(b.N)}))
        board.step(
            "z.read-coefficients",
            "The sample at $n$ is the coefficient of $z^-n$.",
            self._pair(sequence, ZERO, sp.oo),
        )
        return sequence


class Binomial(Series):
    """(1 − pz⁻¹)^e or (1 − z/p)^e, where e is symbolic or fractional."""

    def __init__(self, board: Board, function: Expr) -> None:
        super().__init__(board, function)
        ratio, self.exponent = Ratio.read(function.base), function.exp
        weights = dict(ratio.top.terms)
        if (
            ratio.bottom
            or self.exponent.has(z)
            or weights.get(ZERO) != 1
            or len(weights) != 2
            or abs(sum(weights)) != 1
        ):
            raise unknown_series(board, function)
        self.way = sum(weights)
        self.rate = -weights[self.way]
        if self.exponent.is_integer and board.facts.at_most(ZERO, self.exponent) is None:
            negative = self.exponent.could_extract_minus_sign()
            board.facts.suppose(*((ZERO, "<", -self.exponent) if negative else (ZERO, "<=", self.exponent)))
        self.finite = bool(self.exponent.is_integer and board.facts.at_most(ZERO, self.exponent))
        self.points = () if self.finite else (tidy(self.rate**self.way),)

    def reaches(self, choice: Choice) -> bool:
        return bool(self.exponent.is_integer) or choice.encircles(self.points[0]) == (self.way > 0)

    def invert(self, choice: Choice, method: str) -> Node:
        board, write, order = self.board, self.board.write, -self.exponent
        natural = self.finite or choice.encircles(self.points[0]) == (self.way > 0)
        is_pole = order.is_integer and not self.finite
        if is_pole:
            weights, base = b.call("binomial", write(n + order - 1), write(order - 1)), self.rate
        else:
            weights, base = b.call("binomial", write(self.exponent), b.N), -self.rate
        term = b.mul(weights, exponential(write, base, b.N))
        radius = ZERO if self.finite else board.facts.modulus(self.points[0])
        outward = self.finite or choice.encircles(self.points[0])
        edges = (radius, sp.oo) if outward else (ZERO, radius)
        powers = b.mul(term, b.power(b.Z, write(-self.way * n)))
        series = (
            summation(powers, "n", t.ZERO, t.INFINITY)
            if natural
            else b.neg(summation(powers, "n", t.Neg(t.INFINITY), t.Neg(t.ONE)))
        )
        board.step(
            "z.binomial-series",
            board.say(
                "Differentiating the geometric series @count times gives the series for a pole of order "
                "@order, on this side of it."
                if is_pole
                else "Expand by the binomial theorem.",
                count=order - 1,
                order=order,
            ),
            board.equation(self.node, series, ring=ROC(*edges)),
        )
        sequence = b.mul(term, b.call("u", b.N)) if natural else b.neg(b.mul(term, step_until(write, -ONE)))
        if self.way < 0:
            sequence = b.tidied(t.substitute(sequence, {"n": t.Neg(b.N)}))
        board.step(
            "z.read-coefficients",
            "The sample at $n$ is the coefficient of $z^-n$.",
            self._pair(sequence, *edges),
        )
        return sequence
