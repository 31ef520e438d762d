"""The classical solution: characteristic roots, a trial particular solution, and then the constants."""

from __future__ import annotations

from dataclasses import dataclass

import sympy as sp
from sympy import Expr

from symdsp.algebra.formula import Formula, Wave
from symdsp.algebra.polynomial import UNIT
from symdsp.algebra.ratio import Taps
from symdsp.algebra.scalars import total
from symdsp.algebra.sequence import Sequence
from symdsp.algebra.summation import particular, resonance
from symdsp.algebra.symbols import ZERO, n
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.record import Line, Text
from symdsp.derivation.signals import simplest_form
from symdsp.notation.sequences import write_formula, write_piece, write_wave
from symdsp.notation.transforms import in_powers, pole_factors
from symdsp.topics.systems.equation import shifted
from symdsp.topics.systems.recurrence import Drive, Recurrence, State, trial_shapes
from symdsp.topics.ztransform.factoring import describe_roots

_LARGEST_SHOWN = 150


@dataclass(frozen=True)
class Problem:
    """`y` names the unknown, and `state` holds as many consecutive samples as the order."""

    board: Board
    y: str
    recurrence: Recurrence
    drive: Drive
    state: State
    start: int

    def sample(self, index: int | Expr) -> t.Call:
        return t.Call(self.y, (self.board.node(index),), square=True)

    def steady_response(self) -> Formula:
        return particular(self.recurrence.taps, self.drive.steady)

    def late_response(self) -> Sequence:
        return Sequence.sum(map(self.recurrence.switched_on, self.drive.late))


def _linear(board: Board, weights: list[Expr], names: list[Node]) -> Node:
    return b.elide(board.write.weighted(zip(weights, names, strict=True)))


def homogeneous_steps(problem: Problem, names: list[Node]) -> Node:
    """Write the roots and the form that they give, with these names for its constants."""
    board, recurrence = problem.board, problem.recurrence
    if not recurrence.order:
        return t.ZERO
    root = board.dummy("lambda", "r", "q")
    factored = t.substitute(pole_factors(board.write, recurrence.roots, "z"), {"z": root})
    polynomial = in_powers(board.write, recurrence.taps.reversed(), root)
    board.step(
        "difference.characteristic",
        board.say(
            "With no input, try $@y = @root^n$. It is a solution if @root is a root of the "
            "characteristic polynomial@alone. @roots",
            y=problem.sample(n),
            root=root,
            alone=board.say(" @p", p=polynomial) if polynomial == factored else "",
            roots=describe_roots(board, recurrence.roots, "root"),
        ),
        *[board.equation(polynomial, factored)] * (len(recurrence.roots) <= 8),
    )
    form = b.elide(
        [
            b.mul(name, write_formula(board.write, shape))
            for name, shape in zip(names, recurrence.basis, strict=True)
        ]
    )
    homogeneous = board.define(f"{problem.y[0]}_h", "n", form)
    notes = " A repeated root brings factors of $n$." * any(root.order > 1 for root in recurrence.roots)
    notes += " A conjugate pair brings a cosine and a sine, with its modulus as their base." * any(
        len(shape.modes) > 1 for shape in recurrence.basis
    )
    board.step(
        "difference.homogeneous",
        "The homogeneous solution has a term for each root." + notes,
        board.equation(homogeneous, form),
        implied=[board.equation(shifted(board, homogeneous.name, Taps.from_polynomial(recurrence.taps)), 0)],
    )
    return homogeneous


def _like_terms(formula: Formula) -> dict[Wave, Expr]:
    """The coefficient of each nᵏ times an exponential or sinusoid."""
    return {
        Wave(UNIT.raised(power), wave.radius, wave.kind, wave.angle): weight
        for wave in formula.waves()
        for power, weight in reversed(list(enumerate(wave.weights.coefficients)))
        if weight != 0
    }


def _source(board: Board, kind: Node) -> Text:
    return board.say("from the constant terms" if kind == t.ONE else "from the terms in @kind", kind=kind)


