"""The task `window`: a window's samples, its transform, and its lobes as measured."""

from __future__ import annotations

import math
from fractions import Fraction

import numpy as np

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import Board, summation
from symdsp.derivation.figures import Curves, Gain, Stems
from symdsp.derivation.record import Equation, Table, Text
from symdsp.notation.inputs.values import Typed, tree_of
from symdsp.numeric.windows import COSINE_WEIGHTS
from symdsp.topics.fir.amplitude import Amplitude, Array
from symdsp.topics.fir.numbers import (
    DOTS,
    MOST_PRINTED,
    both_indices,
    decibels,
    ends_of,
    in_pi,
    near,
    read_order,
)
from symdsp.topics.fir.shapes import TABLE, Shape, middle, read_shape, require_samples, write_window

_OMEGA = t.Sym("omega")
_NOTHING = 1e-13  # of the main lobe's height
_MOST_ROWS, _MOST_LOBES_DRAWN = 16, 40


def derive(board: Board, name: str, M: Typed | None, beta: Typed | None, length: Typed | None) -> None:
    order = read_order(board, M, length)
    if order is None:
        raise Refused("A window needs its size. Give M, for the samples n = 0 … M, or give length.")
    if name == "kaiser" and beta is None:
        raise Refused("The Kaiser window needs beta, such as 5: a larger one gives lower side lobes.")
    shape = read_shape(board, name, beta)
    require_samples(shape, order)
    board.quantity("M", order)
    board.question = board.say(
        "Find the @title window with $M = @M$"
        + " and $beta = @beta$" * (name == "kaiser")
        + ", the width of "
        "its main lobe and the height of its side lobes.",
        title=shape.title,
        M=order,
        beta=shape.beta_node,
    )
    w = shape.samples(order)
    write_window(board, shape, order)
    if name != "rectangular":
        _write_samples(board, w)
    _write_transform(board, shape, w)
    board.answer("w", b.call("w", b.N), t.Data(w, 0, MOST_PRINTED))
    amplitude = Amplitude(w / w.sum())
    null = _first_null(amplitude)
    lobe = None if null is None or null == math.pi else amplitude.farthest(0, null, math.pi)
    _write_lobes(board, w, null, lobe)
    if null is not None and lobe is not None:
        _compare(board, shape, order, 2 * null, lobe[1])
    _draw(board, w, lobe)


