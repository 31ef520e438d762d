"""Take a typed equation apart into its coefficients, or say why it is not linear with constant ones."""

from __future__ import annotations

from dataclasses import dataclass

import sympy as sp
from sympy import Expr
from sympy.core.function import AppliedUndef

from symdsp.algebra.ratio import Taps
from symdsp.algebra.summation import sift_sums
from symdsp.algebra.symbols import ZERO, Impulse, linear, n
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.notation.inputs.systems import TypedSystem
from symdsp.notation.text import to_text


class NotLinearTimeInvariant(Refused):
    """The equation is nonlinear or time-varying."""


@dataclass(frozen=True)
class LinearEquation:
    """Σ a[d]·y[n − d] = Σ b[d]·x[n − d] + (kernel ∗ x)[n] + forcing(n). The kernel comes from typed sums."""

    a: Taps
    b: Taps
    kernel: Expr
    forcing: Expr


def residual_expression(board: Board, equation: TypedSystem) -> Expr:
    assert isinstance(equation.tree, t.Rel)
    left, right = equation.tree.sides
    return board.exact(left) - board.exact(right)


def terms_of(expr: Expr) -> list[Expr]:
    """The expression multiplied out just far enough that each term has its signals as factors."""
    if not expr.has(AppliedUndef):
        return [expr]
    if expr.is_Add:
        return [term for arg in expr.args for term in terms_of(arg)]
    if isinstance(expr, sp.Sum):
        return [sp.Sum(term, *expr.limits) for term in terms_of(expr.function)]
    carriers = [factor for factor in sp.Mul.make_args(expr) if factor.has(AppliedUndef)]
    if expr.is_Mul and len(carriers) == 1:
        scale = sp.Mul(*(factor for factor in expr.args if factor is not carriers[0]))
        return [scale * term for term in terms_of(carriers[0])]
    return [expr]


def single_signal(term: Expr) -> Expr | None:
    """The one sample that a term is proportional to, through any sums; None if it is not."""
    carriers = [factor for factor in sp.Mul.make_args(term) if factor.has(AppliedUndef)]
    if len(carriers) != 1:
        return None
    if isinstance(carriers[0], sp.Sum):
        return single_signal(carriers[0].function)
    return (
        carriers[0]
        if isinstance(carriers[0], AppliedUndef) and not carriers[0].args[0].has(AppliedUndef)
        else None
    )


def linear_equation(board: Board, equation: TypedSystem) -> LinearEquation:
    outputs, inputs, kernels, forcing = [], [], [], []
    for term in terms_of(residual_expression(board, equation)):
        if not term.has(AppliedUndef):
            forcing.append(-term)
            continue
        signal = single_signal(term)
        if signal is None:
            raise NotLinearTimeInvariant(
                f"The equation is nonlinear, because of {_shown(board, term)}. Only linear ones can be "
                "solved here; "
                "classify takes any."
            )

        is_output = signal.func.__name__ == equation.name
        if term.has(sp.Sum):
            if is_output:
                raise Refused(f"The sum in {_shown(board, term)} is over the output. Write its terms out.")
            kernels.append(-_kernel(term, signal, _varying(board, term)))
            continue
        line = linear(signal.args[0], n)
        weight = sp.Mul(*(factor for factor in sp.Mul.make_args(term) if factor is not signal))
        if line is None or line[0] != 1 or weight.has(n):
            raise _varying(board, term)
        if not line[1].is_integer:
            raise Refused(
                f"The index of {to_text(board.write(signal))} is not an integer. A sequence has no "
                "sample between two."
            )
        outputs += [(-line[1], weight)] * is_output
        inputs += [(-line[1], -weight)] * (not is_output)
    a = Taps.of(outputs)
    if not a.terms:
        raise Refused(f"The unknown {equation.name} cancels out of the equation. Check its signs.")
    return LinearEquation(a, Taps.of(inputs), sp.Add(*kernels), sp.Add(*forcing))


def _shown(board: Board, term: Expr) -> str:
    return to_text(board.write(-term if term.could_extract_minus_sign() else term))


def _varying(board: Board, term: Expr) -> Refused:
    return NotLinearTimeInvariant(
        f"The equation is time-varying, because of {_shown(board, term)}. Only constant coefficients and "
        "plain shifts can be solved here; classify takes any rule."
    )


def _kernel(term: Expr, signal: Expr, varying: Refused) -> Expr:
    """The sum's response to an impulse at m, which must depend on n − m alone."""
    m = sp.Dummy(integer=True)
    response = sift_sums(term.xreplace({signal: Impulse(signal.args[0] - m)}))
    kernel = sp.powsimp(
        response.xreplace({n: n + m}).replace(
            lambda e: e.is_Function or e.is_Pow, lambda e: e.func(*map(sp.expand, e.args))
        )
    )
    if kernel.has(m, sp.Sum):
        raise varying
    return kernel


def shifted(board: Board, name: str, taps: Taps) -> Node:
    """Σ c·name[n − d]."""
    return b.add(
        *board.write.weighted((c, t.Call(name, (board.write(n - d),), square=True)) for d, c in taps.terms)
    )


def solved_for_output(board: Board, a: Taps, right: Node, name: str = "y") -> t.Rel:
    """y[n] = …, for taps whose first is 1 at delay 0."""
    feedback = Taps(tuple((delay, -weight) for delay, weight in a.terms if delay != ZERO))
    return t.Rel((t.Call(name, (b.N,), square=True), b.add(shifted(board, name, feedback), right)), ("=",))
