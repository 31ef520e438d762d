"""The `response` task."""

from __future__ import annotations

import sympy as sp
from sympy import Expr

from symdsp.algebra.convolution import Diverges, convolve
from symdsp.algebra.equality import is_real, is_zero
from symdsp.algebra.formula import Formula
from symdsp.algebra.polar_form import polar
from symdsp.algebra.scalars import rectangular, tidy
from symdsp.algebra.sequence import Piece, Sequence
from symdsp.algebra.symbols import linear, n, z
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.derivation.board import Board, at
from symdsp.derivation.figures import Stems
from symdsp.derivation.record import Equation
from symdsp.derivation.signals import normal_form, other_forms, simplest_form
from symdsp.notation.inputs.systems import TypedSystem
from symdsp.notation.inputs.values import Typed
from symdsp.notation.sequences import write_formula
from symdsp.topics.signals.by_sum import convolve_by_sum
from symdsp.topics.signals.by_transform import invert_product, right_bases, share_a_region, transformed
from symdsp.topics.signals.convolve import explain_divergence
from symdsp.topics.signals.short_lists import with_a_short_list
from symdsp.topics.systems.ideal_response import ideal_response, is_ideal
from symdsp.topics.systems.lti import System, connected_system, describe_all


def derive(
    board: Board,
    system: Typed,
    x: Typed,
    roc: Typed | None,
    cascade: TypedSystem | None,
    parallel: TypedSystem | None,
) -> None:
    source = board.define(board.fresh("x"), "n", x.tree)
    if is_ideal(system) and not (roc or cascade or parallel):
        ideal_response(board, system, source)
        return
    if not isinstance(system, TypedSystem):
        raise Refused("An ideal filter takes no roc, cascade or parallel. Give the whole frequency response.")
    board.question = board.say(
        "Find the response of @system to $@x = @tree$.",
        system=describe_all(board, system, roc, cascade, parallel),
        x=source,
        tree=x.tree,
    )
    found = connected_system(board, system, roc, cascade, parallel)
    y = t.Call(board.fresh("y"), (b.N,))
    names = (source, found.h, y)
    try:
        signal = normal_form(board, x.tree)
        if found.named:
            raise Refused(
                "This impulse response has no closed form to convolve, so the input must be a short list."
            )
    except Refused:
        found.impulse_response()
        if with_a_short_list(board, "y", names):
            return
        raise
    try:
        total = _respond(board, found, source, y, signal)
    except Diverges as trouble:
        explain_divergence(board, "y", names, trouble)
        return
    board.answer("y", y, board.meanings[y.name].body, other_forms(board, total))
    board.draw(Stems(source, source), Stems(y, y))


def _respond(board: Board, system: System, x: t.Call, y: t.Call, signal: Sequence) -> Sequence:
    lasting = Sequence(tuple(piece for piece in signal.pieces if piece == Piece(piece.formula)))
    rest = signal - lasting
    plain = all(mode.weights.degree == 0 for piece in lasting.pieces for mode in piece.formula.modes)
    if (
        system.roc is None
        or system.ratio is None
        or not plain
        or not share_a_region(board, system.roc, rest.roc(board.facts))
    ):
        h = system.impulse_response()
        board.step(
            "response.by-sum", "The input and the system have no ROC in common, so convolve them directly."
        )
        return convolve_by_sum(board, (x, system.h, y), signal, h)
    with board.silently():
        h = system.impulse_response()
    if not lasting.pieces:
        if (x.name, y.name) == ("x", "y") and any(s.rule == "system.transform-equation" for s in board.steps):
            board.release("X", "Y")  # they stood for any input and its output, and now stand for these
        return invert_product(
            board,
            y,
            transformed(board, x, rest),
            (system.H, system.ratio),
            system.right_sided + right_bases(rest),
        )
    steady = _eigenfunctions(board, system, h, lasting, None if rest.pieces else y)
    if not rest.pieces:
        return steady
    x2 = board.define(board.fresh("x2"), "n", simplest_form(board, rest))
    y2 = t.Call(board.fresh("y2"), (b.N,))
    with board.under(
        "response.remainder",
        "The rest of the input has a z-transform.",
        board.equation(x2, board.meanings[x2.name].body),
    ):
        total = steady + invert_product(
            board,
            y2,
            transformed(board, x2, rest),
            (system.H, system.ratio),
            system.right_sided + right_bases(rest),
        )
    board.define(y.name, "n", simplest_form(board, total))
    board.step(
        "response.add",
        "The system is linear, so add the two responses.",
        board.equation(y, b.add(simplest_form(board, steady), y2), board.meanings[y.name].body),
    )
    return total


