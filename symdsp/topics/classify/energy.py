"""Passivity and losslessness of a rule that is not LTI."""

from __future__ import annotations

from collections.abc import Iterator

import sympy as sp
from sympy import Expr
from sympy.core.function import AppliedUndef

from symdsp.algebra.equality import equal, is_real
from symdsp.algebra.normalise import normalise
from symdsp.algebra.scalars import total
from symdsp.algebra.sequence import Sequence
from symdsp.algebra.summation import energy_of
from symdsp.algebra.symbols import HALF, ONE, ZERO, Impulse, Multiple, Step, linear, n
from symdsp.base import tree as t
from symdsp.derivation.board import Board
from symdsp.derivation.record import Equation
from symdsp.derivation.signals import simplest_form
from symdsp.topics.classify.evidence import counterexample, named_input, output_name, proof, stated
from symdsp.topics.classify.rule import Rule
from symdsp.topics.classify.stability import SAME_SIZE, SHRINKING, grows, peak
from symdsp.topics.classify.structure import differ, instants
from symdsp.topics.signals import measures
from symdsp.topics.systems.equation import single_signal, terms_of


def _covers(place: Expr, weight: Expr) -> tuple[bool, bool]:
    """Whether reading at `place` takes no input sample twice, and whether it takes each."""
    line = linear(place, n)
    if not line:
        return False, False
    if line[0].is_integer:
        return bool(line[0].is_nonzero), abs(line[0]) == 1
    stretched = Multiple(n, 1 / line[0]) in sp.Mul.make_args(weight) and line[1] == 0
    return stretched, stretched


def _gain(rule: Rule, expr: Expr) -> tuple[Expr, bool] | None:
    """(g, exact) with |expr| ≤ g·|x| for the one sample that it reads; `exact` if that is an equality."""
    if isinstance(expr, AppliedUndef):
        return ONE, True
    if expr.is_Mul:
        weight, rest = expr.as_independent(AppliedUndef, as_Add=False)
        gates = [factor for factor in sp.Mul.make_args(rest) if isinstance(factor, Step)]
        rest = rest / sp.Mul(*gates)
        inner = _gain(rule, rest) if not rest.is_Mul else None
        plain = sp.Mul(*(factor for factor in sp.Mul.make_args(weight) if not isinstance(factor, Multiple)))
        size = peak(rule, plain)
        if inner is None or size is None:
            return None
        square = normalise(plain, rule.facts)
        steady = (square.times(square.conjugate(), rule.facts) - normalise(size**2, rule.facts)).is_zero(
            rule.facts
        )
        return size * inner[0], inner[1] and bool(steady) and not gates
    if isinstance(expr, SHRINKING + SAME_SIZE):
        inner = _gain(rule, expr.args[0])
        return inner and (inner[0], inner[1] and isinstance(expr, SAME_SIZE))
    if (
        isinstance(expr, sp.Max | sp.Min)
        and len(expr.args) == 2
        and expr.args[0].is_number
        and is_real(expr.args[0])
    ):
        inner = _gain(rule, expr.args[1])
        harmless = expr.args[0] <= 0 if isinstance(expr, sp.Max) else expr.args[0] >= 0
        return (inner[0], False) if inner and harmless else None
    return None


def _energies(rule: Rule) -> Iterator[tuple[Expr, Expr, Sequence]]:
    """Short inputs, with their energies and outputs."""
    places = [reading.place.xreplace({n: at}) for at in instants(rule) for reading in rule.readings]
    places = [rule.origin, rule.origin + 1, *places]
    places = [place for place in dict.fromkeys(places) if place.is_integer and not place.has(sp.Dummy)]
    shapes = [Impulse(n - place) for place in places[:12]] + rule.placed(
        Impulse(n) + Impulse(n - 1), Impulse(n) - Impulse(n - 1), sp.I * Impulse(n)
    )
    for scale in (ONE, 2 * ONE, -2 * ONE, HALF, 100 * ONE):
        for shape in shapes:
            signal = scale * shape
            output = rule.output(signal) or _pointwise_output(rule, signal)
            # A step in a parameter might be off, and the output zero.
            if output is not None and not any(value.has(Step, Impulse) for value in output.numbers):
                yield signal, energy_of(normalise(signal, rule.facts), rule.facts), output


