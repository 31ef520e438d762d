"""What each property of the DTFT says, and the sums that prove it for any sequences p and q."""

from __future__ import annotations

from dataclasses import dataclass

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import ALL_N, Board, derivative, summation
from symdsp.topics.dtft.spectrum import averaged, defining_sum
from symdsp.topics.theorems.operations import changed_tree


@dataclass(frozen=True)
class Property:
    """Why it holds, the sums that lead from the definition to it, and what it says."""

    reason: str
    middle: tuple[str, ...]
    statement: str


_X, _Y, _MIRROR = "X(e^(j omega))", "Y(e^(j omega))", "conj(X(e^(-j omega)))"


def _over_n(term: str) -> str:
    return f"sum({term} e^(-j omega n), n=-oo..oo)"


PROPERTIES = {
    "linearity": Property(
        "A sum splits into two, and constants come out in front.",
        (f"@a {_over_n('x[n]')} + @b {_over_n('y[n]')}",),
        f"@a {_X} + @b {_Y}",
    ),
    "shift": Property(
        "Count the terms by $k = n - @a$. The rest of the exponential comes out in front.",
        ("sum(x[k] e^(-j omega (k + @a)), k=-oo..oo)",),
        f"e^(-j omega @a) {_X}",
    ),
    "frequency-shift": Property(
        "The two exponentials join into one, at another frequency.",
        ("sum(x[n] e^(-j (omega - @a) n), n=-oo..oo)",),
        "X(e^(j (omega - @a)))",
    ),
    "reversal": Property(
        "Count the terms by $k = -n$, which turns the sign of $omega$.",
        ("sum(x[k] e^(j omega k), k=-oo..oo)",),
        "X(e^(-j omega))",
    ),
    "differentiation": Property(
        "Differentiating the defining sum term by term brings down a factor $-j n$, and $j$ times that "
        "is $n$.",
        (f"j {_over_n('(-j n) x[n]')}",),
        "j @slope",
    ),
    "conjugation": Property(
        "Take the conjugate outside the sum, which turns the sign in the exponent.",
        ("conj(sum(x[n] e^(j omega n), n=-oo..oo))",),
        _MIRROR,
    ),
    "real-part": Property(
        "The real part is half the sum of the sequence and its conjugate. Taking a conjugate outside turns "
        "the sign of $omega$, so the result is the conjugate-symmetric part of the transform.",
        (_over_n("(x[n] + conj(x[n]))/2"),),
        f"({_X} + {_MIRROR})/2",
    ),
    "imaginary-part": Property(
        "The imaginary part is the sequence less its conjugate, over $2j$. Taking a conjugate outside turns "
        "the sign of $omega$, so $j$ times the result is the conjugate-antisymmetric part of the transform.",
        (_over_n("(x[n] - conj(x[n]))/(2j)"),),
        f"({_X} - {_MIRROR})/(2j)",
    ),
    "even-part": Property(
        "Split the sum, count its second half by $k = -n$, and take the conjugate outside.",
        (f"({_X} + conj(sum(x[k] e^(-j omega k), k=-oo..oo)))/2", f"({_X} + conj({_X}))/2"),
        f"re({_X})",
    ),
    "odd-part": Property(
        "Split the sum, count its second half by $k = -n$, and take the conjugate outside.",
        (f"({_X} - conj(sum(x[k] e^(-j omega k), k=-oo..oo)))/2", f"({_X} - conj({_X}))/2"),
        f"j im({_X})",
    ),
    "convolution": Property(
        "Sum over $n$ first: the copy that is delayed by $k$ brings a factor $e^(-j omega k)$.",
        (f"sum(x[k] e^(-j omega k) {_Y}, k=-oo..oo)",),
        f"{_X} {_Y}",
    ),
    "correlation": Property(
        "Sum over $n$ first: each copy of the second sequence is reversed, conjugated and delayed by $k$.",
        (f"sum(x[k] e^(-j omega k) conj({_Y}), k=-oo..oo)",),
        f"{_X} conj({_Y})",
    ),
}
_LETTERS = {"linearity": ("alpha", "beta"), "frequency-shift": ("omega0",), "shift": ("n_d",)}
# The proofs hold for any sequences. The checks try them on these, which are complex and have no symmetry.
_STAND_INS = {
    "p": "(2 + j) delta[n + 1] + 3 delta[n] - j delta[n - 2]",
    "q": "delta[n - 1] + (1 - 2j) delta[n - 2]",
}
_TRIED_WITH = {"linearity": ("2", "-3"), "frequency-shift": ("0.7",), "shift": ("3",)}


