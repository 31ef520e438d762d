"""The properties of the z-transform."""

from __future__ import annotations

from dataclasses import dataclass

import sympy as sp
from sympy import Expr

from symdsp.algebra.formula import Formula
from symdsp.algebra.ratio import Ratio
from symdsp.algebra.roc import ROC
from symdsp.algebra.sequence import Sequence
from symdsp.algebra.summation import energy_of
from symdsp.algebra.symbols import ONE, ZERO, z
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import ALL_N, Board, derivative, integral, summation
from symdsp.derivation.figures import PoleZero
from symdsp.derivation.record import Check, Derivation
from symdsp.derivation.signals import normal_form, simplest_form
from symdsp.derivation.verify import check as check_with
from symdsp.derivation.verify import claim_check, holds, same
from symdsp.notation.inputs.values import Typed
from symdsp.notation.transforms import write_ratio
from symdsp.numeric.compare import all_of
from symdsp.numeric.zplane import sums_to
from symdsp.topics.signals.checks import with_inputs
from symdsp.topics.theorems.operations import NEEDS_TWO, changed_sequence, changed_tree, numbers_for
from symdsp.topics.ztransform.forward import Transform, lowest_terms, transform_steps
from symdsp.topics.ztransform.rational_inverse import RationalInverse
from symdsp.topics.ztransform.regions import RegionChooser


@dataclass(frozen=True)
class Property:
    """Why it holds, the sums that lead from the definition to it, and what it says."""

    reason: str
    middle: tuple[str, ...]
    statement: str


_CONJUGATE, _MIRROR = "conj(X(conj(z)))", "conj(X(1/conj(z)))"
_PROPERTIES = {
    "linearity": Property((
        "A sum splits into two, and constants come out in front. The ROC holds at least the "
        "overlap of the two."
    ), ("@a sum(x[n] z^-n, n=-oo..oo) + @b sum(y[n] z^-n, n=-oo..oo)",), "@a X(z) + @b Y(z)"),
    "shift": Property((
        "Count the terms by $k = n - @a$; the rest of the power comes out in front. The ROC stays, but "
        "perhaps for 0 and $oo$."
    ), ("sum(x[k] z^(-k - @a), k=-oo..oo)",), "z^(-@a) X(z)"),
    "frequency-shift": Property((
        "The exponential joins the power of $z$. That turns the plane and leaves "
        "the ROC as it is."
    ), ("sum(x[n] (e^(-j @a) z)^-n, n=-oo..oo)",), "X(e^(-j @a) z)"),
    "scaling": Property((
        "The exponential joins the power of $z$. The ROC's edges are "
        "multiplied by $|@a|$."
    ), ("sum(x[n] (z/@a)^-n, n=-oo..oo)",), "X(z/@a)"),
    "reversal": Property((
        "Count the terms by $k = -n$. The ROC's edges turn into "
        "their reciprocals."
    ), ("sum(x[k] (1/z)^-k, k=-oo..oo)",), "X(1/z)"),
    "differentiation": Property((
        "Differentiating the defining sum term by term brings down a factor "
        "$-n$. The ROC stays."
    ), ("-z sum(x[n] (-n) z^(-n - 1), n=-oo..oo)",), "-z @slope"),
    "conjugation": Property((
        "Conjugate the whole sum, and each $z$ within it to make "
        "up. The ROC stays."
    ), ("conj(sum(x[n] conj(z)^-n, n=-oo..oo))",), _CONJUGATE),
    "real-part": Property((
        "The real part is half the sum of the sequence and its conjugate. Use linearity "
        "and conjugation."
    ), ("sum((x[n] + conj(x[n]))/2 z^-n, n=-oo..oo)",), f"(X(z) + {_CONJUGATE})/2"),
    "imaginary-part": Property((
        "The imaginary part is the sequence less its conjugate, over $2j$. Use linearity "
        "and conjugation."
    ), ("sum((x[n] - conj(x[n]))/(2j) z^-n, n=-oo..oo)",), f"(X(z) - {_CONJUGATE})/(2j)"),
    "even-part": Property((
        "Split the sum, count the second half by $k = -n$, and take its "
        "conjugate outside."
    ), ("(X(z) + conj(sum(x[k] conj(z)^k, k=-oo..oo)))/2",), f"(X(z) + {_MIRROR})/2"),
    "odd-part": Property((
        "Split the sum, count the second half by $k = -n$, and take its "
        "conjugate outside."
    ), ("(X(z) - conj(sum(x[k] conj(z)^k, k=-oo..oo)))/2",), f"(X(z) - {_MIRROR})/2"),
    "convolution": Property((
        "Sum over $n$ first: each shifted copy of $y$ gives $z^-k Y(z)$. The ROC holds at least the "
        "overlap of the two."
    ), ("sum(x[k] z^-k Y(z), k=-oo..oo)",), "X(z) Y(z)"),
    "correlation": Property((
        "Sum over $n$ first: each copy of $y$ is reversed, conjugated and "
        "shifted by $k$."
    ), ("sum(x[k] z^-k conj(Y(1/conj(z))), k=-oo..oo)",), "X(z) conj(Y(1/conj(z)))"),
    "one-sided-delay": Property((
        "Count the terms by $k = n - @a$. The samples before 0 are now in the sum, "
        "and stand apart."
    ), ("sum(x[k] z^(-k - @a), k=-@a..oo)",), "z^(-@a) (X(z) + sum(x[k] z^-k, k=-@a..-1))"),
    "one-sided-advance": Property((
        "Count the terms by $k = n + @a$. The first samples are now missing from the sum, so "
        "take them away."
    ), ("sum(x[k] z^(@a - k), k=@a..oo)",), "z^@a (X(z) - sum(x[k] z^-k, k=0..@a - 1))"),
}  # fmt: skip
_LETTERS = {"linearity": ("alpha", "beta"), "frequency-shift": ("w0", "theta"), "scaling": ("a", "c")}


