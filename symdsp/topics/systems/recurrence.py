"""A difference equation with its input and conditions, as exact objects that every method starts from."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import sympy as sp
from sympy import Expr

from symdsp.algebra.equality import equal, is_real
from symdsp.algebra.facts import Facts
from symdsp.algebra.formula import Formula, Wave
from symdsp.algebra.linear import solve
from symdsp.algebra.polynomial import UNIT, Polynomial
from symdsp.algebra.roots import Root, roots
from symdsp.algebra.scalars import conjugate, tidy, total
from symdsp.algebra.sequence import Piece, Sequence
from symdsp.algebra.summation import particular
from symdsp.algebra.symbols import HALF, ONE, ZERO
from symdsp.base.errors import Refused

State = dict[int, Expr]


def real_basis(found: list[Root], real: bool) -> list[Formula]:
    """nᵏpⁿ for each root, with a cosine and a sine for each conjugate pair if the equation is real."""
    basis: list[Formula] = []
    done: list[Expr] = []
    for root in reversed(found):
        if any(equal(root.value, other) for other in done):
            continue
        mirror = conjugate(root.value)
        paired = real and not is_real(root.value) and any(equal(mirror, other.value) for other in found)
        done += [mirror] * paired
        own = []
        for k in range(root.order):
            upper, lower = (
                Formula.term(base=base, power_of_n=k)
                for base in (root.value, mirror if paired else root.value)
            )
            own += [(upper + lower).scaled(HALF), (upper - lower).scaled(-sp.I / 2)] if paired else [upper]
        basis = own + basis
    return basis


@dataclass(frozen=True)
class Recurrence:
    """Σ taps[k]·y[n − k] = forcing[n], with taps[0] = 1. As typed it was `advance` samples later."""

    taps: Polynomial
    forcing: Sequence
    advance: int
    facts: Facts

    @property
    def order(self) -> int:
        return self.taps.degree

    @cached_property
    def roots(self) -> list[Root]:
        return roots(self.taps)

    @cached_property
    def basis(self) -> list[Formula]:
        return real_basis(self.roots, all(map(is_real, self.taps.coefficients)))

    def run(self, state: State, first: int, last: int, forced: bool = True) -> State:
        """The samples from `first` to `last` as well, by recursion from consecutive ones, either way."""
        values, taps, order = dict(state), self.taps, self.order
        for index in range(max(values, default=first - 1) + 1, last + 1):
            drive = self.forcing.at(sp.Integer(index), self.facts) if forced else ZERO
            values[index] = total([drive, *(-taps[k] * values[index - k] for k in range(1, order + 1))])
        for index in range(min(values, default=first) - 1, first - 1, -1):
            drive = self.forcing.at(sp.Integer(index + order), self.facts) if forced else ZERO
            known = (-taps[k] * values[index + order - k] for k in range(order))
            values[index] = tidy(total([drive, *known]) / taps[order])
        return values

    def consecutive(self, conditions: State, forced: bool = True) -> State:
        """`order` samples in a row, from the earliest condition on, that agree with as many conditions."""
        places = sorted(conditions)[: self.order]
        if not places or places[-1] - places[0] == self.order - 1:
            return {place: conditions[place] for place in places}
        window = range(places[0], places[0] + self.order)
        driven = self.run(dict.fromkeys(window, ZERO), places[0], places[-1], forced)
        free = [
            self.run({k: ONE * (k == unit) for k in window}, places[0], places[-1], False) for unit in window
        ]
        values = solve(
            [[run[place] for run in free] for place in places], [conditions[p] - driven[p] for p in places]
        )
        if values is None:
            raise Refused(
                "These initial conditions do not fix one solution. Give consecutive samples, such "
                "as y[0] and y[1]."
            )
        return dict(zip(window, values, strict=True))

    def fit(self, samples: State) -> list[Expr]:
        """The weights of the basis that pass through these samples."""
        weights = solve(
            [[shape.at(sp.Integer(place)) for shape in self.basis] for place in samples],
            list(samples.values()),
        )
        if weights is None:
            raise Refused(
                "The characteristic roots lie too close together to fit the constants. Use the method z."
            )
        return weights

    def combination(self, weights: list[Expr]) -> Formula:
        return Formula.sum(shape.scaled(weight) for shape, weight in zip(self.basis, weights, strict=True))

    def switched_on(self, piece: Piece) -> Sequence:
        """The response, from rest, to an impulse or to a formula that starts at piece.start."""
        local = piece.formula.delayed(-piece.start)
        if piece.start == piece.stop:
            steady, targets = Formula(), {-k: local.at(ZERO) * (k == 0) for k in range(self.order)}
            if not self.order:
                return Sequence((piece,))
        else:
            steady = particular(self.taps, local)
            targets = {-k: -steady.at(sp.Integer(-k)) for k in range(1, self.order + 1)}
        return Sequence.on(steady + self.combination(self.fit(targets)), ZERO).delayed(piece.start)


@dataclass(frozen=True)
class Drive:
    """The forcing as `steady` from `settled` on, plus `late` parts that switch on or strike after that."""

    steady: Formula
    settled: int
    late: tuple[Piece, ...]


def split_drive(recurrence: Recurrence, start: int) -> Drive:
    """`start` is the first n at which the equation is in force."""
    steady, settled, late = [], start, []
    for piece in recurrence.forcing.pieces:
        switches = (
            [piece]
            if piece.start == piece.stop
            else [Piece(piece.formula, piece.start), Piece(-piece.formula, piece.stop + 1)]
        )
        for switch in (each for each in switches if each.start is not sp.oo):
            edge = switch.stop + 1 if switch.is_finite else switch.start
            if edge is -sp.oo or (edge.is_Integer and edge <= max(recurrence.order, start)):
                steady += [] if switch.is_finite else [switch.formula]
                settled = max(settled, int(edge)) if edge.is_Integer else settled
            else:
                recurrence.facts.suppose(sp.Integer(start), "<=", switch.start)
                late.append(switch)
    return Drive(Formula.sum(steady), settled, Sequence.of(late).pieces)


def trial_shapes(steady: Formula, answer: Formula) -> list[tuple[Wave, Expr]]:
    """Each term of the table's trial solution, with the weight that it turns out to have."""
    found = {(wave.radius, wave.angle, wave.kind): wave.weights for wave in answer.waves()}
    shapes = []
    for radius, angle in dict.fromkeys((wave.radius, wave.angle) for wave in steady.waves()):
        degree = max(
            wave.weights.degree for wave in steady.waves() if (wave.radius, wave.angle) == (radius, angle)
        )
        top = max(weights.degree for key, weights in found.items() if key[:2] == (radius, angle))
        kinds: list[Literal["plain", "cos", "sin"]] = ["plain"] if angle == 0 else ["cos", "sin"]
        for kind in kinds:
            weights = found.get((radius, angle, kind), Polynomial(()))
            shapes += [
                (Wave(UNIT.raised(k), radius, kind, angle), weights[k])
                for k in range(top, top - degree - 1, -1)
            ]
    return shapes
