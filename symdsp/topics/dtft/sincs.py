"""Transform sincs, with their shifts, products and carriers, into bands of frequency."""

from __future__ import annotations

from dataclasses import dataclass

import sympy as sp
from sympy import Expr

from symdsp.algebra.equality import equal, is_real, is_zero
from symdsp.algebra.formula import Formula
from symdsp.algebra.normalise import NoNormalForm, normalise
from symdsp.algebra.polar_form import polar
from symdsp.algebra.scalars import tidy
from symdsp.algebra.sequence import Piece, Sequence
from symdsp.algebra.spectra import Band, apart, convolved, folded, in_order, omega
from symdsp.algebra.symbols import ONE, ZERO, Impulse, Sin, linear, n
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.notation.sequences import write_formula
from symdsp.notation.spectra import multiple, write_bands, write_elementary
from symdsp.topics.dtft.spectrum import defining_sum, inversion


@dataclass(frozen=True)
class Sinc:
    """sin(cutoff·(n − delay))/(π(n − delay))."""

    cutoff: Expr
    delay: Expr

    def band(self) -> Band:
        return Band(-self.cutoff, self.cutoff, sp.exp(-sp.I * omega * self.delay))

    def node(self, board: Board) -> Node:
        index = board.write(n - self.delay)
        angle = board.write(self.cutoff * n) if self.delay == 0 else b.mul(board.write(self.cutoff), index)
        return b.div(b.call("sin", angle), b.mul(t.PI, index))


@dataclass(frozen=True)
class Product:
    """Sincs times a carrier; or with no sincs, the carrier over n − hole, and `centre` at the hole."""

    sincs: tuple[Sinc, ...]
    carrier: Formula
    hole: Expr = ZERO
    centre: Expr = ZERO


def read_product(board: Board, term: Expr) -> Product:
    """Pair each factor n − d below the bar with a sine that is zero at d."""
    holes: list[Expr] = []
    above: list[Expr] = []
    for factor in sp.Mul.make_args(sp.factor_terms(term) if term.is_Add else term):
        base, count = (
            (factor.base, int(factor.exp)) if factor.is_Pow and factor.exp.is_Integer else (factor, 1)
        )
        line = linear(base, n) if base.has(n) else None
        if count < 0 and line:
            holes += [tidy(-line[1] / line[0])] * -count
            above.append(line[0] ** count)
        else:
            above += [base] * count if count > 0 and base.has(n) else [factor]
    sincs = []
    for hole in list(holes):
        for factor in above:
            line = linear(sp.expand(factor.args[0]), n) if isinstance(factor, Sin) and factor.has(n) else None
            if line and is_real(line[0]) and (turns := tidy((line[0] * hole + line[1]) / sp.pi)).is_Integer:
                side = 1 if in_order(ZERO, line[0], board.facts) else -1
                sincs.append(Sinc(side * line[0], hole))
                above[above.index(factor)] = side * sp.pi * (-1) ** turns
                holes.remove(hole)
                break
    gate = 1 - Impulse(n - holes[0]) if holes else None
    carrier = _carrier(board, sp.Mul(*(f for f in above if f != gate)), term)
    if sincs and not holes:
        return Product(tuple(sincs), carrier)
    if sincs or len(holes) != 1 or not (holes[0].is_integer or holes[0].is_Rational):
        raise NoNormalForm(term)
    if gate in above or not holes[0].is_integer:
        return Product((), carrier, holes[0])
    if not is_zero(carrier.at(holes[0])):
        raise NoNormalForm(term)
    slope = sp.Mul(*above).diff(n).xreplace({n: holes[0]})
    return Product((), carrier, holes[0], tidy(slope))


def sinc_with_a_hole(board: Board, term: Expr) -> tuple[Sequence, Product] | None:
    """Sincs given for n ≠ d are the whole sincs, less an impulse at d."""
    gate = next((f for f in sp.Mul.make_args(term) if isinstance(1 - f, Impulse)), None)
    line = linear((1 - gate).args[0], n) if gate is not None else None
    try:
        product = read_product(board, term / gate) if line else None
    except NoNormalForm:
        return None
    if not line or not product or {sinc.delay for sinc in product.sincs} != {-line[1] / line[0]}:
        return None
    hole = product.sincs[0].delay
    centre = product.carrier.at(hole) * sp.Mul(*(sinc.cutoff / sp.pi for sinc in product.sincs))
    return Sequence.from_samples([(hole, tidy(-centre))]), product


def _carrier(board: Board, expr: Expr, term: Expr) -> Formula:
    pieces = normalise(expr, board.facts).pieces
    if len(pieces) != 1 or pieces[0] != Piece(pieces[0].formula):
        raise NoNormalForm(term)
    if any(m.weights.degree or not equal(board.facts.modulus(m.base), ONE) for m in pieces[0].formula.modes):
        raise NoNormalForm(term)
    return pieces[0].formula


