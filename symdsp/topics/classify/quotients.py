"""An impulse response that is a normal form over a polynomial in n, such as u[n − 1]/n² or a squared sinc."""

from __future__ import annotations

from contextlib import suppress

import sympy as sp
from sympy import Expr

from symdsp.algebra.normalise import NoNormalForm, normalise
from symdsp.algebra.samples import value_at
from symdsp.algebra.symbols import ONE, n
from symdsp.derivation.board import Board
from symdsp.topics.systems.properties import Truth, all_true, compared, is_causal


def causal_and_summable(board: Board, h: Expr) -> tuple[bool, Truth] | None:
    """None for any other sequence. A term of steady size is summable just when it falls at least as 1/n²."""
    with suppress(NoNormalForm):
        normalise(h, board.facts)
        return None
    top, bottom = sp.fraction(sp.together(h))
    below = sp.Mul(*(factor for factor in sp.Mul.make_args(bottom) if factor.is_polynomial(n)))
    if below.free_symbols != {n}:
        return None
    try:
        above = normalise(top * below / bottom, board.facts)
    except NoNormalForm:
        return None
    causal, divisor = is_causal(board, above), sp.Poly(below, n)
    if not isinstance(causal, bool):
        return None
    for place in sp.roots(divisor, filter="Z"):
        value_at(h, place)  # refuses a division by zero
    truths = []
    for tail, side in ((above.right_tail, 1), (above.left_tail, -1)):
        for mode in tail.modes:
            small, large = (board.facts.modulus(mode.base), ONE)[::side]
            fast = divisor.degree() - mode.weights.degree > 1
            truths.append(compared(board, small, "<=" if fast else "<", large))
    return causal, all_true(truths)
