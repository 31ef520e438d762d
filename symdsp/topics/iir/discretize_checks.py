"""Check a conversion against the analog filter as typed."""

from __future__ import annotations

from dataclasses import replace

from flint import acb, ctx

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import template
from symdsp.derivation.record import Check, Derivation
from symdsp.derivation.verify import check, claim_check, same
from symdsp.numeric.analog import analog_samples, digital_samples, is_sampled, quotient_of, same_samples
from symdsp.numeric.arithmetic import SHARP_BALLS
from symdsp.numeric.compare import Outcome
from symdsp.numeric.evaluate import Evaluator

_SUBSTITUTIONS = {"bilinear": "(2/@T)(z - 1)/(z + 1)", "backward-difference": "(z - 1)/(@T z)"}
_TURN = b.mul(b.number(2), t.PI)


def check_discretize(derivation: Derivation) -> list[Check]:
    inputs = derivation.inputs
    analog, digital, period = inputs["H"].tree, _tree(derivation, "H"), _tree(derivation, "T")
    if inputs["method"] in _SUBSTITUTIONS:
        image = template(_SUBSTITUTIONS[inputs["method"]], {"T": period})
        name = "H(s) as typed, evaluated where the substitution puts s, gives the same H(z)."
        found = [claim_check(derivation, name, same(t.substitute(analog, {"s": image}), digital))]
    elif inputs["method"] == "impulse-invariance":
        scale = period if inputs["scale_by_T"] else t.ONE
        name = "The recursion of H(z) gives the samples of the analog response, found with no poles."
        found = [check(derivation, name, lambda e: is_sampled(_sharp(e), analog, digital, period, scale))]
    else:
        name = "The sums of powers of the poles and zeros of H(z) are those of e^(pT), found with no roots."
        found = [
            check(derivation, name, lambda e: _is_matched(_sharp(e), analog, digital, period)),
            _check_gain(derivation, analog, digital, period),
        ]
    return [*found, _check_forms(derivation, digital, period)]


def _tree(derivation: Derivation, name: str) -> Node:
    value = derivation.formula(name)
    assert value is not None
    return value


def _items(derivation: Derivation, name: str) -> tuple[Node, ...] | None:
    value = derivation.formula(name)
    return value.items if isinstance(value, t.Samples) else None


def _sharp(evaluator: Evaluator) -> Evaluator:
    return replace(evaluator, numbers=SHARP_BALLS)


def _typed_period(derivation: Derivation) -> Node:
    T, fs = derivation.inputs["T"], derivation.inputs["fs"]
    return b.div(_TURN if fs.unit == "rad/s" else t.ONE, fs.tree) if fs else T.tree if T else t.ONE


def _radians(tree: Node, unit: str | None) -> Node:
    return b.mul(_TURN, tree) if unit == "Hz" else tree


def _check_forms(derivation: Derivation, digital: Node, period: Node) -> Check:
    top, bottom = (_items(derivation, name) or () for name in "ba")
    sums = [
        b.add(*(b.mul(c, t.Pow(b.Z, b.number(-k))) for k, c in enumerate(side))) for side in (top, bottom)
    ]
    claims = [same(t.Div(*sums), digital), same(bottom[0], t.ONE)]
    zeros, poles = _items(derivation, "zeros"), _items(derivation, "poles")
    length = max(len(top), len(bottom)) - 1
    for roots, side, polynomial in ((zeros, top, sums[0]), (poles, bottom, sums[1])):
        if roots is not None:
            product = b.mul(next(c for c in side if c != t.ZERO), *(b.sub(b.Z, root) for root in roots))
            claims.append(same(product, b.mul(polynomial, t.Pow(b.Z, b.number(length)))))
    prewarp, typed = derivation.inputs["prewarp"], _typed_period(derivation)
    if prewarp is None:
        claims.append(same(period, typed))
    else:
        first, last = (_radians(prewarp.tree.items[k], prewarp.items[k].unit) for k in (0, -1))
        angle = b.mul(last, typed) if len(prewarp.items) == 1 or prewarp.items[-1].unit else last
        values = {"T": period, "W": first, "w": angle}
        claims.append(same(template("(2 + j @W @T)/(2 - j @W @T)", values), template("e^(j @w)", values)))
    return claim_check(derivation, "b and a, the zeros and poles, and T all belong to this H(z).", *claims)


def _is_matched(evaluator: Evaluator, analog: Node, digital: Node, period: Node) -> Outcome:
    """Σ e^(pt) is the impulse response of P′/P, and Σ qⁿ is the sequence of zQ′/Q."""
    with ctx.workprec(2048):
        in_s, in_z = quotient_of(evaluator, analog, "s"), quotient_of(evaluator, digital, "z")
        if in_s is None or in_z is None:
            return None
        count = sum(poly.degree() for poly in (*in_s, *in_z)) + 2
        step = evaluator.over(period)[0]
        wanted = [analog_samples(poly.derivative(), poly, step, count) for poly in in_s]
        found = [digital_samples(poly.derivative(), poly, count + 1) or [] for poly in in_z]
        # The power 0 is left out, for it also counts the roots at the origin.
        left = [x + y for x, y in zip(wanted[0][1:], found[1][2:], strict=True)]
        right = [x + y for x, y in zip(wanted[1][1:], found[0][2:], strict=True)]
        leads = [top[top.degree()] / bottom[bottom.degree()] for top, bottom in (in_s, in_z)]
        turned = (leads[0] / leads[1]).real < 0 and (leads[0] / leads[1]).imag.contains(0)
        undelayed = in_z[0].degree() == in_z[1].degree()
        return undelayed and not turned and same_samples([acb(1), *left], [acb(1), *right])


def _check_gain(derivation: Derivation, analog: Node, digital: Node, period: Node) -> Check:
    frequency, at = _tree(derivation, "matched_at"), derivation.inputs["at"]
    values = {"w": frequency, "T": period}
    sides: list[Node] = [
        t.Bind("at", analog, "s", (template("j @w/@T", values),)),
        t.Bind("at", digital, "z", (template("e^(j @w)", values),)),
    ]
    claims = [same(*(sides if frequency == t.ZERO else (b.call("abs", side) for side in sides)))]
    if at:
        claims.append(same(frequency, b.mul(_radians(at.tree, at.unit), period if at.unit else t.ONE)))
    return claim_check(derivation, "The two filters have the same gain where it was matched.", *claims)
