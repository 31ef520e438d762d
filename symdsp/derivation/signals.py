"""Put a typed sequence on the board: name it, vet its cases, and find its normal form."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from itertools import combinations
from typing import TypeVar

import sympy as sp
from sympy import Expr

from symdsp.algebra.facts import Facts
from symdsp.algebra.normalise import NoNormalForm, normalise
from symdsp.algebra.periodic import with_combs
from symdsp.algebra.sequence import Sequence
from symdsp.algebra.summation import sift_sums
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.notation.inputs.values import Typed
from symdsp.notation.lower import Lowering
from symdsp.notation.sequences import write_samples, write_sequence
from symdsp.notation.text import to_text
from symdsp.notation.vocabulary import FUNCTIONS

Form = TypeVar("Form")


def names_for(board: Board, typed: Typed, default: str = "x") -> tuple[str, str]:
    """Names for a sequence and its transform, such as h and H, after the one that was typed."""
    name = (
        typed.name
        if typed.name and typed.name[0].lower() not in "nzuej" and typed.name not in FUNCTIONS
        else default
    )
    small = name[0].lower() + name[1:]
    return board.fresh(small, default, "g", "f"), board.fresh(small.capitalize(), default.upper(), "G", "F")


def sequence_expression(board: Board, tree: Node) -> Expr:
    lower = Lowering(board.scope.symbol, board.scope.held)
    for cases in (node for node in t.walk(tree) if isinstance(node, t.Cases)):
        for (a, first), (b, second) in combinations(zip(cases.values, cases.conditions, strict=True), 2):
            shared = normalise(lower.gate(first) * lower.gate(second), board.facts)
            if shared.is_zero(board.facts) is not True:
                raise Refused(
                    f"The cases {to_text(a)} for {to_text(first)} and {to_text(b)} for {to_text(second)} "
                    "overlap, so some n is given twice. Make their ranges disjoint."
                )
    return sift_sums(lower(tree))


def normal_form(board: Board, tree: Node) -> Sequence:
    if isinstance(tree, t.Samples):
        values = enumerate(map(board.exact, tree.items), tree.start or 0)
        return Sequence.from_samples((sp.Integer(place), value) for place, value in values)
    return closed_form(board, sequence_expression(board, tree), normalise)


def closed_form(board: Board, expr: Expr, convert: Callable[[Expr, Facts], Form]) -> Form:
    """What `convert` makes of the expression, if need be with its periodic parts as combs."""
    try:
        return convert(expr, board.facts)
    except NoNormalForm as error:
        with suppress(NoNormalForm):
            return convert(with_combs(expr), board.facts)
        raise no_closed_form(board, error.part) from None


def no_closed_form(board: Board, part: Expr) -> Refused:
    shown = to_text(board.write(part))
    return Refused(
        f"No closed form is known here for a sequence with {shown} in it. Use terms like n^k a^n cos(wn) "
        "with steps, or cut the sequence to a finite range."
    )


def simplest_form(board: Board, sequence: Sequence) -> Node:
    """As it stands, or with overlapping pieces merged if that is shorter."""
    forms = [write_sequence(board.write, sequence)]
    if all(piece.start == piece.stop for piece in sequence.pieces):
        return forms[0]
    for variant in (sequence, sequence.disjoint(board.facts) if len(sequence.pieces) > 1 else None):
        if variant is not None and variant.cut_at_origin() != sequence:
            forms.insert(
                0 if variant is sequence else len(forms), write_sequence(board.write, variant.cut_at_origin())
            )
    samples = sequence.samples(board.facts, most=8) if sequence.is_finite else None
    if samples is not None:
        forms.append(write_sequence(board.write, Sequence.from_samples(samples)))
    return min(forms, key=t.size)


def in_decimals(board: Board, sequence: Sequence) -> Node | None:
    """The sequence with rounded numbers, if its exact ones are hard to read."""
    numbers = sequence.numbers
    if any(value.free_symbols or value.has(sp.Float) for value in numbers) or all(
        value.is_Rational for value in numbers
    ):
        return None
    exact = write_sequence(board.write, sequence)
    surds = [node for node in t.walk(exact) if isinstance(node, t.Call) and "n" not in t.free_names(node)]
    carriers = {node.name for node in t.walk(exact) if isinstance(node, t.Call) and node not in surds}
    if len(surds) < 3 and all(node.name == "sqrt" for node in surds) and not {"cos", "sin"} <= carriers:
        return None

    return write_sequence(board.write, sequence.rounded(lambda value: value.is_Integer))


def other_forms(board: Board, sequence: Sequence) -> list[Node | None]:
    return [as_list(board, sequence), in_decimals(board, sequence)]


def as_list(board: Board, sequence: Sequence) -> Node | None:
    """A short finite sequence as a list with its origin."""
    samples = sequence.samples(board.facts, most=24) if sequence.is_finite else None
    return write_samples(board.write, samples) if samples and len(samples) > 1 else None
