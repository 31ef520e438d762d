"""The design formulas: which window, which β and which order a specification calls for."""

from __future__ import annotations

import math
from itertools import pairwise

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import LimitExceeded
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.record import Equation, Table, Text
from symdsp.topics.fir.numbers import LONGEST, decimal, read_number
from symdsp.topics.fir.problem import Problem
from symdsp.topics.fir.shapes import TABLE, Shape, kaiser
from symdsp.topics.specification import angle


def write_width(board: Board, problem: Problem) -> Node:
    """Define Δ, the width of the narrowest transition."""
    pairs = problem.transitions
    low, high = min(pairs, key=lambda pair: pair[1].value - pair[0].value)
    node = angle(high.exact - low.exact)
    gaps = [b.sub(upper.symbol, lower.symbol) for lower, upper in pairs]
    general = gaps[0] if len(gaps) == 1 else b.call("min", *gaps)
    board.step(
        "fir.transition",
        f"The narrower {'the' if len(gaps) == 1 else 'a'} transition band, the longer the filter must be. "
        + ("Call its width $Delta$." if len(gaps) == 1 else "So the narrowest one decides."),
        board.equation(board.quantity("Delta", node), general, b.sub(high.node, low.node), node),
    )
    return node


def write_attenuation(board: Board, problem: Problem) -> Node:
    """Define A, from the tightest tolerance beside a jump in the gain."""
    limits: dict[Node, Node] = {}
    sizes = set()
    for one, two in pairwise(problem.bands):
        jump = board.write(abs(board.exact(one.gain_node) - board.exact(two.gain_node)))
        sizes.add(jump)
        for allowed in (one.allowed, two.allowed):
            if allowed:
                limits[b.div(allowed.symbol, jump)] = b.div(allowed.node, jump)
    tightest = min(limits.values(), key=lambda node: read_number(board, "delta", node))
    delta = board.quantity("delta_min", tightest)
    formula = board.math("-20 log10(@delta)", delta=tightest)
    A = decimal(board, formula)
    board.step(
        "fir.attenuation",
        "A window leaves the same ripple on both sides of a jump"
        + (", in proportion to the jump's size" if sizes != {t.ONE} else "")
        + (", so the tightest tolerance decides." if len(limits) > 1 else ".")
        + " Express it in decibels.",
        board.equation(delta, b.call("min", *limits) if len(limits) > 1 else next(iter(limits)), tightest),
        board.equation(board.quantity("A", A), board.math("-20 log10(@delta)", delta=delta), formula, A),
    )
    return A


def write_reachable_attenuation(board: Board, width: Node, M: int) -> Node:
    formula = board.math("2.285 @M @width + 8", M=M, width=width)
    A = decimal(board, formula)
    board.step(
        "fir.attenuation",
        "No tolerance is given, so solve Kaiser's formula $M = (A - 8)/(2.285 Delta)$ for the attenuation "
        "that this order can reach, in decibels.",
        board.equation(board.quantity("A", A), formula, A),
    )
    return A


def choose_window(board: Board, A: Node) -> Shape | None:
    """None if no fixed window will do."""
    needed = read_number(board, "A", A)
    name = next((name for name, row in TABLE.items() if -row.error_db >= needed), None)
    rows = tuple(
        (
            (Shape(each).title.capitalize(),),
            (b.number(row.error_db), " dB"),
            (row.width(t.Sym("M")),),
            ("yes" if -row.error_db >= needed else "no",),
        )
        for each, row in TABLE.items()
    )
    outcome = (
        f"Take the first that is low enough, the {Shape(name).title} window, since a later one is no "
        "narrower."
        if name
        else "None is low enough, so take Kaiser's window, whose shape can be adjusted."
    )
    board.step(
        "fir.choose-window",
        board.say(f"The window's shape fixes the peak error, which must be @A dB down. {outcome}", A=A),
        Table((("Window",), ("Peak error",), ("Main lobe",), ("Low enough",)), rows),
    )
    return Shape(name) if name else None


def write_beta(board: Board, A: Node) -> Shape:
    size = read_number(board, "A", A)
    if size < 21:
        board.step(
            "fir.kaiser-beta",
            "Plain truncation already gives 21 dB, so for $A < 21$ Kaiser's formula takes $beta = 0$.",
            implied=[board.comparison(A, "<", 21)],
        )
        return kaiser(0, t.ZERO)
    case, text = (
        ("A > 50", "0.1102 (@A - 8.7)")
        if size > 50
        else ("21 <= A <= 50", "0.5842 (@A - 21)^0.4 + 0.07886 (@A - 21)")
    )
    node = decimal(board, board.math(text, A=A))
    shape = kaiser(read_number(board, "beta", node), node)
    board.step(
        "fir.kaiser-beta",
        "The ripple depends on the window's shape and hardly on its length. Use Kaiser's formula for "
        f"${case}$.",
        board.equation(
            board.quantity("beta", node), board.math(text, A=t.Sym("A")), board.math(text, A=A), node
        ),
    )
    return shape


def order_for_window(board: Board, problem: Problem, shape: Shape, A: Node, width: Node) -> int:
    if shape.name == "kaiser":
        text = "(@A - 8)/(2.285 @width)"
        general = board.math(text, A=t.Sym("A"), width=t.Sym("Delta"))
        sentence = board.say("Kaiser's second formula predicts the order.")
        return write_order(board, problem, sentence, general, board.math(text, A=A, width=width))
    row = TABLE[shape.name]
    general, numeric = (
        b.sub(b.div(b.mul(b.number(row.lobe), t.PI), each), b.number(row.extra))
        for each in (t.Sym("Delta"), width)
    )
    sentence = board.say(
        "The transition is about as wide as the window's main lobe, so solve $@lobe <= Delta$ for $M$.",
        lobe=row.width(t.Sym("M")),
    )
    return write_order(board, problem, sentence, general, numeric)


def write_order(
    board: Board, problem: Problem, sentence: Text, general: Node, numeric: Node, limit: int = LONGEST
) -> int:
    """Round a predicted order up to one that the filter can have."""
    node = decimal(board, numeric)
    predicted = read_number(board, "M", node)
    if predicted > limit:
        raise LimitExceeded(
            f"This specification needs an order of about {predicted:,.0f}, and the limit for this method is "
            f"{limit:,}. Widen the transition band or loosen the tolerances."
        )
    M = max(math.ceil(predicted), 1)
    if predicted < 1:
        sentence += board.say(" The least order is $M = 1$.")
    elif predicted < M:
        sentence += board.say(" Round it up to $M = @M$.", M=M)
    if M % 2 and problem.needs_even_order:
        M += 1
        sentence += board.say(
            " An odd order is of type II, with a zero at $omega = pi$ where this filter must pass, so "
            "take $M = @M$.",
            M=M,
        )
    enough = Equation((numeric, b.number(M)), ("<=",))
    board.step("fir.order", sentence, board.equation(general, numeric, node), implied=[enough])
    return M


def answer_estimate(board: Board, predicted: int, M: int) -> None:
    board.answer("M_estimate", "Order by the formula alone", predicted, shown=predicted != M)
