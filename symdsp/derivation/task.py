"""The declaration of a task. Its function, subcommand, help, file keys and reference all come from this.

Declarations name their code by path, so that listing the tasks imports no mathematics.
"""

from __future__ import annotations

import pkgutil
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

_READERS = "symdsp.notation.inputs"


@dataclass(frozen=True)
class Input:
    name: str
    help: str
    annotation: str
    reader: str | None = None  # "module:function", from what was given to a `Typed` or a plain value
    required: bool = False
    default: Any = None
    choices: tuple[str, ...] = ()
    aliases: tuple[tuple[str, str], ...] = ()  # other words for a choice

    @property
    def is_flag(self) -> bool:
        return self.annotation == "bool"

    @property
    def takes_recording(self) -> bool:
        return (self.reader or "").startswith(f"{_READERS}.samples:")


def sequence(name: str, help: str, required: bool = True) -> Input:
    return Input(name, help, "Formula", f"{_READERS}.sequences:read_sequence", required)


def samples(name: str, help: str, required: bool = True) -> Input:
    """A sequence that may be a long array, or a recording."""
    return Input(name, help, "Formula", f"{_READERS}.samples:read_samples", required)


def transform(name: str, help: str) -> Input:
    return Input(name, help, "Formula", f"{_READERS}.transforms:read_transform", required=True)


def system(
    name: str = "system",
    help: str = 'A difference equation in x and y, "H(z) = …", "h[n] = …", or a pair (b, a).',
    required: bool = True,
) -> Input:
    return Input(name, help, "Formula", f"{_READERS}.systems:read_system", required)


def region(help: str) -> Input:
    return Input("roc", help, "Region", f"{_READERS}.transforms:read_region")


def quantity(name: str, help: str, required: bool = False) -> Input:
    """A number, a formula in the parameters, or a list of these."""
    return Input(name, help, "Formula", f"{_READERS}.values:read_quantity", required)


def frequency(name: str, help: str, required: bool = False) -> Input:
    """A number or a list, bare or in Hz, kHz or rad/s."""
    return Input(name, help, "Formula", f"{_READERS}.units:read_frequency", required)


def duration(name: str, help: str, required: bool = False) -> Input:
    """Seconds, unless it says ms or µs."""
    return Input(name, help, "Formula", f"{_READERS}.units:read_time", required)


def level(name: str, help: str, required: bool = False) -> Input:
    """A gain, bare or in dB or per cent."""
    return Input(name, help, "Formula", f"{_READERS}.units:read_level", required)


def choice(name: str, help: str, *choices: str, aliases: Mapping[str, str] | None = None) -> Input:
    """The first choice is the default."""
    annotation = "Literal[" + ", ".join(f'"{each}"' for each in choices) + "]"
    return Input(
        name, help, annotation, default=choices[0], choices=choices, aliases=tuple((aliases or {}).items())
    )


def window(name: str, help: str, default: str | None) -> Input:
    names = ("rectangular", "bartlett", "hann", "hamming", "blackman", "kaiser")
    others = {"hanning": "hann", "triangular": "bartlett", "boxcar": "rectangular", "rect": "rectangular"}
    return replace(choice(name, help, *names, aliases=others), default=default)


def flag(name: str, help: str, default: bool = False) -> Input:
    return Input(name, help, "bool", default=default)


ASSUME = Input(
    "assume",
    'What is known of the parameters, such as "0 < a < 1".',
    "Formula",
    f"{_READERS}.assumptions:read_assumptions",
)


CHANNEL = Input(
    "channel", "Which channel or column of a recording: its name, or its number from 1.", "int | str"
)


@dataclass(frozen=True)
class Task:
    name: str
    summary: str
    own_inputs: tuple[Input, ...]
    parts: Mapping[str, str]
    example: Mapping[str, Any]
    solver: str  # "module:function" that takes a Board and the inputs by name
    checker: str  # "module:function" that takes a Derivation and gives its Checks
    occasional: frozenset[str] = frozenset()  # the parts that only some problems have

    @property
    def inputs(self) -> tuple[Input, ...]:
        recorded = any(each.takes_recording for each in self.own_inputs)
        return (*self.own_inputs, *[CHANNEL] * recorded, ASSUME)

    @property
    def function_name(self) -> str:
        return self.name.replace("-", "_")


def load(path: str) -> Callable[..., Any]:
    return pkgutil.resolve_name(path)
