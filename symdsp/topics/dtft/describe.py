"""The steps from a transform to its real and imaginary parts, magnitude and phase."""

from __future__ import annotations

from dataclasses import dataclass

import sympy as sp
from sympy import Expr

from symdsp.algebra.equality import is_real, is_zero
from symdsp.algebra.polar_form import polar
from symdsp.algebra.ratio import Ratio
from symdsp.algebra.scalars import parts, tidy
from symdsp.algebra.spectra import Band, denominator_of, mirrored, omega, polynomial, terms_of
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.record import Equation
from symdsp.notation.spectra import (
    imaginary_part,
    multiple,
    real_part,
    shortened,
    write_bands,
    write_on_circle,
    write_response,
)
from symdsp.topics.dtft.polar import Polar
from symdsp.topics.dtft.spectrum import Spectrum

LONGEST_SHOWN = 80


@dataclass(frozen=True)
class Description:
    real: Node
    imaginary: Node
    magnitude: Node
    phase: Node
    factored: Node | None = None  # as an amplitude times a linear phase
    polar: Polar | None = None


def line(board: Board, *sides: Node) -> Equation:
    return board.equation(*map(shortened, sides))


def same_angle(left: Node, right: Node) -> Equation:
    """That two phases agree up to a multiple of 2π."""
    return Equation(tuple(t.Pow(t.E, t.Mul((t.J, side))) for side in (left, right)), ("=",))


def describe(board: Board, X: Node, found: Spectrum, rectangular: bool = True) -> Description:
    if found.node == t.ZERO or (found.ratio and not found.ratio.top.terms and not found.bands):
        return Description(t.ZERO, t.ZERO, t.ZERO, t.ZERO)
    if found.ratio is None:
        across, up, size, angle = (b.call(name, found.node) for name in ("re", "im", "abs", "arg"))
        return Description(across, up, size, angle)
    if not found.bands:
        place, seen = len(board.steps), _of_ratio(board, X, found, found.ratio, rectangular)
        if rectangular and t.size(seen.magnitude) > 2 * LONGEST_SHOWN:
            del board.steps[place:]  # too long to teach anything, and the answer's check covers the parts
        return seen
    real = write_bands(board.write, found.bands, lambda value: _band_parts(board, value)[0])
    imaginary = write_bands(board.write, found.bands, lambda value: _band_parts(board, value)[1])
    if found.ratio.top.terms:
        more = _ratio_parts(board, found.ratio)
        real, imaginary = b.add(more[0], real), b.add(more[1], imaginary)
        magnitude, phase = _from_parts(real, imaginary)
    else:
        magnitude, phase = (_band_polar(board, found.bands, k) for k in (0, 1))
    if magnitude != found.node:
        board.step(
            "dtft.band-polar",
            "Take the magnitude and phase band by band. Where the transform is zero, its phase counts as 0.",
            line(board, b.call("abs", X), magnitude),
            implied=[same_angle(b.call("arg", X), phase)],
        )
    return Description(real, imaginary, magnitude, phase)


def _from_parts(real: Node, imaginary: Node) -> tuple[Node, Node]:
    two = b.number(2)
    return b.call("sqrt", b.add(b.power(real, two), b.power(imaginary, two))), b.call(
        "atan2", imaginary, real
    )


def _band_parts(board: Board, value: Expr) -> tuple[Node, Node]:
    write, real, imaginary = board.write, [], []
    for delay, weights in terms_of(value).items():
        across, up = (write(polynomial({k: parts(c)[side] for k, c in weights.items()})) for side in (0, 1))
        cosine, sine = (
            (b.call(name, multiple(delay)) for name in ("cos", "sin")) if delay != 0 else (t.ONE, t.ZERO)
        )
        real += [b.mul(across, cosine), b.mul(up, sine)]
        imaginary += [b.mul(up, cosine), b.neg(b.mul(across, sine))]
    return b.add(*real), b.add(*imaginary)


def linear_form(value: Expr) -> tuple[Expr, Expr, Expr] | None:
    """(A, β, α) if the value is a real polynomial A(ω) times e^(j(β − αω))."""
    terms = terms_of(value)
    if len(terms) != 1:
        return None
    ((delay, weights),) = terms.items()
    lead = weights[max(weights)]
    angle = sp.S.Zero if is_real(lead) else sp.pi / 2 if is_real(lead * sp.I) else polar(lead)[1]
    turned = {k: tidy(c * sp.exp(-sp.I * angle)) for k, c in weights.items()}
    return (polynomial(turned), angle, delay) if all(map(is_real, (delay, *turned.values()))) else None


def _band_polar(board: Board, bands: tuple[Band, ...], which: int) -> Node:
    def each(value: Expr) -> Node:
        form = linear_form(value)
        if form is None:
            return _from_parts(*_band_parts(board, value))[which]
        amplitude, angle, delay = form
        ends = [end for band in bands if band.value == value for end in (band.low, band.high)]
        signs = {sign for end in ends for sign in board.facts.signs(tidy(amplitude.xreplace({omega: end})))}
        size: Node
        sign: Node
        if not is_zero(amplitude.diff(omega, 2)) or {1, -1} <= signs:
            size, sign = b.call("abs", board.write(amplitude)), b.call("arg", board.write(amplitude))
        else:
            size, sign = board.write(-amplitude if -1 in signs else amplitude), t.ZERO
            angle += 0 if -1 not in signs else -sp.pi if angle == sp.pi / 2 else sp.pi
        return b.add(board.write(angle), b.neg(multiple(delay)), sign) if which else size

    return write_bands(board.write, bands, each)


