"""What the classroom's stored files share: a format number, safe names, and whole writes."""

from __future__ import annotations

import hashlib
import json
import re
from pathlib import Path
from typing import Any

from symdsp.base.errors import Refused
from symdsp.base.files import read_text, write_atomically

FORMAT = 1
_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.I)
_LONGEST_NAME = 48


def require_format(name: object, version: object) -> None:
    if str(version).strip() != str(FORMAT):
        raise Refused(
            f"{name} has format {str(version)[:20]}, and this symdsp reads format {FORMAT}. Upgrade symdsp, "
            "or correct the number."
        )


def load(path: Path, kind: str) -> dict[str, Any]:
    try:
        content = json.loads(read_text(path)[0])
    except (ValueError, RecursionError):
        content = None
    if not isinstance(content, dict) or content.get("kind") != kind:
        raise damaged(path, kind)
    require_format(path, content.get("format"))
    return content


def damaged(path: Path, kind: str) -> Refused:
    return Refused(f"{path} is damaged, or is not symdsp's {kind} file. Restore it, or move it away.")


def dumped(kind: str, content: dict[str, Any]) -> bytes:
    """Each item of a list stands on its own line, so that a student can be found with a text search."""

    def written(value: Any) -> str:
        if isinstance(value, list | tuple) and value:
            return "[\n  " + ",\n  ".join(json.dumps(item, ensure_ascii=False) for item in value) + "\n ]"
        return json.dumps(value, ensure_ascii=False)

    pairs = {"format": FORMAT, "kind": kind, **content}.items()
    text = "{\n" + ",\n".join(f' "{name}": {written(value)}' for name, value in pairs) + "\n}\n"
    return text.encode(errors="replace")


def digest(text: str, length: int) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:length]


def file_stem(name: str) -> str:
    """A file's name on any system. A name that had to change gets a code, so that no two meet."""
    stem = re.sub(r"[^\w@+.-]+|\.{2,}", "-", name)[:_LONGEST_NAME].strip(".-")
    if stem and stem == name and not _DEVICES.fullmatch(stem):
        return stem
    return f"{stem.replace('.', '-') or 'student'}-{digest(name, 8)}"


def make_folder(path: Path) -> None:
    """Also clears away the half-written files of a run that was killed."""
    try:
        path.mkdir(parents=True, exist_ok=True)
        for leftover in path.glob(".symdsp-*.tmp"):
            leftover.unlink()
    except OSError as error:
        raise Refused(f"Cannot make the folder {path}: {error.strerror}. Choose another place.") from None


def write(path: Path, data: bytes | str) -> None:
    """A file that would not change is left alone, so it may stay open in another program."""
    data = data.encode(errors="replace") if isinstance(data, str) else data
    try:
        if path.is_file() and path.read_bytes() == data:
            return
    except OSError:
        pass  # writing will name the cause
    write_atomically(path, data)
