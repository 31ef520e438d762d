"""The options that every command shares, and the delivery of a sheet to a file or the terminal."""

from __future__ import annotations

import functools
import os
import shutil
import sys
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TextIO

import click

from symdsp.base.errors import Refused, printable
from symdsp.render.sheet import EDITIONS, FORMATS, PAPERS, Edition, Paper, Sheet

if TYPE_CHECKING:
    from symdsp.render.terminal import Terminal

_BINARY = ("pdf", "png")
_EXIT_STATUS = {"solved": 0, "refused": 2, "failed": 3}


@dataclass(frozen=True)
class OutputOptions:
    path: Path | None
    format: str | None
    brief: bool
    edition: Edition
    paper: Paper
    title: str | None

    def vet(self) -> None:
        """Refuse a hopeless target before any long work."""
        from symdsp.render.output import format_of

        if self.path:
            format_of(self.path, self.format)
            if not self.path.parent.is_dir():
                raise Refused(
                    f"Cannot write {self.path}: there is no folder {self.path.parent}. Create it first."
                )
        elif self.format in _BINARY and sys.stdout.isatty():
            raise Refused(
                f"A {self.format.upper()} cannot be shown in a terminal. Name a file: -o "
                f"solution.{self.format}"
            )


file_to_write = click.option(
    "-o",
    "--output",
    "path",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="Write a file; its ending gives the format.",
)


def output_options(command: Callable[..., None]) -> Callable[..., None]:
    @file_to_write
    @click.option(
        "--format",
        type=click.Choice(FORMATS, case_sensitive=False),
        help="The format, where no file ending gives it.",
    )
    @click.option("--brief", is_flag=True, help="Print the answer alone.")
    @click.option(
        "--edition",
        type=click.Choice(EDITIONS, case_sensitive=False),
        default="worked",
        help="How much a printout shows.",
    )
    @click.option(
        "--paper", type=click.Choice(PAPERS, case_sensitive=False), default="a4", help="The page size."
    )
    @click.option("--title", metavar="TEXT", help="A title for the printout.")
    @functools.wraps(command)
    def with_options(
        path: Path | None,
        format: str | None,
        brief: bool,
        edition: Edition,
        paper: Paper,
        title: str | None,
        **others: Any,
    ) -> None:
        command(output=OutputOptions(path, format, brief, edition, paper, title), **others)

    return with_options


def _shows_unicode(stream: TextIO) -> bool:
    try:
        "−↔⁻ⁿδ✓".encode(stream.encoding or "ascii")
    except (UnicodeEncodeError, LookupError):
        return False
    return True


def terminal_for_stdout() -> Terminal:
    from symdsp.render.terminal import Terminal

    live = sys.stdout.isatty()
    width = min(shutil.get_terminal_size().columns, 110) if live else 100
    colour = live and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    return Terminal(width, _shows_unicode(sys.stdout), colour)


def complain(message: str, kind: str = "Error") -> None:
    text = f"{kind}: {printable(message)}"
    if not _shows_unicode(sys.stderr):
        from symdsp.render.terminal import asciified

        text = asciified(text)
    print(text, file=sys.stderr, flush=True)


def deliver(sheet: Sheet, options: OutputOptions) -> None:
    """Write the sheet, and exit with the status of its worst problem."""
    from symdsp.render import output

    edition = "answers" if options.brief and options.edition != "verdicts" else options.edition
    sheet = replace(sheet, edition=edition, paper=options.paper, title=options.title or sheet.title)
    format = output.format_of(options.path, options.format) if options.path else options.format or "text"
    unsolved = [entry for entry in sheet.entries if entry.status != "solved"]
    nothing_solved = len(unsolved) == len(sheet.entries)
    if options.path or (format != "json" and (nothing_solved or format != "text")):
        for entry in unsolved:
            complain(f"{entry.id}: {entry.error}" if sheet.numbered and entry.task else entry.error)
    if nothing_solved and (options.path or format != "json"):
        pass  # an earlier printout is worth more than a page of errors
    elif options.path:
        output.save(sheet, options.path, format)
    elif format == "text":
        click.echo(terminal_for_stdout().sheet(sheet, options.brief), sys.stdout, nl=False)
    else:
        click.echo(output.rendered(sheet, format), nl=False)
    faulted = any(
        entry.judgement and entry.judgement.verdict != "correct" and not entry.printed
        for entry in sheet.entries
    )
    sys.exit(max(int(faulted), *(_EXIT_STATUS[entry.status] for entry in sheet.entries)))
