"""The `inverse-dtft` task."""

from __future__ import annotations

import itertools

import sympy as sp
from sympy import Expr

from symdsp.algebra.equality import equal
from symdsp.algebra.formula import Formula
from symdsp.algebra.ratio import NotRational, Taps
from symdsp.algebra.scalars import tidy
from symdsp.algebra.sequence import Sequence
from symdsp.algebra.spectra import Band, apart, ratio_of
from symdsp.algebra.symbols import HALF, ONE, ZERO, n
from symdsp.base import build as b
from symdsp.base import impulses
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.figures import Curves, Stems
from symdsp.derivation.record import Region, Text
from symdsp.derivation.signals import names_for, other_forms, simplest_form
from symdsp.notation.inputs.values import Typed
from symdsp.notation.sequences import write_formula, write_sequence
from symdsp.notation.spectra import shortened, write_impulses, write_on_circle
from symdsp.notation.text import to_text
from symdsp.notation.transforms import write_ratio
from symdsp.topics.dtft.bands import band_steps
from symdsp.topics.dtft.period import Period, is_elementary, read_period
from symdsp.topics.dtft.spectrum import define_spectrum, inversion
from symdsp.topics.ztransform.inverse import inverse_for
from symdsp.topics.ztransform.regions import Choice, RegionChooser


def derive(board: Board, X: Typed) -> None:
    board.scope.claim_frequency(typed=True)
    small, capital = names_for(board, X)
    period, smooth = read_period(board, X.tree), impulses.without(X.tree, "omega")
    ends = (board.write(period.start), board.write(period.start + 2 * sp.pi))
    spectrum, x = define_spectrum(board, capital, smooth, ends[0]), t.Call(small, (b.N,))
    board.define("period_start", "omega", ends[0])
    board.question = board.say("Find @x from $@X = @tree$.", x=x, X=spectrum, tree=X.tree)
    if (
        period.bands
        and period.start == -sp.pi
        and not period.whole
        and board.facts.at_most(ZERO, period.bands[0].low)
    ):
        board.warn(
            "No band was given below ω = 0, so the spectrum was taken as zero there, and the sequence is "
            "complex. For the real sequence, write the ranges with |w|."
        )
    board.step(
        "dtft.inversion",
        board.say(
            "The inverse transform is an integral over one period: @formula.",
            formula=t.Rel((x, inversion(spectrum, ends)), ("=",)),
        ),
    )
    node, sequence = inverse_steps(board, x, spectrum, period)
    board.answer(
        "x", x, node, other_forms(board, sequence) if sequence else [], note=_limits_note(board, node)
    )
    size, angle = b.call("abs", spectrum), b.call("arg", spectrum)
    arrows = tuple((board.write(place), board.write(area)) for place, area in period.impulses)
    board.draw(
        Curves(
            size if smooth != t.ZERO else spectrum, ((size, b.call("abs", smooth)),), "omega", ends, arrows
        ),
        *[Curves(angle, ((angle, b.call("arg", smooth)),), "omega", ends)] * (smooth != t.ZERO),
        Stems(x, x),
    )


def _limits_note(board: Board, node: Node) -> Text:
    is_sinc = not isinstance(node, t.Cases) and any(
        isinstance(part, t.Div)
        and "n" in t.free_names(part.bottom)
        and any(isinstance(inner, t.Call) and inner.name == "sin" for inner in t.walk(part.top))
        and any(not root.is_number or root.is_integer for root in sp.solve(board.exact(part.bottom), n))
        for part in t.walk(node)
    )
    return ("with its limit where it is 0/0",) if is_sinc else ()


