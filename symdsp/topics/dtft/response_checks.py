"""Cross-checks of a frequency response: first H against the system as typed, then each part against H."""

from __future__ import annotations

import math
from collections.abc import Mapping

import numpy as np
from flint import ctx

from symdsp.base import build as b
from symdsp.base import impulses
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import derivative, template
from symdsp.derivation.record import Check, Derivation
from symdsp.derivation.verify import check
from symdsp.notation.inputs.systems import TypedSystem
from symdsp.numeric.compare import Outcome, all_of, same_values, settled
from symdsp.numeric.evaluate import Evaluator
from symdsp.topics.dtft.checks import agree, bare, grows, is_transform, phasor, probe_angles, values_at
from symdsp.topics.dtft.points import LABELS, typed_frequencies
from symdsp.topics.systems.checks import check_impulse_response, solves

Formulas = Mapping[str, Node]
_OMEGA = t.Sym("omega")


def check_response(derivation: Derivation) -> list[Check]:
    own, system = bare(derivation), derivation.inputs["system"]
    checks, h = [], system.tree if isinstance(system, TypedSystem) else None
    if isinstance(system, TypedSystem) and system.kind != "impulse response":
        unrounded = derivation.meanings.get("h_typed")
        h, tied = check_impulse_response(derivation, unrounded.body if unrounded else None)
        checks.append(tied)
    if h is not None and derivation.formula("H") is None:
        return [*checks, check(own, "The impulse response grows without bound.", lambda e: grows(e, h))]
    places = typed_frequencies(derivation.inputs["at"], derivation.inputs["fs"])
    answers = {name: found for name in LABELS if (found := derivation.formula(name)) is not None}
    # With `at` the parts are numbers, and the formulas that they came from are checked as well.
    named = {name: derivation.meanings.get(f"{name}_of") for name in LABELS}
    formulas = {name: meaning.body for name, meaning in named.items() if meaning} if places else answers
    whole = derivation.meanings["H_whole"].body if "H_whole" in derivation.meanings else formulas["H"]
    smooth = impulses.without(formulas["H"], "omega")
    formulas = {**formulas, "H": smooth}
    if h is not None:
        name = "Summing h[n]e^(−jωn) gives the same frequency response."
        checks.append(check(own, name, lambda e: is_transform(e, h, whole)))
        if checks[-1].passed is None and system.kind != "impulse response":
            name = "An exponential put into the system as typed comes out multiplied by it."
            checks[-1] = check(own, name, lambda e: _passes_a_tone(e, system, smooth))
    else:
        start = derivation.meanings["period_start"].body
        typed = t.substitute(system.tree, {"omega": template("@s + mod(omega - @s, 2 pi)", {"s": start})})
        checks.append(
            check(
                own, "It is the response as typed.", lambda e: agree(e, whole, typed, probe_angles(e, smooth))
            )
        )
    kind = derivation.formula("linear_phase_type")
    checks += [
        check(
            own,
            "The gain and the phases agree with its values, and the group delay with its slope.",
            lambda e: _describe(e, formulas),
        ),
        check(
            own,
            "Its values agree on whether the phase is linear, and of which type.",
            lambda e: _linearity(e, formulas, kind, h),
        ),
    ]
    if places:
        name = "The formulas give the same values at the frequencies asked for."
        checks.append(check(own, name, lambda e: _at_places(e, formulas, answers, places)))
    return checks


def _passes_a_tone(evaluator: Evaluator, system: TypedSystem, H: Node) -> Outcome:
    """For an impulse response that rings too long to sum."""
    if system.kind == "transform":
        return agree(evaluator, H, t.substitute(system.tree, {"z": phasor(_OMEGA)}))
    names, tone = (system.name or "y", system.input_name), phasor(t.Mul((_OMEGA, b.N)))
    return solves(evaluator, system.tree, names, t.Mul((H, tone)), tone)


def _passing(evaluator: Evaluator, H: Node) -> list[float]:
    angles = probe_angles(evaluator, H)
    return [angle for angle, value in zip(angles, values_at(evaluator, H, angles), strict=True) if value != 0]


def _measured_delay(H: Node) -> Node:
    return t.Neg(b.call("im", t.Div(derivative(H, "omega"), H)))


def _describe(evaluator: Evaluator, formulas: Formulas) -> Outcome:
    H, passing = formulas["H"], _passing(evaluator, formulas["H"])
    size, angle = b.call("abs", H), b.call("arg", H)
    outcomes = [
        agree(evaluator, formulas["magnitude"], size, probe_angles(evaluator, H)),
        agree(evaluator, formulas["gain_db"], t.Mul((b.number(20), b.call("log10", size))), passing),
        agree(evaluator, phasor(formulas["phase"]), phasor(angle), passing),
        agree(evaluator, formulas["principal_phase"], angle, passing),
    ]
    if delay := formulas.get("group_delay"):
        outcomes.append(agree(evaluator, delay, _measured_delay(H), passing))
    if phase := formulas.get("continuous_phase"):
        claimed, found = (phasor(t.Mul((b.number(2), each))) for each in (phase, angle))
        outcomes += [agree(evaluator, claimed, found, passing), _has_no_jump(evaluator, phase)]
    return all_of(outcomes)


