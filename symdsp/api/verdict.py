"""The judge's verdict, as a Python user gets it."""

from __future__ import annotations

import threading
from collections.abc import Mapping
from typing import Any

from symdsp.api.judging import Submission, judge
from symdsp.api.worker import Worker
from symdsp.derivation.record import Derivation
from symdsp.derivation.verdicts import Grade, Judgement, LineVerdict, PartVerdict
from symdsp.grading.scheme import Scheme
from symdsp.render import notebook, to_json
from symdsp.render.blocks import Block
from symdsp.render.feedback import verdict_blocks
from symdsp.render.terminal import Terminal

_worker, _turn = Worker(), threading.Lock()


class Verdict:
    """It is true if everything is correct. It prints as feedback, and never shows the right answer."""

    def __init__(self, judgement: Judgement) -> None:
        self._judgement = judgement

    @property
    def verdict(self) -> Grade:
        return self._judgement.verdict

    @property
    def parts(self) -> Mapping[str, PartVerdict]:
        return self._judgement.parts

    @property
    def lines(self) -> tuple[LineVerdict, ...]:
        return self._judgement.lines

    @property
    def first_wrong_line(self) -> int | None:
        """Counting from 1."""
        return self._judgement.first_wrong_line

    @property
    def score(self) -> float:
        return self._judgement.score

    @property
    def points(self) -> float:
        return self._judgement.points

    def __bool__(self) -> bool:
        return self.verdict == "correct"

    def to_dict(self) -> dict[str, Any]:
        """The verdict as it stands in the JSON output."""
        return to_json.judgement(self._judgement)

    @property
    def _blocks(self) -> tuple[Block, ...]:
        return verdict_blocks(self._judgement)

    def __repr__(self) -> str:
        return "\n".join(map(Terminal().block, self._blocks))

    def _repr_markdown_(self) -> str:
        return notebook.verdict_markdown(self._blocks)


def verdict_on(derivation: Derivation, submission: Submission, scheme: Scheme) -> Verdict:
    with _turn:
        return Verdict(judge(_worker, derivation, submission, scheme))
