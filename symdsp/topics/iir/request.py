"""What a design is asked to do: its edges and their limits, its order, and its period."""

from __future__ import annotations

import itertools
from dataclasses import dataclass, replace

import sympy as sp
from sympy import Expr

from symdsp.algebra.balls import rough
from symdsp.algebra.symbols import ONE
from symdsp.base import tree as t
from symdsp.base.errors import LimitExceeded, Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.notation.inputs.units import Measured
from symdsp.notation.inputs.values import Typed
from symdsp.notation.text import to_text
from symdsp.topics.specification import Edge, Edges, read_cutoffs, read_edges, read_frequencies

_MOST_DECIBELS, _LEAST_DECIBELS = 400, 1e-7
_NARROWEST = 1e-7  # rad/sample; past this the coefficients of a section, as doubles, lose its poles
_MEND = "Give wp, ws, passband and stopband, or else order and cutoff."


@dataclass(frozen=True)
class Level:
    """A limit on the gain. `loss` is in decibels, if it was given so."""

    gain: Expr
    node: Node
    loss: Node | None = None

    @property
    def value(self) -> float:
        return rough(self.gain).real


@dataclass(frozen=True)
class Request:
    """`anchor` names the edges that place the filter: "wp", "ws" or "cutoff"."""

    family: str
    method: str
    edges: Edges
    passband: Level | None
    stopband: Level | None
    order: int | None
    anchor: str
    period: Expr

    @property
    def band(self) -> str:
        return self.edges.band

    @property
    def is_inverted(self) -> bool:
        """Whether the prototype's passband lies away from the middle: at high frequencies, or outside."""
        return self.band in ("highpass", "bandstop")

    @property
    def is_double(self) -> bool:
        return self.band in ("bandpass", "bandstop")

    @property
    def is_bilinear(self) -> bool:
        return self.method == "bilinear"


def _number(board: Board, name: str, tree: Node) -> Expr:
    value = None if t.free_names(tree) or isinstance(tree, t.Samples) else board.exact(tree)
    if value is None or not value.is_finite or not value.is_real:
        raise Refused(f"A design needs one real number for {name}, not {to_text(tree)}.")
    return value


def read_level(board: Board, name: str, given: Measured | None) -> Level | None:
    if given is None:
        return None
    value = _number(board, name, given.tree)
    if given.unit is None and not 0 < value < 1:
        if value in (0, 1):
            raise Refused(
                f"No filter of finite order holds a gain of exactly {value} over a band. Give {name} as a "
                'gain between 0 and 1, or in decibels with the unit, as in "1 dB".'
            )
        raise Refused(
            f"{name} = {to_text(given.tree)} is not a gain between 0 and 1. For decibels, write the unit, "
            f'as in "{to_text(given.tree)} dB".'
        )
    loss = abs(value) if given.unit else -20 * sp.log(value.evalf(30)) / sp.log(10.0)
    if not _LEAST_DECIBELS <= loss <= _MOST_DECIBELS:
        raise Refused(
            f"The loss in the {name} must lie between {_LEAST_DECIBELS:g} dB and {_MOST_DECIBELS} dB: no "
            "filter of finite order is perfectly flat or perfectly silent over a band."
        )
    if given.unit is None:
        return Level(value, given.tree)
    size = given.tree.operand if isinstance(given.tree, t.Neg) else given.tree
    size = size if board.exact(size) > 0 else board.write(loss)
    return Level(sp.Pow(10, -loss / 20, evaluate=False), board.math("10^(-@A/20)", A=size), size)


def read_order(board: Board, given: Typed | None) -> int | None:
    if given is None:
        return None
    value = _number(board, "order", given.tree)
    if not value.is_Integer or value < 1:
        raise Refused(f"The order is a whole number from 1 up, not {to_text(given.tree)}.")
    return int(value)


def read_period(board: Board, T: Measured | None, fs: Measured | None) -> Expr:
    if T and isinstance(T.tree, t.Sym) and t.free_names(T.tree):
        board.warn(
            "T cancels from H(z), so the design is worked with a number for it. For a period T, the analog "
            "frequencies scale with 1/T."
        )
        del board.scope.symbols[T.tree.name]
        T = None
    given = T or fs
    if given is None:
        return ONE
    value = _number(board, "T" if T else "fs", given.tree)
    if not 1e-30 < value < 1e30:
        raise Refused(f"{'T' if T else 'fs'} must be a positive number between 1e-30 and 1e30.")
    return value if T else (2 * sp.pi if given.unit == "rad/s" else 1) / value


