"""The task `fir`: read the problem, choose the method, and state the question."""

from __future__ import annotations

from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.derivation.board import Board
from symdsp.derivation.record import Text
from symdsp.notation.inputs.units import Measured
from symdsp.notation.inputs.values import Typed
from symdsp.topics.fir import by_exchange, by_window
from symdsp.topics.fir.numbers import read_order
from symdsp.topics.fir.problem import Problem, read_problem
from symdsp.topics.fir.result import conclude
from symdsp.topics.fir.shapes import Shape, read_shape
from symdsp.topics.fir.tolerances import with_tolerances
from symdsp.topics.specification import write_conversion


def derive(
    board: Board,
    wp: Measured | None,
    ws: Measured | None,
    delta1: Measured | None,
    delta2: Measured | None,
    M: Typed | None,
    cutoff: Measured | None,
    band: str | None,
    gains: Typed | None,
    method: str,
    window: str | None,
    beta: Typed | None,
    fs: Measured | None,
    length: Typed | None,
) -> None:
    order = read_order(board, M, length)
    problem = read_problem(board, wp, ws, cutoff, band, gains, fs)
    write_conversion(board, problem.edges)
    problem = with_tolerances(board, problem, delta1, delta2)
    if order is not None:
        problem.require_possible(order)
    elif not problem.has_transitions:
        raise Refused(
            "A cutoff does not fix the order. Give M too, or give wp and ws with delta1 and delta2."
        )
    elif not problem.has_tolerances:
        raise Refused(
            "The edges alone do not fix the order. Give the tolerances delta1 and delta2, or give M."
        )
    if method == "remez":
        if window or beta:
            raise Refused("The Parks–McClellan method uses no window. Leave out window and beta.")
        how = board.say("by the Parks–McClellan algorithm")
        h = by_exchange.design(board, problem, order)
    else:
        shape = _shape(board, method, window, beta, order)
        how = board.say(f"with a {shape.title} window" if shape else "by the window method")
        how += board.say(" of $beta = @beta$", beta=beta.tree) if beta else ()
        h = by_window.design(board, problem, order, shape, beta is not None)
    board.question = board.say(
        "Design a linear-phase @kind FIR filter"
        + " of order $M = @M$" * (order is not None)
        + " @how, for @facts.",
        kind=problem.edges.band,
        M=order,
        how=how,
        facts=_facts(board, problem, {"delta1": delta1, "delta2": delta2}, gains, fs),
    )
    conclude(board, problem, h)


def _shape(board: Board, method: str, window: str | None, beta: Typed | None, M: int | None) -> Shape | None:
    """None leaves the choice to the tolerances."""
    if method == "kaiser" and window not in (None, "kaiser"):
        raise Refused(f"Kaiser's method uses his own window, not {window}. Leave out method or window.")
    name = window or ("kaiser" if method == "kaiser" or beta else "hamming" if M else None)
    return read_shape(board, name, beta) if name else None


def _facts(
    board: Board,
    problem: Problem,
    levels: dict[str, Measured | None],
    gains: Typed | None,
    fs: Measured | None,
) -> list[Text]:
    edges, facts = problem.edges, []
    for noun, group in (("passband edge", edges.wp), ("stopband edge", edges.ws), ("cutoff", edges.cutoff)):
        if group and group[0].unit:
            facts.append(
                board.say(f"the {noun}{'s' * (len(group) > 1)} @at", at=[edge.stated for edge in group])
            )
        else:
            facts += [edge.stated for edge in group]
    if gains:
        facts.append(board.say(f"the gain{'s' * isinstance(gains.tree, t.Samples)} @gains", gains=gains.tree))
    for name, given in levels.items():
        if given and given.unit:
            noun = "a passband ripple" if name == "delta1" else "a stopband attenuation"
            facts.append(board.say(f"{noun} of @level dB", level=given.tree))
        elif given:
            facts.append((t.Rel((t.Sym(name), given.tree), ("=",)),))
    if fs:
        facts.append(board.say(f"a sampling rate of @rate {fs.unit or 'Hz'}", rate=fs.tree))
    return facts
