"""What a design is asked for: bands with their gains and tolerances, or an ideal filter's cutoffs."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from itertools import pairwise

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import LimitExceeded, Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.notation.inputs.units import Measured
from symdsp.notation.inputs.values import Typed
from symdsp.topics import specification
from symdsp.topics.fir.numbers import items_of, read_number
from symdsp.topics.specification import Edge, Edges

_MOST_BANDS = 16
_GAINS = {"lowpass": (1, 0), "highpass": (0, 1), "bandpass": (0, 1, 0), "bandstop": (1, 0, 1)}


@dataclass(frozen=True)
class Allowance:
    """The largest error that a band may have. The board knows `symbol`, such as δ₁."""

    symbol: t.Sym
    node: Node
    value: float


@dataclass(frozen=True)
class Band:
    """An edge that is None stands at 0 or at π."""

    lower: Edge | None
    upper: Edge | None
    gain: float
    gain_node: Node
    allowed: Allowance | None = None

    @property
    def low(self) -> float:
        return self.lower.value if self.lower else 0.0

    @property
    def high(self) -> float:
        return self.upper.value if self.upper else math.pi

    @property
    def stretch(self) -> Node:
        ends = self.lower.node if self.lower else t.ZERO, self.upper.node if self.upper else t.PI
        return t.Rel((ends[0], t.Sym("omega"), ends[1]), ("<=", "<="))


@dataclass(frozen=True)
class Problem:
    """The bands touch if cutoffs were given, and otherwise have transitions between them."""

    edges: Edges
    bands: tuple[Band, ...]

    @property
    def has_transitions(self) -> bool:
        return not self.edges.cutoff

    @property
    def has_tolerances(self) -> bool:
        return any(band.allowed for band in self.bands)

    @property
    def transitions(self) -> list[tuple[Edge, Edge]]:
        return [(one.upper, two.lower) for one, two in pairwise(self.bands) if one.upper and two.lower]

    @property
    def needs_even_order(self) -> bool:
        return self.bands[-1].gain != 0

    def require_possible(self, M: int) -> None:
        if M % 2 and self.needs_even_order:
            raise Refused(
                f"M = {M} is odd, which makes a type II filter. Its symmetry forces a zero at ω = π, "
                "where this "
                f"{self.edges.band} filter must pass. Use an even M (an odd length), such as M = {M + 1}."
            )


def read_problem(
    board: Board,
    wp: Measured | None,
    ws: Measured | None,
    cutoff: Measured | None,
    band: str | None,
    gains: Typed | None,
    fs: Measured | None,
) -> Problem:
    if cutoff is not None and (wp or ws):
        raise Refused("Give cutoff, or wp and ws, and not both: the cutoff lies midway between the edges.")
    if cutoff is None and not (wp or ws):
        raise Refused(
            "A design needs its frequencies. Give wp and ws with delta1 and delta2, or M and cutoff."
        )
    if any(given and len(items_of(given)) >= _MOST_BANDS for given in (wp, ws, cutoff)):
        raise LimitExceeded(f"There are too many edges: the limit is {_MOST_BANDS} bands.")
    if cutoff is not None:
        edges = _cutoffs(board, cutoff, band, gains is not None, fs)
        ends = [None, *(edge for edge in edges.cutoff for _ in range(2)), None]
    else:
        edges = _edges(board, wp, ws, band, gains is not None, fs)
        ends = [None, *edges.rising, None]
    nodes = _gains(edges, gains, len(ends) // 2)
    values = [read_number(board, "Each gain", node) for node in nodes]
    if min(values) < 0 or any(value and not 1e-6 <= value <= 1e6 for value in values):
        raise Refused("A band's gain is a magnitude: give 0, or a positive number from 1e-6 to 1e6.")
    if any(one == two for one, two in pairwise(values)):
        raise Refused("Two neighbouring bands have the same gain. Join them by leaving out the edge between.")
    bands = tuple(map(Band, ends[::2], ends[1::2], values, nodes))
    if any(not each.gain and edge in edges.wp for each in bands for edge in (each.lower, each.upper)):
        raise Refused(
            "A band with gain 0 has an edge in wp. List the gains from ω = 0 upward, or swap the edges."
        )
    passing = tuple(int(value > 0) for value in values)
    kind = next((name for name, pattern in _GAINS.items() if pattern == passing), "multiband")
    if band not in (None, kind):
        raise Refused(f"These edges and gains describe a {kind} filter, not a {band} one. Leave out band.")
    return Problem(replace(edges, band=kind), bands)


def _cutoffs(board: Board, cutoff: Measured, band: str | None, has_gains: bool, fs: Measured | None) -> Edges:
    items = items_of(cutoff)
    if not has_gains:
        if len(items) > 2:
            raise Refused(
                f"{len(items)} cutoffs make {len(items) + 1} bands. Give gains, with one for each band."
            )
        return specification.read_cutoffs(board, cutoff, band, fs)
    if len(items) > 1 and items[-1] == t.PI and cutoff.unit is None:
        cutoff = replace(cutoff, tree=t.Samples(items[:-1]))  # the last band's upper edge
    return Edges("multiband", cutoff=specification.read_frequencies(board, "cutoff", cutoff, fs))


def _edges(
    board: Board,
    wp: Measured | None,
    ws: Measured | None,
    band: str | None,
    has_gains: bool,
    fs: Measured | None,
) -> Edges:
    if wp is None or ws is None or not (has_gains or len(items_of(wp)) > 2):
        return specification.read_edges(board, wp, ws, band, fs)
    passing = specification.read_frequencies(board, "wp", wp, fs)
    edges = Edges("multiband", passing, specification.read_frequencies(board, "ws", ws, fs))
    rising = edges.rising
    specification.require_transitions(rising)
    if len(rising) % 2:
        raise Refused(f"Each transition has two edges, but wp and ws hold {len(rising)} between them.")
    kinds = [edge in passing for edge in rising]
    alternate = all((one == two) == bool(k % 2) for k, (one, two) in enumerate(pairwise(kinds)))
    if not (has_gains or alternate):
        raise Refused(
            "The edges are out of order: passbands and stopbands must take turns. Change the edges, or give "
            "gains with one for each band."
        )
    return edges


def _gains(edges: Edges, gains: Typed | None, count: int) -> tuple[Node, ...]:
    if gains is None:
        first = _GAINS[edges.band][0] if edges.cutoff else int(edges.rising[0] in edges.wp)
        return tuple(b.number((first + k) % 2) for k in range(count))
    nodes = items_of(gains)
    if edges.cutoff and len(nodes) == count - 1:
        return (*nodes, t.ZERO)
    if len(nodes) != count:
        raise Refused(
            f"The edges make {count} bands, but gains has {len(nodes)}. Give one gain for each band."
        )
    return nodes
