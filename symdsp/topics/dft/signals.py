"""From a typed sequence to N samples: the length, and the padding, cutting or wrapping that it needs."""

from __future__ import annotations

import math
from collections.abc import Sequence as Many
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import sympy as sp
from numpy.typing import NDArray
from sympy import Expr

from symdsp.algebra.balls import rough
from symdsp.algebra.equality import equal
from symdsp.algebra.facts import Relation
from symdsp.algebra.normalise import NoNormalForm, normalise
from symdsp.algebra.periodic import LONGEST_PERIOD, one_period, some_period
from symdsp.algebra.polar_form import polar
from symdsp.algebra.samples import value_at
from symdsp.algebra.sequence import Piece, Sequence
from symdsp.algebra.symbols import ONE, ZERO, Impulse, Multiple, Step, n, released
from symdsp.base import tree as t
from symdsp.base.errors import LimitExceeded, Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.signals import normal_form, sequence_expression
from symdsp.notation.inputs.samples import require_points
from symdsp.notation.inputs.sequences import footprint
from symdsp.notation.inputs.values import Typed
from symdsp.notation.text import to_text
from symdsp.numeric.evaluate import Meaning

Array = NDArray[Any]
_MOST_ONE_BY_ONE = 4096
_BIN_NAMES = ("k0", "k1", "k2", "k_0", "k_1", "k_2")


