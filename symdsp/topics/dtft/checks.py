"""Cross-checks of the transform and its inverse: plain sums and integrals of what was typed, in doubles."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np
from flint import ctx
from numpy.typing import NDArray

from symdsp.base import build as b
from symdsp.base import impulses
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.record import Check, Derivation
from symdsp.derivation.verify import check
from symdsp.numeric import integrals, series, tails
from symdsp.numeric.compare import Outcome, all_of, probe_indices, same_values, settled
from symdsp.numeric.divergence import tail_growth
from symdsp.numeric.evaluate import Evaluator
from symdsp.topics.dtft.spectrum import with_real_signs

# Short binary fractions, so that ωn is exact in doubles however long the sequence is.
ANGLES = [k / 128 for k in (9, -55, 75, -117, 153, -183, 229, -283, 317, -347, 387)]
_LONG, _LONGEST = 10**4, 2**21
_OMEGA = t.Sym("omega")
_EXPONENT = t.Mul((t.J, _OMEGA, b.N))
Impulses = list[tuple[float, complex]]


def close(claimed: complex, found: tails.Estimate | None, scale: float) -> Outcome:
    """Whether a value agrees with an estimate; None if the estimate is too rough to tell."""
    if found is None or not np.isfinite([claimed, *found]).all():
        return None
    if abs(claimed - found[0]) > 10 * found[1] + 1e-10 * scale:
        return False
    return True if found[1] <= 1e-7 * scale else None


def most_of(outcomes: list[Outcome]) -> Outcome:
    """A point beside a jump may settle too slowly; the others then decide."""
    return False if False in outcomes else True if 2 * outcomes.count(True) > len(outcomes) else None


def samples_of(evaluator: Evaluator, x: Node, indices: NDArray[np.int64]) -> NDArray[np.complex128]:
    return np.array(evaluator.quick.over(x, n=indices))


def _lasts(evaluator: Evaluator, x: Node, edges: list[int]) -> tuple[bool, bool]:
    """Whether the samples are still alive far out, and whether they are as large there as nearer in."""
    block = np.arange(256)
    near, far = (
        np.nan_to_num(
            abs(samples_of(evaluator, x, np.concatenate([min(edges) - k - block, max(edges) + k + block])))
        ).max()
        for k in (1024, 16384)
    )
    return bool(far > 1e-14), bool(far > 1e-14 and far > 0.7 * near)


def transform_at(evaluator: Evaluator, x: Node, angles: list[float]) -> list[tails.Estimate | None]:
    """The defining sum at each frequency. Terms that linger are faded out smoothly."""
    edges = sorted({0, *evaluator.edges(x, "n")})
    if edges[-1] - edges[0] <= 10**5 and _lasts(evaluator, x, edges)[0]:
        first = edges[0] - 2**14
        values = samples_of(evaluator, x, np.arange(first, edges[-1] + 2**14 + 1))

        def faded(angle: float) -> tails.Estimate | None:
            return tails.faded_sum(
                lambda k: values[k - first] * np.exp(-1j * angle * k), -math.inf, math.inf, edges
            )

        return list(map(faded, angles))
    middles = (np.array(edges[1:]) + edges[:-1])[np.diff(edges) > _LONG] // 2
    if len(middles) and np.any(abs(samples_of(evaluator, x, np.concatenate([middles, middles + 1]))) > 1e-14):
        return _long_sum(evaluator, x, angles, edges)
    total = t.Bind("sum", t.Mul((x, t.Pow(t.E, t.Neg(_EXPONENT)))), "n", (t.Neg(t.INFINITY), t.INFINITY))
    found = series.sum_values(evaluator, total, {"omega": evaluator.numbers.array(angles)})
    return [(complex(value), float(value.rad())) if value.is_finite() else None for value in found]


def _long_sum(
    evaluator: Evaluator, x: Node, angles: list[float], edges: list[int]
) -> list[tails.Estimate | None]:
    if edges[-1] - edges[0] > _LONGEST or _lasts(evaluator, x, edges)[0]:
        return [None] * len(angles)
    indices = np.arange(edges[0] - 2**14, edges[-1] + 2**14)
    values = samples_of(evaluator, x, indices)
    error = 1e-13 * float(np.linalg.norm(values))
    return [(complex(np.sum(values * np.exp(-1j * angle * indices))), error) for angle in angles]


def values_at(evaluator: Evaluator, node: Node, angles: list[float]) -> list[complex]:
    with ctx.workprec(256):
        return [complex(value) for value in evaluator.over(node, omega=angles)]


def sums_to(evaluator: Evaluator, x: Node, X: Node) -> Outcome:
    angles = probe_angles(evaluator, X)
    claimed, found = values_at(evaluator, X, angles), transform_at(evaluator, x, angles)
    scale = max([abs(value) for value in claimed if np.isfinite(value)], default=0) or 1
    return most_of([close(value, estimate, scale) for value, estimate in zip(claimed, found, strict=True)])


def probe_angles(evaluator: Evaluator, X: Node) -> list[float]:
    """Some fixed frequencies, and one inside each band, so that no narrow one is passed over."""
    cuts = np.array([-math.pi, *_jumps(evaluator, impulses.without(X, "omega"), -math.pi, math.pi), math.pi])
    inner = (cuts[:-1] + 0.43 * np.diff(cuts))[np.diff(cuts) > 1e-6]
    return ANGLES + [float(angle) for angle in inner] * (len(cuts) > 2)


def _jumps(evaluator: Evaluator, node: Node, low: float, high: float) -> list[float]:
    with np.errstate(all="ignore"):
        return integrals.jumps(evaluator.quick, node, "omega", {}, low, high)


def _poles_on_the_circle(evaluator: Evaluator, X: Node, start: float) -> list[float]:
    """Where 1/X is zero, by Newton's method from each sharp peak. A principal value needs them exactly."""
    grid = start + 2 * math.pi * (np.arange(1024) + 0.37) / 1024
    with np.errstate(all="ignore"):
        sizes = abs(evaluator.quick.over(X, omega=grid))
        places = grid[
            (sizes >= np.roll(sizes, 1)) & (sizes > 3 * np.roll(sizes, 3)) & (sizes > np.roll(sizes, -1))
        ]
        for _ in range(6 * bool(len(places))):
            here, near = (1 / evaluator.quick.over(X, omega=places + step) for step in (0, 1e-7))
            places = places - np.nan_to_num((1e-7 * here / (near - here)).real)
        heights = abs(evaluator.quick.over(X, omega=places + 1e-10)) if len(places) else places
    return [float(w) for w in places[heights > 1e5 * np.nanmax(sizes)]]


