"""Sizes past which a problem is refused."""

from __future__ import annotations

from symdsp.base.errors import LimitExceeded

FORMULA_CHARACTERS = 10_000
BRACKET_DEPTH = 100
INTEGER_DIGITS = 10_000
DEGREE = 200
SECONDS_IN_BATCH = 20.0


def require_degree(degree: int) -> None:
    if degree > DEGREE:
        raise LimitExceeded(
            f"A polynomial of degree {degree} is too large: the limit is {DEGREE}. Use a lower order."
        )


def require_digits(digits: float) -> None:
    if digits > INTEGER_DIGITS:
        raise LimitExceeded(
            f"A number here is too large: the limit is {INTEGER_DIGITS:,} digits. "
            "Use a smaller number, or a letter in its place."
        )
