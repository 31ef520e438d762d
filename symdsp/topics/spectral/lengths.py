"""Counts of samples, which may be given as times, and the sampling rate."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Any

import sympy as sp
from sympy import Expr

from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.derivation.board import Board
from symdsp.notation.inputs.samples import Recorded
from symdsp.notation.inputs.units import Measured, read_level, read_time
from symdsp.notation.inputs.values import Typed
from symdsp.notation.text import to_text

_USUAL_SEGMENT = 256


def read_length(value: Any) -> Measured:
    """A number of samples, a share, or with the unit "s" a time."""
    if not isinstance(value, str):
        return read_time(value)
    text = re.sub(r"\s*(?:samples?|points?)$", "", value.strip())
    if text.endswith("%"):
        return replace(read_level(text), unit="%")
    timed = re.search(r"(?:s|sec|second)$", text, re.I)
    return replace(read_time(text), unit="s" if timed else None)


def constant(board: Board, given: Typed, name: str) -> Expr:
    value = None if isinstance(given.tree, t.Samples) else board.exact(given.tree)
    if value is None or value.free_symbols or not (value.is_real and value.is_finite):
        raise Refused(f"{name} must be one real number, not {to_text(given.tree)}.")
    return value


def sampling_rate(board: Board, x: Typed, fs: Measured | None) -> Expr | None:
    """In hertz: as given, or else that of the recording."""
    own = x.recording.rate if isinstance(x, Recorded) and x.recording is not None else None
    if fs is None:
        return None if own is None else sp.Rational(own.numerator, own.denominator)
    rate = constant(board, fs, "fs") / (2 * sp.pi if fs.unit == "rad/s" else 1)
    if not 1e-100 < rate < 1e100:
        raise Refused(f"fs must be a positive rate, such as 8 kHz, not {to_text(fs.tree)}.")
    if own is not None and abs(float(rate) / own - 1) > 1e-9:
        board.warn(f"The recording's own rate is {float(own):g} Hz, and fs = {float(rate):g} Hz was used.")
    return rate


def count(board: Board, given: Typed | None, name: str, rate: Expr | None, least: int = 1) -> int | None:
    if given is None:
        return None
    value, unit = constant(board, given, name), getattr(given, "unit", None)
    if unit == "s":
        if rate is None:
            raise Refused(f"{name} is a time, so give fs too, or give {name} in samples.")
        exact = value * rate
        value = sp.floor(exact + sp.S.Half)
        if value != exact and value >= least:
            board.warn(f"{name} comes to {float(exact):.6g} samples, which was rounded to {value}.")
    if not value.is_Integer or value < least or unit == "%":
        raise Refused(
            f"{name} is a count of samples, so it must be a whole number from {least}, not {value}."
        )
    return int(value)


def segment_length(board: Board, L: Typed | None, N: int | None, total: int, rate: Expr | None) -> int:
    """As given, or as long as the DFT, or a power of 2 that fits at least four times."""
    usual = min(_USUAL_SEGMENT, max(4, 1 << max(total.bit_length() - 3, 0)))
    length = count(board, L, "L", rate) or min(N or usual, total)
    if length > total:
        raise Refused(
            f"A segment of L = {length:,} samples is longer than the signal, which has {total:,}. Use a "
            "smaller L; to pad with zeros, raise N."
        )
    return length


def hop(board: Board, R: Typed | None, overlap: Measured | None, L: int, rate: Expr | None) -> int:
    if overlap is None:
        return count(board, R, "R", rate) or L - L // 2
    if R is not None:
        raise Refused("R and overlap say the same thing, as overlap = L − R. Give one of them.")
    share = constant(board, overlap, "overlap")
    is_share = overlap.unit == "%" or (overlap.unit is None and 0 < share < 1)
    shared = int(sp.floor(share * L)) if is_share else count(board, overlap, "overlap", rate, 0) or 0
    if not 0 <= shared < L:
        raise Refused(
            f"The overlap is {shared} samples, and must be from 0 to L − 1 = {L - 1}. For a share, write 50%."
        )
    return L - shared


def require_room(N: int, L: int, shorten: str) -> None:
    if N < L:
        raise Refused(
            f"The DFT has N = {N:,} points, fewer than the {L:,} samples in the window. Raise N to {L:,} or "
            f"more, or make {shorten} smaller."
        )
