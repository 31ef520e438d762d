"""What the tasks share about continuous variables: time, frequency and the sampling period."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

import sympy as sp
from sympy import Expr

from symdsp.algebra.equality import is_real
from symdsp.algebra.piecewise import Order
from symdsp.algebra.scalars import tidy
from symdsp.algebra.symbols import ONE, ZERO, Step
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.record import Text
from symdsp.notation.inputs.units import Measured
from symdsp.notation.inputs.values import Typed
from symdsp.notation.lower import Lowering
from symdsp.notation.text import to_text

TIME, ANGLE = t.Sym("t"), t.Sym("omega")
CIRCLE = t.Pow(t.E, t.Mul((t.J, ANGLE)))
omega = sp.Symbol("omega", real=True)
_FINE = t.Num(Fraction(1, 10**7))


class _Continuous(Lowering):
    """Steps and cases may switch between the integers."""

    def call(self, name: str, args: list[Expr]) -> Expr:
        return Step(args[0]) if name == "u" else super().call(name, args)

    def _link(self, left: Expr, operator: str, right: Expr) -> Expr:
        if operator in ("=", "!="):
            raise Refused("A case of a continuous variable is a range, as in 0 <= t < 1, and not one point.")
        gap = left - right if ">" in operator else right - left
        if gap.is_infinite:
            return ONE if gap is sp.oo else ZERO
        return Step(gap) if "=" in operator else 1 - Step(-gap)


def in_variable(board: Board, tree: Node, variable: str) -> Expr:
    """The expression, with the algebra's n standing for `variable`."""
    return _Continuous(board.scope.symbol)(t.substitute(tree, {variable: b.N}))


def reserve(board: Board, name: str, role: str) -> None:
    """Take a name off the list of parameters."""
    symbol = board.scope.symbols.pop(name, None)
    if symbol is not None and any(relation.gap.has(symbol) for relation in board.facts.relations):
        raise Refused(f"{name} is {role} here, so nothing can be assumed of it. Take it out of assume.")


def refuse_omega(*inputs: Typed | None) -> None:
    if any(each and t.free_names(each.tree) & {"w", "omega"} for each in inputs):
        raise Refused("ω is the frequency variable here, so it cannot be a parameter. Call yours w0.")


def single_number(board: Board, typed: Typed, name: str) -> Expr:
    """A real number, or a formula in the parameters."""
    if isinstance(typed.tree, t.Samples | t.Cases) or t.free_names(typed.tree) & {"n", "z", "t"}:
        raise Refused(f"{name} is one number or a letter, and not {to_text(typed.tree)}.")
    value = board.exact(typed.tree)
    if value.has(sp.oo, -sp.oo, sp.nan, sp.zoo) or not is_real(value):
        raise Refused(f"{name} must be a finite real number, and not {to_text(typed.tree)}.")
    return value


def positive(board: Board, typed: Typed, name: str) -> Expr:
    value = single_number(board, typed, name)
    if Order(board.facts).compare(value, ZERO, 1) <= 0:
        raise Refused(f"{name} must be positive, and not {to_text(typed.tree)}.")
    return value


@dataclass(frozen=True)
class Clock:
    """The sampling period, and how the question gave it."""

    period: Expr
    tree: Node
    given: Text

    def bound(self, tree: Node) -> Node:
        """A T in a formula is the sampling period."""
        return tree if "T" in t.free_names(self.tree) else t.substitute(tree, {"T": self.tree})


def read_clock(board: Board, T: Measured | None, fs: Measured | None) -> Clock | None:
    """Also gives the checks the meaning of T."""
    if T and fs:
        raise Refused("Give the period T or the rate fs, and not both.")
    if "s" in board.scope.symbols and board.scope.symbols.keys() & {"f_s", "F_s", "T_s"}:
        raise Refused("fs would be read here as f times s. Write it f_s, in assume too.")
    if T:
        period = positive(board, T, "T")
        given = (
            board.say("with the period $T = @T$", T=T.tree)
            if T.tree != t.Sym("T")
            else board.say("with the period $T$")
        )
        given += (" s",) * period.is_number
    elif fs:
        period = tidy((2 * sp.pi if fs.unit == "rad/s" else 1) / positive(board, fs, "fs"))
        given = board.say("at @rate @unit", rate=fs.tree, unit=fs.unit or "Hz")
    else:
        return None
    tree = board.write(period)
    if "T" not in t.free_names(tree):
        reserve(board, "T", "the sampling period")
        board.quantity("T", tree)
    elif tree != t.Sym("T"):
        raise Refused("T names the sampling period, so the period cannot be a formula in T. Use T0.")
    return Clock(period, tree, given)


def with_sharp_steps(node: Node, unit: Node) -> Node:
    """The evaluator allows a step's argument the slack of an index, so count it in small units."""
    node = t.map_children(node, lambda child: with_sharp_steps(child, unit))
    if isinstance(node, t.Rel) or (isinstance(node, t.Call) and node.name == "u"):
        return t.map_children(node, lambda x: x if t.INFINITY in t.walk(x) else t.Div(x, unit))
    return node


def frequency_axis(board: Board) -> sp.Symbol:
    """Ω, unless a parameter has that name."""
    return sp.Symbol(board.dummy("Omega", "W").name, real=True)


def define_analog(board: Board, name: str, body: Node, axis: sp.Symbol) -> t.Call:
    """A transform that is written X(jΩ)."""
    call = board.define(name, "s_j", t.substitute(body, {axis.name: b.div(t.Sym("s_j"), t.J)}))
    return b.call(call.name, b.mul(t.J, t.Sym(axis.name)))


def define_periodic(board: Board, name: str, body: Node) -> t.Call:
    """A transform that is written X(e^(jω)), from its formula over one period."""
    board.define(name, "z", t.substitute(with_sharp_steps(body, _FINE), {ANGLE.name: b.call("arg", b.Z)}))
    return b.call(name, CIRCLE)
