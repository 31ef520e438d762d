"""A discrete-time system between the sampler and the reconstruction filter."""

from __future__ import annotations

import sympy as sp
from sympy import Expr

from symdsp.algebra.bands import Bands
from symdsp.algebra.convolution import Diverges, convolve
from symdsp.algebra.scalars import conjugate, equal, is_real, polar, rectangular, tidy, total
from symdsp.algebra.sequence import Sequence
from symdsp.algebra.symbols import n
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import ALL_N, summation
from symdsp.derivation.figures import Curves
from symdsp.derivation.record import Equation
from symdsp.derivation.signals import simplest_form
from symdsp.notation.bands import pairs, phasor
from symdsp.notation.inputs.values import Typed
from symdsp.topics.sampling.analog import Analog, Samples
from symdsp.topics.sampling.continuous import ANGLE, TIME, define_analog
from symdsp.topics.sampling.processor import Processor, processor_steps
from symdsp.topics.sampling.series import weighted_sum, why_divergent


def steps(analog: Analog, typed: Typed, samples: Samples) -> None:
    board = analog.board
    system = processor_steps(board, typed, analog.order)
    if not system.is_stable:
        raise Refused(
            "The system is unstable: its ROC lacks the unit circle, so it has no frequency response. Give a "
            "stable system, or use response on the samples."
        )
    _effective_response(analog, system)
    y_r = t.Call(board.fresh("y_r"), (TIME,))
    if isinstance(samples, Bands):
        _of_bands(analog, system, samples, y_r)
    elif samples is not None and system.h:
        _of_sequence(analog, system.h, samples, y_r)
    else:
        board.no_answer("output", y_r, "no closed form is known for this signal and system", "undecided")


def _effective_response(analog: Analog, system: Processor) -> None:
    board, axis, T = analog.board, analog.axis, analog.period
    response = _in_analog_frequency(analog, system.response)
    H_eff = define_analog(board, board.fresh("H_eff"), response, axis)
    edge = board.write(tidy(sp.pi / T))
    band = board.say("for $|@W| < @edge$, and 0 beyond", W=axis, edge=edge)
    if system.pieces[0].formula == system.pieces[-1].formula == 0 and isinstance(response, t.Cases):
        band = ()
    aliased = any(part.name == "aliased" and part.value is not False for part in board.parts)
    chain = (H_eff, b.call(system.H.name, phasor(board.write, axis * T)), response)
    back = {axis.name: b.div(ANGLE, board.write(T))}
    board.step(
        "sampling.effective-response",
        board.say(
            "Below half the sampling rate, the whole chain acts as an analog filter: the system's frequency "
            "response with $omega = @W T$."
            + " With aliasing, it acts on $x_r(t)$ and not on $x_c(t)$."
            * aliased,
            W=axis,
        ),
        board.equation(H_eff, response, remark=band),
        implied=[board.equation(*(t.substitute(side, back) for side in chain))],
    )
    board.answer("effective_response", H_eff, response, note=band)
    size = b.call("abs", H_eff)
    board.draw(Curves(size, ((size, size),), axis.name, (b.neg(edge), edge)))


def _in_analog_frequency(analog: Analog, node: Node) -> Node:
    """With ΩT for ω, multiplied out in each exponent and each comparison."""
    board = analog.board
    axis = board.write(analog.axis)
    if isinstance(node, t.Rel) and all(
        s in (ANGLE, b.call("abs", ANGLE)) or "omega" not in t.free_names(s) for s in node.sides
    ):
        return t.map_children(
            node,
            lambda side: (
                t.substitute(side, {ANGLE.name: axis})
                if ANGLE.name in t.free_names(side)
                else board.write(board.exact(side) / analog.period)
            ),
        )
    if ANGLE.name in t.free_names(node) and all(
        isinstance(p, t.Mul | t.Div | t.Neg | t.Num | t.Sym) for p in t.walk(node)
    ):
        value = board.exact(t.substitute(node, {ANGLE.name: b.N}))
        return board.write(value.xreplace({n: analog.axis * analog.period}))
    return t.map_children(node, lambda child: _in_analog_frequency(analog, child))


