"""The opening steps on a rational function: one fraction, its factors, and what cancels."""

from __future__ import annotations

from sympy import Expr

from symdsp.algebra.fractions import Form
from symdsp.algebra.polynomial import UNIT
from symdsp.algebra.ratio import Ratio, Rational
from symdsp.algebra.roots import Root, roots
from symdsp.algebra.symbols import ZERO
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.record import Line, Text
from symdsp.notation.transforms import (
    in_inverse_powers,
    in_powers,
    pole_factors,
    write_factors,
    write_ratio,
    write_rational,
)  # fmt: skip
from symdsp.topics.ztransform.regions import Singularities

MOST_LISTED = 8


def typed_form(tree: Node) -> Form:
    """Whether the user wrote powers of z⁻¹ or of z."""
    for node in t.walk(tree):
        if isinstance(node, t.Pow) and node.base == b.Z and isinstance(node.exponent, t.Neg):
            return "z^-1"
        if isinstance(node, t.Add) and any(_is_over_z(term) for term in node.terms) and t.ONE in node.terms:
            return "z^-1"
    return "z"


def _is_over_z(term: Node) -> bool:
    term = term.operand if isinstance(term, t.Neg) else term
    return (
        isinstance(term, t.Div)
        and not any(isinstance(part, t.Add) for part in t.walk(term.bottom))
        and "z" in t.free_names(term.bottom)
    )


def singularities(board: Board, ratio: Ratio, poles: list[Root]) -> Singularities:
    facts, delays = board.facts, [delay for delay, _ in ratio.top.terms]
    degree = sum((factor.terms[-1][0] * count for factor, count in ratio.bottom), ZERO)

    def any_of(tests: list[bool | None]) -> bool | None:
        return True if True in tests else None if None in tests else False

    return Singularities(
        tuple(pole.value for pole in poles),
        at_zero=any_of([facts.less(degree, delay) for delay in delays]),
        at_infinity=any_of([facts.less(delay, ZERO) for delay in delays]),
    )


def with_decimal(board: Board, value: Expr) -> Text:
    if board.write.is_hard_to_read(value):
        return (t.Rel((board.write(value), board.write.rounded(value)), ("≈",)),)
    return (board.write(value),)


def describe_roots(board: Board, found: list[Root], noun: str = "pole") -> Text:
    if len(found) > MOST_LISTED:
        return board.say(f"There are {sum(root.order for root in found)} {noun}s.")
    words = {1: "", 2: " (double)", 3: " (triple)"}
    listed = [
        (*with_decimal(board, root.value), words.get(root.order, f" (of order {root.order})"))
        for root in found
    ]
    opening = f"The {noun} is" if len(found) == 1 else f"The {noun}s are"
    rough = " No simple formula gives those shown as decimals; they were found numerically." * any(
        r.approximate for r in found
    )
    return board.say(f"{opening} @roots.{rough}", roots=listed)


def same_spelling(a: Node, c: Node) -> bool:
    """Whether two trees differ at most in the order or grouping of their terms and factors."""

    def valued(node: Node) -> Node:
        """3/2 is 1.5."""
        if isinstance(node, t.Div) and isinstance(node.top, t.Num) and isinstance(node.bottom, t.Num):
            return t.Num(node.top.value / node.bottom.value) if node.bottom.value else node
        return t.map_children(node, valued)

    def leaves(node: Node) -> list[str]:
        found = (
            part.value if isinstance(part, t.Num) else part
            for part in t.walk(valued(node))
            if isinstance(part, t.Num | t.Sym)
        )
        return sorted(str(leaf) for leaf in found if leaf != 1)

    return leaves(a) == leaves(c)


def one_fraction(board: Board, X: Node, typed: Node, ratio: Ratio, form: Form) -> None:
    """Write X as one fraction whose denominator's factors each lead with 1, unless it was typed so."""
    if form == "z^-1" or not ratio.top.is_dense or not all(factor.is_dense for factor, _ in ratio.bottom):
        written = write_ratio(board.write, ratio)
        how = "in powers of $z^-1$, with the denominator starting at 1"
    else:
        delay, top = ratio.top.dense()
        factors = tuple((factor.dense()[1], count) for factor, count in ratio.bottom)
        written = write_rational(board.write, Rational(top, factors, delay), in_z=True)
        how = "in powers of $z$, with 1 as the denominator's leading coefficient"
    if not same_spelling(written, typed):
        sentence = f"Write @X as one fraction {how}." if ratio.bottom else "Multiply @X out."
        board.step("z.one-fraction", board.say(sentence, X=X), board.equation(X, written))


def factor_denominator(board: Board, ratio: Ratio, form: Form) -> list[Root]:
    write, in_z = board.write, form != "z^-1"
    split = Rational(UNIT, tuple(ratio.denominator()))
    typed = write_factors(write, [(factor.dense()[1], count) for factor, count in ratio.bottom], in_z)
    factored = pole_factors(write, split.poles, form)
    poles = describe_roots(board, split.poles)
    if same_spelling(typed, factored):
        board.step(
            "z.poles",
            board.say("Each factor of the denominator gives a pole. @poles", poles=poles)
            if split.poles[1:]
            else board.say("The denominator is zero at one point. @poles", poles=poles),
            implied=[board.equation(typed, factored)],
        )
        return split.poles
    if len(split.poles) > MOST_LISTED and isinstance(factored, t.Mul):
        factored = t.Mul((*factored.factors[:3], t.Elided(t.Mul(factored.factors[3:]))))
    lines: list[Line] = [board.equation(typed, factored)]
    for factor, _ in split.factors:
        if factor.degree == 2 and factor.is_rational:
            formula = board.math(
                "(@m + sqrt(@d))/2", m=-factor[1], d=b.sub(write(factor[1] ** 2), write(4 * factor[2]))
            )
            lines.insert(
                0,
                board.equation(
                    formula,
                    roots(factor)[-1].value
                    if factor[1] ** 2 < 4 * factor[2]
                    else max(r.value for r in roots(factor)),
                    remark=board.say("is a root of @q", q=in_powers(write, factor.reversed())),
                ),
            )
    board.step("z.factor", board.say("Factor the denominator. @poles", poles=poles), *lines)
    return split.poles


def cancel(board: Board, X: Node, rational: Rational, form: Form) -> Rational:
    reduced, common = rational.reduced()
    if common.degree > 0:
        in_z = form != "z^-1"
        factor = in_powers(board.write, common.reversed()) if in_z else in_inverse_powers(board.write, common)
        board.step(
            "z.cancel",
            board.say(
                "The numerator has the factor @factor too. It cancels, and leaves no pole.", factor=factor
            ),
            board.equation(X, write_rational(board.write, reduced, in_z)),
        )
    return reduced
