"""Problems on the z-transform."""

from __future__ import annotations

from fractions import Fraction

from symdsp.classroom.generators import text
from symdsp.classroom.generators.draft import INSIDE, OUTSIDE, Dice, Draft, Generator, fractions, require
from symdsp.classroom.generators.polynomials import (
    Number,
    Ratio,
    plus,
    summed,
    tidy,
    times,
    value,
    with_roots,
)
from symdsp.classroom.generators.text import anticausal, causal, factors, in_delays, over, product, total

# Twice the cosine of each of these shares of pi is whole.
_TWICE_COSINE = {Fraction(1, 3): 1, Fraction(1, 2): 0, Fraction(2, 3): -1}


def ztransform(dice: Dice, level: int) -> Draft:
    """One pair from the table; two, on either side; then the properties."""
    near, far = dice.poles(2, INSIDE + OUTSIDE)
    first, second = dice.between(1, 6), dice.nonzero(5)
    if level == 1:
        delay = dice.between(0, 3)
        x = total(
            (first * dice.sign(), dice.pick([causal(near, delay), causal(far, delay), anticausal(far)]))
        )
    elif level == 2:
        require(tidy(with_roots([near, far])))
        x = total((first, causal(near)), (second, dice.pick([causal(far), anticausal(far)])))
    else:
        wave = text.tone(dice.pick(_TWICE_COSINE), kind=dice.pick(["cos", "sin"]))
        shapes = [
            f"({total((first, 'n'), (second, ''))}) {causal(near)}",
            total((first, f"n {anticausal(far)}")),
            total((first, f"n {causal(near, dice.between(1, 3))}")),
            total((first, product(text.power(abs(near)), wave, "u[n]"))),
            total((first, f"{text.grouped(dice.pick(INSIDE))}^|{text.index(dice.between(-2, 2))}|")),
        ]
        x = dice.pick(shapes)
    return Draft("X roc", x=x)


def simple_poles(dice: Dice, poles: list[Fraction]) -> Ratio:
    """A sum of first-order fractions with whole residues."""
    fraction = summed(([dice.nonzero(5)], [1, -pole]) for pole in poles)
    require(tidy(*fraction) and fraction[0][0] > 0)
    return fraction


def _improper(dice: Dice, poles: list[Fraction]) -> Ratio:
    fraction = summed([simple_poles(dice, poles), ([dice.nonzero(4)], [1])])
    require(tidy(*fraction) and fraction[0][0] > 0)
    return fraction


def _double_pole(dice: Dice, double: Fraction, single: Fraction) -> str:
    above = plus([dice.nonzero(3)], times([dice.nonzero(3)], [1, -double]))
    top, _ = summed([(above, with_roots([double] * 2)), ([dice.nonzero(4)], [1, -single])])
    require(tidy(top) and top[0] > 0)
    return over(in_delays(top), factors([double, double, single]))


def _complex_pair(dice: Dice) -> tuple[str, Fraction]:
    """The transform of a damped cosine and an exponential, and its largest pole."""
    radius, pole = dice.pick(fractions("1/3 1/2 2/3 1 2")), dice.poles(1)[0]
    middle = radius * dice.pick(_TWICE_COSINE.values())
    pair: list[Number] = [1, -middle, radius**2]
    top, _ = summed([(times([2 * dice.nonzero(3)], [1, -middle / 2]), pair), ([dice.nonzero(4)], [1, -pole])])
    require(tidy(top) and top[0] > 0)
    return over(in_delays(top), f"{factors([pole])}({in_delays(pair)})"), max(radius, abs(pole))


def inverse_z(dice: Dice, level: int) -> Draft:
    """Two poles, factored and causal; to be factored, in any ROC; improper, repeated or complex."""
    near, far = dice.poles(2, (*INSIDE, Fraction(1), *OUTSIDE))
    outside, between, inside = text.ring(far, None), text.ring(near, far), text.ring(None, near)
    if level == 1:
        top, _ = simple_poles(dice, [near, far])
        return Draft("x", X=over(in_delays(top), factors([near, far])), roc=outside)
    if level == 2:
        X = dice.pick([text.ratio, text.ratio_in_z])(simple_poles(dice, [near, far]))
        stable = ["stable"] * (abs(near) < 1 < abs(far))
        return Draft("x", X=X, roc=dice.pick([between, between, inside, *stable]))
    kind, roc = dice.between(1, 3), dice.pick([outside, between])
    if kind == 1:
        return Draft("x", X=text.ratio(_improper(dice, [near, far])), roc=roc)
    if kind == 2:
        return Draft("x", X=_double_pole(dice, near, far), roc=roc)
    X, largest = _complex_pair(dice)
    return Draft("x", X=X, roc=text.ring(largest, None))


def partial_fractions(dice: Dice, level: int) -> Draft:
    """Two poles, factored; improper, to be factored; three poles or a double one."""
    sizes = (*INSIDE, Fraction(1), *OUTSIDE)
    poles = dice.poles(3 if level == 3 and dice.coin() else 2, sizes)
    if level == 2:
        X = text.ratio(_improper(dice, poles))
    elif level == 3 and len(poles) == 2:
        X = _double_pole(dice, *dice.several(poles, 2))
    else:
        X = over(in_delays(simple_poles(dice, poles)[0]), factors(poles))
    return Draft("expansion", X=X)


def limits(dice: Dice, level: int) -> Draft:
    """Factored; with the pole at 1 to be found; third order, where there may be no final value."""
    poles = [Fraction(1), *dice.poles(1 + (level == 3))]
    if level == 3 and dice.between(1, 3) == 1:
        poles[2] = dice.pick(fractions("-1 2 -2 3/2"))
    top = [dice.between(1, 6), *(dice.nonzero(5) for _ in range(level > 1, len(poles) - (level == 1)))]
    bottom = with_roots(poles)
    require(all(value(top, 1 / pole) for pole in poles) and tidy(bottom))
    require(tidy([value(top, 1) / value(with_roots(poles[1:]), 1)], below=5))
    if level == 1:
        return Draft("initial final", X=over(in_delays(top), factors(poles)))
    return Draft("initial final", X=dice.pick([text.ratio, text.ratio_in_z])((top, bottom)))


GENERATORS: dict[str, Generator] = {
    "ztransform": ztransform,
    "inverse-z": inverse_z,
    "partial-fractions": partial_fractions,
    "limits": limits,
}
