"""Problems on sampling, changes of rate and converters."""

from __future__ import annotations

import math
from fractions import Fraction

from symdsp.classroom.generators.draft import Dice, Draft, Generator, fractions, require
from symdsp.classroom.generators.text import decimal, equation, listed, tone, total

_SHARES = fractions("1/8 1/6 1/5 1/4 1/3 3/8 2/5 1/2 3/5 5/8 2/3 3/4 4/5 5/6")


def _wave(hertz: int, kind: str = "cos") -> str:
    return tone(2 * hertz, kind=kind, variable="t")


def sample(dice: Dice, level: int) -> Draft:
    """The Nyquist rate of a sum; a sum with an alias; a product with an alias."""
    unit = dice.pick((5, 10, 25, 50, 100, 500))
    low, high = sorted(dice.several(range(1, 13), 2))
    first, second = dice.between(1, 6), dice.nonzero(5)
    waves = [_wave(unit * each, dice.pick(["cos", "sin"])) for each in dice.several([low, high], 2)]
    if level == 1:
        shapes = [total((first, waves[0]), (second, waves[1])), total((first, " ".join(waves)))]
        return Draft("nyquist_rate_hz", signal=dice.pick(shapes))
    rate = dice.pick((5, 6, 8, 10, 12, 16))
    lines = [low, high] if level == 2 else [high - low, high, high + low]
    folded = {min(each % rate, -each % rate) for each in lines}
    require(len(folded) == len(lines) and not folded & {0, rate / 2} and 2 * lines[0] < rate < 2 * lines[-1])
    if level == 2:
        return Draft("x reconstructed", signal=total((first, waves[0]), (second, waves[1])), fs=unit * rate)
    signal = f"({total((first, ''), (2 * abs(second), _wave(unit * low)))}) {_wave(unit * high)}"
    return Draft("nyquist_rate_hz x reconstructed", signal=signal, fs=unit * rate)


def resample(dice: Dice, level: int) -> Draft:
    """A list; sinusoids and a compressor; sinusoids and a rational factor, with the filter."""
    if level == 1:
        up, down = dice.pick([(1, 2), (1, 3), (2, 1), (3, 1)])
        values, origin = dice.samples(3 if up > 1 else 7, 9), dice.between(0, 2)
        require(all(values))
        return Draft("y", x=listed(values, origin), up=up, down=down, filter=False)
    low, high = sorted(dice.several(_SHARES, 2))
    x = total((dice.between(1, 5), tone(low)), (dice.nonzero(4), tone(high, kind=dice.pick(["cos", "sin"]))))
    if level == 2:
        down = dice.between(2, 4)
        folded = {min(each * down % 2, -each * down % 2) for each in (low, high)}
        require(len(folded) == 2 and not folded & {0, 1} and low * down < 1)
        return Draft("y aliased", x=x, down=down, filter=False)
    up, down = dice.several(range(2, 6), 2)
    require(math.gcd(up, down) == 1 and low < Fraction(up, down) != high)
    return Draft("cutoff gain y", x=x, up=up, down=down)


def _quantizer(dice: Dice, level: int) -> Draft:
    """Samples to round; the noise and the SNR; the bits for an SNR, and the noise through a system."""
    scale = dice.pick((1, 2, 4, 5, 8, 10))
    if level == 1:
        bits = dice.between(3, 4)
        steps = 2 ** (bits - 1)
        x = [Fraction(each * scale, 20) for each in dice.several(range(-19, 18), 4)]
        require(all(each * steps / scale % 1 not in (0, 0.5) for each in x))
        return Draft("step quantized", bits=bits, full_scale=scale, x=listed(map(decimal, x)))
    rms = decimal(scale * dice.pick(fractions("1/10 1/8 1/5 1/4 3/10 2/5")))
    if level == 2:
        return Draft("step noise_variance snr_db", bits=dice.between(4, 16), full_scale=scale, rms=rms)
    system = equation([dice.between(1, 3)], [1, -dice.poles(1)[0]])
    return Draft(
        "bits output_noise_variance", snr=dice.between(25, 60), full_scale=scale, rms=rms, system=system
    )


def quantize(dice: Dice, level: int) -> Draft:
    return _quantizer(dice, level).given(
        "The bits include the sign. The range is from minus the full scale to plus it, and 0 is a level."
    )


def hold(dice: Dice, level: int) -> Draft:
    """The droop at a frequency; the response too; the filter that undoes it too."""
    rate = dice.pick((1, 2, 4, 5, 6, 8, 10, 12, 16, 20, 24, 25, 32, 40, 48, 50)) * dice.pick((200, 1000))
    at = rate * dice.between(6, 19) // 40
    ask = ["droop_db", "H droop_db", "compensation droop_db"][level - 1]
    return Draft(ask, fs=f"{rate} Hz", at=f"{at} Hz").given(
        "The droop is the loss against the gain at 0, in dB. The compensating filter undoes the delay too."
    )


GENERATORS: dict[str, Generator] = {
    "sample": sample,
    "resample": resample,
    "quantize": quantize,
    "hold": hold,
}
