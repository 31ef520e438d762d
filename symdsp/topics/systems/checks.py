"""Cross-checks of the system tasks. Each first ties h[n] to the system as typed, and goes on from h[n]."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from itertools import product

from flint import ctx

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import summation
from symdsp.derivation.record import Check, Derivation
from symdsp.derivation.verify import check, claim_check, holds, same
from symdsp.notation.inputs.spectra import TypedSpectrum
from symdsp.notation.inputs.systems import TypedSystem
from symdsp.numeric.compare import Outcome, all_of
from symdsp.numeric.divergence import is_infinite
from symdsp.numeric.evaluate import Evaluator, Meaning
from symdsp.numeric.zplane import growth, has_region, integrates_to, sums_to, vanishes
from symdsp.topics.dtft.spectrum import inversion
from symdsp.topics.signals.checks import at_index, check_sum
from symdsp.topics.systems.properties import CANCELLATION_LEFT_OUT
from symdsp.topics.ztransform.checks import meets

_K = t.Sym("k_sum")


def solves(
    evaluator: Evaluator, equation: Node, names: tuple[str, str], output: Node, source: Node
) -> Outcome:
    """Whether these two sequences satisfy the equation."""
    assert isinstance(equation, t.Rel)
    meanings = {**evaluator.meanings, names[0]: Meaning(output, "n"), names[1]: Meaning(source, "n")}
    return holds(replace(evaluator, meanings=meanings), same(*equation.sides))


def _pairs(evaluator: Evaluator, h: Node, H: Node, ring: t.Ring) -> Outcome:
    contour = integrates_to(evaluator, H, h, ring)
    return all_of(
        [sums_to(evaluator, h, H, ring) if contour is None else contour, has_region(evaluator, h, ring)]
    )


def _is_own_response(evaluator: Evaluator, typed: TypedSystem, h: Node, request: Node | None) -> Outcome:
    if typed.kind == "impulse response":
        return holds(evaluator, same(h, typed.tree))
    edges = evaluator.edges(h, "n")
    rates = [growth(evaluator, h, side, edges) for side in (1, -1)]
    if rates[0] is None or rates[1] is None:
        return None
    inner, outer = (b.rounded(rates[0][0]), b.rounded(1 / rates[1][0]) if rates[1][0] else t.INFINITY)
    if typed.kind == "transform":
        contour = integrates_to(evaluator, typed.tree, h, t.Ring(inner, outer))
        fits = sums_to(evaluator, h, typed.tree, t.Ring(inner, outer)) if contour is None else contour
    else:
        fits = solves(evaluator, typed.tree, (typed.name or "y", typed.input_name), h, b.call("delta", b.N))
    has_sum = any(isinstance(part, t.Bind) for part in t.walk(typed.tree))
    return all_of([fits, request is not None or has_sum or outer == t.INFINITY])


def _meaning(derivation: Derivation, *names: str) -> Node:
    return next(
        derivation.meanings[name].body
        for name in names
        if name in derivation.meanings and derivation.meanings[name].variable
    )


def check_impulse_response(derivation: Derivation, h: Node | None = None) -> tuple[Node, Check]:
    """The impulse response that the steps found, and the check that it belongs to the system as typed."""
    inputs = derivation.inputs
    h = h or _meaning(derivation, "h", "g")
    request = inputs["roc"].tree if inputs.get("roc") else inputs["system"].region
    name = "The impulse response satisfies the system as it was typed."
    typed = [inputs["system"], *(inputs[key] for key in ("cascade", "parallel") if inputs.get(key))]
    if len(typed) == 1:
        return h, check(derivation, name, lambda e: _is_own_response(e, typed[0], h, request))
    parts = [_meaning(derivation, f"h{k}") for k in range(1, len(typed) + 1)]
    joined = parts[0]
    if inputs["cascade"]:
        joined = summation(
            b.mul(at_index(joined, _K), at_index(parts[1], b.sub(b.N, _K))),
            _K.name,
            t.Neg(t.INFINITY),
            t.INFINITY,
        )
    if inputs["parallel"]:
        joined = b.add(joined, parts[-1])
    requests = [request, *(each.region for each in typed[1:])]
    return h, check(
        derivation,
        name,
        lambda e: all_of(
            [*map(_is_own_response, [e] * 3, typed, parts, requests), holds(e, same(h, joined))]
        ),
    )


def check_response(derivation: Derivation) -> list[Check]:
    system = derivation.inputs["system"]
    if isinstance(system, TypedSpectrum):
        h, name = _meaning(derivation, "h", "g"), "The inversion integral gives the same impulse response."
        own = claim_check(derivation, name, same(h, inversion(system.tree)))
    else:
        h, own = check_impulse_response(derivation)
    return [own, check_sum(derivation, derivation.formula("y"), derivation.inputs["x"].tree, h)]


def _truth(
    evaluator: Evaluator, derivation: Derivation, name: str, observed: Callable[[], bool | None]
) -> Outcome:
    claimed = derivation.part(name).value
    if claimed is None:
        return True
    found = observed()
    if found is None:
        return None
    return found == (bool(evaluator.holds(claimed, {})) if isinstance(claimed, t.Node) else claimed)


def _is_stable(evaluator: Evaluator, h: Node, ring: Node | None) -> bool | None:
    moduli = summation(b.call("abs", h), "n", t.Neg(t.INFINITY), t.INFINITY)
    if isinstance(ring, t.Ring):
        # No run of samples can tell 1 − 10⁻²⁰ from 1, but the edges, checked already, can.
        with ctx.workprec(1024):
            edges = [evaluator.over(edge)[0].real for edge in (ring.inner, ring.outer)]
            if any(abs(edge - 1) < 1e-6 and not edge.contains(1) for edge in edges if edge.is_finite()):
                return bool(edges[0] < 1 < edges[1])
    diverges = is_infinite(evaluator, moduli)
    return None if diverges is None else not diverges


def stability_holds_at_edges(evaluator: Evaluator, derivation: Derivation, h: Node) -> bool:
    """A condition goes wrong at its edge, or where a zero cancels a pole. Random values miss both."""
    claimed = derivation.part("stable").value
    if not isinstance(claimed, Node) or evaluator.parameters != derivation.draws[0]:
        return True
    if CANCELLATION_LEFT_OUT in derivation.warnings:
        return True
    moduli = summation(b.call("abs", h), "n", t.Neg(t.INFINITY), t.INFINITY)
    names = (t.free_names(claimed) | t.free_names(h)) & evaluator.parameters.keys()
    for name, value in product(sorted(names), (1, -1, 2, -2)):
        symbol = derivation.symbols.get(name)
        if symbol is None or symbol.is_integer or (symbol.is_nonnegative and value < 0):
            continue
        edge = replace(evaluator, parameters={**evaluator.parameters, name: Fraction(value)})
        if all(edge.holds(each, {}) for each in (*derivation.assumed, *derivation.conditions)):
            if is_infinite(edge, moduli) is bool(edge.holds(claimed, {})):
                return False
    return True


def _is_causal(evaluator: Evaluator, h: Node) -> bool:
    return vanishes(evaluator, h, -1, evaluator.edges(h, "n"))


def _is_finite(evaluator: Evaluator, h: Node) -> bool:
    edges = evaluator.edges(h, "n") or [0]
    beyond = [*range(min(edges) - 70, min(edges) - 10), *range(max(edges) + 10, max(edges) + 70)]
    period = evaluator.period(h)
    beyond += [edge + k + side * 70 * period for edge in edges for k in (-1, 0, 1) for side in (1, -1)] * (
        period > 1
    )
    with ctx.workprec(512):
        return all(value.contains(0) for value in evaluator.over(h, n=beyond))


def _items(derivation: Derivation, name: str) -> tuple[Node, ...] | None:
    value = derivation.part(name).value
    return value.items if isinstance(value, t.Samples) else None


def _is_minimum_phase(evaluator: Evaluator, derivation: Derivation, h: Node) -> bool | None:
    if not (_is_causal(evaluator, h) and _is_stable(evaluator, h, derivation.formula("roc"))):
        return False
    with ctx.workprec(1024):
        if evaluator.over(h, n=0)[0].contains(0):
            return False
        zeros = _items(derivation, "zeros")
        if zeros is not None:
            return all(abs(evaluator.over(zero)[0]) < 1 for zero in zeros)
    # With no list of zeros, a causal inverse that is finite settles it.
    equation = derivation.formula("equation")
    inputs = [each for each in t.walk(equation or t.ZERO) if isinstance(each, t.Call) and each.name == "x"]
    return True if inputs == [b.call("x", b.N)] else None


def _descriptions(evaluator: Evaluator, derivation: Derivation, h: Node, H: Node) -> Outcome:
    outcomes = []
    forward, backward, zeros, poles = (_items(derivation, name) for name in ("b", "a", "zeros", "poles"))
    if forward and backward:
        top, bottom = (
            t.Add(tuple(t.Div(c, t.Pow(b.Z, b.number(k))) for k, c in enumerate(each)))
            for each in (forward, backward)
        )
        outcomes.append(holds(evaluator, same(H, t.Div(top, bottom))))
    if zeros is not None and poles is not None:
        above, below = (t.Mul((t.ONE, *(b.sub(b.Z, root) for root in each))) for each in (poles, zeros))
        gain = t.Div(t.Mul((H, above)), below)
        outcomes += [
            holds(evaluator, same(gain, t.Bind("at", gain, "z", (b.rounded(0.37 + 1.9j),)))),
            not set(zeros) & set(poles),
        ]
    if equation := derivation.formula("equation"):
        outcomes.append(solves(evaluator, equation, ("y", "x"), h, b.call("delta", b.N)))
    return all_of(outcomes)


def check_system(derivation: Derivation) -> list[Check]:
    h, own = check_impulse_response(derivation, derivation.formula("h"))
    H, ring, step = (derivation.formula(name) for name in ("H", "roc", "step_response"))
    request = (
        derivation.inputs["roc"].tree
        if derivation.inputs["roc"] and derivation.inputs["system"].kind != "impulse response"
        else None
    )
    checks = [own]
    if H is not None and isinstance(ring, t.Ring):
        name = "A contour integral of H(z) gives the same h[n], and its growth gives the same ROC."
        checks.append(
            check(derivation, name, lambda e: all_of([_pairs(e, h, H, ring), meets(e, ring, request)]))
        )
        checks.append(
            check(
                derivation,
                "The coefficients, the equation, and the poles and zeros describe the same system.",
                lambda e: _descriptions(e, derivation, h, H),
            )
        )
    else:
        checks.append(
            check(derivation, "The growth of h[n] leaves no ROC.", lambda e: has_region(e, h, None))
        )
    if derivation.part("step_response").state != "undecided":
        checks.append(check_sum(derivation, step, h, b.call("u", b.N), "step response's"))

    def properties(e: Evaluator) -> Outcome:
        observers: dict[str, Callable[[], bool | None]] = {
            "causal": lambda: _is_causal(e, h),
            "stable": lambda: _is_stable(e, h, ring),
            "fir": lambda: _is_finite(e, h),
            "minimum_phase": lambda: _is_minimum_phase(e, derivation, h),
        }
        truths = [_truth(e, derivation, name, observer) for name, observer in observers.items()]
        return all_of([*truths, stability_holds_at_edges(e, derivation, h)])

    return [*checks, check(derivation, "The samples of h[n] agree on each property.", properties)]


def check_inverse_system(derivation: Derivation) -> list[Check]:
    h, own = check_impulse_response(derivation)
    H, ring, inverse = (derivation.formula(name) for name in ("H", "roc", "h"))
    assert H is not None and inverse is not None and isinstance(ring, t.Ring)
    request = derivation.inputs["inverse_roc"]
    undone = replace(
        check_sum(derivation, b.call("delta", b.N), h, inverse),
        name="The two impulse responses convolve to an impulse.",
    )
    return [
        own,
        undone,
        check(
            derivation,
            "A contour integral of the inverse's function gives its impulse response.",
            lambda e: all_of([_pairs(e, inverse, H, ring), meets(e, ring, request and request.tree)]),
        ),
        check(
            derivation,
            "Its samples agree on causality and stability.",
            lambda e: all_of(
                [
                    _truth(e, derivation, "causal", lambda: _is_causal(e, inverse)),
                    _truth(e, derivation, "stable", lambda: _is_stable(e, inverse, ring)),
                ]
            ),
        ),
    ]
