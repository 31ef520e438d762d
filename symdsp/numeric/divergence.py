"""Confirm that a sum or an average is infinite."""

from __future__ import annotations

import math

import numpy as np
from flint import ctx

from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.numeric.arithmetic import BALLS
from symdsp.numeric.evaluate import Evaluator

_SAMPLES = 24


def tail_growth(evaluator: Evaluator, body: Node, variable: str, side: int, **fixed: complex) -> float | None:
    """By what power of 2 the terms' size changes when their distance from the last edge doubles, far out."""
    edges = evaluator.edges(body, variable, fixed) or [0]
    edge = max(edges) if side > 0 else min(edges)
    period = evaluator.period(body)
    offsets = np.array(sorted({*range(_SAMPLES), *((side * (e - edge)) % period for e in edges)}))
    # Terms that cancel, as in 2^n u[n] − 2^n u[n − 5], show that only nearer in and with more bits.
    for distance, bits in ((2**26, 128), (2**9, 4096)):
        with ctx.workprec(bits):
            peaks = []
            for start in (
                distance * period,
                16 * distance * period if bits < 1000 else 2 * distance * period,
            ):
                values = evaluator.over(body, **{**fixed, variable: edge + side * (start + offsets)})
                if not np.all(BALLS.finite(values)):
                    return None
                peaks.append(BALLS.magnitude(values).max())
            if peaks[0] > 0 and peaks[1] > 0:
                return float((peaks[1] / peaks[0]).log()) / math.log(16 if bits < 1000 else 2)
            if all(value.is_zero() for value in values):
                break
    return -math.inf


def is_infinite(evaluator: Evaluator, node: Node, slowest: float = -1.2, **fixed: complex) -> bool | None:
    """Whether a sum's terms fall no faster than n^slowest, about 1/n, or an average's terms grow."""
    if node == t.INFINITY:
        return True
    if isinstance(node, t.Sym) and node.name in evaluator.meanings:
        return is_infinite(evaluator, evaluator.meanings[node.name].body, slowest, **fixed)
    if isinstance(node, t.Add):
        each = [is_infinite(evaluator, term, slowest, **fixed) for term in node.terms]
        return True if True in each else None if None in each else False
    if not isinstance(node, t.Bind) or node.kind not in ("sum", "mean"):
        return False
    ends = [evaluator.quick.over(end, **fixed)[0].real for end in node.args] or [-math.inf, math.inf]
    outcome: bool | None = False
    for side in (side for side, end in zip((-1, 1), ends, strict=True) if math.isinf(end)):
        rate = tail_growth(evaluator, node.body, node.variable, side, **fixed)
        if rate is not None and rate > (slowest if node.kind == "sum" else 0.2):
            return True
        outcome = None if rate is None else outcome
    return outcome
