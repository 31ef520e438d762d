"""Mathematics as it is written: the parser's output, the printer's input, and what the checks evaluate.

Nothing here simplifies. `1/2` is a quotient of two numbers and `a - b` is a sum with a negated term.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, Literal


@dataclass(frozen=True, slots=True)
class Node:
    """Any piece of written mathematics."""


@dataclass(frozen=True, slots=True)
class Num(Node):
    """A non-negative integer or terminating decimal, or many digits of a number that is printed rounded."""

    value: Fraction
    approximate: bool = False
    places: int = 0  # decimal places as typed


@dataclass(frozen=True, slots=True)
class Sym(Node):
    """A name in ASCII, such as `a`, `omega0` or `y_h`. The constants are `pi`, `e`, `j` and `oo`."""

    name: str


@dataclass(frozen=True, slots=True)
class Neg(Node):
    operand: Node


@dataclass(frozen=True, slots=True)
class Add(Node):
    terms: tuple[Node, ...]


@dataclass(frozen=True, slots=True)
class Mul(Node):
    factors: tuple[Node, ...]


@dataclass(frozen=True, slots=True)
class Div(Node):
    top: Node
    bottom: Node


@dataclass(frozen=True, slots=True)
class Pow(Node):
    base: Node
    exponent: Node


@dataclass(frozen=True, slots=True)
class Call(Node):
    """A built-in function, or a named signal or transform such as x[n] and X(z)."""

    name: str
    args: tuple[Node, ...]
    square: bool = field(default=False, compare=False)  # a sequence whatever its name, as in X[0]


@dataclass(frozen=True, slots=True)
class Rel(Node):
    """A chain such as 0 <= n < N, with one operator between each two sides."""

    sides: tuple[Node, ...]
    operators: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Logic(Node):
    operator: Literal["and", "or", ","]
    items: tuple[Node, ...]


@dataclass(frozen=True, slots=True)
class Cases(Node):
    """Values under conditions, and `otherwise` wherever none holds."""

    values: tuple[Node, ...]
    conditions: tuple[Node, ...]
    otherwise: Node


@dataclass(frozen=True, slots=True)
class Samples(Node):
    """A finite sequence whose first item stands at n = `start`. With no start it is a plain list."""

    items: tuple[Node, ...]
    start: int | None = None


@dataclass(frozen=True, slots=True, eq=False)
class Data(Node):
    """Like `Samples`, for a NumPy array of floating-point numbers that is too long to hold as trees."""

    values: Any
    start: int | None = None
    most_shown: int = 12  # a longer array is printed by its two ends


BindKind = Literal["sum", "mean", "integral", "at", "limit", "derivative", "residue"]


@dataclass(frozen=True, slots=True)
class Bind(Node):
    """An operation over `variable`.

    The arguments are the two limits of a sum or an integral, the point of `at` and `limit`, a derivative's
    order, and a residue's pole and order. `mean` is the limit of the average over −N…N, and has none.
    """

    kind: BindKind
    body: Node
    variable: str
    args: tuple[Node, ...]


@dataclass(frozen=True, slots=True)
class Elided(Node):
    """Printed as dots, evaluated as what the dots stand for."""

    rest: Node


@dataclass(frozen=True, slots=True)
class Ring(Node):
    """A region inner < |z| < outer. The flags say whether it holds 0 and ∞; None if that depends."""

    inner: Node
    outer: Node
    zero: bool | None = False
    infinity: bool | None = False


@dataclass(frozen=True, slots=True)
class Words(Node):
    """Plain words in the place of a formula."""

    text: str


@dataclass(frozen=True, slots=True)
class Stack(Node):
    """Something too wide for a page, in rows. It is only ever printed."""

    rows: tuple[Node, ...]
    braces: bool = False


@dataclass(frozen=True, slots=True)
class Hole(Node):
    """A place in a template, written @name."""

    name: str


ZERO, ONE = Num(Fraction(0)), Num(Fraction(1))
PI, E, J, INFINITY = Sym("pi"), Sym("e"), Sym("j"), Sym("oo")
CONSTANTS = frozenset({"pi", "e", "j", "oo"})
GATES = frozenset({"u", "delta", "ramp"})

_BRANCHES: dict[type[Node], tuple[str, ...]] = {
    Neg: ("operand",),
    Add: ("terms",),
    Mul: ("factors",),
    Div: ("top", "bottom"),
    Pow: ("base", "exponent"),
    Call: ("args",),
    Rel: ("sides",),
    Logic: ("items",),
    Cases: ("values", "conditions", "otherwise"),
    Samples: ("items",),
    Bind: ("body", "args"),
    Elided: ("rest",),
    Ring: ("inner", "outer"),
}


def children(node: Node) -> list[Node]:
    if type(node) is Add:
        return list(node.terms)
    if type(node) is Mul:
        return list(node.factors)
    found: list[Node] = []
    for name in _BRANCHES.get(type(node), ()):
        branch = getattr(node, name)
        found += branch if isinstance(branch, tuple) else (branch,)
    return found


def walk(node: Node) -> Iterator[Node]:
    """The node and everything below it, in reading order."""
    stack = [node]
    while stack:
        current = stack.pop()
        yield current
        if type(current) in _BRANCHES:
            stack += reversed(children(current))


def map_children(node: Node, change: Callable[[Node], Node]) -> Node:
    names = _BRANCHES.get(type(node))
    if not names:
        return node
    branches = ((name, getattr(node, name)) for name in names)
    return replace(
        node, **{name: tuple(map(change, b)) if isinstance(b, tuple) else change(b) for name, b in branches}
    )


def free_names(node: Node) -> set[str]:
    """The variables and parameters in `node`, without constants and bound indices."""
    names, stack = set(), [node]
    while stack:
        part = stack.pop()
        if type(part) is Sym:
            names.add(part.name)
        elif type(part) is Bind and part.kind != "derivative":
            names |= free_names(part.body) - {part.variable}
            stack += part.args
        elif type(part) is not Num:
            if (type(part) is Samples or type(part) is Data) and part.start is not None:
                names.add("n")
            stack += children(part)
    return names - CONSTANTS


def substitute(node: Node, values: dict[str, Node]) -> Node:
    """Put trees in the place of free names, and change nothing else."""
    if isinstance(node, Sym):
        return values.get(node.name, node)
    if isinstance(node, Bind) and node.variable in values:
        inner = {name: value for name, value in values.items() if name != node.variable}
        args = tuple(substitute(arg, values) for arg in node.args)
        return replace(node, body=substitute(node.body, inner), args=args)
    return map_children(node, lambda child: substitute(child, values))


def size(node: Node) -> int:
    """A rough measure of how much there is to read."""
    return sum(
        1 + (0 if part.approximate else part.value.numerator.bit_length() // 5)
        if isinstance(part, Num)
        else 1
        for part in walk(node)
    )
