"""The parameters of one problem: their spellings, their SymPy symbols, and what is assumed of them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import sympy as sp
from sympy import Expr

from symdsp.algebra.draws import draw_values
from symdsp.algebra.equality import is_real
from symdsp.algebra.facts import Facts, Relation
from symdsp.algebra.spectra import omega
from symdsp.algebra.symbols import ZERO, Large, n, z
from symdsp.base.errors import Refused
from symdsp.base.limits import DEGREE
from symdsp.base.tree import (
    GATES,
    Bind,
    Call,
    Cases,
    Logic,
    Node,
    Pow,
    Rel,
    Sym,
    free_names,
    substitute,
    walk,
)
from symdsp.notation.lower import Lowering
from symdsp.notation.vocabulary import FUNCTIONS, name_parts

VARIABLES = frozenset({"n", "z"})
_COUNTS = {name_parts(name) for name in ("N", "M", "L", "M1", "M2")}
_SHIFTS = {name_parts(name) for name in ("m", "n0", "nd")}
_INDEXED = GATES | {"binomial", "factorial", "mod"}
_FLIPPED = {">": "<", ">=": "<="}


@dataclass(frozen=True)
class Assumptions:
    comparisons: tuple[Node, ...] = ()
    integers: frozenset[str] = frozenset()


class Scope:
    def __init__(self, trees: Iterable[Node] = (), assumed: Assumptions | None = None) -> None:
        assumed = assumed or Assumptions()
        self._spellings: dict[tuple[str, str], str] = {}
        self._held: list[Large] = []
        self._has_frequency = False
        self.symbols: dict[str, sp.Symbol] = {}
        typed = [self.respelled(tree) for tree in trees]
        comparisons = [self.respelled(tree) for tree in assumed.comparisons]
        for tree in comparisons:
            if free_names(tree) & VARIABLES:
                raise Refused("An assumption is about parameters, as in 0 < a < 1, and not about n or z.")
        integers = {self._spelled(name) for name in assumed.integers}.union(*map(_index_names, typed))
        names = set().union(*map(free_names, typed + comparisons)) - VARIABLES
        # First learn the signs from the assumptions alone, then make symbols that know them.
        for name in names:
            whole = name in integers or name_parts(name) in _COUNTS | _SHIFTS
            self.symbols[name] = sp.Symbol(name, integer=True) if whole else sp.Symbol(name, real=True)
        self.facts = Facts(relation for tree in comparisons for relation in self.relations(tree))
        self.symbols = {name: self._with_sign(symbol) for name, symbol in self.symbols.items()}
        self.facts = Facts(relation for tree in comparisons for relation in self.relations(tree))
        if comparisons and not draw_values(self.symbols.values(), self.facts.relations, 1):
            raise Refused(
                "No values were found that satisfy the assumptions. Check that they do not contradict each "
                "other, or that N, M, L, m, n0 and nd are integers."
            )

    @classmethod
    def restored(cls, symbols: Mapping[str, sp.Symbol], relations: Iterable[Relation]) -> Scope:
        """The scope of a problem that is already solved."""
        scope = cls()
        scope.symbols, scope.facts = dict(symbols), Facts(relations)
        return scope

    def _with_sign(self, symbol: sp.Symbol) -> sp.Symbol:
        signs = set(self.facts.signs(symbol))
        usually_positive = name_parts(symbol.name) in _COUNTS or symbol.name == "T"
        if usually_positive and 1 in signs and self.facts.at_most(sp.Integer(-(10**6)), symbol) is None:
            signs = {1}
        if symbol.is_integer:
            extra = {(1,): "positive", (-1,): "negative", (0, 1): "nonnegative", (-1, 0): "nonpositive"}
            known = extra.get(tuple(sorted(signs)))
            return sp.Symbol(symbol.name, integer=True, **({known: True} if known else {}))
        kind = "positive" if -1 not in signs else "negative" if 1 not in signs else "nonzero"
        return sp.Symbol(symbol.name, real=True, **{kind: True})

    def _spelled(self, name: str) -> str:
        return self._spellings.setdefault(name_parts(name), name)

    def respelled(self, tree: Node) -> Node:
        """With each parameter spelt as it was first typed, so that w0 and ω₀ are one."""
        names = dict.fromkeys(node.name for node in walk(tree) if isinstance(node, Sym))
        changes: dict[str, Node] = {
            name: Sym(self._spelled(name)) for name in names if self._spelled(name) != name
        }
        return substitute(tree, changes) if changes else tree

    def claim_frequency(self, typed: bool = False) -> None:
        """Make ω a variable, like n and z. `typed` says that the input is a function of it."""
        own = self.symbols.pop(self._spelled(omega.name), None)
        if own is not None and (not typed or any(r.gap.has(own) for r in self.facts.relations)):
            raise Refused("ω is the frequency variable here, so it cannot be a parameter. Call yours w0.")
        self._has_frequency = True

    def symbol(self, name: str) -> Expr:
        if self._has_frequency and name == omega.name:
            return omega
        if name in VARIABLES:
            return n if name == "n" else z
        if name not in self.symbols:
            self.symbols[name] = sp.Symbol(name, real=True, nonzero=True)
        return self.symbols[name]

    def held(self, expr: Expr) -> Expr:
        """An index with its long constant written through a `Large`, shared with any constant near it."""
        constant, rest = expr.as_coeff_Add()
        if not constant.is_Integer or abs(constant) <= DEGREE:
            return expr
        near = next((large for large in self._held if abs(large.value - abs(constant)) <= DEGREE), None)
        if near is None:
            self._held.append(near := Large.of(int(abs(constant))))
        return rest + sp.sign(constant) * (near + abs(constant) - near.value)

    def exact(self, tree: Node) -> Expr:
        return Lowering(self.symbol, self.held)(tree)

    def relations(self, tree: Node) -> list[Relation]:
        """A chain of comparisons, one link at a time."""
        if isinstance(tree, Logic) and tree.operator == "and":
            return [relation for item in tree.items for relation in self.relations(item)]
        if not isinstance(tree, Rel) or "=" in tree.operators:
            raise Refused(
                "An assumption compares, as in 0 < a < 1 or a != 1. To fix a value, type it in the formula."
            )
        sides = [self.exact(side) for side in tree.sides]
        found = []
        for left, operator, right in zip(sides, tree.operators, sides[1:], strict=False):
            if operator in _FLIPPED:
                left, operator, right = right, _FLIPPED[operator], left
            if left is -sp.oo or right is sp.oo:
                continue
            if operator != "!=" and not is_real(right - left + ZERO):
                raise Refused("Complex numbers have no order. Compare their moduli, as in |a| < 1.")
            found.append(
                Relation(left, "<" if operator == "<" else "<=" if operator == "<=" else "!=", right)
            )
        return found


def _index_names(tree: Node) -> set[str]:
    """Parameters that stand where only an integer can: in an index, a power of z, a range of n or a sum."""
    places: list[Node] = []
    for node in walk(tree):
        if isinstance(node, Call) and free_names(node) & {"t", "n"} == {"t"}:
            continue  # a step in continuous time may stand anywhere
        if isinstance(node, Call) and (node.name in _INDEXED or node.name not in FUNCTIONS):
            places += [arg for arg in node.args if not any(isinstance(part, Call) for part in walk(arg))]
        elif isinstance(node, Pow) and "z" in free_names(node.base):
            places.append(node.exponent)
        elif isinstance(node, Cases):
            places += [condition for condition in node.conditions if "n" in free_names(condition)]
        elif isinstance(node, Bind):
            places += node.args
    # A step or an impulse in ω may stand anywhere.
    return set().union(*(names for names in map(free_names, places) if omega.name not in names))
