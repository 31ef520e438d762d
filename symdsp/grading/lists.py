"""Compare two lists, in order or as sets with multiplicity."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.grading import slips
from symdsp.grading.equivalence import Comparer, Finding
from symdsp.grading.findings import together
from symdsp.grading.rounding import has_decimal
from symdsp.notation.text import to_text

Items = Sequence[Node]


def items_of(node: Node) -> list[Node]:
    """Every number of a list, row after row."""
    if isinstance(node, t.Data):
        return [b.rounded(complex(value)) for value in np.ravel(node.values)]
    return [each for item in node.items for each in items_of(item)] if isinstance(node, t.Samples) else [node]


def length_of(node: Node) -> int:
    return int(np.size(node.values)) if isinstance(node, t.Data) else len(items_of(node))


@dataclass(frozen=True)
class ListComparer:
    each: Comparer
    any_order: bool = False
    index: str | None = None  # what a place in the list is called

    def compare(self, typed: Items, right: Items) -> Finding:
        if len(typed) != len(right):
            return Finding(False, "exact", f"yours has {len(typed)} item{'s' * (len(typed) != 1)}")
        each = self._beside(typed, right)
        if self.any_order:
            places = self.matching(typed, right)
            if None in places:
                stray = typed[places.index(None)]
                return Finding(False, "exact", f"{to_text(stray)} does not belong, or not so often")
            right = [right[place or 0] for place in places]
        findings = []
        for place, (mine, theirs) in enumerate(zip(typed, right, strict=True)):
            findings.append(each.compare(mine, theirs))
            if findings[-1].same is False:
                where = f"at {self.index} = {place}" if self.index else f"as item {place + 1}"
                return replace(findings[-1], witness=f"yours has {to_text(mine)} {where}")
        return together(findings)

    def same(self, typed: Items, right: Items) -> bool:
        if len(typed) != len(right) or self.any_order:
            return bool(self.compare(typed, right).same)
        return all(map(self._beside(typed, right).same, typed, right))

    def matching(self, typed: Items, right: Items) -> list[int | None]:
        """For each typed item, the place of the nearest equal one that is not yet taken."""
        each, mine, theirs = self._beside(typed, right), self._values(typed), self._values(right)
        places: list[int | None] = []
        for item, value in zip(typed, mine, strict=True):
            nearest = (int(k) for k in np.argsort(np.abs(theirs - value), kind="stable") if k not in places)
            places.append(next((k for k in islice(nearest, 3) if each.same(item, right[k])), None))
        return places

    def name_the_slip(self, typed: Items, right: Items) -> str | None:
        each = self._beside(typed, right)
        if len(typed) != len(right):
            return None
        if self.same([b.neg(item) for item in typed], right):
            return "conjugate" if each.phase else "sign"
        if self.same(list(map(slips.conjugated, typed)), right):
            return "conjugate"
        if self.any_order:
            flips = ([*typed[:k], b.neg(typed[k]), *typed[k + 1 :]] for k in range(min(len(typed), 12)))
            return "sign" if any(self.same(flipped, right) for flipped in flips) else None
        wrong = [
            (mine, theirs) for mine, theirs in zip(typed, right, strict=True) if not each.same(mine, theirs)
        ]
        if len(wrong) <= 2 or each.phase:
            found = {slips.name_the_slip(each, mine, theirs) for mine, theirs in wrong[:16]}
            if found <= {"sign", "conjugate"} or found == {"quadrant"}:
                return "quadrant" if "quadrant" in found else "sign"
        if len(typed) > 2 and any(self.same([*typed[k:], *typed[:k]], right) for k in (1, -1)):
            return "off-by-one"
        allowed = 0.01 if each.rounded else 1e-9
        factor = slips.common_factor(self._values(typed), self._values(right), allowed)
        return "scale" if factor and abs(factor - 1) > 3 * allowed and not each.phase else None

    def _values(self, items: Items) -> np.ndarray:
        evaluator = self.each.key.evaluators[0].quick
        return np.array([evaluator.over(item)[0] for item in items])

    def _beside(self, typed: Items, right: Items) -> Comparer:
        sizes = np.nan_to_num(np.abs(self._values(right)), posinf=0)
        return replace(self.each, rounded=any(map(has_decimal, typed)), noise=float(sizes.max(initial=0)))
