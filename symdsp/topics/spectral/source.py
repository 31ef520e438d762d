"""The samples to analyse, from a formula, a list, an array or a file."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
from flint import ctx
from sympy import Expr

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import LimitExceeded, Refused
from symdsp.base.progress import batches
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.record import Text
from symdsp.derivation.signals import normal_form
from symdsp.notation.inputs.samples import Recorded, require_points
from symdsp.notation.inputs.sequences import footprint
from symdsp.notation.inputs.values import Typed
from symdsp.numeric.evaluate import Evaluator, Meaning
from symdsp.recordings.recording import BLOCK, Array, Recording

Samples = Array | Recording
MOST_IN_BALLS = 2**16


class Source:
    """x[n] from n = 0 on. `known` are the lengths that a formula may name."""

    def __init__(self, board: Board, x: Typed, rate: Expr | None, known: Mapping[str, int | None]) -> None:
        self.board, self.typed, self.rate = board, x, rate
        self.recording = x.recording if isinstance(x, Recorded) else None
        self.unread = isinstance(x, Recorded) and x.unread
        self.is_list = isinstance(x.tree, t.Samples | t.Data)
        self.tree = self._in_numbers(x.tree, known)
        if isinstance(self.tree, t.Samples) and self.tree.start:
            board.warn(f"x starts at n = {self.tree.start}. Here n is counted from its first sample.")
            self.tree = t.Samples(self.tree.items, 0)
        if not self.unread:
            board.define("x", "n", with_clean_signs(self.tree))
        if rate is not None:
            board.meanings["f_s"] = Meaning(board.write(rate))

    def _in_numbers(self, tree: Node, known: Mapping[str, int | None]) -> Node:
        board, names = self.board, t.free_names(tree)
        values: dict[str, Node] = {name: b.number(value) for name, value in known.items() if value}
        if names & {"t", "T", "f_s"}:
            if self.rate is None:
                raise Refused("This formula is in terms of time, so give the sampling rate fs.")
            rate = board.write(self.rate)
            values |= {"t": t.Div(b.N, rate), "T": t.Div(t.ONE, rate), "f_s": rate}
        if unknown := sorted(names - values.keys() - {"n"}):
            raise Refused(f"The spectrum is worked in numbers, so put a number for {', '.join(unknown)}.")
        for name in names - {"n"}:
            board.scope.symbols.pop(name, None)
        for call in noise_in(tree):
            if "n" not in t.free_names(call.args[0]) or any(map(t.free_names, call.args[1:])):
                raise Refused("Noise takes the index n, and then a seed: write noise[n], or noise[n, 7].")
        return t.substitute(tree, values) if names - {"n"} else tree

    @property
    def length(self) -> int | None:
        """How many samples there are. None for a formula that does not end."""
        if self.recording is not None:
            return len(self.recording)
        if isinstance(self.tree, t.Samples | t.Data):
            return len(self.tree.items if isinstance(self.tree, t.Samples) else self.tree.values)
        evaluator = Evaluator(meanings=self.board.meanings).quick
        edges = evaluator.edges(self.tree, "n")
        if not edges or edges[-1] < 0:
            return None
        near = np.unique(np.add.outer(edges, np.arange(-40, 41)))
        live = near[evaluator.over(self.tree, n=near) != 0]
        ends = len(live) and 0 <= live[-1] <= edges[-1] + 1 and self._vanishes_after(int(live[-1]))
        if ends and live[0] < 0 and live[0] >= edges[0] - 1:
            self.board.warn("x has samples before n = 0, and they are left out.")
        if not ends:
            return None
        # Zeros that were typed count, as in 1 for n = 0, 1; 0 for n = 2, 3.
        last = near[evaluator.over(footprint(self.tree), n=near) != 0].max(initial=live[-1])
        return int(last if last <= edges[-1] + 1 else live[-1]) + 1

    def _vanishes_after(self, last: int) -> bool:
        try:
            return normal_form(self.board, self.tree).right_tail.modes == ()
        except Refused:
            far = last + 1 + np.arange(4096)
            return not Evaluator().quick.over(self.tree, n=far).any()

    def total(self, wanted: int | None, name: str) -> int:
        """`wanted`, if there are that many samples, or else all of them."""
        have = self.length
        if wanted is None and have is None:
            raise Refused(f"x has no last sample, so give {name}, the number of samples to take.")
        if wanted and have and self.is_list and wanted > have:
            raise Refused(
                f"{name} = {wanted:,} is longer than the signal, which has {have:,} samples. Make {name} "
                "smaller; to pad with zeros, raise N."
            )
        return wanted or have or 0

    def samples(self, total: int) -> Samples:
        """At least `total` samples. A long recording stays in its file."""
        if self.unread and self.recording is not None:
            return self.recording
        if isinstance(self.tree, t.Data):
            return np.asarray(self.tree.values)
        require_points(total)
        evaluator, x = Evaluator(meanings=self.board.meanings).quick, b.call("x", b.N)
        values = np.empty(total, complex)
        for start, stop in batches("Sampling", total, BLOCK):
            values[start:stop] = evaluator.over(x, n=np.arange(start, stop))
            if not (finite := np.isfinite(values[start:stop])).all():
                whole = ", and give noise a whole index and seed" * bool(noise_in(self.tree))
                raise Refused(
                    f"x has no finite value at n = {start + int(np.argmin(finite))}. Check for a division "
                    f"by zero or a value past 1e308{whole}."
                )
        places = np.unique(np.linspace(0, total - 1, 48).astype(int))
        precise, allowed = self._precisely(places), 1e-11 if total <= MOST_IN_BALLS else 1e-7
        if np.abs(precise - values[places]).max() > allowed * np.abs(precise).max():
            # Doubles make sin(πn) a wave of their rounding, and lose the phase of cos(n⁵).
            if total > MOST_IN_BALLS:
                raise LimitExceeded(
                    "This formula loses its digits in floating point, and the limit for sampling it more "
                    f"precisely is {MOST_IN_BALLS:,} samples. Take fewer, or simplify it."
                )
            values = self._precisely(np.arange(total))
        # Rounding leaves (−1)ⁿ an imaginary part that grows with n.
        is_real = np.abs(values.imag).max() <= 1e-15 * (total + 8) * np.abs(values.real).max()
        return np.ascontiguousarray(values.real) if is_real else values

    def _precisely(self, places: Array) -> Array:
        return in_balls(Evaluator(meanings=self.board.meanings), b.call("x", b.N), places)

    def array(self, total: int) -> Array:
        require_points(total)
        samples = self.samples(total)
        return samples.whole(total) if isinstance(samples, Recording) else samples[:total]

    @property
    def named(self) -> Text:
        """The signal, for the question."""
        say = self.board.say
        at = say(", sampled at @rate Hz", rate=self.board.write(self.rate)) if self.rate is not None else ()
        if self.recording is not None:
            return (f"{self.recording.origin} ({len(self.recording):,} samples)", *at)
        label = "x(t)" if "t" in t.free_names(self.typed.tree) else "x[n]"
        return (*say(f"${label} = @tree$", tree=self.typed.tree), *at)

    def explain(self) -> None:
        board, names = self.board, t.free_names(self.typed.tree)
        if "t" in names:
            board.step(
                "spectral.sample",
                "Sampling puts $t = n/f_s$. Any frequency above $f_s/2$ is folded back below it.",
                board.equation(board.math("x[n]"), self.tree),
            )
        if noise_in(self.tree):
            board.step(
                "spectral.noise",
                "Here $noise[n]$ is white Gaussian noise of mean 0 and variance 1, so its true power "
                "spectrum is 1 at every frequency. Its samples are the same on every run; $noise[n, 1]$ "
                "is another draw.",
            )


def in_balls(evaluator: Evaluator, formula: Node, places: Array) -> Array:
    with ctx.workprec(256):
        balls = evaluator.over(formula, n=places)
    return np.array([0j if ball.is_finite() and ball.contains(0) else complex(ball) for ball in balls])


def noise_in(tree: Node) -> list[t.Call]:
    return [node for node in t.walk(tree) if isinstance(node, t.Call) and node.name == "noise"]


def with_clean_signs(tree: Node) -> Node:
    """The sign of a sinusoid as cases, so that rounding does not decide it at a zero crossing."""
    tree = t.map_children(tree, with_clean_signs)
    inner = tree.args[0] if isinstance(tree, t.Call) and tree.name == "sign" else None
    if not (isinstance(inner, t.Call) and inner.name in ("sin", "cos")):
        return tree
    return t.Cases((t.ONE, t.Neg(t.ONE)), tuple(t.Rel((inner, t.ZERO), (side,)) for side in "><"), t.ZERO)


def is_complex(samples: Samples) -> bool:
    return samples.is_complex if isinstance(samples, Recording) else bool(np.iscomplexobj(samples))


def require_in_range(values: Array) -> None:
    if not np.isfinite(values).all():
        raise LimitExceeded("The values here pass 1e308, the limit of floating point. Scale the input down.")
