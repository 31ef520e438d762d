"""The properties of the DTFT: each is proved, applied, and confirmed by a direct transform."""

from __future__ import annotations

import sympy as sp
from sympy import Expr

from symdsp.algebra.equality import is_real
from symdsp.algebra.normalise import NoNormalForm, normalise
from symdsp.algebra.ratio import Ratio
from symdsp.algebra.scalars import conjugate
from symdsp.algebra.sequence import Sequence
from symdsp.algebra.spectra import denominator_of
from symdsp.algebra.symbols import ONE
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import Board, template
from symdsp.derivation.figures import Curves
from symdsp.derivation.record import Check, Derivation
from symdsp.derivation.signals import normal_form, sequence_expression, simplest_form
from symdsp.derivation.verify import check as check_with
from symdsp.derivation.verify import claim_check, holds, same
from symdsp.notation.inputs.values import Typed
from symdsp.notation.spectra import CIRCLE, PERIOD, shortened, write_bands, write_response
from symdsp.numeric.compare import all_of
from symdsp.topics.dtft.checks import formula, integrates_to, is_transform
from symdsp.topics.dtft.describe import same_angle
from symdsp.topics.dtft.forward import in_full, period_note, spectrum_steps
from symdsp.topics.dtft.inverse import inverse_steps
from symdsp.topics.dtft.parseval import parseval
from symdsp.topics.dtft.period import Period
from symdsp.topics.dtft.polar import Polar
from symdsp.topics.dtft.properties import Transform, applied, periodic_convolution
from symdsp.topics.dtft.residues import residue_steps
from symdsp.topics.dtft.spectrum import Spectrum, define_spectrum
from symdsp.topics.dtft.statements import PROPERTIES, Proof, energy_sum, statement_of
from symdsp.topics.signals.checks import with_inputs
from symdsp.topics.theorems.operations import NEEDS_TWO, changed_sequence, changed_tree, numbers_for
from symdsp.topics.ztransform.forward import lowest_terms

_G = b.call("G", CIRCLE)


def derive(board: Board, name: str, x: Typed, y: Typed | None, by: Typed | None, N: Typed | None) -> None:
    _vet(board, name, y, N)
    numbers = numbers_for(name, by)
    values = _values(board, name, numbers)
    paired = name in NEEDS_TWO or y is not None
    sources = [board.define("x", "n", x.tree), board.define("y", "n", (y or x).tree)]
    board.question = board.say(
        "Prove the @name property of the Fourier transform, and use it on @changed for $x[n] = @x$@more.",
        name="Parseval" if name == "parseval" else name.replace("-part", " part"),
        changed=energy_sum(board, paired) if name == "parseval" else changed_tree(name, numbers),
        x=x.tree,
        more=board.say(" and $y[n] = @y$", y=(y or x).tree) if paired else "",
    )
    Proof(board).write(name, paired)
    known = [_transform(board, source) for source in sources[: 1 + paired]]
    forms = [_normal_form(board, each.tree) for each in (x, y or x)]
    if name == "parseval":
        parseval(board, known, forms)
        return
    if name in ("conjugation", "reversal"):
        _real_symmetries(board, known[0])
    statement, (X, Y) = statement_of(board, name, numbers), map(Transform.of, (known[0], known[-1]))
    is_cut = (X.bands and Y.ratio.bottom) or (Y.bands and X.ratio.bottom)
    if name in ("convolution", "correlation") and is_cut and not X.impulses + Y.impulses:
        _cut_to_bands(board, statement, known)
        return
    if name == "multiplication":
        found = _multiplication(board, statement, X, Y)
    else:
        found = applied(name, X, Y, values, board.facts).settled(board.facts)
    place = len(board.steps)
    direct = _directly(board, name, numbers, values, forms, found)
    result = direct if found is None else _written(board, found)
    is_plain = not any(each.bands or each.impulses for each in known) and name != "multiplication"
    filled = [shortened(_filled(statement, known))] if is_plain else []
    is_checkable = name != "multiplication" or not any(each.impulses for each in known)
    board.step(
        "theorem.apply",
        _applying(name, found, known),
        board.equation(_G, *[statement] * is_checkable, *filled, shortened(in_full(board, result))),
    )
    board.steps.insert(place if found else len(board.steps), board.steps.pop())
    if found and board.steps[-1].rule != "theorem.agree":
        agreement = board.equation(direct.node, result.node)
        if is_plain and t.size(result.node) != t.size(direct.node) < 70:
            board.step(
                "theorem.agree", "The two routes agree, since the two forms are one function.", agreement
            )
        else:
            board.step("theorem.agree", "The two routes agree.", implied=[agreement])
    board.answer("result", _G, shortened(in_full(board, result)), note=period_note(board, result))
    board.draw(
        *(_magnitude(board, *each) for each in ((board.math("X(e^(j omega))"), known[0]), (_G, result)))
    )
    if name in ("shift", "reversal") and is_plain:  # these show in the phase
        phases = ((board.math("arg(X(e^(j omega)))"), known[0]), (b.call("arg", _G), result))
        board.draw(
            *(Curves(label, ((label, b.call("arg", each.node)),), "omega", PERIOD) for label, each in phases)
        )


