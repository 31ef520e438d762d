"""The Parks–McClellan design: the approximation problem, the exchange, and the alternations that end it."""

from __future__ import annotations

import math
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import LimitExceeded, Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import Board, summation
from symdsp.derivation.figures import Curves, Tolerance, Trace
from symdsp.derivation.record import Table, Text
from symdsp.topics.fir import estimates
from symdsp.topics.fir.amplitude import Amplitude, Array
from symdsp.topics.fir.exchange import Iteration, Run, Target, exchange, peaks
from symdsp.topics.fir.measure import Reading, measure, meets, table_of_trials
from symdsp.topics.fir.numbers import DOTS, both_indices, decimal, ends_of, in_pi, near, read_number, record
from symdsp.topics.fir.problem import Allowance, Problem

_LONGEST = 1000
_MOST_ROWS, _COLUMNS = 24, 5
_E, _A = b.call("E", t.Sym("omega")), b.call("A_e", t.Sym("omega"))
_TOUCHING = 1e-3  # a peak this close to the largest, as a share of it, counts as an alternation


def design(board: Board, problem: Problem, M: int | None) -> Array:
    if not problem.has_transitions:
        raise Refused(
            "The Parks–McClellan method needs a transition band, since no filter can follow a jump. "
            "Give wp and ws in place of cutoff."
        )
    if M is not None and M > _LONGEST:
        raise LimitExceeded(
            f"M = {M} is too large for the exchange: the limit is {_LONGEST:,}. Use a window."
        )
    target = _write_target(board, problem)
    run = _least_order(board, problem, target) if M is None else exchange(target, M)
    h = run.last.h
    board.quantity("M", len(h) - 1)
    _write_polynomial(board, len(h) - 1)
    _write_iterations(board, target, run)
    _write_alternations(board, target, run.last)
    return h


def _allowances(problem: Problem) -> list[Allowance]:
    """One for each band, or none at all. A band with no tolerance is weighted like the loosest."""
    given = [band.allowed for band in problem.bands if band.allowed]
    return (
        [band.allowed or max(given, key=lambda each: each.value) for band in problem.bands] if given else []
    )


def _write_target(board: Board, problem: Problem) -> Target:
    bands, allowed = problem.bands, _allowances(problem)
    sentence = board.say(
        "Make the largest weighted error $@E = W(omega) (H_d(omega) - @A)$ as small as it can be, where "
        "@A is "
        "the filter's response without its delay. The transitions are left free. ",
        E=_E,
        A=_A,
    )
    if allowed and not all(band.allowed for band in bands):
        sentence += ("Treat a band with no tolerance as if it had the loosest one given. ",)
    weights: list[Node] = [t.ONE] * len(bands)
    cells: list[Node] = weights
    claims = []
    if len({each.value for each in allowed}) > 1:
        unit = min(zip(bands, allowed, strict=True), key=lambda pair: (pair[0].gain > 0, pair[1].value))[1]
        weights = [decimal(board, b.div(unit.node, each.node)) for each in allowed]
        ratios = [
            board.equation(b.div(unit.symbol, each.symbol), w)
            for each, w in zip(allowed, weights, strict=True)
        ]
        cells = [
            t.ONE if each is unit else t.Rel(r.sides, r.operators)
            for each, r in zip(allowed, ratios, strict=True)
        ]
        claims = [ratio for each, ratio in zip(allowed, ratios, strict=True) if each is not unit]
        sentence += board.say(
            "Weight each band inversely to its tolerance, so that all are met when $|@E| <= @unit$.",
            E=_E,
            unit=unit.symbol,
        )
    else:
        sentence += board.say("No band has a tighter tolerance than another, so the weights are equal.")
    rows = tuple(
        ((band.stretch,), (band.gain_node,), (cell,)) for band, cell in zip(bands, cells, strict=True)
    )
    header = (("Band",), board.say("$H_d(omega)$"), board.say("$W(omega)$"))
    board.step("fir.weighted-error", sentence, Table(header, rows, tuple(claims)))
    lows, highs, gains = np.array([(band.low, band.high, band.gain) for band in bands]).T
    return Target(lows, highs, gains, np.array([read_number(board, "W", weight) for weight in weights]))


