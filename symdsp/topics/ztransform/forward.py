"""The `ztransform` task."""

from __future__ import annotations

from dataclasses import dataclass

import sympy as sp
from sympy import Expr

from symdsp.algebra.balls import approximate
from symdsp.algebra.normalise import NoNormalForm
from symdsp.algebra.ratio import Ratio, Taps
from symdsp.algebra.roc import ROC
from symdsp.algebra.samples import vanishes
from symdsp.algebra.scalars import tidy
from symdsp.algebra.sequence import Sequence
from symdsp.algebra.symbols import ZERO, Step, n
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.figures import PoleZero, Stems
from symdsp.derivation.record import Pair, Region, Text
from symdsp.derivation.signals import names_for, no_closed_form, normal_form, sequence_expression
from symdsp.notation.inputs.values import Typed
from symdsp.notation.sequences import write_sequence
from symdsp.notation.transforms import delayed, write_ratio, write_taps
from symdsp.topics.ztransform import defining_sum
from symdsp.topics.ztransform.kernels import NamedPair, separate
from symdsp.topics.ztransform.pairs import PairTable, Transformed

_MOST_WRITTEN_OUT = 6
_SERIES = {
    "log": (
        "The series of the logarithm, $-log(1 - v) = sum(v^k/k, k=1..oo)$ for $|v| < 1$, is a "
        "defining sum already."
    ),
    "exp": "The series $e^v = sum(v^k/k!, k=0..oo)$ converges for every $v$, and is a defining sum already.",
    "binomial": "The binomial series is a defining sum already.",
    "comb": (
        "Only evenly spaced samples are not zero. Counting those alone gives a series in a power of $z^-1$."
    ),
}


@dataclass(frozen=True)
class Transform:
    """The outcome of the steps. `ratio` is None if it is not rational."""

    node: Node
    roc: ROC
    ratio: Ratio | None


def derive(board: Board, x: Typed, one_sided: bool) -> None:
    small, capital = names_for(board, x)
    signal = board.define(small, "n", x.tree)
    board.question = board.say(
        "Find the @kind of $@x = @tree$, and its region of convergence.",
        kind="one-sided z-transform" if one_sided else "z-transform",
        x=signal,
        tree=x.tree,
    )
    named: list[NamedPair] = []
    if isinstance(x.tree, t.Samples):
        regular = normal_form(board, x.tree)
        regular = regular.within(ZERO, sp.oo, board.facts) if one_sided else regular
    else:
        expr = sequence_expression(board, x.tree)
        try:
            regular, named = separate(expr * Step(n) if one_sided else expr, board.facts)
        except NoNormalForm as error:
            raise no_closed_form(board, error.part) from None
    if one_sided:
        cut = board.define(board.fresh(f"{small[0]}_p"), "n", b.mul(signal, b.call("u", b.N)))
        board.step(
            "z.one-sided",
            board.say(
                "The one-sided transform sums over $n >= 0$ only, so it is the transform of @cut.", cut=cut
            ),
            board.equation(
                cut,
                b.mul(signal, b.call("u", b.N)),
                *([] if named else [write_sequence(board.write, regular)]),
            ),
        )
        signal = cut
    X = t.Call(capital, (b.Z,))
    found = transform_steps(board, signal, capital, regular, named)
    if found is None:
        for name, label in (("X", X), ("roc", "ROC")):
            board.no_answer(
                name, label, "the defining sum converges on no ring of the z-plane", shown=name == "X"
            )
        if not one_sided and any(p.start is -sp.oo and p.stop is sp.oo for p in regular.pieces):
            board.warn(
                "The sequence has a term with no step, so it was read as holding for all n, negative n too. "
                "If it starts at n = 0, multiply it by u[n] or ask for the one-sided transform."
            )
        board.draw(Stems(signal, signal))
        return
    board.answer("X", X, found.node, [_in_decimals(board, found.ratio)])
    board.answer("roc", "ROC", found.roc)
    board.draw(Stems(signal, signal), PoleZero(X, found.node, board.write.ring(found.roc)))


def _in_decimals(board: Board, ratio: Ratio | None) -> Node | None:
    """With rounded coefficients, if they hold cosines or the like."""
    weights = (
        [c for taps in (ratio.top, *(f for f, _ in ratio.bottom)) for _, c in taps.terms] if ratio else []
    )
    if (
        ratio is None
        or any(c.free_symbols for c in weights)
        or not any(c.atoms(sp.Function) for c in weights)
    ):
        return None

    def rounded(taps: Taps) -> Taps:
        return Taps(tuple((delay, c if c.is_Rational else approximate(c)) for delay, c in taps.terms))

    return write_ratio(
        board.write, Ratio(rounded(ratio.top), tuple((rounded(f), k) for f, k in ratio.bottom))
    )


