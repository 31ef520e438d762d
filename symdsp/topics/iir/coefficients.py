"""A designed filter as the arrays that SciPy takes."""

from __future__ import annotations

import math

import numpy as np
from flint import acb, arb, arb_poly

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.derivation.record import Table
from symdsp.topics.iir.desk import Desk, decimal, ends, in_delays
from symdsp.topics.iir.digital import H, recursion
from symdsp.topics.iir.sections import Cascade, Section, monic, product

_MOST_MULTIPLIED = 4  # the order up to which H(z) is also shown as one fraction
_MOST_ROWS = 20
_TRUSTED = 1e-4  # the share of the gain by which rounding b and a may move it without a warning

Row = tuple[list[arb], list[arb]]


def _row(section: Section, gain: arb) -> Row:
    delay = [arb(0)] * (len(section.poles) - len(section.zeros))
    return [gain * c for c in (*delay, *monic(section.zeros)[::-1])], monic(section.poles)[::-1]


def rows_of(digital: Cascade, centre: acb) -> list[Row]:
    """The sharpest section comes last. All but the first have unit gain at `centre`, so none underflows."""
    sections = sorted(digital.sections, key=lambda each: max(abs(pole).mid() for pole in each.poles))
    gains = [1 / abs(section.at(centre)) for section in sections[1:]]
    return list(map(_row, sections, [digital.gain / math.prod(gains, start=arb(1)), *gains]))


def _floats(values: list[arb], length: int = 0) -> list[float]:
    return [0.0 if c.contains(0) else float(c) for c in values] + [0.0] * (length - len(values))


def write_arrays(desk: Desk, digital: Cascade, centre: acb) -> dict[str, t.Data]:
    rows = rows_of(digital, centre)
    top, bottom = (
        math.prod(map(arb_poly, side), start=arb_poly([1])).coeffs() for side in zip(*rows, strict=True)
    )
    if len(rows) > 1:
        _write_sections(desk, rows)
    if len(bottom) <= _MOST_MULTIPLIED + 1:
        desk.step(
            "difference-equation",
            "Multiply out. Each power of $z^-1$ is a delay of one sample, so the coefficients give the "
            "recursion.",
            desk.board.equation(H, b.div(in_delays(top), in_delays(bottom))),
            recursion(desk.board, list(map(decimal, top)), list(map(decimal, bottom))),
        )
    arrays = {
        "b": np.array(_floats(top)),
        "a": np.array(_floats(bottom)),
        "sos": np.array([_floats(above, 3) + _floats(below, 3) for above, below in rows]),
    }
    if _is_spoiled(digital, [(row[:3], row[3:]) for row in arrays["sos"]]):
        desk.board.warn(
            "The poles lie so near the unit circle that double precision moves the response of sos, and of "
            "b and a even more. Widen the band, or lower the sampling rate."
        )
    elif _is_spoiled(digital, [(arrays["b"], arrays["a"])]):
        desk.board.warn(
            "Rounded to double precision, b and a no longer give this filter's response. Use sos, which does."
        )
    return {name: t.Data(array) for name, array in arrays.items()}


def _write_sections(desk: Desk, rows: list[Row]) -> None:
    cascade = b.mul(*(b.div(in_delays(top), in_delays(bottom)) for top, bottom in rows))
    cells = [
        tuple((decimal(c),) for c in (*top, *[0] * (3 - len(top)), *bottom[1:], *[0] * (3 - len(bottom))))
        for top, bottom in rows[:_MOST_ROWS]
    ]
    header = tuple((t.Sym(name),) for name in ("b0", "b1", "b2", "a1", "a2"))
    more = f" These are the first {_MOST_ROWS} of {len(rows)}." * (len(rows) > _MOST_ROWS)
    desk.step(
        "second-order-sections",
        "To run it, use a cascade of sections $(b0 + b1 z^-1 + b2 z^-2)/(1 + a1 z^-1 + a2 z^-2)$, which "
        "rounding disturbs far less than one long polynomial. The gain is shared out among them." + more,
        Table(header, tuple(cells), (desk.board.equation(H, cascade),)),
    )


def _is_spoiled(digital: Cascade, sections: list[tuple[np.ndarray, np.ndarray]]) -> bool:
    """Tried beside the sharpest and the bluntest poles, where the response is most sensitive."""
    polynomials = [[arb_poly(side.tolist()) for side in section] for section in sections]
    for pole in ends(sorted((each.poles[0] for each in digital.sections), key=lambda p: -abs(p).mid())):
        delay = acb(0, -pole.arg().mid()).exp()
        rounded = product(top(delay) / bottom(delay) for top, bottom in polynomials)
        if not abs(rounded - digital.at(1 / delay)) < _TRUSTED:
            return True
    return False
