"""Read a line of working into the statements that it makes."""

from __future__ import annotations

import re
from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Literal

from symdsp.base import tree as t
from symdsp.base.errors import NotationError
from symdsp.base.tree import Node
from symdsp.notation.inputs.values import split_remarks
from symdsp.notation.parser import Parser, parse

_OPENING = re.compile(
    r"(?i)^\s*(\(?\d+[.)]\s+(?=\D))?((so|hence|thus|therefore|then|and|let)\b[,:]?|[∴⇒⟹]|=>|\\implies|\\Rightarrow)?\s*"
)
_NEXT = re.compile(
    r"[⇒⟹]|\\implies|\\Rightarrow|(?:[,;]|\s(?:and|so|or)\s)\s*(?=(?![nkw]\s*=)[^\W\d]\w*(?:\[[^\]]*\]|\([^)]*\))?\s*=)"
    r"|[,;]?\s*(?:with\s+)?(?=\bROC\b)"
)
_PLACE = r"\s*([zs])\s*(?:=|->|→|\\to)\s*"
_EVALUATED = re.compile(rf"\|\s*_?\s*[{{(]{_PLACE}(.*?)[}})]\s*(?=[=≈]|$)|(?:\|\s*_?|\sat\s){_PLACE}([^=≈]*)")
_SPELLINGS = (
    (r"\b([A-Z])\s*(?:\^?\{?\+\}?|⁺)(?=\(z\))", r"\1"),  # the one-sided transform
    (r"\b([xy])_?c(?=[\[(])", r"\1_h"),
    (r"\b([xy])(h|p|zi|zs)(?=[\[(])", r"\1_\2"),
    (r"([Ωω])([pcs])\b", r"\1_\2"),
    (r"\b([A-Za-z]_?\d?)\^?\*(?=\s*(?:$|[/=),]))", r"conj(\1)"),
    (r"^\s*(\w+)\s*,\s*(\w+)\s*=([^=,]*),([^=,]*)$", r"\1 =\3, \2 =\4"),
    (r"^\s*([NM])\s*(?:>=|≥|\\geq?)", r"\1 ="),  # an order before it is rounded up
    (r"\\frac\s*\{d\}\s*\{dz\}", "d/dz"),
    (r"\bd([A-Z]\w?\(z\))/dz|\\frac\s*\{d\s*([A-Z]\w?\(z\))\}\s*\{dz\}", r"d/dz (\1\2)"),
    (r"\\?lim\s*_?\s*[{(\[]\s*(\w)\s*(?:->|→|\\to)\s*([^})\]]*)[})\]]([^=≈]*)", r"\3 at \1 = \2 "),
)
_ROOT_NAMES = ("lambda", "gamma", "alpha", "r", "m", "p", "z", "s")
_BOTH_WAYS = re.compile(r"<-+>|[↔⟷]|\\(?:long)?leftrightarrow")
_DOTS = re.compile(r"[-+−]\s*(\.\.\.?|…|\\[lc]?dots)\s*$")
_CONDITION = re.compile(r"\b(for|if|when)\b|,\s*[nk]\s*=")


@dataclass(frozen=True)
class Equal:
    """left = right. A left of None repeats the last one."""

    left: Node | None
    right: Node
    kind: Literal["identity", "pair", "series"] = "identity"


@dataclass(frozen=True)
class Claim:
    """An answer to a part that is named in words, as in "ROC: |z| > 1"."""

    part: str
    answer: str


