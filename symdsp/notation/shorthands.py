"""Write out what books abbreviate, such as rect(n) and 5C2, whose letters would be read as a product."""

from __future__ import annotations

import re

from symdsp.base.errors import Refused

_PULSE = re.compile(r"(?<![A-Za-z_\\])(?:(rect|tri|Sa)|(?:rect|R)_\{?(\d+|[NML])\}?)\s*[(\[]")
_PULSES = {
    "rect": ("(u(# + 1/2) - u(# - 1/2))", "rect(x) was read as 1 for −1/2 ≤ x < 1/2, and 0 elsewhere."),
    "tri": ("((1 - abs(#)) u(1 - abs(#)))", "tri(x) was read as 1 − |x| for |x| < 1, and 0 elsewhere."),
    "Sa": ("(sin(#)/(#))", "Sa(x) was read as sin(x)/x."),
}
_MOST_PULSES = 8
_MODULO = re.compile(r"(?:\(\(([^()]{1,40})\)\)|[<⟨]([^<>⟨⟩]{1,40})[>⟩])_\{?(\d+|[NM])\}?(?=[)\]])")
_RESPELLINGS = (
    (
        re.compile(r"(?<=[\dπi)]) [xX] (?=\d)|(?<=\d)[xX](?=10\^)"),
        "*",
        "x between numbers was read as times.",
    ),
    (
        re.compile(r"(?<![A-Za-z_\\])E(?=(?:\^|\*\*)[^\d])"),
        "e",
        "E was read as e, the base of natural logarithms.",
    ),
    (re.compile(r"(?<![^\s*)+-])1(?=\([nk](?: ?[-+] ?\d+)?\))"), "u", "1(n) was read as the step."),
    (re.compile(r"(?<=[}\]]),? (?:and )?(?:zero|0),? (?:otherwise|elsewhere)\.?$"), "", ""),
    (re.compile(r"(?<=[\w)]) mod (?=[\dNML]\b|\d+\b)"), " % ", ""),
    (re.compile(r"\bzero(?=,? (?:otherwise|elsewhere|for))"), "0", ""),
)
_SIDE = r"\d+|[nkNM]|\([^()]*\)"
_CHOOSE = re.compile(rf"(?<![\w.^)])({_SIDE})C_?({_SIDE})(?![\w^.])")
_CHOOSE_CALL = re.compile(
    r"(?<![A-Za-z_])(?:nC[kr]|choose|C(?=\([^(),]*(?:[a-z][^(),]*,|,\s*[a-z])[^(),]*\)))(?=\()"
)


def without_shorthands(text: str) -> tuple[str, tuple[str, ...]]:
    """The text, and a note on each reading, since books differ."""
    text = _MODULO.sub(lambda found: f" mod({found[1] or found[2]}, {found[3]})", text)
    text = _CHOOSE_CALL.sub("binomial", text)
    readings = dict.fromkeys(
        f"{found[0]} was read as a binomial coefficient. For a product, put * between the factors."
        for found in _CHOOSE.finditer(text)
    )
    text = _CHOOSE.sub(r"binomial(\1, \2)", text)
    for pattern, meant, note in _RESPELLINGS:
        text, count = pattern.subn(meant, text)
        readings |= {note: None} if count and note else {}
    for _ in range(_MOST_PULSES + 1):
        found = _PULSE.search(text)
        if not found:
            return text, tuple(readings)
        name, length = found[0][:-1].strip(), found[2]
        formula, reading = _PULSES.get(name) or (
            f"(u(#) - u(# - {length}))",
            f"{name}(n) was read as {length} ones, from n = 0.",
        )
        end = _closing(text, found.end() - 1, name)
        text = text[: found.start()] + formula.replace("#", text[found.end() : end]) + text[end + 1 :]
        readings[reading] = None
    raise Refused(f"A signal may hold up to {_MOST_PULSES} of rect, tri and Sa. Write the others with steps.")


def _closing(text: str, opening: int, name: str) -> int:
    depth = 0
    for place in range(opening, len(text)):
        depth += (text[place] in "([") - (text[place] in ")]")
        if not depth:
            return place
    raise Refused(f"The bracket after {name} is never closed. Add the missing ')'.")
