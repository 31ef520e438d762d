"""Open the recordings among a problem's inputs."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import Any

from symdsp.base.errors import Refused
from symdsp.derivation.task import Task
from symdsp.recordings.names import Channel, looks_like_a_file
from symdsp.recordings.opening import open_recording

_HOW = 'In Python, pass pathlib.Path("name.wav"); in a problem file, write file = "name.wav".'


def with_recordings(task: Task, given: Mapping[str, Any]) -> dict[str, Any]:
    """The inputs without `file` and `channel`, and with a `Recording` for each path. Text is never a path."""
    inputs = dict(given)
    takers = [each.name for each in task.inputs if each.takes_recording]
    file = inputs.pop("file", None)
    paths = [name for name, value in inputs.items() if isinstance(value, os.PathLike)]
    if not takers:
        if file is not None or paths:
            raise Refused(f"{task.name} does not read recordings. Type its input as a formula or a list.")
        return inputs
    channel = inputs.pop("channel", None)
    if file is not None:
        if not isinstance(file, os.PathLike):
            raise Refused(f"file must be the path of a recording. {_HOW}")
        if inputs.get(takers[0]) is not None:
            raise Refused(f"file stands in the place of {takers[0]}, and both are given. Keep one of them.")
        inputs[takers[0]] = file
    for name in takers:
        if looks_like_a_file(inputs.get(name)):
            raise Refused(f"{name} looks like a file's name, but text is read as a formula. {_HOW}")
    opened = [name for name in takers if isinstance(inputs.get(name), os.PathLike)]
    if channel is not None and not opened:
        raise Refused("channel chooses among the channels of a recording, and none is given. Leave it out.")
    for name in opened:
        path = inputs[name]
        own = path.channel if isinstance(path, Channel) else None
        wanted = channel if own is None and name == opened[0] else own
        inputs[name] = open_recording(path, None if wanted is None else str(wanted))
    rates = sorted({inputs[name].rate for name in opened} - {None})
    if len(rates) > 1:
        inputs[opened[-1]].notes.append(
            f"The recordings have different rates, {float(rates[0]):g} and {float(rates[-1]):g} Hz. They are "
            "combined sample by sample, and neither is resampled."
        )
    return inputs
