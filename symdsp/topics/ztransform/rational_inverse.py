"""Invert a rational function of z by any method and for any ROC, with long delays taken out first."""

from __future__ import annotations

from collections.abc import Callable
from typing import Protocol

from sympy import Expr

from symdsp.algebra.fractions import Form, PoleTerms
from symdsp.algebra.ratio import NotRational, Ratio, Rational, Taps
from symdsp.algebra.roots import Root
from symdsp.algebra.scalars import tidy
from symdsp.algebra.sequence import Sequence
from symdsp.algebra.symbols import ZERO
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.signals import simplest_form
from symdsp.notation.sequences import write_sequence
from symdsp.notation.transforms import tap_terms, write_ratio, write_rational, z_power
from symdsp.topics.ztransform import factoring
from symdsp.topics.ztransform.by_differentiation import ByDifferentiation
from symdsp.topics.ztransform.by_division import ByDivision
from symdsp.topics.ztransform.by_fractions import (
    ByFractions,
    impulses,
    inverse_pair,
    join_conjugates,
    sided,
    sides_sentence,
    table_hint,
)  # fmt: skip
from symdsp.topics.ztransform.by_residues import ByResidues
from symdsp.topics.ztransform.regions import Choice, Singularities


class Method(Protocol):
    def invert(self, x: t.Call, choice: Choice) -> Sequence: ...


METHODS: dict[str, Callable[[Board, Node, Rational, Form], Method]] = {
    "partial-fractions": ByFractions,
    "residues": ByResidues,
    "power-series": ByDivision,
    "differentiation": ByDifferentiation,
}
_LONG_GAP = 3


def _read_coefficients(board: Board, X: Node, x: t.Call, taps: Taps) -> Sequence:
    sequence = impulses(taps)
    board.step(
        "z.read-coefficients",
        board.say("@X is a finite sum of powers of $z$, and the coefficient of $z^-n$ is @x.", X=X, x=x),
        board.equation(x, write_sequence(board.write, sequence)),
    )
    return sequence


class _ByCoefficients:
    """For a part whose poles have all cancelled, whatever the method."""

    def __init__(self, board: Board, X: Node, rational: Rational, form: Form) -> None:
        self.board, self.X, self.taps = board, X, rational.ratio().top

    def invert(self, x: t.Call, choice: Choice) -> Sequence:
        return _read_coefficients(self.board, self.X, x, self.taps)


