"""The one family of exceptions that symdsp raises."""

from __future__ import annotations

import difflib
import unicodedata
from collections.abc import Iterable

_EXCERPT = 36


class SymdspError(Exception):
    """Any error that symdsp raises on purpose."""

    def _render_traceback_(self) -> list[str]:
        """Jupyter shows this in the place of a traceback."""
        return f"{type(self).__name__}: {self}".split("\n")


class Refused(SymdspError, ValueError):
    """The problem cannot be solved as given. The message names the cause and the mend."""


class NotationError(Refused):
    """Typed text could not be read."""


class LimitExceeded(Refused):
    """The problem is past one of the stated limits."""


class CheckFailed(SymdspError):
    """The numeric cross-check disagreed with the derivation, so no answer is given."""


def printable(text: str) -> str:
    """Replace characters that could steer a terminal or reorder a line."""
    if text.isprintable():
        return text
    return "".join(
        " " if c == "\t" else "�" if c != "\n" and unicodedata.category(c) in ("Cc", "Cf", "Cs") else c
        for c in text
    )


def pointing(text: str, position: int, message: str) -> str:
    """The message, then the input with a caret under `position`."""
    start = max(0, position - _EXCERPT)
    stop = position + _EXCERPT
    lead = "…" if start else ""
    line = lead + printable(text[start:stop]).replace("\n", " ") + ("…" if stop < len(text) else "")
    return f"{message}\n    {line}\n    {' ' * (len(lead) + position - start)}^"


def nearest(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the closest of the known names, or else lists them."""
    names = {name.lower(): name for name in known}
    close = difflib.get_close_matches(word.lower(), names, n=1, cutoff=0.6)
    if close:
        others = [name for key, name in names.items() if key != close[0]]
        rest = f" The others are: {', '.join(others)}." if 1 < len(others) < 6 else ""
        return f"Did you mean {names[close[0]]}?{rest}"
    return f"Choose from: {', '.join(names.values())}."
