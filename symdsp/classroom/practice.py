"""A question that judges answers to itself, and gives hints and its solution only when asked."""

from __future__ import annotations

import inspect
import secrets
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from symdsp.api.judging import Submission, part_named
from symdsp.api.problem_files import Problem
from symdsp.api.solution import Solution
from symdsp.api.verdict import Verdict, verdict_on
from symdsp.base.errors import Refused, nearest
from symdsp.classroom.generate import worked
from symdsp.classroom.generators import GENERATORS
from symdsp.classroom.generators.draft import Dice
from symdsp.classroom.practice_hints import hints
from symdsp.derivation.record import Derivation, Part, Text
from symdsp.derivation.solve import solve
from symdsp.derivation.task import Task
from symdsp.derivation.verdicts import Judgement, PartVerdict
from symdsp.grading.scheme import WORKING, Scheme
from symdsp.render import markdown, outline
from symdsp.render.blocks import Block, Numbered, Paragraph
from symdsp.render.sheet import Entry, Sheet
from symdsp.render.terminal import Terminal
from symdsp.topics import find_task

# By the last word of a part's name.
_REMARKS = {
    "hz": " in Hz",
    "db": " in dB",
    "kind": " (energy, power or neither)",
    "expansion": " in fractions",
}
_USUAL = {
    "classify": "linear time_invariant causal stable memoryless",
    "signal": "energy power",
    "ztransform": "X roc",
    "limits": "initial final",
    "system": "H h",
    "inverse-system": "H h",
    "iir": "order H",
}


class Hint:
    """It prints as text, and is typeset in a notebook."""

    def __init__(self, blocks: tuple[Block, ...]) -> None:
        self._blocks = blocks

    def __repr__(self) -> str:
        return "\n".join(map(Terminal().block, self._blocks))

    def _repr_markdown_(self) -> str:
        return markdown.blocks_markdown(self._blocks)


class Posed:
    """A solved problem as a student meets it, for the notebook and the terminal alike."""

    def __init__(self, problem: Problem, derivation: Derivation) -> None:
        self.problem, self.derivation = problem, derivation
        scheme = Scheme.read(problem.judging)
        ask = [name if name == WORKING else part_named(derivation, name) for name in scheme.ask]
        for name in scheme.points if isinstance(scheme.points, Mapping) else ():
            if name not in ask:
                raise Refused(f"points names '{name}', which is not asked. {nearest(name, ask)}")
        self.scheme = replace(scheme, ask=tuple(ask))
        self.parts = [derivation.part(name) for name in ask if name != WORKING]

    @property
    def entry(self) -> Entry:
        problem = self.problem
        return Entry(
            problem.id, problem.task, self.derivation, title=problem.title, statement=problem.statement
        )

    @property
    def question(self) -> tuple[Block, ...]:
        (section,) = outline.sections(Sheet((self.entry,), edition="questions"))
        return (
            *section.question,
            *(Paragraph((note,), "warning") for note in self.derivation.reading_warnings),
        )

    @cached_property
    def hints(self) -> tuple[Numbered, ...]:
        return hints(self.derivation, self.scheme.ask)

    def verdict(self, submission: Submission, ask: Sequence[str]) -> Verdict:
        return verdict_on(self.derivation, submission, replace(self.scheme, ask=tuple(ask)))


def called(part: Part) -> Text:
    """A part's name for the student, with its unit or the form of its answer."""
    label, remark = part.label[0], _REMARKS.get(part.name.rpartition("_")[2], "")
    if isinstance(part.value, bool):
        remark = " (yes or no)"
    return (label, "" if isinstance(label, str) and label.endswith(remark) else remark)


def _readable(answer: Any) -> Any:
    """The dots that the question prints, if they are left in place, are no answer."""
    if inspect.isroutine(answer):
        raise Refused('An answer is not a Python function. Type its formula as text, as in "0.5^n u[n]".')
    return ... if isinstance(answer, str) and answer.strip() in ("…", "...") else answer


