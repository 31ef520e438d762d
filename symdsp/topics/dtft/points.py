"""A frequency response at chosen frequencies, with the vectors from its poles and zeros."""

from __future__ import annotations

import math
from typing import Literal

import sympy as sp
from sympy import Expr

from symdsp.algebra.balls import approximate, rough
from symdsp.algebra.equality import is_real, is_zero
from symdsp.algebra.polar_form import polar
from symdsp.algebra.scalars import parts, rectangular, tidy
from symdsp.algebra.spectra import group_delay_at, in_order, omega, value_at, wrapped
from symdsp.algebra.symbols import ZERO, parameters
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import Board, at
from symdsp.derivation.record import Text
from symdsp.notation.inputs.units import Measured
from symdsp.notation.spectra import CIRCLE, shortened
from symdsp.notation.text import to_text
from symdsp.topics.dtft.spectrum import Spectrum
from symdsp.topics.dtft.vectors import at_frequency, vector_steps

_H = b.call("H", CIRCLE)
LABELS: dict[str, Node | str] = {
    "H": _H,
    "magnitude": b.call("abs", _H),
    "gain_db": "Gain in dB",
    "phase": b.call("arg", _H),
    "principal_phase": "Principal phase",
    "continuous_phase": "Continuous phase",
    "group_delay": "Group delay",
    "amplitude": "Amplitude",
}
_MOST_FREQUENCIES, _LONGEST_EXACT = 32, 30


def typed_frequencies(given: Measured | None, fs: Measured | None) -> list[Node]:
    """In radians a sample."""
    if given is None:
        return []
    items = given.tree.items if isinstance(given.tree, t.Samples) else (given.tree,)
    if given.unit is None:
        return list(items)
    if fs is None or isinstance(fs.tree, t.Samples):
        raise Refused(f"A frequency in {given.unit} needs one sampling rate. Give it as fs, such as 8 kHz.")
    turn_size = t.Mul((b.number(2), t.PI))
    rate = b.div(fs.tree, turn_size) if fs.unit == "rad/s" else fs.tree
    return [b.div(b.mul(turn_size, item) if given.unit == "Hz" else item, rate) for item in items]


def frequencies(board: Board, typed: list[Node]) -> list[Expr]:
    if len(typed) > _MOST_FREQUENCIES:
        raise Refused(
            f"That is too many frequencies: the limit is {_MOST_FREQUENCIES}. Leave out at for the formulas."
        )
    places = [sp.expand(board.exact(each)) for each in typed]
    if any({"n", "z", "omega"} & t.free_names(each) for each in typed) or not all(
        p.is_finite and is_real(p) for p in places
    ):
        raise Refused("at is a real frequency, such as pi/4, or a list of them.")
    if any(
        not parameters(place) and abs(rough(place)) > 2 * math.pi + 1e-9 and not place.has(sp.pi)
        for place in places
    ):
        board.warn("A bare frequency is in radians a sample. For hertz, write Hz after it and give fs.")
    return places


def answer_at(board: Board, found: Spectrum, formulas: dict[str, Node | Text], places: list[Expr]) -> None:
    # The steps put the frequency into H itself, which may be 0/0 there as it was typed.
    board.define("H", "z", at(board.meanings["H"].body, "z", b.Z))
    columns = [_Point(board, found, formulas, place).values() for place in places]
    if found.ratio and not found.bands and len(places) == 1:
        vector_steps(board, found.ratio, places[0], columns[0])
    for name, label in LABELS.items():
        if len(places) == 1 and isinstance(label, Node):
            label = at_frequency(label, board.write(places[0]))
        values = [column[name] for column in columns if name in column]
        if len(values) < len(places):
            reason = formulas[name]
            state: Literal["none", "undecided"] = "none" if name == "amplitude" else "undecided"
            board.no_answer(
                name,
                label,
                "nothing passes there" if isinstance(reason, Node) else reason,
                state,
                shown=name == "group_delay",
            )
            continue
        repeats = name in ("principal_phase", "continuous_phase") and values == [c["phase"] for c in columns]
        value = values if places[1:] else values[0]
        extra = (
            [board.write.rounded(values[0])]
            if not places[1:]
            and values[0].has(sp.pi)
            and not values[0].free_symbols
            and not board.write.is_hard_to_read(values[0])
            else []
        )
        board.answer(name, label, value, extra, shown=not repeats)