def _eigenfunctions(
    board: Board, system: System, h: Sequence, lasting: Sequence, whole: t.Call | None
) -> Sequence:
    """Each pⁿ comes out as H(p)·pⁿ, if p lies in the ROC."""
    formula = lasting.pieces[0].formula
    output = convolve(lasting, h, board.facts)
    if any(mode.weights[0].has(sp.Float) for piece in output.pieces for mode in piece.formula.modes):
        scaled = (Formula((mode,)).scaled(_gain_at(board, system, h, mode.base)) for mode in formula.modes)
        output = Sequence.on(Formula.sum(scaled))
    waves = formula.waves()
    bases = dict.fromkeys(wave.radius * sp.exp(sp.I * wave.angle, evaluate=wave.angle == 0) for wave in waves)
    sinusoids = (
        " A sinusoid is two conjugate exponentials. In a real system it keeps its frequency; the modulus "
        "of the gain scales it, and the angle shifts its phase."
    )
    board.step(
        "response.eigenfunction",
        board.say(
            "An exponential $p^n$ that lasts for all $n$ comes out as itself times the gain $H(p)$, if "
            "$p$ lies in the ROC." + sinusoids * any(wave.kind != "plain" for wave in waves)
        ),
        *(_gain(board, system, h, base) for base in bases),
    )
    name = whole or t.Call(board.fresh("y1"), (b.N,))
    written = simplest_form(board, output)
    shifted = _scaled_and_shifted(board, system, h) if whole else None
    board.define(name.name, "n", shifted if shifted and t.size(shifted) < t.size(written) else written)
    gains = [
        b.mul(b.call(system.H.name, board.write(mode.base)), write_formula(board.write, Formula((mode,))))
        for mode in formula.modes
    ]
    board.step(
        "response.apply-gain",
        "Multiply each exponential by its gain.",
        board.equation(name, b.elide(gains), board.meanings[name.name].body),
    )
    return output


def _gain_at(board: Board, system: System, h: Sequence, base: Expr) -> Expr:
    """The convolution tells whether the gain exists. Where h[n] is numeric, H(z) still gives it exactly."""
    probe = convolve(Sequence.on(Formula.term(base=base)), h, board.facts)
    gain = probe.pieces[0].formula.modes[0].weights[0] if probe.pieces else sp.S.Zero
    if system.ratio is None or not gain.has(sp.Float):
        return gain
    below = sp.Mul(*(factor.expression().xreplace({z: base}) ** k for factor, k in system.ratio.bottom))
    return gain if is_zero(below) else tidy(system.ratio.top.expression().xreplace({z: base}) / below)


def _scaled_and_shifted(board: Board, system: System, h: Sequence) -> t.Node | None:
    """A·|H|·cos(ωn + φ + ∠H), if the input is typed as one sinusoid and the system is real."""
    typed = board.meanings["x"].body if "x" in board.meanings else t.ZERO
    *weights, wave = typed.factors if isinstance(typed, t.Mul) else (typed,)
    if not isinstance(wave, t.Call) or wave.name not in ("cos", "sin"):
        return None
    line = linear(board.exact(wave.args[0]), n)
    real = line and all(map(is_real, line)) and (h - h.conjugate()).is_zero(board.facts)
    if not line or not real or any("n" in t.free_names(weight) for weight in weights):
        return None
    size, angle = polar(_gain_at(board, system, h, sp.exp(sp.I * line[0], evaluate=False)))
    turned = b.call(wave.name, b.add(wave.args[0], board.write(angle)))
    return b.mul(board.write(size * sp.Mul(*map(board.exact, weights))), turned)


def _gain(board: Board, system: System, h: Sequence, base: Expr) -> Equation:
    gain = _gain_at(board, system, h, base)
    point = board.write(base)
    sides = [b.call(system.H.name, point), at(board.meanings[system.H.name].body, "z", point), gain]
    if not gain.free_symbols and not is_real(gain):
        size, angle = polar(gain)
        exact = not board.write.is_hard_to_read(angle)
        turned = [board.write(part) if exact else board.write.rounded(part) for part in (size, sp.I * angle)]
        sides[-1:] = [board.write(rectangular(gain)), b.mul(turned[0], b.power(t.E, turned[1]))]
    return board.equation(*sides)
