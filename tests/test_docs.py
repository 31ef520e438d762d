import re
import runpy
import shlex
import shutil

import pytest
from click.testing import CliRunner

from symdsp.cli.main import commands
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_generated_files_are_up_to_date():
    for path, text in runpy.run_path(str(ROOT / "tools/generate.py"))["generated"]().items():
        assert path.read_text(encoding="utf-8") == text, "run python tools/generate.py"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_run_and_links_lead_somewhere(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "examples", "examples")
    text = page.read_text(encoding="utf-8")
    for link in re.findall(r"\]\(([^)#\s]+\.\w+)", text):
        assert link.startswith("http") or (page.parent / link).exists()
    for line in re.findall(
        r"^(?:symdsp|python run\.py) (?!test|lab|refresh)(.*)",
        "".join(re.findall(r"```sh\n(.*?)```", text, re.S)),
        re.M,
    ):
        assert CliRunner().invoke(commands, shlex.split(line, comments=True)).exit_code == 0, line
    script = tmp_path / "example.py"
    script.write_text("".join(re.findall(r"```python\n(import symdsp.*?)```", text, re.S)), encoding="utf-8")
    runpy.run_path(str(script))
