"""A filter as a gain and a cascade of sections, held by their roots so that no order loses accuracy."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from flint import acb, acb_poly, arb

from symdsp.base import build as b
from symdsp.base.tree import Elided, Node
from symdsp.topics.iir.desk import S, decimal, in_s

Roots = tuple[acb, ...]
_MOST_FACTORS = 20


@dataclass(frozen=True)
class Section:
    """One or two poles, real or conjugate, and at most as many finite zeros."""

    poles: Roots
    zeros: Roots = ()

    def at(self, point: acb) -> acb:
        return product(point - zero for zero in self.zeros) / product(point - pole for pole in self.poles)


@dataclass(frozen=True)
class Cascade:
    """gain·Π(x − zero)/Π(x − pole), where x is s or z."""

    gain: arb
    sections: tuple[Section, ...]

    @property
    def poles(self) -> list[acb]:
        return [pole for section in self.sections for pole in section.poles]

    @property
    def zeros(self) -> list[acb]:
        return [zero for section in self.sections for zero in section.zeros]

    def at(self, point: acb) -> acb:
        return self.gain * product(section.at(point) for section in self.sections)


def product(values: Iterable[acb]) -> acb:
    return math.prod(values, start=acb(1))


def pair(root: acb) -> Roots:
    return root, root.conjugate()


def monic(roots: Sequence[acb]) -> list[arb]:
    """The real polynomial with these roots, from the constant term up."""
    return [c.real for c in acb_poly.from_roots(list(roots)).coeffs()]


def gathered(factors: Iterable[Node]) -> Node:
    """Their product, with equal factors as one power, and dots for the middle of one too long for a page."""
    powers = [b.power(factor, b.number(count)) for factor, count in Counter(factors).items()]
    if len(powers) > _MOST_FACTORS:
        powers[4:-1] = [Elided(b.mul(*powers[4:-1]))]
    return b.mul(*powers)


def is_origin(root: acb) -> bool:
    return bool(root.is_zero())


def analog_tree(cascade: Cascade) -> Node:
    above: list[Node] = [S for zero in cascade.zeros if is_origin(zero)]
    above += [
        in_s(monic(each.zeros)) for each in cascade.sections if each.zeros and not is_origin(each.zeros[0])
    ]
    below = (in_s(monic(section.poles)) for section in cascade.sections)
    return b.div(b.mul(decimal(cascade.gain), gathered(above)), gathered(below))