def _tones(carrier: Formula) -> list[tuple[Expr, Expr]]:
    return [(polar(mode.base)[1], mode.weights[0]) for mode in carrier.modes]


def _in_one_period(board: Board, bands: list[Band]) -> tuple[list[Band], str]:
    within = folded(bands, board.facts)
    remark = "" if set(within) == set(bands) else " What lies beyond ±π comes back in from the other side."
    return apart(within, board.facts), remark


def product_steps(board: Board, product: Product) -> list[Band]:
    if not product.sincs:
        return _over_n(board, product)
    for sinc in dict.fromkeys(product.sincs):
        _lowpass(board, sinc)
    bands = [product.sincs[0].band()]
    for sinc in product.sincs[1:]:
        bands = [part for band in bands for part in convolved(band, sinc.band(), board.facts)]
    counts = {sinc: product.sincs.count(sinc) for sinc in product.sincs}
    signal = b.mul(*(b.power(sinc.node(board), b.number(count)) for sinc, count in counts.items()))
    bands, remark = _in_one_period(board, bands)
    if product.sincs[1:] or remark:
        text = (
            "A product in time is $1/(2 pi)$ times the convolution of the spectra. Slide one rectangle over "
            "the other: the overlap grows, holds while one covers the other, and shrinks."
            if product.sincs[1:]
            else "The transform has period $2 pi$, and this band is wider than that."
        )
        board.step(
            "dtft.product",
            text + remark,
            board.equation(defining_sum(signal), write_bands(board.write, bands)),
        )
    tones = _tones(product.carrier)
    moved = [
        Band(band.low, band.high, weight * band.value).shifted(place)
        for place, weight in tones
        for band in bands
    ]
    bands, remark = _in_one_period(board, moved)
    if [place for place, _ in tones] != [0]:
        carrier = write_formula(board.write, product.carrier)
        each = b.add(*(write_formula(board.write, Formula((mode,))) for mode in product.carrier.modes))
        board.step(
            "dtft.modulation",
            board.say(
                "A factor $e^(j theta n)$ moves the spectrum by $theta$, so @carrier puts a copy at @places."
                + remark,
                carrier=carrier,
                places=[place for place, _ in tones],
            ),
            board.equation(carrier, each),
            board.equation(defining_sum(b.mul(carrier, signal)), write_bands(board.write, bands)),
        )
    return bands


def _lowpass(board: Board, sinc: Sinc) -> None:
    band, write = sinc.band(), board.write
    fits = in_order(sinc.cutoff, sp.pi, board.facts)
    pair = board.equation(defining_sum(sinc.node(board)), write_bands(write, [band]))
    board.step(
        "dtft.sinc",
        board.say(
            "A sinc dies away too slowly to sum directly. Work backward: it is what the inversion integral "
            "gives for a band up to @cutoff@delay. At the band's edges the sum takes the middle of the jump.",
            cutoff=sinc.cutoff,
            delay=board.say(", with a delay of @delay", delay=sinc.delay) if sinc.delay != 0 else "",
        ),
        board.equation(
            inversion(write_elementary(write, band.value), (write(band.low), write(band.high))),
            sinc.node(board),
        ),
        *[pair] * fits,
    )


def _over_n(board: Board, product: Product) -> list[Band]:
    write, hole = board.write, product.hole
    delay = sp.exp(-sp.I * omega * hole)
    if hole.is_integer:
        shape = sp.I * (omega - sp.pi) * delay
        basic: Node = t.Cases((write(1 / (n - hole)),), (t.Rel((b.N, write(hole)), ("!=",)),), t.ZERO)
    else:
        shape = tidy(2 * sp.pi * sp.I / (sp.exp(-2 * sp.pi * sp.I * hole) - 1)) * delay
        basic = write(1 / (n - hole))
    moved = [
        Band(ZERO, 2 * sp.pi, weight * shape).shifted(place) for place, weight in _tones(product.carrier)
    ]
    bands, _ = _in_one_period(board, [*moved, Band(-sp.pi, sp.pi, product.centre * delay)])
    board.step(
        "dtft.reciprocal",
        board.say(
            "Work backward from the inversion integral, taken over $0 < omega < 2 pi$, to get the "
            "transform of "
            "@basic. Each exponential $e^(j theta n)$ in @carrier then moves a copy of that by "
            "$theta$.@centre",
            basic=write(1 / (n - hole)),
            carrier=write_formula(write, product.carrier),
            centre=board.say(
                " The limit @value at $n = @hole$ adds one impulse.", value=product.centre, hole=hole
            )
            if product.centre != 0
            else "",
        ),
        board.equation(inversion(write_elementary(write, shape), (t.ZERO, multiple(2 * ONE, t.PI))), basic),
    )
    return bands
