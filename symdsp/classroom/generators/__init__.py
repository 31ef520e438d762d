"""The generators, a module a chapter. They load no SymPy: a problem is made with fractions, and typed as text."""

from __future__ import annotations

from symdsp.classroom.generators import ztransform
from symdsp.classroom.generators.draft import Generator

GENERATORS: dict[str, Generator] = {
    task: generator for chapter in (ztransform,) for task, generator in chapter.GENERATORS.items()
}