def _gain(analog: Analog, system: Processor, frequency: Expr, lines: list[Equation]) -> Expr:
    """The gain for a tone, with its line."""
    board, write = analog.board, analog.board.write
    below, above = system.gains(frequency, analog.order)
    if not equal(below, above):
        board.warn(
            "A tone falls exactly on a jump of the system's response. It gets the mean of the two sides, as "
            "the convolution sum gives."
        )
        return total([below / 2, above / 2])
    if below.free_symbols or is_real(below):
        lines.append(board.equation(b.call(system.H.name, phasor(write, frequency)), below))
        return below
    size, angle = polar(below)
    exact = not write.is_hard_to_read(angle)
    turned = [write(part) if exact else write.rounded(part) for part in (size, sp.I * angle)]
    sides = [write(rectangular(below)), b.mul(turned[0], b.power(t.E, turned[1]))]
    lines.append(board.equation(b.call(system.H.name, phasor(write, frequency)), *sides))
    return size * sp.exp(sp.I * angle) if exact else below


def _of_tones(analog: Analog, system: Processor, tones: Bands, is_all: bool) -> Bands:
    board = analog.board
    lines: list[Equation] = []
    terms = []
    for key, up, down in pairs(tones, analog.order):
        a = key.frequency
        gain = _gain(analog, system, a, lines) if up != 0 else None
        if gain is not None:
            terms.append((key, up * gain))
        if down != 0:
            mirrored = gain is not None and equal(system.gains(-a, analog.order)[0], conjugate(gain))
            terms.append(
                (key._replace(frequency=-a), down * _gain(analog, system, -a, [] if mirrored else lines))
            )
    passed = Bands.of(terms)
    written = analog.writer("n")(passed)
    y = board.define(board.fresh("y" if is_all else "y1"), "n", written)
    board.step(
        "sampling.gains",
        "Each sinusoid in the samples keeps its frequency. The modulus of the response there scales it, and "
        "the angle shifts its phase.",
        *lines,
        board.equation(y, written),
    )
    return passed


def _of_bands(analog: Analog, system: Processor, samples: Bands, y_r: t.Call) -> None:
    board, T, write = analog.board, analog.period, analog.writer()
    tones = (
        _of_tones(analog, system, samples.tones, not samples.edges).at_rate(1 / T)
        if samples.tones
        else Bands({})
    )
    reasons = ["To reconstruct the sinusoids, put $n = t/T$."] * (bool(samples.tones) or not samples)
    shaped: Node = t.ZERO
    if samples.edges and system.h:
        kept = write(samples.edges.at_rate(1 / T))

        def delayed(k: Expr) -> Node:
            return t.substitute(kept, {TIME.name: b.sub(TIME, board.write(k * T))})

        shaped = weighted_sum(board, system.h[1], delayed)
        reasons.append(
            "In the sincs, each sample $h[k]$ of the impulse response weights a copy delayed by $k T$."
        )
    elif samples.edges:
        product = system.shapes(samples.edges, analog.order)
        if product is None:
            board.no_answer(
                "output", y_r, "this response times the spectrum has no known inverse", "undecided"
            )
            return
        shaped = write(product.at_rate(1 / T))
        reasons.append(
            "Multiply the bands of the spectrum by the effective response, and invert the product."
        )
    written = b.add(write(tones), shaped)
    board.define(y_r.name, TIME.name, written)
    is_series = any(isinstance(node, t.Bind) for node in t.walk(written))
    board.step("sampling.output", " ".join(reasons), *([] if is_series else [board.equation(y_r, written)]))
    decimals = None if samples.edges else analog.writer(rounds=True)(tones)
    board.answer("output", y_r, written, [decimals])


def _of_sequence(analog: Analog, h: tuple[t.Call, Sequence], samples: Sequence, y_r: t.Call) -> None:
    board = analog.board
    try:
        response = convolve(samples, h[1], board.facts)
    except Diverges:
        board.no_answer("output", y_r, "the convolution sum diverges")
        return
    written = simplest_form(board, response)
    y, k = board.define(board.fresh("y"), "n", written), board.dummy("k", "m")
    terms = b.mul(t.Call("x", (k,), square=True), b.call(h[0].name, b.sub(b.N, k)))
    board.step(
        "sampling.convolve",
        "Convolve the samples with the impulse response. Reconstruction then puts a sinc on each result.",
        board.equation(y, summation(terms, k.name, *ALL_N), written),
    )
    if trouble := why_divergent(board, response, sp.pi):
        board.no_answer("output", y_r, trouble)
    else:
        board.answer("output", y_r, analog.interpolated(response))
