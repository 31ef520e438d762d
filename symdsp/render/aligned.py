"""Displayed mathematics in LaTeX, for the LaTeX and Markdown printouts."""

from __future__ import annotations

from collections.abc import Callable

from symdsp.derivation.record import Text
from symdsp.notation.typeset import LatexPrinter
from symdsp.render.blocks import Chain
from symdsp.render.breaking import Row, rows, typeset_width


def remark_width(remark: Text) -> float:
    return sum(len(piece) if isinstance(piece, str) else typeset_width(piece) for piece in remark) + 4 * bool(
        remark
    )


def is_unit(remark: Text) -> bool:
    """A unit stays beside its number, where other remarks stand off."""
    return isinstance(remark[0], str) and remark[0].startswith(("rad/", "dB", "Hz"))


def latex_rows(chain: Chain, room: float, words: Callable[[str], str] | None = None) -> list[str]:
    """Rows for an `aligned` or `align*` environment."""
    latex = LatexPrinter()

    def row(each: Row, first: bool) -> str:
        start = f"{latex(each.left)} " if each.left else ""
        sign = latex.sign(each.operator) if each.operator else "" if first else r"\qquad"
        return f"{start}&{sign} {latex(each.right)}"

    broken = rows(chain, room)
    lines = [row(each, place == 0) for place, each in enumerate(broken)]
    if chain.remark:
        remark = " ".join((words or latex.words)(p) if isinstance(p, str) else latex(p) for p in chain.remark)
        used = typeset_width(broken[-1].right) + (typeset_width(broken[0].left) + 3 if broken[0].left else 0)
        if used + remark_width(chain.remark) > room:
            lines.append("&")
        lines[-1] += rf" \thinspace {remark}" if is_unit(chain.remark) else rf" \qquad {remark}"
    return lines
