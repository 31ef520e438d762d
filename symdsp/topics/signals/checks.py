"""Cross-checks of this chapter's answers, by direct sums over the input as typed."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from flint import fmpz

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import ALL_N, summation
from symdsp.derivation.record import Check, Derivation
from symdsp.derivation.verify import check, claim_check, holds, same
from symdsp.numeric.compare import Outcome, all_of
from symdsp.numeric.divergence import is_infinite, tail_growth
from symdsp.numeric.evaluate import Evaluator, Meaning
from symdsp.topics.dft.checks import check_long_convolution
from symdsp.topics.signals import measures

_K = t.Sym("k_sum")
_LONGEST_TRIED = 2000


def with_inputs(derivation: Derivation, **trees: Node) -> Derivation:
    """With names of its own for these sequences, so that nothing that the steps defined is relied on."""
    return replace(derivation, meanings={name: Meaning(tree, "n") for name, tree in trees.items()})


def check_sum(
    derivation: Derivation, result: Node | None, first: Node, second: Node, what: str = "convolution"
) -> Check:
    """Compare a result with Σ first[k]·second[n − k]."""
    own = with_inputs(derivation, first=first, second=second)
    term = b.mul(b.call("first", _K), b.call("second", b.sub(b.N, _K)))
    if result is None:
        moduli = summation(b.call("abs", term), _K.name, *ALL_N)
        return check(
            own, f"The terms of the {what} sum do not die away.", lambda e: is_infinite(e, moduli, n=0)
        )
    # The result's own edges might be the wrong ones, so also look where each two edges of the inputs meet.
    return check(
        own,
        f"The {what} sum, added up directly, gives the same samples.",
        lambda e: holds(e, same(b.add(result, _markers(e)), summation(term, _K.name, *ALL_N))),
    )


def _markers(evaluator: Evaluator) -> Node:
    """Zero, written with an impulse at each sum of an edge of the one input and an edge of the other."""
    ends = [evaluator.edges(b.call(name, b.N), "n") for name in ("first", "second")]
    places = sorted({a + c for a in ends[0][:2] + ends[0][-2:] for c in ends[1][:2] + ends[1][-2:]})
    return t.Mul((t.ZERO, b.add(*(b.call("delta", b.sub(b.N, b.number(place))) for place in places))))


def check_convolution(derivation: Derivation) -> list[Check]:
    if isinstance(derivation.part("y").value, t.Data):
        return check_long_convolution(derivation)
    return [
        check_sum(
            derivation, derivation.formula("y"), derivation.inputs["x"].tree, derivation.inputs["h"].tree
        )
    ]


def check_correlation(derivation: Derivation) -> list[Check]:
    x, y = derivation.inputs["x"].tree, (derivation.inputs["y"] or derivation.inputs["x"]).tree
    return [
        check_sum(
            derivation, derivation.formula("r"), x, b.call("conj", at_index(y, t.Neg(b.N))), "correlation"
        )
    ]


def at_index(sequence: Node, index: Node) -> Node:
    return t.Bind("at", sequence, "n", (index,))


def check_signal(derivation: Derivation) -> list[Check]:
    own, x = with_inputs(derivation, typed=derivation.inputs["x"].tree), b.call("typed", b.N)
    sums = {
        "energy": measures.energy(x),
        "power": measures.power(x),
        "absolute_sum": measures.absolute_sum(x),
    }
    claims = [
        same(total, value) for name, total in sums.items() if (value := derivation.formula(name)) is not None
    ]
    reflected = b.call("conj", b.call("typed", t.Neg(b.N)))
    halves = [
        same(b.div(join(x, reflected), b.number(2)), derivation.formula(name) or t.ZERO)
        for name, join in (("even", b.add), ("odd", b.sub))
    ]
    checks = [
        claim_check(
            own, "The two parts are the half sum and half difference of x[n] and its reflection.", *halves
        )
    ]
    if claims:
        name = "Direct sums and averages give the same energy, power and absolute sum."
        checks.insert(
            0,
            check(
                own, name, lambda e: all_of([*(holds(e, claim) for claim in claims), _kind_fits(derivation)])
            ),
        )
    if derivation.part("bounded").state is None:
        name = "The samples agree on the period and the bound."
        checks.append(
            check(
                own, name, lambda e: all_of([_bound_fits(e, x, derivation), _period_fits(e, x, derivation)])
            )
        )
    return checks


def _kind_fits(derivation: Derivation) -> bool:
    energy, power = (derivation.formula(name) not in (t.INFINITY, t.ZERO) for name in ("energy", "power"))
    return derivation.part("kind").value == t.Words("energy" if energy else "power" if power else "neither")


def _bound_fits(evaluator: Evaluator, x: Node, derivation: Derivation) -> Outcome:
    rates = [tail_growth(evaluator, x, "n", side) for side in (1, -1)]
    if None in rates:
        return None
    return all(rate is not None and rate < 0.6 for rate in rates) is derivation.part("bounded").value


def _period_fits(evaluator: Evaluator, x: Node, derivation: Derivation) -> Outcome:
    part, claimed = derivation.part("period"), derivation.formula("period")
    if part.state == "undecided":
        return True
    period = evaluator.real(claimed) if claimed else 0
    if period != round(period):
        return False
    edges = evaluator.edges(x, "n")
    places = np.array(
        sorted({*range(-8, 24), *(edge + k for edge in edges[:8] + edges[-8:] for k in (-1, 0, 1))})
    )
    shifts = np.array(
        [round(period) // p for p in (1, *_primes_of(round(period)))] if period else range(1, _LONGEST_TRIED)
    )
    here = evaluator.quick.over(x, n=places)
    later = evaluator.quick.over(x, n=(places + shifts[:, None]).ravel()).reshape(len(shifts), -1)
    with np.errstate(all="ignore"):
        repeats = np.all(np.abs(later - here) <= 1e-9 * np.abs(here).max(), axis=1)
    return bool(repeats[0] and not repeats[1:].any()) if period else not repeats.any()


def _primes_of(number: int) -> list[int]:
    return [int(prime) for prime, _ in fmpz(number).factor()]
