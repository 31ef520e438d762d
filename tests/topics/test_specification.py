import math

import pytest

import symdsp
from symdsp.derivation.board import Board
from symdsp.notation.inputs.units import read_frequency
from symdsp.notation.scope import Scope
from symdsp.notation.text import to_text
from symdsp.notation.writer import Writer
from symdsp.topics.specification import read_cutoffs, read_edges, write_conversion


def edges(wp, ws, band=None, fs=None):
    board = Board(Scope(), Writer())
    return board, read_edges(board, read_frequency(wp), read_frequency(ws), band, fs and read_frequency(fs))


@pytest.mark.parametrize(
    ("wp", "ws", "band", "passbands", "stopbands"),
    [
        (1, 2, "lowpass", [(0, 1)], [(2, math.pi)]),
        (2, 1, "highpass", [(2, math.pi)], [(0, 1)]),
        ([1, 2], [0.5, 3], "bandpass", [(1, 2)], [(0, 0.5), (3, math.pi)]),
        ([0.5, 3], [1, 2], "bandstop", [(0, 0.5), (3, math.pi)], [(1, 2)]),
    ],
)
def test_the_edges_decide_the_band(wp, ws, band, passbands, stopbands):
    _, found = edges(wp, ws)
    assert (found.band, found.passbands, found.stopbands) == (band, passbands, stopbands)


@pytest.mark.parametrize(
    ("wp", "ws", "fs"),
    [
        ("1 kHz", "1400 Hz", 8000),
        ("2000 pi rad/s", "1.4 kHz", "8 kHz"),
        ("1000 Hz", "2800 pi rad/s", "16000 pi rad/s"),
    ],
)
def test_units_are_converted_in_a_step(wp, ws, fs):
    board, found = edges(wp, ws, fs=fs)
    write_conversion(board, found)
    assert [to_text(line.sides[-1]) for line in board.steps[0].lines] == ["π/4", "0.35π"]


def test_two_cutoffs_make_a_bandpass_filter():
    found = read_cutoffs(Board(Scope(), Writer()), read_frequency("[1, 2]"), None, None)
    assert (found.band, found.passbands) == ("bandpass", [(1, 2)])


@pytest.mark.parametrize(
    ("given", "reason"),
    [
        (("3 kHz", "5 kHz", None, 8000), "Nyquist frequency, 4000 Hz"),
        ((1000, 2000, None, 8000), "write Hz"),
        (("1 kHz", "2 kHz"), "Give fs"),
        ((2, 1, "lowpass"), "out of order"),
        (([1, 2], [1.5, 3]), "inside the other"),
        (([2, 1], [0.5, 3]), "lowest to the highest"),
        (([1, 2], 3), "two of each"),
        ((1, 1), "transition band"),
        ((-1, 1), "positive"),
        (("a", 1), "a number"),
    ],
)
def test_bad_edges_are_refused(given, reason):
    with pytest.raises(symdsp.Refused, match=reason):
        edges(*given)
