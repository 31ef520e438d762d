"""Transform a sequence in normal form: samples, geometric sums, and impulses for what never dies away."""

from __future__ import annotations

from dataclasses import dataclass, field

import sympy as sp
from sympy import Expr

from symdsp.algebra.equality import equal
from symdsp.algebra.formula import Formula, Mode
from symdsp.algebra.ratio import Ratio, Taps
from symdsp.algebra.scalars import tidy, total
from symdsp.algebra.sequence import Piece, Sequence
from symdsp.algebra.spectra import frequency_of
from symdsp.algebra.symbols import ONE
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.record import Equation, Line
from symdsp.notation.sequences import write_formula, write_piece
from symdsp.notation.spectra import (
    delay_factor,
    multiple,
    offset_from,
    shortened,
    write_impulses,
    write_on_circle,
    write_response,
)
from symdsp.topics.dtft.spectrum import defining_sum, inversion
from symdsp.topics.dtft.tails import conjugate_groups, is_too_long_to_add, piece_ratio, tail_ratio


@dataclass
class Sums:
    """Writes a step for each kind of piece, and gathers what they give."""

    board: Board
    nodes: list[Node] = field(default_factory=list)
    ratios: list[Ratio] = field(default_factory=list)
    areas: dict[Expr, list[Expr]] = field(default_factory=dict)

    has_left_side: bool = False

    def transform(self, sequence: Sequence) -> None:
        self.has_left_side = bool(sequence.left_tail)
        samples = [piece for piece in sequence.pieces if piece.start == piece.stop]
        if samples:
            self._samples(samples)
        lasting = []
        for piece in (piece for piece in sequence.pieces if piece.start != piece.stop):
            for group in conjugate_groups(piece.formula):
                part = Piece(group, piece.start, piece.stop)
                if part.is_finite:
                    self._finite(part)
                elif equal(self.board.facts.modulus(group.modes[0].base), ONE):
                    lasting.append(part)
                else:
                    self._decaying(part)
        self._sinusoids(Formula.sum(p.formula for p in lasting if p.start is -sp.oo and p.stop is sp.oo))
        for piece in lasting:
            if piece.start is not -sp.oo or piece.stop is not sp.oo:
                self._switched(piece)

    @property
    def impulses(self) -> tuple[tuple[Expr, Expr], ...]:
        sums = ((place, total(areas)) for place, areas in self.areas.items())
        return tuple((place, area) for place, area in sums if area != 0)

    def _sum(self, piece: Piece) -> Node:
        write = self.board.write
        return defining_sum(write_formula(write, piece.formula), write(piece.start), write(piece.stop))

    def _samples(self, pieces: list[Piece]) -> None:
        board = self.board
        taps = Taps.of((piece.start, piece.formula.at(piece.start)) for piece in pieces)
        self.nodes.append(write_on_circle(board.write, taps))
        self.ratios.append(Ratio(taps))
        impulses = b.add(*(write_piece(board.write, Piece.impulse(*tap)) for tap in taps.terms))
        board.step(
            "dtft.samples",
            "An impulse picks one term out of the sum, so a sample at $n = d$ gives its value times "
            "$e^(-j omega d)$.",
            board.equation(defining_sum(shortened(impulses)), shortened(self.nodes[-1])),
        )

    def _euler(self, piece: Piece) -> list[Line]:
        each = [write_formula(self.board.write, Formula((mode,))) for mode in piece.formula.modes]
        return [self.board.equation(write_formula(self.board.write, piece.formula), b.add(*each))] * (
            len(each) > 1
        )

    def _closed(self, piece: Piece) -> Node:
        if piece.start is -sp.oo:
            return write_response(
                self.board.write, tail_ratio(piece.formula.reversed(), -piece.stop), side=-1
            )
        return write_response(self.board.write, piece_ratio(piece))

    def _each_closed(self, piece: Piece) -> Node:
        return b.add(
            *(self._closed(Piece(Formula((m,)), piece.start, piece.stop)) for m in piece.formula.modes)
        )

    def _quotients(self, piece: Piece) -> list[Node]:
        """The ratio of each geometric series, counted away from its finite end."""
        side = -1 if piece.start is -sp.oo else 1
        return [
            self.board.write.weighted([(tidy(m.base**side), delay_factor(ONE * side))])[0]
            for m in piece.formula.modes
        ]

    def _decaying(self, piece: Piece) -> None:
        board, mode = self.board, piece.formula.modes[0]
        left = piece.start is -sp.oo
        radius = board.facts.modulus(tidy(1 / mode.base) if left else mode.base)
        euler = self._euler(piece)
        text = board.say(
            "@opening with @ratio @quotients@counted. @It converges since $@radius < 1$, to its first term "
            "over 1 minus its ratio.",
            opening="By Euler's formula, there are two geometric series"
            if euler
            else "Without its factor in n, this is a geometric series"
            if mode.weights.degree
            else "This is a geometric series",
            ratio="ratios" if euler else "ratio",
            quotients=self._quotients(piece),
            counted=board.say(", counted down from $n = @stop$", stop=piece.stop) if left else "",
            It="Each" if euler else "It",
            radius=radius,
        )
        self.nodes.append(self._closed(piece))
        self.ratios.append(piece_ratio(piece))
        lines = [*euler, board.equation(self._sum(piece), self._each_closed(piece), self.nodes[-1])]
        if mode.weights.degree:
            text += board.say(
                " Each factor $n$ then comes from differentiating in $omega$ and multiplying by $j$."
            )
            powers = [] if euler else self._powers(piece)
            is_last = bool(powers) and powers[-1].sides[0] == self._sum(piece)
            lines = [*euler, *powers, *lines[len(euler) + is_last :]]
        board.step("dtft.geometric", text, *lines)

    def _powers(self, piece: Piece) -> list[Equation]:
        """The sums of nᵏ·pⁿ that lead up to this one."""
        mode, lines = piece.formula.modes[0], []
        before: list[Node] = []
        for degree in range(min(mode.weights.degree, 3) + 1):
            plain = Piece(Formula.term(base=mode.base, power_of_n=degree), piece.start, piece.stop)
            slopes = [b.mul(t.J, t.Bind("derivative", node, "omega", (t.ONE,))) for node in before]
            before = [self._closed(plain)]
            if plain == piece:
                self.nodes[-1] = before[0]
            lines.append(self.board.equation(self._sum(plain), *slopes, before[0]))
        return lines

    def _finite(self, piece: Piece) -> None:
        board, modes = self.board, piece.formula.modes
        ratio, euler = piece_ratio(piece), self._euler(piece)
        self.ratios.append(ratio)
        text = board.say(
            "@opening of @count terms with ratio @quotients: the first term less the one after the last, "
            "over 1 minus the ratio.",
            opening="By Euler's formula, there are two geometric sums"
            if euler
            else "This is a geometric sum",
            count=piece.length,
            quotients=self._quotients(piece),
        )
        forms = [self._each_closed(piece)]
        if any(mode.weights.degree for mode in modes):
            text += board.say(
                " Each factor $n$ comes from differentiating that in $omega$ and multiplying by $j$."
            )
        elif equal(board.facts.modulus(modes[0].base), ONE):
            text += board.say(" Taking half of the angle out above and below leaves two sines.")
            forms.append(b.add(*(self._dirichlet(mode, piece) for mode in modes)))
        self.nodes.append(forms[-1])
        if is_too_long_to_add(piece):
            text += board.say(" So @sum is @closed.", sum=self._sum(piece), closed=forms[0])
        else:
            forms.insert(0, self._sum(piece))
        board.step("dtft.finite-sum", text, *euler, board.equation(*forms))

    def _dirichlet(self, mode: Mode, piece: Piece) -> Node:
        write = self.board.write
        angle = offset_from(write, self._frequency(mode, wrap=False))
        sines = (b.call("sin", multiple(count / 2, angle)) for count in (piece.length, ONE))
        centre = delay_factor(sp.expand((piece.start + piece.stop) / 2), angle)
        return write.weighted([(mode.weights[0], b.mul(b.div(*sines), centre))])[0]

    def _frequency(self, mode: Mode, wrap: bool = True) -> Expr:
        return frequency_of(mode.base, self.board.facts if wrap else None)

    def _inverted(self, spectrum: Node, place: Expr, piece: Piece) -> Equation:
        write = self.board.write
        return self.board.equation(
            inversion(spectrum, (write(place - sp.pi), write(place + sp.pi))), write_piece(write, piece)
        )

    def _sinusoids(self, formula: Formula) -> None:
        if not formula:
            return
        board = self.board
        found = [(self._frequency(mode), tidy(2 * sp.pi * mode.weights[0])) for mode in formula.modes]
        for place, area in found:
            self.areas.setdefault(place, []).append(area)
        lines = [
            board.equation(
                inversion(write_impulses(board.write, [impulse])),
                write_formula(board.write, Formula((mode,))),
            )
            for mode, impulse in zip(formula.modes, found, strict=True)
        ]
        euler = self._euler(Piece(formula))
        board.step(
            "dtft.impulses",
            board.say(
                "The sum does not converge for @term, which never dies away. Work backward: in the inversion "
                "integral, an impulse picks out the exponential of its own frequency@more.",
                term=shortened(write_formula(board.write, formula)),
                more=", so split it into exponentials by Euler's formula" if euler else "",
            ),
            *euler,
            *lines[:6],
            implied=lines[6:],
        )

    def _switched(self, piece: Piece) -> None:
        board, lines = self.board, self._euler(piece)
        for mode in piece.formula.modes:
            single = Piece(Formula((mode,)), piece.start, piece.stop)
            place, area = self._frequency(mode), tidy(sp.pi * mode.weights[0])
            self.areas.setdefault(place, []).append(area)
            both = b.add(self._closed(single), write_impulses(board.write, [(place, area)]))
            lines.append(self._inverted(both, place, single))
        self.nodes.append(self._closed(piece))
        self.ratios.append(piece_ratio(piece))
        board.step(
            "dtft.step",
            board.say(
                "The term @term never dies away. A step is the constant $1/2$ plus a jump from $-1/2$ to "
                "$1/2$. "
                "The constant gives an impulse of area $pi$, and the jump gives the fraction that a "
                "geometric "
                "series would. "
                + "A factor $e^(j theta n)$ moves both to $omega = theta$. "
                * any(mode.base != 1 for mode in piece.formula.modes)
                + "Inverting confirms it.",
                term=write_piece(board.write, piece),
            ),
            *lines,
            board.equation(self._each_closed(piece), self.nodes[-1]),
        )
