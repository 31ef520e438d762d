"""What to draw, as mathematics. Nothing is computed until a figure is really drawn."""

from __future__ import annotations

from dataclasses import dataclass

from symdsp.base.tree import Node, Ring


@dataclass(frozen=True)
class Stems:
    """A stem plot of a sequence, over a range that takes in its edges unless `span` gives one."""

    label: Node
    sequence: Node
    variable: str = "n"
    span: tuple[Node, Node] | None = None


@dataclass(frozen=True)
class PoleZero:
    """The poles and zeros of a transform, with the unit circle and any ROC.

    `singularities` are marked when the transform is not rational.
    """

    label: Node
    transform: Node
    ring: Ring | None = None
    singularities: tuple[Node, ...] = ()


Panel = Stems | PoleZero


@dataclass(frozen=True)
class Figure:
    """Panels that stand side by side."""

    panels: tuple[Panel, ...]