def statement_of(board: Board, name: str, numbers: dict[str, Node], paired: bool = False) -> Node:
    """The property's side that holds the transforms."""
    if name == "parseval":
        return averaged(board.math(f"{_X} conj({_Y})" if paired else f"|{_X}|^2"))
    if name == "multiplication":
        theta = board.dummy("theta", "phi", "nu")
        return averaged(board.math("X(e^(j @v)) Y(e^(j (omega - @v)))", v=theta), variable=theta.name)
    return board.math(PROPERTIES[name].statement, **numbers, slope=derivative(board.math(_X), "omega"))


def energy_sum(board: Board, paired: bool) -> Node:
    return summation(board.math("x[n] conj(y[n])" if paired else "|x[n]|^2"), "n", *ALL_N)


class Proof:
    """Writes general steps. Their templates say x and y, and are printed with two other letters."""

    def __init__(self, board: Board) -> None:
        self.board = board
        self.names: dict[str, str] = {}
        for own, (letter, body) in zip("xy", _STAND_INS.items(), strict=True):
            small = board.fresh(letter, *"fvsc")
            self.names |= {own: small, own.upper(): board.fresh(small.capitalize())}
            board.define(small, "n", board.math(body))
            board.define(
                self.names[own.upper()],
                "z",
                b.add(*(b.mul(b.call(small, b.number(k)), b.power(b.Z, b.number(-k))) for k in range(-1, 3))),
            )

    def general(self, node: Node) -> Node:
        node = t.map_children(node, self.general)
        return t.Call(self.names.get(node.name, node.name), node.args) if isinstance(node, t.Call) else node

    def _step(self, rule: str, text: str, *lines: tuple[Node, ...], **values: Node) -> None:
        board = self.board
        values |= {
            key: self.general(board.math(each))
            for key, each in (("x", "x[n]"), ("y", "y[n]"), ("X", _X), ("Y", _Y))
        }
        board.step(
            f"theorem.dtft.{rule}",
            board.say(text, **values),
            *(board.equation(*map(self.general, sides)) for sides in lines),
        )

    def write(self, name: str, paired: bool) -> None:
        board = self.board
        opening = (
            "In general, let @x and @y have the transforms @X and @Y. "
            if paired
            else "In general, let @x have the transform @X. "
        )
        if name in ("parseval", "multiplication"):
            self._by_inversion(name, paired, opening)
            return
        tried = zip("ab", _LETTERS.get(name, ()), _TRIED_WITH.get(name, ()), strict=False)
        letters: dict[str, Node] = {
            key: board.quantity(letter, board.math(value)) for key, letter, value in tried
        }
        rule = PROPERTIES[name]
        middle = (board.math(each, **letters) for each in rule.middle)
        changed = changed_tree(name, letters)
        if isinstance(changed, t.Bind):
            terms = (t.substitute(changed.body, {changed.variable: b.number(k)}) for k in range(-1, 3))
            named = board.define(board.fresh("r", "c", "f"), "n", self.general(b.add(*terms)))
            letters["named"], changed = t.Rel((named, self.general(changed)), ("=",)), named
            opening += "Let @named. "
        sides = (defining_sum(changed), *middle, statement_of(board, name, letters))
        self._step(name, opening + rule.reason, sides, **letters)
        if name == "conjugation":
            self._step(
                "conjugate-reversal",
                "Reversing the sequence as well turns the sign of $omega$ back.",
                (defining_sum(board.math("conj(x[-n])")), board.math(f"conj({_X})")),
            )

    def _by_inversion(self, name: str, paired: bool, opening: str) -> None:
        board = self.board
        if name == "parseval":
            other = "y" if paired else "x"
            start, variable = energy_sum(board, paired), t.Sym("omega")
            inner = board.math(f"conj({_over_n(f'{other}[n]')})")
            ending = f"the conjugate of @{other.upper()}."
        else:
            start, variable = defining_sum(changed_tree(name, {})), board.dummy("theta", "phi", "nu")
            inner = board.math("sum(y[n] e^(-j (omega - @v) n), n=-oo..oo)", v=variable)
            ending = "the transform of @y at $omega - @v$. The result is a periodic convolution."
        exchanged = averaged(b.mul(board.math("X(e^(j @v))", v=variable), inner), variable=variable.name)
        synthesis = averaged(board.math("X(e^(j @v)) e^(j @v n)", v=variable), variable=variable.name)
        self._step(
            name,
            opening
            + (
                "Write @x as its inversion integral, and sum over $n$ under the integral: @exchanged. "
                "That sum is "
            )
            + ending,
            (board.math("x[n]"), synthesis),
            (start, statement_of(board, name, {}, paired)),
            exchanged=self.general(exchanged),
            v=variable,
        )
