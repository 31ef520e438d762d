"""A problem with its true answer, and the comparison of a solution with it.

A truth is a value, or a function whose argument's name says where to compare: `n` is any index, `m` an
index from 0 up, and `z`, `s`, `w`, `W` and `t` are points of those variables. Nothing here uses symdsp's
own evaluation: parts are evaluated by SymPy.
"""

import inspect
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import sympy

import symdsp

PARAMETERS = {
    "a": "3/5",
    "b": "3/10",
    "alpha": "3/5",
    "beta": "3/10",
    "r": "4/5",
    "A": "3",
    "K": "2/5",
    "N": "6",
    "M": "4",
    "L": "5",
    "n0": "3",
    "w0": "7/10",
    "omega0": "7/10",
    "theta": "7/10",
    "phi": "1/5",
    "T": "1/4",
    "gamma": "3/5",
}
PLACES = {
    "n": ("n", range(-7, 14)),
    "m": ("n", range(14)),
    "k": ("k", range(6)),
    "z": ("z", [1.3 + 0.4j, -0.7 + 2.1j, 0.2 - 0.45j]),
    "s": ("s", [1.3 + 0.4j, -0.7 + 2.1j]),
    "w": ("omega", [-2.9, -1.3, -0.2, 0.11, 0.6, 0.93, 1.7, 2.2, 3.0]),
    "W": ("Omega", [-1.3, 0.6, 2.2]),
    "t": ("t", [-0.01317, 0.00041, 0.00273, 0.377]),
}


@dataclass(frozen=True)
class Ring:
    inner: float
    outer: float = np.inf


@dataclass(frozen=True)
class AnyOrder:
    values: Any


@dataclass(frozen=True)
class Near:
    value: Any
    tolerance: float


@dataclass
class Problem:
    task: str
    first: tuple[Any, ...]
    inputs: dict[str, Any]
    truths: dict[str, Any] = field(default_factory=dict)
    refusal: str | None = None

    def gives(self, **truths):
        self.truths = truths
        return self

    def is_refused(self, saying=""):
        self.refusal = saying
        return self

    def solve(self):
        return getattr(symdsp, self.task.replace("-", "_"))(*self.first, **self.inputs)

    def __str__(self):
        inputs = [*map(str, self.first), *(f"{key}={value}" for key, value in self.inputs.items())]
        return f"{self.task}: {' | '.join(inputs)}"


def ask(task, /, *first, **inputs):
    return Problem(task, first, inputs)


def u(n):
    return float(n >= 0)


def d(n):
    return float(n == 0)


def listed(values, start=0):
    return lambda n: values[n - start] if 0 <= n - start < len(values) else 0


def convolved(x, h):
    return lambda n: sum(x(k) * h(n - k) for k in range(-300, 301))


def recursion(b, a, x=u, past=()):
    """The solution of sum a[k] y[n-k] = sum b[k] x[n-k] from n = 0, with past = y[-1], y[-2], ..."""
    y = {-1 - k: value for k, value in enumerate(past)}
    for n in range(20):
        drive = sum(c * x(n - k) for k, c in enumerate(b))
        y[n] = (drive - sum(c * y.get(n - k, 0) for k, c in enumerate(a) if k)) / a[0]
    return lambda m: y[m]


def causal(b, a, x=d):
    y = recursion(b, a, x)
    return lambda n: y(n) if n >= 0 else 0


def z_sum(x, start, stop):
    return lambda z: sum(x(n) * z**-n for n in range(start, stop))


def fourier(x, of=complex):
    return lambda w: of(sum(x(n) * np.exp(-1j * w * n) for n in range(-300, 301)))


def number(value, **place):
    if isinstance(value, sympy.Basic):
        known = PARAMETERS | place
        value = value.subs({s: sympy.sympify(known[s.name]) for s in value.free_symbols})
        return complex(value.doit().evalf(20))
    return complex(value)


def disagreement(got, truth, tolerance=1e-7):
    """Why `got` is not `truth`, or None."""
    if isinstance(truth, Near):
        return disagreement(got, truth.value, truth.tolerance)
    if truth is None or isinstance(truth, bool | str) or got is None or got is symdsp.UNDECIDED:
        return None if type(got) is type(truth) and got == truth else f"{got}, not {truth}"
    if isinstance(truth, Ring):
        return disagreement([got.inner, got.outer], [truth.inner, truth.outer])
    if isinstance(truth, AnyOrder):
        return disagreement(np.poly([number(v) for v in got]), np.poly(truth.values), tolerance)
    if callable(truth):
        name, places = PLACES[next(iter(inspect.signature(truth).parameters))]
        for place in places:
            if why := disagreement(number(got, **{name: place}), truth(place), tolerance):
                return f"{why} at {name} = {place}, in {got}"
        return None
    if np.ndim(truth):
        if np.ndim(got) == 0 or len(got) != len(truth):
            return f"{got}, not {truth}"
        return next(
            filter(None, (disagreement(*pair, tolerance) for pair in zip(got, truth, strict=True))), None
        )
    value = number(got)
    close = value == truth if np.isinf(truth) else abs(value - truth) <= tolerance * max(1, abs(truth))
    return None if close else f"{value}, not {truth}"


def outcome(problem):
    """One of right, wrong, refused, undecided, unchecked and check failed, with the reason."""
    try:
        solution = problem.solve()
    except symdsp.Refused as error:
        expected = problem.refusal is not None and problem.refusal in str(error)
        return ("right", "") if expected else ("refused", str(error))
    except symdsp.CheckFailed as error:
        return "check failed", str(error)
    if problem.refusal is not None:
        return "wrong", f"answered with {solution.answer}"
    for part, truth in problem.truths.items():
        got = getattr(solution, part)
        if why := disagreement(got, truth):
            return "undecided" if got is symdsp.UNDECIDED else "wrong", f"{part}: {why} {solution.warnings}"
    skipped = [check.name for check in solution.checks if check.passed is None]
    return ("unchecked", " ".join(skipped)) if skipped else ("right", "")
