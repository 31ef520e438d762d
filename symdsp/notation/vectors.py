"""MATLAB's ways to make a vector, written out as lists; and arithmetic on a whole list."""

from __future__ import annotations

import re
from dataclasses import replace

import sympy as sp

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import LimitExceeded, Refused
from symdsp.base.tree import Node
from symdsp.notation.lower import Lowering
from symdsp.notation.parser import Parser, parse

_LONGEST = 1024
_LIBRARY = r"(?<![\w.])(?:np\.|numpy\.)?"
_FILLED = re.compile(rf"{_LIBRARY}(ones|zeros)\(\s*(?:1\s*,\s*(\w{{1,9}})|(\w{{1,9}})(?:\s*,\s*1)?)\s*\)")
_WINDOW = re.compile(r"(?<![\w.])(hamming|hann|blackman)\((\d{1,9})\)")
_WINDOWS = {
    "hamming": "0.54-0.46cos(2pi#)",
    "hann": "1/2-cos(2pi#)/2",
    "blackman": "0.42-0.5cos(2pi#)+0.08cos(4pi#)",
}
_END = r"\s*+((?:[-+*/\d.π]|pi|[NML]){1,24}+)\s*+"
_RANGE = rf"{_END}:(?:{_END}:)?{_END}"
_LISTED_RANGE = re.compile(rf"(?:(?<![\w)\]])\[|^(?=[^\[]*$)){_RANGE}(?:\]|$)")
_INNER_RANGE = re.compile(rf"\({_RANGE}\)")
_INDEX_RANGE = re.compile(rf"(?:^|(?<=[;\n]))\s*n[a-z\d]?\s*=\s*\[?{_END}:{_END}\]?\s*(?:[;\n]|$)")
_BARE_ROW = re.compile(r" *-?[\d.]++(?: +-?(?!\d{3}\b)[\d.]++){2,} *")
_TRANSPOSE = re.compile(r"(?<=[\])])\.?'")


def written_out(text: str) -> str:
    """With ones(1, 4), hamming(8) and 0:2:6 as lists."""
    if _BARE_ROW.fullmatch(text):
        return f"[{text}]"
    if "'" in text and not re.search(r"(?<![a-zA-Z])[ij]", text):  # it would conjugate too
        text = _TRANSPOSE.sub("", text)
    for pattern, write in ((_FILLED, _filled), (_WINDOW, _window), (_LISTED_RANGE, _listed_range)):
        text = pattern.sub(write, text, count=32)
    return text


def with_ranges_of_n(text: str) -> str:
    """`n = 0:7; 2^n` and `2^(0:7)` as a formula with its range after it."""
    if ":" not in text:
        return text
    if (found := _INDEX_RANGE.search(text)) and (rest := text[: found.start()] + text[found.end() :]).strip():
        return f"{rest.strip().strip(';')} for {found[1]} <= n <= {found[2]}"
    ranges = {found.groups() for found in _INNER_RANGE.finditer(text)}
    if len(ranges) != 1 or re.search(r"(?<![a-z])n\b", text):
        return text
    first, step, last = ranges.pop()
    if (first, step) == ("0", None):
        return f"{_INNER_RANGE.sub('(n)', text)} for 0 <= n <= {last}"
    index = f"({first} + ({step}) n)" if step else f"({first} + n)"
    return f"{_INNER_RANGE.sub(index, text)} for 0 <= n <= {len(_steps(first, step, last)) - 1}"


def _count(count: int) -> int:
    if count > _LONGEST:
        raise LimitExceeded(
            f"This vector is too long to write out: the limit is {_LONGEST:,} items. Give its formula in n."
        )
    if count < 1:
        raise Refused("This vector is empty. Give it one item or more.")
    return count


def _filled(found: re.Match[str]) -> str:
    length, is_ones = found[2] or found[3], found[1] == "ones"
    is_number = length.isascii() and length.isdigit()
    if is_ones and not (is_number and int(length) <= _LONGEST):
        return f"(u[n] - u[n - {length}])"
    if not is_number:
        raise Refused(f"{found[0]} needs a number for its length. Leave the zeros out, and give N.")
    items = ", ".join([str(int(is_ones))] * _count(int(length)))
    return f"[{items}]" if "," in items else f"(+{items})"


def _window(found: re.Match[str]) -> str:
    last = _count(int(found[2])) - 1
    formula = _WINDOWS[found[1]].replace("#", f" n/{last}") if last else "1"
    return f"(({formula})(u[n] - u[n - {last + 1}]))"


def _steps(first: str, step: str | None, last: str) -> list[sp.Expr]:
    start, stride, stop = (
        Lowering(sp.Symbol)(parse(each, Parser.expression)[0]) for each in (first, step or "1", last)
    )
    span = (stop - start) / stride
    if not (span.is_number and span.is_real):
        raise Refused("A range such as 0:2:6 needs numbers, and a step that is not 0.")
    return [start + k * stride for k in range(_count(int(sp.floor(span)) + 1))]


def _listed_range(found: re.Match[str]) -> str:
    return "[" + ", ".join(map(str, _steps(found[1], found[2], found[3]))) + "]"


def as_one_list(node: Node) -> Node:
    """A list times or over a constant, or lists within a list, as one list. Its zeros then still count."""
    if not isinstance(node, t.Samples | t.Neg | t.Mul | t.Div):
        return node
    parts = [as_one_list(part) for part in t.children(node)]
    lists = [part for part in parts if isinstance(part, t.Samples)]
    if not lists:
        return node
    if isinstance(node, t.Samples):
        if any(each.start is not None for each in (node, *lists)):
            return node
        return t.Samples(sum((p.items if isinstance(p, t.Samples) else (p,) for p in parts), ()))
    only, others = lists[0], [part for part in parts if part is not lists[0]]
    varies = any(
        isinstance(inner, t.Samples) or inner in (b.N, b.Z, t.Sym("k"))
        for part in others
        for inner in t.walk(part)
    )
    if varies or (isinstance(node, t.Div) and parts[0] is not only):
        return node
    join = {t.Neg: b.neg, t.Mul: b.mul, t.Div: b.div}[type(node)]
    items = (join(*(item if part is only else part for part in parts)) for item in only.items)  # type: ignore[operator]
    return replace(only, items=tuple(items))
