"""The class report: how each problem went, and its commonest mistakes."""

from __future__ import annotations

import statistics
from collections import Counter
from collections.abc import Iterable, Sequence
from html import escape
from importlib.resources import files

from symdsp.base.errors import printable
from symdsp.classroom.assignment import Question
from symdsp.classroom.marks import Marks, PartMark, StudentMarks
from symdsp.classroom.sheets import counted

_VERDICTS = ("correct", "partial", "incorrect", "unreadable", "blank")
_MOST_LISTED = 5
_POLICY = "default-src 'none'; style-src 'unsafe-inline'"
_STYLE = "th, td { text-align: left; white-space: normal; vertical-align: top; overflow-wrap: normal; }"


def _tag(name: str, text: object) -> str:
    return f"<{name}>{escape(printable(str(text)))}</{name}>"


def _table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    body = "\n".join("<tr>" + "".join(_tag("td", cell) for cell in row) + "</tr>" for row in rows)
    head = "".join(_tag("th", cell) for cell in header)
    return f'<div class="wide"><table><tr>{head}</tr>\n{body}</table></div>' if body else ""


def _mean(scores: Iterable[float | None], points: float) -> str:
    known = [score for score in scores if score is not None]
    if not known:
        return "none"
    mean = statistics.fmean(known)
    return f"{round(mean, 2):g} of {round(points, 2):g}" + (f" ({mean / points:.0%})" if points else "")


def summary(marks: Marks) -> str:
    counts = Counter(each.standing for each in marks.students)
    totals = [each.total for each in marks.students if each.standing == "answered" and each.total is not None]
    others = "".join(f", {counts[name]} {name}" for name in ("missing", "unknown") if counts[name])
    said = f"{counted(counts['answered'], 'student')} answered{others}."
    if not totals:
        return said
    middle = round(statistics.median(totals), 2)
    return f"{said} The mean is {_mean(totals, sum(marks.points.values()))}, and the median {middle:g}."


def report(marks: Marks, questions: Sequence[Question]) -> str:
    """Only those who answered count in the figures."""
    students = [each for each in marks.students if each.standing == "answered"]
    body = [_tag("h1", f"Class report on {marks.title}"), _tag("p", summary(marks))]
    body += [f'<p class="warning">{escape(printable(note))}</p>' for note in marks.notes]
    means = [
        (
            each.id,
            each.title or each.task,
            _mean((student.scores[each.id] for student in students), each.worth),
        )
        for each in questions
    ]
    body.append(_table(("Problem", "", "Mean"), means))
    for question in questions:
        body += _problem(question, students)
    if review := marks.review:
        shortened = ((student, part, answer[:200], reason) for student, part, answer, reason in review)
        body += [_tag("h2", "For your eye"), _table(("Student", "Part", "Answer", "Reason"), shortened)]
    style = files("symdsp.render").joinpath("page.css").read_text(encoding="utf-8")
    return (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">\n'
        f"{_tag('title', marks.title)}\n<style>\n{style}{_STYLE}\n</style>\n</head>\n<body>\n<main>\n"
        + "\n".join(filter(None, body))
        + "\n</main>\n</body>\n</html>\n"
    )


def _problem(question: Question, students: Sequence[StudentMarks]) -> list[str]:
    parts = [part for student in students for part in student.parts if part.problem == question.id]
    rows = []
    for name, points in question.points.items():
        own = [part for part in parts if part.label == question.label(name)]
        verdicts = Counter(part.verdict for part in own)
        mean = _mean((part.score for part in own), points)
        rows.append((question.label(name), mean, *(verdicts[each] for each in _VERDICTS)))
    mistakes = Counter((part.mistake, part.label) for part in parts if part.mistake)
    return [
        _tag("h2", f"{question.id}: {question.title or question.task}"),
        _table(("Part", "Mean", *map(str.capitalize, _VERDICTS)), rows),
        _table(("Commonest mistakes", "Part", "Students"), _commonest(mistakes, 1)),
        _table(("Commonest wrong answers", "Part", "Students"), () if question.level else _repeated(parts)),
    ]


def _repeated(parts: Sequence[PartMark]) -> list[tuple[str, str, int]]:
    """One that many give may be a misprint on the sheet, or a form that deserves the marks."""
    wrong = (part for part in parts if part.answer and part.verdict != "correct")
    return _commonest(Counter((" ".join(part.answer.split())[:200], part.label) for part in wrong), 2)


def _commonest(counts: Counter[tuple[str, str]], least: int) -> list[tuple[str, str, int]]:
    return [(*item, count) for item, count in counts.most_common(_MOST_LISTED) if count >= least]
