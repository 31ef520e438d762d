"""The `difference` task."""

from __future__ import annotations

import sympy as sp

from symdsp.algebra.convolution import Diverges, convolve
from symdsp.algebra.equality import equal
from symdsp.algebra.normalise import NoNormalForm, normalise
from symdsp.algebra.ratio import Taps
from symdsp.algebra.sequence import Sequence
from symdsp.algebra.symbols import ZERO, n, released
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import LimitExceeded, Refused
from symdsp.base.limits import DEGREE
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.record import Table
from symdsp.derivation.signals import no_closed_form, normal_form, sequence_expression, simplest_form
from symdsp.notation.inputs.systems import TypedSystem, starting_conditions, with_past_inputs
from symdsp.notation.inputs.values import Typed
from symdsp.notation.sequences import write_sequence
from symdsp.notation.text import to_text
from symdsp.topics.systems.by_summation import first_driven, forcing_as_typed, solve_by_summation
from symdsp.topics.systems.classical import Problem, general_solution, solve_classically
from symdsp.topics.systems.equation import linear_equation, shifted, solved_for_output
from symdsp.topics.systems.one_sided import solve_by_transform
from symdsp.topics.systems.recurrence import Recurrence, State, split_drive
from symdsp.topics.systems.splits import state_splits

_TABLE_ROWS = 6


def derive(board: Board, equation: TypedSystem, x: Typed | None, initial: Typed | None, method: str) -> None:
    y, given = board.fresh(equation.name or "y", "y"), starting_conditions(equation, initial)
    starting = (
        {"rest": "starting from rest", "general": "in general"}[given.text]
        if isinstance(given, t.Words)
        else board.say("with @given", given=given)
    )
    source = (
        board.say(" for $@x = @tree$", x=board.define(equation.input_name, "n", x.tree), tree=x.tree)
        if x
        else ""
    )
    board.question = board.say(
        "Solve @equation@source, @starting.", equation=equation.tree, source=source, starting=starting
    )
    drive, given = with_past_inputs(equation.input_name, x.tree if x else None, given)
    if drive is not None:
        board.define(equation.input_name, "n", drive)
        x = Typed(drive)
    try:
        recurrence = _recurrence(board, equation, x)
    except NoNormalForm as error:
        if not _by_summation(board, y, equation, x, given):
            raise no_closed_form(board, error.part) from None
        return
    conditions = _conditions(board, equation, recurrence, given)
    state = recurrence.consecutive(conditions)
    _require_agreement(board, y, recurrence, conditions, state)
    start = min(min(state, default=0) + recurrence.order, recurrence.order)
    problem = Problem(board, y, recurrence, split_drive(recurrence, start), state, start)
    by_transform = method == "z" and given != t.Words("general")
    _restate(problem, equation, given, conditions, _advance(problem) if by_transform else 0)
    if given == t.Words("general"):
        solution = general_solution(problem)
    elif method == "z":
        solution = _by_transform(problem)
    else:
        solution = _by_roots(problem, tabulate=method == "recursion")
    past = {} if given == t.Words("general") else recurrence.run(state, min(start, 0) - recurrence.order, -1)
    early = Sequence.from_samples((sp.Integer(k), value) for k, value in past.items() if k < 0)
    board.define(y, "n", write_sequence(board.write, solution + early))
    state_splits(
        problem, solution, conditions, general=given == t.Words("general"), by_transform=by_transform
    )


def _recurrence(board: Board, typed: TypedSystem, x: Typed | None) -> Recurrence:
    equation = linear_equation(board, typed)
    driven = bool(equation.b.terms) or equation.kernel != 0
    if driven and x is None:
        raise Refused(
            f"The equation has the input {typed.input_name}[n]. Give it as x, or give x = 0 for no input."
        )
    if x is not None and not driven:
        raise Refused(
            f"An input x was given, but the equation has no term in it. Add {typed.input_name}[n] to the "
            "equation, or leave x out."
        )
    delay, taps = equation.a.dense()
    if not delay.is_Integer:
        raise Refused("The shifts of the unknown must be numbers. Give them values.")
    try:
        forcing = normalise(equation.forcing, board.facts)
        if x is not None:
            source = _normal_input(board, x.tree)
            forcing += Sequence.sum(source.delayed(delay).scaled(c) for delay, c in equation.b.terms)
            forcing += convolve(source, normalise(equation.kernel, board.facts), board.facts)
    except Diverges:
        raise Refused(
            "The sum in the equation diverges for this input. Start the input with a step."
        ) from None
    return Recurrence(
        taps.scaled(1 / taps[0]), forcing.delayed(-delay).scaled(1 / taps[0]), -int(delay), board.facts
    )


