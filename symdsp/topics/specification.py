"""The frequencies of a filter's specification: their units, their order, and the kind of band they make."""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import pairwise

import sympy as sp
from sympy import Expr

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.record import Derivation, Text
from symdsp.notation.inputs.units import Measured
from symdsp.notation.text import to_text
from symdsp.notation.writer import Writer
from symdsp.numeric.evaluate import Evaluator

Interval = tuple[float, float]

# The edges in rising order: p for one of the passband, s for one of the stopband.
_ORDERS = {"lowpass": "ps", "highpass": "sp", "bandpass": "spps", "bandstop": "pssp"}
_RULES = {
    "lowpass": "wp < ws",
    "highpass": "ws < wp",
    "bandpass": "ws1 < wp1 < wp2 < ws2",
    "bandstop": "wp1 < ws1 < ws2 < wp2",
}
_TWO_PI = b.mul(b.number(2), t.PI)


@dataclass(frozen=True)
class Edge:
    """One frequency. The board knows `symbol`, such as ω_p; `exact`, `node` and `value` are in rad/sample."""

    symbol: t.Sym
    exact: Expr
    node: Node
    value: float
    typed: Node
    unit: str | None = None
    conversion: Node | None = None  # such as 2π·1000/8000

    @property
    def stated(self) -> Text:
        """As a question would give it."""
        if self.unit is None:
            return (t.Rel((self.symbol, self.typed), ("=",)),)
        return (self.typed, f" {self.unit}")


@dataclass(frozen=True)
class Edges:
    """A filter's kind, with either its passband and stopband edges or its cutoffs, each in rising order."""

    band: str
    wp: tuple[Edge, ...] = ()
    ws: tuple[Edge, ...] = ()
    cutoff: tuple[Edge, ...] = ()

    @property
    def rising(self) -> list[Edge]:
        return sorted((*self.wp, *self.ws, *self.cutoff), key=lambda edge: edge.value)

    @property
    def passbands(self) -> list[Interval]:
        return self._bands[self.band in ("highpass", "bandpass") :: 2]

    @property
    def stopbands(self) -> list[Interval]:
        return self._bands[self.band in ("lowpass", "bandstop") :: 2]

    @property
    def _bands(self) -> list[Interval]:
        ends = [0.0, *(edge.value for edge in self.rising), math.pi]
        return list(pairwise(ends))[:: 1 if self.cutoff else 2]


def read_edges(
    board: Board,
    wp: Measured | None,
    ws: Measured | None,
    band: str | None,
    fs: Measured | None,
    T: Node | None = None,
) -> Edges:
    """With no `band`, the order of the edges decides it. `T` stands in for a missing `fs`."""
    if wp is None or ws is None:
        lacking = "passband edge wp" if wp is None else "stopband edge ws"
        raise Refused(f"The {lacking} is missing. A specification needs both wp and ws.")
    passing, stopping = read_frequencies(board, "wp", wp, fs, T), read_frequencies(board, "ws", ws, fs, T)
    if len(passing) != len(stopping) or len(passing) > 2:
        raise Refused(
            f"wp has {len(passing)} edge(s) and ws has {len(stopping)}. Give one of each for a lowpass or "
            "highpass filter, and two of each for a bandpass or bandstop filter."
        )
    edges = Edges("", passing, stopping).rising
    require_transitions(edges)
    order = "".join("p" if edge in passing else "s" for edge in edges)
    found = next((name for name, wanted in _ORDERS.items() if wanted == order), None)
    if found is None:
        raise Refused(
            "The edges are out of order: one pair must lie inside the other. A bandpass filter has "
            f"{_RULES['bandpass']}, and a bandstop filter has {_RULES['bandstop']}."
        )
    if band not in (None, found):
        raise Refused(
            f"The edges are out of order for a {band} filter, which has {_RULES[str(band)]}. As given, they "
            f"describe a {found} filter. Change the edges, or leave out band."
        )
    return Edges(found, passing, stopping)


def read_cutoffs(
    board: Board, cutoff: Measured, band: str | None, fs: Measured | None, T: Node | None = None
) -> Edges:
    """With no `band`, one cutoff makes a lowpass filter and two make a bandpass filter."""
    edges = read_frequencies(board, "cutoff", cutoff, fs, T)
    band = band or ("lowpass" if len(edges) == 1 else "bandpass")
    if 2 * len(edges) != len(_ORDERS[band]):
        wanted = "one cutoff" if len(_ORDERS[band]) == 2 else 'two cutoffs, as in "[0.3 pi, 0.6 pi]"'
        raise Refused(f"A {band} filter has {wanted}, but cutoff holds {len(edges)}.")
    return Edges(band, cutoff=edges)


