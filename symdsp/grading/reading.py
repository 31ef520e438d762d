"""Read an answer as the kind of thing that its part is."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Any

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import NotationError, Refused
from symdsp.base.tree import Node
from symdsp.grading.key import Key
from symdsp.notation.inputs.samples import with_twiddles
from symdsp.notation.inputs.sequences import anchored, read_sequence
from symdsp.notation.inputs.spectra import read_spectrum
from symdsp.notation.inputs.units import read_frequency
from symdsp.notation.inputs.values import Typed, is_list, read_definition, split_remarks
from symdsp.notation.vocabulary import name_parts

_NOTHING = re.compile(
    r"(there (is|are) )?(none|null|nil|nothing|empty( set)?|dne|n/?a|∅|ø|\\emptyset|\\varnothing"
    r"|\{\s*\}|\[\s*\]"
    r"|undefined|divergent|aperiodic|non-?\s?periodic"
    r"|(it |\w+(\(.*\)|\[.*\])? |the [\w -]+ )?"
    r"(does\s?n[o'’]t (exist|converge)|diverges|is (empty|undefined))|not (periodic|defined|applicable)"
    r"|no (such )?[a-z -]+)",
    re.I,
)
_LABEL = re.compile(r"\s*(\|[^=|]*\||(arg|angle|phase|∠)[^=]{1,24}|[A-Za-z][A-Za-z_ ]{2,24})\s*[=≈:](?!=)\s*")
_UNIT = re.compile(r"(?<=[\d\s)\]}π])\s*(dB|samples?|bits?|joules?|J|watts?|V|volts?)\s*$")
_ROMAN = {"I": "1", "II": "2", "III": "3", "IV": "4"}
_REPEATS = {"double": 2, "twice": 2, "triple": 3, "thrice": 3}
_REPEATED = re.compile(
    r"(.*?)\s*\(\s*(?:(double|twice|triple|thrice)\b[a-z ]*|(?:order|multiplicity)\s*(\d\d?))\)"
)
_ALIASES = {"omega": ("w", "Omega"), "Omega": ("w", "omega", "W"), "k": ("n",), "n": ("k",)}


def cleaned(text: str) -> str:
    text = re.sub(r"\\text\s*\{([^{}]*)\}", r" \1 ", text).strip().strip("$")
    text = re.sub(r"(?<![.\d])\.$|^[=≈]", "", text).strip()
    if not text:
        raise NotationError("No answer was given.")
    return text


def says_nothing_exists(value: Any) -> bool:
    if isinstance(value, str):
        return bool(
            _NOTHING.fullmatch(_LABEL.sub("", cleaned(value), 1) if _LABEL.match(value) else cleaned(value))
        )
    return value is None or (isinstance(value, list | tuple) and not value)


def _as_list(text: str) -> str:
    """X(0) = 1, X(1) = 2 as {1, 2}."""
    items = [
        re.fullmatch(r"(?s)\w+\s*[\[(](\d+)[\])]\s*=(.*)", item)
        for item in _split(re.sub(r"[;\n]", ",", text))
    ]
    if len(items) > 1 and [item and int(item[1]) for item in items] == list(range(len(items))):
        return "{" + ",".join(item[2] for item in items if item) + "}"
    return text


def read_formula(key: Key, value: Any, variable: str | None, unit: str | None = None) -> Typed:
    """A number, a formula or a list, in the problem's own names."""
    if isinstance(value, Node):
        return Typed(anchored(value) if variable == "n" else value)
    if isinstance(value, str) and unit == "roman":
        value = re.sub(r"(?i)type\W*", "", cleaned(value))
        value = _ROMAN.get(value.upper(), value)
    if isinstance(value, str):
        value = re.sub(r"(?i)\binfinite$", "oo", _UNIT.sub("", _without_label(_as_list(cleaned(value)))))
    if is_list(value) and len(value) and all(map(is_list, value)):
        return Typed(t.Samples(tuple(read_formula(key, row, None).tree for row in value)))
    if isinstance(value, str) and unit == "sections":
        value = (
            re.sub(r"\]\s*,?\s*\[|[;\n]", ", " if "," in value else " ", value)
            .replace("[[", "[")
            .replace("]]", "]")
        )
    if unit in ("Hz", "rad/s") or (isinstance(value, str) and re.search(r"rad[\w/]*$", value)):
        typed: Typed = _in_unit(value, unit)
    else:
        definition, warnings = read_definition(value)
        body, names = definition.body, t.free_names(definition.body)
        if variable == "n" and "z" not in names and not ("k" in key.parameters and "n" not in names):
            typed = read_sequence(value)
            typed = replace(typed, tree=anchored(typed.tree))
        elif variable == "omega" and not isinstance(body, t.Samples) and "n" not in names:
            typed = read_spectrum(value)
        else:
            typed = Typed(split_remarks(body, "z")[0] if variable == "z" else body, None, warnings)
    return replace(typed, tree=in_own_names(key, with_twiddles(typed.tree), variable))


