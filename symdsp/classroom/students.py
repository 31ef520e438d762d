"""Who a row or a file is about: the columns that name a student, and the search for them in a class."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from symdsp.classroom.tables import Row, folded

# The kinds of detail, each with its headings, less their spaces and punctuation.
_HEADINGS = {
    "student": "student studentid studentnumber studentno studentidnumber yourstudentid rollno rollnumber "
    "registrationnumber matriculationnumber candidatenumber sid",
    "number": "sisuserid sisid idnumber",
    "login": "sisloginid loginid login username user userid netid",
    "id": "id",
    "email": "email emailaddress mail studentemail youremail",
    "name": "name fullname studentname yourname",
    "first": "firstname givenname forename",
    "last": "lastname surname familyname",
    "section": "section",
    "account": "rootaccount",
}
_KINDS = {heading: kind for kind, headings in _HEADINGS.items() for heading in headings.split()}
_AS_ID = ("student", "number", "login", "canvas", "id", "email", "name")
# What a system vouches for comes before what a student types.
_BY_TRUST = ("canvas", "email", "login", "number", "student", "id")
_SUMMARY_ROWS = re.compile(r"points possible|(overall |group )?average|totals?")

Details = Mapping[str, str]


@dataclass(frozen=True)
class Student:
    id: str
    details: Details = field(default_factory=dict)

    @staticmethod
    def described(details: Details) -> Student:
        return Student(next((details[kind] for kind in _AS_ID if details.get(kind)), ""), details)

    @property
    def label(self) -> str:
        name = self.details.get("name", self.id)
        return self.id if name == self.id else f"{name} ({self.id})"


def squeezed(heading: str) -> str:
    return re.sub(r"[\W_]+", "", folded(heading))


def detail_columns(header: Sequence[str]) -> dict[str, int]:
    """The column of each kind of detail. It is empty unless they are enough to tell students apart."""
    headings = list(map(squeezed, header))
    kinds = [_KINDS.get(heading) for heading in headings]
    is_canvas = {"id", "section"} <= {*headings}
    if is_canvas or (
        "student" in headings and not {"name", "last"} & {*kinds} and kinds.count("student") > 1
    ):
        kinds = [
            "name" if heading == "student" else kind for heading, kind in zip(headings, kinds, strict=True)
        ]
    found: dict[str, int] = {}
    for column, kind in enumerate(kinds):
        if kind:
            found.setdefault("canvas" if is_canvas and kind == "id" else kind, column)
    return found if found.keys() & {*_AS_ID, "last"} else {}


def details_in(row: Row, columns: Mapping[str, int]) -> dict[str, str]:
    details = {kind: " ".join(row[column].text.split()) for kind, column in columns.items()}
    details = {kind: re.sub(r"^(\d+)\.0$", r"\1", text) for kind, text in details.items() if text}
    if "@" in details.get("login", ""):
        details.setdefault("email", details["login"])
    if whole := " ".join(details[kind] for kind in ("first", "last") if kind in details):
        details.setdefault("name", whole)
    return details


def is_summary(details: Details) -> bool:
    """The rows that Canvas and Moodle add of their own."""
    return bool(_SUMMARY_ROWS.fullmatch(folded(Student.described(details).id)))


def is_test_student(details: Details) -> bool:
    return "canvas" in details and _name_words(details.get("name", "")) == "student test"


def _loose(text: str) -> str:
    """A spreadsheet drops an id's leading zeros, and may group its digits."""
    text = folded(text)
    return re.sub(r"^0+(?=.)|\D", "", text) if re.fullmatch(r"\d+|\d{1,3}([,. ]\d{3})+", text) else text


def _name_words(name: str) -> str:
    return " ".join(sorted(folded(name.replace(",", " ")).split()))


class Register:
    """A class, in which a student is found by any detail that is theirs alone."""

    def __init__(self, students: Iterable[Student] = ()) -> None:
        self._index: defaultdict[tuple[str, str], set[str]] = defaultdict(set)
        for student in students:
            self.add(student)

    def add(self, student: Student) -> None:
        entries = [("own", folded(student.id)), ("loose", _loose(student.id))]
        for kind in student.details.keys() & _BY_TRUST:
            text = student.details[kind]
            entries += [(kind, folded(text)), ("loose", _loose(text))]
        if "name" in student.details:
            entries.append(("name", _name_words(student.details["name"])))
        if "email" in student.details:
            entries.append(("mailbox", folded(student.details["email"].partition("@")[0])))
        for entry in entries:
            self._index[entry].add(student.id)

    def _only(self, *entries: tuple[str, str]) -> Iterator[str]:
        found = next(filter(None, map(self._index.get, entries)), ())
        yield from found if len(found) == 1 else ()

    def by_id(self, details: Details) -> list[str]:
        """The students whom these ids point to, the likeliest first. More than one is a conflict."""
        found: list[str] = []
        for kind in filter(details.get, _BY_TRUST):
            text = folded(details[kind])
            entries = [(kind, text), ("own", text), ("loose", _loose(text))]
            found += self._only(*(entries[1:] if kind == "student" else entries))
        return list(dict.fromkeys(found))

    def by_guess(self, details: Details) -> str | None:
        """By a name, or by what stands before the @ of an address."""
        entries = [("name", _name_words(details[kind])) for kind in ("name", "student") if kind in details]
        for kind in filter(details.get, _BY_TRUST):
            mailbox, at, _ = folded(details[kind]).partition("@")
            entries.append(("loose", _loose(mailbox)) if at else ("mailbox", mailbox))
        return next((found for entry in entries for found in self._only(entry)), None)
