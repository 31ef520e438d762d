"""The `generate` and `practice` commands."""

from __future__ import annotations

import contextlib
import importlib
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import count, islice
from pathlib import Path
from typing import TYPE_CHECKING

import click

from symdsp.cli.output import OutputOptions, deliver, file_to_write, terminal_for_stdout
from symdsp.render.sheet import EDITIONS, FORMATS, PAPERS, Edition, Paper, Sheet

if TYPE_CHECKING:
    from symdsp.classroom.practice import Posed
    from symdsp.derivation.record import Part
    from symdsp.render.blocks import Block

_HELP = "Type an answer, or one of: hint, solution, skip, quit."
_WORDS = {"?": "hint", "solve": "solution", "next": "skip", "exit": "quit", "q": "quit"}
_level = click.option("--level", default="1", metavar="1|2|3", help="How hard. The default is 1.")
_seed = click.option("--seed", metavar="TEXT", help="The same seed gives the same problems.")


@click.command(short_help="Make fresh problems, as a problem file or a printout.")
@click.argument("task")
@click.option("--count", default="5", metavar="N", help="How many problems. The default is 5.")
@_level
@_seed
@file_to_write
@click.option(
    "--format",
    type=click.Choice(("toml", *FORMATS), case_sensitive=False),
    help="The format, where no file ending gives it.",
)
@click.option(
    "--edition",
    type=click.Choice(EDITIONS, case_sensitive=False),
    help="How much a printout shows. The default is questions.",
)
@click.option("--paper", type=click.Choice(PAPERS, case_sensitive=False), default="a4", help="The page size.")
@click.option("--title", metavar="TEXT", help="A title for the file.")
def generate(
    task: str,
    count: int,
    level: int,
    seed: str | None,
    path: Path | None,
    format: str | None,
    edition: Edition | None,
    paper: Paper,
    title: str | None,
) -> None:
    """Make problems of a task that suit pencil and paper. Each is solved and checked first.

    TOML and JSON give a problem file, and the other formats a printout.

    \b
    For example:
      symdsp generate inverse-z --count 10 --level 2 --seed 7 -o drill.toml
      symdsp generate dft --seed 7 -o key.pdf --edition worked
    """
    from symdsp.classroom import practice_sets as sets

    format = sets.format_for(path, format) if path else format or ("text" if edition else "toml")
    is_file = format in sets.PROBLEM_FORMATS
    if is_file and edition not in (None, "questions"):
        raise click.UsageError("A problem file holds no answers. For those, name a printout: -o key.pdf")
    output = OutputOptions(path, "text" if is_file else format, False, edition or "questions", paper, title)
    output.vet()
    made = sets.generate(task, count, level, seed)
    if not is_file:
        deliver(made._sheet(), output)
    elif path:
        made.save(path, format=format, title=title or "")
    else:
        click.echo(made._problem_file(title or "", format).encode(errors="replace"), nl=False)


@click.command(short_help="A drill in the terminal, with verdicts, hints and solutions.")
@click.argument("tasks", nargs=-1, metavar="[TASK]...")
@_level
@_seed
@click.option("--count", "most", type=click.IntRange(min=1), metavar="N", help="Stop after N questions.")
def practice(tasks: tuple[str, ...], level: int, seed: str | None, most: int | None) -> None:
    """Answer fresh questions of the given tasks, or of every task, until you quit.

    At the prompt, type an answer, or one of: hint, solution, skip, quit.

    \b
    For example:
      symdsp practice inverse-z --level 2
    """
    from symdsp.classroom.generate import vetted
    from symdsp.classroom.generators import GENERATORS
    from symdsp.classroom.practice import chosen_seed

    names = list(dict.fromkeys(vetted(task, level)[0] for task in tasks or GENERATORS))
    drill, seed = _Drill(), chosen_seed(seed)
    if hasattr(sys.stdin, "reconfigure"):
        sys.stdin.reconfigure(errors="replace")
    if sys.stdin.isatty():
        with contextlib.suppress(ImportError):
            importlib.import_module("readline")  # the arrow keys then bring back an answer to mend
    drill.say(f"Level {int(level)}, seed {seed}. {_HELP}")
    try:
        for number, posed in enumerate(islice(_questions(names, level, seed), most), 1):
            drill.pose(number, posed)
    except (EOFError, KeyboardInterrupt):
        pass
    drill.say(f"\n{drill.tally()}")


def _questions(tasks: list[str], level: int, seed: str) -> Iterator[Posed]:
    """Each task comes once in a round, and no problem comes again while there are others."""
    from symdsp.classroom.generate import series
    from symdsp.classroom.generators.draft import Dice
    from symdsp.classroom.practice import Posed

    def endless(task: str) -> Iterator[Posed]:
        for lap in count():
            yield from (Posed(*each) for each in series(task, level, seed + "+" * lap))

    dice, sources = Dice(seed), list(map(endless, tasks))
    while True:
        yield from map(next, dice.several(sources, len(sources)))


class _Drill:
    def __init__(self) -> None:
        self._terminal = terminal_for_stdout()
        self._outcomes: Counter[str] = Counter()
        self._hints_given, self._helped = 0, False

    def say(self, text: str) -> None:
        click.echo(self._spelt(text))

    def _spelt(self, text: str) -> str:
        from symdsp.render.terminal import asciified

        return text if self._terminal.unicode else asciified(text)

    def _show(self, blocks: Iterable[Block]) -> None:
        self.say("\n".join(map(self._terminal.block, blocks)))

    def pose(self, number: int, posed: Posed) -> None:
        self._hints_given, self._helped = 0, False
        self.say(f"\nQuestion {number} ({posed.derivation.task})")
        self._show(posed.question)
        if all(self._answered(posed, part) for part in posed.parts):
            self._outcomes["right after a hint or a retry" if self._helped else "right first time"] += 1
        else:
            self._outcomes["passed over"] += 1

    def _answered(self, posed: Posed, part: Part) -> bool:
        """False if the student gives the question up."""
        from symdsp.api.judging import Submission
        from symdsp.classroom.practice import called

        while True:
            typed = input(self._spelt(f"{self._terminal.text(called(part))}> ")).strip()
            if not sys.stdin.isatty():
                click.echo()  # no Enter was echoed
            match _WORDS.get(typed.lower(), typed.lower()):
                case "quit":
                    raise EOFError
                case "skip":
                    return False
                case "solution":
                    self.say("\n" + self._terminal.sheet(Sheet((posed.entry,))).rstrip())
                    return False
                case "hint":
                    self._hint(posed)
                case "" | "help":
                    self.say(_HELP)
                case _:
                    verdict = posed.verdict(Submission({part.name: typed}), [part.name])
                    self._show(verdict._blocks[:-1])  # the last holds points, which a drill has none of
                    if verdict:
                        return True
                    self._helped |= verdict.verdict != "unreadable"

    def _hint(self, posed: Posed) -> None:
        if self._hints_given == len(posed.hints):
            self.say("There are no more hints. For the whole working, type solution.")
            return
        self._hints_given, self._helped = self._hints_given + 1, True
        self.say(f"Hint {self._hints_given} of {len(posed.hints)}")
        self._show([posed.hints[self._hints_given - 1]])

    def tally(self) -> str:
        total = self._outcomes.total()
        counts = ", ".join(f"{number} {outcome}" for outcome, number in self._outcomes.most_common())
        return f"{total} question{'s' * (total != 1)}: {counts}." if total else "No question was finished."
