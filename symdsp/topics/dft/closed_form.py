"""The DFT of a formula, as a formula: a geometric sum for each exponential, and the bins where it fails."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise

import sympy as sp
from sympy import Expr

from symdsp.algebra.equality import equal
from symdsp.algebra.facts import Facts
from symdsp.algebra.formula import Formula, Mode
from symdsp.algebra.polar_form import polar
from symdsp.algebra.scalars import tidy
from symdsp.algebra.sequence import Piece, Sequence
from symdsp.algebra.symbols import ONE, ZERO, Cos, Sin, n, released
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.topics.dft.desk import Desk, Direction, item
from symdsp.topics.dft.framing import Frame


def pieces_of(frame: Frame) -> list[Piece] | None:
    """The formulas to sum, each with its range. Where a range is symbolic, it is supposed to fit."""
    sequence, facts, N = frame.signal.over_one_period(frame.N), frame.signal.board.facts, frame.N
    if sequence is None:
        return None
    pieces = [Piece(p.formula, released(p.start), released(p.stop)) for p in sequence.pieces]
    if frame.wraps and frame.signal.extent:
        first, last = frame.signal.extent
        if not (first + last + N).is_Integer and not (last.is_Integer and N.is_Integer):
            facts.suppose(last - first + 1, "<=", N)
            facts.suppose(last + 1, "<=", N)
            facts.suppose(-first, "<=", N)
        return _apart(Sequence(tuple(pieces)), frame)
    for piece in pieces:
        # A step that switches on may do so at N; an impulse or a last sample must come before it.
        edges = (piece.start, N if piece.stop is sp.oo else N - 1), (piece.stop, N - 1)
        for edge, top in (pair for pair in edges if not pair[0].is_infinite):
            if facts.less(edge, ZERO) is None:
                facts.suppose(ZERO, "<=", edge)
            if facts.at_most(edge, top) is None:
                _suppose_at_most(facts, edge, top)
    return _apart(Sequence(tuple(pieces)).within(ZERO, N - 1, facts), frame)


def _suppose_at_most(facts: Facts, low: Expr, high: Expr) -> None:
    """Stated with no minus sign: L ≤ N for L − 1 ≤ N − 1."""
    gap = sp.expand(high - low)
    left = -sp.Add(*(term for term in sp.Add.make_args(gap) if term.could_extract_minus_sign()))
    facts.suppose(left, "<=", gap + left)


def _apart(sequence: Sequence, frame: Frame) -> list[Piece] | None:
    if any(piece.start != piece.stop for piece in sequence.pieces):
        sequence = sequence.disjoint(frame.signal.board.facts, trim=False) or sequence
    return list(sequence.pieces) if all(piece.is_finite for piece in sequence.pieces) else None


@dataclass(frozen=True)
class Series:
    """Σ weights(i)·(base·W^(±io))^i over one piece, where i is the inner index and o the outer."""

    desk: Desk
    way: Direction
    mode: Mode
    start: Expr
    stop: Expr

    @property
    def outer(self) -> Expr:
        return sp.Symbol(self.way.outer, integer=True)

    @property
    def count(self) -> Expr:
        return self.stop - self.start + 1

    @property
    def angle(self) -> Expr | None:
        """The angle of a base on the unit circle."""
        radius, angle = polar(self.mode.base)
        return angle if equal(radius, ONE) else angle + sp.pi if equal(radius, -ONE) else None

    def write(self, value: Expr) -> Node:
        return self.desk.board.write(released(value))

    def weight(self, index: Expr) -> Expr:
        return sp.Add(*(released(c) * index**i for i, c in enumerate(self.mode.weights.coefficients)))

    def phasor(self, exponent: Expr) -> Node:
        """The twiddle factor to this power, without whole turns."""
        N = self.desk.N
        if N.is_Integer and exponent.is_Integer:
            exponent = exponent % N if abs(exponent) >= N else exponent
        elif not N.is_Integer and sp.expand(exponent - N).is_Integer:
            exponent = sp.expand(exponent - N)
        return self.write(sp.exp(-2 * sp.pi * sp.I * self.way.sign * self.outer * exponent / N))

    def ratio_to(self, exponent: Expr, weight: Expr = ONE) -> Node:
        base = self.mode.base
        if self.angle is None and exponent.is_Integer and abs(exponent) > 8:
            return b.mul(
                self.write(weight), t.Pow(self.write(base), self.write(exponent)), self.phasor(exponent)
            )
        if self.angle is not None and exponent == 1 and weight == 1 and self.closes:
            turn = 2 * sp.pi * self.way.sign / self.desk.N
            return self.write(sp.exp(-sp.I * turn * (self.outer - sp.expand(self.angle / turn))))
        raised = base**exponent if self.angle is None or base == -1 else _turned(self.angle * exponent)
        return b.mul(self.write(weight * raised), self.phasor(exponent))

    def written(self) -> Node:
        """The sum as it stands."""
        index = t.Sym(self.way.inner)
        weight = t.substitute(self.write(self.weight(n)), {"n": index})
        body = b.mul(weight, t.Pow(self.ratio_to(ONE), index))
        return t.Bind("sum", body, index.name, (self.write(self.start), self.write(self.stop)))

    def special_bin(self) -> Expr | None:
        """The index at which the ratio is 1, if there can be one."""
        facts, N, angle = self.desk.board.facts, self.desk.N, self.angle
        if angle is None:
            radius = polar(self.mode.base)[0]
            for unit in (ONE, -ONE) if radius.free_symbols else ():
                facts.suppose(radius, "!=", unit)
            return None
        place = sp.expand(self.way.sign * angle * N / (2 * sp.pi))
        if any(not symbol.is_integer for symbol in place.free_symbols) or place.has(sp.pi):
            if angle.free_symbols:
                facts.suppose(Sin(sp.expand(angle * N / 2)), "!=", ZERO)
            return None
        if place.is_number:
            if not place.is_Integer:
                return None
            if N.is_Integer:
                return place % N
        if facts.less(place, ZERO) or (facts.less(place, ZERO) is None and place.could_extract_minus_sign()):
            facts.suppose(ZERO, "<", -place)
            place = sp.expand(place + N)
        if not (place / N).is_Rational:
            facts.suppose(ZERO, "<=", place)
            facts.suppose(place, "<", N)
        return place

    def differences(self, index: Expr) -> list[Expr]:
        """The weight at `index`, and its forward differences there."""
        row, found = [self.weight(index + i) for i in range(self.mode.weights.degree + 1)], []
        while row:
            found.append(tidy(sp.expand(row[0])))
            row = [after - before for before, after in pairwise(row)]
        return found

    def at_special_bin(self) -> Expr:
        terms = (
            d * sp.expand_func(sp.binomial(self.count, i + 1))
            for i, d in enumerate(self.differences(self.start))
        )
        total = sp.Add(*terms)
        return sp.factor(total) if self.mode.weights.degree else total

    def quotient(self) -> Node:
        """The sum where the ratio is not 1. Summing by parts gives a term for each difference."""
        below, terms = b.sub(t.ONE, self.ratio_to(ONE)), []
        scale = self.weight(ZERO) if not self.mode.weights.degree else ONE
        ends = zip(self.differences(self.start), self.differences(self.stop + 1), strict=True)
        for i, (first, last) in enumerate(ends):
            first, last = (ONE, ONE) if scale != 1 else (first, last)
            if self.closes:
                above = self.ratio_to(self.start + i, sp.factor(first - last))
            elif (
                self.count == self.desk.N
                and self.angle is not None
                and _turned(self.angle * self.count) == -1
            ):
                above = self.ratio_to(self.start + i, sp.factor(first + last))
            else:
                above = b.sub(self.ratio_to(self.start + i, first), self.ratio_to(self.stop + 1 + i, last))
            terms.append(b.div(above, b.power(below, b.number(i + 1))))
        return b.mul(self.write(scale), b.add(*terms))

    @property
    def closes(self) -> bool:
        """Whether the ratio to the power of the number of terms is 1 in every bin."""
        whole = self.count == self.desk.N and self.angle is not None
        return bool(whole and _turned(self.angle * self.count) == 1)

    def in_sines(self) -> Node | None:
        """A pulse's sum with half its angle taken out, which leaves a real ratio of sines."""
        if self.mode.base != 1 or self.mode.weights.degree or self.closes:
            return None
        half = sp.pi * self.outer / self.desk.N
        delay = sp.exp(-sp.I * self.way.sign * half * (self.start + self.stop))
        sines = b.div(*(b.call("sin", self.write(angle)) for angle in (half * self.count, half)))
        return b.mul(self.write(self.weight(ZERO)), self.write(delay), sines)