def in_own_names(key: Key, tree: Node, variable: str | None) -> Node:
    spellings = {name_parts(name): name for name in key.parameters}
    names = t.free_names(tree)
    changes: dict[str, Node] = {
        name: t.Sym(spellings[name_parts(name)]) for name in names if name_parts(name) in spellings
    }
    if variable not in names or variable == "omega":
        changes = {
            name: t.Sym(variable or "")
            for name in _ALIASES.get(variable or "", ())
            if name not in key.parameters
        } | changes
    return t.substitute(tree, key.given_numbers | changes)


def _without_label(text: str) -> str:
    text = re.sub(r"\bY(\([^=/]*\))\s*/\s*X\1\s*=", "", text, count=1)
    text = re.sub(r"^([\d./]+) W$", r"\1", text)  # elsewhere, W may stand for Ω
    found = _LABEL.match(text)
    is_formula = found and re.search(r"\b(for|if|when|pi|theta|alpha|beta)\b", found[0])
    text = text[found.end() :] if found and not is_formula else text
    return text.replace("≈", "=", 1) if "=" not in text.partition("≈")[0] else text


def _in_unit(value: Any, unit: str | None) -> Typed:
    measured = read_frequency(value)
    if measured.unit in (None, unit):
        return measured
    if unit is None:
        raise Refused(f"This is asked in radians a sample, and not in {measured.unit}.")
    turn = b.add(t.PI, t.PI)  # not 2π, whose 2 would count as a rounded number

    def converted(node: Node) -> Node:
        if isinstance(node, t.Samples):
            return t.map_children(node, converted)
        return b.mul(node, turn) if unit == "rad/s" else b.div(node, turn)

    return replace(measured, tree=converted(measured.tree))


def spelt_out(value: Any) -> Any:
    """A list of roots, with "z = 1", "1/2 (double)" and "1 ± j" each as plain items."""
    if is_list(value) and all(isinstance(item, str) for item in value):
        value = ", ".join(value)
    if not isinstance(value, str):
        return value
    text = re.sub(r"\\pm\b|\+/?-", "±", _without_label(cleaned(value)))
    text = re.sub(
        r"\b([Pp]oles?|[Zz]eros?|(?<![-−(^])at(?= )|are|is)\b|\b[A-Za-z]_?\{?[\d,]*\}?\s*=|\\(?=[{}])",
        " ",
        text,
    ).strip()
    if text[:1] + text[-1:] in ("{}", "[]"):
        text = text[1:-1]
    items = []
    for item in _split(re.sub(r"\band\b|;", ",", text)):
        repeated = _REPEATED.fullmatch(item)
        count = _REPEATS.get(repeated[2], 0) or int(repeated[3]) if repeated else 1
        item = repeated[1] if repeated else item
        items += [item.replace("±", "+"), item.replace("±", "-")][: 1 + ("±" in item)] * count
    return (
        "{" + ", ".join(items) + "}"
        if len(items) > 1 or not re.search(r"\d\s+-?\.?\d", text)
        else f"[{text}]"
    )


def _split(text: str) -> list[str]:
    items, depth = [""], 0
    for character in text:
        depth += (character in "([{") - (character in ")]}")
        if character == "," and not depth:
            items.append("")
        else:
            items[-1] += character
    return [item.strip() for item in items if item.strip()]
