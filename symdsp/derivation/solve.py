"""Run a task: read its inputs, let it write on a board, and check what it wrote."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import sympy as sp

from symdsp.algebra.draws import draw_values
from symdsp.algebra.equality import is_real
from symdsp.algebra.facts import Relation
from symdsp.base import tree as t
from symdsp.base.choices import chosen
from symdsp.base.errors import CheckFailed, LimitExceeded, Refused, nearest
from symdsp.base.limits import BRACKET_DEPTH
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.record import Derivation, Part
from symdsp.derivation.recordings import with_recordings
from symdsp.derivation.task import Input, Task, load
from symdsp.derivation.verify import check_steps
from symdsp.notation.inputs.values import Typed
from symdsp.notation.parser import require_short
from symdsp.notation.scope import Assumptions, Scope
from symdsp.notation.text import to_text
from symdsp.notation.writer import DECIMAL_PLACES, Writer

_TRUTHS = {"true": True, "yes": True, "false": False, "no": False, "1": True, "0": False}


def solve(task: Task, given: Mapping[str, Any]) -> Derivation:
    """The checked derivation. Raises `Refused` or `CheckFailed` in place of a doubtful answer."""
    try:
        return verified(task, derive(task, given))
    except RecursionError:
        raise LimitExceeded(
            f"This is nested too deep to work on: the limit is {BRACKET_DEPTH} levels at most. Simplify it."
        ) from None


def reworked(task: Task, derivation: Derivation, **changes: Any) -> Derivation:
    """Another problem, unchecked, with those inputs of this one that it takes, but for the changes."""
    names = {each.name for each in task.own_inputs}
    kept = {name: value for name, value in derivation.inputs.items() if name in names}
    integers = frozenset(name for name, symbol in derivation.symbols.items() if symbol.is_integer)
    comparisons = derivation.assumed + derivation.conditions
    return derive(task, {**kept, **changes, "assume": Assumptions(comparisons, integers)})


def derive(task: Task, given: Mapping[str, Any]) -> Derivation:
    inputs = _read_inputs(task, with_recordings(task, given))
    inputs.pop("channel", None)
    typed = [value for value in inputs.values() if isinstance(value, Typed)]
    assumed = inputs.pop("assume") or Assumptions()
    assumed = replace(assumed, comparisons=assumed.comparisons + sum((each.assumed for each in typed), ()))
    trees = [tree for each in typed for tree in (each.tree, each.region) if tree is not None]
    scope = Scope(trees, assumed)
    for name, value in inputs.items():
        if isinstance(value, Typed):
            inputs[name] = replace(
                value, tree=scope.respelled(value.tree), region=value.region and scope.respelled(value.region)
            )
    formulas = [
        tree for tree in trees if not isinstance(tree, t.Rel | t.Logic) or "z" not in t.free_names(tree)
    ]
    places = max(
        (node.places for tree in formulas for node in t.walk(tree) if isinstance(node, t.Num)), default=0
    )
    board = Board(scope, Writer(places and max(places, DECIMAL_PLACES)))
    for warning in (warning for each in typed for warning in each.warnings):
        board.warn(warning)
    try:
        load(task.solver)(board, **inputs)
    except Refused as error:
        readings = [
            f"{name} = {to_text(value.tree)}" for name, value in inputs.items() if isinstance(value, Typed)
        ]
        if not isinstance(error, LimitExceeded) and sum(map(len, readings)) < 300:
            error.args = (f"{error}\n    read as: {'; '.join(readings)}",)
        raise
    _state_divisors(board, board.parts)
    symbols, relations = scope.symbols.values(), scope.facts.relations
    return Derivation(
        task=task.name,
        question=board.question,
        inputs=inputs,
        steps=tuple(board.steps),
        parts=tuple(board.parts),
        warnings=tuple(board.warnings),
        assumed=tuple(map(scope.respelled, assumed.comparisons)),
        conditions=tuple(dict.fromkeys(_written(board, relation) for relation in scope.facts.conditions)),
        figures=tuple(board.figures),
        meanings=board.meanings,
        draws=tuple(draw_values(symbols, relations, board.draws)),
        example=next(iter(draw_values(symbols, relations, 1, pleasant=True)), {}),
        symbols=dict(scope.symbols),
        relations=tuple(relations),
    )


def verified(task: Task, derivation: Derivation) -> Derivation:
    checks = (*check_steps(derivation), *load(task.checker)(derivation))
    failed = [check.name for check in checks if check.passed is False]
    if failed:
        raise CheckFailed(
            f"A cross-check failed, so no answer is given. It could not confirm this: {failed[0]} "
            "That is a fault in symdsp; please report the problem as you typed it."
        )
    warnings = derivation.warnings
    if not any(check.passed for check in checks):
        warnings += ("No cross-check could be run on this problem, so the answer is unconfirmed.",)
    return replace(derivation, checks=checks, warnings=warnings)


def _read_inputs(task: Task, given: Mapping[str, Any]) -> dict[str, Any]:
    declared = {each.name: each for each in task.inputs}
    for key in given:
        if key not in declared:
            raise Refused(f"{task.name} has no input '{key}'. {nearest(key, declared)}")
    inputs = {}
    for name, each in declared.items():
        value = given.get(name)
        if isinstance(value, str) and not value.strip() and not each.required:
            value = None
        if value is None and each.required:
            raise Refused(f"{task.name} needs its input {name}. {each.help}")
        inputs[name] = each.default if value is None else _read(each, value)
    return inputs


def _read(declared: Input, value: Any) -> Any:
    if isinstance(value, Typed | Assumptions):
        return value
    if declared.reader:
        return load(declared.reader)(require_short(value) if isinstance(value, str) else value)
    if declared.is_flag:
        if str(value).strip().lower() not in _TRUTHS:
            raise Refused(f"{declared.name} is true or false, not '{value}'.")
        return _TRUTHS[str(value).strip().lower()]
    word = chosen(str(value), declared.choices, dict(declared.aliases))
    if word is None:
        raise Refused(f"There is no {declared.name} '{value}'. {nearest(str(value), declared.choices)}")
    return word


def _state_divisors(board: Board, parts: list[Part] | tuple[Part, ...]) -> None:
    """An answer that divides by an expression in the parameters holds only where that is not zero."""
    for part in parts if board.scope.symbols else ():
        if isinstance(part.value, tuple):
            for inner in part.value:
                _state_divisors(board, inner)
        elif isinstance(part.value, Node):
            for node in t.walk(part.value):
                below = node.bottom if isinstance(node, t.Div) else t.ONE
                for factor in below.factors if isinstance(below, t.Mul) else (below,):
                    base = factor.base if isinstance(factor, t.Pow) else factor
                    names = t.free_names(base)
                    if names and names <= board.scope.symbols.keys():
                        _require_nonzero(board, board.exact(base))


def _require_nonzero(board: Board, divisor: sp.Expr) -> None:
    if divisor.is_Pow and divisor.exp == sp.S.Half:
        divisor = divisor.base
    if not is_real(divisor):
        sizes = [board.facts.modulus(term) for term in sp.Add.make_args(divisor)]
        if all(size.is_Rational for size in sizes) and 2 * max(sizes) > sum(sizes):
            return  # one term outweighs the rest, as in 2 − e^(jω)
        if not any(relation.gap == divisor for relation in board.facts.conditions):
            board.facts.conditions.append(Relation(sp.S.Zero, "!=", divisor))
        return
    divisor = divisor.as_content_primitive()[1]
    negative = sp.Add(*(term for term in sp.Add.make_args(divisor) if term.could_extract_minus_sign()))
    board.facts.suppose(-negative, "!=", divisor - negative)


def _written(board: Board, relation: Relation) -> Node:
    left, operator, right = relation.left, str(relation.operator), relation.right
    if not left.free_symbols or (operator == "!=" and right.free_symbols and str(right) < str(left)):
        left, operator, right = right, operator.replace("<", ">"), left
    return t.Rel((board.write(left), board.write(right)), (operator,))
