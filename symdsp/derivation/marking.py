"""What a chapter tells the judge about a task. It declares this as `MARKING` in its `marking.py`."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from symdsp.base.tree import Node
from symdsp.derivation.record import Derivation

Form = Literal[
    "any-order",  # a list of roots
    "like-poles",  # a list whose order is that of the part "poles"
    "padded",  # a list that may end in zeros
    "phase",  # counts modulo 2π
    "from-zero",  # a sequence that is asked for n ≥ 0 only
    "one-period",  # a formula that is asked for 0 … N − 1 only
    "in-band",  # holds in the band that its note names, and may be given as cases with 0 beyond
    "fractions",  # must be a sum of partial fractions
    "sections",  # second-order sections, which count by their product
    "impulses",  # pairs of a place and an area, in any order
    "roman",  # a number that may be written as II or as "type 2"
    "Hz",
    "rad/s",
]


@dataclass(frozen=True)
class Mistake:
    """A typical way to get a problem wrong. `answers` gives what it leads to for one part of this problem."""

    name: str
    parts: tuple[str, ...]
    answers: Callable[[Derivation, str], Iterable[Node | None]]
    hint: str


@dataclass(frozen=True)
class Marking:
    """`knowns` gives names that working may use, beyond the inputs and the parts."""

    forms: Mapping[str, Form] = field(default_factory=dict)
    mistakes: tuple[Mistake, ...] = ()
    knowns: Callable[[Derivation], Mapping[tuple[str, str], Node]] | None = None  # by name and variable
    goal: str | None = None  # a part, or "any"; by default the first that is a function
    symbols: Mapping[str, str] = field(default_factory=dict)  # the letter that working uses for a part
    alternatives: Mapping[str, str] = field(default_factory=dict)  # another part whose value is right too
    characteristic: Callable[[Derivation], Node] | None = None  # in z; it is zero at each natural mode
