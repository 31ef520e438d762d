"""The steps of a partial-fraction expansion."""

from __future__ import annotations

import math

import sympy as sp
from sympy import Expr

from symdsp.algebra.equality import equal, is_real
from symdsp.algebra.fractions import Expansion, Form, PoleTerms, expand, in_z
from symdsp.algebra.polynomial import Polynomial
from symdsp.algebra.ratio import Rational
from symdsp.algebra.roots import Root, from_roots
from symdsp.algebra.scalars import conjugate, tidy, total
from symdsp.algebra.symbols import ONE, ZERO
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import Board, at, derivative
from symdsp.derivation.record import Equation
from symdsp.notation.transforms import (
    fraction,
    in_inverse_powers,
    in_powers,
    pole_factor,
    pole_factors,
    tap_terms,
    write_factors,
)  # fmt: skip

_MOST_WORKED = 6


def fractions_of(board: Board, terms: PoleTerms, form: Form) -> list[Node]:
    found = enumerate(terms.residues, 1)
    return [fraction(board.write, board.write(c), terms.pole, k, form) for k, c in found if c != 0]


def write_expansion(board: Board, expansion: Expansion) -> list[Node]:
    fractions = [node for terms in expansion.terms for node in fractions_of(board, terms, expansion.form)]
    return tap_terms(board.write, expansion.direct) + fractions


def expansion_steps(board: Board, X: Node, rational: Rational, form: Form) -> Expansion:
    """Expand a function in lowest terms that has at least one pole."""
    return _Expander(board, X, rational, form).run()