def _has_no_jump(evaluator: Evaluator, phase: Node) -> bool:
    """Close in on the steepest places of a grid. A jump stays as large however near one looks."""

    def heights(places: np.ndarray) -> np.ndarray:
        return evaluator.quick.over(phase, omega=places).real

    grid = np.linspace(-3.14159, 3.14158, 1000)
    steepest = np.argsort(-abs(np.diff(heights(grid))))[:24]
    left, right = grid[steepest], grid[steepest + 1]
    for _ in range(36):
        middle = (left + right) / 2
        low, mid, high = heights(np.array([left, middle, right]))
        is_before = abs(mid - low) > abs(high - mid)
        left, right = np.where(is_before, left, middle), np.where(is_before, middle, right)
    return bool(np.all(abs(heights(right) - heights(left)) < 1))


def _is_finite(evaluator: Evaluator, h: Node) -> bool:
    edges = evaluator.edges(h, "n") or [0]
    beyond = [*range(min(edges) - 40, min(edges) - 10), *range(max(edges) + 10, max(edges) + 40)]
    with ctx.workprec(512):
        return all(value.contains(0) for value in evaluator.over(h, n=beyond))


def _linearity(evaluator: Evaluator, formulas: Formulas, kind: Node | None, h: Node | None) -> Outcome:
    H, amplitude = formulas["H"], formulas.get("amplitude")
    passing = _passing(evaluator, H)
    angles, values = np.array(passing), np.array(values_at(evaluator, H, passing))
    delays = np.array(values_at(evaluator, _measured_delay(H), passing)).real
    turns = (values / abs(values) * np.exp(1j * angles * delays[0])) ** 2  # e^(j2β), if the phase is linear
    is_linear = bool(np.ptp(delays) < 1e-9 and np.allclose(turns, turns[0], rtol=0, atol=1e-6))
    if amplitude is None:
        # A phase may be linear to any number of places and still not exactly, so more digits decide.
        return kind is None and not (is_linear and _has_one_delay(evaluator, H, passing))
    rebuilt = t.Mul((amplitude, phasor(formulas["continuous_phase"])))
    fits = all_of([is_linear, agree(evaluator, H, rebuilt, probe_angles(evaluator, H))])
    is_real = np.allclose(values_at(evaluator, H, list(-angles)), values.conj(), rtol=1e-9, atol=0)
    if kind is None:
        return all_of([fits, h is None or not (is_real and _is_finite(evaluator, h))])
    order = round(2 * delays[0])
    expected = 1 + order % 2 + 2 * (turns[0].real < 0)
    is_fir = math.isclose(order, 2 * delays[0], abs_tol=1e-6) and (h is None or _is_finite(evaluator, h))
    return all_of([fits, bool(is_real and is_fir and evaluator.real(kind) == expected)])


def _has_one_delay(evaluator: Evaluator, H: Node, angles: list[float]) -> bool:
    with ctx.workprec(256):
        first, *others = evaluator.over(_measured_delay(H), omega=angles)
        return all((other - first).contains(0) for other in others)


def _at_places(evaluator: Evaluator, formulas: Formulas, answers: Formulas, places: list[Node]) -> Outcome:
    outcomes = []
    for name, answer in answers.items():
        items = answer.items if isinstance(answer, t.Samples) else (answer,)
        if len(items) != len(places) or name not in formulas:
            return False
        outcomes += [_at_place(evaluator, name, formulas, *pair) for pair in zip(items, places, strict=True)]
    return all_of(outcomes)


def _at_place(evaluator: Evaluator, name: str, formulas: Formulas, claimed: Node, place: Node) -> Outcome:
    turns = math.ceil(evaluator.real(place) / (2 * math.pi) - 0.5 - 1e-12)
    within = b.sub(place, b.mul(b.number(2 * turns), t.PI))
    response = t.Bind("at", formulas["H"], "omega", (within,))
    with ctx.workprec(256):
        is_null = abs(complex(evaluator.over(response)[0])) < 1e-14 and evaluator.over(response)[0].contains(
            0
        )
    expected: Node = t.Bind("at", formulas[name], "omega", (within,))
    if name in ("phase", "principal_phase"):
        expected = t.ZERO if is_null else b.call("arg", response)
        if name == "phase" and t.free_names(claimed):
            claimed, expected = phasor(claimed), phasor(expected)
    elif name == "gain_db" and (is_null or claimed == t.Neg(t.INFINITY)):
        return is_null and claimed == t.Neg(t.INFINITY)
    return settled(evaluator, lambda e: same_values(e.over(claimed), e.over(expected)))
