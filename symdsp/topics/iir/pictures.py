"""The figures of a conversion and of a design."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from sympy import Expr

from symdsp.algebra.balls import rough
from symdsp.algebra.roots import Root
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.figures import Curves, Gain, Plane, Tolerance
from symdsp.topics.iir.analog import Analog, roots_of
from symdsp.topics.iir.desk import decimal
from symdsp.topics.iir.digital import H
from symdsp.topics.iir.measure import passbands, stopbands
from symdsp.topics.iir.period import Period
from symdsp.topics.iir.request import Request
from symdsp.topics.iir.sections import Cascade

_HALF_TURN = (t.ZERO, t.PI)


def _warping(board: Board, marked: Sequence[Expr]) -> Curves:
    """Against ω, so that one picture serves for every T."""
    curves = ((t.Words("bilinear"), board.math("2 tan(omega/2)")), (t.Words("no warping"), t.Sym("omega")))
    marks = tuple((board.write(omega), board.math("2 tan(@w/2)", w=omega)) for omega in marked)
    top = max([8, *(2.4 * math.tan(rough(omega).real / 2) for omega in marked if omega.is_number)])
    title = board.math("Omega T = 2 tan(omega/2)")
    return Curves(title, curves, "omega", _HALF_TURN, marks=marks, heights=(0, top))


def draw_conversion(board: Board, analog: Analog, period: Period, method: str, scaled: bool) -> None:
    def listed(roots: list[Root]) -> tuple[Node, ...]:
        return tuple(board.write(root.value) for root in roots for _ in range(root.order))

    answers = {part.name: part.value for part in board.parts}
    poles, zeros, formula = answers["poles"], answers["zeros"], answers["H"]
    if isinstance(poles, t.Samples) and isinstance(zeros, t.Samples):
        try:
            before = [listed(roots_of(board, product)) for product in (analog.bottom, analog.top)]
        except Refused:  # symbolic zeros that impulse invariance has no need of
            before = [listed(roots_of(board, analog.bottom)), ()]
        guide = (0.5, 0.5, 0.5) if method == "backward-difference" else None
        board.draw(
            Plane(analog.name, "s", before[0], before[1]), Plane(H, "z", poles.items, zeros.items, guide)
        )
    assert isinstance(formula, Node)
    omega = board.dummy("omega", "theta")
    circle, axis = board.math("e^(j @w)", w=omega), board.math("j @w/@T", w=omega, T=period.value)
    digital = b.call("abs", t.substitute(formula, {"z": circle}))
    wanted = b.call("abs", t.substitute(analog.tree, {"s": axis}))
    name = board.math("|H_a(j @w/T)|" if scaled else "|H_a(j @w/T)|/T", w=omega)
    curves = (
        (board.math("|H(@z)|", z=circle), digital),
        (name, wanted if scaled else b.div(wanted, board.write(period.value))),
    )
    panels = [Curves(t.Words("Gain"), curves, omega.name, _HALF_TURN)]
    if method == "bilinear":
        panels.append(_warping(board, period.tied[1:] if period.tied else ()))
    board.draw(*panels)


def draw_design(board: Board, request: Request, digital: Cascade, sos: np.ndarray) -> None:
    edges, sections = request.edges, tuple((row[:3], row[3:]) for row in sos)
    least, most = (level.value if level else None for level in (request.passband, request.stopband))
    scheme = [Tolerance(*band, least, 1) for band in passbands(edges)]
    scheme += [Tolerance(*band, None, most) for band in stopbands(edges)]
    span = _span([edge.value for edge in edges.rising])
    name = board.math("|H(e^(j omega))|")
    depth = max(60, 20 - 30 * math.log10(most)) if most else 80

    def decibels(gain: float | None) -> float | None:
        return None if gain is None else 20 * math.log10(gain)

    in_decibels = tuple(Tolerance(x.start, x.stop, decibels(x.low), decibels(x.high)) for x in scheme)
    board.draw(
        Curves(name, ((name, Gain(sections)),), "omega", span, scheme=tuple(scheme), heights=(0, 1.12)),
        Curves(
            t.Words("Gain in dB"),
            ((name, Gain(sections, decibels=True)),),
            "omega",
            span,
            scheme=in_decibels,
            heights=(-depth, depth / 10),
        ),
    )
    plane = Plane(H, "z", tuple(map(decimal, digital.poles)), tuple(map(decimal, digital.zeros)))
    if request.is_bilinear:
        board.draw(plane, _warping(board, [edge.exact for edge in edges.rising]))
    else:
        board.draw(plane)


def _span(edges: list[float]) -> tuple[Node, Node]:
    """All of 0…π, unless the edges would then crowd into a sliver of it."""
    low, high = edges[0], edges[-1]
    reach = min(high, math.pi - low, 2 * (high - low) if len(edges) > 1 else math.inf)
    if reach > 0.05 * math.pi:
        return _HALF_TURN
    return b.rounded(max(0, low - 2 * reach)), b.rounded(min(math.pi, high + 2 * reach))