def transform_steps(
    board: Board, x: t.Call, name: str, sequence: Sequence, named: list[NamedPair] | None = None
) -> Transform | None:
    """Write the derivation of X(z) and its ROC, and define X. None if there is no ROC."""
    X = t.Call(name, (b.Z,))
    roc = _region(board, sequence, named or [])
    if board.facts.at_most(roc.outer, roc.inner):
        _explain_divergence(board, x, sequence, named or [], roc)
        return None
    if roc.inner != 0 and roc.outer is not sp.oo:
        board.facts.suppose(roc.inner, "<", roc.outer)
    samples = None if named else sequence.samples(board.facts, _MOST_WRITTEN_OUT)
    apart = None if named or samples is not None else sequence.disjoint(board.facts)
    ratio: Ratio | None
    if samples is not None:
        ratio = defining_sum.sum_samples(board, x, X, samples)
        node = write_taps(board.write, ratio.top)
    elif apart is not None and len(apart.pieces) == 1 and defining_sum.is_geometric(apart.pieces[0]):
        node, ratio = defining_sum.sum_geometric(board, x, X, apart.pieces[0], roc)
        if not apart.pieces[0].is_finite and (roc.includes_zero or roc.includes_infinity):
            board.define(name, "z", node)  # the series' own condition was the whole ROC
            return Transform(node, roc, ratio)
    else:
        node, ratio = _by_pairs(board, x, X, sequence, named or [])
    board.define(name, "z", node)
    board.step(
        "z.roc", _roc_sentence(board, sequence, roc, bool(named), ratio), Region(board.write.ring(roc), x)
    )
    return Transform(node, roc, ratio)


def _region(board: Board, sequence: Sequence, named: list[NamedPair]) -> ROC:
    facts, roc = board.facts, sequence.roc(board.facts)
    if not named:
        return roc
    inner = facts.largest([roc.inner, *(pair.radius for pair in named if not pair.mirrored)])
    outer = facts.smallest(
        [roc.outer, *(tidy(1 / pair.radius) for pair in named if pair.mirrored and pair.radius != 0)]
    )
    whole = sequence.expression() + sp.Add(*(pair.weight * pair.placed_sequence for pair in named))
    ends = [
        False if tail or any(pair.mirrored == (side < 0) for pair in named) else vanishes(whole, side, facts)
        for side, tail in ((1, sequence.right_tail), (-1, sequence.left_tail))
    ]
    return ROC(inner, outer, *ends)


def _by_pairs(
    board: Board, x: Node, X: Node, sequence: Sequence, named: list[NamedPair]
) -> tuple[Node, Ratio | None]:
    write = board.write
    table = PairTable(board, sequence)
    terms = table.sequence_nodes() + write.weighted(
        (pair.weight, write(pair.placed_sequence)) for pair in named
    )
    typed = board.meanings[x.name].body if isinstance(x, t.Call) else x
    if _spelling(b.add(*terms)) != _spelling(typed):
        board.step(
            "z.standard-terms",
            board.say("Write @x in terms that match the table, each with the same index as its step.", x=x),
            board.equation(x, b.elide(terms, 16)),
        )
    found = table.write() if sequence.pieces else Transformed()
    transforms = found.transforms + _named_pairs(board, named)
    total = b.add(*transforms)
    ratio = None if named else lowest_terms(Ratio.sum(found.ratios))
    combined = total if ratio is None else write_ratio(write, ratio)
    if t.size(combined) > 1.5 * t.size(total) + 10 or len(transforms) == 1:
        combined = total
    weights = [term.weight for term in table.terms] + [pair.weight for pair in named]
    if len(transforms) > 1:
        over = " and put them over one denominator" if combined != total else ""
        board.step(
            "z.linearity",
            f"The transform is linear, so add the terms with their weights{over}.",
            board.equation(X, b.elide(transforms, 16), combined),
        )
    elif weights != [1]:
        board.step(
            "z.linearity", "A constant factor carries over to the transform.", board.equation(X, total)
        )
    return combined, ratio


def _spelling(node: Node) -> list[str]:
    """Equal for two trees that differ only in the order or grouping of their terms and factors."""
    return sorted(repr(part) for part in t.walk(node) if isinstance(part, t.Num | t.Sym) and part != t.ONE)


def lowest_terms(ratio: Ratio) -> Ratio:
    """Cancel common factors, unless that turns a short numerator into a long one."""
    if not ratio.top.is_dense or not ratio.top.terms:
        return ratio if ratio.top.terms else Ratio(Taps(()))
    try:
        reduced, cancelled = ratio.rational().reduced()
    except Refused:
        return ratio
    return reduced.ratio() if cancelled.degree and reduced.top.degree < 2 * len(ratio.top.terms) else ratio


