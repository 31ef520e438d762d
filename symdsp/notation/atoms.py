"""The smallest units of a formula: numbers, names, calls, bracketed groups and LaTeX's constructs."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction

from symdsp.base.limits import BRACKET_DEPTH, require_digits
from symdsp.base.tree import (
    ONE,
    Add,
    Bind,
    Call,
    Div,
    Hole,
    Neg,
    Node,
    Num,
    Pow,
    Samples,
    Sym,
    free_names,
    size,
    substitute,
    walk,
)
from symdsp.notation.cursor import BRACKETS, Cursor
from symdsp.notation.lexer import Token
from symdsp.notation.vocabulary import BARE_FUNCTIONS, FUNCTIONS, name_parts

_ARITIES = {"binomial": (2,), "atan2": (2,), "mod": (2,), "u": (1, 2), "delta": (1, 2), "log": (1, 2)}
_ARITIES["noise"] = (1, 2)  # an index, and perhaps a seed
_ROUNDINGS = {"⌊": "floor", "⌈": "ceil"}
_SIGNAL_LETTERS = frozenset("xyhfgXYH")
_NICKNAMES = {"U": "u", "r": "ramp", "d": "delta", "mu": "u"}
_NICKNAMES |= {"u_s": "u", "epsilon": "u", "Delta": "delta"}


_MEANINGS = {
    "r": "the ramp n·u[n]",
    "d": "the impulse",
    "mu": "the step",
    "epsilon": "the step",
    "Delta": "the impulse",
}
_ANGLES = ("w", "omega", "Omega", "theta", "phi", "e", "i")


def read_number(digits: str) -> Num:
    mantissa, _, exponent = digits.lower().partition("e")
    require_digits(len(mantissa) + (abs(int(exponent or 0)) if len(exponent) < 9 else 10**9))
    places = max(0, len(mantissa.partition(".")[2]) - int(exponent or 0))
    return Num(Fraction(Decimal(digits)), places=places)


class AtomParser(Cursor, ABC):
    def __init__(self, text: str, signals: Collection[str], holes: bool) -> None:
        super().__init__(text, holes)
        self.signals = signals  # names that are sequences or transforms here; "*" for any likely one
        self.lenient = "*" in signals
        self.commas_separate = self.spaces_separate = self.inside_bars = self.in_list = False
        self._depth = 0

    @abstractmethod
    def expression(self) -> Node: ...

    @abstractmethod
    def product(self) -> Node: ...

    @abstractmethod
    def exponent(self, start: int) -> Node: ...

    @abstractmethod
    def run(self) -> Node: ...

    def group(self) -> Node:
        """What stands between a pair of brackets."""
        return self.expression()

    @contextmanager
    def context(
        self, commas: bool = False, spaces: bool = False, bars: bool = False, listed: bool = False
    ) -> Iterator[None]:
        """Say what commas, spaces, bars and carets mean within."""
        saved = self.commas_separate, self.spaces_separate, self.inside_bars, self.in_list
        self.commas_separate, self.spaces_separate, self.inside_bars, self.in_list = (
            commas,
            spaces,
            bars,
            listed,
        )
        self._depth += 1
        if self._depth > BRACKET_DEPTH + 2:
            raise self.too_deep(self.token)
        try:
            yield
        finally:
            self._depth -= 1
            self.commas_separate, self.spaces_separate, self.inside_bars, self.in_list = saved

    def atom(self, calls: bool = True) -> Node:
        token = self.token
        if token.kind == "number":
            return self._number()
        if token.kind == "hole":
            return Hole(self.advance().text)
        if token.kind == "name":
            return self._named(calls)
        if self.at(*BRACKETS):
            inner = self._bracketed()
            return Call(_ROUNDINGS[token.text], (inner,)) if token.text in _ROUNDINGS else inner
        if self.take("|"):
            with self.context(commas=self.commas_separate, bars=True):
                inner = self.expression()
            if not self.take("|"):
                raise self.fail("This bar is never closed. Add the missing '|'.", token)
            return Call("abs", (inner,))
        if self.take("\\frac"):
            return Div(self.latex_argument(), self.latex_argument())
        if self.take("\\binom"):
            return Call("binomial", (self.latex_argument(), self.latex_argument()))
        if self.take("\\overline"):
            return Call("conj", (self.latex_argument(),))
        if self.take("Σ"):
            return self._sigma()
        raise self.unexpected("A number, a name or a bracket is needed here.")

    def _number(self) -> Node:
        digits = self.advance().text
        decimals = self.ahead()
        joined = self.at(",") and not self.token.spaced and decimals.kind == "number" and not decimals.spaced
        if joined and not self.commas_separate and digits.isdigit() and decimals.text[0] != ".":
            if "." in decimals.text:
                raise self.fail("A number has both a comma and a point. Leave out the thousands separator.")
            self.index += 2
            if len(decimals.text) == 3 and digits != "0":
                self.warn(f"{digits},{decimals.text}", f"{digits}.{decimals.text}", digits + decimals.text)
            digits += "." + decimals.text
        return read_number(digits)

    def _bracketed(self) -> Node:
        closer = BRACKETS[self.advance().text]
        with self.context():
            inner = self.group()
        self.expect(closer)
        return inner

    def latex_argument(self) -> Node:
        token = self.token
        if token.kind == "number" and len(token.text) > 1 and token.text[:2].isdigit():
            # \frac12 takes a digit at a time. Nothing moves, so bracket positions stay valid.
            self.tokens[self.index] = Token("number", token.text[1:], token.position + 1, False)
            return read_number(token.text[0])
        if self.at("{"):
            return self._bracketed()
        with self.context():
            return self.atom(calls=False)

    def starts_call(self) -> bool:
        """Whether the name here is a signal or a step, and not a factor before a bracket."""
        name, bracket = self.token.text, self.ahead()
        if bracket.text == "^" and name in self.signals:
            return any(self.ahead(k).text in ("(", "[") for k in (3, 5))
        if bracket.text not in ("(", "[") or bracket.kind != "sign":
            return False
        if name in self.signals or name in ("u", "U", "delta", "u_s"):
            return True
        inside = self.tokens[self.index + 2 : self.closing(self.index + 1)]
        indexed = any(token.text in ("n", "k") for token in inside) and not any(
            token.text in FUNCTIONS or token.text in ("^", "z") for token in inside
        )
        if name in ("n", "k", "z", "j", "pi") or bracket.spaced:
            return False
        if self.lenient and (name[0] in _SIGNAL_LETTERS or (name[0] in "GRWPV" and len(inside) < 9)):
            return True
        alone = [token.text for token in inside] in (["n"], ["z"])
        if bracket.text == "[":
            return indexed or (self.lenient and len(inside) < 3)
        if name in _MEANINGS:
            return indexed and self._is_always_called(name)
        if inside[:1] and inside[0].text == "n" and alone and not self.lenient:
            return name_parts(name)[0] not in _ANGLES  # no one brackets a lone n in a product
        return name[0] in _SIGNAL_LETTERS and (indexed or alone)

    def _is_always_called(self, name: str) -> bool:
        """r(n − 2) is a ramp unless r is also used as a number."""
        return all(
            self.tokens[i + 1].text == "(" for i, token in enumerate(self.tokens) if token.text == name
        )

    def _named(self, calls: bool) -> Node:
        token = self.token
        name = token.text
        if name == "sum":
            return self._sum_call()
        if name in ("Ev", "Od") and self.ahead().text in BRACKETS:
            return self._symmetric_part()
        if name == "conv":
            raise self.fail("A convolution is a task of its own. Use convolve, with its inputs x and h.")
        if name in FUNCTIONS - {"u", "delta"} and name not in self.signals:
            return self._function()
        if not ((calls or name in ("u", "delta")) and self.starts_call()):
            if name == "u" and not self.lenient and "u" not in self.signals:
                raise self.fail("The step needs its index in brackets, as in u[n].")
            self.advance()
            return Sym({"i": "j", "I": "j", "Z": "z"}.get(name, name))
        if (
            name not in self.signals
            and name in ("u", "delta", *_NICKNAMES)
            and not (self.lenient and name == "r")
        ):
            if name in _MEANINGS and self.ahead().text == "(":
                self.warn(f"{name}(n)", _MEANINGS[name], f"{name}·(n)")
            return self._function(_NICKNAMES.get(name, name))
        if name not in self.signals and not self.lenient:
            raise self.fail(
                f"Unknown signal or function {name}. Write out its formula, or put * after "
                f"{name} for a product."
            )
        return self._function()

    def _symmetric_part(self) -> Node:
        token = self.advance()
        inner = self._bracketed()
        if any(isinstance(part, Samples) for part in walk(inner)) or size(inner) > 200:
            raise self.fail("For the even and odd parts of this sequence, use the task signal.", token)
        mirrored = substitute(inner, {"n": Neg(Sym("n"))})
        return Div(Add((inner, mirrored if token.text == "Ev" else Neg(mirrored))), Num(Fraction(2)))

    def _function(self, name: str | None = None) -> Node:
        start = self.index
        token = self.advance()
        name = name or token.text
        raised: Node | None = None
        conjugated = self.at("^") and self.ahead().text == "*"
        if conjugated:
            self.index += 2
        elif self.take("^"):
            raised = self.exponent(start)
        if raised == Neg(ONE) and name in ("sin", "cos", "tan"):
            name, raised = "a" + name, None
        result = self._application(name, token)
        return Call("conj", (result,)) if conjugated else result if raised is None else Pow(result, raised)

    def _application(self, name: str, token: Token) -> Node:
        if name == "sqrt" and self.at("[") and self.tokens[self.closing(self.index) + 1].text == "{":
            order = self._bracketed()
            return Pow(self._bracketed(), Div(ONE, order))
        if not self.at("(", "[", "{"):
            if name not in BARE_FUNCTIONS | {"acos", "asin", "atan"}:
                raise self.fail(f"{name} needs its argument in brackets, as in {name}(n).", token)
            return Call(
                name,
                (
                    self.latex_argument()
                    if name == "sqrt" and self.token.kind != "number"
                    else (self._number() if name == "sqrt" else self.run()),
                ),
            )
        closer = BRACKETS[self.advance().text]
        several = name in _ARITIES or name in ("max", "min", "median")
        with self.context(commas=several):
            args = [self.expression()]
            while self.take(","):
                args.append(self.expression())
        self.expect(closer)
        if name == "median" and len(args) not in (3, 5, 7):
            raise self.fail("A median is taken of 3, 5 or 7 values.", token)
        if len(args) not in _ARITIES.get(name, (1,)) and name not in ("max", "min", "median"):
            raise self.fail(
                f"{name} takes {_ARITIES.get(name, (1,))[0]} argument(s), not {len(args)}.", token
            )
        if len(args) == 2 and name == "delta":
            return Call(name, (args[0] if args[1] == Num(Fraction(0)) else Add((args[0], Neg(args[1]))),))
        if len(args) == 2 and name == "u":
            if args[1] != ONE:
                raise self.fail("The step is 1 at 0 here. For another value, add an impulse.", token)
            return Call(name, (args[0],))
        if len(args) == 2 and name == "log":
            return Div(Call(name, (args[0],)), Call(name, (args[1],)))
        return Call(name, tuple(args))

    def _index_name(self) -> str:
        if self.token.kind != "name":
            raise self.unexpected("Name the index of the sum, as in sum(x[k], k=0..n).")
        return self.advance().text

    def _sum_call(self) -> Node:
        """sum(x[k], k=0..n), SymPy's Sum(x[k], (k, 0, n)), or sum_{k=0}^{n} x[k]."""
        self.advance()
        if self.at("_"):
            return self._sigma()
        self.expect("(")
        with self.context(commas=True):
            body = self.expression()
            self.expect(",")
            wrapped = self.take("(")
            variable = self._index_name()
            if not self.take("=", ","):
                raise self.unexpected("Give the limits, as in sum(x[k], k=0..n).")
            low = self.expression()
            if not self.take("..", "...", ",", ":"):
                raise self.unexpected("Put two dots between the limits, as in k=0..n.")
            high = self.expression()
        for _ in range(1 + wrapped):
            self.expect(")")
        return self._sum(body, variable, low, high)

    def _sigma(self) -> Node:
        start = self.index
        if not (self.take("_") and self.at("{", "(")):
            raise self.unexpected("Give the limits, as in sum(x[k], k=0..n).")
        closer = BRACKETS[self.advance().text]
        variable = self._index_name()
        self.expect("=")
        with self.context():
            low = self.expression()
            self.expect(closer)
            self.expect("^")
            high = self.exponent(start)
            return self._sum(self.product(), variable, low, high)

    def _sum(self, body: Node, variable: str, low: Node, high: Node) -> Node:
        if variable in ("i", "j", "e", "pi", "I", "oo") or variable in free_names(low) | free_names(high):
            raise self.fail(
                f"{variable} cannot be the index of this sum. Use another letter, such as k or m."
            )
        return Bind("sum", body, variable, (low, high))
