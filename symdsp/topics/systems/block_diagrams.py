"""Direct forms I and II of a difference equation."""

from __future__ import annotations

from sympy import Expr

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.figures import Box, Diagram, Disc, Label, Shape, Wire

HIGHEST_ORDER = 8
_ROW, _REACH = 1.5, 1.9


def _gains(board: Board, weights: list[Expr]) -> list[Node | None]:
    return [
        None if c == 0 else board.write.rounded(c) if board.write.is_hard_to_read(c) else board.write(c)
        for c in weights
    ]


def _delays(x: float, count: int) -> list[Shape]:
    shapes: list[Shape] = [Disc((x, 0), 0.05, fill="black")] if count else []
    for row in range(count):
        middle = -(row + 0.5) * _ROW
        shapes += [
            Wire(((x, -row * _ROW), (x, middle + 0.3)), 1),
            Box((x, middle), 0.8, 0.6, b.power(b.Z, b.number(-1))),
        ]
        shapes.append(Wire(((x, middle - 0.3), (x, -(row + 1) * _ROW))))
    return shapes


def _taps(source: float, sink: float, gains: list[Node | None], feedback: bool) -> list[Shape]:
    """Branches from the delay line at `source` into a column of adders at `sink`."""
    last = max((row for row, gain in enumerate(gains) if gain is not None), default=0)
    shapes: list[Shape] = []
    for row, gain in enumerate(gains):
        y = -row * _ROW
        if gain is not None and not (feedback and row == 0):
            shapes.append(Wire(((source, y), (sink, y)), 0.55))
            shapes += [Label(((source + sink) / 2, y + 0.14), gain)] * (gain != t.ONE)
        if row < last:
            shapes.append(Wire(((sink, y - _ROW), (sink, y)), 0.83))
            shapes += [Disc((sink, y), 0.23, "+")] * (gain is not None)
    return shapes


def direct_forms(board: Board, forward: list[Expr], backward: list[Expr]) -> list[Diagram]:
    """`backward` is a, with its leading 1. With no feedback, or nothing else, the two forms are one."""
    ahead, behind = _gains(board, forward), [t.ONE, *_gains(board, [-c for c in backward[1:]])]
    zeros, poles = len(forward) - 1, len(backward) - 1
    bottom = -max(zeros, poles) * _ROW - 0.4

    def diagram(title: str, delays: int, shapes: list[Shape], width: float) -> Diagram:
        ends = [Wire(((-0.9, 0), (0, 0)), 0.6), Wire(((width, 0), (width + 0.9, 0)), 1)]
        names = [Label((-0.7, 0.14), b.call("x", b.N)), Label((width + 0.7, 0.14), b.call("y", b.N))]
        margin = (6.9 - width - 2.4) / 2 + 1.2
        words = f"Block diagram in {title[0].lower() + title[1:]}, with {delays} delay{'s' * (delays != 1)}."
        return Diagram(title, words, (*shapes, *ends, *names), (-margin, width + margin, bottom, 0.7))

    first = _delays(0, zeros) + _taps(0, _REACH, ahead, False)
    if not poles:
        return [diagram("Direct form", zeros, first, _REACH)]
    end = 2 * _REACH + 0.8
    first += [
        Wire(((_REACH, 0), (end, 0)), 0.2),
        *_delays(end, poles),
        *_taps(end, _REACH + 0.8, behind, True),
    ]
    if not zeros:
        return [diagram("Direct form", poles, first, end)]
    second = [
        Wire(((0, 0), (_REACH, 0)), 0.55),
        *_taps(_REACH, 0, behind, True),
        *_delays(_REACH, max(zeros, poles)),
    ]
    second += _taps(_REACH, 2 * _REACH, ahead, False)
    return [
        diagram("Direct form I", zeros + poles, first, end),
        diagram("Direct form II", max(zeros, poles), second, 2 * _REACH),
    ]
