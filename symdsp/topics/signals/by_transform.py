"""Convolution as the product of two z-transforms."""

from __future__ import annotations

import sympy as sp
from sympy import Expr

from symdsp.algebra.ratio import Ratio
from symdsp.algebra.roc import ROC
from symdsp.algebra.sequence import Sequence
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.derivation.board import Board
from symdsp.derivation.record import Region
from symdsp.notation.transforms import write_ratio
from symdsp.topics.ztransform.forward import transform_steps
from symdsp.topics.ztransform.rational_inverse import RationalInverse
from symdsp.topics.ztransform.regions import RegionChooser


def share_a_region(board: Board, first: ROC, second: ROC) -> bool:
    """Whether two ROCs overlap. Where that depends on the parameters, it is supposed that they do."""
    edges = [(a.inner, c.outer) for a in (first, second) for c in (first, second)]
    if any(board.facts.at_most(outer, inner) for inner, outer in edges):
        return False
    for inner, outer in edges:
        if inner != 0 and outer is not sp.oo:
            board.facts.suppose(inner, "<", outer)
    return True


def transformed(board: Board, x: t.Call, sequence: Sequence) -> tuple[t.Call, Ratio]:
    """The transform, as a step with substeps, of a sequence that is known to have one."""
    name = t.Call(board.fresh(x.name.capitalize(), "G", "F"), (b.Z,))
    with board.under("convolve.transform", board.say("Transform @x.", x=x)):
        found = transform_steps(board, x, name.name, sequence)
    assert found is not None and found.ratio is not None
    return name, found.ratio


def invert_product(
    board: Board,
    y: t.Call,
    first: tuple[t.Call, Ratio],
    second: tuple[t.Call, Ratio],
    right_sided: list[Expr],
) -> Sequence:
    """Multiply, invert, and define y. `right_sided` are the poles that the two ROCs encircle."""
    ratio = first[1] * second[1]
    product = write_ratio(board.write, ratio)
    Y = board.define(board.fresh(y.name.capitalize(), "W", "V"), "z", product)
    board.step(
        "convolve.multiply",
        "Convolution in time is multiplication of the transforms.",
        board.equation(Y, b.mul(first[0], second[0]), product),
    )
    inverse = RationalInverse(board, Y, product, ratio)
    choice = RegionChooser(board, inverse.analyse()).encircling(right_sided)
    board.step(
        "z.roc",
        "The ROC of a product holds the overlap of the two ROCs, and is larger only if a pole cancels.",
        Region(board.write.ring(choice.roc), y),
    )
    inverse.prepare()
    return inverse.invert(y, choice)


def right_bases(*sequences: Sequence) -> list[Expr]:
    return [mode.base for sequence in sequences for mode in sequence.right_tail.modes]
