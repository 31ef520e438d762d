"""Open a recording as what its first bytes say it is."""

from __future__ import annotations

import os
import stat
from pathlib import Path

from symdsp.base.errors import Refused, printable
from symdsp.recordings.arrays import ArrayFile
from symdsp.recordings.audio import Audio
from symdsp.recordings.names import SOUND_ENDINGS
from symdsp.recordings.recording import Recording, unreadable
from symdsp.recordings.table import Table

_SOUND_MARKS = (b"RIFF", b"RIFX", b"RF64", b"fLaC", b"OggS")


def open_recording(name: os.PathLike[str], channel: str | None = None) -> Recording:
    path = Path(name)
    if "\0" in str(path):
        raise Refused("A file's name cannot hold a null character. Check the name.")
    try:
        if not stat.S_ISREG(path.stat().st_mode):
            raise Refused(f"{printable(str(path))} is not an ordinary file. Name the recording itself.")
        with path.open("rb") as stream:
            start = stream.read(6)
        if not start:
            raise Refused(f"{printable(path.name)} is empty: it has 0 bytes. Copy or export it again.")
        if start == b"\x93NUMPY" or path.suffix.lower() in (".npy", ".npz"):
            return ArrayFile(path.absolute(), channel)
        is_sound = start.startswith(_SOUND_MARKS) or path.suffix.lower() in SOUND_ENDINGS
        return (Audio if is_sound else Table)(path.absolute(), channel)
    except OSError as error:
        raise unreadable(path, error) from None
