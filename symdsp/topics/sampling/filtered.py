"""Interpolation, decimation and both: a change of rate through an ideal lowpass."""

from __future__ import annotations

import sympy as sp
from sympy import Expr

from symdsp.algebra.bands import Bands
from symdsp.algebra.symbols import n
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.record import Table, Text
from symdsp.derivation.verify import same
from symdsp.notation.bands import pairs
from symdsp.topics.sampling.chain import TURN, WIDE, Chain
from symdsp.topics.sampling.continuous import ANGLE, CIRCLE, define_periodic, omega
from symdsp.topics.sampling.series import SINC, weighted_sum, why_divergent

_IMAGES_DRAWN = 12


def steps(chain: Chain) -> t.Call | None:
    board, L, M = chain.board, chain.L, chain.M
    narrows = chain.order.compare(M, L, 1) > 0
    cutoff = sp.pi / (M if narrows else L)
    kept = cutoff * L  # of the input's own spectrum
    expanded = _expand(chain, cutoff) if L != 1 else chain.X
    passed = _lowpass(chain, expanded, cutoff)
    trouble = chain.source.sequence and why_divergent(board, chain.source.sequence, kept)
    Y = b.call("Y", CIRCLE)
    if trouble:
        board.no_answer("y", t.Call("y", (b.N,)), trouble)
        board.no_answer("Y", Y, "there is no output", shown=False)
        _answer_filter(chain, cutoff)
        board.no_answer("aliased", "Aliased", "there is no output", shown=False)
        return None
    on_edge = narrows and chain.content is not None and chain.content.bands.has_tone_at(kept)
    if on_edge:
        board.warn("A tone falls exactly on the cutoff. It gets half the gain, as the convolution sum gives.")
    formula = _compress(chain, passed, kept, on_edge)
    written = _output(chain, kept)
    y = board.define("y", "n", written)
    board.answer("y", y, written)
    if formula is None:
        chain.no_spectrum(chain.source)
    else:
        board.answer("Y", Y, formula, note=board.say("for $-pi < omega <= pi$"))
    _answer_filter(chain, cutoff)
    if narrows and chain.content is None:
        board.verdict(
            "aliased",
            "Aliased",
            None,
            "only a tone exactly on the cutoff could be, and the spectrum is not known",
        )
    else:
        board.verdict("aliased", "Aliased", on_edge)
    return y


def _answer_filter(chain: Chain, cutoff: Expr) -> None:
    chain.board.answer("cutoff", "Cutoff", cutoff)
    chain.board.answer("gain", "Gain", chain.L)


def _reach(chain: Chain, cutoff: Expr) -> Expr:
    """A whole period, unless the images would be too many to tell apart."""
    return 5 * cutoff if chain.L.is_Integer and chain.L > _IMAGES_DRAWN else sp.pi


def _expand(chain: Chain, cutoff: Expr) -> t.Call:
    board, L = chain.board, chain.L
    x_e = board.define(board.fresh("x_e"), "n", chain.spread(chain.x, L))
    X_e, formula = chain.squeezed(board.fresh("X_e"), chain.X, L)
    known = chain.content is not None
    board.step(
        "resample.expand",
        board.say(
            "The expander puts @zeros after each sample. That squeezes the spectrum by @L, so an image of it "
            "stands at every multiple of @gap.",
            zeros=chain.zeros_between(L),
            L=L,
            gap=TURN / L,
        ),
        board.equation(x_e, board.meanings[x_e.name].body),
        *[board.equation(X_e, formula)] * known,
        draw=[
            chain.view().picture(chain.X, TURN, WIDE),
            chain.view(L).picture(X_e, TURN / L, _reach(chain, cutoff), cutoff),
        ]
        if known
        else [],
    )
    return X_e


def _lowpass(chain: Chain, before: t.Call, cutoff: Expr) -> t.Call:
    board, L, M = chain.board, chain.L, chain.M
    images, aliases = (
        "removing the images takes a cutoff of @up",
        "avoiding aliasing in the compressor takes a cutoff of @down",
    )
    if L != 1 and M != 1:
        why = f"{images.capitalize()}, and {aliases}. One lowpass does both, with the lower of the two."
    else:
        why = f"{(aliases if L == 1 else images).capitalize()}."
    why += " A gain of @L makes up for the zeros." if L != 1 else " The gain is 1."
    band = t.Rel((b.call("abs", ANGLE), board.write(cutoff)), ("<",))
    response = t.Cases((board.write(L),), (band,), t.ZERO)
    H = define_periodic(board, board.fresh("H"), response)
    V = b.call("Y" if M == 1 else board.fresh("V"), CIRCLE)
    lines = [board.equation(H, response)]
    pictures = []
    if chain.content is not None:
        view = chain.view(L, L, cutoff * L)
        define_periodic(board, V.name, view.formula())
        lines.append(board.equation(V, b.mul(H, before), view.formula()))
        pictures = [chain.view().picture(chain.X, TURN, sp.pi, cutoff)] * (L == 1)
        pictures.append(view.picture(V, TURN, _reach(chain, cutoff)))
    board.step("resample.lowpass", board.say(why, up=sp.pi / L, down=sp.pi / M, L=L), *lines, draw=pictures)
    return V