def read_frequencies(
    board: Board, name: str, given: Measured, fs: Measured | None, T: Node | None = None
) -> tuple[Edge, ...]:
    """Any number of rising frequencies between 0 and π, for the input `wp`, `ws` or `cutoff`."""
    items = given.tree.items if isinstance(given.tree, t.Samples) else (given.tree,)
    if not items:
        raise Refused(f"{name} is an empty list. Give a frequency.")
    if fs is not None:
        _positive(board, "fs", fs.tree)
    letter = "c" if name == "cutoff" else name[1]
    edges = []
    for place, typed in enumerate(items, 1):
        _positive(board, name, typed)
        conversion = _conversion(board, name, typed, given.unit, fs, T)
        exact = board.exact(conversion or typed)
        if float(exact) >= math.pi * (1 - 1e-12):
            raise Refused(_past_nyquist(name, typed, given.unit, float(exact)))
        node = typed if conversion is None else angle(exact)
        symbol = board.quantity(f"w{letter}" if len(items) == 1 else f"w_{letter}{place}", node)
        edges.append(Edge(symbol, exact, node, float(exact), typed, given.unit, conversion))
    if any(low.value >= high.value for low, high in pairwise(edges)):
        raise Refused(f"The edges in {name} are out of order. List them from the lowest to the highest.")
    return tuple(edges)


def require_transitions(rising: list[Edge]) -> None:
    if any(math.isclose(low.value, high.value, rel_tol=1e-12) for low, high in pairwise(rising)):
        raise Refused(
            "A passband edge equals a stopband edge, but no realisable filter's gain can jump. "
            "Leave a transition band between wp and ws."
        )


def write_conversion(board: Board, edges: Edges) -> None:
    """The step from hertz or rad/s to rad/sample, if any edge needs it."""
    converted = [edge for edge in edges.rising if edge.conversion is not None]
    if converted:
        board.step(
            "specification.units",
            "A digital filter knows only radians per sample, in which the sampling rate is $2 pi$. "
            "So scale each frequency by the sampling rate.",
            *(board.equation(edge.symbol, edge.conversion or edge.node, edge.node) for edge in converted),
        )


def angle(exact: Expr) -> Node:
    """0.35π where a short decimal is exact, and otherwise as in 2π/7."""
    share = exact / sp.pi
    if share.is_Rational and share.q > 4 and 10**6 % share.q == 0:
        return b.mul(Writer(6)(share), t.PI)
    return Writer(0 if share.is_Rational else 6)(exact)


def typed_frequencies(derivation: Derivation, name: str) -> list[float]:
    """For the checks: an input in rad/sample, from its tree as typed and by none of the code above."""
    real, inputs = Evaluator().quick.real, derivation.inputs
    given, fs = inputs[name], inputs.get("fs")
    if given is None:
        return []
    scale = 1.0
    if given.unit is not None:
        rate = real(fs.tree) / (math.tau if fs.unit == "rad/s" else 1) if fs else 1 / real(inputs["T"].tree)
        scale = (math.tau if given.unit == "Hz" else 1) / rate
    items = given.tree.items if isinstance(given.tree, t.Samples) else (given.tree,)
    return [scale * real(item) for item in items]


def _positive(board: Board, name: str, tree: Node) -> None:
    if t.free_names(tree) or isinstance(tree, t.Samples | t.Rel | t.Logic):
        raise Refused(f"A design needs a number for {name}, not {to_text(tree)}.")
    value = board.exact(tree)
    if not (value.is_positive and 1e-300 < value < 1e300):
        raise Refused(f"{name} must be a positive frequency, not {to_text(tree)}.")


def _conversion(
    board: Board, name: str, typed: Node, unit: str | None, fs: Measured | None, T: Node | None
) -> Node | None:
    if unit is None:
        return None
    radians = b.mul(_TWO_PI, typed) if unit == "Hz" else typed
    if fs is not None:
        return b.div(b.mul(_TWO_PI, radians) if fs.unit == "rad/s" else radians, fs.tree)
    if T is None:
        raise Refused(
            f"{name} is in {unit}, which means nothing to a digital filter without the sampling rate. "
            "Give fs, or leave out the unit if you mean rad/sample."
        )
    _positive(board, "T", T)
    return b.mul(radians, T)


def _past_nyquist(name: str, typed: Node, unit: str | None, value: float) -> str:
    opening = f"The edge {to_text(typed)} {unit or 'rad/sample'} in {name} is not below the Nyquist frequency"
    reason = "A digital filter's response only repeats itself past that."
    if unit is None:
        return (
            f"{opening}, π rad/sample. {reason} Lower the edge, or for hertz write Hz after it and give fs."
        )
    nyquist = Evaluator().quick.real(typed) * math.pi / value
    return (
        f"{opening}, {nyquist:g} {unit}, which is half the sampling rate. {reason} Lower the edge or "
        "raise fs."
    )
