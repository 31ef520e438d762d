"""The measures of sequences beyond the normal form: periodic ones, sinusoids over n, and powers of n."""

from __future__ import annotations

import sympy as sp
from sympy import Expr

from symdsp.algebra.balls import BITS
from symdsp.algebra.equality import equal, is_real
from symdsp.algebra.formula import Formula
from symdsp.algebra.normalise import NoNormalForm, normalise
from symdsp.algebra.periodic import LONGEST_PERIOD, one_period, some_period
from symdsp.algebra.polar_form import polar
from symdsp.algebra.samples import value_at
from symdsp.algebra.scalars import tidy, total
from symdsp.algebra.symbols import HALF, ONE, ZERO, Step, linear, n
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import Board, integral, summation
from symdsp.derivation.record import Table, Text
from symdsp.notation.sequences import write_formula
from symdsp.topics.signals import measures
from symdsp.topics.signals.measures import Measures


def periodic_measures(board: Board, x: t.Call, expr: Expr) -> Measures | None:
    longest = some_period(expr)
    if not 0 < longest <= LONGEST_PERIOD:
        return None
    values = one_period(expr, longest)
    period, shown = len(values), values[:8]
    table = Table(
        ((b.N,), *((b.number(k),) for k in range(len(shown)))),
        (((x,), *((board.write(value),) for value in shown)),),
        tuple(board.equation(b.call(x.name, b.number(k)), value) for k, value in enumerate(shown)),
    )
    board.step(
        "signal.period",
        board.say(
            "A step of @longest in $n$ moves every phase by whole turns, so the period divides "
            "@longest. Comparing "
            "the samples shows that the least is @period.",
            longest=longest,
            period=period,
        ),
        table,
        board.equation(b.call(x.name, b.add(b.N, b.number(period))), x),
    )
    power = tidy(total(board.facts.modulus(value) ** 2 for value in values) / period)
    average = b.mul(
        board.math("1/@N", N=period), summation(measures.squared(x), "n", t.ZERO, b.number(period - 1))
    )
    board.step(
        "signal.power",
        "The power of a periodic sequence is its average over one period.",
        board.equation(board.quantity("P", power), measures.power(x), average, power),
    )
    endless = ZERO if power == 0 else sp.oo
    board.step(
        "signal.energy",
        "It takes finitely many values, so it is bounded. Every period adds the same again to the energy "
        "and to the sum of the moduli.",
        board.equation(board.quantity("E", endless), measures.energy(x), endless),
        board.equation(measures.absolute_sum(x), endless),
    )
    return Measures(endless, power, sp.Integer(period), True, endless)


def _by_parseval(board: Board, top: Formula) -> tuple[Text, Node] | None:
    """The energy of top/n as the area under its spectrum, if it is one sinc."""
    wave, *others = top.waves()
    edge = board.facts.modulus(wave.angle)
    if others or wave.kind != "sin" or not board.facts.at_most(edge, sp.pi):
        return None
    height = board.write(tidy(sp.pi * board.facts.modulus(wave.weights[0])))
    area = integral(
        t.Pow(height, b.number(2)), board.dummy("omega", "theta").name, board.write(-edge), board.write(edge)
    )
    how = board.say(
        "This is the impulse response of an ideal lowpass filter, with gain @height up to @edge. By "
        "Parseval's "
        "theorem, the sum of its squared moduli can be taken from that spectrum.",
        height=height,
        edge=edge,
    )
    return how, b.mul(board.math("1/(2 pi)"), area)


