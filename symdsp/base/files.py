"""Read text files however they were saved, and write files whole or not at all."""

from __future__ import annotations

import codecs
import contextlib
import os
import secrets
import stat
from pathlib import Path

from symdsp.base.errors import Refused

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp932", "gb18030", "cp949"]


def read_text(path: Path) -> tuple[str, str | None]:
    """The file's text with plain line ends, and the code page if one had to be guessed."""
    try:
        data = path.read_bytes()
    except OSError as error:
        raise Refused(f"Cannot read {path}: {error.strerror}. Check the name and the folder.") from None
    encoding = _marked_encoding(data)
    guessed = None
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        guessed = None if encoding else _guess_code_page(data)
        if guessed is None:
            raise Refused(f"{path} is not text, or is damaged. Save it again as UTF-8.") from None
        text = data.decode(guessed)
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n"), guessed


def encoding_of(head: bytes) -> str | None:
    """The encoding of a file that starts with these bytes, or None if it is not text."""
    if marked := _marked_encoding(head):
        return marked
    if any(byte < 9 for byte in head):
        return None
    try:
        codecs.getincrementaldecoder("utf-8")().decode(head)
    except UnicodeDecodeError:
        return _guess_code_page(head) or "latin-1"
    return "utf-8"


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # UTF-16 with no mark shows as zeros in every other byte.
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if max(even, odd) > len(data) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _guess_code_page(data: bytes) -> str | None:
    # Western text has few accented letters in a row, and too few for a detector to go on.
    with contextlib.suppress(UnicodeDecodeError):
        data.decode("cp1252")
        if not any(min(data[i : i + 4]) > 0x7F for i in range(len(data) - 3)):
            return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(data, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else None


def write_atomically(path: Path, data: bytes) -> None:
    """Replace `path` in one move, so that a failure leaves any earlier file as it was."""
    target = Path(os.path.realpath(path))
    temporary = target.with_name(f".symdsp-{secrets.token_hex(6)}.tmp")
    try:
        existing = target.stat().st_mode if target.exists() else None
        if existing is not None and not stat.S_ISREG(existing):
            raise Refused(f"Cannot write {path}: it is not an ordinary file. Give a file's name.")
        if existing is not None and not os.access(target, os.W_OK):
            raise Refused(f"Cannot write {path}: the file is read-only. Choose another name.")
        with temporary.open("xb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        if existing is not None:
            temporary.chmod(stat.S_IMODE(existing))
        temporary.replace(target)
    except OSError as error:
        mend = "Choose another place, or close the program that has it open."
        if isinstance(error, FileNotFoundError):
            mend = f"Create the folder {path.parent} first."
        raise Refused(f"Cannot write {path}: {error.strerror}. {mend}") from None
    finally:
        with contextlib.suppress(OSError):
            temporary.unlink(missing_ok=True)
