"""The grammar of formulas: sums, products with no sign, powers and functions."""

from __future__ import annotations

from collections.abc import Collection
from fractions import Fraction
from itertools import takewhile

from symdsp.base.limits import BRACKET_DEPTH
from symdsp.base.tree import (
    GATES,
    ONE,
    PI,
    Add,
    Call,
    Div,
    E,
    Hole,
    J,
    Mul,
    Neg,
    Node,
    Num,
    Pow,
    Rel,
    Samples,
    Sym,
    free_names,
    walk,
)  # fmt: skip
from symdsp.notation.atoms import AtomParser
from symdsp.notation.cursor import BRACKETS
from symdsp.notation.vocabulary import FUNCTIONS

_OPENERS = (*BRACKETS, "\\frac", "\\binom", "\\overline", "Σ")
_INDICES = {"n", "k", "t"}


_NOT_A_CONVOLUTION = "* was read as a product, sample by sample. For a convolution, use the task convolve."


def _is_gated(node: Node) -> bool:
    return any(
        isinstance(part, Samples) or (isinstance(part, Call) and part.name in GATES) for part in walk(node)
    )


def _is_a_signal(node: Node) -> bool:
    return isinstance(node, Rel) or (
        isinstance(node, Call) and node.name[0].islower() and node.name not in FUNCTIONS - GATES
    )


def _product(factors: list[Node]) -> Node:
    return factors[0] if len(factors) == 1 else Mul(tuple(factors))


