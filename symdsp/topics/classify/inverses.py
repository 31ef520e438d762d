"""Whether a rule that is not LTI can be undone."""

from __future__ import annotations

from collections.abc import Iterator

import sympy as sp
from sympy import Expr
from sympy.core.function import AppliedUndef

from symdsp.algebra.formula import CONSTANT
from symdsp.algebra.normalise import normalise
from symdsp.algebra.sequence import Piece, Sequence
from symdsp.algebra.symbols import HALF, ONE, ZERO, Cos, Impulse, Multiple, Sin, linear, n
from symdsp.base.errors import Refused
from symdsp.topics.classify.evidence import counterexample, named_input, output_name, proof, stated
from symdsp.topics.classify.rule import Rule, x
from symdsp.topics.classify.structure import instants
from symdsp.topics.systems.equation import single_signal, terms_of

_UNDO = {sp.exp: sp.log, sp.log: sp.exp, sp.atan: lambda v: Sin(v) / Cos(v), sp.conjugate: sp.conjugate}


def _never_zero(rule: Rule, weight: Expr) -> bool:
    try:
        pieces = normalise(weight, rule.facts).ordered(rule.facts).pieces
    except Refused:
        return False
    whole = Sequence.of(Piece(CONSTANT, piece.start, piece.stop) for piece in pieces) - Sequence.on(CONSTANT)
    plain = all(
        piece.formula.order == 1
        and 0 not in rule.facts.signs(rule.facts.modulus(piece.formula.modes[0].weights[0]))
        for piece in pieces
    )
    return plain and bool(whole.is_zero(rule.facts))


def _peeled(rule: Rule, expr: Expr, value: Expr) -> Expr | None:
    """The sample that `expr` reads, from the value of `expr`, if each layer round it is one-to-one."""
    if isinstance(expr, AppliedUndef):
        return value
    if expr.is_Add or expr.is_Mul:
        plain, rest = expr.as_independent(AppliedUndef)
        if rest == expr or (expr.is_Mul and not _never_zero(rule, plain)):
            return None
        return _peeled(rule, rest, value - plain if expr.is_Add else value / plain)
    if expr.is_Pow and not expr.exp.has(AppliedUndef):
        if expr.exp.is_Rational and expr.exp.p % 2:
            root = (
                value ** (1 / expr.exp)
                if abs(expr.exp.p) == 1
                else sp.sign(value) * sp.Abs(value) ** (1 / expr.exp)
            )
            return _peeled(rule, expr.base, root)
    elif expr.is_Pow and expr.base.is_Rational and expr.base > 0:
        return _peeled(rule, expr.exp, sp.log(value) / sp.log(expr.base))
    return _peeled(rule, expr.args[0], _UNDO[type(expr)](value)) if type(expr) in _UNDO else None


def _by_formula(rule: Rule) -> bool:
    board = rule.board
    if len(rule.readings) != 1 or rule.recursive or rule.expr.has(sp.Sum):
        return False
    line, expr = linear(rule.readings[0].place, n), rule.expr
    if not line or line[0] == 0 or not (1 / line[0]).is_integer:
        return False
    expr = expr.xreplace({Multiple(n, 1 / line[0]): ONE}) if abs(line[0]) != 1 and line[1] == 0 else expr
    undone = _peeled(rule, expr, sp.Function("y_a")(n))
    if undone is None:
        return False
    example = board.define("x_a", "n", board.math("(2 + cos(n))/(1 + n^2)^9"))
    rule.define_output(example, "y_a")
    formula = board.write(undone.xreplace({n: sp.expand((n - line[1]) / line[0])}))
    return proof(
        board, "invertible", "The rule can be solved for its input.", board.equation(example, formula)
    )


def _by_selection(rule: Rule) -> bool:
    """Each output sample is a multiple of one input sample, and every input sample gets a turn."""
    seen, used = [], []
    for term in terms_of(rule.expr):
        signal = None if rule.recursive or term.has(sp.Sum) else single_signal(term)
        line = linear(signal.args[0], n) if signal is not None else None
        if signal is None or not line or abs(line[0]) != 1:
            return False
        try:
            weight = normalise(term / signal, rule.facts).ordered(rule.facts)
        except Refused:
            return False
        if any(piece.formula.order != 1 for piece in weight.pieces):
            return False
        used.append(Sequence.of(Piece(CONSTANT, piece.start, piece.stop) for piece in weight.pieces))
        seen.append((used[-1] if line[0] == 1 else used[-1].reversed()).delayed(line[1]))
    counts = [Sequence.sum(each).ordered(rule.facts).pieces for each in (used, seen)]
    if any(piece.formula != CONSTANT for piece in counts[0]) or not _never_zero(
        rule, Sequence(counts[1]).expression()
    ):
        return False
    return proof(
        rule.board,
        "invertible",
        "Each output sample is a multiple of at most one input sample, and every input sample appears "
        "somewhere in the output.",
    )


def _by_recursion(rule: Rule) -> bool:
    weights = [term / x(n) for term in terms_of(rule.expr) if term.has(x)]
    if (
        not rule.recursive
        or len(weights) != 1
        or weights[0].has(AppliedUndef)
        or not _never_zero(rule, weights[0])
    ):
        return False
    return proof(
        rule.board,
        "invertible",
        "The rule holds $x[n]$ once, times a factor that is never zero, so it can be solved for $x[n]$ "
        "from the outputs.",
    )


def _pairs(rule: Rule) -> Iterator[tuple[Expr, Expr]]:
    yield ONE, -ONE
    places = dict.fromkeys([*instants(rule), *(sp.Integer(k) for k in (-3, 5, 6))])
    yield from ((ZERO, Impulse(n - place)) for place in places)
    yield from (
        (ZERO, other)
        for other in (ONE, (-1) ** n, HALF, ONE / 4, 2 * sp.pi, sp.I, Impulse(n - 1) - Impulse(n + 1))
    )
    yield from (
        (ONE, 2 * ONE),
        (-ONE, -2 * ONE),
        (ONE, ONE + Impulse(n)),
        (1000 * ONE, 2000 * ONE),
        (Impulse(n), -Impulse(n)),
    )


def invertibility(rule: Rule) -> bool | None:
    board = rule.board
    if _by_formula(rule) or _by_selection(rule) or _by_recursion(rule):
        return True
    for pair in () if rule.recursive else _pairs(rule):
        try:
            first, second = (rule.applied(signal) for signal in pair)
            same = not (first + second).has(sp.zoo, sp.nan) and (
                first == second or normalise(first - second, rule.facts).is_zero(rule.facts)
            )
        except (Refused, ValueError):
            continue
        if same:
            sources = [named_input(board, signal) for signal in pair]
            results = [rule.define_output(source, output_name(source)) for source in sources]
            text = board.say(
                "The inputs @a and @c differ, but give the same output.",
                a=stated(board, sources[0]),
                c=stated(board, sources[1]),
            )
            shown = [board.write(first)] * (not first.has(sp.Sum))
            return counterexample(
                board,
                "invertible",
                text,
                board.equation(*results, *shown),
                implied=[board.comparison(sources[0], "!=", sources[1])],
            )
    return None