def read_all_edges(
    board: Board,
    given: dict[str, Measured | None],
    band: str | None,
    fs: Measured | None,
    T: Measured | None,
) -> Edges:
    wp, ws, cutoff = given["wp"], given["ws"], given["cutoff"]
    period = T.tree if T and not t.free_names(T.tree) else None
    if wp and ws:
        edges = read_edges(board, wp, ws, band, fs, period)
        return replace(
            edges, cutoff=read_cutoffs(board, cutoff, edges.band, fs, period).cutoff if cutoff else ()
        )
    if not (wp or ws or cutoff):
        raise Refused(f"There is nothing to design from. {_MEND}")
    found = {name: read_frequencies(board, name, edge, fs, period) for name, edge in given.items() if edge}
    if len({len(edges) for edges in found.values()}) > 1 or any(len(edges) > 2 for edges in found.values()):
        raise Refused("Give one frequency of each kind, or two of each for a bandpass or bandstop filter.")
    return Edges(_band(list(found.values()), "wp" in found, band), **found)


def _band(groups: list[tuple[Edge, ...]], passing_first: bool, band: str | None) -> str:
    """For a cutoff or an edge on its own, or for one kind of edge and a cutoff."""
    kinds = ("lowpass", "highpass") if len(groups[0]) == 1 else ("bandpass", "bandstop")
    if len(groups) == 2:
        passing, stopping = groups if passing_first else groups[::-1]
        gaps = [stop.value - keep.value for keep, stop in zip(passing, stopping, strict=True)]
        if min(map(abs, gaps)) < 1e-12 or (len(gaps) == 2 and gaps[0] * gaps[1] > 0):
            raise Refused("The edges are out of order: each cutoff must lie in a transition band.")
        kinds = (kinds[gaps[-1] < 0],) * 2
    if band not in (None, *kinds):
        raise Refused(
            f"These edges are out of order or too few for a {band} filter: they describe a {kinds[0]} "
            "filter. "
            "Change the edges, or leave out band."
        )
    return band or kinds[0]


def validated(board: Board, request: Request, match: str) -> Request:
    """With its anchor, once it is known to have exactly one answer."""
    edges, family = request.edges, request.family
    for name, level, own, ripples in (
        ("passband", request.passband, edges.wp, family == "chebyshev1"),
        ("stopband", request.stopband, edges.ws, family == "chebyshev2"),
    ):
        if level is None and ripples:
            raise Refused(f'This Chebyshev filter ripples in its {name}. Give {name}, as a gain or in "dB".')
        if level is None and own:
            raise Refused(f'The edge w{name[0]} needs its limit. Give {name}, as a gain or in "dB".')
        if level and not own and not ripples:
            raise Refused(f"The limit {name} needs its edge. Give w{name[0]}, or leave out {name}.")
    _require_levels_in_order(board, request)
    _require_room(edges)
    if not request.is_bilinear and request.is_inverted:
        raise Refused(
            f"A {request.band} filter cannot be designed by impulse invariance: its analog response never "
            "dies away at high frequencies, so the copies that sampling makes alias over the whole band. "
            "Use the bilinear method."
        )
    given = [name for name in ("wp", "ws", "cutoff") if getattr(edges, name)]
    if request.order is None and len(given) != 2:
        raise Refused(f"{'Too much' if len(given) == 3 else 'Too little'} is given to fix the order. {_MEND}")
    if request.order is None and given == ["wp" if family == "chebyshev1" else "ws", "cutoff"]:
        if family != "butterworth":
            raise Refused(f"The cutoff of this family is its edge {given[0]}, so it is given twice. {_MEND}")
    return replace(request, anchor=given[-1] if given != ["wp", "ws"] else f"w{match[0]}")


def _require_levels_in_order(board: Board, request: Request) -> None:
    passband, stopband = request.passband, request.stopband
    if passband and stopband and passband.value <= stopband.value:
        raise Refused(
            f"The passband gain, {passband.value:.4g}, is not above the stopband gain, {stopband.value:.4g}, "
            "but a filter passes more in its passband than in its stopband. passband is the least gain "
            "there, such as 0.9 or 1 dB, and not the deviation from 1."
        )
    if passband and passband.loss is None and passband.value < 0.5:
        board.warn(
            f"passband = {passband.value:g} is read as the least gain in the passband. If it is the "
            f"deviation from 1, give {1 - passband.value:g}."
        )
    if request.order is None and request.edges.cutoff and request.family == "butterworth":
        if (passband and passband.value**2 <= 0.5) or (stopband and stopband.value**2 >= 0.5):
            raise Refused(
                "The gain at a Butterworth cutoff is 0.707, so a passband's limit must be above that and a "
                "stopband's below it. Give wp and ws in the place of cutoff."
            )


def _require_room(edges: Edges) -> None:
    widths = [
        high - low
        for group in (edges.wp, edges.ws, edges.cutoff)
        for ends in [[0.0, *(edge.value for edge in group), float(sp.pi)]]
        for low, high in itertools.pairwise(ends)
    ]
    if min(widths) < _NARROWEST:
        raise LimitExceeded(
            f"A band here is too narrow for double precision: the limit is {_NARROWEST:g} rad/sample. "
            "Lower the sampling rate."
        )
