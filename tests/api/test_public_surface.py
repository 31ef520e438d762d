"""What is released keeps working. A line may join public_surface.txt; one that leaves it is a break.

To add the new lines: python -m tests.api.test_public_surface > tests/api/public_surface.txt
"""

import dataclasses
import inspect
from pathlib import Path

import click

import symdsp
from symdsp.classroom.marks import PartMark, StudentMarks
from symdsp.cli.main import commands
from symdsp.derivation.verdicts import LineVerdict, PartVerdict
from symdsp.topics import all_tasks

HANDED_OUT = (PartVerdict, LineVerdict, StudentMarks, PartMark)  # held by a Verdict or by Marks
UNDOCUMENTED = {"PartVerdict.reading", "LineVerdict.reading"}


def signature(function):
    found = inspect.signature(function)
    bare = [each.replace(annotation=each.empty) for each in found.parameters.values()]
    return str(found.replace(parameters=bare, return_annotation=found.empty))


def members(cls):
    fields = [field.name for field in dataclasses.fields(cls)] if dataclasses.is_dataclass(cls) else []
    for name in dict.fromkeys([*fields, *getattr(cls, "_fields", ()), *vars(cls)]):
        member, full = getattr(cls, name, None), f"{cls.__name__}.{name}"
        if not name.startswith("_") and full not in UNDOCUMENTED:
            yield full + (signature(member) if inspect.isroutine(member) else "")


def python_surface():
    for name in symdsp.__all__:
        value = getattr(symdsp, name)
        if not inspect.isclass(value):
            yield name + (signature(value) if callable(value) else "")
        elif issubclass(value, Exception):
            yield f"{name} < {', '.join(base.__name__ for base in value.__bases__)}"
        else:
            yield from members(value)
    for cls in HANDED_OUT:
        yield from members(cls)


def command_surface():
    for name, command in commands.commands.items():
        options = [each for each in command.params if isinstance(each, click.Option)]
        yield " ".join(["symdsp", name, *sorted(flag for o in options for flag in o.opts + o.secondary_opts)])
    for task in all_tasks().values():
        yield f"{task.name} gives {' '.join(task.parts)}"
        yield from (f"{task.name} {i.name} is {'|'.join(i.choices)}" for i in task.inputs if i.choices)


def surface():
    return sorted([*python_surface(), *command_surface()])


def test_the_public_names_and_signatures_are_those_released():
    assert (
        surface() == Path(__file__).with_name("public_surface.txt").read_text(encoding="utf-8").splitlines()
    )


if __name__ == "__main__":
    print(*surface(), sep="\n")
