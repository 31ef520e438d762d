"""For the checks: the inputs as typed, evaluated and fitted into N points with none of the algebra."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from flint import acb, ctx

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.record import Derivation
from symdsp.notation.inputs.sequences import footprint
from symdsp.numeric.arithmetic import Values
from symdsp.numeric.evaluate import Evaluator, Meaning
from symdsp.numeric.fourier import Array, chunks

_TAIL = 24


def typed(derivation: Derivation, name: str) -> Node:
    """An input with n for its index."""
    tree: Node = derivation.inputs[name].tree
    return tree if isinstance(tree, t.Samples | t.Data) else t.substitute(tree, {"k": b.N})


def bare(evaluator: Evaluator, N: int | None = None) -> Evaluator:
    """An evaluator that knows nothing that the derivation defined."""
    return replace(evaluator, meanings={} if N is None else {"N": Meaning(b.number(N))})


def ends(evaluator: Evaluator, tree: Node) -> tuple[int, int] | None:
    """The first and last index of a finite sequence, or None if it goes on."""
    if isinstance(tree, t.Samples | t.Data):
        start = tree.start or 0
        return start, start + len(tree.items if isinstance(tree, t.Samples) else tree.values) - 1
    reach = _TAIL + min(evaluator.period(tree), 4096)
    edges = evaluator.edges(tree, "n") or [0]
    indices = sorted({edge + offset for edge in edges for offset in range(-reach, reach + 1)})
    with ctx.workprec(256):
        live = [k for k, v in zip(indices, evaluator.over(tree, n=indices), strict=True) if not _is_zero(v)]
    if not live:
        return 0, 0
    return (live[0], live[-1]) if edges[0] - 2 <= live[0] and live[-1] <= edges[-1] + 2 else None


def _is_zero(value: acb) -> bool:
    return bool(value.is_finite() and value.contains(0))


def points(derivation: Derivation, evaluator: Evaluator, trees: Sequence[Node]) -> int | None:
    """N as it was given or implied. None if nothing but a period fixes it."""
    evaluator, given = bare(evaluator), derivation.inputs["N"]
    if given is not None or any("N" in t.free_names(tree) for tree in trees):
        return round(evaluator.real(given.tree if given else t.Sym("N")))
    spans = [ends(evaluator, tree) for tree in trees]
    if None in spans:
        return None
    spans += [ends(evaluator, footprint(tree)) for tree in trees]
    return max(span[1] + 1 - min(span[0], 0) for span in spans if span)


def values(evaluator: Evaluator, tree: Node, first: int, last: int) -> Values:
    return evaluator.over(tree, n=np.arange(first, last + 1))


def doubles(evaluator: Evaluator, tree: Node, first: int, last: int) -> Array:
    if isinstance(tree, t.Data) and (first, last) == ends(evaluator, tree):
        return np.asarray(tree.values)
    found = np.empty(last - first + 1, complex)
    for part in chunks(len(found)):
        low, high = first + part.start, first + part.stop - 1
        found[part] = values(evaluator.quick, tree, low, high)
        if not np.isfinite(found[part]).all():  # a term overflowed that its step or its partner cancels
            found[part] = [complex(value) for value in values(evaluator, tree, low, high)]
    return found


def framed(evaluator: Evaluator, tree: Node, N: int, periodic: bool, quick: bool = False) -> Values:
    """N samples. A finite sequence is wrapped if it is periodic, or if it starts early and fits."""
    span = ends(evaluator, tree)
    wraps = span is not None and (periodic or (span[0] < 0 and span[1] - span[0] < N))
    first, last = (span[0] // N, span[1] // N) if span and wraps else (0, 0)
    found = (doubles if quick else values)(evaluator, tree, first * N, last * N + N - 1)
    return found if first == last else found.reshape(-1, N).sum(axis=0)


def listed(evaluator: Evaluator, answer: object, N: int) -> Values | None:
    """The N values of an answer that is a list or a formula. None for a list of another length."""
    assert isinstance(answer, Node)
    if isinstance(answer, t.Samples):
        found = [np.asarray(evaluator.value(each, {})).item() for each in answer.items]
        return evaluator.numbers.array(found) if len(found) == N else None
    return evaluator.over(answer, n=np.arange(N), k=np.arange(N))


def array_of(answer: object, N: int) -> Array | None:
    return answer.values if isinstance(answer, t.Data) and len(answer.values) == N else None
