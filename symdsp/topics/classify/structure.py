"""Linearity and time invariance: from the form of the rule, or else by a counterexample."""

from __future__ import annotations

from collections.abc import Iterator

import sympy as sp
from sympy import Expr
from sympy.core.function import AppliedUndef

from symdsp.algebra.equality import equal
from symdsp.algebra.scalars import parts, tidy
from symdsp.algebra.symbols import HALF, ONE, ZERO, Impulse, Multiple, Step, linear, n, released
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.record import Line
from symdsp.topics.classify.evidence import counterexample, named_input, output_name, proof, sample, stated
from symdsp.topics.classify.rule import FIRST, Rule, x, y
from symdsp.topics.systems.equation import single_signal, terms_of
from symdsp.topics.systems.properties import Truth

_NEAR = [0, 1, -1, 2, -2, 3, 4]


def instants(rule: Rule) -> list[Expr]:
    """Where to look: near the origin, and where the rule's own steps switch."""
    lines = (
        linear(released(gate.args[0]), n)
        for gate in rule.expr.atoms(Step, Impulse)
        if not gate.has(AppliedUndef, sp.Dummy)
    )
    edges = [-line[1] / line[0] + k for line in lines if line and abs(line[0]) == 1 for k in (0, -1, 1)]
    return list(dict.fromkeys([*(rule.origin + k for k in _NEAR), *([] if rule.recursive else edges)]))


def _inputs(rule: Rule) -> Iterator[Expr]:
    """Simple inputs first. The later ones are nowhere zero, for rules with a logarithm or a division."""
    yield from rule.placed(
        Impulse(n),
        Step(n),
        Impulse(n) + 2 * Impulse(n - 1),
        -Impulse(n),
        Impulse(n) / 4,
        10 * Impulse(n),
        sp.I * Impulse(n),
        Impulse(n + 1),
    )
    if not rule.recursive:
        places = (reading.place.xreplace({n: at}) for reading in rule.readings for at in instants(rule))
        yield from (
            Impulse(n - place)
            for place in dict.fromkeys(places)
            if place.is_integer and not place.has(sp.Dummy)
        )
        yield from (ONE, 2 + Impulse(n), n, -2 + Impulse(n), HALF + Impulse(n), 1000 + 1000 * Impulse(n))


def differ(board: Board, first: Expr | None, second: Expr | None) -> bool:
    """Whether two values are unequal; where that needs a condition, it is supposed."""
    if (
        first is None
        or second is None
        or equal(first, second)
        or (first - second).has(Step, Impulse, Multiple)
    ):
        return False
    gap = tidy(first - second)
    for factor in sp.Mul.make_args(sp.factor_terms(gap)) if gap.free_symbols else ():
        sizes = [part for part in parts(factor) if part != 0] if factor.has(sp.I) else [factor]
        if not isinstance(factor, sp.exp) and all(part.free_symbols for part in sizes):
            board.facts.suppose(ZERO, "!=", sizes[0])
    return True


def trial(rule: Rule, signal: Expr, at: Expr, value: Expr | None) -> tuple[t.Call, t.Call, Line]:
    board = rule.board
    source = named_input(board, signal)
    result = sample(rule.define_output(source, output_name(source)), board.write(at))
    return source, result, board.equation(result, board.write(tidy(value)))


def _examples(rule: Rule) -> list[t.Call]:
    """Two arbitrary inputs, on which the checks try each line of a proof."""
    board = rule.board
    # A sum with exponential weights converges only for inputs that fall faster than any exponential.
    weighted = any(power.exp.has(sp.Dummy) for power in rule.expr.atoms(sp.Pow, sp.exp))
    falls = ("2^(n^2/8)", "2^((n - 1)^2/9)") if weighted else ("(1 + n^2)^9", "2^|n - 1|")
    bodies = (board.math(f"(2 + cos(n))/{falls[0]}"), board.math(f"(3 + sin(2n))/{falls[1]}"))
    return [board.define(name, "n", body) for name, body in zip(("x_a", "x_b"), bodies, strict=True)]


def is_linear_form(rule: Rule) -> bool:
    return all(single_signal(term) is not None or term == 0 for term in terms_of(rule.expr))


def linearity(rule: Rule) -> Truth | None:
    board = rule.board
    if is_linear_form(rule):
        if rule.recursive:
            return proof(
                board,
                "linear",
                "Each term is a multiple of one sample of $x$ or $y$. From rest, superposition then "
                "passes from each sample to the next.",
            )
        first, second = _examples(rule)
        weights = [board.quantity(name, value) for name, value in (("alpha", 2), ("beta", -3))]

        def mixed(node: Node) -> Node:
            node = t.map_children(node, mixed)
            if isinstance(node, t.Call) and node.name == "x":
                return b.add(
                    *(
                        b.mul(w, b.call(each.name, *node.args))
                        for w, each in zip(weights, (first, second), strict=True)
                    )
                )
            return node

        outputs = [
            b.mul(w, rule.define_output(each, output_name(each)))
            for w, each in zip(weights, (first, second), strict=True)
        ]
        return proof(
            board,
            "linear",
            "Let any two inputs $x_a$ and $x_b$ give $y_a$ and $y_b$, and put in a weighted sum of them. "
            "Each "
            "term is a multiple of one input sample, so the same weighted sum of the outputs comes out.",
            board.equation(mixed(rule.tree), b.add(*outputs)),
        )
    for at in instants(rule):
        value = rule.value(ZERO, at)
        if differ(board, value, ZERO):
            source, result, line = trial(rule, ZERO, at, value)
            return counterexample(
                board,
                "linear",
                board.say(
                    "A linear system turns no input into no output, but @x gives", x=stated(board, source)
                ),
                line,
                implied=[board.comparison(result, "!=", 0)],
            )
    for scale in (2 * ONE, -ONE, sp.I):
        for signal in _inputs(rule):
            for at in instants(rule):
                plain, scaled = rule.value(signal, at), rule.value(scale * signal, at)
                if plain is not None and differ(board, scale * plain, scaled):
                    (x1, y1, first_line), (x2, y2, second_line) = (
                        trial(rule, signal, at, plain),
                        trial(rule, scale * signal, at, scaled),
                    )
                    text = board.say(
                        "Scale @x1 by @c to get @x2. The output does not scale by @c.",
                        x1=stated(board, x1),
                        c=scale,
                        x2=x2,
                    )
                    claims = [
                        board.equation(x2, b.mul(board.write(scale), x1)),
                        board.comparison(y2, "!=", b.mul(board.write(scale), y1)),
                    ]
                    return counterexample(board, "linear", text, first_line, second_line, implied=claims)
    return _additivity(rule)


