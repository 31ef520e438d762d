import pytest

from tests.strangers import PROBLEMS
from tests.strangers.problem import outcome


@pytest.mark.parametrize("problem", PROBLEMS, ids=lambda problem: str(problem)[:70])
def test_the_answer_is_right_and_every_check_ran(problem):
    assert outcome(problem) == ("right", "")
