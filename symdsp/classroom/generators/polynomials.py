"""Polynomials as lists of fractions in ascending powers, to build a problem backward from its answer."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import zip_longest

Number = int | Fraction
Polynomial = Sequence[Number]
Ratio = tuple[Polynomial, Polynomial]


def plus(*polynomials: Polynomial) -> list[Number]:
    total: list[Number] = [sum(column) for column in zip_longest(*polynomials, fillvalue=0)]
    while total[1:] and not total[-1]:
        total.pop()
    return total


def times(*polynomials: Polynomial) -> list[Number]:
    product: list[Number] = [1]
    for each in polynomials:
        product = plus(*([*[0] * power, *(c * x for x in product)] for power, c in enumerate(each)))
    return product


def with_roots(roots: Iterable[Number]) -> list[Number]:
    """The product of 1 - r z^-1, in powers of z^-1."""
    return times(*([1, -root] for root in roots))


def summed(ratios: Iterable[Ratio]) -> Ratio:
    """Over the product of the denominators."""
    top: Polynomial = [0]
    bottom: Polynomial = [1]
    for above, below in ratios:
        top, bottom = plus(times(top, below), times(above, bottom)), times(bottom, below)
    return top, bottom


def value(polynomial: Polynomial, x: Number) -> Fraction:
    return sum((Fraction(x) ** power * c for power, c in enumerate(polynomial)), Fraction())


def tidy(*lists: Iterable[Number], below: int = 12, above: int = 30) -> bool:
    """Whether every number is small enough for pencil and paper."""
    return all(x.denominator <= below and abs(x.numerator) <= above for each in lists for x in each)