class _Point:
    """Writes the step for one frequency."""

    def __init__(self, board: Board, found: Spectrum, formulas: dict[str, Node | Text], place: Expr) -> None:
        self.board, self.found, self.formulas, self.typed = board, found, formulas, place
        self.place = place if parameters(place) and not found.bands else wrapped(place, board.facts)

    def _plain(self, value: Expr) -> Expr:
        """Exact, unless that is too long to read."""
        if not value.free_symbols and (value.has(sp.Float) or sp.count_ops(value) > 120):
            return approximate(value)
        value = tidy(value)
        if value.free_symbols:
            return value
        is_unwieldy = (
            any(max(abs(part.p), part.q) > 10**5 for part in value.atoms(sp.Rational))
            and not value.is_Rational
        )
        return (
            approximate(value) if is_unwieldy or t.size(self.board.write(value)) > _LONGEST_EXACT else value
        )

    def _response(self) -> Expr:
        board, found, place = self.board, self.found, self.place
        if found.ratio is None:
            return board.exact(found.node).xreplace({omega: place})
        value = value_at(found.ratio, place)
        if value is None or any(is_zero(place - spike) for spike, _ in found.impulses):
            raise Refused(
                f"The response is infinite at ω = {to_text(board.write(place))}, where a pole lies on the "
                "unit "
                "circle. Choose another frequency."
            )
        left, right = ZERO, ZERO
        for band in found.bands:
            if is_zero(band.low + sp.pi) and is_zero(place - sp.pi):
                right += band.value.xreplace({omega: -sp.pi})
            starts, stops = is_zero(place - band.low), is_zero(place - band.high)
            if (
                starts
                or stops
                or (in_order(band.low, place, board.facts) and in_order(place, band.high, board.facts))
            ):
                left += 0 if starts else band.value.xreplace({omega: place})
                right += 0 if stops else band.value.xreplace({omega: place})
        if not is_zero(left - right):
            raise Refused(
                f"The response jumps at ω = {to_text(board.write(place))}. Choose a frequency to one side "
                "of it."
            )
        return value + left

    def _substituted(self, formula: Node) -> Expr:
        """The value of a real formula here."""
        board = self.board

        def settled(node: Node) -> Node:
            if isinstance(node, t.Cases):
                return settled(case_at(board, node, self.place))
            node = t.map_children(node, settled)
            if isinstance(node, t.Call) and node.name in ("atan2", "arg"):
                point = (
                    b.add(node.args[1], b.mul(t.J, node.args[0])) if node.name == "atan2" else node.args[0]
                )
                return board.write(self._angle(board.exact(point).xreplace({omega: self.place})))
            return node

        return board.exact(settled(formula)).xreplace({omega: self.place})

    def _angle(self, value: Expr) -> Expr:
        if is_zero(value):
            return ZERO
        if not value.free_symbols:
            return self._plain(wrapped(polar(self._plain(value))[1], self.board.facts))
        signs = set(self.board.facts.signs(value)) if is_real(value) else set()
        return ZERO if signs == {1} else sp.pi if signs == {-1} else sp.arg(value, evaluate=False)

    def values(self) -> dict[str, Expr]:
        board, found, formulas = self.board, self.found, self.formulas
        response = self._response()
        is_null, is_number = is_zero(response), not response.free_symbols
        size = ZERO if is_null else board.facts.modulus(self._plain(response))
        angle = self._angle(response)
        shown = (
            ZERO
            if is_null
            else self._plain(
                rectangular(response) if is_number and sp.count_ops(response) <= 120 else response
            )
        )
        values = {
            "H": shown,
            "magnitude": self._plain(size) if is_number else size,
            "phase": angle,
            "principal_phase": angle,
        }
        decibels = 20 * sp.log(values["magnitude"]) / sp.log(10)
        values["gain_db"] = (
            -sp.oo if is_null else approximate(decibels) if is_number and decibels != 0 else decibels
        )
        if isinstance(continuous := formulas["continuous_phase"], Node):
            phase = self._substituted(continuous)
            values["continuous_phase"] = (
                phase if phase.free_symbols else angle if is_zero(phase - angle) else self._plain(phase)
            )
            if isinstance(formulas["amplitude"], Node):
                values["amplitude"] = self._amplitude(response, phase, formulas["amplitude"])
        if angle.has(sp.arg) and isinstance(written := formulas["phase"], Node):
            plain = self._substituted(written)
            values["phase"] = angle if plain.has(sp.nan, sp.zoo) else plain
        if isinstance(delay := formulas["group_delay"], Node):
            values["group_delay"] = (
                self._plain(self._substituted(delay)) if found.bands or not is_number else self._delay()
            )
        self._step(values)
        return values

    def _amplitude(self, response: Expr, phase: Expr, formula: Node) -> Expr:
        try:
            value = self._substituted(formula)
        except Refused:
            value = sp.nan
        if not value.has(sp.nan, sp.zoo):
            return self._plain(value)
        return self._plain(rectangular(response * sp.exp(-sp.I * phase)))

    def _delay(self) -> Expr:
        assert self.found.ratio is not None
        quotient = group_delay_at(self.found.ratio, self.place)
        return self._plain(
            parts(
                approximate(quotient)
                if sp.count_ops(quotient) > 120 and not quotient.free_symbols
                else tidy(quotient)
            )[0]
        )

    def _step(self, values: dict[str, Expr]) -> None:
        board, place = self.board, self.board.write(self.place)
        H = at_frequency(_H, board.write(self.typed))
        text = board.say("Put in $omega = @place$.", place=place)
        if self.place != self.typed:
            text = board.say(
                "The response has period $2 pi$, so for @typed put in $omega = @place$.",
                typed=self.typed,
                place=place,
            )
        lines = [board.equation(H, at(shortened(self.found.node), "omega", place), values["H"])]
        if values["H"] == 0:
            text += (
                " The response is zero there, so its phase counts as 0, and its group delay is the limit "
                "from either side.",
            )
        else:
            lines.append(board.equation(b.call("abs", H), values["magnitude"]))
            lines.append(board.equation(board.math("20 log10(|@H|)", H=H), values["gain_db"]))
            lines.append(board.equation(b.call("arg", H), values["principal_phase"]))
        delay = self.formulas["group_delay"]
        if isinstance(delay, Node) and "omega" in t.free_names(delay) and "group_delay" in values:
            lines.append(
                board.equation(
                    at(shortened(delay), "omega", place), values["group_delay"], remark=("the group delay",)
                )
            )
        board.step("dtft.at-frequency", text, *lines)


def case_at(board: Board, cases: t.Cases, place: Expr) -> Node:
    """The branch of a function in bands that holds at a frequency."""
    for value, condition in zip(cases.values, cases.conditions, strict=True):
        sides = [board.exact(side).xreplace({omega: place}) for side in t.children(condition)]
        if all(map(board.facts.at_most, sides, sides[1:])):
            return value
    return cases.otherwise
