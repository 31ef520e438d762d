"""From a specification to the order and the analog cutoff."""

from __future__ import annotations

import math
from dataclasses import dataclass

from flint import arb

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import LimitExceeded, Refused
from symdsp.base.limits import DEGREE
from symdsp.derivation.record import Equation
from symdsp.topics.iir.desk import Desk, decimal, real
from symdsp.topics.iir.request import Request
from symdsp.topics.iir.sampled_roots import MOST_SAMPLED_POLES
from symdsp.topics.specification import angle

_TIE = 1e-12  # an order this close above a whole number is that number
_LETTERS = {"wp": "p", "ws": "s", "cutoff": "c"}


@dataclass(frozen=True)
class Size:
    order: int
    exact: arb | None
    cutoffs: tuple[arb, ...]


def width_name(request: Request, letter: str) -> str:
    """What the prototype's frequency scales with: an edge, or the width between a pair of them."""
    return f"B_{letter}" if request.is_double else f"Omega_{letter}"


def find_size(desk: Desk, request: Request) -> Size:
    _analog_edges(desk, request)
    _levels(desk, request)
    if request.is_double:
        _widths(desk, request)
    order, exact = _order(desk, request)
    if request.anchor != "cutoff":
        _cutoff(desk, request, order)
    names = ("Omega_c1", "Omega_c2") if request.is_double else ("Omega_c",)
    return Size(order, exact, tuple(desk[name] for name in names))


def _analog_edges(desk: Desk, request: Request) -> None:
    period = desk["T"]
    lines = []
    for edge in request.edges.rising:
        omega = real(edge.exact)
        name = "Omega_" + edge.symbol.name.removeprefix("w").removeprefix("_")
        written = {"w": edge.symbol, "v": edge.node, "T": request.period}
        if request.is_bilinear:
            forms = "(2/T) tan(@w/2)", "@c tan(@half)"
            value = 2 / period * (omega / 2).tan()
            lines.append(
                desk.let(name, value, *forms, c=2 / request.period, half=angle(edge.exact / 2), **written)
            )
        else:
            lines.append(desk.let(name, omega / period, "@w/T", "@v/@T", **written))
    if request.is_bilinear:
        sentence = (
            "The bilinear transformation will warp the frequency axis. Prewarp each edge, so that it lands "
            "where it is wanted. Here $T = @T$, though any $T$ gives the same $H(z)$."
        )
    else:
        sentence = (
            "If aliasing is small, sampling only scales frequency: $omega = Omega T$. Here $T = @T$, though "
            "any $T$ gives the same $H(z)$."
        )
    desk.step("prewarp" if request.is_bilinear else "analog-edges", sentence, *lines, T=request.period)


def _levels(desk: Desk, request: Request) -> None:
    lines, limits = [], []
    for name, band, level in (
        ("epsilon", "passband", request.passband),
        ("lambda", "stopband", request.stopband),
    ):
        if level:
            form = "sqrt(10^(@A/10) - 1)" if level.loss else "sqrt(1/@A^2 - 1)"
            value = (1 / real(level.gain) ** 2 - 1).sqrt()
            lines.append(desk.let(name, value, form, A=level.loss or level.node))
            limits.append(desk.board.say(f"the {band}'s limit as $1/sqrt(1 + @x^2)$", x=t.Sym(name)))
    if lines:
        desk.step("levels", "To fit the formula of the gain, write @limits.", *lines, limits=limits)


def _widths(desk: Desk, request: Request) -> None:
    """The innermost pair sets the centre, which makes the order least. A cutoff that is given comes first."""
    given = [letter for name, letter in _LETTERS.items() if getattr(request.edges, name)]
    inner = "c" if "c" in given else given[-request.is_inverted]
    low, high = f"Omega_{inner}1", f"Omega_{inner}2"
    lines = [
        desk.let("Omega0", (desk[low] * desk[high]).sqrt(), f"sqrt({low} {high})"),
        desk.let(f"B_{inner}", desk[high] - desk[low], f"{high} - {low}"),
    ]
    sentence = (
        f"The change from lowpass to {request.band} treats alike any two frequencies whose product is "
        f"$Omega0^2$, and sees only their distance $B$. Centre it on ${low}$ and ${high}$."
    )
    others = [letter for letter in given if letter != inner and (inner != "c" or request.order is None)]
    for letter in others:
        names = f"Omega_{letter}1", f"Omega_{letter}2"
        centre = desk["Omega0"] ** 2
        widths = [centre / desk[names[0]] - desk[names[0]], desk[names[1]] - centre / desk[names[1]]]
        inside = (letter == "s") == request.is_inverted
        pick = max if inside else min
        lines.append(
            desk.let(
                f"B_{letter}",
                pick(widths, key=arb.mid),
                f"{pick.__name__}(Omega0^2/{names[0]} - {names[0]}, {names[1]} - Omega0^2/{names[1]})",
                t.Call(pick.__name__, tuple(map(decimal, widths))),
            )
        )
        sentence += " The other two edges need not be such a pair, so the one that asks more counts."
    desk.step("band-widths", sentence, *lines)


