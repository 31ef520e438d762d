import json
import subprocess
import sys
from itertools import count

import pytest
from click.testing import CliRunner
from pypdf import PdfReader

import symdsp
from symdsp.api.problem_files import Problem, read_file
from symdsp.classroom.generate import generated, problem_file
from symdsp.classroom.generators import GENERATORS
from symdsp.classroom.generators.draft import Draft
from symdsp.cli.main import commands


def run(*arguments):
    return CliRunner().invoke(commands, list(map(str, arguments)))


@pytest.mark.parametrize("name", ["drill.toml", "drill.JSON"])
def test_the_file_holds_the_seeds_problems_and_can_be_solved(name, tmp_path):
    path = tmp_path / name
    assert run("generate", "correlate", "--count", 3, "--level", 2, "--seed", 7, "-o", path).exit_code == 0
    problems = read_file(path).problems
    assert [each.inputs for each in problems] == [
        each.inputs for each in symdsp.generate("correlate", 3, 2, 7)
    ]
    assert (
        problems[0].inputs
        == generated("correlate", 2, "7").inputs
        == symdsp.practice("correlate", 2, 7).inputs
    )
    assert [each.judging for each in problems] == [{"ask": ["r"]}] * 3
    results = json.loads(run("solve", path, "--format", "json").stdout)["results"]
    assert [each["status"] for each in results] == ["solved"] * 3


def test_any_text_survives_in_a_problem_file(tmp_path):
    problem = Problem(
        "a b",
        "resample",
        {"x": "{1, ↑2}", "up": 2, "filter": False},
        'Say "why"',
        "$\\frac{1}{2}$\nand \\n, \x7f",
        judging={"ask": ["y"], "points": {"y": 2}},
    )
    path = tmp_path / "one.toml"
    path.write_text(problem_file([problem], "Zoë's"), encoding="utf-8")
    assert (read_file(path).problems, read_file(path).title) == ((problem,), "Zoë's")


def test_with_no_seed_the_title_names_the_one_that_was_drawn():
    made = run("generate", "dft", "--count", 1).stdout
    seed = made.split("seed ")[1].split('"')[0]
    assert run("generate", "dft", "--count", 1, "--seed", seed).stdout == made


def test_a_printout_shows_answers_only_if_asked(tmp_path):
    arguments = ("generate", "inverse-z", "--count", 2, "--seed", 1)
    assert "u[n]" not in run(*arguments, "--format", "text").stdout
    assert "u[n]" in run(*arguments, "--edition", "answers").stdout
    symdsp.generate("inverse-z", 2, seed=1).save(tmp_path / "sheet.pdf")
    page = PdfReader(tmp_path / "sheet.pdf").pages[0].extract_text()
    assert "Problem 2" in page and "Answer" not in page


def test_no_problem_of_a_set_is_repeated(monkeypatch):
    monkeypatch.setitem(GENERATORS, "dft", lambda dice, level: Draft("X", x=f"{{1, {dice.between(2, 5)}}}"))
    assert len({each.inputs["x"] for each in symdsp.generate("dft", 4, seed=0)}) == 4
    with pytest.raises(symdsp.Refused, match="Only 4 different"):
        symdsp.generate("dft", 5, seed=0)


def test_a_draft_that_is_refused_or_degenerate_is_never_given_out(monkeypatch):
    lists, turn = ["{1, 2", "{0, 0}", "{1, 2}"], count()
    monkeypatch.setitem(GENERATORS, "dft", lambda dice, level: Draft("X", x=lists[next(turn)]))
    assert generated("dft", 1, "a").inputs == {"x": "{1, 2}"}
    monkeypatch.setitem(GENERATORS, "dft", lambda dice, level: Draft("X", x="{0, 0}"))
    with pytest.raises(symdsp.CheckFailed, match="another seed"):
        generated("dft", 1, "a")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["invers-z"], "Did you mean inverse-z"),
        (["dft", "--level", "4"], "1, 2 or 3"),
        (["dft", "--count", "0"], "from 1 to 1,000"),
        (["dft", "--count", "many"], "from 1 to 1,000"),
        (["dft", "-o", "sheet.docx"], "toml"),
        (["dft", "-o", "nowhere/sheet.toml"], "no folder"),
        (["dft", "-o", "key.toml", "--edition", "worked"], "holds no answers"),
    ],
)
def test_refusals(arguments, words, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = run("generate", *arguments)
    assert words in result.output + str(result.exception)
    assert result.exit_code == 2 or isinstance(result.exception, symdsp.Refused)
    assert not list(tmp_path.iterdir())


def test_the_commands_are_declared_without_sympy():
    script = (
        "import sys, symdsp.cli.main as m; print('practice' in m.commands.commands, 'sympy' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split() == ["True", "False"]
