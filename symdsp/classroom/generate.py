"""Fresh problems. Each follows from its task, level and seed, and is solved and checked first."""

from __future__ import annotations

import itertools
import json
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from symdsp.api.problem_files import FORMAT, Problem
from symdsp.base import tree as t
from symdsp.base.errors import CheckFailed, Refused
from symdsp.classroom.generators import GENERATORS
from symdsp.classroom.generators.draft import Dice, Untidy
from symdsp.derivation.record import Derivation, Part
from symdsp.derivation.solve import solve
from symdsp.topics import find_task

LEVELS = (1, 2, 3)
_DRAWS = 5000
_SOLVES = 5
_REPEATS = 500


def vetted(task: object, level: object) -> tuple[str, int]:
    """The name of a task that has a generator, and a level."""
    name = find_task(str(task)).name
    if name not in GENERATORS:
        raise Refused(
            f"{name} is not worked by hand, so it has no generator. Choose from: {', '.join(GENERATORS)}."
        )
    if str(level).strip() not in map(str, LEVELS):
        raise Refused(f"level is 1, 2 or 3, and not '{str(level)[:40]}'.")
    return name, int(str(level))


def drafts(task: str, level: int, seed: str) -> Iterator[Problem]:
    """The seed's problems, not yet solved. The first is the one given out, unless it fails its checks."""
    task, level = vetted(task, level)
    dice = Dice(f"{task}/{level}/{seed}")
    for _ in range(_DRAWS):
        try:
            draft = GENERATORS[task](dice, level)
        except Untidy:
            continue
        yield Problem(None, task, draft.inputs, statement=draft.statement, judging={"ask": draft.ask})


def flaw(problem: Problem, derivation: Derivation) -> str | None:
    """Why a solved problem is not fit to give out."""
    if not any(check.passed for check in derivation.checks):
        return "no check could be run"
    if derivation.reading_warnings:
        return "it can be read in two ways"
    states = {part.name: part.state for part in derivation.parts}
    for name in problem.judging["ask"]:
        if states.get(name, "undecided") in ("undecided", "ambiguous"):
            return f"{name} has no one answer"
    if all(_is_void(derivation.part(name)) for name in problem.judging["ask"]):
        return "its answer is zero, or does not exist"
    return None


def _is_void(part: Part) -> bool:
    items = part.value.items if isinstance(part.value, t.Samples) else (part.value,)
    return all(item is None or item == t.ZERO for item in items)


def worked(task: str, level: int, seed: str) -> tuple[Problem, Derivation]:
    """The seed's problem, with its solution."""
    for _, problem in zip(range(_SOLVES), drafts(task, level, seed), strict=False):
        try:
            derivation = solve(find_task(task), problem.inputs)
        except (Refused, CheckFailed):
            continue
        if flaw(problem, derivation) is None:
            return problem, derivation
    raise CheckFailed(
        f"No {task} problem of level {level} passed its checks for the seed '{seed}'. That is a fault in "
        "symdsp; please report it, and use another seed."
    )


def generated(task: str, level: int, seed: str) -> Problem:
    return worked(task, level, seed)[0]


def series(task: str, level: int, seed: str) -> Iterator[tuple[Problem, Derivation]]:
    """The seed's problem and then others, all different. It ends when new ones have become too rare."""
    seen, repeats = set(), 0
    for place in itertools.count():
        own = f"{seed}/{place}" if place else seed
        inputs = repr(next(drafts(task, level, own)).inputs)
        repeats = repeats + 1 if inputs in seen else 0
        if repeats > _REPEATS:
            return
        if not repeats:
            seen.add(inputs)
            yield worked(task, level, own)


def problem_file(problems: Iterable[Problem], title: str = "", format: str = "toml") -> str:
    """The text of a problem file, in TOML or JSON."""
    head = _filled({"format": FORMAT, "title": title})
    tables = [
        _filled({"id": each.id, "task": each.task, "title": each.title, "statement": each.statement})
        | _filled({**each.inputs, **each.judging})
        for each in problems
    ]
    if format == "json":
        return json.dumps(head | {"problem": tables}, ensure_ascii=False, indent=2, default=str) + "\n"
    return "\n[[problem]]\n".join(
        "".join(f"{key} = {_toml(value)}\n" for key, value in table.items()) for table in (head, *tables)
    )


def _filled(table: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in table.items() if value not in (None, "")}


def _toml(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{ " + ", ".join(f"{_toml(str(key))} = {_toml(x)}" for key, x in value.items()) + " }"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_toml, value))}]"
    if isinstance(value, str | bool):
        return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
    return str(value)
