"""Regions of convergence."""

from __future__ import annotations

from dataclasses import dataclass

import sympy as sp
from sympy import Expr

from symdsp.algebra.symbols import ZERO


@dataclass(frozen=True)
class ROC:
    """The ring inner < |z| < outer.

    `includes_zero` and `includes_infinity` say whether those two points belong to it. Each is None
    when that depends on a parameter.
    """

    inner: Expr = ZERO
    outer: Expr = sp.oo
    includes_zero: bool | None = False
    includes_infinity: bool | None = False