def _write_samples(board: Board, w: Array) -> None:
    M = len(w) - 1
    shown = ends_of(range(M // 2 + 1), _MOST_ROWS)
    rows = [(DOTS, DOTS) if n is None else (both_indices(n, M), (b.rounded(w[n]),)) for n in shown]
    claims = [near(b.call("w", b.number(n)), w[n]) for n in shown if n is not None]
    board.step(
        "window.samples",
        "Put in each $n$. The window is symmetric, $w[M - n] = w[n]$, so half of them are enough.",
        Table(((b.N,), (b.call("w", b.N),)), tuple(rows), tuple(claims)),
    )


def _write_transform(board: Board, shape: Shape, w: Array) -> None:
    M, W = len(w) - 1, b.call("W_e", _OMEGA)
    wave = board.math("cos(omega (n - @half))", half=middle(M))
    total = summation(b.mul(b.call("w", b.N), wave), "n", t.ZERO, b.number(M))
    sentence = board.say(
        "By symmetry the transform is a delay of $M/2$ times a real amplitude: "
        "$W(e^(j omega)) = @W e^(-j omega M/2)$, where $@W = @total$. ",
        W=W,
        total=total,
    )
    if shape.name == "kaiser":
        # The checks sum the samples, since the formula would cost them a series for each term.
        board.define("W_e", "omega", summation(b.mul(t.Data(w, 0), wave), "n", t.ZERO, b.number(M)))
        board.step("window.transform", (*sentence, "This has no simple closed form, so sum it numerically."))
        return
    reason, lines, closed = _closed_form(board, shape.name, M)
    # A long sum cancels too far to check at random points; the measured lobes then test the closed form.
    board.define("W_e", "omega", total if M <= MOST_PRINTED else closed)
    board.step("window.transform", sentence + board.say(reason), *lines, board.equation(W, closed))


def _closed_form(board: Board, name: str, M: int) -> tuple[str, list[Equation], Node]:
    def kernel(count: int) -> Node:
        return board.math("sin(@count omega/2)/sin(omega/2)", count=count)

    if name == "rectangular":
        return "The sum is geometric.", [], kernel(M + 1)
    if name == "bartlett":
        first, second = kernel(M // 2), kernel((M + 1) // 2)
        product = b.power(first, b.number(2)) if first == second else b.mul(first, second)
        reason = "A triangle is the convolution of two rectangles, so their transforms multiply."
        return reason, [], b.mul(b.number(Fraction(2, M)), product)
    D = board.define("D", "omega", kernel(M + 1))
    constant, *weights = COSINE_WEIGHTS[name]
    terms = [b.mul(tree_of(constant), D)]
    for k, weight in enumerate(weights, 1):
        shift = board.math("@turns pi/M", turns=2 * k)
        pair = b.add(b.call("D", b.sub(_OMEGA, shift)), b.call("D", b.add(_OMEGA, shift)))
        terms.append(b.mul(t.Num(abs(Fraction(weight)) / 2), pair))
    reason = (
        "Each cosine adds two shifted copies of the rectangular window's amplitude $D$, whose side lobes "
        "nearly cancel those of the first."
    )
    return reason, [board.equation(D, kernel(M + 1))], b.add(*terms)


def _first_null(amplitude: Amplitude) -> float | None:
    """Where the main lobe ends: its first zero, or the first dip if that stays above 0."""
    reach = min(math.pi, 40 * math.pi / amplitude.M)
    dip = float(next(iter(amplitude.turning_points(0, reach)), math.pi))
    depth = amplitude(dip)[0]
    if np.count_nonzero(amplitude.h) == 1 or (dip == math.pi and depth > _NOTHING):
        return None
    if depth > -_NOTHING:
        return dip
    low, high = 0.0, dip
    for _ in range(60):
        halfway = (low + high) / 2
        low, high = (halfway, high) if amplitude(halfway)[0] > 0 else (low, halfway)
    return high


def _write_lobes(board: Board, w: Array, null: float | None, lobe: tuple[float, float] | None) -> None:
    peak = float(w.sum())

    def at(omega: float) -> Node:
        return b.call("W_e", b.rounded(omega))

    if null is None:
        reason = "the window is so short that its transform has no null"
        board.step("window.lobes", board.say("There are no lobes to measure: @reason.", reason=reason))
        board.no_answer("mainlobe_width", "Main-lobe width", reason)
        board.no_answer("sidelobe_db", "Peak side lobe", reason)
        return
    floor = float(Amplitude(w)(null)[0])
    board.step(
        "window.main-lobe",
        board.say(
            "The main lobe falls from $W_e(0) ≈ @peak$ to its first @kind at $omega ≈ @null$. It is as "
            "wide on "
            "the other side of 0, so its width is @width.",
            peak=b.rounded(peak),
            kind="zero" if abs(floor) < 1e-9 * peak else "dip",
            null=in_pi(null),
            width=in_pi(2 * null),
        ),
        implied=[near(at(0), peak, peak), near(at(null), floor, peak)],
    )
    board.answer("mainlobe_width", "Main-lobe width", b.rounded(2 * null), note=("rad/sample",))
    if lobe is None:
        board.no_answer("sidelobe_db", "Peak side lobe", "the main lobe fills the whole period")
        return
    place, height = lobe
    level = b.rounded(20 * math.log10(height))
    board.step(
        "window.side-lobe",
        board.say(
            "Past that, the highest side lobe is at $omega ≈ @place$. Relative to the main lobe it is "
            "$20 log10(@height/@peak) ≈ @level$ dB.",
            place=in_pi(place),
            height=b.rounded(height * peak),
            peak=b.rounded(peak),
            level=level,
        ),
        implied=[near(b.call("abs", at(place)), height * peak, peak)],
    )
    board.answer("sidelobe_db", "Peak side lobe", level, note=("dB",))


def _compare(board: Board, shape: Shape, M: int, width: float, height: float) -> None:
    header: tuple[Text, ...] = (("",), ("Measured",), ("Table" if shape.name in TABLE else "Estimate",))
    if shape.name in TABLE:
        row = TABLE[shape.name]
        sentence = board.say("The usual table is rounded, and is meant for long windows. Compare with it.")
        formula, estimate = row.width(t.Sym("M")), row.lobe * math.pi / (M + row.extra)
        level: Text = (b.number(row.sidelobe_db), " dB")
    else:
        attenuation = -20 * math.log10(height)
        sentence = board.say(
            "Kaiser and Schafer estimate the width from the side lobes' attenuation, $A_sl ≈ @A$ dB.",
            A=b.rounded(attenuation),
        )
        board.quantity("A_sl", b.rounded(attenuation))
        formula = board.math("24 pi (A_sl + 12)/(155 M)")
        estimate, level = 24 * math.pi * (attenuation + 12) / (155 * M), ("",)
    rows = (
        (("Peak side lobe",), (decibels(height), " dB"), level),
        (("Main-lobe width",), (in_pi(width),), (t.Rel((formula, in_pi(estimate)), ("≈",)),)),
    )
    board.step("window.compare", sentence, Table(header, rows, (near(formula, estimate),)))


def _draw(board: Board, w: Array, lobe: tuple[float, float] | None) -> None:
    M = len(w) - 1
    label = t.Logic(",", (board.math("|W(e^(j omega))/W(1)|"), t.Words("dB")))
    reach = b.mul(b.number(min(Fraction(2 * _MOST_LOBES_DRAWN, M), Fraction(1))), t.PI)
    depth = 40 - 20 * math.log10(lobe[1]) if lobe else 60
    board.draw(
        Stems(b.call("w", b.N), t.Data(w, 0), span=(t.ZERO, b.number(M))),
        Curves(
            label,
            ((label, Gain(((w / w.sum(), [1.0]),), decibels=True)),),
            "omega",
            (t.ZERO, reach),
            marks=((b.rounded(lobe[0]), decibels(lobe[1])),) if lobe else (),
            heights=(-depth, depth / 20),
        ),
    )
