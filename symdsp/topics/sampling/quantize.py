"""The `quantize` task: the step, the noise and the SNR."""

from __future__ import annotations

import math

import sympy as sp
from sympy import Expr

from symdsp.algebra.piecewise import Order, exponentials, integrated
from symdsp.algebra.scalars import conjugate, rectangular, tidy, total
from symdsp.algebra.summation import energy_of
from symdsp.algebra.symbols import ONE, ZERO
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import LimitExceeded, Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import ALL_N, Board, integral, summation
from symdsp.derivation.figures import Curves
from symdsp.derivation.record import Text
from symdsp.notation.inputs.units import Measured
from symdsp.notation.inputs.values import Typed
from symdsp.notation.text import to_text
from symdsp.topics.sampling import rounding
from symdsp.topics.sampling.continuous import ANGLE, positive, refuse_omega, single_number
from symdsp.topics.sampling.decibels import in_decibels
from symdsp.topics.sampling.processor import describe, processor_steps
from symdsp.topics.sampling.rounding import Quantizer
from symdsp.topics.sampling.series import weighted_sum

_MOST_BITS, _MOST_BITS_DRAWN = 128, 4


def derive(
    board: Board,
    bits: Typed | None,
    full_scale: Typed | None,
    x: Typed | None,
    system: Typed | None,
    rms: Typed | None,
    snr: Measured | None,
) -> None:
    if (bits is None) == (snr is None):
        raise Refused("Give the word length as bits, or the SNR to reach as snr, and not both.")
    if x and rms:
        raise Refused("Give the signal as x or by its rms, and not both.")
    refuse_omega(bits, full_scale, rms, x if system else None)
    order = Order(board.facts)
    top = positive(board, full_scale, "full_scale") if full_scale else ONE
    board.question = _question(board, bits, top, x, system, rms, snr)
    signal = rounding.read_signal(board, x) if x else None
    power = _power(board, top, signal, rms)
    count = _word_length(board, order, bits) if bits else _fewest_bits(board, top, power, snr)
    quantizer = _step(board, count, top)
    variance = _noise(board, quantizer)
    _snr(board, quantizer, variance, power, is_default=not (x or rms))
    if signal:
        rounding.steps(board, quantizer, signal)
    if system:
        _output_noise(board, order, system, variance)
    _draw(board, quantizer)


def _question(
    board: Board,
    bits: Typed | None,
    top: Expr,
    x: Typed | None,
    system: Typed | None,
    rms: Typed | None,
    snr: Typed | None,
) -> Text:
    word = board.say("@bits bits", bits=bits.tree) if bits else "the fewest bits"
    text = board.say("A quantizer rounds to @word, with a full scale of @top", word=word, top=top)
    text += board.say(", for an SNR of @snr dB", snr=snr.tree) if snr else ()
    text += board.say(". Its input is $x[n] = @x$", x=x.tree) if x else ()
    text += board.say(". Its input has the rms value @rms", rms=rms.tree) if rms else ()
    text += board.say(". Its output goes through @system", system=describe(board, system)) if system else ()
    return (*text, ". Find the step, the noise and the SNR.")


def _word_length(board: Board, order: Order, bits: Typed) -> Expr:
    count = single_number(board, bits, "bits")
    if (count.is_number and not count.is_Integer) or order.compare(count, ZERO, 1) <= 0:
        raise Refused(
            f"bits is a positive whole number that counts the sign bit, and not {to_text(bits.tree)}."
        )
    return _within_limit(count)


def _within_limit(count: Expr) -> Expr:
    if count.is_Integer and count > _MOST_BITS:
        raise LimitExceeded(
            f"The word is too long: the limit is {_MOST_BITS} bits. For 256 levels, give 8 bits."
        )
    return count


