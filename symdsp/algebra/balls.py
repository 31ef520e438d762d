"""Certified values of SymPy expressions, as FLINT's complex balls."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator, Mapping

import sympy as sp
from flint import acb, arb, ctx, fmpq
from sympy import Expr
from sympy.core.assumptions import check_assumptions

from symdsp.algebra.memory import remembered
from symdsp.algebra.symbols import Impulse, Large, Multiple, Step, linear, released
from symdsp.base.errors import Refused

BITS = 320

_METHODS = {
    "Cos": "cos", "Sin": "sin", "exp": "exp", "log": "log", "cos": "cos", "sin": "sin", "tan": "tan",
    "cosh": "cosh", "sinh": "sinh", "tanh": "tanh", "acos": "acos", "asin": "asin", "atan": "atan",
    "gamma": "gamma", "conjugate": "conjugate", "acosh": "acosh", "asinh": "asinh",
}  # fmt: skip
_FUNCTIONS: dict[str, Callable[..., acb]] = {
    "Abs": lambda x: acb(abs(x)),
    "re": lambda x: acb(x.real),
    "im": lambda x: acb(x.imag),
    "arg": lambda x: acb(x.arg()),
    "sign": lambda x: acb(x.real.sgn()),
    "floor": lambda x: acb(x.real.floor()),
    "ceiling": lambda x: acb(x.real.ceil()),
    "factorial": lambda x: (x + 1).gamma(),
    "binomial": lambda a, b: (a + 1).gamma() * (b + 1).rgamma() * (a - b + 1).rgamma(),
    "Max": lambda *xs: max(xs, key=lambda x: x.real.mid()),
    "Min": lambda *xs: min(xs, key=lambda x: x.real.mid()),
    "Median": lambda *xs: sorted(xs, key=lambda x: x.real.mid())[len(xs) // 2],
    "Step": lambda x: acb(int(x.real.mid() >= 0)),
    "Impulse": lambda x: acb(int(x.contains(0))),
    "Multiple": lambda x, m: acb(int((x / m).contains_integer())),
}


def ball(expr: Expr, values: Mapping[sp.Symbol, Expr]) -> acb:
    """The value at the working precision. A Float is trusted to three quarters of its bits."""
    if expr.is_Rational:
        return acb(fmpq(expr.p, expr.q))
    if expr.is_Float:
        sign, mantissa, exponent, _ = expr._mpf_
        middle = arb(int(-mantissa if sign else mantissa)) * arb(2) ** int(exponent)
        return acb(middle * arb(1, arb(2) ** (-3 * expr._prec // 4)))
    if expr.is_Symbol:
        return acb(expr.value) if isinstance(expr, Large) else ball(values[expr], {})
    if not expr.args:
        constants = {sp.I: acb(0, 1), sp.pi: acb.pi(), sp.E: acb(1).exp()}
        return constants.get(expr, acb("nan"))
    args = [ball(arg, values) for arg in expr.args]
    if expr.is_Add:
        return sum(args[1:], args[0])
    if expr.is_Mul:
        product = args[0]
        for factor in args[1:]:
            product *= factor
        return product
    if expr.is_Pow:
        return args[0] ** args[1]
    name = type(expr).__name__
    if name in _METHODS:
        return getattr(args[0], _METHODS[name])()
    if name in _FUNCTIONS:
        return _FUNCTIONS[name](*args)
    raise Refused(f"No closed form is known here for an expression with {name}.")


def bits_for(expr: Expr) -> int:
    """Enough precision that the numbers in `expr` cannot hide a difference by their size alone."""
    bits = BITS
    for value in expr.atoms(sp.Number):
        if value.is_Rational:
            bits += 2 * (value.p.bit_length() + value.q.bit_length())
        elif value.is_Float:
            bits = max(bits, value._prec)
    return bits


def generic_values(expr: Expr, trial: int) -> dict[sp.Symbol, Expr]:
    """Unremarkable values for the parameters. Each name always gets the same one in a given trial."""
    values = {}
    for symbol in expr.free_symbols:
        draw = random.Random(f"{symbol.name}/{trial}")
        value = sp.Integer(draw.randint(5, 60))
        if not symbol.is_integer:
            value = sp.Rational(draw.randint(2000, 30000), 10007)
        negative = symbol.is_negative or (
            not symbol.is_nonnegative and (trial == 1 or draw.random() < trial / 6)
        )
        values[symbol] = -value if negative else value
    return values


def trial_values(expr: Expr) -> Iterator[dict[sp.Symbol, Expr]]:
    """Four generic points, and those at which a function of a whole number could differ from them."""
    yield (first := generic_values(expr, 0))
    if not first:
        return
    yield from (generic_values(expr, trial) for trial in range(1, 4))
    # A function such as sin(πN/5) could be zero at all four. So go through a run of neighbours.
    turning = (part for part in expr.atoms(sp.Function, sp.Pow) if not part.is_Pow or part.exp.free_symbols)
    for symbol in {symbol for part in turning for symbol in part.free_symbols if symbol.is_integer}:
        yield from (first | {symbol: first[symbol] + k * sp.sign(first[symbol])} for k in range(1, 6))
    yield from _switching_values(expr)


def _switching_values(expr: Expr) -> Iterator[dict[sp.Symbol, Expr]]:
    """Values that put a step or an impulse in the parameters at its edge, which generic ones would miss."""
    for gate in expr.atoms(Step, Impulse, Multiple):
        values, index = generic_values(expr, 0), released(gate.args[0])
        for symbol in index.free_symbols:
            line = linear(index, symbol)
            for level in (0, -1) if line and line[0] != 0 else ():
                assert line
                place = ((level - line[1]) / line[0]).xreplace(values)
                if place.is_Rational and check_assumptions(place, symbol):
                    yield values | {symbol: place}


def to_float(value: acb, bits: int) -> Expr:
    """The midpoint as SymPy Floats, without a part that cannot be told from zero."""

    def part(x: arb) -> Expr:
        if x.contains(0):
            return sp.S.Zero
        mantissa, exponent = x.mid().man_exp()
        magnitude = abs(int(mantissa))
        return sp.Float._new((int(mantissa < 0), magnitude, int(exponent), magnitude.bit_length()), bits)

    if not value.is_finite():
        return sp.nan
    real, imaginary = part(value.real), part(value.imag)
    return real if imaginary is sp.S.Zero else real + sp.I * imaginary


def float_bits(expr: Expr) -> int:
    return max((value._prec for value in expr.atoms(sp.Float)), default=BITS)


def approximate(expr: Expr) -> Expr:
    """A constant as Floats, at the precision of those that it holds."""
    bits = float_bits(expr)
    with ctx.workprec(bits + 64):
        return to_float(ball(expr, {}), bits)


@remembered
def rough(expr: Expr) -> complex:
    """A double for sorting and matching, with generic values for any parameters."""
    if expr.is_Rational and expr.p.bit_length() < 1000:
        return complex(expr.p / expr.q)
    with ctx.workprec(128):
        return complex(ball(expr, generic_values(expr, 0)))
