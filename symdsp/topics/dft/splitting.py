"""Why an FFT works, how its stages go on, and what it costs."""

from __future__ import annotations

from typing import Any

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.record import Equation, Table
from symdsp.topics.dft.butterflies import Plan
from symdsp.topics.dft.desk import Desk, Direction, cells, item

_MOST_SUMMED = 4096  # past this the split is stated in words, as checking its sums would take long


def explain(desk: Desk, plan: Plan, source: str, way: Direction) -> None:
    N, target = plan.N, item(way.target, way.outer)
    if way.is_inverse:
        desk.step(
            "fft.inverse",
            "The inverse DFT is $@definition$, where $W_N = e^(-j 2 pi/N)$. That is a DFT with the "
            "exponents negated, divided by @N at the end.",
            definition=t.Rel((target, desk.board.meanings[way.target].body), ("=",)),
            N=N,
        )
    if N == 1:
        desk.step(
            "fft.single", "One sample is its own DFT.", desk.equation(item(way.target, 0), item(source, 0))
        )
        return
    radix = plan.radices[0]
    words: dict[str, Any] = {
        "N": N,
        "p": radix,
        "rest": N // radix,
        "x": item(source, way.inner),
        "X": target,
    }
    if radix == N and N > 2:
        text = "@N is prime, so it cannot be split: the one stage is the defining sum itself."
        lines = [desk.equation(target, desk.board.meanings[way.target].body, over=way.outer)]
    elif plan.in_frequency:
        text = (
            "Fold the second half of $@x$ onto the first. As $W_N^(N/2) = -1$, the even and the odd $@X$ "
            "are then two @rest-point transforms, of the sum and of the twiddled difference."
        )
        lines = _in_frequency(desk, source, way)
    elif plan.is_radix_2:
        text = (
            "Split $@x$ into its even and odd samples, whose @rest-point transforms are $G$ and $H$. These "
            "repeat after @rest points and $W_N^(N/2) = -1$, so one product serves two outputs: a butterfly."
        )
        lines = _in_time(desk, source, way)
    else:
        text = "Since $@factored$, deal $@x$ out into @p sequences of @rest samples, and transform each."
        lines = [_dealt(desk, radix, source, way)]
    text += " Each shorter transform is split in the same way." * (
        len(plan.radices) > 2 or (plan.is_radix_2 and N > 2)
    )
    text += " Here $W_N = e^(-j 2 pi/N)$." * (not way.is_inverse)
    factored = t.Rel((b.number(N), t.Mul(tuple(map(b.number, plan.radices)))), ("=",))
    desk.step("fft.split", text, *(lines if N <= _MOST_SUMMED else ()), factored=factored, **words)


def _whole(desk: Desk, way: Direction, index: Node) -> Node:
    """The output before any division by N."""
    return b.mul(b.number(desk.size if way.is_inverse else 1), item(way.target, index))


def _short_dft(desk: Desk, way: Direction, samples: Node, length: int, index: Node) -> Node:
    twiddle = desk.twiddle(b.mul(b.number(way.sign), index, desk.m), length)
    return t.Bind("sum", b.mul(samples, twiddle), desk.m.name, (t.ZERO, b.number(length - 1)))


