"""A verdict on a solved problem beside SymPy's `equals`, on the same pairs, and how many each gets right.

`equals` gets both sides as ready expressions; symdsp gets the answer as text. Its time includes reading
that, the trip to its worker, and for a wrong answer the witness and the search for the mistake.
"""

import statistics
import time

import sympy as sp
from measure import machine
from sympy.core.cache import clear_cache

import symdsp
from symdsp.api import verdict

CAUSAL = {"roc": "causal"}
PROBLEMS = [
    (symdsp.inverse_z, "1/(z - 1/3)", CAUSAL, "x", {
        "3**(1-n)*u(n-1)": True, "3*(1/3)**n*u(n) - 3*delta(n)": True, "(1/3)**n*u(n)": False,
        "(1/3)**(n-1)*u(n-1) + delta(n-300)": False,
    }),
    (symdsp.inverse_z, "z**2/((z - 1)*(z + 1/2))", CAUSAL, "x", {
        "(2 + (-1/2)**n)*u(n)/3": True, "(2 + cos(pi*n)/2**n)*u(n)/3": True, "(2 + (-1/2)**n)*u(n+1)/3": True,
        "(2 - (-1/2)**n)*u(n)/3": False,
    }),
    (symdsp.inverse_z, "z/(z**2 + 1)", CAUSAL, "x", {
        "sin(pi*n/2)*u(n-1)": True, "(I**n - (-I)**n)/(2*I)*u(n)": True, "cos(pi*(n-1)/2)*u(n-1)": True,
        "cos(pi*n/2)*u(n)": False,
    }),
    (symdsp.inverse_z, "z/(z - a)**2", CAUSAL, "x", {"n*a**n*u(n-1)/a": True, "n*a**n*u(n)": False}),
    (symdsp.ztransform, "n*(1/2)**n*u(n) + u(n)", {}, "X", {
        "2*z/(2*z - 1)**2 + z/(z - 1)": True, "z*(4*z**2 - 2*z - 1)/((2*z - 1)**2*(z - 1))": True,
        "z/(2*z - 1)**2 + z/(z - 1)": False,
    }),
    (symdsp.ztransform, "a**n*cos(b*n)*u(n)", {}, "X", {
        "z*(z - a*cos(b))/(z**2 - 2*a*z*cos(b) + a**2)": True,
        "z/(2*(z - a*exp(I*b))) + z/(2*(z - a*exp(-I*b)))": True,
        "z*(z + a*cos(b))/(z**2 - 2*a*z*cos(b) + a**2)": False,
    }),
    (symdsp.convolve, "(1/2)**n*u(n)", {"h": "u(n) - u(n-4)"}, "y", {
        "(2 - 2**-n)*u(n) - (2 - 2**(4-n))*u(n-4)": True, "(2 - 2**-n)*u(n)": False,
    }),
]  # fmt: skip
NAMES = {"u": lambda x: sp.Heaviside(x, 1), "delta": lambda x: sp.KroneckerDelta(x, 0)}
INDEX = {sp.Symbol("n"): sp.Symbol("n", integer=True)}


def timed(job, *arguments, **named):
    start = time.perf_counter()
    result = job(*arguments, **named)
    return time.perf_counter() - start, result


def race(solution, part, text):
    # Each verdict starts from a fresh key and an empty cache, as `equals` does.
    verdict._worker.call("symdsp.api.judging:_keep", solution._derivation, seconds=None)
    verdict._worker.call("sympy.core.cache:clear_cache", seconds=None)
    verdict._worker.holding = solution._derivation
    ours, found = timed(solution.check, **{part: text})
    right, typed = (each.xreplace(INDEX) for each in (getattr(solution, part), sp.sympify(text, NAMES)))
    clear_cache()
    theirs, same = timed(right.equals, typed)
    return ours, bool(found), theirs, same


if __name__ == "__main__":
    machine()
    symdsp.ztransform("n u[n]").check("1/(z - 2)")
    rows = [
        (*race(solution, part, text), truth)
        for task, first, others, part, answers in PROBLEMS
        for solution in [task(first, **others)]
        for text, truth in answers.items()
    ]
    ours, theirs = (1000 * statistics.median(row[k] for row in rows) for k in (0, 2))
    ratio = statistics.median(row[0] / row[2] for row in rows)
    print(f"{len(rows)} pairs: symdsp {ours:.1f} ms, equals {theirs:.1f} ms; median ratio {ratio:.3f}")
    rightly = [sum(row[k] is row[4] for row in rows) for k in (1, 3)]
    print(f"judged rightly: symdsp {rightly[0]}, equals {rightly[1]}")
