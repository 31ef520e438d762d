"""The properties of the z-transform."""

from __future__ import annotations

import sympy as sp
from sympy import Expr

from symdsp.algebra.ratio import Ratio
from symdsp.algebra.roc import ROC
from symdsp.algebra.sequence import Sequence
from symdsp.algebra.symbols import ZERO, z
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import ALL_N, Board, derivative, summation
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
from symdsp.topics.theorems.z_integrals import as_expression, multiplication, parseval
from symdsp.topics.theorems.z_statements import PROPERTIES
from symdsp.topics.ztransform.forward import Transform, lowest_terms, transform_steps

_LETTERS = {"linearity": ("alpha", "beta"), "frequency-shift": ("w0", "theta"), "scaling": ("z0",)}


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
        parseval(board, forms[0], known[0], place)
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
        multiplication(board, g, G, known, direct, place)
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
        board.say(
            "Find the transform of @x.",
            x=t.Rel((x, board.meanings["x_p"].body), ("=",)) if x.name == "x_p" else x,
        ),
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
    rule = PROPERTIES[name]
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
    # Ending on the other route's form shows that the two agree.
    forms = [result, direct.node] if t.size(result) < t.size(direct.node) else [direct.node]
    filled = _filled_in(board, statement, known)
    working = [filled] if t.size(forms[0]) < t.size(filled) < 90 else []
    named = [] if name.startswith("one-sided") else [statement]
    board.step(
        "theorem.apply", "Put that into the property.", board.equation(G, *named, *working, *forms, ring=ring)
    )
    return min(forms, key=t.size)


def _filled_in(board: Board, node: Node, known: list[Transform]) -> Node:
    """The property's right side with this problem's transforms and samples, before any tidying."""
    transforms = dict(zip("XY", (each.node for each in known), strict=False))
    if isinstance(node, t.Call) and node.name == "conj":
        return write_ratio(board.write, Ratio.read(_worked_out(board, node, known)))
    if isinstance(node, t.Call) and node.name in transforms:
        return t.substitute(transforms[node.name], {"z": node.args[0]})
    if isinstance(node, t.Bind) and node.kind == "sum":
        return write_ratio(board.write, Ratio.read(_worked_out(board, node, known)))
    return b.rebuild(t.map_children(node, lambda child: _filled_in(board, child, known)))


def _worked_out(board: Board, statement: Node, known: list[Transform]) -> Expr:
    """The property's right side as a function of z, from the transforms alone."""
    functions = dict(zip("XY", (as_expression(each.ratio) for each in known), strict=False))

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
