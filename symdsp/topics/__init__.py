"""The course, a folder for each chapter. Each folder declares its tasks in `tasks.py`."""

from __future__ import annotations

import importlib
import pkgutil
from functools import cache

from symdsp.base.errors import Refused, nearest
from symdsp.derivation.task import Task


@cache
def all_tasks() -> dict[str, Task]:
    folders = [module.name for module in pkgutil.iter_modules(__path__) if module.ispkg]
    modules = [importlib.import_module(f"{__name__}.{folder}.tasks") for folder in folders]
    return {task.name: task for module in modules for task in module.TASKS}


def find_task(name: str) -> Task:
    task = all_tasks().get(name.strip().lower().replace("_", "-"))
    if task is None:
        raise Refused(f"There is no task '{name}'. {nearest(name, all_tasks())}")
    return task
