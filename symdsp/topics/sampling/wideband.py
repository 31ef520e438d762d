"""Sampling a signal that is not bandlimited: pulses, exponentials, chirps and the like."""

from __future__ import annotations

from typing import Literal

import sympy as sp
from sympy import Expr

from symdsp.algebra.bands import NotBands, as_bands
from symdsp.algebra.normalise import NoNormalForm, normalise
from symdsp.algebra.piecewise import Stretch, exponentials, integrated, stretches
from symdsp.algebra.samples import value_at
from symdsp.algebra.scalars import parts, rectangular, tidy
from symdsp.algebra.sequence import Sequence
from symdsp.algebra.symbols import ZERO, Cos, Sin, Step, linear, n
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import integral
from symdsp.derivation.figures import Copies, Stems
from symdsp.derivation.record import Text
from symdsp.derivation.signals import other_forms, simplest_form
from symdsp.derivation.verify import same
from symdsp.topics.sampling.analog import Analog
from symdsp.topics.sampling.continuous import TIME, define_analog
from symdsp.topics.sampling.series import SINC, why_divergent

_TIME_CONSTANTS = 60  # after which an exponential is lost in rounding
_NO_RATE = "the signal is not bandlimited"


def steps(analog: Analog) -> Sequence | None:
    """Writes every part but the system's, and gives the samples if they have a normal form."""
    board = analog.board
    pieces = stretches(analog.expr, -sp.oo, sp.oo, analog.order)
    reason = _why_not_bandlimited(analog, pieces)
    spectrum = _spectrum(analog, pieces) if len(pieces) > 1 else None
    state: Literal["none", "undecided"] = "none" if reason else "undecided"
    if reason:
        consequence = " No rate is high enough: the copies of its spectrum always overlap." * bool(
            analog.clock
        )
        board.step("sampling.not-bandlimited", (*reason, consequence))
        doubt = _NO_RATE
    else:
        doubt = _doubt(analog)
        board.step("sampling.bandwidth-unknown", f"No highest frequency can be named: {doubt}.")
    sequence, x, written = _samples(analog) if analog.clock else (None, None, None)
    for name in ("nyquist_rate", "nyquist_rate_hz"):
        board.no_answer(name, "Nyquist rate", doubt, state, shown=name == "nyquist_rate")
    if spectrum:
        board.draw(*_pictures(analog, *spectrum))
    if x is None or written is None:
        return None
    board.verdict("aliased", "Aliased", True if reason else None, "" if reason else doubt)
    _reconstruct(analog, sequence, written, bool(reason))
    board.draw(Stems(x, x), analog.in_time([analog.x_c], -4, 12, x))
    return sequence


def _why_not_bandlimited(analog: Analog, pieces: list[Stretch]) -> Text | None:
    say, formula = analog.board.say, pieces[0].formula
    smooth = (
        "A bandlimited signal is analytic, so it has no jump or corner, and one formula holds for all $t$."
    )
    if len(pieces) > 1:
        return say(
            smooth + " This one changes formula at $t = @at$, so it is not bandlimited.", at=pieces[0].high
        )
    switches = [each for each in formula.atoms(Step, sp.Abs, sp.sign) if each.has(n)]
    if switches:
        if len(switches) == 1 and _crosses_zero(switches[0].args[0]):
            inside = analog.writer().formula(switches[0].args[0])
            return say(
                smooth + " This one breaks wherever @f changes sign, so it is not bandlimited.", f=inside
            )
        return None
    for wave in sorted(formula.atoms(Cos, Sin, sp.exp), key=sp.default_sort_key):
        inside = wave.args[0]
        if linear(inside, n) is None and (inside.is_polynomial(n) or _is_bands(inside)):
            return say(
                "The argument of @wave is not linear in $t$. Its power series then holds ever higher "
                "frequencies, so the signal is not bandlimited.",
                wave=analog.writer().formula(wave),
            )
    for power in sorted(formula.atoms(sp.Pow), key=sp.default_sort_key):
        if power.exp.is_negative and power.base.has(n) and power.base.is_polynomial(n):
            if not _is_bands(1 / power.base):
                return say(
                    "A bandlimited signal is finite at every complex $t$. This one has poles where "
                    "$@below = 0$, "
                    "so its spectrum dies away exponentially and never ends: it is not bandlimited.",
                    below=analog.writer().formula(power.base),
                )
    return None


def _is_bands(expr: Expr) -> bool:
    try:
        as_bands(expr)
    except NotBands:
        return False
    return True


def _crosses_zero(expr: Expr) -> bool:
    """A real sum of sinusoids with no constant term does."""
    if not _is_bands(expr) or expr.has(sp.I):
        return False
    return all(key.power == 0 and key.frequency != 0 for key in as_bands(expr).terms)


def _doubt(analog: Analog) -> str:
    if exponentials(analog.expr) is None:
        return "the spectrum of this kind of signal is not known here"
    analog.board.warn(
        "The signal has no step, so it was read as holding for all t, negative t too. If it starts at t = 0, "
        "multiply it by u(t)."
    )
    return "the signal grows without bound, so it has no ordinary Fourier transform"


