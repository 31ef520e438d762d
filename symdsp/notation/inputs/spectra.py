"""Read a spectrum: a formula in ω, cases, or impulses."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any

import sympy as sp

from symdsp.algebra.equality import is_zero
from symdsp.algebra.symbols import linear
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.impulses import has_impulse, weighted
from symdsp.base.limits import require_degree
from symdsp.base.tree import Node
from symdsp.notation.conditions import integer_of
from symdsp.notation.inputs.systems import read_system
from symdsp.notation.inputs.values import Typed, read_definition, split_remarks
from symdsp.notation.lower import Lowering
from symdsp.notation.spectra import CIRCLE, OMEGA
from symdsp.notation.writer import Writer

_SPELLINGS = ("omega", "w", "Omega", "W", "theta")
_OF_FREQUENCY = re.compile(r"[\s$]*H\w*\s*(\\left)?\(([^=]*(w|ω|omega|Ω|Omega)[^=]*|[fF]\)\s*)=")
_TWO_PI = t.Mul((b.number(2), t.PI))
_PERIODS = ((t.Neg(t.PI), OMEGA, t.PI), (b.call("abs", OMEGA), t.PI), (t.ZERO, OMEGA, _TWO_PI))


@dataclass(frozen=True)
class TypedSpectrum(Typed):
    """A function of ω."""


def read_spectrum(value: Any) -> TypedSpectrum:
    definition, warnings = read_definition(value)
    body, names = definition.body, t.free_names(definition.body)
    if isinstance(body, t.Samples):
        raise Refused("A spectrum is a function of w. For a list of its samples, use idft.")
    if "n" in names:
        raise Refused(
            "This holds n, and a function of w is needed. For the transform of a sequence, use dtft."
        )
    declared = t.free_names(definition.variable) if definition.variable else set()
    usual = [name for name in _SPELLINGS if name in declared] or [s for s in _SPELLINGS[:3] if s in names]
    if not usual and not declared and "theta" in names and "z" not in names:
        usual, warnings = ["theta"], (*warnings, "θ was read as the frequency.")
    spellings = {"w", "omega"} if not usual or usual[0] in ("w", "omega") else {usual[0]}
    if not usual and len(declared) == 1 and not declared & {"z", "Z"}:
        letter = declared.pop()
        in_cycles = letter in ("f", "F")
        body = t.substitute(body, {letter: t.Div(OMEGA, _TWO_PI) if in_cycles else OMEGA})
        warnings += (f"{letter} was read as ω/(2π), in cycles a sample.",) * in_cycles
    elif not usual and "z" not in names and names & {"f", "F", "W"}:
        warnings += ("This has no w in it, so it was read as a constant. Name its variable, as in X(f) = ….",)
    body = t.substitute(body, {**dict.fromkeys(spellings, OMEGA), "z": CIRCLE})
    formula, span, assumed = split_remarks(one_period(body), "omega")
    if (
        isinstance(span, t.Rel)
        and span.sides in _PERIODS
        and has_impulse(formula, "omega")
        and "<" in span.operators[0]
    ):
        span = None
    tree = t.Cases((formula,), (span,), t.ZERO) if span else formula
    return TypedSpectrum(tree, definition.name, warnings, assumed)


def one_period(node: Node) -> Node:
    """With each train of impulses written out over one period."""
    node = t.map_children(node, one_period)
    if not isinstance(node, t.Bind) or not has_impulse(node.body, "omega"):
        return node
    first, last = map(integer_of, node.args)
    if first is None or last is None:
        first, last = 0, _impulses_in_a_period(node) - 1
    require_degree(last - first)
    return b.add(
        *(
            Writer()(Lowering(sp.Symbol)(t.substitute(node.body, {node.variable: b.number(k)})))
            for k in range(first, last + 1)
        )
    )


def _impulses_in_a_period(train: t.Bind) -> int:
    counts, index = set(), sp.Symbol(train.variable)
    for argument, weight in weighted(train.body, "omega"):
        line = linear(Lowering(sp.Symbol)(argument), index)
        count = abs(2 * sp.pi / line[0]) if line and line[0] != 0 else sp.nan
        area = Lowering(sp.Symbol)(weight)
        repeats = count.is_Integer and all(
            is_zero(area.subs(index, k) - area.subs(index, k + count)) for k in range(-8, 8)
        )
        counts.add(count if repeats else sp.nan)
    count = counts.pop()
    if counts or not count.is_Integer or train.args != (t.Neg(t.INFINITY), t.INFINITY):
        raise Refused(
            "This train of impulses cannot be cut to one period here. List those with -pi < w <= pi."
        )
    return int(count)


def read_filter(value: Any) -> Typed:
    """A system; but a frequency response that is no function of e^(jω) stays a spectrum."""
    try:
        return read_system(value)
    except Refused:
        if isinstance(value, str) and _OF_FREQUENCY.match(value):
            return read_spectrum(value)
        raise


def read_response(value: Any) -> Typed:
    """A system, which may also be given by its frequency response."""
    return (
        read_spectrum(value) if isinstance(value, str) and _OF_FREQUENCY.match(value) else read_system(value)
    )
