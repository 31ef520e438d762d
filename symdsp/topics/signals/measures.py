"""What the `signal` task reports, and the definitions that its steps and its checks start from."""

from __future__ import annotations

from dataclasses import dataclass

from sympy import Expr

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import ALL_N, summation
from symdsp.derivation.record import Text


@dataclass
class Measures:
    """None is undecided. A period of 0 is none."""

    energy: Expr | None = None
    power: Expr | None = None
    period: Expr | None = None
    bounded: bool | None = None
    absolute_sum: Expr | None = None
    period_reason: Text = ()


def squared(x: Node) -> Node:
    return b.power(b.call("abs", x), b.number(2))


def energy(x: Node) -> Node:
    return summation(squared(x), "n", *ALL_N)


def power(x: Node) -> Node:
    return t.Bind("mean", squared(x), "n", ())


def absolute_sum(x: Node) -> Node:
    return summation(b.call("abs", x), "n", *ALL_N)
