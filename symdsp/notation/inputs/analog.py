"""Read a signal in continuous time, a sampling rate, a frequency response and a converter's ratings."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from typing import Any

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.notation.inputs.systems import read_system
from symdsp.notation.inputs.units import Measured, read_frequency, read_time
from symdsp.notation.inputs.values import Typed, read_definition, read_quantity, split_remarks, value_parts

_SIGNAL_NAME = re.compile(r"^[\s$]*[A-Za-z]_?\{?\w{0,3}\}?\s*\(\s*t\s*\)\s*=")
_RESPONSE_NAME = re.compile(r"^[\s$]*H_?\{?\w?\}?\s*\([^=]*?(?:w|ω|omega|Ω|Omega)[^=]*\)\s*=")


@dataclass(frozen=True)
class TypedResponse(Typed):
    """A frequency response over −π < ω ≤ π, in `omega`."""


def _analytic(node: t.Node) -> t.Node:
    """With |f|², Re, Im and conjugates written out, since they hide that the signal has no corner."""
    node = t.map_children(node, _analytic)
    is_square = isinstance(node, t.Pow) and isinstance(node.exponent, t.Num) and node.exponent.value % 2 == 0
    call = t.children(node)[0] if is_square else node
    if not isinstance(call, t.Call) or call.name not in (("abs",) if is_square else ("re", "im", "conj")):
        return node
    inside = call.args[0]
    if not all(map(_has_no_branch, t.walk(inside))):
        return node
    mirrored = b.tidied(t.substitute(inside, {"j": t.Neg(t.J)})) if t.J in t.walk(inside) else inside
    if isinstance(node, t.Pow) and isinstance(node.exponent, t.Num):
        half = b.number(node.exponent.value / 2)
        return replace(node, base=inside) if mirrored == inside else b.power(b.mul(inside, mirrored), half)
    two = b.number(2)
    parts = {"re": t.Div(b.add(inside, mirrored), two), "im": t.Div(b.sub(inside, mirrored), b.mul(two, t.J))}
    return parts.get(call.name, mirrored)


def _has_no_branch(node: t.Node) -> bool:
    """Whether turning j into −j conjugates it."""
    if isinstance(node, t.Pow):
        return node.base == t.E or (isinstance(node.exponent, t.Num) and node.exponent.value.denominator == 1)
    return not isinstance(node, t.Call) or node.name in ("cos", "sin", "sinc", "exp", "u")


def read_signal(value: Any) -> Typed:
    definition, warnings = read_definition(_SIGNAL_NAME.sub("", value) if isinstance(value, str) else value)
    formula, span, assumed = split_remarks(definition.body, "t")
    tree = t.Cases((formula,), (span,), t.ZERO) if span else formula
    parts = value_parts(tree)
    if t.free_names(tree) & {"n", "z"} or any(isinstance(part, t.Samples) for part in parts):
        raise Refused("The signal is a formula in t, such as cos(100 pi t). For a sequence, use resample.")
    if t.INFINITY in parts:
        raise Refused("A signal cannot hold ∞. Give finite values.")
    if any(isinstance(part, t.Call) and part.name == "delta" for part in parts):
        raise Refused("An impulse δ(t) has no value to sample. Filter it first, or take it out.")
    if "t" not in t.free_names(tree) and t.free_names(tree):
        warnings += ("The signal has no t in it, so it was read as a constant.",)
    return Typed(_analytic(tree), None, warnings, assumed)


def _subscripted(value: Any) -> Any:
    """Without a leading "fs =", and with fs and Ts as single names."""
    if not isinstance(value, str):
        return value
    return re.sub(r"\b([fFT])s\b", r"\1_s", re.sub(r"^\s*\w{1,3}\s*=", "", value))


def read_rate(value: Any) -> Measured:
    if isinstance(value, str):
        value = re.sub(r"(?<=\d)\s*([kM])(?:S/s|sps)?\s*$", r" \1Hz", value)
        value = re.sub(r"(?i)\s+per\s+", "/", value)
    return read_frequency(_subscripted(value))


def read_period(value: Any) -> Measured:
    return read_time(_subscripted(value))


def read_processor(value: Any) -> Typed:
    """A system in any of its usual forms, or its frequency response."""
    if isinstance(value, str) and _RESPONSE_NAME.match(value):
        value = _RESPONSE_NAME.sub("", value)
    elif (
        not isinstance(value, str)
        or not re.search(r"(w|ω|omega)(?![\w{])", value)
        or re.search(r"[\[=]\s*n|n\s*[\])]|z", re.sub(r"otherwise", "", value))
    ):
        return read_system(value)
    definition, warnings = read_definition(value)
    names = t.free_names(definition.body)
    if names & {"n", "z", "t"} or ("Omega" in names and names & {"w", "omega"}):
        raise Refused("A frequency response is a formula in w alone, as in H(e^jw) = 1 for |w| < pi/4.")
    omega = t.Sym("omega")
    formula, span, assumed = split_remarks(
        t.substitute(definition.body, {"w": omega, "Omega": omega}), "omega"
    )
    return TypedResponse(t.Cases((formula,), (span,), t.ZERO) if span else formula, None, warnings, assumed)


def read_bits(value: Any) -> Typed:
    if levels := re.fullmatch(r"(?i)\s*(\d{1,40})[-\s]*levels?\s*", str(value)):
        if int(levels[1]).bit_count() != 1:
            raise Refused("The number of levels must be a power of 2, such as 256. Or give the bits.")
        value = int(levels[1]).bit_length() - 1
    return read_quantity(re.sub(r"(?i)[-\s]*bits?\s*$", "", value) if isinstance(value, str) else value)


def read_amplitude(value: Any) -> Typed:
    """A number, perhaps after ± and before V or mV."""
    found = re.fullmatch(r"(?s)\s*(?:±|\+/?-)?(.*?)(?:(?<=[\d\s])(m?)(?:V|volts?))?\s*", str(value))
    if not isinstance(value, str) or not found:
        return read_quantity(value)
    typed = read_quantity(re.sub(r"\b([XV])(m|max)\b", r"\1_m", found[1]))
    return replace(typed, tree=t.Div(typed.tree, read_quantity(1000).tree)) if found[2] else typed
