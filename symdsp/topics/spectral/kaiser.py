"""The Kaiser window that a resolution needs, by the formulas of Kaiser and Schafer."""

from __future__ import annotations

from dataclasses import dataclass

import sympy as sp
from sympy import Expr

from symdsp.base import build as b
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.notation.inputs.units import Measured
from symdsp.topics.spectral.lengths import constant
from symdsp.topics.spectral.numbers import worked

_USUAL_DB, _RECTANGLE_DB, _MOST_DB = 40, sp.Rational("13.26"), 120


@dataclass(frozen=True)
class KaiserDesign:
    board: Board
    width: Expr  # of the main lobe, in rad/sample
    level: Expr  # of the side lobes, in dB below it

    @property
    def _level(self) -> Node:
        return (
            self.board.write.rounded(self.level) if not self.level.is_Integer else b.number(int(self.level))
        )

    def _formulas(self, level: Node, width: Node) -> tuple[Node, Node]:
        if self.level <= _RECTANGLE_DB:
            shape = "0"
        elif self.level <= 60:
            shape = "0.76609 (@A - 13.26)^0.4 + 0.09834 (@A - 13.26)"
        else:
            shape = "0.12438 (@A + 6.3)"
        length = "(24 pi (@A + 12))/(155 @width) + 1"
        return self.board.math(shape, A=level), self.board.math(length, A=level, width=width)

    @property
    def beta(self) -> Node:
        return worked(self.board, self._formulas(self._level, self.board.write(self.width))[0])

    @property
    def _exact_length(self) -> Expr:
        return 24 * sp.pi * (self.level + 12) / (155 * self.width) + 1

    @property
    def length(self) -> int:
        return int(sp.ceiling(self._exact_length))

    def explain(self, purpose: str, shown: bool) -> None:
        board = self.board
        level, width = board.quantity("A_sl", self._level), board.quantity("Delta_ml", self.width)
        beta, length = board.quantity("beta_K", self.beta), board.quantity("L_K", self.length)
        general = self._formulas(level, width)
        board.step(
            "spectrum.kaiser-length",
            board.say(
                f"Now for the length of Kaiser window that would do. {purpose}, the main lobe may be "
                "$@width = @value$ wide. The level of the side lobes, $@level = @A$ dB down, fixes the "
                "shape, and the width then fixes the length.",
                width=width,
                value=self.width,
                level=level,
                A=self._level,
            ),
            board.equation(beta, general[0], self.beta),
            board.equation(
                length,
                b.call("ceil", general[1]),
                b.call("ceil", board.write.rounded(self._exact_length)),
                self.length,
            ),
        )
        board.answer("kaiser_length", "Kaiser length needed", self.length, shown=shown)
        board.answer("kaiser_beta", "Its shape β", self.beta, shown=shown)


def wanted_width(board: Board, resolution: Measured, rate: Expr | None) -> Expr:
    width = constant(board, resolution, "resolution")
    if resolution.unit:
        if rate is None:
            raise Refused(f"resolution is in {resolution.unit}, so give fs too.")
        width *= (2 * sp.pi if resolution.unit == "Hz" else 1) / rate
    if not 1e-15 < width <= sp.pi:
        raise Refused("resolution must lie between 0 and π rad/sample, or fs/2. For hertz, write 10 Hz.")
    return width


def wanted_level(board: Board, sidelobe: Measured | None, own: float | None) -> Expr:
    """In dB down: as given, or that of the Kaiser window in use, or the usual one."""
    if sidelobe is None:
        return sp.Integer(_USUAL_DB if own is None else min(round(own), _MOST_DB))
    value = constant(board, sidelobe, "sidelobe")
    level = -20 * sp.log(value, 10) if sidelobe.unit is None and 0 < value < 1 else abs(value)
    if not 0 < level <= _MOST_DB:
        raise Refused(f"sidelobe must be from 0 to {_MOST_DB} dB down, where the formula for β holds.")
    return level