def particular_steps(problem: Problem) -> Node:
    board, recurrence, drive, write = problem.board, problem.recurrence, problem.drive, problem.board.write
    if not drive.steady:
        if recurrence.forcing.pieces and not drive.late:
            board.step(
                "difference.no-particular",
                board.say(
                    "From $n = @n$ on the right side is zero, so no particular solution is needed.",
                    n=drive.settled,
                ),
            )
        return t.ZERO
    answer = problem.steady_response()
    shapes = trial_shapes(drive.steady, answer)
    names = board.constants([weight for _, weight in shapes], "KBDP")
    trial = b.add(
        *(b.mul(name, write_wave(write, wave)) for name, (wave, _) in zip(names, shapes, strict=True))
    )
    guess = board.define(
        board.fresh(f"{problem.y[0]}_p" if not drive.late else f"{problem.y[0]}_s"), "n", trial
    )
    lifts = [
        (mode.base, lift) for mode in drive.steady.modes if (lift := resonance(recurrence.taps, mode.base))
    ]
    clash = (
        board.say(
            " But @p is a characteristic root, so that form would give zero: multiply it by @n.",
            p=lifts[-1][0],
            n=b.power(b.N, b.number(lifts[-1][1])),
        )
        if lifts
        else ()
    )
    board.step(
        "difference.trial",
        board.say(
            "For $n >= @n$ the right side is @f@late. Try a particular solution of the same form.@clash",
            n=drive.settled,
            f=write_formula(write, drive.steady),
            late=", until a later part of the input arrives" * bool(drive.late),
            clash=clash,
        ),
        board.equation(guess, trial),
    )
    taps = Taps.from_polynomial(recurrence.taps)
    images = [Formula.sum(wave.formula().delayed(d).scaled(c) for d, c in taps.terms) for wave, _ in shapes]
    substituted = b.add(*(b.mul(write(c), t.substitute(trial, {"n": write(n - d)})) for d, c in taps.terms))
    rows = [_like_terms(image) for image in images]
    kinds = dict.fromkeys(kind for row in rows for kind in row)
    sides = {kind: _linear(board, [row.get(kind, ZERO) for row in rows], names) for kind in kinds}
    board.step(
        "difference.substitute-trial",
        "Put it into the left side of the equation, and gather like terms.",
        board.equation(
            substituted if t.size(substituted) < _LARGEST_SHOWN else shifted(board, guess.name, taps),
            b.add(*(b.mul(side, write_wave(write, kind)) for kind, side in sides.items())),
        ),
    )
    wanted = _like_terms(drive.steady)
    board.step(
        "difference.undetermined-coefficients",
        board.say(
            "That must equal @f for every $n$, so match the coefficients.",
            f=write_formula(write, drive.steady),
        ),
        *(
            board.equation(
                side,
                wanted.get(kind, ZERO),
                remark=_source(board, write_wave(write, kind)) if len(sides) > 1 else (),
            )
            for kind, side in sides.items()
            if side not in names
        ),
        *(board.equation(name, weight) for name, (_, weight) in zip(names, shapes, strict=True)),
        board.equation(guess, write_formula(write, answer)),
    )
    return guess


def late_steps(problem: Problem) -> Node:
    board, late = problem.board, problem.drive.late
    if not late:
        return t.ZERO
    lines: list[Line] = []
    names = []
    for piece in late:
        name = board.define(
            board.fresh(*(f"{problem.y[0]}{k}" for k in range(1, 999))),
            "n",
            simplest_form(board, problem.recurrence.switched_on(piece)),
        )
        names.append(name)
        if len(names) <= 4:
            lines.append(
                board.equation(
                    shifted(board, name.name, Taps.from_polynomial(problem.recurrence.taps)),
                    write_piece(board.write, piece),
                )
            )
            lines.append(board.equation(name, board.meanings[name.name].body))
    board.step(
        "difference.late-input",
        "A part of the input that arrives later adds its own response, which starts from rest "
        "at that moment. "
        "Find it in the same way, with constants that make the samples before it zero.",
        *lines,
    )
    return b.elide(names)


def fitted_weights(problem: Problem, samples: State) -> tuple[list[Expr], State]:
    """The homogeneous solution's constants, and what it must add up to at each sample."""
    steady, late, facts = problem.steady_response(), problem.late_response(), problem.board.facts
    targets = {
        k: total([value, -steady.at(sp.Integer(k)), -late.at(sp.Integer(k), facts)])
        for k, value in samples.items()
    }
    return problem.recurrence.fit(targets), targets


def solve_classically(problem: Problem, samples: State, source: str) -> Sequence:
    """Fit the constants to `samples`, which `source` names, and give the solution for n ≥ 0."""
    board, recurrence = problem.board, problem.recurrence
    weights, targets = fitted_weights(problem, samples)
    names = board.constants(weights, "CAEG")
    parts = [homogeneous_steps(problem, names), particular_steps(problem), late_steps(problem)]
    total_form = b.add(*parts)
    lines = []
    for index, value in list(samples.items())[:6]:
        known = total([value, -targets[index]])
        left = b.add(
            _linear(board, [shape.at(sp.Integer(index)) for shape in recurrence.basis], names),
            board.write(known),
        )
        lines.append(board.equation(problem.sample(index), left, board.write(value)))
    solution = (
        Sequence.on(recurrence.combination(weights) + problem.steady_response(), ZERO)
        + problem.late_response()
    )
    values = [board.equation(name, weight) for name, weight in list(zip(names, weights, strict=True))[:8]]
    if names:
        board.step(
            "difference.constants",
            board.say(
                "The whole solution is $@y = @sum$. Only now fix the constants, from @source.",
                y=problem.sample(n),
                sum=total_form,
                source=source,
            ),
            *lines,
            *(value for value in values if not any(value.sides == line.sides[1:] for line in lines)),
        )
    return solution


def general_solution(problem: Problem) -> Sequence:
    board, recurrence = problem.board, problem.recurrence
    free = (f"C{k}" for k in range(1, 999) if f"C{k}" not in board.scope.symbols)
    constants = [board.scope.symbol(name) for name, _ in zip(free, recurrence.basis, strict=False)]
    homogeneous_steps(problem, list(map(board.write, constants)))
    particular_steps(problem)
    late_steps(problem)
    return (
        Sequence.on(recurrence.combination(constants) + problem.steady_response(), ZERO)
        + problem.late_response()
    )
