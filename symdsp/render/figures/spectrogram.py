"""Spectra and spectrograms from arrays. Long ones are thinned by their maxima, so no peak is lost."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from symdsp.derivation.figures import Spectrogram, SpectrumPlot
from symdsp.render.figures.style import ACCENT, FAINT, INK, Scene

Array = NDArray[Any]
_MOST_POINTS, _MOST_COLUMNS, _MOST_ROWS, _MOST_RIDGE = 1500, 900, 520, 60
_DEPTH_DB, _SPECTROGRAM_DB = 100, 80
_QUARTERS = ["−π", "−3π/4", "−π/2", "−π/4", "0", "π/4", "π/2", "3π/4", "π"]


def _shown_bins(N: int, one_sided: bool) -> Array:
    return np.arange(N // 2 + 1) if one_sided else np.arange(N) - (N - 1) // 2


def _frequency_axis(axis: Any, one_sided: bool, rate: float | None) -> tuple[float, str]:
    """Gives the length of a whole turn on the axis, and its unit."""
    if rate is None:
        steps = range(5) if one_sided else range(-4, 5, 2)
        axis.set_ticks([k * np.pi / 4 for k in steps], [_QUARTERS[k + 4] for k in steps])
        return 2 * np.pi, "ω"
    size, unit = (1e6, "MHz") if rate >= 4e6 else (1e3, "kHz") if rate >= 4e3 else (1, "Hz")
    return rate / size, unit


def _thinned(places: Array, heights: Array) -> tuple[Array, Array]:
    """The lowest and the highest of each run of points."""
    if len(places) <= 2 * _MOST_POINTS:
        return places, heights
    starts = np.arange(0, len(places), len(places) // _MOST_POINTS)
    ends = np.column_stack([np.minimum.reduceat(heights, starts), np.maximum.reduceat(heights, starts)])
    return np.repeat(places[starts], 2), ends.ravel()


def draw_spectrum(ax: Axes, panel: SpectrumPlot, scene: Scene) -> str:
    turn, unit = _frequency_axis(ax.xaxis, panel.one_sided, panel.rate)
    scale = (1 + panel.one_sided) / panel.rate if panel.per_hertz and panel.rate else 1
    top = float(panel.curve.max()) * scale or 1

    def height(values: Any) -> Array:
        if not panel.decibels:
            return np.asarray(values * scale)
        return panel.decibels * np.log10(
            np.maximum(values * scale, top * 10 ** (-2 * _DEPTH_DB / panel.decibels))
        )

    def points(values: Array) -> tuple[Array, Array]:
        bins = _shown_bins(len(values), panel.one_sided)
        # The two ends of a one-sided density are not doubled.
        single = panel.per_hertz and panel.one_sided and (values is panel.bins or panel.bins is None)
        halved = 1 + single * (2 * bins % len(values) == 0)
        return bins * turn / len(values), height(values[bins] / halved)

    places, heights = points(panel.curve)
    highest = float(height(top / scale))
    if panel.decibels:
        bottom, ceiling = max(np.percentile(heights, 2) - 6, highest - _DEPTH_DB), highest + 6
    else:
        bottom, ceiling = 0, 1.12 * highest
    thin = panel.bins is not None or len(places) > 600
    colour = FAINT if panel.bins is not None or panel.level is not None else ACCENT
    ax.plot(*_thinned(places, heights), color=colour, linewidth=0.6 if thin else 1)
    if panel.bins is not None:
        places, heights = points(panel.bins)
        if not panel.decibels:
            ax.vlines(places, 0, heights, color=ACCENT, linewidth=0.8)
        size = 3 if len(places) < 45 else 1.5
        ax.plot(places, heights, "o", color=ACCENT, markersize=size, clip_on=bool(panel.decibels))
    for share, value in panel.marks:
        place = (share - (share > 0.5)) * turn
        ax.plot(place, height(value), "o", color=INK, markersize=6, fillstyle="none", mew=0.7, clip_on=False)
    if panel.level is not None:
        ax.axhline(float(height(panel.level)), color=INK, linewidth=1.2, linestyle="--")
    ax.set(xlim=(0 if panel.one_sided else -turn / 2, turn / 2), ylim=(bottom, ceiling))
    if not panel.decibels:
        ax.ticklabel_format(axis="y", scilimits=(-2, 4))
        ax.yaxis.get_offset_text().set(fontsize=6, x=-0.16)
    ax.set_xlabel(unit, loc="right", labelpad=1)
    ax.set_title(panel.title)
    dots = ", with a dot at each bin of the DFT" * (panel.bins is not None)
    rings = "; rings mark the peaks" * bool(panel.marks)
    dashes = " The dashed line is the true spectrum." * (panel.level is not None)
    return f"{panel.title}, against frequency{dots}{rings}.{dashes}"


def draw_spectrogram(ax: Axes, panel: Spectrogram, scene: Scene) -> str:
    frames, N = panel.X.shape
    bins = _shown_bins(N, panel.one_sided)
    across, up = -(-frames // _MOST_COLUMNS), -(-len(bins) // _MOST_ROWS)
    columns = [
        np.abs(panel.X[first : first + across, bins]).max(axis=0) for first in range(0, frames, across)
    ]
    sizes = np.maximum.reduceat(np.array(columns).T, np.arange(0, len(bins), up))
    levels = 20 * np.log10(np.maximum(sizes / (sizes.max() or 1), 1e-15))
    turn, unit = _frequency_axis(ax.yaxis, panel.one_sided, panel.rate)
    second = panel.rate or 1
    start, stop, end = (
        (panel.centre + (r - 0.5) * panel.hop) / second for r in (0, len(columns) * across, frames)
    )
    low, high = ((bins[0] - 0.5 + k) * turn / N for k in (0, len(sizes) * up))
    image = ax.imshow(
        levels,
        cmap="Blues",
        vmin=-_SPECTROGRAM_DB,
        vmax=0,
        origin="lower",
        aspect="auto",
        interpolation="none",
        extent=(start, stop, low, high),
    )
    some = np.arange(0, frames, -(-frames // _MOST_RIDGE))
    some = some[panel.X[some, panel.ridge[some]] != 0]
    ridge = panel.ridge[some] - N * (2 * panel.ridge[some] > N)
    times = (panel.centre + some * panel.hop) / second
    ax.plot(times, ridge * turn / N, "o", markersize=2.6, color="white", mec=INK, mew=0.5, clip_on=False)
    ax.set(xlim=(start, end), ylim=(0 if panel.one_sided else -turn / 2, turn / 2))
    ax.set_xlabel("t (s)" if panel.rate else "n", loc="right", labelpad=1)
    ax.set_ylabel(unit, labelpad=2)
    ax.set_title("Spectrogram, with dots on its ridge")
    box = ax.get_position()
    ax.set_position((box.x0, box.y0, 0.87 * box.width, box.height))
    bar = ax.figure.colorbar(image, cax=ax.inset_axes((1.02, 0, 0.025, 1)))
    bar.set_label("dB below the peak", labelpad=2)
    ticks = range(-_SPECTROGRAM_DB, 1, 20)
    bar.set_ticks(ticks, labels=[str(-tick) for tick in ticks])
    return f"Spectrogram of {frames:,} frames, darker where stronger, with dots on its ridge."
