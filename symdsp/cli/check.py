"""The `check` command, on problem files or on one problem."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from symdsp.base.errors import Refused
from symdsp.base.files import read_text
from symdsp.cli.output import OutputOptions, deliver, output_options
from symdsp.cli.problems import solved_files
from symdsp.derivation.task import Task
from symdsp.render.sheet import Sheet

_NAMED = re.compile(r"\s*([A-Za-z][\w -]*?)\s*(\([^=]*\)|\[[^=]*\])?\s*[=:](?!=)(.*)", re.S)


def answer_options(command: Callable[..., None]) -> Callable[..., None]:
    options = (
        click.option(
            "--answer",
            multiple=True,
            metavar="TEXT",
            help='An answer, such as "x = 0.5^n u[n]". Give one for each part.',
        ),
        click.option(
            "--working",
            type=click.Path(path_type=Path),
            metavar="FILE",
            help="A text file of working, one equation a line.",
        ),
        click.option(
            "--rounding", metavar="TEXT", help='How far a number may be off, such as 1%, or "exact".'
        ),
    )
    for option in reversed(options):
        command = option(command)
    return command


def by_part(task: Task, answers: tuple[str, ...]) -> dict[str, str]:
    """One that names no part is for the first. A label such as y[n] is left on, for the reader."""
    found: dict[str, str] = {}
    for answer in answers:
        named = _NAMED.fullmatch(answer)
        name = re.sub("[ -]", "_", named[1]) if named else ""
        matches = (
            [name] if name in task.parts else [part for part in task.parts if part.lower() == name.lower()]
        )
        labelled = named is not None and (named[2] or not matches)
        part = (
            matches[0] if matches else "roc" if "|z|" in answer and "roc" in task.parts and not named else ""
        )
        if named and not matches and not named[2] and len(name) > 2 and " " not in named[1]:
            part = name  # a misspelt part, which the judge will name
        if part in found or ({part, *found} >= {"", next(iter(task.parts))}):
            raise Refused(
                f'Two answers are for one part. Name each, as in --answer "{next(iter(task.parts))} = …".'
            )
        found[part] = answer if labelled or not named else named[3]
    return found


def judging_keys(
    task: Task, answer: tuple[str, ...], working: Path | None, rounding: str | None
) -> dict[str, Any]:
    if not answer and working is None:
        raise click.UsageError(
            f'Give what to check: --answer "{next(iter(task.parts))} = …", or --working FILE.'
        )
    lines = read_text(working)[0] if working else None
    if lines is not None and not lines.strip():
        raise Refused(f"{working} is empty. Write the working in it, one equation a line.")
    return {"claimed": by_part(task, answer), "working": lines, "rounding": rounding}


@click.command("check", short_help="Judge answers or working, without revealing the answer.")
@click.argument("paths", nargs=-1, required=True, type=click.Path(path_type=Path), metavar="FILE...")
@output_options
def check(paths: tuple[Path, ...], output: OutputOptions) -> None:
    """Judge the claimed answers and working in problem files, or the answer to one problem.

    \b
    For example:
      symdsp check answers.toml
      symdsp check inverse-z "z/(z - 1/2)" --roc causal --answer "x = 0.5^n u[n]"
    """
    sheet = solved_files(paths, output, only_claimed=True)
    deliver_verdicts(sheet, output)


def deliver_verdicts(sheet: Sheet, output: OutputOptions) -> None:
    if output.format in ("png", "svg") or (output.path and output.path.suffix.lower() in (".png", ".svg")):
        raise Refused("A figure would show the answer. Ask for text, JSON, Markdown, HTML, LaTeX or PDF.")
    deliver(sheet, replace(output, edition="verdicts"))
