"""Fit a sequence into N points: pad it, cut it, or wrap it round."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import sympy as sp
from sympy import Expr

from symdsp.algebra.symbols import ZERO
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import LimitExceeded
from symdsp.base.tree import Node
from symdsp.derivation.record import Line
from symdsp.topics.dft.desk import Desk, item
from symdsp.topics.dft.signals import Array, Signal

_MOST_WRAPPED = 4096
_LONGEST_LISTED = 32


@dataclass(frozen=True)
class Frame:
    """The N samples that stand for a signal. With `periodic`, a long signal is wrapped and not cut."""

    signal: Signal
    N: Expr
    periodic: bool = False
    index: str = "n"

    @property
    def wraps(self) -> bool:
        if self.signal.extent is None:
            return False
        first, last = self.signal.extent
        facts = self.signal.board.facts
        if self.periodic:
            return bool(facts.less(first, ZERO) or facts.at_most(self.N, last))
        return bool(facts.less(first, ZERO)) and facts.less(last - first, self.N) is not False

    @property
    def name(self) -> str:
        return f"{self.signal.name}_p" if self.wraps else self.signal.name

    def _periods(self) -> tuple[int, int]:
        """The first and last period that the signal reaches into."""
        if not self.wraps or self.signal.extent is None:
            return 0, 0
        first, last = (end // self.N for end in self.signal.extent)
        return (int(first), int(last)) if first.is_Integer and last.is_Integer else (-1, 0)

    def exact(self) -> list[Expr]:
        (first, last), N = self._periods(), int(self.N)
        if (last - first) * N > _MOST_WRAPPED:
            raise LimitExceeded(f"The limit for wrapping exactly is {_MOST_WRAPPED} samples. Use a larger N.")
        values = self.signal.exact(first * N, last * N + N - 1)
        return [sp.Add(*values[k::N]) for k in range(N)]

    def array(self) -> Array:
        (first, last), N = self._periods(), int(self.N)
        if self.wraps:
            self.signal.span("Wrapping")
        values = self.signal.array(first * N, last * N + N - 1)
        return values if first == last else np.sum(values.reshape(-1, N), axis=0)

    def explain(self, desk: Desk, values: list[Expr] | None = None) -> None:
        """Say how the N samples come about, and list them if they are not simply those that were typed."""
        signal, facts = self.signal, desk.board.facts
        first, last = signal.extent or (ZERO, sp.oo)
        words = {"x": item(signal.name, self.index), "i": t.Sym(self.index), "N": self.N}
        listed = [self._listing(desk, values)] if values and len(values) <= _LONGEST_LISTED else []
        if self.wraps:
            self._explain_wrapping(desk, listed, facts.at_most(self.N, last - first) is True)
            return
        cut = facts.less(first, ZERO) or facts.at_most(self.N, last)
        repeats = signal.extent is None and signal.period and (self.N / signal.period).is_integer
        if cut and not repeats and (signal.extent or self._is_gated()):
            desk.board.warn(
                f"{signal.name} has samples outside {self.index} = 0 … {self.N - 1}, and they are left out."
            )
        if signal.is_list and not cut and last + 1 != self.N and self.N.is_Integer:
            desk.step("dft.pad", "Pad $@x$ with zeros to @N points.", *listed, **words)
        elif signal.is_list and cut:
            desk.step("dft.cut", "Only $0 <= @i <= N - 1$ counts, so cut $@x$ there.", *listed, **words)
        elif listed and (not signal.is_list or first != 0):
            desk.step("dft.samples", "Write out $@x$ for $0 <= @i <= N - 1$.", *listed, **words)

    def _is_gated(self) -> bool:
        """An endless formula with no step in it, such as cos(πn/4), is meant for 0 … N − 1 alone."""
        gates = (part for part in t.walk(self.signal.tree) if isinstance(part, t.Call | t.Cases))
        return any(isinstance(gate, t.Cases) or gate.name in t.GATES for gate in gates)

    def _explain_wrapping(self, desk: Desk, listed: list[Line], overlaps: bool) -> None:
        name, index = self.signal.name, t.Sym(self.index)
        first, last = self._periods()
        copy = item(name, b.add(index, b.mul(desk.board.node(self.N), desk.m)))
        copies = t.Bind("sum", copy, desk.m.name, (b.number(first), b.number(last)))
        desk.board.define(self.name, self.index, copies)
        if overlaps:
            desk.board.warn(
                f"{name} is longer than N = {self.N}, so it is wrapped round and overlaps itself."
            )
        elif not self.periodic:
            desk.board.warn(f"{name} starts before {self.index} = 0, so those samples wrap round to the end.")
        desk.step(
            "dft.wrap",
            "Indices count modulo @N here, so move each sample of $@x$ into $0 <= @i <= N - 1$ by whole "
            "periods" + (". Samples that land together add up, which is aliasing." if overlaps else "."),
            desk.equation(item(self.name, index), copies, over=self.index),
            *listed,
            x=item(name, index),
            i=index,
            N=self.N,
        )

    def _listing(self, desk: Desk, values: list[Expr]) -> Line:
        lifted = desk.lifted(values)
        if self.index != "n":
            return desk.table(self.index, {self.name: lifted})
        written: Node = t.Samples(tuple(map(desk.shown, lifted)), 0)
        return desk.equation(item(self.name, "n"), written, over="n")
