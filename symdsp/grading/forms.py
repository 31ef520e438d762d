"""Answers whose form matters, or that are not plain formulas: equations, expansions, general solutions."""

from __future__ import annotations

from typing import Any

import numpy as np
import sympy as sp

from symdsp.algebra.equality import equal
from symdsp.algebra.ratio import Ratio
from symdsp.algebra.scalars import conjugate
from symdsp.algebra.symbols import linear, n, z
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import NotationError
from symdsp.base.tree import Node
from symdsp.grading.equivalence import Comparer, Finding
from symdsp.grading.fitting import Equality, Unknown, fit
from symdsp.grading.key import Key
from symdsp.grading.reading import cleaned, in_own_names
from symdsp.grading.rounding import has_decimal
from symdsp.notation.inputs.systems import read_equation


def vet(key: Key, tree: Node) -> None:
    """Refuse what is past the limits or has no value, before any long work on it."""
    for part in t.walk(tree):
        if isinstance(part, t.Cases):
            for each in (*part.values, part.otherwise):
                vet(key, each)
            return
    key.exact(tree)


def is_open(tree: Node) -> bool:
    """Whether it holds a sum that is still to be done. A train of impulses is none."""
    return any(
        isinstance(part, t.Bind)
        and part.kind in ("sum", "integral")
        and not any(isinstance(inner, t.Call) and inner.name == "delta" for inner in t.walk(part.body))
        for part in t.walk(tree)
    )


def is_expanded(key: Key, tree: Node) -> bool:
    """Whether each term has one pole, or one conjugate pair."""
    if isinstance(tree, t.Add | t.Neg):
        return all(is_expanded(key, child) for child in t.children(tree))
    sums = [each for each in t.children(tree) if isinstance(each, t.Add)] if isinstance(tree, t.Mul) else []
    ratio = Ratio.read(key.exact(tree))
    if len(sums) == 1 and not Ratio.read(key.exact(tree) / key.exact(sums[0])).bottom:
        return is_expanded(key, sums[0])
    poles = ratio.poles()
    paired = len(poles) == 2 and equal(poles[0].value, conjugate(poles[1].value))
    proper = not poles or len(ratio.top.dense()[1].coefficients) <= sum(pole.order for pole in poles)
    return (len(poles) < 2 or paired) and proper


def product_of_sections(numbers: list[Node]) -> Node:
    if len(numbers) % 6:
        raise NotationError("Give six numbers for each section: b0, b1, b2, a0, a1 and a2.")
    thirds = [
        b.add(*(b.mul(c, b.power(b.Z, b.number(-k))) for k, c in enumerate(numbers[at : at + 3])))
        for at in range(0, len(numbers), 3)
    ]
    return t.Div(b.mul(*thirds[::2]), b.mul(*thirds[1::2]))


def system_function(key: Key, equation: Any) -> tuple[Node, Node]:
    """A difference equation as it was read, and its H(z) with the numbers as they were typed."""
    names = ("y", "x")
    if not isinstance(equation, Node):
        typed = read_equation(cleaned(str(equation)), needs_input=True)
        equation, names = in_own_names(key, typed.tree, "n"), (typed.name or "y", typed.input_name)
    residual = b.sub(*equation.sides)

    def transformed(node: Node, values: dict[str, Node]) -> Node:
        if isinstance(node, t.Call) and node.name in names:
            line = linear(key.exact(node.args[0]), n)
            if line is None or line[0] != 1:
                raise NotationError("Each index of a difference equation is n plus or minus a constant.")
            return t.Mul((values[node.name], t.Pow(b.Z, key.writer(line[1]))))
        return t.map_children(node, lambda child: transformed(child, values))

    outputs, inputs = (
        b.tidied(transformed(residual, dict(zip(names, weights, strict=True))))
        for weights in ((t.ONE, t.ZERO), (t.ZERO, t.ONE))
    )
    y, x = sp.Dummy(), sp.Dummy()
    whole = key.exact(transformed(residual, dict(zip(names, (t.Sym("#y"), t.Sym("#x")), strict=True))))
    whole = whole.xreplace({key.scope.symbol("#y"): y, key.scope.symbol("#x"): x})
    if (
        not equal(whole, y * key.exact(outputs) + x * key.exact(inputs))
        or whole.has(n)
        or not whole.has(z, y)
    ):
        raise NotationError("Give a linear equation in x and y, with constant coefficients.")
    return equation, b.neg(b.div(inputs, outputs))


def same_family(comparer: Comparer, typed: Node, right: Node) -> Finding:
    """Whether two formulas with arbitrary constants, under any names, give the same set of sequences."""
    key, domain = comparer.key, comparer.domain
    mine = sorted(t.free_names(typed) - (key.parameters - key.free_constants) - {domain.variable})
    theirs = sorted(t.free_names(right) & key.free_constants)
    if len(mine) != len(theirs):
        return Finding(False, "exact", f"yours has {len(mine)} arbitrary constant{'s' * (len(mine) != 1)}")
    numbers: list[Unknown] = []
    loose = comparer.rounding.loosened(typed, numbers) if has_decimal(typed) else typed
    # With as many constants, yours is the same family if it reaches this many members in general position.
    members = np.random.default_rng(0).uniform(0.5, 2, (len(theirs) + 1, len(theirs)))
    evaluator, equalities, unknowns = key.evaluators[0], [], list(numbers)
    for number, member in enumerate(members):
        own = {name: [Unknown(f"#{name}.{number}.{side}", 1.0) for side in "ri"] for name in mine}
        unknowns += [each for pair in own.values() for each in pair]
        left = t.substitute(
            loose, {name: b.add(t.Sym(r.name), b.mul(t.J, t.Sym(i.name))) for name, (r, i) in own.items()}
        )
        target = t.substitute(right, dict(zip(theirs, map(b.rounded, member), strict=True)))
        places = [k for k in domain.points(evaluator, (target,)) if abs(k) < 16]
        places += evaluator.edges(t.substitute(typed, dict.fromkeys(mine, t.ONE)), domain.variable or "n")
        equalities.append(Equality(left, target, evaluator, domain.at([k for k in places if k >= 0])))
    return Finding(fit(equalities, unknowns) is not None, "numeric")