def _vet(board: Board, name: str, y: Typed | None, N: Typed | None) -> None:
    board.scope.claim_frequency()
    if name == "duality" or N is not None:
        raise Refused("Duality and the length N belong to the DFT. Give transform = dft, or leave them out.")
    if name not in (*PROPERTIES, "multiplication", "parseval"):
        raise Refused(f"The property {name} belongs to the z-transform. Give transform = z.")
    if y is None and name in NEEDS_TWO - {"correlation"}:
        raise Refused(f"The property {name} needs a second sequence. Give it as y.")
    if y is not None and name not in NEEDS_TWO | {"parseval"}:
        raise Refused(f"The property {name} takes one sequence. Leave out y.")
    if taken := set("xygXYG") & board.scope.symbols.keys():
        raise Refused(
            f"{min(taken)} names a sequence or a transform here, so it cannot be a parameter. Use another "
            "letter."
        )


def _values(board: Board, name: str, numbers: dict[str, Node]) -> list[Expr]:
    values = [board.exact(each) for each in numbers.values()]
    if name == "shift" and not values[0].is_integer:
        raise Refused("A shift is a whole number of samples, such as 2 or n0.")
    if name == "frequency-shift" and not is_real(values[0]):
        raise Refused("A shift in frequency is a real number, such as pi/3.")
    return values


def _transform(board: Board, x: t.Call) -> Spectrum:
    with board.under("theorem.transform", board.say("Find the transform of @x.", x=x)):
        found = spectrum_steps(board, x, x.name.upper())
    if not isinstance(found, Spectrum):
        raise Refused(
            f"{x.name}[n] grows, so it has no Fourier transform. Choose a sequence that stays bounded."
        )
    if found.ratio is None:
        raise Refused(
            f"The transform of {x.name}[n] is neither a ratio in e^(jw) nor bands. Use dtft on the "
            "changed sequence."
        )
    return found


def _normal_form(board: Board, tree: Node) -> Sequence | None:
    try:
        return (
            normal_form(board, tree)
            if isinstance(tree, t.Samples)
            else normalise(sequence_expression(board, tree), board.facts)
        )
    except NoNormalForm:
        return None


def _real_symmetries(board: Board, found: Spectrum) -> None:
    X = Transform.of(found)
    gap = (X + X.mirrored().conjugate().times(-sp.S.One)).settled(board.facts)
    if gap.bands or gap.impulses or gap.ratio.top.terms:
        return
    here, there = board.math("X(e^(j omega))"), board.math("X(e^(-j omega))")
    board.step(
        "theorem.dtft.real-symmetry",
        "Here $x[n]$ is real, so it is its own conjugate, and its transform is conjugate-symmetric. The real "
        "part and the magnitude are then even in $omega$; the imaginary part and the phase are odd.",
        board.equation(here, b.call("conj", there)),
        board.equation(b.call("re", here), b.call("re", there)),
        board.equation(b.call("im", here), b.neg(b.call("im", there))),
        board.equation(b.call("abs", here), b.call("abs", there)),
        implied=[same_angle(b.call("arg", here), b.neg(b.call("arg", there)))] * (not found.bands),
    )


