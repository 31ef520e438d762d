"""From what a comparison found to a verdict with its feedback."""

from __future__ import annotations

from symdsp.derivation.verdicts import PartVerdict
from symdsp.grading.equivalence import Finding

_PRAISE = {
    "exact": "Right.",
    "rounded": "Right, to the digits given.",
    "numeric": "Right. That was found by evaluating at high precision, and is not a proof.",
}
UNDECIDED = PartVerdict(
    "unreadable", "This could not be judged here, so a teacher must look at it.", review=True
)


def right(method: str | None = "exact") -> PartVerdict:
    return PartVerdict("correct", _PRAISE[method or "exact"], method=method)  # type: ignore[arg-type]


def wrong(
    hint: str = "", mistake: str | None = None, witness: str | None = None, partly: bool = False
) -> PartVerdict:
    opening = "Nearly" if partly else "Not right"
    feedback = f"{opening}{f': {witness}' if witness else ''}. {hint}".strip()
    return PartVerdict("partial" if partly else "incorrect", feedback, mistake, witness)


def verdict_of(finding: Finding) -> PartVerdict:
    if finding.same is None:
        return UNDECIDED
    return right(finding.method) if finding.same else wrong(witness=finding.witness)


def together(findings: list[Finding]) -> Finding:
    for same in (False, None):
        for finding in findings:
            if finding.same is same:
                return finding
    methods = {finding.method for finding in findings}
    return Finding(
        True, "rounded" if "rounded" in methods else "numeric" if "numeric" in methods else "exact"
    )
