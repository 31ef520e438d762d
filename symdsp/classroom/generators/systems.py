"""Problems on LTI systems and difference equations."""

from __future__ import annotations

from fractions import Fraction

from symdsp.classroom.generators import text
from symdsp.classroom.generators.draft import INSIDE, OUTSIDE, Dice, Draft, Generator, fractions, require
from symdsp.classroom.generators.polynomials import Number, tidy, times, value, with_roots
from symdsp.classroom.generators.text import causal, equation, factors, in_delays, over, total
from symdsp.classroom.generators.ztransform import simple_poles

_ROOTS = fractions("1/4 1/3 1/2 2/3 3/4 2 3")


def _residues(top: list[Number], poles: list[Fraction]) -> list[Fraction]:
    return [value(top, 1 / p) / value(with_roots(q for q in poles if q != p), 1 / p) for p in poles]


def _require_tidy_fractions(top: list[Number], poles: list[Fraction], below: int = 3) -> None:
    require(len(set(poles)) == len(poles))
    residues = _residues(top, poles)
    require(all(residues) and tidy(residues, below=below) and tidy(top))


def system(dice: Dice, level: int) -> Draft:
    """First order; second order; second order and stable, but not causal."""
    if level == 1:
        pole = dice.poles(1, INSIDE + OUTSIDE)[0]
        top: list[Number] = [dice.between(1, 5), dice.between(-4, 4)]
        _require_tidy_fractions(top, [pole])
        return Draft("H h stable", system=equation(top, [1, -pole]), roc="causal")
    if level == 2:
        fraction = simple_poles(dice, dice.poles(2, INSIDE + OUTSIDE))
        return Draft("H poles zeros h stable", system=equation(*fraction), roc="causal")
    fraction = simple_poles(dice, [*dice.poles(1), *dice.poles(1, OUTSIDE)])
    return Draft("roc h step_response", system=equation(*fraction), roc="stable")


def inverse_system(dice: Dice, level: int) -> Draft:
    """One zero; two; one outside the unit circle, and a stable inverse."""
    gain = dice.pick(fractions("1 1 2 3 4 1/2 1/3"))
    zeros = dice.poles(1 if level == 1 else 2) if level < 3 else [*dice.poles(1), *dice.poles(1, OUTSIDE)]
    poles = dice.poles(1)
    top, bottom = times([gain], with_roots(zeros)), with_roots(poles)
    _require_tidy_fractions(times([1 / gain], bottom), zeros, below=4)
    require(tidy(top))
    if level == 1:
        return Draft("H h", system=f"H(z) = {text.ratio((top, bottom))}", inverse_roc="causal")
    if level == 2:
        return Draft("H h", system=equation(top, bottom), inverse_roc="causal")
    return Draft("roc h", system=f"H(z) = {over(in_delays(top), factors(poles)[1:-1])}", inverse_roc="stable")


def response(dice: Dice, level: int) -> Draft:
    """First order and a causal input; second order; an FIR system and sinusoids that hold for all n."""
    size = dice.between(1, 6)
    if level == 3:
        edge, middle = dice.between(1, 3), dice.nonzero(4)
        share = dice.pick(fractions("1/3 1/2 2/3"))
        require(middle + 2 * edge and middle + edge * (3 - 6 * share))
        wave = text.tone(share, dice.pick(fractions("0 1/4 -1/6 1/3")), dice.pick(["cos", "sin"]))
        x = total((dice.between(1, 4), ""), (size, wave), (dice.between(0, 2), "(-1)^n"))
        return Draft("y", system=equation([edge, middle, edge], [1]), x=x)
    poles, base = dice.poles(level), dice.pick([Fraction(1), *dice.poles(2)])
    top: list[Number] = [dice.between(1, 3), dice.between(-2, 2)]
    _require_tidy_fractions(times([size], top), [*poles, base])
    require(tidy(with_roots(poles)))
    return Draft("y", system=equation(top, with_roots(poles)), x=total((size, causal(base))), roc="causal")


def difference(dice: Dice, level: int) -> Draft:
    """First order; second order; second order with a double root, or an input at a root."""
    roots = dice.poles(min(level, 2), _ROOTS)
    base = dice.pick([Fraction(1), *dice.poles(1, _ROOTS)])
    require(base not in roots)
    if level == 3 and dice.coin():
        roots[1] = roots[0]
    elif level == 3:
        base = dice.pick(roots)
    a, size = with_roots(roots), dice.between(1, 6)
    # The constants of the answer are chosen whole, and the conditions follow from them.
    particular = size / value(with_roots(root for root in roots if root != base), 1 / base)
    constants = [dice.nonzero(4) for _ in roots]

    def y(n: int) -> Fraction:
        forced = particular * base**n * (n if base in roots else 1)
        modes = [root**n * (n if root in roots[:k] else 1) for k, root in enumerate(roots)]
        return forced + sum(c * mode for c, mode in zip(constants, modes, strict=True))

    past = [y(-k) for k in range(1, len(roots) + 1)]
    require(tidy(a) and tidy([particular], below=2) and tidy(past, below=2, above=16) and any(past))
    return Draft(
        "y zero_input zero_state" if level == 1 else "y",
        equation=equation([1], a),
        x=total((size, causal(base))),
        initial=", ".join(f"y[-{k}] = {each}" for k, each in enumerate(past, 1)),
    )


GENERATORS: dict[str, Generator] = {
    "system": system,
    "inverse-system": inverse_system,
    "response": response,
    "difference": difference,
}
