"""Quantizing given samples."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

import numpy as np
import sympy as sp
from sympy import Expr

from symdsp.algebra.balls import BITS, approximate
from symdsp.algebra.equality import is_real, is_zero
from symdsp.algebra.normalise import NoNormalForm, normalise
from symdsp.algebra.piecewise import Order
from symdsp.algebra.polar_form import polar
from symdsp.algebra.samples import value_at
from symdsp.algebra.scalars import conjugate, tidy, total
from symdsp.algebra.sequence import Sequence
from symdsp.algebra.symbols import HALF, ONE, ZERO, Cos, Sin, released
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.figures import Stems
from symdsp.derivation.record import Table, Text
from symdsp.derivation.signals import sequence_expression
from symdsp.derivation.verify import same
from symdsp.notation.inputs.sequences import footprint
from symdsp.notation.inputs.values import Typed
from symdsp.topics.sampling.decibels import in_decibels

UNKNOWN_POWER: Text = ("the power of this signal is not known here",)
_LONGEST_LIST, _MOST_ROWS, _FIRST_ROWS = 256, 16, 8
_COMPLEX = "A quantizer takes real samples. Quantize the real and imaginary parts separately."
_RULE = (
    "Divide each sample by the step, and round to the nearest whole number, a half upward. Keep that code "
    "within @low to @high, and multiply by the step again."
)


@dataclass(frozen=True)
class Quantizer:
    bits: Expr
    top: Expr
    step: Expr
    Delta: t.Sym

    @property
    def codes(self) -> tuple[Expr, Expr]:
        return -(2 ** (self.bits - 1)), 2 ** (self.bits - 1) - 1

    def formula(self, board: Board, value: Node) -> Node:
        low, high = map(board.write, self.codes)
        nearest = b.call("floor", b.add(b.mul(board.write(1 / self.step), value), b.number(Fraction(1, 2))))
        return b.mul(board.write(self.step), b.call("min", b.call("max", nearest, low), high))


@dataclass(frozen=True)
class Signal:
    """`values` are those of a finite sequence, from n = `first` on. An array has only its tree."""

    x: t.Call
    tree: Node
    expr: Expr = ZERO
    sequence: Sequence | None = None
    values: list[Expr] | None = None
    first: int = 0


def read_signal(board: Board, typed: Typed) -> Signal:
    tree = typed.tree
    x = board.define(board.fresh("x"), "n", tree)
    if isinstance(tree, t.Data):
        if np.iscomplexobj(tree.values):
            raise Refused(_COMPLEX)
        return Signal(x, tree)
    if isinstance(tree, t.Samples) or "n" not in t.free_names(tree):
        items = tree.items if isinstance(tree, t.Samples) else (tree,)
        signal = Signal(x, tree, values=list(map(board.exact, items)), first=getattr(tree, "start", 0))
    else:
        signal = _from_formula(board, x, tree)
    if not all(map(is_real, signal.values or [value_at(signal.expr, sp.Integer(k)) for k in range(-3, 6)])):
        raise Refused(_COMPLEX)
    return signal


def _from_formula(board: Board, x: t.Call, tree: Node) -> Signal:
    expr = sequence_expression(board, tree)
    try:
        sequence = normalise(expr, board.facts)
    except NoNormalForm:
        return Signal(x, tree, released(expr))
    samples = {
        released(k): v for k, v in (sequence.is_finite and sequence.samples(board.facts, _LONGEST_LIST)) or []
    }
    if samples:  # zeros that were typed count
        marks = normalise(sequence_expression(board, footprint(tree)), board.facts)
        typed = (marks.is_finite and marks.samples(board.facts, _LONGEST_LIST)) or []
        samples = {released(k): ZERO for k, _ in typed} | samples
    if not samples or not all(k.is_Integer for k in samples) or max(samples) - min(samples) >= _LONGEST_LIST:
        return Signal(x, tree, released(expr), sequence)
    first = 0 if min(samples) > 0 and max(samples) < _LONGEST_LIST else int(min(samples))
    return Signal(x, tree, values=[samples.get(k, ZERO) for k in range(first, max(samples) + 1)], first=first)


def power_step(board: Board, signal: Signal) -> Expr | Text:
    """The mean square, or why there is none."""
    why, working = "The signal's power is the mean of its squared samples.", []
    if isinstance(signal.tree, t.Data):
        power = sp.Float(float(np.mean(signal.tree.values**2)), precision=BITS)
    elif signal.values is not None:
        power = tidy(total(value**2 for value in signal.values) / len(signal.values))
        squares = b.elide([t.Pow(board.write(value), b.number(2)) for value in signal.values])
        working = [b.div(squares, b.number(len(signal.values)))]
    elif signal.sequence is None:
        return UNKNOWN_POWER
    else:
        lasting = _lasting_power(board, signal.sequence)
        if lasting is None:
            return ("the signal grows without bound",)
        why = (
            "Powers at different frequencies add: $A^2/2$ for a sinusoid of amplitude $A$, and $A^2$ for "
            "a constant."
        )
        power = lasting
    if is_zero(power):
        return ("the signal has no average power",)
    board.step("quantize.power", why, board.equation(board.quantity("P_x", power), *working, power))
    return power


def _lasting_power(board: Board, sequence: Sequence) -> Expr | None:
    """On the right, or on the left if the signal dies away on the right. None if it grows."""
    order, powers = Order(board.facts), []
    for side, tail in ((1, sequence.right_tail), (-1, sequence.left_tail)):
        growths = [side * order.compare(board.facts.modulus(mode.base), ONE, -side) for mode in tail.modes]
        lasting = [mode.weights for mode, growth in zip(tail.modes, growths, strict=True) if growth == 0]
        if 1 in growths or any(weights.degree for weights in lasting):
            return None
        for mode in tail.modes:
            if mode.base.free_symbols and board.facts.modulus(mode.base) == 1:
                board.facts.suppose(Sin(order.size(polar(mode.base)[1])), "!=", ZERO)
        powers.append(total(weights[0] * conjugate(weights[0]) for weights in lasting))
    return powers[0] if powers[0] != 0 else powers[1]


def steps(board: Board, quantizer: Quantizer, signal: Signal) -> None:
    rule = board.say(_RULE, low=quantizer.codes[0], high=quantizer.codes[1])
    if isinstance(signal.tree, t.Data):
        _of_array(board, quantizer, signal.tree, rule)
        return
    values = signal.values or [value_at(signal.expr, sp.Integer(k)) for k in range(_FIRST_ROWS)]
    in_numbers = quantizer.bits.is_number and not any(
        (value / quantizer.step).free_symbols for value in values
    )
    if in_numbers:
        levels = _table(board, quantizer, signal, values, rule)
    else:
        board.step("quantize.round", rule)
    if signal.values is None:
        formula = quantizer.formula(board, signal.tree)
        _answer(board, formula, b.sub(formula, signal.tree))
        board.draw(Stems(signal.x, signal.tree, others=((t.Words("quantized"), formula),)))
    elif in_numbers:
        errors = [total([level, -value]) for level, value in zip(levels, values, strict=True)]
        _answer(board, levels, errors, signal.first)
        _measured_snr(board, total(v**2 for v in values), total(e**2 for e in errors))
        _draw(
            board,
            signal,
            *(t.Samples(tuple(map(board.write, each)), signal.first) for each in (values, levels, errors)),
        )
    else:
        items = [(quantizer.formula(board, node), node) for node in map(board.write, values)]
        _answer(
            board,
            t.Samples(tuple(q for q, _ in items)),
            t.Samples(tuple(b.sub(*pair) for pair in items)),
            signal.first,
        )


def _short(board: Board, value: Expr) -> Node:
    return board.write.rounded(value) if board.write.is_hard_to_read(value) else board.write(value)


def _nearest(ratio: Expr) -> Expr:
    return sp.floor((ratio + HALF).replace(Cos, sp.cos).replace(Sin, sp.sin))


def _table(board: Board, quantizer: Quantizer, signal: Signal, values: list[Expr], rule: Text) -> list[Expr]:
    """Gives the levels."""
    low, high = quantizer.codes
    ratios = [tidy(value / quantizer.step) for value in values]
    nearest = list(map(_nearest, ratios))
    codes = [min(max(code, low), high) for code in nearest]

    rows: list[tuple[Text, ...]] = []
    claims = []
    for k, (value, ratio, code) in enumerate(list(zip(values, ratios, codes, strict=True))[:_MOST_ROWS]):
        level = code * quantizer.step
        cells = [
            _short(board, each)
            for each in (sp.Integer(signal.first + k), value, ratio, code, level, total([level, -value]))
        ]
        word = format(int(code) % 2 ** int(quantizer.bits), f"0{quantizer.bits}b")
        coded: Text = (cells[3], *[" (clipped)"] * bool(code != nearest[k]))
        rows.append(
            (
                (cells[0],),
                (cells[1],),
                (cells[2],),
                coded,
                *[(word,)] * bool(quantizer.bits <= 16),
                (cells[4],),
                (cells[5],),
            )
        )
        claims += [
            same(b.call(signal.x.name, cells[0]), cells[1], b.mul(cells[2], quantizer.Delta)),
            same(cells[4], b.mul(cells[3], quantizer.Delta), t.Add((cells[1], cells[5]))),
        ]
    header = (
        "$n$",
        "$x[n]$",
        "$x[n]/@D$",
        "Code",
        *["Two's complement"] * bool(quantizer.bits <= 16),
        "Quantized",
        "Error",
    )
    more = " These are the first samples." * (signal.values is None or len(values) > _MOST_ROWS)
    board.step(
        "quantize.round",
        (*rule, " The error is the result minus the sample." + more),
        Table(tuple(board.say(each, D=quantizer.Delta) for each in header), tuple(rows), tuple(claims)),
    )
    _warn_of_clipping(board, codes != nearest)
    return [code * quantizer.step for code in codes]


def _warn_of_clipping(board: Board, is_clipped: bool) -> None:
    if is_clipped:
        board.warn(
            "The signal is clipped: some errors are larger than half a step, which the noise model "
            "leaves out."
        )


def _answer(board: Board, quantized: Node | list[Expr], error: Node | list[Expr], first: int = 0) -> None:
    note = board.say("from $n = @first$", first=first) if first else ()
    board.answer("quantized", "Quantized", quantized, note=note)
    board.answer("error", "Error", error, note=note)


def _measured_snr(board: Board, energy: Expr, noise: Expr) -> None:
    label = "Measured SNR"
    if is_zero(energy):
        board.no_answer("measured_snr_db", label, "the signal is zero")
    elif is_zero(noise):
        board.answer("measured_snr_db", label, sp.oo, note=("since there is no error",))
    else:
        ratio = tidy(energy / noise)
        exact, *decimal = in_decibels(board, 10, ratio if ratio.is_Rational else approximate(ratio))
        board.step(
            "quantize.measured-snr",
            "The model is an average over many samples. For these, divide their energy by that of their "
            "errors.",
            board.equation(
                board.math("10 log10(@a/@b)", a=_short(board, energy), b=_short(board, noise)),
                *decimal,
                remark=("dB",),
            ),
        )
        board.answer("measured_snr_db", label, exact, decimal, note=("dB",))


def _of_array(board: Board, quantizer: Quantizer, data: t.Data, rule: Text) -> None:
    if quantizer.step.free_symbols or quantizer.bits > 48:
        raise Refused("An array is quantized in floating point, so give numbers, and at most 48 bits.")
    step, (low, high) = float(quantizer.step), map(float, quantizer.codes)
    nearest = np.floor(data.values / step + 0.5)
    levels = step * np.clip(nearest, low, high)
    errors = levels - data.values
    board.step("quantize.round", (*rule, " The error is the result minus the sample."))
    _warn_of_clipping(board, bool(nearest.min() < low or nearest.max() > high))
    _answer(board, t.Data(levels), t.Data(errors))
    _measured_snr(board, *(sp.Float(float(each @ each), precision=BITS) for each in (data.values, errors)))


def _draw(board: Board, signal: Signal, values: Node, levels: Node, errors: Node) -> None:
    board.draw(
        Stems(signal.x, values, others=((t.Words("quantized"), levels),)), Stems(t.Words("Error"), errors)
    )
