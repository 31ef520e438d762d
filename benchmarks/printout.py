"""Time and memory of a PDF with figures, for 10 problems and for 100. Linux and macOS.

python benchmarks/printout.py
"""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from measure import machine

# Reports the peaks of the command and of its worker. Their sum is an upper bound on the peak of both.
WATCHED = """
import resource, sys
from symdsp.cli.main import main
if __name__ == "__main__":
    try:
        main()
    finally:
        both = (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)
        peaks = (resource.getrusage(who).ru_maxrss for who in both)
        print(sum(peaks) / (2**20 if sys.platform == "darwin" else 2**10))
"""


def problem(k):
    if k % 2:
        return {"task": "ztransform", "x": f"n ({k}/{k + 3})^n u[n] + {k + 1}^n u[-n-1]"}
    return {"task": "inverse-z", "X": f"(1 + z^-1)/((1 - z^-1/{k + 2})(1 + {k + 2}z^-1))", "roc": "stable"}


def run(count):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "watched.py").write_text(WATCHED)
        Path(folder, "sheet.json").write_text(json.dumps({"problem": list(map(problem, range(count)))}))
        start = time.perf_counter()
        megabytes = subprocess.check_output(
            [sys.executable, "watched.py", "solve", "sheet.json", "-o", "sheet.pdf"], cwd=folder
        )
        elapsed = time.perf_counter() - start
    print(f"{count} problems: {elapsed:.1f} s, {float(megabytes):.0f} MB")
    return elapsed


if __name__ == "__main__":
    machine()
    small, large = run(10), run(100)
    print(f"time ratio {large / small:.1f}")
