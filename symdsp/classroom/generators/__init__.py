"""The generators, a module a chapter. A problem is made with fractions and typed as text, with no SymPy.

At one level a generator always asks for the same parts, so that a class shares its columns of responses.
"""

from __future__ import annotations

from symdsp.classroom.generators import (
    dft,
    dtft,
    filters,
    sampling,
    signals,
    spectral,
    systems,
    theorems,
    ztransform,
)
from symdsp.classroom.generators.draft import Generator

GENERATORS: dict[str, Generator] = {
    task: generator
    for chapter in (signals, systems, ztransform, dtft, theorems, sampling, dft, filters, spectral)
    for task, generator in chapter.GENERATORS.items()
}