def _multiplication(board: Board, statement: Node, X: Transform, Y: Transform) -> Transform | None:
    found = periodic_convolution(X, Y, board.facts)
    if found is None and not any(each.bands or each.impulses for each in (X, Y)):
        board.step(
            "theorem.dtft.integral",
            board.say("The transform of the product is @integral.", integral=statement),
        )
        value = residue_steps(board, X.ratio, Y.ratio, at_zero=False)
        found = None if value is None else Transform(value)
    return found and found.settled(board.facts)


def _cut_to_bands(board: Board, statement: Node, known: list[Spectrum]) -> None:
    """A ratio in e^(jω) on part of the period has no sequence in closed form, so there is no second route."""
    result = Spectrum(_filled(statement, known), None, known[0].bands + known[1].bands)
    define_spectrum(board, "G", result.node)
    board.step(
        "theorem.apply",
        "Put that into the property. The sum over $k$ has no closed form here, so only the checks "
        "confirm it.",
        board.equation(_G, statement, result.node),
    )
    board.answer("result", _G, result.node, note=period_note(board, result))
    board.draw(_magnitude(board, _G, result))


def _applying(name: str, found: Transform | None, known: list[Spectrum]) -> str:
    if name != "multiplication":
        is_cut = any(each.bands or each.impulses for each in known)
        return "Put that into the property, with $G$ for the new sequence's transform" + (
            ". Go band by band and impulse by impulse." if is_cut else "."
        )
    if found is None:
        return "The property's integral is harder than the direct sum here, and it has the value just found."
    if any(each.impulses for each in known):
        return (
            "In the convolution, each impulse moves a copy of the other transform to its own frequency, "
            "scaled by its area over $2 pi$."
        )
    return (
        "Slide one spectrum over the other, and take the area that they share."
        if known[0].bands
        else "Add the residues."
    )


def _inlined(board: Board, node: Node) -> Node:
    node = t.map_children(node, lambda child: _inlined(board, child))
    if not (isinstance(node, t.Call) and node.name in ("x", "y")):
        return node
    body = board.meanings[node.name].body
    body = simplest_form(board, normal_form(board, body)) if isinstance(body, t.Samples) else body
    return t.substitute(body, {"n": node.args[0]})


def _directly(
    board: Board,
    name: str,
    numbers: dict[str, Node],
    values: list[Expr],
    forms: list[Sequence | None],
    found: Transform | None,
) -> Spectrum:
    changed, sequence = changed_tree(name, numbers), None
    if forms[0] is not None and forms[1] is not None:
        held = [board.scope.held(value) if name == "shift" else value for value in values]
        sequence = changed_sequence(name, forms[0], forms[1], held, board.facts)
    elif isinstance(changed, t.Bind) and found:
        return _by_inverting(board, changed, found)
    body = (
        simplest_form(board, sequence)
        if sequence is not None
        else board.write(_expanded(sequence_expression(board, _inlined(board, changed))))
    )
    g = board.define("g", "n", body)
    opening = "To confirm it, form" if found else "Form"
    with board.under(
        "theorem.directly",
        f"{opening} the new sequence and transform it directly.",
        board.equation(g, changed, shortened(body)),
    ):
        direct = spectrum_steps(board, g, "G", sequence)
    if not isinstance(direct, Spectrum):
        raise Refused(
            "The changed sequence grows, so it has no Fourier transform. Choose sequences that die away."
        )
    return direct


