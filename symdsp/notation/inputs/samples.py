"""Read samples, recordings and spectra. A long array of numbers stays an array."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import LimitExceeded, Refused
from symdsp.base.tree import Node
from symdsp.notation.inputs.sequences import read_sequence, states_its_period
from symdsp.notation.inputs.values import Typed, is_list, read_definition
from symdsp.notation.printer import shown_items
from symdsp.recordings.recording import Recording

MOST_POINTS = 2**26
_LONG = 256
K = t.Sym("k")


@dataclass(frozen=True)
class Recorded(Typed):
    """Samples from a file. If they are `unread`, the tree shows their two ends and must not be evaluated."""

    recording: Recording | None = None
    unread: bool = False


def require_points(count: int) -> None:
    if count > MOST_POINTS:
        raise LimitExceeded(
            f"A transform of {count:,} points is too large: the limit is 2^26. Use fewer points, or work "
            "in blocks."
        )


def read_samples(value: Any) -> Typed:
    """Like `read_sequence`, with `Data` for a long list of plain numbers."""
    if isinstance(value, Recording):
        require_points(len(value))
        return Recorded(read_samples(value.whole()).tree, warnings=tuple(value.notes), recording=value)
    array = _long_array(value)
    if array is not None:
        return Typed(t.Data(array, 0))
    typed = read_sequence(value)
    return replace(typed, tree=with_twiddles(typed.tree))


def read_one_period(value: Any) -> Typed:
    """A list with a period after it keeps that length, even if it repeats sooner."""
    typed = read_samples(value)
    if states_its_period(value) and isinstance(typed.tree, t.Cases):
        return replace(typed, tree=t.Samples(typed.tree.values, 0))
    return typed


def read_signal(value: Any) -> Typed:
    """For analysis: a long recording is left in its file, and a formula may be in t and hold fs and noise."""
    if isinstance(value, Recording) and len(value) > _LONG:
        ends = (*shown_items(value[:8].tolist()), t.Elided(t.ZERO), *shown_items(value[-2:].tolist()))
        return Recorded(t.Samples(ends, 0), warnings=tuple(value.notes), recording=value, unread=True)
    if isinstance(value, str):
        value = re.sub(r"randn\((?:size\([nt]\)|1, ?(?:length\([nt]\)|[NL]))\)", "noise[n]", value)
        value = re.sub(r"(?<![A-Za-z])(?:noise|randn)\b(?:\(\s*\)|(?!\s*[(\[]))", "noise[n]", value)
        value = re.sub(r"(?<![A-Za-z])[fF]_?s\b", "(f_s)", value)
    if not isinstance(value, Recording) and not is_list(value) and "t" in str(value):
        definition, warnings = read_definition(value)
        if "t" in t.free_names(definition.body):
            return Typed(definition.body, definition.name, warnings)
    return read_samples(value)


def read_spectrum(value: Any) -> Typed:
    """A list, or a formula in k. A formula in ω is sampled at 2πk/N."""
    typed = read_samples(value)
    names = t.free_names(typed.tree)
    if isinstance(typed.tree, t.Samples | t.Data):
        return typed
    if {"n", "k"} <= names:
        raise Refused("A DFT is a function of k alone, and this has both k and n. Rename one of them.")
    frequencies = names & {"w", "omega"} if not names & {"n", "k"} else set()
    sampled = b.div(b.mul(b.number(2), t.PI, K), t.Sym("N"))
    warnings = ("This is a function of ω, so it is sampled at ω = 2πk/N.",) * bool(frequencies)
    tree = t.substitute(typed.tree, {"n": K, **dict.fromkeys(frequencies, sampled)})
    return replace(typed, tree=tree, warnings=typed.warnings + warnings)


def in_n(spectrum: Node) -> Node:
    """A spectrum with n for its index, as the algebra of sequences expects."""
    return spectrum if isinstance(spectrum, t.Samples | t.Data) else t.substitute(spectrum, {"k": b.N})


def _long_array(value: Any) -> Any:
    if not is_list(value) or len(value) <= _LONG:
        return None
    require_points(len(value))
    try:
        array = np.asarray(value)
    except ValueError:  # a ragged list, which the ordinary reader explains
        return None
    if array.ndim != 1 or array.dtype.kind not in "iufc":
        return None
    array = np.ascontiguousarray(array, dtype=complex if array.dtype.kind == "c" else float)
    finite = np.isfinite(array)
    if not finite.all():
        place = int(np.argmin(finite))
        raise Refused(f"Item {place} of the list (counting from 0): {array[place]} is not a finite number.")
    return array


def with_twiddles(node: Node) -> Node:
    """W_N and W_8 stand for e^(−j2π/N) and e^(−j2π/8)."""
    base, exponent = (node.base, node.exponent) if isinstance(node, t.Pow) else (node, t.ONE)
    found = re.fullmatch(r"W_?([1-9]\d*|N)", base.name) if isinstance(base, t.Sym) else None
    if not found:
        return t.map_children(node, with_twiddles)
    length = t.Sym("N") if found[1] == "N" else b.number(int(found[1]))
    return b.power(t.E, b.neg(b.div(b.mul(t.J, b.number(2), t.PI, exponent), length)))
