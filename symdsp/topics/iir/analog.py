"""An analog system function, in the factors that it was typed in, with its poles and zeros."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

import sympy as sp
from sympy import Expr

from symdsp.algebra.polynomial import Polynomial
from symdsp.algebra.ratio import NotRational, Ratio
from symdsp.algebra.roots import Root, factor_roots, factors, in_order
from symdsp.algebra.scalars import rectangular, square_root, tidy
from symdsp.algebra.symbols import ONE, ZERO, z
from symdsp.base import build as b
from symdsp.base.errors import Refused
from symdsp.base.limits import require_degree
from symdsp.base.tree import Node, Sym
from symdsp.derivation.board import Board
from symdsp.notation.transforms import in_powers

S = Sym("s")
Factors = tuple[tuple[Polynomial, int], ...]
_VARIABLE = Polynomial((ZERO, ONE))


@dataclass(frozen=True)
class Analog:
    """gain·top/bottom, with no common factor. `name` is H_a(s), and `tree` is its formula."""

    name: Node
    tree: Node
    gain: Expr
    top: Factors
    bottom: Factors

    @property
    def excess(self) -> int:
        """How many more poles than zeros."""
        return degree(self.bottom) - degree(self.top)

    @property
    def lead(self) -> Expr:
        """The gain in front when every factor is monic."""
        above, below = (sp.Mul(*(p[p.degree] ** k for p, k in side)) for side in (self.top, self.bottom))
        return tidy(self.gain * above / below)


def degree(product: Factors) -> int:
    return sum(poly.degree * count for poly, count in product)


def expanded(product: Factors) -> Polynomial:
    return Polynomial.product(poly**count for poly, count in product)


def written(board: Board, product: Factors) -> Node:
    return b.mul(*(b.power(in_powers(board.write, poly, S), b.number(count)) for poly, count in product))


def read(board: Board, tree: Node) -> Analog:
    name = board.define("H_a", "s", tree)
    # s is a variable here, and no parameter to be drawn at random.
    expr = board.exact(tree).xreplace({board.scope.symbols.pop("s"): 1 / z})
    try:
        gain, top, bottom = _typed_factors(expr)
    except NotRational:
        raise Refused(
            "H(s) must be a ratio of polynomials in s, with numbers for their degrees. "
            "A delay such as e^(-s) has no poles to map: leave it out, and delay H(z) by whole samples."
        ) from None
    if gain == 0:
        raise Refused("This H(s) is zero, so there is no filter to convert.")
    require_degree(max(degree(top), degree(bottom)))
    analog = Analog(name, tree, gain, top, bottom)
    above, below = irreducible(top), irreducible(bottom)
    if common := above & below:
        top, bottom = tuple((above - common).items()), tuple((below - common).items())
        tree = b.div(b.mul(board.write(analog.lead), written(board, top)), written(board, bottom))
        board.step(
            "iir.cancel",
            board.say("Cancel the common factor $@f$ first.", f=written(board, tuple(common.items()))),
            board.equation(name, tree),
        )
        analog = Analog(name, tree, analog.lead, top, bottom)
    if not top and not bottom:
        raise Refused("This H(s) is a constant: it has no poles or zeros to map, and H(z) is the same gain.")
    return analog


def _typed_factors(expr: Expr) -> tuple[Expr, Factors, Factors]:
    """Of an expression in which z⁻¹ stands for s."""
    gain = ONE
    counts: Counter[Polynomial] = Counter()
    for factor in sp.Mul.make_args(expr):
        base, count = factor.as_base_exp() if factor.is_Pow and factor.exp.is_Integer else (factor, 1)
        if not factor.has(z):
            gain *= factor
            continue
        ratio = Ratio.read(base)
        shift, poly = ratio.top.dense()
        if not shift.is_Integer:
            raise NotRational("A power of s is symbolic.")
        if not poly and count < 0:
            raise Refused("This divides by zero. Check the denominators.")
        if poly.degree < 1:
            gain *= poly[0] ** count
        else:
            counts[poly] += int(count)
        counts[_VARIABLE] += int(shift * count)
        for below, times in ratio.bottom:
            counts[below.dense()[1]] -= int(count) * times
    ordered = sorted(counts.items(), key=lambda item: (item[0].degree, item[0] != _VARIABLE))
    top, bottom = (tuple((poly, side * k) for poly, k in ordered if side * k > 0) for side in (1, -1))
    return tidy(gain), top, bottom


def irreducible(product: Factors) -> Counter[Polynomial]:
    """Monic factors, split as far as they go."""
    found: Counter[Polynomial] = Counter()
    for poly, count in product:
        for piece, times in [(poly, 1)] if poly == _VARIABLE else factors(poly.reversed()):
            found[piece if poly == _VARIABLE else piece.reversed()] += count * times
    return found


def roots_of(board: Board, product: Factors) -> list[Root]:
    """Each in the form σ + jΩ."""
    return in_order(
        Root(value, count) for poly, count in irreducible(product).items() for value in _roots(board, poly)
    )


def _roots(board: Board, poly: Polynomial) -> Iterable[Expr]:
    if poly.degree == 1:
        return [tidy(-poly[0])]
    if poly.degree == 2 and not poly.is_constant_coefficient:
        gap = tidy(poly[0] - poly[1] ** 2 / 4)
        if board.facts.less(ZERO, gap) or board.facts.less(ZERO, sp.factor(gap)):
            return [tidy(-poly[1] / 2) + side * sp.I * square_root(gap, signed=True) for side in (-1, 1)]
    return [rectangular(value) if value.has(sp.exp) else value for value in factor_roots(poly.reversed())]
