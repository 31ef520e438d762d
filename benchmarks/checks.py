"""Corrupt answers and steps at random, and count how many the cross-checks catch.

python benchmarks/checks.py [FILE_OR_FOLDER ...]      by default, the problems in solutions/

An answer gets one sign, number, index or item changed, and goes to its task's own checks alone. Changes
that the judge finds harmless, such as moving a step over a zero, are drawn again. A step gets one side of
one equation moved by between a tenth and a ten-thousandth.
"""

import random
import sys
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

from symdsp.api.batch import attempt
from symdsp.api.problem_files import read_all
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.derivation.record import Equation, numbered
from symdsp.derivation.task import load
from symdsp.derivation.verify import all_hold
from symdsp.grading.key import Key
from symdsp.grading.parts import judge_part
from symdsp.grading.rounding import Rounding
from symdsp.grading.slips import each_changed
from symdsp.notation.text import to_text
from symdsp.topics import find_task

EACH = 2  # corruptions of each kind for a problem
RANDOM = random.Random(0)


def slips(node):
    match node:
        case t.Num(value):
            return [t.Num(value * Fraction(21, 20) if node.places or node.approximate else value + 1)]
        case t.Add(terms):
            return [t.Add((*terms[:-1], b.neg(terms[-1])))]
        case t.Call("u" | "delta", (index,)) if "n" in t.free_names(index):
            return [b.call(node.name, b.sub(index, t.ONE))]
    return []


def wrong_value(key, part):
    value = part.value
    if isinstance(value, bool):
        return not value
    if isinstance(value, t.Data):
        values = value.values.astype(complex if value.values.dtype.kind == "c" else float)
        values.flat[RANDOM.randrange(values.size)] += 0.01 * (abs(values).max() or 1)
        return replace(value, values=values)
    if not isinstance(value, t.Node) or t.size(value) > 3000:
        return None
    changes = list(each_changed(value, slips))
    for wrong in RANDOM.sample(changes, min(4, len(changes))):
        typed = to_text(wrong) if isinstance(wrong, t.Ring | t.Rel | t.Logic) else wrong
        if judge_part(key, part.name, typed, Rounding(0), {}).verdict in ("incorrect", "partial"):
            return wrong
    return None


def corrupt_answers(derivation):
    key, checker = Key(derivation), load(find_task(derivation.task).checker)
    for part in RANDOM.choices(derivation.parts, k=EACH):
        wrong = wrong_value(key, part)
        if wrong is not None:
            parts = tuple(replace(p, value=wrong) if p is part else p for p in derivation.parts)
            try:
                caught = any(check.passed is False for check in checker(replace(derivation, parts=parts)))
            except Exception:  # a check that stops gives no answer either
                caught = True
            yield caught, f"{part.name} = {to_text(wrong) if isinstance(wrong, t.Node) else wrong}"


def corrupt_steps(derivation):
    equations = [
        (number, claim)
        for number, step in numbered(derivation.steps)
        for claim in step.claims()
        if isinstance(claim, Equation) and claim.operators and set(claim.operators) <= {"=", "≈"}
    ]
    for number, claim in RANDOM.choices(equations, k=EACH) if equations else ():
        sides, place = list(claim.sides), RANDOM.randrange(len(claim.sides))
        error = Fraction(1, 10 ** RANDOM.randint(1, 4))
        moved = t.Add((t.Mul((t.Num(1 + error), sides[place])), t.Num(error * Fraction(37, 100))))
        if t.INFINITY in sides:  # which no small error changes
            place, moved = sides.index(t.INFINITY), t.ONE
        sides[place] = moved
        yield (
            all_hold(derivation, [replace(claim, sides=tuple(sides))]) is False,
            f"step {number}, by {error}",
        )


if __name__ == "__main__":
    paths = list(map(Path, sys.argv[1:])) or [Path(__file__).parents[1] / "solutions"]
    tried, caught, tasks = Counter(), Counter(), set()
    for problem in read_all(paths).problems:
        derivation = attempt(problem).derivation
        for kind, corrupt in (("answers", corrupt_answers), ("steps", corrupt_steps)) if derivation else ():
            tasks.add(derivation.task)
            for found, what in corrupt(derivation):
                tried[kind] += 1
                caught[kind] += found
                if not found:
                    print(f"missed in {problem.id} ({problem.task}): {what[:150]}", flush=True)
    for kind in tried:
        print(f"{kind}: {caught[kind]} of {tried[kind]} caught, over {len(tasks)} tasks")