def derive(board: Board, name: str, x: Typed, y: Typed | None, by: Typed | None, N: Typed | None) -> None:
    if name == "duality" or N is not None:
        raise Refused("Duality and the length N belong to the DFT. Give transform = dft, or leave them out.")
    if y is None and name in NEEDS_TWO - {"correlation"}:
        raise Refused(f"The property {name} needs a second sequence. Give it as y.")
    numbers = numbers_for(name, by)
    sources = [board.define("x", "n", x.tree), board.define("y", "n", (y or x).tree)]
    board.question = board.say(
        "Prove the @name property of the z-transform, and use it on @changed for $x[n] = @x$@more.",
        name="Parseval" if name == "parseval" else name.replace("-part", " part").replace("sided-", "sided "),
        changed=changed_tree(name, numbers),
        x=x.tree,
        more=board.say(" and $y[n] = @y$", y=(y or x).tree) if name in NEEDS_TWO else "",
    )
    values = [board.exact(each) for each in numbers.values()]
    if name in ("shift", "one-sided-delay", "one-sided-advance"):
        if not values[0].is_integer or (
            name != "shift" and not (values[0].is_Integer and 0 < values[0] <= 50)
        ):
            raise Refused(
                "A shift is a whole number of samples, such as 2 or n0; a one-sided one is from 1 to 50."
            )
        values = [board.scope.held(values[0])]
    if name == "scaling" and values[0] == 0:
        raise Refused("Scaling by 0 leaves no sequence. Give another number as by.")
    forms = [normal_form(board, each.tree) for each in (x, y or x)]
    changed = changed_sequence(name, forms[0], forms[1], values, board.facts)
    g = board.define(board.fresh("g", "f"), "n", simplest_form(board, changed))
    place = len(board.steps)
    known = [
        _transform(board, source, form, name)
        for source, form in list(zip(sources, forms, strict=True))[: 1 + (name in NEEDS_TWO)]
    ]
    if name == "parseval":
        _parseval(board, forms[0], known[0], place)
        return
    G = t.Call(board.fresh(g.name.upper()), (b.Z,))
    with board.under(
        "theorem.directly",
        "To confirm it, form the new sequence and transform it directly.",
        board.equation(g, changed_tree(name, numbers), board.meanings[g.name].body),
    ):
        direct = transform_steps(board, g, G.name, changed)
    if direct is None:
        raise Refused(
            "The changed sequence has no z-transform: its two sides share no ROC. Choose a sequence that "
            "dies away faster."
        )
    confirmation = board.steps.pop()
    result = (
        _multiplication(board, g, G, known, direct, place)
        if name == "multiplication"
        else _apply(board, name, numbers, values, known, G, direct, place)
    )
    board.steps.append(confirmation)
    board.step(
        "theorem.agree",
        "The two routes agree.",
        implied=[board.equation(result, direct.node, ring=direct.roc)],
    )
    board.answer("result", G, result, note=board.say("for @roc", roc=direct.roc))
    board.draw(
        PoleZero(board.math("X(z)"), known[0].node, board.write.ring(known[0].roc)),
        PoleZero(G, result, board.write.ring(direct.roc)),
    )


