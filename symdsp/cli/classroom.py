"""A teacher's commands: `assign`, `grade` and `export`."""

from __future__ import annotations

import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import click

from symdsp.cli.output import complain
from symdsp.render.sheet import PAPERS

_PATH = click.Path(path_type=Path)
_MOST_NOTES = 20


def _choice(name: str, help: str, *choices: str) -> Callable[[Any], Any]:
    """The first is the default."""
    kind = click.Choice(choices, case_sensitive=False)
    return click.option(name, type=kind, default=choices[0], show_default=True, help=help)


_folder = click.option(
    "-o", "--output", "folder", type=_PATH, required=True, metavar="FOLDER", help="Where to write."
)
_paper = _choice("--paper", "The page size.", *PAPERS)
_jobs = click.option(
    "--jobs", type=click.IntRange(1), metavar="N", help="The cores to use. The default is all."
)


def _tell(notes: Sequence[str]) -> None:
    for note in notes:
        complain(note, "Note")


@click.command(short_help="Write a sheet for each student, and the key.")
@click.argument("assignment", type=_PATH)
@click.option("--roster", type=_PATH, required=True, metavar="FILE", help="The class list, as CSV or xlsx.")
@_folder
@_choice("--format", "The kind of sheet.", "pdf", "notebook", "html")
@click.option("--seed", default="", help="Another seed gives other problems.")
@_paper
@_jobs
def assign(assignment: Path, roster: Path, folder: Path, **options: Any) -> None:
    """Write a sheet for each student into FOLDER/sheets, and the key into FOLDER.

    \b
    For example:
      symdsp assign homework.toml --roster class.csv -o homework
    """
    from symdsp.classroom.assign import assign
    from symdsp.classroom.sheets import counted

    done = assign(assignment, roster, folder, **options)
    _tell(done.notes)
    click.echo(
        f"Wrote {counted(len(done.sheets), 'sheet')} in {folder / 'sheets'}. Keep {folder / 'key.json'} and "
        "key.csv to yourself."
    )


@click.command(short_help="Mark a class's responses, and write feedback.")
@click.argument("assignment", type=_PATH, metavar="ASSIGNMENT_OR_FOLDER")
@click.argument("responses", type=_PATH)
@_folder
@click.option("--roster", type=_PATH, metavar="FILE", help="The class list, to go with an assignment file.")
@_choice("--format", "The kind of feedback file.", "html", "pdf", "text")
@_choice("--edition", "How much the feedback shows.", "verdicts", "answers", "worked")
@_paper
@_jobs
def grade(assignment: Path, responses: Path, folder: Path, **options: Any) -> None:
    """Mark RESPONSES: a CSV or xlsx table, or a folder of answer files or notebooks.

    \b
    For example:
      symdsp grade homework responses.csv -o marks
    """
    from symdsp.classroom.grade import grade
    from symdsp.classroom.report import summary
    from symdsp.classroom.sheets import counted

    marks = grade(assignment, responses, folder, **options)
    remarks = [f"{each.student}: {remark}" for each in marks.students for remark in each.remarks]
    _tell([*marks.notes, *remarks[:_MOST_NOTES]])
    click.echo(f"{summary(marks)}\nThe marks are in {folder / 'marks.csv'}.")
    if review := marks.review:
        click.echo(
            f"{folder / 'review.csv'} has {counted(len(review), 'item')} for your eye. To change a mark, "
            "add a "
            "row to overrides.csv and grade again."
        )
    known = [each for each in marks.students if each.standing != "unknown"]
    if unmarked := [part for each in known for part in each.parts if part.score is None]:
        complain(
            f"{counted(len(unmarked), 'answer')} could not be marked. {unmarked[0].label}: "
            f"{unmarked[0].review}"
        )
        sys.exit(2)


@click.command(short_help="Make a Gradescope autograder or an nbgrader notebook.")
@click.argument("assignment", type=_PATH)
@click.option(
    "--to",
    type=click.Choice(("gradescope", "nbgrader"), case_sensitive=False),
    required=True,
    help="The system.",
)
@click.option(
    "-o", "--output", "path", type=_PATH, required=True, metavar="PATH", help="The file, or its folder."
)
def export(assignment: Path, to: Any, path: Path) -> None:
    """Export ASSIGNMENT, which is an assignment file or the folder that assign wrote.

    \b
    For example:
      symdsp export homework.toml --to gradescope -o autograder.zip
      symdsp export homework.toml --to nbgrader -o source/homework/homework.ipynb
    """
    from symdsp.classroom.export import destination, export

    _tell(export(assignment, path, to=to))
    click.echo(f"Wrote {destination(assignment, path, to)}. Keep it from the students.")


CLASSROOM_COMMANDS = {"assign": assign, "grade": grade, "export": export}
