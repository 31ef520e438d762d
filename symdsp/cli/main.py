"""The commands: one for each task, and `solve`."""

from __future__ import annotations

import atexit
import gc
import re
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from symdsp.base.errors import SymdspError, nearest, printable
from symdsp.cli.check import answer_options, check, deliver_verdicts, judging_keys
from symdsp.cli.classroom import CLASSROOM_COMMANDS
from symdsp.cli.exercises import generate, practice
from symdsp.cli.output import OutputOptions, complain, deliver, output_options
from symdsp.cli.problems import solved_files
from symdsp.cli.recordings import file_option, with_named_files
from symdsp.derivation.task import Input, Task
from symdsp.render.sheet import Sheet
from symdsp.topics import all_tasks

_OPTION = re.compile(r"-[oh]|--|--[A-Za-z][\w-]*(=.*)?", re.S)


def _as_formulas(args: list[str]) -> list[str]:
    """A formula may start with a minus sign; behind a space it is no option."""
    return [f" {arg}" if arg.startswith("-") and not _OPTION.fullmatch(arg) else arg for arg in args]


class _Commands(click.Group):
    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        name = args[0].lower().replace("_", "-")
        if name not in self.commands:
            raise click.UsageError(
                f"There is no task '{printable(args[0])}'. {nearest(name, self.commands)}", ctx
            )
        second = args[1].lower().replace("_", "-") if args[1:] else ""
        if name == "check" and second in all_tasks():
            return f"check {second}", _task_command(all_tasks()[second], judging=True), _as_formulas(args[2:])
        return name, self.commands[name], _as_formulas(args[1:]) if name in all_tasks() else args[1:]

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)


@click.group(
    cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110}
)
@click.version_option(package_name="symdsp")
def commands() -> None:
    """Worked, checked derivations for a course in digital signal processing.

    \b
    For example:
      symdsp ztransform "n (1/2)^n u[n]"
      symdsp inverse-z "z/(z - 1/2)" --roc causal -o solution.pdf
    """


def _option(declared: Input) -> Callable[[Any], Any]:
    flag = declared.name.replace("_", "-")
    # Click folds the case of its own names, and x is not X.
    key = f"input_{declared.name}"
    if declared.is_flag:
        return click.option(
            f"--{flag}/--no-{flag}" if declared.default else f"--{flag}",
            key,
            is_flag=True,
            default=declared.default,
            help=declared.help,
        )
    default = f" The default is {declared.default}." if declared.default else ""
    choices = f" One of: {', '.join(declared.choices)}.{default}" if declared.choices else ""
    return click.option(
        f"--{flag}", key, metavar="TEXT", help=declared.help + choices + " Required." * declared.required
    )


def example_command(task: Task) -> str:
    first, *others = task.example.items()
    options = "".join(f' --{name.replace("_", "-")} "{value}"' for name, value in others)
    return f'symdsp {task.name} "{first[1]}"{options}'


def _task_command(task: Task, judging: bool = False) -> click.Command:
    first, *others = task.inputs

    def run(given: tuple[str, ...], output: OutputOptions, **options: Any) -> None:
        from symdsp.api.batch import attempt, attempt_all
        from symdsp.api.problem_files import Problem

        claims = judging_keys(task, *map(options.pop, ("answer", "working", "rounding"))) if judging else {}
        if len(given) > 1:
            raise click.UsageError(
                f"{task.name} takes one formula, and got {len(given)} words. Put it in quotes: "
                f"{example_command(task)}"
            )
        inputs = {key.removeprefix("input_"): value for key, value in options.items()}
        if given and inputs[first.name] is not None:
            raise click.UsageError(f"{first.name} is given twice. Leave out one of the two.")
        inputs |= {first.name: given[0]} if given else {}
        inputs = with_named_files(task, inputs, output.path)
        output.vet()
        problem = Problem(None, task.name, inputs, judging=claims)
        if judging:
            deliver_verdicts(Sheet(tuple(attempt_all([problem]))), output)
        deliver(Sheet((attempt(problem),)), output)

    decorated = file_option(task)(output_options(run))
    decorated = answer_options(decorated) if judging else decorated
    for declared in reversed((first, *others)):
        decorated = _option(declared)(decorated)
    decorated = click.argument("given", nargs=-1, metavar=first.name)(decorated)
    text = f"{task.summary}\n\n{first.name}: {first.help}\n\n\b\nFor example:\n  {example_command(task)}"
    return click.command(task.name, help=text, short_help=task.summary)(decorated)


@commands.command(short_help="Work every problem in problem files or folders.")
@click.argument(
    "paths", nargs=-1, required=True, type=click.Path(path_type=Path), metavar="FILE_OR_FOLDER..."
)
@output_options
def solve(paths: tuple[Path, ...], output: OutputOptions) -> None:
    """Work every problem in the given TOML or JSON files, and in those under the given folders."""
    deliver(solved_files(paths, output), output)


commands.add_command(check)
commands.add_command(generate)
commands.add_command(practice)
commands.commands.update(CLASSROOM_COMMANDS)
for _task in all_tasks().values():
    commands.add_command(_task_command(_task))


def main() -> None:
    # Loading SymPy makes many objects and no garbage; looking for some, then and at exit, wastes a fifth.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    try:
        commands(prog_name="symdsp", windows_expand_args="solve" in sys.argv[1:2])
    except SymdspError as error:
        complain(str(error))
        sys.exit(2)
