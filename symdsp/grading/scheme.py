"""How a teacher wants a problem marked: the parts asked, their points, rounding and partial credit."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from symdsp.base.errors import Refused, nearest
from symdsp.derivation.verdicts import PartVerdict

KEYS = ("ask", "points", "credit", "rounding")
WORKING = "working"
MISTAKES = (
    "sign", "missing-step", "wrong-side", "off-by-one", "missing-impulse", "signed-radius", "scale",
    "conjugate", "bit-reversed", "quadrant", "linear-for-circular", "ignored-initial-conditions",
    "no-prewarp", "not-closed-form",
)  # fmt: skip
_PARTIAL = 0.5


@dataclass(frozen=True)
class Scheme:
    """`points` is for the whole problem or by part. `credit` is the share that a mistake still earns."""

    ask: tuple[str, ...] = ()
    points: float | Mapping[str, float] | None = None
    credit: Mapping[str, float] = field(default_factory=dict)
    rounding: float | None = None

    @staticmethod
    def read(given: Mapping[str, Any]) -> Scheme:
        ask, points, credit = (given.get(key) for key in KEYS[:3])
        if isinstance(ask, str):
            ask = [name.strip() for name in ask.split(",")]
        if not isinstance(ask, list | tuple | None) or not all(isinstance(name, str) for name in ask or ()):
            raise Refused('ask lists the parts to answer, as in ask = ["X", "roc"].')
        if isinstance(points, Mapping):
            points = {str(name): _number(f"points.{name}", value) for name, value in points.items()}
        elif points is not None:
            points = _number("points", points)
        if not isinstance(credit, Mapping | None):
            raise Refused("credit gives the share that a mistake still earns, as in credit = { sign = 0.5 }.")
        shares = {
            str(name).replace("_", "-"): _number(f"credit.{name}", x, 1) for name, x in (credit or {}).items()
        }
        for name in shares.keys() - {*MISTAKES, "partial"}:
            raise Refused(
                f"There is no mistake '{name}' to give credit for. {nearest(name, (*MISTAKES, 'partial'))}"
            )
        return Scheme(tuple(dict.fromkeys(ask or ())), points, shares, _rounding(given.get("rounding")))

    def worth(self, parts: Collection[str]) -> dict[str, float]:
        if isinstance(self.points, Mapping):
            return {name: self.points.get(name, 1.0) for name in parts}
        return dict.fromkeys(parts, 1.0 if self.points is None else self.points / max(len(parts), 1))

    def scored(self, verdict: PartVerdict, points: float) -> PartVerdict:
        share = {"correct": 1.0, "partial": self.credit.get("partial", _PARTIAL)}.get(verdict.verdict, 0.0)
        if verdict.mistake and verdict.mistake in self.credit:
            share = self.credit[verdict.mistake]
            verdict = replace(verdict, verdict="partial" if share else "incorrect")
        return replace(verdict, score=share * points, points=points)


def _number(name: str, value: Any, most: float = math.inf) -> float:
    text = str(value).strip()
    try:
        number = float(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
    except ValueError:
        number = math.nan
    if not (0 <= number <= most and math.isfinite(number)):
        due = "0 or more" if most == math.inf else f"from 0 to {most:g}"
        raise Refused(f"{name} is a number, {due}, and not '{text[:40]}'.")
    return number


def _rounding(value: Any) -> float | None:
    if value is None or value is True:
        return None
    if value is False or str(value).strip().lower() in ("exact", "none", "false"):
        return 0.0
    try:
        return _number("rounding", value, 0.5)
    except Refused:
        raise Refused(
            f'rounding is "exact", or the share by which a number may be off, as in "1%"; not \'{value}\'.'
        ) from None
