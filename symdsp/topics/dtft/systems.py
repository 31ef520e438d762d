"""The steps from a system, however it is given, to its frequency response."""

from __future__ import annotations

import numpy as np
import sympy as sp

from symdsp.algebra.balls import rough
from symdsp.algebra.equality import equal
from symdsp.algebra.formula import Formula
from symdsp.algebra.ratio import NotRational, Ratio
from symdsp.algebra.scalars import tidy
from symdsp.algebra.sequence import Sequence
from symdsp.algebra.spectra import Band, apart, folded, frequency_of, ratio_of
from symdsp.algebra.symbols import ONE
from symdsp.base import build as b
from symdsp.base import impulses
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.derivation.board import Board
from symdsp.derivation.record import Text
from symdsp.derivation.signals import simplest_form
from symdsp.notation.inputs.systems import TypedSystem
from symdsp.notation.inputs.values import Typed
from symdsp.notation.sequences import write_samples
from symdsp.notation.spectra import CIRCLE, shortened, write_bands, write_response
from symdsp.notation.transforms import write_ratio
from symdsp.topics.dtft.forward import on_circle, spectrum_steps
from symdsp.topics.dtft.period import is_elementary, read_period
from symdsp.topics.dtft.spectrum import NOTHING, Spectrum, define_spectrum
from symdsp.topics.dtft.tails import divergence
from symdsp.topics.systems.equation import linear_equation
from symdsp.topics.systems.lti import System, system_steps
from symdsp.topics.ztransform.factoring import same_spelling, typed_form
from symdsp.topics.ztransform.mixed_inverse import CombInverse
from symdsp.topics.ztransform.regions import RegionChooser

H, h = b.call("H", CIRCLE), b.call("h", b.N)
_SHORTEST_PULSE, _MOST_TAPS = 4, 256


def response_steps(board: Board, system: Typed, roc: Typed | None) -> Spectrum | Text:
    """Define H, and h unless the response was given; or return why there is no frequency response."""
    if roc and not (isinstance(system, TypedSystem) and system.kind != "impulse response"):
        board.warn("The system as given fixes the ROC, so the one given was not used.")
    if not isinstance(system, TypedSystem):
        return _as_given(board, system.tree)
    if system.kind == "impulse response":
        return spectrum_steps(board, board.define("h", "n", _mirrored_exactly(board, system.tree)), "H")
    if comb := _long_feedback(board, system):
        return _from_comb(board, comb, roc.tree if roc else system.region)
    place = len(board.steps)
    found = system_steps(board, system, roc)
    with board.silently():
        sequence = found.impulse_response()
    if found.pending is None or (system.kind == "equation" and not _has_feedback(system)):
        del board.steps[place:]
        return _from_impulse(board, sequence)
    if system.kind == "transform" and not Ratio.read(board.exact(system.tree)).bottom:
        del board.steps[place:]  # with no pole, there is no ROC to choose
        samples = sequence.samples(board.facts, _MOST_TAPS)
        listed = write_samples(board.write, samples, _MOST_TAPS) if samples else None
        if listed and (mended := _mirrored_exactly(board, listed)) != listed:
            own = board.meanings["h"]  # the check ties this one to the system as typed
            response = spectrum_steps(board, board.define("h", "n", mended), "H")
            board.meanings["h_typed"] = own
            return response
    return _from_system_function(board, found, sequence, bool(roc or system.region))


def _mirrored_exactly(board: Board, tree: t.Node) -> t.Node:
    """Taps from a floating-point design are symmetric only up to rounding."""
    if not isinstance(tree, t.Samples) or any(map(t.free_names, tree.items)):
        return tree
    exact = [board.exact(item) for item in tree.items]
    taps, half = np.array([rough(value) for value in exact]), len(exact) // 2
    for sign in (1, -1):
        is_near = np.max(abs(taps - sign * taps[::-1])) < 1e-15 * np.max(abs(taps))
        if is_near and not all(
            equal(first, sign * last) for first, last in zip(exact, exact[::-1], strict=True)
        ):
            board.warn(
                "The taps mirror each other but for rounding in the 16th digit, and were taken to do so "
                "exactly."
            )
            mirror = [item if sign == 1 else b.neg(item) for item in tree.items[:half][::-1]]
            middle = [tree.items[half] if sign == 1 else t.ZERO] * (len(exact) % 2)
            return t.Samples((*tree.items[:half], *middle, *mirror), tree.start)
    return tree


def _long_feedback(board: Board, system: TypedSystem) -> Ratio | None:
    """H(z), if it feeds back over a delay that is symbolic or too long to find each pole of."""
    try:
        if system.kind == "transform":
            ratio = Ratio.read(board.exact(system.tree))
        else:
            equation = linear_equation(board, system)
            if equation.kernel != 0 or equation.forcing != 0:
                return None
            ratio = Ratio(equation.b) * Ratio(equation.a) ** -ONE
    except NotRational:
        return None
    return ratio if ratio.top.terms and not all(factor.is_dense for factor, _ in ratio.bottom) else None


