import math

import numpy as np
import pytest

import symdsp
from symdsp.base import tree as t
from symdsp.derivation.solve import verified
from tests.support import assert_all_checked, unchecked, with_part


@pytest.mark.parametrize(
    ("name", "sidelobe", "width"),
    [
        ("boxcar", -13.25, 4 / 51),
        ("triangular", -26.43, 8 / 50),
        ("Hanning", -31.47, 8 / 50),
        ("hamming", -42.31, 0.16407),
        ("blackman", -58.11, 12 / 50),
    ],
)
def test_lobes_are_measured(name, sidelobe, width):
    solution = symdsp.window(name, M=50)
    assert float(solution.sidelobe_db) == pytest.approx(sidelobe, abs=0.005)
    assert float(solution.mainlobe_width) == pytest.approx(width * math.pi, rel=1e-4)
    assert_all_checked(solution)


def test_the_table_stands_beside_the_measurement():
    comparison = repr(symdsp.window("hamming", M=50).steps[-1])
    assert all(figure in comparison for figure in ("−42.31 dB", "−41 dB", "8π/M"))


def test_length_counts_samples():
    assert symdsp.window("hann", length=5).w == pytest.approx([0, 0.5, 1, 0.5, 0])


@pytest.mark.parametrize(("M", "beta"), [(20, 0), (9, 3), (300, 14)])
def test_kaiser_is_numpys(M, beta):
    solution = symdsp.window("kaiser", M=M, beta=beta)
    assert solution.w == pytest.approx(np.kaiser(M + 1, beta))
    assert_all_checked(solution)


def test_the_first_of_two_close_zeros_ends_the_main_lobe():
    assert float(symdsp.window("bartlett", M=1001).mainlobe_width) == pytest.approx(
        8 * math.pi / 1002, rel=1e-9
    )


@pytest.mark.parametrize(
    ("name", "M", "width"), [("hann", 2, None), ("hann", 4, 2 * math.pi), ("hamming", 2, None)]
)
def test_a_very_short_window_has_no_side_lobe(name, M, width):
    solution = symdsp.window(name, M=M)
    assert solution.sidelobe_db is None
    assert (solution.mainlobe_width and float(solution.mainlobe_width)) == pytest.approx(width)


def test_a_periodic_window_is_caught():
    task, derivation = unchecked("window", name="hann", M=8)
    with pytest.raises(symdsp.CheckFailed, match="same samples"):
        verified(task, with_part(derivation, "w", t.Data(np.hanning(10)[:-1], 0)))


@pytest.mark.parametrize(
    ("name", "inputs", "reason"),
    [
        ("hann", {}, "needs its size"),
        ("hann", {"M": 1}, "leaves nothing"),
        ("hann", {"M": 4.5}, "whole number"),
        ("hann", {"M": "N"}, "real number"),
        ("hann", {"M": 4, "length": 5}, "not both"),
        ("hann", {"M": 10**9}, "limit"),
        ("hann", {"M": 4, "beta": 2}, "Only the Kaiser"),
        ("kaiser", {"M": 4}, "needs beta"),
        ("kaiser", {"M": 4, "beta": -1}, "negative"),
        ("kaiser", {"M": 4, "beta": 900}, "limit"),
    ],
)
def test_refusals(name, inputs, reason):
    with pytest.raises(symdsp.Refused, match=reason):
        symdsp.window(name, **inputs)
