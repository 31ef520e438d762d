"""Where text becomes a file's name: in a problem file's `file` key, and on the command line.

Everywhere else a recording is a path object, so no formula and no student's answer can name one.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

SOUND_ENDINGS = (".wav", ".wave", ".flac", ".aif", ".aiff", ".ogg", ".mp3")
# The last few are not read, but are known for files so that the refusal can say so.
_ENDINGS = (*SOUND_ENDINGS, ".csv", ".tsv", ".txt", ".dat", ".npy", ".npz", ".xlsx", ".xls", ".mat", ".m4a")


@dataclass(frozen=True)
class Channel:
    """A path with a choice of channel of its own."""

    path: Path
    channel: Any

    def __fspath__(self) -> str:
        return str(self.path)


def looks_like_a_file(value: object) -> bool:
    return isinstance(value, str) and value.strip().lower().endswith(_ENDINGS)


def with_paths(inputs: Mapping[str, Any], folder: Path) -> dict[str, Any]:
    """A problem's inputs, with paths for `file = "a.wav"` and `h = {file = "b.wav", channel = 2}`."""

    def located(key: str, value: Any) -> Any:
        if key == "file" and isinstance(value, str):
            # A problem file that was written on Windows works elsewhere too.
            return folder / value.strip().replace("\\", "/")
        if isinstance(value, dict) and isinstance(value.get("file"), str):
            if value.keys() <= {"file", "channel"}:
                return Channel(located("file", value["file"]), value.get("channel"))
        return value

    return {key: located(key, value) for key, value in inputs.items()}
