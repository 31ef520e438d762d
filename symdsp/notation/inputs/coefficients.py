"""Read a ratio of polynomials given by vectors: [1 2]/[1 -0.5], tf(…), filter(…) or zpk(…)."""

from __future__ import annotations

import re
from dataclasses import dataclass

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.limits import require_degree
from symdsp.base.tree import Node
from symdsp.notation.inputs.values import read_quantity

Vector = tuple[Node, ...]

_HEAD = re.compile(r"\s*(?:[A-Za-z]\w{0,3}(?:\([zs]\))?\s*=)?\s*")
_CALL = re.compile(r"(?s)(?:signal\.)?(tf|dlti|lti|filt|l?filter|freqz|residuez|impz|zplane|zpk)\s*\((.*)\)")
_FALLING = ("tf", "dlti", "lti")
_ROLES = {"b": "b", "num": "b", "a": "a", "den": "a", "zeros": "z", "poles": "p", "gain": "k", "k": "k"}


@dataclass(frozen=True)
class Vectors:
    """Each side is a product of polynomials. `falling` is None if the text does not say which powers."""

    top: tuple[Vector, ...]
    bottom: tuple[Vector, ...]
    falling: bool | None

    @property
    def order_matters(self) -> bool:
        return len({sum(len(each) - 1 for each in side) for side in (self.top, self.bottom)}) > 1

    def ratio(self, variable: Node, falling: bool) -> Node:
        top, bottom = (
            b.mul(*(polynomial(each, variable, (len(each) - 1) * falling) for each in side))
            for side in (self.top, self.bottom)
        )
        return b.div(top, bottom)


def polynomial(coefficients: Vector, variable: Node, highest: int) -> Node:
    return b.add(*(b.mul(c, b.power(variable, b.number(highest - k))) for k, c in enumerate(coefficients)))


def read_vectors(text: str) -> Vectors | None:
    if "[" not in text:
        return None
    require_degree(text.count("conv("))
    text = text.strip().rstrip(";")
    if named := _named(text):
        return named
    head = _HEAD.match(text)
    text = text[head.end() :] if head else text
    if call := _CALL.fullmatch(text):
        return _called(call[1], _split(call[2], ","))
    inner = text[1:-1] if text[:1] + text[-1:] in ("()", "[]") and len(_split(text, ",;/")) == 1 else text
    sides = _split(re.sub(r"\]\s+\[", "],[", inner) if inner.count("[") == 2 else inner, ",;/")
    if len(sides) != 2 or not _is_vector(sides[1]) or not (_is_vector(sides[0]) or _is_number(sides[0])):
        return None
    top, bottom = map(_factors, sides)
    return Vectors(top, bottom, None) if max(map(len, top + bottom)) > 1 else None


def _is_number(text: str) -> bool:
    return bool(re.fullmatch(r"-?[\d.]+", text))


def _is_vector(text: str) -> bool:
    return bool(re.fullmatch(r"(?s)\[.*\]|\(?conv\(.*\)", text)) and not re.search(
        r"[zZ↑]|\b[sn]\b|\d[sn]\b", text
    )


def _named(text: str) -> Vectors | None:
    pairs = [part.partition("=") for part in _split(re.sub(r"\]\s+(?=\w+\s*=)", "];", text), ",;\n")]
    given = {_ROLES.get(name.strip().lower(), ""): value.strip() for name, _, value in pairs}
    if len(given) == len(pairs) and set(given) == {"b", "a"}:
        return Vectors(_factors(given["b"]), _factors(given["a"]), False)
    if len(given) == len(pairs) and set(given) - {"k"} == {"z", "p"}:
        return _called("zpk", [given["z"], given["p"], given.get("k", "1")])
    return None


def _called(name: str, arguments: list[str]) -> Vectors:
    if len(arguments) < 2 + (name == "zpk"):
        needs = "zeros, poles and a gain" if name == "zpk" else "a numerator and a denominator"
        raise Refused(f"{name}(…) needs {needs}, with commas between them.")
    if name == "zpk":
        zeros, poles = (tuple((t.ONE, b.neg(root)) for root in _items(each)) for each in arguments[:2])
        return Vectors((*_factors(arguments[2]), *zeros), poles, True)
    falling = name in _FALLING and not any("^-1" in each for each in arguments[2:])
    return Vectors(_factors(arguments[0]), _factors(arguments[1]), falling)


def _factors(text: str) -> tuple[Vector, ...]:
    product = re.fullmatch(r"(?s)\(conv\((.*)\)\)|conv\((.*)\)", text)
    if product:
        return sum(map(_factors, _split(product[1] or product[2] or "", ",")), ())
    items = _items(text)
    if not items:
        raise Refused("A vector of coefficients is empty. Give them, as in [1 -0.5].")
    return (items,)


def _items(text: str) -> Vector:
    if re.fullmatch(r"\[\s*\]", text):
        return ()
    tree = read_quantity(text).tree
    items = tree.items if isinstance(tree, t.Samples) else (tree,)
    parts = [part for item in items for part in t.walk(item)]
    if any(isinstance(part, t.Samples | t.Cases) or part in (b.N, b.Z, t.INFINITY) for part in parts):
        raise Refused("Coefficients are finite numbers or parameters, as in [1 -0.5].")
    return items


def _split(text: str, separators: str) -> list[str]:
    """At the separators that stand outside all brackets."""
    parts, depth, start = [], 0, 0
    for place, character in enumerate(text + separators[0]):
        depth += (character in "([{") - (character in ")]}")
        if (character in separators and not depth) or place == len(text):
            parts.append(text[start:place].strip())
            start = place + 1
    return [part for part in parts if part]
