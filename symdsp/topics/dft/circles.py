"""The concentric circles of a circular convolution."""

from __future__ import annotations

import math
from collections.abc import Sequence

from symdsp.derivation.figures import Diagram, Disc, Label, Shape, Wire

_OUTER, _INNER = 1.0, 0.68


def circles(outer: Sequence[str], inner: Sequence[str], shift: int) -> Diagram:
    """`outer` runs anticlockwise from the top. `inner` runs clockwise, and is turned by `shift` places."""
    N = len(outer)
    shapes: list[Shape] = [Disc((0, 0), radius, fill=None) for radius in (_OUTER, _INNER)]
    for place in range(N):
        angle = math.pi / 2 + 2 * math.pi * place / N
        x, y = math.cos(angle), math.sin(angle)
        shapes.append(Wire(((_INNER * x, _INNER * y), (_OUTER * x, _OUTER * y))))
        # The first sample of each sequence has a filled mark, so that the turning can be followed.
        for radius, first in ((_OUTER, place == 0), (_INNER, place == shift)):
            shapes.append(Disc((radius * x, radius * y), 0.04, fill="black" if first else "white"))
        shapes += [
            _label(outer[place], x, y, _OUTER + 0.1, 1),
            _label(inner[shift - place], x, y, _INNER - 0.09, -1),
        ]
    return Diagram(
        f"n = {shift}",
        f"Two concentric circles of {N} samples, with the inner one turned by {shift}.",
        tuple(shapes),
        (-2.0, 2.0, -1.3, 1.3),
        type_size=8 if max(map(len, inner)) <= 4 else 6,
    )


def _label(text: str, x: float, y: float, radius: float, outwards: int) -> Label:
    """Set so that it grows away from its circle."""
    side = x * outwards
    place = radius * x, (radius + 0.05 * outwards) * y
    return Label(place, text, "left" if side > 0.3 else "right" if side < -0.3 else "center", "center")
