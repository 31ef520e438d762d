"""Outside truths for functions of ω: SymPy's reading of an expected formula, and NumPy's sums."""

import numpy as np
import sympy as sp

from tests.support import exact

ANGLES = np.array([-2.9, -1.7, -0.6, 0.2, 1.1, 2.3])
_NUMPY = [{"DiracDelta": np.zeros_like}, "numpy"]


def on_grid(expr, **parameters):
    """Away from any impulses. Expected values are text in w."""
    expr = exact(expr) if isinstance(expr, str) else sp.sympify(expr)
    values = {sp.Symbol(name): exact(str(value)) for name, value in parameters.items()}
    expr = expr.subs({**values, sp.Symbol("omega"): sp.Symbol("w")})
    return sp.lambdify(sp.Symbol("w"), expr, _NUMPY)(ANGLES) + 0j * ANGLES


def assert_spectrum(got, expected, **parameters):
    wanted = expected if isinstance(expected, np.ndarray) else on_grid(expected, **parameters)
    np.testing.assert_allclose(on_grid(got, **parameters), wanted, rtol=1e-9, atol=1e-11)


def summed(samples, start=0):
    return np.exp(-1j * np.outer(ANGLES, start + np.arange(len(samples)))) @ np.array(samples)
