"""A solved problem, made ready for answers to be compared with it."""

from __future__ import annotations

import importlib
import importlib.util
from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction
from functools import cache, cached_property

import sympy as sp

from symdsp.algebra.draws import draw_values
from symdsp.algebra.facts import Facts
from symdsp.algebra.normalise import normalise
from symdsp.algebra.sequence import Sequence
from symdsp.algebra.summation import sift_sums
from symdsp.base import tree as t
from symdsp.base.errors import Refused, SymdspError
from symdsp.base.tree import Node
from symdsp.derivation.marking import Form, Marking, Mistake
from symdsp.derivation.record import Derivation, Part
from symdsp.notation.inputs.values import Typed
from symdsp.notation.scope import Scope
from symdsp.notation.writer import Writer
from symdsp.numeric.evaluate import Evaluator
from symdsp.topics import find_task

VARIABLES = ("n", "k", "z", "s", "t", "omega", "Omega")
_DRAWS = 6


@cache
def marking_of(task: str) -> Marking:
    module = find_task(task).solver.partition(":")[0].rpartition(".")[0] + ".marking"
    declared = importlib.import_module(module).MARKING if importlib.util.find_spec(module) else {}
    return declared.get(task, Marking())


class Key:
    def __init__(self, derivation: Derivation) -> None:
        self.derivation = derivation
        self.marking = marking_of(derivation.task)
        self.writer = Writer()
        self._lowered: dict[Node, sp.Expr] = {}
        self._wrong_answers: dict[tuple[Mistake, str], list[Node]] = {}
        self._normal_forms: dict[Node, Sequence | None] = {}

    @cached_property
    def scope(self) -> Scope:
        return Scope.restored(self.derivation.symbols, self.derivation.relations)

    @cached_property
    def parameters(self) -> frozenset[str]:
        return frozenset(self.derivation.symbols) - {self.variable(part) for part in self.derivation.parts}

    @cached_property
    def evaluators(self) -> list[Evaluator]:
        symbols = [self.derivation.symbols[name] for name in self.parameters]
        draws: list[Mapping[str, Fraction]] = [*draw_values(symbols, list(self.derivation.relations), _DRAWS)]
        return [Evaluator(values) for values in draws or self.derivation.draws]

    @cached_property
    def given_numbers(self) -> dict[str, Node]:
        """The problem's own N or T, which an answer may name in the place of its value."""
        typed = {name: each.tree for name, each in self.derivation.inputs.items() if isinstance(each, Typed)}
        found = {name: each.body for name, each in self.derivation.meanings.items() if not each.variable}
        asked = {label.name for part in self.derivation.parts if isinstance(label := part.label[0], t.Sym)}
        return {
            name: tree
            for name, tree in ({k: v for k, v in found.items() if k not in asked} | typed).items()
            if name in ("N", "M", "L", "T") and name not in self.parameters and not t.free_names(tree)
        }

    @cached_property
    def free_constants(self) -> frozenset[str]:
        """The arbitrary constants of a general solution."""
        typed = [each for each in self.derivation.inputs.values() if isinstance(each, Typed)]
        general = any(each.tree == t.Words("general") for each in typed)
        return (
            self.parameters.difference(*(t.free_names(each.tree) for each in typed))
            if general
            else frozenset()
        )

    @property
    def length(self) -> Node:
        """The N of an N-point result."""
        typed, found = self.derivation.inputs.get("N"), self.derivation.meanings.get("N")
        return typed.tree if isinstance(typed, Typed) else found.body if found else t.Sym("N")

    def wrong_answers(self, mistake: Mistake, part: str) -> list[Node]:
        if (mistake, part) not in self._wrong_answers:
            found: list[Node] = []
            with suppress(SymdspError):  # this problem cannot be got wrong in that way
                found.extend(filter(None, mistake.answers(self.derivation, part)))
            self._wrong_answers[mistake, part] = found
        return self._wrong_answers[mistake, part]

    def form(self, name: str) -> Form | None:
        return self.marking.forms.get(name)

    def variable(self, part: Part) -> str | None:
        """What the part is a function of."""
        label = part.label[0]
        named = t.free_names(label) if isinstance(label, Node) else set()
        used = t.free_names(part.value) if isinstance(part.value, Node) else set()
        for names in (named, used - self.derivation.symbols.keys()):
            if found := [name for name in VARIABLES if name in names]:
                return found[0]
        return None

    def normal_form(self, tree: Node) -> Sequence | None:
        if tree not in self._normal_forms:
            if len(self._normal_forms) > 200:
                self._normal_forms.clear()
            expr = sift_sums(self.exact(tree))
            # The algebra may narrow the parameters as it goes, and an answer must be right for all of them.
            facts = Facts(self.derivation.relations)
            try:
                found = normalise(expr, facts)
                self._normal_forms[tree] = None if facts.conditions else found
            except Refused:
                self._normal_forms[tree] = None
        return self._normal_forms[tree]

    def exact(self, tree: Node) -> sp.Expr:
        if tree not in self._lowered:
            if len(self._lowered) > 200:
                self._lowered.clear()
            self._lowered[tree] = self.scope.exact(tree)
        return self._lowered[tree]
