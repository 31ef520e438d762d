"""The dialects that are typeset: LaTeX and Typst, and what they share with MathML."""

from __future__ import annotations

import json
import re

from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.notation.printer import Printer, is_square
from symdsp.notation.vocabulary import FUNCTIONS, GREEK, name_parts

UNICODE_SIGNS = {"-": "−", "*": "⋅", "<=": "≤", ">=": "≥", "!=": "≠", "...": "⋯"}


class Stacking(Printer):
    """In an exponent, a fraction is written on the line."""

    def __init__(self) -> None:
        self._raised = 0

    def __call__(self, node: Node) -> str:
        match node:
            case t.Rel((t.Call("mod", (index, period)), *others), operators):
                remainder = self.join([self.term(index), self.sign("mod"), self.term(period)])
                links = zip(map(self.sign, operators), map(self, others), strict=True)
                return self.join([remainder, *(part for link in links for part in link)])
            case t.Call("mod", (index, period)):
                twice = self.fence("(", self.grouped(index), ")")
                return self.lowered(twice, self.raised(period))
            case t.Call("conj", (t.Call(name, args) as signal,)) if name not in FUNCTIONS and name != "w":
                inside = self.separated(args, self.sign(","))
                return self.applied(self.starred(self.name(name)), inside, is_square(signal))
        return super().__call__(node)

    def lowered(self, base: str, subscript: str) -> str:
        return f"{base}_{{{subscript}}}"

    def raised(self, exponent: Node) -> str:
        self._raised += 1
        try:
            return self(exponent)
        finally:
            self._raised -= 1

    def on_the_line(self, top: Node, bottom: Node) -> str:
        below = self(bottom) if isinstance(bottom, t.Num | t.Sym | t.Call) else self.grouped(bottom)
        return self.join([self.term(top), self.sign("/", prefix=True), below])

    def storey(self, node: Node) -> str:
        """One side of a stacked fraction: 5/3 stays on the line there, rather than stack again."""
        inner = node.operand if isinstance(node, t.Neg) else node
        numeric = (
            isinstance(inner, t.Div) and isinstance(inner.top, t.Num) and isinstance(inner.bottom, t.Num)
        )
        return self.raised(node) if numeric else self(node)

    def needs_group(self, factors: tuple[Node, ...], place: int) -> bool:
        return bool(self._raised and isinstance(factors[place], t.Div)) or super().needs_group(factors, place)

    def number(self, digits: str, tens: int) -> str:
        if not tens:
            return self.digits(digits)
        power = self.power(self.digits("10"), t.Words(str(tens).replace("-", "−")))
        return self.join([self.digits(digits), self.sign("×"), power])

    def digits(self, digits: str) -> str:
        return digits


class LatexPrinter(Stacking):
    """Only commands that amsmath, MathJax and KaTeX share, and none that Markdown would take for its own."""

    _SIGNS = {  # noqa: RUF012
        "*": r"\cdot", "<=": r"\le", ">=": r"\ge", "!=": r"\ne", "...": r"\cdots", "≈": r"\approx",
        "↔": r"\longleftrightarrow", "→": r"\to", "×": r"\times", "∗": r"\ast",
        ":": r"\colon\quad", ";": r",\qquad", "mod": r"\bmod",
    }  # fmt: skip
    _FENCES = {  # noqa: RUF012
        "{": r"\lbrace", "}": r"\rbrace", "⌊": r"\lfloor", "⌋": r"\rfloor", "⌈": r"\lceil", "⌉": r"\rceil",
    }  # fmt: skip

    def join(self, parts: list[str]) -> str:
        return " ".join(parts)

    def name(self, name: str) -> str:
        if name == "oo":
            return r"\infty"
        letter, subscript = (re.sub(r"[^A-Za-z0-9]", "", part) for part in name_parts(name))
        base = "\\" + letter if letter in GREEK else letter
        return f"{base}_{{{subscript}}}" if subscript else base

    def function(self, name: str) -> str:
        if name in ("log10", "log2"):
            return rf"\log_{{{name[3:]}}}"
        known = name in (
            "cos",
            "sin",
            "tan",
            "cot",
            "sec",
            "cosh",
            "sinh",
            "tanh",
            "exp",
            "log",
            "max",
            "min",
            "arg",
        )
        arcs = {"acos": r"\arccos", "asin": r"\arcsin", "atan": r"\arctan"}
        return "\\" + name if known else arcs.get(name, rf"\mathrm{{{name}}}")

    def words(self, text: str) -> str:
        if text in ("", "× "):
            return r"{} \times" if text else "{}"
        if re.fullmatch(r"−?\d+", text):
            return text.replace("−", "-")
        return r"\text{" + re.sub(r"[^A-Za-z0-9 .,:;()'/+=?!-]", "?", text) + "}"

    def sign(self, sign: str, prefix: bool = False) -> str:
        return self._SIGNS.get(sign, sign)

    def thin_space(self) -> str:
        return r"\thinspace"

    def fence(self, opening: str, inside: str, closing: str) -> str:
        left, right = (
            (r"\lvert", r"\rvert") if opening == "|" else (self._FENCES.get(c, c) for c in (opening, closing))
        )
        if re.search(r"\\(frac|sum|binom|begin|left)", inside):
            return rf"\left{left} {inside} \right{right}"
        return f"{left} {inside} {right}" if left[0] == "\\" else left + inside + right

    def applied(self, name: str, inside: str, square: bool) -> str:
        return name + self.fence("[" if square else "(", inside, "]" if square else ")")

    def fraction(self, top: Node, bottom: Node) -> str:
        return (
            self.on_the_line(top, bottom)
            if self._raised
            else rf"\frac{{{self.storey(top)}}}{{{self.storey(bottom)}}}"
        )

    def power(self, base: str, exponent: Node) -> str:
        return f"{base}^{{{self.raised(exponent)}}}"

    def starred(self, base: str) -> str:
        return base + r"^{\ast}"

    def root(self, radicand: Node) -> str:
        return rf"\sqrt{{{self(radicand)}}}"

    def binomial(self, top: Node, bottom: Node) -> str:
        return rf"\binom{{{self(top)}}}{{{self(bottom)}}}"

    def origin(self, item: str) -> str:
        return rf"\underset{{\uparrow}}{{{item}}}"

    def stack(self, rows: list[str]) -> str:
        return r"\begin{array}{l} " + r" \\ ".join(rf"\displaystyle {row}" for row in rows) + r" \end{array}"

    def cases(self, rows: list[tuple[str, str]]) -> str:
        return r"\begin{cases} " + r" \\ ".join(" & ".join(row) for row in rows) + r" \end{cases}"

    def operator(self, name: str, below: str, above: str | None) -> str:
        symbol = r"\mathop{\mathrm{Res}}\limits" if name == "Res" else "\\" + name.replace("integral", "int")
        return f"{symbol}_{{{below}}}" + (f"^{{{above}}}" if above else "")

    def evaluated(self, body: str, place: str) -> str:
        return rf"\left. {body} \right\rvert_{{{place}}}"


