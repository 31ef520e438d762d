"""A worked, checked problem."""

from __future__ import annotations

import os
import pkgutil
import sys
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import sympy as sp

from symdsp.api.judging import Submission
from symdsp.api.verdict import Verdict, verdict_on
from symdsp.base.errors import Refused, nearest
from symdsp.derivation.record import Check, Derivation
from symdsp.grading.scheme import Scheme
from symdsp.notation.lower import Export
from symdsp.render import markdown, notebook, outline, output, to_json
from symdsp.render.blocks import Numbered
from symdsp.render.sheet import EDITIONS, Edition, Entry, Paper, Sheet
from symdsp.render.terminal import Terminal
from symdsp.render.values import value_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


class Step:
    """One step of a solution. It prints as text, and is typeset in a notebook."""

    def __init__(self, block: Numbered) -> None:
        self._block = block

    @property
    def rule(self) -> str:
        """A stable name for the kind of move, such as "z.cover-up"."""
        return self._block.rule

    @property
    def text(self) -> str:
        """The sentence that says why."""
        return Terminal().text(self._block.text)

    @property
    def substeps(self) -> tuple[Step, ...]:
        return tuple(Step(inner) for inner in self._block.blocks if isinstance(inner, Numbered))

    def __repr__(self) -> str:
        return Terminal().block(self._block)

    def _repr_markdown_(self) -> str:
        return markdown.blocks_markdown((self._block,))


class Solution:
    """Each part of the answer is an attribute. Solutions come from the task functions."""

    def __init__(self, derivation: Derivation, symbols: Mapping[str, sp.Symbol] | None = None) -> None:
        self._derivation = derivation
        self._symbols = dict(symbols or {})

    @property
    def task(self) -> str:
        return self._derivation.task

    @property
    def answer(self) -> dict[str, Any]:
        """Every part, by name."""
        return {part.name: value_of(part, self._symbols) for part in self._derivation.parts}

    @property
    def steps(self) -> tuple[Step, ...]:
        return tuple(map(Step, outline.steps(self._derivation)))

    @property
    def checks(self) -> tuple[Check, ...]:
        return self._derivation.checks

    @property
    def warnings(self) -> tuple[str, ...]:
        return self._derivation.warnings

    @property
    def conditions(self) -> tuple[sp.Basic, ...]:
        """What the answer needs of the parameters, beyond what was assumed."""
        export = Export(lambda name: self._symbols.get(name) or sp.Symbol(name))
        return tuple(map(export.truth, self._derivation.conditions))

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        parts = {part.name: part for part in self._derivation.parts}
        if name not in parts:
            raise AttributeError(f"A solution of {self.task} has no part '{name}'. {nearest(name, parts)}")
        return value_of(parts[name], self._symbols)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *(part.name for part in self._derivation.parts)]

    @property
    def _sheet(self) -> Sheet:
        return Sheet((Entry(None, self.task, self._derivation),))

    def __repr__(self) -> str:
        return Terminal().sheet(self._sheet).rstrip()

    def _repr_markdown_(self) -> str:
        return notebook.cell_markdown(notebook.blocks_of(self._sheet))

    def check(
        self,
        answer: Any = ...,
        /,
        *,
        working: str | Sequence[str] | None = None,
        points: float | Mapping[str, float] | None = None,
        credit: Mapping[str, float] | None = None,
        rounding: float | str | None = None,
        **answers: Any,
    ) -> Verdict:
        """Judge answers, given by part as in `check(x="0.5^n u[n]")`, or lines of working.

        An answer with no name is for the first part. `credit` gives the share of the points that each
        mistake still earns, and `rounding` the share by which a number may be off, or "exact".
        """
        named = answers | ({"": answer} if answer is not ... or not (answers or working) else {})
        scheme = Scheme.read({"points": points, "credit": credit, "rounding": rounding})
        return verdict_on(self._derivation, Submission.read(named, working), scheme)

    def to_dict(self) -> dict[str, Any]:
        """The result as it stands in the JSON output."""
        return to_json.result(self._sheet.entries[0])

    def save(
        self,
        path: str | os.PathLike[str],
        *,
        format: str | None = None,
        title: str = "",
        edition: Edition = "worked",
        paper: Paper = "a4",
    ) -> None:
        """Write a printout or the figures, in the format that the file's ending names."""
        output.save(replace(self._sheet, title=title, edition=edition, paper=paper), Path(path), format)

    def show(self, edition: Edition = "worked") -> None:
        """In a notebook, show the derivation with its figures in place; elsewhere, print it.

        The edition "answers" leaves out the steps, and "questions" the answer too.
        """
        if edition not in EDITIONS:
            raise Refused(f"There is no edition '{edition}'. Choose from {', '.join(EDITIONS)}.")
        sheet = replace(self._sheet, edition=edition)
        if "ipykernel" not in sys.modules:
            print(Terminal().sheet(sheet).rstrip())
            return
        for forms, metadata in notebook.outputs(sheet):
            pkgutil.resolve_name("IPython.display:display")(forms, metadata=metadata, raw=True)

    def plot(self, ax: Axes | None = None, *, panel: int | Sequence[int] | None = None) -> Figure:
        """Draw the solution's plots, or those at the indices in `panel`. One plot can go into an `ax`."""
        from symdsp.render.figures import output as figures

        panels = figures.panels_of(self._derivation)
        if not panels:
            raise Refused("This solution has no figure.")
        if panel is not None:
            chosen: Sequence[Any] = panel if isinstance(panel, list | tuple | range) and panel else [panel]
            for index in chosen:
                if not isinstance(index, int) or not -len(panels) <= index < len(panels):
                    raise Refused(f"There is no panel {index}. Choose from 0 to {len(panels) - 1}.")
            panels = [panels[index] for index in chosen]
        if ax is not None:
            if len(panels) > 1:
                raise Refused(
                    f"This solution has {len(panels)} plots, and ax holds one. Choose it with panel=0 to "
                    f"{len(panels) - 1}."
                )
            figures.draw_panel(ax, panels[0], self._derivation)
            return ax.figure.figure
        # A script that uses pyplot expects plt.show() to work; a notebook would show the figure twice.
        pyplot = None if "ipykernel" in sys.modules else sys.modules.get("matplotlib.pyplot")
        return figures.lay_out(
            [(each, self._derivation) for each in panels], pyplot.figure if pyplot else figures.ShownFigure
        )[0]
