"""An assignment for another system's autograder."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Literal

from symdsp.base.errors import Refused, nearest
from symdsp.classroom import gradescope, nbgrader_source, stored
from symdsp.classroom.cores import Cores
from symdsp.classroom.key import open_key

_SUFFIXES = {"gradescope": ".zip", "nbgrader": ".ipynb"}


def export(
    assignment: str | os.PathLike[str], path: str | os.PathLike[str], *, to: Literal["gradescope", "nbgrader"]
) -> list[str]:
    """Write a Gradescope autograder or an nbgrader source notebook, and give the notes for the teacher.

    `assignment` is an assignment file, or the folder that `assign` wrote. A `path` with no ending is a
    folder to write into.
    """
    if to not in _SUFFIXES:
        raise Refused(f"symdsp cannot export to '{to}'. {nearest(str(to), _SUFFIXES)}")
    target = destination(Path(assignment), Path(path), to)
    with Cores() as cores:
        key, notes = open_key(Path(assignment), cores)
        data, remarks = (
            gradescope.autograder(key) if to == "gradescope" else nbgrader_source.source(key, cores)
        )
    stored.make_folder(target.parent)
    for name, source in key.assignment.recordings.items() if to == "nbgrader" else ():
        stored.make_folder((target.parent / name).parent)
        stored.write(target.parent / name, source.read_bytes())
    stored.write(target, data)
    return notes + remarks


def destination(assignment: Path, path: Path, to: str) -> Path:
    suffix = _SUFFIXES[to]
    if path.is_dir() or not path.suffix:
        return path / (stored.file_stem(assignment.resolve().stem) + suffix)
    if path.suffix.lower() != suffix:
        raise Refused(
            f"An export to {to} ends in {suffix}. Name it {path.with_suffix(suffix)}, or give a folder."
        )
    return path
