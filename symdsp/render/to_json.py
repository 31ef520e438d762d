"""A sheet as JSON."""

from __future__ import annotations

import json
from decimal import Decimal
from typing import Any

import numpy as np
import sympy as sp

from symdsp.algebra.roc import ROC
from symdsp.base import tree as t
from symdsp.derivation.record import Check, Derivation, Line, Part, Step, Table, Text
from symdsp.derivation.verdicts import Judgement
from symdsp.notation.inputs.values import Typed
from symdsp.notation.text import to_text
from symdsp.notation.typeset import to_latex
from symdsp.render.outline import line_block
from symdsp.render.sheet import Edition, Entry, Sheet
from symdsp.render.values import UNDECIDED, Candidate, value_of

FORMAT = 1


class _ValuePrinter(sp.StrPrinter):
    """SymPy's own text, with no limit on an integer's digits."""

    def _print_Rational(self, expr: sp.Rational) -> str:
        return "/".join(f"{Decimal(part):f}" for part in (expr.p, expr.q)[: 1 + (expr.q > 1)])

    _print_Integer = _print_Rational


def render(sheet: Sheet) -> str:
    results = [result(entry, sheet.edition) for entry in sheet.entries]
    return json.dumps({"format": FORMAT, "results": results}, indent=1, allow_nan=False) + "\n"


def result(entry: Entry, edition: Edition = "worked") -> dict[str, Any]:
    found: dict[str, Any] = {"id": entry.id, "task": entry.task, "status": entry.status}
    derivation = entry.derivation
    if derivation is None:
        return found | {"error": entry.error}
    found |= {"question": _sentence(derivation.question), "read_as": read_as(derivation)}
    if edition == "questions":
        return found
    found |= {
        "warnings": list(derivation.reading_warnings if edition == "verdicts" else derivation.warnings),
        "conditions": [to_text(c) for c in derivation.conditions],
    }
    if edition == "worked":
        found["steps"] = [_step(step) for step in derivation.steps]
    if edition == "verdicts":
        # A check's own name can tell the answer, as in "The terms do not die away".
        checks = [Check(f"Cross-check {k}", check.passed) for k, check in enumerate(derivation.checks, 1)]
    else:
        found["answer"], checks = (
            {part.name: _part(part) for part in derivation.parts},
            list(derivation.checks),
        )
    found["checks"] = [{"name": check.name, "passed": check.passed} for check in checks]
    return found | (judgement(entry.judgement) if entry.judgement else {})


def judgement(found: Judgement) -> dict[str, Any]:
    def fields(each: Any, *names: str) -> dict[str, Any]:
        return {name: getattr(each, name) for name in names} | {
            "read_as": each.reading and to_text(each.reading)
        }

    names = ("verdict", "mistake", "feedback", "witness", "method", "review", "score", "points")
    return {
        "verdict": found.verdict,
        "first_wrong_line": found.first_wrong_line,
        "score": found.score,
        "points": found.points,
        "parts": {
            name: fields(part, *names) | {"warnings": list(part.warnings)}
            for name, part in found.parts.items()
        },
        "lines": [fields(line, "holds", "carried", "feedback") for line in found.lines],
    }


def read_as(derivation: Derivation) -> dict[str, Any]:
    inputs = {name: value for name, value in derivation.inputs.items() if value is not None}
    found = {
        name: to_text(value.tree) if isinstance(value, Typed) else value for name, value in inputs.items()
    }
    for value in inputs.values():
        if isinstance(value, Typed) and value.region:
            found["roc"] = to_text(value.region)
    return found | ({"assume": ", ".join(map(to_text, derivation.assumed))} if derivation.assumed else {})


def _sentence(text: Text) -> str:
    return "".join(piece if isinstance(piece, str) else to_text(piece) for piece in text)


def _formula(node: t.Node) -> dict[str, str]:
    return {"text": to_text(node), "latex": to_latex(node)}


def _step(step: Step) -> dict[str, Any]:
    return {
        "rule": step.rule,
        "text": _sentence(step.text),
        "lines": [_line(line) for line in step.lines],
        "substeps": [_step(inner) for inner in step.substeps],
    }


def _line(line: Line) -> dict[str, Any]:
    block = line_block(line)
    if isinstance(block, Table):
        return {
            "header": list(map(_sentence, block.header)),
            "rows": [list(map(_sentence, row)) for row in block.rows],
        }
    return _formula(t.Rel(block.sides, block.operators)) | {"remark": _sentence(block.remark)}


def _part(part: Part) -> dict[str, Any]:
    if part.value is None:
        reason = _sentence(part.reason)
        return {
            "text": part.state,
            "latex": rf"\text{{{part.state}}}",
            "value": None,
            "state": part.state,
            "reason": reason,
        }
    if isinstance(part.value, tuple):
        pairs = (
            t.Logic(",", (x.value, ring.value))
            for x, ring in part.value
            if isinstance(x.value, t.Node) and isinstance(ring.value, t.Node)
        )
        shown: t.Node = t.Logic("or", tuple(pairs))
    else:
        shown = t.Words("yes" if part.value else "no") if isinstance(part.value, bool) else part.value
    return _formula(shown) | {"value": _value(value_of(part, {}))}


def _value(value: Any) -> Any:
    if isinstance(value, np.ndarray) and value.ndim > 1:
        return [_value(row) for row in value]
    if isinstance(value, np.ndarray):
        return [x.real if not x.imag else f"{x.real!r} + {x.imag!r}*I" for x in value.tolist()]
    if isinstance(value, list):
        return [_value(item) for item in value]
    if isinstance(value, Candidate):
        return {"roc": _value(value.roc), "x": _value(value.x)}
    if isinstance(value, ROC):
        edges = {"inner": _ValuePrinter().doprint(value.inner), "outer": _ValuePrinter().doprint(value.outer)}
        return edges | {"includes_zero": value.includes_zero, "includes_infinity": value.includes_infinity}
    if isinstance(value, sp.Basic):
        return int(value) if value.is_Integer and abs(value) < 2**53 else _ValuePrinter().doprint(value)
    return None if value is UNDECIDED else value
