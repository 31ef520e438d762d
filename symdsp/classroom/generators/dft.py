"""Problems on the DFT and its fast algorithms."""

from __future__ import annotations

from fractions import Fraction

from symdsp.classroom.generators.draft import Dice, Draft, Generator, require
from symdsp.classroom.generators.signals import short_list
from symdsp.classroom.generators.text import angle, index, listed, tone, total

Gaussian = tuple[int, int]


def _complex_list(values: list[Gaussian]) -> str:
    return listed(total((real, ""), (imaginary, "j")).replace(" j", "j") for real, imaginary in values)


def _spectrum(x: list[Gaussian]) -> list[Gaussian]:
    """The DFT of 4 points, or of 8 whose odd samples repeat after 4, so that no √2 comes in."""

    def turned(sample: Gaussian, quarters: int) -> Gaussian:
        real, imaginary = sample
        return [(real, imaginary), (imaginary, -real), (-real, -imaginary), (-imaginary, real)][quarters % 4]

    size = len(x)
    rows = [
        [turned(x[n], 4 * k * n // size) for n in range(size) if 4 * k * n % size == 0] for k in range(size)
    ]
    return [(sum(real for real, _ in row), sum(imaginary for _, imaginary in row)) for row in rows]


def _real(values: list[int]) -> list[Gaussian]:
    return [(each, 0) for each in values]


def _eight_without_surds(dice: Dice) -> list[int]:
    x = dice.samples(8, 3)
    x[1], x[3] = x[5], x[7]
    require(x[:4] != x[4:] and x.count(0) < 4)
    return x


def _sinusoids(dice: Dice, size: int, variable: str = "n") -> str:
    """A constant and two sinusoids, each on a bin."""
    first, second = (Fraction(2 * k, size) for k in dice.several(range(1, (size + 1) // 2), 2))
    return total(
        (dice.between(0, 3), ""),
        (dice.between(1, 6), tone(first, variable=variable)),
        (dice.nonzero(4), tone(second, kind="sin", variable=variable)),
    )


def dft(dice: Dice, level: int) -> Draft:
    """Four points; a short list padded to 6 or 8; sinusoids on the bins."""
    if level == 1:
        return Draft("X", x=listed(dice.samples(4, 6)))
    if level == 2:
        return Draft("X", x=listed(dice.samples(dice.between(3, 4))), N=dice.pick((6, 8)))
    size = dice.pick((6, 8, 10, 12))
    return Draft("X", x=_sinusoids(dice, size), N=size)


def idft(dice: Dice, level: int) -> Draft:
    """Four points of a real sequence; of a complex one; a formula in k."""
    if level < 3:
        x = list(zip(dice.samples(4, 6 // level), dice.samples(4, 2) if level == 2 else [0] * 4, strict=True))
        return Draft("x", X=_complex_list(_spectrum(x)))
    size = dice.pick((5, 6, 8, 10))
    delay, other = dice.several(range(1, size), 2)
    require(2 * other < size)
    X = total(
        (dice.between(1, 5), ""),
        (dice.nonzero(4), f"e^(-j {angle(Fraction(2 * delay, size), 'k')})"),
        (2 * dice.nonzero(3), tone(Fraction(2 * other, size), variable="k")),
    )
    return Draft("x", X=X, N=size)


def dfs(dice: Dice, level: int) -> Draft:
    """A period of 4; of 3 or 6, around n = 0; sinusoids."""
    if level == 1:
        draft = Draft("X", x=listed(dice.samples(4, 6)), N=4)
    elif level == 2:
        draft = Draft("X", x=listed(dice.samples(3, 6), 1), N=dice.pick((3, 6)))
    else:
        draft = Draft("X", x=_sinusoids(dice, dice.pick((5, 6, 8, 10, 12))))
    return draft.given("The coefficients are sums over one period, with no factor $1/N$.")


def fft(dice: Dice, level: int) -> Draft:
    """Four points; eight, with whole results; any eight, or six by mixed radix."""
    method = dice.pick(["dit", "dif"])
    if level < 3:
        return Draft(
            "X", x=listed(dice.samples(4, 6) if level == 1 else _eight_without_surds(dice)), method=method
        )
    if dice.between(1, 3) == 1:
        return Draft("X", x=listed(dice.samples(6)), method="mixed-radix")
    x = dice.samples(8)
    require(x[1] != x[5] and x[3] != x[7])
    return Draft("X", x=listed(x), method=method)


def ifft(dice: Dice, level: int) -> Draft:
    """Four points of a real sequence; of a complex one; eight points."""
    real = _eight_without_surds(dice) if level == 3 else dice.samples(4, 6 // level)
    x = list(zip(real, dice.samples(4, 2), strict=True)) if level == 2 else _real(real)
    return Draft("x", X=_complex_list(_spectrum(x)), method=dice.pick(["dit", "dif"]))


def circular_convolve(dice: Dice, level: int) -> Draft:
    """Equal lengths; unequal ones, with some of the linear result wrapped round; impulses and a formula."""
    if level == 1:
        size = dice.between(3, 4)
        return Draft("y", x=listed(dice.samples(size)), h=listed(dice.samples(size, 3)))
    if level == 2:
        size = dice.between(5, 6)
        return Draft("y", x=listed(dice.samples(5)), h=listed(dice.samples(size - 2, 3)), N=size)
    size = dice.between(6, 8)
    ramp = total((dice.between(1, 2), "n"), (dice.nonzero(4), ""))
    impulses = total(
        *((dice.nonzero(3), f"delta[{index(k)}]") for k in sorted(dice.several(range(1, size), 2)))
    )
    return Draft(
        "y", x=f"{ramp} for 0 <= n <= {size - 2}", h=dice.pick([impulses, short_list(dice, 3)]), N=size
    )


def chirp(dice: Dice, level: int) -> Draft:
    """Steps of π/2; of π/3; of π/4, from a start that is not 0."""
    spacing = Fraction(1, level + 1)
    start = spacing * dice.between(level > 1, level + 1)
    x = listed(dice.samples(2 + (level > 1), 9 if level == 1 else 4))
    return Draft("X", x=x, start=angle(start), step=angle(spacing), M=dice.between(2 + (level > 2), 3))


GENERATORS: dict[str, Generator] = {
    "dft": dft,
    "idft": idft,
    "dfs": dfs,
    "fft": fft,
    "ifft": ifft,
    "circular-convolve": circular_convolve,
    "chirp": chirp,
}
