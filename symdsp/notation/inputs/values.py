"""What all kinds of input share: Python values, lists, and remarks after a formula."""

from __future__ import annotations

import math
import numbers
import re
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from typing import Any

import sympy as sp

from symdsp.algebra.symbols import n, z
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.limits import require_digits
from symdsp.base.tree import Node
from symdsp.notation.atoms import read_number
from symdsp.notation.parser import Definition, Parser, parse, require_short
from symdsp.notation.shorthands import without_shorthands
from symdsp.notation.vectors import as_one_list, written_out
from symdsp.notation.writer import Writer


@dataclass(frozen=True)
class Typed:
    """An input as it was read, with whatever else was typed after it."""

    tree: Node
    name: str | None = None
    warnings: tuple[str, ...] = ()
    assumed: tuple[Node, ...] = ()
    region: Node | None = None


_OWN = {"n": n, "z": z}
_VARIABLES = {"n", "k", "m", "z", "s", "t", "w", "omega", "Omega"}
_COUNTED = re.compile(
    r"(?i)\s*(\d+)(?:[- ]?(?:points?|pts?|taps?|samples?)|(?:st|nd|rd|th)(?:[- ]order)?)\s*"
)


def tree_of(value: Any) -> Node:
    """A number, a SymPy expression, a list of these, or the text of one formula."""
    if isinstance(value, str):
        return parse(value, Parser.expression)[0]
    if isinstance(value, sp.Basic):
        floats = {x: sp.Rational(repr(float(x)) if x._prec <= 53 else str(x)) for x in value.atoms(sp.Float)}
        names = {
            s: _OWN.get(s.name) or sp.Symbol(_safe_name(s.name), **s.assumptions0)
            for s in value.atoms(sp.Symbol)
        }
        return Writer(decimals=40 * bool(floats))(value.xreplace(floats | names))
    if isinstance(value, bool) or value is None:
        raise Refused(f"{value} is not a number or a formula.")
    if isinstance(value, numbers.Rational):
        require_digits(math.log10(max(abs(int(value.numerator)), int(value.denominator))))
        return b.number(Fraction(int(value.numerator), int(value.denominator)))
    if isinstance(value, numbers.Real | Decimal):
        digits = str(value)
        if not Decimal(digits).is_finite():
            raise Refused(f"{value} is not a finite number.")
        magnitude: Node = read_number(digits.lstrip("-").removesuffix(".0"))
        if isinstance(value, float):
            magnitude = _without_noise(abs(value)) or magnitude
        return b.neg(magnitude) if digits[0] == "-" else magnitude
    if isinstance(value, numbers.Complex):
        return b.add(tree_of(value.real), b.mul(t.J, tree_of(value.imag)))
    if is_list(value):
        return t.Samples(list_items(value))
    raise Refused(
        f"A {type(value).__name__} cannot be read here. Give text, a number, a list or a SymPy expression."
    )


def _without_noise(value: float) -> Node | None:
    """The short decimal or plain fraction that a float misses only by rounding, as 0.7·0.7 and 5/6 do."""
    short, fraction = f"{value:.11g}", Fraction(value).limit_denominator(1000)
    if math.isclose(float(short), value, rel_tol=2e-15):
        return read_number(short)
    return b.number(fraction) if math.isclose(fraction, value, rel_tol=2e-15) else None


def read_quantity(value: Any) -> Typed:
    counted = _COUNTED.fullmatch(value) if isinstance(value, str) else None
    definition, warnings = read_definition(counted[1] if counted else value)
    return Typed(as_one_list(definition.body), None, warnings)


def _safe_name(name: str) -> str:
    greek = (
        tree_of(name)
        if re.fullmatch(r"\\?[^\W\d_]+(_?\{?[A-Za-z0-9]+\}?)?", name) and not name.isascii()
        else None
    )
    if isinstance(greek, t.Sym):
        return greek.name
    if not re.fullmatch(r"[A-Za-z]+\d*(_[A-Za-z0-9]+)?", name) or name in t.CONSTANTS:
        raise Refused(
            f"A symbol may not be named {name!r}. Use a letter other than e and j, with a "
            "subscript if needed."
        )
    return name


def is_list(value: Any) -> bool:
    return isinstance(value, list | tuple | range) or getattr(value, "ndim", 0) > 0


def list_items(values: Any) -> tuple[Node, ...]:
    if not len(values):
        raise Refused("The list is empty. Give its samples, as in [1, 2, 3].")
    items = []
    for place, value in enumerate(values):
        if is_list(value):
            raise Refused(f"Item {place} of the list is itself a list. Give one row of numbers.")
        try:
            items.append(tree_of(value))
        except Refused as error:
            raise type(error)(f"Item {place} of the list (counting from 0): {error}") from None
    return tuple(items)


def read_definition(value: Any) -> tuple[Definition, tuple[str, ...]]:
    if not isinstance(value, str):
        return Definition(tree_of(value)), ()
    text, readings = without_shorthands(written_out(require_short(value)))
    definition, warnings = parse(text, Parser.definition)
    return _with_values_put_in(definition), (*warnings, *readings)


def _with_values_put_in(definition: Definition) -> Definition:
    """aⁿu[n], a = 1/2 is (1/2)ⁿu[n]."""
    body = definition.body
    if not (isinstance(body, t.Cases) and len(body.values) == 1 and body.otherwise == t.ZERO):
        return definition
    parameters = t.free_names(body) - _VARIABLES - t.free_names(definition.variable or t.ZERO)
    fixed = {
        part: (part.sides[0].name, part.sides[1])
        for part in conjuncts(body.conditions[0])
        if isinstance(part, t.Rel) and part.operators == ("=",) and isinstance(part.sides[0], t.Sym)
        if part.sides[0].name in parameters and not t.free_names(part.sides[1])
    }
    rest = conjunction([part for part in conjuncts(body.conditions[0]) if part not in fixed])
    values = dict(fixed.values())
    if not fixed or len(values) < len(fixed):
        return definition
    kept = t.Cases(body.values, (rest,), t.ZERO) if rest else body.values[0]
    return replace(definition, body=t.substitute(kept, values))


def conjuncts(condition: Node) -> tuple[Node, ...]:
    return condition.items if isinstance(condition, t.Logic) and condition.operator == "and" else (condition,)


def conjunction(conditions: list[Node]) -> Node | None:
    return t.Logic("and", tuple(conditions)) if len(conditions) > 1 else conditions[0] if conditions else None


def split_remarks(body: Node, variable: str) -> tuple[Node, Node | None, tuple[Node, ...]]:
    """A formula, what its one condition says of `variable`, and what it says of parameters."""
    if not (isinstance(body, t.Cases) and len(body.values) == 1 and body.otherwise == t.ZERO):
        return body, None, ()
    parts = conjuncts(body.conditions[0])
    about = [part for part in parts if variable in t.free_names(part)]
    return body.values[0], conjunction(about), tuple(part for part in parts if part not in about)


def value_parts(node: Node) -> list[Node]:
    """Everything that is part of the value, which leaves out conditions and the limits of sums."""
    inner = [node.body] if isinstance(node, t.Bind) else [] if isinstance(node, t.Rel) else t.children(node)
    return [node, *(part for child in inner for part in value_parts(child))]