def _ratio_parts(board: Board, ratio: Ratio) -> tuple[Node, Node]:
    write = board.write
    top = ratio.top * mirrored(denominator_of(ratio))
    below = b.mul(*(b.power(real_part(write, f * mirrored(f)), b.number(k)) for f, k in ratio.bottom))
    return b.div(real_part(write, top), below), b.div(imaginary_part(write, top), below)


def _of_ratio(board: Board, X: Node, found: Spectrum, ratio: Ratio, rectangular: bool) -> Description:
    form, factored = Polar.of(board, ratio), None
    whole = write_response(board.write, ratio)
    if form.others:
        if whole != found.node:
            board.step("dtft.one-fraction", "Put it over one denominator.", line(board, X, whole))
        _pairing(board, form)
        real, imaginary = _ratio_parts(board, ratio)
    else:
        factored = form.factored
        if _has_ratio_of_sines(found.node):
            factored = None
        else:
            if whole != found.node and isinstance(found.node, t.Add) and ratio.bottom:
                board.step("dtft.one-fraction", "Put it over one denominator.", line(board, X, whole))
            _pairing(board, form, *[line(board, X, factored)] * (bool(ratio.bottom) or form.angle != 0))
        real, imaginary = _turned(form)
    if (
        rectangular
        and "omega" in t.free_names(found.node)
        and imaginary != t.ZERO
        and t.size(real) < LONGEST_SHOWN
    ):
        board.step(
            "dtft.parts",
            (
                "Multiply above and below by the conjugate of the denominator, which makes that real. "
                * bool(form.others and ratio.bottom)
            )
            + (
                "Euler's formula, $e^(-j theta) = cos(theta) - j sin(theta)$, separates the real and "
                "imaginary parts."
            ),
            line(board, b.call("re", X), real),
            line(board, b.call("im", X), imaginary),
        )
    magnitude, phase = form.magnitude, form.phase
    _polar_steps(board, X, form, magnitude, phase)
    is_plainer = factored is not None and not (ratio.bottom and t.size(factored) > LONGEST_SHOWN // 2)
    return Description(
        real, imaginary, magnitude, phase, shortened(factored) if factored and is_plainer else None, form
    )


def _has_ratio_of_sines(node: Node) -> bool:
    """Whether a single pulse's step has already written the amplitude."""
    return not isinstance(node, t.Add) and any(
        isinstance(part, t.Div) and isinstance(part.bottom, t.Call) and part.bottom.name == "sin"
        for part in t.walk(node)
    )


def _turned(form: Polar) -> tuple[Node, Node]:
    """The parts of A(ω)·e^(j(β − αω))."""
    if form.angle not in (0, sp.pi / 2):
        return b.mul(form.amplitude, b.call("cos", form.line)), b.mul(
            form.amplitude, b.call("sin", form.line)
        )
    cosine, sine = map(form.amplitude_times, ("cos", "sin"))
    return (cosine, b.neg(sine)) if form.angle == 0 else (sine, cosine)


def _pairing(board: Board, form: Polar, *more: Equation) -> None:
    if not form.waves:
        return
    write = board.write
    lines = [
        line(
            board,
            write_on_circle(write, m.taps),
            form.turned(write.weighted([(m.scale, m.wave)])[0], m.angle, m.delay),
        )
        for m, _ in form.waves
    ]
    board.step(
        "dtft.pair-terms",
        "Where the coefficients mirror each other about their centre, take out the exponential of that "
        "centre. "
        "The terms then pair into cosines or sines, which are real.",
        *lines,
        *more,
    )


def _polar_steps(board: Board, X: Node, form: Polar, magnitude: Node, phase: Node) -> None:
    write, size = board.write, b.call("abs", X)
    if phase == t.ZERO:
        board.step(
            "dtft.real-and-positive",
            "This is real and never negative, so it is its own magnitude, and its phase is 0.",
            implied=[line(board, X, size, magnitude)],
        )
        return
    squares = [
        line(board, t.Pow(b.call("abs", write_on_circle(write, taps)), b.number(2)), form.square(taps))
        for taps, _ in form.others
    ]
    if squares:
        text = "A factor times its conjugate is its squared magnitude, and magnitudes multiply."
        text += " Here they cancel: the magnitude is the same at every frequency." * (
            form.all_pass_gain() is not None
        )
    else:
        text = "An exponential $e^(j theta)$ has size 1, so the magnitude is that of the real factor."
    board.step("dtft.magnitude", text, *squares, line(board, size, magnitude))
    names = {part.name for part in t.walk(phase) if isinstance(part, t.Call)}
    reasons = (
        (bool(squares), "Phases add above the bar and subtract below it."),
        (not squares, "The phase is the angle of the exponential."),
        (
            "atan" in names,
            "A factor whose real part stays positive has the arctangent of its imaginary part over its "
            "real part.",
        ),
        (
            "atan2" in names,
            "Where a real part may be negative, atan2 of the imaginary and real parts keeps the quadrant.",
        ),
        (
            "arg" in names,
            "The real factor adds its own argument: 0 where it is positive, and $pi$ where it is negative.",
        ),
    )
    theta = board.define(board.fresh("theta", "phi", "psi"), "omega", phase)
    board.step(
        "dtft.phase",
        board.say(
            " ".join(text for due, text in reasons if due) + " So $@X = @size e^(j @theta)$ with:",
            X=X,
            size=size,
            theta=theta,
        ),
        line(board, theta, phase),
        implied=[same_angle(b.call("arg", X), theta)],
    )
