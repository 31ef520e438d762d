"""Recordings on the command line: `--file`, or a value that ends as a sound or data file does."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import click

from symdsp.derivation.task import Task
from symdsp.recordings.names import looks_like_a_file


def file_option(task: Task) -> Callable[[Any], Any]:
    takers = [each.name for each in task.inputs if each.takes_recording]
    if not takers:
        return lambda command: command
    help = f"A recording in the place of {takers[0]}: WAV, FLAC, CSV, text or .npy."
    return click.option("--file", "input_file", type=click.Path(path_type=Path), metavar="FILE", help=help)


def with_named_files(task: Task, inputs: Mapping[str, Any], target: Path | None) -> dict[str, Any]:
    """The inputs with a path for each name of a recording. `target` is the file that will be written."""
    takers = {each.name for each in task.inputs if each.takes_recording}
    found = {
        name: Path(value.strip()) if name in takers and looks_like_a_file(value) else value
        for name, value in inputs.items()
    }
    if target and any(isinstance(v, Path) and v.resolve() == target.resolve() for v in found.values()):
        raise click.UsageError(f"{target} is the recording, and would be overwritten. Choose another name.")
    return found
