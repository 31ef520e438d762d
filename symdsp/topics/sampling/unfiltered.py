"""A compressor, an expander or both, with no filter."""

from __future__ import annotations

from dataclasses import replace

import sympy as sp
from sympy import Expr

from symdsp.algebra.bands import Bands
from symdsp.algebra.sequence import Sequence
from symdsp.algebra.symbols import n
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import summation
from symdsp.derivation.record import Text
from symdsp.derivation.signals import as_list, simplest_form
from symdsp.notation.bands import write_on_circle
from symdsp.topics.sampling.chain import TURN, WIDE, Chain
from symdsp.topics.sampling.content import Content, View
from symdsp.topics.sampling.continuous import ANGLE, CIRCLE, define_periodic, in_variable, omega
from symdsp.topics.sampling.source import Source

_MOST_IMAGE_TERMS = 64


def steps(chain: Chain) -> t.Call:
    board = chain.board
    L, M = _in_lowest_terms(chain)
    source, content, kept, D = chain.source, chain.content, chain.x, chain.X
    aliased: bool | None = False
    if M != 1:
        source = source.compressed(M)
        content = source.content()
        aliased = _is_aliased(chain, M)
        names = ("y", "Y") if L == 1 else (board.fresh("x_d"), board.fresh("X_d"))
        kept, D = _compress(chain, M, source, content, names, aliased)
    written, listed = source.written(), source.sequence
    formula = None if content is None else View(board, chain.order, content).formula()
    if L != 1:
        written, listed = _spread(chain, source, L)
        formula = None if content is None else _images(chain, content, L)
        _expand(chain, L, (kept, D), written, content, formula)
    y, Y = board.define("y", "n", written), b.call("Y", CIRCLE)
    if L == M == 1:
        board.step("resample.unchanged", "So the sequence is unchanged.", board.equation(y, chain.x, written))
    board.answer("y", y, written, [as_list(board, listed) if listed else None])
    if formula is not None:
        board.answer("Y", Y, formula, note=board.say("for $-pi < omega <= pi$"))
    elif content is not None:
        board.no_answer("Y", Y, "its images are too many to write out", "undecided")
    else:
        chain.no_spectrum(source)
    for name in ("cutoff", "gain"):
        board.no_answer(name, name.capitalize(), "there is no filter", shown=False)
    board.verdict("aliased", "Aliased", aliased, "the input's spectrum is not known" * (aliased is None))
    return y


def _in_lowest_terms(chain: Chain) -> tuple[Expr, Expr]:
    board, L, M = chain.board, chain.L, chain.M
    if L == 1 or M == 1:
        return L, M
    up, down = sp.fraction(L / M)
    if (up.free_symbols and down != 1) or (down.free_symbols and up != 1):
        raise Refused("With no filter, the result depends on what up and down have in common. Give numbers.")
    board.step(
        "resample.reorder",
        board.say(
            "The expander puts $x[k]$ at @place, and the compressor keeps the multiples of @M. So $y[n]$ is "
            "$x[@index]$ where that index is whole, and 0 elsewhere."
            + " That is a compressor by @down, and then an expander by @up."
            * (up != 1 and down != 1),
            place=b.mul(board.write(L), t.Sym("k")),
            M=M,
            index=n * down / up,
            up=up,
            down=down,
        ),
    )
    return up, down


def _is_aliased(chain: Chain, M: Expr) -> bool | None:
    if chain.content is None:
        return None
    if chain.content.ratio is not None:
        return True
    bands = chain.content.bands
    excess = chain.order.compare(bands.top(chain.order), sp.pi / M, -1)
    return excess > 0 or (excess == 0 and bands.has_tone_at(sp.pi / M))


def _why_aliased(chain: Chain, content: Content, M: Expr, aliased: bool | None) -> Text:
    say, top, edge = chain.board.say, content.bands.top(chain.order), sp.pi / M
    if content.ratio is not None:
        return say(
            "The input's spectrum goes on past @edge, so the copies overlap: there is aliasing.", edge=edge
        )
    if not aliased:
        return say("The input has nothing past @edge, so there is no aliasing.", edge=edge)
    if top == edge:
        return say(
            "The tone at @edge lands on $pi$, where it meets its own copy: there is aliasing.", edge=edge
        )
    return say(
        "The input reaches @top, past @edge. That is stretched beyond $pi$ and folds back: there is "
        "aliasing.",
        top=top,
        edge=edge,
    )


