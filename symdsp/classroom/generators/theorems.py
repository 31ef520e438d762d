"""Problems on the properties of the transforms."""

from __future__ import annotations

from symdsp.classroom.generators.draft import Dice, Draft, Generator, fractions, require
from symdsp.classroom.generators.polynomials import tidy
from symdsp.classroom.generators.text import causal, listed, total


def theorem(dice: Dice, level: int) -> Draft:
    """A shift or a scaling; a reversal, a ramp or a convolution; a property of the DFT, or Parseval's."""
    pole, other = dice.several(dice.poles(2), 2)
    size = dice.between(1, 6)
    x = total((size, causal(pole)))
    if level == 1 and dice.coin():
        return Draft("result", name="shift", x=x, by=dice.nonzero(4))
    if level == 1:
        return Draft("result", name="scaling", x=x, by=str(dice.pick(fractions("2 3 -1 -2 1/2 1/3"))))
    if level == 2:
        name = dice.pick(["reversal", "differentiation", "convolution"])
        if name == "convolution":
            return Draft("result", name=name, x=x, y=causal(other))
        return Draft("result", name=name, x=total((size, causal(pole, dice.between(0, 2)))))
    name = dice.pick(["shift", "frequency-shift", "convolution", "parseval"])
    if name == "parseval":
        require(tidy([size / (1 - pole * other)]))
        return Draft("result", name=name, x=x, y=causal(other))
    return Draft(
        "result",
        name=name,
        transform="dft",
        x=listed(dice.samples(4)),
        y=listed(dice.samples(4, 2)) if name == "convolution" else None,
        by=None if name == "convolution" else dice.between(1, 3),
        N=4,
    )


GENERATORS: dict[str, Generator] = {"theorem": theorem}
