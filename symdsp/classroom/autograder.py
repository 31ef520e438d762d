"""What runs on Gradescope: it marks one submission, and writes results/results.json."""

from __future__ import annotations

import json
import sys
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from symdsp.base.errors import Refused
from symdsp.base.files import read_text
from symdsp.classroom import stored
from symdsp.classroom.answer_files import read_folder
from symdsp.classroom.attendance import scripts_of
from symdsp.classroom.cores import Cores
from symdsp.classroom.key import KEY_FILE, Key, drawn, load_key
from symdsp.classroom.labels import Labels
from symdsp.classroom.marking import judge_class, marked
from symdsp.classroom.sheets import answer_file, unpacked
from symdsp.classroom.students import Register, Student
from symdsp.render.sheet import Sheet
from symdsp.render.terminal import Terminal


def results(source: Path, root: Path) -> dict[str, Any]:
    key = load_key(source / KEY_FILE)
    responses = read_folder(root / "submission", Labels(key.assignment.questions))
    key = _for_sender(key, _senders(root), {each.sheet for each in responses})
    (student,) = key.students
    # Gradescope knows who sent the files, whatever name is written in them.
    (script,) = scripts_of(
        key, [replace(each, details={"student": student.id}, filed_as={}) for each in responses]
    )
    with Cores(1) as cores:
        result = marked(key, script, judge_class(cores, key, [script], whole=False)[0], {})
    tests = []
    for question, (entry, judgement) in zip(key.assignment.questions, result.entries, strict=True):
        score = result.marks.scores[question.id] or 0.0
        sheet = Sheet((replace(unpacked(entry), judgement=judgement),), edition="verdicts")
        tests.append(
            {
                "name": question.id,
                "score": score,
                "max_score": question.worth,
                "status": "passed" if judgement and judgement.verdict == "correct" else "failed",
                "output": Terminal().sheet(sheet),
                "output_format": "text",
                "visibility": "visible",
            }
        )
    said = list(script.remarks)
    if script.standing == "missing":
        blank = answer_file(key.assignment, student.id, key.code(student.id))
        said.append(f"Hand in your notebook, or a file answers.txt like this:\n\n{blank}")
    total = round(sum(result.marks.scores[name] or 0.0 for name in result.marks.scores), 6)
    return {"score": total, "output": "\n".join(said), "output_format": "text", "tests": tests}


def _senders(root: Path) -> list[Student]:
    path = root / "submission_metadata.json"
    users: Sequence[Mapping[str, Any]] = (
        json.loads(read_text(path)[0]).get("users", []) if path.exists() else []
    )
    kinds = {"email": "email", "sid": "number", "name": "name"}
    found = [{kind: str(user[name]) for name, kind in kinds.items() if user.get(name)} for user in users]
    return [Student.described(details) for details in found if details]


def _for_sender(key: Key, senders: list[Student], codes: set[str]) -> Key:
    """The key of one student. Of a group, it is the member whose sheet was answered."""
    content = key.assignment
    if not content.varies:
        return replace(key, students=senders[:1] or [Student("student")])
    if not key.students:
        key = replace(
            key, students=senders, versions={s.id: drawn(content, s, key.seed, {}) for s in senders}
        )
    register = Register(key.students)
    found = [[*register.by_id(each.details), register.by_guess(each.details)][0] for each in senders]
    names = sorted(filter(None, found), key=lambda name: key.code(name) not in codes)
    if not names:
        who = ", ".join(each.details.get("email", each.id) for each in senders) or "you"
        raise Refused(f"There is no sheet for {who}, so nothing was marked. Please tell your teacher.")
    return replace(key, students=[each for each in key.students if each.id == names[0]])


def main(source: Path, root: Path) -> None:
    try:
        found = results(source, root)
    except Refused as error:
        found = {"score": 0.0, "output": str(error), "output_format": "text", "tests": []}
    stored.make_folder(root / "results")
    stored.write(root / "results" / "results.json", json.dumps(found, indent=1))


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