def _turned(angle: Expr) -> Expr:
    terms = sp.Add.make_args(sp.expand(angle))
    return sp.exp(sp.I * sp.Add(*(term for term in terms if not (term / (2 * sp.pi)).is_integer)))


def work(desk: Desk, pieces: list[Piece], way: Direction) -> Node:
    """Write the steps, and return the transform as a formula in the outer index."""
    every = [Series(desk, way, mode, p.start, p.stop) for p in pieces for mode in p.formula.modes]
    target, scale = item(way.target, way.outer), 1 / desk.N if way.is_inverse else ONE

    def scaled(terms: list[Node]) -> Node:
        return b.mul(desk.board.write(scale), b.add(*terms))

    def single(series: Series) -> Node:
        return series.ratio_to(series.start, tidy(series.weight(series.start)))

    sums = [series for series in every if series.count != 1]
    opening = scaled([single(series) if series.count == 1 else series.written() for series in every])
    if not sums:
        text = "Only the samples that are not zero leave a term."
    elif any(_is_sinusoid(part) for part in t.walk(desk.board.meanings[way.source].body)):
        text = "Write each sinusoid as two exponentials by Euler's formula, and gather the powers of $@i$."
    else:
        text = "Put in the formula where it is not zero, and gather the powers of $@i$."
    forms = [opening, *(_as_sinusoids(desk, every) if way.is_inverse and not sums else ())]
    text += " Conjugate terms join into sinusoids." * (len(forms) > 1)
    desk.step("dft.gather", text, desk.equation(target, *forms, over=way.outer), i=t.Sym(way.inner))
    if not sums:
        return forms[-1]
    if all(series.closes and not series.mode.weights.degree for series in every):
        desk.step(
            "dft.orthogonality",
            "Where a ratio is 1, the @N terms simply add up. At every other $@i$ they go evenly round the "
            "circle, and cancel.",
            *(desk.equation(series.written(), _impulse(series), over=way.outer) for series in every),
            N=desk.N,
            i=t.Sym(way.outer),
        )
        result = b.add(*(_impulse(series, scale) for series in every))
    else:
        terms = [single(series) if series.count == 1 else _summed(series) for series in every]
        result = _gathered(desk, terms, scale)
    if len(every) > 1 or way.is_inverse:
        text = "Add the terms" * (len(every) > 1) + " and divide by @N" * way.is_inverse + "."
        text = text if len(every) > 1 else "Divide by @N."
        desk.step("dft.add", text, desk.equation(target, result, over=way.outer), N=desk.N)
    return result


