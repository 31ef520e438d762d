"""Read a table of responses: a plain one, or as Canvas, Moodle or Google Forms export it."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from symdsp.base.errors import Refused
from symdsp.classroom.labels import Found, Labels, Target
from symdsp.classroom.response import Answer, Response
from symdsp.classroom.students import detail_columns, details_in, is_summary, squeezed
from symdsp.classroom.tables import Cell, read_table

_CANVAS_QUESTION = re.compile(r"^\d+: ")
_MOODLE_RESPONSE = re.compile(r"response ?(\d{1,4})", re.I)
_TIMES = ("timestamp", "submitted", "completed", "completiontime", "attempt")
_BOOKKEEPING = re.compile(
    rf"{'|'.join(_TIMES)}|(total)?score|total|grade\d*|state|status|started(on)?|starttime|timetaken|duration"
    r"|section\w*|n(in)?correct|institution|department|\d*"
)
_FORMS_MARKING = re.compile(r".*\[(score|feedback)\]", re.I | re.S)
_DAY_NUMBERS = range(36526, 55153)  # the years 2000 to 2050, as a spreadsheet counts days


def read_response_table(path: Path, labels: Labels) -> tuple[list[Response], list[str]]:
    """A response for each row, and notes on how the columns were read."""

    def likeness(texts: Sequence[str]) -> int:
        details = detail_columns(texts)
        return len(details) + sum(labels.find(text) is not None for text in texts) if details else 0

    table = read_table(path, likeness)
    if not table.header:
        raise Refused(
            f"{path} has no column that names the students. Head the table with student, "
            f"{', '.join(map(labels.name, labels.parts))}."
        )
    details = detail_columns(table.header)
    targets, notes = _answer_columns(path, table.header, set(details.values()), labels)
    headings = list(map(squeezed, table.header))
    clock = next((headings.index(name) for name in _TIMES if name in headings), None)
    width = max(column for column, text in enumerate(table.header, 1) if text)
    responses = []
    for row in table.rows:
        response = Response(f"row {row.number}", details_in(row, details))
        response.time = "" if clock is None else row[clock].text
        for column, target in targets.items():
            response.put(labels, target, _answer(row[column]))
        if any(row.texts[width:]):
            response.faults.append(
                "The row has more cells than the header, so answers may have moved. An answer that holds a "
                "comma needs quotation marks around it."
            )
        if not is_summary(response.details) and (response.details or response.answers):
            responses.append(response)
    return responses, table.notes + notes


def _answer(cell: Cell) -> Answer:
    if cell.formula:
        # The student's own text is still there, after the = sign.
        return Answer(cell.formula, doubt="The spreadsheet took this for a formula, and may have changed it.")
    if cell.damage:
        return Answer(cell.text, damage=f"A spreadsheet seems to have turned this into {cell.damage}.")
    if re.fullmatch(r"\d{5}", cell.text) and int(cell.text) in _DAY_NUMBERS:
        return Answer(cell.text, doubt="This may be a date, as a spreadsheet numbers it.")
    return Answer(cell.text)


def _answer_columns(
    path: Path, header: Sequence[str], taken: set[int], labels: Labels
) -> tuple[dict[int, Target], list[str]]:
    free = {
        column: text
        for column, text in enumerate(header)
        if labels.exactly(text)
        or not (column in taken or _BOOKKEEPING.fullmatch(squeezed(text)) or _FORMS_MARKING.fullmatch(text))
    }
    numbers = {
        column: int(found[1]) for column, text in free.items() if (found := _MOODLE_RESPONSE.fullmatch(text))
    }
    moodle = {column: free[column] for column in sorted(numbers, key=numbers.__getitem__)}
    is_canvas = any(map(_CANVAS_QUESTION.match, free.values()))
    # Canvas heads the column after each question by its points, which could pass for a problem's id.
    canvas = {
        column: _CANVAS_QUESTION.sub("", text)
        for column, text in free.items()
        if is_canvas and not squeezed(text).isdecimal()
    }
    free = moodle or canvas or free
    targets = _by_label(path, free, labels)
    is_export = moodle or canvas or {*_TIMES} & {*map(squeezed, header)}
    if not targets and is_export and (ordered := _in_order(len(free), labels)):
        targets = dict(zip(free, ordered, strict=True))
        pairs = ", ".join(f"'{free[column][:24]}' as {labels.name(each)}" for column, each in targets.items())
        return targets, [f"The headings name no problems, so the columns were taken in order: {pairs}."]
    if not targets:
        raise Refused(
            f"No column of {path} is headed like a problem, and its {len(free)} other columns cannot be "
            "taken "
            f"in order. Head them {', '.join(map(labels.name, labels.parts))}."
        )
    notes = [
        f"The column '{text[:60]}' is for no part that is asked, and was not marked."
        for column, text in free.items()
        if column not in targets
    ]
    notes += [
        f"There is no column {labels.name(part)}, so it is blank for everyone."
        for part in labels.parts
        if not {part, Target(part.question, None)} & {*targets.values()}
    ]
    return targets, notes


def _by_label(path: Path, headings: dict[int, str], labels: Labels) -> dict[int, Target]:
    rivals: defaultdict[tuple[Target, ...], dict[int, Found]] = defaultdict(dict)
    for column, text in headings.items():
        if found := labels.find(text):
            rivals[found.targets][column] = found
    targets: dict[int, Target] = {}
    for alike, columns in rivals.items():
        columns = {column: found for column, found in columns.items() if found.whole} or columns
        spelt = [found.spelt for found in columns.values()]
        if len({*spelt}) == len(spelt):
            targets |= zip(columns, spelt, strict=True)
        elif len(columns) == len(alike):  # H and h, in a header that has lost its case
            targets |= zip(columns, alike, strict=True)
        else:
            raise Refused(
                f"{path} has {len(columns)} columns for {labels.name(alike[0])}. Give each part one column, "
                f"headed as here: {', '.join(map(labels.name, labels.parts))}."
            )
    return targets


def _in_order(count: int, labels: Labels) -> list[Target]:
    """A column for each part, or else for each problem."""
    choices = (labels.parts, list(map(labels.whole, labels.questions.values())))
    return next((targets for targets in choices if len(targets) == count), [])
