"""Cut typed text into tokens. Unicode, LaTeX, MATLAB and Python spellings all end as the same few."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass
from typing import Literal

from symdsp.base.errors import NotationError, nearest, pointing
from symdsp.notation import vocabulary as words

Kind = Literal["number", "name", "sign", "hole", "end"]


@dataclass(slots=True)
class Token:
    kind: Kind
    text: str
    position: int
    spaced: bool  # a space stands before it


_SIGNS = {
    **{sign: sign for sign in [*"+-*/^()[]{}|,;:=<>!_°↑∠%", "<=", ">=", "!=", "...", ".."]},
    **dict.fromkeys("−–—‐‑‒", "-"),
    **dict.fromkeys([*"·⋅×∙•∗", ".*"], "*"),
    **dict.fromkeys(["÷", "⁄", "∕", "./"], "/"),
    **dict.fromkeys(["**", ".^", "ˆ"], "^"),
    **dict.fromkeys(["≤", "⩽", "≦", "=<"], "<="),
    **dict.fromkeys(["≥", "⩾", "≧", "=>"], ">="),
    **dict.fromkeys(["≠", "~=", "<>"], "!="),
    **dict.fromkeys(["…", "⋯", "···"], "..."),
    **dict.fromkeys("∣│", "|"),
    **dict.fromkeys("↓⬆⇑", "↑"),
    "==": "=", "≈": "≈", "↔": "↔", "<->": "↔", "→": "→", "->": "→", "&&": "and", "&": "and", "º": "°",
    "Σ": "Σ", "∑": "Σ", "∀": "for", "\n": "\n", "⌊": "⌊", "⌋": "⌋", "⌈": "⌈", "⌉": "⌉",
}  # fmt: skip
_COMMAND_SIGNS = {
    **dict.fromkeys(["cdot", "times", "ast"], "*"),
    **dict.fromkeys(["le", "leq", "leqslant"], "<="),
    **dict.fromkeys(["ge", "geq", "geqslant"], ">="),
    **dict.fromkeys(["dots", "ldots", "cdots"], "..."),
    **dict.fromkeys(["vert", "lvert", "rvert", "mid", "|"], "|"),
    **dict.fromkeys(["frac", "dfrac", "tfrac", "cfrac"], "\\frac"),
    **dict.fromkeys(["binom", "dbinom", "tbinom"], "\\binom"),
    **dict.fromkeys(["underline", "mathbf", "boldsymbol"], "\\underline"),
    **dict.fromkeys(["underset", "overset", "stackrel"], "\\underset"),
    "ne": "!=", "neq": "!=", "lt": "<", "gt": ">", "div": "/", "uparrow": "↑", "downarrow": "↑", "sum": "Σ",
    "{": "{", "}": "}", "lbrace": "{", "rbrace": "}", "\\": ";", "angle": "∠", "approx": "≈", "to": "→",
    "rightarrow": "→", "leftrightarrow": "↔", "longleftrightarrow": "↔", "forall": "for", "degree": "°",
    "lfloor": "⌊", "rfloor": "⌋", "lceil": "⌈", "rceil": "⌉", "bmod": "%", "overline": "\\overline",
}  # fmt: skip
_SPACES = frozenset([",", ";", ":", " ", "quad", "qquad", "thinspace"])
_SILENT = re.compile(
    r"\$|\\(?:left|right)(?![a-z])\.?|\\(?:[bB]igg?[lr]?|displaystyle|textstyle|limits|rm)\b|\\[!()\[\]]"
    r"|\\begin\{(?:cases|array\}\{[lcr]*)\}|\\end\{(?:cases|array)\}|[\u200b-\u200f\u2060-\u2064\ufeff]"
    r"|\b(?:np|numpy|sp|sympy|math)\.(?:array)?"
)
_WRAPPER = re.compile(r"\\(?:text|textrm|mathrm|mathit|operatorname|mbox)\s*\{([^{}]*)\}")
_NUMBER = re.compile(r"(?:[0-9]+\.[0-9]+|\.[0-9]+|[0-9]+(?:\.(?=[-+j\s,\]]))?)(?:[eE][-+]?[0-9]+(?![\^.]))?")
_LETTERS = re.compile(r"[A-Za-z]+")
_COMMAND = re.compile(r"\\([A-Za-z]+|.)", re.S)
_SUBSCRIPT = re.compile(r"_(?:\{\s*(\w+)\s*\}|([0-9]+|[A-Za-z]{2}(?![\w^\[(])|zi|zs|[A-Za-z]))", re.A)
_DIGITS = re.compile(r"[0-9]+(?![0-9]|\.[0-9])")
_RAISED = {raised: plain for plain, raised in words.SUPERSCRIPTS.items()} | {"ʷ": "w", "ᶿ": "θ", "ᵗ": "t"}
_LOWERED = {lowered: plain for plain, lowered in words.SUBSCRIPTS.items()}
_NEVER_SUBSCRIPTED = frozenset({"j", "i", "e", "pi", "oo", "z", "Z"})


def _plain(text: str) -> tuple[str, list[int]]:
    """The text in ordinary characters, and for each of them its place in the original."""
    hidden = _WRAPPER.sub(lambda m: m[1].rjust(len(m[0]) - 1, "\0") + "\0", text.replace("\0", "\x01"))
    hidden = _SILENT.sub(lambda m: "\0" * len(m[0]), hidden)
    hidden = re.sub(r"\^\s*(?:\\circ|\{\\circ\})", lambda m: "°".ljust(len(m[0]), "\0"), hidden)
    if "\\begin" in text:
        hidden = hidden.replace("&", ",").replace("\n", " ")
    out: list[str] = []
    places: list[int] = []
    for place, char in enumerate(hidden):
        before, after = hidden[place - 1 : place], hidden[place + 1 : place + 2]
        if char.isascii():
            # A command's name ends where something silent stood.
            plain = char if char != "\0" else "\x02" if before.isalpha() else ""
        elif char in _RAISED:
            plain = "^(" * (before not in _RAISED) + _RAISED[char] + ")" * (after not in _RAISED)
        elif char in _LOWERED:
            plain = "_{" * (before not in _LOWERED) + _LOWERED[char] + "}" * (after not in _LOWERED)
        elif char in _SIGNS:
            plain = char
        else:
            plain = unicodedata.normalize("NFKC", char)
            plain = f"({plain})" if "⁄" in plain else plain
        out += plain
        places += [place] * len(plain)
    return "".join(out), [*places, len(text)]


class _Lexer:
    def __init__(self, source: str, holes: bool) -> None:
        self.source = source
        self.text, self.places = _plain(source)
        self.holes = holes
        self.tokens: list[Token] = []
        self.at = 0
        self.spaced = False

    def fail(self, message: str) -> NotationError:
        return NotationError(pointing(self.source, self.places[self.at], message))

    def emit(self, kind: Kind, text: str, length: int) -> None:
        self.tokens.append(Token(kind, text, self.places[self.at], self.spaced))
        self.at += length
        self.spaced = False

    def run(self) -> list[Token]:
        text = self.text
        while self.at < len(text):
            char = text[self.at]
            if char in " \t\r\x02" or (char == "~" and not text.startswith("~=", self.at)):
                self.at += 1
                self.spaced |= char != "\x02"
            elif (number := _NUMBER.match(text, self.at)) and not self._is_product_dot():
                self.emit("number", number[0].rstrip("."), len(number[0]))
            elif letters := _LETTERS.match(text, self.at):
                self._letters(letters[0])
            elif char in words.GREEK_NAMES:
                self._name(words.GREEK_NAMES[char], 1)
            elif char in "∞√":
                self.emit("name", "oo" if char == "∞" else "sqrt", 1)
            elif command := _COMMAND.match(text, self.at):
                self._command(command[1])
            elif self.holes and (hole := re.match(r"@([A-Za-z]\w*)", text[self.at :], re.A)):
                self.emit("hole", hole[1], len(hole[0]))
            else:
                self._sign()
        self.emit("end", "", 0)
        return self.tokens

    def _is_product_dot(self) -> bool:
        """The dot of (1/2)^n.2, which is no decimal point."""
        return self.text[self.at] == "." and self.text[self.at - 1 : self.at] in (")", "]", "n")

    def _sign(self) -> None:
        for length in (3, 2, 1):
            sign = self.text[self.at : self.at + length]
            if sign in _SIGNS:
                self.emit("sign", _SIGNS[sign], len(sign))
                return
        char = self.text[self.at]
        if char == ".":
            if self.text[self.at + 1 :].strip():
                self.emit("sign", "*", 1)
            else:
                self.at += 1
            return
        shown = f"'{char}'" if char.isprintable() else f"U+{ord(char):04X}"
        raise self.fail(f"Cannot read this: unexpected character {shown}. Type mathematics only.")

    def _letters(self, run: str) -> None:
        if run in words.SYMMETRIC_PARTS and self.text.startswith(("{", "(", "[", "\\{"), self.at + len(run)):
            self.emit("name", words.SYMMETRIC_PARTS[run], len(run))
            return
        keyword = words.KEYWORDS.get(run) or (words.KEYWORDS.get(run.lower()) if len(run) > 2 else None)
        # In e^-at the letters are a product.
        if keyword and not (run == "at" and self.text[self.at + 2 : self.at + 4] != " n"):
            self.emit("sign", keyword, len(run))
            return
        numbered = re.match(r"(?:log10|log2|atan2)(?=\()", self.text[self.at : self.at + 7])
        if numbered:
            self.emit("name", numbered[0], len(numbered[0]))
            return
        following = self.text[self.at + len(run) : self.at + len(run) + 2].lstrip("\x02")[:1]
        pieces = words.split_letters(
            run, following in ("(", "[") or (following == "{" and run in words.BRACED)
        )
        if pieces == ["m", "u"] and self.text[self.at - 1 : self.at] != "^":
            pieces = ["mu"]
        singles = [piece for piece in pieces if len(piece) == 1 and piece not in "jnu"]
        called = following in ("(", "[") and pieces[-1] not in words.FUNCTIONS | {"U"}
        if len(singles) > 3 or (len(singles) > 2 and "j" not in pieces and (called or "o" in pieces)):
            what = (
                f"function {run}. {nearest(run, sorted(words.FUNCTIONS))}"
                if called
                else (
                    f"word '{run}'. Type mathematics only, with spaces or * between the letters of a product."
                )
            )
            raise self.fail(f"Unknown {what}")
        if len(pieces) == 1:
            self._name(pieces[0], len(run))
            return
        end = self.at + len(run)
        for piece in pieces[:-1]:
            self.emit("name", piece, min(len(piece), end - self.at - 1))
        self._name(pieces[-1], end - self.at)

    def _name(self, name: str, length: int) -> None:
        """A name, with the digits or the subscript that follow it."""
        end = self.at + length
        lowered, digits = _SUBSCRIPT.match(self.text, end), _DIGITS.match(self.text, end)
        plain = name not in words.BARE_FUNCTIONS and name not in _NEVER_SUBSCRIPTED
        if name == "log" and lowered and (lowered[1] or lowered[2]) in ("10", "2", "e"):
            name, end = "log" + (lowered[1] or lowered[2]).strip("e"), lowered.end()
        elif lowered and (plain or name == "z"):
            subscript = lowered[1] or lowered[2]
            name, end = name + ("" if subscript.isdigit() else "_") + subscript, lowered.end()
        elif digits and plain and not (name == "n" and self.text[digits.end() : digits.end() + 1] == "^"):
            name, end = name + digits[0], digits.end()
        elif digits and name in ("z", "Z"):
            raise self.fail(f"Cannot read z{digits[0]}. For a power, write z^{digits[0]}.")
        self.emit("name", "ramp" if name in ("u_r", "U_r") else name, end - self.at)

    def _command(self, name: str) -> None:
        length = len(name) + 1
        canonical = words.SPELLINGS.get(name, name)
        if name in _SPACES:
            self.at += length
            self.spaced = True
            return
        if name in _COMMAND_SIGNS:
            self.emit("sign", _COMMAND_SIGNS[name], length)
        elif canonical in words.GREEK or canonical in words.FUNCTIONS or canonical == "oo":
            self._name(canonical, length)
        else:
            raise self.fail(f"Unknown LaTeX command \\{name}. Write that part in plain notation.")
        # As in LaTeX, the space after a command's name means nothing.
        while name.isalpha() and self.text[self.at : self.at + 1] == " " and self.text[self.at - 1].isalnum():
            self.at += 1


def tokenize(text: str, holes: bool = False) -> list[Token]:
    return _Lexer(text, holes).run()
