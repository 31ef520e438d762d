"""Match the name of a method, a window or a band as books spell it."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping

_FILLER = re.compile(
    r"['’]s\b|\b(the|method|window|theorem|property|relation|transform(ation)?|filter|fft|algorithm|design"
    r"|expansion|radix-?2|by|using)\b"
)
_OTHER_NAMES = {
    "lowpass": "lpf lp",
    "highpass": "hpf hp",
    "bandpass": "bpf bp",
    "bandstop": "bsf brf bs notch band-elimination",
    "bilinear": "blt bzt",
    "impulse-invariance": "iit iim",
    "matched-z": "mzt",
    "dit": "decimation-in-time",
    "dif": "decimation-in-frequency",
    "circles": "circle concentric-circle concentric-circles graphical",
    "dft": "dft-idft dft-and-idft",
    "dtft": "fourier",
    "sum": "tabular table graphical direct convolution-sum",
    "z": "unilateral-z one-sided-z",
    "recursion": "iterative recursive",
    "residues": "contour-integration contour-integral inversion-integral cauchy-residue",
    "partial-fractions": "pfe",
    "overlap-add": "ola overlap-and-add",
    "overlap-save": "ols overlap-and-save overlap-discard",
    "remez": "pm optimal remez-exchange",
    "shift": "shifting time-shifting circular-shift circular-time-shift time-delay",
    "frequency-shift": "frequency-shifting circular-frequency-shift",
    "reversal": "folding",
    "convolution": "circular-convolution",
    "conjugation": "conjugate complex-conjugate",
    "differentiation": "multiplication-n differentiation-in-z differentiation-in-frequency",
}


def chosen(typed: str, choices: Collection[str], aliases: Mapping[str, str]) -> str | None:
    """The choice that `typed` names, with or without words such as "method"."""
    known = {other: each for each in choices for other in _OTHER_NAMES.get(each, "").split()}
    known |= {**aliases, **{each: each for each in choices}}
    word = re.sub(r"[\s_–]+", "-", typed.strip().lower()).replace("⁻¹", "^-1")
    bare = "-".join(re.findall(r"[^-()]+", _FILLER.sub("", word)))
    return known.get(word) or known.get(bare)
