"""What the checks know: the problem as typed, and SciPy's windows and responses. No derivation uses this."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.record import Derivation
from symdsp.numeric.evaluate import Evaluator
from symdsp.topics.specification import typed_frequencies

Reals = NDArray[np.float64]
_real = Evaluator().quick.real


@dataclass(frozen=True)
class Asked:
    """For each band: its two edges, its gain, and its tolerance or infinity."""

    edges: Reals
    gains: Reals
    tolerances: Reals


def typed_numbers(derivation: Derivation, name: str) -> list[float]:
    given = derivation.inputs[name]
    if given is None:
        return []
    return [
        _real(item) for item in (given.tree.items if isinstance(given.tree, t.Samples) else (given.tree,))
    ]


def typed_order(derivation: Derivation) -> float | None:
    orders = typed_numbers(derivation, "M") + [length - 1 for length in typed_numbers(derivation, "length")]
    return orders[0] if orders else None


def asked(derivation: Derivation) -> Asked:
    wp, ws, cutoffs = (typed_frequencies(derivation, name) for name in ("wp", "ws", "cutoff"))
    inner = sorted(wp + ws + 2 * [cutoff for cutoff in cutoffs if cutoff < math.pi])
    edges = np.reshape([0, *inner, math.pi], (-1, 2))
    if cutoffs:
        passes_dc = (derivation.inputs["band"] or ("lowpass", "bandpass")[len(cutoffs) > 1]) in (
            "lowpass",
            "bandstop",
        )
    else:
        passes_dc = wp[0] < ws[0]
    listed = typed_numbers(derivation, "gains")
    gains = np.array([*listed, 0][: len(edges)] if listed else (np.arange(len(edges)) + passes_dc) % 2, float)
    tolerances = np.full(len(edges), math.inf)
    for name, bands in (("delta1", gains > 0), ("delta2", gains == 0)):
        sizes = np.abs(typed_numbers(derivation, name))
        if sizes.size and derivation.inputs[name].unit:
            ripple = (sizes < 10) & (name == "delta1")
            sizes = np.where(ripple, np.tanh(sizes * math.log(10) / 40), 10 ** (-sizes / 20))
        tolerances[bands] = sizes if sizes.size else math.inf
    return Asked(edges, gains, tolerances)


def number(derivation: Derivation, name: str) -> float | None:
    """A part's value, if it has one."""
    value = next((part.value for part in derivation.parts if part.name == name), None)
    return _real(value) if isinstance(value, Node) else None


def array(derivation: Derivation, name: str) -> Reals:
    value = derivation.part(name).value
    return np.asarray(value.values) if isinstance(value, t.Data) else np.array([math.nan])


def recorded(derivation: Derivation, prefix: str) -> dict[str, Reals]:
    """The numbers behind the tables, by what follows `prefix` in their names."""
    return {
        name.removeprefix(prefix): meaning.body.values
        for name, meaning in derivation.meanings.items()
        if name.startswith(prefix) and isinstance(meaning.body, t.Data)
    }


def agree(ours: Any, theirs: Any, within: float) -> bool:
    if ours is None or theirs is None:
        return ours is theirs
    return np.shape(ours) == np.shape(theirs) and bool(np.all(np.abs(np.subtract(ours, theirs)) <= within))


def scipy_window(name: str, beta: float | None) -> str | tuple[str, float | None]:
    return ("kaiser", beta) if name == "kaiser" else "boxcar" if name == "rectangular" else name


def response(h: Reals, omega: Reals) -> Reals:
    """SciPy's frequency response, with the delay of M/2 taken out."""
    from scipy.signal import freqz

    return np.asarray((freqz(h, worN=omega)[1] * np.exp(0.5j * (len(h) - 1) * omega)).real)


def dense_response(h: Reals) -> tuple[Reals, Reals]:
    from scipy.signal import freqz

    omega, H = freqz(h, worN=1 << (96 * len(h)).bit_length())
    return omega, (H * np.exp(0.5j * (len(h) - 1) * omega)).real


def largest_errors(h: Reals, edges: Reals, gains: Reals) -> Reals:
    """For each band, from a dense grid and then finer ones round its highest peaks."""
    omega, values = dense_response(h)
    found = []
    for (low, high), gain in zip(edges, gains, strict=True):
        inside = (omega > low) & (omega < high)
        errors = np.pad(np.abs(values[inside] - gain), 1)
        tops = np.flatnonzero((errors[1:-1] >= errors[:-2]) & (errors[1:-1] >= errors[2:]))
        centres = np.append(omega[inside][tops[np.argsort(errors[1:-1][tops])[-24:]]], [low, high])
        for reach in omega[1] / 12.0 ** np.arange(3):
            places = np.clip(centres[:, None] + np.linspace(-reach, reach, 25), low, high)
            errors = np.abs(response(h, places.ravel()) - gain).reshape(places.shape)
            centres = places[np.arange(len(centres)), errors.argmax(axis=1)]
        found.append(errors.max())
    return np.array(found)


def rounded_up(order: float, asked: Asked) -> int:
    whole = max(math.ceil(order - 1e-7), 1)
    return whole + whole % 2 if asked.gains[-1] else whole
