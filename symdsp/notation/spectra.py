"""Write functions of ω: powers of e^(jω), sums of cosines, bands and impulses."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

import sympy as sp
from sympy import Expr

from symdsp.algebra.equality import is_real
from symdsp.algebra.polar_form import split_phasor
from symdsp.algebra.ratio import Ratio, Taps, delay_order
from symdsp.algebra.scalars import conjugate, parts, tidy, total
from symdsp.algebra.spectra import Band, collected, omega, polynomial, terms_of
from symdsp.algebra.symbols import ZERO, Cos, Sin, released
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.notation.writer import Writer

OMEGA = t.Sym("omega")
CIRCLE = t.Pow(t.E, t.Mul((t.J, OMEGA)))
PERIOD = (t.Neg(t.PI), t.PI)
_MOST_TERMS = 12


def multiple(count: Expr, angle: Node = OMEGA) -> Node:
    """count·angle, as in 5ω/2 and ω(M + 1)/2."""
    count = released(count)
    if count.could_extract_minus_sign() and (
        not count.is_Add or all(a.as_coeff_Mul()[0] < 0 for a in count.args)
    ):
        return b.neg(multiple(-count, angle))
    share, rest = count.as_content_primitive() if count != 0 else (ZERO, ZERO)
    if share.q > 12:
        return b.mul(Writer(4)(count), angle)
    return b.div(b.mul(b.number(share.p), angle, Writer()(rest)), b.number(share.q))


def turn(angle: Node) -> Node:
    """e^(j·angle)."""
    inner = angle.operand if isinstance(angle, t.Neg) else angle
    times_j = b.div(b.mul(t.J, inner.top), inner.bottom) if isinstance(inner, t.Div) else b.mul(t.J, inner)
    return b.power(t.E, b.neg(times_j) if isinstance(angle, t.Neg) else times_j)


def delay_factor(delay: Expr, angle: Node = OMEGA) -> Node:
    return turn(b.neg(multiple(delay, angle)))


def write_on_circle(write: Writer, taps: Taps, side: int = 1) -> Node:
    """With e^(jω) for z, or e^(−jω) if `side` is −1."""
    terms = write.weighted((weight, delay_factor(side * delay)) for delay, weight in taps.terms)
    return b.add(*terms)


def write_response(write: Writer, ratio: Ratio, side: int = 1) -> Node:
    below = (b.power(write_on_circle(write, factor, side), b.number(count)) for factor, count in ratio.bottom)
    return b.div(write_on_circle(write, ratio.top, side), b.mul(*below))


def shortened(node: Node) -> Node:
    """With dots in each long sum."""
    node = t.map_children(node, shortened)
    return b.elide(node.terms, _MOST_TERMS) if isinstance(node, t.Add) else node


def as_phasor(weight: Expr) -> tuple[Expr, Expr] | None:
    """(r, θ) if the weight is r·e^(jθ) for an angle θ that stands in it."""
    rest, angle = split_phasor(weight)
    if angle != 0 and is_real(rest):
        return rest, angle
    angles = sorted({wave.args[0] for wave in weight.atoms(Cos, Sin)}, key=str) if weight.has(sp.I) else []
    for angle in (side * each for each in angles for side in (1, -1)):
        if not (size := tidy(weight * sp.exp(-sp.I * angle))).has(sp.I):
            return size, angle
    return None


def sinusoids(write: Writer, taps: Taps, imaginary: bool = False) -> list[tuple[Expr, Node]]:
    """The real or imaginary part of Σ c·e^(−jωd), as weights and their cosines and sines."""
    gathered: dict[Expr, list[Expr]] = {}
    for delay, weight in taps.terms:
        back = delay_order(sp.expand(-delay)) > delay_order(delay)
        mirror = -conjugate(weight) if imaginary else conjugate(weight)
        gathered.setdefault(sp.expand(-delay) if back else delay, []).append(mirror if back else weight)
    found: list[tuple[Expr, Node]] = []
    for delay in sorted(gathered, key=delay_order):
        weight, angle = total(gathered[delay]), multiple(delay)
        if delay == 0:
            found.append((parts(weight)[imaginary], t.ONE))
        elif phasor := as_phasor(weight):
            shifted = b.add(angle, write(-phasor[1]))
            found.append(
                (-phasor[0], b.call("sin", shifted)) if imaginary else (phasor[0], b.call("cos", shifted))
            )
        else:
            across, up = parts(weight)
            weights = (up, -across) if imaginary else (across, up)
            found += zip(weights, (b.call("cos", angle), b.call("sin", angle)), strict=True)
    return [(weight, wave) for weight, wave in found if weight != 0]


def real_part(write: Writer, taps: Taps) -> Node:
    return b.add(*write.weighted(sinusoids(write, taps)))


def imaginary_part(write: Writer, taps: Taps) -> Node:
    return b.add(*write.weighted(sinusoids(write, taps, imaginary=True)))


def write_elementary(write: Writer, value: Expr) -> Node:
    """A sum of polynomials in ω, each with its delay."""
    terms = terms_of(value)
    if len(terms) > 1 and all(set(each) == {0} and is_real(d) for d, each in terms.items()):
        taps = Taps.of((delay, each[0]) for delay, each in terms.items())
        if not sinusoids(write, taps, imaginary=True):
            return real_part(write, taps)
    factors = ((d, delay_factor(d) if is_real(d) else write(sp.exp(-sp.I * d * omega))) for d in terms)
    return b.add(*(b.mul(write(polynomial(terms[d])), factor) for d, factor in factors))


def between(write: Writer, low: Expr, middle: Node, high: Expr) -> Node:
    return t.Rel((write(low), middle, write(high)), ("<=" if low == -sp.pi else "<", "<="))


def write_bands(write: Writer, bands: Sequence[Band], each: Callable[[Expr], Node] | None = None) -> Node:
    """Cases, with a band and its mirror image as one case in |ω|. `each` writes a band's value."""
    each = each or (lambda value: write_elementary(write, value))
    size = b.call("abs", OMEGA)
    values: list[Node] = []
    conditions: list[Node] = []
    pending = list(bands)
    while pending:
        band = pending.pop()
        value, condition = each(band.value), between(write, band.low, OMEGA, band.high)
        twin = next((o for o in pending if (o.low, o.high) == (-band.high, -band.low)), None)
        joined = band.low == -band.high or (twin is not None and each(twin.value) == value)
        if not joined and twin and collected(twin.value.xreplace({omega: -omega}) - band.value) == 0:
            joined, value = True, t.substitute(value, {"omega": size})
        if joined:
            pending = [other for other in pending if other is not twin]
            whole = twin is None or band.low == 0
            if whole and band.high == sp.pi and not pending and not values and bands[0].low == -sp.pi:
                return value
            condition = (
                t.Rel((size, write(band.high)), ("<=",))
                if whole
                else between(write, band.low, size, band.high)
            )
        if value != t.ZERO:
            values.insert(0, value)
            conditions.insert(0, condition)
    return t.Cases(tuple(values), tuple(conditions), t.ZERO) if values else t.ZERO


def offset_from(write: Writer, place: Expr) -> Node:
    """ω − place."""
    return b.add(OMEGA, write(-place))


def write_impulses(write: Writer, impulses: Iterable[tuple[Expr, Expr]]) -> Node:
    return b.add(
        *write.weighted((area, b.call("delta", offset_from(write, place))) for place, area in impulses)
    )
