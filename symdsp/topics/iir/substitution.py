"""The bilinear transformation and the backward difference: put a function of z in the place of s."""

from __future__ import annotations

from dataclasses import dataclass

import sympy as sp
from sympy import Expr

from symdsp.algebra.balls import approximate
from symdsp.algebra.equality import equal
from symdsp.algebra.polynomial import UNIT, Polynomial
from symdsp.algebra.roots import Root
from symdsp.algebra.scalars import conjugate, tidy
from symdsp.algebra.symbols import ONE, ZERO
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import LimitExceeded, Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.record import Equation
from symdsp.notation.transforms import in_inverse_powers, write_factors
from symdsp.topics.iir.analog import Analog, Factors, degree, expanded, roots_of
from symdsp.topics.iir.digital import Digital, H, in_decimals, quotient, readable
from symdsp.topics.iir.period import Period

_DIFFERENCE, _SUM = Polynomial((ONE, -ONE)), Polynomial((ONE, ONE))
_MOST_MULTIPLIED = 4  # past this order the answer keeps its factors
_MOST_MAPPED = 8  # more roots than this are not mapped line by line


@dataclass(frozen=True)
class Rule:
    """s = (weight/T)(1 − z⁻¹)/below, which takes s = ∞ to `far`."""

    id: str
    weight: int
    below: Polynomial
    far: Expr
    opening: str
    inverse: str
    consequence: str


BILINEAR = Rule(
    "iir.bilinear",
    2,
    _SUM,
    -ONE,
    "The bilinear transformation integrates by the trapezoidal rule. It puts "
    "$(2/@T)((1 - z^-1)/(1 + z^-1))$ in the place of $s$@here.",
    "(@c + @s)/(@c - @s)",
    "The left half-plane goes inside the unit circle, so a stable filter stays stable.",
)
BACKWARD = Rule(
    "iir.backward-difference",
    1,
    UNIT,
    ZERO,
    "The backward difference $(y[n] - y[n-1])/@T$ stands for the derivative. That puts "
    "$(1 - z^-1)/@T$ in the place of $s$@here.",
    "@c/(@c - @s)",
    "The left half-plane goes inside the circle $|z - 1/2| = 1/2$, so a stable filter stays stable, "
    "but only low frequencies keep their response.",
)


def convert(board: Board, analog: Analog, period: Period, rule: Rule) -> Digital:
    scale = rule.weight / period.value
    constant = not any(t.free_names(tree) - {"s"} for tree in (analog.tree, board.write(scale)))
    scale = approximate(scale) if constant and not scale.is_Rational else scale
    _substitute(board, analog, period, rule, scale)
    top, bottom, cleared = _clear_fractions(board, analog, rule, scale)
    if bottom[0] == 0:
        raise Refused(
            f"H(s) has a pole at s = {rule.weight}/T, which this method sends to z = ∞, so H(z) would not "
            "be causal. Choose another T."
        )
    first, count = bottom[0], len(top.coefficients)
    values = readable(board, (tidy(c / first) for c in (*top.coefficients, *bottom.coefficients[1:])))
    top, bottom = Polynomial.of(values[:count]), Polynomial.of([ONE, *values[count:]])
    formula = quotient(board, top, bottom)
    # Whole numbers or symbols above and below read better than a fraction in each coefficient.
    nested = any(isinstance(node, t.Div) for value in values for node in t.walk(board.write(value)))
    rounded = nested and not any(value.free_symbols for value in values)
    if first != 1:
        board.step(
            "iir.normalise",
            board.say(
                "Divide above and below by $@first$, so that the denominator starts with 1.", first=first
            ),
            board.equation(H, quotient(board, in_decimals(top), in_decimals(bottom)) if rounded else formula),
        )
    zeros, poles = _map_roots(board, analog, rule, scale)
    cancelled = first.free_symbols - set().union(*(value.free_symbols for value in values))
    long = max(top.degree, bottom.degree) > _MOST_MULTIPLIED
    return Digital(cleared if (nested or long) and not cancelled else formula, top, bottom, zeros, poles)


def _substitute(board: Board, analog: Analog, period: Period, rule: Rule, scale: Expr) -> None:
    write = board.write
    fraction = b.div(in_inverse_powers(write, _DIFFERENCE), in_inverse_powers(write, rule.below))
    image = b.mul(write(scale), fraction)
    if rule is BACKWARD and scale.as_numer_denom()[0] == 1:
        image = b.div(fraction, write(1 / scale))
    board.define("H", "z", t.Call("H_a", (image,)))
    factor = b.div(b.number(rule.weight), period.name)
    known = t.Rel((factor, write(scale)), ("≈" if scale.is_Float else "=",))
    here = () if period.value.is_Symbol else board.say(", and here $@known$", known=known)
    board.step(
        f"{rule.id}.substitute",
        board.say(rule.opening, T=period.name, here=here),
        board.equation(H, t.substitute(analog.tree, {"s": image})),
    )


