"""Run symdsp from a clone, setting up its environment first if need be.

    python run.py inverse-z "z/(z - 1/2)" --roc causal    any symdsp command
    python run.py test                                    the tests; more arguments go to pytest

The environment is .venv, or the folder named by SYMDSP_VENV.
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent


def prepared_python(extras: str) -> Path:
    folder = Path(os.environ.get("SYMDSP_VENV") or ROOT / ".venv").resolve()
    python = folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    stamp = folder / f"symdsp-installed{extras}"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    if python.exists() and stamp.exists() and stamp.read_text() == wanted:
        return python
    print(f"Setting up {folder}. This takes a minute, once.", file=sys.stderr)
    try:
        if not python.exists() or subprocess.run([python, "-m", "pip", "-V"], capture_output=True).returncode:
            venv.create(folder, with_pip=True)
        install = [
            python,
            "-m",
            "pip",
            "install",
            "-q",
            "--disable-pip-version-check",
            "-e",
            f"{ROOT}{extras}",
        ]
        subprocess.run(install, check=True, stdout=sys.stderr)
    except (OSError, subprocess.CalledProcessError):
        sys.exit(
            "The set-up failed. It needs a network connection and Python's venv module; then run it again."
        )
    stamp.write_text(wanted)
    return python


def main() -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("symdsp needs Python 3.11 or later.")
    arguments = sys.argv[1:]
    if arguments[:1] == ["test"]:
        return subprocess.call(
            [prepared_python("[test]"), "-m", "pytest", "-n", "auto", *arguments[1:]], cwd=ROOT
        )
    return subprocess.call([prepared_python(""), "-m", "symdsp", *arguments])


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
