"""The FFT algorithms themselves. They run on arrays of doubles and of exact numbers alike."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import sympy as sp

from symdsp.topics.dft.signals import Array


@dataclass(frozen=True)
class Stage:
    """Butterflies that each join `radix` lines, `gap` apart."""

    radix: int
    gap: int

    @property
    def block(self) -> int:
        """The length of the DFTs that this stage completes or splits."""
        return self.radix * self.gap

    def lines(self, line: int) -> range:
        """The lines of the butterfly that this line belongs to."""
        first = line - line % self.block + line % self.gap
        return range(first, first + self.block, self.gap)

    def leg(self, line: int) -> int:
        return line % self.block // self.gap

    def exponent(self, line: int, N: int) -> int:
        """The power of W_N that multiplies this line."""
        return self.leg(line) * (line % self.gap) * (N // self.block)


@dataclass(frozen=True)
class Plan:
    N: int
    in_frequency: bool = False

    @property
    def radices(self) -> list[int]:
        return [int(prime) for prime in sp.factorint(self.N, multiple=True)]

    @property
    def is_radix_2(self) -> bool:
        return self.N & (self.N - 1) == 0

    @property
    def stages(self) -> list[Stage]:
        stages, gap = [], 1
        for radix in reversed(self.radices):
            stages.append(Stage(radix, gap))
            gap *= radix
        return stages[::-1] if self.in_frequency else stages

    @property
    def reversal(self) -> Array:
        """The index on each line, which is the line's number with its digits reversed."""
        return np.arange(self.N).reshape(self.radices[::-1] or [1]).transpose().ravel()

    @property
    def multiplications(self) -> int:
        # A 2-point DFT only adds and subtracts, which leaves one twiddle factor to a butterfly.
        return sum(self.N // 2 if radix == 2 else self.N * (radix - 1) for radix in self.radices)

    @property
    def additions(self) -> int:
        return sum(self.N * (radix - 1) for radix in self.radices)

    def columns(self, values: Array, twiddles: Array) -> Iterator[Array]:
        """The lines at the input and after each stage. `twiddles` holds W_N to the powers 0 … N − 1."""
        column = values if self.in_frequency else values[self.reversal]
        yield column
        for stage in self.stages:
            column = self._advance(column, stage, twiddles)
            yield column

    def output(self, last: Array) -> Array:
        return last[self.reversal] if self.in_frequency else last

    def _advance(self, column: Array, stage: Stage, twiddles: Array) -> Array:
        legs = np.arange(stage.radix)
        factors = twiddles[np.outer(legs, np.arange(stage.gap)) * (self.N // stage.block)]
        blocks = column.reshape(-1, stage.radix, stage.gap)
        if not self.in_frequency:
            blocks = blocks * factors
        if stage.radix == 2:
            blocks = np.stack([blocks[:, 0] + blocks[:, 1], blocks[:, 0] - blocks[:, 1]], axis=1)
        else:
            blocks = twiddles[np.outer(legs, legs) % stage.radix * (self.N // stage.radix)] @ blocks
        return (blocks * factors if self.in_frequency else blocks).ravel()


def objects(values: Sequence[object]) -> Array:
    return np.array(values, dtype=object)
