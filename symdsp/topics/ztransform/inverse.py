"""The `inverse-z` task."""

from __future__ import annotations

from dataclasses import replace

from symdsp.algebra.ratio import NotRational, Ratio
from symdsp.algebra.roc import ROC
from symdsp.algebra.samples import vanishes
from symdsp.algebra.sequence import Sequence
from symdsp.algebra.symbols import released
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.figures import PoleZero, Stems
from symdsp.derivation.record import Part, Region
from symdsp.derivation.signals import names_for, other_forms
from symdsp.notation.inputs.values import Typed
from symdsp.topics.ztransform.known_series import NoSeriesThere
from symdsp.topics.ztransform.mixed_inverse import CombInverse, MixedInverse
from symdsp.topics.ztransform.rational_inverse import RationalInverse
from symdsp.topics.ztransform.regions import Choice, RegionChooser

Inverse = RationalInverse | CombInverse | MixedInverse
_LONGEST_SPELT_OUT_COMB = 4


def inverse_for(board: Board, X: Node, typed: Node, method: str) -> Inverse:
    expr = board.exact(typed)
    try:
        ratio = Ratio.read(expr)
    except NotRational:
        return MixedInverse(board, X, expr, method)
    return inverse_of_ratio(board, X, typed, ratio, method)


def inverse_of_ratio(
    board: Board, X: Node, typed: Node, ratio: Ratio, method: str = "partial-fractions"
) -> RationalInverse | CombInverse:
    stride = ratio.stride
    # A comb's poles are evenly spaced, and a numerator of several taps may cancel only some of them.
    plain_top = len(ratio.top.terms) == 1 or all(
        (released(d) / stride).is_Integer for d, _ in ratio.top.terms
    )
    long = not stride.is_Integer or not all(factor.is_dense for factor, _ in ratio.bottom)
    symbolic = any(weight.free_symbols for factor, _ in ratio.bottom for _, weight in factor.terms)
    if stride != 1 and (long or stride > (2 if symbolic else _LONGEST_SPELT_OUT_COMB)):
        whole = sum(factor.terms[-1][0] * count for factor, count in ratio.bottom)
        if long or plain_top or sum(pole.order for pole in ratio.poles()) == whole:
            return CombInverse(board, X, ratio, method)
    return RationalInverse(board, X, typed, ratio, method)


def derive(board: Board, X: Typed, roc: Typed | None, method: str) -> None:
    if roc and X.region and roc.tree != X.region:
        raise Refused("A region was given twice, after the formula and as the roc. Keep one of them.")
    request = roc.tree if roc else X.region
    small, capital = names_for(board, X)
    transform, x = board.define(capital, "z", X.tree), t.Call(small, (b.N,))
    question = (
        "Find the @kind @x with $@X = @tree$."
        if isinstance(request, t.Words)
        else ("Find @x from $@X = @tree$, for @kind." if request else "Find @x from $@X = @tree$.")
    )
    kind = request.text if isinstance(request, t.Words) else request
    board.question = board.say(question, kind=kind, x=x, X=transform, tree=X.tree)
    board.question += (f" Use {method.replace('-', ' ').replace('power', 'a power')}.",) * (
        method != "partial-fractions"
    )
    inverse = inverse_for(board, transform, X.tree, method)
    singular = inverse.analyse()
    chooser = RegionChooser(board, singular)
    choices = _with_a_series(inverse, chooser.choices(request))
    marks = tuple(map(board.write, singular.points))
    if len(choices) == 1:
        place = len(board.steps)
        inverse.prepare()
        found = _invert(board, inverse, x, choices[0])
        if kind == "causal" and found[1].includes_infinity is False:
            raise Refused(
                "No causal sequence has this transform: it has samples at n < 0. Ask for the right-sided one."
            )
        board.step("z.roc", chooser.reason(request, choices[0]), Region(board.write.ring(found[1]), x))
        board.steps.insert(place, board.steps.pop())
        parts = _parts(board, x, *found)
        board.parts += parts
        board.answer("candidates", "Candidates", (parts,), shown=False)
        board.draw(PoleZero(transform, X.tree, board.write.ring(found[1]), marks), Stems(x, x))
        return
    inverse.prepare()
    board.step(
        "z.every-roc",
        f"An ROC is a ring that holds no {singular.word} and ends at one, so {len(choices)} are "
        "possible here. "
        "Each belongs to a different sequence.",
    )
    candidates = []
    for number, choice in enumerate(choices, 1):
        each = t.Call(board.fresh(f"{small[0]}{number}"), (b.N,))
        with board.under("z.candidate", board.say("For @roc:", roc=choice.roc)):
            found = _invert(board, inverse, each, choice)
        candidates.append(_parts(board, each, *found))
        if number <= 4:
            board.draw(PoleZero(transform, X.tree, board.write.ring(found[1]), marks), Stems(each, each))
    for name, label in (("x", x), ("roc", "ROC")):
        board.no_answer(
            name,
            label,
            f"{len(choices)} sequences have this transform; give the roc to choose one",
            "ambiguous",
            shown=False,
        )
    board.answer("candidates", "Candidates", tuple(candidates))


def _with_a_series(inverse: Inverse, choices: list[Choice]) -> list[Choice]:
    """Leave out the rings that a branch cut crosses."""
    if not isinstance(inverse, MixedInverse):
        return choices
    usable = [choice for choice in choices if all(series.reaches(choice) for _, series in inverse.series)]
    if not usable:
        raise NoSeriesThere
    return usable


def _invert(board: Board, inverse: Inverse, x: t.Call, choice: Choice) -> tuple[Sequence | None, ROC]:
    sequence = inverse.invert(x, choice)
    if not isinstance(inverse, MixedInverse):
        return sequence, choice.roc
    expr = board.exact(board.meanings[x.name].body)
    zero = not choice.inside and vanishes(expr, 1, board.facts)
    infinity = not choice.outside and vanishes(expr, -1, board.facts)
    return None, replace(choice.roc, includes_zero=zero, includes_infinity=infinity)


def _parts(board: Board, x: t.Call, sequence: Sequence | None, roc: ROC) -> tuple[Part, Part]:
    forms = other_forms(board, sequence) if sequence else []
    return board.part("x", x, board.meanings[x.name].body, forms), board.part("roc", "ROC", roc)
