"""Choose the ROC of a transform from its poles and from what the user asked for."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cmp_to_key

import sympy as sp
from sympy import Expr

from symdsp.algebra.balls import rough
from symdsp.algebra.equality import equal, is_real
from symdsp.algebra.roc import ROC
from symdsp.algebra.symbols import ONE, ZERO, z
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.record import Text
from symdsp.notation.text import to_text

_REASONS = {
    "causal": "A causal sequence has its ROC outside the outermost @pole.",
    "right-sided": "A right-sided sequence has its ROC outside the outermost @pole.",
    "anticausal": "An anticausal sequence has its ROC inside the innermost @pole.",
    "left-sided": "A left-sided sequence has its ROC inside the innermost @pole.",
    "stable": "A stable sequence has the unit circle in its ROC, and an ROC holds no @pole.",
    "causal and stable": (
        "A causal sequence has its ROC outside the outermost @pole, and here that takes in the unit circle."
    ),
    "two-sided": "A two-sided sequence has a ring between two @poles as its ROC.",
    "noncausal": "A sequence that is not causal cannot have $z = oo$ in its ROC.",
}


@dataclass(frozen=True)
class Choice:
    """One possible ROC, with the singular points that it encircles and those that it does not."""

    roc: ROC
    inside: tuple[Expr, ...]
    outside: tuple[Expr, ...]

    def encircles(self, point: Expr) -> bool:
        """For a pole that cancels, either side would do; it goes with the ROC's open end."""
        if any(equal(point, other) for other in self.inside):
            return True
        return not any(equal(point, other) for other in self.outside) and (
            bool(self.inside) or not self.outside
        )


@dataclass(frozen=True)
class Singularities:
    """Where a transform is not analytic. The two flags are None if they depend on a parameter."""

    points: tuple[Expr, ...]
    at_zero: bool | None
    at_infinity: bool | None
    word: str = "pole"


