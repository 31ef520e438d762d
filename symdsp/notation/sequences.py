"""Write sequences in normal form as a textbook would."""

from __future__ import annotations

import math
from fractions import Fraction

import sympy as sp
from sympy import Expr

from symdsp.algebra.balls import rough
from symdsp.algebra.equality import equal, is_real, is_zero
from symdsp.algebra.formula import Formula, Wave
from symdsp.algebra.memory import remembered
from symdsp.algebra.polar_form import polar, split_phasor
from symdsp.algebra.polynomial import Polynomial
from symdsp.algebra.scalars import tidy
from symdsp.algebra.sequence import Piece, Sequence
from symdsp.algebra.symbols import ONE, ZERO, n, released
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.notation.transforms import in_powers
from symdsp.notation.writer import Writer


def step_from(write: Writer, start: Expr) -> Node:
    return b.call("u", write(n - start))


def step_until(write: Writer, stop: Expr) -> Node:
    return b.call("u", write(stop - n))


def impulse_at(write: Writer, place: Expr) -> Node:
    return b.call("delta", write(n - place))


def gate(write: Writer, start: Expr, stop: Expr) -> Node:
    """The steps that keep start ≤ n ≤ stop."""
    if start == stop:
        return impulse_at(write, start)
    if start is -sp.oo:
        return t.ONE if stop is sp.oo else step_until(write, stop)
    return b.sub(step_from(write, start), t.ZERO if stop is sp.oo else step_from(write, stop + 1))


def exponential(write: Writer, base: Expr, index: Node) -> Node:
    """base^index, with e^(jθ) and 1/a taken into the exponent."""
    rest, angle = split_phasor(base)
    turning = b.power(t.E, _times(write, sp.I * angle, index)) if angle != 0 else t.ONE
    if rest.is_Float and equal(rest, ONE):
        return turning
    if isinstance(rest, sp.exp):
        return b.mul(b.power(t.E, _times(write, rest.args[0], index)), turning)
    if rest.is_Pow and rest.base.is_Symbol and rest.exp.is_Integer:
        return b.mul(b.power(write(rest.base), _times(write, rest.exp, index)), turning)
    return b.mul(b.power(write(rest), index), turning)


def _times(write: Writer, factor: Expr, index: Node) -> Node:
    if factor.is_Add:
        return b.mul(write.index(factor), index)
    return t.substitute(write(factor * n), {"n": index})


def write_wave(write: Writer, wave: Wave, index: Node = b.N, phase: Expr = ZERO) -> Node:
    carrier: Node = t.ONE
    if wave.kind != "plain":
        carrier = b.call(wave.kind, b.add(_times(write, wave.angle, index), write(phase)))
    rest = b.mul(exponential(write, wave.radius, index), carrier)
    weights = wave.weights
    lead = weights[weights.degree]
    if index == b.N and wave.radius.is_Symbol and lead.has(wave.radius) and not lead.is_Add:
        if not any(c != 0 for c in weights.coefficients[:-1]):
            return b.mul(_over_one_bar(write, lead, wave.radius, weights.degree), carrier)
    if weights.degree == 0:
        return write.weighted([(weights[0], rest)])[0]
    if weights.is_rational and not write.decimals and sum(c != 0 for c in weights.coefficients) > 1:
        factored = _factored(weights, index)
        if factored is not None and (rest != t.ONE or weights.degree > 1):
            return b.mul(factored, rest)
    elif weights.is_rational and weights.degree > 3:
        return b.mul(_factored(weights, index) or in_powers(write, weights, index), rest)
    if sum(c != 0 for c in weights.coefficients) > 1 and rest != t.ONE:
        if weights[weights.degree].could_extract_minus_sign():
            return b.neg(b.mul(in_powers(write, weights.scaled(-ONE), index), rest))
    return b.mul(in_powers(write, weights, index), rest)


def _over_one_bar(write: Writer, weight: Expr, base: Expr, power: int) -> Node:
    """weight·nᵏ·baseⁿ, with the weight's own powers of the base taken into the exponent."""
    own = weight.as_powers_dict().get(base, ZERO)
    top, bottom = sp.fraction(weight / base**own)
    return b.div(
        b.mul(write(top), b.power(b.N, b.number(power)), b.power(write(base), write(n + own))), write(bottom)
    )


def _factored(weights: Polynomial, index: Node) -> Node | None:
    """(n + 1)(n + 2)/2 or a binomial coefficient, if the polynomial has only rational roots."""
    content, factors = weights.to_flint().factor()
    if any(factor.degree() > 1 for factor, _ in factors):
        return None
    scale = Fraction(int(content.p), int(content.q))
    offsets = sorted(int(factor[0]) for factor, count in factors if factor[1] == 1 and count == 1)
    if weights.degree > 3 and offsets and offsets == list(range(offsets[0], offsets[0] + weights.degree)):
        choose = b.call("binomial", b.add(index, b.number(offsets[-1])), b.number(weights.degree))
        return b.mul(b.number(scale * math.factorial(weights.degree)), choose)
    ordered = sorted(factors, key=lambda pair: abs(pair[0][0]))
    written = (
        b.power(in_powers(Writer(), Polynomial.from_flint(f), index), b.number(int(k))) for f, k in ordered
    )
    return b.div(b.mul(b.number(scale.numerator), *written), b.number(scale.denominator))


