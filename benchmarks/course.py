"""The time of each problem of the course; and its time and memory in a process of its own. (Linux)"""

import os
import statistics
import subprocess
import sys
import time

from measure import machine, seconds

import symdsp

JOB = "import symdsp, sys; print(symdsp.example(sys.argv[1]))"


def cold(name):
    """The seconds and megabytes from the start of Python to the printed derivation."""
    start = time.perf_counter()
    process = subprocess.Popen([sys.executable, "-c", JOB, name], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    assert process.returncode == 0, name
    return time.perf_counter() - start, usage.ru_maxrss * 1024 / 1e6


if __name__ == "__main__":
    machine()
    costs = {example.name: cold(example.name) for example in symdsp.examples()}
    costs = {each.name: (seconds(each.solve), *costs[each.name]) for each in symdsp.examples()}
    for place, unit in enumerate(("s", "s from a cold start", "MB")):
        ranked = sorted(costs, key=lambda name: costs[name][place], reverse=True)
        median = statistics.median(each[place] for each in costs.values())
        worst = ", ".join(f"{name} {costs[name][place]:.3g}" for name in ranked[:5])
        print(f"{len(costs)} problems, in {unit}: median {median:.3g}; {worst}")
