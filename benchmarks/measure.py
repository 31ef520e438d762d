"""Timing that the benchmarks share."""

import os
import platform
import statistics
import time

from sympy.core.cache import clear_cache


def seconds(job, repeats=3, forget=lambda: None):
    """The median time of `job`, with SymPy's cache emptied before each run. None if the job fails."""
    times = []
    for _ in range(repeats):
        clear_cache()
        forget()
        start = time.perf_counter()
        try:
            job()
        except Exception:  # a peer's failure only takes the problem out of the comparison
            return None
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def compare(label, peer, pairs):
    """Print the medians over the problems that both sides solved."""
    both = [(ours, theirs) for ours, theirs in pairs if ours and theirs]
    ours, theirs = (1000 * statistics.median(side) for side in zip(*both, strict=True))
    ratio = statistics.median(a / b for a, b in both)
    print(
        f"{label}: {len(both)} of {len(pairs)} problems; symdsp {ours:.1f} ms, {peer} {theirs:.1f} ms; "
        f"median ratio {ratio:.2f}"
    )


def machine():
    print(
        f"{platform.machine()}, {os.cpu_count()} cores, {platform.system()}, Python "
        f"{platform.python_version()}"
    )
