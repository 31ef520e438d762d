"""A checked `welch` beside SciPy's, and its memory on a file and on one ten times longer, in one run.

pip install -e ".[test]" && python benchmarks/spectral.py
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import scipy.signal
import soundfile
from measure import machine, seconds

import symdsp

REPEATS, RATE, CHUNK = 5, 8000, 10**5
# Python's own allocations show growth that the libraries' fixed share of the process would hide.
MEMORY = """
import pathlib, re, sys, tracemalloc, symdsp, soundfile
symdsp.welch([1, 2, 3, 4])
tracemalloc.start()
symdsp.welch(pathlib.Path(sys.argv[1]), L=1024)
status = pathlib.Path("/proc/self/status")
resident = re.search(r"VmHWM:\\s*(\\d+)", status.read_text())[1] if status.exists() else "nan"
print(tracemalloc.get_traced_memory()[1] / 1024, resident)
"""


def race(x, L):
    window = scipy.signal.windows.hamming(L)

    def ours():
        return symdsp.welch(x, L=L, fs=RATE).density

    def theirs():
        return scipy.signal.welch(x, RATE, window, detrend=False)[1]

    np.testing.assert_allclose(ours(), theirs(), rtol=1e-9)
    mine, other = (1000 * seconds(job, REPEATS) for job in (ours, theirs))
    print(
        f"welch of 10^7 samples, L = {L}: symdsp {mine:.0f} ms, SciPy {other:.0f} ms; ratio "
        f"{mine / other:.2f}"
    )


def write(path, count):
    random = np.random.default_rng(0)
    chunks = (0.1 * random.standard_normal(CHUNK) for _ in range(count // CHUNK))
    if path.suffix == ".npy":
        np.save(path, np.concatenate([chunk.astype(np.float32) for chunk in chunks]))
    elif path.suffix == ".csv":
        with path.open("w") as table:
            table.writelines("".join(f"{value:.5f}\n" for value in chunk.tolist()) for chunk in chunks)
    else:
        with soundfile.SoundFile(path, "w", RATE, 1) as sound:
            for chunk in chunks:
                sound.write(chunk)


def memory(path, count):
    peaks = []
    for length in (count, 10 * count):
        write(path, length)
        output = subprocess.check_output([sys.executable, "-c", MEMORY, path], text=True)
        peaks.append([float(kilobytes) / 1024 for kilobytes in output.split()])
    kinds = zip(("allocated", "resident"), *peaks, strict=True)
    figures = "; ".join(f"{kind} {a:.1f} then {b:.1f} MB, ratio {b / a:.2f}" for kind, a, b in kinds)
    print(f"welch of {count:,} samples in {path.suffix}, then ten times as many: {figures}")


if __name__ == "__main__":
    machine()
    signal = np.random.default_rng(0).standard_normal(10**7)
    for length in (256, 1024, 4096):
        race(signal, length)
    with tempfile.TemporaryDirectory() as folder:
        for ending, samples in ((".wav", 10**6), (".flac", 10**6), (".npy", 10**6), (".csv", 3 * CHUNK)):
            memory(Path(folder, f"noise{ending}"), samples)
