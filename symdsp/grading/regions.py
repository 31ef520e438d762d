"""Read and compare regions of convergence."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Any

import sympy as sp

from symdsp.algebra.symbols import z
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import NotationError
from symdsp.base.tree import Node
from symdsp.grading.equivalence import Comparer, Finding
from symdsp.grading.findings import together
from symdsp.grading.key import Key
from symdsp.grading.reading import cleaned, in_own_names
from symdsp.notation.inputs.transforms import read_region
from symdsp.notation.inputs.values import conjuncts, tree_of

_EXCEPTIONS = re.compile(r"(?i)[,;]?\s*(\b(except|excluding|but|without|apart from)\b|\bz\s*(!=|≠|\\neq?)).*")
_WHOLE_PLANE = re.compile(
    r"(?i)(roc\W*(is )?)?(the |for )?((all|entire|whole|complete|every(where)?)\b[a-z -]*|ℂ|c|)"
)
_MODULUS = b.call("abs", b.Z)
SIGNED_RADIUS = "An edge of an ROC is a modulus, so it is never negative or complex."


def read_ring(key: Key, value: Any) -> tuple[t.Ring, bool]:
    """The region, and whether it was said to hold one of its edges."""
    if hasattr(value, "inner"):
        return t.Ring(
            tree_of(value.inner), tree_of(value.outer), value.includes_zero, value.includes_infinity
        ), False
    text = cleaned(str(value))
    found = _EXCEPTIONS.search(text)
    left_out, text = (found[0], text[: found.start()].strip()) if found else ("", text)
    ring = t.Ring(
        t.ZERO,
        t.INFINITY,
        "0" not in left_out and "origin" not in left_out,
        not re.search("∞|oo|inf", left_out),
    )
    if re.search(r"[1-9]", left_out):
        raise NotationError("An ROC is a ring, so only 0 and ∞ can be left out singly. Give its radii.")
    if _WHOLE_PLANE.fullmatch(text):
        return ring, False
    region, closed = read_region(re.sub(r"(?i)\s+and\s*$", "", text)).tree, False
    for part in conjuncts(in_own_names(key, region, "z")):
        if not isinstance(part, t.Rel) or {"=", "!="} & set(part.operators):
            raise NotationError("Give the region by its radii, as in 1/2 < |z| < 2.")
        for left, operator, right in zip(part.sides, part.operators, part.sides[1:], strict=False):
            small, large = (left, right) if "<" in operator else (right, left)
            if "z" in t.free_names(small) | t.free_names(large):
                edge, is_inner = _edge(key, small, large)
                is_end = edge == (t.ZERO if is_inner else t.INFINITY)
                holds, closed = is_end and "=" in operator, closed or ("=" in operator and not is_end)
                if (ring.inner, ring.outer)[not is_inner] not in (t.ZERO, t.INFINITY):
                    edge = b.call("max" if is_inner else "min", (ring.inner, ring.outer)[not is_inner], edge)
                ring = (
                    replace(ring, inner=edge, zero=holds)
                    if is_inner
                    else replace(ring, outer=edge, infinity=holds)
                )
    return ring, closed


def _edge(key: Key, small: Node, large: Node) -> tuple[Node, bool]:
    """A radius, and whether |z| lies beyond it."""
    beyond = "z" in t.free_names(large)
    side, bound = (large, small) if beyond else (small, large)
    if side in (_MODULUS, b.Z):
        return bound, beyond
    inside = key.exact(side).replace(sp.Abs, lambda x: x)
    scale, power = inside.as_independent(z, as_Add=False)
    base, exponent = power.as_base_exp()
    if base != z or not exponent.is_Integer or "z" in t.free_names(bound):
        raise NotationError("Compare |z| itself with a radius, as in |z| > 1/2.")
    return key.writer((key.exact(bound) / sp.Abs(scale)) ** (1 / exponent)), beyond == (exponent > 0)


def compare_rings(comparer: Comparer, typed: t.Ring, right: t.Ring) -> Finding:
    findings = []
    for name in ("inner", "outer"):
        found = comparer.compare(getattr(typed, name), getattr(right, name))
        findings.append(replace(found, witness=f"your {name} edge is wrong"))
    if (right.inner, right.outer) == (t.ZERO, t.INFINITY):
        # Books differ on whether |z| > r speaks of ∞, so 0 and ∞ count only where nothing else does.
        for point, mine, theirs in (("0", typed.zero, right.zero), ("∞", typed.infinity, right.infinity)):
            if theirs is not None and bool(mine) != theirs:
                findings.append(
                    Finding(False, "exact", f"yours {'holds' if mine else 'leaves out'} z = {point}")
                )
    return together(findings)


def with_moduli(ring: t.Ring) -> t.Ring:
    inner, outer = (e if e in (t.ZERO, t.INFINITY) else b.call("abs", e) for e in (ring.inner, ring.outer))
    return replace(ring, inner=inner, outer=outer)
