"""What each property does to a sequence: as a tree for the checks, and in normal form."""

from __future__ import annotations

import sympy as sp
from sympy import Expr

from symdsp.algebra.convolution import Diverges, convolve
from symdsp.algebra.facts import Facts
from symdsp.algebra.formula import Formula
from symdsp.algebra.sequence import Sequence
from symdsp.algebra.symbols import HALF
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import template
from symdsp.notation.inputs.values import Typed

# In terms of x and y, and of @a and @b for the numbers in `by`.
_CHANGED = {
    "linearity": "@a x[n] + @b y[n]",
    "shift": "x[n - @a]",
    "frequency-shift": "e^(j @a n) x[n]",
    "scaling": "(@a)^n x[n]",
    "reversal": "x[-n]",
    "differentiation": "n x[n]",
    "conjugation": "conj(x[n])",
    "real-part": "re(x[n])",
    "imaginary-part": "im(x[n])",
    "even-part": "(x[n] + conj(x[-n]))/2",
    "odd-part": "(x[n] - conj(x[-n]))/2",
    "convolution": "sum(x[k] y[n - k], k=-oo..oo)",
    "correlation": "sum(x[k] conj(y[k - n]), k=-oo..oo)",
    "multiplication": "x[n] y[n]",
    "parseval": "|x[n]|^2",
    "one-sided-delay": "x[n - @a] u[n]",
    "one-sided-advance": "x[n + @a] u[n]",
}
_NUMBERS = {
    "linearity": 2,
    "shift": 1,
    "frequency-shift": 1,
    "scaling": 1,
    "one-sided-delay": 1,
    "one-sided-advance": 1,
}
NEEDS_TWO = frozenset({"linearity", "convolution", "correlation", "multiplication"})


def numbers_for(name: str, by: Typed | None) -> dict[str, Node]:
    count = _NUMBERS.get(name, 0)
    given = () if by is None else by.tree.items if isinstance(by.tree, t.Samples) else (by.tree,)
    if len(given) != count:
        wanted = (
            "takes no by. Leave it out",
            "needs one number as by, such as 2",
            'needs two weights as by, such as "2, 3"',
        )
        raise Refused(f"The property {name} {wanted[count]}.")
    if any({"n", "z"} & t.free_names(each) for each in given):
        raise Refused("by is a constant, so it cannot hold n or z.")
    return dict(zip("ab", given, strict=False))


def changed_tree(name: str, numbers: dict[str, Node]) -> Node:
    return template(_CHANGED[name], numbers)


def changed_sequence(name: str, x: Sequence, y: Sequence, numbers: list[Expr], facts: Facts) -> Sequence:
    def weighted(base: Expr = sp.S.One, power: int = 0) -> Sequence:
        return x.times(Sequence.on(Formula.term(base=base, power_of_n=power)), facts)

    mirrored = x.reversed().conjugate()
    match name:
        case "linearity":
            return x.scaled(numbers[0]) + y.scaled(numbers[1])
        case "shift":
            return x.delayed(numbers[0])
        case "frequency-shift" | "scaling":
            return weighted(numbers[0] if name == "scaling" else sp.exp(sp.I * numbers[0]))
        case "reversal":
            return x.reversed()
        case "differentiation":
            return weighted(power=1)
        case "conjugation":
            return x.conjugate()
        case "real-part" | "even-part":
            return (x + (mirrored if name == "even-part" else x.conjugate())).scaled(HALF)
        case "imaginary-part":
            return (x - x.conjugate()).scaled(-sp.I / 2)
        case "odd-part":
            return (x - mirrored).scaled(HALF)
        case "multiplication" | "parseval":
            return x.times(y if name == "multiplication" else x.conjugate(), facts)
        case "one-sided-delay" | "one-sided-advance":
            return x.delayed(numbers[0] if name == "one-sided-delay" else -numbers[0]).within(
                sp.S.Zero, sp.oo, facts
            )
    try:
        return convolve(x, y if name == "convolution" else y.reversed().conjugate(), facts)
    except Diverges:
        raise Refused(
            f"The {name} of these sequences diverges, so the property does not apply. Choose "
            "ones that die away."
        ) from None
