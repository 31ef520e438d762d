"""Invert a transform that is not a rational function of modest degree: a comb, or a sum with known series."""

from __future__ import annotations

import sympy as sp
from sympy import Expr

from symdsp.algebra.equality import equal
from symdsp.algebra.ratio import NotRational, Ratio, Taps
from symdsp.algebra.roc import ROC
from symdsp.algebra.roots import Root, in_order
from symdsp.algebra.scalars import tidy
from symdsp.algebra.symbols import ONE, ZERO, linear, n, released, z
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.notation.transforms import write_ratio, write_taps, z_power
from symdsp.topics.ztransform.factoring import describe_roots, singularities
from symdsp.topics.ztransform.known_series import Series, series_for, unknown_series
from symdsp.topics.ztransform.rational_inverse import RationalInverse
from symdsp.topics.ztransform.regions import Choice, Singularities


def _shifted(board: Board, sequence: Node, delay: Expr) -> Node:
    """The tree with n − delay for n, and its indices added up."""

    def shift(node: Node) -> Node:
        plain = all(isinstance(part, t.Sym | t.Num | t.Add | t.Neg) for part in t.walk(node))
        if plain and "n" in t.free_names(node):
            return board.write(board.exact(node).xreplace({n: n - delay}))
        return t.map_children(node, shift)

    return shift(sequence) if delay != 0 else sequence


def _split(board: Board, expr: Expr) -> dict[Expr, Expr]:
    """For each factor that is not rational, what multiplies it. The key 1 holds the rational part."""
    found: dict[Expr, Expr] = {}
    for term in sp.Add.make_args(expr):
        kernel, rest = ONE, ONE
        for factor in sp.Mul.make_args(term):
            if factor.is_Pow and not factor.exp.has(z) and not factor.exp.is_Integer and factor.base.has(z):
                scale, power = _monic_power(factor)
                kernel, rest = kernel * power, rest * scale
            elif _is_rational(factor):
                rest *= factor
            else:
                kernel *= factor
        total = next((factor for factor in sp.Mul.make_args(kernel) if factor.is_Add), None)
        parts = (
            _split(board, sp.Add(*(term / total * each for each in total.args))) if total else {kernel: rest}
        )
        for key, value in parts.items():
            found[key] = found.get(key, ZERO) + value
    return found


def _monic_power(power: Expr) -> tuple[Expr, Expr]:
    """(z − a)^m as z^m times (1 − az⁻¹)^m, and a power of a quotient as a power of its denominator."""
    if not _is_rational(power.base):
        return ONE, power
    ratio, exponent = Ratio.read(power.base), power.exp
    delay, weight = ratio.top.terms[0]
    if not exponent.is_integer and ratio.top.terms[-1] == (ZERO, ONE):
        return ONE, power
    body = (ratio.top * Taps(((-delay, 1 / weight),))).expression() ** exponent
    below = sp.Mul(*(factor.expression() ** (-count * exponent) for factor, count in ratio.bottom))
    return weight**exponent * z ** (-delay * exponent), body * below


def _is_rational(expr: Expr) -> bool:
    try:
        Ratio.read(expr)
    except NotRational:
        return False
    return True


class MixedInverse:
    """A rational part, plus known series that are each multiplied by powers of z."""

    def __init__(self, board: Board, X: Node, expr: Expr, method: str) -> None:
        self.board, self.X, self.method = board, X, method
        parts = _split(board, expr)
        self.ratio = Ratio.read(parts.pop(ONE, ZERO))
        self.series: list[tuple[Taps, Series]] = []
        for kernel, multiplier in parts.items():
            ratio = Ratio.read(multiplier) if _is_rational(multiplier) else None
            if ratio is None or ratio.bottom:
                raise unknown_series(board, kernel * multiplier)
            self.series.append((ratio.top, series_for(board, kernel)))
        self.rational: RationalInverse | None = None

    def analyse(self) -> Singularities:
        board, write = self.board, self.board.write
        rational = write_ratio(write, self.ratio)
        whole = b.add(
            rational, *(b.mul(write_taps(write, taps), series.node) for taps, series in self.series)
        )
        points = [Root(point) for _, series in self.series for point in series.points]
        found = in_order(points)
        where = describe_roots(board, [Root(root.value) for root in found], "singular point") if found else ()
        board.step(
            "z.not-rational",
            board.say(
                "@X is not a ratio of polynomials of known degree, so it has no partial fractions. @where",
                X=self.X,
                where=where,
            ),
            board.equation(
                self.X,
                whole,
                ring=ROC(board.facts.largest([ONE, *(board.facts.modulus(r.value) for r in found)])),
            ),
        )
        poles: tuple[Expr, ...] = ()
        if self.ratio.top.terms:
            R = board.define(board.fresh("R", "P"), "z", rational)
            self.rational = RationalInverse(board, R, rational, self.ratio)
            poles = self.rational.analyse().points
        merged = in_order([*points, *map(Root, poles)])
        return Singularities(tuple(root.value for root in merged), None, None, "singular point")

    def prepare(self) -> None:
        if self.rational:
            self.rational.prepare()

    def invert(self, x: t.Call, choice: Choice) -> None:
        board = self.board
        terms = []
        if self.rational:
            part = t.Call(board.fresh("p", "q"), (b.N,))
            self.rational.invert(part, choice)
            terms.append(board.meanings[part.name].body)
        for taps, series in self.series:
            sequence = series.invert(choice, self.method)
            terms += board.write.weighted(
                (weight, _shifted(board, sequence, delay)) for delay, weight in taps.terms
            )
        board.define(x.name, "n", b.add(*terms))
        if self.rational or [taps.terms for taps, _ in self.series] != [((0, 1),)]:
            board.step(
                "z.shift",
                "Add the terms with their weights. Each factor $z^-d$ is a delay of $d$ samples.",
                board.equation(x, b.add(*terms)),
            )


