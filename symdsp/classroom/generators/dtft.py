"""Problems on the DTFT and the frequency response."""

from __future__ import annotations

from fractions import Fraction

from symdsp.classroom.generators import text
from symdsp.classroom.generators.draft import INSIDE, Dice, Draft, Generator, fractions, require
from symdsp.classroom.generators.polynomials import Polynomial
from symdsp.classroom.generators.text import angle, anticausal, causal, equation, index, listed, step, total
from symdsp.classroom.generators.ztransform import simple_poles

_EDGES = fractions("1/6 1/5 1/4 1/3 2/5 1/2 2/3 3/4")


def _delay(samples: int) -> str:
    return f"e^({total((-samples, 'jw'))})" if samples else ""


def _in_phasors(polynomial: Polynomial, first: int = 0) -> str:
    return total(*((c, _delay(k)) for k, c in enumerate(polynomial, first)))


def dtft(dice: Dice, level: int) -> Draft:
    """A list or an exponential; a pulse or a two-sided sequence; one that needs a property."""
    pole, size, delay = dice.poles(1)[0], dice.between(1, 6), dice.between(0, 3)
    if level == 1:
        shapes = [listed(dice.samples(3), dice.between(0, 2)), total((size, causal(pole, delay)))]
    elif level == 2:
        shapes = [
            total((size, step(-delay)), (-size, step(dice.between(3, 8)))),
            total((size, f"{text.grouped(abs(pole))}^|{index(delay)}|")),
            total((size, causal(pole)), (dice.nonzero(4), anticausal(dice.pick((2, 3, 4, -2))))),
        ]
    else:
        wave = text.tone(dice.pick(fractions("1/3 1/2 2/3")), kind=dice.pick(["cos", "sin"]))
        shapes = [
            f"({total((size, 'n'), (dice.nonzero(3), ''))}) {causal(pole)}",
            total((size, f"{text.power(abs(pole))} {wave} u[n]")),
            total((size, f"n {causal(pole, delay)}")),
        ]
    return Draft("X", x=dice.pick(shapes))


def inverse_dtft(dice: Dice, level: int) -> Draft:
    """Coefficients to read off; a ratio; an ideal band, delayed."""
    if level == 1:
        first, second = dice.several(range(1, 5), 2)
        wave = f"{dice.pick(['cos', 'j sin'])}({total((first, 'w'))})"
        return Draft(
            "x",
            X=total((dice.between(1, 5), ""), (2 * dice.nonzero(3), wave), (dice.nonzero(4), _delay(second))),
        )
    if level == 2:
        return Draft("x", X=text.over(*map(_in_phasors, simple_poles(dice, dice.poles(2)))))
    low, high = map(angle, sorted(dice.several(_EDGES, 2)))
    band = dice.pick([f"|w| < {high}", f"{low} < |w| < {high}"])
    return Draft("x", X=f"{total((dice.between(1, 4), _delay(dice.between(0, 5))))} for {band}")


def frequency_response(dice: Dice, level: int) -> Draft:
    """First order; an FIR system with linear phase; gain, phase and delay at one frequency."""
    if level == 2:
        half, sign = dice.samples(dice.between(2, 3)), dice.sign()
        middle = dice.pick([[], [dice.between(1, 5) * (sign > 0)]])
        taps = [*half, *middle, *(sign * each for each in reversed(half))]
        return Draft("magnitude group_delay linear_phase_type", system=f"h[n] = {listed(taps)}")
    pole, top = dice.poles(1, INSIDE)[0], [dice.between(1, 4), dice.between(-3, 3)]
    require(top[1] != -pole * top[0])
    if level == 1:
        return Draft("H magnitude", system=equation(top, [1, -pole]))
    require(top[1])
    at = angle(Fraction(dice.pick((2, 3, 4)), 6))
    return Draft("magnitude phase group_delay", system=equation(top, [1, -pole]), at=at)


GENERATORS: dict[str, Generator] = {
    "dtft": dtft,
    "inverse-dtft": inverse_dtft,
    "frequency-response": frequency_response,
}
