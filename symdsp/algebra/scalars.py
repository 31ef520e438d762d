"""Coefficients: put them in their simplest form, and decide whether they are zero."""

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
    bits_for,
    float_bits,
    rough,
    to_float,
    trial_values,
)
from symdsp.algebra.cyclotomic import in_cosines
from symdsp.algebra.field import Field, length
from symdsp.algebra.memory import remembered
from symdsp.algebra.symbols import ONE, ZERO, Cos, Large, Sin
from symdsp.base.errors import Refused
from symdsp.base.limits import require_digits

_LONGEST_EXACT = 48  # nodes; a longer constant is of no use to a reader, and slows all that follows


@remembered
def is_zero(expr: Expr) -> bool:
    """Whether `expr` vanishes for all values of its parameters.

    "No" is certified by a ball that excludes zero. "Yes" means that it cancels, or that balls of at
    least 320 bits hold zero at each of its `trial_values`.
    """
    if expr.is_Atom:
        return bool(expr.is_zero)
    if expr.has(Large) and not expr.has(sp.Float):
        # (1/2)^1000000 is lost beside 1 in any ball, so let the rest cancel first.
        expr = Field([expr]).simplest(expr)
    with ctx.workprec(bits_for(expr)):
        defined = False
        for values in trial_values(expr):
            value = ball(expr, values)
            if not value.contains(0):
                return False
            defined |= value.is_finite()
    return defined


@remembered
def _digits(expr: Expr) -> complex | None:
    """A numeric root as a double. Those of a long polynomial are each compared with all the others."""
    plain = all(term.as_coeff_Mul()[1] in (ONE, sp.I) for term in sp.Add.make_args(expr))
    return rough(expr) if plain and expr.has(sp.Float) and cmath.isfinite(rough(expr)) else None


def equal(a: Expr, b: Expr) -> bool:
    if a == b or (a.is_Rational and b.is_Rational):
        return bool(a == b)
    if a.is_infinite or b.is_infinite:
        return False
    digits = _digits(a), _digits(b)
    if (
        digits[0] is not None
        and digits[1] is not None
        and not cmath.isclose(digits[0], digits[1], abs_tol=1e-30)
    ):
        return False
    # Unevaluated, so that Floats keep their error bars through the subtraction.
    return is_zero(sp.Add(a, -b, evaluate=not (a.has(sp.Float) or b.has(sp.Float))))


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
def is_real(expr: Expr) -> bool:
    if expr.is_Rational or expr.is_real:
        return True
    with ctx.workprec(bits_for(expr)):
        return all(ball(expr, values).imag.contains(0) for values in trial_values(expr))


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


def split_phasor(expr: Expr) -> tuple[Expr, Expr]:
    """(rest, θ) with expr = rest·e^(jθ), where θ is whatever stands in complex exponentials."""
    rest, angle = ONE, ZERO
    for factor in sp.Mul.make_args(expr):
        if isinstance(factor, sp.exp) and factor.args[0].has(sp.I):
            growth, turn = parts(factor.args[0])
            rest, angle = rest * sp.exp(growth), angle + turn
        elif factor.is_Pow and factor.base == -1 and factor.exp.is_Rational:
            angle += sp.pi * factor.exp
        else:
            rest *= factor
    return rest, angle


def principal(angle: Expr) -> Expr:
    """The same angle with its multiple of π brought into (−π, π]."""
    turn = angle.coeff(sp.pi)
    if not turn.is_Rational:
        return angle
    wrapped = angle + (1 - (1 - turn) % 2 - turn) * sp.pi
    if wrapped.has(sp.atan) and not wrapped.free_symbols:
        wrapped -= 2 * sp.pi * math.ceil(rough(wrapped).real / math.tau - 0.5 - 1e-12)
    return wrapped


@remembered
def tidy_base(expr: Expr) -> Expr:
    """Tidy a pole or the base of an exponential, keeping polar form if it came so."""
    if expr.is_Atom:
        return expr
    rest, angle = split_phasor(expr)
    if angle == 0 or expr.has(sp.Float):
        return tidy(expr)
    rest, more = polar(tidy(rest))
    return rest * sp.exp(sp.I * principal(angle + more))


@remembered
def polar(expr: Expr) -> tuple[Expr, Expr]:
    """(r, θ) with expr = r·e^(jθ). A symbolic r is real but may be negative."""
    rest, angle = split_phasor(expr)
    if is_real(rest):
        flip = rest.as_coeff_Mul()[0] < 0 if rest.free_symbols else rough(rest).real < 0
        return (-rest, principal(angle + sp.pi)) if flip else (rest, principal(angle))
    real, imaginary = parts(rest)
    if real == 0:
        radius, turn = polar(imaginary)
        return radius, principal(angle + turn + sp.pi / 2)
    radius = tidy(square_root(total([real**2, imaginary**2])))
    if rest.free_symbols:
        scale, shape = sp.factor_terms(rest).as_independent(sp.I, as_Add=False)
        if scale.free_symbols and not shape.free_symbols:
            radius, turn = polar(shape)
            return tidy(scale * radius), principal(angle + turn)
        return radius, angle + 2 * sp.atan(tidy(imaginary / (radius + real)))
    return radius, principal(angle + _argument(real, imaginary))


def _argument(real: Expr, imaginary: Expr) -> Expr:
    point = rough(real + sp.I * imaginary)
    turn = sp.Rational(Fraction(math.atan2(point.imag, point.real) / math.pi).limit_denominator(720))
    cross = sp.Add(real * Sin(turn * sp.pi), -imaginary * Cos(turn * sp.pi), evaluate=False)
    if is_zero(cross):
        return turn * sp.pi
    slope = tidy(imaginary / real)
    angle = (
        sp.atan(slope, evaluate=False) if point.real * point.imag > 0 else -sp.atan(-slope, evaluate=False)
    )
    if point.real < 0:
        angle += sp.pi if point.imag > 0 else -sp.pi
    return approximate(angle) if slope.has(sp.Float) else angle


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