def _transform(board: Board, x: t.Call, sequence: Sequence, name: str) -> Transform:
    capital = board.fresh(x.name.upper())
    if capital != x.name.upper():
        raise Refused(
            f"{x.name.upper()} names a transform here, so it cannot be a parameter. Use another letter."
        )
    if name.startswith("one-sided"):
        sequence, x = (
            sequence.within(ZERO, sp.oo, board.facts),
            board.define("x_p", "n", b.mul(x, b.call("u", b.N))),
        )
    with board.under(
        "theorem.transform",
        board.say("Find the transform of @x.", x=board.meanings["x_p"].body if x.name == "x_p" else x),
    ):
        found = transform_steps(board, x, capital, sequence)
    if found is None or found.ratio is None:
        raise Refused(f"{x.name[0]}[n] has no z-transform. If it starts at n = 0, multiply it by u[n].")
    return found


def _proof_ring(board: Board, name: str, known: list[Transform], direct: Transform) -> ROC:
    """Where every sum of the proof converges, which is less than the new ROC if a pole cancels."""
    rings = (
        [direct.roc, *(each.roc for each in known)]
        if name in ("linearity", "convolution", "real-part", "imaginary-part")
        else [direct.roc]
    )
    if name in ("even-part", "odd-part", "correlation"):
        last = known[-1].roc
        rings += [
            known[0].roc,
            ROC(
                ZERO if last.outer is sp.oo else 1 / last.outer, sp.oo if last.inner == 0 else 1 / last.inner
            ),
        ]
    ring = ROC(
        board.facts.largest(each.inner for each in rings), board.facts.smallest(each.outer for each in rings)
    )
    if board.facts.at_most(ring.outer, ring.inner):
        raise Refused(
            "The transforms share no ROC, so the property does not apply. Choose sequences "
            "whose ROCs overlap."
        )
    if ring.inner != 0 and ring.outer is not sp.oo:
        board.facts.suppose(ring.inner, "<", ring.outer)
    return ring


def _apply(
    board: Board,
    name: str,
    numbers: dict[str, Node],
    values: list[Expr],
    known: list[Transform],
    G: t.Call,
    direct: Transform,
    place: int,
) -> Node:
    rule = _PROPERTIES[name]
    letters: dict[str, Node] = {
        key: board.quantity(letter, node)
        for (key, node), letter in zip(numbers.items(), _LETTERS.get(name, ("d",)), strict=False)
    }
    slope = {"slope": derivative(board.math("X(z)"), "z")}
    changed = changed_tree(name, letters)
    inner = G.name.lower() if name in ("convolution", "correlation") else None
    body = b.mul(b.call(inner, b.N) if inner else changed, board.math("z^-n"))
    opening = board.say("Let $@g = @changed$. ", g=b.call(inner, b.N), changed=changed) if inner else ()
    ring = _proof_ring(board, name, known, direct)
    sides = [
        summation(body, "n", *ALL_N),
        *(board.math(each, **letters, **slope) for each in (*rule.middle, rule.statement)),
    ]
    board.step(
        f"theorem.z.{name}",
        (*opening, *board.say("In general, start from the definition. " + rule.reason, **letters)),
        board.equation(*sides, ring=ring),
    )
    board.steps.insert(place, board.steps.pop())
    statement = board.math(rule.statement, **numbers, **slope)
    result = write_ratio(board.write, lowest_terms(Ratio.read(_worked_out(board, statement, known))))
    board.step(
        "theorem.apply", "Put that into the property.", board.equation(G, statement, result, ring=ring)
    )
    return result


