"""An nbgrader source notebook: for each problem its question, its answers, and a hidden test."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

from symdsp.api.judging import Submission, judge
from symdsp.api.worker import Worker
from symdsp.base.errors import Refused
from symdsp.classroom import sheets
from symdsp.classroom.assignment import Question, solved
from symdsp.classroom.cores import Cores
from symdsp.classroom.key import Key
from symdsp.classroom.stored import FORMAT, digest
from symdsp.topics import find_task

Cell = tuple[str, str, dict[str, Any]]

# nbgrader takes the last value for the score, and gives nothing if anything reaches standard error.
_TEST = """# This cell marks {id}.
### BEGIN HIDDEN TESTS
import contextlib, io, pathlib, symdsp

with contextlib.redirect_stderr(io.StringIO()):
    verdict = symdsp.{function}({inputs}).check(
        **{{part: answers.get(label, "") for part, label in {labels!r}.items()}},
        points={points!r}, credit={credit!r}, rounding={rounding!r},
    )
print(verdict)
min(round(float(verdict.score), 9), {worth!r})
### END HIDDEN TESTS"""
_HOW = "Delete the line that raises NotImplementedError, once you have answered."


def source(key: Key, cores: Cores) -> tuple[bytes, list[str]]:
    """The notebook, and notes for the teacher."""
    content = key.assignment

    def cells_for(worker: Worker, question: Question) -> tuple[list[Cell], list[str]]:
        entry, derivation = solved(worker, content.problem(question, question.inputs))
        answers = sheets.answer_texts(question, entry)
        verdicts = judge(worker, derivation, Submission(answers), question.scheme).parts
        notes = [
            f"{question.label(part)}: the notebook has no model answer that earns full marks. Type one there."
            for part, verdict in verdicts.items()
            if verdict.verdict != "correct"
        ]
        return _cells(question, sheets.question_markdown(sheets.posed(question, entry)), answers), notes

    opening = sheets.opening_text(content.title, f"{content.intro}\n\n{sheets.IN_NOTEBOOK} {_HOW}")
    cells = [
        _cell("markdown", opening, "opening", locked=True),
        _cell("code", sheets.opening_code({"format": FORMAT}), "setup", locked=True),
    ]
    notes = [
        "nbgrader gives everyone one notebook, so each generated problem has one version."
    ] * content.varies
    for more, remarks in cores.map("Solving", cells_for, content.questions):
        cells, notes = cells + more, notes + remarks
    return sheets.notebook(cells).encode(), notes


def _cell(kind: str, text: str, name: str, **marks: Any) -> Cell:
    defaults = {"schema_version": 3, "grade": False, "solution": False, "locked": False, "task": False}
    return kind, text, {"nbgrader": {**defaults, "grade_id": name, **marks}}


def _cells(question: Question, asked: str, answers: Mapping[str, str]) -> list[Cell]:
    name = question.id if re.fullmatch(r"[A-Za-z0-9_-]+", question.id) else digest(question.id, 8)
    right = "".join(f'answers["{question.label(part)}"] = {text!r}\n' for part, text in answers.items())
    test = _TEST.format(
        id=question.id,
        function=find_task(question.task).function_name,
        inputs=_arguments(question),
        labels={part: question.label(part) for part in question.points},
        points=dict(question.points),
        credit=dict(question.credit),
        rounding=question.rounding,
        worth=question.worth,
    )
    solution = f"{sheets.answer_lines(question)}\n### BEGIN SOLUTION\n{right}### END SOLUTION"
    return [
        _cell("markdown", asked, f"{name}-question", locked=True),
        _cell("code", solution, f"{name}-answer", solution=True),
        _cell("code", test, f"{name}-test", grade=True, locked=True, points=question.worth),
    ]


def _arguments(question: Question) -> str:
    def written(name: str, value: Any) -> str:
        if isinstance(value, Mapping) and "file" in value:
            if value.get("channel") is not None:
                raise Refused(
                    f"{question.id}: for nbgrader, save that channel of {value['file']} as its own file."
                )
            return f"pathlib.Path({value['file']!r})"
        return f"pathlib.Path({value!r})" if name == "file" else repr(value)

    inputs = {name: value for name, value in question.inputs.items() if name != "statement"}
    return ", ".join(f"{name}={written(name, value)}" for name, value in inputs.items())
