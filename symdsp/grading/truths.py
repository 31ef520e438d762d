"""Read and compare yes, no, and conditions on the parameters."""

from __future__ import annotations

import itertools
import re
from fractions import Fraction
from typing import Any

import numpy as np
import sympy as sp

from symdsp.algebra.draws import admissible
from symdsp.base import tree as t
from symdsp.base.errors import NotationError
from symdsp.base.tree import Node
from symdsp.grading.equivalence import Finding, digits
from symdsp.grading.key import Key
from symdsp.grading.reading import cleaned, in_own_names
from symdsp.notation.lower import Export
from symdsp.notation.parser import Parser, parse
from symdsp.notation.text import to_text

_WORDS = dict.fromkeys(("yes", "y", "true", "t", "1"), True) | dict.fromkeys(
    ("no", "n", "false", "f", "0"), False
)
_OPPOSITES = {
    "time_invariant": ("timevarying", "timevariant", "shiftvarying", "shiftvariant", "variant"),
    "memoryless": ("dynamic", "hasmemory", "withmemory", "memory"),
    "causal": ("acausal", "anticausal"),
    "fir": ("iir",),
    "lossless": ("lossy",),
    "passive": ("active",),
}
_SYNONYMS = {
    "time_invariant": ("shiftinvariant", "invariant"),
    "memoryless": ("static", "nomemory"),
    "stable": ("bibostable",),
    "aliased": ("aliasing",),
}


def read_truth(key: Key, name: str, value: Any) -> bool | Node:
    if isinstance(value, bool | np.bool_):
        return bool(value)
    text = cleaned(str(value))
    if re.search(r"[<>≤≥≠=]|\\[lg]e", text):
        text = re.sub(r"(?is)^.*?\b(if and only if|only if|iff|if|when|for|provided( that)?)\b", "", text)
        return in_own_names(key, parse(text, Parser.condition)[0], None)
    first, _, rest = re.sub(r"[,.;:!].*", lambda found: "\0" + found[0], text.lower(), count=1).partition(
        "\0"
    )
    letters = re.sub(r"\b(it'?s|it|is|the|system|signal)\b|[^a-z01]", "", first)
    known = dict(_WORDS) | dict.fromkeys(_OPPOSITES.get(name, ()), False)
    for word in (name.replace("_", ""), *_SYNONYMS.get(name, ())):
        known |= {word: True} | {prefix + word: False for prefix in ("not", "non", "un", "no")}
    hedged = {truth for word, truth in (("yes", True), ("no", False)) if re.search(rf"\b{word}\b", rest)}
    if letters not in known or hedged - {known[letters]}:
        raise NotationError("Answer yes or no, or give a condition such as |a| < 1.")
    return known[letters]


def compare_truths(key: Key, typed: bool | Node, right: bool | Node) -> Finding:
    if isinstance(typed, bool) and isinstance(right, bool):
        return Finding(typed == right, "exact")
    export = Export(lambda name: sp.Symbol(name, real=True))
    mine, theirs = (
        export.truth(each) if isinstance(each, Node) else sp.sympify(each) for each in (typed, right)
    )
    symbols = sorted(mine.free_symbols | theirs.free_symbols, key=str)
    gaps = [
        link.lhs - link.rhs for each in (mine, theirs) for link in each.atoms(sp.core.relational.Relational)
    ]
    for evaluator, moving in itertools.product(key.evaluators, symbols or [None]):
        fixed = {s: sp.Rational(evaluator.parameters[s.name]) for s in symbols if s != moving}
        places = _around_boundaries([gap.xreplace(fixed) for gap in gaps], moving) if moving else [sp.S.Zero]
        if places is None:
            return Finding(None)
        for place in places:
            point = fixed | ({moving: place} if moving else {})
            values = {
                **evaluator.parameters,
                **{
                    s.name: Fraction(str(sp.Rational(v.evalf(30)) if not v.is_Rational else v))
                    for s, v in point.items()
                },
            }
            if not admissible(key.derivation.symbols, key.derivation.relations, values):
                continue
            try:
                differ = bool(mine.subs(point)) != bool(theirs.subs(point))
            except TypeError:  # a side has no real value there
                continue
            if differ:
                where = ", ".join(f"{to_text(t.Sym(s.name))} = {digits(float(point[s]))}" for s in symbols)
                return Finding(False, "exact", f"try {where}" if where else None)
    return Finding(True, "exact" if len(symbols) < 2 else "numeric")


def _around_boundaries(gaps: list[sp.Expr], symbol: sp.Symbol) -> list[sp.Expr] | None:
    """Each place where a comparison can change, and a place in each stretch between those."""
    marks = {sp.S.Zero}
    for gap in (gap for gap in gaps if gap.has(symbol)):
        for side in (1, -1):
            for flips in itertools.product((1, -1), repeat=min(len(gap.atoms(sp.Abs)), 4)):
                signs = iter(flips)
                plain = sp.together(gap.replace(sp.Abs, lambda x, signs=signs: next(signs, 1) * x))
                try:
                    roots = sp.solve(sp.fraction(plain)[side < 0], symbol)
                except NotImplementedError:
                    return None
                marks |= {root for root in roots if root.is_real}
    ordered = sorted(marks)
    between = [(low + high) / 2 for low, high in itertools.pairwise(ordered)]
    return [*between, ordered[0] - 1, ordered[-1] + 1, *ordered]
