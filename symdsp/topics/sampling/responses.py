"""For the checks: a system's frequency response, measured from the system as it was typed."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.derivation.board import ALL_N, summation, template
from symdsp.notation.inputs.systems import TypedSystem
from symdsp.notation.inputs.values import Typed
from symdsp.numeric.evaluate import Evaluator, Meaning
from symdsp.numeric.filtering import Array


def measured_response(evaluator: Evaluator, system: Typed, angles: Array) -> Array:
    if not isinstance(system, TypedSystem):
        return evaluator.quick.over(system.tree, omega=angles)
    if system.kind == "transform":
        return evaluator.quick.over(system.tree, z=np.exp(1j * angles))
    if system.kind == "impulse response":
        terms = b.mul(system.tree, template("z^-n", {}))
        return evaluator.quick.over(summation(terms, "n", *ALL_N), z=np.exp(1j * angles))
    # With zⁿ in and H·zⁿ out, the two sides of the equation differ by a linear function of H.
    left, right = t.children(system.tree)
    wave, gaps = template("z^n", {}), []
    for output in (t.ZERO, wave):
        signals = {system.name or "y": Meaning(output, "n"), system.input_name: Meaning(wave, "n")}
        trial = replace(evaluator.quick, meanings={**evaluator.meanings, **signals})
        gaps.append(trial.over(t.Add((left, t.Neg(right))), z=np.exp(1j * angles), n=0))
    return gaps[0] / (gaps[0] - gaps[1])
