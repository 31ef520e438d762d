"""The `frequency-response` task."""

from __future__ import annotations

import sympy as sp
from sympy import Expr

from symdsp.algebra.equality import is_real
from symdsp.algebra.ratio import Ratio
from symdsp.algebra.spectra import denominator_of
from symdsp.algebra.symbols import released
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import Board, derivative
from symdsp.derivation.figures import Curves, Panel, PoleZero, Stems
from symdsp.derivation.record import Text
from symdsp.notation.inputs.systems import TypedSystem
from symdsp.notation.inputs.units import Measured
from symdsp.notation.inputs.values import Typed
from symdsp.notation.spectra import OMEGA, PERIOD, multiple, shortened, write_bands, write_on_circle
from symdsp.notation.transforms import write_ratio
from symdsp.topics.dtft.describe import Description, describe, line, linear_form
from symdsp.topics.dtft.forward import in_full, period_note
from symdsp.topics.dtft.points import LABELS, answer_at, frequencies, typed_frequencies
from symdsp.topics.dtft.polar import Polar
from symdsp.topics.dtft.spectrum import Spectrum
from symdsp.topics.dtft.systems import H, h, response_steps
from symdsp.topics.systems.lti import describe_all

_TYPE = "Linear-phase type"
_LONGEST_SHOWN = 200


def derive(board: Board, system: Typed, at: Measured | None, roc: Typed | None, fs: Measured | None) -> None:
    is_system = isinstance(system, TypedSystem)
    board.scope.claim_frequency(typed=not is_system)
    if taken := {"H", "h"} & board.scope.symbols.keys():
        raise Refused(f"{min(taken)} names the system here, so it cannot be a parameter. Use another letter.")
    places = frequencies(board, typed_frequencies(at, fs))
    board.question = board.say(
        "Find the frequency response of @system, with its gain, phase and group delay@at.",
        system=describe_all(board, system, roc)
        if isinstance(system, TypedSystem)
        else board.say("the system $@H = @tree$", H=H, tree=system.tree),
        at=board.say(" at @places", places=[t.Rel((OMEGA, board.write(place)), ("=",)) for place in places])
        if places
        else "",
    )
    found = response_steps(board, system, roc)
    if not isinstance(found, Spectrum):
        for name, label in {**LABELS, "linear_phase_type": _TYPE}.items():
            board.no_answer(
                name, label, found if name == "H" else "there is no frequency response", shown=name == "H"
            )
        board.draw(Stems(h, h))
        return
    if found.node == t.ZERO:
        raise Refused(
            "This response is zero wherever it is finite, so it has no gain in dB, phase or delay. Check "
            "the system."
        )
    if found.impulses:
        board.warn("The system is not stable. Its gain, phase and delay hold away from the impulses only.")
    seen = describe(board, H, found, rectangular=False)
    formulas = _formulas(board, found, seen)
    kind = _linear_phase(board, found, seen.polar)
    for name, formula in formulas.items():
        if isinstance(formula, Node):
            board.define(f"{name}_of", "omega", formula)
    if places:
        if found.impulses:
            board.define("H_whole", "omega", in_full(board, found))
        answer_at(board, found, formulas, places)
    else:
        _answer(board, found, seen, formulas)
    if kind is None:
        named = board.scope.symbols.keys() & (t.free_names(found.node) - {"omega", "w"})
        board.no_answer(
            "linear_phase_type",
            _TYPE,
            "only a real FIR system that is symmetric or antisymmetric has one"
            + ", and for general values of its parameters this is not" * bool(named),
            shown=bool(seen.polar and found.ratio and not found.ratio.bottom),
        )
    else:
        board.answer("linear_phase_type", _TYPE, kind)
    _draw(board, found, formulas, places)


def _answer(board: Board, found: Spectrum, seen: Description, formulas: dict[str, Node | Text]) -> None:
    board.answer(
        "H",
        H,
        shortened(in_full(board, found)),
        [seen.factored] * (not found.impulses),
        note=period_note(board, found),
    )
    for name, formula in list(formulas.items())[1:]:
        if not isinstance(formula, Node):
            board.no_answer(
                name,
                LABELS[name],
                formula,
                "none" if name == "amplitude" else "undecided",
                shown=name == "group_delay",
            )
            continue
        repeats = name == "principal_phase" or (name == "continuous_phase" and formula == formulas["phase"])
        board.answer(
            name, LABELS[name], shortened(formula), shown=not repeats and t.size(formula) < _LONGEST_SHOWN
        )


def _formulas(board: Board, found: Spectrum, seen: Description) -> dict[str, Node | Text]:
    """Each part as a function of ω, or why it has none."""
    unknown, bent = board.say("it has no closed form here"), board.say("the phase is not linear")
    principal = (
        b.call("arg", seen.real) if seen.imaginary == t.ZERO else b.call("atan2", seen.imaginary, seen.real)
    )
    formulas: dict[str, Node | Text] = {
        "H": found.node,
        "magnitude": seen.magnitude,
        "gain_db": _in_decibels(seen.magnitude),
        "phase": seen.phase,
        "principal_phase": t.ZERO if seen.phase == t.ZERO else principal,
        "continuous_phase": unknown,
        "group_delay": unknown,
        "amplitude": bent,
    }
    if form := seen.polar:
        formulas |= {"continuous_phase": form.continuous_phase or unknown, "group_delay": form.group_delay}
        formulas["amplitude"] = bent if form.others else form.amplitude
        _group_delay_step(board, form)
    elif found.bands and found.ratio and not found.ratio.top.terms:
        formulas |= _of_bands(board, found)
    return formulas


