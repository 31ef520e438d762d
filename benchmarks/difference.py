"""A checked solution beside `rsolve`'s bare answer, and the cost of a pulse's length."""

from functools import partial

import sympy as sp
from measure import compare, machine, seconds

import symdsp

EQUATIONS = [
    ("y(n) - y(n-1)/2", "0", {0: 3}),
    ("y(n) - y(n-1)/2", "1", {0: 1}),
    ("y(n) - 2*y(n-1)", "n", {0: 1}),
    ("y(n) - y(n-1) - y(n-2)", "0", {0: 0, 1: 1}),
    ("y(n) - 5*y(n-1)/6 + y(n-2)/6", "2**n", {0: 1, 1: 0}),
    ("y(n) - 3*y(n-1) - 4*y(n-2)", "4**n", {0: 1, 1: 9}),
    ("y(n) - 4*y(n-1) + 4*y(n-2)", "n**2", {0: 0, 1: 1}),
    ("y(n) + y(n-2)", "1", {0: 1, 1: 2}),
    ("y(n) - y(n-1) + y(n-2)/2", "(1/3)**n", {0: 1, 1: 0}),
    ("y(n) - 6*y(n-1) + 11*y(n-2) - 6*y(n-3)", "0", {0: 1, 1: 0, 2: 2}),
    ("y(n) - a*y(n-1)", "1", {0: 1}),
    ("y(n+2) - 3*y(n+1) + 2*y(n)", "3**n", {0: 0, 1: 1}),
]


def ours(left, right, initial):
    return symdsp.difference(f"{left} = {right}", initial=initial)


def theirs(left, right, initial):
    n, y = sp.Symbol("n", integer=True), sp.Function("y")
    residual = sp.sympify(f"{left} - ({right})", {"n": n, "y": y})
    if sp.rsolve(residual, y(n), {y(k): value for k, value in initial.items()}) is None:
        raise ValueError("no solution")


def pulse(length):
    return seconds(lambda: symdsp.convolve(f"u[n] - u[n-{length}]", "(1/2)^n u[n]"), repeats=7)


if __name__ == "__main__":
    machine()
    pairs = [(seconds(partial(ours, *each)), seconds(partial(theirs, *each))) for each in EQUATIONS]
    compare("difference", "rsolve", pairs)
    short, long = pulse(10), pulse(10**6)
    print(
        f"convolve with a pulse: 10 samples {1000 * short:.0f} ms, 10^6 {1000 * long:.0f} ms; ratio "
        f"{long / short:.2f}"
    )