class RegionChooser:
    def __init__(self, board: Board, singular: Singularities) -> None:
        self.board, self.facts, self.singular = board, board.facts, singular
        self.radii = {point: self.facts.modulus(point) for point in singular.points}

    def choices(self, request: Node | None) -> list[Choice]:
        if isinstance(request, t.Words):
            return self._named(request.text)
        return [self._within(request)] if request else self._every()

    def reason(self, request: Node | None, choice: Choice) -> Text:
        say, word = self.board.say, self.singular.word
        if not self.radii:
            return say(
                "There is no @pole away from $z = 0$ and $z = oo$, so only one ROC is possible.", pole=word
            )
        if isinstance(request, t.Words):
            return say(_REASONS[request.text], pole=word, poles=word + "s")
        edges = [self.board.write(edge) for edge in (choice.roc.inner, choice.roc.outer)]
        typed = {
            part
            for node in t.walk(request or t.ZERO)
            for part in (node.sides if isinstance(node, t.Rel) else ())
        }
        if all(edge in typed | {t.ZERO, t.INFINITY} for edge in edges):
            return say("The given region ends at a @pole and holds none, as an ROC must.", pole=word)
        return say(
            "An ROC reaches to the nearest @pole on each side of the given region, and holds none.", pole=word
        )

    def _choice(self, inside: list[Expr]) -> Choice:
        outside = [point for point in self.radii if point not in inside]
        inner = self.facts.largest([ZERO, *(self.radii[point] for point in inside)])
        outer = self.facts.smallest([sp.oo, *(self.radii[point] for point in outside)])
        zero, infinity = (
            None if flag is None else not flag for flag in (self.singular.at_zero, self.singular.at_infinity)
        )
        return Choice(
            ROC(inner, outer, False if inside else zero, False if outside else infinity),
            tuple(inside),
            tuple(outside),
        )

    def encircling(self, bases: list[Expr]) -> Choice:
        """The ROC of a sequence whose right-sided terms have these bases."""
        return self._choice([point for point in self.radii if any(equal(point, base) for base in bases)])

    def _every(self) -> list[Choice]:
        def order(a: Expr, c: Expr) -> int:
            if self.facts.less(a, c) is None and self.facts.less(c, a) is None:
                first, second = sorted((a, c), key=lambda r: (not r.free_symbols, sp.default_sort_key(r)))
                self.facts.suppose(first, "<", second)
                self.board.warn(
                    "The ROCs depend on which pole is the larger. One order was taken, and is stated as a "
                    "condition; for another, give it with assume."
                )
            elif self.facts.less(a, c) is None or self.facts.less(c, a) is None:
                self.facts.suppose(a, "!=", c)
            return -1 if self.facts.less(a, c) else 1 if self.facts.less(c, a) else 0

        points = sorted(self.radii, key=lambda point: cmp_to_key(order)(self.radii[point]))
        cuts = [k for k in range(1, len(points)) if order(self.radii[points[k - 1]], self.radii[points[k]])]
        return [self._choice(points[:k]) for k in dict.fromkeys([0, *cuts, len(points)])]

    def _named(self, word: str) -> list[Choice]:
        if word.startswith("causal") and self.singular.at_infinity:
            raise Refused(
                "No causal sequence has this transform: it grows without bound as z goes to "
                "infinity, so it has "
                "samples at n < 0. Ask for the right-sided sequence instead."
            )
        if word in ("causal", "right-sided"):
            return [self._choice(list(self.radii))]
        if word in ("anticausal", "left-sided"):
            if word == "anticausal" and self.singular.at_zero:
                self.board.warn(
                    "No anticausal sequence has this transform, as it is infinite at z = 0. The "
                    "left-sided one is given."
                )
            return [self._choice([])]
        if word.endswith("stable"):
            stable = self._round(
                ONE, "No ROC holds the unit circle, so no stable sequence has this transform"
            )
            if stable.outside and word != "stable":
                raise Refused(
                    f"No sequence with this transform is both causal and stable: the {self.singular.word} at "
                    f"{self._text(stable.outside[0])} lies outside the unit circle. Ask for one or the other."
                )
            return [stable]
        every = self._every()
        found = (
            every[1:-1] if word == "two-sided" else [c for c in every if c.roc.includes_infinity is not True]
        )
        if not found:
            raise Refused(
                f"No {word} sequence has this transform. Leave out the roc to see each possible one."
            )
        return found

    def _round(self, radius: Expr, complaint: str) -> Choice:
        """The ROC that holds one circle."""
        for point, modulus in self.radii.items():
            if self.facts.at_most(modulus, radius) and self.facts.at_most(radius, modulus):
                raise Refused(
                    f"{complaint}: the {self.singular.word} at {self._text(point)} lies on it. Choose "
                    "another region."
                )
            if self.facts.less(modulus, radius) is None and self.facts.less(radius, modulus) is None:
                self.board.warn(
                    f"The answer depends on whether {self._text(modulus)} is below "
                    f"{self._text(radius)}. That was "
                    "taken as a condition; for the other case, give it with assume."
                )
            low, high = (radius, modulus) if self.facts.at_most(radius, modulus) else (modulus, radius)
            self.facts.suppose(low, "<", high)
        return self._choice(
            [point for point, modulus in self.radii.items() if self.facts.less(modulus, radius)]
        )

    def _within(self, request: Node) -> Choice:
        low, high = self._bounds(request)
        if not self.radii and (low != 0 or high is not sp.oo):
            self.board.warn(
                "As read, the transform has no pole that the region's edge could belong to. If "
                "you expected one, "
                "check the brackets of the denominator."
            )
        if low == high:
            return self._round(low, "No ROC holds that circle")
        if self.facts.at_most(high, low):
            raise Refused(f"The region {to_text(request)} is empty. Put the smaller radius first.")
        if low != 0 and high is not sp.oo:
            self.facts.suppose(low, "<", high)
        inside = []
        for point, modulus in self.radii.items():
            below, above = self.facts.at_most(modulus, low), self.facts.at_most(high, modulus)
            if below is False and above is False:
                raise Refused(
                    f"The region {to_text(request)} holds the {self.singular.word} at "
                    f"{self._text(point)}, of modulus "
                    f"{self._text(modulus)}, and an ROC holds no pole. Move its edge to that "
                    "modulus or past it."
                )
            if below is None and above is None:
                raise Refused(
                    f"It is not known on which side of the region the {self.singular.word} at "
                    f"{self._text(point)} lies. "
                    f'Say so with assume, as in "{self._text(modulus)} < {self._text(low)}".'
                )
            if below or above is False:
                self.facts.suppose(modulus, "<=", low)
                inside.append(point)
            else:
                self.facts.suppose(high, "<=", modulus)
        return self._choice(inside)

    def _bounds(self, request: Node) -> tuple[Expr, Expr]:
        lows, highs = [ZERO], [sp.oo]
        for part in (
            request.items if isinstance(request, t.Logic) and request.operator == "and" else (request,)
        ):
            if not isinstance(part, t.Rel):
                raise Refused("An ROC is one ring, such as 1/2 < |z| < 2, or a word such as causal.")
            for left, operator, right in zip(part.sides, part.operators, part.sides[1:], strict=False):
                if "z" in t.free_names(right):
                    left, operator, right = right, operator.translate(str.maketrans("<>", "><")), left
                if "z" in t.free_names(right) or "z" not in t.free_names(left):
                    raise Refused("A region compares |z| with a radius, as in |z| > 1/2.")
                radius, inverted = self._radius(left, right)
                if operator == "=":
                    return radius, radius
                if operator != "!=":
                    (lows if (">" in operator) != inverted else highs).append(radius)
        return self.facts.largest(lows), self.facts.smallest(highs)

    def _radius(self, side: Node, bound: Node) -> tuple[Expr, bool]:
        """The |z| at which `side` meets `bound`, and whether `side` falls as |z| grows, as |az⁻¹| does."""
        radius = self.board.exact(bound)
        inner = side.args[0] if isinstance(side, t.Call) and side.name == "abs" else side
        scale, exponent = self.board.exact(inner).as_coeff_exponent(z)
        if scale.has(z) or abs(exponent) != 1:
            raise Refused(
                "A region is a ring round the origin: it compares |z| with a radius, as in |z| > 1/2."
            )
        if radius is sp.oo:
            return (radius, False) if exponent == 1 else (ZERO, True)
        if not is_real(radius) or self.facts.less(radius, ZERO):
            raise Refused(
                f"A radius is a modulus, so it cannot be {self._text(radius)}. Write its absolute value."
            )
        if isinstance(bound, t.Num) and bound.places > 1:
            radius = self._unrounded(radius, bound.places)
        if self.facts.at_most(ZERO, radius) is None:
            if self.facts.modulus(radius) not in self.radii.values():
                self.facts.suppose(ZERO, "<", radius)
            else:
                radius = self.facts.modulus(radius)
                self.board.warn("A radius cannot be negative, so its modulus was taken.")
        return (radius / self.facts.modulus(scale)) ** exponent, exponent < 0

    def _unrounded(self, radius: Expr, places: int) -> Expr:
        """0.707 stands for a pole's modulus of √2/2, which has no short decimal."""
        for modulus in self.radii.values():
            short = modulus.free_symbols or (modulus * 10 ** (places + 2)).is_Integer
            if not short and abs(rough(modulus - radius)) < 10.0**-places:
                self.board.warn(
                    f"The edge {float(radius):g} was read as a rounding of the modulus {self._text(modulus)}."
                )
                return modulus
        return radius

    def _text(self, value: Expr) -> str:
        write = self.board.write
        return to_text(write(value)) + (
            f" ≈ {to_text(write.rounded(value))}" if write.is_hard_to_read(value) else ""
        )
