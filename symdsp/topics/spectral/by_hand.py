"""A short signal, number by number: its windowed segments and their DFTs, in tables."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import Board, summation
from symdsp.derivation.record import Line, Table
from symdsp.notation.writer import Writer
from symdsp.topics.spectral.frames import Framing
from symdsp.topics.spectral.numbers import claim, item, table, worked
from symdsp.topics.spectral.source import Source, noise_in

K = t.Sym("k")
_MOST_SAMPLES, _MOST_POINTS, _MOST_SEGMENTS = 16, 32, 8
_SIDE_BY_SIDE = 4


def is_short(source: Source, framing: Framing) -> bool:
    small = framing.L <= _MOST_SAMPLES and framing.N <= _MOST_POINTS and framing.K <= _MOST_SEGMENTS
    typed = not (source.unread or isinstance(source.tree, t.Data) or noise_in(source.tree))
    return small and typed and framing.Q <= 256


@dataclass(frozen=True)
class Hand:
    board: Board
    framing: Framing
    is_real: bool
    numbered: bool = False  # even a lone segment is x₀, and not v

    @property
    def segments(self) -> list[str]:
        return (
            ["v"] if self.framing.K == 1 and not self.numbered else [f"x{r}" for r in range(self.framing.K)]
        )

    @property
    def spectra(self) -> list[str]:
        return [name.capitalize() for name in self.segments]

    @property
    def bins(self) -> int:
        """How many are worked: the rest of a real signal's follow by symmetry."""
        return self.framing.N // 2 + 1 if self.is_real else self.framing.N

    def columns(self, formulas: Sequence[Node], index: str, count: int, most: int = 6) -> list[Table]:
        """Each formula's values for the index from 0, in tables of at most `most` columns."""
        tables = []
        size = -(-len(formulas) // -(-len(formulas) // most))
        for first in range(0, len(formulas), size):
            some = formulas[first : first + size]
            cells = [[t.substitute(f, {index: b.number(k)}) for f in some] for k in range(count)]
            claims = [[claim(cell, worked(self.board, cell)) for cell in row] for row in cells]
            rows = ([b.number(k), *(each.sides[1] for each in row)] for k, row in enumerate(claims))
            flat = tuple(each for row in claims for each in row)
            tables.append(replace(table([t.Sym(index), *some], rows), claims=flat))
        return tables

    def windowed(self, signal: str, tapered: bool) -> list[Table]:
        """Define the segments of `signal`, and list them."""
        board, framing = self.board, self.framing
        for r, name in enumerate(self.segments):
            sample = item(signal, b.add(b.N, b.number(r * framing.R)))
            board.define(name, "n", b.mul(sample, item("w", b.N)))
        if (
            framing.K == 1
            and not tapered
            and signal == "x"
            and isinstance(board.meanings["x"].body, t.Samples)
        ):
            return []  # the list is in the question
        given = [signal] * (framing.K == 1 and tapered) + ["w"] * tapered
        return self.columns([item(name, b.N) for name in given + self.segments], "n", framing.L)

    def transformed(self) -> list[Line]:
        """Define each segment's DFT, and write out two bins of the first."""
        board, L, N = self.board, self.framing.L, self.framing.N
        phasor = board.math("e^(-j 2 pi k n/@N)", N=N)
        for name, spectrum in zip(self.segments, self.spectra, strict=True):
            board.define(
                spectrum, "k", summation(b.mul(item(name, b.N), phasor), "n", t.ZERO, b.number(L - 1))
            )
        samples = [worked(board, item(self.segments[0], n)) for n in range(L)]
        lines: list[Line] = []
        for k in range(min(2, N)):
            terms = [b.mul(value, self._phasor(k * n)) for n, value in enumerate(samples)]
            value = item(self.spectra[0], k)
            lines.append(board.equation(value, b.add(*terms), worked(board, value)))
        return lines

    def _phasor(self, turns: int) -> Node:
        angle = Writer()(self.board.exact(self.board.math("2 pi @m/@N", m=turns, N=self.framing.N)))
        top, bottom = (angle.top, angle.bottom) if isinstance(angle, t.Div) else (angle, t.ONE)
        return b.power(t.E, b.neg(b.div(b.mul(t.J, top), bottom)))

    def spectrum_tables(self) -> list[Table]:
        return self.columns([item(name, K) for name in self.spectra], "k", self.bins, _SIDE_BY_SIDE)

    def all_bins(self, formula: Node) -> t.Samples:
        """A real function of k at every bin. For a real signal it is even."""
        N = self.framing.N
        values = [worked(self.board, t.substitute(formula, {"k": b.number(k)})) for k in range(self.bins)]
        return t.Samples(tuple(values[k if k < self.bins else N - k] for k in range(N)))
