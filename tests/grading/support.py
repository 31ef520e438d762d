from symdsp.derivation.solve import solve
from symdsp.grading.key import Key
from symdsp.grading.parts import judge_part
from symdsp.grading.rounding import Rounding
from symdsp.topics import find_task

_KEYS = {}


def key_for(task, **inputs):
    name = repr((task, inputs))
    if name not in _KEYS:
        _KEYS[name] = Key(solve(find_task(task), inputs))
    return _KEYS[name]


def judged(key, part, answer):
    return judge_part(key, part, answer, Rounding(), {})
