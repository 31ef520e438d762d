"""What a generator takes and gives: dice, and a problem not yet solved."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any, TypeVar

T = TypeVar("T")


class Draft:
    """The parts to ask, between spaces, and the task's inputs."""

    def __init__(self, ask: str, /, **inputs: Any) -> None:
        self.ask = ask.split()
        self.inputs = {name: value for name, value in inputs.items() if value is not None}
        self.statement = ""

    def given(self, convention: str) -> Draft:
        """State what textbooks do in different ways, where the answer depends on it."""
        self.statement = convention
        return self


class Untidy(Exception):
    """These numbers make a poor problem, so others are to be drawn."""


def require(condition: object) -> None:
    if not condition:
        raise Untidy


class Dice:
    """Choices that follow from a seed. `random` promises no such thing from one Python to the next."""

    def __init__(self, seed: str) -> None:
        self._state = seed.encode(errors="backslashreplace")

    def between(self, low: int, high: int) -> int:
        """Both ends are included."""
        self._state = hashlib.sha256(self._state).digest()
        return low + int.from_bytes(self._state[:8], "big") % (high - low + 1)

    def pick(self, options: Iterable[T]) -> T:
        return self.several(options, 1)[0]

    def several(self, options: Iterable[T], count: int) -> list[T]:
        """None is picked twice."""
        left = list(options)
        require(len(left) >= count)
        return [left.pop(self.between(0, len(left) - 1)) for _ in range(count)]

    def coin(self) -> bool:
        return self.between(0, 1) == 1

    def sign(self) -> int:
        return self.pick((1, -1))

    def nonzero(self, most: int) -> int:
        return self.sign() * self.between(1, most)

    def samples(self, count: int, most: int = 4) -> list[int]:
        """Small integers, more often positive, with no zero at either end and not all alike."""
        values = [self.between(-(most // 2), most) for _ in range(count)]
        values[0], values[-1] = values[0] or self.between(1, most), values[-1] or self.nonzero(most)
        require(count < 2 or (len(set(values)) > 1 and 2 * values.count(0) < count))
        return values

    def poles(self, count: int, sizes: Iterable[Fraction] | None = None) -> list[Fraction]:
        """Real, of either sign, and of different sizes from the smallest up."""
        return [size * self.pick((1, 1, -1)) for size in sorted(self.several(sizes or INSIDE, count))]


def fractions(text: str) -> tuple[Fraction, ...]:
    return tuple(map(Fraction, text.split()))


INSIDE = fractions("1/5 1/4 1/3 2/5 1/2 3/5 2/3 3/4 4/5")
OUTSIDE = fractions("3/2 2 3 4")

Generator = Callable[[Dice, int], Draft]
