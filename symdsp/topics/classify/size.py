"""Stability, passivity and losslessness of a rule that is not LTI."""

from __future__ import annotations

from collections.abc import Iterator

import sympy as sp
from sympy import Expr
from sympy.core.function import AppliedUndef

from symdsp.algebra.formula import Formula
from symdsp.algebra.normalise import normalise
from symdsp.algebra.scalars import equal, is_real, total
from symdsp.algebra.sequence import Piece, Sequence
from symdsp.algebra.summation import energy_of, is_bounded, sum_of
from symdsp.algebra.symbols import HALF, ONE, ZERO, Cos, Impulse, Multiple, Sin, Step, linear, n, released
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.derivation.board import Board
from symdsp.derivation.record import Equation
from symdsp.derivation.signals import simplest_form
from symdsp.topics.classify.evidence import counterexample, named_input, output_name, proof, stated
from symdsp.topics.classify.rule import Rule, x
from symdsp.topics.classify.structure import differ, instants
from symdsp.topics.signals import measures
from symdsp.topics.systems.equation import single_signal, terms_of

_B = sp.Symbol("B_x", positive=True)
_SHRINKING = (Sin, sp.tanh, sp.atan, sp.re, sp.im)
_SAME_SIZE = (sp.Abs, sp.conjugate)


def peak(rule: Rule, weight: Expr) -> Expr | None:
    """A bound on a sequence that does not involve the input."""
    try:
        sequence = normalise(weight, rule.facts)
    except Refused:
        return None
    apart = sequence.disjoint(rule.facts) or sequence
    if not is_bounded(apart, rule.facts):
        return None
    peaks = [_piece_peak(rule, piece) for piece in apart.pieces]
    if any(each is None for each in peaks):
        return None
    return rule.facts.largest([ZERO, *peaks]) if apart is not sequence else total(peaks)


def _piece_peak(rule: Rule, piece: Piece) -> Expr | None:
    facts, length = rule.facts, released(piece.length)
    if length.is_Integer and length < 50:
        return facts.largest([facts.modulus(piece.formula.at(piece.start + k)) for k in range(length)])
    sizes = []
    for mode in piece.formula.modes:
        radius = facts.modulus(mode.base)
        end = (
            piece.start if facts.at_most(radius, ONE) else piece.stop if facts.at_most(ONE, radius) else None
        )
        if end is None or (mode.weights.degree and piece.is_finite):
            return None
        if mode.weights.degree:
            # A sum of moduli is no smaller than the largest of them.
            if end.is_negative if piece.stop is sp.oo else end.is_positive:
                return None
            side = 1 if piece.stop is sp.oo else -1
            terms = [
                Formula.term(facts.modulus(c) * side**k, radius, k)
                for k, c in enumerate(mode.weights.coefficients)
            ]
            sizes.append(sum_of(Piece(Formula.sum(terms), piece.start, piece.stop), facts))
        else:
            sizes.append(facts.modulus(mode.weights[0]) * (ONE if radius == 1 else radius**end))
    return total(sizes)


def bound(rule: Rule, expr: Expr) -> Expr | None:
    """A bound on |expr| for real inputs within ±B."""
    if isinstance(expr, AppliedUndef):
        return _B
    if isinstance(expr, Step | Impulse | Multiple | sp.sign | sp.tanh) or (
        isinstance(expr, Cos | Sin) and not expr.has(sp.I)
    ):
        return ONE
    if not expr.has(AppliedUndef, sp.Dummy):
        return rule.facts.modulus(expr) if not expr.has(n) else peak(rule, expr)
    if isinstance(expr, sp.Sum):
        _k, low, high = expr.limits[0]
        inner, count = bound(rule, expr.function), sp.expand(high - low + 1)
        return (
            None if inner is None or count.has(n) or count.is_infinite else inner * rule.facts.modulus(count)
        )
    if expr.is_Pow and expr.exp.is_negative and expr.base.is_Add:
        floor, rest = expr.base.as_coeff_Add()
        real = rest.xreplace({call: sp.Dummy(real=True) for call in rest.atoms(AppliedUndef)})
        return floor**expr.exp if floor > 0 and real.is_nonnegative else None
    if expr.is_Mul:
        plain, carriers = expr.as_independent(AppliedUndef, as_Add=False)
        parts = (
            [bound(rule, part) for part in (plain, *sp.Mul.make_args(carriers))] if plain != expr else [None]
        )
        return None if any(part is None for part in parts) else sp.Mul(*parts)
    parts = [bound(rule, arg) for arg in expr.args]
    if not parts or any(part is None for part in parts):
        return None
    if expr.is_Add:
        return sp.Add(*parts)
    if expr.is_Pow and expr.exp.is_positive and not expr.exp.has(AppliedUndef):
        return parts[0] ** expr.exp
    if expr.is_Pow and expr.base.is_positive and not expr.base.has(AppliedUndef):
        return rule.facts.largest([expr.base, 1 / expr.base]) ** parts[1]
    if isinstance(expr, sp.exp | sp.cosh | sp.sinh):
        return sp.exp(parts[0])
    if isinstance(expr, sp.Max | sp.Min):
        return sp.Max(*parts)
    return (
        parts[0] + 1
        if isinstance(expr, sp.floor | sp.ceiling)
        else parts[0]
        if isinstance(expr, _SHRINKING + _SAME_SIZE)
        else None
    )


