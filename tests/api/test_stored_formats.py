"""Files that a release read must open, whole, in every later one. So never edit those in stored/.

Keys, answer files, marks and overrides are kept in tests/classroom/stored.
"""

import json
from pathlib import Path

from click.testing import CliRunner

from symdsp.cli.main import commands

STORED = Path(__file__).with_name("stored")


def results(name):
    done = CliRunner().invoke(commands, ["solve", str(STORED / name), "--format", "json"])
    return {each["id"]: each for each in json.loads(done.stdout)["results"]}


def test_a_problem_file_of_format_1_is_solved_and_judged_alike():
    found = results("problems-format-1.toml") | results("problems-format-1.json")
    assert {
        name: (each["status"], each.get("score"), each.get("points")) for name, each in found.items()
    } == {
        "ring": ("solved", 2.5, 4),
        "2": ("solved", 1, 1),
        "recording": ("solved", 1, 1),
        "drawn": ("solved", None, None),
        "list": ("solved", 2, 2),
    }