def _least_order(board: Board, problem: Problem, target: Target) -> Run:
    width = estimates.write_width(board, problem)
    allowed = _allowances(problem)
    first, second = min(pairwise(allowed), key=lambda pair: pair[0].value * pair[1].value)
    text = "(-10 log10(@x @y) - 13)/(2.324 @width)"
    predicted = estimates.write_order(
        board,
        problem,
        board.say("Kaiser's formula for equiripple filters gives a first order to try."),
        board.math(text, x=first.symbol, y=second.symbol, width=t.Sym("Delta")),
        board.math(text, x=first.node, y=second.node, width=width),
        _LONGEST,
    )
    runs: dict[int, Run] = {}
    trials: dict[int, list[Reading]] = {}

    def is_enough(M: int) -> bool:
        if M not in runs:
            runs[M] = exchange(target, M)
            trials[M] = measure(runs[M].last.h, problem.bands)
        return meets(trials[M])

    M = _least_of_parity(is_enough, predicted)
    if M > 1 and not problem.needs_even_order and is_enough(M - 1):
        M = _least_of_parity(is_enough, M - 1)
    below = [order for order in (M - 2, M - 1) if order > 0 and not (order % 2 and problem.needs_even_order)]
    shown = {order: trials[order] for order in {*below, M, predicted} if is_enough(order) or order in trials}
    for order in shown:
        record(board, f"bound_{order}", runs[order].last.extremals)
    sentence = (
        "Run the exchange, as below, for orders near that. The least that meets the specification is $M "
        "= @M$."
    )
    if below:
        sentence += " No lower one can: a filter that did would still do so with zeros added at both ends, "
        sentence += "yet the best " + (
            "filters of order @below fail." if below[1:] else "of order @below fails."
        )
    board.step("fir.least-order", board.say(sentence, M=M, below=below), table_of_trials(board, shown))
    estimates.answer_estimate(board, predicted, M)
    return runs[M]


def _least_of_parity(is_enough: Callable[[int], bool], start: int) -> int:
    """Among orders 2 apart the best error never grows, so widen a bracket and then halve it."""
    low = high = start
    stride = 2
    while not is_enough(high):
        if high + 2 > _LONGEST:
            raise LimitExceeded(
                f"No order up to the limit of {_LONGEST:,} meets this specification. Widen the transition "
                "band "
                "or loosen the tolerances."
            )
        low, high, stride = high, min(high + stride, _LONGEST - start % 2), 2 * stride
    while low > 0 and is_enough(low):
        low, high, stride = max(low - stride, -(start % 2)), low, 2 * stride
    while high - low > 2:
        halfway = low + (high - low) // 4 * 2
        low, high = (low, halfway) if is_enough(halfway) else (halfway, high)
    return high


def _write_polynomial(board: Board, M: int) -> None:
    L, k = M // 2, t.Sym("k")
    multiple = b.add(k, board.math("1/2")) if M % 2 else k
    term = b.mul(t.Call("a", (k,)), b.call("cos", b.mul(t.Sym("omega"), multiple)))
    sentence = (
        "A symmetric filter of order $M = @M$ has $@A = @total$, which is "
        + "$cos(omega/2)$ times " * (M % 2)
        + "a polynomial in $cos(omega)$ of degree $L$. By the alternation theorem it is the best one if and "
        "only if @E reaches its peak, with alternating signs, at $L + 2 = @count$ frequencies or more."
    )
    board.step(
        "fir.polynomial",
        board.say(sentence, M=M, count=L + 2, E=_E, A=_A, total=summation(term, "k", t.ZERO, t.Sym("L"))),
        board.equation(board.quantity("L", L), board.math("(M - 1)/2" if M % 2 else "M/2"), L),
    )


def _write_iterations(board: Board, target: Target, run: Run) -> None:
    numbered = list(enumerate(run.iterations, 1))
    columns = math.ceil(len(numbered) / math.ceil(len(numbered) / _COLUMNS))
    for number, iteration in numbered:
        record(board, f"iteration_{number}", [iteration.delta, iteration.peak, *iteration.extremals])
        record(board, f"iterate_{number}", iteration.h)
    guess = "spread evenly over the bands" if run.started_evenly else "the error peaks of a least-squares fit"
    board.step(
        "fir.exchange",
        board.say(
            "Guess @count extremal frequencies, here @guess. The linear equations "
            "$@E = (-1)^(m+1) @delta$ then fix the $a[k]$ and @delta. If the error is larger than "
            "$|@delta|$ elsewhere, exchange the frequencies for its alternating peaks and solve again. Each "
            "exchange raises $|@delta|$, until it meets the largest error in iteration @last.",
            count=len(run.last.extremals),
            guess=guess,
            E=b.call("E", t.Sym("omega_m")),
            delta=t.Sym("delta"),
            last=len(numbered),
        ),
        *(_table(board, numbered[k : k + columns]) for k in range(0, len(numbered), columns)),
        draw=[_error_curve(board, target, run.iterations[0], "iteration 1")] * (len(numbered) > 1),
    )


