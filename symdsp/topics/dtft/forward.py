"""The `dtft` task."""

from __future__ import annotations

import sympy as sp
from sympy import Expr

from symdsp.algebra.normalise import NoNormalForm, normalise
from symdsp.algebra.periodic import with_combs
from symdsp.algebra.ratio import Ratio
from symdsp.algebra.sequence import Sequence
from symdsp.algebra.spectra import Band, apart, denominator_of, omega
from symdsp.algebra.symbols import ONE, Impulse, Multiple, Sin, Step, n, released
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import LimitExceeded, Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.figures import Curves, Stems
from symdsp.derivation.record import Text
from symdsp.derivation.signals import names_for, normal_form, sequence_expression
from symdsp.notation.inputs.values import Typed
from symdsp.notation.sequences import write_sequence
from symdsp.notation.spectra import (
    CIRCLE,
    PERIOD,
    delay_factor,
    shortened,
    write_bands,
    write_impulses,
    write_response,
)
from symdsp.notation.text import to_text
from symdsp.topics.dtft.describe import LONGEST_SHOWN, describe
from symdsp.topics.dtft.sincs import Product, product_steps, read_product, sinc_with_a_hole
from symdsp.topics.dtft.spectrum import NOTHING, Spectrum, define_spectrum, defining_sum, with_real_signs
from symdsp.topics.dtft.sums import Sums
from symdsp.topics.dtft.tails import arranged, divergence, is_too_long_to_add
from symdsp.topics.dtft.trains import answer_train
from symdsp.topics.ztransform.forward import transform_steps
from symdsp.topics.ztransform.kernels import separate

_LONGEST_LIST = 1024
_PARTS = ("impulses", "real", "imaginary", "magnitude", "phase")


def derive(board: Board, x: Typed) -> None:
    board.scope.claim_frequency()
    small, capital = names_for(board, x)
    signal, X = board.define(small, "n", x.tree), b.call(capital, CIRCLE)
    board.question = board.say("Find the Fourier transform of $@x = @tree$.", x=signal, tree=x.tree)
    if answer_train(board, signal, X):
        return
    found = spectrum_steps(board, signal, capital)
    if not isinstance(found, Spectrum):
        board.no_answer("X", X, found)
        for name in _PARTS:
            board.no_answer(name, name, "there is no transform", shown=False)
        board.draw(Stems(signal, signal))
        return
    write = board.write
    seen = describe(board, X, found)
    board.answer(
        "X",
        X,
        shortened(in_full(board, found)),
        [seen.factored] * (not found.impulses),
        note=period_note(board, found),
    )
    pairs = [t.Samples((write(place), write(area))) for place, area in found.impulses]
    board.answer("impulses", "Impulses (place, area)", t.Samples(tuple(pairs)), shown=False)
    away = board.say("away from the impulses") if found.impulses else ()
    for name, function in (("real", "re"), ("imaginary", "im"), ("magnitude", "abs"), ("phase", "arg")):
        is_plain = found.node == t.ZERO or (seen.imaginary == t.ZERO and name in ("real", "imaginary"))
        shown = not is_plain and t.size(getattr(seen, name)) < LONGEST_SHOWN
        board.answer(name, b.call(function, X), shortened(getattr(seen, name)), shown=shown, note=away)
    arrows = tuple((write(place), write(area)) for place, area in found.impulses)
    size, angle = b.call("abs", X), b.call("arg", X)
    board.draw(
        Stems(signal, signal),
        Curves(size if found.node != t.ZERO else X, ((size, seen.magnitude),), "omega", PERIOD, arrows),
        *[Curves(angle, ((angle, b.call("arg", found.node)),), "omega", PERIOD)] * (found.node != t.ZERO),
    )


def in_full(board: Board, found: Spectrum) -> Node:
    return b.add(found.node, write_impulses(board.write, found.impulses))


def period_note(board: Board, found: Spectrum) -> Text:
    return (
        board.say("for $-pi < omega <= pi$, and repeated every $2 pi$")
        if found.bands or found.impulses
        else ()
    )


def spectrum_steps(board: Board, x: t.Call, name: str, known: Sequence | None = None) -> Spectrum | Text:
    """Write the steps from a defined sequence to its transform, or return why it has none."""
    tree = with_real_signs(board.meanings[x.name].body)
    if isinstance(tree, t.Samples) and len(tree.items) > _LONGEST_LIST:
        raise LimitExceeded(
            f"This list is too long for a formula in ω: the limit is {_LONGEST_LIST:,} samples. For the "
            "transform's values, use dft or chirp."
        )
    board.define(x.name, "n", tree)
    products: list[Product] = []
    if known is not None or isinstance(tree, t.Samples):
        sequence = known if known is not None else normal_form(board, tree)
    else:
        expr = sequence_expression(board, tree)
        try:
            sequence, products = _separated(board, expr)
        except NoNormalForm as error:
            try:
                sequence, products = _separated(board, with_combs(expr))
            except NoNormalForm:
                return _through_z(board, x, name, expr, error.part)
    if reason := divergence(board, x, sequence):
        return reason
    sequence = arranged(board, sequence)
    place, sums = len(board.steps), Sums(board)
    sums.transform(sequence)
    bands = [band for product in products for band in product_steps(board, product)]
    found = _gathered(board, sums, bands)
    X = define_spectrum(board, name, found.node)
    if len(sums.nodes) + len(products) + bool(sums.areas) > 1 or products or sums.areas:
        single = len(products) == 1 and not sequence.pieces if products else len(board.steps) == place + 1
        each = [shortened(b.add(*sums.nodes))] * (not bands and not sums.areas and bool(sums.nodes))
        text = (
            "Read off the transform over one period."
            if single
            else "The transform is linear, so add the parts."
        )
        board.step("dtft.gather", text, board.equation(X, *each, shortened(in_full(board, found))))
    _opening(board, x, X, None if products else sequence, found)
    board.steps.insert(place, board.steps.pop())
    return found


