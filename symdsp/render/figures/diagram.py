"""Line drawings: block diagrams and flow graphs."""

from __future__ import annotations

from matplotlib.axes import Axes
from matplotlib.patches import Circle, FancyArrowPatch, Rectangle

from symdsp.base.tree import Node
from symdsp.derivation.figures import Box, Diagram, Disc, Label, Wire
from symdsp.notation.text import to_text
from symdsp.render.figures.style import INK, Scene


def _words(text: Node | str) -> str:
    return text if isinstance(text, str) else to_text(text)


def draw_diagram(ax: Axes, panel: Diagram, scene: Scene) -> str:
    for shape in panel.shapes:
        match shape:
            case Wire(points, arrow):
                ax.plot(*zip(*points, strict=True), color=INK, linewidth=0.7, zorder=1)
                if arrow is not None:
                    (x0, y0), (x1, y1) = points[-2:]
                    tail, tip = (
                        (x0 + share * (x1 - x0), y0 + share * (y1 - y0)) for share in (arrow - 0.01, arrow)
                    )
                    head = FancyArrowPatch(
                        tail,
                        tip,
                        arrowstyle="-|>",
                        mutation_scale=7,
                        color=INK,
                        linewidth=0.5,
                        shrinkA=0,
                        shrinkB=0,
                    )
                    ax.add_patch(head)
            case Disc(centre, radius, text, fill):
                ax.add_patch(
                    Circle(
                        centre,
                        radius,
                        fill=fill is not None,
                        facecolor=fill or "none",
                        edgecolor=INK,
                        linewidth=0.7,
                        zorder=2,
                    )
                )
                ax.text(*centre, _words(text), ha="center", va="center_baseline", fontsize=panel.type_size)
            case Box((x, y), width, height, text):
                ax.add_patch(
                    Rectangle(
                        (x - width / 2, y - height / 2),
                        width,
                        height,
                        facecolor="white",
                        edgecolor=INK,
                        linewidth=0.7,
                        zorder=2,
                    )
                )
                ax.text(x, y, _words(text), ha="center", va="center_baseline", fontsize=panel.type_size)
            case Label(place, text, across, up):
                ax.text(*place, _words(text), ha=across, va=up, fontsize=panel.type_size)
    left, right, bottom, top = panel.bounds
    ax.set(xlim=(left, right), ylim=(bottom, top), aspect="equal")
    ax.set_axis_off()
    ax.set_title(panel.title)
    return panel.description