class Exercise:
    """A question with its answer hidden. Exercises come from `practice`, `exercise` and `generate`."""

    def __init__(self, problem: Problem, derivation: Derivation, seed: str | None = None) -> None:
        self._posed = Posed(problem, derivation)
        self._seed = seed
        self._hints_given = 0

    @property
    def task(self) -> str:
        return self._posed.derivation.task

    @property
    def inputs(self) -> dict[str, Any]:
        return dict(self._posed.problem.inputs)

    @property
    def ask(self) -> tuple[str, ...]:
        """The parts to answer."""
        return self._posed.scheme.ask

    @property
    def seed(self) -> str | None:
        """What makes `practice` give this question again, with the same task and level."""
        return self._seed

    def check(self, /, *in_order: Any, working: str | Sequence[str] | None = None, **answers: Any) -> Verdict:
        """Judge answers, given by part or in the order of `ask`, or lines of working.

        Whatever is given gets feedback: nothing is raised, and the right answer is never shown.
        """
        posed, names = self._posed, [name for name in self.ask if name != WORKING]
        try:
            named = {part_named(posed.derivation, name): value for name, value in answers.items()}
            if len(in_order) > len(names) or named.keys() & names[: len(in_order)]:
                raise Refused(f"Give one answer for each part, as in {self._call}.")
            given = {name: _readable(x) for name, x in [*zip(names, in_order, strict=False), *named.items()]}
            submission = Submission.read(given, working if isinstance(working, str | list | tuple) else None)
            ask = [*self.ask, *given] if given or not submission.working else []
            return posed.verdict(submission, list(dict.fromkeys(ask + [WORKING] * bool(submission.working))))
        except Refused as error:
            worth = sum(posed.scheme.worth(self.ask).values())
            return Verdict(Judgement({"answer": PartVerdict("unreadable", str(error), points=worth)}))

    def hint(self, number: int | None = None) -> Hint:
        """The next step of the solution, or the step of that number, counting from 1."""
        steps = self._posed.hints
        place = self._hints_given + 1 if number is None else number
        if not isinstance(place, int) or not 1 <= place <= len(steps):
            count = f"There {'is 1 hint' if len(steps) == 1 else f'are {len(steps)} hints'}"
            return Hint((Paragraph((f"{count}, from hint(1). For the whole working, call solution().",)),))
        self._hints_given = place
        return Hint((Paragraph((f"Hint {place} of {len(steps)}",)), steps[place - 1]))

    def solution(self) -> Solution:
        return Solution(self._posed.derivation)

    @property
    def _call(self) -> str:
        return "check(" + ", ".join(f'{name}="…"' for name in self.ask) + ")"

    @property
    def _blocks(self) -> tuple[Block, ...]:
        wanted = [piece for part in self._posed.parts for piece in ("; ", *called(part))][1:]
        return (*self._posed.question, Paragraph(("Give: ", *(wanted or ["the working"]), ".")))

    def __repr__(self) -> str:
        return "\n".join([*map(Terminal().block, self._blocks), f"Answer with .{self._call}"])

    def _repr_markdown_(self) -> str:
        return f"{markdown.blocks_markdown(self._blocks)}\n\nAnswer with `.{self._call}`"


def chosen_seed(seed: object) -> str:
    """A fresh one is short enough to type again."""
    return str(secrets.randbelow(10**6) if seed is None else seed).strip()


def practice(task: str | None = None, level: int = 1, seed: int | str | None = None) -> Exercise:
    """A fresh question of a task, or of any task, at level 1, 2 or 3. A seed always gives the same one.

    Example:
        question = symdsp.practice("inverse-z", level=2)
        question.check(x="0.5^n u[n]")
    """
    own = chosen_seed(seed)
    return Exercise(*worked(Dice(own).pick(GENERATORS) if task is None else task, level, own), own)


def exercise(
    task: str,
    /,
    *in_order: Any,
    ask: str | Sequence[str] | None = None,
    statement: str = "",
    points: float | dict[str, float] | None = None,
    credit: dict[str, float] | None = None,
    rounding: float | str | None = None,
    **inputs: Any,
) -> Exercise:
    """A question of your own, from a task and its inputs. `ask` names the parts to answer.

    Example:
        question = symdsp.exercise("inverse-z", X="z/(z - 1/2)", roc="causal")
    """
    declared = find_task(str(task))
    names = [each.name for each in declared.own_inputs]
    if len(in_order) > len(names) or inputs.keys() & names[: len(in_order)]:
        raise Refused(f"Give each input of {declared.name} once. They are: {', '.join(names)}.")
    inputs = dict(zip(names, in_order, strict=False)) | inputs
    derivation = solve(declared, inputs)
    judging = {
        "ask": ask or _usual_parts(declared, derivation),
        "points": points,
        "credit": credit,
        "rounding": rounding,
    }
    posed = Exercise(
        Problem(None, declared.name, inputs, statement=str(statement), judging=judging), derivation
    )
    for part in derivation.parts:
        if part.name in posed.ask and part.state in ("undecided", "ambiguous"):
            raise Refused(
                f"The part {part.name} is {part.state}, so no answer to it can be marked right. Give more "
                "inputs, such as roc, or ask for other parts."
            )
    return posed


def _usual_parts(declared: Task, derivation: Derivation) -> list[str]:
    """The task's usual set, or else its first part."""
    parts = {part.name: part for part in derivation.parts}
    usual = [name for name in _USUAL.get(declared.name, "").split() if parts[name].state != "undecided"]
    if declared.name == "sample" and "x" not in parts:
        return ["nyquist_rate_hz"]  # no sampling rate was given
    return usual or [next(name for name in declared.parts if name in parts)]