def _order(desk: Desk, request: Request) -> tuple[int, arb | None]:
    edges = request.edges
    if request.order is not None and (edges.cutoff or not (edges.wp and edges.ws)):
        desk.let("N", arb(_allowed(request, request.order)))
        return request.order, None
    # A cutoff stands in for the edge that is missing.
    passing, stopping = (
        width_name(request, x if given else "c") for x, given in (("p", edges.wp), ("s", edges.ws))
    )
    wide, narrow = (passing, stopping) if request.is_inverted else (stopping, passing)
    upper, lower = (name if name in desk.values else "1" for name in ("lambda", "epsilon"))
    contrast = desk.values.get(upper, arb(1)) / desk.values.get(lower, arb(1))
    ratio = desk[wide] / desk[narrow]
    if request.family == "butterworth":
        function, exact = "log", contrast.log() / ratio.log()
    else:
        function, exact = "acosh", contrast.acosh() / ratio.acosh()
    least = max(1, math.ceil(min(float(exact), 1e15) - _TIE))
    order = _allowed(request, request.order or least)
    desk.let("N", arb(order))
    line = desk.board.equation(
        desk.board.math(f"{function}({upper}/{lower})/{function}({wide}/{narrow})"),
        b.div(b.call(function, decimal(contrast)), b.call(function, decimal(ratio))),
        decimal(exact),
    )
    if not exact > order:
        line = Equation((t.Sym("N"), *line.sides), (">=", *line.operators))
    if request.order is None:
        ending = "It is a whole number, so round up to $N = @N$."
    else:
        ending = f"The order asked for, $N = @N$, is {'enough' if order >= least else 'too low'}."
    how = "Put in both edges with their limits, and eliminate the cutoff to find the least order."
    if request.family == "butterworth" and not request.is_inverted and "1" not in (upper, lower):
        cutoff = width_name(request, "c")
        how = (
            f"So the passband needs $({passing}/{cutoff})^N <= epsilon$, and the stopband "
            f"$({stopping}/{cutoff})^N >= lambda$. Divide one by the other to be rid of the cutoff, and take "
            "logarithms to find the least order."
        )
    desk.step(
        "order",
        f"{_law(request)} {how} {ending}",
        line,
        N=order,
    )
    return order, exact


def _allowed(request: Request, order: int) -> int:
    poles = order * (1 + request.is_double)
    most = DEGREE if request.is_bilinear else MOST_SAMPLED_POLES
    if poles > most:
        mend = "Use a lower order" if request.order else "Widen the transition band or relax the limits"
        raise LimitExceeded(
            f"This filter would have {poles} poles: the limit is {most}"
            f"{'' if request.is_bilinear else ' by impulse invariance'}. {mend}."
        )
    if not request.is_bilinear and request.family == "chebyshev2" and order % 2 == 0:
        raise Refused(
            f"A Chebyshev type II filter of even order, here {order}, does not die away at high frequencies, "
            "so by impulse invariance its copies would alias over the whole band. Use the bilinear method."
        )
    return order


def _law(request: Request) -> str:
    """The squared gain, in a sentence."""
    over, under = ("B", "B_c") if request.is_double else ("Omega", "Omega_c")
    if request.is_inverted != (request.family == "chebyshev2"):
        over, under = under, over
    if request.family == "butterworth":
        return f"The squared gain of a Butterworth filter is $1/(1 + ({over}/{under})^(2N))$."
    term = "epsilon^2 C_N^2" if request.family == "chebyshev1" else "lambda^2/C_N^2"
    return (
        f"The squared gain of this Chebyshev filter is $1/(1 + {term})$, where $C_N = cosh(N "
        f"acosh({over}/{under}))$."
    )


def _cutoff(desk: Desk, request: Request, order: int) -> None:
    letter = _LETTERS[request.anchor]
    band = "passband" if letter == "p" else "stopband"
    edge, name = width_name(request, letter), width_name(request, "c")
    opening = "" if request.edges.wp and request.edges.ws else f"{_law(request)} "
    spare = ", and leave any margin to the other band" * (not opening)
    sentence = f"{opening}Place the cutoff so that the {band} edge is met exactly{spare}."
    if request.family == "butterworth":
        level = "epsilon" if letter == "p" else "lambda"
        factor, form, grows = desk[level].root(order), f"{level}^(1/N)", request.is_inverted
    elif (request.family == "chebyshev1") == (letter == "p"):
        factor, form, grows = arb(1), "1", True
        sentence = f"{opening}The cutoff is where the ripple ends, so put it at the {band} edge{spare}."
    else:
        factor = ((desk["lambda"] / desk["epsilon"]).acosh() / order).cosh()
        form, grows = "cosh(acosh(lambda/epsilon)/N)", request.is_inverted != (letter == "p")
    value = desk[edge] * factor if grows else desk[edge] / factor
    lines: list[Equation] = [desk.let(name, value, f"{edge}*{form}" if grows else f"{edge}/{form}")]
    if request.is_double:
        middle = (desk["Omega0"] ** 2 + value**2 / 4).sqrt()
        lines += [
            desk.let("Omega_c1", middle - value / 2, "sqrt(Omega0^2 + B_c^2/4) - B_c/2"),
            desk.let("Omega_c2", middle + value / 2, "Omega_c1 + B_c"),
        ]
    desk.step("cutoff", sentence, *lines)