def inverse_steps(board: Board, x: t.Call, X: t.Call, period: Period) -> tuple[Node, Sequence | None]:
    """Write the steps from a spectrum to its sequence, and define that. Also its normal form, if any."""
    smooth, bands = _sorted_terms(board, period)
    alone = sum(map(bool, (smooth, bands, period.impulses))) == 1
    sequences: list[Sequence] = []
    nodes: list[Node] = []
    if smooth:
        part = x if alone else t.Call(board.fresh(f"{x.name[0]}_r"), (b.N,))
        found = _smooth_steps(
            board, part, X.name if alone else board.fresh(f"{X.name[0]}_r"), b.add(*smooth), period
        )
        sequences += [found] if found is not None else []
        nodes += [board.meanings[part.name].body] if found is None else []
    if bands:
        nodes.append(band_steps(board, bands, x if alone else None))
    if period.impulses:
        sequences.append(_impulse_steps(board, period.impulses))
    sequence = Sequence.sum(sequences)
    node = b.add(simplest_form(board, sequence), *nodes)
    board.define(x.name, "n", node)
    if not alone:
        each = b.add(*(write_sequence(board.write, part) for part in sequences), *nodes)
        text = (
            "The inverse transform is linear, so add the parts."
            if each != t.ZERO
            else "The integrand is zero."
        )
        board.step("dtft.add-parts", text, board.equation(x, each, node))
    elif len(period.impulses) > 1:
        board.step(
            "dtft.add-parts",
            "Add them. Euler's formula joins any two of opposite frequency into a sinusoid.",
            board.equation(x, node),
        )
    return node, None if nodes else sequence


def _sorted_terms(board: Board, period: Period) -> tuple[list[Node], list[Band]]:
    """The terms that are functions of e^(jω), and the rest as bands."""
    ends, bands = (period.start, period.start + 2 * sp.pi), list(period.bands)
    whole = list(period.whole)
    if (
        len(bands) == 1
        and (bands[0].low, bands[0].high) == ends
        and _in_z(board, board.write(bands[0].value))
    ):
        whole.append(board.write(bands.pop().value))
    smooth = []
    for term in whole:
        value = board.exact(term)
        if is_elementary(value) and (period.bands[1:] or bands or not _in_z(board, term)):
            bands.append(Band(*ends, value))
        else:
            smooth.append(term)
    for band in bands:
        if not is_elementary(band.value):
            raise _no_closed_form(board.write(band.value))
    return smooth, apart(bands, board.facts)


def _no_closed_form(node: Node) -> Refused:
    return Refused(
        f"No closed form is known here for the inversion integral of {to_text(node)}. Over the whole period, "
        "use a ratio of polynomials in e^(jw); on a band, powers of w times exponentials and sinusoids."
    )


def _in_z(board: Board, node: Node) -> Node | None:
    """The same function with z for e^(jω), in the form that it was typed if that can be kept."""
    try:
        ratio = ratio_of(board.exact(node))
    except NotRational:
        ratio = None

    def changed(part: Node) -> Node:
        is_turn = (isinstance(part, t.Pow) and part.base == t.E) or (
            isinstance(part, t.Call) and part.name in ("exp", "cos", "sin")
        )
        if is_turn and "omega" in t.free_names(part):
            try:
                return write_ratio(board.write, ratio_of(board.exact(part)))
            except NotRational:
                pass
        return b.rebuild(t.map_children(part, changed))

    kept = changed(node)
    if "omega" not in t.free_names(kept):
        return kept
    return write_ratio(board.write, ratio) if ratio else None


def _smooth_steps(board: Board, x: t.Call, name: str, node: Node, period: Period) -> Sequence | None:
    in_z = _in_z(board, node)
    if in_z is None:
        raise _no_closed_form(node)
    if is_elementary(value := board.exact(node)):
        return _read_coefficients(board, x, node, ratio_of(value).top)
    X = board.define(name, "z", in_z)
    board.step(
        "dtft.to-z",
        board.say(
            "@it is a function of $e^(j omega)$, so it is a z-transform on the unit circle. Put $z = "
            "e^(j omega)$, and invert that.",
            it=node if name.endswith("_r") else "This",
        ),
        board.equation(X, in_z),
        implied=[board.equation(b.call(name, board.math("e^(j omega)")), node)],
    )
    inverse = inverse_for(board, X, in_z, "partial-fractions")
    chooser = RegionChooser(board, inverse.analyse())
    on_circle = [point for point, radius in chooser.radii.items() if equal(radius, ONE)]
    choice = _through_circle(board, chooser) if on_circle else chooser.choices(t.Words("stable"))[0]
    sided = t.Call(board.fresh(f"{x.name[0]}_s"), (b.N,)) if on_circle else x
    if chooser.radii:
        reason = (
            "A pole lies on the unit circle. For now, take the ROC just outside the circle."
            if on_circle
            else "The Fourier transform exists, so the ROC is the one that holds the unit circle."
        )
        board.step("z.roc", reason, Region(board.write.ring(choice.roc), sided))
    inverse.prepare()
    sequence = inverse.invert(sided, choice)
    if not on_circle:
        return sequence if _is_rational(value) else None
    if sequence is None or not _is_rational(value):
        raise Refused("This spectrum has a branch point on the unit circle, and no pair here covers that.")
    return _principal_value(board, x, sided, sequence, bool(period.impulses))


