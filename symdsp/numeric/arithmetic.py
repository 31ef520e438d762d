"""Two kinds of number for the evaluator: NumPy's doubles for bulk, and FLINT's balls for certainty."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any, Protocol

import numpy as np
from flint import acb, arb, fmpq
from numpy.typing import NDArray

Values = Any  # one number, or an array of them
Reals = NDArray[np.float64]

# The relative error allowed to a number that is marked approximate.
_APPROXIMATE = 2.0**-150


class Arithmetic(Protocol):
    functions: dict[str, Callable[..., Values]]

    def number(self, value: Fraction, approximate: bool = False) -> Values: ...
    def constant(self, name: str) -> Values: ...
    def array(self, values: Any) -> Values: ...
    def power(self, base: Values, exponent: Values) -> Values: ...
    def real(self, values: Values) -> Reals: ...
    def finite(self, values: Values) -> NDArray[np.bool_]: ...
    def all_finite(self, values: Values) -> bool: ...
    def magnitude(self, values: Values) -> Values: ...


def _gamma_reciprocal(x: complex) -> float:
    if x.real <= 0 and x.real == round(x.real):
        return 0.0
    return 1 / math.gamma(x.real) if abs(x.real) < 170 else 0.0 if x.real > 0 else math.nan


def _binomial_ball(top: acb, bottom: acb) -> acb:
    count = round(float(bottom.real))
    if not bottom.contains(count):
        return (top + 1).gamma() * (bottom + 1).rgamma() * (top - bottom + 1).rgamma()
    return acb(0) if count < 0 else (top - count + 1).rising(count) * acb(count + 1).rgamma()


def _each(function: Callable[..., Any], count: int = 1) -> Callable[..., Values]:
    return np.frompyfunc(function, count, 1)


def _each_double(function: Callable[..., Any], count: int = 1) -> Callable[..., Values]:
    vectorised = _each(function, count)
    return lambda *args: np.asarray(vectorised(*args), dtype=complex)


def _sine(x: Values) -> Values:
    """Exactly 0 at the double nearest to a multiple of π, where NumPy gives that double's rounding error."""
    return np.sin(x) * (x != np.pi * np.rint(np.real(x) / np.pi))


class Doubles:
    def __init__(self) -> None:
        same = ["cos", "tan", "cosh", "sinh", "tanh", "exp", "conj"]
        # Adding 0 turns −0j into +0j, which keeps the negative axis on the principal branch.
        self.functions: dict[str, Callable[..., Values]] = {name: getattr(np, name) for name in same} | {
            "log": lambda x: np.log(x + 0j),
            "sqrt": lambda x: np.sqrt(x + 0j),
            "acos": np.arccos,
            "asin": np.arcsin,
            "acosh": np.arccosh,
            "asinh": np.arcsinh,
            "atan": np.arctan,
            "abs": lambda x: np.abs(x) + 0j,
            "re": lambda x: np.real(x) + 0j,
            "im": lambda x: np.imag(x) + 0j,
            "arg": lambda x: np.angle(x + 0j) + 0j,
            "sin": _sine,
            "sinc": lambda x: np.where(_sine(np.pi * x) == 0, x == 0, np.sinc(x)) + 0j,
            "rgamma": _each_double(_gamma_reciprocal),
            "binomial": _each_double(lambda a, b: complex(_binomial_ball(acb(a), acb(b))), 2),
        }

    def number(self, value: Fraction, approximate: bool = False) -> Values:
        try:
            return np.complex128(float(value))
        except OverflowError:
            return np.complex128(math.nan)

    def constant(self, name: str) -> Values:
        return np.complex128({"pi": math.pi, "e": math.e, "j": 1j, "oo": math.inf}[name])

    def array(self, values: Any) -> Values:
        return np.asarray(values, dtype=complex)

    def power(self, base: Values, exponent: Values) -> Values:
        return np.power(base + 0j, exponent)

    def real(self, values: Values) -> Reals:
        return np.real(values)

    def finite(self, values: Values) -> NDArray[np.bool_]:
        return np.isfinite(values)

    def all_finite(self, values: Values) -> bool:
        return bool(np.isfinite(values).all()) if type(values) is np.ndarray else cmath.isfinite(values)

    def magnitude(self, values: Values) -> Values:
        return np.abs(values)


def _ball_power(base: acb, exponent: acb) -> acb:
    whole = exponent.unique_fmpz() if exponent.is_exact() else None
    return base**exponent if whole is None else base ** int(whole)


class Balls:
    """Arrays hold `acb` objects, at FLINT's working precision. `sharp` takes approximate numbers as exact."""

    def __init__(self, sharp: bool = False) -> None:
        self._sharp = sharp
        same = [
            "cos",
            "sin",
            "tan",
            "cosh",
            "sinh",
            "tanh",
            "exp",
            "log",
            "sqrt",
            "acos",
            "asin",
            "acosh",
            "asinh",
            "atan",
            "rgamma",
        ]
        self.functions: dict[str, Callable[..., Values]] = {
            name: _each(getattr(acb, name)) for name in same
        } | {
            "conj": _each(lambda x: x.conjugate()),
            "abs": _each(lambda x: acb(abs(x))),
            "re": _each(lambda x: acb(x.real)),
            "im": _each(lambda x: acb(x.imag)),
            "arg": _each(lambda x: acb(acb(x.real, 0 if x.imag.contains(0) else x.imag).arg())),
            "sinc": _each(acb.sinc_pi),
            "binomial": _each(_binomial_ball, 2),
        }
        self._power = _each(_ball_power, 2)
        self._array = _each(lambda x: x if isinstance(x, acb) else acb(x))
        self._real = _each(lambda x: float(x.real))
        self._finite = _each(acb.is_finite)
        self._magnitude = _each(lambda x: arb(0) if x.contains(0) else abs(x.mid()).mid())

    def number(self, value: Fraction, approximate: bool = False) -> Values:
        exact = acb(value.numerator if value.denominator == 1 else fmpq(value.numerator, value.denominator))
        return exact * arb(1, _APPROXIMATE) if approximate and not self._sharp else exact

    def constant(self, name: str) -> Values:
        return (
            acb.pi()
            if name == "pi"
            else acb(1).exp()
            if name == "e"
            else acb(1j if name == "j" else math.inf)
        )

    def array(self, values: Any) -> Values:
        return values if type(values) is acb else self._array(np.asarray(values).astype(object))

    def power(self, base: Values, exponent: Values) -> Values:
        return self._power(base, exponent)

    def real(self, values: Values) -> Reals:
        return np.asarray(self._real(values), dtype=float)

    def finite(self, values: Values) -> NDArray[np.bool_]:
        return np.asarray(self._finite(values), dtype=bool)

    def all_finite(self, values: Values) -> bool:
        return all(map(acb.is_finite, values.flat)) if type(values) is np.ndarray else values.is_finite()

    def magnitude(self, values: Values) -> Values:
        return self._magnitude(values)


DOUBLES, BALLS, SHARP_BALLS = Doubles(), Balls(), Balls(sharp=True)


def widened(value: acb, error: arb | float) -> acb:
    radius = arb(0, arb(error).abs_upper())
    return value + acb(radius, radius)
