import inspect
import pickle
import subprocess
import sys

import pytest
import sympy as sp

import symdsp
from symdsp.topics import all_tasks


def test_parts_are_ordinary_sympy():
    solution = symdsp.inverse_z("z/(z - 1/2)", "|z| > 1/2")
    assert solution.x.subs("n", 3) == sp.Rational(1, 8)
    assert solution.roc == symdsp.ROC(sp.S.Half, sp.oo, False, True)
    assert pickle.loads(pickle.dumps(solution)).x == solution.x
    with pytest.raises(AttributeError, match="Did you mean roc"):
        _ = solution.rocs


def test_the_users_own_symbols_come_back():
    a, z = sp.Symbol("a", positive=True), sp.Symbol("z")
    assert a in symdsp.inverse_z(z / (z - a), "causal").x.free_symbols


def test_a_notebook_gets_typeset_mathematics():
    solution = symdsp.ztransform("u[n]")
    assert r"X(z) = \frac{1}{1 - z^{- 1}}" in solution._repr_markdown_()
    assert "$$" in solution.steps[0]._repr_markdown_()


def test_a_misspelt_input_gets_the_nearest():
    with pytest.raises(symdsp.Refused, match="Did you mean method"):
        symdsp.inverse_z("z", metod="residues")
    with pytest.raises(symdsp.Refused, match="Did you mean residues"):
        symdsp.inverse_z("z", method="residuse")


@pytest.mark.parametrize("task", all_tasks().values(), ids=lambda task: task.name)
def test_each_task_keeps_to_its_declaration(task):
    function = getattr(symdsp, task.function_name)
    assert list(inspect.signature(function).parameters) == [each.name for each in task.inputs]
    assert task.parts.keys() - task.occasional <= function(**task.example).answer.keys() <= task.parts.keys()


def test_solving_loads_neither_scipy_nor_matplotlib_and_help_no_sympy():
    program = (
        "import sys, symdsp, symdsp.cli.main; assert 'sympy' not in sys.modules;"
        "print(symdsp.inverse_z('z/(z - 2)', 'causal')); assert not {'scipy', 'matplotlib'} & "
        "set(sys.modules)"
    )
    subprocess.run([sys.executable, "-X", "utf8", "-c", program], check=True, capture_output=True)
