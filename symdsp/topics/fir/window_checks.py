"""Check a window against SciPy's, and measure its lobes on a grid."""

from __future__ import annotations

import math

import numpy as np

from symdsp.derivation.record import Check, Derivation
from symdsp.topics.fir import reference
from symdsp.topics.fir.reference import Reals, agree, array, number


def check_window(derivation: Derivation) -> list[Check]:
    from scipy.signal import get_window

    beta = next(iter(reference.typed_numbers(derivation, "beta")), None)
    length = round(reference.typed_order(derivation) or 0) + 1
    w = get_window(reference.scipy_window(derivation.inputs["name"], beta), length, fftbins=False)
    unit = w / w.sum()
    null = _first_null(unit)
    height = None
    if null is not None and null < math.pi - 1e-3:
        height = reference.largest_errors(unit, np.array([[null, math.pi]]), np.zeros(1))[0]
    level = number(derivation, "sidelobe_db")
    lobes = agree(number(derivation, "mainlobe_width"), null and 2 * null, 1e-4 * (null or 0)) and agree(
        None if level is None else 10 ** (level / 20), height, 1e-6 * (height or 0) + 1e-14
    )
    return [
        Check("SciPy's symmetric window has the same samples.", agree(array(derivation, "w"), w, 1e-12)),
        Check("Its response on a dense grid has the same main lobe and side lobes.", lobes),
    ]


def _first_null(w: Reals) -> float | None:
    """Where the response first stops falling or reaches 0, on finer and finer grids."""
    omega, values = reference.dense_response(w)
    if np.ptp(values) < 1e-12:
        return None
    for _ in range(3):
        ended = np.flatnonzero((np.diff(values) > 1e-15) | (values[:-1] < 0))
        if not ended.size and omega[-1] > math.pi - 0.02:
            return math.pi if abs(reference.response(w, np.array([math.pi]))[0]) < 1e-13 else None
        place = ended[0] if ended.size else len(omega) - 1
        null = float(omega[place])
        omega = np.linspace(omega[max(place - 2, 0)], omega[min(place + 1, len(omega) - 1)], 129)
        values = reference.response(w, omega)
    return null
