"""Each stated limit, from both sides, under a cap on memory and time."""

import signal
import sys
import time
from contextlib import contextmanager

import numpy as np
import pytest

import symdsp
from symdsp.api.worker import memory_limit
from symdsp.notation.parser import Parser, parse
from symdsp.notation.text import to_text
from symdsp.notation.typeset import to_latex

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the caps need Linux")


@contextmanager
def capped(seconds, megabytes=300):
    """Processor time is what counts, so that a busy machine fails nothing."""

    def stop(*_):
        pytest.fail(f"This took over {seconds} s.")

    before, start = signal.signal(signal.SIGVTALRM, stop), time.process_time()
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
    try:
        with memory_limit(megabytes * 2**20):
            yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)
    assert time.process_time() - start < seconds


TASKS = [
    "ztransform", "dft", "periodogram", "inverse_z", "inverse_dtft", "system", "difference",
    "frequency_response", "sample", "discretize", "hold", "quantize", "fir",
]  # fmt: skip
TEXTS = {
    "characters": ("a+" * 5000 + "a", "10,000 characters"),
    "many characters": ("[a " * 10**6, "10,000 characters"),
    "spaces": ("a" + " " * 10**5 + "a", "10,000 characters"),
    "brackets": ("(" * 101 + "1" + ")" * 101, "100 levels"),
    "many brackets": ("(" * 4000 + "1" + ")" * 4000, "100 levels"),
    "digits": ("9" * 10_001, "10,000 digits"),
    "an exponent": ("1e10001", "10,000 digits"),
}


@pytest.fixture(scope="module", autouse=True)
def _loaded():
    """Importing a chapter is no part of a refusal's second."""
    for task in TASKS:
        with pytest.raises(symdsp.Refused):
            getattr(symdsp, task)("[[1, 2], [n, z]]")


@pytest.mark.parametrize("task", TASKS)
@pytest.mark.parametrize("limit", TEXTS)
def test_every_reader_refuses_text_past_a_limit(task, limit):
    text, named = TEXTS[limit]
    text = f"y[n] = x[n] + {text}" if task == "difference" and limit != "digits" else text
    with capped(1), pytest.raises(symdsp.LimitExceeded, match=named):
        getattr(symdsp, task)(text)


HUGE = np.broadcast_to(0.5, 2**26 + 1)
PAST = [
    ("ztransform", "9^9^9 u[n]", {}, "10,000 digits"),
    ("signal", "10^10001", {}, "10,000 digits"),
    ("dft", "{1, 10^10001}", {}, "10,000 digits"),
    ("dft", [1, 10**10_001], {}, "10,000 digits"),
    ("inverse_z", "1/(1 - z^-1/2)^201", {}, "200"),
    ("inverse_z", ([1], [1] * 202), {}, "200"),
    ("inverse_z", "1/(1 + z^-1 + z^-1000000000)", {}, "200"),
    ("partial_fractions", "1/(1 + z)^1000000", {}, "200"),
    ("limits", "1/(1 + z)^201", {}, "200"),
    ("system", "H(z) = 1/(1 + z^-1 + z^-201)", {}, "200"),
    ("difference", "y[n] + y[n-1] + y[n-201] = delta[n]", {}, "200"),
    ("difference", "(E + 1)^1000000 y[n] = 0", {}, "200"),
    ("ztransform", "n^201 u[n]", {}, "200"),
    ("convolve", "n^201 u[n]", {"h": "u[n]"}, "200"),
    ("discretize", "1/(s + 1)^201", {}, "200"),
    ("iir", None, {"order": 201, "cutoff": 1}, "200"),
    ("dft", "{1, 2}", {"N": 2**26 + 1}, "2.26"),
    ("dft", HUGE, {}, "2.26"),
    ("dft", "u[n] - u[n - 10^12]", {}, "2.26"),
    ("idft", "1", {"N": 10**30}, "2.26"),
    ("fft", "cos(n)", {"N": 2**27}, "2.26"),
    ("dfs", "cos(pi n/10^9)", {}, "2.26"),
    ("circular_convolve", "{1}", {"h": "{1}", "N": 2**27}, "2.26"),
    ("chirp", "{1, 2}", {"start": 0, "step": 1, "M": 2**27}, "2.26"),
    ("spectrum", "cos(n)", {"L": 8, "N": 2**27}, "2.26"),
    ("periodogram", "cos(n)", {"samples": 2**27}, "2.26"),
    ("stft", "cos(n)", {"samples": 2**20, "L": 1024, "R": 1}, "2.26"),
    ("welch", "cos(n)", {"samples": 64, "L": 8, "N": 2**27}, "2.26"),
    ("dft", "0:1000000000", {}, "1,024"),
]


@pytest.mark.parametrize(
    ("task", "first", "others", "named"), PAST, ids=[f"{k}-{p[0]}" for k, p in enumerate(PAST)]
)
def test_a_problem_past_a_limit_is_refused_within_a_second(task, first, others, named):
    with capped(1), pytest.raises(symdsp.LimitExceeded, match=named):
        getattr(symdsp, task)(first, **others)


WITHIN = {
    "characters": ("ztransform", "delta[n]" + "+0" * 4996, {}, "X", 1),
    "brackets": ("ztransform", "(" * 99 + "delta[n]" + ")" * 99, {}, "X", 1),
    "digits": ("limits", "(1e9990 + 1 - 1e9990) z/(z - 1/2)", {}, "initial", 1),
    "degree": ("limits", "1/(1 - z^-1/2)^200", {}, "final", 0),
    "a long delay": ("limits", "z^-1000000000/(1 - z^-1)", {}, "final", 1),
    "a long pulse": ("signal", "u[n] - u[n - 1000000000]", {}, "energy", 10**9),
}


@pytest.mark.parametrize("limit", WITHIN)
def test_a_problem_just_within_a_limit_is_solved(limit):
    task, first, others, part, value = WITHIN[limit]
    with capped(20):
        is_right = getattr(getattr(symdsp, task)(first, **others), part) == value
    assert is_right


def test_a_list_may_be_longer_than_a_formula():
    with capped(20):
        assert symdsp.dft("[" + "1, " * 4095 + "1]").X[0] == 4096


@pytest.mark.parametrize("wrapper", ["(#)!", "sqrt(#)", "conj(#)", "binomial(#, 2)", "1/(1 + #)", "a^(#)"])
def test_deep_nesting_is_printed_in_linear_time(wrapper):
    text = "a"
    for _ in range(40):
        text = wrapper.replace("#", text)
    with capped(1):
        tree = parse(text, Parser.cases)[0]
        assert len(to_text(tree)) > 40 and len(to_latex(tree)) > 40


def test_a_table_whose_numbers_end_in_control_characters_is_refused(tmp_path):
    (tmp_path / "odd.csv").write_bytes(b"Time,0;1,5;2\n0,4\x0b")
    with pytest.raises(symdsp.Refused, match="ambiguous"):
        symdsp.dft(tmp_path / "odd.csv")
