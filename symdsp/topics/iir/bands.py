"""Turn the lowpass prototype into an analog highpass, bandpass or bandstop filter, root by root."""

from __future__ import annotations

from flint import acb, arb

from symdsp.base import tree as t
from symdsp.topics.iir.desk import Desk, S, and_so_on, decimal, ends, table
from symdsp.topics.iir.request import Request
from symdsp.topics.iir.sections import Cascade, Roots, Section, analog_tree, pair

# What stands in the place of s, and what becomes of the prototype's poles and its zeros at infinity.
_CHANGES = {
    "highpass": ("Omega_c/s", "Each pole $p$ moves to $Omega_c/p$", "$s = 0$"),
    "bandpass": (
        "(s^2 + Omega0^2)/(B_c s)",
        "Each pole $p$ splits into the two roots of $s^2 - p B_c s + Omega0^2$",
        "$s = 0$ and infinity",
    ),
    "bandstop": (
        "B_c s/(s^2 + Omega0^2)",
        "Each pole $p$ splits into the two roots of $s^2 - (B_c/p) s + Omega0^2$",
        "$s = j Omega0$ and its conjugate",
    ),
}


def _images(desk: Desk, band: str, root: acb) -> Roots:
    """By rising modulus."""
    if band == "highpass":
        return (desk["Omega_c"] / root,)
    half = (root if band == "bandpass" else 1 / root) * desk["B_c"] / 2
    square = half**2 - desk["Omega0"] ** 2
    # Turned off the branch cut, where a ball would cover both roots.
    spread = acb(0, 1) * (-square).sqrt() if square.real < 0 else square.sqrt()
    if square.contains(0):
        spread = acb(0)
    return tuple(sorted((half + spread, half - spread), key=lambda image: abs(image).mid()))


def _moved(desk: Desk, band: str, section: Section) -> list[Section]:
    poles = _images(desk, band, section.poles[0])
    groups = [pair(pole) for pole in poles] if len(section.poles) == 2 else [poles]
    if section.zeros:
        return list(map(Section, groups, map(pair, _images(desk, band, section.zeros[0]))))
    if band == "bandstop":
        return [Section(group, pair(acb(0, desk["Omega0"]))) for group in groups]
    return [Section(group, (acb(0),) * (len(group) if band == "highpass" else 1)) for group in groups]


def transformed(desk: Desk, request: Request, prototype: Cascade) -> Cascade:
    band, board = request.band, desk.board
    sections = tuple(new for section in prototype.sections for new in _moved(desk, band, section))
    shape = Cascade(arb(1), sections)
    # The gain that the prototype has at 0 goes to infinity, or to the centre of a bandpass filter.
    there = shape.at(acb(0, desk["Omega0"])) if band == "bandpass" else acb(1)
    cascade = Cascade((prototype.at(acb(0)) / there).real, sections)
    formula, poles, far = _CHANGES[band]
    change = board.math(formula)
    rows = [
        (decimal(section.poles[0]), *map(decimal, _images(desk, band, section.poles[0])))
        for section in ends(prototype.sections)
    ]
    claims = [board.equation(t.substitute(change, {"s": new}), old) for old, *news in rows for new in news]
    header = [board.say("Prototype pole $p$"), ("New pole",), ("and",)][: len(rows[0])]
    zeros = " The finite zeros move in the same way." * bool(prototype.zeros)
    if len(prototype.zeros) < len(prototype.poles):
        zeros += f" Each zero at infinity goes to {far}."
    board.define("H_a", "s", t.Call("H_p", (change,)))
    desk.step(
        "band-change",
        f"Put ${formula}$ in the place of $s$, to make it {band}. "
        f"{poles}.{zeros}{and_so_on(prototype.sections)}",
        table(header, rows, claims),
        board.equation(t.Call("H_a", (S,)), t.Call("H_p", (change,)), analog_tree(cascade)),
    )
    return cascade
