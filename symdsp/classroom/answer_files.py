"""Read students' own files: lines of text, TOML, JSON and notebooks. Nothing in them is ever run."""

from __future__ import annotations

import json
import re
import tomllib
from collections.abc import Iterator, Mapping
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from symdsp.base.errors import Refused
from symdsp.base.files import read_text
from symdsp.classroom.labels import Labels
from symdsp.classroom.response import Answer, Response
from symdsp.classroom.stored import require_format
from symdsp.grading.scheme import WORKING

SUFFIXES = (".txt", ".toml", ".json", ".ipynb", ".md")
_LARGEST = 50 * 2**20
_STRING = (
    r'''(?:"""(?P<a>.*?)"""|\'\'\'(?P<b>.*?)\'\'\'|"(?P<c>[^"\n]*)"|'(?P<d>[^'\n]*)'|“(?P<e>[^”\n]*)”)'''
)
_ASSIGNMENT = re.compile(
    rf"""^[ \t]*answers\[ *["'](?P<label>[^"'\n]{{1,100}})["'] *\] *= *"""
    rf"(?:[rRuU]?{_STRING}[ \t;]*(?:#[^\n]*)?$|(?P<code>[^\n#]*))",
    re.M | re.S,
)
_LINE = re.compile(r"""["']?(\w[^=:"']{0,99}?)["']? *[=:](.*)""")
_QUOTED = re.compile(r"""["'“](.*)["'”] *(?:#.*)?""")
_CANVAS_NAME = re.compile(r"[^_]+_(?:late_)?(\d+)_\d+_.*", re.I)
_MOODLE_NAME = re.compile(r"(.+?)_\d+_assignsubmission_.*")
_CONTAINERS = ("answers", "claimed")

Pairs = Iterator[tuple[str, Answer]]


def read_folder(folder: Path, labels: Labels) -> list[Response]:
    """A response for each file. One that cannot be read has a fault and no answers."""
    return [
        read_answer_file(path, labels, folder)
        for path in sorted(folder.rglob("*"))
        if not path.is_dir()
        and not any(
            part.startswith((".", "~$", "__MACOSX", "__pycache__")) for part in path.relative_to(folder).parts
        )
    ]


def read_answer_file(path: Path, labels: Labels, folder: Path) -> Response:
    name = path.relative_to(folder)
    response = Response(name.as_posix(), filed_as=_filed_as(name))
    try:
        _fill(response, list(_pairs(path, labels)), labels)
        response.time = datetime.fromtimestamp(path.stat().st_mtime, UTC).isoformat(timespec="microseconds")
    except Refused as error:
        response.answers.clear()
        response.faults.append(str(error).replace(str(path), "The file"))
    except RecursionError:
        response.faults.append("The file is nested too deep to read.")
    return response


def _filed_as(name: Path) -> dict[str, str]:
    """Canvas puts the student's id in each file's name, and Moodle the student's name."""
    for part in name.parts:
        if moodle := _MOODLE_NAME.fullmatch(part):
            return {"name": moodle[1]}
    if canvas := _CANVAS_NAME.fullmatch(name.stem):
        return {"canvas": canvas[1]}
    return {"student": name.parts[0], "id": name.stem} if name.parts[1:] else {"student": name.stem}


def _fill(response: Response, pairs: list[tuple[str, Answer]], labels: Labels) -> None:
    strays = []
    for label, answer in pairs:
        word, text = label.strip().lower(), answer.text.strip()
        if target := labels.exactly(label):
            response.put(labels, target, answer)
        elif word == "format":
            require_format("The file", text)
        elif word == "sheet":
            response.sheet = text
        elif word in ("student", "name", "email"):
            response.details = {**response.details, word: text} if text else response.details
        elif text and word not in ("title", "intro"):
            strays.append(f"{label} = {text}"[:60] if label else text[:60])
    if strays:
        response.faults.append(
            f"This is for no part that is asked, and was not marked: {'; '.join(strays[:5])}"
        )


