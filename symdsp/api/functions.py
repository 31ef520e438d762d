"""Make each task's Python function from its declaration."""

from __future__ import annotations

import inspect
import textwrap
from collections.abc import Callable
from typing import Any

import sympy as sp

from symdsp.api.solution import Solution
from symdsp.derivation.solve import solve
from symdsp.derivation.task import Task


def signature(task: Task) -> inspect.Signature:
    """Required inputs and the first optional one may be given by position."""
    positional = sum(each.required for each in task.inputs) + (
        not task.inputs[sum(e.required for e in task.inputs)].is_flag
    )
    parameters = [
        inspect.Parameter(
            each.name,
            inspect.Parameter.POSITIONAL_OR_KEYWORD
            if place < positional and each.name not in ("assume", "channel")
            else inspect.Parameter.KEYWORD_ONLY,
            default=inspect.Parameter.empty if each.required else each.default,
            annotation=each.annotation + " | None" * (not each.required and each.default is None),
        )
        for place, each in enumerate(task.inputs)
    ]
    return inspect.Signature(parameters, return_annotation="Solution")


def documentation(task: Task) -> str:
    def entries(pairs: list[tuple[str, str]]) -> str:
        return "\n".join(
            textwrap.fill(f"{name}: {text}", 96, initial_indent="    ", subsequent_indent=" " * 8)
            for name, text in pairs
        )

    example = ", ".join(f"{name}={value!r}" for name, value in task.example.items())
    return (
        f"{task.summary}\n\nArgs:\n{entries([(each.name, each.help) for each in task.inputs])}\n\n"
        f"Parts of the solution:\n{entries(list(task.parts.items()))}\n\n"
        f"Example:\n    symdsp.{task.function_name}({example})"
    )


def function_for(task: Task) -> Callable[..., Solution]:
    declared = signature(task)

    def function(*args: Any, **named: Any) -> Solution:
        # Unknown and missing inputs are left to `solve`, which names the nearest.
        known = {name: value for name, value in named.items() if name in declared.parameters}
        given = {**named, **declared.bind_partial(*args, **known).arguments}
        own = [value for value in given.values() if isinstance(value, sp.Basic)]
        return Solution(solve(task, given), {s.name: s for value in own for s in value.atoms(sp.Symbol)})

    function.__name__ = function.__qualname__ = task.function_name
    function.__module__ = "symdsp"
    function.__doc__ = documentation(task)
    function.__signature__ = declared  # type: ignore[attr-defined]
    return function