def _is_new(angle: float, known: list[float]) -> bool:
    return all(abs(math.remainder(angle - other, 2 * math.pi)) > 1e-6 for other in known)


def integrates_to(
    evaluator: Evaluator, X: Node, spikes: Impulses, x: Node, start: float = -math.pi
) -> Outcome:
    """Whether the inversion integral over the period from `start`, with these impulses, gives x."""
    cuts, low = _jumps(evaluator, X, start, start + 2 * math.pi), start
    poles = [place for place, _ in spikes] + [k * math.pi for k in (0, 1)]
    poles += [w for w in _poles_on_the_circle(evaluator, X, start) if _is_new(w, poles)]
    if (
        spikes
        or not np.isfinite(values_at(evaluator, X, [start])[0])
        or abs(values_at(evaluator, X, [start])[0]) > 1e9
    ):
        # Start a little way in, so that a pole at the end of the period has both of its sides.
        low = start + 0.0137
        turns = b.call("floor", t.Div(b.sub(_OMEGA, b.rounded(start)), t.Mul((b.number(2), t.PI))))
        X = t.substitute(X, {"omega": b.sub(_OMEGA, t.Mul((b.number(2), t.PI, turns)))})
    cuts, poles = ([low + (w - low) % (2 * math.pi) for w in each] for each in ([start, *cuts], poles))
    ends = integrals.centred(sorted({low, *cuts, low + 2 * math.pi}), poles)
    indices = np.array(
        sorted(
            {*probe_indices(evaluator.edges(x, "n")), *range(-64, 65, 1 if X == t.ZERO else 128)} - {-64, 64}
        )
    )
    with ctx.workprec(512):
        claimed = np.array([complex(value) for value in evaluator.over(x, n=indices)])
    body = t.Mul((X, t.Pow(t.E, _EXPONENT)))
    scale = float(np.nan_to_num(abs(claimed)).max()) or 1

    def sample(index: int) -> tails.Estimate:
        with np.errstate(all="ignore"):
            value, error = integrals.smooth_integral(
                evaluator.quick, body, "omega", {"n": np.complex128(index)}, ends
            )
        return (value + sum(area * np.exp(1j * place * index) for place, area in spikes)) / (
            2 * math.pi
        ), error

    return all_of(close(value, sample(index), scale) for value, index in zip(claimed, indices, strict=True))


