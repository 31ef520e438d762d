import pytest

import symdsp
from tests.strangers import PROBLEMS
from tests.strangers.open_lengths import CIRCULAR
from tests.strangers.problem import number, outcome


@pytest.mark.parametrize("problem", PROBLEMS, ids=lambda problem: str(problem)[:70])
def test_the_answer_is_right_and_every_check_ran(problem):
    assert outcome(problem) == ("right", "")


@pytest.mark.parametrize(("x", "h", "samples", "condition"), CIRCULAR)
def test_a_circular_convolution_of_any_length_states_how_long_it_must_be(x, h, samples, condition):
    solution = symdsp.circular_convolve(x, h, "N")
    assert [number(solution.y, n=n) for n in range(6)] == pytest.approx(samples)
    assert list(map(str, solution.conditions)) == [condition] * bool(condition)


def test_a_signal_may_die_away_and_have_neither_energy_nor_power():
    solution = symdsp.signal("u[n-1]/sqrt(n)")
    assert (solution.kind, solution.power, solution.bounded) == ("neither", 0, True)


def test_cases_that_open_a_sum_are_printed_in_brackets():
    printed = symdsp.inverse_dtft("|sin(w)|").to_dict()["answer"]["x"]["text"]
    assert printed.count("0 otherwise)") == 2
