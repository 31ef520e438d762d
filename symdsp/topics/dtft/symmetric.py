"""Taps that mirror each other, and so pair into cosines or sines."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import sympy as sp
from sympy import Expr

from symdsp.algebra.balls import rough
from symdsp.algebra.equality import equal, is_real
from symdsp.algebra.polar_form import polar
from symdsp.algebra.ratio import Taps
from symdsp.algebra.roots import factors
from symdsp.algebra.scalars import conjugate, tidy, total
from symdsp.algebra.symbols import HALF, ONE, ZERO, parameters
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.notation.spectra import multiple, sinusoids

MOST_ROOTS = 24


def scaled(taps: Taps, weight: Expr, delay: Expr = ZERO) -> Taps:
    return Taps.of((sp.expand(d + delay), c * weight) for d, c in taps.terms)


@dataclass(frozen=True)
class Symmetric:
    """taps = e^(j(angle − delay·ω))·scale·wave, where the wave is real."""

    taps: Taps
    angle: Expr
    delay: Expr
    scale: Expr
    wave: Node
    positive: bool  # whether the wave is never negative for |ω| < π


def symmetric(board: Board, taps: Taps) -> Symmetric | None:
    """If the taps mirror each other about their centre, so that they pair into cosines or sines."""
    (first, head), (last, tail) = taps.terms[0], taps.terms[-1]
    if not equal(head * conjugate(head), tail * conjugate(tail)):
        return None
    if is_real(head) and is_real(tail):
        angle = ZERO if equal(head, tail) else sp.pi / 2
    else:
        angle = sp.expand(
            (polar(head)[1] + polar(tail)[1] + sp.pi * int(not equal(polar(head)[0], polar(tail)[0]))) / 2
        )
    centre = sp.expand((first + last) / 2)
    centred = scaled(taps, sp.exp(-sp.I * angle), -centre)
    if sinusoids(board.write, centred, imaginary=True):
        return None
    waves = sinusoids(board.write, centred)
    if len(waves) == 1:
        positive = waves[0][1] in (t.ONE, b.call("cos", multiple(HALF)))
        return Symmetric(taps, angle, centre, waves[0][0], waves[0][1], positive)
    scale = _plain_scale([weight for weight, _ in waves], bool(board.write.decimals))
    waves = [(tidy(weight / scale), wave) for weight, wave in waves]
    swing = total(board.facts.modulus(weight) for weight, _ in waves[1:])
    positive = waves[0][1] == t.ONE and (bool(board.facts.at_most(swing, waves[0][0])) or _is_a_square(waves))
    positive = positive or (waves[0][1] == t.ONE and _keeps_its_sign(taps))
    return Symmetric(taps, angle, centre, scale, b.add(*board.write.weighted(waves)), positive)


def _keeps_its_sign(taps: Taps) -> bool:
    """Whether every root on the unit circle has an even order."""
    if not taps.is_dense or any(parameters(weight) for _, weight in taps.terms):
        return False
    poly = taps.dense()[1]
    if poly.degree > MOST_ROOTS or (poly.degree > 4 and not poly.is_rational):
        return False
    odd = (np.roots([rough(c) for c in factor.coefficients]) for factor, count in factors(poly) if count % 2)
    return all(np.all(abs(abs(each) - 1) > 1e-3) for each in odd)


def _is_a_square(waves: list[tuple[Expr, Node]]) -> bool:
    """Whether it is 1 + a² ± 2a·cos."""
    return len(waves) == 2 and equal(waves[0][0], 1 + waves[1][0] ** 2 / 4)


def _plain_scale(weights: list[Expr], decimals: bool) -> Expr:
    """What to take out so that no weight is a fraction and the first is not negative."""
    below = ONE
    if not decimals and not any(weight.has(sp.Float) for weight in weights):
        below = sp.lcm_list([sp.fraction(sp.together(weight))[1] for weight in weights])
    first = tidy(weights[0] * below)
    negative = first.could_extract_minus_sign() if parameters(first) else rough(first).real < 0
    return (-1 if negative else 1) / below
