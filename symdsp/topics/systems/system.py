"""The `system` task."""

from __future__ import annotations

from collections.abc import Iterable

import sympy as sp

from symdsp.algebra.convolution import Diverges, convolve
from symdsp.algebra.formula import CONSTANT
from symdsp.algebra.ratio import Ratio, Rational, Taps
from symdsp.algebra.roots import Root, in_order, roots
from symdsp.algebra.sequence import Sequence
from symdsp.algebra.symbols import ONE, ZERO, n, released
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.derivation.board import Board, summation
from symdsp.derivation.figures import PoleZero, Stems
from symdsp.derivation.record import Equation
from symdsp.derivation.signals import other_forms, simplest_form
from symdsp.notation.inputs.systems import TypedSystem
from symdsp.notation.inputs.values import Typed
from symdsp.notation.sequences import write_formula
from symdsp.notation.transforms import pole_factors, write_ratio, z_power
from symdsp.topics.systems import combs
from symdsp.topics.systems.block_diagrams import HIGHEST_ORDER, direct_forms
from symdsp.topics.systems.equation import shifted, solved_for_output
from symdsp.topics.systems.lti import System, connected_system, describe_all
from symdsp.topics.systems.minimum_phase import state_minimum_phase
from symdsp.topics.systems.properties import (
    Truth,
    all_true,
    state_causality,
    state_stability,
)
from symdsp.topics.systems.summability import is_summable
from symdsp.topics.ztransform.factoring import describe_roots

_LONGEST_LIST = 2000
_LABELS = {"b": "b", "a": "a", "equation": "Equation", "zeros": "Zeros", "poles": "Poles"}


def derive(
    board: Board,
    system: TypedSystem,
    roc: Typed | None,
    cascade: TypedSystem | None,
    parallel: TypedSystem | None,
) -> None:
    board.question = board.say(
        "Describe @system.", system=describe_all(board, system, roc, cascade, parallel)
    )
    found = connected_system(board, system, roc, cascade, parallel, combs=True)
    rational = _system_function(board, found)
    comb = found.invert_comb()
    if comb:
        board.answer("h", found.h, board.meanings[found.h.name].body)
        _step_response(board, found, combs.running_sum(board, comb))
        _verdicts(
            board, found.ratio, rational, *combs.state_properties(board, found.region), fir=not comb.poles
        )
        return
    h = found.impulse_response()
    board.answer(
        "h", found.h, board.meanings[found.h.name].body, [] if found.named else other_forms(board, h)
    )
    if found.named:
        _beyond_rational(board, found)
        return
    try:
        response = convolve(h, Sequence.on(CONSTANT, ZERO), board.facts)
        written, working = _running_sum(board, h, response)
        _step_response(board, found, written, other_forms(board, response), working)
    except Diverges:
        _step_response(board, found, None)
    causal = state_causality(board, found.h, h)
    _verdicts(
        board, found.ratio, rational, causal, state_stability(board, h, found.ratio, found.roc), h.is_finite
    )


def _verdicts(
    board: Board,
    ratio: Ratio | None,
    rational: Rational | None,
    causal: Truth | None,
    stable: Truth,
    fir: bool,
) -> None:
    board.verdict("causal", "Causal", causal)
    board.verdict("stable", "Stable", stable)
    board.verdict("fir", "FIR", fir)
    minimum = (
        None if causal is None else state_minimum_phase(board, ratio, rational, all_true([causal, stable]))
    )
    board.verdict("minimum_phase", "Minimum phase", minimum)


def _system_function(board: Board, found: System) -> Rational | None:
    """Answer the parts that come from H(z)."""
    if found.roc is None:
        labels: dict[str, t.Node | str] = {"H": found.H, "roc": "ROC", **_LABELS}
        for name, label in labels.items():
            board.no_answer(name, label, "the impulse response has no z-transform", shown=name == "H")
        board.draw(Stems(found.h, found.h))
        return None
    node = board.meanings[found.H.name].body if found.ratio is None else write_ratio(board.write, found.ratio)
    board.answer("H", found.H, node)
    board.answer("roc", "ROC", found.roc)
    board.draw(PoleZero(found.H, node, board.write.ring(found.roc)), Stems(found.h, found.h))
    if found.ratio is None:
        for name, label in _LABELS.items():
            board.no_answer(name, label, "the system function is not rational", shown=False)
        return None
    try:
        reduced = found.ratio.rational().reduced()[0]
        delay = released(reduced.delay)
        rational = (
            Rational(reduced.top, reduced.factors, delay)
            if delay.is_Integer and abs(delay) <= _LONGEST_LIST
            else None
        )
    except Refused:
        rational = None
    unlisted = "the list's length depends on a parameter, or is too great"
    for name in ("b", "a"):
        if rational is None or rational.delay < 0:
            board.no_answer(
                name,
                name,
                *(
                    (unlisted, "undecided")
                    if rational is None
                    else ("the system needs future inputs", "none")
                ),
                shown=False,
            )
    if rational is not None and rational.delay >= 0:
        forward, backward = (
            list(rational.top.raised(int(rational.delay)).coefficients) or [ZERO],
            list(rational.bottom.coefficients),
        )
        board.answer("b", "b", forward)
        board.answer("a", "a", backward)
        if (
            max(len(forward), len(backward)) <= HIGHEST_ORDER + 1
            and rational.top
            and found.region.outer is sp.oo
        ):
            # A diagram runs forward in time, so it would not be this system if the ROC were a ring or a disc.
            board.draw(*direct_forms(board, forward, backward))
    _equation(board, found, rational.ratio() if rational else found.ratio)
    try:
        if rational is None or not rational.top:
            raise Refused(unlisted)
        _poles_and_zeros(board, found, rational)
    except Refused:
        for name in ("zeros", "poles"):
            board.no_answer(
                name,
                _LABELS[name],
                "they cannot be listed for a degree that is symbolic, or too high to solve",
                "undecided",
            )
        return rational if rational and not rational.top else None
    return rational