def _power(board: Board, top: Expr, signal: rounding.Signal | None, rms: Typed | None) -> Expr | Text:
    """The signal's power, or why it has none."""
    if signal:
        return rounding.power_step(board, signal)
    formula: Node
    if rms:
        value = positive(board, rms, "rms")
        if board.facts.less(top, value):
            board.warn(
                "The rms value is past the full scale, so the signal is clipped. The SNR leaves that out."
            )
        why, formula = "The signal's power is the square of its rms value.", t.Pow(rms.tree, b.number(2))
        power = tidy(value**2)
    else:
        why = (
            "No signal is given, so take a sinusoid that fills the range. Its power is half its peak squared."
        )
        formula, power = t.Div(t.Pow(board.write(top), b.number(2)), b.number(2)), tidy(top**2 / 2)
    board.step("quantize.power", why, board.equation(board.quantity("P_x", power), formula, power))
    return power


def _fewest_bits(board: Board, top: Expr, power: Expr | Text, snr: Typed | None) -> Expr:
    assert snr is not None
    target = single_number(board, snr, "snr")
    if isinstance(power, tuple) or (target * power / top**2).free_symbols:
        raise Refused("To find the bits, snr must be a number, and the signal must have a known power.")
    if abs(target) > 10 * _MOST_BITS:
        _within_limit(sp.Integer(_MOST_BITS + 1))
    share = tidy(3 * power / top**2)
    needed = (target - 10 * sp.log(share) / sp.log(10)) * sp.log(10) / (20 * sp.log(2))
    count = _within_limit(sp.Integer(max(1, math.ceil(float(needed) - 1e-12))))
    formula = board.math("(@snr - 10 log10(@share))/(20 log10(2))", snr=target, share=share)
    board.step(
        "quantize.bits",
        board.say(
            "With $b$ bits and the full scale $X_m$, the SNR is $10 log10(3 P_x/X_m^2) + 20 b log10(2)$ "
            "dB: each "
            "bit adds 6.02 dB. Solve for $b$, and round up to @count.",
            count=count,
        ),
        board.equation(formula, board.write.rounded(needed)),
    )
    board.answer("bits", "Bits", count)
    return count


def _step(board: Board, bits: Expr, top: Expr) -> Quantizer:
    step = tidy(top / 2 ** (bits - 1)) if bits.is_number else top / 2 ** (bits - 1)
    levels = t.Pow(b.number(2), board.write(bits))
    written = (
        board.write(step)
        if bits.is_number
        else t.Div(board.write(top), b.power(b.number(2), board.write(bits - 1)))
    )
    Delta = board.quantity("Delta", written)
    board.step(
        "quantize.step",
        board.say(
            "The @levels levels share the range from @low to @top. One is at 0, so the highest is a step "
            "short of "
            "the top.",
            levels=2**bits if bits.is_number and bits <= 24 else levels,
            low=-top,
            top=top,
        ),
        board.equation(Delta, t.Div(board.write(2 * top), levels), step if bits.is_number else written),
    )
    board.answer("step", Delta, step if bits.is_number else written)
    return Quantizer(bits, top, step, Delta)


def _noise(board: Board, quantizer: Quantizer) -> Expr:
    variance, Delta = quantizer.step**2 / 12, quantizer.Delta
    value: Expr | Node = variance
    if not quantizer.bits.is_number:
        value = board.math("@top/(12 * 4^@B)", top=quantizer.top**2, B=quantizer.bits - 1)
    squared = t.Pow(board.quantity("sigma_e", b.call("sqrt", board.node(value))), b.number(2))
    error = board.dummy("epsilon", "v")
    half = b.div(Delta, b.number(2))
    mean = integral(b.div(t.Pow(error, b.number(2)), Delta), error.name, b.neg(half), half)
    board.step(
        "quantize.noise",
        "Unless the signal is clipped, rounding is off by at most half a step. Model the error as white "
        "noise, "
        "uniform over that range.",
        board.equation(squared, mean, board.math("@D^2/12", D=Delta), value),
    )
    board.answer("noise_variance", squared, value)
    return variance


