"""Solve a difference equation by the one-sided z-transform."""

from __future__ import annotations

import sympy as sp

from symdsp.algebra.ratio import Ratio, Taps
from symdsp.algebra.roc import ROC
from symdsp.algebra.sequence import Sequence
from symdsp.algebra.symbols import ONE, ZERO, n
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.derivation.board import summation
from symdsp.derivation.record import Equation
from symdsp.derivation.signals import simplest_form
from symdsp.notation.transforms import tap_terms, write_ratio, write_taps, z_power
from symdsp.topics.signals.by_transform import transformed
from symdsp.topics.systems.classical import Problem
from symdsp.topics.systems.recurrence import State
from symdsp.topics.ztransform.rational_inverse import RationalInverse
from symdsp.topics.ztransform.regions import RegionChooser


def solve_by_transform(problem: Problem, advance: int, values: State) -> Sequence:
    """Transform the equation whose latest term is y[n + advance], with the samples that this calls for."""
    board, recurrence, write = problem.board, problem.recurrence, problem.board.write
    Y = t.Call(board.fresh(problem.y[0].upper(), "Y", "W"), (b.Z,))
    left = Taps.from_polynomial(recurrence.taps, -advance * ONE)
    drive = recurrence.forcing.delayed(-advance * ONE).within(ZERO, sp.oo, board.facts)
    bases = [root.value for root in recurrence.roots] + [mode.base for mode in drive.right_tail.modes]
    ring = ROC(board.facts.largest([ZERO, *(board.facts.modulus(p) for p in bases)]))
    lines: list[Equation] = []
    carried = []
    for delay, weight in left.terms:
        # A delay pulls samples from before 0 into the sum; an advance drops the first ones from it.
        indices = range(-int(delay), 0) if delay > 0 else range(-int(delay))
        sign = 1 if delay > 0 else -1
        extra = Taps.of((delay + k, sign * values[k]) for k in indices)
        carried += [(d, -weight * c) for d, c in extra.terms]
        named = [b.mul(b.number(sign), problem.sample(k), z_power(write, -delay - k)) for k in indices]
        own = b.mul(z_power(write, -delay), Y)
        series = summation(b.mul(problem.sample(n - delay), board.math("z^-n")), "n", t.ZERO, t.INFINITY)
        if delay != 0 and len(lines) < 6:
            lines.append(
                board.equation(series, b.add(own, *named), b.add(own, *tap_terms(write, extra)), ring=ring)
            )
    if lines:
        board.step(
            "difference.shift-terms",
            board.say(
                "Take the one-sided transform, with @Y for that of @y. Each shift brings in "
                "initial conditions.",
                Y=Y,
                y=problem.sample(n),
            ),
            *lines,
        )
    conditions, forced = Taps.of(carried), Ratio(Taps(()))
    right: t.Node = t.ZERO
    if drive.pieces:
        f = board.define(board.fresh("f", "g"), "n", simplest_form(board, drive))
        board.step(
            "difference.right-side",
            "Only the right side's samples at $n >= 0$ count.",
            board.equation(f, board.meanings[f.name].body),
        )
        F, forced = transformed(board, f, drive)
        right = board.meanings[F.name].body
    ratio = Ratio.sum([forced, Ratio(conditions)]) * Ratio(left) ** -ONE
    written = write_ratio(write, ratio)
    board.define(Y.name, "z", written)
    board.step(
        "difference.solve-for-transform",
        board.say("The equation is now algebraic. Move the conditions to the right, and solve for @Y.", Y=Y),
        board.equation(b.mul(write_taps(write, left), Y), b.add(right, write_taps(write, conditions))),
        board.equation(Y, written),
    )
    inverse = RationalInverse(board, Y, written, ratio)
    with board.under(
        "difference.invert",
        "A one-sided transform belongs to a sequence that starts at 0, so invert with the ROC "
        "outside every pole.",
    ):
        (choice,) = RegionChooser(board, inverse.analyse()).choices(t.Words("right-sided"))
        inverse.prepare()
        return inverse.invert(t.Call(board.fresh(f"{problem.y[0]}_c"), (b.N,)), choice)