def _opening(board: Board, x: t.Call, X: Node, sequence: Sequence | None, found: Spectrum) -> None:
    typed = board.meanings[x.name].body
    is_long = sequence is not None and any(map(is_too_long_to_add, sequence.pieces))
    split = (
        sequence is not None and len(sequence.pieces) > 1 and any(p.start != p.stop for p in sequence.pieces)
    )
    parts = (
        write_sequence(board.write, sequence)
        if sequence is not None and (split or not found.summed)
        else typed
    )
    text = (
        "Start from the definition"
        if found.summed
        else "This sequence is not absolutely summable, so its transform will hold impulses"
    )
    board.step(
        "dtft.definition",
        text + (", and take its terms one at a time." if split else "."),
        *[board.equation(x, shortened(parts))] * (parts != typed),
        *[board.equation(X, defining_sum(x))] * (found.summed and not is_long),
    )


def _gathered(board: Board, sums: Sums, bands: list[Band]) -> Spectrum:
    ratio, nodes = Ratio.sum(sums.ratios), sums.nodes
    if bands and ratio.top.terms and not ratio.bottom:
        taps = sp.Add(
            *(weight * sp.exp(-sp.I * omega * released(delay)) for delay, weight in ratio.top.terms)
        )
        bands, ratio, nodes = [*bands, Band(-sp.pi, sp.pi, taps)], NOTHING, []
    bands = apart(bands, board.facts)
    node = b.add(*nodes, write_bands(board.write, bands))
    if len(ratio.bottom) > 1 and len((below := denominator_of(ratio)).terms) == 2:
        ratio = Ratio(ratio.top, ((below, 1),))  # a comb's poles, in one factor
    if len(nodes) > 1 and not bands and not sums.has_left_side:
        node = min(node, write_response(board.write, ratio), key=t.size)
    return Spectrum(node, ratio if ratio.top.terms else NOTHING, tuple(bands), sums.impulses, not sums.areas)


def _separated(board: Board, expr: Expr) -> tuple[Sequence, list[Product]]:
    """The terms that have a normal form, and the others as products of sincs."""
    try:
        return normalise(expr, board.facts), []
    except NoNormalForm as error:
        failure = error
    if not expr.is_Add:
        if holed := sinc_with_a_hole(board, expr):
            return holed[0], [holed[1]]
        try:
            return Sequence(), [read_product(board, expr)]
        except NoNormalForm:
            sums = [factor for factor in sp.Mul.make_args(expr) if _opens(factor)]
            if not sums:
                raise failure from None
            opened = sp.expand_multinomial(sums[0], deep=False)
            terms = [term * (expr / sums[0]) for term in sp.Add.make_args(opened)]
    else:
        terms = list(expr.args)
    each = [_separated(board, term) for term in terms]
    return Sequence.sum(part for part, _ in each), [product for _, more in each for product in more]


def _opens(factor: Expr) -> bool:
    """Whether it is a sum that can be multiplied out. 1 − δ[n] is not, since it guards a division by n."""
    base = factor.base if factor.is_Pow and factor.exp.is_Integer and 0 < factor.exp < 5 else factor
    return bool(base.is_Add and base.has(n) and not isinstance(1 - base, Impulse))


def _through_z(board: Board, x: t.Call, name: str, expr: Expr, part: Expr) -> Spectrum | Text:
    """Sequences such as aⁿ/n and 1/n!, whose z-transforms are known series."""
    try:
        if expr.has(Multiple) and not expr.has(Step):
            raise NoNormalForm(part)
        regular, named = separate(expr, board.facts)
    except (NoNormalForm, Refused) as error:
        # A sinc that is cut off by a step would be refused for dividing by zero, which it does not.
        if not isinstance(error, NoNormalForm) and not expr.has(Sin):
            raise
        raise Refused(
            "No closed form is known here for the transform of a sequence with "
            f"{to_text(board.write(part))} in "
            "it. Use terms like n^k a^n cos(wn) with steps, or products of sincs and sinusoids, or cut the "
            "sequence to a finite range."
        ) from None
    with board.under("dtft.z-transform", board.say("Find the z-transform of @x first.", x=x)):
        found = transform_steps(board, x, name, regular, named)
    if found is None or board.facts.less(ONE, found.roc.inner) or board.facts.less(found.roc.outer, ONE):
        return board.say("the unit circle lies outside any region where its z-transform converges")
    for small, large in ((found.roc.inner, ONE), (ONE, found.roc.outer)):
        if board.facts.less(small, large) is False:
            raise Refused("The unit circle is an edge of this sequence's ROC, and no pair here covers that.")
        if large is not sp.oo:
            board.facts.suppose(small, "<", large)
    node = on_circle(board, found.node)
    board.step(
        "dtft.on-circle",
        "The ROC holds the unit circle, so put $z = e^(j omega)$.",
        board.equation(b.call(name, CIRCLE), node),
    )
    return Spectrum(node, found.ratio)


def on_circle(board: Board, node: Node) -> Node:
    if isinstance(node, t.Pow) and node.base == b.Z:
        return delay_factor(-board.exact(node.exponent))
    return CIRCLE if node == b.Z else t.map_children(node, lambda child: on_circle(board, child))
