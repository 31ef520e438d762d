"""The `spectrum` task: the DFT of a windowed signal, and what its peaks mean."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import sympy as sp

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.derivation.board import Board
from symdsp.derivation.figures import SpectrumPlot
from symdsp.notation.inputs.samples import require_points
from symdsp.notation.inputs.units import Measured
from symdsp.notation.inputs.values import Typed
from symdsp.notation.writer import Writer
from symdsp.numeric.evaluate import Meaning
from symdsp.recordings.recording import Array
from symdsp.topics.spectral import lengths
from symdsp.topics.spectral.by_hand import Hand, K, is_short
from symdsp.topics.spectral.frames import Framing, mirrored, transforms, without_residue
from symdsp.topics.spectral.kaiser import KaiserDesign, wanted_level, wanted_width
from symdsp.topics.spectral.numbers import about, answer_bins, in_decimals, item, signed
from symdsp.topics.spectral.reading import Reading
from symdsp.topics.spectral.source import Source, require_in_range
from symdsp.topics.spectral.taper import Lobes, Taper, kaiser_shape
from symdsp.topics.spectral.tones import explain_copies, tones_of

_MOST_STEMS, _LEAST_CURVE, _MOST_CURVE = 256, 2048, 2**16


def derive(
    board: Board,
    x: Typed,
    L: Measured | None,
    N: Typed | None,
    window: str,
    beta: Typed | None,
    fs: Measured | None,
    resolution: Measured | None,
    sidelobe: Measured | None,
) -> None:
    rate = lengths.sampling_rate(board, x, fs)
    length, points = lengths.count(board, L, "L", rate), lengths.count(board, N, "N", rate)
    source = Source(board, x, rate, {"L": length or points, "N": points or length})
    designed = window == "kaiser" and beta is None and (resolution or sidelobe) is not None
    shape = None if designed else kaiser_shape(board, window, beta)
    own = Lobes.of(Taper(board, window, 257, shape).values).side_db if shape else None
    level = wanted_level(board, sidelobe, own)
    design = KaiserDesign(board, wanted_width(board, resolution, rate) if resolution else sp.pi, level)
    if length is None and resolution and window == "kaiser":
        length = design.length
    length = _window_length(source, length, points)
    points = points or length
    lengths.require_room(points, length, "L")
    require_points(points)
    taper = Taper(board, window, length, design.beta if designed else shape)
    board.meanings["N"] = Meaning(b.number(points))
    board.question = board.say(
        f"Find the spectrum of @x, from $L = @L$ samples under a {taper.title} window and a DFT of "
        "$N = @N$ points.",
        x=source.named,
        L=length,
        N=points,
    )
    if resolution:
        board.question += board.say(
            " Find the Kaiser window that resolves @width @unit, with side lobes @level dB down.",
            width=resolution.tree,
            unit=resolution.unit or "rad/sample",
            level=level,
        )
    source.explain()
    reading = _transform(source, taper, points)
    bins = reading.find_peaks()
    answer_bins(board, "peaks", "Peaks", bins[np.argsort(signed(bins, points))], points, rate)
    reading.explain_leakage()
    closest = reading.explain_resolution()
    if resolution:
        design.explain("For the resolution asked for", shown=True)
    elif closest is not None:
        purpose = "To keep each of the closest tones well outside the other's main lobe"
        KaiserDesign(board, closest, level).explain(purpose, shown=sidelobe is not None)
    elif sidelobe and not designed:
        board.warn("sidelobe was not used, as there is no resolution to design a Kaiser window for.")
    _draw(reading, bins)


def _window_length(source: Source, L: int | None, N: int | None) -> int:
    have = source.length
    if L is None and N is not None and (have is None or have > N):
        if have:
            source.board.warn(f"Only the first N = {N:,} of the {have:,} samples are used.")
        return N
    if L is None and have is None:
        raise Refused(
            "x has no last sample, so give L, the window's length; or give resolution with window kaiser."
        )
    return source.total(L, "L")


def _transform(source: Source, taper: Taper, N: int) -> Reading:
    board, L = source.board, taper.L
    x, framing = source.array(L), Framing(L, L, L, N)
    is_real = not np.iscomplexobj(x)
    magnitude = np.abs(mirrored(next(transforms(x, taper.values, framing))[0], N))
    require_in_range(magnitude)
    hand = Hand(board, framing, is_real) if is_short(source, framing) else None
    reading = Reading(source, taper, x, without_residue(magnitude, L), tones_of(source, L))
    board.step(
        "spectrum.window",
        board.say(
            "A DFT takes finitely many samples, so keep $v[n] = w[n] x[n]$ for $0 <= n <= @last$, with @w.",
            last=L - 1,
            w=taper.described,
        ),
        *(hand.windowed("x", taper.formula != t.ONE) if hand else ()),
    )
    reading.explain_lobes()
    if reading.tones:
        explain_copies(source, taper, reading.tones, N, is_real, hand is not None)
    size = b.call("abs", item("V", K))
    _explain_bins(reading, hand)
    board.answer("magnitude", size, hand.all_bins(size) if hand else t.Data(magnitude))
    return reading


def _explain_bins(reading: Reading, hand: Hand | None) -> None:
    board, L, N, rate = reading.board, reading.taper.L, len(reading.magnitude), reading.source.rate
    spacing = 2 * sp.pi / N
    lines = [board.equation(board.math("2 pi/N"), Writer()(spacing), board.write.rounded(spacing))]
    if rate is not None:
        lines.append(board.equation(board.math("f_s/N"), in_decimals(board, rate / N), remark=("Hz",)))
    board.step(
        "spectrum.bins",
        "The DFT $V[k] = sum(v[n] e^(-j 2 pi k n/N), n=0..L-1)$ holds the values of the DTFT of $v[n]$ at "
        "$omega = 2 pi k/N$, and shows nothing between them. The bins are this far apart:",
        *lines,
    )
    if N > L:
        board.step(
            "spectrum.zero-padding",
            board.say(
                "The @zeros zeros that pad $v[n]$ to $N$ points sample the same DTFT @times times as finely. "
                "That places a peak better, but parts no tones: the lobes are set by $L$ and the window.",
                zeros=N - L,
                times=about(N / L, 3),
            ),
        )
    if hand:
        even = " As $v[n]$ is real, the bins past $N/2$ mirror these." * (hand.bins < N)
        sums = hand.transformed()
        columns = hand.columns([item("V", K), b.call("abs", item("V", K))], "k", hand.bins)
        board.step("spectrum.dft", "Work the sum for each $k$." + even, *sums, *columns)


def _draw(reading: Reading, peaks: Array) -> None:
    """The DFT over the DTFT that it samples, in full and in decibels."""
    v, magnitude, rate = reading.x * reading.taper.values, reading.magnitude, reading.source.rate
    fine = max(_LEAST_CURVE, min(16 * len(v), _MOST_CURVE))
    curve = np.abs(np.fft.fft(v, fine)) if fine > len(magnitude) else magnitude
    plot = SpectrumPlot(
        "|V[k]| on the DTFT",
        curve,
        reading.is_real,
        None if rate is None else float(rate),
        bins=magnitude if len(magnitude) <= _MOST_STEMS else None,
        marks=tuple((k / len(magnitude), float(magnitude[k])) for k in peaks),
    )
    reading.board.draw(plot, replace(plot, title="|V| in dB", decibels=20))
