"""Read problem files, in TOML or JSON."""

from __future__ import annotations

import json
import re
import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from pathlib import Path
from typing import Any

from symdsp.base.errors import Refused, nearest
from symdsp.base.files import read_text
from symdsp.recordings.names import with_paths

FORMAT = 1
_FILE_KEYS = ("format", "title", "intro", "problem")
_LABELS = ("id", "task", "title", "statement")
_FOR_JUDGING = ("claimed", "working", "ask", "points", "credit", "rounding")
_FOR_GENERATING = ("generate", "level", "ask", "points", "credit", "rounding")
_STRINGS = re.compile(
    r"""#[^\n]*|'''.*?'''|'[^'\n]*'|\"\"\"(?:\\.|[^\\])*?\"\"\"|"(?:\\.|[^"\\\n])*\"""", re.S
)
# What TOML and JSON would reject, and the LaTeX commands that they would take for control characters.
_LATEX = re.compile(
    r"""\\(?:[^btnfru"\\/\sU]|[uU](?![0-9a-fA-F]{4})|(?:b(?:eta|egin|inom|igg?[lr]?|mod|oldsymbol)|f(?:rac|orall)"""
    r"|n(?:eq?|u)|r(?:ight(?:arrow)?|ho|vert|brace|floor|ceil|m)|t(?:heta|au|anh?|imes|ext(?:rm|style)?|frac|binom|o))(?![a-z]))"
)


@dataclass(frozen=True)
class Problem:
    id: str | None
    task: str | None
    inputs: Mapping[str, Any] = field(default_factory=dict)
    title: str = ""
    statement: str = ""
    fault: str = ""  # why it cannot even be tried
    judging: Mapping[str, Any] = field(default_factory=dict)  # what is claimed, and how to mark it
    level: str | None = None  # set if the inputs are still to be generated

    @property
    def claims(self) -> bool:
        return any(self.judging.get(key) not in (None, {}, []) for key in ("claimed", "working"))


@dataclass(frozen=True)
class ProblemFile:
    problems: tuple[Problem, ...]
    title: str = ""
    intro: str = ""
    notes: tuple[str, ...] = ()
    paths: tuple[Path, ...] = ()


def read_all(paths: Iterable[Path]) -> ProblemFile:
    """The problems of several files and folders. A file that cannot be read counts as one refused problem."""
    files: list[Path] = []
    for path in paths:
        found = (
            sorted((p for p in path.rglob("*") if _is_problem_file(p, path)), key=_natural)
            if path.is_dir()
            else []
        )
        files += found or [path]
    each = []
    for path in files:
        try:
            each.append(read_file(path, prefix=f"{path.stem}-" if files[1:] else ""))
        except Refused as error:
            each.append(ProblemFile((Problem(path.name, None, fault=str(error)),)))
    joined = ProblemFile(
        sum((file.problems for file in each), ()), notes=sum((file.notes for file in each), ())
    )
    return replace(joined if each[1:] else each[0], paths=tuple(path.resolve() for path in files))


def _is_problem_file(path: Path, folder: Path) -> bool:
    hidden = any(part.startswith((".", "~$")) for part in path.relative_to(folder).parts)
    return (
        path.suffix.lower() in (".toml", ".json")
        and path.name != "pyproject.toml"
        and not hidden
        and path.is_file()
    )


def _natural(path: Path) -> list[tuple[int, str]]:
    """Chapter 2 before chapter 10."""
    return [
        (int(part), "") if part.isdecimal() else (-1, part) for part in re.split(r"(\d+)", str(path).lower())
    ]