def _written_out(evaluator: Evaluator, node: Node) -> Node:
    """With a train of impulses term by term."""
    if not (isinstance(node, t.Bind) and impulses.has_impulse(node, "omega")):
        return t.map_children(node, lambda child: _written_out(evaluator, child))
    first, last = (round(evaluator.real(end)) for end in node.args)
    return b.add(*(t.substitute(node.body, {node.variable: b.number(k)}) for k in range(first, last + 1)))


def is_transform(evaluator: Evaluator, x: Node, X: Node) -> Outcome:
    """The sum gives X away from its impulses; if any are claimed or due, the integral gives x back."""
    x, X = with_real_signs(x), _written_out(evaluator, X)
    spikes, smooth = integrals.impulses_in(evaluator.quick, X, "omega", {}), impulses.without(X, "omega")
    outcomes = [] if spikes and smooth == t.ZERO else [sums_to(evaluator, x, smooth)]
    if spikes or _lasts(evaluator, x, [0, *evaluator.edges(x, "n")])[1]:
        outcomes.append(integrates_to(evaluator, smooth, spikes, x))
    return all_of(outcomes)


def grows(evaluator: Evaluator, x: Node) -> Outcome:
    rates = [tail_growth(evaluator, x, "n", side) for side in (1, -1)]
    return (
        True if any(rate is not None and rate > 0.5 for rate in rates) else None if None in rates else False
    )


def agree(evaluator: Evaluator, left: Node, right: Node, angles: list[float] = ANGLES) -> Outcome:
    return settled(evaluator, lambda e: same_values(e.over(left, omega=angles), e.over(right, omega=angles)))


def phasor(angle: Node) -> Node:
    return t.Pow(t.E, t.Mul((t.J, angle)))


def _lists_its_impulses(evaluator: Evaluator, X: Node, listed: Node) -> Outcome:
    found = integrals.impulses_in(evaluator.quick, X, "omega", {})
    pairs = [
        [complex(evaluator.quick.over(item)[0]) for item in t.children(pair)] for pair in t.children(listed)
    ]
    if len(pairs) != len(found) or any(len(pair) != 2 for pair in pairs):
        return False
    return bool(np.allclose(pairs, found, rtol=1e-10, atol=1e-13)) and all(
        abs(w - 1e-9) < math.pi for w, _ in found
    )


def bare(derivation: Derivation) -> Derivation:
    """Without the names that the steps defined, so that nothing of theirs is relied on."""
    return replace(derivation, meanings={})


def formula(derivation: Derivation, name: str) -> Node:
    found = derivation.formula(name)
    assert found is not None
    return found


def check_dtft(derivation: Derivation) -> list[Check]:
    own, x, X = bare(derivation), derivation.inputs["x"].tree, derivation.formula("X")
    if X is None:
        return [check(own, "The samples grow without bound.", lambda e: grows(e, x))]
    smooth, listed = impulses.without(X, "omega"), derivation.part("impulses").value
    if not isinstance(listed, t.Samples):
        name = "The inversion integral of its impulses gives x[n] back."
        is_bare = all(formula(own, part) == t.ZERO for part in ("real", "imaginary", "magnitude", "phase"))
        return [check(own, name, lambda e: is_bare and is_transform(e, x, X))]
    claims = [
        *(
            (formula(own, name), b.call(f, smooth))
            for name, f in (("real", "re"), ("imaginary", "im"), ("magnitude", "abs"))
        ),
        (phasor(formula(own, "phase")), phasor(b.call("arg", smooth))),
    ]
    name = "Summing x[n]e^(−jωn) as typed gives the same transform"
    if listed.items:
        name += ", and the inversion integral with its impulses gives x[n] back"

    def parts(e: Evaluator) -> Outcome:
        if any(not isinstance(pair, t.Samples) for pair in listed.items):
            return False
        angles = probe_angles(e, X)
        return all_of([_lists_its_impulses(e, X, listed), *(agree(e, *claim, angles) for claim in claims)])

    return [
        check(own, name + ".", lambda e: is_transform(e, x, X)),
        check(own, "Its parts, magnitude and phase agree with its values.", parts),
    ]


def check_inverse(derivation: Derivation) -> list[Check]:
    X, x = derivation.inputs["X"].tree, formula(derivation, "x")
    start = derivation.meanings["period_start"].body

    def test(e: Evaluator) -> Outcome:
        spikes, smooth = integrals.impulses_in(e.quick, X, "omega", {}), impulses.without(X, "omega")
        outcome = integrates_to(e, smooth, spikes, x, e.real(start))
        # A pole near the circle or a very long delay defeats the integral, and not the sum.
        return is_transform(e, x, X) if outcome is None and start != t.ZERO else outcome

    return [
        check(
            bare(derivation), "The inversion integral of the spectrum as typed gives the same samples.", test
        )
    ]
