"""Write a sheet for each student, and the key."""

from __future__ import annotations

import itertools
import json
import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from symdsp.api.worker import Worker
from symdsp.base.errors import Refused, nearest
from symdsp.classroom import sheets, stored
from symdsp.classroom.assignment import Assignment, Inputs, Question, read_assignment, solved
from symdsp.classroom.cores import Cores
from symdsp.classroom.key import KEY_FILE, Key, Versions, drawn, load_key
from symdsp.classroom.roster import read_roster
from symdsp.classroom.students import Student
from symdsp.classroom.table_output import to_csv, to_xlsx
from symdsp.classroom.tables import read_table
from symdsp.render.output import rendered
from symdsp.render.sheet import Paper, Sheet

_SUFFIXES = {"pdf": ".pdf", "notebook": ".ipynb", "html": ".html"}


@dataclass(frozen=True)
class Assigned:
    """Each student's sheet, by id, and what the teacher should know."""

    sheets: dict[str, Path]
    notes: list[str]


@dataclass(frozen=True)
class _Posed:
    entry: bytes
    question: str
    answers: dict[str, str]


def assign(
    assignment: str | os.PathLike[str],
    roster: str | os.PathLike[str],
    folder: str | os.PathLike[str],
    *,
    format: Literal["pdf", "notebook", "html"] = "pdf",
    seed: str | int = "",
    paper: Paper = "a4",
    jobs: int | None = None,
) -> Assigned:
    """Write a sheet for each student of the roster into `folder`/sheets, and the key beside it.

    A student who is in the folder's key already keeps the same problems, unless `seed` is another.
    `jobs` is the number of cores to use; the default is all.
    """
    if format not in _SUFFIXES:
        raise Refused(f"There is no format '{format}' for sheets. {nearest(str(format), _SUFFIXES)}")
    folder = Path(folder)
    students, notes = read_roster(Path(roster))
    earlier = load_key(folder / KEY_FILE) if (folder / KEY_FILE).is_file() else None
    with Cores(jobs) as cores:
        content, remarks = read_assignment(Path(assignment), cores)
        for each in (folder, folder / "sheets"):
            stored.make_folder(each)
        key = _drawn_key(cores, content, students, str(seed), earlier)
        posed = _posed(cores, key)
        notes += remarks + _keep_earlier(folder, earlier, key)
        # The key goes first, so that no sheet is ever without one.
        for name, source in content.recordings.items():
            stored.make_folder((folder / name).parent)
            stored.write(folder / name, source.read_bytes())
        stored.write(folder / KEY_FILE, key.dumped())
        stored.write(folder / "key.csv", to_csv(_key_rows(key, posed)))

        def hand_out(worker: Worker, student: Student) -> Path:
            path = folder / "sheets" / (stored.file_stem(student.id) + _SUFFIXES[format])
            entries = [each.entry for each in posed[student.id]]
            job = (content, student, key.code(student.id), entries, format, paper, path.absolute())
            worker.call(f"{__name__}:_write_sheet", *job, seconds=None)
            return path

        paths = cores.map("Printing", hand_out, students)
    _write_blank_table(folder / "responses.xlsx", key)
    notes += [f"Hand out {folder / 'recordings'} with the sheets."] * bool(content.recordings)
    return Assigned({student.id: path for student, path in zip(students, paths, strict=True)}, notes)


def _drawn_key(
    cores: Cores, content: Assignment, students: list[Student], seed: str, earlier: Key | None
) -> Key:
    def recipes(questions: Sequence[Question]) -> set[tuple[str, str, int | None]]:
        return {(each.id, each.task, each.level) for each in questions}

    before = earlier.versions if earlier and earlier.seed == seed else {}
    same = recipes(content.questions) & recipes(earlier.assignment.questions if earlier else ())
    unchanged = {name for name, _, _ in same}

    def draw(worker: Worker, student: Student) -> Versions:
        kept = {name: inputs for name, inputs in before.get(student.id, {}).items() if name in unchanged}
        return worker.call(f"{drawn.__module__}:drawn", content, student, seed, kept, seconds=None)

    versions = cores.map("Generating", draw, students if content.varies else ())
    return Key(content, students, {each.id: own for each, own in zip(students, versions, strict=False)}, seed)