class _Expander:
    """Works in v = z⁻¹ for that form, and otherwise in z, on X or X/z."""

    def __init__(self, board: Board, X: Node, rational: Rational, form: Form) -> None:
        self.board, self.write, self.X, self.rational, self.form = board, board.write, X, rational, form
        self.inverse = form == "z^-1"
        self.shape: Form = form if self.inverse else "plain"
        self.target = b.div(X, b.Z) if form == "z" else X
        self.result = expand(rational, form)
        if self.inverse:
            delay = int(rational.delay)
            self.top, self.bottom = rational.top.raised(max(delay, 0)), rational.bottom.raised(max(-delay, 0))
        else:
            self.top, self.bottom = in_z(rational, -1 if form == "z" else 0)
        self.at_origin = self.bottom.degree - rational.bottom.degree
        self.whole, self.remainder = divmod(self.top, self.bottom)

    def _polynomial(self, poly: Polynomial) -> Node:
        return in_inverse_powers(self.write, poly) if self.inverse else in_powers(self.write, poly)

    def _in_variable(self, poly: Polynomial, variable: Node) -> Node:
        written = in_powers(self.write, poly, variable)
        return b.add(*reversed(written.terms)) if self.inverse and isinstance(written, t.Add) else written

    def _origin_factor(self) -> Node:
        return b.power(b.Z, b.number(-self.at_origin if self.inverse else self.at_origin))

    def _division(self) -> Equation:
        top, whole, bottom, rest = map(self._polynomial, (self.top, self.whole, self.bottom, self.remainder))
        return self.board.equation(top, b.add(b.mul(whole, bottom), rest))

    def run(self) -> Expansion:
        board, poles = self.board, self.rational.poles
        below = b.mul(
            self._origin_factor(), write_factors(self.write, self.rational.factors, not self.inverse)
        )
        if self.form == "z":
            board.step(
                "z.divide-by-z",
                board.say(
                    "The table's pairs have $z$ in the numerator, so expand @target and multiply "
                    "back afterwards.",
                    target=self.target,
                ),
                board.equation(self.target, b.div(self._polynomial(self.top), below)),
            )
        if self.whole:
            board.step(
                "z.long-division",
                board.say(
                    "The numerator's degree in @v is not below the denominator's, so divide first. "
                    "Remove its "
                    "highest powers until what remains has the lower degree.",
                    v=board.math("z^-1" if self.inverse else "z"),
                ),
                *[self._division()] * (self.top.degree <= _MOST_WORKED),
                board.equation(
                    self.target,
                    b.add(self._polynomial(self.whole), b.div(self._polynomial(self.remainder), below)),
                ),
            )
        groups = list(self.result.terms)
        if self.at_origin:
            sign, lift = (-1 if self.inverse else 1), int(self.form == "z")
            taps = dict(self.result.direct.terms)
            groups.insert(
                0,
                PoleTerms(ZERO, tuple(taps.get(sign * k - lift, ZERO) for k in range(1, self.at_origin + 1))),
            )
        if len(groups) == 1 and len(groups[0].residues) == 1:
            if self.form == "z":
                self._conclude()
            return self.result
        names = iter(board.constants([c for group in groups for c in group.residues]))
        named = [(group, [next(names) for _ in group.residues]) for group in groups]
        shapes = [self._shape(name, group.pole, k) for group, own in named for k, name in enumerate(own, 1)]
        repeated = " A repeated pole needs a fraction for each power up to its order." * any(
            len(g.residues) > 1 for g in groups
        )
        opening = (
            "Expand the remainder, with one fraction for each pole."
            if self.whole
            else "The numerator has the lower degree, so expand without dividing first."
        )
        board.step(
            "z.expansion-form",
            opening + repeated,
            board.equation(self.target, b.add(self._polynomial(self.whole), b.elide(shapes))),
        )
        self._coefficients(named, poles)
        if self.form == "z":
            self._conclude()
        return self.result

    def _conclude(self) -> None:
        self.board.step(
            "z.multiply-by-z",
            "Put the values in, and multiply by $z$ again.",
            self.board.equation(self.X, b.elide(write_expansion(self.board, self.result))),
        )

    def _shape(self, name: Node, pole: Expr, order: int) -> Node:
        if pole == 0 and self.inverse:
            return b.mul(name, b.power(b.Z, b.number(order)))
        return fraction(self.write, name, pole, order, self.shape)

    def _coefficients(self, named: list[tuple[PoleTerms, list[Node]]], poles: list[Root]) -> None:
        board = self.board
        real = all(map(is_real, self.top.coefficients + self.bottom.coefficients))
        worked = named[:_MOST_WORKED]
        covered: list[Equation] = []
        mirrored = False
        for place, (group, names) in enumerate(worked):
            twin = next(
                (own for other, own in worked[:place] if real and equal(other.pole, conjugate(group.pole))),
                None,
            )
            mirrored |= twin is not None
            if twin:
                covered.append(board.equation(names[-1], b.call("conj", twin[-1]), group.residues[-1]))
            else:
                covered.append(self._cover_up(names[-1], group, poles))
        sentence = "Cover up each factor and put in its pole."
        if any(len(group.residues) > 1 for group, _ in worked):
            sentence += " At a repeated pole this gives the coefficient of the highest power."
        if mirrored:
            sentence += " The function has real coefficients, so conjugate poles have conjugate coefficients."
        if named[_MOST_WORKED:]:
            sentence += " The remaining coefficients go the same way."
        board.step("z.cover-up", sentence, *covered)
        for group, names in worked:
            if len(names) > 1:
                self._differentiate(group, names, poles)

    def _others(self, pole: Expr, poles: list[Root]) -> list[Root]:
        return [other for other in poles if other.value != pole]

    def _is_small(self, poles: list[Root]) -> bool:
        return len(poles) <= 5 and not any(pole.approximate for pole in poles) and self.remainder.degree < 9

    def _cover_up(self, name: Node, group: PoleTerms, poles: list[Root]) -> Equation:
        board, write, pole = self.board, self.write, group.pole
        value, order = group.residues[-1], len(group.residues)
        if pole == 0 and self.inverse:
            return board.equation(
                name, t.Bind("limit", b.mul(self._origin_factor(), self.X), "z", (t.INFINITY,)), value
            )
        if not self._is_small(poles):
            return board.equation(
                name,
                at(b.mul(pole_factor(write, pole, self.shape, order), self.target), "z", write(pole)),
                value,
            )
        others = self._others(pole, poles)
        origin = t.ONE if pole == 0 else self._origin_factor()
        rest = b.div(self._polynomial(self.remainder), b.mul(origin, pole_factors(write, others, self.shape)))
        point = 1 / pole if self.inverse else pole
        gaps = [
            (total([ONE, -other.value * point]) if self.inverse else total([pole, -other.value]), other.order)
            for other in others
        ]
        gaps = [(tidy(point), self.at_origin)] * (origin != t.ONE) + gaps
        factors = [b.power(write(gap), b.number(count)) for gap, count in gaps if gap != 1]
        above = write(self.remainder.at(point))
        numbers = (
            t.Div(above, t.Mul(tuple(factors)) if factors[1:] else factors[0])
            if factors and factors != [t.ONE]
            else write(value)
        )
        return board.equation(
            name, at(rest, "z", write(pole)) if "z" in t.free_names(rest) else rest, numbers, value
        )

    def _differentiate(self, group: PoleTerms, names: list[Node], poles: list[Root]) -> None:
        """The lower coefficients of a repeated pole."""
        board, write, pole, order = self.board, self.write, group.pole, len(names)
        v = board.dummy("v", "q") if self.inverse else b.Z
        point = (ZERO if pole == 0 else tidy(1 / pole)) if self.inverse else pole
        others = from_roots(self._others(pole, poles))
        rest = (others if self.inverse else others.reversed()).raised(0 if pole == 0 else self.at_origin)
        F = board.define(
            board.fresh("F", "G", "R"),
            v.name,
            b.div(self._in_variable(self.remainder, v), self._in_variable(rest, v)),
        )
        lines = [board.equation(F, board.meanings[F.name].body)]
        top = self.remainder
        for count in range(1, min(order, _MOST_WORKED + 1)):
            top = top.derivative() * rest - (top * rest.derivative()).scaled(sp.Integer(count))
            scale = math.factorial(count) * ((-pole) ** count if self.inverse and pole != 0 else ONE)
            factor = b.div(
                t.ONE,
                b.mul(
                    b.call("factorial", b.number(count)) if count > 1 else t.ONE,
                    b.power(write(-pole), b.number(count)) if self.inverse and pole != 0 else t.ONE,
                ),
            )
            sides = [b.mul(factor, at(derivative(F, v.name, b.number(count)), v.name, write(point)))]
            if self._is_small(poles) and top.degree < 6:
                worked = b.div(
                    self._in_variable(top, v), b.power(self._in_variable(rest, v), b.number(count + 1))
                )
                sides.append(
                    b.mul(
                        write(tidy(ONE / scale)),
                        at(worked, v.name, write(point)) if t.free_names(worked) & {v.name} else worked,
                    )
                )
            lines.append(board.equation(names[-1 - count], *sides, group.residues[-1 - count]))
        board.step(
            "z.repeated-pole",
            board.say(
                "For the lower powers at the pole @pole, differentiate what is left when its factor is "
                "covered up@variable.",
                pole=pole if pole != 0 or not self.inverse else sp.oo,
                variable=board.say(", as a function of $@v = z^-1$", v=v) if self.inverse else "",
            ),
            *lines,
        )