def _named_pairs(board: Board, named: list[NamedPair]) -> list[Node]:
    write = board.write
    for rule in dict.fromkeys(pair.rule for pair in named):
        basic = dict.fromkeys(
            Pair(
                write(pair.sequence), write(pair.transform), write.ring(ROC(pair.radius, sp.oo, False, True))
            )
            for pair in named
            if pair.rule == rule
        )
        board.step(f"z.{rule}-series", _SERIES[rule], *basic)
    moved = [pair for pair in named if pair.delay != 0 or pair.mirrored]
    if moved:
        reversal = "Reversing time puts $1/z$ in the place of $z$. " * any(pair.mirrored for pair in moved)
        shift = (
            "A delay of $d$ samples multiplies the transform by $z^-d$; an advance is a negative delay."
            * any(pair.delay != 0 for pair in moved)
        )
        lines = (
            Pair(write(pair.placed_sequence), _placed(board, pair, sp.S.One), _ring_of(board, pair))
            for pair in moved
        )
        board.step("z.shift", (reversal + shift).strip(), *dict.fromkeys(lines))
    return [_placed(board, pair, pair.weight) for pair in named]


def _placed(board: Board, pair: NamedPair, weight: Expr) -> Node:
    unshifted = pair.oriented_transform
    return delayed(board.write, board.write(unshifted), pair.delay, weight)


def _ring_of(board: Board, pair: NamedPair) -> t.Ring:
    known = board.facts.at_most(pair.delay, ZERO) if pair.mirrored else board.facts.at_most(ZERO, pair.delay)
    if pair.mirrored:
        return board.write.ring(
            ROC(ZERO, tidy(1 / pair.radius) if pair.radius != 0 else sp.oo, known or None, False)
        )
    return board.write.ring(ROC(pair.radius, sp.oo, False, known or None))


def _roc_sentence(board: Board, sequence: Sequence, roc: ROC, named: bool, ratio: Ratio | None) -> Text:
    facts = board.facts
    sentences: list[Text] = []
    if roc.inner == 0 and roc.outer is sp.oo:
        sentences.append(
            board.say(
                "The series converges at every other point."
                if named
                else "A finite sum cannot diverge unless a term is infinite."
            )
        )
        if ratio is not None and len(ratio.bottom) == 1 and len(ratio.bottom[0][0].terms) == 2:
            root = -ratio.bottom[0][0].terms[1][1]
            sentences.append(
                board.say(
                    "At $z = @p$ the numerator is zero too, so the pole cancels and the ROC grows past it.",
                    p=root,
                )
            )
        elif ratio is not None and ratio.bottom:
            sentences.append(
                board.say(
                    "Each root of the denominator is also a root of the numerator, so it is no pole, and "
                    "the ROC grows past it."
                )
            )
    else:
        if sum(len(piece.formula.modes) for piece in sequence.pieces) > 2 or sequence.pieces[1:]:
            sentences.append(board.say("The ROC is where all the terms converge at once."))
        if roc.inner != 0:
            sentences.append(board.say("Toward $n = oo$ the sum converges only if $|z| > @r$.", r=roc.inner))
        if roc.outer is not sp.oo:
            sentences.append(board.say("Toward $n = -oo$ the sum converges only if $|z| < @r$.", r=roc.outer))
        bases = [
            (piece, mode.base)
            for piece in sequence.pieces
            for mode in piece.formula.modes
            if piece.start != piece.stop
        ]
        lost = [
            base
            for _, base in bases
            if facts.less(roc.inner, facts.modulus(base)) and facts.less(facts.modulus(base), roc.outer)
        ]
        if lost:
            sentences.append(
                board.say(
                    "The pole at @p cancels, so the ROC is larger than the overlap of the terms' own.",
                    p=lost[0],
                )
            )
    if roc.inner == 0 and roc.includes_zero is False:
        sentences.append(
            board.say("A sample at $n > 0$ brings a negative power of $z$, which rules out $z = 0$.")
        )
    if roc.outer is sp.oo and roc.includes_infinity is False:
        sentences.append(
            board.say("A sample at $n < 0$ brings a positive power of $z$, which rules out $z = oo$.")
        )
    if named and roc.inner == 0 and roc.outer is sp.oo:
        sentences.append(sentences.pop(0))
    return tuple(piece for sentence in sentences for piece in (" ", *sentence))[1:]


def _explain_divergence(board: Board, x: Node, sequence: Sequence, named: list[NamedPair], roc: ROC) -> None:
    table = PairTable(board, sequence)
    terms = table.sequence_nodes() + board.write.weighted(
        (p.weight, board.write(p.placed_sequence)) for p in named
    )
    if _spelling(b.add(*terms)) != _spelling(board.meanings[x.name].body if isinstance(x, t.Call) else x):
        board.step(
            "z.standard-terms",
            board.say("Split @x into its right-sided and left-sided terms.", x=x),
            board.equation(x, b.elide(terms, 16)),
        )
    if sequence.pieces:
        table.write()
    _named_pairs(board, named)
    board.step(
        "z.no-roc",
        board.say(
            "The right-sided part converges only for $|z| > @inner$, and the left-sided part only for "
            "$|z| < @outer$. These do not overlap, so there is no ROC and no z-transform.",
            inner=roc.inner,
            outer=roc.outer,
        ),
        implied=[board.comparison(roc.outer, "<=", roc.inner)],
    )
