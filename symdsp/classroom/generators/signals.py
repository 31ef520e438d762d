"""Problems on sequences, convolution and the properties of systems."""

from __future__ import annotations

import math
from fractions import Fraction

from symdsp.classroom.generators import text
from symdsp.classroom.generators.draft import INSIDE, OUTSIDE, Dice, Draft, Generator, fractions, require
from symdsp.classroom.generators.polynomials import tidy
from symdsp.classroom.generators.text import anticausal, causal, index, listed, product, step, tone, total

_SHARES = fractions("1/2 1/3 2/3 1/4 3/4 1/5 2/5 3/5 1/6 5/6 2/7 1/8 3/8")
_LAG = "The correlation is $r[n] = sum(x[k] y[k-n], k=-oo..oo)$."


def short_list(dice: Dice, count: int) -> str:
    """With n = 0 anywhere but at its start."""
    return listed(dice.samples(count), dice.between(1, count - 1))


def signal(dice: Dice, level: int) -> Draft:
    """A list; an endless sequence; a sum of sinusoids."""
    if level == 1:
        count = dice.between(3, 5)
        values, origin = dice.samples(count, 6), dice.between(0, count - 1)
        require(2 * origin != count - 1 or values[::-1] not in (values, [-x for x in values]))
        return Draft("energy even odd", x=listed(values, origin))
    first, second = dice.several(_SHARES, 2)
    size, other = dice.between(1, 6), dice.between(1, 5)
    if level == 2:
        pole, delay = dice.poles(1)[0], dice.between(0, 3)
        shapes = [
            total((size, causal(pole, delay))),
            total((size, anticausal(1 / pole))),
            total((size, f"{text.grouped(abs(pole))}^|{index(delay)}|")),
            total((size, f"{tone(first)} {step()}")),
            total((size, step()), (dice.sign() * other, step(delay + 1))),
        ]
        return Draft("energy power kind", x=dice.pick(shapes))
    require(math.lcm(first.denominator, second.denominator) <= 30)
    phase = dice.pick(fractions("0 1/3 1/4 -1/6"))
    x = total(
        (dice.between(0, 3), ""), (size, tone(first, phase)), (dice.sign() * other, tone(second, kind="sin"))
    )
    return Draft("period power", x=x)


def convolve(dice: Dice, level: int) -> Draft:
    """Two lists; two causal exponentials; an exponential with a pulse, a ramp or a left-sided one."""
    if level == 1:
        return Draft("y", x=short_list(dice, dice.between(3, 4)), h=listed(dice.samples(3, 3)))
    near, far = dice.poles(2, (*INSIDE, Fraction(1), Fraction(2)))
    size, delay = dice.between(1, 6), dice.between(0, 2)
    require(tidy([size * near / (far - near)], below=3))
    h = total((size, causal(near)))
    if level == 2:
        return Draft("y", x=causal(far, delay), h=h)
    require(abs(near) < 1 and tidy([size / (1 - near)], below=3))
    end = delay + dice.between(3, 5)
    pulses = [f"{step(delay)} - {step(end)}"] * 3 * tidy([near**end], below=81)
    return Draft("y", x=dice.pick([*pulses, anticausal(far), f"n {causal(far)}"]), h=h)


def correlate(dice: Dice, level: int) -> Draft:
    """A list with itself; two lists; two exponentials."""
    if level == 1:
        return Draft("r", x=listed(dice.samples(dice.between(3, 4), 5)))
    if level == 2:
        return Draft("r", x=short_list(dice, 4), y=listed(dice.samples(3), dice.between(0, 2))).given(_LAG)
    first, second = dice.several(dice.poles(2), 2)
    size = dice.between(1, 9)
    require(tidy([size / (1 - first * second)], below=5))
    return Draft("r", x=total((size, causal(first))), y=causal(second, dice.between(0, 2))).given(_LAG)


def _plain_rule(dice: Dice) -> str:
    """It lacks linearity, time invariance, or neither."""
    x, other = (f"x[{index(delay)}]" for delay in dice.several((0, 0, 0, 1, 2, 3, -1, -2), 2))
    first, second = dice.between(1, 5), dice.nonzero(5)
    require(x != other)
    shapes = [(second, other), (second, ""), (second, f"n {other}"), (second, f"{other}^2")]
    return (
        total((first, x), dice.pick(shapes))
        if dice.coin()
        else total((first, dice.pick([f"n {x}", f"{x}^2", f"|{x}|"])), (dice.pick((0, second)), ""))
    )


def _harder_rule(dice: Dice) -> str:
    """A gain that varies, a change of the time axis, or a function of the input."""
    delay = dice.pick((0, 0, 1, 2, -1, -2))
    x = f"x[{index(delay)}]"
    shapes = [
        product(tone(dice.pick(_SHARES)), x),
        product(text.power(dice.pick(INSIDE)), dice.pick(["", "u[n]"]), x),
        f"{x} {step(dice.between(0, 3))}",
        f"x[{total((dice.pick((2, 3, -1)), 'n'), (-delay, '')).replace(' ', '')}]",
        f"{x} x[{index(delay + dice.between(1, 3))}]",
        dice.pick([f"cos({x})", f"e^({x})", f"n {x}^2"]),
    ]
    return total((dice.between(1, 5), dice.pick(shapes)))


def _system_with_memory(dice: Dice) -> str:
    """An impulse response, or a running sum."""
    pole, delay, size = dice.poles(1, INSIDE + OUTSIDE)[0], dice.between(-3, 3), dice.between(1, 4)
    shapes = [
        f"h[n] = {total((size, product(text.power(pole), step(delay))))}",
        f"h[n] = {total((size, product(text.power(pole), f'u[{delay or 1}-n]')))}",
        f"h[n] = {total((size, causal(dice.poles(1)[0])), (dice.sign(), anticausal(pole)))}",
        f"y[n] = {total((size, f'sum(x[k], k=-oo..{index(delay)})'))}",
        f"y[n] = {total((size, f'sum(x[k], k={index(delay + dice.between(3, 6))}..{index(delay)})'))}",
        f"y[n] = {total((size, f'sum(k x[k], k={index(delay + dice.between(2, 4))}..{index(delay)})'))}",
    ]
    return dice.pick(shapes)


def classify(dice: Dice, level: int) -> Draft:
    if level == 1:
        return Draft("linear time_invariant causal memoryless", system=f"y[n] = {_plain_rule(dice)}")
    if level == 2:
        return Draft("linear time_invariant causal stable", system=f"y[n] = {_harder_rule(dice)}")
    return Draft("time_invariant causal stable", system=_system_with_memory(dice))


GENERATORS: dict[str, Generator] = {
    "signal": signal,
    "convolve": convolve,
    "correlate": correlate,
    "classify": classify,
}