class CombInverse:
    """X(z) = taps(z)·G(z^M): the inverse of G with M − 1 zeros between its samples, then shifted."""

    def __init__(self, board: Board, X: Node, ratio: Ratio, method: str) -> None:
        self.board, self.X, self.ratio, self.period = board, X, ratio, ratio.stride
        squeezed = [
            (Taps.of((tidy(released(d) / self.period), c) for d, c in f.terms), k) for f, k in ratio.bottom
        ]
        # Taps that are multiples of the period belong to G, where they may cancel a pole.
        scaled = [(tidy(released(delay) / self.period), weight) for delay, weight in ratio.top.terms]
        whole = all(delay.is_Integer for delay, _ in scaled)
        self.taps = Taps(((ZERO, ONE),)) if whole else ratio.top
        inner = Ratio(Taps.of(scaled if whole else [(ZERO, ONE)]), tuple(squeezed))
        self.G = board.define(board.fresh("G", "F"), "z", write_ratio(board.write, inner))
        self.inner = RationalInverse(board, self.G, board.meanings[self.G.name].body, inner, method)

    def analyse(self) -> Singularities:
        board, write = self.board, self.board.write
        spread = b.call(self.G.name, z_power(write, self.period))
        board.step(
            "z.comb",
            board.say(
                "The denominator holds only powers of @power, so invert a function of lower degree first.",
                power=z_power(write, -self.period),
            ),
            board.equation(self.X, b.mul(write_taps(write, self.taps), spread)),
            board.equation(self.G, board.meanings[self.G.name].body),
        )
        self.poles = self.inner.analyse().points
        self.circles = [board.facts.modulus(pole) ** (1 / self.period) for pole in self.poles]
        if self.poles:
            board.step(
                "z.comb-poles",
                board.say(
                    "Each pole of @G gives @count poles of @X, evenly spaced round a circle. @radii",
                    G=self.G,
                    count=self.period,
                    X=self.X,
                    radii=board.say(
                        "Its radius is @r." if len(self.poles) == 1 else "The radii are @r.",
                        r=self.circles[:6],
                    ),
                ),
            )
        return singularities(board, self.ratio, [Root(radius) for radius in dict.fromkeys(self.circles)])

    def prepare(self) -> None:
        self.inner.prepare()

    def stretched(self, node: Node, delay: Expr, place: Node, held: bool) -> Node:
        """With `place` for n, and with steps in n itself. `held` samples last until the next tooth."""
        if isinstance(node, t.Call) and node.name in ("u", "delta"):
            slope, offset = linear(self.board.exact(node.args[0]), n) or (ZERO, ZERO)
            if abs(slope) == 1 and not (held and node.name == "delta"):
                width = self.period - 1 if held and slope < 0 else ZERO
                index = sp.expand(slope * (n - delay) + offset * self.period + width)
                return b.call(node.name, self.board.write(index))
        if node == b.N:
            return place
        return t.map_children(node, lambda child: self.stretched(child, delay, place, held))

    def invert(self, x: t.Call, choice: Choice) -> None:
        board, write = self.board, self.board.write
        sides = [
            (pole, any(equal(r, point) for point in choice.inside))
            for pole, r in zip(self.poles, self.circles, strict=True)
        ]
        g = t.Call(board.fresh(self.G.name.lower()), (b.N,))
        self.squeezed = self.inner.invert(
            g, Choice(choice.roc, tuple(p for p, i in sides if i), tuple(p for p, i in sides if not i))
        )
        terms = []
        for delay, weight in self.taps.terms:
            index, period = write(n - delay), write(self.period)
            stretched = self.stretched(board.meanings[g.name].body, delay, t.Div(index, period), held=False)
            terms += write.weighted(
                [(weight, b.mul(stretched, b.call("delta", b.call("mod", index, period))))]
            )
        board.define(x.name, "n", b.add(*terms))
        board.step(
            "z.expander",
            board.say(
                "Putting @power for $z$ spreads the samples @count apart, with zeros between them: "
                "$delta[mod(n, @count)]$ "
                "is 1 at the multiples of @count and 0 elsewhere.@shift",
                power=z_power(write, self.period),
                count=self.period,
                shift=""
                if self.taps.terms == ((0, 1),)
                else " Each term of the numerator then adds a shifted copy.",
            ),
            board.equation(g, board.meanings[g.name].body),
            board.equation(x, b.add(*terms)),
        )