def _table(board: Board, numbered: list[tuple[int, Iteration]]) -> Table:
    """A column for each iteration."""
    iterations = [iteration for _, iteration in numbered]
    rows: list[tuple[Text, ...]] = []
    for k in ends_of(range(len(iterations[0].extremals)), _MOST_ROWS):
        if k is None:
            rows.append((DOTS,) * (len(iterations) + 1))
            continue
        shares = ((in_pi(each.extremals[k], 4),) for each in iterations)
        rows.append(((t.Sym(f"omega{k + 1}"),), *shares))
    rows.append(((t.Sym("delta"),), *((b.rounded(each.delta),) for each in iterations)))
    rows.append((board.say("largest $|E|$"), *((b.rounded(each.peak),) for each in iterations)))
    header: tuple[Text, ...] = (("Iteration",), *((b.number(number),) for number, _ in numbered))
    return Table(header, tuple(rows), rules=(len(rows) - 3,))


def _write_alternations(board: Board, target: Target, last: Iteration) -> None:
    places, errors = peaks(target, last.h)
    touching = np.abs(errors) >= (1 - _TOUCHING) * last.peak
    turns = np.flatnonzero(np.diff(np.sign(errors[touching]), prepend=0))
    places, errors = places[touching][turns], errors[touching][turns]
    record(board, "alternations", places)
    counts = np.bincount(target.band_of(places), minlength=len(target.lows))
    board.step(
        "fir.alternations",
        board.say(
            "Count the alternations of the final error between @size and $-@size$. From the lowest band "
            "up there "
            "are @counts, so @total in all, and the theorem asks for @needed. No filter of this order "
            "does better.",
            size=b.rounded(abs(last.delta)),
            counts=[int(count) for count in counts],
            total=len(places),
            needed=len(last.extremals),
        ),
        draw=[_error_curve(board, target, Iteration(places, last.delta, last.peak, last.h), "final")],
    )
    M, amplitude = len(last.h) - 1, Amplitude(last.h)
    rows: list[tuple[Text, ...]] = []
    claims = []
    for k in ends_of(range(M // 2 + 1), _MOST_ROWS):
        if k is None:
            rows.append((DOTS,) * 4)
            continue
        n, weight = M // 2 - k, amplitude.weights[k]
        rows.append(((b.number(k),), (b.rounded(weight),), both_indices(n, M), (b.rounded(last.h[n]),)))
        pair = b.add(*(b.call("h", b.number(each)) for each in {n, M - n}))
        claims.append(near(pair, weight, 1 + abs(weight)))
    board.step(
        "fir.samples",
        "Each cosine is a pair of exponentials, so its $a[k]$ is shared by two samples either side of $n "
        "= M/2$." + " The constant $a[0]$ is the centre sample." * (1 - M % 2),
        Table(tuple(map(board.say, ("$k$", "$a[k]$", "$n$", "$h[n]$"))), tuple(rows), tuple(claims)),
    )


def _error_curve(board: Board, target: Target, iteration: Iteration, stage: str) -> Curves:
    amplitude, level = Amplitude(iteration.h), abs(iteration.delta)
    places, heights = [], []
    for low, high in zip(target.lows, target.highs, strict=True):
        omega = np.linspace(low, high, 100 + min(round(2 * amplitude.M * (high - low)), 1500))
        omega = np.union1d(
            omega, iteration.extremals[(iteration.extremals > low) & (iteration.extremals < high)]
        )
        places += [*omega, high]
        heights += [*target.error(amplitude, omega), np.nan]
    marks = zip(iteration.extremals, target.error(amplitude, iteration.extremals), strict=True)
    label = t.Logic(",", (_E, t.Words(stage)))
    return Curves(
        label,
        ((label, Trace(np.array(places), np.array(heights))),),
        "omega",
        (t.ZERO, t.PI),
        marks=tuple((b.rounded(place), b.rounded(error)) for place, error in marks),
        scheme=tuple(
            Tolerance(low, high, -level, level) for low, high in zip(target.lows, target.highs, strict=True)
        ),
        heights=(-1.25 * iteration.peak, 1.25 * iteration.peak),
    )
