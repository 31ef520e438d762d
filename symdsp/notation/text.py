"""Plain text, in Unicode or ASCII. Whatever it prints of the notation reads back as the same thing."""

from __future__ import annotations

import re

from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.notation.printer import Printer
from symdsp.notation.vocabulary import GREEK, KEYWORDS, SUBSCRIPTS, SUPERSCRIPTS, name_parts, split_letters

_UNICODE_SIGNS = {"-": "−", "*": "·", "<=": "≤", ">=": "≥", "!=": "≠", "...": "…"}
_ASCII_SIGNS = {"∗": "*", "≈": "~", "↔": "<->", "→": "->"}
# The rarer raised letters are missing from many terminal fonts.
_RAISABLE = re.compile(r"[-+0-9nk]+")
_CALLABLE = re.compile(r"(?:^|[^A-Za-z])[A-Za-z]*[xyhfgXYHrUdδ][₀-₉0-9]*$")


class TextPrinter(Printer):
    def __init__(self, unicode: bool = True) -> None:
        self.unicode = unicode

    def join(self, parts: list[str]) -> str:
        return "".join(parts)

    def number(self, digits: str, tens: int) -> str:
        return f"{digits}e{tens}" if tens else digits

    def name(self, name: str) -> str:
        if not self.unicode:
            return name
        if name == "oo":
            return "∞"
        letter, subscript = name_parts(name)
        lowered = "".join(SUBSCRIPTS[c] for c in subscript) if subscript.isdigit() else None
        return GREEK.get(letter, letter) + (lowered or (f"_{subscript}" if subscript else ""))

    def function(self, name: str) -> str:
        return name

    def words(self, text: str) -> str:
        return text

    def sign(self, sign: str, prefix: bool = False) -> str:
        if sign == ";":
            return ",   "
        mark = (_UNICODE_SIGNS if self.unicode else _ASCII_SIGNS).get(sign, sign)
        return mark if prefix or sign == "*" else f"{sign} " if sign in (",", ":") else f" {mark} "

    def thin_space(self) -> str:
        return " "

    def fence(self, opening: str, inside: str, closing: str) -> str:
        if opening in "⌊⌈" and not self.unicode:
            return f"{'floor' if opening == '⌊' else 'ceil'}({inside})"
        if opening == "|" and "|" in inside:
            return f"abs({inside})"
        return opening + inside + closing

    def applied(self, name: str, inside: str, square: bool) -> str:
        return (
            f"{name}[{inside.replace(' ', '') if _is_index(inside) else inside}]"
            if square
            else f"{name}({inside})"
        )

    def needs_group(self, factors: tuple[Node, ...], place: int) -> bool:
        factor = factors[place]
        scientific = isinstance(factor, t.Num) and "e" in self(factor)
        return isinstance(factor, t.Div) or scientific or super().needs_group(factors, place)

    def product(self, factors: tuple[Node, ...]) -> str:
        text = self.factor(factors, 0)
        for place in range(1, len(factors)):
            following = self.factor(factors, place)
            text += self._gap(factors[place - 1], text, factors[place], following) + following
        return text

    def _gap(self, before: Node, text: str, factor: Node, following: str) -> str:
        last, first = text[-1], following[0]
        if isinstance(factor, t.Bind) and first != "(":
            return " "
        if first.isdigit():
            return "" if before == t.J and last == "j" and isinstance(factor, t.Num) else self.sign("*")
        if first == "(":
            return self.sign("*") if _CALLABLE.search(text) or _is_open_ended(before, text) else ""
        if isinstance(before, t.Num) and last.isdigit():
            return " " if first in "eE" and not isinstance(factor, t.Pow) else ""
        if (
            factor == t.Sym("n")
            and (last == ")" or isinstance(before, t.Call))
            and not isinstance(before, t.Add)
        ):
            return self.sign("*")  # (1/2)n looks like a lost exponent
        if first == "√" and before == t.J:
            return ""
        inner = factor.base if isinstance(factor, t.Pow) else factor
        if isinstance(inner, t.Call) or _is_open_ended(before, text) or (inner == t.E and last != ")"):
            return " "
        if last == ")":
            return " " if isinstance(before, t.Call | t.Pow) else ""
        if isinstance(before, t.Pow | t.Call):
            return " "
        letters = re.search(r"[A-Za-z]*$", text), re.match(r"[A-Za-z]*", following)
        left, right = (match[0] if match else "" for match in letters)
        run = left + right
        clear = (
            len(run) < 4 and run not in KEYWORDS and split_letters(run, True) == [*run]
            if left and right
            else True
        )
        return "" if clear and (self.unicode or not last.isdigit()) else " "

    def fraction(self, top: Node, bottom: Node) -> str:
        above = self.grouped(top) if isinstance(top, t.Add | t.Div | t.Cases | t.Bind) else self(top)
        if isinstance(top, t.Neg) and isinstance(top.operand, t.Div):
            above = f"({above})"
        if _is_open_ended(top.factors[-1] if isinstance(top, t.Mul) else top, above) and "e^" in above:
            above = f"({above})"
        plain = isinstance(bottom, t.Num | t.Sym | t.Pow | t.Call) and bottom != t.ONE
        # The reader takes z/z − 1 for a slip, so a repeated denominator gets brackets.
        above_parts = top.factors if isinstance(top, t.Mul) else (top.base,) if isinstance(top, t.Pow) else ()
        repeats = bottom in (top, *above_parts) and isinstance(bottom, t.Sym | t.Call | t.Pow)

        return f"{above}/{self(bottom) if plain and not repeats else self.grouped(bottom)}"

    def power(self, base: str, exponent: Node) -> str:
        written = self(exponent)
        compact = written.replace(" ", "").replace("−", "-")
        if self.unicode and _RAISABLE.fullmatch(compact) and (" " not in written or _is_index(written)):
            return base + "".join(SUPERSCRIPTS[c] for c in compact)
        inner = exponent.operand if isinstance(exponent, t.Neg) and not self.unicode else exponent
        barred = written.startswith("|") and isinstance(exponent, t.Call) and base != "e"
        if barred or (isinstance(inner, t.Num | t.Sym) and (base != "e" or isinstance(inner, t.Num))):
            return f"{base}^{written}"
        return f"{base}^({written.replace(' ', '') if _is_index(written) else written})"

    def differential(self, top: Node, bottom: Node) -> str:
        return f"{self(top)}/{self(bottom)} "

    def starred(self, base: str) -> str:
        return f"{base}^*"

    def root(self, radicand: Node) -> str:
        if not self.unicode:
            return f"sqrt({self(radicand)})"
        return "√" + (self(radicand) if isinstance(radicand, t.Num) else self.grouped(radicand))

    def binomial(self, top: Node, bottom: Node) -> str:
        return f"binomial({self(top)}, {self(bottom)})"

    def origin(self, item: str) -> str:
        return ("↑" if self.unicode else "^") + item

    def stack(self, rows: list[str]) -> str:
        return "".join(rows)

    def cases(self, rows: list[tuple[str, str]]) -> str:
        return "; ".join(f"{value} {condition}" for value, condition in rows)

    def operator(self, name: str, below: str, above: str | None) -> str:
        if above is None:
            return f"{name}[{below}] "
        top = above if len(above) == 1 else f"({above.replace(' ', '') if _is_index(above) else above})"
        sign = {"sum": "Σ", "integral": "∫"}[name] if self.unicode else name
        return f"{sign}_({below.replace(' = ', '=')})^{top} "

    def evaluated(self, body: str, place: str) -> str:
        return f"{body} at {place}"


def _is_index(text: str) -> bool:
    """Like n − 1, where the only spaces stand round signs."""
    return " " not in re.sub(r" [-−+] ", "", text)


def _is_open_ended(node: Node, text: str) -> bool:
    """Whether it ends in a bare exponent, subscript or root that would swallow what follows."""
    bare_power = isinstance(node, t.Pow) and (text[-1].isalnum() and text[-1] not in SUPERSCRIPTS.values())
    bare_root = isinstance(node, t.Call) and node.name == "sqrt" and text[-1].isdigit()
    return bare_power or bare_root or (isinstance(node, t.Sym) and "_" in text[-3:])


to_text = TextPrinter()
to_ascii = TextPrinter(unicode=False)