def _compress(chain: Chain, V: t.Call, kept: Expr, on_edge: bool) -> Node | None:
    """The output's spectrum, if it is known."""
    board, L, M = chain.board, chain.L, chain.M
    if chain.content is None:
        return None
    view = chain.view(L / M, L / M, kept)
    formula = view.formula()
    if M != 1:
        Y = define_periodic(board, "Y", formula)
        board.step(
            "resample.compress",
            board.say(
                "The compressor keeps one sample in @M. That stretches the spectrum by @M and divides it "
                "by @M. "
                + (
                    "The tone on the cutoff lands on $pi$, where it meets its own copy: it is aliased."
                    if on_edge
                    else "The filter has left nothing that would pass $pi$, so the copies do not overlap."
                )
                + " An impulse keeps its area." * bool(view.bands.tones),
                M=M,
            ),
            board.equation(Y, b.mul(board.write(1 / M), chain.at(V, omega / M)), formula),
            draw=[view.picture(Y, TURN, WIDE)],
        )
    return formula


def _output(chain: Chain, kept: Expr) -> Node:
    board, source, rate = chain.board, chain.source, chain.M / chain.L
    y = t.Call("y", (b.N,))
    if source.bands is None:
        return _by_sincs(chain, y, kept / sp.pi)
    passed = source.bands if kept == sp.pi else source.bands.between(-kept, kept, chain.order)
    written = source.write(passed.at_rate(rate).folded(chain.order))
    if source.is_interpolant and source.bands.edges and not passed - source.bands:
        written = min(written, source.write.formula(source.expr.xreplace({n: n * rate})), key=t.size)
    board.define(y.name, "n", written)
    board.step(
        "resample.invert",
        board.say(
            "Invert the spectrum. In all, the input's frequencies up to @kept are multiplied by @rate"
            + ("." if kept == sp.pi else ", and any others are removed."),
            kept=kept,
            rate=rate,
        ),
        *([_fates(chain, source.bands.tones, kept)] if len(source.bands.tones.terms) > 2 else []),
        board.equation(y, written),
    )
    return written


def _fates(chain: Chain, tones: Bands, kept: Expr) -> Table:
    board, rate = chain.board, chain.M / chain.L
    rows: list[tuple[Text, ...]] = []
    claims = []
    for key, up, _ in pairs(tones, chain.order):
        frequency = key.frequency if up != 0 else -key.frequency
        before, after = board.write(frequency), board.write(frequency * rate)
        removed = chain.order.compare(key.frequency, kept) > 0
        rows.append(((before,), ("removed",) if removed else (after,)))
        claims.append(
            board.comparison(key.frequency, ">", kept)
            if removed
            else same(after, b.mul(board.write(rate), before))
        )
    return Table((("In the input",), ("In the output",)), tuple(rows), tuple(claims))


def _by_sincs(chain: Chain, y: t.Call, share: Expr) -> Node:
    """`share` is the part of the input's band that is kept."""
    board, source, L, M = chain.board, chain.source, chain.L, chain.M

    def kernel(k: Expr) -> Node:
        return b.call("sinc", b.sub(board.write(n * share * M / L), board.write(k * share)))

    if source.sequence is None:
        written = weighted_sum(board, source.write.formula(share * source.expr), kernel)
    else:
        written = weighted_sum(board, source.sequence.scaled(share), kernel)
    board.define(y.name, "n", written)
    response = b.mul(board.write(share), b.call("sinc", board.write(n * share / L)))
    is_series = any(isinstance(node, t.Bind) for node in t.walk(written))
    board.step(
        "resample.sincs",
        board.say(
            f"The filter's impulse response is $h[n] = @h$, with {SINC}. Each sample $x[k]$ of the input "
            "adds $x[k] h[@lag]$ to the output.",
            h=response,
            lag=b.sub(board.write(M * n), b.mul(board.write(L), t.Sym("k"))),
        ),
        *([] if is_series else [board.equation(y, written)]),
    )
    return written