def _in_decibels(magnitude: Node) -> Node:
    if isinstance(magnitude, t.Cases):
        return t.Cases(tuple(map(_in_decibels, magnitude.values)), magnitude.conditions, t.Neg(t.INFINITY))
    if isinstance(magnitude, t.Div) and magnitude.top == t.ONE and t.free_names(magnitude):
        return b.neg(_in_decibels(magnitude.bottom))
    if isinstance(magnitude, t.Call) and magnitude.name == "sqrt":
        return b.mul(b.number(10), b.call("log10", *magnitude.args))
    return t.ZERO if magnitude == t.ONE else b.mul(b.number(20), b.call("log10", magnitude))


def _of_bands(board: Board, found: Spectrum) -> dict[str, Node]:
    forms = {band.value: form for band in found.bands if (form := linear_form(band.value))}
    if len(forms) < len({band.value for band in found.bands}):
        return {}
    write, lines = board.write, {form[1:] for form in forms.values()}
    delays = {delay for _, delay in lines}
    delay = (
        write(*delays)
        if len(delays) == 1
        else write_bands(write, found.bands, lambda value: write(forms[value][2]))
    )
    board.step(
        "dtft.band-delay",
        board.say(
            "In each band that passes, the phase is a straight line. Minus its slope is the group delay: "
            "@delay.",
            delay=delay,
        ),
    )
    if len(lines) > 1:
        return {"group_delay": delay}
    ((angle, slope),) = lines
    return {
        "continuous_phase": b.sub(write(angle), multiple(slope)),
        "group_delay": delay,
        "amplitude": write_bands(write, found.bands, lambda value: write(forms[value][0])),
    }


def _group_delay_step(board: Board, form: Polar) -> None:
    tau = board.define(board.fresh("tau", "tau_g"), "omega", form.group_delay)
    text = "The group delay is minus the slope of the phase."
    if any(not mirror.positive for mirror, _ in form.waves):
        text += " A jump of $pi$ where a real factor changes sign is no delay, and is left out."
    if not form.others:
        board.step(
            "dtft.group-delay",
            text,
            line(board, tau, b.neg(derivative(form.line, "omega")), form.group_delay),
        )
        return
    each = (
        line(
            board,
            b.neg(derivative(b.call("arg", write_on_circle(board.write, taps)), "omega")),
            form.delay_of((taps, 1)),
        )
        for taps, _ in form.others
    )
    board.step(
        "dtft.group-delay",
        text
        + " For a factor made of terms $c e^(-j omega d)$, that is the real part of the same sum with each "
        "term times its $d$, over the factor itself. Delays add above the bar and subtract below it.",
        *each,
        line(board, tau, form.group_delay),
    )


def _is_real_and_finite(ratio: Ratio) -> bool:
    weights = (weight for taps in (ratio.top, denominator_of(ratio)) for _, weight in taps.terms)
    return all(map(is_real, weights)) and not (ratio.bottom and ratio.poles())


def _linear_phase(board: Board, found: Spectrum, form: Polar | None) -> Node | None:
    if form is None or form.others or found.ratio is None or not _is_real_and_finite(found.ratio):
        return None
    order: Expr = released(sp.expand(2 * form.delay))
    first = 1 if form.angle == 0 else 3
    parity = sp.Add(*(term for term in sp.Add.make_args(order) if not term.is_even))
    kind: Node = (
        b.number(first + int(parity) % 2)
        if parity.is_Integer
        else t.Cases(
            (b.number(first),), (board.math("mod(@order, 2) = 0", order=order),), b.number(first + 1)
        )
    )
    forced = {
        2: " Such a system is always zero at $omega = pi$.",
        3: " Such a system is always zero at $omega = 0$ and $omega = pi$.",
        4: " Such a system is always zero at $omega = 0$.",
    }
    board.step(
        "dtft.linear-phase",
        board.say(
            "The impulse response is finite and @symmetric about $n = @centre$, which is @where. So the "
            "phase is linear, of type @kind."
            + (forced.get(first + int(parity) % 2, "") if parity.is_Integer else ""),
            symmetric="symmetric" if first == 1 else "antisymmetric",
            centre=form.delay,
            where=("a sample", "midway between two samples")[int(parity) % 2]
            if parity.is_Integer
            else "a sample or midway between two",
            kind=kind
            if parity.is_Integer
            else board.say(f"{first} if @order is even, and {first + 1} if it is odd", order=order),
        ),
        implied=[board.equation(h, board.math("@sign h[@order - n]", sign=2 - first, order=order))]
        * ("h" in board.meanings),
    )
    return kind


def _draw(board: Board, found: Spectrum, formulas: dict[str, Node | Text], places: list[Expr]) -> None:
    def curves(label: Node, *names: str, floor: float | None = None) -> list[Panel]:
        drawn = [(name, formula) for name in names if isinstance(formula := formulas[name], Node)]
        each = tuple((t.Words(name.split("_")[0]), formula) for name, formula in drawn)
        marks = tuple(
            (board.write(place), t.substitute(drawn[0][1], {"omega": board.write(place)}))
            for place in places
            if drawn and board.facts.at_most(abs(place), sp.pi)
        )
        return [Curves(label, each, "omega", PERIOD, marks=marks, floor=floor)] * bool(drawn)

    board.draw(*curves(b.call("abs", H), "magnitude"), *curves(t.Words("Gain in dB"), "gain_db", floor=80))
    board.draw(
        *curves(b.call("arg", H), "principal_phase", "continuous_phase"),
        *curves(t.Words("Group delay in samples"), "group_delay"),
    )
    panels: list[Panel] = [Stems(h, h)] * ("h" in board.meanings)
    if found.ratio and not found.bands and not places:
        panels.append(PoleZero(board.math("H(z)"), write_ratio(board.write, found.ratio)))
    if panels:
        board.draw(*panels)
