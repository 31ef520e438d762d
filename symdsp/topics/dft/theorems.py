"""A property of the DFT: proved in general, applied to the given sequences, and confirmed directly."""

from __future__ import annotations

from typing import Any

from sympy import Expr

from symdsp.algebra.phasors import Number
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import LimitExceeded, Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.record import Equation
from symdsp.notation.inputs.values import Typed
from symdsp.numeric.evaluate import Meaning
from symdsp.topics.dft import numbers
from symdsp.topics.dft.desk import MOST_EXACT, Desk, item
from symdsp.topics.dft.direct import is_real, transformed
from symdsp.topics.dft.framing import Frame
from symdsp.topics.dft.properties import PROPERTIES, Given, Property
from symdsp.topics.dft.signals import Signal, length
from symdsp.topics.dft.theorem_checks import check
from symdsp.topics.dft.transform import draw_samples, stated

__all__ = ["check", "derive"]


def derive(board: Board, name: str, x: Typed, y: Typed | None, by: Typed | None, N: Typed | None) -> None:
    rule = PROPERTIES.get(name)
    if rule is None and name != "parseval":
        raise Refused(f"The DFT has no {name} property. Choose from: {', '.join(PROPERTIES)}, parseval.")
    if y is None and rule and rule.takes_y and name != "correlation":
        raise Refused(f"The {name} property is about two sequences. Give y as well.")
    if y is not None and rule and not rule.takes_y:
        raise Refused(f"The {name} property is about one sequence. Leave y out.")
    amounts = _amounts(board, name, rule, by)
    typed = {"x": x} | ({"y": y or x} if y or name == "correlation" else {})
    signals = [Signal(board, letter, each.tree) for letter, each in typed.items()]
    size = length(board, N, signals)
    if size > MOST_EXACT:
        raise LimitExceeded(f"A property is worked exactly, and the limit is {MOST_EXACT} points. Use fewer.")
    frames = [Frame(signal, size) for signal in signals]
    values = [frame.exact() for frame in frames]
    desk = Desk(board, size, [*amounts, *(value for each in values for value in each)])
    board.question = board.say(
        "Prove @title for the DFT, and apply it to @given with $N = @N$.",
        title=rule.title if rule else "Parseval's relation",
        given=[stated(letter, each.tree) for letter, each in typed.items()],
        N=size,
    )
    samples = {}
    for letter, frame, each in zip(typed, frames, values, strict=True):
        frame.explain(desk, each)
        samples[letter] = desk.lifted(each)
        samples[letter.upper()] = transformed(desk, samples[letter])
    _define_transforms(desk, frames)
    shift = int(amounts[0]) if rule and rule.by == "shift" else 0
    given = Given(desk.field, dict(samples), desk.lifted(amounts), shift)
    if rule is None:
        _parseval(desk, given)
    else:
        _apply(desk, name, rule, given, amounts)


def _amounts(board: Board, name: str, rule: Property | None, by: Typed | None) -> list[Expr]:
    """The weights or the shift."""
    if rule is None or rule.by is None:
        if by is not None:
            raise Refused(f"The {name} property takes no 'by'. Leave it out.")
        return []
    items = () if by is None else by.tree.items if isinstance(by.tree, t.Samples) else (by.tree,)
    values = [board.exact(each) for each in items]
    if rule.by == "weights" and (
        len(values) != 2 or any(t.free_names(each) & {"n", "k", "z"} for each in items)
    ):
        raise Refused("Linearity needs its two weights, as in by = [2, 3].")
    if rule.by == "shift" and (len(values) != 1 or not values[0].is_Integer):
        raise Refused("A circular shift moves by a whole number of places. Give one, as in by = 2.")
    return values


def _define_transforms(desk: Desk, frames: list[Frame]) -> None:
    """The templates say x and y, which stand for the wrapped sequences where there are any."""
    for frame in frames:
        desk.define_transform(frame.signal.name.upper(), frame.name)
    desk.aliases = {frame.signal.name: frame.name for frame in frames if frame.wraps}


def _show_transforms(desk: Desk, given: Given) -> None:
    spectra = {name: given.samples[name] for name in "XY" if name in given.samples}
    text = "For this problem, take the @N-point DFT of " + (
        "each sequence." if len(spectra) > 1 else "$x[n]$."
    )
    desk.step("dft.property.transforms", text, desk.table("k", spectra), N=desk.N)


def _letters(desk: Desk, rule: Property, amounts: list[Expr]) -> tuple[dict[str, Any], dict[str, Any]]:
    """What the holes stand for in the proof, and in this problem."""
    board = desk.board
    choices = {
        "weights": {"a": ("a", "alpha", "A"), "b": ("b", "beta", "B")},
        "shift": {"l": ("l", "d", "s")},
    }
    general: dict[str, Node] = {}
    particular: dict[str, Node] = {}
    for (hole, names), amount in zip(choices.get(rule.by or "", {}).items(), amounts, strict=True):
        general[hole], particular[hole] = t.Sym(letter := board.fresh(*names)), board.write(amount)
        board.meanings[letter] = Meaning(particular[hole])
    return general, particular