def _worked_out(board: Board, statement: Node, known: list[Transform]) -> Expr:
    """The property's right side as a function of z, from the transforms alone."""
    functions = dict(zip("XY", (_expression(each.ratio) for each in known), strict=False))

    def plain(node: Node) -> Node:
        if isinstance(node, t.Bind) and node.kind == "derivative":
            return board.write(sp.diff(functions["X"], z))
        if isinstance(node, t.Call) and node.name == "conj" and isinstance(inner := node.args[0], t.Call):
            # Conjugating both the function and its argument conjugates just the coefficients.
            point = z if inner.args[0] == board.math("conj(z)") else 1 / z
            return board.write(functions[inner.name].xreplace({sp.I: -sp.I}).xreplace({z: point}))
        if isinstance(node, t.Call) and node.name in functions:
            return board.write(functions[node.name].xreplace({z: board.exact(node.args[0])}))
        return t.map_children(node, plain)

    x = normal_form(board, board.meanings["x"].body)
    return board.exact(plain(statement)).replace(sp.Function("x"), lambda place: x.at(place, board.facts))


def _expression(ratio: Ratio | None) -> Expr:
    assert ratio is not None
    return ratio.top.expression() / sp.Mul(*(factor.expression() ** count for factor, count in ratio.bottom))


def _circle(board: Board, roc: ROC) -> Expr:
    """A radius within the ROC."""
    return (2 * roc.inner or ONE) if roc.outer is sp.oo else (roc.inner + roc.outer) / 2


def _multiplication(
    board: Board, g: t.Call, G: t.Call, known: list[Transform], direct: Transform, place: int
) -> Node:
    first, second = (each.roc for each in known)
    radius, angle = board.quantity("rho", _circle(board, first)), board.dummy("theta", "phi")
    point = board.math("@r e^(j @angle)", r=radius, angle=angle)
    size = _circle(board, first)
    ring = ROC(second.inner * size, second.outer * size)

    def round_the_circle(body: Node) -> Node:
        return b.mul(board.math("1/(2 pi)"), integral(body, angle.name, t.Neg(t.PI), t.PI))

    contour = round_the_circle(b.mul(b.call("X", point), b.call("Y", b.div(b.Z, point))))
    board.step(
        "theorem.z.multiplication",
        board.say(
            "In general, write $x[n]$ as its inversion integral, round a circle of radius @r in its ROC. "
            "Summing over $n$ under the integral then gives $Y$.",
            r=radius,
        ),
        board.equation(
            board.math("x[n]"), round_the_circle(b.mul(b.call("X", point), b.power(point, b.N))), span=(-3, 5)
        ),
        board.equation(summation(board.math("x[n] y[n] z^-n"), "n", *ALL_N), contour, ring=ring),
    )
    board.steps.insert(place, board.steps.pop())
    result = write_ratio(board.write, _contour_product(board, known))
    board.step(
        "theorem.apply",
        "Evaluate the integral by its residues. A pole $p$ of $X$ and a pole $q$ of $Y$, on the "
        "same side of their "
        "ROCs, give a pole at $p q$.",
        board.equation(G, contour, result, ring=ring),
    )
    return result


def _contour_product(board: Board, known: list[Transform]) -> Ratio:
    """The integral's residues: each transform's fractions, paired off by the side that they lie on."""
    with board.silently():
        product = Sequence.on(Formula.term())
        for name, each in zip("XY", known, strict=True):
            assert each.ratio is not None
            inverse = RationalInverse(board, b.call(name, b.Z), each.node, each.ratio)
            chooser = RegionChooser(board, inverse.analyse())
            inside = [
                point
                for point, radius in chooser.radii.items()
                if board.facts.at_most(radius, each.roc.inner)
            ]
            inverse.prepare()
            product = product.times(
                inverse.invert(t.Call(board.fresh("c_r"), (b.N,)), chooser.encircling(inside)), board.facts
            )
        found = transform_steps(
            board,
            board.define(board.fresh("c_r"), "n", simplest_form(board, product)),
            board.fresh("C_r"),
            product,
        )
    assert found is not None and found.ratio is not None
    return lowest_terms(found.ratio)