def _from_comb(board: Board, ratio: Ratio, request: t.Node | None) -> Spectrum:
    (factor, _), *others = ratio.bottom
    if others or len(factor.terms) != 2 or request not in (None, t.Words("causal"), t.Words("right-sided")):
        raise Refused(
            "With so long a delay, only a causal system with one feedback term is solved. Give the delay "
            "a small value."
        )
    gain = board.facts.modulus(factor.terms[1][1])
    if board.facts.less(gain, ONE) is False:
        raise Refused(
            "The gain round the feedback loop is not below 1, so the system is unstable and has no "
            "frequency response."
        )
    board.facts.suppose(gain, "<", ONE)
    function = board.define("H", "z", write_ratio(board.write, ratio))
    with board.silently():
        inverse = CombInverse(board, function, ratio, "partial-fractions")
        (choice,) = RegionChooser(board, inverse.analyse()).choices(t.Words("right-sided"))
        inverse.prepare()
        inverse.invert(h, choice)
    node = write_response(board.write, ratio)
    board.step(
        "dtft.comb",
        board.say(
            "The gain round the feedback loop is $@gain < 1$, so the causal system is stable. Each delay of "
            "$d$ samples is a factor $e^(-j omega d)$, and the response is the ratio of output to input.",
            gain=gain,
        ),
        board.equation(H, node),
    )
    return Spectrum(node, ratio)


def _has_feedback(system: TypedSystem) -> bool:
    return (
        len({part for part in t.walk(system.tree) if isinstance(part, t.Call) and part.name == system.name})
        > 1
    )


def _from_impulse(board: Board, sequence: Sequence) -> Spectrum | Text:
    places = sorted(
        piece.start for piece in sequence.pieces if piece.start == piece.stop and piece.start.is_Integer
    )
    values = {sequence.at(place, board.facts) for place in places}
    if (
        len(values) == 1
        and _SHORTEST_PULSE <= len(sequence.pieces) == len(places) == places[-1] - places[0] + 1
    ):
        sequence = Sequence.on(Formula.term(values.pop()), places[0], places[-1])
    body = board.meanings["h"].body if len(sequence.pieces) > 1 else simplest_form(board, sequence)
    board.step(
        "dtft.impulse-in",
        "The frequency response is the Fourier transform of the impulse response. For that, put in "
        "$x[n] = delta[n]$.",
        board.equation(h, shortened(body)),
    )
    return spectrum_steps(board, h, "H", sequence)


def _from_system_function(board: Board, found: System, sequence: Sequence, has_roc: bool) -> Spectrum | Text:
    assert found.ratio is not None
    if reason := divergence(board, h, sequence):
        if not has_roc and any(
            board.facts.less(ONE, board.facts.modulus(m.base)) for m in sequence.right_tail.modes
        ):
            board.warn(
                "The right-sided system is unstable. For the stable one, if there is one, give roc = stable."
            )
        return board.say("the system is unstable: in its impulse response, @reason", reason=reason)
    tails = (mode for tail in (sequence.right_tail, sequence.left_tail) for mode in tail.modes)
    lasting = [mode for mode in tails if equal(board.facts.modulus(mode.base), ONE)]
    spikes = tuple((frequency_of(mode.base, board.facts), tidy(sp.pi * mode.weights[0])) for mode in lasting)
    node = write_response(board.write, found.ratio)
    is_in_z = typed_form(board.meanings["H"].body) == "z"
    typed = on_circle(board, board.meanings["H"].body)
    board.step(
        "dtft.on-circle",
        "A pole lies on the unit circle, and gives an impulse at its own frequency, as in the transform of "
        "a step. At every other frequency, put $z = e^(j omega)$."
        if spikes
        else (
            "The frequency response is $H(z)$ on the unit circle, which lies in the ROC. Put $z = e^(j "
            "omega)$."
        ),
        board.equation(H, shortened(typed), *[shortened(node)] * (is_in_z or not same_spelling(typed, node))),
    )
    return Spectrum(node, found.ratio if found.ratio.top.terms else NOTHING, (), spikes, not spikes)


def _as_given(board: Board, tree: t.Node) -> Spectrum:
    if impulses.has_impulse(tree, "omega"):
        raise Refused(
            "A frequency response with impulses has no gain or delay there. Give the system by h[n]."
        )
    period = read_period(board, tree)
    ends = (period.start, period.start + 2 * sp.pi)
    bands = [*period.bands, *(Band(*ends, board.exact(term)) for term in period.whole)]
    define_spectrum(board, "H", tree, board.write(period.start))
    board.define("period_start", "omega", board.write(period.start))
    if all((band.low, band.high) == ends for band in bands):
        try:
            ratio = ratio_of(sp.Add(*(band.value for band in bands)))
        except NotRational:
            pass
        else:
            node = write_response(board.write, ratio)
            board.step(
                "dtft.in-powers", "Write it in powers of $e^(-j omega)$.", board.equation(H, shortened(node))
            )
            return Spectrum(node, ratio)
    if not all(is_elementary(band.value) for band in bands):
        raise Refused(
            "The phase of this response has no closed form here. Use a ratio of polynomials in e^(jw), or on "
            "each band a power of w times an exponential."
        )
    within = apart(folded(bands, board.facts), board.facts)
    node = write_bands(board.write, within)
    board.step("dtft.in-bands", "Write it band by band, for $-pi < omega <= pi$.", board.equation(H, node))
    return Spectrum(node, NOTHING, tuple(within))
