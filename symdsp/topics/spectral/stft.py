"""The `stft` task: the spectrogram and its ridge."""

from __future__ import annotations

from fractions import Fraction

import numpy as np
import sympy as sp
from sympy import Expr

from symdsp.algebra.symbols import n
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import LimitExceeded, Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import Board, derivative
from symdsp.derivation.figures import Spectrogram
from symdsp.derivation.record import Line
from symdsp.notation.inputs.samples import MOST_POINTS
from symdsp.notation.inputs.units import Measured
from symdsp.notation.inputs.values import Typed
from symdsp.numeric.evaluate import Evaluator
from symdsp.recordings.recording import Array
from symdsp.topics.spectral.by_hand import Hand, K, is_short
from symdsp.topics.spectral.frames import Framing, mirrored, transforms
from symdsp.topics.spectral.inversion import explain_inversion
from symdsp.topics.spectral.numbers import about, answer_bins, item, signed, table
from symdsp.topics.spectral.segments import counted, placing, segmented
from symdsp.topics.spectral.source import Samples, Source, is_complex, require_in_range
from symdsp.topics.spectral.taper import Lobes, Taper, kaiser_shape

_MOST_ROWS = 10
_FRAME, _SPECTRUM = item("x_r", b.N), item("X_r", K)


def derive(
    board: Board,
    x: Typed,
    samples: Measured | None,
    L: Measured | None,
    R: Measured | None,
    N: Typed | None,
    window: str,
    beta: Typed | None,
    overlap: Measured | None,
    fs: Measured | None,
) -> None:
    source, framing = segmented(board, x, samples, L, R, N, overlap, fs)
    if framing.K * framing.N > MOST_POINTS:
        raise LimitExceeded(
            f"{framing.K:,} frames of {framing.N:,} points are too many: the limit is 2^26 points in all. "
            "Raise R, or take fewer samples."
        )
    taper = Taper(board, window, framing.L, kaiser_shape(board, window, beta))
    board.question = board.say(
        f"Find the short-time Fourier transform of @x, with a {taper.title} window of $L = @L$ samples, "
        "moved "
        "$R = @R$ at a time, and DFTs of $N = @N$ points.",
        x=source.named,
        L=framing.L,
        R=framing.R,
        N=framing.N,
    )
    signal = source.samples(framing.used)
    is_real = not is_complex(signal)
    X, ridge = _transform(signal, taper.values, framing)
    source.explain()
    hand = Hand(board, framing, is_real, numbered=True) if is_short(source, framing) else None
    _explain_frames(source, taper, framing, hand)
    _explain_ridge(source, framing, X, ridge, is_real)
    board.answer("X", _SPECTRUM, t.Data(X), shown=False)
    answer_bins(board, "ridge", "Ridge", ridge, framing.N, source.rate)
    explain_inversion(taper, framing, X, is_real, hand)
    rate = None if source.rate is None else float(source.rate)
    board.draw(Spectrogram(X, framing.R, (framing.L - 1) / 2, is_real, rate, ridge))


def _transform(x: Samples, w: Array, framing: Framing) -> tuple[Array, Array]:
    """Every frame's DFT, and its largest bin: the first of them, if several are equal."""
    X, ridge = np.empty((framing.K, framing.N), complex), np.empty(framing.K, int)
    done = 0
    for rows in transforms(x, w, framing):
        sizes = np.abs(rows)
        highest = sizes.max(axis=1, keepdims=True)
        require_in_range(highest)
        ridge[done : done + len(rows)] = np.argmax(sizes >= highest * (1 - 1e-11), axis=1)
        X[done : done + len(rows)] = mirrored(rows, framing.N)
        done += len(rows)
    return X, ridge


