"""The commands for the course's own examples, manual and notebooks."""

from __future__ import annotations

import sys
from dataclasses import replace
from pathlib import Path

import click

from symdsp.base.errors import Refused, printable
from symdsp.cli.output import OutputOptions, deliver, output_options
from symdsp.render.sheet import Sheet

_TITLE = "Digital signal processing: a solutions manual"
_INTRO = """
These are the worked examples, tutorial problems and table rows of two sets of notes. A is “Lecture Notes on
Digital Signal Processing”, from SKDAV Government Polytechnic, Rourkela. B is “Discrete-Time Signals and
Systems”, whose equations are numbered as in Oppenheim and Schafer. Where the notes give a rule and no
numbers, a small case of our own stands in.

Every solution was written and cross-checked by symdsp. Where the notes print an answer, it is compared with
ours, and a slip is pointed out. Under each heading stand the place in the notes and the example's name; the
command “symdsp example NAME” works that one alone.
"""


def _none_with(words: str) -> Refused:
    return Refused(f"No example has the words '{printable(words)}'. Try fewer, or none to get them all.")


@click.command(short_help="List the course's examples, with their places in the notes.")
@click.argument("words", nargs=-1)
def examples(words: tuple[str, ...]) -> None:
    """List the course's examples: all, or those with WORDS in their name, title, chapter, task or place.

    \b
    For example:
      symdsp examples residue table
      symdsp examples B 7.15
    """
    from symdsp.api import course

    found = course.examples(" ".join(words))
    if not found:
        raise _none_with(" ".join(words))
    click.echo(repr(found))


@click.command(short_help="Work examples of the course, by name.")
@click.argument("names", nargs=-1, required=True, metavar="NAME...")
@output_options
def example(names: tuple[str, ...], output: OutputOptions) -> None:
    """Work the examples of these names, and compare with the notes. `symdsp examples` lists the names.

    \b
    For example:
      symdsp example fractions-row-3-stable
    """
    from symdsp.api import course

    problems = [replace(course.problem_named(name), chapter="") for name in names]
    output.vet()
    deliver(Sheet(tuple(course.worked(problems)), numbered=len(problems) > 1), output)


@click.command(short_help="Write the course's solutions manual.")
@click.argument("words", nargs=-1)
@output_options
def manual(words: tuple[str, ...], output: OutputOptions) -> None:
    """Write the solutions manual, to manual.pdf unless told otherwise.

    WORDS choose some of the examples, as in `symdsp examples`.
    """
    from symdsp.api import course

    problems = course.problems_with(" ".join(words))
    if not problems:
        raise _none_with(" ".join(words))
    output = output if output.path or output.format else replace(output, path=Path("manual.pdf"))
    output.vet()
    with click.progressbar(
        course.worked(problems), len(problems), "Solving", hidden=not sys.stderr.isatty(), file=sys.stderr
    ) as bar:
        entries = tuple(bar)
    if output.path:
        click.echo(f"Writing {output.path}", err=True)
    deliver(Sheet(entries, _TITLE, _INTRO, numbered=True), output)


@click.command(short_help="Copy the course's notebooks into a folder.")
@click.argument("folder", default="symdsp-notebooks", type=click.Path(path_type=Path))
def notebooks(folder: Path) -> None:
    """Copy the course's notebooks into FOLDER, by default symdsp-notebooks.

    A file that is already there may hold your work, and is left alone. Delete it to get a fresh copy.
    """
    from symdsp.api.course import copy_notebooks

    count = len(copy_notebooks(folder))
    click.echo(
        f"Copied {count} file{'s' * (count > 1)} into {folder}. Open that folder in JupyterLab."
        if count
        else f"{folder} already has every notebook. Delete one to get a fresh copy."
    )


def add_course_commands(group: click.Group) -> None:
    for command in (examples, example, manual, notebooks):
        group.add_command(command)
