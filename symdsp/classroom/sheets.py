"""What a student is handed: the questions, and a place to answer them. None of it holds an answer."""

from __future__ import annotations

import json
import pickle
import zlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from symdsp.classroom.assignment import Assignment, Question
from symdsp.classroom.stored import FORMAT
from symdsp.classroom.table_output import points_text
from symdsp.derivation.record import Derivation
from symdsp.grading.scheme import WORKING
from symdsp.notation.text import to_text
from symdsp.render import markdown, outline, to_json
from symdsp.render.sheet import Entry, Sheet

_UNITS = {"_hz": "Hz", "_db": "dB", "nyquist_rate": "rad/s", "analog_cutoff": "rad/s"}
HOW_TO_TYPE = "Type mathematics as the textbook prints it: 2(1/3)^n u[n], z/(z - 1/2), |z| > 1/2, {1, 2, 3}."
IN_NOTEBOOK = f"Put each answer between its quotation marks, and save the notebook. {HOW_TO_TYPE}"


def literal(text: str) -> str:
    """Text that a sheet shows as it is, and never as mathematics."""
    return text.replace("$", "\\$")


def counted(points: float, noun: str = "point") -> str:
    return f"{points_text(points)} {noun}{'s' * (round(points, 4) != 1)}"


def without_solution(derivation: Derivation) -> Derivation:
    return Derivation(derivation.task, derivation.question, {}, (), (), assumed=derivation.assumed)


def packed(value: Any) -> bytes:
    """A class's problems are held like this between the steps of one run, which keeps its memory small."""
    return zlib.compress(pickle.dumps(value), 1)


def unpacked(data: bytes) -> Any:
    return pickle.loads(zlib.decompress(data))


def headed(question: Question, entry: Entry) -> Entry:
    title = f"{question.id}: {question.title}" if question.title else question.id
    return replace(entry, title=f"{title} ({counted(question.worth)})")


def posed(question: Question, entry: Entry) -> Entry:
    """The question alone, with what to hand in."""
    derivation = entry.derivation
    assert derivation

    def named(part: str) -> str:
        label = ("your working, one equation a line",) if part == WORKING else derivation.part(part).label
        text = "".join(piece if isinstance(piece, str) else to_text(piece) for piece in label)
        unit = next((unit for ending, unit in _UNITS.items() if part.endswith(ending)), "")
        return text if unit in text else f"{text} in {unit}"

    asked = "; ".join(f"{question.label(part)}: {literal(named(part))}" for part in question.points)
    return replace(
        headed(question, entry), derivation=without_solution(derivation), instruction=f"Hand in {asked}."
    )


def question_text(entry: Entry) -> str:
    return to_json.result(entry, "questions")["question"]


def answer_texts(question: Question, entry: Entry) -> dict[str, str]:
    """The right answers, by part, as they could be typed."""
    answers = to_json.result(entry, "answers")["answer"]
    return {part: answers[part]["text"] for part in question.points if part != WORKING}


def _heading(student: str, code: str) -> dict[str, Any]:
    return {"format": FORMAT, "student": student} | ({"sheet": code} if code else {})


def answer_file(assignment: Assignment, student: str, code: str) -> str:
    lines = [
        f"# {' '.join(assignment.title.split())}",
        "# Write each answer after its = sign, and leave the first lines as they are.",
        f"# {HOW_TO_TYPE}",
        *(f"{name} = {value}" for name, value in _heading(student, code).items()),
    ]
    for question in assignment.questions:
        lines += ["", *["# Give the working on the lines below its label."] * (WORKING in question.points)]
        lines += [f"{question.label(part)} = " for part in question.points]
    return "\n".join(lines) + "\n"


def answer_lines(question: Question) -> str:
    return "\n".join(
        f'answers["{question.label(part)}"] = r' + ('"""\n\n"""' if part == WORKING else '""')
        for part in question.points
    )


def opening_code(values: Mapping[str, Any]) -> str:
    lines = (f'answers["{name}"] = {json.dumps(value, ensure_ascii=False)}' for name, value in values.items())
    return "\n".join(["answers = {}", *lines])


def opening_text(title: str, intro: str) -> str:
    return markdown.render(Sheet((), title, intro))


def question_markdown(entry: Entry) -> str:
    (section,) = outline.sections(Sheet((entry,), edition="questions"))
    return f"## {markdown.sentence(section.heading)}\n\n{markdown.blocks_markdown(section.question)}"


def notebook(cells: Iterable[tuple[str, str, Mapping[str, Any]]]) -> str:
    """Each cell is its kind, its source and its metadata."""
    import nbformat

    v4: Any = nbformat.v4
    make = {"markdown": v4.new_markdown_cell, "code": v4.new_code_cell}
    listed = [
        make[kind](source, id=f"cell-{place}", metadata=metadata)
        for place, (kind, source, metadata) in enumerate(cells, 1)
    ]
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    book = v4.new_notebook(cells=listed, metadata={"kernelspec": kernel, "symdsp": {"format": FORMAT}})
    return v4.writes(book) + "\n"


def student_notebook(sheet: Sheet, questions: Sequence[Question], student: str, code: str) -> str:
    cells = [
        ("markdown", opening_text(sheet.title, f"{sheet.intro}\n\n{IN_NOTEBOOK}")),
        ("code", opening_code(_heading(student, code))),
    ]
    for question, entry in zip(questions, sheet.entries, strict=True):
        cells += [("markdown", question_markdown(entry)), ("code", answer_lines(question))]
    return notebook((kind, source, {}) for kind, source in cells)
