"""Answer parts as ordinary SymPy and Python values."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NoReturn

import sympy as sp

from symdsp.algebra.roc import ROC
from symdsp.base import tree as t
from symdsp.base.errors import SymdspError
from symdsp.derivation.record import Part
from symdsp.notation.lower import Export


class Undecided:
    """The type of `UNDECIDED`: a part that symdsp could neither prove nor refute."""

    def __bool__(self) -> NoReturn:
        raise SymdspError("This part is undecided, which is neither yes nor no. Test it with `is UNDECIDED`.")

    def __repr__(self) -> str:
        return "UNDECIDED"

    def __reduce__(self) -> str:
        return "UNDECIDED"


UNDECIDED = Undecided()


@dataclass(frozen=True)
class Candidate:
    """One of the sequences that share a transform."""

    x: sp.Expr
    roc: ROC


class _Values(Export):
    def __call__(self, node: t.Node) -> sp.Expr:
        value = super().__call__(node)
        if isinstance(node, t.Div) and "n" in t.free_names(node.bottom):
            # As a sinc, sin(ωn)/(πn) keeps its value at n = 0.
            for sine in (factor for factor in sp.Mul.make_args(value) if isinstance(factor, sp.sin)):
                scale = sp.cancel(value / sine * sine.args[0])
                if "n" not in {symbol.name for symbol in scale.free_symbols}:
                    return scale * sp.sinc(sine.args[0])
        return value

    def call(self, name: str, args: list[sp.Expr]) -> sp.Expr:
        if name == "delta" and {symbol.name for symbol in args[0].free_symbols} & {"omega", "n"} == {"omega"}:
            return sp.DiracDelta(args[0])
        return super().call(name, args)


def _listed(node: t.Node, export: Export) -> Any:
    is_list = isinstance(node, t.Samples) and node.start is None
    return [_listed(item, export) for item in t.children(node)] if is_list else export(node)


def value_of(part: Part, symbols: Mapping[str, sp.Symbol]) -> Any:
    """Symbols have no assumptions, unless `symbols` holds the user's own of that name."""
    export = _Values(lambda name: symbols.get(name) or sp.Symbol(name))
    match part.value:
        case None:
            return UNDECIDED if part.state == "undecided" else None
        case bool(truth):
            return truth
        case tuple(candidates):
            return [Candidate(*(value_of(inner, symbols) for inner in parts)) for parts in candidates]
        case t.Ring(inner, outer, zero, infinity):
            return ROC(export(inner), export(outer), zero, infinity)
        case t.Words(text):
            return text
        case t.Data(array):
            return array
        case t.Samples(items, None):
            return [_listed(item, export) for item in items]
        case t.Rel(sides, ("=",)):
            return sp.Eq(export(sides[0]), export(sides[1]), evaluate=False)
        case t.Rel() | t.Logic() as condition:
            return export.truth(condition)
        case node:
            return export(node)
