"""The gain and phase at one frequency, from the vectors of the poles and zeros."""

from __future__ import annotations

import math

import sympy as sp
from sympy import Expr

from symdsp.algebra.balls import approximate, rough
from symdsp.algebra.equality import is_zero
from symdsp.algebra.polar_form import polar
from symdsp.algebra.ratio import Ratio
from symdsp.algebra.roots import Root, roots
from symdsp.algebra.symbols import ZERO, parameters
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.figures import PoleZero
from symdsp.derivation.record import Table
from symdsp.notation.spectra import CIRCLE, turn
from symdsp.notation.transforms import write_ratio

_MOST_VECTORS = 8


def at_frequency(node: Node, place: Node) -> Node:
    """With a frequency for ω, and e^(j0) left standing."""
    if node == CIRCLE:
        return t.Pow(t.E, t.Mul((t.J, t.ZERO))) if place == t.ZERO else turn(place)
    return t.map_children(node, lambda child: at_frequency(child, place))


def vector_steps(board: Board, ratio: Ratio, place: Expr, values: dict[str, Expr]) -> None:
    write = board.write
    picture = PoleZero(board.math("H(z)"), write_ratio(write, ratio), frequency=write(place))
    try:
        rational = ratio.rational().reduced()[0]
        is_small = (
            0 < rational.top.degree + rational.bottom.degree <= _MOST_VECTORS and rational.delay.is_Integer
        )
    except Refused:
        is_small = False
    if not is_small or parameters(board.exact(picture.transform) + place) - {board.scope.symbol("z")}:
        board.draw(picture)
        return
    surplus = rational.bottom.degree - rational.top.degree - int(rational.delay)
    origin = [Root(ZERO, abs(surplus))]
    sides = {
        "zero": roots(rational.top) + origin * (surplus > 0),
        "pole": rational.poles + origin * (surplus < 0),
    }
    rows, claims = [], []
    lengths: dict[str, list[Node]] = {"zero": [], "pole": []}
    angles = [write(polar(rational.top[0])[1])]
    for noun, each in sides.items():
        for root in each:
            vector = sp.exp(sp.I * place) - root.value
            rounded = ZERO if is_zero(vector) else approximate(vector)
            length, angle = (
                write(_rounded(part))
                for part in (board.facts.modulus(rounded), polar(rounded)[1] if rounded != 0 else ZERO)
            )
            count = b.number(root.order)
            label = board.say(
                f"{noun} @place" + f" (order {root.order})" * (root.order > 1),
                place=root.value if t.size(write(root.value)) < 14 else write.rounded(root.value),
            )
            rows.append((label, (length,), (angle,)))
            claims.append(
                board.equation(b.sub(turn(write(place)), write(root.value)), b.mul(length, turn(angle)))
            )
            lengths[noun].append(b.power(length, count))
            angles.append(b.mul(count, angle) if noun == "zero" else b.neg(b.mul(count, angle)))
    H, gain = at_frequency(b.call("H", CIRCLE), write(place)), write(board.facts.modulus(rational.top[0]))
    product = b.div(b.mul(gain, *lengths["zero"]), b.mul(*lengths["pole"]))
    exact = [] if isinstance(product, t.Num) else [values["magnitude"]]
    lines = [board.equation(b.call("abs", H), product, *exact)]
    if values["H"] != 0:
        turns = round(
            (sum(rough(board.exact(each)).real for each in angles) - rough(values["phase"]).real) / math.tau
        )
        lines.append(
            board.equation(b.call("arg", H), b.add(*angles, write(-2 * sp.pi * turns)), values["phase"])
        )
    board.step(
        "dtft.vectors",
        board.say(
            "The same from the picture: draw a vector from each zero and pole to @tip. The magnitude is the "
            "constant factor, @gain, times the zeros' lengths over the poles'. The phase is the zeros' "
            "angles less "
            "the poles'@turn.",
            tip=at_frequency(CIRCLE, write(place)),
            gain=gain,
            turn=board.say(", plus @angle for that factor", angle=angles[0]) if angles[0] != t.ZERO else "",
        ),
        Table((("From",), ("Length",), ("Angle",)), tuple(rows), tuple(claims)),
        *lines,
        draw=[picture],
    )


def _rounded(value: Expr) -> Expr:
    whole = sp.Integer(round(rough(value).real))
    return whole if is_zero(sp.Add(value, -whole, evaluate=False)) else approximate(value)
