"""Numbers with a unit: frequencies, times and levels."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.notation.inputs.values import Typed, is_list, read_quantity

Units = Mapping[str, tuple[str | None, Fraction | int]]  # spelling: (the unit it is kept in, its size)

_FREQUENCIES: Units = {
    "hz|hertz|samples?/s(?:ec(?:ond)?)?|sps": ("Hz", 1),
    "khz": ("Hz", 10**3),
    "mhz": ("Hz", 10**6),
    "ghz": ("Hz", 10**9),
    "rad(?:ians?)?/s(?:ec(?:ond)?)?": ("rad/s", 1),
    "rad(?:ians?)?(?:/sample)?": (None, 1),
}
_CYCLES = re.compile(
    r"\s*(?:[fF]_?[cp0]?\s*=\s*(0?\.[0-4]\d*|0?\.50*|1/\d+)"
    r"|(?:\w+ ?= ?)?([\d./]+) ?cycles?(?:/| per )sample)\s*"
)
_TIMES: Units = {
    "s|secs?|seconds?": (None, 1),
    "ms|msec": (None, Fraction(1, 10**3)),
    "[uµμ]s(?:ec)?": (None, Fraction(1, 10**6)),
    "ns": (None, Fraction(1, 10**9)),
}
_LEVELS: Units = {"db": ("dB", 1), "%": (None, Fraction(1, 100))}


@dataclass(frozen=True)
class Measured(Typed):
    """A number or a list of them. `unit` is "Hz", "rad/s", "dB", or None for a bare number or seconds."""

    unit: str | None = None


def read_frequency(value: Any) -> Measured:
    if isinstance(value, str):
        value = re.sub(r"(?i)\b(dc|nyquist)\b", lambda found: "0" if len(found[0]) == 2 else "pi", value)
        value = re.sub(r"(?<=\d)\s?k(?=\s*(?:[,\]]|$))", " kHz", re.sub(r" (?:to|and) ", ", ", value))
        if cycles := _CYCLES.fullmatch(value):
            typed = read_quantity(f"2 pi ({cycles[1] or cycles[2]})")
            note = "f was read in cycles a sample, so ω = 2πf. For hertz, write Hz."
            return Measured(typed.tree, None, typed.warnings + (note,) * bool(cycles[1]))
    return _measured(value, _FREQUENCIES)


def read_time(value: Any) -> Measured:
    return _measured(value, _TIMES)


def read_level(value: Any) -> Measured:
    return _measured(value, _LEVELS)


def _measured(value: Any, units: Units) -> Measured:
    if isinstance(value, str):
        value = _spread_unit(value, units)
    if is_list(value) and len(value) and not any(map(is_list, value)):
        items = [_measured(item, units) for item in value]
        if len({item.unit for item in items}) > 1:
            raise Refused("The items of this list have different units. Give them all in one.")
        warnings = tuple(warning for item in items for warning in item.warnings)
        return Measured(t.Samples(tuple(item.tree for item in items)), None, warnings, unit=items[0].unit)
    number, unit, size = _split(value, units) if isinstance(value, str) else (value, None, 1)
    typed = read_quantity(number)
    return Measured(_scaled(typed.tree, size), None, typed.warnings, unit=unit)


def _split(text: str, units: Units) -> tuple[str, str | None, Fraction | int]:
    for spelling, (unit, size) in units.items():
        found = re.fullmatch(rf"(.*?[\d\s)\]}}π.]|.*?pi)(?:{spelling})\s*", text, re.I | re.S)
        if found and found[1].strip():
            return found[1], unit, size
    return text, None, 1


def _spread_unit(text: str, units: Units) -> str | list[str]:
    """The items of "[1 kHz, 2 kHz]", where each has a unit of its own."""
    items = re.split(r",\s+|(?<=[^\d\s]),", text.strip().strip("[]{}"))
    return items if len(items) > 1 and _split(items[0], units)[0] != items[0] else text


def _scaled(tree: Node, size: Fraction | int) -> Node:
    if size == 1:
        return tree
    if isinstance(tree, t.Samples):
        return t.Samples(tuple(_scaled(item, size) for item in tree.items))
    return b.number(tree.value * size) if isinstance(tree, t.Num) else b.mul(b.number(size), tree)
