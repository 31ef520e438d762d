from dataclasses import replace

import pytest

from symdsp.api.batch import attempt
from symdsp.api.problem_files import Problem
from symdsp.render.sheet import Sheet
from tests.problems import SAMPLE_PROBLEMS

HOSTILE = (
    r"<script>alert(1)</script> <img src=x> [a](b) *b* #read(\"/etc/hostname\") "
    r"\input{/etc/hostname} ^^5c 5% "
    r"$\input{/etc/hostname}$ $#panic()$ & ~ _x_ "
    "\x1b[31m"
)
LONG = [
    ("ztransform", {"x": list(range(1, 90))}),
    ("inverse-z", {"X": "(1 + z^-1)^30/(1 - 0.3z^-1 + 0.2z^-7 - 0.1z^-14)", "roc": "causal"}),
]


@pytest.fixture(scope="session")
def sheet():
    """Every kind of step, lines too long for a page, a refusal, and text that tries to be code."""
    problems = [
        Problem(str(k), task, inputs) for k, (task, inputs) in enumerate([*SAMPLE_PROBLEMS, *LONG], 1)
    ]
    statement = HOSTILE + r" Typeset: $\frac{1}{1 - \theta z^{-1}}$, at a cost of $5 or $6."
    problems += [
        Problem("x", "ztransform", {"x": "u[n]"}, HOSTILE, statement),
        Problem("bad", "ztransform", {"x": "<b>(("}),
    ]
    entries = tuple(map(attempt, problems))
    assert [entry.id for entry in entries if entry.status != "solved"] == ["bad"]
    return Sheet(entries, f"Title {HOSTILE}", HOSTILE, numbered=True)


@pytest.fixture(scope="session")
def sheet_with_fewer_figures(sheet):
    """Drawing is slow, and the PDF's test draws them all. Here each kind and count of panels comes once."""
    seen = set()

    def first_of_their_kind(figures):
        kinds = {tuple(map(type, figure.panels)): figure for figure in figures}
        kept = tuple(figure for kind, figure in kinds.items() if kind not in seen)
        seen.update(kinds)
        return kept

    def thinned(record, inner):
        steps = tuple(thinned(step, "substeps") for step in getattr(record, inner))
        return replace(record, figures=first_of_their_kind(record.figures), **{inner: steps})

    entries = (replace(e, derivation=e.derivation and thinned(e.derivation, "steps")) for e in sheet.entries)
    return replace(sheet, entries=tuple(entries))
