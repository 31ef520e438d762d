"""Sound files, through libsndfile. Integer samples are scaled to −1 … 1."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np

from symdsp.base.errors import Refused
from symdsp.base.progress import progress
from symdsp.recordings.recording import BLOCK, Array
from symdsp.recordings.spool import Spooled

_SEEKS_EXACTLY = re.compile(r"PCM_.*|FLOAT|DOUBLE|[UA]LAW")
# libsndfile reads a short file without complaint, and only logs the size that it should have had.
_SHORTFALL = re.compile(r"^\s*(?:data|SSND|Data Size)\s*: (\d+) \(should be (\d+)\)", re.M)
_STREAMED_SIZES = (range(0x7FFF0000, 0x80000100), range(0xFFFFFF00, 0x100000000))  # "length not known"
_UNKNOWN_LENGTH = 2**62


class Audio(Spooled):
    def __init__(self, path: Path, wanted: str | None) -> None:
        super().__init__(path, wanted)
        with self._opened() as sound:
            self.length, self.rate = sound.frames, Fraction(sound.samplerate)
            names = ["left", "right"] if sound.channels == 2 else [""] * sound.channels
            self._seeks = bool(sound.seekable() and _SEEKS_EXACTLY.fullmatch(sound.subtype))
            self._require_complete(sound.extra_info)
        self._channel = self.choose("channel", names, range(len(names)))
        if not self._seeks or self.length >= _UNKNOWN_LENGTH:
            self._seeks, self.length = False, self.spool().length
        self.require_samples()
        self[-1:]  # a FLAC file shows that it is cut short only when its end is read

    @contextmanager
    def _opened(self) -> Iterator[Any]:
        import soundfile

        with self.path.open("rb") as stream:
            try:
                # Not the descriptor: some versions of libsndfile close one that they fail to read.
                sound = soundfile.SoundFile(stream)
            except soundfile.LibsndfileError as error:
                raise Refused(
                    f"{self.name} is not a sound file, or is damaged or truncated in its header "
                    f"({error.error_string.rstrip('.')}). Export it again as WAV or FLAC."
                ) from None
            with sound:
                yield sound

    def _require_complete(self, log: str) -> None:
        found = _SHORTFALL.search(log)
        promised, present = map(int, found.groups()) if found else (0, 0)
        if present < promised and not any(promised in sizes for sizes in _STREAMED_SIZES):
            raise Refused(
                f"{self.name} is truncated: it ends at {self.place(self.length)}, after {present:,} of the "
                f"{promised:,} bytes of sound that its header promises. Copy or export it again."
            )
        if counted := re.search(r"frame count (\d+) does not match value from 'ds64' chunk of (\d+)", log):
            if int(counted[1]) < int(counted[2]):
                raise self.cut_short(int(counted[1]), int(counted[2]))

    def _read(self, start: int, stop: int) -> Array:
        import soundfile

        if not self._seeks:
            return super()._read(start, stop)
        try:
            with self._opened() as sound:
                sound.seek(start)
                return np.asarray(sound.read(stop - start, always_2d=True)[:, self._channel])
        except soundfile.LibsndfileError:
            # Only reading from the start finds where the damage is.
            raise self.cut_short(sum(map(len, self._decoded(1024))), self.length) from None

    def _decoded(self, size: int = BLOCK) -> Iterator[Array]:
        import soundfile

        done = 0
        with self._opened() as sound, progress("Decoding", self.length) as reached:
            try:
                while len(block := sound.read(size, always_2d=True)):
                    done += len(block)
                    reached(done)
                    yield block[:, self._channel]
            except soundfile.LibsndfileError:
                raise Refused(
                    f"{self.name} is truncated or damaged: it cannot be read past {self.place(done)}. "
                    "Copy or export it again."
                ) from None