class RationalInverse:
    """Call `analyse`, choose an ROC from `singular`, call `prepare`, then `invert` for each ROC."""

    def __init__(
        self, board: Board, X: Node, typed: Node, ratio: Ratio, method: str = "partial-fractions"
    ) -> None:
        self.board, self.X, self.typed, self.ratio, self.method = board, X, typed, ratio, method
        self.form = factoring.typed_form(typed)
        self.ready = self._table_terms() if method == "partial-fractions" else None
        self.groups: list[tuple[Taps, Rational, str, Method]] = []

    def _table_terms(self) -> list[tuple[Node, Rational]] | None:
        """The terms as typed, if each is in the table already, give or take a shift."""
        found = []
        for term in self.typed.terms if isinstance(self.typed, t.Add) else (self.typed,):
            try:
                ratio = Ratio.read(self.board.exact(term))
            except NotRational:
                return None
            if (
                len(ratio.top.terms) != 1
                or len(ratio.bottom) > 1
                or any([d for d, _ in f.terms] != [0, 1] for f, _ in ratio.bottom)
            ):
                return None
            found.append((term, ratio.rational()))
        return found if self.ratio.bottom else None

    def analyse(self) -> Singularities:
        """Write the steps that find the poles."""
        board, ratio = self.board, self.ratio
        if not self.ready:
            factoring.one_fraction(board, self.X, self.typed, ratio, self.form)
        poles: list[Root] = []
        self.clusters = ratio.top.clusters(
            max(_LONG_GAP, sum((len(f.terms) - 1) * k for f, k in ratio.bottom))
        )
        if ratio.bottom:
            found = factoring.factor_denominator(board, ratio, self.form)
            if len(self.clusters) == 1 and not self.ready:
                reduced = factoring.cancel(board, self.X, ratio.rational(), self.form)
                self.ratio, poles = reduced.ratio(), reduced.poles
                self.clusters = [self.ratio.top]
            else:
                poles = ratio.poles()
                lost = [pole.value for pole in found if all(pole.value != kept.value for kept in poles)]
                if lost:
                    board.step(
                        "z.cancel",
                        board.say(
                            "The numerator is zero at @lost too, which leaves no pole there.", lost=lost[:6]
                        ),
                        implied=[
                            board.equation(
                                t.substitute(
                                    b.add(*tap_terms(board.write, ratio.top)), {"z": board.write(p)}
                                ),
                                0,
                            )
                            for p in lost[:6]
                        ],
                    )
        return factoring.singularities(board, self.ratio, poles)

    def prepare(self) -> None:
        """Write the steps that are the same for every ROC."""
        board, ratio = self.board, self.ratio
        finite = not ratio.bottom and not (
            self.method == "residues" and len(self.clusters) == 1 and self.clusters[0].terms[0][0].is_Integer
        )
        if self.ready or finite:
            return
        factors = tuple(ratio.denominator())
        shapes: dict[Rational, list[tuple[Expr, Expr]]] = {}
        for cluster in self.clusters:
            delay, top = cluster.dense()
            whole = Rational(top, factors, delay)
            if len(self.clusters) == 1 and not self._needs_shift(whole):
                self.groups = [(Taps(()), whole, "", METHODS[self.method](board, self.X, whole, self.form))]
                return
            scale = top[0] if len(self.clusters) > 1 else tidy(top[0] / top[0])
            shapes.setdefault(Rational(top.scaled(1 / scale), factors).reduced()[0], []).append(
                (delay, scale)
            )
        names = [
            board.define(
                board.fresh("G", "F", "P", "Q"), "z", write_rational(board.write, shape, self.form == "z")
            )
            for shape in shapes
        ]
        terms = [
            b.mul(board.write(c), z_power(board.write, -d), name)
            for name, taps in zip(names, shapes.values(), strict=True)
            for d, c in taps
        ]
        board.step(
            "z.take-out-delay",
            "A power of $z$ in front only shifts the sequence. Take it out now, and shift at the end.",
            board.equation(self.X, b.add(*terms)),
            *(board.equation(name, board.meanings[name.name].body) for name in names),
        )
        for name, (shape, taps) in zip(names, shapes.items(), strict=True):
            method = METHODS[self.method] if shape.factors else _ByCoefficients
            self.groups.append(
                (Taps(tuple(taps)), shape, name.name.lower(), method(board, name, shape, self.form))
            )

    def _needs_shift(self, rational: Rational) -> bool:
        delay, top, bottom = rational.delay, rational.top.degree, rational.bottom.degree
        if not delay.is_Integer or abs(delay) > max(_LONG_GAP, bottom):
            return bool(rational.factors) or not delay.is_Integer
        if self.method == "residues":
            return False
        if self.method == "power-series" or self.form == "z^-1" or self.method == "differentiation":
            return bool(
                delay < 0 or (self.method != "power-series" and delay > 0 and top < bottom <= top + delay)
            )
        return bool(top == 0 and delay >= bottom)

    def invert(self, x: t.Call, choice: Choice) -> Sequence:
        """Write the rest of the steps for one ROC, and define x."""
        board = self.board
        if self.ready:
            sequence = self._from_table(choice)
        elif not self.groups:
            sequence = _read_coefficients(board, self.X, x, self.ratio.top)
        elif not self.groups[0][2]:
            sequence = self.groups[0][3].invert(x, choice)
        else:
            sequence = self._shifted(x, choice)
        plain, simplest = write_sequence(board.write, sequence), simplest_form(board, sequence)
        board.define(x.name, "n", simplest)
        if plain != simplest:
            board.step(
                "z.collect",
                "Collect the terms. Where samples cancel or are zero, the unit steps can start at "
                "a plainer place.",
                board.equation(x, plain, simplest),
            )
        return sequence

    def _shifted(self, x: t.Call, choice: Choice) -> Sequence:
        board = self.board
        parts, terms, lines = [], [], []
        for taps, _, name, method in self.groups:
            g = t.Call(board.fresh(name), (b.N,))
            base = method.invert(g, choice)
            board.define(g.name, "n", simplest_form(board, base))
            lines.append(board.equation(g, board.meanings[g.name].body))
            for delay, weight in taps.terms:
                parts.append(base.delayed(delay).scaled(weight))
                terms.append(
                    b.mul(board.write(weight), b.call(g.name, board.write(board.scope.symbol("n") - delay)))
                )
        sequence = Sequence.sum(parts)
        board.step(
            "z.shift",
            "Now shift: each factor $z^-d$ is a delay of $d$ samples.",
            *lines,
            board.equation(x, b.add(*terms), write_sequence(board.write, sequence)),
        )
        return sequence

    def _from_table(self, choice: Choice) -> Sequence:
        board = self.board
        assert self.ready
        parts, poles, shifted = [], [], False
        for _, rational in self.ready:
            if not rational.factors:
                parts.append((ZERO, impulses(rational.ratio().top)))
                continue
            pole = rational.poles[0]
            formula = PoleTerms(pole.value, (ZERO,) * (pole.order - 1) + (rational.top[0],)).formula("z^-1")
            base = sided(formula, choice.encircles(pole.value)).delayed(rational.delay)
            # The formula is zero at the order − 1 samples before its start, so its step may stand there.
            if rational.delay.is_Integer and 0 < rational.delay < pole.order:
                base = sided(formula.delayed(rational.delay), choice.encircles(pole.value))
            else:
                shifted |= rational.delay != 0
            parts.append((pole.value, base))
            poles.append(pole)
        text = board.say(
            "Each term is in the table already. " if len(parts) > 1 else "This is in the table. "
        )
        if poles:
            text += sides_sentence(board, list(dict.fromkeys(pole.value for pole in poles)), choice)
            only_z_above = all(r.delay == r.poles[0].order - 1 for _, r in self.ready if r.factors)
            form: str = self.form if only_z_above else "z^-1"
            if form != self.form and not shifted and all(r.delay == 0 for _, r in self.ready):
                form = "z^k"
            text += table_hint(board, max(pole.order for pole in poles), form)
        if shifted:
            text += board.say(" A further factor $z^-d$ delays a term by $d$ samples.")
        if shifted and len(self.ready) == 1 and self.form != "z^-1":
            node, only = self.ready[0]
            plain = write_ratio(board.write, Rational(only.top, only.factors).ratio())
            board.step(
                "z.take-out-shift",
                "Take out a power of $z$, so that what is left is a pair of the table.",
                board.equation(node, b.mul(z_power(board.write, -only.delay), plain)),
            )
        board.step(
            "z.inverse-pairs",
            text,
            *(
                inverse_pair(board, node, part)
                for (node, _), (_, part) in zip(self.ready, parts, strict=True)
            ),
        )
        join_conjugates(board, parts)
        return Sequence.sum(part for _, part in parts)
