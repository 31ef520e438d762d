"""Checked FIR designs beside SciPy's bare ones, in one run.

pip install -e ".[test]" && python benchmarks/fir.py
"""

import scipy.signal
from measure import machine, seconds

import symdsp


def race(label, ours, peer, theirs):
    for job in (ours, theirs):
        job()  # imports are not what is measured
    mine, other = (1000 * seconds(job, 5) for job in (ours, theirs))
    print(f"{label}: symdsp {mine:.1f} ms, {peer} {other:.2f} ms")


def equiripple(M):
    edge = round(0.4 + 5 / M, 4)
    race(
        f"exchange at M = {M}",
        lambda: symdsp.fir("0.4 pi", ws=f"{edge} pi", M=M, method="remez"),
        "remez",
        lambda: scipy.signal.remez(M + 1, [0, 0.4, edge, 1], [1, 0], fs=2),
    )


if __name__ == "__main__":
    machine()
    race(
        "Kaiser design from a specification",
        lambda: symdsp.fir("0.4 pi", ws="0.6 pi", delta1=0.01, delta2=0.001, method="kaiser"),
        "firwin",
        lambda: scipy.signal.firwin(38, 0.5, window=("kaiser", 5.653), scale=False),
    )
    for order in (26, 50, 100, 200, 1000):
        equiripple(order)
