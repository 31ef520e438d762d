"""Checked transforms beside the bare library calls, in one run.

pip install -e ".[test]" && python benchmarks/fourier.py
"""

import tracemalloc

import numpy as np
import scipy.signal
import sympy as sp
from measure import machine, seconds

import symdsp

REPEATS = 9


def race(label, ours, peer, theirs):
    for job in (ours, theirs):
        job()  # imports and plans are not what is measured
    mine, other = (1000 * seconds(job, REPEATS) for job in (ours, theirs))
    print(f"{label}: symdsp {mine:.1f} ms, {peer} {other:.1f} ms; ratio {mine / other:.2f}")


def peak_bytes(job):
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def long_dft(kind, x):
    race(f"dft of 2^20 {kind} samples", lambda: symdsp.dft(x), "numpy.fft.fft", lambda: np.fft.fft(x))
    print(
        f"  at its peak it holds {peak_bytes(lambda: symdsp.dft(x)) / x.nbytes:.2f} times the array's memory"
    )


def long_convolution(x, h):
    label = f"convolve of 2^20 samples with {len(h)}"
    race(label, lambda: symdsp.convolve(x, h), "oaconvolve", lambda: scipy.signal.oaconvolve(x, h))


if __name__ == "__main__":
    machine()
    random = np.random.default_rng(0)
    signal = random.standard_normal(2**20)
    long_dft("real", signal)
    long_dft("complex", signal + 1j * random.standard_normal(2**20))
    digits = random.integers(-9, 10, 32).tolist()
    race("exact 32-point fft", lambda: symdsp.fft(digits), "sympy.fft", lambda: sp.fft(digits))
    for taps in (101, 4097):
        long_convolution(signal, random.standard_normal(taps))
