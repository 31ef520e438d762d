"""Put a coefficient in its simplest rectangular form."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable
from fractions import Fraction

import sympy as sp
from flint import ctx
from sympy import Expr

from symdsp.algebra.balls import (
    approximate,
    ball,
    float_bits,
    rough,
    to_float,
)
from symdsp.algebra.cyclotomic import in_cosines
from symdsp.algebra.equality import equal, is_real, is_zero
from symdsp.algebra.field import Field, length
from symdsp.algebra.memory import remembered
from symdsp.algebra.symbols import ONE, ZERO, Cos, Large, Sin
from symdsp.base.errors import Refused
from symdsp.base.limits import require_digits

_LONGEST_EXACT = 48  # nodes; a longer constant is of no use to a reader, and slows all that follows


@remembered
def tidy(expr: Expr) -> Expr:
    """The simplest form: cancelled, with no j or radical below the bar, and 0 if it is zero.

    A constant whose exact form is unwieldy gives way to its certified digits.
    """
    if expr.is_Atom:
        return expr
    if expr.has(sp.Float):
        return _tidy_approximate(expr)
    if expr.has(sp.zoo, sp.nan):
        raise Refused("This divides by zero. Check the denominators.")
    if expr.free_symbols or expr.has(Large):
        return _simplest(expr)
    if _mixes_angles(expr):
        return _plain_or_rounded(expr)
    simplest = _simplest(expr)
    return approximate(simplest) if length(simplest) > _LONGEST_EXACT else simplest


def _mixes_angles(expr: Expr) -> bool:
    """Whether it divides by a sum, and holds several angles that are plain numbers, as in cos(0.3n + 1)."""
    arguments = [each.args[0] for each in expr.atoms(Cos, Sin)] + [
        e.args[0] / sp.I for e in expr.atoms(sp.exp)
    ]
    angles = {abs(angle) for angle in arguments if angle.is_Rational}
    return len(angles) > 1 and any(p.exp.is_negative and p.base.is_Add for p in expr.atoms(sp.Pow))


def _plain_or_rounded(expr: Expr) -> Expr:
    point = rough(expr)
    if not cmath.isfinite(point):
        return _simplest(expr)
    real, imaginary = (
        sp.Rational(Fraction(part).limit_denominator(1000)) for part in (point.real, point.imag)
    )
    return real + sp.I * imaginary if equal(expr, real + sp.I * imaginary) else approximate(expr)


def _simplest(expr: Expr) -> Expr:
    cosines = in_cosines(expr) if expr.has(sp.pi) and expr.has(sp.Add) else None
    if cosines is not None and any(p.exp.is_negative and p.base.is_Add for p in expr.atoms(sp.Pow)):
        return cosines
    simplest = Field([expr]).simplest(expr)
    if cosines is not None:
        return min(cosines, rectangular(simplest), *([simplest] if cosines.has(sp.I) else []), key=length)
    if _phasors(simplest):
        flat = rectangular(simplest)
        if not flat.has(sp.I) or length(flat) <= length(simplest):
            simplest = flat
    if simplest.is_Atom or not any(
        part.is_Function or part.is_Pow for part in sp.preorder_traversal(simplest)
    ):
        return simplest
    return _recognised(simplest)


def _recognised(expr: Expr) -> Expr:
    """Catch identities that the field does not know, such as 2cos(π/5) − 2cos(2π/5) = 1."""
    if not expr.has(sp.Add) or expr.has(Large):
        return expr
    if expr.has(sp.I):
        real, imaginary = expr.as_independent(sp.I, as_Add=True)
        if not (imaginary / sp.I).has(sp.I):
            return _recognised(real) + sp.I * _recognised(imaginary / sp.I)
    value = rough(expr)
    if abs(value) < 1e9 and abs(value.imag) < 1e-12:
        guess = Fraction(value.real).limit_denominator(1000)
        if abs(guess - value.real) < 1e-12 and is_zero(expr - sp.Rational(guess)):
            return sp.Rational(guess)
    return expr


def _tidy_approximate(expr: Expr) -> Expr:
    if not expr.free_symbols:
        return approximate(expr)
    weights: dict[Expr, list[Expr]] = {}
    for term in sp.Add.make_args(sp.expand(expr, power_exp=False, power_base=False, log=False)):
        weight, symbolic = term.as_independent(*expr.free_symbols, as_Add=False)
        weights.setdefault(symbolic, []).append(weight)
    return sp.Add(*(total(parts) * symbolic for symbolic, parts in weights.items()))


def total(values: Iterable[Expr]) -> Expr:
    """The tidy sum. Approximate terms that cancel give exactly 0."""
    terms = list(values)
    if all(term.is_Rational for term in terms):
        return sum(terms[1:], terms[0]) if terms else ZERO
    if any(term.has(sp.Float) for term in terms):
        if any(term.free_symbols for term in terms):
            return tidy(sp.Add(*terms)) if not is_zero(sp.Add(*terms, evaluate=False)) else ZERO
        bits = max(map(float_bits, terms))
        with ctx.workprec(bits + 64):
            return to_float(sum(ball(term, {}) for term in terms), bits)
    return tidy(sp.Add(*terms))


def power(base: Expr, exponent: Expr | int) -> Expr:
    """base**exponent, refused if it would be an integer past the limit."""
    exponent = sp.Integer(exponent) if isinstance(exponent, int) else exponent
    if exponent.is_Rational and abs(exponent) > 1:
        numbers = base.as_coeff_Mul()[0].atoms(sp.Rational) if base.free_symbols else base.atoms(sp.Rational)
        digits = max((math.log10(max(abs(value.p), value.q)) for value in numbers), default=0)
        if digits and not isinstance(base, sp.exp):
            require_digits(digits * min(abs(int(exponent)), 10**9))
    return base**exponent


def _phasors(expr: Expr) -> dict[Expr, Expr]:
    """Each complex exponential in `expr`, and the same in cosine and sine."""
    flat = {}
    for phasor in expr.atoms(sp.exp):
        if phasor.args[0].has(sp.I):
            growth, angle = parts(phasor.args[0])
            flat[phasor] = sp.exp(growth) * (Cos(angle) + sp.I * Sin(angle))
    for root in expr.atoms(sp.Pow):
        if root.base == -1 and root.exp.is_Rational:
            flat[root] = Cos(sp.pi * root.exp) + sp.I * Sin(sp.pi * root.exp)
    return flat


@remembered
def rectangular(expr: Expr) -> Expr:
    """With cosines and sines in the place of complex exponentials."""
    phasors = _phasors(expr)
    flat = expr.xreplace(phasors)
    if flat.has(sp.Float):
        return tidy(flat)
    field = Field([flat])
    forms = [field.simplest(flat)]
    # The field takes cos θ and cos 2θ for strangers, so also try with θ alone.
    multiples = [f for f in flat.atoms(Cos, Sin) if not f.has(sp.pi) and _multiplied(f) != f]
    if multiples and len(phasors) < 12:
        single = flat.xreplace({f: _multiplied(f) for f in multiples})
        forms.append(Field([single]).simplest(single))
    return min(map(_recognised, forms), key=length)


def _multiplied(function: Expr) -> Expr:
    """cos kθ or sin kθ as a polynomial in cos θ and sin θ."""
    count, angle = function.args[0].as_coeff_Mul()
    if function.args[0].is_Integer:
        count, angle = function.args[0], ONE
    if not count.is_Integer or not 1 < count <= 8:
        return function
    if isinstance(function, Cos):
        return sp.chebyshevt_poly(count, polys=True).as_expr(Cos(angle))
    return Sin(angle) * sp.chebyshevu_poly(count - 1, polys=True).as_expr(Cos(angle))


@remembered
def parts(expr: Expr) -> tuple[Expr, Expr]:
    """The real and imaginary parts."""
    if expr.is_Rational:
        return expr, ZERO
    flat = rectangular(expr)
    if flat.has(sp.Float):
        flat = sp.expand_mul(flat)
    real, rest = flat.as_independent(sp.I, as_Add=True)
    imaginary = sp.Add(*(term / sp.I for term in sp.Add.make_args(rest)))
    if is_real(real) and is_real(imaginary):
        return _recognised(real), _recognised(imaginary)
    return sp.re(expr, evaluate=False), sp.im(expr, evaluate=False)


@remembered
def conjugate(expr: Expr) -> Expr:
    """The conjugate, in the same form: parameters are real, so only j changes sign."""
    if expr.is_Rational:
        return expr
    radicals = [p for p in expr.atoms(sp.Pow) if not p.exp.is_integer and not p.base.is_nonnegative]
    if all(is_real(radical) for radical in radicals) and not expr.has(sp.log, sp.acos, sp.asin):
        return expr.xreplace({sp.I: -sp.I})
    return expr if is_real(expr) else sp.conjugate(expr, evaluate=False)


def square_root(expr: Expr, signed: bool = False) -> Expr:
    """The principal root; with `signed`, whichever of the two roots is simpler to write."""
    if expr.is_Rational or expr.has(sp.Float):
        return sp.sqrt(expr) if expr.is_Rational else tidy(sp.sqrt(expr, evaluate=False))
    if not expr.free_symbols and is_real(expr):
        negative = rough(expr).real < 0
        root = sp.sqrtdenest(sp.sqrt(-expr if negative else expr))
        return sp.I * root if negative else root
    if not signed:
        return sp.sqrt(expr)
    outside, inside = ONE, ONE
    for factor in sp.Mul.make_args(sp.factor_terms(expr)):
        base, exponent = factor.as_base_exp()
        if factor.is_Rational:
            outside *= sp.sqrt(abs(factor))
            inside *= sp.sign(factor)
        elif base is sp.E or (exponent.is_Integer and exponent % 2 == 0):
            outside *= base ** (exponent / 2)
        else:
            inside *= factor
    return outside * sp.sqrt(inside)
