"""Sampling a sum of sinusoids and sincs."""

from __future__ import annotations

import sympy as sp
from sympy import Expr

from symdsp.algebra.bands import Bands, zone
from symdsp.algebra.scalars import tidy
from symdsp.algebra.symbols import ONE, ZERO, n
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import Board, integral, relation_to, summation
from symdsp.derivation.figures import Copies, Stems
from symdsp.derivation.record import Equation, Table
from symdsp.derivation.verify import same
from symdsp.notation.bands import Impulses, impulses_of, pairs, with_impulses, write_stretches
from symdsp.topics.sampling.analog import Analog
from symdsp.topics.sampling.continuous import ANGLE, TIME, define_analog, define_periodic, omega
from symdsp.topics.sampling.series import SINC


def steps(analog: Analog, bands: Bands) -> Bands | None:
    """Writes every part but the system's, and gives the samples if there is a rate."""
    board, order = analog.board, analog.order
    top = bands.top(order)
    X_c, shape = _spectrum(analog, bands, top)
    rate = _nyquist_rate(analog, top)
    impulses, write = impulses_of(board.write, bands, order), board.write
    label, axis = b.call("abs", X_c), analog.axis.name
    ticks = (write(top), *(place for place, _ in impulses))
    reach = write(sp.Rational(5, 4) * top if top != 0 else ONE)
    alone = Copies(label, axis, shape, impulses, write(top), reach, ticks)
    if analog.clock is None:
        _answer_rate(analog, top)
        board.draw(alone)
        return None
    T = analog.period
    excess = order.compare(top, sp.pi / T, -1)
    on_edge = excess == 0 and bands.has_tone_at(top)
    aliased = excess > 0 or on_edge
    speed = _compare(analog, rate, excess, on_edge)
    scaled = bands.at_rate(T)
    samples = scaled.folded(order)
    x, written = _samples(analog, scaled, samples, aliased, X_c)
    board.answer("x", x, written, [_in_decimals(analog, samples, "n")])
    _answer_rate(analog, top)
    board.verdict("aliased", "Aliased", aliased)
    x_r = _reconstruct(analog, bands, samples.at_rate(1 / T), aliased)
    widest = order.sorted([top, 3 * sp.pi / T])[-1] if excess > 0 else 3 * sp.pi / T
    copies = Copies(
        b.mul(t.Sym("T"), b.call("abs", b.call("X_s", *X_c.args))),
        axis,
        shape,
        impulses,
        write(top),
        write(widest),
        (board.meanings[speed.name].body, write(top), write(sp.pi / T)),
        speed,
        write(sp.pi / T),
    )
    board.draw(alone, copies)
    cycles = top * T / (2 * sp.pi)
    count = 8 if cycles.free_symbols else int(max(2, min(10, 4 / cycles))) if cycles != 0 else 10
    board.draw(Stems(x, x), analog.in_time([analog.x_c, x_r][: 1 + aliased], -count, count, x))
    return samples


def _spectrum(analog: Analog, bands: Bands, top: Expr) -> tuple[t.Call, Node]:
    """X_c(jΩ), and its part that is not impulses."""
    board, write = analog.board, analog.board.write
    varying = [each for each in sp.Add.make_args(analog.expr) if each.has(n)]
    is_plain = all(each.as_independent(n)[1].is_Function for each in varying)
    if bands.tones and not bands.edges and not (is_plain and len(varying) <= len(pairs(bands, analog.order))):
        expanded = board.equation(analog.x_c, analog.writer()(bands))
        board.step(
            "sampling.sinusoids",
            "Collect the terms of each frequency."
            if is_plain
            else "A product of sinusoids holds the sum and the difference of their frequencies, as in "
            "$cos(A) cos(B) = (cos(A + B) + cos(A - B))/2$. Multiply out to see each one.",
            expanded,
            implied=[analog.on_the_real_line(expanded, 1 / top if top != 0 else ONE)],
        )
    shape = write_stretches(write, bands.spectrum(analog.axis, analog.order), analog.axis)
    impulses = impulses_of(write, bands, analog.order)
    whole = with_impulses(shape, impulses, write(analog.axis))
    X_c = define_analog(board, board.fresh("X_c"), whole, analog.axis)
    board.step(
        "sampling.spectrum",
        board.say(" ".join(spectrum_rules(bands, analog.tree, "t", "@W")), W=analog.axis),
        board.equation(X_c, whole),
        implied=_inverts_to(board, analog.x_c, shape, impulses, analog.axis, top if top != 0 else ONE),
    )
    return X_c, shape