def _spectrum(analog: Analog, pieces: list[Stretch]) -> tuple[t.Call, Node, Expr] | None:
    """X_c(jΩ), its formula, and a frequency that sets its scale, if the signal dies away both ways."""
    board, order, axis = analog.board, analog.order, analog.axis
    areas, rates = [], []
    ends = [pieces[0].high, pieces[-1].low]
    for piece in pieces:
        terms = exponentials(piece.formula)
        if terms is None:
            return None
        for side, end in ((0, piece.low), (1, piece.high)):
            decays = [parts(rate)[0] * (1, -1)[side] for rate, _ in terms] if end.is_infinite else []
            if any(order.compare(decay, ZERO, 1) <= 0 for decay in decays):
                return None
            ends[side] += (-1, 1)[side] * sum(_TIME_CONSTANTS / decay for decay in set(decays))
        rates += [board.facts.modulus(rate) for rate, _ in terms if rate != 0]
        areas.append(
            integrated({(s - sp.I * axis, k): w for (s, k), w in terms.items()}, piece.low, piece.high)
        )
    length = pieces[-1].low - pieces[0].high
    scale = sp.Add(*set(rates), 4 / length if length != 0 else ZERO)
    forms = [sp.Add(*areas)]
    forms += [] if rates else [rectangular(forms[0])]  # a pulse's exponentials pair up into sines
    formula = min(map(board.write, forms), key=t.size)
    X_c = define_analog(board, board.fresh("X_c"), formula, axis)
    integrand = board.math("@x e^(-j @W t)", x=analog.x_c, W=axis)
    defining = integral(integrand, TIME.name, *map(board.write, ends))
    board.step(
        "sampling.transform",
        board.say("Integrate @f over each range where it is not zero.", f=integrand),
        board.equation(X_c, formula),
        implied=[
            same(
                *(t.substitute(side, {axis.name: board.write(share * scale)}) for side in (formula, defining))
            )
            for share in (sp.Rational(2, 7), sp.Rational(-9, 7))
        ],
    )
    return X_c, formula, scale


def _pictures(analog: Analog, X_c: t.Call, shape: Node, scale: Expr) -> list[Copies]:
    write, axis = analog.board.write, analog.axis.name
    reach = write(5 * scale)
    panels = [Copies(b.call("abs", X_c), axis, shape, (), reach, reach, (write(4 * scale), write(2 * scale)))]
    if analog.clock:
        half, speed, reach = (write(tidy(k * sp.pi / analog.period)) for k in (1, 2, 3))
        label = b.mul(t.Sym("T"), b.call("abs", b.call("X_s", *X_c.args)))
        panels.append(Copies(label, axis, shape, (), half, reach, (speed, half), speed, half))
    return panels


def _on_samples(analog: Analog, gate: Expr) -> Expr:
    """A step with a whole index, or a modulus, where n stands alone."""
    line = linear(gate.args[0], n)
    if line is None or line[0] == 0:
        return gate
    edge, sign = sp.expand(-line[1] / line[0]), analog.order.compare(line[0], ZERO)
    if isinstance(gate, sp.Abs):
        return sign * line[0] * sp.Abs(n - edge)
    return Step(n - sp.ceiling(edge)) if sign > 0 else Step(sp.floor(edge) - n)


def _samples(analog: Analog) -> tuple[Sequence | None, t.Call, Node]:
    board = analog.board
    x, taken = analog.samples()
    expr = analog.expr.xreplace({n: n * analog.period})
    expr = expr.replace(lambda part: isinstance(part, Step | sp.Abs), lambda part: _on_samples(analog, part))
    value_at(expr, ZERO)  # refuses a pole there
    try:
        sequence = None if expr.has(sp.ceiling, sp.floor) else normalise(expr, board.facts)
    except NoNormalForm:
        sequence = None
    forms = [simplest_form(board, sequence)] if sequence else []
    if not forms or all(linear(gate.args[0], n) for gate in expr.atoms(Step)):
        forms.append(analog.writer("n").formula(expr))
    written = min(forms, key=t.size)
    steps = any(isinstance(node, t.Call) and node.name == "u" for node in t.walk(analog.tree))
    board.step(
        "sampling.samples",
        "Put $t = n T$." + " A sample that falls on a step takes it as 1." * steps,
        board.equation(x, taken, written),
    )
    board.answer("x", x, written, other_forms(board, sequence)[:1] if sequence else [])
    return sequence, x, written


def _reconstruct(analog: Analog, sequence: Sequence | None, written: Node, differs: bool) -> None:
    board = analog.board
    x_r = t.Call(board.fresh("x_r"), (TIME,))
    trouble = why_divergent(board, sequence, sp.pi) if sequence else None
    if trouble:
        board.no_answer("reconstructed", x_r, trouble)
        return
    if sequence is None and not differs:
        board.no_answer("reconstructed", x_r, "the sum of sincs may not converge", "undecided")
        return
    board.step(
        "sampling.interpolate",
        board.say(
            f"The ideal reconstruction filter puts a sinc on each sample, with {SINC}. The sum passes "
            "through "
            "the samples, but it is bandlimited" + (", so between them it is not @x." if differs else "."),
            x=analog.x_c,
        ),
    )
    board.answer("reconstructed", x_r, analog.interpolated(sequence or written))
