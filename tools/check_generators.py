"""Solve, check and judge the problems of every generator at every level.

python tools/check_generators.py [--seeds 200] [TASK ...]
"""

import argparse
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import suppress

from symdsp.base import tree as t
from symdsp.base.errors import SymdspError
from symdsp.classroom.generate import LEVELS, drafts, flaw
from symdsp.classroom.generators import GENERATORS
from symdsp.classroom.practice import Posed
from symdsp.derivation.record import Part
from symdsp.derivation.solve import solve
from symdsp.grading.key import Key
from symdsp.grading.parts import judge_part
from symdsp.grading.rounding import Rounding
from symdsp.notation.text import to_text
from symdsp.render.terminal import Terminal
from symdsp.topics import find_task

_SEEDS_TO_STRIP = 10


def printed(part: Part) -> list[str]:
    """Each form of the answer, as a student would copy it from the solution."""
    if not isinstance(part.value, t.Node):
        return [{True: "yes", False: "no", None: "none"}[part.value]]
    return [to_text(form) for form in (part.value, *(form for _, form in part.also))]


def faults(task: str, level: int, seeds: Iterable[int]) -> Iterator[str]:
    """It takes each seed's first draft, so that no failure is hidden by another draw."""
    answers_by_question: dict[str, dict[str, list[str]]] = {}
    earlier: dict[str, list[str]] = {}
    for seed in seeds:
        problem = next(drafts(task, level, str(seed)))
        where = f"{task}, level {level}, seed {seed}, {problem.inputs}"
        try:
            derivation = solve(find_task(task), problem.inputs)
        except SymdspError as error:
            yield f"{where}: {error}"
            continue
        if reason := flaw(problem, derivation):
            yield f"{where}: {reason}"
            continue
        posed, key = Posed(problem, derivation), Key(derivation)
        answers = {part.name: printed(part) for part in posed.parts}
        for name, forms in answers.items():
            for form in forms:
                if (verdict := judge_part(key, name, form, Rounding(), {})).verdict != "correct":
                    yield f"{where}: its own {name} = {form} is {verdict.verdict}. {verdict.feedback}"
            # Another student's answer is a wrong answer of the right kind.
            for form in earlier.get(name, [])[:1]:
                if (verdict := judge_part(key, name, form, Rounding(), {})).review:
                    yield f"{where}: {name} = {form} could not be judged"
        if earlier and earlier.keys() != answers.keys():
            yield f"{where}: it asks for other parts than the seed before"
        question = _asked(posed)
        if answers_by_question.setdefault(question, answers) != answers:
            yield f"{where}: another problem has the same question and another answer"
        if not posed.hints:
            yield f"{where}: it has no hint"
        if seed < _SEEDS_TO_STRIP:
            yield from (
                f"{where}: the question leaves out {name}" for name in _unstated(posed, question, answers)
            )
        earlier = answers


def _asked(posed: Posed) -> str:
    return "\n".join(map(Terminal().block, posed.question))


def _unstated(posed: Posed, question: str, answers: dict[str, list[str]]) -> Iterator[str]:
    """The inputs without which the answer changes and the question does not."""
    problem = posed.problem
    for name in problem.inputs:
        with suppress(SymdspError):
            others = {key: value for key, value in problem.inputs.items() if key != name}
            stripped = Posed(problem, solve(find_task(posed.derivation.task), others))
            if _asked(stripped) == question and {x.name: printed(x) for x in stripped.parts} != answers:
                yield name


def variety(task: str, level: int, students: int) -> int:
    return len({repr(next(drafts(task, level, str(seed))).inputs) for seed in range(students)})


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tasks", nargs="*", default=list(GENERATORS))
    parser.add_argument("--seeds", type=int, default=200)
    arguments = parser.parse_args()
    total = 0
    for task in arguments.tasks:
        for level in LEVELS:
            start = time.process_time()
            found = list(faults(task, level, range(arguments.seeds)))
            seconds, distinct = time.process_time() - start, variety(task, level, arguments.seeds)
            summary = (
                f"{task:20} level {level}  {distinct:4} different  {len(found):3} faults  {seconds:5.1f} s"
            )
            print(summary, *found, sep="\n    ", flush=True)
            total += len(found)
    print(f"{total} faults in {len(arguments.tasks) * len(LEVELS) * arguments.seeds} problems")
    return int(total > 0)


if __name__ == "__main__":
    sys.exit(main())
