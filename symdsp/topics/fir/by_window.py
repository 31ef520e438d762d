"""The window method: cut the ideal impulse response short with a taper."""

from __future__ import annotations

from collections.abc import Callable

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.derivation.board import Board
from symdsp.derivation.record import Equation, Table, Text
from symdsp.topics.fir import estimates
from symdsp.topics.fir.amplitude import Array
from symdsp.topics.fir.ideal import place_cutoffs, write_ideal
from symdsp.topics.fir.measure import fails_at_an_edge, measure, meets, table_of_trials
from symdsp.topics.fir.numbers import DOTS, LONGEST, both_indices, ends_of, near, read_number
from symdsp.topics.fir.problem import Problem
from symdsp.topics.fir.shapes import TABLE, Shape, require_samples, write_window

_MOST_ROWS = 26
_FINE_SEARCH = 400  # up to this order every M is tried


def design(board: Board, problem: Problem, M: int | None, shape: Shape | None, has_beta: bool) -> Array:
    ideal = place_cutoffs(board, problem)
    if M is None:
        A = estimates.write_attenuation(board, problem)
        shape = shape or estimates.choose_window(board, A) or Shape("kaiser")
        if shape.name == "kaiser" and not has_beta:
            shape = estimates.write_beta(board, A)
        M = predicted = estimates.order_for_window(
            board, problem, shape, A, estimates.write_width(board, problem)
        )
        taper = shape.samples
        if _is_low_enough(board, shape, read_number(board, "A", A)):
            M = _settle_order(board, problem, M, lambda order: ideal.samples(order) * taper(order))
        estimates.answer_estimate(board, predicted, M)
    else:
        assert shape is not None
        if shape.name == "kaiser" and not has_beta:
            shape = _kaiser_for_order(board, problem, M)
        elif problem.has_tolerances and not problem.has_transitions:
            raise Refused("A tolerance holds between band edges. Give wp and ws in place of cutoff.")
    require_samples(shape, M)
    board.quantity("M", M)
    write_ideal(board, ideal, M)
    write_window(board, shape, M)
    board.answer("window", "Window", t.Words(shape.name))
    if shape.name == "kaiser":
        board.answer("beta", t.Sym("beta"), shape.beta_node if has_beta else b.rounded(shape.beta))
    return _multiply(board, ideal.samples(M), shape.samples(M), max(band.gain for band in problem.bands))


def _kaiser_for_order(board: Board, problem: Problem, M: int) -> Shape:
    if problem.has_tolerances:
        return estimates.write_beta(board, estimates.write_attenuation(board, problem))
    if not problem.has_transitions:
        raise Refused("The Kaiser window needs its shape. Give beta, or a tolerance delta2 to find it from.")
    width = estimates.write_width(board, problem)
    return estimates.write_beta(board, estimates.write_reachable_attenuation(board, width, M))


def _is_low_enough(board: Board, shape: Shape, needed: float) -> bool:
    if shape.name in TABLE and -TABLE[shape.name].error_db < needed:
        board.warn(
            f"The {shape.title} window's peak error is about {-TABLE[shape.name].error_db} dB down, and the "
            f"tolerances ask for {needed:.4g} dB. Leave out window to have one chosen that is low enough."
        )
        return False
    return True


def _settle_order(board: Board, problem: Problem, predicted: int, filter_of: Callable[[int], Array]) -> int:
    """The prediction if it meets the specification, and otherwise the next order that does."""
    stride = 1 + problem.needs_even_order
    M, trials = predicted, {predicted: measure(filter_of(predicted), problem.bands)}
    while not meets(trials[M]):
        M += stride if M < _FINE_SEARCH else 2 * (M // 200)
        if min(3 * predicted + 40, LONGEST) < M:
            board.warn(f"No order tried up to {max(trials)} meets the tolerances with this window's shape.")
            return predicted
        trials[M] = measure(filter_of(M), problem.bands)
    if predicted < M:
        board.step(
            "fir.raise-order",
            board.say(
                "The formula is only an estimate: designed as below and measured, order @predicted "
                "misses the "
                "specification. Raise the order until it is met, at $M = @M$.",
                predicted=predicted,
                M=M,
            ),
            table_of_trials(board, trials),
        )
    elif M <= _FINE_SEARCH:
        _mention_shorter(board, problem, range(stride, M, stride), filter_of)
    return M


def _mention_shorter(
    board: Board, problem: Problem, orders: range, filter_of: Callable[[int], Array]
) -> None:
    for M in orders:
        h = filter_of(M)
        if not fails_at_an_edge(h, problem.bands) and meets(readings := measure(h, problem.bands)):
            board.step(
                "fir.shorter",
                board.say(
                    "The rule is on the safe side, and the design below keeps to it. By trial, the least "
                    "order "
                    "that meets the specification with this window is @M.",
                    M=M,
                ),
                table_of_trials(board, {M: readings}),
            )
            return


def _multiply(board: Board, ideal: Array, w: Array, scale: float) -> Array:
    M, h = len(w) - 1, ideal * w + 0.0
    columns = {"h_d": ideal, "w": w, "h": h}
    rows: list[tuple[Text, ...]] = []
    claims: list[Equation] = []
    for n in ends_of(range(M // 2 + 1), _MOST_ROWS):
        if n is None:
            rows.append((DOTS,) * 4)
            continue
        rows.append((both_indices(n, M), *((b.rounded(values[n]),) for values in columns.values())))
        claims += [
            near(b.call(name, b.number(n)), values[n], max(scale, 1)) for name, values in columns.items()
        ]
    board.step(
        "fir.multiply",
        "Multiply sample by sample, $h[n] = h_d[n] w[n]$. Both are symmetric about $M/2$, so half of the "
        "products are enough.",
        Table(((b.N,), *((b.call(name, b.N),) for name in columns)), tuple(rows), tuple(claims)),
    )
    return h