@dataclass
class Signal:
    """A typed sequence, with n for its index."""

    board: Board
    name: str
    tree: Node

    def __post_init__(self) -> None:
        if "k" in t.free_names(self.tree):
            raise Refused(f"{self.name} has k in it, which is the DFT's own index. Call a fixed bin k0.")
        self.board.define(self.name, "n", self.tree)

    @property
    def is_list(self) -> bool:
        return isinstance(self.tree, t.Samples | t.Data)

    @property
    def is_symbolic(self) -> bool:
        return bool(t.free_names(self.tree) & self.board.scope.symbols.keys())

    @property
    def expression(self) -> Expr:
        return released(sequence_expression(self.board, self.tree))

    @property
    def sequence(self) -> Sequence | None:
        """The normal form, if it has one."""
        if isinstance(self.tree, t.Samples):
            return normal_form(self.board, self.tree)
        return None if self.is_list else self._normalised(sequence_expression(self.board, self.tree))

    def over_one_period(self, N: Expr) -> Sequence | None:
        """A normal form that is right for 0 ≤ n < N, where a comb of period N is one impulse."""
        if self.is_list:
            return self.sequence
        expression = sequence_expression(self.board, self.tree)
        combs = {Multiple(n, N): Impulse(n)} if N != 1 else {}
        return self._normalised(expression.xreplace(combs))

    def _normalised(self, expression: Expr) -> Sequence | None:
        try:
            return normalise(expression, self.board.facts)
        except NoNormalForm:
            return None

    @cached_property
    def extent(self) -> tuple[Expr, Expr] | None:
        """The first and last index of a finite sequence. A list counts its zeros."""
        if isinstance(self.tree, t.Samples | t.Data):
            count = len(self.tree.items if isinstance(self.tree, t.Samples) else self.tree.values)
            return sp.Integer(self.tree.start or 0), sp.Integer((self.tree.start or 0) + count - 1)
        return self._extent_of(self.sequence)

    @property
    def typed_extent(self) -> tuple[Expr, Expr] | None:
        """With the zeros that were typed, such as the last of cos(πn/2) for 0 ≤ n ≤ 3."""
        if self.is_list or self.extent is None:
            return self.extent
        marks = self._normalised(sequence_expression(self.board, footprint(self.tree)))
        return self._extent_of(marks) or self.extent

    def _extent_of(self, sequence: Sequence | None) -> tuple[Expr, Expr] | None:
        facts = self.board.facts
        if sequence is None or not sequence.is_finite:
            return None
        ends = sequence.support(facts)
        if ends is None:
            edges = [edge for p in sequence.pieces for edge in (p.start, p.stop + 1) if not edge.is_infinite]
            ends = facts.smallest(edges), facts.largest(edges) - 1
        return (ZERO, ZERO) if ends[0] is sp.oo else (released(ends[0]), released(ends[1]))

    @property
    def has_symbolic_edges(self) -> bool:
        gates = () if self.is_list else self.expression.atoms(Step, Impulse)
        return any(symbol.is_integer for gate in gates for symbol in gate.free_symbols)

    def span(self, task: str) -> tuple[int, int]:
        """The ends of a sequence that `task` needs to be finite."""
        if self.extent is None or not all(end.is_Integer for end in self.extent):
            raise Refused(
                f"{task} needs {self.name} to have a known, finite length. Give a list, or a range such as "
                "'for 0 <= n <= 7'."
            )
        require_points(int(self.extent[1] - self.extent[0] + 1))
        return int(self.extent[0]), int(self.extent[1])

    def exact(self, first: int, last: int) -> list[Expr]:
        if isinstance(self.tree, t.Data):
            return [_rational(value) for value in self.array(first, last).tolist()]
        if isinstance(self.tree, t.Samples):
            items = dict(enumerate(self.tree.items, self.tree.start or 0))
            return [self.board.exact(items.get(k, t.ZERO)) for k in range(first, last + 1)]
        expression = self.expression
        if expression.has(sp.Sum) or self.has_symbolic_edges:
            raise Refused(
                f"The samples of {self.name} cannot be listed, as it has a symbolic range or an endless "
                "sum. Put numbers in its ranges."
            )
        return [self._sample(expression, index) for index in range(first, last + 1)]

    def _sample(self, expression: Expr, index: int) -> Expr:
        try:
            return value_at(expression, sp.Integer(index))
        except Refused:
            if self.name != "X":
                raise
            raise Refused(
                f"X divides by zero at k = {index}. Give that bin its own value, as a case."
            ) from None

    def array(self, first: int, last: int) -> Array:
        """The samples in floating point."""
        if isinstance(self.tree, t.Data):
            return _cut(self.tree.values, first - (self.tree.start or 0), last - first + 1)
        if self.is_symbolic:
            raise LimitExceeded(
                f"{self.name} has symbols in it, and this is too large to work exactly. Put numbers for the "
                "symbols, or use 64 points at most."
            )
        if isinstance(self.tree, t.Samples):
            listed = np.array([rough(self.board.exact(each)) for each in self.tree.items])
            values = _cut(listed, first - (self.tree.start or 0), last - first + 1)
        elif (sequence := self.sequence) is not None:
            values = np.zeros(last - first + 1, complex)
            for piece in (sequence.disjoint(self.board.facts) or sequence).pieces:
                _add_piece(values, first, piece)
        elif last - first < _MOST_ONE_BY_ONE:
            values = np.array(list(map(rough, self.exact(first, last))))
        else:
            raise LimitExceeded(
                f"This formula is sampled one n at a time, and the limit is {_MOST_ONE_BY_ONE} samples. "
                "Pass its samples as a NumPy array."
            )
        require_finite(values)
        is_real = np.abs(values.imag).max() <= 1e-15 * np.abs(values.real).max()
        return np.ascontiguousarray(values.real) if is_real else values

    @property
    def period(self) -> Expr | None:
        sequence = self.sequence
        if sequence is None:
            return None if self.is_list else _stated_period(self.expression) or _found_period(self.expression)
        if any(piece != Piece(piece.formula) for piece in sequence.pieces):
            return None
        periods = [1]
        for mode in sequence.right_tail.modes:
            radius, angle = polar(mode.base)
            if mode.weights.degree or not equal(radius, ONE) or not (angle / sp.pi).is_Rational:
                return None
            periods.append((angle / (2 * sp.pi)).q)
        return sp.Integer(math.lcm(*periods))


def _found_period(expression: Expr) -> Expr | None:
    longest = some_period(expression)
    return sp.Integer(len(one_period(expression, longest))) if 0 < longest <= LONGEST_PERIOD else None


def _stated_period(expression: Expr) -> Expr | None:
    """The period of a formula in which n stands only modulo one number."""
    cycles = [part for part in expression.atoms(sp.Mod, Multiple) if not (part.args[0] - n).has(n)]
    periods = {part.args[1] for part in cycles}
    hidden = expression.xreplace({part: sp.Dummy() for part in cycles})
    return periods.pop() if len(periods) == 1 and not hidden.has(n) else None


def require_finite(values: Array) -> None:
    if not np.isfinite(values).all():
        raise LimitExceeded("The values here pass 1e308, the limit of floating point. Scale the input down.")


