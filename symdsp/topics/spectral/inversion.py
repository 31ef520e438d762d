"""Whether a short-time Fourier transform can be inverted, and the inversion by weighted overlap-add."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.progress import batches
from symdsp.derivation.board import summation
from symdsp.derivation.record import Line
from symdsp.recordings.recording import BLOCK, Array
from symdsp.topics.spectral.by_hand import Hand, K
from symdsp.topics.spectral.frames import Framing
from symdsp.topics.spectral.numbers import item, worked
from symdsp.topics.spectral.taper import Taper

_FAINTEST = 1e-18  # of a sum of w²; dividing by less would only magnify rounding


def explain_inversion(taper: Taper, framing: Framing, X: Array, is_real: bool, hand: Hand | None) -> None:
    board, L, R, N = taper.board, framing.L, framing.R, framing.N
    order = [
        replace(board.comparison(a, ">=" if a >= c else "<", c), remark=board.say(names))
        for a, c, names in ((N, L, "for $N$ and $L$"), (L, R, "for $L$ and $R$"))
    ]
    faults = []
    if N < L:
        faults.append(
            "With $N < L$, samples of a frame that are $N$ apart add up, so its DFT cannot give it back."
        )
    if R > L:
        faults.append(f"With $R > L$, the {R - L:,} samples between two frames are in neither, and are lost.")
    elif not np.pad(taper.values, (0, -L % R)).reshape(-1, R).any(axis=0).all():
        faults.append(
            f"But the {taper.title} window is 0 at its ends, and the samples there are in no other frame's "
            "middle, so they are lost. That takes $R <= L - 2$."
        )
    rule = "To invert, each DFT must hold its frame and the frames must hold every sample: $N >= L >= R$."
    board.step("stft.invertible", " ".join([rule, *(faults or ["That holds here."])]), *order)
    board.verdict("invertible", "Invertible", not faults)
    if faults:
        return
    recovered = _overlap_add(X, taper.values, framing, is_real)
    if recovered is None:
        board.warn("The window is so small between frames that rounding would spoil the inversion. Lower R.")
        return
    first, last = recovered.start or 0, (recovered.start or 0) + len(recovered.values) - 1
    board.step(
        "stft.invert",
        board.say(
            "The inverse DFT of $@X$ gives back $@frame = x[r R + n] w[n]$. Move each frame to its place, "
            "multiply it by the window again and add: every $x[n]$ then stands multiplied by the sum of "
            "$w[n - r R]^2$ over its frames, so divide by that. This recovers $x[n]$ for "
            "$@first <= n <= @last$" + ("; at the two ends the window hides it." if first else "."),
            X=item("X_r", K),
            frame=item("x_r", b.N),
            first=first,
            last=last,
        ),
        *(_one_sample(hand, taper) if hand else ()),
    )
    board.answer(
        "recovered",
        "Recovered",
        recovered,
        shown=hand is not None,
        note=board.say("from $n = @first$", first=first),
    )


def _one_sample(hand: Hand, taper: Taper) -> list[Line]:
    """A sample near the start of the second frame, from every frame that holds it."""
    board, framing = hand.board, hand.framing
    place = framing.R * (framing.K > 1) + int(taper.values[0] == 0)
    lines: list[Line] = []
    tops, bottoms = [], []
    for r, (frame, spectrum) in enumerate(zip(hand.segments, hand.spectra, strict=True)):
        if 0 <= (n := place - r * framing.R) < framing.L and taper.values[n]:
            phasor = board.math("e^(j 2 pi k @n/@N)", n=n, N=framing.N) if n else t.ONE
            total = summation(b.mul(item(spectrum, K), phasor), "k", t.ZERO, b.number(framing.N - 1))
            value, weight = worked(board, item(frame, n)), worked(board, item("w", n))
            lines.append(
                board.equation(item(frame, n), b.mul(b.div(t.ONE, b.number(framing.N)), total), value)
            )
            tops.append(t.Mul((weight, value)))
            bottoms.append(t.Pow(weight, b.number(2)))
    sample = item("x", place)
    return [*lines, board.equation(sample, t.Div(b.add(*tops), b.add(*bottoms)), worked(board, sample))]


def _overlap_add(X: Array, w: Array, framing: Framing, is_real: bool) -> t.Data | None:
    L, R, N = framing.L, framing.R, framing.N
    # With time in rows of R samples, each frame adds to the same few rows from its own on.
    shape = (framing.K + L // R + 1, R)
    sums, weights = np.zeros(shape, float if is_real else complex), np.zeros(shape)
    for first, stop in batches("Inverting", framing.K, 4 * BLOCK // N):
        frames = np.fft.irfft(X[first:stop, : N // 2 + 1], N) if is_real else np.fft.ifft(X[first:stop])
        frames = frames[:, :L] * w
        for row, start in enumerate(range(0, L, R)):
            part = w[start : start + R]
            sums[first + row : stop + row, : len(part)] += frames[:, start : start + R]
            weights[first + row : stop + row, : len(part)] += part**2
    firm = weights.ravel() > _FAINTEST
    low, high = int(np.argmax(firm)), len(firm) - int(np.argmax(firm[::-1]))
    if not firm[low:high].all():
        return None
    x = sums.ravel()[low:high]
    x /= weights.ravel()[low:high]
    x[np.abs(x) <= 1e-14 * np.abs(x).max()] = 0
    return t.Data(x, low)
