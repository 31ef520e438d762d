"""The MathML dialect of the printer."""

from __future__ import annotations

import html
import re

from symdsp.base.tree import Node
from symdsp.notation.typeset import UNICODE_SIGNS, Stacking
from symdsp.notation.vocabulary import GREEK, name_parts


class MathmlPrinter(Stacking):
    """MathML Core. Each method returns exactly one element."""

    def join(self, parts: list[str]) -> str:
        return f"<mrow>{''.join(parts)}</mrow>"

    def digits(self, digits: str) -> str:
        return f"<mn>{digits}</mn>"

    def letter(self, letter: str) -> str:
        return f"<mi>{letter}</mi>"

    def name(self, name: str) -> str:
        letter, subscript = map(html.escape, name_parts(name))
        base = f"<mi>{'∞' if name == 'oo' else GREEK.get(letter, letter)}</mi>"
        tag = "mn" if subscript.isdigit() else "mi"
        return f"<msub>{base}<{tag}>{subscript}</{tag}></msub>" if subscript else base

    def function(self, name: str) -> str:
        if name in ("log10", "log2"):
            return f"<msub><mi>log</mi><mn>{name[3:]}</mn></msub>"
        return f"<mi>{'arc' + name[1:] if name in ('acos', 'asin', 'atan') else name}</mi>"

    def words(self, text: str) -> str:
        return f"<mtext>{html.escape(text).replace(' ', '&#160;')}</mtext>"

    def sign(self, sign: str, prefix: bool = False) -> str:
        if sign in ":;":
            return f'<mo lspace="0" rspace="{1 + (sign == ";")}em">{":" if sign == ":" else ","}</mo>'
        mark = html.escape("⟷" if sign == "↔" else UNICODE_SIGNS.get(sign, sign))
        if prefix:
            return f'<mo lspace="0" rspace="0" stretchy="false">{mark}</mo>'
        return (
            "<mo "
            f'form="infix"{" stretchy=" + chr(34) + "false" + chr(34) if sign in "↔→" else ""}>{mark}</mo>'
        )

    def thin_space(self) -> str:
        return '<mspace width="0.17em"></mspace>'

    def fence(self, opening: str, inside: str, closing: str) -> str:
        tall = re.search(r"<(mfrac|munderover|mtable)", inside)
        marks = f'lspace="0" rspace="0" stretchy="{"true" if tall else "false"}"'
        return self.join([f"<mo {marks}>{opening}</mo>", inside, f"<mo {marks}>{closing}</mo>"])

    def fraction(self, top: Node, bottom: Node) -> str:
        return (
            self.on_the_line(top, bottom)
            if self._raised
            else f"<mfrac>{self.storey(top)}{self.storey(bottom)}</mfrac>"
        )

    def power(self, base: str, exponent: Node) -> str:
        return f"<msup>{base}{self.raised(exponent)}</msup>"

    def starred(self, base: str) -> str:
        return f"<msup>{base}<mo>∗</mo></msup>"

    def lowered(self, base: str, subscript: str) -> str:
        return f"<msub>{base}{subscript}</msub>"

    def root(self, radicand: Node) -> str:
        return f"<msqrt>{self(radicand)}</msqrt>"

    def binomial(self, top: Node, bottom: Node) -> str:
        return self.fence("(", f'<mfrac linethickness="0">{self(top)}{self(bottom)}</mfrac>', ")")

    def origin(self, item: str) -> str:
        return f'<munder>{item}<mo stretchy="false">↑</mo></munder>'

    def stack(self, rows: list[str]) -> str:
        return (
            '<mtable displaystyle="true">'
            + "".join(f"<mtr><mtd>{row}</mtd></mtr>" for row in rows)
            + "</mtable>"
        )

    def cases(self, rows: list[tuple[str, str]]) -> str:
        table = "".join(f"<mtr><mtd>{value}</mtd><mtd>{condition}</mtd></mtr>" for value, condition in rows)
        return self.join(["<mo>{</mo>", f'<mtable columnalign="left">{table}</mtable>'])

    def operator(self, name: str, below: str, above: str | None) -> str:
        if above is None:
            return self.join([f"<munder><mi>{name}</mi>{below}</munder>", self.thin_space()])
        if name == "integral":
            return f"<msubsup><mo>∫</mo>{below}{above}</msubsup>"
        return f"<munderover><mo>∑</mo>{below}{above}</munderover>"

    def evaluated(self, body: str, place: str) -> str:
        bar = '<mo stretchy="true" lspace="0.1em" rspace="0">|</mo>'
        return f"<msub>{self.join([body, bar])}{place}</msub>"