def _clear_fractions(
    board: Board, analog: Analog, rule: Rule, scale: Expr
) -> tuple[Polynomial, Polynomial, Node]:
    """Numerator and denominator as polynomials in z⁻¹, and their quotient as a tree."""
    write = board.write
    over, under = (scale, ONE) if rule is BACKWARD and scale.is_number else scale.as_numer_denom()
    rising, falling = _DIFFERENCE.scaled(over), rule.below.scaled(under)

    def term(weight: Expr, up: int, down: int) -> tuple[Expr, Node]:
        powers = [(poly, k) for poly, k in ((_DIFFERENCE, up), (rule.below, down)) if k]
        return tidy(weight * over**up * under**down), write_factors(write, powers)

    def spread(poly: Polynomial) -> Node:
        terms = (term(poly[k], k, poly.degree - k) for k in range(poly.degree, -1, -1))
        return b.add(*(b.mul(write(weight), node) for weight, node in terms))

    def collected(poly: Polynomial) -> Polynomial:
        result, power = Polynomial((poly[poly.degree],)), UNIT
        for k in range(poly.degree - 1, -1, -1):
            power *= falling
            result = result * rising + power.scaled(poly[k])
        return result

    forms: list[list[Node]] = []
    polynomials = []
    order = max(degree(analog.top), degree(analog.bottom))
    for gain, product in ((analog.gain, analog.top), (ONE, analog.bottom)):
        # A bare power of s joins the number in front.
        bare = sum(count for poly, count in product if poly[0] == 0)
        rest = [(poly, count) for poly, count in product if poly[0] != 0]
        spare = order - degree(product)
        weight, powers = term(gain, bare, spare)
        gathered: Factors = tuple((collected(poly), count) for poly, count in rest)
        whole = (expanded(gathered) * _DIFFERENCE**bare * rule.below**spare).scaled(weight)
        front = b.mul(write(weight), powers)
        raw = b.mul(front, *(b.power(spread(poly), b.number(count)) for poly, count in rest))
        forms.append([raw, b.mul(front, write_factors(write, gathered)), in_inverse_powers(write, whole)])
        polynomials.append(whole)
    raw, gathered_form, multiplied = map(b.div, *forms)
    multiplier = b.mul(write(under**order), write_factors(write, [(rule.below, order)]))
    if multiplier != t.ONE:
        board.step(
            "iir.clear-fractions",
            board.say("Multiply above and below by $@m$, to clear the inner fractions.", m=multiplier),
            board.equation(H, raw),
        )
    several = max(len(analog.top), len(analog.bottom)) > 1
    board.step(
        "iir.collect",
        "Multiply out, and collect the powers of $z^-1$.",
        board.equation(H, *([gathered_form] if several else []), multiplied),
    )
    return polynomials[0], polynomials[1], gathered_form if order > _MOST_MULTIPLIED else multiplied


def _image(rule: Rule, scale: Expr, root: Expr) -> Expr:
    over, under = scale.as_numer_denom()
    above, below = over + (under * root if rule is BILINEAR else 0), over - under * root
    if root.has(sp.Float) and scale.free_symbols:  # these do not cancel by themselves
        mirror = conjugate(below) if root.has(sp.I) else ONE
        return tidy(above * mirror) / tidy(below * mirror)
    return tidy(sp.Mul(above, sp.Pow(below, -1, evaluate=False)))


def _map_roots(
    board: Board, analog: Analog, rule: Rule, scale: Expr
) -> tuple[list[Root] | None, list[Root] | None]:
    lines: list[Equation] = []
    found: list[list[Root] | None] = []
    for kind, product, lacking in (
        ("pole", analog.bottom, -analog.excess),
        ("zero", analog.top, analog.excess),
    ):
        try:
            roots = roots_of(board, product)
        except LimitExceeded:
            raise
        except Refused:
            found.append(None)
            continue
        images = [Root(rule.far, lacking)] if lacking > 0 else []
        for root in (root for root in roots if not equal(root.value, scale)):
            [image] = readable(board, [_image(rule, scale, root.value)])
            images.append(Root(image, root.order))
            if len(roots) <= _MOST_MAPPED:
                formula = board.math(rule.inverse, c=scale, s=root.value)
                remark = board.say("from the @kind at $s = @s$", kind=kind, s=root.value)
                lines.append(board.equation(formula, image, remark=remark))
        found.append([image for image in images if image.value != 0])
    if lines:
        kind = "zero" if analog.excess > 0 else "pole"
        count = abs(analog.excess)
        endless = board.say(
            " The @which at $s = oo$ @go to $z = @far$.",
            which=kind if count == 1 else f"{count} {kind}s",
            go="goes" if count == 1 else "go",
            far=rule.far,
        )
        board.step(
            "iir.map-roots",
            board.say(
                "Solved for $z$, the substitution moves each pole and zero to $z = @image$.@endless @why",
                image=board.math(rule.inverse, c=scale, s=t.Sym("s")),
                endless=endless if count else (),
                why=board.say(rule.consequence) if analog.excess >= 0 else (),
            ),
            *lines,
        )
    return found[1], found[0]
