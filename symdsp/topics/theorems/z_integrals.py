"""The two properties of the z-transform that are contour integrals: multiplication and Parseval's."""

from __future__ import annotations

import sympy as sp
from sympy import Expr

from symdsp.algebra.formula import Formula
from symdsp.algebra.ratio import Ratio
from symdsp.algebra.roc import ROC
from symdsp.algebra.sequence import Sequence
from symdsp.algebra.summation import energy_of
from symdsp.algebra.symbols import ONE, ZERO, z
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import ALL_N, Board, integral, summation
from symdsp.derivation.figures import PoleZero
from symdsp.derivation.signals import simplest_form
from symdsp.notation.transforms import write_ratio
from symdsp.topics.theorems.z_statements import MIRROR
from symdsp.topics.ztransform.forward import Transform, lowest_terms, transform_steps
from symdsp.topics.ztransform.rational_inverse import RationalInverse
from symdsp.topics.ztransform.regions import RegionChooser


def as_expression(ratio: Ratio | None) -> Expr:
    assert ratio is not None
    return ratio.top.expression() / sp.Mul(*(factor.expression() ** count for factor, count in ratio.bottom))


def _circle(board: Board, roc: ROC) -> Expr:
    """A radius within the ROC."""
    return (2 * roc.inner or ONE) if roc.outer is sp.oo else (roc.inner + roc.outer) / 2


def multiplication(
    board: Board, g: t.Call, G: t.Call, known: list[Transform], direct: Transform, place: int
) -> Node:
    first, second = (each.roc for each in known)
    radius, angle = board.quantity("rho", _circle(board, first)), board.dummy("theta", "phi")
    point = board.math("@r e^(j @angle)", r=radius, angle=angle)
    size = _circle(board, first)
    ring = ROC(second.inner * size, second.outer * size)

    def round_the_circle(body: Node) -> Node:
        return b.mul(board.math("1/(2 pi)"), integral(body, angle.name, t.Neg(t.PI), t.PI))

    contour = round_the_circle(b.mul(b.call("X", point), b.call("Y", b.div(b.Z, point))))
    board.step(
        "theorem.z.multiplication",
        board.say(
            "In general, write $x[n]$ as its inversion integral, round a circle of radius @r in its ROC. "
            "Summing over $n$ under the integral then gives $Y$.",
            r=radius,
        ),
        board.equation(
            board.math("x[n]"), round_the_circle(b.mul(b.call("X", point), b.power(point, b.N))), span=(-3, 5)
        ),
        board.equation(summation(board.math("x[n] y[n] z^-n"), "n", *ALL_N), contour, ring=ring),
    )
    board.steps.insert(place, board.steps.pop())
    result = write_ratio(board.write, _contour_product(board, known))
    board.step(
        "theorem.apply",
        "Evaluate the integral by its residues. A pole $p$ of $X$ and a pole $q$ of $Y$, on the "
        "same side of their "
        "ROCs, give a pole at $p q$.",
        board.equation(G, contour, result, ring=ring),
    )
    return result


def _contour_product(board: Board, known: list[Transform]) -> Ratio:
    """The integral's residues: each transform's fractions, paired off by the side that they lie on."""
    with board.silently():
        product = Sequence.on(Formula.term())
        for name, each in zip("XY", known, strict=True):
            assert each.ratio is not None
            inverse = RationalInverse(board, b.call(name, b.Z), each.node, each.ratio)
            chooser = RegionChooser(board, inverse.analyse())
            inside = [
                point
                for point, radius in chooser.radii.items()
                if board.facts.at_most(radius, each.roc.inner)
            ]
            inverse.prepare()
            product = product.times(
                inverse.invert(t.Call(board.fresh("c_r"), (b.N,)), chooser.encircling(inside)), board.facts
            )
        found = transform_steps(
            board,
            board.define(board.fresh("c_r"), "n", simplest_form(board, product)),
            board.fresh("C_r"),
            product,
        )
    assert found is not None and found.ratio is not None
    return lowest_terms(found.ratio)


def parseval(board: Board, x: Sequence, known: Transform, place: int) -> None:
    energy = energy_of(x, board.facts)
    if energy is sp.oo:
        raise Refused(
            "Parseval's relation needs the unit circle in the ROC, and this sequence has infinite "
            "energy. Choose one that dies away."
        )
    angle = board.dummy("w", "theta")
    circle, defined = board.math("e^(j @w)", w=angle), summation(board.math("|x[n]|^2"), "n", *ALL_N)

    def averaged(body: Node) -> Node:
        return b.mul(board.math("1/(2 pi)"), integral(body, angle.name, t.Neg(t.PI), t.PI))

    spectrum = averaged(board.math("|X(@z)|^2", z=circle))
    board.step(
        "theorem.z.parseval",
        "In general, write $x[n]$ as its inversion integral round the unit circle, and multiply "
        "by $conj(x[n])$. "
        "Summing over $n$ under the integral then gives the conjugate of $X$.",
        board.equation(
            board.math("x[n]"),
            averaged(b.mul(b.call("X", circle), board.math("e^(j @w n)", w=angle))),
            span=(-3, 5),
        ),
        board.equation(defined, spectrum),
    )
    board.steps.insert(place, board.steps.pop())
    function = as_expression(known.ratio)
    square = Ratio.read(function * function.xreplace({sp.I: -sp.I}).xreplace({z: 1 / z}))
    written = write_ratio(board.write, square)
    S, r = board.define(board.fresh("S", "P"), "z", written), t.Call(board.fresh("r", "c"), (b.N,))
    inverse = RationalInverse(board, S, written, square)
    with board.under(
        "theorem.apply",
        board.say(
            "On the unit circle the integrand is @S, so the integral is the sample at 0 of its "
            "stable inverse.",
            S=S,
        ),
        board.equation(S, board.math("X(z) " + MIRROR), written),
    ):
        (choice,) = RegionChooser(board, inverse.analyse()).choices(t.Words("stable"))
        inverse.prepare()
        result = inverse.invert(r, choice).at(ZERO, board.facts)
        board.step(
            "theorem.read-sample",
            "Read off the sample at 0.",
            board.equation(spectrum, b.call(r.name, t.ZERO), result),
        )
    board.step(
        "theorem.directly",
        "To confirm it, add the squared samples directly.",
        board.equation(defined, energy),
    )
    board.answer("result", defined, result)
    board.draw(PoleZero(board.math("X(z)"), known.node, board.write.ring(known.roc)))