def _compress(
    chain: Chain, M: Expr, kept: Source, content: Content | None, names: tuple[str, str], aliased: bool | None
) -> tuple[t.Call, t.Call]:
    board = chain.board
    x_d, X_d = board.define(names[0], "n", kept.written()), b.call(names[1], CIRCLE)
    direct = [] if kept.sequence is not None else [kept.write.formula(kept.expr)]
    folds = kept.bands is not None and aliased
    board.step(
        "resample.keep",
        board.say(
            "The compressor keeps one sample in @M."
            + " Adding $2 pi$ to a frequency changes no sample." * bool(folds),
            M=M,
        ),
        board.equation(x_d, b.call(chain.x.name, board.write(M * n)), *direct, kept.written()),
    )
    if content is not None:
        formula = View(board, chain.order, content).formula()
        define_periodic(board, X_d.name, formula)
    if content is None or chain.content is None:
        return x_d, X_d
    index = board.dummy("r", "m")
    copy = b.call(chain.X.name, board.math("e^(j (@w - 2 pi @r)/@M)", w=ANGLE, r=index, M=M))
    copies = b.mul(board.write(1 / M), summation(copy, index.name, t.ZERO, board.write(M - 1)))
    board.step(
        "resample.copies",
        board.say(
            "The spectrum is stretched by @M and divided by @M, with a copy every $2 pi$. @why",
            M=M,
            why=_why_aliased(chain, chain.content, M, aliased),
        ),
        board.equation(X_d, copies, formula),
        draw=[chain.view().picture(chain.X, TURN, WIDE), chain.view(1 / M, 1 / M).picture(X_d, TURN, WIDE)],
    )
    return x_d, X_d


def _spread(chain: Chain, source: Source, L: Expr) -> tuple[Node, Sequence | None]:
    sequence = source.sequence
    samples = sequence.samples(chain.board.facts, 24) if sequence is not None and sequence.is_finite else None
    if source.bands is not None and not any(isinstance(node, t.Cases) for node in t.walk(source.written())):
        stretched = source.write.formula(in_variable(chain.board, source.written(), "n").xreplace({n: n / L}))
        return replace(chain.spread(t.ONE, L), values=(stretched,)), None
    if samples is None:
        return chain.spread(source.written(), L), None
    spread = Sequence.from_samples((place * L, value) for place, value in samples)
    return simplest_form(chain.board, spread), spread


def _images(chain: Chain, content: Content, L: Expr) -> Node | None:
    """The spectrum at ωL, over one period. None if its bands and impulses are too many."""
    bands = content.bands
    if bands:
        if not L.is_Integer or L * len(bands.terms) > _MOST_IMAGE_TERMS:
            return None
        squeezed = bands.at_rate(1 / L).scaled(1 / L)
        bands = Bands.of(term for k in range(L) for term in squeezed.shifted(TURN * k / L)).folded(
            chain.order
        )
    rational = (
        t.ZERO if content.ratio is None else write_on_circle(chain.board.write, content.ratio, omega * L)
    )
    return b.add(rational, View(chain.board, chain.order, Content(bands)).formula())


def _expand(
    chain: Chain,
    L: Expr,
    before: tuple[t.Call, t.Call],
    written: Node,
    content: Content | None,
    formula: Node | None,
) -> None:
    board = chain.board
    y = board.define("y", "n", chain.spread(before[0], L))
    board.step(
        "resample.expand",
        board.say("The expander puts @zeros after each sample.", zeros=chain.zeros_between(L)),
        board.equation(y, board.meanings[y.name].body),
        board.equation(y, written),
    )
    if content is None:
        return
    Y, squeezed = chain.squeezed("Y", before[1], L)
    view = View(board, chain.order, content)
    board.step(
        "resample.images",
        board.say(
            "That squeezes the spectrum by @L, so an image of it stands at every multiple of @gap. "
            "Nothing is "
            "lost by it.",
            L=L,
            gap=TURN / L,
        ),
        board.equation(Y, squeezed, *([] if formula is None else [formula])),
        draw=[view.picture(before[1], TURN, WIDE), replace(view, stretch=L).picture(Y, TURN / L, sp.pi)],
    )
