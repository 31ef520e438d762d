"""Read a function of z, and a region of the z-plane."""

from __future__ import annotations

import re
from typing import Any

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import NotationError, Refused
from symdsp.base.tree import Node
from symdsp.notation.inputs.coefficients import Vectors, read_vectors
from symdsp.notation.inputs.operators import in_z, solved_for_ratio
from symdsp.notation.inputs.values import (
    Typed,
    conjunction,
    conjuncts,
    is_list,
    list_items,
    read_definition,
    split_remarks,
    tree_of,
    value_parts,
)
from symdsp.notation.parser import Parser, parse

_OF_Y_OVER_X = re.compile(r"^\s*(?:H\s*\(z\)\s*=\s*)?Y\s*\(z\)\s*/\s*X\s*\(z\)\s*=")


def from_coefficients(value: Any) -> Typed | None:
    """The function of z, if `value` gives it by vectors."""
    if isinstance(value, str):
        vectors = read_vectors(value)
    elif hasattr(value, "to_tf"):
        if getattr(value, "dt", None) is None:
            raise Refused("This is a continuous-time system, in s. A function of z is needed: give a dlti.")
        vectors = Vectors((list_items(value.to_tf().num),), (list_items(value.to_tf().den),), True)
    elif isinstance(value, list | tuple) and len(value) == 2 and any(map(is_list, value)):
        top, bottom = (list_items(part if is_list(part) else [part]) for part in value)
        vectors = Vectors((top,), (bottom,), False)
    else:
        return None
    if vectors is None:
        return None
    note = (
        "The vectors were read in powers of z^-1, as filter takes them. For falling powers of z, use "
        "tf(b, a)."
    )
    in_doubt = vectors.falling is None and vectors.order_matters
    return Typed(vectors.ratio(b.Z, bool(vectors.falling)), None, (note,) * in_doubt)


def read_transform(value: Any) -> Typed:
    if found := from_coefficients(value):
        return found
    named_region = None
    if isinstance(value, str):
        value, named_region = _without_named_region(_OF_Y_OVER_X.sub("H(z) =", value))
        if solved := solved_for_ratio(value):
            return Typed(solved[0], None, tuple(solved[1]), region=named_region)
    definition, warnings = read_definition(value)
    body, region, assumed = split_remarks(definition.body, "z")
    if any(isinstance(node, t.Samples) for node in t.walk(body)):
        raise Refused("A list is not a function of z. Give both vectors, as in b = [1]; a = [1 -0.5].")
    names = t.free_names(body)
    if "n" in names:
        raise Refused(
            "This is a sequence in n, and a function of z is needed. For its transform, use ztransform."
        )
    declared = t.free_names(definition.variable) if definition.variable else set()
    frequencies = t.free_names(definition.body) & declared - {"s", "z"} if "z" not in names else set()
    if frequencies or (names & {"w", "omega"} and "z" not in names and t.J in t.walk(body)):
        frequency = min(frequencies or names & {"w", "omega"})
        body, named_region = in_z(body, frequency), t.Words("stable")
        if any(t.free_names(part) & {frequency, "w", "omega"} for part in (body, *assumed)):
            raise Refused(
                "This is a function of frequency, and a function of z is needed. Put z in the place of "
                "e^(jw)."
            )
        warnings += ("z was put for e^(jω), and the ROC holds the unit circle.",)
    if (others := names & {"s", "q"}) and "z" not in names:
        raise Refused(f"This is a function of {min(others)}, and a function of z is needed.")
    if any(isinstance(node, t.Cases) or node == t.INFINITY for node in value_parts(body)):
        raise Refused("A function of z is one finite formula. Give its region as the roc.")
    return Typed(body, definition.name, warnings, assumed, region or named_region)


_REGION_WORDS = {
    "causal": "causal", "anticausal": "anticausal", "stable": "stable", "rightsided": "right-sided",
    "leftsided": "left-sided", "twosided": "two-sided", "noncausal": "noncausal", "bibostable": "stable",
    "causalstable": "causal and stable", "stablecausal": "causal and stable",
    "causalandstable": "causal and stable", "stableandcausal": "causal and stable",
    "right": "right-sided", "left": "left-sided", "outside": "right-sided", "inside": "left-sided",
}  # fmt: skip
_WHOLE_PLANE = re.compile(r"(?i)(the )?(all|entire|whole|complete|every)\b.*|z\s*(!=|≠|\\neq?)\s*(0|∞|oo).*")


def _region_word(text: str) -> Node | None:
    letters = re.sub(
        r"\b[xh]\s*[\[(]n[\])]|[^a-z]|\b(the|is|a|sequence|signal|system|roc)\b", "", text.lower()
    )
    return (
        t.Words(_REGION_WORDS[letters])
        if letters in _REGION_WORDS and not re.search(r"[<>\d]", text)
        else None
    )


def _without_named_region(text: str) -> tuple[str, Node | None]:
    found = re.fullmatch(r"(?s)(.*)[,;]([^,;]*)", text)
    word = _region_word(found[2]) if found else None
    return (found[1], word) if found and word else (text, None)


def read_region(value: Any) -> Typed:
    """A named region as `Words`, or comparisons of |z|."""
    if hasattr(value, "inner") and hasattr(value, "outer"):
        return Typed(t.Rel((tree_of(value.inner), b.call("abs", b.Z), tree_of(value.outer)), ("<", "<")))
    if not isinstance(value, str):
        return Typed(tree_of(value))
    text = re.sub(r"(?i)^\s*roc\s*(is|[:=])?\s*", "", value)
    if _WHOLE_PLANE.fullmatch(text.strip()) and not re.search("[<>]", text):
        return Typed(t.Rel((t.ZERO, b.call("abs", b.Z), t.INFINITY), ("<", "<")))
    word = (
        t.Words("stable")
        if re.fullmatch(r"(?i)\s*(includes|contains|holds) (the )?unit circle\.?\s*", text)
        else _region_word(text)
    )
    if word:
        return Typed(word)
    text = re.sub(r"^\s*\\?\{\s*z\s*(?:∈\s*[ℂC]\s*)?(?::|\\mid)(.*?)\\?\}\s*$", r"\1", text)
    text = re.sub(r"^\s*\|z\|\s*(?:∈|\\in\b|in\b)\s*\(([^,]*),([^,]*)\)\s*$", r"\1 < |z| < \2", text)
    text = re.sub(r"(?i)\bunit circle", "circle of radius 1", text)
    text = re.sub(
        r"(?i)^(?:(outside|exterior)|inside|interior) (?:of )?(?:the |a )?circle (?:of radius|\|z\|\s*=)",
        lambda found: "|z| >" if found[1] else "|z| <",
        text,
    )
    text = re.sub(r"(?i)\bmod\s*(\(z\)|z\b)", "|z|", text)
    if not re.search(r"[<>≤≥=\\]", text):
        raise NotationError(
            f"Cannot read the region '{text}'. Give one such as |z| > 1/2, or causal, anticausal or stable."
        )
    condition, warnings = parse(text, Parser.condition)
    about = [part for part in conjuncts(condition) if "z" in t.free_names(part)]
    region = conjunction(about)
    if region is None:
        raise NotationError("A region compares |z| with a radius, as in |z| > 1/2.")
    return Typed(region, None, tuple(warnings), tuple(p for p in conjuncts(condition) if p not in about))
