"""Run every problem, or those whose text holds an argument, and count the outcomes."""

import signal
import sys
import time
import traceback
from collections import Counter

from tests.strangers import filters, fourier, second_reading, systems, z_transform
from tests.strangers.problem import outcome


def alarm(*a):
    raise TimeoutError


signal.signal(signal.SIGALRM, alarm)
counts = Counter()
for problem in [
    p
    for m in (
        (second_reading,)
        if sys.argv[1:] == ["2"]
        else (z_transform, systems, fourier, filters, second_reading)
    )
    for p in m.PROBLEMS
]:
    if sys.argv[1:] not in ([], ["2"]) and not any(w in str(problem) for w in sys.argv[1:]):
        continue
    t = time.process_time()
    signal.alarm(30)
    try:
        kind, why = outcome(problem)
    except Exception:
        kind, why = "crashed", traceback.format_exc()[-500:]
    t = time.process_time() - t
    counts[kind] += 1
    if kind != "right" or t > 2:
        print(f"{kind.upper()} {t:.1f}s {problem}\n      {why[:330]}", flush=True)
print(counts, counts.total(), time.process_time())
