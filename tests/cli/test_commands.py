import json

import pytest
from click.testing import CliRunner

from symdsp.cli.main import commands
from tests.support import run_symdsp


def invoke(*arguments):
    return CliRunner().invoke(commands, list(map(str, arguments)))


@pytest.mark.parametrize("x", ["-2^n u[-n-1]", "-cos(0) 2^n u[-n-1]", "--(-2^n) u[-n-1]"])
def test_an_input_may_start_with_a_minus_sign(x):
    done = invoke("ztransform", "--brief", x)
    assert (done.exit_code, done.stdout.splitlines()[-1]) == (0, "ROC: |z| < 2")


def test_a_refusal_goes_to_stderr_with_status_2():
    done = invoke("inverse-z", "z/z-1")
    assert (done.exit_code, done.stdout) == (2, "")
    assert "Did you mean z/(z-1)?" in done.stderr


@pytest.mark.parametrize(
    ("arguments", "mend"),
    [
        (["inverze-z"], "inverse-z"),
        (["inverse-z", "z", "--rco", "causal"], "--roc"),
        (["ztransform", "n", "u[n]"], "quotes"),
    ],
)
def test_slips_get_their_mend(arguments, mend):
    done = invoke(*arguments)
    assert done.exit_code == 2
    assert mend in done.stderr


def test_a_failed_check_gives_status_3_and_no_answer(monkeypatch):
    monkeypatch.setattr("symdsp.algebra.fractions._residues", lambda top, bottom, pole, form: (pole.value,))
    done = invoke("inverse-z", "1/(1 - 5z^-1 + 6z^-2)", "--roc", "causal", "--format", "json")
    (result,) = json.loads(done.stdout)["results"]
    assert (done.exit_code, result["status"], "answer" in result) == (3, "failed", False)
    assert "cross-check failed" in result["error"]


def test_a_console_without_unicode_gets_ascii():
    done = run_symdsp("inverse-z", "z/(z - 2)", "--roc", "stable", env={"PYTHONIOENCODING": "cp437"})
    assert "x[n] = -2^n u[-n-1]" in done.stdout
    assert done.stdout.isascii()
    assert "?" not in done.stdout


def test_one_bad_problem_does_not_stop_the_others(tmp_path):
    content = {"problem": [{"task": "limits", "X": "("}, {"id": "good", "task": "limits", "X": "z/(z - 1)"}]}
    (tmp_path / "a.json").write_text(json.dumps(content))
    done = run_symdsp("solve", tmp_path, "--format", "json")
    results = json.loads(done.stdout)["results"]
    assert (done.returncode, [(r["id"], r["status"]) for r in results]) == (
        2,
        [("1", "refused"), ("good", "solved")],
    )


def test_output_never_replaces_its_own_input_or_a_printout_with_errors(tmp_path):
    (tmp_path / "a.json").write_text('{"problem": [{"task": "limits", "X": "1"}]}')
    (tmp_path / "b.html").write_text("earlier")
    assert invoke("solve", tmp_path / "a.json", "-o", tmp_path / "a.json").exit_code == 2
    assert invoke("limits", "(", "-o", tmp_path / "b.html").exit_code == 2
    assert [(tmp_path / name).read_text()[:7] for name in ("a.json", "b.html")] == ['{"probl', "earlier"]


def test_a_missing_folder_is_an_error_without_a_traceback(tmp_path):
    done = run_symdsp("limits", "1", "-o", tmp_path / "no" / "a.pdf")
    assert (done.returncode, done.stderr.startswith("Error: Cannot write")) == (2, True)
