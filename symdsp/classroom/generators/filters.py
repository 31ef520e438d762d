"""Problems on windows and on the design of filters."""

from __future__ import annotations

import math
from fractions import Fraction

from symdsp.classroom.generators import text
from symdsp.classroom.generators.draft import Dice, Draft, Generator, fractions, require
from symdsp.classroom.generators.polynomials import tidy, value, with_roots
from symdsp.classroom.generators.text import decimal, descending, factors, over

_TAPERS = ("bartlett", "hann", "hamming", "blackman")
_SPAN = "The window is symmetric, and runs over $0 <= n <= M$."
_UNSCALED = f"{_SPAN} The filter is causal, and its gain is not rescaled."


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
        return Draft("H", H=over(str(gain), bottom), method="impulse-invariance", T=str(period)).given(
            "Here $h[n]$ is $T$ times the analog impulse response at $t = n T$."
        )
    middle, last = dice.between(1, 4), dice.between(1, 12)
    require(middle**2 < 4 * last and period >= 0.5 and value([last, middle, 1], 2 / period) <= 30)
    H = over(descending([gain, *[0] * dice.between(0, 2)], "s"), descending([1, middle, last], "s"))
    return Draft("H", H=H, T=str(period))


def _rounds_up_safely(order: float) -> bool:
    """Whether working to three or four digits gives the same whole number."""
    return 0.15 < order % 1 < 0.85


def _exact_order(low: int, high: int, passband: float, stopband: float, family: str) -> float:
    selectivity = math.tan(math.pi * high / 40) / math.tan(math.pi * low / 40)
    discrimination = math.sqrt((10 ** (stopband / 10) - 1) / (10 ** (passband / 10) - 1))
    growth = math.log if family == "butterworth" else math.acosh
    return growth(discrimination) / growth(selectivity)


def iir(dice: Dice, level: int) -> Draft:
    """The order for a specification; a filter of a given order; a whole design of order 2 or 3."""
    band = dice.pick(["lowpass", "highpass"])
    if level == 2:
        rate = dice.pick((1, 2, 4, 5, 8, 10, 12, 16, 20, 48)) * 1000
        cutoff = dice.between(3, 17) * rate // 40
        return Draft("H", order=2, cutoff=f"{cutoff} Hz", band=band, fs=rate)
    low, high = sorted(dice.several(range(2, 17), 2))
    passband, stopband = dice.pick((0.5, 1, 2, 3)), 5 * dice.between(3, 9 if level == 1 else 5)
    family = "butterworth" if level == 1 else dice.pick(["butterworth", "chebyshev1"])
    order = _exact_order(low, high, passband, stopband, family)
    require(_rounds_up_safely(order) and (2 < order < 12 if level == 1 else 1 < order < 3))
    wp, ws = map(_edge, (low, high) if band == "lowpass" else (high, low))
    limits = {"wp": wp, "ws": ws, "passband": f"{passband} dB", "stopband": f"{stopband} dB"}
    if level == 1:
        return Draft("order", **limits)
    return Draft("order H", **limits, family=family).given(
        "The passband's edge is to be met exactly, and the greatest gain is 1."
    )


def fir(dice: Dice, level: int) -> Draft:
    """A short lowpass or highpass filter; a tapered band filter; Kaiser's formulas."""
    if level == 1:
        cutoff = dice.pick([text.angle(Fraction(dice.between(1, 11), 12)), _edge(dice.between(2, 18))])
        return Draft(
            "h",
            cutoff=cutoff,
            band=dice.pick(["lowpass", "highpass"]),
            M=dice.pick((4, 6, 8, 10)),
            window=dice.pick(["rectangular", "bartlett"]),
        ).given(_UNSCALED)
    low = dice.between(2, 12)
    if level == 2:
        cutoffs = f"[{_edge(low)}, {_edge(low + dice.between(3, 6))}]"
        band, taper = dice.pick(["bandpass", "bandstop"]), dice.pick(_TAPERS[1:])
        return Draft("h", cutoff=cutoffs, band=band, M=dice.pick((6, 8)), window=taper).given(_UNSCALED)
    ripple, attenuation, width = (
        dice.pick((0.05, 0.02, 0.01, 0.005)),
        dice.between(30, 70),
        dice.between(1, 4),
    )
    tighter = max(attenuation, -20 * math.log10(ripple))
    require(_rounds_up_safely((tighter - 8) / (2.285 * math.pi * width / 20)))
    return Draft(
        "beta M_estimate",
        wp=_edge(low),
        ws=_edge(low + width),
        delta1=str(ripple),
        delta2=f"{attenuation} dB",
        method="kaiser",
    ).given("Kaiser's formula predicts the order as $(A - 8)/(2.285 Delta)$, rounded up.")


def window(dice: Dice, level: int) -> Draft:
    """The main lobe, where a formula gives it exactly; a fixed window's samples; Kaiser's samples."""
    if level == 1:
        name = dice.pick(["rectangular", "bartlett", "hann", "blackman"])
        draft = Draft("mainlobe_width", name=name, M=2 * dice.between(6, 100))
    elif level == 2:
        draft = Draft("w", name=dice.pick(_TAPERS), M=dice.between(4, 16))
    else:
        beta = decimal(Fraction(dice.between(10, 80), 10))
        draft = Draft("w", name="kaiser", M=dice.between(4, 8), beta=beta)
    return draft.given(_SPAN + " Its main lobe runs from null to null." * (level == 1))


GENERATORS: dict[str, Generator] = {"discretize": discretize, "iir": iir, "fir": fir, "window": window}