def _equation(board: Board, found: System, ratio: Ratio) -> None:
    bottom = Taps(((ZERO, ONE),))
    for factor, count in ratio.bottom:
        bottom *= factor**count
    equation = solved_for_output(board, bottom, shifted(board, "x", ratio.top))
    if not any(step.rule == "system.transform-equation" for step in board.steps):
        multiplied = b.div(
            write_ratio(board.write, Ratio(ratio.top)), write_ratio(board.write, Ratio(bottom))
        )
        is_new = multiplied != board.meanings[found.H.name].body
        line = board.equation(found.H, multiplied)
        board.step(
            "system.equation",
            board.say(
                "Multiply @H out. " * is_new + "The numerator's coefficients weight the input's samples, "
                "and the denominator's the output's: @equation.",
                H=found.H,
                equation=equation if t.size(equation) < 60 else "each power of z is a shift",
            ),
            *[line] * is_new,
            implied=[line] * (not is_new),
        )
    board.answer("equation", "Equation", equation)


def _poles_and_zeros(board: Board, found: System, rational: Rational) -> None:
    zeros, poles = roots(rational.top), rational.poles
    surplus = rational.bottom.degree - rational.top.degree - int(rational.delay)
    factored = b.div(
        b.mul(board.write(rational.top[0]), z_power(board.write, max(surplus, 0)), _product(board, zeros)),
        b.mul(z_power(board.write, max(-surplus, 0)), _product(board, poles)),
    )
    zeros, poles = (
        [Root(ZERO, count)] * (count > 0) + in_order(each)
        for each, count in ((zeros, surplus), (poles, -surplus))
    )
    text = [
        describe_roots(board, each, noun) if each else (f"There is no {noun}.",)
        for each, noun in ((zeros, "zero"), (poles, "pole"))
    ]
    board.step(
        "system.poles-and-zeros",
        board.say(
            "In powers of $z$, any poles or zeros at the origin show too. @zeros @poles",
            zeros=text[0],
            poles=text[1],
        ),
        board.equation(found.H, factored),
    )
    for name, each in (("zeros", zeros), ("poles", poles)):
        board.answer(name, _LABELS[name], [root.value for root in each for _ in range(root.order)])


def _product(board: Board, found: list[Root]) -> t.Node:
    factors = pole_factors(board.write, found, "z")
    return (
        t.Mul((*factors.factors[:3], t.Elided(t.Mul(factors.factors[3:]))))
        if isinstance(factors, t.Mul) and len(found) > 8
        else factors
    )


def _running_sum(board: Board, h: Sequence, response: Sequence) -> tuple[t.Node, list[Equation]]:
    """The step response as it is written, and the working that shows the sum."""
    write, k = board.write, board.dummy("k", "m")
    samples = h.samples(board.facts, most=8) if h.is_finite else None
    if samples and all(place.is_Integer for place, _ in samples) and samples[-1][0] - samples[0][0] < 8:
        first, last = int(samples[0][0]), int(samples[-1][0])
        totals = [(response.at(sp.Integer(d), board.facts), d) for d in range(first, last + 1)]
        gates = ((value, b.call("u" if d == last else "delta", write(n - d))) for value, d in totals)
        steps = b.add(*write.weighted((value, b.call("u", write(n - d))) for d, value in samples))
        written = b.add(*write.weighted(gates))
        return written, [board.equation(steps, written)]
    written = simplest_form(board, response)
    piece = h.pieces[0] if len(h.pieces) == 1 else None
    if piece is None or piece.start is -sp.oo or piece.stop is not sp.oo or t.size(written) > 80:
        return written, []
    term = t.substitute(write_formula(write, piece.formula), {"n": k})
    series = summation(term, k.name, write(piece.start), b.N)
    since = board.say("for $n >= @first$", first=piece.start)
    tail = write_formula(write, response.right_tail)
    return written, [board.equation(series, tail, span=(piece.start, sp.oo), remark=since)]


def _step_response(
    board: Board,
    found: System,
    response: t.Node | None,
    forms: Iterable[t.Node | None] = (),
    working: Iterable[Equation] = (),
) -> None:
    s, k = t.Call(board.fresh("s", "s_u"), (b.N,)), board.dummy("k", "m")
    if response is None:
        board.no_answer("step_response", s, "the running sum of the impulse response diverges")
        return
    board.define(s.name, "n", response)
    running = summation(b.call(found.h.name, k), k.name, t.Neg(t.INFINITY), b.N)
    board.step(
        "system.step-response",
        "The step response is the running sum of the impulse response.",
        *working,
        board.equation(s, running, board.meanings[s.name].body),
    )
    board.answer("step_response", s, response, list(forms))


def _beyond_rational(board: Board, found: System) -> None:
    roc, unknown = found.roc, "it has no closed form here"
    board.no_answer("step_response", board.math("s[n]"), unknown, "undecided")
    stable = is_summable(board, found)
    causal = roc.includes_infinity if roc else False
    board.step(
        "system.properties",
        "The system is causal if its ROC holds $z = oo$, and stable if its impulse response is "
        "absolutely summable.",
    )
    board.verdict("causal", "Causal", causal)
    board.verdict("stable", "Stable", stable)
    board.verdict("fir", "FIR", all(pair.rule == "binomial" and pair.radius == 0 for pair in found.named))
    board.verdict(
        "minimum_phase",
        "Minimum phase",
        False if False in (causal, stable) else None,
        "" if False in (causal, stable) else "the system function is not rational",
    )
