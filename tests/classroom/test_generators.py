"""A sample of what tools/check_generators.py runs in full."""

import hashlib
import runpy
from fractions import Fraction

import numpy as np
import pytest

import symdsp
from symdsp.classroom.generate import LEVELS, drafts
from symdsp.classroom.generators import GENERATORS, text
from symdsp.classroom.generators.draft import Dice, Draft
from symdsp.topics import all_tasks
from tests.support import ROOT

SWEEP = runpy.run_path(str(ROOT / "tools/check_generators.py"))


def first(task, level, seed):
    return next(drafts(task, level, str(seed)))


def test_every_task_has_a_generator():
    assert GENERATORS.keys() == all_tasks().keys()


@pytest.mark.parametrize("task", GENERATORS)
def test_problems_solve_check_and_accept_their_own_answers(task):
    assert [fault for level in LEVELS for fault in SWEEP["faults"](task, level, [level + 20])] == []


@pytest.mark.parametrize(
    ("draft", "words"),
    [
        (Draft("x", X="z/(z - 1/2)"), "no one answer"),
        (Draft("x", X="0", roc="causal"), "zero"),
        (Draft("x", X="z/(z - 1/2)", roc="|z| > 1/4"), "pole"),
    ],
)
def test_the_sweep_finds_a_poor_problem(draft, words, monkeypatch):
    monkeypatch.setitem(GENERATORS, "inverse-z", lambda dice, level: draft)
    (fault,) = SWEEP["faults"]("inverse-z", 1, [0])
    assert words in fault


@pytest.mark.parametrize("task", GENERATORS)
def test_a_class_gets_different_problems_with_the_same_parts(task):
    by_level = [[first(task, level, seed) for seed in range(30)] for level in LEVELS]
    for problems in by_level:
        assert len({repr(each.inputs) for each in problems}) >= 20
        assert len({tuple(each.judging["ask"]) for each in problems}) == 1
        assert all(isinstance(value, str | int) for each in problems for value in each.inputs.values())
    easy, middle, hard = ({repr((each.inputs, each.judging)) for each in problems} for problems in by_level)
    assert not (easy & middle or middle & hard or easy & hard)


def test_a_seed_gives_the_same_problems_everywhere():
    """Changing a generator changes what every published seed gives, so it must be done on purpose."""
    everything = repr([first(task, level, 7).inputs for task in sorted(GENERATORS) for level in LEVELS])
    assert hashlib.sha256(everything.encode()).hexdigest()[:16] == "d5a10a7dd352ed2b"


def test_the_dice_are_sha_256():
    assert Dice("abc").between(0, 2**32 - 1) == 0x8F01CFEA  # bytes 4 to 7 of the published digest


@pytest.mark.parametrize("seed", range(3))
def test_answers_are_tidy_because_they_came_first(seed):
    x = symdsp.practice("ifft", 3, seed).solution().x
    assert all(each.is_Integer and abs(each) <= 3 for each in x)
    assert all(each.is_Integer for each in symdsp.practice("partial-fractions", 3, seed).solution().residues)
    X = np.array(symdsp.practice("fft", 2, seed).solution().X, complex)
    assert np.array_equal(X, X.round())


def test_problems_are_typed_as_a_textbook_prints_them():
    half = Fraction(1, 2)
    assert text.equation([1, 0, -2], [1, -half]) == "y[n] - (1/2) y[n-1] = x[n] - 2 x[n-2]"
    assert text.ratio_in_z(([-3], [1, 1, half])) == "(-3 z^2)/(z^2 + z + 1/2)"
    assert text.factors([half, half, -1]) == "(1 - (1/2) z^-1)^2(1 + z^-1)"
    assert text.total((-1, text.causal(-half, 2)), (0, "n"), (4, "")) == "-(-1/2)^(n-2) u[n-2] + 4"