def _over_half(desk: Desk, way: Direction, *sides: Node) -> Equation:
    return desk.board.equation(*sides, span=(0, desk.size // 2 - 1), index=way.outer)


def _in_time(desk: Desk, source: str, way: Direction) -> list[Equation]:
    half, k, lines = desk.size // 2, t.Sym(way.outer), []
    for name, offset in (("G", 0), ("H", 1)):
        samples = item(source, b.add(b.mul(b.number(2), desk.m), b.number(offset)))
        body = _short_dft(desk, way, samples, half, k)
        desk.board.define(name, way.outer, body)
        lines.append(_over_half(desk, way, item(name, k), body))
    turned = b.mul(desk.twiddle(b.mul(b.number(way.sign), k)), item("H", k))
    for index, term in ((k, turned), (b.add(k, b.number(half)), b.neg(turned))):
        lines.append(_over_half(desk, way, _whole(desk, way, index), b.add(item("G", k), term)))
    return lines


def _in_frequency(desk: Desk, source: str, way: Direction) -> list[Equation]:
    half, k = desk.size // 2, t.Sym(way.outer)
    upper, lower = item(source, desk.m), item(source, b.add(desk.m, b.number(half)))
    difference = b.mul(b.sub(upper, lower), desk.twiddle(b.mul(b.number(way.sign), desk.m)))
    even = b.mul(b.number(2), k)
    return [
        _over_half(desk, way, _whole(desk, way, index), _short_dft(desk, way, samples, half, k))
        for index, samples in ((even, b.add(upper, lower)), (b.add(even, t.ONE), difference))
    ]


def _dealt(desk: Desk, radix: int, source: str, way: Direction) -> Equation:
    k, hand = t.Sym(way.outer), desk.board.dummy("l", "s", "v")
    samples = item(source, b.add(b.mul(b.number(radix), desk.m), hand))
    short = _short_dft(desk, way, samples, desk.size // radix, k)
    body = b.mul(desk.twiddle(b.mul(b.number(way.sign), hand, k)), short)
    whole = t.Bind("sum", body, hand.name, (t.ZERO, b.number(radix - 1)))
    return desk.equation(_whole(desk, way, k), whole, over=way.outer)


def pattern(desk: Desk, plan: Plan, way: Direction) -> None:
    """The stages of an FFT that is too large to write out."""
    if len(plan.stages) < 2:
        return
    rows = []
    for number, stage in enumerate(plan.stages, 1):
        stride = way.sign * plan.N // stage.block
        highest = (stage.radix - 1) * (stage.gap - 1)
        powers: list[Node] = [desk.twiddle(stride * r) for r in sorted({0, min(1, highest), highest})]
        powers[2:2] = [t.Elided(t.ZERO)] * (highest > 2)
        rows.append(cells(number, stage.radix, plan.N // stage.radix, stage.gap, t.Logic(",", tuple(powers))))
    # Line i holds the index with i's digits reversed, and the first lines differ only in the last digits.
    first = [_reversed(line, plan.radices) for line in range(6)]
    desk.step(
        "fft.pattern",
        "The @side is in @kind-reversed order, $@order$, and the stages follow one pattern.",
        Table(cells("stage", "radix", "butterflies", "lines apart", "twiddle factors"), tuple(rows)),
        implied=[desk.equation(desk.twiddle(plan.N // s.block), desk.root(s.block)) for s in plan.stages],
        side="output" if plan.in_frequency else "input",
        kind="bit" if plan.is_radix_2 else "digit",
        order=t.Logic(",", (*map(b.number, first), t.Elided(t.ZERO))),
    )


def _reversed(line: int, radices: list[int]) -> int:
    index = 0
    for radix in reversed(radices):
        line, digit = divmod(line, radix)
        index = index * radix + digit
    return index


def count(desk: Desk, plan: Plan) -> None:
    N, stages = b.number(plan.N), plan.radices
    products: Node
    sums: Node
    if plan.is_radix_2:
        text = (
            "Count the cost. A stage has @half butterflies, each with one complex multiplication and two "
            "additions, and the number of stages is $log2(N) = @stages$."
        )
        products, sums = (t.Mul((each, b.call("log2", N))) for each in (t.Div(N, b.number(2)), N))
    else:
        text = (
            "Count the cost. A stage of radix $p$ takes $p - 1$ complex multiplications and additions for "
            "each line. Radix 2 needs only half of the multiplications, as its two outputs share a product."
        )
        each_stage = [t.Mul((N, b.number(radix - 1))) for radix in stages]
        halved = (
            t.Div(N, b.number(2)) if p == 2 else cost for p, cost in zip(stages, each_stage, strict=True)
        )
        products, sums = b.add(*halved), b.add(*each_stage)
    desk.step(
        "fft.count",
        text,
        desk.equation(products, plan.multiplications, remark=("multiplications",)),
        desk.equation(sums, plan.additions, remark=("additions",)),
        desk.equation(t.Pow(N, b.number(2)), plan.N**2, remark=("multiplications by the definition",)),
        half=plan.N // 2,
        stages=len(stages),
    )
