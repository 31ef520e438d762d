"""Invert by partial fractions and the table of pairs."""

from __future__ import annotations

import sympy as sp
from sympy import Expr

from symdsp.algebra.equality import is_real
from symdsp.algebra.formula import Formula
from symdsp.algebra.fractions import Expansion, Form, PoleTerms
from symdsp.algebra.polar_form import polar
from symdsp.algebra.ratio import Rational, Taps
from symdsp.algebra.sequence import Sequence
from symdsp.algebra.symbols import ONE, ZERO
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.record import Line, Pair, Text
from symdsp.notation.sequences import write_formula, write_sequence
from symdsp.notation.transforms import fraction, write_taps
from symdsp.topics.ztransform.expansion import expansion_steps
from symdsp.topics.ztransform.regions import Choice

MOST_PAIRS = 8


def sided(formula: Formula, right: bool) -> Sequence:
    """The inverse of a fraction whose right-sided inverse is `formula` for n ≥ 0."""
    return Sequence.on(formula, ZERO, sp.oo) if right else Sequence.on(-formula, -sp.oo, -ONE)


def impulses(taps: Taps) -> Sequence:
    return Sequence.from_samples(taps.terms)


def inverse_pair(board: Board, transform: Node, sequence: Sequence) -> Pair:
    return Pair(
        write_sequence(board.write, sequence),
        transform,
        board.write.ring(sequence.roc(board.facts)),
        inverse=True,
    )


def sides_sentence(board: Board, poles: list[Expr], choice: Choice) -> Text:
    radii = [(board.facts.modulus(pole), choice.encircles(pole)) for pole in poles]
    right, left = (
        list(dict.fromkeys(board.write(r) for r, inside in radii if inside == side)) for side in (True, False)
    )
    if not left or not right:
        count = "the pole, so the term is" if len(poles) == 1 else "every pole, so every term is"
        return board.say(
            f"The ROC lies {'outside' if right else 'inside'} {count} {'right' if right else 'left'}-sided."
        )
    return board.say(
        "The ROC lies outside @right, so @those right-sided; inside @left, so @these left-sided.",
        right=right[-3:],
        left=left[:3],
        those="that term is" if sum(inside for _, inside in radii) == 1 else "those terms are",
        these="that one is" if sum(not inside for _, inside in radii) == 1 else "those are",
    )


_REPEATED_PAIRS = {
    "z^-1": "$1/(1 - p z^-1)^k$ gives $binomial(n + k - 1, k - 1) p^n$",
    "z^k": "$z^k/(z - p)^k$ gives $binomial(n + k - 1, k - 1) p^n$",
    "z": "$z/(z - p)^k$ gives $binomial(n, k - 1) p^(n - k + 1)$",
}


def table_hint(board: Board, order: int, form: str) -> Text:
    """The general pair for a repeated pole."""
    return board.say(f" For a pole of order $k$, {_REPEATED_PAIRS[form]}.") if order > 1 else ()


def join_conjugates(board: Board, terms: list[tuple[Expr, Sequence]]) -> None:
    """Show how the terms of each pair of conjugate poles add up to a real sinusoid."""
    lines: list[Line] = []
    pending = [
        (pole, sequence.pieces[0].formula)
        for pole, sequence in terms
        if sequence.pieces and not is_real(pole)
    ]
    while pending and len(lines) < 6:
        pole, formula = pending.pop()
        for other in pending:
            both = formula + other[1]
            if any(wave.kind != "plain" for wave in both.waves()):
                pending.remove(other)
                radius, angle = polar(pole)
                turned = b.mul(board.write(radius), b.power(t.E, board.write.index(sp.I * angle)))
                if not pole.has(sp.exp):
                    lines.append(board.equation(pole, turned))
                separate = b.add(*(write_formula(board.write, each) for each in (other[1], formula)))
                lines.append(board.equation(separate, write_formula(board.write, both)))
                break
    if lines:
        board.step(
            "z.conjugate-pair",
            "Conjugate poles give conjugate terms. With the pole in polar form, Euler's formula joins "
            "each pair into a sinusoid.",
            *lines,
        )


class ByFractions:
    """Expands once, and then reads the expansion for any ROC."""

    def __init__(self, board: Board, X: Node, rational: Rational, form: Form) -> None:
        self.board = board
        self.expansion: Expansion = expansion_steps(board, X, rational, form)

    def invert(self, x: t.Call, choice: Choice) -> Sequence:
        board, expansion = self.board, self.expansion
        form, by_pole = expansion.form, []
        pairs: list[Pair] = []
        for group in expansion.terms:
            right = choice.encircles(group.pole)
            by_pole.append((group.pole, sided(group.formula(form), right)))
            for order, residue in enumerate(group.residues, 1):
                if residue != 0 and len(pairs) < MOST_PAIRS:
                    single = PoleTerms(group.pole, (ZERO,) * (order - 1) + (residue,)).formula(form)
                    written = fraction(board.write, board.write(residue), group.pole, order, form)
                    pairs.append(inverse_pair(board, written, sided(single, right)))
        direct = impulses(expansion.direct)
        text = sides_sentence(board, [group.pole for group in expansion.terms], choice)
        text += table_hint(board, max(len(group.residues) for group in expansion.terms), form)
        if direct.pieces:
            pairs.insert(0, inverse_pair(board, write_taps(board.write, expansion.direct), direct))
            text += board.say(" A plain power of $z$ is an impulse.")
        if sum(len(group.residues) for group in expansion.terms) > MOST_PAIRS:
            text += (" The first terms show the pattern.",)
        board.step("z.inverse-pairs", text, *pairs)
        join_conjugates(board, by_pole)
        return Sequence.sum([direct, *(sequence for _, sequence in by_pole)])
