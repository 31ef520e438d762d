"""The shared look, and what every panel is drawn from."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any, Literal

from matplotlib.axes import Axes
from matplotlib.text import Text

from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.record import Derivation
from symdsp.derivation.verify import written_out
from symdsp.notation.text import to_text
from symdsp.numeric.evaluate import Evaluator

INK, ACCENT, SHADE, FAINT = "#111111", "#1f4e8c", "#d5e1f0", "#777777"
PANEL_SIZE = (2.9, 2.15)
_SCRIPT = re.compile(r"_([A-Za-z]+)|\^\(([A-Za-z0-9ωΩπ/−]+)\)")
SETTINGS: dict[Any, Any] = {
    "font.size": 8,
    "font.family": "DejaVu Serif",
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": 9,
    "text.usetex": False,
    "text.parse_math": False,
    "axes.formatter.use_mathtext": False,
    "mathtext.fontset": "dejavuserif",
    "mathtext.default": "regular",
    "svg.hashsalt": "symdsp",
    "pdf.fonttype": 42,
}


@dataclass(frozen=True)
class Scene:
    """A derivation at the sample values of its parameters."""

    derivation: Derivation

    @property
    def evaluator(self) -> Evaluator:
        return Evaluator(self.derivation.example, self.derivation.meanings)

    def sample_values(self, *nodes: Node) -> str:
        """Such as "a = 0.8, N = 6", for the parameters in these trees."""
        names = set().union(*(self._names(node) for node in nodes))
        values = self.derivation.example
        return ", ".join(
            f"{to_text(t.Sym(name))} = {float(values[name]):g}" for name in values if name in names
        )

    def _names(self, node: Node) -> set[str]:
        called = {
            part.name for part in t.walk(node) if isinstance(part, t.Call)
        } & self.derivation.meanings.keys()
        return t.free_names(node).union(
            *(self._names(self.derivation.meanings[name].body) for name in called)
        )

    def formula(self, node: Node) -> Node:
        return written_out(node, self.evaluator)


def set_scripts(text: Text) -> None:
    """Lower the a of H_a and raise the jω of e^(jω). Only those parts go to Matplotlib's parser."""
    plain = text.get_text()
    scripted = _SCRIPT.sub(lambda found: f"$_{{{found[1]}}}$" if found[1] else f"$^{{{found[2]}}}$", plain)
    if scripted != plain and not set(plain) & set("$\\"):
        text.set(text=scripted.replace("$$", ""), parse_math=True)


def legend_on_top(ax: Axes, side: Literal["upper left", "upper right"] = "upper right") -> None:
    """In a strip of its own, where it hides nothing."""
    bottom, top = ax.get_ylim()
    ax.set_ylim(bottom, top + 0.17 * (top - bottom))
    style = {"fontsize": 7, "handlelength": 1.3, "columnspacing": 1, "borderaxespad": 0}
    ax.legend(frameon=False, ncols=3, loc=side, **style)


def counted(count: int, noun: str) -> str:
    return f"{count or 'no'} {noun}{'s' * (count != 1)}"


def short(value: complex) -> str:
    real, imaginary = (
        f"{part + 0:{'.0f' if 999 < abs(part) < 1e7 else '.3g'}}".replace("-", "−")
        for part in (value.real, abs(value.imag))
    )
    if abs(value.imag) <= 1e-9 * abs(value):
        return real
    sign = "+" if value.imag > 0 else "−"
    return (
        f"{sign.strip('+')}j{imaginary}"
        if abs(value.real) <= 1e-9 * abs(value)
        else f"{real} {sign} j{imaginary}"
    )