def formula_terms(write: Writer, formula: Formula, index: Node = b.N) -> list[Node]:
    waves = list(formula.waves())
    terms = []
    while waves:
        wave = waves.pop(0)
        if wave.kind == "cos" and waves and waves[0].kind == "sin" and waves[0].angle == wave.angle:
            if waves[0].radius == wave.radius:
                terms.append(_sinusoid(write, wave, waves.pop(0), index))
                continue
        terms.append(write_wave(write, wave, index))
    positive = next((term for term in terms if not isinstance(term, t.Neg)), None)
    return terms if positive is None else [positive, *(term for term in terms if term is not positive)]


def _sinusoid(write: Writer, cosine: Wave, sine: Wave, index: Node) -> Node:
    """One cosine with a phase where the phase is plain, else a cosine plus a sine."""
    if all(wave.weights.degree == 0 and is_real(wave.weights[0]) for wave in (cosine, sine)):
        phasor = tidy(cosine.weights[0] - sp.I * sine.weights[0])
        merged = _plain_polar(phasor)
        if merged:
            return write_wave(
                write, Wave(Polynomial((merged[0],)), cosine.radius, "cos", cosine.angle), index, merged[1]
            )
    parts = [
        write_wave(write, Wave(wave.weights, ONE, wave.kind, wave.angle), index) for wave in (cosine, sine)
    ]
    return b.mul(exponential(write, cosine.radius, index), b.add(*parts))


@remembered
def _plain_polar(phasor: Expr) -> tuple[Expr, Expr] | None:
    if phasor.has(sp.Float) and not phasor.free_symbols:
        return polar(phasor)
    angles = {f.args[0] for f in phasor.atoms(sp.Function) if type(f).__name__ in ("Cos", "Sin")}
    for angle in (side * angle for angle in angles for side in (1, -1)):
        turned = phasor * sp.exp(-sp.I * angle)
        if is_real(turned) and not (size := tidy(turned)).has(sp.I):
            return size, angle
    if phasor.free_symbols:
        return None
    point = rough(phasor)
    turn = 12 * math.atan2(point.imag, point.real) / math.pi
    if not abs(turn - round(turn)) < 1e-9:
        return None
    twelfths = sp.Rational(round(turn), 12)
    if phasor.has(sp.Function):
        turned = phasor * sp.exp(-sp.I * sp.pi * twelfths)
        return (size, sp.pi * twelfths) if is_real(turned) and not (size := tidy(turned)).has(sp.I) else None
    size = tidy(phasor * (sp.cos(sp.pi * twelfths) - sp.I * sp.sin(sp.pi * twelfths)))
    return (size, sp.pi * twelfths) if is_zero(sp.im(size)) else None


@remembered
def write_formula(write: Writer, formula: Formula, anchor: Expr = ZERO) -> Node:
    """In powers of n, or of n − anchor where that is shorter."""
    direct = b.add(*formula_terms(write, formula))
    weights = (c for mode in formula.modes for c in mode.weights.coefficients if c != 0)
    below = {ONE if c.is_Number else sp.fraction(c)[1].as_coeff_Mul()[1] for c in weights}
    common = below.pop() if len(below) == 1 else ONE
    if isinstance(direct, t.Add) and common.has(sp.Add) and common.free_symbols:
        direct = b.div(b.add(*formula_terms(write, formula.scaled(common))), write(common))
    if anchor == 0 or anchor.is_infinite or anchor.has(sp.Max, sp.Min):
        return direct
    local = formula.delayed(-anchor)
    shifted = b.add(*formula_terms(write, local, write(n - anchor)))
    if formula.order == 1 and abs(local.modes[0].weights[0]) == 1 != abs(formula.modes[0].weights[0]):
        return shifted
    return min(direct, shifted, key=t.size)


def write_piece(write: Writer, piece: Piece) -> Node:
    if piece.start == piece.stop:
        return b.add(*write.weighted([(piece.formula.at(piece.start), impulse_at(write, piece.start))]))
    anchor = piece.start if piece.start is not -sp.oo else piece.stop + 1
    formula, steps = write_formula(write, piece.formula, anchor), gate(write, piece.start, piece.stop)
    if (
        isinstance(formula, t.Add)
        and steps != t.ONE
        and all(isinstance(term, t.Neg) for term in formula.terms)
    ):
        return b.neg(b.mul(b.add(*map(b.neg, formula.terms)), steps))
    return b.mul(formula, steps)


def _piece_order(piece: Piece) -> tuple[object, ...]:
    edge = piece.start if piece.start is not -sp.oo else piece.stop if piece.stop is not sp.oo else ZERO
    offset, symbolic = released(edge).as_coeff_Add()
    return piece.start != piece.stop, piece.start is -sp.oo, len(symbolic.free_symbols), offset


def write_sequence(write: Writer, sequence: Sequence) -> Node:
    """Impulses first, then right-sided terms, then left-sided ones."""
    numbers = sequence.numbers
    if any(value.has(sp.Float) for value in numbers) and not any(value.free_symbols for value in numbers):
        sequence = sequence.rounded(lambda value: value.is_Rational)  # surds beside decimals help nobody
    return b.add(*(write_piece(write, piece) for piece in sorted(sequence.pieces, key=_piece_order)))


def write_samples(write: Writer, samples: list[tuple[Expr, Expr]], most: int = 40) -> t.Samples | None:
    """As a list that takes in n = 0, if the places are numbers and it is not too long."""
    values = {released(place): value for place, value in samples}
    if not values or not all(place.is_Integer for place in values):
        return None
    first, last = min(0, *map(int, values)), max(0, *map(int, values))
    if last - first >= max(most, 2 * len(values)):
        return None
    return t.Samples(tuple(write(values.get(k, ZERO)) for k in range(first, last + 1)), first)
