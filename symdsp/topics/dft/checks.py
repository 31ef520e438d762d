"""Check each answer against the input as typed."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np
from flint import acb

from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.record import Check, Derivation
from symdsp.derivation.verify import check
from symdsp.numeric import fourier
from symdsp.numeric.arithmetic import Values
from symdsp.numeric.compare import Outcome, all_of, same_values, settled
from symdsp.numeric.evaluate import Evaluator
from symdsp.topics.dft.typed import array_of, bare, doubles, ends, framed, listed, points, typed, values

_MOST_BALLS = 2**13
Test = Callable[[Evaluator, int], Outcome]


def _forms(derivation: Derivation, name: str) -> Iterator[object]:
    """A part, and every other way in which it is printed."""
    for part in derivation.parts:
        if part.name == name or (part.name == "rounded" and name not in ("magnitude", "phase")):
            yield from (part.value, *(form for _, form in part.also))


def agrees(derivation: Derivation, name: str, evaluator: Evaluator, wanted: Values) -> Outcome:
    found = (listed(evaluator, form, len(wanted)) for form in _forms(derivation, name))
    wanted = evaluator.numbers.array(wanted)
    return all_of(each is not None and same_values(each, wanted) for each in found)


def _is_array(derivation: Derivation, name: str) -> bool:
    return isinstance(derivation.part(name).value, t.Data)


def _tolerance(derivation: Derivation, count: int) -> float:
    """A formula's own samples lose accuracy as n grows."""
    trees = (each.tree for name, each in derivation.inputs.items() if name in ("x", "X", "h"))
    return 1e-13 + 2e-15 * count * any(not isinstance(tree, t.Data | t.Samples) for tree in trees)


def at_each_draw(derivation: Derivation, name: str, trees: list[Node], test: Test) -> Check:
    """Run a test with the N that the inputs give."""

    def run(evaluator: Evaluator) -> Outcome:
        N = points(derivation, evaluator, trees) or _period(derivation, evaluator, trees[0])
        if N is None:
            return False
        if N > _MOST_BALLS and not any(isinstance(part.value, t.Data) for part in derivation.parts):
            return None
        return settled(bare(evaluator, N), lambda precise: test(precise, N))

    return check(derivation, name, run)


def _period(derivation: Derivation, evaluator: Evaluator, x: Node) -> int | None:
    """The length of the answer, if x repeats after that many samples."""
    answer = derivation.part("X").value
    if not isinstance(answer, t.Samples | t.Data):
        return None
    N = len(answer.items if isinstance(answer, t.Samples) else answer.values)
    repeats = settled(
        bare(evaluator), lambda e: same_values(values(e, x, -8, 40), values(e, x, N - 8, N + 40))
    )
    return N if repeats else None


def _transform(derivation: Derivation, source: str, target: str, periodic: bool = False) -> Check:
    tree, inverse = typed(derivation, source), source == "X"

    def exactly(evaluator: Evaluator, N: int) -> Outcome:
        wanted = acb.dft(list(framed(evaluator, tree, N, periodic)), inverse)
        return agrees(derivation, target, evaluator, wanted)

    def quickly(evaluator: Evaluator, N: int) -> Outcome:
        given, found = framed(evaluator, tree, N, periodic, True), array_of(derivation.part(target).value, N)
        if found is None:
            return False
        x, X = (found, given) if inverse else (given, found)
        return fourier.is_dft(x, X, _tolerance(derivation, N))

    if _is_array(derivation, target):
        name = "The defining sum agrees at some bins, and the inverse sum over all bins at some samples."
        return at_each_draw(derivation, name, [tree], quickly)
    name = (
        f"A numeric {'inverse ' * inverse}DFT of the input as typed gives the same {target} at every point."
    )
    return at_each_draw(derivation, name, [tree], exactly)


def _polar(derivation: Derivation) -> Check:
    X = derivation.part("X").value

    def quickly(evaluator: Evaluator, N: int) -> Outcome:
        whole, size, angle = (array_of(derivation.part(p).value, N) for p in ("X", "magnitude", "phase"))
        return (
            whole is not None
            and size is not None
            and angle is not None
            and fourier.is_polar(whole, size, angle)
        )

    def exactly(evaluator: Evaluator, N: int) -> Outcome:
        whole, functions = listed(evaluator, X, N), evaluator.numbers.functions
        if whole is None:
            return False
        angles = [acb(0) if value.contains(0) else functions["arg"](value) for value in whole]
        sizes = functions["abs"](whole)
        return all_of(
            agrees(derivation, p, evaluator, v) for p, v in (("magnitude", sizes), ("phase", angles))
        )

    test = quickly if isinstance(X, t.Data) else exactly
    return at_each_draw(derivation, "The magnitude and phase are those of X.", [typed(derivation, "x")], test)


def check_dft(derivation: Derivation) -> list[Check]:
    return [_transform(derivation, "x", "X"), _polar(derivation)]