class TypstPrinter(Stacking):
    def join(self, parts: list[str]) -> str:
        return " ".join(parts)

    def name(self, name: str) -> str:
        if name == "oo":
            return "∞"
        letter, subscript = (re.sub(r"[^A-Za-z0-9]", "", part) for part in name_parts(name))
        base = GREEK.get(letter) or " ".join(letter)
        return f"{base}_({subscript if subscript.isdigit() else ' '.join(subscript)})" if subscript else base

    def function(self, name: str) -> str:
        if name in ("log10", "log2"):
            return f"log_({name[3:]})"
        return f'op("{"arc" + name[1:] if name in ("acos", "asin", "atan") else name}")'

    def words(self, text: str) -> str:
        # Typst puts its own spaces round text.
        return json.dumps(text.strip(), ensure_ascii=False)

    def sign(self, sign: str, prefix: bool = False) -> str:
        return {
            "mod": 'class("binary", "mod")',
            ",": "\\,",
            "/": "\\/",
            "↔": "⟷",
            ":": 'class("punctuation", :) quad',
            ";": "\\, wide",
        }.get(sign) or UNICODE_SIGNS.get(sign, sign)

    def thin_space(self) -> str:
        return "thin"

    def fence(self, opening: str, inside: str, closing: str) -> str:
        return f"abs({inside})" if opening == "|" else f"lr({opening}{inside}{closing})"

    def applied(self, name: str, inside: str, square: bool) -> str:
        return f"{name} {'[' if square else '('}{inside}{']' if square else ')'}"

    def fraction(self, top: Node, bottom: Node) -> str:
        return (
            self.on_the_line(top, bottom)
            if self._raised
            else f"frac({self.storey(top)}, {self.storey(bottom)})"
        )

    def power(self, base: str, exponent: Node) -> str:
        return f"{base}^({self.raised(exponent)})"

    def starred(self, base: str) -> str:
        return f"{base}^(∗)"

    def lowered(self, base: str, subscript: str) -> str:
        return f"{base}_({subscript})"

    def root(self, radicand: Node) -> str:
        return f"sqrt({self(radicand)})"

    def binomial(self, top: Node, bottom: Node) -> str:
        return f"binom({self(top)}, {self(bottom)})"

    def origin(self, item: str) -> str:
        return f"limits({item})_(↑)"

    def stack(self, rows: list[str]) -> str:
        return (
            "vec(delim: #none, align: #left, gap: #0.6em, "
            + ", ".join(f"display({row})" for row in rows)
            + ")"
        )

    def cases(self, rows: list[tuple[str, str]]) -> str:
        return "cases(" + ", ".join(f"{value} quad & {condition}" for value, condition in rows) + ")"

    def operator(self, name: str, below: str, above: str | None) -> str:
        symbol = 'op("Res", limits: #true)' if name == "Res" else name
        return f"{symbol}_({below})" + (f"^({above})" if above else "")

    def evaluated(self, body: str, place: str) -> str:
        return f"lr(zws {body} |)_({place})"


def to_latex(node: Node) -> str:
    return LatexPrinter()(node)
