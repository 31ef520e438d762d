"""The value of a tree, read as literally as it is written."""

from __future__ import annotations

import itertools
import math
import operator
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property, reduce
from typing import Any

import numpy as np
from flint import ctx

from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.numeric import calculus, series
from symdsp.numeric.arithmetic import BALLS, DOUBLES, Arithmetic, Reals, Values
from symdsp.numeric.noise import white_noise

Point = Mapping[str, Values]
_SMOOTH, _ARITHMETIC = (
    {"cos", "sin", "sqrt", "exp"},
    {t.Num, t.Sym, t.Call, t.Neg, t.Add, t.Mul, t.Div, t.Pow},
)
_SLACK = 1e-7  # an index that is this close to an integer is that integer
_MOST_LIMITS = 8
_COMPARISONS: dict[str, Callable[[Reals], Any]] = {
    "<": lambda gap: gap < -_SLACK,
    "<=": lambda gap: gap <= _SLACK,
    ">": lambda gap: gap > _SLACK,
    ">=": lambda gap: gap >= -_SLACK,
    "=": lambda gap: abs(gap) <= _SLACK,
    "!=": lambda gap: abs(gap) > _SLACK,
}


@dataclass(frozen=True)
class Meaning:
    """What a name stands for: a constant such as A₁, or with a variable a function such as X(z)."""

    body: Node
    variable: str | None = None

    @cached_property
    def contents(self) -> Contents:
        return Contents.of(self.body)


@dataclass(frozen=True)
class Contents:
    """The names in a tree, and whether it has a step, a case or anything else that can switch."""

    free: set[str]
    called: set[str]
    structured: bool

    @staticmethod
    def of(node: Node) -> Contents:
        parts = list(t.walk(node))
        structured = any(type(part) not in _ARITHMETIC for part in parts)
        free = t.free_names(node) if structured else {p.name for p in parts if type(p) is t.Sym} - t.CONSTANTS
        return Contents(free, {part.name for part in parts if type(part) is t.Call}, structured)


