"""Work the inversion integral over bands on which the spectrum is a sum of terms c·ωᵏ·e^(−jωd)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import sympy as sp
from sympy import Expr

from symdsp.algebra.equality import is_real, is_zero
from symdsp.algebra.scalars import parts, tidy
from symdsp.algebra.spectra import Band, apart, area_of, folded, omega, polynomial, terms_of
from symdsp.algebra.symbols import ONE, ZERO, Cos, Sin, n
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import Board, integral
from symdsp.derivation.record import Equation
from symdsp.notation.spectra import turn, write_elementary
from symdsp.topics.dtft.sincs import Sinc
from symdsp.topics.dtft.spectrum import SYNTHESIS, averaged

_MOST_LINES = 6
_m = sp.Dummy("m", real=True)


@dataclass(frozen=True)
class _Delayed:
    """Bands that share the factor e^(−jω·delay), which is left out of their values."""

    board: Board
    delay: Expr
    bands: tuple[Band, ...]

    @property
    def index(self) -> Node:
        return self.board.write(n - self.delay)

    @property
    def is_flat(self) -> bool:
        return not any(band.value.has(omega) for band in self.bands)

    def angle(self, edge: Expr) -> Node:
        write = self.board.write
        if edge.could_extract_minus_sign():
            return b.neg(self.angle(-edge))
        return write(edge * n) if self.delay == 0 and not edge.is_Add else b.mul(write(edge), self.index)

    def within_period(self) -> _Delayed:
        """With a whole delay the integrand has period 2π, so any band may be moved to within ±π."""
        if not self.delay.is_integer:
            return self
        return _Delayed(
            self.board, self.delay, tuple(apart(folded(self.bands, self.board.facts), self.board.facts))
        )

    def at_edges(self) -> dict[Expr, Expr]:
        """By parts, each edge gives a function of m = n − delay times e^(j·edge·m)."""
        found: dict[Expr, Expr] = {}
        for band in self.bands:
            for shift, weights in terms_of(band.value).items():
                rate, shape = sp.I * (_m - shift), polynomial(weights)
                series = sum(
                    (-1) ** k * shape.diff(omega, k) / rate ** (k + 1) for k in range(max(weights) + 1)
                )
                for edge, side in ((band.high, 1), (band.low, -1)):
                    term = (series * sp.exp(-sp.I * shift * omega)).xreplace({omega: edge})
                    found[edge] = found.get(edge, ZERO) + side * term / (2 * sp.pi)
        return found

    def _over_index(self, weight: Expr, wave: Node) -> list[Node]:
        """weight·wave, as a fraction for each power of m."""
        write, terms = self.board.write, []
        if any(power.base.is_Add and power.base.has(_m) for power in weight.atoms(sp.Pow)):
            shares = [(sp.factor(sp.cancel(weight)).xreplace({_m: n - self.delay}), 0)]
        else:
            powers = sp.collect(sp.expand(weight), _m, evaluate=False)
            shares = [(tidy(c), -int(power.as_coeff_exponent(_m)[1])) for power, c in powers.items()]
        for share, count in sorted(shares, key=lambda each: each[1]):
            top, bottom = sp.fraction(sp.together(share))
            if share != 0:
                above = write.weighted([(top, wave)])[0]
                terms.append(b.div(above, b.mul(write(bottom), b.power(self.index, b.number(count)))))
        return terms

    def _with_centre(self, formula: Node) -> Node:
        """At n = delay the formula divides by zero, and the integral is a plain area."""
        rates = [rate for band in self.bands for rate in terms_of(band.value)]
        if not self.delay.is_integer or ZERO not in rates:
            return formula
        centre, place = tidy(area_of(self.bands) / (2 * sp.pi)), self.board.write(self.delay)
        return t.Cases((formula,), (t.Rel((b.N, place), ("!=",)),), self.board.write(centre))

    def in_exponentials(self) -> Node:
        if self.is_flat:
            (band,) = self.bands
            rise = b.sub(turn(self.angle(band.high)), turn(self.angle(band.low)))
            top, bottom = sp.fraction(sp.together(band.value))
            above = self.board.write.weighted([(top, rise)])[0]
            return b.div(above, b.mul(self.board.write(2 * sp.I * sp.pi * bottom), self.index))
        each = (self._over_index(weight, turn(self.angle(edge))) for edge, weight in self.at_edges().items())
        return self._with_centre(b.add(*(term for terms in each for term in terms)))

    def paired(self) -> list[tuple[Expr, Expr, Expr]]:
        """Each edge, with the weights of its cosine and its sine once its mirror image has joined it."""
        pending, found = self.at_edges(), []
        while pending:
            edge, up = pending.popitem()
            down = pending.pop(-edge, ZERO)
            if -1 in self.board.facts.signs(edge) and (edge.could_extract_minus_sign() or edge.is_number):
                edge, up, down = -edge, down, up
            found.append((edge, up + down, sp.I * (up - down) if edge != 0 else ZERO))
        return found

    def _sinc(self, weight: Expr, cutoff: Expr) -> Node:
        write, weight = self.board.write, tidy(weight)
        if cutoff == sp.pi and self.delay.is_integer:
            return b.add(*write.weighted([(weight, b.call("delta", self.index))]))
        top, bottom = (weight, ONE) if write.decimals else sp.fraction(sp.together(weight))
        above = write.weighted([(top, b.call("sin", self.angle(cutoff)))])[0]
        return b.div(above, b.mul(write(bottom * sp.pi), self.index))

    def result(self) -> Node:
        pairs = self.paired()
        if self.is_flat and all(is_zero(cosine) for _, cosine, _ in pairs):
            return b.add(
                *(self._sinc(sine * sp.pi * _m, edge) for edge, _, sine in pairs if not is_zero(sine))
            )
        if self.is_flat and not all(
            is_real(weight) or is_zero(weight) for _, *both in pairs for weight in both
        ):
            if not all(is_real(sp.I * weight) for _, *both in pairs for weight in both):
                return b.add(*map(self._moved_sinc, self.bands))
        terms: list[Node] = []
        for edge, cosine, sine in reversed(pairs):
            if edge == sp.pi and self.delay.is_integer:
                terms += self._over_index(cosine, t.Pow(t.Neg(t.ONE), self.index))
            else:
                terms += self._over_index(cosine, b.call("cos", self.angle(edge)) if edge != 0 else t.ONE)
                terms += self._over_index(sine, b.call("sin", self.angle(edge)))
        return self._with_centre(_over_common_bars(terms))

    def _moved_sinc(self, band: Band) -> Node:
        centre, reach = (sp.expand((band.high + side * band.low) / 2) for side in (1, -1))
        shape = b.mul(
            turn(self.angle(centre)) if centre != 0 else t.ONE, Sinc(reach, self.delay).node(self.board)
        )
        return self.board.write.weighted([(band.value, shape)])[0]


def _over_common_bars(terms: list[Node]) -> Node:
    tops: dict[Node, list[Node]] = {}
    for term in terms:
        inner = term.operand if isinstance(term, t.Neg) else term
        top, bottom = (inner.top, inner.bottom) if isinstance(inner, t.Div) else (inner, t.ONE)
        tops.setdefault(bottom, []).append(top if inner is term else b.neg(top))
    ordered = {bottom: sorted(each, key=lambda top: isinstance(top, t.Neg)) for bottom, each in tops.items()}
    return b.add(*(b.div(b.add(*each), bottom) for bottom, each in ordered.items()))


def _by_delay(board: Board, bands: Sequence[Band]) -> list[_Delayed]:
    groups: dict[Expr, list[Band]] = {}
    for band in bands:
        values: dict[Expr, Expr] = {}
        for rate, weights in terms_of(band.value).items():
            delay, growth = parts(rate)
            values[delay] = values.get(delay, ZERO) + polynomial(weights) * sp.exp(growth * omega)
        for delay, value in values.items():
            groups.setdefault(delay, []).append(Band(band.low, band.high, value))
    return [_Delayed(board, delay, tuple(each)) for delay, each in groups.items()]


def band_steps(board: Board, bands: Sequence[Band], x: Node | None) -> Node:
    """Write the steps to the sequence of these bands. `x` names it, if they are the whole spectrum."""
    write, groups = board.write, _by_delay(board, bands)
    each = [
        integral(
            b.mul(write_elementary(write, band.value), SYNTHESIS), "omega", write(band.low), write(band.high)
        )
        for band in bands
    ]
    whole = b.mul(board.math("1/(2 pi)"), b.add(*each))
    if x is not None:
        board.step(
            "dtft.split-bands",
            "Split the integral where the formula changes."
            if bands[1:]
            else "Put in the formula, over the range where it is not zero.",
            board.equation(x, whole),
        )
    lines: list[Equation] = []
    for group in groups:
        for band in group.bands:
            body = b.mul(write_elementary(write, band.value), turn(b.mul(t.Sym("omega"), group.index)))
            closed = _Delayed(board, group.delay, (band,)).in_exponentials()
            lines.append(board.equation(averaged(body, (write(band.low), write(band.high))), closed))
    text = "Write each sinusoid as two exponentials. " * any(
        band.value.has(Cos, Sin) and len(terms_of(band.value)) > 1 for band in bands
    )
    text += "A factor $e^(-j omega d)$ joins $e^(j omega n)$, and turns $n$ into $n - d$. " * any(
        g.delay != 0 for g in groups
    )
    text += "Integrating an exponential divides it by its rate; then put in the two ends."
    if any(max(weights) for band in bands for weights in terms_of(band.value).values()):
        text += " A power of $omega$ goes by parts. Where the rate is zero, the integral is a plain area."
    text += " The other integrals go the same way." * bool(lines[_MOST_LINES:])
    board.step("dtft.band-integrals", text, *lines[:_MOST_LINES], implied=lines[_MOST_LINES:])
    within = [group.within_period() for group in groups]
    result = b.add(*(group.result() for group in within))
    if isinstance(result, t.Add):
        result = b.add(
            *sorted(result.terms, key=lambda term: (not _has(term, "delta"), isinstance(term, t.Neg)))
        )
    text = "Add them. " * bool(lines[1:]) + "Euler's formula joins the exponentials into sines and cosines."
    if any(board.facts.less(sp.pi, band.high) or board.facts.less(band.low, -sp.pi) for band in bands):
        text += " A whole turn of $2 pi$ in an exponent changes nothing."
    if any(g.delay.is_integer and sp.pi in (band.high, -band.low) for g in within for band in g.bands):
        text += " At a whole number $m$, $sin(pi m) = 0$ and $cos(pi m) = (-1)^m$"
        text += "; so $sin(pi m)/(pi m)$ is $delta[m]$." if _has(result, "delta") else "."
    board.step("dtft.join-edges", text, board.equation(whole if x is None else x, result))
    return result


def _has(node: Node, function: str) -> bool:
    return any(isinstance(part, t.Call) and part.name == function for part in t.walk(node))
