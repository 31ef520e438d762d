"""The errors that a specification allows, from gains or decibels."""

from __future__ import annotations

from dataclasses import replace

from symdsp.base import build as b
from symdsp.base.errors import LimitExceeded, Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.notation.inputs.units import Measured
from symdsp.notation.text import to_text
from symdsp.topics.fir.numbers import decimal, items_of, read_number
from symdsp.topics.fir.problem import Allowance, Problem

_SMALLEST = 1e-8
_MOST_RIPPLE_DB = 10  # a passband figure from here up can only mean 20 log δ


def with_tolerances(
    board: Board, problem: Problem, delta1: Measured | None, delta2: Measured | None
) -> Problem:
    """`delta1` is for the bands that pass and `delta2` for the rest: one for all, or one for each."""
    bands = list(problem.bands)
    for name, given, kind in (("delta1", delta1, "passband"), ("delta2", delta2, "stopband")):
        if given is None:
            continue
        places = [k for k, band in enumerate(bands) if bool(band.gain) == (kind == "passband")]
        items = items_of(given)
        if not places or len(items) not in (1, len(places)):
            raise Refused(
                f"{name} has {len(items)} value(s), and the filter has {len(places)} {kind}(s). "
                + ("Give one value, or one for each." if places else f"Leave out {name}.")
            )
        symbols = [name] if len(items) == 1 else [f"delta_{kind[0]}{k + 1}" for k in range(len(items))]
        allowed = [_allowance(board, name, *each, given.unit) for each in zip(symbols, items, strict=True)]
        for k, place in enumerate(places):
            bands[place] = replace(bands[place], allowed=allowed[k % len(allowed)])
    lowest = min(band.gain - (band.allowed.value if band.allowed else 0) for band in bands if band.gain)
    highest = max((band.allowed.value for band in bands if band.allowed and not band.gain), default=0)
    if lowest <= highest:
        raise Refused(
            f"The passband's gain may fall to {lowest:.4g}, which is not above the stopband's "
            f"{highest:.4g}, so "
            "nothing is filtered. delta1 and delta2 are small errors such as 0.01, and not gains; for "
            "decibels, write dB after the number."
        )
    if any(band.allowed and band.allowed.value > band.gain / 2 > 0 for band in bands):
        board.warn("delta1 is read as the passband's error. If you meant its least gain, give 1 minus that.")
    return replace(problem, bands=tuple(bands))


def _allowance(board: Board, name: str, symbol_name: str, typed: Node, unit: str | None) -> Allowance:
    size = read_number(board, name, typed)
    if size == 0 or (size < 0 and unit is None):
        raise Refused(
            f"{name} must be above 0, not {to_text(typed)}: every realisable filter has some error."
        )
    too_small = LimitExceeded(f"{name} is too tight: the limit is {_SMALLEST:g}, which is 160 dB down.")
    if unit is None:
        if size < _SMALLEST:
            raise too_small
        return Allowance(board.quantity(symbol_name, typed), typed, size)
    if not _SMALLEST < abs(size) <= 160:
        raise too_small
    level = b.neg(typed) if size < 0 else typed
    if name == "delta1" and abs(size) < _MOST_RIPPLE_DB:
        formula = board.math("(10^(@A/20) - 1)/(10^(@A/20) + 1)", A=level)
        sentence = (
            "Take the passband ripple from peak to peak, $20 log10((1 + @delta)/(1 - @delta)) = @A$ dB, "
            "and solve for the error."
        )
    else:
        formula = board.math("10^(-@A/20)", A=level)
        sentence = f"The {'passband error' if name == 'delta1' else 'stopband gain'} must be @A dB below 1."
    node = decimal(board, formula)
    symbol, value = board.quantity(symbol_name, node), read_number(board, name, node)
    if value < _SMALLEST * (1 - 1e-9):
        raise too_small
    board.step(
        "fir.decibels", board.say(sentence, A=level, delta=symbol), board.equation(symbol, formula, node)
    )
    return Allowance(symbol, node, value)
