"""Judge the answer to one part."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.derivation.marking import Mistake
from symdsp.derivation.record import Part
from symdsp.derivation.verdicts import PartVerdict
from symdsp.grading import forms, regions, slips
from symdsp.grading.domains import Domain
from symdsp.grading.equivalence import Comparer, Finding
from symdsp.grading.findings import UNDECIDED, right, verdict_of, wrong
from symdsp.grading.key import Key
from symdsp.grading.lists import ListComparer, items_of, length_of
from symdsp.grading.reading import cleaned, read_formula, says_nothing_exists, spelt_out
from symdsp.grading.rounding import Rounding, has_decimal
from symdsp.grading.spectra import SpectrumComparer, as_impulses
from symdsp.grading.truths import compare_truths, read_truth
from symdsp.notation.text import to_text

_FEW_DIGITS = "It is rounded too coarsely. Give more digits, or the exact numbers."
_LONGEST_FORMULA_LIST = 4096


def judge_part(
    key: Key, name: str, answer: Any, rounding: Rounding, others: Mapping[str, Any]
) -> PartVerdict:
    """`others` are the answers to the other parts, for a list that follows the order of another."""
    judge = PartJudge(key, key.derivation.part(name), rounding, others)
    try:
        verdict = judge.verdict(answer)
        band = next((piece for piece in judge.part.reason if isinstance(piece, t.Rel)), None)
        if band and verdict.verdict == "incorrect" and key.marking.forms.get(name) == "in-band":
            assert isinstance(judge.part.value, Node)
            cases = replace(judge.part, value=t.Cases((judge.part.value,), (band,), t.ZERO))
            second = PartJudge(key, cases, rounding).verdict(answer)
            verdict = second if second.verdict == "correct" else verdict
        for other in key.derivation.parts if verdict.verdict == "incorrect" else ():
            if other.name == key.marking.alternatives.get(name):
                second = PartJudge(key, other, rounding).verdict(answer)
                verdict = second if second.verdict == "correct" else verdict
    except Refused as error:
        verdict = PartVerdict("unreadable", str(error))
    return replace(verdict, reading=judge.reading, warnings=judge.warnings)


@dataclass
class PartJudge:
    key: Key
    part: Part
    rounding: Rounding
    others: Mapping[str, Any] = field(default_factory=dict)
    reading: Node | None = None
    warnings: tuple[str, ...] = ()

    @cached_property
    def variable(self) -> str | None:
        return self.key.variable(self.part)

    @cached_property
    def comparer(self) -> Comparer:
        form = self.key.form(self.part.name)
        ring = next((p.value for p in self.key.derivation.parts if isinstance(p.value, t.Ring)), None)
        span: tuple[Node, Node] | None = (t.ZERO, t.INFINITY) if form == "from-zero" else None
        if form == "one-period" or self.variable == "k":
            span = (t.ZERO, b.sub(self.key.length, t.ONE))
        kind = SpectrumComparer if self.variable in ("omega", "Omega", "t") else Comparer
        return kind(self.key, Domain(self.variable, span, ring), self.rounding, phase=form == "phase")

    @property
    def for_numbers(self) -> Comparer:
        return Comparer(self.key, Domain(), self.rounding, self.comparer.phase)

    def verdict(self, answer: Any) -> PartVerdict:
        value = self.part.value
        if self.part.state == "undecided":
            cleaned(str(answer))
            return UNDECIDED
        if self.part.state == "ambiguous" or isinstance(value, tuple):
            return self._one_of_several(answer)
        if isinstance(value, bool) or (isinstance(value, t.Rel | t.Logic) and self.variable is None):
            return self._truth(answer, value)
        if says_nothing_exists(answer) or (value is None and self._means_none(answer)):
            self.reading = t.Words("none")
            return right() if value is None or value == t.Samples(()) else wrong("It does exist.")
        if isinstance(value, t.Ring) or (value is None and self.part.name == "roc"):
            return self._ring(answer, value)
        if isinstance(value, t.Words):
            self.reading = t.Words(
                re.sub(r"\b(an?|it|is|signal|sequence|window)\b", "", cleaned(str(answer)).lower()).strip()
            )
            return right() if self.reading.text.replace("hanning", "hann") == value.text.lower() else wrong()
        if isinstance(value, t.Rel):
            self.reading, function = forms.system_function(self.key, answer)
            comparer = replace(self.comparer, domain=Domain("z"))
            return self._formula(comparer, function, forms.system_function(self.key, value)[1])
        if self.key.form(self.part.name) == "impulses" and isinstance(value, Node):
            spectra = (as_impulses(numbers) for numbers in (self._items(answer, 0), items_of(value)))
            return self._formula(SpectrumComparer(self.key, Domain("omega"), self.rounding), *spectra)
        if self.key.form(self.part.name) == "sections":
            function = forms.product_of_sections(self._items(answer, 0))
            comparer = replace(self.comparer, domain=Domain("z"))
            return self._formula(comparer, function, self.key.derivation.formula("H") or t.ZERO)
        if isinstance(value, t.Data) and value.start is not None and self.variable == "n":
            return self._array(answer, value)
        if isinstance(value, t.Data | t.Samples) and (value.start is None or self.variable != "n"):
            return self._list(answer, value)
        typed = self._read(answer, self.variable)
        if value is None:
            return wrong("Check first whether it exists at all.")
        if isinstance(typed, t.Samples) and typed.start is None:
            if len(typed.items) > 1:
                return wrong(witness="yours is a list", hint="One formula or number is asked for.")
            typed = typed.items[0]
        return self._formula(self.comparer, typed, value)

    def _array(self, answer: Any, value: t.Data) -> PartVerdict:
        """A sequence that was computed in floating point."""
        typed = self._read(answer, "n")
        if isinstance(typed, t.Samples) and (typed.start, len(typed.items)) == (
            value.start,
            length_of(value),
        ):
            return self._list(replace(typed, start=0), replace(value, start=0))
        if length_of(value) > _LONGEST_FORMULA_LIST:
            return UNDECIDED
        return self._formula(self.comparer, typed, t.Samples(tuple(items_of(value)), value.start))

    def _means_none(self, answer: Any) -> bool:
        return str(answer).strip().lower() in (
            "no",
            "oo",
            "∞",
            "inf",
            "infinite",
            "infinity",
        ) and self.part.name in ("period", "y", "r", "nyquist_rate")

    def _read(self, answer: Any, variable: str | None) -> Node:
        typed = read_formula(self.key, answer, variable, self.key.form(self.part.name))
        self.reading, self.warnings = typed.tree, typed.warnings
        for item in items_of(typed.tree) if isinstance(typed.tree, t.Samples) else [typed.tree]:
            forms.vet(self.key, item)
        return typed.tree

    def _strays(self, typed: Node, variable: str | None) -> PartVerdict | None:
        strays = sorted(t.free_names(typed) - self.key.parameters - {variable})
        if not strays:
            return None
        due = f"a function of {to_text(t.Sym(variable))}" if variable else "a number"
        return wrong(
            f"It should be {due}, in the problem's own symbols.",
            witness=f"yours depends on {to_text(t.Sym(strays[0]))}",
        )

    def _typical(self, matches: Callable[[Node], bool]) -> Iterator[Mistake]:
        """The chapter's mistakes that lead to this very answer."""
        for mistake in self.key.marking.mistakes:
            if self.part.name in mistake.parts and any(
                map(matches, self.key.wrong_answers(mistake, self.part.name))
            ):
                yield mistake

    def _diagnosed(
        self,
        found: Finding,
        typical: Iterator[Mistake],
        slip: Callable[[], str | None],
        coarse: Callable[[], bool],
    ) -> PartVerdict:
        if found.same is not False:
            return verdict_of(found)
        if self.rounding.share is None and self.reading and has_decimal(self.reading) and coarse():
            return wrong(_FEW_DIGITS, witness=found.witness)
        if mistake := next(typical, None):
            return wrong(mistake.hint, mistake.name, found.witness)
        name = slip()
        return wrong(slips.HINTS.get(name or "", ""), name, found.witness, partly=name == "missing-step")

    def _formula(self, comparer: Comparer, typed: Node, value: Node) -> PartVerdict:
        variable = comparer.domain.variable
        if forms.is_open(typed) and not forms.is_open(value):
            return wrong(slips.HINTS["not-closed-form"], "not-closed-form")
        if t.free_names(value) & self.key.free_constants:
            return verdict_of(forms.same_family(comparer, typed, value))
        if stray := self._strays(typed, variable):
            return stray
        found = comparer.compare(typed, value)
        if (
            found.same
            and self.key.form(self.part.name) == "fractions"
            and not forms.is_expanded(self.key, typed)
        ):
            return wrong(
                "That is the same function, but not yet split into partial fractions.", "not-closed-form"
            )
        return self._diagnosed(
            found,
            self._typical(lambda other: comparer.same(typed, other)),
            lambda: slips.name_the_slip(comparer, typed, value),
            lambda: replace(comparer, rounding=Rounding(coarse=True)).same(typed, value),
        )

    def _items(self, answer: Any, count: int) -> list[Node]:
        form = self.key.form(self.part.name)
        variable = self.variable if self.variable in ("n", "k") else None
        typed = self._read(spelt_out(answer) if form in ("any-order", "like-poles") else answer, variable)
        if isinstance(typed, t.Samples) and typed.start:
            raise Refused("This list starts at index 0, so mark no other origin in it.")
        if isinstance(typed, t.Samples) or not variable or count > _LONGEST_FORMULA_LIST:
            return items_of(typed)
        return [t.Bind("at", typed, variable, (b.number(k),)) for k in range(count)]

    def _list(self, answer: Any, value: Node) -> PartVerdict:
        form, count = self.key.form(self.part.name), length_of(value)
        typed = self._items(answer, count)
        if stray := self._strays(t.Add(tuple(typed)), None):
            return stray
        wanted: list[Node] = items_of(value) if count < 10 * len(typed) + 100 else [t.ZERO] * (len(typed) + 1)
        if form == "padded":
            typed, wanted = (
                [*each, *[t.ZERO] * (max(len(typed), count) - len(each))] for each in (typed, wanted)
            )
        lists = ListComparer(self.for_numbers, form == "any-order", self.variable)
        if form == "like-poles":
            wanted = self._in_order_of_poles(wanted)
        found = lists.compare(typed, wanted)
        if found.same is False and form == "any-order" and t.ZERO in wanted:
            if lists.same(typed, [item for item in wanted if item != t.ZERO]):
                return wrong("Count those at the origin too.", witness=found.witness, partly=True)
        if (
            found.same is False
            and form == "like-poles"
            and replace(lists, any_order=True).same(typed, wanted)
        ):
            return wrong("List them in the order of their poles, by modulus and then angle.", partly=True)
        return self._diagnosed(
            found,
            self._typical(lambda other: lists.same(typed, items_of(other))),
            lambda: lists.name_the_slip(typed, wanted),
            lambda: replace(lists, each=replace(lists.each, rounding=Rounding(coarse=True))).same(
                typed, wanted
            ),
        )

    def _in_order_of_poles(self, wanted: list[Node]) -> list[Node]:
        poles = self.key.derivation.part("poles")
        if "poles" not in self.others or not isinstance(poles.value, Node):
            return wanted
        try:
            typed = PartJudge(self.key, poles, self.rounding)._items(self.others["poles"], len(wanted))
        except Refused:
            return wanted
        if len(typed) != len(wanted) or self._strays(t.Add(tuple(typed)), None):
            return wanted
        places = ListComparer(self.for_numbers).matching(typed, items_of(poles.value))
        return wanted if None in places else [wanted[place or 0] for place in places]

    def _ring(self, answer: Any, value: t.Ring | None) -> PartVerdict:
        typed, closed = regions.read_ring(self.key, answer)
        self.reading, numbers = typed, self.for_numbers
        for edge in (typed.inner, typed.outer):
            self.key.exact(edge)
        if stray := self._strays(typed, None):
            return replace(stray, feedback=f"Not right: {stray.witness}.")
        if value is None:
            return wrong("Check whether the sum converges anywhere at all.")
        found = regions.compare_rings(numbers, typed, value)
        if found.same and closed:
            return wrong(
                "An ROC holds no pole, so its edges are left out: use < and >.",
                witness="yours holds its edge",
            )
        if found.same is False and regions.compare_rings(numbers, regions.with_moduli(typed), value).same:
            return wrong(regions.SIGNED_RADIUS, "signed-radius", found.witness)

        def matches(other: Node) -> bool:
            return isinstance(other, t.Ring) and bool(regions.compare_rings(numbers, typed, other).same)

        coarse = replace(numbers, rounding=Rounding(coarse=True))
        return self._diagnosed(
            found,
            self._typical(matches),
            lambda: None,
            lambda: bool(regions.compare_rings(coarse, typed, value).same),
        )

    def _truth(self, answer: Any, value: bool | Node) -> PartVerdict:
        typed = read_truth(self.key, self.part.name, answer)
        self.reading = typed if isinstance(typed, Node) else t.Words("yes" if typed else "no")
        stray = self._strays(self.reading, None)
        return (
            replace(stray, feedback=f"Not right: {stray.witness}.")
            if stray
            else verdict_of(compare_truths(self.key, typed, value))
        )

    def _one_of_several(self, answer: Any) -> PartVerdict:
        candidates = next((p.value for p in self.key.derivation.parts if isinstance(p.value, tuple)), ())
        for part in (part for parts in candidates for part in parts if part.name == self.part.name):
            judge = PartJudge(self.key, part, self.rounding)
            verdict, self.reading = judge.verdict(answer), judge.reading
            if verdict.verdict == "correct":
                return wrong(
                    "That is one of several answers. With no ROC given, each ring has its own.", partly=True
                )
        return wrong() if self.reading else UNDECIDED