def read_file(path: Path, prefix: str = "") -> ProblemFile:
    if path.is_dir():
        raise Refused(f"The folder {path} holds no problem file. Their names end in .toml or .json.")
    text, code_page = read_text(path)
    content = _decoded(path, text)
    if not isinstance(content, dict):
        raise Refused(f'{path} must hold an object with a list of problems: {{"problem": [...]}}.')
    version = content.get("format", FORMAT)
    if str(version).strip() != str(FORMAT):
        raise Refused(
            f"{path} has format {version}, and this symdsp reads format {FORMAT}. Upgrade symdsp, or "
            "correct the number."
        )
    for key in content:
        if key not in _FILE_KEYS:
            mend = (
                "Start each problem with a line [[problem]]." if key == "task" else nearest(key, _FILE_KEYS)
            )
            raise Refused(f"{path} has an unknown key '{key}' at its top. {mend}")
    entries = content.get("problem", [])
    entries = entries if isinstance(entries, list) else [entries]
    if not entries:
        raise Refused(f"{path} holds no problem. Start each one with a line [[problem]].")
    notes = (
        (f"{path} is not UTF-8, and was read as {code_page}. If a character looks wrong, save it as UTF-8.",)
        if code_page
        else ()
    )
    problems = tuple(_problem(entry, f"{prefix}{number}") for number, entry in enumerate(entries, 1))
    problems = tuple(replace(each, inputs=with_paths(each.inputs, path.parent)) for each in problems)
    return ProblemFile(problems, str(content.get("title") or ""), str(content.get("intro") or ""), notes)


def _keep_latex(found: re.Match[str]) -> str:
    """In a double-quoted string that holds bare LaTeX, every backslash is meant as typed."""
    string = found[0]
    if string[0] != '"' or not _LATEX.search(string.replace("\\\\", "")):
        return string
    return re.sub(
        r'\\\\(?=[A-Za-z])|\\"|\\', lambda slash: slash[0] if len(slash[0]) == 2 else "\\\\", string
    )


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    keys = [key for key, _ in pairs]
    for key in keys:
        if keys.count(key) > 1:
            raise ValueError(f"the key '{key}' is given twice in one object")
    return dict(pairs)


def _decoded(path: Path, text: str) -> Any:
    is_json = text.lstrip().startswith("{") or path.suffix.lower() == ".json"
    text = _STRINGS.sub(_keep_latex, text.replace("\u00a0", " "))
    try:
        if is_json:
            return json.loads(text, parse_float=Decimal, object_pairs_hook=_unique_keys)
        return tomllib.loads(text, parse_float=Decimal)
    except RecursionError:
        raise Refused(
            f"{path} is nested too deep to read. A problem's inputs are text, numbers and flat lists."
        ) from None
    except ValueError as error:
        line = re.search(r"line (\d+)", str(error))
        lines = text.split("\n")
        shown = (
            f"\n    {lines[int(line[1]) - 1].strip()[:100]}" if line and int(line[1]) <= len(lines) else ""
        )
        mend = (
            "Check the quotes, commas and brackets there."
            if is_json
            else "Put each word or formula in straight quotes, as in x = 'u[n]'."
        )
        raise Refused(
            f"{path} is not valid {'JSON' if is_json else 'TOML'}: {error}. {mend}{shown}"
        ) from None


def _problem(entry: Any, default_id: str) -> Problem:
    if not isinstance(entry, dict):
        return Problem(default_id, None, fault="A problem is a table of keys, with a task and its inputs.")
    name, task, title, statement = (None if entry.get(key) is None else str(entry[key]) for key in _LABELS)
    inputs = {key: value for key, value in entry.items() if key not in _LABELS + _FOR_JUDGING}
    fault, level = "", None
    if "generate" in inputs:
        strays = [key for key in entry if key not in (*_FOR_GENERATING, "id", "title", "statement")]
        task, level, inputs = str(entry["generate"]), str(entry.get("level", 1)), {}
        if strays:
            fault = (
                f"A generated problem gets its own task and inputs, so it takes no '{strays[0]}'. "
                f"{nearest(strays[0], _FOR_GENERATING)}"
            )
    elif task is None:
        fault = _no_task(inputs)
    judging = {key: entry[key] for key in _FOR_JUDGING if key in entry}
    return Problem(name or default_id, task, inputs, title or "", statement or "", fault, judging, level)


def _no_task(keys: Iterable[str]) -> str:
    for key in keys:
        if (guess := nearest(key, ["task", "generate"])).startswith("Did"):
            return f"There is no key '{key}'. {guess}"
    return 'The problem names no task. Add one, as in task = "ztransform".'
