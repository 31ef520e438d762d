"""Check a design against SciPy's, and against the specification as typed."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import Any

import numpy as np
from flint import acb, arb, arb_poly, ctx

from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.record import Check, Derivation
from symdsp.numeric.analog import is_sampled
from symdsp.numeric.arithmetic import SHARP_BALLS
from symdsp.numeric.evaluate import Evaluator
from symdsp.topics.specification import typed_frequencies

_EVALUATOR = Evaluator(numbers=SHARP_BALLS)
_PROTOTYPE_POINTS = np.array([0.02 + 0.3j, 0.03 + 0.95j, 0.05 + 1.4j, 0.6 - 0.2j])
_SLACK = 1e-9
_GRID = 512


def check_design(derivation: Derivation) -> list[Check]:
    design = _Design(derivation)
    bilinear = design.inputs["method"] == "bilinear"
    functions = "H(s) and H(z)" if bilinear else "H(s)"
    tests = [
        (design.has("order_exact"), "SciPy finds no lower order for these limits.", design.has_its_order),
        (True, f"SciPy's prototype, moved to this cutoff, has the same {functions}.", design.is_like_scipy),
        (not bilinear, "The recursion of H(z) gives the samples of the analog response.", design.is_sampled),
        (True, "The cutoff puts the gain where the problem wants it.", design.is_placed),
        (True, "The sections multiply out to b and a, and have the response of H(z).", design.has_its_arrays),
        (
            design.has("meets_spec"),
            "The gain on SciPy's grid gives the same verdict.",
            design.has_its_verdict,
        ),
    ]
    if design.has("order_exact") and design.inputs["order"]:
        tests[0] = (True, "Before rounding, the least order just meets both limits.", design.has_its_order)
    with ctx.workprec(256 if bilinear else 1920), np.errstate(all="ignore"):
        if not design.is_well_formed():
            return [Check("The order is a whole number as asked, and b, a and sos are arrays.", False)]
        return [Check(name, test()) for applies, name, test in tests if applies]


@dataclass(frozen=True)
class _Design:
    derivation: Derivation

    @property
    def inputs(self) -> Any:
        return self.derivation.inputs

    def has(self, name: str) -> bool:
        return any(part.name == name for part in self.derivation.parts)

    def tree(self, name: str) -> Node:
        value = self.derivation.formula(name)
        assert value is not None
        return value

    def array(self, name: str) -> Any:
        value = self.tree(name)
        return value.values if isinstance(value, t.Data) else None

    @cached_property
    def order(self) -> int:
        return round(_EVALUATOR.real(self.tree("order")))

    @cached_property
    def period(self) -> Node:
        T, fs = self.inputs["T"], self.inputs["fs"]
        if T and not t.free_names(T.tree):
            return T.tree
        return t.Div(t.Add((t.PI, t.PI)) if fs.unit == "rad/s" else t.ONE, fs.tree) if fs else t.ONE

    @cached_property
    def edges(self) -> dict[str, list[float]]:
        return {name: typed_frequencies(self.derivation, name) for name in ("wp", "ws", "cutoff")}

    @cached_property
    def analog_edges(self) -> dict[str, Any]:
        period, bilinear = _EVALUATOR.real(self.period), self.inputs["method"] == "bilinear"
        return {
            name: (2 * np.tan(np.array(edges) / 2) if bilinear else np.array(edges)) / period
            for name, edges in self.edges.items()
        }

    @cached_property
    def losses(self) -> dict[str, float]:
        """In decibels, by the name of their edge. A Butterworth cutoff stands for half the power."""
        found = dict.fromkeys(("wp", "ws"), 10 * math.log10(2))
        for edge, name in (("wp", "passband"), ("ws", "stopband")):
            if given := self.inputs[name]:
                value = _EVALUATOR.over(given.tree)[0].real
                found[edge] = abs(float(value if given.unit else 20 * value.log() / arb.const_log10()))
        return found

    @cached_property
    def is_inverted(self) -> bool:
        """Whether it is a highpass or bandstop filter."""
        given = [edges[-1] for edges in map(self.edges.get, ("wp", "cutoff", "ws")) if edges]
        if (self.edges["wp"] and self.edges["ws"]) or len(given) == 2:
            return given[0] > given[-1]
        return self.inputs["band"] in ("highpass", "bandstop")

    @cached_property
    def cutoffs(self) -> list[acb]:
        value = self.tree("analog_cutoff")
        return [_EVALUATOR.over(x)[0] for x in (value.items if isinstance(value, t.Samples) else (value,))]

    @cached_property
    def rounding(self) -> float:
        """How far edges that are doubles can move a gain or an order, for its size."""
        ends = np.unique([0, math.pi, *(edge for edges in self.edges.values() for edge in edges)])
        return float(_SLACK + 1e-14 * self.order**2 / max(np.diff(ends).min(), 1e-9))

    def is_well_formed(self) -> bool:
        asked = self.inputs["order"]
        whole = _EVALUATOR.real(self.tree("order")) == self.order >= 1
        arrays = all(self.array(name) is not None for name in ("b", "a", "sos"))
        return whole and arrays and (asked is None or _EVALUATOR.real(asked.tree) == self.order)

    def has_its_order(self) -> bool:
        from scipy import signal

        edges, family = self.analog_edges, self.inputs["family"]
        passing, stopping = (edges[name] if len(edges[name]) else edges["cutoff"] for name in ("wp", "ws"))
        inner, outer = (stopping, passing) if self.is_inverted else (passing, stopping)
        off_centre = len(inner) == 2 and outer is edges["cutoff"]
        centre = np.prod(outer if off_centre else inner) * (len(inner) == 2)
        ratio = min(abs(outer - centre / outer)) / max(abs(inner - centre / inner))
        ripples = [math.expm1(self.losses[name] * math.log(10) / 10) for name in ("wp", "ws")]
        grow = math.log if family == "butterworth" else math.acosh
        exact = _EVALUATOR.real(self.tree("order_exact"))
        if not math.isclose(
            exact * grow(ratio), grow(math.sqrt(ripples[1] / ripples[0])), rel_tol=self.rounding
        ):
            return False
        if self.inputs["order"] is not None:
            return True
        if off_centre:  # SciPy would be free to move the centre that the cutoffs fix
            passing, stopping = (ratio, 1.0) if self.is_inverted else (1.0, ratio)
        find = {"butterworth": signal.buttord, "chebyshev1": signal.cheb1ord, "chebyshev2": signal.cheb2ord}
        # Large, because SciPy's search for the best bandstop edges has an absolute tolerance.
        scale = 1e6 / np.max(passing)
        theirs = find[family](passing * scale, stopping * scale, *self.losses.values(), analog=True)[0]
        return bool(
            self.order == max(1, math.ceil(exact - 1e-12)) and self.order <= max(1, theirs) + _is_tie(exact)
        )

    def is_like_scipy(self) -> bool:
        from scipy import signal

        family, points = self.inputs["family"], _PROTOTYPE_POINTS
        if family == "butterworth":
            zeros, poles, gain = signal.buttap(self.order)
        elif family == "chebyshev1":
            zeros, poles, gain = signal.cheb1ap(self.order, self.losses["wp"])
        else:
            zeros, poles, gain = signal.cheb2ap(self.order, self.losses["ws"])
        wanted = gain * np.prod(points[:, None] - zeros, axis=1) / np.prod(points[:, None] - poles, axis=1)
        places = [self._unscaled(1 / acb(x) if self.is_inverted else acb(x)) for x in points]
        found = [_EVALUATOR.over(self.tree("analog"), s=places)]
        if self.inputs["method"] == "bilinear":
            scale = 2 / _EVALUATOR.over(self.period)[0]
            found.append(_EVALUATOR.over(self.tree("H"), z=[(scale + s) / (scale - s) for s in places]))
        tolerance = _SLACK + 1e-14 / min(self.losses.values())
        return all(np.allclose(values.astype(complex), wanted, rtol=tolerance, atol=0) for values in found)

    def _unscaled(self, x: acb) -> acb:
        """The s at which a lowpass or bandpass filter with these cutoffs is like the prototype at x."""
        if len(self.cutoffs) == 1:
            return x * self.cutoffs[0]
        low, high = self.cutoffs
        half = x * (high - low) / 2
        return half + (half**2 - low * high).sqrt()

    def is_sampled(self) -> bool | None:
        return is_sampled(_EVALUATOR, self.tree("analog"), self.tree("H"), self.period, self.period)

    def is_placed(self) -> bool:
        edges = self.analog_edges
        cutoffs = [float(cutoff.real) for cutoff in self.cutoffs]
        if len(edges["cutoff"]):
            return len(cutoffs) == len(edges["cutoff"]) and np.allclose(
                cutoffs, edges["cutoff"], self.rounding, 0
            )
        given = [name for name in ("wp", "ws") if len(edges[name])]
        name = given[0] if len(given) == 1 else f"w{self.inputs['match'][0]}"
        gains = abs(_EVALUATOR.over(self.tree("analog"), s=1j * edges[name]).astype(complex))
        centred = len(cutoffs) == 1 or math.isclose(
            np.prod(cutoffs), np.prod(edges[given[-self.is_inverted]])
        )
        worst = gains.min() if name == "wp" else gains.max()
        return centred and math.isclose(worst, 10 ** (-self.losses[name] / 20), rel_tol=self.rounding)

    def has_its_arrays(self) -> bool:
        sos = self.array("sos")
        for name, side in (("b", sos[:, :3]), ("a", sos[:, 3:])):
            whole, size = reduce(np.convolve, side), reduce(np.convolve, abs(side))
            given = self.array(name)
            given = np.pad(given, (0, max(0, len(whole) - len(given))))
            if len(given) != len(whole) or not np.all(abs(given - whole) <= 1e-12 * size + 1e-290):
                return False
        points = [acb(0, angle).exp() * radius for angle, radius in ((0.4, 1.3), (1.7, 1.1), (2.9, 1.6))]
        found = [math.prod((_section(row, point) for row in sos), start=acb(1)) for point in points]
        wanted = _EVALUATOR.over(self.tree("H"), z=points)
        return all(abs(x - y) < _SLACK * abs(y) for x, y in zip(found, wanted, strict=True))

    def has_its_verdict(self) -> bool:
        """SciPy's grid finds the worst places, and there H(z) is evaluated beyond the reach of rounding."""
        from scipy import signal

        named = self.derivation.meanings.get("omega_worst")
        witness = _EVALUATOR.real(named.body) if named else -1.0
        excess = -math.inf
        for name, first in (("wp", self.is_inverted), ("ws", not self.is_inverted)):
            edges, limit = self.edges[name], 10 ** (-self.losses[name] / 20)
            start = first != (len(edges) == 2)
            ends = [0, *edges, math.pi]
            for low, high in list(itertools.pairwise(ends))[start::2] if edges else ():
                grid = np.linspace(low * (1 + 1e-15), high * (1 - 1e-15), _GRID)
                response = getattr(signal, "freqz_sos", None) or signal.sosfreqz  # renamed in SciPy 1.15
                gains = abs(response(self.array("sos"), grid)[1])
                places = {grid[0], grid[-1], grid[gains.argmax()], grid[gains.argmin()]}
                exact = self._gains([*places, *[witness] * bool(grid[0] <= witness <= grid[-1])])
                excess = max(
                    excess, *((limit - min(exact), max(exact) - 1) if name == "wp" else (max(exact) - limit,))
                )
        return self.derivation.part("meets_spec").value is bool(excess <= _SLACK)

    def _gains(self, angles: Sequence[float]) -> list[float]:
        points = [acb(0, float(angle)).exp() for angle in angles]
        return [float(abs(value)) for value in _EVALUATOR.over(self.tree("H"), z=points)]


def _is_tie(order: float) -> bool:
    return abs(order - round(order)) < 1e-7


def _section(row: Any, point: acb) -> acb:
    top, bottom = (arb_poly(half[::-1].tolist()) for half in (row[:3], row[3:]))
    return top(point) / bottom(point)