class ExpressionParser(AtomParser):
    def __init__(self, text: str, signals: Collection[str] = (), holes: bool = False) -> None:
        super().__init__(text, signals, holes)
        self._towers = 0

    def expression(self) -> Node:
        terms = [self._signed()]
        while self.at("+", "-") and not self._starts_next_item():
            terms.append(self._signed())
        return terms[0] if len(terms) == 1 else Add(tuple(terms))

    def _starts_next_item(self) -> bool:
        """In [0.5 -1 2] a sign with a space before it and none after starts an item."""
        return self.spaces_separate and self.token.spaced and not self.ahead().spaced

    def _negative(self) -> bool:
        negative = False
        while self.at("+", "-"):
            negative ^= self.advance().text == "-"
        return negative

    def _signed(self) -> Node:
        negative = self._negative()
        term = self.product()
        return Neg(term) if negative else term

    def product(self) -> Node:
        start = self.index
        factors = [self.power()]
        bars = 0
        while True:
            if self.take("*"):
                star, following = self.index, self._signed_power()
                if self.lenient and _is_a_signal(factors[-1]) and _is_a_signal(following):
                    factors[-1] = Rel((factors[-1], following), ("∗",))
                    continue
                if any(map(_is_gated, factors)) and self._looks_like_convolution(star, following):
                    self.warnings += [_NOT_A_CONVOLUTION] * (_NOT_A_CONVOLUTION not in self.warnings)
                factors.append(following)
            elif self.at("/"):
                bars += 1
                if bars > BRACKET_DEPTH:
                    raise self.too_deep(self.token)
                factors = [self._quotient(_product(factors), start)]
            elif self.take("∠"):
                factors.append(Pow(E, Mul((J, self._signed()))))
            elif self.take("%"):
                factors = [Call("mod", (_product(factors), self.power()))]
            elif self._starts_factor() and not (self.spaces_separate and self.token.spaced):
                # 4 2^n is a product, as computer algebra prints it; 1 000^n is more likely one number.
                raised = self.ahead().text == "^" and not (
                    self.token.text.isdigit() and len(self.token.text) == 3
                )
                if (
                    self.token.kind == "number"
                    and isinstance(factors[-1], Num)
                    and self.token.spaced
                    and not raised
                ):
                    raise self.fail("Two numbers stand side by side. Put *, a sign or a comma between them.")
                factors.append(self.power())
            else:
                return _product(factors)

    def _looks_like_convolution(self, start: int, following: Node) -> bool:
        """A star with room round it, and a step or a list in the product that follows."""
        if not self.tokens[start].spaced or _is_gated(following):
            return isinstance(following, Samples) or self.tokens[start].spaced
        rest = takewhile(lambda token: token.text not in ("+", "-", "*"), self.tokens[self.index :])
        return any(token.text in GATES for token in rest)

    def _signed_power(self) -> Node:
        return Neg(self.power()) if self._negative() else self.power()

    def _starts_factor(self) -> bool:
        if self.at("|"):
            return not self.inside_bars
        return self.token.kind in ("number", "name", "hole") or self.at(*_OPENERS)

    def _quotient(self, top: Node, start: int) -> Node:
        bar = self.index
        self.advance()
        bare = not self.at(*BRACKETS)
        bottom = self._signed_power()
        above, below = self.typed(start, bar), self.typed(bar + 1)
        if bare and self.at("+", "-") and not self.lenient and self._lacks_brackets(top, bottom):
            rest = self.text[self.tokens[bar + 1].position :].split(",")[0].strip()
            raise self.fail(
                f"The denominator needs brackets: as typed it is just {below}. Did you mean "
                f"{above}/({rest})?",
                self.tokens[bar + 1],
            )
        end = self.index
        factors = [bottom]
        if not (isinstance(bottom, Num) and not free_names(top)):
            while self._joins_denominator():
                factors.append(self.power())
        if len(factors) > 1:
            more = self.typed(end)
            self.warn(self.typed(start), f"{above}/({below}{more})", f"({above}/{below}){more}")
        elif self._may_be_below():
            more = self.typed(end, end + 1)
            self.warn(f"{above}/{below}{more}", f"({above}/{below}){more}", f"{above}/({below}{more})")
        return Div(top, _product(factors))

    @staticmethod
    def _lacks_brackets(top: Node, bottom: Node) -> bool:
        repeats = bottom == top or (isinstance(top, Mul) and bottom in top.factors)
        repeats |= isinstance(top, Pow) and top.base == bottom and not isinstance(bottom, Num)
        return bottom == ONE or (repeats and not isinstance(bottom, Num))

    def _joins_denominator(self) -> bool:
        """Whether the next factor is like the (z − 2) of z/(z − 1)(z − 2), and not like (1/2)^n."""
        if not self.at("(", "[") or self.token.spaced:
            return False
        saved = self.index
        factor = self.power()
        self.index = saved
        gated = any(token.text in GATES for token in self.tokens[saved : self.closing(saved)])
        return not gated and not (isinstance(factor, Pow) and "n" in free_names(factor.exponent))

    def _may_be_below(self) -> bool:
        """1/2z could be either; 3/2z^-1 and 1/2u[n] could not."""
        token = self.token
        if token.kind != "name" or token.spaced or token.text in FUNCTIONS or self.starts_call():
            return False
        return self.ahead().text != "^" or self.ahead(2).kind == "number"

    def power(self) -> Node:
        start = self.index
        base = self.atom()
        for _ in range(BRACKET_DEPTH):
            if self.take("!"):
                base = Call("factorial", (base,))
            elif self.take("°"):
                base = Div(Mul((base, PI)), Num(Fraction(180)))
            elif self.at("^") and self.ahead().text == "*":
                self.index += 2
                base = Call("conj", (base,))
            elif self.at("^") and not self._marks_origin():
                self.advance()
                base = Pow(base, self.run() if base == E else self.exponent(start))
            else:
                return base
        raise self.too_deep(self.token)

    def _marks_origin(self) -> bool:
        return self.in_list and (self.ahead().text in (",", "}", "]") or self._starts_next_item())

    def exponent(self, start: int) -> Node:
        """One signed atom, and its own power if it has one."""
        self._towers += 1
        if self._towers > BRACKET_DEPTH:
            raise self.too_deep(self.token)
        caret = self.index
        negative = self._negative()
        bare_number = self.token.kind == "number"
        exponent = self.atom(calls=False)
        if self.take("^"):
            exponent = Pow(exponent, self.exponent(caret))
        elif bare_number and self.token.text == "n" and not self.token.spaced and self.ahead().text != "^":
            base, power = self.typed(start, caret), self.typed(caret)
            self.warn(f"{base}{power}n", f"({base}{power})·n", f"{base}({power}n)")
        self._towers -= 1
        return Neg(exponent) if negative else exponent

    def run(self) -> Node:
        """What follows e^ or a bare function name: one bracketed group, or an unspaced product."""
        self._towers += 1
        if self._towers > BRACKET_DEPTH:
            raise self.too_deep(self.token)
        start = self.index
        negative = self._negative()
        argument = self.atom() if self.at(*BRACKETS) else self._unspaced(self.power())
        if not isinstance(argument, Hole) and self.tokens[start].text not in BRACKETS:
            argument = self._reaching_the_index(argument, start)
        self._towers -= 1
        return Neg(argument) if negative else argument

    def _continues_run(self) -> bool:
        if self.token.kind == "name":
            follows_e = self.token.text in ("e", "z", "Z") and self.ahead().text == "^"
            return not (self.token.text in FUNCTIONS or self.starts_call() or follows_e)
        return self.token.kind in ("number", "hole") or self.at("(", "\\frac")

    def _unspaced(self, first: Node) -> Node:
        factors = [first]
        while not self.token.spaced:
            if self.at("/") and self.ahead().kind in ("number", "name") and not self.ahead().spaced:
                if self.ahead().text in FUNCTIONS | {"z", "Z", "n"}:
                    break
                self.advance()
                factors = [Div(_product(factors), self.power())]
            elif self._continues_run():
                factors.append(self.power())
            else:
                break
        return _product(factors)

    def _reaching_the_index(self, argument: Node, start: int) -> Node:
        """Read cos 2 pi n/8 as one angle: a constant argument that an index follows is seldom meant."""
        end = self.index
        if (
            argument == Sym("n")
            and self.token.spaced
            and self.token.text.rstrip("0") in ("pi", "theta", "w", "omega")
        ):
            angle = _product([argument, self._unspaced(self.power())])
            self.warn(self.typed(start), "one angle", f"(n)·{self.typed(end)}")
            return angle
        if free_names(argument) & _INDICES:
            return argument
        factors = [argument]
        while self.token.spaced and self._continues_run() and not self.at("(") and self.ahead().text != "^":
            factors.append(self._unspaced(self.power()))
            if free_names(factors[-1]) & _INDICES or (argument == J and factors[-1] == Sym("w")):
                if not free_names(factors[-1]) & _INDICES and self.token.text in _INDICES:
                    continue
                name = self.typed(
                    max(start - 2, 0) if self.tokens[start - 1].text == "^" else start - 1, start
                )
                other = f"{name}({self.typed(start, end)})·{self.typed(end)}"
                self.warn(f"{name} {self.typed(start)}", f"{name}({self.typed(start)})", other)
                return _product(factors)
        self.index = end
        return argument