def _rational(value: complex) -> Expr:
    return sp.Rational(repr(value.real)) + sp.I * sp.Rational(repr(value.imag))


def _cut(values: Array, offset: int, count: int) -> Array:
    if offset >= 0 and offset + count <= len(values):
        return values[offset : offset + count]
    padded = np.zeros(count, values.dtype)
    inside = values[max(offset, 0) : max(offset + count, 0)]
    padded[max(-offset, 0) :][: len(inside)] = inside
    return padded


def _add_piece(values: Array, first: int, piece: Piece) -> None:
    low, high = max(released(piece.start), first), min(released(piece.stop), first + len(values) - 1)
    if low > high:
        return
    steps = np.arange(int(high - low) + 1)
    # Counting from the piece's own start keeps a far delay from overflowing.
    for mode in (piece.formula.delayed(-piece.start) if low == piece.start else piece.formula).modes:
        indices = steps if low == piece.start else steps + int(low)
        radius, angle = polar(released(mode.base))
        turn = angle / (2 * sp.pi)
        exactly = turn.is_Rational and turn.q < 2**32
        turns = indices * turn.p % turn.q / turn.q if exactly else indices * rough(turn).real
        weights = np.polyval([rough(released(c)) for c in reversed(mode.weights.coefficients)], 1.0 * indices)
        with np.errstate(all="ignore"):
            terms = weights * rough(radius).real ** indices * np.exp(2j * np.pi * turns)
        values[int(low) - first : int(high) - first + 1] += terms


def whole_number(board: Board, given: Typed, name: str, symbolic: bool = False) -> Expr:
    """A count of points."""
    value = None if isinstance(given.tree, t.Samples) else board.exact(given.tree)
    if value is None or not value.is_integer or value.is_positive is False:
        hint = ", or a symbol such as N" * symbolic
        raise Refused(
            f"{name} is a count, so it must be a positive integer{hint}, not {to_text(given.tree)}."
        )
    if value.is_Integer:
        require_points(int(value))
    elif not symbolic:
        raise Refused(f"This task works sample by sample, so {name} must be a number, such as 8.")
    else:
        board.facts.suppose(ONE, "<=", value)
    return value


def length(board: Board, given: Typed | None, signals: Many[Signal], symbolic: bool = False) -> Expr:
    """N as given, or else just enough to hold the sequences."""
    _bins_are_integers(board)
    N = whole_number(board, given, "N", symbolic) if given else _natural_length(board, signals)
    if not N.is_Integer and not symbolic:
        raise Refused("This task works sample by sample, so it needs a number for N, such as N = 8.")
    if N.is_Integer:
        require_points(int(N))
    if "N" not in map(str, N.free_symbols):
        _replace_symbol(board, "N", N)
        board.meanings["N"] = Meaning(board.write(N))
        for signal in signals:
            if "N" in t.free_names(signal.tree):
                signal.tree = t.substitute(signal.tree, {"N": board.write(N)})
                signal.__dict__.pop("extent", None)
    return N


def _natural_length(board: Board, signals: Many[Signal]) -> Expr:
    if any("N" in t.free_names(signal.tree) for signal in signals):
        return board.scope.symbol("N")
    lengths = []
    for signal in signals:
        extent = signal.typed_extent
        if extent is None:
            raise Refused(f"{signal.name} has no last sample, so give N, the number of points to take.")
        first, last = extent
        lengths.append(last + 1 - (first if first.is_negative else 0))
    return board.facts.largest(lengths)


def _bins_are_integers(board: Board) -> None:
    for name in _BIN_NAMES:
        symbol = board.scope.symbols.get(name)
        if symbol is not None and not symbol.is_integer:
            _replace_symbol(board, name, sp.Symbol(name, integer=True))
            board.warn(
                f"{name} is taken to be a bin, and so an integer. For a real number, use another name."
            )


def _replace_symbol(board: Board, name: str, value: Expr) -> None:
    """Put `value` for a parameter, in the assumptions too."""
    old = board.scope.symbols.pop(name, None)
    if old is None:
        return
    if value.is_Symbol and value.name == name:
        board.scope.symbols[name] = value

    def changed(relation: Relation) -> Relation:
        return replace(relation, left=relation.left.subs(old, value), right=relation.right.subs(old, value))

    board.facts.relations[:] = map(changed, board.facts.relations)
