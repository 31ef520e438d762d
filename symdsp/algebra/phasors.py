"""Exact arithmetic with roots of unity, quick enough to run an FFT in.

A number is a sum of atoms, such as 1, a or cos(1), each times a polynomial in e^(j2π/order).
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import sympy as sp
from flint import acb, acb_poly, ctx, fmpq, fmpq_poly
from sympy import Expr

from symdsp.algebra.balls import ball
from symdsp.algebra.cyclotomic import HIGHEST_ORDER, Cyclotomic, order_of
from symdsp.algebra.equality import is_real
from symdsp.algebra.scalars import conjugate
from symdsp.algebra.symbols import ONE
from symdsp.base.errors import Refused

BITS = 384
Term = tuple[fmpq, int, Expr]  # weight · cos(2π·multiple/order) · atom


class Phasors:
    """The field of the N-th roots of unity, widened to hold those that occur in `values`."""

    def __init__(self, N: int, values: Iterable[Expr] = ()) -> None:
        self.order = math.lcm(4, N)
        leaves = {leaf for value in values for leaf in value.atoms(sp.Function, sp.Pow)}
        for order in sorted({order_of(leaf) for leaf in leaves} - {0}):
            if math.lcm(self.order, order) <= HIGHEST_ORDER:
                self.order = math.lcm(self.order, order)
        self._field = Cyclotomic(self.order)
        self.modulus = self._field.modulus
        self.zero = Number(self, {})
        self._roots: dict[int, Number] = {}

    def twiddle(self, exponent: int, N: int) -> Number:
        """e^(−j2π·exponent/N)."""
        power = -exponent * (self.order // N) % self.order
        if power not in self._roots:
            self._roots[power] = Number(self, {ONE: self._field.root(power)})
        return self._roots[power]

    def number(self, value: Expr) -> Number:
        if self._holds(value):
            return self._term(value, ONE)
        total = self.zero
        for term in sp.Add.make_args(sp.expand(value, power_base=False, log=False)):
            inside, outside = sp.sift(sp.Mul.make_args(term), self._holds, binary=True)
            total += self._term(sp.Mul(*inside), sp.Mul(*outside))
        return total

    def _holds(self, value: Expr) -> bool:
        order = order_of(value)
        return order > 0 and self.order % order == 0

    def _term(self, weight: Expr, atom: Expr) -> Number:
        try:
            polynomial = self._field.value(weight)
        except ZeroDivisionError:
            raise Refused("A sample divides by zero. Check the denominators.") from None
        return Number(self, {atom: polynomial} if polynomial else {})

    def mirrored(self, polynomial: fmpq_poly) -> fmpq_poly:
        """The conjugate, which has the inverse of the root in the place of the root."""
        turned = fmpq_poly(polynomial.coeffs()[::-1]).left_shift(self.order - polynomial.degree())
        return turned % self.modulus

    def cosines(self, polynomial: fmpq_poly) -> list[fmpq]:
        """The weights of cos(2πk/order) in the real part, for the fewest k that span the real numbers."""
        half, relation = self.modulus.degree() // 2, self._relation
        weights = [*polynomial.coeffs(), *[fmpq(0)] * half]
        for top in range(polynomial.degree(), half - 1, -1):
            scale = weights[top] / 2 if top == half else weights[top]
            for k, coefficient in relation if scale else ():
                weights[abs(top - 2 * half + k)] -= scale * coefficient
        return weights[:half]

    @cached_property
    def _relation(self) -> list[tuple[int, fmpq]]:
        return [(k, coefficient) for k, coefficient in enumerate(self.modulus.coeffs()) if coefficient]

    @cached_property
    def generator(self) -> acb:
        with ctx.workprec(BITS):
            return acb(fmpq(2, self.order)).exp_pi_i()


@dataclass(frozen=True, eq=False)
class Number:
    field: Phasors
    terms: dict[Expr, fmpq_poly]

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __add__(self, other: Number) -> Number:
        terms = dict(self.terms)
        for atom, polynomial in other.terms.items():
            terms[atom] = terms[atom] + polynomial if atom in terms else polynomial
        return Number(self.field, {atom: polynomial for atom, polynomial in terms.items() if polynomial})

    def __neg__(self) -> Number:
        return Number(self.field, {atom: -polynomial for atom, polynomial in self.terms.items()})

    def __sub__(self, other: Number) -> Number:
        return self + -other

    def __mul__(self, other: Number) -> Number:
        field, total = self.field, self.field.zero
        for a, first in self.terms.items():
            for b, second in other.terms.items():
                product = first * second % field.modulus
                if a is ONE or b is ONE:
                    total += Number(field, {b if a is ONE else a: product})
                else:
                    total += Number(field, {ONE: product}) * field.number(a * b)
        return total

    def __truediv__(self, divisor: int) -> Number:
        return Number(self.field, {atom: polynomial / divisor for atom, polynomial in self.terms.items()})

    def conjugate(self) -> Number:
        field = self.field
        turned = (
            Number(field, {ONE: field.mirrored(polynomial)}) * field.number(conjugate(atom))
            for atom, polynomial in self.terms.items()
        )
        return sum(turned, field.zero)

    @property
    def is_symbolic(self) -> bool:
        return any(atom.free_symbols for atom in self.terms)

    @property
    def has_real_atoms(self) -> bool:
        """Whether `parts` are the real and imaginary parts."""
        return all(map(is_real, self.terms))

    @cached_property
    def parts(self) -> tuple[list[Term], list[Term]]:
        """The terms without j, and those that j multiplies."""
        field = self.field
        quarter = field.twiddle(1, 4).terms[ONE]
        plain: list[Term] = []
        turned: list[Term] = []
        for atom in sorted(self.terms, key=sp.default_sort_key) if len(self.terms) > 1 else self.terms:
            polynomial = self.terms[atom]
            for found, part in ((plain, polynomial), (turned, polynomial * quarter % field.modulus)):
                found += [(weight, k, atom) for k, weight in enumerate(field.cosines(part)) if weight]
        return plain, turned

    @cached_property
    def ball(self) -> acb:
        """The value of a number that has no parameters."""
        with ctx.workprec(BITS):
            terms = (acb_poly(p)(self.field.generator) * ball(atom, {}) for atom, p in self.terms.items())
            return sum(terms, acb(0))
