"""Work out from its first lines how a table is laid out: separator, decimal mark, header and columns."""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from symdsp.base.errors import Refused, printable
from symdsp.recordings.cells import is_missing, is_nearly_a_number, is_number, moment, number, tidied

Lines = Sequence[tuple[int, str]]  # with their numbers in the file
_COMMENT = re.compile(r"\s*(?:#(?![A-Z/]+0?[!?]|N/A)|%|//)\s*")
_BLANK = re.compile(r'[\s,;|\x1a\ufeff]*|```\w*|(?:""[,;\t])+""\s*')
_ONE_COLUMN = "\n"  # a separator that no line holds


@dataclass(frozen=True)
class Layout:
    separator: str
    mark: str
    first_line: int
    names: tuple[str, ...]  # one for each column; empty with no header
    numeric: tuple[int, ...]
    rows: tuple[list[str], ...]  # the first rows of data


def is_skipped(line: str) -> bool:
    return not line[:1].isdigit() and bool(_BLANK.fullmatch(line) or _COMMENT.match(line))


def split(line: str, separator: str) -> list[str]:
    if separator == " ":
        return [cell.strip('"') for cell in re.findall(r'"[^"]*"|\S+', line)] if '"' in line else line.split()
    if '"' not in line:
        return line.split(separator)
    if separator == _ONE_COLUMN:
        return [line.strip().strip('"')]
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        return [line]


def filled(cells: Sequence[str]) -> int:
    """The number of cells, without empty ones at the end."""
    return next((k for k in range(len(cells), 0, -1) if cells[k - 1].strip()), 0)


