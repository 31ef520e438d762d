"""The `convolve` and `correlate` tasks."""

from __future__ import annotations

import sympy as sp

from symdsp.algebra.convolution import Diverges
from symdsp.algebra.scalars import tidy
from symdsp.algebra.sequence import Sequence
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.derivation.board import ALL_N, Board, summation
from symdsp.derivation.figures import Stems
from symdsp.derivation.signals import as_list, normal_form, other_forms, simplest_form
from symdsp.notation.inputs.values import Typed
from symdsp.topics.dft.block_convolution import convolve_by_dft
from symdsp.topics.signals.by_spectra import convolve_by_spectra, has_a_sinc
from symdsp.topics.signals.by_sum import convolution_sum, convolve_by_sum
from symdsp.topics.signals.by_transform import invert_product, right_bases, share_a_region, transformed
from symdsp.topics.signals.short_lists import Names, with_a_short_list


def derive_convolution(board: Board, x: Typed, h: Typed, method: str, block: Typed | None) -> None:
    if block and not method.startswith("overlap"):
        board.warn("Only overlap-add and overlap-save work in blocks, so block was not used.")
    first, second = board.define("x", "n", x.tree), board.define("h", "n", h.tree)
    board.question = board.say(
        "Convolve $@x = @first$ with $@h = @second$.", x=first, first=x.tree, h=second, second=h.tree
    )
    if method not in ("sum", "z") or isinstance(x.tree, t.Data) or isinstance(h.tree, t.Data):
        convolve_by_dft(
            board, x.tree, h.tree, "sum" if method == "z" else method, block.tree if block else None
        )
        return
    names = (first, second, t.Call(board.fresh("y"), (b.N,)))
    board.draw(Stems(first, first), Stems(second, second))
    if with_a_short_list(board, "y", names):
        return
    if any(has_a_sinc(each.tree) for each in (x, h)):
        board.scope.claim_frequency()
        ordered = names if has_a_sinc(h.tree) else (second, first, names[2])
        convolve_by_spectra(board, ordered)
    else:
        answer_convolution(board, "y", names, normal_form(board, x.tree), normal_form(board, h.tree), method)


def derive_correlation(board: Board, x: Typed, y: Typed | None, method: str) -> None:
    first = board.define("x", "n", x.tree)
    second = board.define("y", "n", y.tree) if y else first
    question = (
        "Correlate $@x = @first$ with $@y = @second$." if y else "Find the autocorrelation of $@x = @first$."
    )
    board.question = board.say(question, x=first, first=x.tree, y=second, second=y.tree if y else x.tree)
    other = normal_form(board, (y or x).tree)
    flipped = other.reversed().conjugate()
    real = (other - other.conjugate()).is_zero(board.facts)
    k = board.dummy("k", "m", "q")
    g, r = (
        board.define(board.fresh("g"), "n", simplest_form(board, flipped)),
        t.Call(board.fresh("r", "r_xy"), (b.N,)),
    )

    def starred(index: t.Node) -> t.Node:
        return b.call(second.name, index) if real else b.call("conj", b.call(second.name, index))

    board.step(
        "correlate.as-convolution",
        board.say(
            "The correlation is $@r = @sum$. That is the convolution of @x with @y reversed@conjugated.",
            r=r,
            sum=summation(b.mul(b.call("x", k), starred(b.sub(k, b.N))), k.name, *ALL_N),
            x=first,
            y=second if y else "itself",
            conjugated=" and conjugated" * (not real),
        ),
        board.equation(g, starred(t.Neg(b.N)), as_list(board, flipped) or board.meanings[g.name].body),
    )
    answer_convolution(board, "r", (first, g, r), normal_form(board, x.tree), flipped, method)


def answer_convolution(board: Board, part: str, names: Names, x: Sequence, h: Sequence, method: str) -> None:
    first, second, result = names
    try:
        if method == "z" and share_a_region(board, x.roc(board.facts), h.roc(board.facts)):
            total = invert_product(
                board, result, transformed(board, first, x), transformed(board, second, h), right_bases(x, h)
            )
        else:
            if method == "z":
                board.step(
                    "convolve.no-common-roc",
                    "The two sequences have no ROC in common, so their transforms cannot be "
                    "multiplied. Use the sum.",
                )
            total = convolve_by_sum(board, names, x, h)
    except Diverges as trouble:
        explain_divergence(board, part, names, trouble)
        return
    board.answer(part, result, board.meanings[result.name].body, other_forms(board, total))
    board.draw(Stems(result, result))


def explain_divergence(board: Board, part: str, names: Names, trouble: Diverges) -> None:
    k = board.dummy("k", "m", "q")
    ratio = tidy(trouble.p / trouble.q)
    terms = convolution_sum(names[0].name, names[1].name, k, t.ZERO)
    assert isinstance(terms, t.Bind)
    board.step(
        "convolve.diverges",
        board.say(
            "For every $n$, the two sequences overlap all the way to $@k = @end$. There the "
            "terms go as @power, "
            "which does not die away, so the sum diverges.",
            k=k,
            end=trouble.side * sp.oo,
            power=t.Pow(board.write(ratio), k),
        ),
        board.equation(
            summation(b.call("abs", terms.body), k.name, *ALL_N), sp.oo, remark=board.say("at $n = 0$")
        ),
    )
    board.no_answer(part, names[2], "the convolution sum diverges")
