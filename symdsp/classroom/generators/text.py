"""Type a problem as a textbook prints it."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction

from symdsp.classroom.generators.polynomials import Number, Polynomial, Ratio

Term = tuple[Number, str]


def total(*terms: Term) -> str:
    """A sum of multiples, without the terms that are zero."""
    text = ""
    for factor, body in terms:
        if factor:
            size = abs(Fraction(factor))
            shown = str(size) if not body else "" if size == 1 else f"{grouped(size)} "
            text += f" {'-' if factor < 0 else '+'} {shown}{body}"
    return ("-" if text.startswith(" -") else "") + text[3:] or "0"


def grouped(number: Number) -> str:
    return str(number) if number >= 0 and number.denominator == 1 else f"({number})"


def product(*factors: str) -> str:
    return " ".join(filter(None, factors))


def index(delay: int = 0, name: str = "n") -> str:
    return total((1, name), (-delay, "")).replace(" ", "")


def power(base: Number, delay: int = 0) -> str:
    """Empty for a base of 1."""
    return "" if base == 1 else f"{grouped(base)}^" + (f"({index(delay)})" if delay else "n")


def step(delay: int = 0) -> str:
    return f"u[{index(delay)}]"


def causal(base: Number, delay: int = 0) -> str:
    return product(power(base, delay), step(delay))


def anticausal(base: Number) -> str:
    return product(power(base), "u[-n-1]")


def angle(share: Number, variable: str = "") -> str:
    """That share of pi, times the variable."""
    top = total((share.numerator, product("pi", variable)))
    return top if share.denominator == 1 else f"{top}/{share.denominator}"


def tone(share: Number, phase: Number = 0, kind: str = "cos", variable: str = "n") -> str:
    offset = f" {'-' if phase < 0 else '+'} {angle(abs(Fraction(phase)))}" if phase else ""
    return f"{kind}({angle(share, variable)}{offset})"


def listed(values: Iterable[object], origin: int = 0) -> str:
    """`origin` is the place of n = 0."""
    return "{" + ", ".join(f"{'↑' * (place == origin > 0)}{x}" for place, x in enumerate(values)) + "}"


def decimal(number: Number) -> str:
    return f"{float(number):.10g}"


def in_delays(polynomial: Polynomial) -> str:
    return total(*((c, f"z^-{k}" if k else "") for k, c in enumerate(polynomial)))


def descending(polynomial: Polynomial, variable: str = "z") -> str:
    """The first coefficient goes with the highest power."""
    names = ["", variable, *(f"{variable}^{k}" for k in range(2, len(polynomial)))]
    return total(*zip(polynomial, reversed(names[: len(polynomial)]), strict=True))


def factors(roots: Iterable[Number], variable: str = "z^-1") -> str:
    """1 - r z^-1 for each root, or z - r in another variable."""
    roots = list(roots)
    return "".join(
        f"({in_delays([1, -root]) if variable == 'z^-1' else descending([1, -root], variable)})"
        + (f"^{roots.count(root)}" if roots.count(root) > 1 else "")
        for root in dict.fromkeys(roots)
    )


def over(top: str, bottom: str) -> str:
    return f"({top})/({bottom})" if " " in top else f"{top}/({bottom})"


def ratio(fraction: Ratio) -> str:
    return over(*map(in_delays, fraction))


def ratio_in_z(fraction: Ratio) -> str:
    """The same function of z, in positive powers."""
    size = max(map(len, fraction))
    return over(*(descending([*each, *[0] * (size - len(each))]) for each in fraction))


def delayed(polynomial: Polynomial, name: str) -> list[Term]:
    return [(c, f"{name}[{index(k)}]") for k, c in enumerate(polynomial)]


def equation(b: Polynomial, a: Polynomial) -> str:
    return f"{total(*delayed(a, 'y'))} = {total(*delayed(b, 'x'))}"


def ring(inner: Number | None, outer: Number | None) -> str:
    if inner is None or outer is None:
        return f"|z| < {abs(outer)}" if outer else f"|z| > {abs(inner or Fraction())}"
    return f"{abs(inner)} < |z| < {abs(outer)}"