def _normal_input(board: Board, x: Node) -> Sequence:
    if isinstance(x, t.Samples):
        return normal_form(board, x)
    return normalise(sequence_expression(board, x), board.facts)


def _by_summation(board: Board, y: str, typed: TypedSystem, x: Typed | None, given: Node) -> bool:
    """False if that is no way either."""
    equation = linear_equation(board, typed)
    delay, taps = equation.a.dense()
    if equation.kernel != 0 or given == t.Words("general") or not taps.degree:
        return False
    free = Recurrence(taps.scaled(1 / taps[0]), Sequence(), -int(delay), board.facts)
    forcing = forcing_as_typed(board, equation, x.tree if x else None, free)
    if isinstance(given, t.Logic):
        state = _conditions(board, typed, free, given)
    else:
        start = first_driven(board, forcing)
        state = dict.fromkeys(range(start - free.order, start), ZERO)
    if min(state) > 0 or sorted(state) != list(range(min(state), min(state) + free.order)):
        raise Refused(
            f"With this input, give {free.order} consecutive condition(s) that start at n = 0 or before."
        )
    solve_by_summation(board, y, free, forcing, state)
    return True


def _conditions(board: Board, equation: TypedSystem, recurrence: Recurrence, given: Node) -> State:
    order = recurrence.order
    if not isinstance(given, t.Logic):
        support = recurrence.forcing.support(board.facts) if given == t.Words("rest") else None
        first = released(support[0]) if support else ZERO
        start = (
            int(min(first, 0)) if first.is_Integer else 0 if given == t.Words("rest") else recurrence.advance
        )
        start = start if given == t.Words("rest") else min(max(recurrence.advance, 0), order)
        return _within_reach(dict.fromkeys(range(start - order, start), ZERO))
    conditions: State = {}
    for item in given.items:
        assert isinstance(item, t.Rel)
        sample, value = item.sides[0], board.exact(item.sides[1])
        names = {(equation.name or "y").lower(), "y", "u"} - {equation.input_name}
        index = (
            board.exact(sample.args[0])
            if isinstance(sample, t.Call) and sample.name.lower() in names
            else None
        )
        if index is None or not index.is_Integer or value.has(n, sp.core.function.AppliedUndef):
            raise Refused(
                f"{to_text(item)} is no initial condition. Give a sample of {equation.name} at a whole "
                f"number, as in {equation.name}[-1] = 2."
            )
        if not equal(conditions.setdefault(int(index), value), value):
            raise Refused(
                f"The initial conditions conflict: {to_text(sample)} is given two values. Keep one."
            )
    if len(conditions) < order:
        raise Refused(
            f"An equation of order {order} needs {order} initial conditions, and has {len(conditions)}. "
            "Give the others, or ask for the general solution."
        )
    return _within_reach(conditions)


def _within_reach(conditions: State) -> State:
    if any(abs(index) > 2 * DEGREE for index in conditions):
        raise LimitExceeded(
            f"The solution starts too far from n = 0: the limit is {2 * DEGREE} samples. Shift the index."
        )
    return conditions


def _require_agreement(board: Board, y: str, recurrence: Recurrence, conditions: State, state: State) -> None:
    values = recurrence.run(state, min(conditions), max(conditions)) if conditions else {}
    for index, value in conditions.items():
        if not equal(values[index], value) and (recurrence.order or index >= 0):
            raise Refused(
                f"The initial conditions conflict: the equation and the earlier ones make {y}[{index}] = "
                f"{to_text(board.write(values[index]))}, not {to_text(board.write(value))}. It needs only "
                f"{recurrence.order}."
            )


def _restate(problem: Problem, equation: TypedSystem, given: Node, conditions: State, advance: int) -> None:
    """The equation whose latest term is y[n + advance]."""
    board, recurrence = problem.board, problem.recurrence
    right = simplest_form(board, recurrence.forcing.delayed(sp.Integer(-advance)))
    left = shifted(board, problem.y, Taps.from_polynomial(recurrence.taps, sp.Integer(-advance)))
    moves = ["put in the input"] * (equation.input_name in board.meanings) + [
        board.say("put @index for $n$", index=n + advance - recurrence.advance)
    ] * (recurrence.advance != advance)
    assert isinstance(equation.tree, t.Rel)
    rest = (
        board.say(" At rest, the samples before $n = @n$ are zero.", n=problem.start)
        if given == t.Words("rest") and recurrence.order
        else ()
    )
    if moves or rest or to_text(equation.tree.sides[0]) != to_text(left):
        board.step(
            "difference.standard-form",
            board.say(
                "@moves the terms in @y on the left.@rest",
                y=t.Sym(problem.y),
                moves=board.say("First @moves. Keep", moves=moves) if moves else "Keep",
                rest=rest,
            ),
            board.equation(
                left,
                right,
                span=(
                    max(problem.start, recurrence.order if given == t.Words("general") else problem.start)
                    - advance,
                    sp.oo,
                ),
            ),
        )
    if problem.state != conditions and len(conditions) == recurrence.order:
        board.step(
            "difference.consecutive",
            "The conditions are not consecutive. Each later sample is linear in the first ones, so "
            "solve for those.",
            *(board.equation(problem.sample(k), value) for k, value in problem.state.items()),
        )


