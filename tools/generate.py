"""Write what follows from the task declarations: the type stub and the task reference.

python tools/generate.py
"""

import subprocess
import sys
from pathlib import Path

import symdsp
from symdsp.api.functions import documentation, signature
from symdsp.base.files import write_atomically
from symdsp.cli.main import example_command
from symdsp.derivation.task import Input, Task
from symdsp.topics import all_tasks

ROOT = Path(__file__).resolve().parents[1]
STUB_HEAD = """# Written by tools/generate.py from the task declarations.
from collections.abc import Sequence
from typing import Any, Literal, TypeAlias

{imports}

# Text, a number or a list; or a SymPy expression, an array or a SciPy system, which have no static types.
_Formula: TypeAlias = str | complex | Sequence[Any] | Any
_Region: TypeAlias = str | ROC

__version__: str
"""
REFERENCE_HEAD = """<!-- Written by tools/generate.py from the task declarations. -->
# Tasks

Each task is a subcommand, a Python function (with underscores for hyphens) and a `task` in a problem
file. Its inputs have the same names in all three, and the first is positional. Every task also takes
`assume`, described under [notation](notation.md#parameters). Each chapter's page, listed in
the README, tells the methods and their limits.
"""


def stub() -> str:
    imports = "\n".join(f"from symdsp.{home} import {name} as {name}" for name, home in symdsp._HOMES.items())
    functions = []
    for task in all_tasks().values():
        declared = signature(task)
        plain = [p.replace(annotation=_Source(p.annotation)) for p in declared.parameters.values()]
        head = declared.replace(parameters=plain, return_annotation=_Source("Solution"))
        body = documentation(task).replace("\n", "\n    ")
        functions.append(f'def {task.function_name}{head}:\n    """{body}\n    """\n')
    source = STUB_HEAD.format(imports=imports) + "\n" + "\n".join(functions)
    for command in (["check", "--select", "I", "--fix", "-q"], ["format"]):
        arguments = [sys.executable, "-m", "ruff", *command, "--stdin-filename", "symdsp/__init__.pyi"]
        source = subprocess.check_output(arguments, input=source, encoding="utf-8", cwd=ROOT)
    return source


class _Source(str):
    def __repr__(self) -> str:
        return self.replace("Formula", "_Formula").replace("Region", "_Region")


def _cell(text: str) -> str:
    return text.replace("|", "\\|").replace("*", "\\*")


def _input_row(declared: Input) -> str:
    choices = ", ".join(f"`{choice}`" for choice in declared.choices)
    default = f" The default is `{declared.default}`." if choices and declared.default else ""
    remark = f" One of {choices}.{default}" * bool(choices) + " Required." * declared.required
    return f"| `{declared.name}` | {_cell(declared.help)}{remark} |"


def _entry(task: Task) -> str:
    inputs = "\n".join(map(_input_row, task.own_inputs))
    parts = "\n".join(f"| `{name}` | {_cell(text)} |" for name, text in task.parts.items())
    return (
        f"## {task.name}\n\n{task.summary}\n\n```sh\n{example_command(task)}\n```\n\n"
        f"| Input | |\n|---|---|\n{inputs}\n\n| Part | |\n|---|---|\n{parts}\n"
    )


def generated() -> dict[Path, str]:
    reference = "\n".join([REFERENCE_HEAD, *map(_entry, all_tasks().values())])
    return {ROOT / "symdsp/__init__.pyi": stub(), ROOT / "docs/tasks.md": reference}


if __name__ == "__main__":
    for path, text in generated().items():
        write_atomically(path, text.encode())
