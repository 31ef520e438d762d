"""Problems on windows and on the design of filters."""

from __future__ import annotations

from fractions import Fraction

from symdsp.classroom.generators import text
from symdsp.classroom.generators.draft import Dice, Draft, Generator, fractions, require
from symdsp.classroom.generators.polynomials import tidy, value, with_roots
from symdsp.classroom.generators.text import decimal, descending, factors, over

_TAPERS = ("bartlett", "hann", "hamming", "blackman")


def _edge(twentieths: int) -> str:
    return f"{decimal(Fraction(twentieths, 20))} pi"


def discretize(dice: Dice, level: int) -> Draft:
    """First order by substitution; two poles by impulse invariance; complex poles by the bilinear map."""
    gain, period = dice.between(1, 9), dice.pick(fractions("2 1 1/2 1/4 1/5 1/10"))
    first, second = sorted(dice.several(range(1, 9), 2))
    if level == 1:
        method = dice.pick(["bilinear", "bilinear", "backward-difference"])
        require(first * period != 2)
        top = dice.pick([[gain], [gain, 0], [1, second]])
        return Draft("H", H=over(descending(top, "s"), f"s + {first}"), method=method, T=str(period))
    if level == 2:
        require(second * period <= 3 and tidy([Fraction(gain, second - first)], below=2))
        bottom = dice.pick([factors([-first, -second], "s"), descending(with_roots([-first, -second]), "s")])
        return Draft("H", H=over(str(gain), bottom), method="impulse-invariance", T=decimal(period))
    middle, last = dice.between(1, 4), dice.between(1, 12)
    require(middle**2 < 4 * last and period >= 0.5 and value([last, middle, 1], 2 / period) <= 30)
    H = over(descending([gain, *[0] * dice.between(0, 2)], "s"), descending([1, middle, last], "s"))
    return Draft("H", H=H, T=str(period))


def iir(dice: Dice, level: int) -> Draft:
    """The order for a specification; a filter of a given order; a whole design of low order."""
    band = dice.pick(["lowpass", "highpass"])
    if level == 2:
        rate = dice.pick((1, 2, 4, 5, 8, 10, 12, 16, 20, 48)) * 1000
        cutoff = dice.pick([each for each in range(2, 17) if each != 10]) * rate // 40
        return Draft("H", order=2, cutoff=f"{cutoff} Hz", band=band, fs=rate)
    low = dice.between(2, 10)
    high = low + (dice.between(2, 5) if level == 1 else dice.between(6, 9))
    require(high < 18)
    wp, ws = map(_edge, (low, high) if band == "lowpass" else (high, low))
    passband = f"{dice.pick((0.5, 1, 2, 3))} dB"
    if level == 1:
        return Draft("order", wp=wp, ws=ws, passband=passband, stopband=f"{5 * dice.between(3, 9)} dB")
    family, stopband = dice.pick(["butterworth", "chebyshev1"]), f"{dice.between(12, 16)} dB"
    return Draft("order H", wp=wp, ws=ws, passband=passband, stopband=stopband, family=family)


def fir(dice: Dice, level: int) -> Draft:
    """A short lowpass or highpass filter; a tapered band filter; Kaiser's formulas."""
    if level == 1:
        cutoff = dice.pick([text.angle(Fraction(dice.between(1, 11), 12)), _edge(dice.between(2, 18))])
        return Draft(
            "h",
            cutoff=cutoff,
            band=dice.pick(["lowpass", "highpass"]),
            M=dice.pick((4, 6, 8)),
            window=dice.pick(["rectangular", "bartlett"]),
        )
    low = dice.between(2, 12)
    if level == 2:
        cutoffs = f"[{_edge(low)}, {_edge(low + dice.between(3, 6))}]"
        band, taper = dice.pick(["bandpass", "bandstop"]), dice.pick(_TAPERS[1:])
        return Draft("h", cutoff=cutoffs, band=band, M=dice.pick((6, 8)), window=taper)
    ripple = dice.pick(("0.05", "0.02", "0.01", "0.005"))
    return Draft(
        "beta M_estimate",
        wp=_edge(low),
        ws=_edge(low + dice.between(1, 4)),
        delta1=ripple,
        delta2=f"{dice.between(30, 70)} dB",
        method="kaiser",
    )


def window(dice: Dice, level: int) -> Draft:
    """A fixed window; a longer one, named by its length; Kaiser's, from the series for I0."""
    if level == 1:
        return Draft("w", name=dice.pick(_TAPERS), M=dice.between(4, 8))
    if level == 2:
        return Draft("w", name=dice.pick(_TAPERS), length=dice.between(10, 17))
    return Draft("w", name="kaiser", M=dice.between(4, 8), beta=decimal(Fraction(dice.between(10, 60), 10)))


GENERATORS: dict[str, Generator] = {"discretize": discretize, "iir": iir, "fir": fir, "window": window}
