"""Problems on spectral analysis, short enough to work number by number."""

from __future__ import annotations

import math
from fractions import Fraction

from symdsp.classroom.generators.draft import Dice, Draft, Generator, require
from symdsp.classroom.generators.text import listed, tone, total

_SCALE = "A periodogram is the squared magnitude of the windowed DFT, over LU; U is the window's mean square."


def spectrum(dice: Dice, level: int) -> Draft:
    """Tones on the bins; the bins nearest to tones in hertz; the Kaiser window that resolves two."""
    first, second = dice.between(2, 6), dice.between(2, 6)
    if level == 1:
        size = dice.pick((8, 10, 12))
        low, high = (Fraction(2 * k, size) for k in sorted(dice.several(range(1, size // 2), 2)))
        x = total((first, tone(low)), (second, tone(high, kind=dice.pick(["cos", "sin"]))))
        return Draft("magnitude", x=x, L=size)
    rate = dice.pick((1, 2, 4, 8)) * 1000
    hertz = [rate * each // 200 for each in sorted(dice.several(range(10, 90), 2))]
    x = total(
        *((size, tone(2 * each, variable="t")) for size, each in zip((first, second), hertz, strict=True))
    )
    if level == 2:
        size = dice.pick((50, 64, 80))
        low, high = (Fraction(each * size, rate) for each in hertz)
        require(high - low > 6 and all(0 < abs(each - round(each)) < 0.35 for each in (low, high)))
        return Draft("peaks_hz", x=x, L=size, window="hamming", fs=rate)
    sidelobe, spacing = 5 * dice.between(5, 14), hertz[1] - hertz[0]
    length = Fraction(12 * (sidelobe + 12) * rate, 155 * spacing)
    require(20 < length < 500 and 0.1 < length - math.floor(length) < 0.9)
    return Draft(
        "kaiser_length kaiser_beta",
        x=x,
        L=16,
        fs=rate,
        resolution=f"{spacing} Hz",
        sidelobe=f"{sidelobe} dB",
    ).given("To resolve a spacing, the main lobe may be that wide from null to null.")


def stft(dice: Dice, level: int) -> Draft:
    """Frames of 2; frames of 4 that overlap; the same under a Hann window."""
    length, hop, count, window = [(2, 2, 6, "rectangular"), (4, 2, 6, "rectangular"), (4, 1, 6, "hann")][
        level - 1
    ]
    x = [each * (4 if window == "hann" else 1) for each in dice.samples(count)]
    return Draft("X", x=listed(x), L=length, R=hop, window=window).given(
        "Each whole frame gives a row of X, with its phase counted from the frame's start."
    )


def periodogram(dice: Dice, level: int) -> Draft:
    """Four points; with the mean to remove; under a window, and padded."""
    if level == 3:
        return Draft("U P", x=listed(dice.samples(5, 6)), window=dice.pick(["hann", "bartlett"]), N=6).given(
            _SCALE
        )
    x = dice.samples(4, 6)
    require(level == 1 or (sum(x) and sum(x) % 4 == 0))
    return Draft("P" if level == 1 else "P power", x=listed(x), remove_mean=level == 2 or None).given(_SCALE)


def welch(dice: Dice, level: int) -> Draft:
    """Bartlett's method; segments that overlap; the same under a Hann window."""
    length, hop, count, window = [(2, 2, 6, "rectangular"), (4, 2, 8, "rectangular"), (4, 2, 8, "hann")][
        level - 1
    ]
    x = listed(dice.samples(count))
    return Draft(["K P", "K P", "U P"][level - 1], x=x, L=length, R=hop, window=window).given(_SCALE)


GENERATORS: dict[str, Generator] = {
    "spectrum": spectrum,
    "stft": stft,
    "periodogram": periodogram,
    "welch": welch,
}
