"""Write tables whose text a spreadsheet takes as text, and never as a formula or a date."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable, Sequence

from symdsp.base.errors import printable

Rows = Iterable[Sequence[str | float | None]]

_TAKEN_FOR_MORE = re.compile(r"\s*[-+=@＝＋－＠'].*|\d+(?:[-/:]\d+)+", re.S)
_LONGEST_CELL = 32_000


def points_text(points: float) -> str:
    return f"{points:.4f}".rstrip("0").rstrip(".")


def _text(value: str) -> str:
    return re.sub("[\ufffe\uffff]", "�", printable(value))[:_LONGEST_CELL]


def _csv_cell(value: str | float | None) -> str:
    if isinstance(value, str):
        # Ids such as 2024-0117 must reach a gradebook as they are, and are too long to be dates.
        guarded = _TAKEN_FOR_MORE.fullmatch(value) and not re.match(r"\d{3}|\d+\D\d+\D\d{5}", value)
        return "'" * bool(guarded) + _text(value)
    return "" if value is None else points_text(value)


def to_csv(rows: Rows) -> bytes:
    """Excel needs a byte-order mark to read UTF-8, so there is one where the text is not ASCII."""
    stream = io.StringIO()
    csv.writer(stream, lineterminator="\n").writerows([_csv_cell(value) for value in row] for row in rows)
    return stream.getvalue().encode("ascii" if stream.getvalue().isascii() else "utf-8-sig")


def to_xlsx(title: str, rows: Rows) -> bytes:
    """An empty string gives a cell that keeps as text whatever is typed into it."""
    import openpyxl

    book = openpyxl.Workbook()
    sheet = book.active
    sheet.title, sheet.freeze_panes = title, "B2"
    for down, row in enumerate(rows, 1):
        for across, value in enumerate(row, 1):
            cell = sheet.cell(down, across, (_text(value) or None) if isinstance(value, str) else value)
            if isinstance(value, str):
                cell.data_type, cell.number_format = "s", "@"
            if down == 1:
                cell.font = openpyxl.styles.Font(bold=True)
                sheet.column_dimensions[cell.column_letter].width = 20
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()