def find_layout(name: str, head: Lines) -> Layout:
    lines = [(place, line) for place, line in head if not is_skipped(line)]
    if not lines:
        raise Refused(f"{name} is empty: it has no line of numbers. Export it again.")
    separator = _separator(name, lines)
    rows = [(place, split(line, separator)) for place, line in lines]
    body = [cells for _, cells in rows if any(map(is_number, cells))]
    if not body:
        raise Refused(
            f"{name} has no samples: line {lines[-1][0]} reads '{printable(lines[-1][1][:40])}'. Give "
            "columns of plain numbers, with any units in the header."
        )
    body = body[len(body) // 3 :]  # past any notes that have a number in them
    width = max(Counter(map(filled, body)).most_common(), key=lambda pair: pair[::-1])[0]
    numeric = [k for k in range(width) if _is_numeric([cells[k] for cells in body if len(cells) > k])]
    start = next((k for k in range(len(rows)) if numeric and _starts_data(rows, k, numeric, width)), None)
    if start is None:
        raise Refused(f"{name} has no column of numbers. Give plain numbers, with any units in the header.")
    above = [_COMMENT.sub("", line, 1) for place, line in head if place < rows[start][0]]
    names = _names([line for line in above if not _BLANK.fullmatch(line)], separator, width)
    data = [(place, cells) for place, cells in rows[start:]]
    spelt = [(place, cells[k]) for place, cells in data for k in numeric[:64] if k < len(cells)]
    return Layout(
        separator,
        _decimal_mark(name, spelt, separator),
        rows[start][0],
        names,
        tuple(numeric),
        tuple(cells for _, cells in data),
    )


def _is_numeric(cells: Sequence[str]) -> bool:
    given = [cell for cell in cells if not is_missing(cell)]
    if given and re.match(r"\s*\d\d?\.\d\d?\.\d\d", given[0]):
        return False  # a date

    return 2 * sum(map(is_nearly_a_number, given)) >= len(given) and any(cell.strip() for cell in cells)


def _separator(name: str, lines: Lines) -> str:
    if stated := re.fullmatch(r'"?sep=(.)"?\s*', lines[0][1]):
        return stated[1]
    late = [line for _, line in lines if re.search(r"\d", line)]
    late = late[len(late) // 2 :]
    for separator in "\t;|,":
        parted = [cells for line in late if len(cells := split(line.strip(" "), separator)) > 1]
        if 2 * len(parted) <= len(late):
            continue
        if separator != ",":
            return separator
        # In "0,5 1,5" the spaces separate.
        if all(re.fullmatch(r"\s*(?:[-+−]?\d+(?:,\d+)?(?:[eE][-+]?\d+)?\s+)+", f"{line} ") for line in late):
            return " " if len(late[0].split()) > 1 else _comma_or_none(name, lines)
        return ","
    return " " if 2 * sum(len(line.split()) > 1 for line in late) > len(late) else _ONE_COLUMN


def _comma_or_none(name: str, lines: Lines) -> str:
    """Lines such as 3,25 are two columns, or one with a decimal comma."""
    numbers = (k for k, (_, line) in enumerate(lines) if is_number(line) or re.match(r"\s*\d+,-\d", line))
    start = next(numbers, 0)
    data = [line.strip() for _, line in lines[start:]]
    if any(re.search(r",\s*[-+−]", line) for line in data):
        return ","
    if any(re.search(r"^[-−]0,|,0\d", line) for line in data):
        return _ONE_COLUMN
    if start:
        return "," if len(split(lines[start - 1][1], ",")) == 2 else _ONE_COLUMN
    place, line = next((place, line) for place, line in lines if "," in line)
    raise Refused(
        f"{name} is ambiguous: '{printable(line.strip())}' on line {place} may be two columns, or one number "
        "with a decimal comma. Add a header line that names each column."
    )


def _starts_data(rows: Sequence[tuple[int, list[str]]], at: int, numeric: Sequence[int], width: int) -> bool:
    """A row with a gap or a slip in it is still data, so that it is reported and not passed over."""
    cells = rows[at][1]
    if [cell.strip() for cell in cells] == ["", *map(str, range(width - 1))] and width > 1:
        return False  # the header that pandas gives to unnamed columns
    if filled(cells) != width and len(cells) != width:
        following = rows[at + 1 : at + 2]
        return all(map(is_number, cells)) and all(any(map(is_number, row)) for _, row in following)
    if filled(cells) == 1 < width and not is_missing(cells[0]) and not moment(cells[0]):
        if not is_number(cells[0]) or not all(any(map(is_number, row)) for _, row in rows[at + 1 : at + 2]):
            return False  # a title, padded to the table's width
    given = [cells[k] for k in numeric if not is_missing(cells[k])]
    if not given:
        return width == 1 or bool(re.search(r"\d|nan", "".join(cells), re.I))  # or else a row of units
    if is_number(given[0]):
        return True
    # Headings may be numbers or hold them, but hardly with decimals.
    slipped = any(is_nearly_a_number(cell) and re.search(r"\d[.,]\d", tidied(cell)) for cell in given)
    return slipped and all(
        len(row) > numeric[0] and is_nearly_a_number(row[numeric[0]]) for _, row in rows[at + 1 : at + 2]
    )


def _names(above: Sequence[str], separator: str, width: int) -> tuple[str, ...]:
    """The headings, with their units if those have a row of their own."""

    def headings(line: str) -> list[str] | None:
        cells = split(line, separator)
        if separator == " " and len(cells) != width:
            cells = re.findall(r"\S+(?: [(\[][^)\]]*[)\]])?", line)
        fits = width <= len(cells) and (filled(cells) > 1 or width == 1) and not line.startswith("sep=")
        return [tidied(cell) for cell in cells[: max(width, filled(cells))]] if fits else None

    rows = [headings(line) for line in above[-2:] if not re.fullmatch(r"[-=_\s|+,;]+", line)]
    if not rows or rows[-1] is None:
        return ("",) * width
    names, units = rows[0], rows[-1]
    is_unit = re.compile(r"[(\[].*[)\]]|[mµμun]?s|sec(?:ond)?s?", re.I).fullmatch
    if len(rows) == 2 and names and len(names) == len(units) > 1 and is_unit(units[0]):
        return tuple(f"{a} ({b.strip('()[]')})" if b else a for a, b in zip(names, units, strict=True))
    return tuple(units)


def _decimal_mark(name: str, cells: Sequence[tuple[int, str]], separator: str) -> str:
    """Decided by the cells that can be read in one way only."""
    readings = [(place, cell, number(cell, "."), number(cell, ",")) for place, cell in cells[:4000]]
    points = sum(point is not None and comma is None for *_, point, comma in readings)
    commas = sum(point is None and comma is not None for *_, point, comma in readings)
    if points or commas:
        return "." if points >= commas else ","
    doubtful = [(place, cell) for place, cell, point, comma in readings if point != comma]
    if not doubtful:
        return "," if separator == ";" else "."
    place, cell = doubtful[0]
    mark = "," if "," in cell else "."
    # Beside whole numbers, 1.234 in a file with semicolons may well be a thousand and more.
    whole = any(point is not None and point == comma for *_, point, comma in readings)
    if (mark == "," and separator == ";") or (mark == "." and not (separator == ";" and whole)):
        return mark
    raise Refused(
        f"{name} is ambiguous: in '{printable(cell.strip())}' on line {place}, the '{mark}' may mark "
        "decimals "
        "or thousands. Save it with a decimal point and no thousands separator, and commas between columns."
    )
