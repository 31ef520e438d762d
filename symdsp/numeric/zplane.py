"""Test a z-transform pair by brute force: partial sums, growth rates and contour integrals."""

from __future__ import annotations

import cmath
import math

import numpy as np
from flint import acb, arb, ctx

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.numeric.arithmetic import BALLS, Values
from symdsp.numeric.compare import Outcome, all_of, probe_indices, same_values, settled
from symdsp.numeric.evaluate import Evaluator

CONTOUR_REACH = 20
_ANGLES = (0.73, -2.19, 1.87)
_MOST_POINTS = 2**17
_NARROWEST = 1.004  # in a thinner ring the sum settles too slowly to run
# How far out to measure growth, with how many bits, and to what relative error. The second serves
# when terms cancel, as in 2^n u[n] − 2^n u[n − 5].
_GROWTH_TRIALS = ((2**24, 128, 2e-5), (2**9, 8192, 0.03))


def circle_radii(evaluator: Evaluator, ring: t.Ring | None) -> list[float]:
    """Two radii in the ring, one toward each edge."""
    inner, outer = (evaluator.real(ring.inner), evaluator.real(ring.outer)) if ring else (0, math.inf)
    if outer == math.inf:
        return [1.37 * inner, 2.9 * inner] if inner else [0.77, 1.31]
    if inner == 0:
        return [outer / 1.37, outer / 2.9]
    margin = min(1.37, (outer / inner) ** 0.45)
    return [inner * margin, outer / margin]


def points_in(evaluator: Evaluator, ring: t.Ring | None) -> list[complex]:
    return [cmath.rect(r, angle) for r, angle in zip(circle_radii(evaluator, ring), _ANGLES, strict=False)]


def defining_sum(sequence: Node) -> Node:
    return t.Bind("sum", t.Mul((sequence, t.Pow(b.Z, t.Neg(b.N)))), "n", (t.Neg(t.INFINITY), t.INFINITY))


def sums_to(evaluator: Evaluator, sequence: Node, transform: Node, ring: t.Ring) -> Outcome:
    """Whether Σ x[n] z⁻ⁿ is the transform, at points of the ring."""
    if evaluator.real(ring.outer) < _NARROWEST * evaluator.real(ring.inner):
        return None
    points, total = points_in(evaluator, ring), defining_sum(sequence)
    return settled(evaluator, lambda e: same_values(e.over(total, z=points), e.over(transform, z=points)))


