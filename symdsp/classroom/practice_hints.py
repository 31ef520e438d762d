"""A derivation as hints: the steps that lead to the parts asked, without the lines that state them."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

from symdsp.base import tree as t
from symdsp.derivation.record import Derivation, Equation, Line, Pair, Part, Region, Step, numbered
from symdsp.render import outline
from symdsp.render.blocks import Numbered

# A rule of these families that is named after a part settles that part, and no other needs it.
_SELF_CONTAINED = ("signal", "classify", "system")
# Steps that no later one builds on, and the parts for which they are still a hint.
ASIDES = {
    "signal.even-odd": "even odd",
    "difference.natural-and-forced": "homogeneous particular",
    "difference.zero-input-and-zero-state": "zero_input zero_state",
    "dft.polar": "magnitude phase",
    "dft.property.confirm": "",
    "fft.flow-graph": "",
    "fft.count": "multiplications additions direct_multiplications",
    "circular.linear": "",
    "quantize.measured-snr": "measured_snr_db",
    "fir.linear-phase": "linear_phase_type",
    "window.transform": "mainlobe_width sidelobe_db",
    "window.lobes": "mainlobe_width sidelobe_db",
    "window.main-lobe": "mainlobe_width",
    "window.side-lobe": "sidelobe_db",
    "window.compare": "",
    "spectrum.leakage": "",
    "spectrum.resolution": "",
    "spectrum.kaiser-length": "kaiser_length kaiser_beta",
    "stft.ridge": "ridge ridge_hz",
    "stft.invertible": "invertible recovered",
    "stft.invert": "recovered",
    "estimate.power": "power",
    "estimate.variance": "variance_factor",
}
_SMALL = 3  # a value of this size, such as 2 or 1/2, can turn up in the working by chance


def hints(derivation: Derivation, ask: Collection[str]) -> tuple[Numbered, ...]:
    asked = [part for part in derivation.parts if part.name in ask]
    others = [part for part in derivation.parts if part.name not in ask]
    steps = [
        step
        for step in derivation.steps
        if not any(_settles(step, part) for part in others)
        and (step.rule not in ASIDES or set(ASIDES[step.rule].split()) & set(ask))
    ]
    last = len(steps)
    ends = [next((k for k, step in enumerate(steps, 1) if _reaches(step, part)), last) for part in asked]
    kept = tuple(_veiled(step, asked) for step in steps[: max(ends, default=last)])
    return outline.steps(replace(derivation, steps=kept))


def _settles(step: Step, part: Part) -> bool:
    family, name, *_ = (*step.rule.split("."), "")
    return family in _SELF_CONTAINED and name == part.name.replace("_", "-")


def _reaches(step: Step, part: Part) -> bool:
    lines = (line for _, inner in numbered((step,)) for line in inner.lines)
    return _settles(step, part) or any(_states(line, part) for line in lines)


def _states(line: Line, part: Part) -> bool:
    forms = [form for form in (part.value, *(form for _, form in part.also)) if isinstance(form, t.Node)]
    telling = [form for form in forms if t.size(form) > _SMALL]
    match line:
        case Equation(sides):
            return any(side in (forms if sides[0] == part.label[0] else telling) for side in sides[1:])
        case Pair(sequence, transform):
            return sequence in telling or transform in telling
        case Region(ring):
            return ring in forms
    return False


def _veiled(step: Step, asked: list[Part]) -> Step:
    return replace(
        step,
        lines=tuple(line for line in step.lines if not any(_states(line, part) for part in asked)),
        substeps=tuple(_veiled(inner, asked) for inner in step.substeps),
        figures=(),
    )
