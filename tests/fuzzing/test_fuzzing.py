"""A short seeded run of each target of tools/fuzz.py."""

import os
import subprocess
import sys

import pytest

from tests.support import ROOT

pytest.importorskip("atheris")


@pytest.mark.parametrize(
    ("target", "runs"), [("notation", 1200), ("judge", 500), ("problem-file", 500), ("recording", 300)]
)
def test_only_our_own_errors_come_out(target, runs, tmp_path):
    command = [sys.executable, ROOT / "tools" / "fuzz.py", target, "-seed=1", f"-runs={runs}"]
    run = subprocess.run(
        command,
        capture_output=True,
        timeout=300,
        env={**os.environ, "TMPDIR": str(tmp_path), "PYTHONHASHSEED": "0"},
    )
    output = (run.stdout + run.stderr).decode(errors="replace")
    assert run.returncode == 0 and f"Done {runs} runs" in output, output[-3000:]