def _additivity(rule: Rule) -> bool | None:
    board = rule.board
    for first, second in (
        (Impulse(n), Impulse(n - 1)),
        (Impulse(n), Impulse(n + 1)),
        (Step(n), Impulse(n - 1)),
        (1 + Impulse(n), ONE),
    ):
        for at in instants(rule):
            values = [rule.value(signal, at) for signal in (first, second, first + second)]
            if None not in values and differ(board, sp.Add(*values[:2]), values[2]):
                runs = [
                    trial(rule, signal, at, value)
                    for signal, value in zip((first, second, first + second), values, strict=True)
                ]
                text = board.say(
                    "Add @a and @c to get @sum. The outputs do not add.",
                    a=stated(board, runs[0][0]),
                    c=stated(board, runs[1][0]),
                    sum=runs[2][0],
                )
                return counterexample(
                    board,
                    "linear",
                    text,
                    *(run[2] for run in runs),
                    implied=[board.comparison(runs[2][1], "!=", b.add(runs[0][1], runs[1][1]))],
                )
    return None


def _canonical(expr: Expr) -> Expr:
    """With each sum counted by the place that it reads, so that shifted sums can be compared."""

    def recounted(series: sp.Sum) -> Expr:
        (k, low, high), *others = series.limits
        calls = sorted(series.function.atoms(AppliedUndef), key=sp.default_sort_key)
        line = linear(calls[0].args[0], k) if calls else None
        if others or not line or abs(line[0]) != 1:
            return series
        place = sp.Symbol("_place", integer=True)
        ends = [sp.expand(line[0] * end + line[1]) if end.is_finite else line[0] * end for end in (low, high)]
        return sp.Sum(
            _expanded(series.function.xreplace({k: (place - line[1]) / line[0]})),
            (place, *ends[:: int(line[0])]),
        )

    return _expanded(expr.replace(lambda part: isinstance(part, sp.Sum), recounted))


def _expanded(expr: Expr) -> Expr:
    return sp.powsimp(
        expr.replace(lambda e: e.is_Function or e.is_Pow, lambda e: e.func(*map(sp.expand_mul, e.args)))
    )


def _has_moving_sum(tree: Node) -> bool:
    ends = (end for node in t.walk(tree) if isinstance(node, t.Bind) for end in node.args)
    return any("n" in t.free_names(end) for end in ends)


def time_invariance(rule: Rule) -> Truth | None:
    board, lag = rule.board, sp.Dummy(integer=True)
    late_input = rule.expr.replace(x, lambda place: x(place - lag)).replace(y, lambda place: y(place - lag))
    if _canonical(late_input) - _canonical(rule.expr.xreplace({n: n - lag})) == 0:
        if rule.recursive:
            restful = rule.expr.replace(x, lambda _: ZERO).replace(y, lambda _: ZERO) == 0
            return (
                restful
                and proof(
                    board,
                    "time_invariant",
                    "The rule is the same at every $n$, and the system stays at rest until its input starts.",
                )
            ) or None
        shift, example = board.quantity("n0", 3), _examples(rule)[0]

        def delayed(node: Node) -> Node:
            node = t.map_children(node, delayed)
            return (
                b.call(example.name, b.sub(node.args[0], shift))
                if isinstance(node, t.Call) and node.name == "x"
                else node
            )

        result = rule.define_output(example, output_name(example))
        return proof(
            board,
            "time_invariant",
            board.say(
                "Let any input $x_a$ give $y_a$, and delay it by @d. "
                + "Count the terms of the sum afresh to take up the delay. " * _has_moving_sum(rule.tree)
                + "The result is the rule with $n - @d$ for $n$ throughout, so the output is only delayed.",
                d=shift,
            ),
            board.equation(delayed(rule.tree), sample(result, b.sub(b.N, shift))),
        )
    if rule.recursive and rule.value(ZERO, sp.Integer(FIRST)) != 0:
        return None
    for signal in _inputs(rule):
        for at in instants(rule):
            later = signal.xreplace({n: n - 1})
            early, late = rule.value(signal, at - 1), rule.value(later, at)
            if differ(board, early, late):
                (x1, y1, first_line), (x2, y2, second_line) = (
                    trial(rule, signal, at - 1, early),
                    trial(rule, later, at, late),
                )
                text = board.say(
                    "Delay @x1 by one sample to get @x2. The output is not merely delayed: these two "
                    "would be equal.",
                    x1=stated(board, x1),
                    x2=x2,
                )
                claims = [board.equation(x2, sample(x1, board.math("n - 1"))), board.comparison(y2, "!=", y1)]
                return counterexample(board, "time_invariant", text, first_line, second_line, implied=claims)
    return None