def _snr(board: Board, quantizer: Quantizer, variance: Expr, power: Expr | Text, is_default: bool) -> None:
    if isinstance(power, tuple):
        board.no_answer("snr_db", "SNR", power, "undecided" if power == rounding.UNKNOWN_POWER else "none")
        return
    share, bits = tidy(3 * power / quantizer.top**2), quantizer.bits
    per_bit = b.mul(board.write(20 * bits), board.math("log10(2)"))
    exact = b.add(per_bit, in_decibels(board, 10, share)[0])
    if share.free_symbols:
        decimals = []
    else:
        slope, offset = (k * sp.log(ratio) / sp.log(10) for k, ratio in ((20, 2), (10, share)))
        rounded = board.write.rounded
        decimals = [
            rounded(slope * bits + offset)
            if bits.is_number
            else b.add(b.mul(rounded(slope), board.write(bits)), rounded(offset))
        ]
    board.step(
        "quantize.snr",
        "Divide the signal's power by the noise's. Each further bit halves the step, and so adds 6.02 dB.",
        board.equation(board.math("10 log10(P_x/sigma_e^2)"), exact, *decimals, remark=("dB",)),
    )
    board.answer("snr_db", "SNR", exact, decimals, note=("dB" + ", for a full-scale sinusoid" * is_default,))


def _output_noise(board: Board, order: Order, typed: Typed, variance: Expr) -> None:
    system = processor_steps(board, typed, order, needs_h=True)
    label = "Output noise variance"
    if system.h:
        h, sequence = system.h
        energy = energy_of(sequence, board.facts)
        squared = sequence.times(sequence.conjugate(), board.facts)
        working = [weighted_sum(board, squared, lambda _: t.ONE)]
        gain: Node = summation(board.math("|@h|^2", h=h), "n", *ALL_N)
        why = "White noise comes out with its variance times the energy of the impulse response."
    else:
        squares = [exponentials(piece.formula * conjugate(piece.formula)) for piece in system.pieces]
        if any(terms is None for terms in squares):
            raise Refused("No closed form is known for the energy of this response. Give H(z) or h[n].")
        areas = (
            integrated(terms or {}, p.low, p.high) for terms, p in zip(squares, system.pieces, strict=True)
        )
        energy, working = rectangular(total(areas) / (2 * sp.pi)), []
        area = integral(board.math("|@H|^2", H=system.H), ANGLE.name, t.Neg(t.PI), t.PI)
        gain = board.math("(1/(2 pi)) @area", area=area)
        why = (
            "White noise has a flat spectrum, so its variance is multiplied by the mean of the squared gain."
        )
    board.step("quantize.noise-gain", why, board.equation(gain, *working, energy))
    if energy is sp.oo:
        board.answer("output_noise_variance", label, energy, note=("since the system is unstable",))
        return
    result = variance * energy if variance.free_symbols or energy.free_symbols else tidy(variance * energy)
    board.step(
        "quantize.output-noise",
        "Multiply the variance by that gain.",
        board.equation(board.math("@gain sigma_e^2", gain=energy), result),
    )
    board.answer("output_noise_variance", label, result)


def _draw(board: Board, quantizer: Quantizer) -> None:
    """The whole staircase if its steps can be told apart, and otherwise its middle."""
    if not quantizer.bits.is_number:
        return
    reach = quantizer.top + quantizer.step if quantizer.bits <= _MOST_BITS_DRAWN else 5 * quantizer.step
    value = board.dummy("x", "v")
    Q, span = t.Call("Q", (value,)), (board.write(-reach), board.write(reach))
    level = quantizer.formula(board, value)
    board.draw(
        Curves(Q, ((Q, level), (value, value)), value.name, span),
        Curves(b.sub(Q, value), ((b.sub(Q, value), b.sub(level, value)),), value.name, span),
    )
