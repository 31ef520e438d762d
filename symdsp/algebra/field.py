"""Rational expressions as quotients of FLINT polynomials, with j, radicals and sines as generators.

SymPy's `cancel` and `factor` do the same job, tens of times slower and without knowing that
j² = −1 and sin² + cos² = 1.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

import sympy as sp
from flint import fmpq, fmpq_mpoly_ctx
from sympy import Expr

from symdsp.algebra.symbols import ONE, Cos, Sin
from symdsp.base.errors import Refused
from symdsp.base.limits import DEGREE, require_degree

MPoly = Any
Key = tuple[Expr, Expr]  # base and exponent: the generator is a rational power of base**exponent
_SMOOTH = 10**4


def _powers(leaf: Expr) -> list[tuple[Key, sp.Rational]]:
    """A leaf as a product of rational powers of keys."""
    base, exponent = leaf.as_base_exp() if leaf.is_Pow or isinstance(leaf, sp.exp) else (leaf, ONE)
    if leaf is sp.I or (base.is_negative and exponent.is_Rational):
        return [((leaf, ONE), ONE)]
    found = []
    for term in sp.Add.make_args(sp.expand_mul(exponent) if exponent.args else exponent):
        share, rest = term.as_coeff_Mul(rational=True)
        if rest is ONE and base.is_Rational and base > 0:
            primes = sp.factorrat(base, limit=_SMOOTH)
            found += [((sp.Integer(prime), ONE), share * count) for prime, count in primes.items()]
        elif base.is_Rational and abs(base) < 1 and base != 0 and rest is not ONE:
            found.append(((1 / base, rest), -share))
        elif abs(share) > 50 * DEGREE or share.q > DEGREE:
            found.append(((base, abs(share) * rest), sp.sign(share)))
        else:
            found.append(((base, rest), share))
    return found


def _is_arithmetic(expr: Expr) -> bool:
    return bool(expr.is_Add or expr.is_Mul or (expr.is_Pow and expr.exp.is_Integer))


class Field:
    """The generators that some expressions need, and arithmetic modulo their relations."""

    def __init__(self, expressions: Iterable[Expr]) -> None:
        self._leaves: dict[Expr, list[tuple[Key, sp.Rational]]] = {}
        self._shares: dict[Key, list[sp.Rational]] = {}
        for expr in expressions:
            self._collect(expr)
        self._units = {key: self._unit(key, shares) for key, shares in self._shares.items()}
        relations = {key: found for key in self._units if (found := self._relation(key))}
        # A relation's own generator must come first in the monomial order.
        self._keys = sorted(
            self._units,
            key=lambda key: (
                key not in relations,
                -sum(1 for _ in sp.preorder_traversal(key[0])) if key in relations else 0,
                sp.default_sort_key(key),
            ),
        )
        self.generators = [base ** (rest * self._units[base, rest]) for base, rest in self._keys]
        self.ring = fmpq_mpoly_ctx.get(("g", max(1, len(self._keys))), "lex")
        self._gens = dict(zip(self._keys, self.ring.gens(), strict=False))
        self.relations: list[tuple[int, int, MPoly]] = []
        for index, key in reversed(list(enumerate(self._keys))):
            if key in relations:
                top, bottom = self.fraction(relations[key][1])
                if bottom.is_constant():
                    self.relations.insert(0, (index, relations[key][0], top / bottom))

    def _collect(self, expr: Expr) -> None:
        if expr.is_Rational or expr in self._leaves:
            return
        if _is_arithmetic(expr):
            for arg in expr.args:
                self._collect(arg)
            return
        self._leaves[expr] = _powers(expr)
        for (base, rest), share in self._leaves[expr]:
            self._shares.setdefault((base, rest), []).append(share)
            if rest is ONE and _is_arithmetic(base):
                self._collect(base)
            elif isinstance(base, Sin):
                self._collect(Cos(base.args[0]))
            elif isinstance(base, sp.Abs) and base.args[0].is_real:
                self._collect(base.args[0])

    @staticmethod
    def _unit(key: Key, shares: list[sp.Rational]) -> sp.Rational:
        unit = sp.Rational(1, math.lcm(*(share.q for share in shares)))
        decaying = (key[1] is not ONE or key[0] is sp.E) and all(share < 0 for share in shares)
        return -unit if decaying else unit

    def _relation(self, key: Key) -> tuple[int, Expr] | None:
        """(k, value) if the generator's k-th power is that value."""
        base, rest = key
        order = self._units[key].q
        if rest is not ONE:
            return None
        if base.is_Rational or _is_arithmetic(base):
            return order, base
        if order > 1:
            return None
        if base is sp.I:
            return 2, -ONE
        if isinstance(base, Sin):
            return 2, 1 - Cos(base.args[0]) ** 2
        if isinstance(base, sp.Abs) and base.args[0].is_real:
            return 2, base.args[0] ** 2
        return None

    def reduce(self, poly: MPoly) -> MPoly:
        for index, order, value in self.relations:
            if poly.degrees()[index] >= order:
                poly %= self.ring.gen(index) ** order - value
        return poly

    def fraction(self, expr: Expr) -> tuple[MPoly, MPoly]:
        """Numerator and denominator, not yet in lowest terms."""
        one = self.ring.constant(1)
        if expr.is_Rational:
            return self.ring.constant(fmpq(expr.p, expr.q)), one
        top, bottom = one, one
        if expr.is_Add:
            top = self.ring.constant(0)
            for a, b in map(self.fraction, expr.args):
                common = bottom.gcd(b)
                top, bottom = top * (b / common) + a * (bottom / common), bottom * (b / common)
        elif expr.is_Mul:
            for a, b in map(self.fraction, expr.args):
                top, bottom = top * a, bottom * b
        elif _is_arithmetic(expr):
            count = abs(int(expr.exp))
            if expr.free_symbols and expr.base.is_Add:
                require_degree(count)
            a, b = self.fraction(expr.base)
            top, bottom = (a**count, b**count) if expr.exp > 0 else (b**count, a**count)
        else:
            for key, share in self._leaves[expr]:
                count = int(share / self._units[key])
                if count >= 0:
                    top *= self._gens[key] ** count
                else:
                    bottom *= self._gens[key] ** -count
        return self.reduce(top), self.reduce(bottom)

    def simplest(self, expr: Expr) -> Expr:
        """`expr` as real part + j·imaginary part, each in lowest terms."""
        top, bottom = self._rationalised(*self.fraction(expr))
        if bottom.is_zero():
            raise Refused("This divides by zero. Check the denominators.")
        if sp.I not in self.generators:
            return self._quotient(top, bottom)
        imaginary, real = divmod(top, self.ring.gen(self.generators.index(sp.I)))
        return self._quotient(real, bottom) + sp.I * self._quotient(imaginary, bottom)

    def _rationalised(self, top: MPoly, bottom: MPoly) -> tuple[MPoly, MPoly]:
        squares = [index for index, order, _ in self.relations if order == 2]
        for index in sorted(squares, key=lambda i: self.generators[i] is not sp.I):
            generator = self.generators[index]
            top, bottom = _lowest(top, bottom)
            used = [g for g, degree in zip(self.generators, bottom.degrees(), strict=False) if degree > 0]
            algebraic = all(not g.free_symbols and not g.is_Function for g in used)
            needed = generator is sp.I or algebraic
            # A root of parameters leaves the denominator only if that shortens the fraction.
            if generator in used and (
                needed or (generator.is_Pow and generator.free_symbols and len(bottom) > 1)
            ):
                odd, even = divmod(bottom, self.ring.gen(index))
                conjugate = even - odd * self.ring.gen(index)
                norm = self.reduce(bottom * conjugate)
                if not norm.is_zero():
                    above, below = _lowest(self.reduce(top * conjugate), norm)
                    if needed or len(above) + len(below) < len(top) + len(bottom):
                        top, bottom = above, below
        return top, bottom

    def _quotient(self, top: MPoly, bottom: MPoly) -> Expr:
        if top.is_zero():
            return sp.S.Zero
        top, bottom = _lowest(top, bottom)
        for index, _, value in self.relations:
            if isinstance(self.generators[index], Sin) and not value.is_constant():
                square = self.ring.gen(index) ** 2
                top, bottom = _lowest(_folded(top, value, square), _folded(bottom, value, square))
        if len(bottom) == 1 and not bottom.is_constant():
            below = self.expression(bottom)
            if all(f.is_Number or isinstance(f, sp.exp) or f is sp.E for f in sp.Mul.make_args(below)):
                return sp.Add(*(term / below for term in sp.Add.make_args(self.expression(top))))
        if bottom.is_constant():
            expanded = self.expression(top / bottom)
            if len(top) < 2 or not expanded.free_symbols:
                return expanded
            return min(expanded, self._factored(top, bottom), key=length)
        return self._factored(top, bottom)

    def _factored(self, top: MPoly, bottom: MPoly) -> Expr:
        above, below = self._factors(top), self._factors(bottom)
        return sp.Mul(above[0] / below[0], *above[1:], *(1 / factor for factor in below[1:]))

    def _factors(self, poly: MPoly) -> list[Expr]:
        """The content, then the factors, with 1 − a rather than a − 1, and 1 − a² left whole."""
        content, pairs = poly.factor()
        whole = [(factor, count) for factor, count in pairs if len(factor) > 1]
        merged = math.prod((factor**count for factor, count in whole), start=self.ring.constant(1))
        if len(whole) > 1 and len(merged) <= 2:
            pairs = [(factor, count) for factor, count in pairs if len(factor) == 1] + [(merged, 1)]
        factors = []
        for factor, count in pairs:
            written = self.expression(factor)
            counts = all(symbol.is_integer for symbol in written.free_symbols) and not written.has(sp.Pow)
            if written.as_coeff_Add()[0] < 0 and not (counts and written.free_symbols):
                written, content = -written, content * (-1) ** int(count)
            factors.append(written ** int(count))
        return [sp.Rational(int(content.p), int(content.q)), *factors]

    def expression(self, poly: MPoly) -> Expr:
        return sp.Add(
            *(
                sp.Mul(
                    sp.Rational(int(coefficient.p), int(coefficient.q)),
                    *(g ** int(k) for g, k in zip(self.generators, powers, strict=False) if k),
                )
                for powers, coefficient in poly.terms()
            )
        )


def length(expr: Expr) -> int:
    return 1 + sum(map(length, expr.args))


def _lowest(top: MPoly, bottom: MPoly) -> tuple[MPoly, MPoly]:
    if bottom.is_constant():
        return top, bottom
    common = top.gcd(bottom)
    return top / common, bottom / common


def _folded(poly: MPoly, value: MPoly, square: MPoly) -> MPoly:
    """Write each factor 1 − cos² as sin² again."""
    quotient, remainder = divmod(poly, value)
    return _folded(quotient, value, square) * square if remainder.is_zero() else poly
