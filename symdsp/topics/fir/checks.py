"""Check a filter against SciPy's designs, and measure it on a grid."""

from __future__ import annotations

import math

import numpy as np

from symdsp.base import tree as t
from symdsp.derivation.record import Check, Derivation
from symdsp.numeric.evaluate import Evaluator
from symdsp.topics.fir import exchange_checks, reference
from symdsp.topics.fir.reference import Asked, Reals, agree, array, number
from symdsp.topics.fir.shapes import TABLE


def check_fir(derivation: Derivation) -> list[Check]:
    h, asked = array(derivation, "h"), reference.asked(derivation)
    form = Check(
        "The order, the type, H(z), b and a all belong to these samples.",
        _is_consistent(derivation, h, asked),
    )
    if not form.passed:
        return [form]
    if derivation.inputs["method"] == "remez":
        checks = exchange_checks.check_exchange(derivation, h, asked)
    else:
        checks = _check_window_design(derivation, h, asked)
    if derivation.inputs["cutoff"] is None:
        name = "The response on a dense grid has the same largest errors."
        checks.append(Check(name, _has_these_errors(derivation, h, asked)))
    return [*checks, form]


def _is_consistent(derivation: Derivation, h: Reals, asked: Asked) -> bool:
    M = len(h) - 1
    z = np.exp([0.3j, 1.1j, -2.6j])
    system = [part.value for part in derivation.parts if part.name == "H" and isinstance(part.value, t.Node)]
    return (
        agree(h, h[::-1], 0)
        and number(derivation, "M") == M
        and reference.typed_order(derivation) in (None, M)
        and number(derivation, "linear_phase_type") == 1 + M % 2
        and not (M % 2 and asked.gains[-1])
        and agree(array(derivation, "b"), h, 0)
        and agree(array(derivation, "a"), [1], 0)
        and all(
            agree(Evaluator().quick.over(H, z=z), np.polyval(h[::-1], 1 / z), 1e-11 * np.abs(h).sum())
            for H in system
        )
    )


def _has_these_errors(derivation: Derivation, h: Reals, asked: Asked) -> bool:
    errors = reference.largest_errors(h, asked.edges, asked.gains)
    blur = 1e-5 * errors + 1e-13 * np.abs(h).sum()
    for name, bands in (("passband_error", asked.gains > 0), ("stopband_error", asked.gains == 0)):
        if bands.any() and not agree(number(derivation, name), errors[bands].max(), blur[bands].max()):
            return False
    if np.isinf(asked.tolerances).all():
        return True
    excess = errors - asked.tolerances - 1e-9
    return bool((excess <= blur).all() if derivation.part("meets_spec").value else (excess > -blur).any())


def _check_window_design(derivation: Derivation, h: Reals, asked: Asked) -> list[Check]:
    from scipy.signal import firwin

    used, beta = derivation.part("window").value, number(derivation, "beta")
    name = used.text if isinstance(used, t.Words) else ""

    title = "SciPy's firwin, unscaled, gives the same samples."
    if name != _wanted_window(derivation, asked):
        return [Check(title, False)]
    ends = [0, *(asked.edges[:-1, 1] + asked.edges[1:, 0]) / 2 / math.pi, 1]
    window = reference.scipy_window(name, beta)

    def design(M: int) -> Reals:
        """One filter for each band, added up."""
        bands = (
            ([x for x in ends[k : k + 2] if 0 < x < 1], k == 0, gain) for k, gain in enumerate(asked.gains)
        )
        each = [
            gain * firwin(M + 1, cut, window=window, pass_zero=dc, scale=False)
            for cut, dc, gain in bands
            if gain
        ]
        return np.asarray(np.sum(each, axis=0))

    checks = [Check(title, agree(h, design(len(h) - 1), 1e-12 * asked.gains.max()))]
    if beta is not None or reference.typed_order(derivation) is None:
        holds = _formulas_hold(derivation, asked, name, len(h) - 1)
        checks.append(Check("The window's parameters follow from the specification as typed.", holds))
    trials = reference.recorded(derivation, "trial_")
    if trials:
        same = all(
            agree(
                errors,
                reference.largest_errors(design(int(M)), asked.edges, asked.gains),
                1e-5 * errors.max(),
            )
            for M, errors in trials.items()
        )
        checks.append(Check("SciPy's designs at the other orders listed have the same errors.", same))
    return checks


def _ripple(asked: Asked) -> float:
    return float(
        (np.minimum(asked.tolerances[1:], asked.tolerances[:-1]) / np.abs(np.diff(asked.gains))).min()
    )


def _wanted_window(derivation: Derivation, asked: Asked) -> str:
    inputs = derivation.inputs
    if inputs["window"] or inputs["method"] == "kaiser" or inputs["beta"]:
        return str(inputs["window"] or "kaiser")
    if reference.typed_order(derivation) is not None:
        return "hamming"
    needed = -20 * math.log10(_ripple(asked)) - 1e-9
    return next((name for name, row in TABLE.items() if -row.error_db >= needed), "kaiser")


def _formulas_hold(derivation: Derivation, asked: Asked, name: str, M: int) -> bool:
    from scipy.signal import kaiser_atten, kaiser_beta

    width = (asked.edges[1:, 0] - asked.edges[:-1, 1]).min()
    ripple = _ripple(asked)
    # SciPy's constant is 7.95 where the course has 8.
    A = -20 * math.log10(ripple) if ripple < math.inf else kaiser_atten(M + 1, width / math.pi) + 0.05
    if name == "kaiser":
        beta = next(iter(reference.typed_numbers(derivation, "beta")), kaiser_beta(round(A, 12)))
        if not agree(number(derivation, "beta"), beta, 1e-5):
            return False
    if reference.typed_order(derivation) is not None:
        return True
    order = (
        (A - 8) / (2.285 * width)
        if name == "kaiser"
        else TABLE[name].lobe * math.pi / width - TABLE[name].extra
    )
    predicted = reference.rounded_up(order, asked)
    return number(derivation, "M_estimate") == predicted and predicted <= M