def _recursion_table(problem: Problem, indices: list[int], values: State) -> Table:
    board, recurrence, write = problem.board, problem.recurrence, problem.board.write
    rows, claims = [], []
    for index in indices:
        earlier = [
            (-recurrence.taps[k], values[index - k])
            for k in range(1, recurrence.order + 1)
            if recurrence.taps[k] != 0
        ]
        products = [_product(write(c), write(value)) for c, value in earlier]
        working = t.Add(
            (
                *products[:5],
                *([t.Elided(t.Add(tuple(products[5:])))] if products[5:] else []),
                write(recurrence.forcing.at(sp.Integer(index), board.facts)),
            )
        )
        rows.append(((b.number(index),), (working,), (write(values[index]),)))
        claims.append(board.equation(problem.sample(index), working, write(values[index])))
    return Table(((b.N,), ("from the equation",), (problem.sample(n),)), tuple(rows), tuple(claims))


def _product(weight: Node, value: Node) -> Node:
    """weight·value with both in view, even where the value is 0 or 1."""
    if isinstance(weight, t.Neg):
        return t.Neg(_product(weight.operand, value))
    return value if weight == t.ONE else t.Mul((weight, value))


def _samples_at(problem: Problem, first: int, why: str) -> State:
    """The `order` samples from `first` on, with a step for any that the recursion has to supply."""
    board, recurrence, state = problem.board, problem.recurrence, problem.state
    values = recurrence.run(state, first, first + recurrence.order - 1)
    later = [k for k in sorted(values) if k > max(state, default=k)]
    earlier = [k for k in sorted(values) if k < min(state, default=k)]
    if later:
        board.step(
            "difference.run-forward",
            f"{why}, so run the equation forward to them.",
            _recursion_table(problem, later[-10:], values),
        )
    if earlier:
        board.step(
            "difference.run-back",
            f"{why}, so run the equation backward to them.",
            *(board.equation(problem.sample(k), values[k]) for k in earlier[:10]),
        )
    return {k: values[k] for k in range(first, first + recurrence.order)}


def _by_roots(problem: Problem, tabulate: bool) -> Sequence:
    board, recurrence, state = problem.board, problem.recurrence, problem.state
    first = max(min(state, default=0), problem.drive.settled - recurrence.order)
    if not recurrence.order:
        rows = list(range(_TABLE_ROWS))
        board.step(
            "difference.no-feedback",
            "No earlier output appears, so the right side is already the solution.",
            *([_recursion_table(problem, rows, recurrence.run(state, 0, rows[-1]))] if tabulate else []),
        )
        with board.silently():
            return solve_classically(problem, {}, "")
    if not tabulate:
        samples = _samples_at(problem, first, "The formula will hold only for later samples than those given")
        return solve_classically(
            problem, samples, "the initial conditions" if samples == state else "those samples"
        )
    start = max(state, default=-1) + 1
    last = max(start, 0) + max(_TABLE_ROWS, recurrence.order) - 1
    values = recurrence.run(state, min(0, start - recurrence.order), last)
    rule = solved_for_output(
        board, Taps.from_polynomial(recurrence.taps), simplest_form(board, recurrence.forcing), problem.y
    )
    board.step(
        "difference.recursion",
        "Solve the equation for its latest sample, and work forward from the conditions, one "
        "sample at a time.",
        board.equation(*rule.sides, span=(problem.start, sp.oo)),
        _recursion_table(problem, list(range(start, last + 1))[-14:], values),
    )
    first = max(start, 0)
    with board.under(
        "difference.general-term",
        "A table never ends, so find its general term: the form comes from the roots and the input.",
    ):
        return solve_classically(
            problem,
            {k: values[k] for k in range(first, first + recurrence.order)},
            "the table's first values",
        )


def _advance(problem: Problem) -> int:
    """The shift at which the one-sided transform calls for just the given samples, where there is one."""
    if max(problem.state, default=-1) < 0:
        return 0
    return min(max(problem.recurrence.advance, problem.start), problem.recurrence.order)


def _by_transform(problem: Problem) -> Sequence:
    recurrence, advance = problem.recurrence, _advance(problem)
    values = _samples_at(
        problem, advance - recurrence.order, "The shift rules call for other samples than those given"
    )
    return solve_by_transform(problem, advance, values)
