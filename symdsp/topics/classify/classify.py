"""The `classify` task."""

from __future__ import annotations

import sympy as sp

from symdsp.algebra.symbols import linear, n
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import LimitExceeded, Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.figures import Stems
from symdsp.derivation.signals import sequence_expression
from symdsp.notation.inputs.systems import TypedSystem
from symdsp.topics.classify import energy, from_samples, inverses, stability, structure
from symdsp.topics.classify.evidence import LABELS, proof
from symdsp.topics.classify.from_impulse_response import FromImpulseResponse
from symdsp.topics.classify.quotients import causal_and_summable
from symdsp.topics.classify.reach import reach
from symdsp.topics.classify.rule import Rule, y
from symdsp.topics.signals.by_sum import convolution_sum
from symdsp.topics.systems.equation import residual_expression
from symdsp.topics.systems.lti import System, described, system_steps
from symdsp.topics.systems.properties import Truth
from symdsp.topics.systems.summability import is_summable

Findings = dict[str, Truth | None]


def derive(board: Board, system: TypedSystem) -> None:
    board.question = board.say("Classify the system @system.", system=described(board, system))
    found: Findings
    if system.kind != "equation":
        found = {
            name: proof(board, name, "A convolution with an impulse response always is.")
            for name in ("linear", "time_invariant")
        }
        found |= _from_description(board, system)
    else:
        if (system.name, system.input_name) != ("y", "x"):
            raise Refused("Call the input x and the output y, as in y[n] = n x[n].")
        rule = Rule(board, _solved_for_output(board, system))
        if rule.recursive:
            board.warn("The rule feeds its output back, so the system was taken to start from rest.")
        found = {"linear": structure.linearity(rule), "time_invariant": structure.time_invariance(rule)}
        lti = _as_lti(board, system) if found["linear"] is True and found["time_invariant"] is True else None
        found |= (
            _from_rule(rule) if lti is None else _from_h(board, lti, None if rule.recursive else rule.tree)
        )
    for name, label in LABELS.items():
        board.verdict(name, label, found[name])


def _solved_for_output(board: Board, system: TypedSystem) -> Node:
    assert isinstance(system.tree, t.Rel)
    left, right = system.tree.sides
    residual = residual_expression(board, system)
    shifts = [linear(call.args[0], n) for call in residual.atoms(y)]
    if not shifts or not all(line and line[0] == 1 and line[1].is_Integer for line in shifts):
        raise Refused("The output must stand at n plus or minus a whole number, as in y[n] = y[n-1] + x[2n].")
    latest = max(line[1] for line in shifts if line)
    if left == b.call("y", b.N) and latest == 0 and not board.exact(right).has(y(n)):
        return right
    line = linear(sp.expand(residual), y(n + latest))
    if line is None or line[0] == 0:
        raise Refused("The equation cannot be solved for its latest output sample. Write it as y[n] = ….")
    return board.write(sp.expand(-line[1] / line[0]).xreplace({n: n - latest}))


def _as_lti(board: Board, system: TypedSystem) -> System | None:
    try:
        with board.silently():
            found = system_steps(board, system, None)
            found.impulse_response()
    except LimitExceeded:
        raise
    except Refused:
        return None
    return found


def _from_description(board: Board, typed: TypedSystem) -> Findings:
    """From H(z) or h[n]."""
    if typed.kind == "impulse response" and not isinstance(typed.tree, t.Samples | t.Data):
        expr = sequence_expression(board, typed.tree)
        if known := causal_and_summable(board, expr):
            h = board.define(board.fresh("h", "g"), "n", typed.tree)
            return from_samples.properties(board, h, _opening(board, h, None), *known)
    system = system_steps(board, typed, None)
    if system.named:
        board.steps.pop()  # nothing below uses its z-transform
    return _from_h(board, system, None)


def _opening(board: Board, h: t.Call, rule: Node | None) -> Node:
    """Returns the tree that gives y[n] from x."""
    board.step(
        "classify.impulse-response",
        "For a linear, time-invariant system, the impulse response decides the rest.",
        board.equation(h, board.meanings[h.name].body),
    )
    board.draw(Stems(h, h))
    return rule or convolution_sum("x", h.name, board.dummy("k", "m"))


def _from_h(board: Board, system: System, rule: Node | None) -> Findings:
    with board.silently():
        system.impulse_response()
    rule = _opening(board, system.h, rule)
    if system.named:
        starts_late = bool(system.roc and system.roc.includes_infinity)
        return from_samples.properties(board, system.h, rule, starts_late, is_summable(board, system))
    judge = FromImpulseResponse(board, system, rule)
    found: Findings = {
        "causal": judge.causal(),
        "stable": judge.stable(),
        "memoryless": judge.memoryless(),
        "invertible": judge.invertible(),
    }
    return found | {name: judge.energy_property(name, found["stable"]) for name in ("passive", "lossless")}


def _from_rule(rule: Rule) -> Findings:
    causal, stable = reach(rule, "causal"), stability.stability(rule)
    found: Findings = {
        "causal": causal,
        "stable": stable,
        "memoryless": reach(rule, "memoryless"),
        "invertible": inverses.invertibility(rule),
    }
    return found | {name: energy.energy_property(rule, name, stable) for name in ("passive", "lossless")}
