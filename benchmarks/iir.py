"""A checked IIR design beside SciPy's bare one, and how the time grows with the order.

pip install -e ".[test]" && python benchmarks/iir.py
"""

import math

import numpy as np
import scipy.signal
from measure import machine, seconds

import symdsp

REPEATS = 15
ORDERS = (5, 10, 20, 40, 80)
GAINS = 0.89125, 0.17783


def notes_filter():
    losses = [-20 * math.log10(gain) for gain in GAINS]
    jobs = (
        lambda: symdsp.iir(wp="0.2 pi", ws="0.3 pi", passband=GAINS[0], stopband=GAINS[1]),
        lambda: scipy.signal.iirdesign(0.2, 0.3, *losses, ftype="butter"),
    )
    for job in jobs:
        job()  # imports are not what is measured
    ours, theirs = (1000 * seconds(job, REPEATS) for job in jobs)
    print(
        f"sixth-order Butterworth: symdsp {ours:.1f} ms, iirdesign {theirs:.2f} ms; ratio {ours / theirs:.0f}"
    )


def growth(label, **inputs):
    times = [seconds(lambda order=order: symdsp.iir(order=order, **inputs)) for order in ORDERS]
    slopes = np.diff(np.log(times)) / np.diff(np.log(ORDERS))
    listed = ", ".join(f"{order}: {1000 * time:.0f} ms" for order, time in zip(ORDERS, times, strict=True))
    print(f"{label}, by order: {listed}; at its steepest the time grows as order^{slopes.max():.2f}")


if __name__ == "__main__":
    machine()
    notes_filter()
    limits = {"passband": "1 dB", "stopband": "40 dB"}
    growth("Butterworth lowpass", wp="0.2 pi", ws="0.3 pi", **limits)
    growth("Chebyshev II bandpass", wp=[1, 1.01], ws=[0.99, 1.02], family="chebyshev2", **limits)
