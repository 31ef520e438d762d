"""Print a tree. This decides brackets and the order of parts; a dialect supplies the marks."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from decimal import Context, Decimal
from typing import Any

from symdsp.base import tree as t
from symdsp.base.build import number, rounded
from symdsp.base.tree import Node
from symdsp.notation.vocabulary import FUNCTIONS

SIGNIFICANT_DIGITS = 5
_MOST_ROWS = 32
_Z_MODULUS = t.Call("abs", (t.Sym("z"),))


def digits_of(num: t.Num) -> tuple[str, int]:
    """The digits to print, and the power of ten that multiplies them."""
    top, bottom = Decimal(num.value.numerator), Decimal(num.value.denominator)
    if not num.approximate:
        exact = Context(prec=top.adjusted() + 4 * bottom.adjusted() + 10).divide(top, bottom)
        if bottom == 1 or exact.adjusted() > -7:
            return f"{exact:.{max(num.places, -min(0, int(exact.as_tuple().exponent)))}f}", 0
        value = exact
    else:
        value = Context(prec=SIGNIFICANT_DIGITS).divide(top, bottom)
    tens = 0 if -5 < value.adjusted() < 6 else value.adjusted()
    digits = f"{value.scaleb(-tens, Context(prec=len(value.as_tuple().digits))):f}"
    return (digits.rstrip("0").rstrip(".") if "." in digits else digits), tens


def is_square(call: t.Call) -> bool:
    """Sequences take square brackets; functions and transforms take round ones."""
    if not call.square and "n" not in t.free_names(call) and t.free_names(call) & {"omega", "w"}:
        return False
    if call.square or call.name in FUNCTIONS:
        is_analog = "n" not in t.free_names(call) and bool(t.free_names(call) & {"t", "Omega"})
        return call.square or (call.name in (*t.GATES, "noise") and not is_analog)
    if call.name == "x_c":  # an analog signal, even at nT
        return False
    return (call.name[0].islower() and "t" not in t.free_names(call)) or t.free_names(call) == {"k"}


def ring_parts(ring: t.Ring) -> list[Node]:
    """A region as the words and comparisons that state it."""
    low, high = ring.inner != t.ZERO, ring.outer != t.INFINITY
    if not low and not high:
        points = ((ring.zero, t.ZERO), (ring.infinity, t.INFINITY))
        lacking = [t.Rel((t.Sym("z"), point), ("=",)) for held, point in points if not held]
        perhaps = "perhaps " if None in (ring.zero, ring.infinity) else ""
        parts: list[Node] = [t.Words("all "), t.Sym("z")]
        for word, point in zip((f" except {perhaps}", " and "), lacking, strict=False):
            parts += [t.Words(word), point]
        return parts
    if not high and ring.infinity is not False:
        return [t.Rel((_Z_MODULUS, ring.inner), (">",))]
    if not low and ring.zero is not False:
        return [t.Rel((_Z_MODULUS, ring.outer), ("<",))]
    return [t.Rel((ring.inner, _Z_MODULUS, ring.outer), ("<", "<"))]


def shown_items(numbers: Sequence[Any], most: int = 12) -> tuple[Node, ...]:
    """The two ends of an array. A table of numbers is a list of its rows."""
    if getattr(numbers, "ndim", 1) > 1:
        rows = tuple(t.Samples(shown_items(row)) for row in numbers[:_MOST_ROWS])
        return rows + (t.Elided(t.ZERO),) * (len(numbers) > _MOST_ROWS)
    if len(numbers) <= most:
        return tuple(rounded(complex(value)) for value in numbers)
    return (*shown_items(numbers[:8]), t.Elided(t.ZERO), *shown_items(numbers[-2:]))


def leftmost(node: Node) -> Node:
    while isinstance(node, t.Mul | t.Pow):
        node = node.factors[0] if isinstance(node, t.Mul) else node.base
        if isinstance(node, t.Div):
            break
    return node


class Printer(ABC):
    """The dialects that stack fractions override less than plain text does."""

    def __call__(self, node: Node) -> str:
        match node:
            case t.Num():
                return self.number(*digits_of(node))
            case t.Sym(name) | t.Hole(name):
                return self.name(name)
            case t.Neg(operand):
                return self.join([self.sign("-", prefix=True), self.term(operand)])
            case t.Add(terms):
                first = self.grouped(terms[0]) if isinstance(terms[0], t.Cases) else self(terms[0])
                return self.join([first, *map(self.continuation, terms[1:])])
            case t.Mul(factors):
                return self.product(factors)
            case t.Div(top, bottom):
                return self.fraction(top, bottom)
            case t.Pow(t.Call("sin" | "cos" | "tan" as name, (angle,)), t.Num(value)) if value in (2, 3, 4):
                return self.applied(self.power(self.function(name), node.exponent), self(angle), False)
            case t.Pow(base, exponent):
                return self.power(self.base(base), exponent)
            case t.Call():
                return self.call(node)
            case t.Rel(sides, operators):
                links = (
                    part
                    for op, side in zip(operators, sides[1:], strict=True)
                    for part in (self.sign(op), self(side))
                )
                return self.join([self(sides[0]), *links])
            case t.Logic(operator, items):
                return self.separated(
                    items, self.sign(",") if operator == "," else self.words(f" {operator} ")
                )
            case t.Stack(lines, braces):
                stacked = self.stack([self(line) for line in lines])
                return self.fence("{", stacked, "}") if braces else stacked
            case t.Cases(values, conditions, otherwise):
                rows = [
                    (self(v), self.join([self.words("for "), self(c)]))
                    for v, c in zip(values, conditions, strict=True)
                ]
                return self.cases([*rows, (self(otherwise), self.words("otherwise"))])
            case t.Samples(items, start):
                return self._samples(items, start)
            case t.Data(numbers, start):
                return self._samples(
                    shown_items(numbers, node.most_shown),
                    start if start is not None and -8 < start <= 0 else None,
                )
            case t.Bind():
                return self.bind(node)
            case t.Elided():
                return self.sign("...", prefix=True)
            case t.Ring():
                return self.join([self(part) for part in ring_parts(node)])
            case t.Words(text):
                return self.words(text)
        raise TypeError(f"no way to print {type(node).__name__}")

    def continuation(self, term: Node) -> str:
        """A later term of a sum, with its sign."""
        negative = isinstance(term, t.Neg)
        return self.join(
            [
                self.sign("-" if negative else "+"),
                self.term(term.operand if isinstance(term, t.Neg) else term),
            ]
        )

    def term(self, node: Node) -> str:
        return self.grouped(node) if isinstance(node, t.Add | t.Neg | t.Cases | t.Stack) else self(node)

    def grouped(self, node: Node) -> str:
        return self.fence("(", self(node), ")")

    def base(self, node: Node) -> str:
        plain = isinstance(node, t.Sym | t.Hole) or (
            isinstance(node, t.Call) and node.name not in ("sqrt", "factorial", "conj")
        )
        if isinstance(node, t.Num):
            plain = node.value.denominator == 1 and not node.approximate
        return self(node) if plain else self.grouped(node)

    def needs_group(self, factors: tuple[Node, ...], place: int) -> bool:
        factor = factors[place]
        if isinstance(factor, t.Pow) and isinstance(factor.base, t.Num):
            return False
        last = place == len(factors) - 1
        return isinstance(factor, t.Add | t.Neg | t.Cases | t.Mul | t.Stack) or (
            isinstance(factor, t.Bind) and (not last or factor.kind == "at")
        )

    def factor(self, factors: tuple[Node, ...], place: int) -> str:
        factor = factors[place]
        if (
            isinstance(factor, t.Pow)
            and place
            and isinstance(factor.base, t.Num)
            and isinstance(factors[place - 1], t.Num | t.Div)
        ):
            return self.power(self.grouped(factor.base), factor.exponent)  # 2(3)ⁿ
        return self.grouped(factor) if self.needs_group(factors, place) else self(factor)

    def product(self, factors: tuple[Node, ...]) -> str:
        parts = [self.factor(factors, 0)]
        for place in range(1, len(factors)):
            before, factor = factors[place - 1], factors[place]
            first = leftmost(factor)
            bracketed = isinstance(factor, t.Pow) and isinstance(before, t.Num | t.Div)
            numeric = (
                isinstance(first, t.Num)
                and not bracketed
                and (first == factor or first.value.denominator == 1)
            )
            if (numeric and before != t.J) or (
                isinstance(factor, t.Div) and isinstance(before, t.Num | t.Div)
            ):
                parts.append(self.sign("*"))
            elif (
                isinstance(first, t.Call)
                and first.name not in ("sqrt", "abs")
                and not isinstance(before, t.Num)
            ):
                parts.append(self.thin_space())
            parts.append(self.factor(factors, place))
        return self.join(parts)

    def separated(self, items: tuple[Node, ...], separator: str) -> str:
        return self.join([part for item in items for part in (separator, self(item))][1:])

    def call(self, node: t.Call) -> str:
        if node.name == "sqrt":
            return self.root(node.args[0])
        if node.name == "factorial":
            return self.join([self.base(node.args[0]), self.sign("!", prefix=True)])
        if node.name == "binomial":
            return self.binomial(*node.args)
        if node.name == "conj":
            return self.starred(self.base(node.args[0]))
        inside = self.separated(node.args, self.sign(","))
        if node.name == "origin":
            return self.origin(inside)
        if node.name in ("abs", "floor", "ceil"):
            marks = {"abs": "||", "floor": "⌊⌋", "ceil": "⌈⌉"}[node.name]
            return self.fence(marks[0], inside, marks[1])
        named = node.name in FUNCTIONS and node.name not in ("u", "delta")
        name = (
            self.function({"re": "Re", "im": "Im"}.get(node.name, node.name))
            if named
            else self.name(node.name)
        )
        # Alone, w is read and printed as ω; w[n] is a window.
        return self.applied(self.letter("w") if node.name == "w" else name, inside, is_square(node))

    def letter(self, letter: str) -> str:
        return letter

    def applied(self, name: str, inside: str, square: bool) -> str:
        return self.join([name, self.fence("[", inside, "]") if square else self.fence("(", inside, ")")])

    def _samples(self, items: tuple[Node, ...], start: int | None) -> str:
        if start is not None and not 0 <= -start < len(items):
            span = t.Rel((number(start), t.Sym("n"), number(start + len(items) - 1)), ("<=", "<="))
            return self.join([self._samples(items, None), self.words(" for "), self(span)])
        written = [
            self.origin(self(item)) if start is not None and k == -start else self(item)
            for k, item in enumerate(items)
        ]
        return self.fence(
            "{", self.join([part for item in written for part in (self.sign(","), item)][1:]), "}"
        )

    def differential(self, top: Node, bottom: Node) -> str:
        return self.fraction(top, bottom)

    def bind(self, node: t.Bind) -> str:
        variable = t.Sym(node.variable)
        if node.kind == "mean":
            count = t.Sym("K" if "N" in t.free_names(node) else "N")
            share = t.Div(t.ONE, t.Add((t.Mul((number(2), count)), t.ONE)))
            average = t.Mul((share, t.Bind("sum", node.body, node.variable, (t.Neg(count), count))))
            return self(t.Bind("limit", average, count.name, (t.INFINITY,)))
        if node.kind == "integral":
            ends = self.operator("integral", self(node.args[0]), self(node.args[1]))
            return self.join(
                [ends, self.term(node.body), self.thin_space(), self(t.Mul((t.Sym("d"), variable)))]
            )
        place = self(t.Rel((variable, node.args[0]), ("→" if node.kind == "limit" else "=",)))
        body = self.term(node.body)
        if node.kind == "sum":
            return self.join([self.operator("sum", place, self(node.args[1])), body])
        if node.kind == "at":
            return self.evaluated(body, place)
        if node.kind == "derivative":
            order = node.args[0]
            d = t.Sym("d")
            top, bottom = (d, variable) if order == t.ONE else (t.Pow(d, order), t.Pow(variable, order))
            return self.join(
                [self.differential(top, t.Mul((d, bottom))), self.fence("[", self(node.body), "]")]
            )
        return self.join([self.operator("lim" if node.kind == "limit" else "Res", place, None), body])

    @abstractmethod
    def join(self, parts: list[str]) -> str: ...
    @abstractmethod
    def number(self, digits: str, tens: int) -> str: ...
    @abstractmethod
    def name(self, name: str) -> str: ...
    @abstractmethod
    def function(self, name: str) -> str: ...
    @abstractmethod
    def words(self, text: str) -> str: ...
    @abstractmethod
    def sign(self, sign: str, prefix: bool = False) -> str: ...
    @abstractmethod
    def thin_space(self) -> str: ...
    @abstractmethod
    def fence(self, opening: str, inside: str, closing: str) -> str: ...
    @abstractmethod
    def fraction(self, top: Node, bottom: Node) -> str: ...
    @abstractmethod
    def power(self, base: str, exponent: Node) -> str: ...
    @abstractmethod
    def starred(self, base: str) -> str: ...
    @abstractmethod
    def root(self, radicand: Node) -> str: ...
    @abstractmethod
    def binomial(self, top: Node, bottom: Node) -> str: ...
    @abstractmethod
    def origin(self, item: str) -> str: ...
    @abstractmethod
    def stack(self, rows: list[str]) -> str: ...
    @abstractmethod
    def cases(self, rows: list[tuple[str, str]]) -> str: ...
    @abstractmethod
    def operator(self, name: str, below: str, above: str | None) -> str: ...
    @abstractmethod
    def evaluated(self, body: str, place: str) -> str: ...
