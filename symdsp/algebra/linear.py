"""Square systems of linear equations with exact or approximate coefficients."""

from __future__ import annotations

import sympy as sp
from flint import acb_mat, ctx
from sympy import Expr

from symdsp.algebra.balls import ball, float_bits, to_float
from symdsp.algebra.scalars import tidy, total


def solve(matrix: list[list[Expr]], values: list[Expr]) -> list[Expr] | None:
    """The solution of matrix·x = values, or None if it is not unique."""
    entries = [entry for row in matrix for entry in row]
    if any(entry.has(sp.Float) for entry in entries) and not any(entry.free_symbols for entry in entries):
        return _solve_approximately(matrix, values, max(map(float_bits, entries)))
    rows = [[*map(tidy, row), tidy(value)] for row, value in zip(matrix, values, strict=True)]
    for column in range(len(rows)):
        pivot = next((i for i in range(column, len(rows)) if rows[i][column] != 0), None)
        if pivot is None:
            return None
        rows[column], rows[pivot] = rows[pivot], rows[column]
        leading = rows[column] = [tidy(entry / rows[column][column]) for entry in rows[column]]
        for i, row in enumerate(rows):
            if i != column and row[column] != 0:
                rows[i] = [total([a, -row[column] * b]) for a, b in zip(row, leading, strict=True)]
    return [row[-1] for row in rows]


def _solve_approximately(matrix: list[list[Expr]], values: list[Expr], bits: int) -> list[Expr] | None:
    with ctx.workprec(bits + 64):
        try:
            inverse = acb_mat([[ball(entry, {}) for entry in row] for row in matrix]).inv()
        except ZeroDivisionError:
            return None
        if not any(value.free_symbols for value in values):
            return [to_float(x, bits) for x in (inverse * acb_mat([[ball(v, {})] for v in values])).entries()]
        weights = [[to_float(entry, bits) for entry in row] for row in inverse.tolist()]
    return [total(a * b for a, b in zip(row, values, strict=True)) for row in weights]
