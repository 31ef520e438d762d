"""Sequences beyond the normal form that have a named pair: aⁿ/n, aⁿ/n!, binomial weights and combs."""

from __future__ import annotations

import itertools
from dataclasses import dataclass, replace

import sympy as sp
from sympy import Expr

from symdsp.algebra.facts import Facts
from symdsp.algebra.formula import Formula, Mode
from symdsp.algebra.normalise import NoNormalForm, normalise
from symdsp.algebra.polar_form import tidy_base
from symdsp.algebra.polynomial import Polynomial
from symdsp.algebra.samples import value_at
from symdsp.algebra.scalars import power, tidy
from symdsp.algebra.sequence import Piece, Sequence
from symdsp.algebra.symbols import ONE, ZERO, Impulse, Multiple, Step, linear, n, released, z
from symdsp.base.limits import require_degree
from symdsp.topics.ztransform.pairs import basic_transform


@dataclass(frozen=True)
class NamedPair:
    """weight·g[n − delay], or weight·g[delay − n] if `mirrored`, where g has the given transform."""

    rule: str
    sequence: Expr
    transform: Expr
    radius: Expr  # the transform of g converges outside it
    weight: Expr = ONE
    delay: Expr = ZERO
    mirrored: bool = False

    @property
    def placed_sequence(self) -> Expr:
        return self.sequence.xreplace({n: self.delay - n if self.mirrored else n - self.delay})

    @property
    def oriented_transform(self) -> Expr:
        return self.transform.xreplace({z: 1 / z}) if self.mirrored else self.transform


def separate(expr: Expr, facts: Facts) -> tuple[Sequence, list[NamedPair]]:
    """An expression as a sequence in normal form plus named pairs."""
    if not any(
        comb.args[1] != 2 or not expr.atoms(sp.Pow) <= _whole_powers(expr) for comb in expr.atoms(Multiple)
    ):
        try:
            return normalise(expr, facts), []
        except NoNormalForm:
            pass
    holed = {term: hole for term in sp.Add.make_args(expr) if (hole := _excluded_pole(term)) is not None}
    regular, named = _separated(expr - sp.Add(*holed), facts)
    for term, hole in holed.items():
        more, pairs = _separated(term, facts)
        regular, named = regular + more - more.within(hole, hole, facts), named + pairs
    return regular, named


def _excluded_pole(term: Expr) -> Expr | None:
    """The d of a term given for n ≠ d that divides by zero there: it is then 0, and not its limit."""
    for factor in sp.Mul.make_args(term):
        if isinstance(1 - factor, Impulse) and (line := linear((1 - factor).args[0], n)):
            hole = -line[1] / line[0]
            if (term / factor).xreplace({n: hole}).has(sp.nan, sp.zoo):
                return hole
    return None


def _separated(expr: Expr, facts: Facts) -> tuple[Sequence, list[NamedPair]]:
    regular, named = Sequence(), []
    for kernel, carrier in _by_kernel(expr, facts).items():
        if kernel == 1:
            regular += carrier
            continue
        apart = carrier.disjoint(facts, trim=False)
        for piece in (carrier if apart is None else apart).pieces:
            for half in _halves(piece):
                more, pairs = _transform_piece(kernel, half, facts)
                regular += more
                named += pairs
    return regular, named


def _whole_powers(expr: Expr) -> set[Expr]:
    """The powers that are not like a^(n/2), which is meant only at every other n."""
    return {p for p in expr.atoms(sp.Pow) if not p.exp.has(n) or p.exp.coeff(n).is_Integer}


def _by_kernel(expr: Expr, facts: Facts) -> dict[Expr, Sequence]:
    """For each factor that has no normal form, the sequence that it multiplies."""
    found: dict[Expr, Sequence] = {}
    for term in sp.Add.make_args(expr):
        kernel, carrier = ONE, ONE
        for factor in sp.Mul.make_args(term):
            try:
                if factor.has(Multiple):
                    raise NoNormalForm(factor)
                normalise(factor, facts)
                carrier *= factor
            except NoNormalForm:
                kernel *= factor
        bars = next((part for part in kernel.atoms(sp.Abs) if part.args[0] == n), None)
        total = next((factor for factor in sp.Mul.make_args(kernel) if factor.is_Add), None)
        if bars is not None:
            split = term.xreplace({bars: n}) * Step(n) + term.xreplace({bars: -n}) * Step(-n - 1)
            parts = _by_kernel(split, facts)
        elif total is not None:
            parts = _by_kernel(sp.Add(*(term / total * each for each in total.args), evaluate=False), facts)
        else:
            parts = {kernel: normalise(carrier, facts)}
        for key, sequence in parts.items():
            found[key] = found.get(key, Sequence()) + sequence
    return found


