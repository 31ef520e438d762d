"""The FFT's flow graph, with this problem's value at every node."""

from __future__ import annotations

import math
from collections.abc import Sequence

from symdsp.algebra.phasors import Number
from symdsp.base.tree import Node
from symdsp.derivation.figures import Diagram, Disc, Label, Shape, Wire
from symdsp.notation.text import to_text
from symdsp.topics.dft.butterflies import Plan, Stage
from symdsp.topics.dft.desk import Desk, Direction, item

_WIDTH, _MARGIN, _ROW = 100.0, 5.5, 6.4
_LETTER = 0.15  # a letter's width, for each point of type size


def caption(desk: Desk, value: Number, name: Node, room: int = 15) -> str:
    """A value in a few letters: exact, or else rounded, or else the name that the tables give it."""
    text = to_text(desk.shown(value))
    if value.is_symbolic:
        return text if len(text) <= room else to_text(name)
    if len(text) <= 10:
        return text
    point = complex(value.ball)
    real, imaginary = (f"{part:.{3 + (abs(part) >= 1)}g}" for part in (point.real, abs(point.imag)))
    turned = "" if value.ball.imag.contains(0) else f"{'-' if point.imag < 0 else '+'}j{imaginary}"
    return (("" if value.ball.real.contains(0) else real) + turned).lstrip("+").replace("-", "−") or "0"


def flow_graph(
    desk: Desk,
    plan: Plan,
    way: Direction,
    columns: Sequence[Sequence[Number]],
    names: Sequence[Sequence[Node]],
) -> Diagram:
    captions = [
        [caption(desk, *pair) for pair in zip(*column, strict=True)]
        for column in zip(columns, names, strict=True)
    ]
    size = 7.0 if plan.N <= 4 else 6.2 if plan.N <= 8 else 5.2
    # Each column gets the room that its longest value needs, and the crossings share the rest.
    rooms = [max(8.0, 2 + _LETTER * size * max(map(len, column))) for column in captions]
    shares = [1 + math.log2(stage.block) / 2 for stage in plan.stages]
    crossings = [(_WIDTH - 2 * _MARGIN - sum(rooms)) * share / sum(shares) for share in shares]
    shapes: list[Shape] = []
    left = _MARGIN
    for place, (column, room) in enumerate(zip(captions, rooms, strict=True)):
        for line, text in enumerate(column):
            y = -_ROW * line
            shapes += [Wire(((left, y), (left + room, y))), Label((left + room / 2, y + 0.4), text)]
            shapes += [Disc((x, y), 0.28, fill="black") for x in (left, left + room)]
        left += room
        if place < len(plan.stages):
            crossing = crossings[place]
            shapes += _stage(desk, plan, plan.stages[place], way, left, left + crossing)
            shapes.append(Label((left + crossing / 2, 3.2), f"stage {place + 1}"))
            left += crossing
    shapes += _ends(plan, way, names[0])
    kind = "frequency" if plan.in_frequency else "time"
    title = f"{plan.N}-point {'inverse ' * way.is_inverse}FFT, decimation in {kind}"
    description = f"Flow graph of the {title}, in {len(plan.stages)} stages, with the value at every node."
    bounds = (-2.0, _WIDTH + 2.0, -_ROW * (plan.N - 1) - 4, 6.5)
    return Diagram(title, description, tuple(shapes), bounds, wide=True, type_size=size)


def _stage(desk: Desk, plan: Plan, stage: Stage, way: Direction, left: float, right: float) -> list[Shape]:
    shapes: list[Shape] = []
    for line in range(plan.N):
        y = -_ROW * line
        shapes += [_wire(left, -_ROW * source, right, y) for source in stage.lines(line)]
        if stage.leg(line):
            twiddle = desk.twiddle(way.sign * stage.exponent(line, plan.N))
            if plan.in_frequency:
                shapes.append(Label((right + 0.8, y - 0.5), twiddle, "left", "top"))
            else:
                shapes.append(Label((left - 0.8, y - 0.5), twiddle, "right", "top"))
            if stage.radix == 2:
                shapes.append(Label((right - 1.7, y - 0.6), "−1", "center", "top"))
    return shapes


def _wire(left: float, start: float, right: float, y: float) -> Wire:
    if abs(start - y) < 2.5 * _ROW:
        return Wire(((left, start), (right, y)), 0.86)
    # A steep wire bends before its node, which keeps the others clear of the −1 there.
    return Wire(((left, start), (right - 3.2, y + math.copysign(2.4, start - y)), (right, y)), 0.7)


def _ends(plan: Plan, way: Direction, inputs: Sequence[Node]) -> list[Shape]:
    shapes: list[Shape] = []
    for line, index in enumerate(plan.reversal if plan.in_frequency else range(plan.N)):
        output = f"{plan.N}" * way.is_inverse + to_text(item(way.target, int(index)))
        shapes.append(Label((_MARGIN - 0.9, -_ROW * line), inputs[line], "right", "center"))
        shapes.append(Label((_WIDTH - _MARGIN + 0.9, -_ROW * line), output, "left", "center"))
    return shapes
