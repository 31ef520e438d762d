"""Match responses to students. Whoever is unknown, missing or repeated is reported, and never dropped."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from typing import Literal

from symdsp.classroom.key import Key
from symdsp.classroom.response import Response
from symdsp.classroom.students import Register, Student
from symdsp.classroom.tables import folded

Standing = Literal["answered", "missing", "unknown"]

_DAYS = ("%Y/%m/%d", "%m/%d/%Y", "%d/%m/%Y", "%m/%d/%y", "%d/%m/%y", "%d %B %Y", "%d %b %Y", "%B %d %Y")
_HOURS = (" %H:%M:%S", " %H:%M", " %I:%M:%S %p", " %I:%M %p", "")


@dataclass
class Script:
    """A student, the response that counts, and what the teacher should know of it."""

    student: Student
    standing: Standing
    response: Response = field(default_factory=lambda: Response(""))
    remarks: list[str] = field(default_factory=list)


def scripts_of(key: Key, responses: Sequence[Response]) -> list[Script]:
    """In the roster's order, with the unknown last."""
    scripts = {folded(each.id): Script(each, "missing") for each in key.students}
    register, handed_in = Register(key.students), dict[str, list[Response]]()
    for response in responses:
        known, remark = _whose(register, response)
        student = Student.described(response.details or response.filed_as)
        name = known or student.id or f"({response.source})"
        if known is None:
            if key.students and folded(name) in scripts and scripts[folded(name)].standing != "unknown":
                name = f"{name} ({response.source})"
            standing: Standing = "unknown" if key.students or not student.id else "answered"
            scripts.setdefault(folded(name), Script(replace(student, id=name), standing))
        scripts[folded(name)].remarks += [remark] * bool(remark)
        handed_in.setdefault(folded(name), []).append(response)
    for name, script in scripts.items():
        if name in handed_in:
            _settle(key, script, handed_in[name])
        else:
            script.remarks.append("Missing: nothing was handed in.")
    return list(scripts.values())


def _whose(register: Register, response: Response) -> tuple[str | None, str]:
    """The place where a file was filed outweighs what is written in it."""
    filed = register.by_id(response.filed_as)
    if not filed and "name" in response.filed_as:
        filed = list(filter(None, [register.by_guess(response.filed_as)]))
    first, *others = dict.fromkeys(filed + register.by_id(response.details)) or [None]
    if others:
        return first, f"{response.source} was taken as this student's, but also names {others[0]}."
    if first:
        return first, ""
    guess = register.by_guess(response.details) or register.by_guess(response.filed_as)
    given = Student.described(response.details or response.filed_as)
    if guess is None or given.id == given.details.get("name"):
        return guess, ""
    return guess, f"{response.source} is from '{given.label}', and was matched by name or address alone."


def _settle(key: Key, script: Script, responses: list[Response]) -> None:
    answered = [each for each in responses if each.answers]
    script.response = chosen = _latest(answered or responses)
    if script.standing == "unknown":
        script.remarks.append(f"Unknown: {chosen.source} is from no one on the roster.")
    elif not answered:
        script.standing = "missing"
        script.remarks.append(f"Missing: {chosen.source} holds no answers.")
    else:
        script.standing = "answered"
    if len(responses) > 1 and (
        len(answered) > 1 or not all(each.faults for each in responses if each is not chosen)
    ):
        places = ", ".join(each.source for each in responses)
        script.remarks.append(f"Repeated: {places}. The latest with answers, {chosen.source}, was marked.")
    if chosen.sheet and chosen.sheet != key.code(script.student.id) and script.standing != "unknown":
        script.remarks.append(
            f"{chosen.source} answers another sheet than the one this key has for the student."
        )
    script.remarks += [f"{each.source}: {fault}" for each in responses for fault in each.faults]


def _latest(responses: list[Response]) -> Response:
    """By the times or attempt numbers, if every way to read them agrees; otherwise the last in the file."""
    if len(responses) == 1:
        return responses[0]
    readings = [dict(_moments(each.time)) for each in responses]
    ways = set.intersection(*map(set, readings))
    latest = {max(range(len(responses)), key=lambda place: (readings[place][way], place)) for way in ways}
    return responses[latest.pop() if len(latest) == 1 else -1]


def _moments(text: str) -> Iterator[tuple[str, float]]:
    """Each way to read the text, with the time that it gives."""
    text = re.sub(r"^\w+day,? | (?:UTC|GMT\S*|[A-Z]{1,3}[SD]?T)$|,", "", " ".join(text.split()))
    if text.isdecimal():
        yield "attempt", float(text)
        return
    with suppress(ValueError):
        moment = datetime.fromisoformat(re.sub(r" (?=[-+]\d{4}$)", "", text))
        yield "%Y/%m/%d", moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
    for day in _DAYS:
        for hour in _HOURS:
            with suppress(ValueError):
                yield (
                    day,
                    datetime.strptime(re.sub("[-.]", "/", text), day + hour).replace(tzinfo=UTC).timestamp(),
                )