def _is_rational(value: Expr) -> bool:
    try:
        ratio_of(value)
    except NotRational:
        return False
    return True


def _through_circle(board: Board, chooser: RegionChooser) -> Choice:
    for radius in chooser.radii.values():
        if board.facts.at_most(radius, ONE) is None and not board.facts.at_most(ONE, radius):
            board.facts.suppose(radius, "<", ONE)
    return chooser.encircling(
        [
            point
            for point, radius in chooser.radii.items()
            if equal(radius, ONE) or board.facts.at_most(radius, ONE)
        ]
    )


def _principal_value(
    board: Board, x: t.Call, sided: Node, sequence: Sequence, has_impulses: bool
) -> Sequence:
    lasting = Formula(tuple(m for m in sequence.right_tail.modes if equal(board.facts.modulus(m.base), ONE)))
    if any(mode.weights.degree for mode in lasting.modes):
        raise Refused(
            "A repeated pole lies on the unit circle, so the inversion integral diverges and no sequence has "
            "this Fourier transform. For the z-transform with those poles, use inverse-z."
        )
    found = sequence - Sequence.on(lasting.scaled(HALF))
    board.define(x.name, "n", simplest_form(board, found))
    board.step(
        "dtft.half-step",
        board.say(
            "The transform of $u[n]$ is $1/(1 - e^(-j omega)) + pi delta(omega)$, so the fraction alone "
            "belongs "
            "to $u[n] - 1/2$. In the same way, take half of the lasting part, @lasting, away at every $n$.",
            lasting=write_formula(board.write, lasting),
        ),
        board.equation(
            x, b.sub(sided, write_formula(board.write, lasting.scaled(HALF))), board.meanings[x.name].body
        ),
    )
    if not has_impulses:
        board.warn(
            "The spectrum has a pole on the unit circle and no impulse there, so the integral was taken "
            "as its "
            "principal value. A causal sequence would have the impulse too: for that one, use inverse-z."
        )
    return found


def _read_coefficients(board: Board, x: t.Call, node: Node, taps: Taps) -> Sequence:
    sequence = Sequence.from_samples(taps.terms)
    board.define(x.name, "n", write_sequence(board.write, sequence))
    has_waves = any(isinstance(part, t.Call) and part.name in ("cos", "sin") for part in t.walk(node))
    board.step(
        "dtft.read-coefficients",
        "Write each sinusoid as two exponentials, and multiply out. "
        * has_waves
        + "Over a period $e^(j omega (n - d))$ integrates to 0 unless $n = d$, so the coefficient of "
        "$e^(-j omega d)$ is the sample at $n = d$.",
        board.equation(shortened(node), shortened(write_on_circle(board.write, taps))),
        board.equation(x, shortened(board.meanings[x.name].body)),
    )
    return sequence


def _impulse_steps(board: Board, spikes: tuple[tuple[Expr, Expr], ...]) -> Sequence:
    write, formulas, lines = board.write, [], []
    for place, area in spikes:
        formulas.append(Formula.term(tidy(area / (2 * sp.pi)), sp.exp(sp.I * place)))
        inside = board.facts.less(-sp.pi, place) and board.facts.less(place, sp.pi)
        ends = (write(-sp.pi), write(sp.pi)) if inside else (write(place - sp.pi), write(place + sp.pi))
        lines.append(
            board.equation(
                inversion(write_impulses(write, [(place, area)]), ends), write_formula(write, formulas[-1])
            )
        )
    gaps = (
        tidy((first - second) / (2 * sp.pi)) for (first, _), (second, _) in itertools.combinations(spikes, 2)
    )
    if any(gap.is_Integer and gap != 0 for gap in gaps):
        board.warn(
            "Two of the impulses lie whole periods apart. Both were counted, as if one period held them."
        )
    board.step(
        "dtft.sift",
        "Integrate over a period round each impulse. It picks out $e^(j omega n)$ at its own frequency, "
        "times "
        "its area over $2 pi$.",
        *lines[:8],
        implied=lines[8:],
    )
    return Sequence.on(Formula.sum(formulas))