def reciprocal_measures(board: Board, x: t.Call, expr: Expr) -> Measures | None:
    """Steady sinusoids over n − d, for all n or from d on: the sincs, and u[n − 1]/n."""
    facts = board.facts
    top, bottom = sp.fraction(sp.together(expr))
    line = linear(sp.expand(bottom), n)
    if not line or line[0] == 0 or not tidy(line[1] / line[0]).is_integer:
        return None
    centre = tidy(-line[1] / line[0])
    try:
        pieces = normalise(top / line[0], facts).delayed(-centre).pieces
    except NoNormalForm:
        return None
    if len(pieces) != 1 or pieces[0].stop is not sp.oo or pieces[0].start not in (-sp.oo, 0, 1):
        return None
    formula, both = pieces[0].formula, pieces[0].start is -sp.oo
    if any(mode.weights.degree or not equal(facts.modulus(mode.base), ONE) for mode in formula.modes):
        return None
    square = formula * formula.conjugate()
    square = square + square.reversed() if both else square
    if square - square.reversed():
        return None
    sums = []
    for mode in square.modes:
        angle = facts.modulus(polar(mode.base)[1])
        facts.suppose(angle, "<=", 2 * sp.pi)
        sums.append(mode.weights[0] * (sp.pi**2 / 6 - sp.pi * angle / 2 + angle**2 / 4))
    middle = (
        facts.modulus(value_at(expr.xreplace(dict.fromkeys(expr.atoms(Step), ONE)), centre)) ** 2
        if pieces[0].start != 1
        else ZERO
    )
    energy = total([middle, *sums])
    if not is_real(energy):
        return None
    rest = summation(b.div(write_formula(board.write, square), board.math("n^2")), "n", t.ONE, t.INFINITY)
    how, working = (_by_parseval(board, formula) if both else None) or (
        board.say(
            "The energy is the sum of the squared moduli. Count from $n = @centre$@fold, and use the "
            "Fourier series "
            "$sum(cos(k theta)/k^2, k=1..oo) = pi^2/6 - pi theta/2 + theta^2/4$, which holds for "
            "$0 <= theta <= 2 pi$.",
            centre=centre,
            fold=", fold the two sides together" * both,
        ),
        b.add(board.write(middle), rest),
    )
    board.step(
        "signal.energy", how, board.equation(board.quantity("E", energy), measures.energy(x), working, energy)
    )
    board.step(
        "signal.power",
        "The samples die away, so the sequence is bounded and has no period, and a finite energy "
        "leaves no power.",
        board.equation(board.quantity("P", ZERO), measures.power(x), 0),
    )
    board.step(
        "signal.absolute-sum",
        "They fall only as $1/n$, though, so the sum of the moduli diverges as the harmonic series does.",
        board.equation(measures.absolute_sum(x), sp.oo),
    )
    return Measures(energy, ZERO, ZERO, True, sp.oo)


def power_law_measures(board: Board, x: t.Call, expr: Expr) -> Measures | None:
    """c/(n − d)^p from n = d + 1 on, perhaps with a turning phase. Its sums are p-series."""
    decays = [f for f in sp.Mul.make_args(expr) if f.is_Pow and f.exp.is_Rational and f.base.has(n)]
    line = linear(decays[0].base, n) if len(decays) == 1 and decays[0].exp < 0 else None
    if not line or not (line[0].is_Rational and line[0] > 0 and (line[1] / line[0]).is_Integer):
        return None
    p, centre = -decays[0].exp, -line[1] / line[0]
    try:
        pieces = normalise(expr / decays[0] / line[0] ** p, board.facts).delayed(-centre).pieces
    except NoNormalForm:
        return None
    if len(pieces) != 1 or (pieces[0].start, pieces[0].stop, pieces[0].formula.order) != (1, sp.oo, 1):
        return None
    mode = pieces[0].formula.modes[0]
    # The checks cannot add up a series with another exponent.
    if not equal(board.facts.modulus(mode.base), ONE) or not (p.is_Integer or p <= HALF):
        return None
    size = board.facts.modulus(mode.weights[0])

    def series(power: int) -> tuple[Node, Expr]:
        term = b.div(board.write(size**power), b.power(b.N, board.write(p * power)))
        value = sp.oo if p * power <= 1 else size**power * _zeta(p * power)
        return summation(term, "n", t.ONE, t.INFINITY), value

    (squares, energy), (moduli, absolute) = series(2), series(1)
    board.step(
        "signal.energy",
        board.say(
            "The energy is the sum of the squared moduli."
            + " Count from $n = @centre$." * (centre != 0)
            + " A sum of $1/n^p$ converges just when $p > 1$, and here $p = @p$.",
            centre=centre,
            p=2 * p,
        ),
        board.equation(board.quantity("E", energy), measures.energy(x), squares, energy),
    )
    board.step(
        "signal.power",
        "The samples die away, so the sequence is bounded and has no period, and their mean square is zero.",
        board.equation(board.quantity("P", ZERO), measures.power(x), 0),
    )
    board.step(
        "signal.absolute-sum",
        board.say("The moduli make a sum of the same kind, with $p = @p$.", p=p),
        board.equation(measures.absolute_sum(x), moduli, absolute),
    )
    return Measures(energy, ZERO, ZERO, True, absolute)


def _zeta(p: Expr) -> Expr:
    return sp.zeta(p) if p.is_even else sp.Float(sp.zeta(p).evalf(100), precision=BITS)