def check_dfs(derivation: Derivation) -> list[Check]:
    return [_transform(derivation, "x", "X", periodic=True), _polar(derivation)]


def check_idft(derivation: Derivation) -> list[Check]:
    return [_transform(derivation, "X", "x")]


def _cost(N: int) -> tuple[int, int]:
    """Multiplications and additions, by splitting off one prime at a time."""
    if N == 1:
        return 0, 0
    prime = next((p for p in range(2, int(N**0.5) + 1) if N % p == 0), N)
    products, sums = _cost(N // prime)
    return prime * products + (N // 2 if prime == 2 else N * (prime - 1)), prime * sums + N * (prime - 1)


def check_fft(derivation: Derivation) -> list[Check]:
    def counted(evaluator: Evaluator, N: int) -> Outcome:
        parts = (derivation.part(p).value for p in ("multiplications", "additions", "direct_multiplications"))
        found = [evaluator.value(value, {}) for value in parts if isinstance(value, Node)]
        return found == [acb(count) for count in (*_cost(N), N * N)]

    name = "Counting through the recursion gives the same costs."
    return [
        _transform(derivation, "x", "X"),
        at_each_draw(derivation, name, [typed(derivation, "x")], counted),
    ]


def check_circular(derivation: Derivation) -> list[Check]:
    trees = [typed(derivation, "x"), typed(derivation, "h")]

    def exactly(evaluator: Evaluator, N: int) -> Outcome:
        x, h = (framed(evaluator, tree, N, periodic=True) for tree in trees)
        return agrees(derivation, "y", evaluator, [sum(x[m] * h[n - m] for m in range(N)) for n in range(N)])

    def quickly(evaluator: Evaluator, N: int) -> Outcome:
        x, h = (framed(evaluator, tree, N, periodic=True, quick=True) for tree in trees)
        y = array_of(derivation.part("y").value, N)
        return y is not None and fourier.is_convolution(x, h, y, _tolerance(derivation, N), N)

    if _is_array(derivation, "y"):
        return [at_each_draw(derivation, _LONG_CONVOLUTION, trees, quickly)]
    return [
        at_each_draw(derivation, "The circular sum of the inputs as typed gives the same y.", trees, exactly)
    ]


_LONG_CONVOLUTION = (
    "The convolution sum agrees at some samples, and Y = X·H over all samples at some frequencies."
)


def check_long_convolution(derivation: Derivation) -> list[Check]:
    """For a `y` that is an array, whatever the inputs `x` and `h` were."""
    trees, y = [derivation.inputs[name].tree for name in ("x", "h")], derivation.part("y").value

    def test(evaluator: Evaluator) -> Outcome:
        evaluator = bare(evaluator)
        first, second = (ends(evaluator, tree) for tree in trees)
        if not first or not second or not isinstance(y, t.Data) or y.start != first[0] + second[0]:
            return False
        x, h = doubles(evaluator, trees[0], *first), doubles(evaluator, trees[1], *second)
        return fourier.is_convolution(x, h, y.values, _tolerance(derivation, len(y.values)))

    return [check(derivation, _LONG_CONVOLUTION, test)]


def check_chirp(derivation: Derivation) -> list[Check]:
    tree = typed(derivation, "x")
    start, step, count = (derivation.inputs[name].tree for name in ("start", "step", "M"))

    def exactly(evaluator: Evaluator, first: int, last: int, M: int) -> Outcome:
        x = list(enumerate(values(evaluator, tree, first, last), first))
        frequencies = [evaluator.value(start, {}) + k * evaluator.value(step, {}) for k in range(M)]
        wanted = [sum(value * (acb(0, -n) * w).exp() for n, value in x) for w in frequencies]
        return agrees(derivation, "X", evaluator, wanted)

    def quickly(evaluator: Evaluator, first: int, last: int, M: int) -> Outcome:
        x, X = doubles(evaluator, tree, first, last), array_of(derivation.part("X").value, M)
        places = fourier.some_places(M, min(4096, max(16, 2**27 // len(x))))
        turns = (evaluator.real(start) + places * evaluator.real(step)) / (2 * np.pi)
        # The direct sum's own angles lose accuracy as ωn grows.
        slack = 1e-12 + 1e-14 * max(abs(first), abs(last)) * (1 + np.abs(turns).max())
        wanted, allowed = fourier.fourier_sums(x, turns, start=first), slack * np.abs(x).sum()
        return X is not None and bool(np.all(np.abs(wanted - X[places]) <= allowed))

    def test(evaluator: Evaluator) -> Outcome:
        span, M = ends(evaluator, tree), round(evaluator.real(count))
        way = quickly if _is_array(derivation, "X") else exactly
        return span is not None and settled(evaluator, lambda precise: way(precise, *span, M))

    where = "a sample of the frequencies" if _is_array(derivation, "X") else "every frequency"
    name = f"The DTFT's own sum gives the same X at {where}."
    return [check(replace(derivation, meanings={}), name, test)]
