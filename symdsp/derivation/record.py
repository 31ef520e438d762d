"""A worked problem as plain, frozen data. Every format is drawn from it, and every claim is checked."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal

from symdsp.algebra.facts import Relation
from symdsp.base.tree import Node, Ring
from symdsp.derivation.figures import Figure
from symdsp.numeric.evaluate import Meaning

Text = tuple[str | Node, ...]  # a sentence, with its mathematics as trees


@dataclass(frozen=True)
class Equation:
    """A chain of sides, with =, ≈ or an inequality between each two.

    It holds for every n in `span` and every z in `ring`, or everywhere if these are not given.
    """

    sides: tuple[Node, ...]
    operators: tuple[str, ...]
    span: tuple[Node, Node] | None = None
    ring: Ring | None = None
    remark: Text = ()
    index: str = "n"  # the integer variable that `span` is about


@dataclass(frozen=True)
class Pair:
    """A sequence and its z-transform, with the whole region of convergence."""

    sequence: Node
    transform: Node
    ring: Ring
    inverse: bool = False  # written transform first


@dataclass(frozen=True)
class Region:
    """The claim that the transform of `sequence` converges in this ring and no larger one."""

    ring: Ring
    sequence: Node


Claim = Equation | Pair | Region


@dataclass(frozen=True)
class Table:
    """Rows of cells. `claims` say, for the checks, what they assert; `rules` are the underlined rows."""

    header: tuple[Text, ...]
    rows: tuple[tuple[Text, ...], ...]
    claims: tuple[Claim, ...] = ()
    rules: tuple[int, ...] = ()


Line = Claim | Table


@dataclass(frozen=True)
class Step:
    """One move: a stable rule id, a sentence that says why, and the mathematics."""

    rule: str
    text: Text
    lines: tuple[Line, ...] = ()
    substeps: tuple[Step, ...] = ()
    implied: tuple[Claim, ...] = ()  # what the sentence asserts; checked, and not printed again
    figures: tuple[Figure, ...] = ()

    def claims(self) -> Iterator[Claim]:
        """Its own claims, without those of its substeps."""
        for line in self.lines:
            yield from line.claims if isinstance(line, Table) else (line,)
        yield from self.implied


@dataclass(frozen=True)
class Part:
    """One named part of the answer. With no value it has a `state` and a `reason`."""

    name: str
    label: Text
    value: Node | bool | tuple[tuple[Part, ...], ...] | None
    also: tuple[tuple[str, Node], ...] = ()  # other forms, each after its = or ≈
    state: Literal["none", "undecided", "ambiguous"] | None = None
    reason: Text = ()
    shown: bool = True


@dataclass(frozen=True)
class Check:
    """One cross-check. `passed` is None if it could not be run."""

    name: str
    passed: bool | None


@dataclass(frozen=True)
class Derivation:
    task: str
    question: Text
    inputs: Mapping[str, Any]
    steps: tuple[Step, ...]
    parts: tuple[Part, ...]
    warnings: tuple[str, ...] = ()
    assumed: tuple[Node, ...] = ()
    conditions: tuple[Node, ...] = ()
    figures: tuple[Figure, ...] = ()
    checks: tuple[Check, ...] = ()
    meanings: Mapping[str, Meaning] = field(default_factory=dict)
    draws: tuple[Mapping[str, Fraction], ...] = ()  # the parameter values that the checks use
    example: Mapping[str, Fraction] = field(default_factory=dict)  # and those that the figures use
    symbols: Mapping[str, Any] = field(default_factory=dict)  # the parameters, as SymPy's symbols
    relations: tuple[Relation, ...] = ()  # what is assumed of them, and the conditions

    @property
    def reading_warnings(self) -> tuple[str, ...]:
        """Those about how the input was read. The others may give the answer away."""
        return tuple(note for each in self.inputs.values() for note in getattr(each, "warnings", ()))

    def part(self, name: str) -> Part:
        return next(part for part in self.parts if part.name == name)

    def formula(self, name: str) -> Node | None:
        """A part's value, if that is mathematics."""
        value = self.part(name).value
        return value if isinstance(value, Node) else None


def numbered(steps: tuple[Step, ...], prefix: str = "") -> Iterator[tuple[str, Step]]:
    """Every step and substep in reading order, with its number, such as 3 or 3.2."""
    for place, step in enumerate(steps, 1):
        yield f"{prefix}{place}", step
        yield from numbered(step.substeps, f"{prefix}{place}.")
