"""Magnitude and phase, with the angle in its right quadrant."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import sympy as sp
from flint import acb, arb, ctx, fmpq

from symdsp.algebra.phasors import BITS, Number
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.figures import Stems
from symdsp.derivation.record import Table
from symdsp.notation.lower import Lowering
from symdsp.topics.dft import numbers
from symdsp.topics.dft.desk import Desk, cells, chain, item

MAGNITUDE, PHASE = b.call("abs", item("X", "k")), b.call("arg", item("X", "k"))
_MOST_ROWS = 17
_PLACES = {
    (0, 0): "zero",
    (1, 0): "positive real",
    (-1, 0): "negative real",
    (0, 1): "imaginary",
    (0, -1): "imaginary",
    (1, 1): "quadrant I",
    (-1, 1): "quadrant II",
    (-1, -1): "quadrant III",
    (1, -1): "quadrant IV",
}


@dataclass(frozen=True)
class Polar:
    """Each of the two is an exact form if it has a short one, then a decimal if that helps."""

    magnitude: list[Node]
    phase: list[Node]
    place: str = ""


def _sign(value: arb) -> int:
    return int(value > 0) - int(value < 0)


def _parts(number: Number) -> tuple[Number, Number]:
    mirrored = number.conjugate()
    return (number + mirrored) / 2, (number - mirrored) * number.field.twiddle(1, 4) / 2


def _forms(exact: Node | None, value: arb) -> list[Node]:
    if exact is None or t.size(exact) > 18:
        return [numbers.decimal(acb(value))]
    return [exact, numbers.decimal(acb(value))] if numbers.needs_decimal(exact) else [exact]


def _of_number(desk: Desk, number: Number) -> Polar:
    with ctx.workprec(BITS):
        value = number.ball
        signs = _sign(value.real), _sign(value.imag)
        if signs == (0, 0):
            return Polar([t.ZERO], [t.ZERO], _PLACES[signs])
        size, angle = abs(value), acb(value.real, value.imag if signs[1] else 0).arg()
        turn = Fraction(float(angle) / math.pi).limit_denominator(2 * number.field.order)
        is_turn = (angle - arb.pi() * fmpq(turn.numerator, turn.denominator)).contains(0)
        phase = desk.board.write(sp.pi * turn) if is_turn else _arctangent(desk, number, signs)
        return Polar(_forms(_modulus(desk, number, signs), size), _forms(phase, angle), _PLACES[signs])


def _modulus(desk: Desk, number: Number, signs: tuple[int, int]) -> Node | None:
    if not number.has_real_atoms:
        return None
    if 0 in signs:
        part = _parts(number)[signs[0] == 0]
        return desk.exact(part if sum(signs) > 0 else -part)
    square = number * number.conjugate()
    if numbers.term_count(square) > 2:
        return None
    written = desk.exact(square)
    value = desk.board.exact(written)
    if t.size(written) > 18:
        return None
    return desk.board.write(sp.sqrt(value)) if value.is_Rational else b.call("sqrt", written)


def _arctangent(desk: Desk, number: Number, signs: tuple[int, int]) -> Node | None:
    if not number.has_real_atoms or numbers.term_count(number) > 2:
        return None
    real, imaginary = (desk.board.exact(desk.exact(part)) for part in _parts(number))
    slope = signs[0] * signs[1]
    angle = b.mul(b.number(slope), b.call("atan", desk.board.write(slope * imaginary / real)))
    return angle if signs[0] > 0 else b.add(b.mul(b.number(signs[1]), t.PI), angle)


def magnitude_of(value: Node) -> Node:
    """Case by case, and without the factors that only turn it."""
    if isinstance(value, t.Cases):
        return t.Cases(
            tuple(map(magnitude_of, value.values)), value.conditions, magnitude_of(value.otherwise)
        )
    factors = [
        each for each in (value.factors if isinstance(value, t.Mul) else (value,)) if not _only_turns(each)
    ]
    rest = b.mul(*factors)
    return rest if isinstance(rest, t.Num) else b.call("abs", rest)


def _only_turns(node: Node) -> bool:
    if not isinstance(node, t.Pow) or node.base != t.E:
        return False
    angle = Lowering(lambda name: sp.Symbol(name, real=True))(node.exponent) / sp.I
    return not angle.has(sp.I)


def phase_of(value: Node) -> Node:
    """The angle of a formula that may be zero."""
    special, general = (
        (value, value.otherwise) if isinstance(value, t.Cases) else (t.Cases((), (), value), value)
    )
    angles = tuple(
        t.ZERO if isinstance(each, t.Num) else b.call("arg", each) for each in (*special.values, general)
    )
    return t.Cases(angles, (*special.conditions, t.Rel((magnitude_of(general), t.ZERO), (">",))), t.ZERO)


def _of_symbols(desk: Desk, number: Number) -> Polar:
    whole = desk.exact(number)
    if not number.has_real_atoms or not all(number.parts):
        return Polar([b.call("abs", whole)], [b.call("arg", whole)])
    real, imaginary = map(desk.exact, _parts(number))
    squares = (t.Pow(p.operand if isinstance(p, t.Neg) else p, b.number(2)) for p in (real, imaginary))
    return Polar([b.call("sqrt", b.add(*squares))], [b.call("atan2", imaginary, real)])


def answer(desk: Desk, values: Sequence[Number]) -> None:
    """The step that finds magnitude and phase, and both parts of the answer."""
    found = [(_of_symbols if value.is_symbolic else _of_number)(desk, value) for value in values]
    numeric = not any(value.is_symbolic for value in values)
    if numeric:
        _tabulate(desk, found)
    columns = [polar.magnitude for polar in found], [polar.phase for polar in found]
    for name, label, column in zip(("magnitude", "phase"), (MAGNITUDE, PHASE), columns, strict=True):
        first, last = (t.Samples(tuple(forms[place] for forms in column)) for place in (0, -1))
        desk.board.answer(name, label, first, [last], shown=numeric and not numbers.is_crowded(first))
    magnitude, phase = (t.Samples(tuple(forms[0] for forms in column), 0) for column in columns)
    draw(desk, magnitude, phase)


def _tabulate(desk: Desk, found: Sequence[Polar]) -> None:
    rows, claims = [], []
    for k, polar in enumerate(found[:_MOST_ROWS]):
        rows.append(cells(k, polar.place, chain(polar.magnitude), chain(polar.phase)))
        claims.append(desk.equation(b.call("abs", item("X", k)), *polar.magnitude))
        if polar.place != "zero":
            turned = (t.Mul((polar.magnitude[0], t.Pow(t.E, b.mul(t.J, angle)))) for angle in polar.phase)
            claims.append(desk.equation(item("X", k), *turned))
    rows += [cells(*["…"] * 4)] * (len(found) > _MOST_ROWS)
    left = any(polar.place in ("quadrant II", "quadrant III") for polar in found)
    desk.step(
        "dft.polar",
        "The magnitude is the distance from 0, and the phase is the angle from the positive real axis."
        + " Left of the imaginary axis, the arctangent alone is off by $pi$." * left
        + " The phase of zero is taken as 0." * any(polar.place == "zero" for polar in found),
        Table(cells(t.Sym("k"), "place", MAGNITUDE, PHASE), tuple(rows), tuple(claims)),
    )


def draw(desk: Desk, magnitude: Node, phase: Node, span: tuple[int, int] | None = None) -> None:
    first, last = span or (0, desk.N - 1)
    ends = desk.board.node(first), desk.board.node(last)
    desk.board.draw(Stems(MAGNITUDE, magnitude, "k", ends), Stems(PHASE, phase, "k", ends))