def _apply(desk: Desk, name: str, rule: Property, given: Given, amounts: list[Expr]) -> None:
    rule = rule.with_indices(desk.m.name, desk.board.dummy("r", "q", "v").name)
    general, particular = _letters(desk, rule, amounts)
    formed = desk.line(f"g[n] = {rule.time}", "n", **particular)
    desk.board.question += desk.board.say(" Find the DFT of @g.", g=t.Rel(formed.sides, formed.operators))
    _prove(desk, rule, general)
    _show_transforms(desk, given)
    G = [rule.in_frequency(given, k) for k in range(given.N)]
    g = [rule.in_time(given, n) for n in range(given.N)]
    desk.step(
        "dft.property.apply",
        "The property gives $G[k]$ with no further transform.",
        desk.line(f"G[k] = {rule.frequency}", "k", **particular),
        desk.table("k", {"G": G}),
    )
    desk.step(
        "dft.property.confirm",
        "To confirm it, form $g[n]$ itself and take its DFT by the definition. The values are the same.",
        formed,
        desk.table("n", {"g": g}),
        *(_directly(desk, g, value, k) for k, value in enumerate(transformed(desk, g)[:4])),
    )
    if name in ("conjugation", "real-part") and is_real(given.samples["x"]):
        desk.step(
            "dft.property.real",
            "Here $x[n]$ is real, so $G$ is $X$. Such a DFT has an even real part and magnitude, and an odd "
            "imaginary part and phase.",
            desk.line("X[k] = conj(X[mod(-k, N)])", "k"),
        )
    desk.answer("result", item("G", "k"), G)
    draw_samples(desk, "G", G, "k")


def _directly(desk: Desk, g: list[Number], value: Number, k: int) -> Equation:
    live = ((desk.shown(each), k * n % len(g)) for n, each in enumerate(g) if each)
    terms = [b.mul(each, desk.twiddle(r)) if r else each for each, r in live]
    return desk.equation(item("G", k), numbers.total(terms), desk.shown(value))


def _prove(desk: Desk, rule: Property, letters: dict[str, Any]) -> None:
    desk.general = True
    time = desk.math(rule.time, **letters)
    desk.board.define("g", "n", time)
    desk.define_transform("G", "g")
    claim = desk.say(
        f"In general, with $W_N = e^(-j 2 pi/N)$, the DFT of $g[n] = @time$ is $G[k] = {rule.frequency}$.",
        time=time,
        **letters,
    )
    with desk.board.under("dft.property.proof", claim):
        start = desk.line("G[k] = sum(@time W_N^(k n), n=0..N-1)", "k", time=time)
        desk.step("dft.property.definition", "Put $g[n]$ into the definition.", start)
        for place, (text, form) in enumerate(rule.proof, 1):
            closing = f" = {rule.frequency}" * (place == len(rule.proof))
            desk.step(
                "dft.property.move", text, desk.line(f"G[k] = {form}{closing}", "k", **letters), **letters
            )
    desk.general = False


def _parseval(desk: Desk, given: Given) -> None:
    two = "y" in given.samples
    other = "y" if two else "x"
    time = "sum(x[n] conj(y[n]), n=0..N-1)" if two else "sum(|x[n]|^2, n=0..N-1)"
    frequency = "(1/N) sum(X[k] conj(Y[k]), k=0..N-1)" if two else "(1/N) sum(|X[k]|^2, k=0..N-1)"
    desk.general = True
    with desk.board.under("dft.property.proof", desk.say(f"In general, ${time} = {frequency}$.")):
        inverse = "(1/N) sum(X[k] W_N^(-k n), k=0..N-1)"
        desk.step(
            "dft.property.move",
            "Write the factor $x[n]$ as the inverse DFT of $X$, with $W_N = e^(-j 2 pi/N)$.",
            desk.line(f"{time} = sum(conj({other}[n]) {inverse}, n=0..N-1)"),
        )
        desk.step(
            "dft.property.move",
            "Change the order of the sums. The inner one is then the conjugate of a DFT.",
            desk.line(
                f"{time} = (1/N) sum(X[k] conj(sum({other}[n] W_N^(k n), n=0..N-1)), k=0..N-1) = {frequency}"
            ),
        )
    desk.general = False
    _show_transforms(desk, given)
    bins = [given("X", k) * given.star(other.upper(), k) for k in range(given.N)]
    samples = [given("x", n) * given.star(other, n) for n in range(given.N)]
    result = given.total(bins.__getitem__) / given.N
    over_bins = b.mul(desk.math("1/N"), numbers.total([desk.shown(each) for each in bins]))
    over_samples = numbers.total([desk.shown(each) for each in samples])
    desk.step(
        "dft.property.apply",
        "Sum over the bins.",
        desk.equation(desk.math(frequency), over_bins, *desk.forms(result)),
    )
    desk.step(
        "dft.property.confirm",
        "To confirm it, sum over the samples.",
        desk.equation(desk.math(time), over_samples, desk.shown(given.total(samples.__getitem__))),
    )
    desk.board.answer("result", desk.math(time), desk.exact(result), desk.forms(result)[1:])
    draw_samples(desk, "X", given.samples["X"], "k")
