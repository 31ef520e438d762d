"""Transform the terms of a sequence in normal form, from the table of pairs and the properties."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import sympy as sp
from sympy import Expr

from symdsp.algebra.formula import Formula, Wave
from symdsp.algebra.polynomial import UNIT, Polynomial
from symdsp.algebra.ratio import Ratio, Rational, Taps
from symdsp.algebra.roc import ROC
from symdsp.algebra.scalars import tidy
from symdsp.algebra.sequence import Piece, Sequence
from symdsp.algebra.symbols import ONE, ZERO, Cos, Sin, n
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import Board, derivative
from symdsp.derivation.record import Line, Pair
from symdsp.notation.sequences import impulse_at, write_wave
from symdsp.notation.transforms import delayed, tap_terms, write_ratio, write_taps


@dataclass(frozen=True)
class Term:
    """weight·mᵏ·(a wave in m) for m ≥ 0, where m = n − edge.

    On the "left" it holds for m ≤ −1 instead, and "reversed" it has m = edge − n.
    """

    weight: Expr
    power: int
    wave: Wave
    edge: Expr
    side: str


@dataclass
class Transformed:
    """Terms, each as a sequence and as a transform."""

    sequences: list[Node] = field(default_factory=list)
    transforms: list[Node] = field(default_factory=list)
    ratios: list[Ratio] = field(default_factory=list)


def _terms(formula: Formula, edge: Expr, side: str) -> list[Term]:
    local = formula.delayed(-edge)
    return [
        Term(weight, power, Wave(UNIT, wave.radius, wave.kind, wave.angle), edge, side)
        for wave in (local.reversed() if side == "reversed" else local).waves()
        for power, weight in reversed(list(enumerate(wave.weights.coefficients)))
        if weight != 0
    ]


def standard_terms(piece: Piece) -> list[Term]:
    """A piece as terms that the table covers. One that never ends on either side is cut at n = 0."""
    if piece.start is -sp.oo:
        if piece.stop is sp.oo:
            return _terms(piece.formula, ZERO, "right") + _terms(piece.formula, ZERO, "left")
        return (
            _terms(piece.formula, ZERO, "left")
            if piece.stop == -1
            else _terms(piece.formula, piece.stop, "reversed")
        )
    switched_off = [] if piece.stop is sp.oo else _terms(-piece.formula, piece.stop + 1, "right")
    return _terms(piece.formula, piece.start, "right") + switched_off


def basic_transform(wave: Wave, power: int) -> Rational:
    """The transform of nᵏ·wave·u[n]."""
    r, angle = wave.radius, wave.angle
    if wave.kind == "plain":
        top, factor = UNIT, Polynomial((ONE, -r))
    else:
        factor = Polynomial.of([ONE, tidy(-2 * r * Cos(angle)), tidy(r**2)])
        top = Polynomial.of(
            [ONE, tidy(-r * Cos(angle))] if wave.kind == "cos" else [ZERO, tidy(r * Sin(angle))]
        )
    for order in range(1, power + 1):
        # −z d/dz is w d/dw for w = 1/z.
        top = (top.derivative() * factor - (top * factor.derivative()).scaled(sp.Integer(order))).raised(1)
    return Rational(top, ((factor, power + 1),))


def _is_lone_sinusoid(terms: list[Term]) -> bool:
    return len(terms) == 1 and terms[0].wave.kind != "plain" and terms[0].side == "right"


def _mirrored(ratio: Ratio) -> Ratio:
    def flip(taps: Taps) -> Taps:
        return Taps(tuple((-delay, weight) for delay, weight in taps.terms))

    return Ratio(flip(ratio.top), tuple((flip(factor), count) for factor, count in ratio.bottom))


class PairTable:
    """Writes the steps that take some terms from the table to their transforms."""

    def __init__(self, board: Board, sequence: Sequence) -> None:
        self.board = board
        self.impulses = [piece for piece in sequence.pieces if piece.start == piece.stop]
        self.terms = [
            term for piece in sequence.pieces if piece.start != piece.stop for term in standard_terms(piece)
        ]

    def sequence_nodes(self) -> list[Node]:
        write = self.board.write
        single = write.weighted((p.formula.at(p.start), impulse_at(write, p.start)) for p in self.impulses)
        return single + write.weighted((term.weight, self._sequence(term)) for term in self.terms)

    def _sequence(self, term: Term) -> Node:
        write = self.board.write
        index = write(term.edge - n if term.side == "reversed" else n - term.edge)
        gate = b.call("u", write(-n - 1) if term.side == "left" else index)
        wave = Wave(UNIT.raised(term.power), term.wave.radius, term.wave.kind, term.wave.angle)
        return b.mul(write_wave(write, wave, index), gate)

    def _ratio(self, term: Term) -> Ratio:
        """Without the weight and the shift."""
        ratio = basic_transform(term.wave, term.power).ratio()
        if term.side == "left":
            return Ratio(Taps(tuple((d, -c) for d, c in ratio.top.terms)), ratio.bottom)
        return _mirrored(ratio) if term.side == "reversed" else ratio

    def _transform(self, term: Term, weight: Expr) -> Node:
        write, ratio = self.board.write, self._ratio(term)
        if len(ratio.top.terms) > 1:
            return delayed(write, write_ratio(write, ratio), term.edge, weight)
        return write_ratio(write, Ratio(ratio.top * Taps(((term.edge, weight),)), ratio.bottom))

    def _pair(self, term: Term) -> Pair:
        facts, write = self.board.facts, self.board.write
        radius = facts.modulus(term.wave.radius)
        first = term.edge + (term.power > 0 or term.wave.kind == "sin") * (
            -1 if term.side == "reversed" else 1
        )
        # A cosine times n can also vanish at its second sample.
        first += (term.power > 0 and term.wave.kind == "cos" and Cos(term.wave.angle) == 0) * (
            first - term.edge
        )
        if term.side == "right":
            roc = ROC(radius, sp.oo, False, facts.at_most(ZERO, first))
        elif term.side == "left":
            roc = ROC(ZERO, radius, True, False)
        else:
            roc = ROC(ZERO, tidy(1 / radius), facts.at_most(first, ZERO), False)
        return Pair(
            self._sequence(term),
            self._transform(term, ONE),
            write.ring(roc),
        )

    def write(self) -> Transformed:
        board, write = self.board, self.board.write
        sides = {"right": "right", "reversed": "right", "left": "left"}
        roots = dict.fromkeys(Term(ONE, 0, term.wave, ZERO, sides[term.side]) for term in self.terms)
        raised = dict.fromkeys(
            Term(ONE, power, term.wave, ZERO, sides[term.side])
            for term in self.terms
            for power in range(1, term.power + 1)
        )
        turned = dict.fromkeys(
            Term(ONE, x.power, x.wave, ZERO, x.side) for x in self.terms if x.side == "reversed"
        )
        moved = dict.fromkeys(Term(ONE, x.power, x.wave, x.edge, x.side) for x in self.terms if x.edge != 0)
        if list(roots) == [replace(x, weight=ONE) for x in self.terms] and _is_lone_sinusoid(self.terms):
            self._by_euler(*roots)  # to look it up would be to assume the answer
        elif roots:
            board.step("z.table-pairs", self._table_sentence(list(roots)), *map(self._pair, roots))
        if raised:
            self._differentiate(list(raised))
        if turned:
            board.step(
                "z.reversal",
                "Reversing time puts $1/z$ in the place of $z$, which turns the ROC inside out.",
                *map(self._pair, turned),
            )
        if moved:
            board.step(
                "z.shift",
                "A delay of $d$ samples multiplies the transform by $z^-d$; an advance is a negative delay.",
                *map(self._pair, moved),
            )
        taps = Taps.of((piece.start, piece.formula.at(piece.start)) for piece in self.impulses)
        if taps.terms:
            ring = write.ring(Sequence(tuple(self.impulses)).roc(board.facts))
            pair = Pair(b.add(*self.sequence_nodes()[: len(self.impulses)]), write_taps(write, taps), ring)
            board.step("z.impulses", "An impulse at $n = d$ leaves one term of the sum, $z^-d$.", pair)
        result = Transformed(self.sequence_nodes(), tap_terms(write, taps), [Ratio(taps)])
        for term in self.terms:
            ratio = self._ratio(term)
            result.transforms.append(self._transform(term, term.weight))
            scaled = Ratio(ratio.top * Taps(((term.edge, term.weight),)))
            for factor, count in ratio.bottom:
                scaled *= Ratio(Taps.of(factor.terms)) ** sp.Integer(-count)
            result.ratios.append(scaled)
        return result

    def _by_euler(self, term: Term) -> None:
        board, write, pair = self.board, self.board.write, self._pair(term)
        turn = write(sp.I * term.wave.angle)
        poles = [b.mul(write(term.wave.radius), b.power(t.E, each)) for each in (turn, b.neg(turn))]
        sequences = [board.math("@p^n u[n]", p=pole) for pole in poles]
        transforms = [board.math("1/(1 - @p z^-1)", p=pole) for pole in poles]
        euler = "(1/2) (@p + @q)" if term.wave.kind == "cos" else "(1/(2j)) (@p - @q)"
        board.step(
            "z.euler",
            "Euler's formula turns the sinusoid into two complex exponentials.",
            board.equation(pair.sequence, board.math(euler, p=sequences[0], q=sequences[1])),
        )
        board.step(
            "z.table-pairs",
            "Each is a geometric series, as in the table's pair for the exponential.",
            *(Pair(*each, pair.ring) for each in zip(sequences, transforms, strict=True)),
        )
        board.step(
            "z.join-conjugates",
            "Put the two over one denominator. There the conjugate exponentials join into "
            + ("cosines." if term.wave.kind == "cos" else "a cosine below and a sine above."),
            board.equation(board.math(euler, p=transforms[0], q=transforms[1]), pair.transform),
            implied=[pair],
        )

    def _table_sentence(self, roots: list[Term]) -> tuple[str | Node, ...]:
        kinds = {(term.wave.kind, term.wave.radius == 1) for term in roots}
        names = [
            name
            for name, present in (
                ("the step", ("plain", True) in kinds),
                ("the exponential", ("plain", False) in kinds),
                ("the sinusoid", any(kind != "plain" and steady for kind, steady in kinds)),
                ("the damped sinusoid", any(kind != "plain" and not steady for kind, steady in kinds)),
            )
            if present
        ]
        left = any(term.side == "left" for term in roots)
        more = (
            " A left-sided term has a minus sign in its transform, and converges inside its pole."
            if left
            else ""
        )
        return self.board.say(
            "Start from the table's @pair for @names.@more",
            pair="pairs" if roots[1:] else "pair",
            names=names,
            more=more,
        )

    def _differentiate(self, raised: list[Term]) -> None:
        board = self.board
        lines: list[Line] = []
        for term in (
            raised
            if len(raised) <= 6
            else [x for x in raised if x.power == 1 or x.power in {y.power for y in self.terms}]
        ):
            before = self._pair(Term(ONE, term.power - 1, term.wave, ZERO, term.side)).transform
            pair = self._pair(term)
            if t.size(before) < 80:
                lines.append(board.equation(b.neg(b.mul(b.Z, derivative(before, "z"))), pair.transform))
            lines.append(pair)
        board.step(
            "z.differentiation",
            "Each factor $n$ in time means differentiating the transform and multiplying by "
            "$-z$. The ROC stays.",
            *lines,
        )
