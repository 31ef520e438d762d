"""Convolve with a sinc, which has no z-transform, by multiplying Fourier transforms."""

from __future__ import annotations

import sympy as sp
from sympy import Expr

from symdsp.algebra.equality import equal, is_zero
from symdsp.algebra.scalars import tidy
from symdsp.algebra.sequence import Sequence
from symdsp.algebra.spectra import Band, in_order, omega
from symdsp.algebra.symbols import HALF, ONE, ZERO
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.derivation.board import Board
from symdsp.derivation.figures import Stems
from symdsp.derivation.record import Equation
from symdsp.derivation.signals import other_forms
from symdsp.notation.spectra import CIRCLE, turn, write_bands, write_impulses
from symdsp.topics.dtft.forward import spectrum_steps
from symdsp.topics.dtft.inverse import inverse_steps
from symdsp.topics.dtft.period import read_period
from symdsp.topics.dtft.spectrum import Spectrum, define_spectrum
from symdsp.topics.signals.short_lists import Names, copies_step, few_samples

_NO_CLOSED_FORM = (
    "This convolution has no closed form here. An ideal filter or a sinc can be convolved with sinusoids "
    "that last for all n, with other sincs, and with a short list."
)


def has_a_sinc(tree: t.Node) -> bool:
    calls = {part.name for part in t.walk(tree) if isinstance(part, t.Call)}
    over_n = any(isinstance(part, t.Div) and "n" in t.free_names(part.bottom) for part in t.walk(tree))
    is_cut = "u" in calls or (
        isinstance(tree, t.Cases)
        and not any(c.operators == ("!=",) for c in tree.conditions if isinstance(c, t.Rel))
    )
    return not is_cut and ("sinc" in calls or ("sin" in calls and over_n))


def _transform_of(board: Board, signal: t.Call) -> tuple[str, Spectrum]:
    name = board.fresh(signal.name.capitalize())
    with board.under("convolve.spectrum", board.say("Find the Fourier transform of @x.", x=signal)):
        found = spectrum_steps(board, signal, name)
    if not isinstance(found, Spectrum):
        raise Refused(_NO_CLOSED_FORM)
    return name, found


def convolve_by_spectra(board: Board, names: Names, known: tuple[str, Spectrum] | None = None) -> None:
    """The second name is the sinc. `known` is its transform, if the steps have that already."""
    x, h, y = names
    tree = board.meanings[x.name].body
    terms = tree.terms if isinstance(tree, t.Add) and not has_a_sinc(tree) else ()
    brief = [term for term in terms if few_samples(board, term)]
    lasting = [term for term in terms if term not in brief]
    samples = few_samples(board, b.add(*brief)) if brief and lasting else None
    known = known or _transform_of(board, h)
    if samples is None:
        node, sequence = _multiply(board, y, known, _transform_of(board, x))
        board.answer("y", y, node, other_forms(board, sequence) if sequence else [])
    else:
        parts = [
            board.define(board.fresh(f"{x.name}1", f"{x.name}2"), "n", b.add(*each))
            for each in (lasting, brief)
        ]
        y1, y2 = (t.Call(board.fresh(f"{y.name}1", f"{y.name}2"), (b.N,)) for _ in parts)
        board.step(
            "convolve.split",
            board.say("Convolution is linear, so take the impulses of @x apart from the rest.", x=x),
            *(board.equation(part, board.meanings[part.name].body) for part in parts),
        )
        steady, _ = _multiply(board, y1, known, _transform_of(board, parts[0]))
        if not any(isinstance(line, Equation) and line.sides[0] == y1 for line in board.steps[-1].lines):
            board.step(
                "convolve.steady", "That is the whole response to the rest.", board.equation(y1, steady)
            )
        total = b.add(steady, copies_step(board, samples, h, y2))
        board.define(y.name, "n", total)
        board.step("convolve.add", "Add the two results.", board.equation(y, b.add(y1, y2), total))
        board.answer("y", y, total)
    board.draw(Stems(y, y))


def _multiply(board: Board, y: t.Call, *factors: tuple[str, Spectrum]) -> tuple[t.Node, Sequence | None]:
    (name, banded), (other_name, other) = sorted(factors, key=lambda each: not each[1].bands)
    if (
        not banded.bands
        or banded.impulses
        or any(s.ratio is None or s.ratio.top.terms for s in (banded, other))
    ):
        raise Refused(_NO_CLOSED_FORM)
    gains = {place: _gain(board, banded, place) for place, _ in other.impulses}
    impulses = [(p, tidy(area * gains[p])) for p, area in other.impulses if not is_zero(gains[p])]
    bands = [band for p in banded.bands for q in other.bands if (band := _overlap(board, p, q))]
    smooth = write_bands(board.write, bands)
    product = b.add(smooth, write_impulses(board.write, impulses))
    Y = define_spectrum(board, board.fresh(y.name.capitalize()), smooth)
    on_edges = [p for p in gains if any(equal(p, e) for band in banded.bands for e in (band.low, band.high))]
    board.step(
        "convolve.multiply-spectra",
        "Convolution in time is multiplication in frequency."
        + " A band survives only where both transforms are not zero." * bool(other.bands)
        + " Each impulse is scaled by the gain at its own frequency." * bool(gains)
        + " At the edge of a band, that is the middle of the jump." * bool(on_edges),
        *(
            board.equation(b.call(name, turn(board.write(place))), gain)
            for place, gain in gains.items()
            if place not in on_edges
        ),
        board.equation(Y, *[b.mul(b.call(name, CIRCLE), b.call(other_name, CIRCLE))] * (not gains), product),
    )
    return inverse_steps(board, y, Y, read_period(board, product))


def _gain(board: Board, spectrum: Spectrum, place: Expr) -> Expr:
    total = ZERO
    for band in spectrum.bands:
        for point in (place, -place) if equal(place, sp.pi) else (place,):
            if equal(point, band.low) or equal(point, band.high):
                share = HALF
            else:
                inside = in_order(band.low, point, board.facts) and in_order(point, band.high, board.facts)
                share = ONE * int(inside)
            total += share * band.value.xreplace({omega: point})
    return tidy(total)


def _overlap(board: Board, first: Band, second: Band) -> Band | None:
    low = second.low if in_order(first.low, second.low, board.facts) else first.low
    high = first.high if in_order(first.high, second.high, board.facts) else second.high
    return None if in_order(high, low, board.facts) else Band(low, high, first.value * second.value)