def _pointwise_output(rule: Rule, signal: Expr) -> Sequence | None:
    """For a nonlinear rule of plain shifts: the response to no input, mended where the input shows."""
    lines = [linear(reading.place, n) for reading in rule.readings]
    idle = rule.output(ZERO)
    if idle is None or rule.expr.has(sp.Sum) or not all(line and abs(line[0]) == 1 for line in lines):
        return None
    places = [n - gate.args[0] for gate in signal.atoms(Impulse)]
    touched = dict.fromkeys((place - line[1]) / line[0] for place in places for line in lines if line)
    values = [rule.value(signal, at) for at in touched]
    if any(value is None for value in values):
        return None
    return idle + Sequence.from_samples(
        (at, value - idle.at(at, rule.facts)) for at, value in zip(touched, values, strict=True)
    )


def energy_lines(
    board: Board, source: t.Call, result: t.Call, output: Sequence, energies: tuple[Expr, Expr]
) -> list[Equation]:
    written = simplest_form(board, output)
    return [
        *[board.equation(result, written)] * (t.size(written) < 60),
        board.equation(measures.energy(source), energies[0]),
        board.equation(measures.energy(result), energies[1]),
    ]


def energy_changes(
    board: Board, name: str, source: t.Call, result: t.Call, output: Sequence, energies: tuple[Expr, Expr]
) -> bool | None:
    """The counterexample to passivity or losslessness."""
    (before, after), less = energies, board.facts.less
    other = "more" if less(before, after) else "less" if less(after, before) else "a different"
    text = board.say("The input @x gives an output with @other energy.", x=stated(board, source), other=other)
    claims = [] if after is sp.oo else [board.comparison(before, "<" if name == "passive" else "!=", after)]
    return counterexample(
        board, name, text, *energy_lines(board, source, result, output, energies), implied=claims
    )


def energy_property(rule: Rule, name: str, stable: bool | None) -> bool | None:
    """Passive, or lossless."""
    board, facts = rule.board, rule.facts
    terms = [rule.expr] if len(rule.readings) == 1 and not rule.expr.is_Add else terms_of(rule.expr)
    if (
        not rule.recursive
        and not rule.expr.has(sp.Sum)
        and (len(terms) == 1 or all(single_signal(term) for term in terms))
    ):
        gains = [_gain(rule, term) if len(term.atoms(AppliedUndef)) == 1 else None for term in terms]
        covers = [
            _covers(next(iter(term.atoms(AppliedUndef))).args[0], term)
            for term, gain in zip(terms, gains, strict=True)
            if gain
        ]
        if all(gains) and all(once for once, _ in covers):
            whole = total(gain[0] for gain in gains if gain)
            if name == "passive" and facts.at_most(whole, ONE):
                text = (
                    "No output sample is larger than the input sample that it comes from, and none of "
                    "those is used twice."
                )
                return proof(
                    board,
                    name,
                    text
                    if len(terms) == 1
                    else (
                        "No term uses an input sample twice, and the terms' largest gains add to at most "
                        "1. By the triangle inequality the energy cannot grow."
                    ),
                )
            if len(terms) == 1 and gains[0] and gains[0][1] and covers[0][1] and equal(whole, ONE):
                return proof(
                    board,
                    name,
                    "Each input sample appears in the output exactly once, with the same modulus.",
                )
    for signal, before, output in _energies(rule):
        after = energy_of(output, facts)
        broken = facts.less(before, after) or (
            name == "lossless" and (facts.less(after, before) or differ(board, before, after))
        )
        if broken:
            source = named_input(board, signal)
            result = rule.define_output(source, output_name(source))
            return energy_changes(board, name, source, result, output, (before, after))
    decaying = HALF ** sp.Abs(n)
    if stable is False and grows(rule, decaying):
        source = named_input(board, decaying)
        result = rule.define_output(source, output_name(source))
        lines = (
            board.equation(measures.energy(source), sp.Rational(5, 3)),
            board.equation(measures.energy(result), sp.oo),
        )
        return counterexample(
            board,
            name,
            board.say("The input @x has finite energy, and its output does not.", x=stated(board, source)),
            *lines,
        )
    return None
