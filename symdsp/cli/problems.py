"""Work the problems of files that were named on the command line."""

from __future__ import annotations

import sys
from pathlib import Path

import click

from symdsp.base.errors import Refused
from symdsp.cli.output import OutputOptions, complain
from symdsp.render.sheet import Sheet


def solved_files(paths: tuple[Path, ...], output: OutputOptions, only_claimed: bool = False) -> Sheet:
    from symdsp.api.batch import attempt_all
    from symdsp.api.problem_files import read_all

    output.vet()
    content = read_all(paths)
    if output.path and output.path.exists() and output.path.resolve() in content.paths:
        raise click.UsageError(
            f"{output.path} is one of the problem files, and would be overwritten. Choose another name."
        )
    for note in content.notes:
        complain(note, "Note")
    problems = [each for each in content.problems if each.fault or each.claims or not only_claimed]
    if not problems:
        raise Refused('No problem here has anything to check. Add claimed = { x = "…" }, or working = ["…"].')
    if len(problems) < len(content.problems):
        complain(
            f"{len(content.problems) - len(problems)} of the problems claim nothing, and are left out.",
            "Note",
        )
    if any(each.level for each in problems):
        from symdsp.classroom.assignment import specimen

        complain("A generated problem differs for each student. One version of it is worked here.", "Note")
        problems = [specimen(each, content.title) for each in problems]
    quiet = not sys.stderr.isatty() or len(problems) < 5
    with click.progressbar(
        attempt_all(problems), len(problems), "Solving", hidden=quiet, file=sys.stderr
    ) as bar:
        entries = tuple(bar)
    return Sheet(entries, content.title, content.intro, numbered=True)
