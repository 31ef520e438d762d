"""Grade a class in which no two problems are alike: on one core and on two, and at a tenth of the size.

python benchmarks/classroom.py [STUDENTS]      (Linux; the default is 1000)
"""

import csv
import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from fractions import Fraction
from pathlib import Path

from measure import machine

from symdsp.classroom.assignment import Assignment, Question
from symdsp.classroom.key import Key
from symdsp.classroom.students import Student
from symdsp.classroom.table_output import to_csv

POLES = [Fraction(top, bottom) for top, bottom in ((1, 2), (1, 3), (2, 3), (1, 4), (3, 4), (1, 5), (2, 5))]


def problems(number):
    """A student's ten problems, each as its task, inputs, part and right answer. The answers are by hand."""
    c, p = 2 + number // len(POLES), POLES[number % len(POLES)]
    power, step = f"{c} ({p})^n", f"{c}/(1 - ({p}) z^-1)"
    return [
        ("ztransform", {"x": f"{power} u[n]"}, "X", step),
        ("ztransform", {"x": f"{power} n u[n]"}, "X", f"({c * p}) z/(z - {p})^2"),
        ("inverse-z", {"X": step, "roc": "causal"}, "x", f"{power} u[n]"),
        ("inverse-z", {"X": step, "roc": "anticausal"}, "x", f"-{power} u[-n-1]"),
        ("limits", {"X": f"{c} z^2/((z - 1)(z - {p}))"}, "final", f"{c / (1 - p)}"),
        ("signal", {"x": f"{{{c}, {p}}}"}, "energy", f"{c**2 + p**2}"),
        ("convolve", {"x": f"{{1, {c}}}", "h": f"{{1, {p}}}"}, "y", f"{{1, {c + p}, {c * p}}}"),
        ("circular-convolve", {"x": f"{{1, {c}}}", "h": f"{{1, {p}}}"}, "y", f"{{{1 + c * p}, {c + p}}}"),
        ("dft", {"x": f"{{{c}, 0, {p}, 0}}"}, "X", f"{{{c + p}, {c - p}, {c + p}, {c - p}}}"),
        ("idft", {"X": f"{{{c}, {p}}}"}, "x", f"{{{(c + p) / 2}, {(c - p) / 2}}}"),
    ]


def write_class(folder, size):
    """Each student has 7 answers right, 2 wrong, and 1 blank or unreadable."""
    questions = tuple(
        Question(f"q{k}", task, {part: 1.0}, inputs, level=1)
        for k, (task, inputs, part, _) in enumerate(problems(0), 1)
    )
    students, versions = [Student(f"s{number}") for number in range(size)], {}
    rows = [["student", *(question.id for question in questions)]]
    for number, student in enumerate(students):
        own, others = problems(number), problems(number + len(POLES))
        versions[student.id] = {question.id: each[1] for question, each in zip(questions, own, strict=True)}
        answers = [each[3] for each in own]
        for k in (number % 10, (number + 3) % 10):
            answers[k] = others[k][3]
        answers[(number + 6) % 10] = "2(" * (number % 2)
        rows.append([student.id, *answers])
    folder.mkdir()
    (folder / "key.json").write_bytes(
        Key(Assignment("Benchmark", "", questions), students, versions).dumped()
    )
    (folder / "responses.csv").write_bytes(to_csv(rows))


def resident(pid):
    """The bytes of memory that a process and its children hold."""
    with suppress(OSError):
        lists = [path.read_text() for path in Path(f"/proc/{pid}/task").glob("*/children")]
        own = int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")
        return own + sum(map(resident, " ".join(lists).split()))
    return 0


def graded(folder, cores):
    """The seconds that the whole command takes, when the system lets it use only so many cores."""
    allowed, out = sorted(os.sched_getaffinity(0))[:cores], folder / f"marks-{cores}"
    command = [sys.executable, "-m", "symdsp", "grade", folder, folder / "responses.csv", "-o", out]
    start, peak = time.perf_counter(), 0
    process = subprocess.Popen(
        command, stdout=subprocess.DEVNULL, preexec_fn=lambda: os.sched_setaffinity(0, allowed)
    )
    while process.poll() is None:
        peak = max(peak, resident(process.pid))
        time.sleep(0.1)
    seconds = time.perf_counter() - start
    totals = [row["total"] for row in csv.DictReader((out / "marks.csv").read_text().splitlines())]
    assert process.returncode == 0 and {*totals} == {"7"}, "the marks are not those that are due"
    print(
        f"{len(totals)} students on {len(allowed)} of the cores: {seconds:.1f} s, at most {peak / 1e6:.0f} MB"
    )
    return seconds


def main(size):
    machine()
    with tempfile.TemporaryDirectory() as scratch:
        small, large = Path(scratch, "small"), Path(scratch, "large")
        write_class(small, max(size // 10, 1))
        write_class(large, size)
        tenth, two, one = graded(small, 2), graded(large, 2), graded(large, 1)
    print(f"Two cores are {one / two:.2f} times as fast as one.")
    print(f"Ten times the class takes {two / tenth:.1f} times as long.")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 1000)
