"""A figure that follows sliders in a notebook, and is a still picture everywhere else."""

from __future__ import annotations

import base64
import html
import io
import sys
from collections.abc import Callable, Iterable, Mapping
from itertools import islice
from typing import Any

import numpy as np
from matplotlib import image
from matplotlib.figure import Figure

from symdsp.api.solution import Solution
from symdsp.base.errors import Refused, SymdspError
from symdsp.render.figures.output import caption_strip, for_screen, screen_size
from symdsp.render.notebook import Bundle

_MOST_VALUES = 1000


class Slider:
    """What `slider` returns. Leave it as the last line of a cell."""

    def __init__(self, draw: Callable[..., Figure | Solution], values: Mapping[str, list[Any]]) -> None:
        self._draw, self._values = draw, values
        self._frames: dict[tuple[int, ...], bytes] = {}
        first, last = (0,) * len(values), tuple(len(each) - 1 for each in values.values())
        self._ends = list(dict.fromkeys([first, last]))
        for place in self._ends:  # so that a mistake is raised by the line that made it
            self._frame(place)

    def _setting(self, place: tuple[int, ...]) -> dict[str, Any]:
        return {name: each[index] for (name, each), index in zip(self._values.items(), place, strict=True)}

    def _caption(self, place: tuple[int, ...]) -> str:
        return ", ".join(f"{name} = {value}" for name, value in self._setting(place).items())

    def _frame(self, place: tuple[int, ...]) -> bytes:
        if place not in self._frames:
            drawn = self._draw(**self._setting(place))
            figure = drawn.plot() if isinstance(drawn, Solution) else drawn
            if not isinstance(figure, Figure):
                raise Refused(
                    f"A slider's function must return a solution or a figure, and not {type(drawn).__name__}."
                )
            self._frames[place] = for_screen(figure)[0]
            if pyplot := sys.modules.get("matplotlib.pyplot"):
                pyplot.close(figure)  # or the notebook would show it again under the sliders
        return self._frames[place]

    def _still(self) -> bytes:
        """Both ends of the sliders, one above the other, since the change is what teaches."""
        strips = [
            image.imread(io.BytesIO(png))
            for place in self._ends
            for png in (caption_strip(self._caption(place)), self._frame(place))
        ]
        width = max(strip.shape[1] for strip in strips)
        padded = [np.pad(s, ((0, 0), (0, width - s.shape[1]), (0, 0)), constant_values=1) for s in strips]
        stream = io.BytesIO()
        image.imsave(stream, np.vstack(padded), format="png")
        return stream.getvalue()

    def _widget(self) -> Any:
        import ipywidgets

        controls = [
            ipywidgets.SelectionSlider(
                options=[(str(value), index) for index, value in enumerate(each)],
                description=name,
                continuous_update=False,
            )
            for name, each in self._values.items()
        ]
        picture, message = ipywidgets.Image(format="png"), ipywidgets.HTML()

        def redraw(_: object = None) -> None:
            # A callback's traceback goes to a log that nobody sees, and the last picture would stay.
            try:
                frame = self._frame(tuple(control.value for control in controls))
            except Exception as error:
                cause = str(error) if isinstance(error, SymdspError) else repr(error)
                message.value, picture.layout.display = html.escape(cause), "none"
            else:
                picture.value, picture.width = frame, screen_size(frame)["width"]
                message.value, picture.layout.display = "", None

        for control in controls:
            control.observe(redraw, names="value")
        redraw()
        return ipywidgets.VBox([*controls, picture, message])

    def __repr__(self) -> str:
        return (
            f"A figure with sliders, from {self._caption(self._ends[0])} to {self._caption(self._ends[-1])}."
        )

    def _repr_mimebundle_(self, **_: Any) -> Bundle:
        """A viewer shows the richest form that it can: the widget, or else the still."""
        still = self._still()
        try:
            live = self._widget()._repr_mimebundle_()
        except ImportError:
            live = {}
        forms = {**live, "image/png": base64.b64encode(still).decode(), "text/plain": repr(self)}
        return forms, {"image/png": screen_size(still)}


def slider(draw: Callable[..., Figure | Solution], /, **values: Iterable[Any]) -> Slider:
    """Redraw a figure as sliders move. Each keyword names an argument of `draw`, and lists its values.

    `draw` returns a solution or a Matplotlib figure. Where widgets cannot run, or ipywidgets is not
    installed, a still picture shows the first values and the last.

    Example:
        symdsp.slider(lambda fs: symdsp.sample("cos(100 pi t)", fs=fs), fs=range(60, 200, 10))
    """
    if not callable(draw):
        raise Refused("A slider needs a function first, as in slider(lambda a: …, a=[0.5, 0.9]).")
    if not values:
        raise Refused("Name a slider and list its values, as in slider(draw, a=[0.5, 0.9]).")
    return Slider(draw, {name: _listed(name, each) for name, each in values.items()})


def _listed(name: str, values: Iterable[Any]) -> list[Any]:
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise Refused(f"Give the slider {name} a list or a range of values, as in {name}=[1, 2, 4].")
    listed = list(islice(values, _MOST_VALUES + 1))
    if not 1 <= len(listed) <= _MOST_VALUES:
        raise Refused(f"The slider {name} needs from 1 to {_MOST_VALUES} values.")
    # Such as 0.30000000000000004 from numpy.arange, which would be typed into a formula as it prints.
    return [float(f"{value:.12g}") if isinstance(value, float) else value for value in listed]
