"""Read a table of text from CSV or xlsx, wherever in the file its header is."""

from __future__ import annotations

import csv
import datetime
import io
import re
import unicodedata
import warnings
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import Any

from symdsp.base.errors import Refused
from symdsp.base.files import read_text

_SEPARATORS = ",;\t|"
_HEADER_WITHIN = 50
_EMPTY_ROWS_AT_END = 5000  # a formatted sheet may claim a million
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff\0"))
_MONTH = (
    r"(?:jan|feb|f[eé]v|m[aä]r|mrz|a[pbv]r|ma[iyg]|mei|ju[nli]|giu|lug|aug|ago|ao[uû]|se[pt]|o[ckut]t|nov"
    r"|d[eéi][cz]|ene|gen)[a-zéû]*\.?"
)
_DATE = re.compile(
    rf"(?:\d\d?[-./ ]+{_MONTH}(?:[-./ ]+\d{{2,4}})?|{_MONTH}[-./ ]+\d{{1,4}}(?:,? \d{{4}})?"
    r"|\d\d?([-./])\d\d?\1(?:19|20)?\d\d|(?:19|20)\d\d([-./])\d\d?\2\d\d?|\d\d?月\d\d?日)"
    r"(?:[ T]\d\d?:\d\d.*)?",
    re.I,
)
_ERROR = re.compile(r"#[¿¡]?[^\W\d][\w/ ]*[!?]|#N/?[AVD]|#{3,}|(?:Err|Fehler):\d{3}")


@dataclass(frozen=True)
class Cell:
    """`formula` is set where a workbook computed the text; `is_date` where it stored a date or a time."""

    text: str = ""
    formula: str = ""
    is_date: bool = False

    @property
    def damage(self) -> str:
        """What a spreadsheet made of an answer, if it is no longer there to be judged."""
        if self.is_date or _DATE.fullmatch(self.text):
            return "a date"
        return "an error" if _ERROR.fullmatch(self.text) else ""


@dataclass(frozen=True)
class Row:
    number: int
    cells: Sequence[Cell]

    def __getitem__(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else Cell()

    @property
    def texts(self) -> list[str]:
        return [cell.text for cell in self.cells]


@dataclass(frozen=True)
class Table:
    """With no header found, `header` is empty and every row is in `rows`."""

    header: list[str]
    rows: list[Row]
    above: list[Row] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


Likeness = Callable[[Sequence[str]], int]  # how many of a row's cells are the headings looked for


def folded(text: str) -> str:
    """For comparing names, whatever their case, width and spacing."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def read_table(path: Path, likeness: Likeness) -> Table:
    """Blank rows, and repeats of the header, are left out."""
    try:
        with path.open("rb") as stream:
            mark = stream.read(4)
    except OSError as error:
        raise Refused(f"Cannot read {path}: {error.strerror}. Check the name and the folder.") from None
    if mark in (b"\xd0\xcf\x11\xe0", b"%PDF"):
        raise Refused(f"{path} is an old or locked workbook, or no table. Save it as .xlsx or as CSV.")
    rows, notes = _workbook(path, likeness) if mark == b"PK\x03\x04" else _delimited(path, likeness)
    score, place = _best_header(rows, likeness)
    if not score:
        return Table([], rows, [], notes)
    header = rows[place].texts
    body = [row for row in rows[place + 1 :] if row.texts != header]
    return Table(header, body, rows[:place], notes)


def _best_header(rows: Sequence[Row], likeness: Likeness) -> tuple[int, int]:
    scores = [likeness(row.texts) for row in rows[:_HEADER_WITHIN]] or [0]
    return max(scores), scores.index(max(scores))


def _tidied(text: str) -> str:
    """Without the apostrophe that keeps a cell as text."""
    text = unicodedata.normalize("NFC", text).translate(_INVISIBLE).replace("\u00a0", " ").strip()
    if found := re.fullmatch(r'="([^"]*)"', text):
        return found[1]
    return text[1:] if text.startswith("'") and not text.endswith("'") else text


def _delimited(path: Path, likeness: Likeness) -> tuple[list[Row], list[str]]:
    text, code_page = read_text(path)
    notes = [
        f"{path.name} is not UTF-8, and was read as {code_page}. If a character looks wrong, save it as "
        "UTF-8."
    ] * bool(code_page)
    csv.field_size_limit(max(csv.field_size_limit(), min(len(text) + 1, 2**31 - 1)))

    def fitness(separator: str) -> int:
        return _best_header(list(islice(_rows(text, separator, False), _HEADER_WITHIN)), likeness)[0]

    separator = max(_SEPARATORS, key=fitness)
    rows: list[Row] = []
    try:
        rows.extend(_rows(text, separator, True))
    except csv.Error:
        sound, rows = len(rows), list(_rows(text, separator, False))
        # A stray quotation mark does no harm unless it swallows the rows that follow.
        if any("\n" in cell for row in rows[sound:] for cell in row.texts):
            raise Refused(
                f"{path}, row {rows[sound].number}: a quotation mark is not closed. Close it, or remove it."
            ) from None
    return rows, notes


def _rows(text: str, separator: str, strict: bool) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=strict)
    for number, texts in enumerate(reader, 1):
        cells = [Cell(_tidied(each)) for each in texts]
        if any(map(str.isalnum, "".join(texts))):  # and so is no rule of dashes either
            yield Row(number, cells)


def _workbook(path: Path, likeness: Likeness) -> tuple[list[Row], list[str]]:
    import openpyxl

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(path.read_bytes()), read_only=True, data_only=computed)
                for computed in (True, False)
            )
            sheets = {
                sheet.title: list(_sheet_rows(sheet, formulas[sheet.title]))
                for sheet in sorted(values.worksheets, key=lambda sheet: sheet.sheet_state != "visible")
            }
    except Exception:  # openpyxl passes on whatever its zip and XML readers raise
        raise Refused(
            f"{path} is damaged, or is no xlsx workbook. Save it as .xlsx or as CSV; unpack a zip first."
        ) from None
    scores = {name: _best_header(rows, likeness)[0] for name, rows in sheets.items()}
    best = max(scores, key=lambda name: (scores[name], bool(sheets[name])), default="")
    rivals = [name for name, score in scores.items() if score and name != best]
    notes = [f"Of {path.name}, only the sheet '{best}' was read, and not '{name}'." for name in rivals]
    return sheets.get(best, []), notes


def _sheet_rows(values: Any, formulas: Any) -> Iterator[Row]:
    values.reset_dimensions()  # some programs state a wrong size
    formulas.reset_dimensions()
    last = 0
    for number, pair in enumerate(zip(values.values, formulas.iter_rows(), strict=True), 1):
        cells = [_cell(*each) for each in zip(*pair, strict=True)]
        if any(cell.text or cell.formula for cell in cells):
            last = number
            yield Row(number, cells)
        elif number > last + _EMPTY_ROWS_AT_END:
            return


def _cell(value: Any, source: Any) -> Cell:
    formula = str(getattr(source.value, "text", source.value)) if source.data_type == "f" else ""
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return Cell(str(value).removesuffix(" 00:00:00"), formula, is_date=True)
    if isinstance(value, float):
        value = f"{value:.15g}"  # the digits that a spreadsheet keeps
    return Cell(_tidied("" if value is None else str(value).replace("_x000D_", "")), formula)
