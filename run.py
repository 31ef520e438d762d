"""Run symdsp from a clone, setting up its environment first if need be.

    python run.py inverse-z "z/(z - 1/2)" --roc causal    any symdsp command
    python run.py test                                    the tests; more arguments go to pytest
    python run.py lab                                     the notebooks; more arguments go to JupyterLab
    python run.py refresh                                 run the notebooks, and store their outputs

The environment is .venv, or the folder named by SYMDSP_VENV.
"""

import hashlib
import os
import signal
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


def open_notebooks(options: list[str]) -> int:
    python = prepared_python("[notebooks]")
    command = [python, "-m", "jupyterlab", "--LabApp.default_url=/lab/tree/00-tour.ipynb", *options]
    # The environment's own kernel must win over any "python3" that the user has installed.
    environment = os.environ | {"JUPYTER_PREFER_ENV_PATH": "1"}
    with subprocess.Popen(command, cwd=ROOT / "notebooks", env=environment) as lab:
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for JupyterLab, which asks before it stops
        return lab.wait()


def main() -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("symdsp needs Python 3.11 or later.")
    arguments = sys.argv[1:]
    if arguments[:1] == ["test"]:
        return subprocess.call(
            [prepared_python("[test]"), "-m", "pytest", "-n", "auto", "--dist", "worksteal", *arguments[1:]],
            cwd=ROOT,
        )
    if arguments[:1] == ["lab"]:
        return open_notebooks(arguments[1:])
    if arguments[:1] == ["refresh"]:
        return subprocess.call([prepared_python("[test]"), ROOT / "tools/notebooks.py", *arguments[1:]])
    return subprocess.call([prepared_python(""), "-m", "symdsp", *arguments])


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
