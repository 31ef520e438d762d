"""The cells of a table as numbers and times, however they are spelt."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from datetime import UTC, datetime

_TIDY = str.maketrans({"−": "-", "–": "-", "’": "'"})
_INVISIBLE = " \t\u200b\u200e\u200f\ufeff"
_MISSING = re.compile(r"|[-+]?(?:nan|inf(?:inity)?|∞)|na|n/a|null|none|-+|\?|#[\w/]+[!?]?", re.I)
_NEARLY = re.compile(r"[^\w\s]{0,3} ?\d[\d., ]*(?:\w\d*)? ?[^\d\s]{0,6}|\S{1,8} ?[-+]?\d+[.,]\d+")
_CLOCK = re.compile(r"(?:(\d+):)?(\d+):(\d\d(?:[.,]\d+)?)")
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


def _spelling(mark: str, grouping: str) -> re.Pattern[str]:
    real = rf"(?:(?:[1-9]\d{{0,2}}(?:[{grouping}]\d{{3}})+|\d+)(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][-+]?\d+)?"
    return re.compile(rf"[-+]?{real}|(?:[-+]?{real} ?[-+] ?|[-+]?){real}[ij]")


_SPELLINGS = {".": _spelling(".", ", '"), ",": _spelling(",", ". '")}


def tidied(cell: str) -> str:
    return unicodedata.normalize("NFKC", cell).translate(_TIDY).strip(_INVISIBLE).strip("'")


def number(cell: str, mark: str) -> float | complex | None:
    """The value of a cell whose decimal mark is `mark`."""
    text = tidied(cell)
    if text.startswith("(") and text.endswith(")"):  # Python's complex numbers, or a ledger's negative ones
        text = text[1:-1] if text.endswith("j)") else f"-{text[1:-1]}"
    text = f"-{text[:-1]}" if text.endswith("-") else text
    if not _SPELLINGS[mark].fullmatch(text):
        return None
    text = re.sub("[, ']" if mark == "." else "[. ']", "", text).replace(",", ".")
    return complex(text[:-1] + "j") if text[-1] in "ij" else float(text)


def is_number(cell: str) -> bool:
    return number(cell, ".") is not None or number(cell, ",") is not None


def is_nearly_a_number(cell: str) -> bool:
    """A number, or one with a slip or a unit in it: meant as a sample, whether or not it can be read."""
    return is_number(cell) or bool(_NEARLY.fullmatch(tidied(cell)))


def is_missing(cell: str) -> bool:
    return bool(_MISSING.fullmatch(tidied(cell)))


def moment(cell: str) -> tuple[int, float] | None:
    """The whole seconds and the fraction in 12:00:01.5, or in an ISO date and time."""
    text = tidied(cell)
    if clock := _CLOCK.fullmatch(text):
        return 3600 * int(clock[1] or 0) + 60 * int(clock[2]), float(clock[3].replace(",", "."))
    if not re.match(r"\d{4}[-/]\d\d[-/]\d\d", text):
        return None
    try:
        stamp = datetime.fromisoformat(text.replace("/", "-"))
    except ValueError:
        return None
    since = stamp.replace(tzinfo=stamp.tzinfo or UTC) - _EPOCH
    return 86400 * since.days + since.seconds, since.microseconds / 1e6


def plain_numbers(cells: Sequence[str], mark: str) -> list[float] | None:
    """The quick way, for a run of cells with nothing unusual in it."""
    text = "\n".join(cells)
    if "_" in text or ("," if mark == "." else ".") in text:
        return None
    try:
        values = list(map(float, text.replace(",", ".").split("\n")))
    except ValueError:
        return None
    return values if len(values) == len(cells) else None