def _explain_frames(source: Source, taper: Taper, framing: Framing, hand: Hand | None) -> None:
    board, rate = source.board, source.rate
    board.step(
        "stft.frames",
        board.say(
            "One DFT of the whole signal would not say when each frequency occurs, so cut it into frames "
            "that start $R$ samples apart. @placing",
            placing=placing(board, framing, "frame"),
        ),
        counted(board, framing),
    )
    board.step(
        "stft.window",
        board.say(
            "Frame $r$ is $@frame = x[r R + n] w[n]$ for $0 <= n <= @last$, with @w.",
            frame=_FRAME,
            last=framing.L - 1,
            w=taper.described,
        ),
        *(hand.windowed("x", taper.formula != t.ONE) if hand else ()),
    )
    rest = " The signal is real, so the bins past $N/2$ are the conjugates of these."
    board.step(
        "stft.transform",
        board.say(
            "Its DFT is $@X = sum(@frame e^(-j 2 pi k n/N), n=0..L-1)$, with the phase counted from the "
            "frame's own start. The spectrogram shows $|@X|$ against time and frequency."
            + rest
            * bool(hand and hand.bins < framing.N),
            X=_SPECTRUM,
            frame=_FRAME,
        ),
        *(hand.transformed() if hand else ()),
        *(hand.spectrum_tables() if hand else ()),
    )
    lobes = Lobes.of(taper.values)
    if hand or not lobes.side:
        return
    seconds = board.say(" (@time s)", time=about(framing.L / float(rate), 3)) if rate else ()
    hertz = board.say(" (@f Hz)", f=about(lobes.width * float(rate) / (2 * np.pi), 3)) if rate else ()
    board.step(
        "stft.resolution",
        board.say(
            "The window blurs events over its @L samples@seconds, and tones over its main lobe of @width "
            "rad/sample@hertz. Doubling $L$ would double the first and halve the second.",
            L=framing.L,
            seconds=seconds,
            width=about(lobes.width, 3),
            hertz=hertz,
        ),
    )


def _phase(source: Source) -> tuple[Node, Expr] | None:
    """The phase of a lone sinusoid whose frequency changes, and its derivative."""
    tree = source.tree
    varying = [f for f in (tree.factors if isinstance(tree, t.Mul) else (tree,)) if t.free_names(f)]
    if len(varying) != 1 or not (isinstance(varying[0], t.Call) and varying[0].name in ("cos", "sin")):
        return None
    phase = varying[0].args[0]
    if any(isinstance(part, t.Call | t.Cases | t.Samples | t.Bind) for part in t.walk(phase)):
        return None
    try:
        formula = source.board.exact(phase)
    except Refused:
        return None
    slope = sp.diff(formula, n) if formula.is_polynomial(n) and formula.is_real else None
    return (phase, sp.expand(slope)) if slope is not None and slope.has(n) else None


def _explain_ridge(source: Source, framing: Framing, X: Array, ridge: Array, is_real: bool) -> None:
    board, rate = source.board, source.rate
    frames = np.unique(np.linspace(0, framing.K - 1, _MOST_ROWS).round().astype(int))
    centres, turns = frames * framing.R + (framing.L - 1) / 2, signed(ridge[frames], framing.N) / framing.N
    columns: dict[str, list[Node]] = {
        "Frame": [b.number(int(r)) for r in frames],
        "Centre n": [t.Num(Fraction(centre)) for centre in centres],
        **({"Time in s": [about(float(c) / float(rate), 5) for c in centres]} if rate else {}),
        "Largest bin": [b.number(int(k)) for k in ridge[frames]],
        "Height": [about(float(abs(X[r, ridge[r]]))) for r in frames],
        "ω": [about(2 * np.pi * float(turn)) for turn in turns],
        **({"Hz": [about(float(turn) * float(rate), 5) for turn in turns]} if rate else {}),
    }
    text = "The ridge is the frequency $omega = 2 pi k/N$ of each frame's largest bin"
    text += ", between 0 and $pi$." if is_real else ", taken between $-pi$ and $pi$."
    lines: list[Line] = []
    if is_real and (found := _phase(source)):
        slopes = Evaluator().quick.over(board.write(found[1]), n=centres).real
        columns["Instantaneous ω"] = [about(slope) for slope in slopes]
        text += " It follows the slope of the phase at the frame's centre, the instantaneous frequency"
        text += ", which aliasing folds into that range." if np.any((slopes < 0) | (slopes > np.pi)) else "."
        lines.append(board.equation(derivative(found[0], "n"), found[1]))
    text += f" Here are {len(frames)} of the {framing.K:,} frames." * (len(frames) < framing.K)
    if not X[np.arange(framing.K), ridge].all():
        text += " A silent frame has no peak, and is given 0."
    board.step("stft.ridge", text, *lines, table(list(columns), zip(*columns.values(), strict=True)))
