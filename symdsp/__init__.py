"""Worked, checked derivations for a course in digital signal processing.

Each task is a function that returns a `Solution`:

    import symdsp
    solution = symdsp.inverse_z("z/(z - 1/2)", roc="|z| > 1/2")
    solution.x
"""

from __future__ import annotations

import pkgutil as _pkgutil

from symdsp.topics import all_tasks as _all_tasks

# Everything is loaded on first use, so that importing symdsp, or asking for help, costs no SymPy.
_HOMES = {
    "Solution": "api.solution",
    "Step": "api.solution",
    "Check": "derivation.record",
    "Verdict": "api.verdict",
    "assign": "classroom.assign",
    "grade": "classroom.grade",
    "export": "classroom.export",
    "Marks": "classroom.marks",
    "practice": "classroom.practice",
    "exercise": "classroom.practice",
    "Exercise": "classroom.practice",
    "generate": "classroom.practice_sets",
    "ExerciseSet": "classroom.practice_sets",
    "ROC": "algebra.roc",
    "Candidate": "render.values",
    "UNDECIDED": "render.values",
    "SymdspError": "base.errors",
    "Refused": "base.errors",
    "NotationError": "base.errors",
    "LimitExceeded": "base.errors",
    "CheckFailed": "base.errors",
}
_TASKS = {task.function_name: task for task in _all_tasks().values()}

__all__ = [*_HOMES, *_TASKS]


def __getattr__(name: str) -> object:
    if name == "__version__":
        return _pkgutil.resolve_name("importlib.metadata:version")("symdsp")
    if name in _HOMES:
        globals()[name] = _pkgutil.resolve_name(f"symdsp.{_HOMES[name]}:{name}")
    elif name in _TASKS:
        globals()[name] = _pkgutil.resolve_name("symdsp.api.functions:function_for")(_TASKS[name])
    else:
        from symdsp.base.errors import nearest

        raise AttributeError(f"symdsp has no '{name}'. {nearest(name, __all__)}")
    return globals()[name]


def __dir__() -> list[str]:
    return sorted(__all__)
