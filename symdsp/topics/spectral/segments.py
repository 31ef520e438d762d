"""What `stft` and `welch` share: the lengths of the segments, and the step that cuts them."""

from __future__ import annotations

from symdsp.base import build as b
from symdsp.derivation.board import Board
from symdsp.derivation.record import Equation, Text
from symdsp.notation.inputs.samples import require_points
from symdsp.notation.inputs.units import Measured
from symdsp.notation.inputs.values import Typed
from symdsp.numeric.evaluate import Meaning
from symdsp.topics.spectral import lengths
from symdsp.topics.spectral.frames import Framing
from symdsp.topics.spectral.source import Source


def segmented(
    board: Board,
    x: Typed,
    samples: Measured | None,
    L: Measured | None,
    R: Measured | None,
    N: Typed | None,
    overlap: Measured | None,
    fs: Measured | None,
) -> tuple[Source, Framing]:
    rate = lengths.sampling_rate(board, x, fs)
    wanted, points = lengths.count(board, samples, "samples", rate), lengths.count(board, N, "N", rate)
    source = Source(board, x, rate, {"Q": wanted, "L": lengths.count(board, L, "L", rate), "N": points})
    total = source.total(wanted, "samples")
    length = lengths.segment_length(board, L, points, total, rate)
    framing = Framing(total, length, lengths.hop(board, R, overlap, length, rate), points or length)
    name_lengths(board, framing)
    return source, framing


def name_lengths(board: Board, framing: Framing) -> None:
    require_points(framing.N)
    for name in "QLRNK":
        board.meanings[name] = Meaning(b.number(getattr(framing, name)))


def counted(board: Board, framing: Framing) -> Equation:
    filled = board.math("floor((@Q - @L)/@R) + 1", Q=framing.Q, L=framing.L, R=framing.R)
    return board.equation(board.math("K"), board.math("floor((Q - L)/R) + 1"), filled, framing.K)


def placing(board: Board, framing: Framing, word: str) -> Text:
    """How the segments lie, and what is left over."""
    L, R, left = framing.L, framing.R, framing.Q - framing.used
    if R < L:
        lie = f"Neighbours share {L - R:,} of their {L:,} samples."
    else:
        lie = "They do not overlap." if R == L else f"They skip {R - L:,} samples each time."
    rest = f" The last {f'{left:,} samples fill' if left > 1 else 'sample fills'} no whole {word}."
    return board.say(
        f"{lie} Count the whole {word}s in the $Q = @Q$ samples.{rest * bool(left)}", Q=framing.Q
    )