def _inverts_to(
    board: Board, signal: t.Call, shape: Node, impulses: Impulses, axis: Expr, top: Expr
) -> list[Equation]:
    """The claims that the inverse Fourier integral of a spectrum gives the signal, at a few times."""
    times = [board.write(sp.Rational(k, 7) / top) for k in (3, -16, 37)]
    values = [board.math("2 pi @x", x=b.call(signal.name, time)) for time in times]
    # Added to both sides, so that a value near zero is judged beside the others.
    scale = b.add(*(b.call("abs", value) for value in values))

    def inverse(time: Node) -> Node:
        def turned(weight: Node, frequency: Node) -> Node:
            return t.Mul((weight, t.Pow(t.E, t.Mul((t.J, frequency, time)))))

        edges = (board.write(-top), board.write(top))
        bands = [integral(turned(shape, board.write(axis)), str(axis), *edges)] * (shape != t.ZERO)
        return b.add(*bands, *(turned(area, place) for place, area in impulses))

    return [
        same(b.add(value, scale), b.add(inverse(time), scale))
        for value, time in zip(values, times, strict=True)
    ]


def spectrum_rules(bands: Bands, typed: Node, variable: str, axis: str) -> list[str]:
    """The transform pairs that this signal needs."""
    keys, calls = bands.edges.terms, [node for node in t.walk(typed) if isinstance(node, t.Call)]
    rules = {
        f"Each $e^(j a {variable})$ gives an impulse of area $2 pi$ at ${axis} = a$, and a sinusoid is "
        "two of "
        "these at half its amplitude.": bands.tones or not bands,
        f"Here {SINC}.": any(call.name == "sinc" for call in calls),
        f"The signal $sin(a {variable})/(pi {variable})$ has the spectrum 1 for $|{axis}| < a$.": keys,
        "Multiplying sincs convolves their spectra, so their bandwidths add.": any(k > 1 for _, _, k in keys),
        "Multiplying by a sinusoid moves a spectrum up and down by its frequency.": _is_modulated(
            typed, variable
        ),
        f"A delay $d$ multiplies a spectrum by $e^(-j {axis} d)$.": any(key.delay != 0 for key in keys),
    }
    return [rule for rule, needed in rules.items() if needed]


def _is_modulated(typed: Node, variable: str) -> bool:
    def has(term: Node, name: str) -> bool:
        return any(isinstance(node, t.Call) and node.name == name for node in t.walk(term))

    def decays(term: Node) -> bool:
        bars = (node for node in t.walk(term) if isinstance(node, t.Div))
        return has(term, "sinc") or any(variable in t.free_names(bar.bottom) for bar in bars)

    return any(
        has(term, "cos") and decays(term) for term in (typed.terms if isinstance(typed, t.Add) else [typed])
    )


def _nyquist_rate(analog: Analog, top: Expr) -> Node:
    board = analog.board
    highest = board.quantity("Omega_N", top)
    rate = b.mul(b.number(2), highest)
    board.step(
        "sampling.nyquist-rate",
        board.say(
            "The highest frequency is @f Hz. The Nyquist rate is twice that.", f=tidy(top / (2 * sp.pi))
        ),
        board.equation(highest, top, remark=("rad/s",)),
        board.equation(rate, 2 * top, remark=("rad/s",)),
    )
    return rate


def _answer_rate(analog: Analog, top: Expr) -> None:
    board, hertz = analog.board, tidy(top / sp.pi)
    board.answer("nyquist_rate", "Nyquist rate", 2 * top, note=board.say("rad/s, or @f Hz", f=hertz))
    board.answer("nyquist_rate_hz", "Nyquist rate", hertz, shown=False)


def _compare(analog: Analog, rate: Node, excess: int, on_edge: bool) -> t.Sym:
    board = analog.board
    value = tidy(2 * sp.pi / analog.period)
    speed = board.quantity("Omega_s", value)
    if excess > 0:
        verdict = (
            "This rate is below the Nyquist rate, so copies reach into $|@W| < pi/T$: there is aliasing."
        )
    elif on_edge:
        verdict = (
            "This rate equals the Nyquist rate, which is not enough for a sinusoid: its impulses land on "
            "those "
            "of the next copy, so there is aliasing."
        )
    elif excess == 0:
        verdict = (
            "This rate equals the Nyquist rate. The copies touch where there is no impulse, so there is "
            "no aliasing."
        )
    else:
        verdict = "This rate is above the Nyquist rate, so the copies stay apart: there is no aliasing."
        if board.facts.conditions:
            verdict = (
                "Take the case where this rate is above the Nyquist rate: the copies then stay apart, "
                "with no aliasing."
            )
    board.step(
        "sampling.copies",
        board.say(f"Sampling repeats the spectrum every @speed. {verdict}", speed=speed, W=analog.axis),
        board.equation(speed, board.math("2 pi/T"), value, remark=("rad/s",)),
        board.comparison(speed, "><"[excess > 0] if excess else "=", rate),
    )
    return speed


