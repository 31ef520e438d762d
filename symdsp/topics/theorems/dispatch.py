"""Hand a theorem to the chapter of its transform."""

from __future__ import annotations

from symdsp.derivation.board import Board
from symdsp.derivation.record import Check, Derivation
from symdsp.derivation.task import load
from symdsp.notation.inputs.values import Typed

_HOMES = {
    "z": f"{__package__}.of_z",
    "dtft": "symdsp.topics.dtft.theorems",
    "dft": "symdsp.topics.dft.theorems",
}


def derive(
    board: Board, name: str, x: Typed, transform: str, y: Typed | None, by: Typed | None, N: Typed | None
) -> None:
    load(f"{_HOMES[transform]}:derive")(board, name, x, y, by, N)


def check(derivation: Derivation) -> list[Check]:
    return load(f"{_HOMES[derivation.inputs['transform']]}:check")(derivation)
