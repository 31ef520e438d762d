"""What to draw, as mathematics. Nothing is computed until a figure is really drawn."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Literal

from symdsp.base.tree import Node, Ring, Sym


@dataclass(frozen=True)
class Stems:
    """A stem plot of a sequence, over a range that takes in its edges unless `span` gives one."""

    label: Node
    sequence: Node
    variable: str = "n"
    span: tuple[Node, Node] | None = None
    others: tuple[tuple[Node, Node], ...] = ()  # further (label, sequence) in the same axes
    title: Node | None = None


@dataclass(frozen=True)
class PoleZero:
    """The poles and zeros of a transform, with the unit circle and any ROC.

    `singularities` are marked when the transform is not rational. With a `frequency`, a vector runs from
    each pole and zero to that point of the unit circle.
    """

    label: Node
    transform: Node
    ring: Ring | None = None
    singularities: tuple[Node, ...] = ()
    frequency: Node | None = None


@dataclass(frozen=True)
class Plane:
    """Poles and zeros at known places of the s-plane or the z-plane, each listed as often as it counts.

    The `guide` is a dashed ellipse on the real axis: its centre, half its width and half its height.
    """

    label: Node
    variable: Literal["s", "z"]
    poles: tuple[Node, ...]
    zeros: tuple[Node, ...]
    guide: tuple[float, float, float] | None = None


@dataclass(frozen=True, eq=False)
class Gain:
    """|H| on the unit circle, for a cascade of sections (b, a) whose coefficients are floating-point."""

    sections: tuple[tuple[Any, Any], ...]
    decibels: bool = False


@dataclass(frozen=True, eq=False)
class Trace:
    """A curve through computed points. A height that is not a number leaves a gap."""

    places: Any
    heights: Any


@dataclass(frozen=True)
class Tolerance:
    """From `start` to `stop` a curve must keep between `low` and `high`. None sets no limit."""

    start: float
    stop: float
    low: float | None = None
    high: float | None = None


@dataclass(frozen=True)
class Curves:
    """Named real functions of `variable` over `span`.

    `impulses` are (place, area), and `marks` are points. `floor` cuts off what lies that far below the peak,
    unless `heights` gives the range to show. What the `scheme` forbids is hatched.
    """

    label: Node
    curves: tuple[tuple[Node, Node | Gain | Trace], ...]
    variable: str
    span: tuple[Node, Node]
    impulses: tuple[tuple[Node, Node], ...] = ()
    marks: tuple[tuple[Node, Node], ...] = ()
    floor: float | None = None
    scheme: tuple[Tolerance, ...] = ()
    heights: tuple[float, float] | None = None

    @property
    def axis(self) -> Node:
        return Sym(self.variable)


@dataclass(frozen=True)
class Copies:
    """The magnitude of a spectrum from −`reach` to `reach`, repeated every `period` if there is one.

    `shape` is negligible beyond ±`extent`. `impulses` are (place, area). `cutoff` outlines an ideal lowpass.
    """

    label: Node
    variable: str
    shape: Node
    impulses: tuple[tuple[Node, Node], ...]
    extent: Node
    reach: Node
    ticks: tuple[Node, ...]
    period: Node | None = None
    cutoff: Node | None = None


Point = tuple[float, float]


@dataclass(frozen=True)
class Wire:
    """A path, with an arrowhead at that share of its last leg."""

    points: tuple[Point, ...]
    arrow: float | None = None


@dataclass(frozen=True)
class Disc:
    centre: Point
    radius: float
    text: Node | str = ""
    fill: Literal["white", "black"] | None = "white"


@dataclass(frozen=True)
class Box:
    centre: Point
    width: float
    height: float
    text: Node | str


@dataclass(frozen=True)
class Label:
    place: Point
    text: Node | str
    across: Literal["left", "center", "right"] = "center"
    up: Literal["bottom", "center", "top"] = "bottom"


Shape = Wire | Disc | Box | Label


@dataclass(frozen=True)
class Diagram:
    """A line drawing within `bounds` (left, right, bottom, top). A `wide` one takes the page's width."""

    title: str
    description: str
    shapes: tuple[Shape, ...]
    bounds: tuple[float, float, float, float]
    wide: bool = False
    type_size: float = 7.5


@dataclass(frozen=True, eq=False)
class SpectrumPlot:
    """A `curve` and a DFT's `bins`, each an array of values at equal steps round the unit circle.

    `marks` are (share of a turn, value), and `level` is a dashed line. `decibels` is 20 for magnitudes, 10
    for powers, and 0 for a linear scale. With `per_hertz` the values are drawn as a density.
    """

    title: str
    curve: Any
    one_sided: bool
    rate: float | None = None
    decibels: int = 0
    bins: Any = None
    marks: tuple[tuple[float, float], ...] = ()
    per_hertz: bool = False
    level: float | None = None


@dataclass(frozen=True, eq=False)
class Spectrogram:
    """Each row of `X` is the DFT of a frame, `hop` on from the first at `centre`. `ridge` is a bin a row."""

    X: Any
    hop: int
    centre: float
    one_sided: bool
    rate: float | None
    ridge: Any


Panel = Stems | PoleZero | Curves | Copies | Diagram | Plane | SpectrumPlot | Spectrogram


@dataclass(frozen=True)
class Figure:
    """Panels that stand side by side."""

    panels: tuple[Panel, ...]
