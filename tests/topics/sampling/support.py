"""Values of SymPy answers, by NumPy."""

import numpy as np
import pytest
import sympy as sp

from tests.support import exact

TIMES = np.array([-0.0371, 0.00113, 0.0097, 0.263])


def at(expr, variable, points, **parameters):
    expr = sp.sympify(expr).subs({sp.Symbol(name): exact(str(v)) for name, v in parameters.items()})
    function = sp.lambdify(sp.Symbol(variable), expr, "numpy")
    return np.broadcast_to(function(np.asarray(points, float)), np.shape(points))


def assert_same_in(variable, points, got, expected, **parameters):
    wanted = at(exact(expected), variable, points, **parameters)
    assert at(got, variable, points, **parameters) == pytest.approx(wanted, rel=1e-9, abs=1e-11)


def impulses(spectrum):
    """The area at each place."""
    omega = sp.Symbol("omega")
    return {omega - each.args[0]: spectrum.coeff(each) for each in spectrum.atoms(sp.DiracDelta)}