def _samples(
    analog: Analog, scaled: Bands, samples: Bands, aliased: bool, X_c: t.Call
) -> tuple[t.Call, Node]:
    board, write = analog.board, analog.writer("n")
    x, taken = analog.samples()
    direct, reduced = write.formula(analog.expr.xreplace({n: n * analog.period})), write(samples)
    if not scaled.edges:
        direct = write(scaled)
    written = reduced if aliased or t.size(reduced) < t.size(direct) else direct
    substitution = board.say("Put $t = n T$.")
    if not aliased:
        board.step("sampling.samples", substitution, board.equation(x, taken, direct, written))
        return x, written
    board.step("sampling.samples", substitution, board.equation(x, taken, direct))
    if scaled.tones:
        _fold_tones(analog, scaled.tones, [] if scaled.edges else [board.equation(x, reduced)])
    if scaled.edges:
        _fold_bands(analog, scaled, samples, X_c, board.equation(x, reduced))
    return x, written if not scaled.edges or t.size(reduced) <= t.size(direct) else direct


def _fold_tones(analog: Analog, tones: Bands, lines: list[Equation]) -> None:
    board, order, T = analog.board, analog.order, analog.period
    rows, claims, places = [], [], []
    for key, up, _ in pairs(tones, order):
        angle = key.frequency if up != 0 else -key.frequency
        turns = zone(angle, order)
        places.append(sp.expand(angle - 2 * sp.pi * turns))
        hertz, heard = (tidy(each / (2 * sp.pi * T)) for each in (angle, places[-1]))
        cells = [board.node(each) for each in (hertz, angle, turns, places[-1], heard)]
        rows.append(tuple((cell,) for cell in cells))
        claims += [
            same(
                board.math("2 pi @f T", f=cells[0]),
                cells[1],
                board.math("@a + 2 pi @k", a=cells[3], k=cells[2]),
            ),
            same(board.math("2 pi @f T", f=cells[4]), cells[3]),
        ]
    header = ("Frequency (Hz)", "$@W T$", "$k$", "$@W T - 2 pi k$", "Appears at (Hz)")
    board.step(
        "sampling.fold",
        "Adding $2 pi$ to the frequency of a sequence changes no sample, so bring each one within $pi$ of 0."
        + " A negative frequency turns round: $cos(-A) = cos(A)$ and $sin(-A) = -sin(A)$."
        * any(order.compare(place, ZERO) < 0 for place in places)
        + " At $pi$ itself only a cosine is left, since $sin(pi n) = 0$."
        * any(p in (sp.pi, -sp.pi) for p in places),
        Table(tuple(board.say(each, W=analog.axis) for each in header), tuple(rows), tuple(claims)),
        *lines,
    )


def _fold_bands(analog: Analog, scaled: Bands, samples: Bands, X_c: t.Call, inverted: Equation) -> None:
    board, order = analog.board, analog.order
    zones = scaled.copies_in_base_period(order)
    if zones == [0] or board.scope.symbols.keys() & {"w", "omega"}:
        board.step("sampling.fold-bands", "Add up the copies that fall in one period, and invert.", inverted)
        return
    folded = write_stretches(board.write, samples.spectrum(omega, order), omega, sp.pi)
    index = board.dummy("k", "m")
    copy = b.call(X_c.name, board.math("j (@w - 2 pi @k)/T", w=ANGLE, k=index))
    copies = board.math(
        "(1/T) @sum", sum=summation(copy, index.name, b.number(-zones[-1]), b.number(-zones[0]))
    )
    board.step(
        "sampling.fold-bands",
        board.say(
            "The spectrum of the samples is the sum of the copies, with $omega = @W T$. Add those that reach "
            "into $|omega| < pi$@apart, and invert the sum band by band.",
            W=analog.axis,
            apart=", impulses apart" * bool(samples.tones),
        ),
        board.equation(define_periodic(board, board.fresh("X"), folded), copies, folded),
        inverted,
    )


def _in_decimals(analog: Analog, bands: Bands, variable: str) -> Node | None:
    rounded = None if bands.edges else analog.writer(variable, rounds=True)(bands)
    return rounded if rounded and relation_to(rounded) == "≈" else None


def _reconstruct(analog: Analog, bands: Bands, kept: Bands, aliased: bool) -> t.Call:
    board = analog.board
    written = analog.writer()(kept) if aliased else analog.tree
    x_r = board.define(board.fresh("x_r"), TIME.name, written)
    if not aliased:
        outcome = "That is the original spectrum alone, so the signal comes back exactly."
    else:
        outcome = "Those are the folded frequencies, so put $n = t/T$ in the last form of the samples."
        outcome += " The signal comes back by luck: a shift in time would spoil it." * (not kept - bands)
        outcome += " Every sample is zero, so nothing comes back." * (not kept)
    board.step(
        "sampling.reconstruct",
        board.say(
            "The ideal reconstruction filter has gain $T$ and keeps $|@W| < @edge$. " + outcome,
            W=analog.axis,
            edge=tidy(sp.pi / analog.period),
        ),
        board.equation(x_r, *([] if aliased else [analog.x_c]), written),
    )
    board.answer("reconstructed", x_r, written, [_in_decimals(analog, kept, "t")] * aliased)
    return x_r