def _posed(cores: Cores, key: Key) -> dict[str, list[_Posed]]:
    """Each student's questions. A problem that several have is solved once."""
    distinct: dict[str, tuple[Question, Inputs]] = {}
    names: dict[str, list[str]] = {student.id: [] for student in key.students}
    for student, question in itertools.product(names, key.assignment.questions):
        inputs = key.inputs(student, question) or {}
        names[student].append(json.dumps([question.id, inputs]))
        distinct[names[student][-1]] = question, inputs

    def pose(worker: Worker, job: tuple[Question, Inputs]) -> _Posed:
        question, entry = job[0], solved(worker, key.assignment.problem(*job))[0]
        asked = sheets.packed(sheets.posed(question, entry))
        return _Posed(asked, sheets.question_text(entry), sheets.answer_texts(question, entry))

    found = dict(zip(distinct, cores.map("Solving", pose, distinct.values()), strict=True))
    return {student: [found[name] for name in own] for student, own in names.items()}


def _keep_earlier(folder: Path, earlier: Key | None, key: Key) -> list[str]:
    """Sheets may be out already, so a key that would lose a student's problems is kept beside the new one."""

    def problems(of: Key, student: str) -> list[tuple[str, Inputs | None]]:
        return [(each.task, of.inputs(student, each)) for each in of.assignment.questions]

    if earlier is None:
        return []
    staying = {student.id for student in key.students}
    gone = [student.id for student in earlier.students if student.id not in staying]
    changed = [
        student.id
        for student in earlier.students
        if student.id in staying and problems(earlier, student.id) != problems(key, student.id)
    ]
    if not gone and not changed:
        return []
    copy = next(path for k in itertools.count(1) if not (path := folder / f"key-{k}.json").exists())
    stored.write(copy, (folder / KEY_FILE).read_bytes())
    notes = [f"{student} is no longer on the roster; that sheet is not in the new key." for student in gone]
    notes += [f"The problems changed on {sheets.counted(len(changed), 'sheet')}."] * bool(changed)
    return [*notes, f"The earlier key is kept as {copy}. Give that file to grade for the earlier sheets."]


def _key_rows(key: Key, posed: dict[str, list[_Posed]]) -> Iterator[list[str]]:
    yield ["student", "part", "question", "answer"]
    for student, own in posed.items():
        for question, each in zip(key.assignment.questions, own, strict=True):
            for part, answer in each.answers.items():
                yield [student, question.label(part), each.question, answer]


def _write_sheet(
    content: Assignment,
    student: Student,
    code: str,
    entries: list[bytes],
    format: str,
    paper: Paper,
    path: Path,
) -> None:
    intro = f"For {sheets.literal(student.label)}. {sheets.counted(content.worth)}.\n\n{content.intro}"
    sheet = Sheet(
        tuple(map(sheets.unpacked, entries)), content.title, intro, edition="questions", paper=paper
    )
    if format == "notebook":
        stored.write(path, sheets.student_notebook(sheet, content.questions, student.id, code))
    else:
        stored.write(path, rendered(sheet, format))
        stored.write(path.with_suffix(".txt"), sheets.answer_file(content, student.id, code))


def _write_blank_table(path: Path, key: Key) -> None:
    """One that the teacher has begun to fill in is left alone."""
    try:
        if path.exists() and any(any(row.texts[1:]) for row in read_table(path, lambda _: 0).rows[1:]):
            return
    except Refused:
        return
    labels = key.assignment.labels
    rows = [["student", *labels], *([student.id, *[""] * len(labels)] for student in key.students)]
    stored.write(path, to_xlsx("responses", rows))
