"""One inverse transform in a new process, beside the same job in Lcapy."""

import compileall
import statistics
import subprocess
import sys
import time
from pathlib import Path

from measure import machine

import symdsp

X = "(3 - 4*z**(-1))/(1 - 7/2*z**(-1) + 3/2*z**(-2))"
JOBS = {
    "symdsp": ["-m", "symdsp", "inverse-z", X, "--roc", "causal"],
    "Lcapy": ["-c", f"import lcapy; print(lcapy.zexpr({X!r}).IZT(causal=True))"],
    "symdsp --help": ["-m", "symdsp", "--help"],
}


def seconds(arguments):
    start = time.perf_counter()
    subprocess.run([sys.executable, *arguments], check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


if __name__ == "__main__":
    machine()
    compileall.compile_dir(Path(symdsp.__file__).parent, quiet=1)  # as pip has done for Lcapy
    rounds = [[seconds(job) for job in JOBS.values()] for _ in range(11)]
    for name, times in zip(JOBS, zip(*rounds, strict=True), strict=True):
        print(f"{name}: {statistics.median(times):.2f} s")
    print(f"median ratio {statistics.median(ours / theirs for ours, theirs, _ in rounds):.2f}")
