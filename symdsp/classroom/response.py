"""What one student handed in, from whatever kind of file."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from symdsp.classroom.labels import Labels, Target, split_among_parts
from symdsp.classroom.students import Details


@dataclass(frozen=True)
class Answer:
    """One with `damage` cannot be judged. One with a `doubt` goes to the teacher unless it is right."""

    text: str
    damage: str = ""
    doubt: str = ""


@dataclass
class Response:
    source: str  # the row or the file
    details: Details = field(default_factory=dict)
    filed_as: Details = field(default_factory=dict)  # whom the file's name or folder points to
    time: str = ""
    sheet: str = ""  # the code of the problems that it answers
    answers: dict[Target, Answer] = field(default_factory=dict)
    faults: list[str] = field(default_factory=list)

    def put(self, labels: Labels, target: Target, answer: Answer) -> None:
        """A blank is left out, and so is the dash that Moodle writes for one."""
        answer, question = replace(answer, text=answer.text.strip()), labels.questions[target.question]
        if answer.text in ("", "-"):
            return
        if target.part:
            if target in self.answers and self.answers[target].text != answer.text:
                answer = replace(answer, doubt="It is answered twice, and the later answer was marked.")
            self.answers[target] = answer
            return
        shares = None if answer.damage else split_among_parts(question, answer.text)
        if shares is None:
            first, *others = question.points
            self.faults.append(
                f"One answer stands for all the parts of {question.id}. It was marked as {first}, which "
                "leaves "
                f"{', '.join(others)} blank."
            )
            shares = {first: answer.text}
        for part, text in shares.items():
            self.put(labels, Target(question.id, part), replace(answer, text=text))
