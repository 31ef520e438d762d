"""Samples of a rational DTFT: their inverse DFT is the endless sequence, aliased in time."""

from __future__ import annotations

from dataclasses import dataclass

import sympy as sp
from sympy import Expr

from symdsp.algebra.polar_form import polar
from symdsp.algebra.scalars import tidy
from symdsp.algebra.symbols import ONE, n
from symdsp.base import build as b
from symdsp.base.tree import Node
from symdsp.topics.dft.desk import Desk, item
from symdsp.topics.dft.signals import Signal


@dataclass(frozen=True)
class OnePole:
    """weight/(1 − pole·e^(−j2πk/N))."""

    weight: Expr
    pole: Expr


def one_pole_terms(spectrum: Signal, N: Expr) -> list[OnePole] | None:
    """The terms of a spectrum that is a sum of such fractions, with no pole on the unit circle."""
    if spectrum.is_list:
        return None
    twiddle, terms = sp.Dummy(), []
    for term in sp.Add.make_args(spectrum.expression.xreplace({sp.exp(-2 * sp.pi * sp.I * n / N): twiddle})):
        top, bottom = term.as_numer_denom()
        if term.has(n) or top.has(twiddle) or not bottom.is_polynomial(twiddle):
            return None
        coefficients = sp.Poly(bottom, twiddle).all_coeffs()
        if len(coefficients) != 2 or coefficients[1] == 0:
            return None
        terms.append(OnePole(tidy(top / coefficients[1]), tidy(-coefficients[0] / coefficients[1])))
    return None if any(polar(term.pole)[0] == 1 for term in terms) else terms


def work(desk: Desk, terms: list[OnePole]) -> Node:
    board, lines, pieces = desk.board, [], []
    for term in terms:
        radius = polar(term.pole)[0]
        for unit in (ONE, -ONE) if radius.free_symbols else ():
            board.facts.suppose(radius, "!=", unit)
        words = {"c": term.weight, "p": term.pole, "N": desk.N}
        piece = desk.math("(@c @p^n)/(1 - @p^@N)", **words)
        template = "sum(@piece W_N^(k n), n=0..@last) = @c/(1 - @p W_N^k)"
        lines.append(desk.line(template, "k", piece=piece, last=desk.N - 1, **words))
        pieces.append(piece)
    desk.step(
        "dft.geometric-pair",
        "Each fraction is the DFT of an exponential: sum the geometric series, and use $W_N^N = 1$.",
        *lines,
    )
    desk.step(
        "dft.aliasing",
        "A DFT belongs to one sequence only. The divisor is time aliasing: sampling the DTFT at @N points "
        "adds up copies of the endless exponential, @N samples apart.",
        desk.equation(item("x", "n"), b.add(*pieces), over="n"),
        N=desk.N,
    )
    return b.add(*pieces)