def growth(evaluator: Evaluator, sequence: Node, side: int, edges: list[int]) -> tuple[float, float] | None:
    """The factor by which |x[n]| grows a step as n runs to side·∞, and its relative error."""
    period = evaluator.period(sequence)
    # Each sinusoid can hide two samples in a row, and a comb shows at an edge plus a multiple of its period.
    waves = sum(isinstance(part, t.Call) and part.name in ("cos", "sin") for part in t.walk(sequence))
    offsets = sorted(
        {*range(min(4 + 2 * waves, 60))} | {(edge + k) % period for edge in edges for k in (-1, 0, 1)}
    )
    for distance, bits, error in _GROWTH_TRIALS:
        near, far = (
            period * ((k * distance + max(map(abs, edges), default=0)) // period + k) for k in (1, 2)
        )
        with ctx.workprec(bits):
            values = evaluator.over(sequence, n=[side * start + k for start in (near, far) for k in offsets])
            if not np.all(BALLS.finite(values)):
                return None
            peaks = [
                max((abs(v).mid() for v in half if not v.contains(0)), default=None)
                for half in np.split(values, 2)
            ]
            if peaks[0] is not None and peaks[1] is not None:
                rate = float((peaks[1] / peaks[0]).log()) / (far - near)
                # Only a factorial changes its rate between the two stretches.
                speeding = rate - float(peaks[0].log()) / near
                if distance > 2**20 and abs(speeding) > 1 and "factorial" in _called(sequence, evaluator):
                    return (0.0 if speeding < 0 else math.inf), error
                return math.exp(min(rate, 700)), error
            if all(value.is_zero() for value in values):
                break
    return 0.0, 0.0


def _called(node: Node, evaluator: Evaluator) -> set[str]:
    names = {part.name for part in t.walk(node) if isinstance(part, t.Call)}
    return names.union(
        *(_called(evaluator.meanings[name].body, evaluator) for name in names & evaluator.meanings.keys())
    )


def has_region(evaluator: Evaluator, sequence: Node, ring: t.Ring | None) -> Outcome:
    """Whether the sum converges just inside the ring and diverges just outside it, or nowhere for None."""
    edges = evaluator.edges(sequence, "n")
    right, left = growth(evaluator, sequence, 1, edges), growth(evaluator, sequence, -1, edges)
    if right is None or left is None:
        return None
    inner, outer = right[0], 1 / left[0] if left[0] else math.inf
    if ring is None:
        return inner >= outer * (1 - right[1] - left[1])
    if not (
        math.isclose(inner, evaluator.real(ring.inner), rel_tol=right[1])
        and math.isclose(outer, evaluator.real(ring.outer), rel_tol=left[1])
    ):
        return False
    ends = ((ring.zero, 1, inner == 0), (ring.infinity, -1, outer == math.inf))
    return all_of(
        claimed == (reachable and vanishes(evaluator, sequence, side, edges))
        for claimed, side, reachable in ends
        if claimed is not None
    )


def vanishes(evaluator: Evaluator, sequence: Node, side: int, edges: list[int]) -> bool:
    """Whether x[n] = 0 wherever side·n > 0."""
    indices = {k for k in [*probe_indices(edges), *range(-6, 7)] if side * k > 0}
    for part in (part for part in t.walk(sequence) if isinstance(part, t.Samples)):
        indices |= {k for k in range(part.start or 0, (part.start or 0) + len(part.items)) if side * k > 0}
    with ctx.workprec(256):
        return all(value.contains(0) for value in evaluator.over(sequence, n=sorted(indices)))


def integrates_to(evaluator: Evaluator, transform: Node, sequence: Node, ring: t.Ring) -> Outcome:
    """Whether the inversion integral of the transform, round circles in the ring, gives the sequence."""
    inner, outer = evaluator.real(ring.inner), evaluator.real(ring.outer)
    edges = evaluator.edges(sequence, "n")
    reach = max(CONTOUR_REACH, *(abs(edge) + 3 for edge in edges or [0]))
    outcomes = []
    for radius in circle_radii(evaluator, ring):
        clearance = min(radius / inner if inner else 2, outer / radius, 2)
        if clearance <= 1 or 2 * reach + 80 / math.log(clearance) > _MOST_POINTS // 2 or reach > 2000:
            return None
        count = 2 ** math.ceil(math.log2(2 * reach + 60 / math.log(clearance)))
        indices = np.arange(-reach, reach + 1)
        outcomes.append(
            _contour_in_doubles(evaluator.quick, transform, sequence, radius, count, indices)
            or _contour_in_balls(evaluator, transform, sequence, radius, 2 * count, indices)
        )
    return all_of(outcomes)


def _contour_in_doubles(
    evaluator: Evaluator, transform: Node, sequence: Node, radius: float, count: int, indices: Values
) -> bool:
    on_circle = evaluator.over(transform, z=radius * np.exp(2j * np.pi * np.arange(count) / count))
    with np.errstate(all="ignore"):
        integrals = np.fft.ifft(on_circle)[indices]
        scaled = evaluator.over(sequence, n=indices) * radius ** -indices.astype(float)
        peak = np.abs(integrals).max()
        return bool(
            np.isfinite(peak) and peak > 1e-250 and np.all(np.abs(integrals - scaled) <= 1e-11 * peak)
        )


def _contour_in_balls(
    evaluator: Evaluator, transform: Node, sequence: Node, radius: float, count: int, indices: Values
) -> Outcome:
    # High-order poles decay slowly at first, so more points get a say before a verdict of no.
    for points in (count, 8 * count):
        if points > 2**14:
            return None
        with ctx.workprec(512):
            circle = [arb(radius) * (acb(2 * k) / points).exp_pi_i() for k in range(points)]
            on_circle = evaluator.over(transform, z=circle)
            values = evaluator.over(sequence, n=indices)
            if not (np.all(BALLS.finite(on_circle)) and np.all(BALLS.finite(values))):
                return None
            integrals = acb.dft(list(on_circle), inverse=True)
            allowed = max(abs(integrals[k]).mid() for k in indices) * 1e-20
            gaps = [
                abs(integrals[k] - value * arb(radius) ** -int(k))
                for k, value in zip(indices, values, strict=True)
            ]
            if not any(gap > allowed for gap in gaps):
                return True if all(gap.rad() <= max(allowed * 1e10, 1e-100) for gap in gaps) else None
    return False