@dataclass(frozen=True)
class Evaluator:
    """Evaluates trees for one choice of the parameters.

    `careful` makes long sums use balls too. `seen` collects the indices of steps and cases.
    """

    parameters: Mapping[str, Fraction] = field(default_factory=dict)
    meanings: Mapping[str, Meaning] = field(default_factory=dict)
    numbers: Arithmetic = BALLS
    careful: bool = False
    seen: list[Values] | None = None

    @property
    def quick(self) -> Evaluator:
        return replace(self, numbers=DOUBLES)

    def over(self, node: Node, **variables: Any) -> Values:
        """An array of values, one for each of the points given."""
        return self.each_over((node,), **variables)[0]

    def each_over(self, nodes: Iterable[Node], /, **variables: Any) -> list[Values]:
        point = {name: self.numbers.array(values) for name, values in variables.items()}
        shape = np.broadcast_shapes((1,), *map(np.shape, point.values())) if point else (1,)
        with np.errstate(all="ignore"):
            found = [self.numbers.array(self.value(node, point)) for node in nodes]
        return [x if type(x) is np.ndarray and x.shape == shape else np.full(shape, x) for x in found]

    def real(self, node: Node) -> float:
        if node == t.INFINITY:
            return math.inf
        if type(node) is t.Num and node.value.denominator == 1 and abs(node.value.numerator) < 2**53:
            return float(node.value.numerator)
        return float(self.numbers.real(self.over(node))[0])

    def value(self, node: Node, point: Point) -> Values:
        # The checks spend most of their time here, and `match` takes three times as long as these tests.
        if type(node) is t.Num:
            return self.numbers.number(node.value, node.approximate)
        if type(node) is t.Sym:
            return self._named(node.name, point)
        if type(node) is t.Mul:
            return self._product(node.factors, point)
        if type(node) is t.Add:
            return reduce(operator.add, [self.value(term, point) for term in node.terms])
        if type(node) is t.Neg:
            return -self.value(node.operand, point)
        if type(node) is t.Div:
            return self._quotient(node, point)
        if type(node) is t.Pow:
            if node.base == t.E:
                return self.numbers.functions["exp"](self.value(node.exponent, point))
            return self.numbers.power(self.value(node.base, point), self.value(node.exponent, point))
        if type(node) is t.Call:
            return self._call(node.name, [self.value(arg, point) for arg in node.args], point)
        return self._structure(node, point)

    def _structure(self, node: Node, point: Point) -> Values:
        match node:
            case t.Cases(values, conditions, otherwise):
                result = self.value(otherwise, point)
                for branch, condition in zip(values[::-1], conditions[::-1], strict=True):
                    result = np.where(self.holds(condition, point), self.value(branch, point), result)
                return result
            case t.Samples(items, start):
                return self._sample(items, point["n"] - (start or 0), point)
            case t.Data(array, start):
                place = np.rint(self._index(self.numbers.real(point["n"])) - (start or 0)).astype(int)
                self._index(place - len(array))
                inside = (place >= 0) & (place < len(array))
                return self.numbers.array(np.where(inside, array[np.where(inside, place, 0)], 0))
            case t.Bind("sum" | "mean" | "integral"):
                return series.sum_values(self, node, point)
            case t.Bind():
                return calculus.bound_value(self, node, point)
            case t.Elided(rest):
                return self.value(rest, point)
        raise TypeError(f"{type(node).__name__} has no numeric value")

    def holds(self, condition: Node, point: Point) -> Any:
        if isinstance(condition, t.Logic):
            combine = operator.and_ if condition.operator == "and" else operator.or_
            return reduce(combine, (self.holds(item, point) for item in condition.items))
        assert isinstance(condition, t.Rel)
        sides = [self.numbers.real(self.value(side, point)) for side in condition.sides]
        gaps = [self._index(a - b) for a, b in itertools.pairwise(sides)]
        return reduce(
            operator.and_, (_COMPARISONS[op](g) for op, g in zip(condition.operators, gaps, strict=True))
        )

    def edges(self, node: Node, variable: str, point: Point | None = None) -> list[int]:
        """The values of `variable` near which steps, impulses and cases in `node` switch."""
        if not self.may_switch(Contents.of(node)):
            return []
        fixed = {name: DOUBLES.array(complex(value)) for name, value in (point or {}).items()}
        seen = self.switches(node, {**fixed, variable: DOUBLES.array([0, 1])})
        lines = [index for index in seen if np.shape(index) == (2,) and index[0] != index[1]]
        # Two values that differ only by rounding would put a false edge near 10¹⁶.
        lines = [index for index in lines if abs(index[0] - index[1]) > min(1e-12 * abs(index[0]), 1e-6)]
        return sorted({round(a / (a - b)) for a, b in lines if np.isfinite(a / (a - b))})

    def may_switch(self, contents: Contents) -> bool:
        named = (contents.free | contents.called) & self.meanings.keys()
        return (
            contents.structured
            or not contents.called - named <= _SMOOTH
            or any(self.may_switch(self.meanings[name].contents) for name in named)
        )

    def switches(self, node: Node, point: Point) -> list[Values]:
        """The index of each step, impulse, case and modulus in `node`, at these points."""
        seen: list[Values] = []
        with np.errstate(all="ignore"):
            replace(self, numbers=DOUBLES, seen=seen).value(node, point)
        return seen

    def period(self, node: Node) -> int:
        """How far apart the samples of a comb in `node` may stand, as in δ[mod(n, 4)] or Σ δ[n − 4k]."""
        periods = [1]
        for part in t.walk(node):
            if isinstance(part, t.Call) and part.name in self.meanings:
                periods.append(self.period(self.meanings[part.name].body))
            elif isinstance(part, t.Call) and part.name == "mod":
                periods.append(round(self.quick.real(part.args[1])))
            elif isinstance(part, t.Bind) and part.kind == "sum":
                for gate in (g for g in t.walk(part.body) if isinstance(g, t.Call) and g.name == "delta"):
                    others = dict.fromkeys(t.free_names(gate) - self.parameters.keys(), 0)
                    first, second = self.quick.over(gate.args[0], **{**others, part.variable: [0, 1]})
                    periods.append(round(abs(second - first)) or 1)
        return math.lcm(*periods)

    def _index(self, values: Reals) -> Reals:
        if self.seen is not None:
            self.seen.append(values)
        return values

    def _named(self, name: str, point: Point) -> Values:
        if name in point:
            return point[name]
        if name in t.CONSTANTS:
            return self.numbers.constant(name)
        if name in self.parameters:
            return self.numbers.number(self.parameters[name])
        return self.value(self.meanings[name].body, point)

    def _product(self, factors: tuple[Node, ...], point: Point) -> Values:
        values = [self.value(factor, point) for factor in factors]
        product = reduce(operator.mul, values)
        if self.numbers.all_finite(product):
            return product
        # A step that is off silences whatever it multiplies, as in u[n − 1]/n at 0.
        for factor, value in zip(factors, values, strict=True):
            if self._is_gated(factor):
                product = np.where(value == 0, self.numbers.number(Fraction(0)), product)
        return product

    def _is_gated(self, node: Node) -> bool:
        return any(
            isinstance(part, t.Cases | t.Samples)
            or (isinstance(part, t.Call) and part.name in (*t.GATES, *self.meanings))
            for part in t.walk(node)
        )

    def _quotient(self, node: t.Div, point: Point, nudged: bool = False) -> Values:
        top = quotient = self.value(node.top, point)
        for factor in node.bottom.factors if isinstance(node.bottom, t.Mul) else (node.bottom,):
            if isinstance(factor, t.Call) and factor.name == "factorial":
                quotient = quotient * self.numbers.functions["rgamma"](self.value(factor.args[0], point) + 1)
            else:
                quotient = quotient / self.value(factor, point)
        if nudged or self.numbers.all_finite(quotient):
            return quotient
        finite = self.numbers.finite(quotient)
        # A removable 0/0, such as sin(n)/n at 0, takes its limit.
        removable = ~finite & (abs(self.numbers.real(self.numbers.functions["abs"](top))) < 1e-12)
        if not np.any(removable) or "z" in t.free_names(node):
            return quotient
        if self.numbers is DOUBLES and self.seen is None and np.count_nonzero(removable) <= _MOST_LIMITS:
            return self._with_limits(node, point, quotient, removable)
        nudge = self.numbers.number(Fraction(1, 2 ** (30 if self.numbers is DOUBLES else ctx.prec // 2)))
        near = self._quotient(node, {name: value + nudge for name, value in point.items()}, nudged=True)
        return np.where(
            removable, calculus.loosened(near, nudge) if self.numbers is not DOUBLES else near, quotient
        )

    def _with_limits(self, node: t.Div, point: Point, quotient: Values, holes: Values) -> Values:
        """A nudge in doubles loses half of the digits, so a few holes are filled from balls."""
        shape = np.broadcast_shapes(np.shape(quotient), *map(np.shape, point.values()))
        filled, holes = np.array(np.broadcast_to(quotient, shape)), np.broadcast_to(holes, shape)
        spots = {name: BALLS.array(np.broadcast_to(values, shape)[holes]) for name, values in point.items()}
        with ctx.workprec(512):
            filled[holes] = DOUBLES.array(replace(self, numbers=BALLS)._quotient(node, spots))
        return filled

    def _sample(self, items: tuple[Node, ...], index: Values, point: Point) -> Values:
        place = self._index(self.numbers.real(index))
        for later in range(32, len(items), 32):
            self._index(place - later)
        self._index(place - len(items))
        whole = np.rint(place)
        inside = (whole >= 0) & (whole < len(items)) & (abs(place - whole) < _SLACK)
        needed, positions = np.unique(np.where(inside, whole, -1).astype(int), return_inverse=True)
        table = self.numbers.array([self.value(items[k] if k >= 0 else t.ZERO, point) for k in needed])
        return table[positions.reshape(np.shape(place))]

    def _call(self, name: str, args: list[Values], point: Point) -> Values:
        numbers, x = self.numbers, args[0]
        if name in self.meanings:
            meaning = self.meanings[name]
            return self.value(meaning.body, {**point, meaning.variable or "": x})
        if name in ("abs", "sign") and self.seen is not None:
            self._index(numbers.real(x))
        if name in numbers.functions:
            return numbers.functions[name](*args)
        if name in t.GATES:
            index = self._index(numbers.real(x))
            gate = numbers.array((abs(index) < _SLACK if name == "delta" else index > -_SLACK).astype(int))
            return gate * x if name == "ramp" else gate
        if name in ("max", "min"):
            sign = 1 if name == "max" else -1
            return reduce(lambda a, b: np.where(sign * (numbers.real(a) - numbers.real(b)) >= 0, a, b), args)
        if name == "median":
            rows = np.array(np.broadcast_arrays(*(np.atleast_1d(each) for each in args)))
            middle = np.argsort(numbers.real(rows), axis=0)[len(args) // 2]
            return np.take_along_axis(rows, np.asarray(middle)[None], axis=0)[0]
        if name == "mod":
            period = numbers.real(args[1])
            return x - args[1] * numbers.array(np.floor(numbers.real(x) / period + 1e-12))
        if name in _ROUNDINGS:
            return numbers.array(_ROUNDINGS[name](numbers.real(x)))
        return _DERIVED[name](numbers.functions, numbers, *args)


_ROUNDINGS: dict[str, Callable[[Reals], Reals]] = {
    "floor": lambda x: np.floor(x + 1e-12),
    "ceil": lambda x: np.ceil(x - 1e-12),
    "round": lambda x: np.floor(x + 0.5),
    "sign": np.sign,
}
_DERIVED: dict[str, Callable[..., Values]] = {
    "factorial": lambda f, _, x: 1 / f["rgamma"](x + 1),
    "cot": lambda f, _, x: 1 / f["tan"](x),
    "sec": lambda f, _, x: 1 / f["cos"](x),
    "log10": lambda f, numbers, x: f["log"](x) / f["log"](numbers.number(Fraction(10))),
    "log2": lambda f, numbers, x: f["log"](x) / f["log"](numbers.number(Fraction(2))),
    "noise": lambda _, numbers, *args: numbers.array(white_noise(*map(numbers.real, args))),
    "atan2": lambda f, numbers, y, x: f["arg"](x + numbers.constant("j") * y),
}