def _halves(piece: Piece) -> list[Piece]:
    if piece.start is -sp.oo and piece.stop is sp.oo:
        return [Piece(piece.formula, ZERO, sp.oo), Piece(piece.formula, -sp.oo, -ONE)]
    return [piece]


def _samples(kernel: Expr, formula: Formula, first: Expr, last: Expr, sign: int = 1) -> Sequence:
    count = released(last - first + 1)
    if not count.is_Integer:
        raise NoNormalForm(kernel)
    require_degree(int(count))
    product = sign * kernel * formula.expression()
    return Sequence.from_samples((first + k, value_at(product, first + k)) for k in range(count))


def _transform_piece(kernel: Expr, piece: Piece, facts: Facts) -> tuple[Sequence, list[NamedPair]]:
    if piece.start is -sp.oo:
        flipped = Piece(piece.formula.reversed(), -piece.stop, sp.oo)
        regular, pairs = _transform_piece(kernel.xreplace({n: -n}), flipped, facts)
        return regular.reversed(), [replace(pair, delay=-pair.delay, mirrored=True) for pair in pairs]
    if isinstance(kernel, Multiple):
        late = [] if piece.stop is sp.oo else _comb(kernel, -piece.formula, piece.stop + 1, facts)
        if piece.is_finite and released(piece.length).is_Integer:
            return _samples(kernel, piece.formula, piece.start, piece.stop), []
        if late:
            raise NoNormalForm(kernel)
        return Sequence(), _comb(kernel, piece.formula, piece.start, facts)
    if isinstance(kernel, sp.binomial):
        return _binomial(kernel, piece, facts)
    if piece.is_finite:
        return _samples(kernel, piece.formula, piece.start, piece.stop), []
    if kernel.is_Pow and kernel.exp == -1 and isinstance(kernel.base, sp.factorial):
        return _factorial(kernel, piece, facts)
    if kernel.is_rational_function(n):
        return _reciprocals(kernel, piece, facts)
    raise NoNormalForm(kernel)


def _from_start(kernel: Expr, formula: Formula, start: Expr, natural: Expr) -> Sequence:
    """What to add to a pair that begins at `natural`, so that it begins at `start`."""
    if (natural - start).is_nonnegative:
        return _samples(kernel, formula, start, natural - 1)
    return _samples(kernel, formula, natural, start - 1, sign=-1)


def _reciprocals(kernel: Expr, piece: Piece, facts: Facts) -> tuple[Sequence, list[NamedPair]]:
    """Σ pᵐ z⁻ᵐ/m = −log(1 − pz⁻¹), for each simple fraction of the kernel."""
    top, bottom = (sp.Poly(part, n) for part in sp.together(kernel).as_numer_denom())
    places = sp.roots(bottom, filter="Z")
    if len(places) != bottom.degree() or top.degree() >= bottom.degree():
        raise NoNormalForm(kernel)
    start = facts.largest([piece.start, *(place + 1 for place in places)])
    regular, pairs = _samples(kernel, piece.formula, piece.start, start - 1), []
    for place in sorted(places):
        local = piece.formula.scaled(top.eval(place) / bottom.diff().eval(place)).delayed(-place)
        for mode in local.modes:
            p, weight = mode.base, mode.weights[0]
            polynomial = Formula.of([Mode(p, Polynomial.of(mode.weights.coefficients[1:]))])
            regular += Sequence.on(polynomial.delayed(place), start)
            if weight != 0:
                sequence = p**n / n * Step(n - 1)
                pairs.append(NamedPair("log", sequence, -sp.log(1 - p / z), facts.modulus(p), weight, place))
                regular += _from_start(
                    1 / (n - place), Formula.term(weight, p).delayed(place), start, place + 1
                )
    return regular, pairs