def _grows(rule: Rule, signal: Expr) -> tuple[Expr, int] | None:
    """The output far out on one side, if it is unbounded there."""
    output = rule.output(signal)
    if output is not None:
        for side, tail in ((1, output.right_tail), (-1, output.left_tail)):
            if (
                is_bounded(Sequence.on(tail, *((ZERO, sp.oo) if side > 0 else (-sp.oo, ZERO))), rule.facts)
                is False
            ):
                return tail.expression(), side
        return None
    for side in (1, -1) if not rule.recursive else ():
        far = sp.Dummy(positive=True, integer=True)
        tail = rule.settled(rule.expr.replace(x, lambda place: signal.xreplace({n: place})))
        tail = tail.replace(
            lambda e: (
                isinstance(e, sp.Abs | Step)
                and (line := linear(e.args[0], n)) is not None
                and line[0].is_Rational
                and line[0] != 0
            ),
            lambda e, s=side: _far_out(e, s),
        )
        plain = tail.xreplace({n: side * far}).replace(Cos, sp.cos).replace(Sin, sp.sin)
        if not plain.has(sp.Sum, Step, Impulse, sp.zoo, sp.nan, sp.cos, sp.sin) and plain.free_symbols == {
            far
        }:
            if sp.limit(sp.Abs(sp.expand_log(plain, force=True)), far, sp.oo) is sp.oo:
                return sp.expand_log(plain, force=True).xreplace({far: side * n}), side
    return None


def _far_out(part: Expr, side: int) -> Expr:
    rising = bool(part.args[0].coeff(n) * side > 0)
    return (part.args[0] if rising else -part.args[0]) if isinstance(part, sp.Abs) else ONE * rising


def stability(rule: Rule) -> bool | None:
    board = rule.board
    limit = None if rule.recursive else bound(rule, rule.expr)
    if limit is not None:
        example = board.define("x_c", "n", board.math("2 cos(n^2) + sin(n)"))
        result = rule.define_output(example, "y_c")
        B = board.quantity("B", 3)
        shown = t.substitute(board.write(limit), {_B.name: B})
        return proof(
            board,
            "stable",
            board.say(
                "If $|@x| <= @B$ for all $n$, then bounding the rule term by term gives", x=example, B=B
            ),
            board.comparison(b.call("abs", result), "<=", shown),
        )
    for signal in (
        Step(n),
        ONE,
        2 * ONE,
        HALF ** sp.Abs(n),
        Step(-n),
        (-1) ** n,
        1 - HALF ** (sp.Abs(n) + 1),
    ):
        found = _grows(rule, signal)
        if found:
            source = named_input(board, signal)
            result, (tail, side) = rule.define_output(source, output_name(source)), found
            edge = side * (5 + max([0, *(abs(at) for at in instants(rule) if at.is_Integer)]))
            far = board.equation(
                result,
                board.write(tail),
                span=(edge, sp.oo) if side > 0 else (-sp.oo, edge),
                remark=board.say("as $n -> @end$", end=side * sp.oo),
            )
            return counterexample(
                board,
                "stable",
                board.say("The input @x is bounded, but its output is not.", x=stated(board, source)),
                far,
            )
    return None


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
    if isinstance(expr, _SHRINKING + _SAME_SIZE):
        inner = _gain(rule, expr.args[0])
        return inner and (inner[0], inner[1] and isinstance(expr, _SAME_SIZE))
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
    places = [
        place for place in dict.fromkeys([ZERO, ONE, *places]) if place.is_integer and not place.has(sp.Dummy)
    ]
    shapes = [Impulse(n - place) for place in places[:12]] + [
        Impulse(n) + Impulse(n - 1),
        Impulse(n) - Impulse(n - 1),
        sp.I * Impulse(n),
    ]
    for scale in (ONE, 2 * ONE, -2 * ONE, HALF, 100 * ONE):
        for shape in shapes:
            signal = scale * shape
            output = rule.output(signal) or _pointwise_output(rule, signal)
            if output is not None:
                yield signal, energy_of(normalise(signal, rule.facts), rule.facts), output


def _pointwise_output(rule: Rule, signal: Expr) -> Sequence | None:
    """For a nonlinear rule that reads at plain shifts: the response to no input, mended where the input shows."""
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
            text = board.say(
                "The input @x gives an output with @other energy.",
                x=stated(board, source),
                other="more" if facts.less(before, after) else "another",
            )
            claims = (
                []
                if after is sp.oo
                else [board.comparison(before, "<" if name == "passive" else "!=", after)]
            )
            return counterexample(
                board,
                name,
                text,
                *energy_lines(board, source, result, output, (before, after)),
                implied=claims,
            )
    decaying = HALF ** sp.Abs(n)
    if stable is False and _grows(rule, decaying):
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
