"""The DFT and its inverse, bin by bin from the defining sum."""

from __future__ import annotations

from collections.abc import Sequence

from symdsp.algebra.phasors import Number
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.record import Equation, Line, Table
from symdsp.topics.dft import numbers
from symdsp.topics.dft.desk import FORWARD, Desk, Direction, cells, chain, item

_MOST_WORKED, _MOST_TWIDDLES = 8, 16


def transformed(desk: Desk, values: Sequence[Number], way: Direction = FORWARD) -> list[Number]:
    field, N = desk.field, desk.size
    live = [(n, value) for n, value in enumerate(values) if value]
    sums = [sum((v * field.twiddle(way.sign * k * n, N) for n, v in live), field.zero) for k in range(N)]
    return [value / N for value in sums] if way.is_inverse else sums


def is_real(values: Sequence[Number]) -> bool:
    return not any(value - value.conjugate() for value in values)


def twiddle_table(desk: Desk, exponents: Sequence[int]) -> Table:
    rows, claims = [], []
    for exponent in exponents:
        angle = desk.math("e^(@angle)", angle=_angle(desk, exponent))
        forms = desk.forms(desk.field.twiddle(exponent, desk.size))
        rows.append(cells(desk.twiddle(exponent), angle, chain(forms)))
        claims.append(desk.equation(desk.twiddle(exponent), angle, *forms))
    return Table(cells("twiddle factor", "polar form", "value"), tuple(rows), tuple(claims))


def _angle(desk: Desk, exponent: int) -> Node:
    return desk.board.write(desk.board.exact(desk.math("-j 2 pi @r/N", r=exponent)))


def work(desk: Desk, source: str, values: Sequence[Number], way: Direction) -> list[Number]:
    """Write out the sums. The target must already have its meaning."""
    N, results = desk.size, transformed(desk, values, way)
    symmetric = N > 4 and is_real(values)
    needed = N // 2 + 1 if symmetric else N
    worked = needed if needed <= _MOST_WORKED else 3
    live = [n for n, value in enumerate(values) if value]
    used = sorted({k * n % N for k in range(worked) for n in live} - {0})
    if used and N <= _MOST_TWIDDLES:
        desk.step(
            "dft.twiddles",
            "Since $W_N^N = 1$, an exponent counts only modulo @N. These powers are needed.",
            twiddle_table(desk, [way.sign * exponent for exponent in used]),
            N=N,
        )
    desk.step(
        "dft.bins",
        "Put in each $@i$ in turn" + ("." if len(live) == N else ", leaving out the samples that are zero."),
        *(_bin(desk, values, results[k], k, way) for k in range(worked)),
        i=t.Sym(way.outer),
    )
    if worked < needed:
        rest = desk.table(way.outer, {way.target: results[worked:needed]}, worked)
        desk.step("dft.other-bins", "The next ones go the same way.", rest)
    if symmetric:
        _mirror(desk, source, results, way)
    return results


def _bin(desk: Desk, values: Sequence[Number], result: Number, k: int, way: Direction) -> Equation:
    N = desk.size
    live = [(desk.shown(value), way.sign * (k * n % N)) for n, value in enumerate(values) if value]
    sides = [[b.mul(value, desk.twiddle(r)) if r else value for value, r in live]]
    factors = [desk.shown(desk.field.twiddle(r, N)) for _, r in live]
    if all(t.size(factor) < 14 and not _is_rounded(factor) for factor in factors):
        sides.append([_times(value, factor) for (value, _), factor in zip(live, factors, strict=True)])
    sums = [numbers.total(terms) for terms in sides]
    if way.is_inverse and N > 1:
        sums = [numbers.product(b.div(t.ONE, b.number(N)), each) for each in sums]
    return desk.equation(item(way.target, k), *sums, *desk.forms(result))


def _is_rounded(node: Node) -> bool:
    return any(isinstance(part, t.Num) and part.approximate for part in t.walk(node))


def _times(value: Node, factor: Node) -> Node:
    if isinstance(value, t.Neg):
        return b.neg(_times(value.operand, factor))
    if factor in (t.J, t.Neg(t.J)) and isinstance(value, t.Num | t.Sym | t.Add):
        return b.mul(factor, value)
    return b.mul(value, factor)


def _mirror(desk: Desk, source: str, results: Sequence[Number], way: Direction) -> None:
    N, name = desk.size, way.target
    upper = range(N // 2 + 1, N)
    lines: list[Line] = [
        desk.equation(item(name, k), b.call("conj", item(name, N - k)), *desk.forms(results[k]))
        for k in (upper if len(upper) <= _MOST_WORKED else (*upper[:2], N - 1))
    ]
    desk.step(
        "dft.symmetry",
        "$@x$ is real, so the rest are conjugates: $@mirrored = conj(@X)$.",
        *lines,
        x=item(source, way.inner),
        mirrored=item(name, b.sub(b.number(N), t.Sym(way.outer))),
        X=item(name, way.outer),
    )