def _as_sinusoids(desk: Desk, bins: list[Series]) -> list[Node]:
    """The inverse DFT of single bins in real terms, if it is real."""
    N, terms = desk.N, []
    for each in bins:
        upper = 2 * each.start > N if (each.start + N).is_Integer else each.start.has(N)
        base = sp.exp(2 * sp.pi * sp.I * sp.expand(each.start - N if upper else each.start) / N)
        terms.append(Formula.term(each.weight(each.start) / N, base))
    real = Formula.sum(terms).expression()
    return [desk.board.write(real)] if real.has(Cos, Sin) and not real.has(sp.I) else []


def _is_sinusoid(node: Node) -> bool:
    return isinstance(node, t.Call) and node.name in ("cos", "sin") and "n" in t.free_names(node)


def drop_implied_conditions(facts: Facts) -> None:
    """Of N ≥ 2 and N ≥ 3, state only the second."""
    for condition in list(facts.conditions):
        others = [relation for relation in facts.relations if relation is not condition]
        if Facts(others).signs(condition.gap) <= condition.allowed:
            facts.conditions.remove(condition)
            facts.relations[:] = others


def _gathered(desk: Desk, terms: list[Node], scale: Expr) -> Node:
    """The scaled sum. A single special bin is set apart for the whole of it."""
    factor = desk.board.write(scale)
    cases = [term for term in terms if isinstance(term, t.Cases)]
    if len(cases) < len(terms) or len({term.conditions for term in cases}) != 1:
        # As a product of one factor, a set of cases is printed in brackets.
        fenced = (t.Mul((term,)) if isinstance(term, t.Cases) else term for term in terms)
        return b.mul(factor, b.add(*(fenced if len(terms) > 1 else terms)))
    special = desk.board.write(tidy(scale * sp.Add(*(desk.board.exact(term.values[0]) for term in cases))))
    return t.Cases((special,), cases[0].conditions, b.mul(factor, b.add(*(term.otherwise for term in cases))))


def _impulse(series: Series, scale: Expr = ONE) -> Node:
    place = series.special_bin()
    if place is None:
        raise Refused("The bins of this sinusoid cannot be placed. Give numbers for its frequency and N.")
    index = b.sub(t.Sym(series.way.outer), series.write(place)) if place.is_Atom else None
    gate = b.call("delta", index or series.write(series.outer - place))
    return b.mul(series.write(tidy(series.at_special_bin() * scale)), gate)


def _summed(series: Series) -> Node:
    desk, outer = series.desk, series.way.outer
    place, constant = series.special_bin(), not series.mode.weights.degree
    words = {"ratio": series.ratio_to(ONE), "count": series.count, "i": t.Sym(outer), "place": place}
    text = (
        "This is a geometric sum of @count terms with the ratio $@ratio$."
        if constant
        else "This is a geometric sum with the ratio $@ratio$, weighted by a polynomial, so sum it by parts."
    )
    sines = series.in_sines()
    forms = [series.quotient(), *([sines] if sines else [])]
    if (series.count / desk.N).is_Integer:
        text += " Whole turns drop out, as $W_N^N = 1$."
    if place is not None:
        special = series.write(series.at_special_bin())
        text += " At $@i = @place$ the ratio is 1, so there the terms simply add up."
        text += " If that is not an integer, no bin is special." * (not place.is_integer)
        forms = [t.Cases((special,), (t.Rel((t.Sym(outer), series.write(place)), ("=",)),), f) for f in forms]
        if series.closes and constant:
            text += " In every other bin they go round the circle and cancel."
            forms = [_impulse(series)]
    text += " Taking half of each angle out leaves a ratio of sines." * bool(sines)
    desk.step("dft.geometric", text, desk.equation(series.written(), *forms, over=outer), **words)
    return forms[-1]
