"""Causality and memory: which input samples a rule reaches for."""

from __future__ import annotations

import sympy as sp
from sympy import Expr

from symdsp.algebra.symbols import ONE, ZERO, Impulse, Step, linear, n
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.topics.classify.evidence import counterexample, proof, stated
from symdsp.topics.classify.rule import Rule
from symdsp.topics.classify.structure import differ, instants, trial
from symdsp.topics.systems.properties import Truth, all_true, compared


def reach(rule: Rule, name: str) -> Truth | None:
    """Causality, or the lack of memory: whether the rule reads only up to n, or only at n."""
    board, causal = rule.board, name == "causal"
    if (causal or not rule.recursive) and all(
        rule.always(reading, "<=" if causal else "=") for reading in rule.readings
    ):
        places = list(dict.fromkeys(board.write(reading.place) for reading in rule.readings))
        where = board.say("only at @places", places=places[:8]) if places else ("nowhere",)
        ending = ", and so never later than $n$." if causal and places != [b.N] else "."
        return proof(board, name, board.say("The output at $n$ reads the input @where" + ending, where=where))
    conditions = _conditions(rule, causal)
    if conditions is not None:
        board.step(
            f"classify.{name}.condition",
            board.say(
                "The output at $n$ reads the input at a fixed distance from $n$. It is @word just "
                "when @condition.",
                word=name,
                condition=conditions,
            ),
        )
        return conditions
    for base in (ZERO, ONE, 2 * ONE, -2 * ONE, n) if not rule.recursive else (ZERO, Step(n)):
        for at in (*instants(rule), *_far_instants(rule)):
            for place in _places(rule, at):
                outside = board.facts.less(at, place) or (not causal and board.facts.less(place, at))
                for bump in (ONE, -5 * ONE, 100 * ONE) if outside else ():
                    other = base + bump * Impulse(n - place)
                    values = rule.value(base, at), rule.value(other, at)
                    if differ(board, *values):
                        (x1, y1, first_line), (x2, y2, second_line) = (
                            trial(rule, base, at, values[0]),
                            trial(rule, other, at, values[1]),
                        )
                        text = board.say(
                            "The inputs @x1 and @x2 differ only at $n = @place$, yet their outputs "
                            "differ at @when$n = @at$.",
                            x1=stated(board, x1),
                            x2=stated(board, x2),
                            place=place,
                            at=at,
                            when="the earlier " * causal,
                        )
                        claims = [
                            board.comparison(y2, "!=", y1),
                            board.comparison(at, "<" if causal else "!=", place),
                        ]
                        return counterexample(board, name, text, first_line, second_line, implied=claims)
    return None


def _far_instants(rule: Rule) -> list[Expr]:
    """Beyond a symbolic offset, whatever its sign, as x[n0 − n] needs."""
    lines = [] if rule.recursive else [linear(reading.place, n) for reading in rule.readings]
    offsets = [line[1] for line in lines if line and line[0] != 1 and line[1].free_symbols]
    sizes = [rule.facts.modulus(offset) + 1 for offset in offsets if not offset.has(sp.Dummy)]
    return [side * size for size in sizes for side in (-1, 1)]


def _places(rule: Rule, at: Expr) -> list[Expr]:
    places = [at + 1, at - 1, at - 2] if rule.recursive or rule.expr.has(sp.Sum) else []
    ends = [
        {k: end}
        for series in rule.expr.atoms(sp.Sum)
        for k, *limits in series.limits
        for end in limits
        if not end.is_infinite
    ]
    for reading in rule.readings:
        places += [
            reading.place.xreplace(end).xreplace({n: at})
            for end in (ends if reading.place.has(sp.Dummy) else [{}])
        ]
    return [place for place in dict.fromkeys(places) if place.is_integer and not place.has(sp.Dummy)]


def _conditions(rule: Rule, causal: bool) -> Node | None:
    """For a rule such as x[n − n0], where the answer turns on the sign of a parameter."""
    leads = [reading.place - n for reading in rule.readings]
    if rule.recursive or any(
        lead.has(n, sp.Dummy) or reading.guards for lead, reading in zip(leads, rule.readings, strict=True)
    ):
        return None
    truths = [compared(rule.board, ZERO, "<=", -lead) for lead in leads]
    if not causal and not any(0 not in rule.facts.signs(lead) for lead in leads):
        truths = [t.Rel((rule.board.write(-lead), t.ZERO), ("=",)) for lead in leads if lead != 0]
    elif not causal:
        return None
    truth = all_true(truths)
    return truth if isinstance(truth, Node) else None
