"""What many tests share."""

import os
import shutil
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest
import sympy as sp
from hypothesis import strategies as st

from symdsp.base import tree as t
from symdsp.derivation.solve import derive
from symdsp.topics import find_task

ROOT = Path(__file__).resolve().parents[1]
n, z = sp.symbols("n z")
NAMES = {name: sp.Symbol(name) for name in ("N", "S", "Q", "beta")}
NAMES |= {"u": lambda x: sp.Heaviside(x, 1), "delta": lambda x: sp.KroneckerDelta(x, 0), "j": sp.I}


def exact(text):
    """An expected value, read by SymPy and so by none of our own code."""
    return sp.sympify(text, locals=NAMES, rational=True)


def value(expr, **point):
    return complex(
        sp.N(sp.sympify(expr).subs({sp.Symbol(name): exact(str(v)) for name, v in point.items()}), 30)
    )


def samples(expr, indices=range(-6, 13), **parameters):
    return [value(expr, n=k, **parameters) for k in indices]


def assert_same_sequence(got, expected, indices=range(-6, 13), **parameters):
    wanted = samples(exact(expected), indices, **parameters)
    assert samples(got, indices, **parameters) == pytest.approx(wanted, rel=1e-12, abs=1e-14)


def assert_same_function(got, expected, **parameters):
    for point in ("37/10 + 11*j/10", "-3 + 5*j"):
        wanted = value(exact(expected), z=point, **parameters)
        assert value(got, z=point, **parameters) == pytest.approx(wanted, rel=1e-12)


def assert_all_checked(solution):
    assert solution.steps
    assert [check.name for check in solution.checks if check.passed is not True] == []


def unchecked(task, **inputs):
    return find_task(task), derive(find_task(task), inputs)


def with_part(derivation, name, changed):
    parts = tuple(replace(part, value=changed) if part.name == name else part for part in derivation.parts)
    return replace(derivation, parts=parts)


def spoiled(node):
    """Slightly wrong: too large by a thousandth, plus about as much. No plain number is left as it was."""
    return t.Add((t.Mul((t.Num(Fraction(1001, 1000)), node)), t.Num(Fraction(1037, 10**6))))


def run_symdsp(*arguments, **options):
    environment = os.environ | {"PYTHONIOENCODING": "utf-8"} | options.pop("env", {})
    command = [sys.executable, "-m", "symdsp", *map(str, arguments)]
    return subprocess.run(
        command, capture_output=True, encoding="utf-8", env=environment, timeout=120, **options
    )


def tool(name):
    """The path of a program that some tests need. Without it they are skipped, except in CI."""
    path = shutil.which(name)
    if path is None:
        (pytest.fail if os.environ.get("SYMDSP_REQUIRE_TOOLS") else pytest.skip)(f"{name} is not installed")
    return path


RADII = st.sampled_from(["1/5", "1/3", "1/2", "3/4", "1", "3/2", "2", "3"])
WEIGHTS = st.sampled_from(["1", "2", "-1", "3/2", "-1/3", "5"])


@st.composite
def modes(draw, radii=RADII):
    """A term such as 2 n (1/2)^n cos(pi n/3), in a spelling that both SymPy and symdsp read."""
    sign = draw(st.sampled_from(["", "", "-"]))
    power = draw(st.sampled_from(["", "", "*n", "*n**2"]))
    wave = draw(st.sampled_from(["", "", "", "*cos(pi*n/3)", "*sin(pi*n/2)", "*cos(pi*n/4)"]))
    return f"({draw(WEIGHTS)}){power}*({sign}{draw(radii)})**n{wave}"


@st.composite
def sequences(draw):
    """A sequence that has a z-transform: right-sided terms decay faster than left-sided ones."""
    right, left = st.sampled_from(["1/5", "1/3", "1/2", "3/4"]), st.sampled_from(["3/2", "2", "3"])
    shifts = st.integers(-2, 3)
    terms = [f"{mode}*u(n-({draw(shifts)}))" for mode in draw(st.lists(modes(right), max_size=2))]
    terms += [f"{mode}*u(-n-({draw(shifts)}))" for mode in draw(st.lists(modes(left), max_size=1))]
    terms += [
        f"({draw(WEIGHTS)})*delta(n-({k}))"
        for k in draw(st.lists(shifts, min_size=not terms, max_size=2, unique=True))
    ]
    return " + ".join(terms)