def _expanded(expr: Expr) -> Expr:
    """With conjugates and real and imaginary parts worked out."""
    expr = expr.replace(sp.re, lambda x: (x + conjugate(x)) / 2)
    return expr.replace(sp.im, lambda x: (x - conjugate(x)) / (2 * sp.I)).replace(sp.conjugate, conjugate)


def _by_inverting(board: Board, changed: Node, found: Transform) -> Spectrum:
    """A convolution with a sinc has no direct sum in closed form, so go back from the product."""
    result, g = _written(board, found), b.call("g", b.N)
    define_spectrum(board, "G", result.node)
    whole = (write_response(board.write, found.ratio),) * (found.periodic != 0)
    with board.under(
        "theorem.dtft.invert",
        "This sum is hard to do directly. Invert the product instead, to find what it comes to.",
    ):
        node, _ = inverse_steps(board, g, _G, Period(-sp.pi, found.bands, whole, found.impulses))
    board.step("theorem.agree", "Partial sums confirm it.", board.equation(changed, node))
    return result


def _written(board: Board, found: Transform) -> Spectrum:
    """What the property gave, in its shortest form."""
    ratio = lowest_terms(found.ratio)
    forms = [write_response(board.write, ratio)]
    if ratio.bottom and all(
        board.facts.less(ONE, board.facts.modulus(f.terms[-1][1])) for f, _ in ratio.bottom
    ):
        forms = [write_response(board.write, lowest_terms(found.mirrored().ratio), side=-1)]
    elif ratio.bottom[1:]:
        forms.append(write_response(board.write, Ratio(ratio.top, ((denominator_of(ratio), 1),))))
    if ratio.top.terms:
        polar = Polar.of(board, ratio)
        forms += [polar.factored] * (not polar.others and polar.delay == 0)
    node = b.add(min(forms, key=t.size), write_bands(board.write, found.bands))
    return Spectrum(node, ratio, found.bands, found.impulses)


def _filled(statement: Node, known: list[Spectrum]) -> Node:
    """With each transform's formula in the place of its name."""
    if not (isinstance(statement, t.Call) and statement.name in ("X", "Y")):
        return b.rebuild(t.map_children(statement, lambda child: _filled(child, known)))
    exponent = t.children(statement.args[0])[1]
    angle = t.Neg(t.Sym("omega")) if isinstance(exponent, t.Neg) else t.children(exponent)[1]
    return b.tidied(t.substitute(known[-1 if statement.name == "Y" else 0].node, {"omega": angle}))


def _magnitude(board: Board, X: Node, found: Spectrum) -> Curves:
    arrows = tuple((board.write(place), board.write(area)) for place, area in found.impulses)
    return Curves(b.call("abs", X), ((X, b.call("abs", found.node)),), "omega", PERIOD, arrows)


def check(derivation: Derivation) -> list[Check]:
    inputs, result = derivation.inputs, formula(derivation, "result")
    own = with_inputs(derivation, x=inputs["x"].tree, y=(inputs["y"] or inputs["x"]).tree)
    if inputs["name"] == "parseval":
        defined = template("sum(x[n] conj(y[n]), n=-oo..oo)", {})
        return [
            claim_check(
                own, "The direct sum over the samples as typed gives the same value.", same(defined, result)
            )
        ]
    changed = changed_tree(inputs["name"], numbers_for(inputs["name"], inputs["by"]))
    name = "Summing the changed sequence, built from the input as typed, gives the same transform."
    if not isinstance(changed, t.Bind):
        return [check_with(own, name, lambda e: is_transform(e, changed, result))]
    if "g" not in derivation.meanings:
        name = (
            "The inversion integral of the result gives the same samples as the sum over the input as typed."
        )
        return [check_with(own, name, lambda e: integrates_to(e, result, [], changed))]
    # A sum within a sum is slow to run, so tie the inner one to its closed form first.
    g = derivation.meanings["g"].body
    return [check_with(own, name, lambda e: all_of([holds(e, same(g, changed)), is_transform(e, g, result)]))]
