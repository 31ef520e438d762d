"""Invert by long division into a power series, and find the series' general term."""

from __future__ import annotations

import sympy as sp
from sympy import Expr

from symdsp.algebra.formula import Formula, Mode
from symdsp.algebra.fractions import Form
from symdsp.algebra.linear import solve
from symdsp.algebra.polynomial import UNIT, Polynomial, series_quotient
from symdsp.algebra.ratio import Rational, Taps
from symdsp.algebra.roots import Root, from_roots
from symdsp.algebra.scalars import power, tidy
from symdsp.algebra.sequence import Sequence
from symdsp.algebra.symbols import ZERO
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.record import Table, Text
from symdsp.notation.sequences import exponential, write_formula, write_sequence
from symdsp.notation.transforms import tap_terms, write_rational, write_taps, z_power
from symdsp.topics.ztransform.by_fractions import join_conjugates
from symdsp.topics.ztransform.regions import Choice

_TERMS = 4
_WIDEST = 7


class ByDivision:
    def __init__(self, board: Board, X: Node, rational: Rational, form: Form) -> None:
        self.board, self.X, self.rational = board, X, rational

    def invert(self, x: t.Call, choice: Choice) -> Sequence:
        board, rational = self.board, self.rational
        inside = [pole for pole in rational.poles if choice.encircles(pole.value)]
        if len(inside) in (0, len(rational.poles)):
            return self._series(x, self.X, rational, rational.poles, rightward=bool(inside))
        outside = [pole for pole in rational.poles if pole not in inside]
        parts = self._split(inside, outside)
        names = [
            board.define(board.fresh(f"X_{k}"), "z", write_rational(board.write, p))
            for k, p in zip("RL", parts, strict=True)
        ]
        board.step(
            "z.split-sides",
            board.say(
                "One division gives a one-sided series, and this ROC is a ring. So split @X into "
                "a part with the "
                "poles inside the ring and a part with those outside it.",
                X=self.X,
            ),
            board.equation(self.X, b.add(*names)),
            *(board.equation(name, board.meanings[name.name].body) for name in names),
        )
        halves, calls = [], []
        for letter, name, part, poles in zip("RL", names, parts, (inside, outside), strict=True):
            half = t.Call(board.fresh(f"{x.name[0]}_{letter}"), (b.N,))
            halves.append(self._series(half, name, part, poles, rightward=letter == "R"))
            calls.append(board.define(half.name, "n", write_sequence(board.write, halves[-1])))
        board.step(
            "z.add-sides",
            "Add the two sides.",
            board.equation(x, b.add(*calls), write_sequence(board.write, Sequence.sum(halves))),
        )
        return Sequence.sum(halves)

    def _split(self, inside: list[Root], outside: list[Root]) -> tuple[Rational, Rational]:
        """top/(PQ) = A/P + B/Q with B of lower degree than Q, by matching coefficients."""
        P, Q = from_roots(inside), from_roots(outside)
        top = self.rational.top.raised(int(self.rational.delay))
        columns = [divmod(P.raised(k), Q)[1] for k in range(Q.degree)]
        rest = divmod(top, Q)[1]
        B = Polynomial.of(
            _solved(
                [[column[i] for column in columns] for i in range(Q.degree)],
                [rest[i] for i in range(Q.degree)],
            )
        )
        return _trimmed(divmod(top - B * P, Q)[0], P), _trimmed(B, Q)

    def _series(self, x: t.Call, X: Node, rational: Rational, poles: list[Root], rightward: bool) -> Sequence:
        """Divide in falling powers of z for a right-sided sequence, else in rising powers."""
        board, write = self.board, self.board.write
        top, bottom = (
            (rational.top, rational.bottom)
            if rightward
            else (rational.top.reversed(), rational.bottom.reversed())
        )
        way = 1 if rightward else -1
        first = rational.delay + (0 if rightward else top.degree - bottom.degree)
        irregular = max(0, top.degree - bottom.degree + 1)
        values = series_quotient(
            list(top.coefficients), list(bottom.coefficients), max(_TERMS, irregular + bottom.degree)
        )
        places = [first + way * k for k in range(len(values))]
        board.step(
            "z.long-division",
            board.say(
                "The sequence is right-sided, so divide in a way that gives falling powers of $z$."
                if rightward
                else (
                    "The sequence is left-sided, so turn both polynomials round and divide to get "
                    "rising powers of $z$."
                )
            ),
            self._layout(X, top, bottom, values[:_TERMS], first, way),
        )
        board.step(
            "z.read-coefficients",
            board.say("The coefficient of $z^-n$ in the quotient is @x.", x=x),
            *(
                board.equation(b.call(x.name, write(k)), v)
                for k, v in list(zip(places, values, strict=True))[: max(_TERMS, min(len(values), 8))]
            ),
        )
        formula = self._general_term(x, poles, places[irregular:], values[irregular:], rightward)
        regular = (
            Sequence.on(formula, places[irregular], sp.oo)
            if rightward
            else Sequence.on(formula, -sp.oo, places[irregular])
        )
        return regular + Sequence.from_samples(zip(places[:irregular], values, strict=False))

    def _layout(
        self, X: Node, top: Polynomial, bottom: Polynomial, quotient: list[Expr], first: Expr, way: int
    ) -> Table:
        board, write = self.board, self.board.write
        width = min(_WIDEST, max(top.degree + 1, len(quotient) + bottom.degree))

        def taps(poly: Polynomial, start: Expr = first) -> Taps:
            return Taps(tuple((start + way * k, c) for k, c in enumerate(poly.coefficients) if c != 0))

        def row(label: Text, poly: Polynomial) -> tuple[Text, ...]:
            cells: list[Text] = []
            for k in range(width):
                term = tap_terms(write, Taps(((first + way * k, poly[k]),))) if poly[k] != 0 else []
                cells.append((t.Add((t.Words(""), term[0])),) if term and any(cells) else tuple(term))
            return (label, *cells, (t.Elided(t.ZERO),) if poly.degree >= width else ())

        divisor = write_taps(write, taps(bottom, ZERO))
        shown = divisor if bottom.degree < 4 else b.elide(tap_terms(write, taps(bottom, ZERO)), 6)
        above = list(row((), Polynomial.of(quotient)))
        above[len(quotient) + 1] = (t.Add((t.Words(""), t.Elided(t.ZERO))),)
        rows = [tuple(above), row((shown, " )"), top)]
        claims = [board.equation(X, b.div(write_taps(write, taps(top)), divisor))]
        rules, remainder = [0], top
        for k, coefficient in enumerate(quotient):
            if coefficient == 0:
                continue
            product = bottom.scaled(coefficient).raised(k)
            remainder = Polynomial.of([ZERO] * (k + 1) + list((remainder - product).coefficients[k + 1 :]))
            rows += [row(("subtract",), product), row((), remainder)]
            rules.append(len(rows) - 2)
            so_far = write_taps(write, taps(Polynomial.of(quotient[: k + 1])))
            term = b.mul(write(coefficient), z_power(write, -first - way * k))
            claims.append(board.equation(write_taps(write, taps(product)), b.mul(term, divisor)))
            claims.append(
                board.equation(X, b.add(so_far, b.div(write_taps(write, taps(remainder)), divisor)))
            )
        return Table((), tuple(rows), tuple(claims), tuple(rules))

    def _general_term(
        self, x: t.Call, poles: list[Root], places: list[Expr], values: list[Expr], rightward: bool
    ) -> Formula:
        board, write = self.board, self.board.write
        shapes = [(pole.value, k) for pole in poles for k in range(pole.order)]
        places, values = places[: len(shapes)], values[: len(shapes)]
        weights = _solved([[place**k * power(p, place) for p, k in shapes] for place in places], values)
        formula = Formula.of(
            Mode(p, UNIT.scaled(c).raised(k)) for (p, k), c in zip(shapes, weights, strict=True)
        )
        span = (places[0], sp.oo) if rightward else (-sp.oo, places[0])
        where = board.say("for $n >= @k$" if rightward else "for $n <= @k$", k=places[0])
        if len(shapes) == 1:
            board.step(
                "z.general-term",
                board.say(
                    "From @first on, each remainder is the one before times @ratio, so the "
                    "coefficients are geometric.",
                    first=b.call(x.name, write(places[0])),
                    ratio=b.mul(
                        write(poles[0].value ** (1 if rightward else -1)),
                        z_power(write, -1 if rightward else 1),
                    ),
                ),
                board.equation(x, write_formula(write, formula, places[0]), span=span, remark=where),
            )
            return formula
        names = board.constants(weights, "CKD")

        def combination(index: Node) -> Node:
            return b.elide(
                [
                    b.mul(name, b.power(index, b.number(k)), exponential(write, p, index))
                    if index == b.N
                    else b.mul(write(tidy(board.exact(index) ** k * power(p, board.exact(index)))), name)
                    for name, (p, k) in zip(names, shapes, strict=True)
                ]
            )

        board.step(
            "z.recurrence",
            board.say(
                "From here on the division repeats itself: each coefficient follows from the @count "
                "before it by the "
                "same rule, whose characteristic roots are the poles. So the general term is a sum "
                "of their powers.",
                count=str(len(shapes)),
            ),
            board.equation(x, combination(b.N), span=span, remark=where),
        )
        board.step(
            "z.fit-constants",
            "Match it to the coefficients that the division gave, and solve.",
            *(
                board.equation(combination(write(place)), value)
                for place, value in list(zip(places, values, strict=True))[:6]
            ),
            *(board.equation(name, weight) for name, weight in list(zip(names, weights, strict=True))[:8]),
        )
        join_conjugates(board, [(mode.base, Sequence.on(Formula((mode,)))) for mode in formula.modes])
        return formula


def _solved(matrix: list[list[Expr]], values: list[Expr]) -> list[Expr]:
    solution = solve(matrix, values)
    if solution is None:
        raise Refused("The poles lie too close together for this method. Use partial-fractions.")
    return solution


def _trimmed(top: Polynomial, bottom: Polynomial) -> Rational:
    delay, rest = Taps.from_polynomial(top).dense()
    return Rational(rest, ((bottom, 1),), delay)
