"""Cross-checks of this chapter's answers. They use the input as typed, and none of the algebra."""

from __future__ import annotations

from functools import partial

from flint import acb, arb, ctx

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.record import Check, Derivation, Equation, Part
from symdsp.derivation.verify import check, holds
from symdsp.numeric.compare import Outcome, all_of, same_values, settled
from symdsp.numeric.evaluate import Evaluator
from symdsp.numeric.recursion import causal_samples
from symdsp.numeric.zplane import CONTOUR_REACH, has_region, integrates_to, sums_to


def check_forward(derivation: Derivation) -> list[Check]:
    x = derivation.inputs["x"].tree
    if derivation.inputs["one_sided"]:
        x = b.mul(x, b.call("u", b.N))
    X, ring = derivation.part("X").value, derivation.part("roc").value
    if not isinstance(X, Node) or not isinstance(ring, t.Ring):
        name = "The growth of x[n] toward the two ends leaves no z at which the sum converges."
        return [check(derivation, name, lambda e: X is None and ring is None and has_region(e, x, None))]
    return [
        check(
            derivation,
            "Partial sums of the definition give the same X(z) inside the ROC.",
            lambda e: sums_to(e, x, X, ring),
        ),
        check(
            derivation,
            "The terms of the sum die away just inside the ROC, and grow just outside it.",
            lambda e: has_region(e, x, ring),
        ),
    ]


def check_inverse(derivation: Derivation) -> list[Check]:
    typed, roc = derivation.inputs["X"], derivation.inputs["roc"]
    candidates = derivation.part("candidates").value
    assert isinstance(candidates, tuple)
    if derivation.part("x").value is not None:
        candidates = ((derivation.part("x"), derivation.part("roc")),)
    pairs = [_pair(parts) for parts in candidates]
    request = roc.tree if roc else typed.region
    reach = f"n = −{CONTOUR_REACH}…{CONTOUR_REACH}"
    contour = check(
        derivation,
        f"A contour integral of X(z) gives the same x[n] for {reach}.",
        lambda e: all_of(integrates_to(e, typed.tree, x, ring) for x, ring in pairs),
    )
    region = check(
        derivation,
        "The growth of x[n] gives the same ROC" + (", and that is the one asked for." if request else "."),
        lambda e: all_of(
            outcome for x, ring in pairs for outcome in (has_region(e, x, ring), meets(e, ring, request))
        ),
    )
    if contour.passed is not None:
        return [contour, region]
    name = "Partial sums of x[n] give the same X(z) inside the ROC."
    return [
        contour,
        check(derivation, name, lambda e: all_of(sums_to(e, x, typed.tree, ring) for x, ring in pairs)),
        region,
    ]


def _pair(parts: tuple[Part, ...]) -> tuple[Node, t.Ring]:
    x, ring = (part.value for part in parts)
    assert isinstance(x, Node) and isinstance(ring, t.Ring)
    return x, ring


def meets(evaluator: Evaluator, ring: t.Ring, request: Node | None) -> bool:
    """Whether a ring is of the kind that was asked for, or shares a circle with the region that was."""
    with ctx.workprec(1024):
        inner, outer = (evaluator.over(edge)[0].real for edge in (ring.inner, ring.outer))
        if isinstance(request, t.Words):
            right, left, stable = not outer.is_finite(), inner == 0, bool(inner < 1 < outer)
            return {
                "causal": right and ring.infinity is not False,
                "right-sided": right,
                "anticausal": left,
                "left-sided": left,
                "stable": stable,
                "causal and stable": right and stable,
                "two-sided": not right and not left,
                "noncausal": not ring.infinity,
            }[request.text]
        links = [part for part in t.walk(request or t.ZERO) if isinstance(part, t.Rel)]
        for link in links:
            for left_side, operator, right_side in zip(
                link.sides, link.operators, link.sides[1:], strict=False
            ):
                plain = (b.Z, b.call("abs", b.Z))
                if operator == "!=" or (left_side not in plain and right_side not in plain):
                    continue
                bound = right_side if left_side in plain else left_side
                radius = abs(evaluator.over(bound)[0].real)
                if isinstance(bound, t.Num) and bound.places > 1:  # a rounded edge
                    radius = next(
                        (edge for edge in (inner, outer) if abs(edge - radius) < 10.0**-bound.places), radius
                    )
                below = (">" in operator) == (left_side in plain) or operator == "="
                if (below or operator == "=") and (inner > radius or not outer > radius):
                    return False
                if not below and (outer < radius or not inner < radius):
                    return False
    return True


def check_fractions(derivation: Derivation) -> list[Check]:
    X, form = derivation.inputs["X"].tree, derivation.inputs["form"]
    poles, residues, direct = (_items(derivation, name) for name in ("poles", "residues", "direct"))
    expansion, start = derivation.part("expansion").value, derivation.part("direct_start").value
    assert isinstance(expansion, Node) and isinstance(start, Node)
    terms: list[Node] = [t.Div(c, t.Pow(b.Z, t.Add((start, b.number(k))))) for k, c in enumerate(direct)]
    for place, (pole, residue) in enumerate(zip(poles, residues, strict=True)):
        order = b.number(poles[: place + 1].count(pole))
        below = t.Add((t.ONE, t.Neg(t.Div(pole, b.Z)))) if form == "z^-1" else t.Add((b.Z, t.Neg(pole)))
        terms.append(t.Div(t.Mul((residue, b.Z if form == "z" else t.ONE)), t.Pow(below, order)))
    equation = Equation((X, expansion, t.Add((t.ZERO, *terms))), ("=", "="))
    name = "The expansion, and the one rebuilt from its poles and residues, equal X(z) at random points."
    return [check(derivation, name, lambda e: holds(e, equation) if direct or start == t.ZERO else False)]


def _items(derivation: Derivation, name: str) -> tuple[Node, ...]:
    value = derivation.part(name).value
    assert isinstance(value, t.Samples)
    return value.items


def _is_below(small: arb, large: arb) -> Outcome:
    """Balls that overlap decide nothing."""
    return True if small < large else False if small >= large else None


def check_limits(derivation: Derivation) -> list[Check]:
    X = derivation.inputs["X"].tree
    initial, final = derivation.part("initial"), derivation.part("final")

    def starts(evaluator: Evaluator) -> Outcome:
        far, farther = evaluator.over(X, z=[acb(2) ** (ctx.prec // 2), acb(2) ** (ctx.prec // 2 + 8)])
        if not isinstance(initial.value, Node):
            return _is_below(100 * abs(far), abs(farther))
        return _is_below(abs(farther - evaluator.over(initial.value)[0]), 1e-20 * (1 + abs(far)))

    def ends(evaluator: Evaluator) -> Outcome:
        tail = causal_samples(evaluator, X)
        if tail is None:
            return None
        if isinstance(final.value, Node):
            return same_values(tail.limit, evaluator.over(final.value)) if tail.settles else tail.settles
        return None if tail.settles is None else not tail.settles

    tests = [("X(z) at very large z agrees on the initial value.", starts)]
    if final.state != "undecided":
        tests.append(("Running the recursion of X(z) far out agrees on the final value.", ends))
    return [check(derivation, name, partial(settled, test=test)) for name, test in tests]
