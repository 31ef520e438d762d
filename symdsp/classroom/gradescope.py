"""A Gradescope autograder, as a zip that carries the key and its own copy of symdsp."""

from __future__ import annotations

import io
import re
import sys
import tomllib
import zipfile
from importlib import metadata
from pathlib import Path

from symdsp.classroom.key import KEY_FILE, Key

_PACKAGE = Path(__file__).parents[1]
_SETUP = """#!/usr/bin/env bash
# Installs only what symdsp needs: symdsp itself is in this folder. Ubuntu's Python may be too old, so uv
# brings the one that made this autograder.
set -euo pipefail
cd "$(dirname "$0")"
apt-get update
DEBIAN_FRONTEND=noninteractive apt-get install -y python3 python3-venv
python3 -m venv tools
tools/bin/python -m pip install uv
tools/bin/uv venv --python {python} venv
tools/bin/uv pip install --compile-bytecode --python venv/bin/python -r requirements.txt
"""
_RUN = """#!/usr/bin/env bash
set -euo pipefail
# Gradescope copies this script to the folder above the rest.
source=$(cd "$(dirname "$0")" && pwd)
[ -f "$source/key.json" ] || source="$source/source"
root=$PWD
[ -d "$root/submission" ] || root=$(dirname "$source")
python="$source/venv/bin/python"
[ -x "$python" ] || python=python3
PYTHONPATH="$source" exec "$python" -P -m symdsp.classroom.autograder "$source" "$root"
"""


def autograder(key: Key) -> tuple[bytes, list[str]]:
    """The zip, and notes for the teacher."""
    contents = {
        "setup.sh": _SETUP.format(python="{}.{}".format(*sys.version_info)).encode(),
        "run_autograder": _RUN.encode(),
        "requirements.txt": _requirements().encode(),
        KEY_FILE: key.dumped(),
        **{name: path.read_bytes() for name, path in key.assignment.recordings.items()},
    }
    for path in sorted(_PACKAGE.rglob("*")):
        if path.is_file() and "__pycache__" not in path.parts:
            contents[path.relative_to(_PACKAGE.parent).as_posix()] = path.read_bytes()
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, data in contents.items():
            entry = zipfile.ZipInfo(name)
            entry.create_system = 3  # Unix, or the modes would not count
            entry.external_attr = (0o100755 if data.startswith(b"#!") else 0o100644) << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return stream.getvalue(), _notes(key)


def _notes(key: Key) -> list[str]:
    if not key.assignment.varies:
        return []
    if not key.students:
        return [
            "Each student's problems will follow from their email address, and are shown with their results. "
            "If you handed out sheets, export the folder that assign wrote instead."
        ]
    lacking = sum("email" not in student.details for student in key.students)
    return [
        f"{lacking} of the students have no email address, which is what Gradescope knows them by."
    ] * bool(lacking)


def _requirements() -> str:
    """The versions that are installed here, so that Gradescope marks as this machine does."""
    checkout = _PACKAGE.parent / "pyproject.toml"
    project = (
        tomllib.loads(checkout.read_text(encoding="utf-8")).get("project", {}) if checkout.is_file() else {}
    )
    needed = project["dependencies"] if project.get("name") == "symdsp" else metadata.requires("symdsp")
    return "".join(f"{_pinned(each)}\n" for each in needed or () if "extra ==" not in each)


def _pinned(requirement: str) -> str:
    name = re.split(r"[^\w.-]", requirement)[0]
    try:
        return f"{name}=={metadata.version(name).partition('+')[0]}"
    except metadata.PackageNotFoundError:
        return requirement
