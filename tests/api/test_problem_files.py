import pytest

from symdsp.api.batch import attempt, attempt_all
from symdsp.api.problem_files import Problem, read_all


def problems(tmp_path, text, name="a.toml"):
    (tmp_path / name).write_text(text, encoding="utf-8")
    return read_all([tmp_path / name]).problems


@pytest.mark.parametrize(
    "written",
    [
        r'"\frac{1}{2} \theta^n \delta[n]"',
        r'"\\frac{1}{2} \\theta^n \\delta[n]"',
        r"'\frac{1}{2} \theta^n \delta[n]'",
        r'"""\frac{1}{2} \theta^n \delta[n]"""',
    ],
)
def test_latex_survives_every_kind_of_quote(tmp_path, written):
    (problem,) = problems(tmp_path, f"[[problem]]  # it's \"one\n task = 'ztransform'\nx = {written}\n")
    assert problem.inputs == {"x": r"\frac{1}{2} \theta^n \delta[n]"}


def test_latex_in_json_and_real_escapes_beside_it(tmp_path):
    first, second = problems(
        tmp_path, r'{"problem": [{"x": "\frac12"}, {"x": "{1, 2}\n    \u2191"}]}', "a.json"
    )
    assert (first.inputs["x"], second.inputs["x"]) == (r"\frac12", "{1, 2}\n    ↑")


def test_decimals_in_a_file_are_exact(tmp_path):
    (problem,) = problems(tmp_path, "[[problem]]\ntask = 'ztransform'\nx = [0.99999999999999999999]")
    assert float(attempt(problem).derivation.part("X").value.value - 1) == -1e-20


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "holds no problem"),
        ("[[problems]]\ntask = 'limits'", "Did you mean problem"),
        ("format = 2\n[[problem]]", "format 2"),
        ("[[problem]]\nx = u[n]", "line 2"),
        ("task = 'limits'", r"[[problem]]"),
        ("[[problem]]\ntaks = 'limits'", "Did you mean task"),
        ("[[problem]]\ntask = 'limts'", "Did you mean limits"),
        ("[[problem]]\ntask = 'limits'\nx = 'z'", "Did you mean X"),
        ("[[problem]]\ntask = 'limits'", "needs its input X"),
        ("[[problem]]\ntask = 'limits'\nX = 2026-01-01", "cannot be read"),
    ],
)
def test_faults_are_named(tmp_path, text, cause):
    (entry,) = map(attempt, problems(tmp_path, text))
    assert entry.status == "refused"
    assert cause in entry.error


def test_a_folder_is_read_in_natural_order_past_a_bad_file(tmp_path):
    for name in ("ch10", "ch2"):
        (tmp_path / f"{name}.toml").write_text("[[problem]]\ntask = 'limits'\nX = '1'")
    (tmp_path / "ch3.json").write_text("{")
    assert [(p.id, bool(p.fault)) for p in read_all([tmp_path]).problems] == [
        ("ch2-1", False),
        ("ch3.json", True),
        ("ch10-1", False),
    ]


def test_an_endless_problem_stops_alone():
    slow = Problem("slow", "inverse-z", {"X": "1/(1 - z^-1/3 + z^-7/5 - z^-199/9)", "method": "power-series"})
    first, second = attempt_all([slow, Problem("quick", "limits", {"X": "1"})], seconds=3)
    assert (first.status, second.status) == ("refused", "solved")
    assert "Timed out" in first.error
