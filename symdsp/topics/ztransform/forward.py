"""The `ztransform` task."""

from __future__ import annotations

from dataclasses import dataclass

import sympy as sp

from symdsp.algebra.balls import approximate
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
from symdsp.derivation.record import Region
from symdsp.derivation.signals import closed_form, names_for, normal_form, sequence_expression
from symdsp.notation.inputs.values import Typed
from symdsp.notation.sequences import write_sequence
from symdsp.notation.transforms import write_ratio, write_taps
from symdsp.topics.ztransform import defining_sum
from symdsp.topics.ztransform.kernels import NamedPair, separate
from symdsp.topics.ztransform.pairs import PairTable, Transformed
from symdsp.topics.ztransform.roc_reasons import explain_divergence, roc_sentence
from symdsp.topics.ztransform.series_pairs import named_pairs, spelling

_MOST_WRITTEN_OUT = 6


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
        regular, named = closed_form(board, expr * Step(n) if one_sided else expr, separate)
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
        explain_divergence(board, x, sequence, named or [], roc)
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
        "z.roc", roc_sentence(board, sequence, roc, bool(named), ratio), Region(board.write.ring(roc), x)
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
    if spelling(b.add(*terms)) != spelling(typed):
        board.step(
            "z.standard-terms",
            board.say("Write @x in terms that match the table, each with the same index as its step.", x=x),
            board.equation(x, b.elide(terms, 16)),
        )
    found = table.write() if sequence.pieces else Transformed()
    transforms = found.transforms + named_pairs(board, named)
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


def lowest_terms(ratio: Ratio) -> Ratio:
    """Cancel common factors, unless that turns a short numerator into a long one."""
    if not ratio.top.is_dense or not ratio.top.terms:
        return ratio if ratio.top.terms else Ratio(Taps(()))
    try:
        reduced, cancelled = ratio.rational().reduced()
    except Refused:
        return ratio
    return reduced.ratio() if cancelled.degree and reduced.top.degree < 2 * len(ratio.top.terms) else ratio
