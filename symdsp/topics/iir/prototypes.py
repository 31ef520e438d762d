"""The poles and zeros of the analog lowpass filter of each family."""

from __future__ import annotations

import sympy as sp
from flint import acb, arb

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.figures import Plane
from symdsp.derivation.record import Equation
from symdsp.topics.iir.desk import Desk, S, and_so_on, decimal, ends, in_s
from symdsp.topics.iir.request import Request
from symdsp.topics.iir.sections import Cascade, Section, analog_tree, monic, pair


def lowpass(desk: Desk, request: Request, order: int) -> Cascade:
    """At the cutoff itself for a lowpass design, and at a cutoff of 1 for the others."""
    direct = request.band == "lowpass"
    radius = desk["Omega_c"] if direct else arb(1)
    scale = t.Sym("Omega_c") if direct else t.ONE
    opening = "" if direct else "Design a lowpass prototype with its cutoff at 1 first. "
    across = up = arb(1)
    if request.family != "butterworth":
        across, up = _ellipse(desk, request, order, opening)
        opening = ""
    sections, lines = [], []
    for k in range(1, (order + 1) // 2 + 1):
        share = sp.Rational(2 * k - 1, 2 * order)
        sine, cosine = (arb(share.p) / share.q).sin_cos_pi()
        single = 2 * k - 1 == order
        point = acb(-across) if single else acb(-across * sine, up * cosine)
        pole = radius / point.conjugate() if request.family == "chebyshev2" else radius * point
        zeros = pair(acb(0, radius / cosine)) if request.family == "chebyshev2" and not single else ()
        sections.append(Section((pole,) if single else pair(pole), zeros))
        lines.append((k, share))
    shown = [_pole(desk, request, scale, k, share, sections[k - 1]) for k, share in ends(lines)]
    guide = None if request.family == "chebyshev2" else (0, float(radius * across), float(radius * up))
    name = t.Call("H_a" if direct else "H_p", (S,))
    shape = Cascade(arb(1), tuple(sections))
    desk.board.step(
        "iir.analog-poles",
        desk.board.say(
            opening + _PLACES[request.family] + _halves(order) + and_so_on(lines),
            R=scale,
            N=order,
            twice=2 * order,
        ),
        *(line for each in shown for line in each),
        draw=[Plane(name, "s", tuple(map(decimal, shape.poles)), tuple(map(decimal, shape.zeros)), guide)],
    )
    return _assemble(desk, request, order, shape, name)


_PLACES = {
    "butterworth": "The @twice poles of the squared gain are spread evenly round a circle of radius $@R$. "
    "A stable filter takes those in the left half-plane, at the angles $pi/2 + (2k - 1) pi/(2N)$.",
    "chebyshev1": "The poles lie on the left half of that ellipse, at $@R (-a sin(theta) + j b cos(theta))$ "
    "with $theta = (2k - 1) pi/(2N)$.",
    "chebyshev2": "Type II inverts the points of that ellipse: with $theta = (2k - 1) pi/(2N)$, the poles "
    "are $@R/(-a sin(theta) - j b cos(theta))$. The zeros $j @R/cos(theta)$ make the stopband ripple.",
}


def _halves(order: int) -> str:
    return " Those below the real axis are the conjugates of these." * (order > 1)


def _ellipse(desk: Desk, request: Request, order: int, opening: str) -> tuple[arb, arb]:
    first = request.family == "chebyshev1"
    spread = (1 / desk["epsilon"] if first else desk["lambda"]).asinh() / order
    desk.step(
        "ellipse",
        opening + "The ripple sets the half-axes $a$ and $b$ of an ellipse, from which the poles come.",
        desk.let("phi", spread, "asinh(1/epsilon)/N" if first else "asinh(lambda)/N"),
        desk.let("a", spread.sinh(), "sinh(phi)"),
        desk.let("b", spread.cosh(), "cosh(phi)"),
    )
    return desk["a"], desk["b"]


_FORMULAS = {
    "butterworth": ("@R e^(j @turn)", "-@R"),
    "chebyshev1": ("@R (-a sin(@angle) + j b cos(@angle))", "-@R a"),
    "chebyshev2": ("@R/(-a sin(@angle) - j b cos(@angle))", "-@R/a"),
}


def _pole(
    desk: Desk, request: Request, scale: Node, k: int, share: sp.Rational, section: Section
) -> list[Equation]:
    board = desk.board

    def of_pi(part: sp.Rational) -> Node:
        return b.div(b.mul(b.number(part.p), t.PI), b.number(part.q))

    values = {"R": scale, "angle": of_pi(share), "turn": of_pi(share + sp.S.Half)}
    pole = decimal(section.poles[0])
    formula = board.math(_FORMULAS[request.family][len(section.poles) == 1], **values)
    lines = [board.equation(board.quantity(f"s{k}", pole), formula, pole)]
    if section.zeros:
        zero = decimal(section.zeros[0])
        lines.append(
            board.equation(board.quantity(f"q{k}", zero), board.math("j @R/cos(@angle)", **values), zero)
        )
    return lines


def _assemble(desk: Desk, request: Request, order: int, shape: Cascade, name: t.Call) -> Cascade:
    board = desk.board
    numbered = [(k, section) for k, section in enumerate(shape.sections, 1)]
    pairs = [
        board.equation(board.math("(s - @r)(s - conj(@r))", r=t.Sym(f"{letter}{k}")), in_s(monic(roots)))
        for k, section in ends(numbered)
        for letter, roots in (("s", section.poles), ("q", section.zeros))
        if len(roots) == 2
    ]
    if pairs:
        desk.step(
            "real-factors", "Each conjugate pair multiplies out to a factor with real coefficients.", *pairs
        )
    dips = request.family == "chebyshev1" and order % 2 == 0
    level = 1 / (1 + desk["epsilon"] ** 2).sqrt() if dips else arb(1)
    cascade = Cascade(level / shape.at(acb(0)).real, shape.sections)
    tree = analog_tree(cascade)
    board.define(name.name, "s", tree)
    wanted = board.math("1/sqrt(1 + epsilon^2)") if dips else t.ONE
    why = "An even order starts at the bottom of the ripple, so the" if dips else "The"
    board.step(
        "iir.analog-filter",
        board.say(f"{why} number in front is chosen to make the gain at $s = 0$ equal to $@g$.", g=wanted),
        board.equation(name, tree),
        implied=[board.equation(t.Call(name.name, (t.ZERO,)), wanted)],
    )
    return cascade
