"""A discrete-time system between the sampler and the reconstruction filter."""

from __future__ import annotations

from dataclasses import replace

import sympy as sp
from sympy import Expr

from symdsp.algebra.balls import approximate
from symdsp.algebra.bands import Bands, Key
from symdsp.algebra.convolution import Diverges, convolve
from symdsp.algebra.equality import equal, is_real
from symdsp.algebra.polar_form import polar, split_phasor
from symdsp.algebra.scalars import conjugate, parts, tidy, total
from symdsp.algebra.sequence import Sequence
from symdsp.algebra.symbols import n
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import ALL_N, relation_to, summation
from symdsp.derivation.figures import Curves
from symdsp.derivation.record import Equation
from symdsp.derivation.signals import simplest_form
from symdsp.notation.bands import pairs, phasor
from symdsp.notation.inputs.values import Typed
from symdsp.topics.sampling.analog import Analog, Samples
from symdsp.topics.sampling.continuous import ANGLE, TIME, define_analog
from symdsp.topics.sampling.processor import Processor, processor_steps
from symdsp.topics.sampling.series import weighted_sum, why_divergent

_LONGEST = 30  # the size of an exact gain or phase, past which it is given as a decimal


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
    band = board.say("for $|@W| < @edge$ (and 0 beyond)", W=axis, edge=edge)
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


def _polar_gain(analog: Analog, system: Processor, frequency: Expr, gain: Expr) -> tuple[Expr, Expr] | None:
    """A real amplitude and a phase, if they can be written plainly."""
    ends = system.h[1].support(analog.board.facts) if system.h and system.h[1].is_finite else None
    if ends and ends[0].is_finite:
        # Symmetric taps are a delay to their centre, times a real sum of cosines or sines.
        for angle in (-frequency * sum(ends) / 2 + turn for turn in (0, sp.pi / 2)):
            terms = sp.Add.make_args(
                sp.expand(system.pieces[0].formula.xreplace({n: frequency}) * sp.exp(-sp.I * angle))
            )
            if is_real(sp.Add(*terms)):
                return _readable(analog, sp.Add(*(parts(term)[0] for term in terms))), angle
    rest, angle = split_phasor(gain)
    if is_real(rest):
        return rest, angle
    if gain.free_symbols:
        return None
    size, angle = polar(gain)
    if _readable(analog, size * angle).has(sp.Float):
        return approximate(size), approximate(angle)
    return size, angle


def _readable(analog: Analog, value: Expr) -> Expr:
    return value if value.free_symbols or t.size(analog.board.write(value)) < _LONGEST else approximate(value)


def _gain(analog: Analog, system: Processor, frequency: Expr) -> tuple[Expr, list[Node]]:
    """The gain for a tone, and the start of the line that finds it."""
    below, above = system.gains(frequency, analog.order)
    if equal(below, above):
        return below, [b.call(system.H.name, phasor(analog.board.write, frequency))]
    analog.board.warn(
        "A tone falls exactly on a jump of the system's response. It gets the mean of the two sides, as the "
        "convolution sum gives."
    )
    return total([below / 2, above / 2]), []


def _of_tones(analog: Analog, system: Processor, tones: Bands, is_all: bool) -> tuple[Node, Node]:
    """The output in t, exactly and in decimals."""
    board, write = analog.board, analog.board.write
    lines: list[Equation] = []
    terms: list[tuple[Key, Expr]] = []
    gains: dict[Expr, tuple[Expr, Expr]] = {}
    for key, up, down in pairs(tones, analog.order):
        a = key.frequency
        sides = [
            (side * a, weight, *_gain(analog, system, side * a))
            for side, weight in ((1, up), (-1, down))
            if weight != 0
        ]
        is_real_system = len(sides) == 2 and equal(sides[0][2], conjugate(sides[1][2]))
        form = (
            _polar_gain(analog, system, a, sides[0][2])
            if is_real_system and not is_real(sides[0][2])
            else None
        )
        if form:
            gains[a] = form
        terms += [(Key(place), weight * (1 if form else gain)) for place, weight, gain, _ in sides]
        for _, _, gain, start in sides[: 2 - is_real_system]:
            turned = (
                [b.mul(write(form[0]), b.power(t.E, write.index(sp.expand(sp.I * form[1]))))] if form else []
            )
            lines += [board.equation(*start, _readable(analog, gain), *turned)] * bool(start)
    passed, T = Bands.of(terms), analog.period
    written = replace(analog.writer("n"), gains=gains)(passed)
    y = board.define(board.fresh("y" if is_all else "y1"), "n", written)
    board.step(
        "sampling.gains",
        "Each sinusoid in the samples keeps its frequency. The size of the response there scales it, and the "
        "angle shifts its phase.",
        *lines,
        board.equation(y, written),
    )
    in_time = {sp.expand(a / T): form for a, form in gains.items()}
    exact, rounded = (
        replace(analog.writer(rounds=rounds), gains=in_time)(passed.at_rate(1 / T))
        for rounds in (False, True)
    )
    return exact, rounded


def _of_bands(analog: Analog, system: Processor, samples: Bands, y_r: t.Call) -> None:
    board, T, write = analog.board, analog.period, analog.writer()
    tones, decimals = (
        _of_tones(analog, system, samples.tones, not samples.edges) if samples.tones else (t.ZERO, t.ZERO)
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
    written = b.add(tones, shaped)
    board.define(y_r.name, TIME.name, written)
    is_series = any(isinstance(node, t.Bind) for node in t.walk(written))
    board.step("sampling.output", " ".join(reasons), *([] if is_series else [board.equation(y_r, written)]))
    board.answer("output", y_r, written, [decimals] * (relation_to(decimals) == "≈" and not samples.edges))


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