def read_line(text: str, parts: Collection[str], signals: Collection[str]) -> list[Equal | Claim]:
    """Nothing, for a remark in words."""
    found: list[Equal | Claim] = []
    for spelling, plain in _SPELLINGS:
        text = re.sub(spelling, plain, text)
    for piece in _NEXT.split(text):
        piece = re.sub(r"(?<!\.)\.$", "", _OPENING.sub("", piece, 1).strip())
        named = re.match(r"([A-Za-z][A-Za-z_ -]{2,}?)\s*(?:[:=]|\bis\b|\bare\b)\s*(.*)", piece, re.S)
        part = re.sub("[ -]", "_", named[1].lower()).removeprefix("the_") if named else ""
        listed = re.fullmatch(r"(?s)(\w)\s*=\s*([\[{][^=]*)", piece)
        if named and part in parts:
            found.append(Claim(part, named[2]))
        elif listed and listed[1] in parts:
            found.append(Claim(listed[1], listed[2]))
        elif (
            "roc" in parts and re.match(r"(ROC\s*)?[^=]*\|z\|", piece) and not re.search(r"(?<![<>])=", piece)
        ):
            found.append(Claim("roc", piece))
        elif len(sides := _BOTH_WAYS.split(piece)) == 2:
            found.append(Equal(_side(sides[0], signals), _side(sides[1], signals), "pair"))
        elif re.search("[=≈]", piece):
            found += _chain(_listing_roots(piece), signals)
        elif re.search(r"[\d^<>↔]", piece):
            raise NotationError("A line of working is an equation: left = right, or = right.")
    return found


def _listing_roots(text: str) -> str:
    """With "roots: r = 2 or 3" and "z = 1 ± j" as plain lists."""
    text = re.sub(r"(?i)^(?:the )?(?:poles?|zeros?|roots?)\b(?::| are| is)?(?: at)?\s*(?=\w+\s*=)", "", text)
    text = re.sub(r"^(\w\s*=)([^=±]*)±([^=±]*)$", r"\1\2+\3, \2-\3", text)
    return re.sub(r"^(\w\s*=[^=]*) (?:or|and) (?=[^=]*$)", r"\1, ", text)


def _chain(text: str, signals: Collection[str]) -> list[Equal]:
    places: list[tuple[str, str]] = []
    if defined := re.match(r"\s*([A-Z]\w?)\(\s*[zs]\s*\)\s*=", text):
        signals = (*signals, defined[1])

    def set_aside(found: re.Match[str]) -> str:
        places.append((found[1] or found[3], found[2] or found[4]))
        return "\0"

    sides: list[Node | None] = []
    for side in _sides(_EVALUATED.sub(set_aside, text.replace("\0", " "))):
        if not side.strip() and not sides:
            sides.append(None)
            continue
        tree = _side(_DOTS.sub("", side.replace("\0", "")), signals)
        if "\0" in side:
            variable, place = places.pop(0)
            tree = t.Bind("at", tree, variable, (parse(place, Parser.expression)[0],))
        sides.append(tree)
    if len(sides) < 2:
        raise NotationError("A line of working is an equation: left = right, or = right.")
    found = [each for side in sides[1:] if side is not None for each in _item_by_item(sides[0], side)]
    return [*found[:-1], replace(found[-1], kind="series")] if _DOTS.search(text) else found


def _item_by_item(left: Node | None, right: Node) -> list[Equal]:
    """λ = 2, 3 names two roots."""
    if isinstance(right, t.Samples) and isinstance(left, t.Sym) and left.name in _ROOT_NAMES:
        return [Equal(left, item) for item in right.items]
    return [Equal(left, right)]


def _side(text: str, signals: Collection[str]) -> Node:
    before, derivative, text = text.rpartition("d/dz")
    tree = parse(text, Parser.cases, ("*", *signals))[0]
    tree = split_remarks(tree, "z")[0] if "|z|" in text else tree
    if not derivative:
        return tree
    factor = re.sub(r"[*·]?\s*$", " 1", before, count=1)
    if re.search(r"\S\s*[-+−]", re.sub(r"\([^()]*\)|\^-", "", factor)) or text.strip()[0] not in "([{\\":
        raise NotationError(
            "Put what is differentiated in brackets, and the derivative on a side of its own."
        )
    return t.Mul((_side(factor, signals), t.Bind("derivative", tree, "z", (t.ONE,))))


def _sides(text: str) -> list[str]:
    condition = _CONDITION.search(text)
    sides, depth = [""], 0
    for place, character in enumerate(text):
        depth += (character in "([{") - (character in ")]}")
        joins = character in "=≈" and not depth and text[place - 1 : place] not in ("<", ">", "!")
        if joins and not (condition and place > condition.start()):
            sides.append("")
        else:
            sides[-1] += character
    return sides