def _pairs(path: Path, labels: Labels) -> Pairs:
    suffix = path.suffix.lower()
    if path.is_symlink() or not path.is_file():
        raise Refused("It is a link or a device, and was not opened.")
    if suffix not in SUFFIXES:
        raise Refused(f"It was not read: an answer file ends in {', '.join(SUFFIXES)}.")
    if path.stat().st_size > _LARGEST:
        raise Refused(f"It was not read: the limit is {_LARGEST >> 20} MB.")
    text = read_text(path)[0]
    if suffix == ".ipynb":
        return _in_notebook(_json(text))
    if suffix == ".json":
        return _flattened("", _json(text))
    try:
        # TOML would read \frac and \theta as control characters.
        if suffix == ".toml" and not re.search(r"(?<!\\)\\[bfnrt][a-z]", text):
            return _flattened("", tomllib.loads(text, parse_float=str))
    except ValueError:
        pass  # a missing quotation mark should not cost every answer
    return _in_lines(text, labels)


def _json(text: str) -> Mapping[str, Any]:
    try:
        content = json.loads(text, parse_float=str, strict=False)
    except ValueError as error:
        raise Refused(f"The file is damaged, and was not read: {error}.") from None
    if not isinstance(content, dict):
        raise Refused('The file holds no answers. Write them as {"q1": "…"}.')
    return content


def _flattened(label: str, value: Any) -> Pairs:
    """Keys such as q1.x, nested or not; or a problem file, whose problems claim answers."""
    if label == "problem" and isinstance(value, list):
        for number, problem in enumerate(value, 1):
            if isinstance(problem, Mapping):
                name = str(problem.get("id", f"q{number}"))
                yield from _flattened(name, problem.get("claimed", ""))
                yield from _flattened(f"{name}.{WORKING}", problem.get(WORKING, ""))
    elif isinstance(value, Mapping):
        for name, inner in value.items():
            yield from _flattened(label if name in _CONTAINERS else f"{label}.{name}".lstrip("."), inner)
    elif label.endswith(WORKING) and isinstance(value, list):
        yield label, Answer("\n".join(map(_typed, value)))
    else:
        yield label, Answer(_typed(value))


def _typed(value: Any) -> str:
    return f"[{', '.join(map(_typed, value))}]" if isinstance(value, list) else str(value)


def _in_lines(text: str, labels: Labels) -> Pairs:
    """A line with no label goes on with the answer above it."""
    pairs: list[tuple[str, list[str]]] = []
    section = ""
    for line in map(str.strip, text.replace("\u00a0", " ").split("\n")):
        if not line or line.startswith(("#", "```")):
            continue
        if (table := re.fullmatch(r"\[(.{1,100})\]", line)) and (
            labels.exactly(table[1]) or table[1] in _CONTAINERS
        ):
            section = "" if table[1] in _CONTAINERS else table[1]
            continue
        found = _LINE.fullmatch(line)
        names = [f"{section}.{found[1]}", found[1]] if found else []
        label = next((name for name in names if labels.exactly(name)), None)
        above = labels.exactly(pairs[-1][0]) if pairs else None
        # In working, a line such as q2 = 1 would be a label, but name = 1 is the student's own.
        goes_on = above is not None and (above.part in (WORKING, None) or not found or not any(pairs[-1][1]))
        if (
            found
            and not label
            and (not goes_on or re.fullmatch(r"(?i)q\d+(\.\w+)?|student|format", found[1]))
        ):
            label = found[1]
        if found and label:
            quoted = _QUOTED.fullmatch(found[2].strip())
            pairs.append((label, [quoted[1] if quoted else found[2].strip().strip('"')]))
        elif goes_on:
            pairs[-1][1].append(line)
        else:
            pairs.append(("", [line]))
    for label, lines in pairs:
        target = labels.exactly(label)
        several = (
            len(list(filter(None, lines))) > 1 and target is not None and target.part not in (WORKING, None)
        )
        yield label, Answer("\n".join(lines), doubt="The answer runs over several lines." * several)


def _in_notebook(notebook: Mapping[str, Any]) -> Pairs:
    cells, found = notebook.get("cells"), False
    for cell in cells if isinstance(cells, list) else ():
        source = cell.get("source", "") if isinstance(cell, dict) else ""
        for line in _ASSIGNMENT.finditer(
            "".join(map(str, source)) if isinstance(source, list) else str(source)
        ):
            found = True
            if line["code"] is None:
                text = next(text for name in "abcde" if (text := line[name]) is not None)
                yield line["label"], Answer(re.sub(r"\\\\(?=[A-Za-z{}])", r"\\", text))
            else:
                doubt = "This is code, and a notebook is never run. It was read as a formula."
                yield line["label"], Answer(line["code"], doubt=doubt)
    if not found:
        raise Refused('The notebook has no line such as answers["q1"] = "…".')