def _factorial(kernel: Expr, piece: Piece, facts: Facts) -> tuple[Sequence, list[NamedPair]]:
    """Σ pᵐ z⁻ᵐ/m! = exp(pz⁻¹); a power of m first cancels against the factorial."""
    line = linear(kernel.base.args[0], n)
    if line and line[0] == -1:
        return _samples(kernel, piece.formula, piece.start, line[1]), []
    if line is None or line[0] != 1:
        raise NoNormalForm(kernel)
    place, pairs = -line[1], []
    for mode in piece.formula.delayed(-place).modes:
        values = [mode.weights.at(sp.Integer(m)) for m in range(mode.weights.degree + 1)]
        for k in range(len(values)):
            weight = tidy(values[0] * mode.base**k / sp.factorial(k))
            values = [after - before for before, after in itertools.pairwise(values)]
            if weight != 0:
                sequence = mode.base**n / sp.factorial(n) * Step(n)
                pairs.append(NamedPair("exp", sequence, sp.exp(mode.base / z), ZERO, weight, place + k))
    return _from_start(kernel, piece.formula, facts.largest([piece.start, place]), place), pairs


def _binomial(kernel: Expr, piece: Piece, facts: Facts) -> tuple[Sequence, list[NamedPair]]:
    top, bottom = kernel.args
    if any(mode.weights.degree for mode in piece.formula.modes):
        raise NoNormalForm(kernel)
    if not top.has(n) and bottom == n and piece.start == 0 and (piece.stop is sp.oo or piece.stop == top):
        ends = top.is_integer and top.is_nonnegative
        return Sequence(), [
            NamedPair(
                "binomial",
                kernel * m.base**n * Step(n),
                (1 + m.base / z) ** top,
                ZERO if ends else facts.modulus(m.base),
                m.weights[0],
            )
            for m in piece.formula.modes
        ]
    count = bottom if not bottom.has(n) else sp.expand(top - bottom)
    place = sp.expand(n + count - top)
    if (
        count.has(n)
        or place.has(n)
        or piece.is_finite
        or not facts.at_most(place - count, piece.start)
        or not facts.at_most(piece.start, place)
    ):
        if piece.is_finite:
            return _samples(kernel, piece.formula, piece.start, piece.stop), []
        raise NoNormalForm(kernel)
    weights = sp.binomial(n + count, count if not bottom.has(n) else n)
    return Sequence(), [
        NamedPair(
            "binomial",
            weights * m.base**n * Step(n),
            (1 - m.base / z) ** -(count + 1),
            facts.modulus(m.base),
            m.weights[0],
            place,
        )
        for m in piece.formula.delayed(-place).modes
    ]


def _comb(kernel: Expr, formula: Formula, start: Expr, facts: Facts) -> list[NamedPair]:
    """Keep every M-th sample: with n = first + Mk it is a transform in z^M."""
    line, period = linear(kernel.args[0], n), kernel.args[1]
    if line is None or abs(line[0]) != 1:
        raise NoNormalForm(kernel)
    offset = released(-line[0] * line[1] - start)
    if offset != 0 and not (offset.is_Integer and period.is_Integer) and offset + 1 != 0:
        raise NoNormalForm(kernel)
    first = start + (offset % period if period.is_Integer else ZERO if offset == 0 else period - 1)
    pairs = []
    for mode in formula.delayed(-first).modes:
        base = tidy_base(sp.powdenest(power(mode.base, period), force=True))
        wave = Formula.term(base=base).waves()[0]
        for k, weight in enumerate(mode.weights.coefficients):
            rational = basic_transform(wave, k).ratio()
            spread = (rational.top.expression() / (1 - base / z) ** (k + 1)).xreplace({z: z**period})
            sequence = (n / period) ** k * base ** (n / period) * Multiple(n, period) * Step(n)
            if weight != 0:
                radius = facts.modulus(base) ** (1 / period)
                pairs.append(NamedPair("comb", sequence, spread, radius, tidy(weight * period**k), first))
    return pairs