def _parseval(board: Board, x: Sequence, known: Transform, place: int) -> None:
    energy = energy_of(x, board.facts)
    if energy is sp.oo:
        raise Refused(
            "Parseval's relation needs the unit circle in the ROC, and this sequence has infinite "
            "energy. Choose one that dies away."
        )
    angle = board.dummy("w", "theta")
    circle, defined = board.math("e^(j @w)", w=angle), summation(board.math("|x[n]|^2"), "n", *ALL_N)

    def averaged(body: Node) -> Node:
        return b.mul(board.math("1/(2 pi)"), integral(body, angle.name, t.Neg(t.PI), t.PI))

    spectrum = averaged(board.math("|X(@z)|^2", z=circle))
    board.step(
        "theorem.z.parseval",
        "In general, write $x[n]$ as its inversion integral round the unit circle, and multiply "
        "by $conj(x[n])$. "
        "Summing over $n$ under the integral then gives the conjugate of $X$.",
        board.equation(
            board.math("x[n]"),
            averaged(b.mul(b.call("X", circle), board.math("e^(j @w n)", w=angle))),
            span=(-3, 5),
        ),
        board.equation(defined, spectrum),
    )
    board.steps.insert(place, board.steps.pop())
    function = _expression(known.ratio)
    square = Ratio.read(function * function.xreplace({sp.I: -sp.I}).xreplace({z: 1 / z}))
    written = write_ratio(board.write, square)
    S, r = board.define(board.fresh("S", "P"), "z", written), t.Call(board.fresh("r", "c"), (b.N,))
    inverse = RationalInverse(board, S, written, square)
    with board.under(
        "theorem.apply",
        board.say(
            "On the unit circle the integrand is @S, so the integral is the sample at 0 of its "
            "stable inverse.",
            S=S,
        ),
        board.equation(S, board.math("X(z) " + _MIRROR), written),
    ):
        (choice,) = RegionChooser(board, inverse.analyse()).choices(t.Words("stable"))
        inverse.prepare()
        result = inverse.invert(r, choice).at(ZERO, board.facts)
        board.step(
            "theorem.read-sample",
            "Read off the sample at 0.",
            board.equation(spectrum, b.call(r.name, t.ZERO), result),
        )
    board.step(
        "theorem.directly",
        "To confirm it, add the squared samples directly.",
        board.equation(defined, energy),
    )
    board.answer("result", defined, result)
    board.draw(PoleZero(board.math("X(z)"), known.node, board.write.ring(known.roc)))


def check(derivation: Derivation) -> list[Check]:
    inputs, result = derivation.inputs, derivation.formula("result")
    assert result is not None
    own = with_inputs(derivation, x=inputs["x"].tree, y=(inputs["y"] or inputs["x"]).tree)
    changed = changed_tree(inputs["name"], numbers_for(inputs["name"], inputs["by"]))
    if inputs["name"] == "parseval":
        return [
            claim_check(
                own,
                "The direct sum of |x[n]|² gives the same energy.",
                same(summation(changed, "n", *ALL_N), result),
            )
        ]
    ring = next(piece for piece in derivation.part("result").reason if isinstance(piece, t.Ring))
    name = "Partial sums of the changed sequence, built from the input as typed, give the same transform."
    if not isinstance(changed, t.Bind):
        return [check_with(own, name, lambda e: sums_to(e, changed, result, ring))]
    # A sum within a sum is slow to run, so tie the inner one to its closed form first.
    g = next(derivation.meanings[each].body for each in ("g", "f") if each in derivation.meanings)
    return [
        check_with(own, name, lambda e: all_of([holds(e, same(g, changed)), sums_to(e, g, result, ring)]))
    ]
