"""Make a designed analog filter digital, a section at a time."""

from __future__ import annotations

from collections.abc import Sequence

from flint import acb, acb_poly, arb, ctx

from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.topics.iir.desk import Desk, and_so_on, decimal, ends, in_delays, in_s, table
from symdsp.topics.iir.digital import H
from symdsp.topics.iir.sections import Cascade, Roots, Section, gathered, is_origin, monic, pair, product

_SUM, _DIFFERENCE = in_delays([1, 1]), in_delays([1, -1])


def _factor(roots: Roots) -> Node:
    """Π(1 − root·z⁻¹)."""
    return in_delays(monic(roots)[::-1])


def bilinear(desk: Desk, analog: Cascade) -> tuple[Cascade, Node]:
    board, scale = desk.board, 2 / desk["T"]

    def moved(roots: Roots) -> Roots:
        return tuple(acb(1) if is_origin(root) else (scale + root) / (scale - root) for root in roots)

    sections = tuple(
        Section(moved(each.poles), moved(each.zeros) + (acb(-1),) * (len(each.poles) - len(each.zeros)))
        for each in analog.sections
    )
    digital = Cascade(analog.at(acb(scale)).real, sections)
    image = b.mul(decimal(scale), b.div(_DIFFERENCE, _SUM))
    notches = [each.zeros for each in analog.sections if each.zeros and not is_origin(each.zeros[0])]
    groups = [*(each.poles for each in analog.sections), *notches]
    distinct = list({in_s(monic(roots)): roots for roots in groups}.items())
    rows, claims = [], []
    for factor, roots in ends(distinct):
        new = b.mul(decimal(product(scale - root for root in roots).real), _factor(moved(roots)))
        below = b.power(_SUM, b.number(len(roots)))
        rows.append((factor, new, below))
        claims.append(board.equation(t.substitute(factor, {"s": image}), b.div(new, below)))
    desk.step(
        "bilinear-factors",
        "Put $s = @image$ in each factor, and bring it over a power of $1 + z^-1$." + and_so_on(distinct),
        table([board.say("Factor of $H_a(s)$"), ("becomes",), ("over",)], rows, claims),
        image=image,
    )
    ones = sum(map(is_origin, analog.zeros))
    above = [_DIFFERENCE] * ones + [_SUM] * (len(analog.poles) - len(analog.zeros))
    if ones and len(above) == 2 * ones:
        above = [in_delays([1, 0, -1])] * ones
    top = gathered([*above, *(_factor(moved(roots)) for roots in notches)])
    tree = b.div(b.mul(decimal(digital.gain), top), gathered(_factor(each.poles) for each in sections))
    board.define("H", "z", tree)
    ending = "that are left over go to the numerator" if len(analog.poles) > len(analog.zeros) else "cancel"
    desk.step(
        "bilinear-filter",
        "Multiply the factors. The numbers in front of them gather into one gain. "
        + "Each factor $s$ above gives $1 - z^-1$. " * bool(ones)
        + f"The powers of $1 + z^-1$ {ending}.",
        board.equation(H, t.Call("H_a", (image,)), tree),
    )
    return digital, tree


def sampled(desk: Desk, analog: Cascade) -> tuple[Cascade, Node]:
    board, period = desk.board, desk["T"]
    singles = [
        (pole, len(section.poles) == 2 and not pole.imag.contains(0))
        for section in analog.sections
        for pole in (section.poles if section.poles[0].imag.contains(0) else section.poles[:1])
    ]
    terms, rows, claims, lines = [], [], [], []
    for pole, paired in singles:
        others = [other for other in analog.poles if other is not pole]
        residue = analog.gain * product(pole - q for q in analog.zeros) / product(pole - p for p in others)
        if not residue.is_finite():
            raise Refused(
                "Two poles of this design coincide. Move an edge a little, or use the bilinear method."
            )
        image, weight = (pole * period).exp(), residue * period
        top = [2 * weight.real, -2 * (weight * image.conjugate()).real] if paired else [weight.real]
        terms.append((top, pair(image) if paired else (image,)))
        rows.append((pole, residue, image, others))
    fractions = [b.div(in_delays(top), _factor(poles)) for top, poles in terms]
    for place in ends(range(len(rows))):
        pole, residue, image, others = rows[place]
        p, A, q = map(decimal, (pole, residue, image))
        covered = (b.mul(*(b.sub(p, decimal(root)) for root in roots)) for roots in (analog.zeros, others))
        claims += [
            board.equation(A, b.mul(decimal(analog.gain), b.div(*covered))),
            board.equation(q, board.math("e^(@p T)", p=p)),
        ]
        term = board.math("@A/(1 - @q z^-1)", A=decimal(residue * period), q=q)
        mirror = board.math(
            "@A/(1 - @q z^-1)", A=decimal((residue * period).conjugate()), q=decimal(image.conjugate())
        )
        lines.append(board.equation(b.add(term, mirror) if singles[place][1] else term, fractions[place]))
    desk.step(
        "residues",
        "Expand $H_a(s)$ in partial fractions $A/(s - p)$, by covering up each pole. Sampling moves the pole "
        "to $e^(p T)$. Conjugate poles have conjugate values." + and_so_on(rows),
        table(
            [board.say(f"${name}$") for name in ("p", "A", "e^(p T)")],
            [tuple(map(decimal, row[:3])) for row in ends(rows)],
            claims,
        ),
    )
    tree = b.add(*fractions)
    board.define("H", "z", tree)
    desk.step(
        "sampled-sections",
        "With $h[n] = T h_a(n T)$, each fraction becomes $T A/(1 - e^(p T) z^-1)$. Add conjugate terms "
        "to make "
        "real sections, and $H(z)$ is the sum of these.",
        *lines,
        board.equation(H, tree),
    )
    return _in_cascade(terms), tree


def _roots(poly: acb_poly) -> list[acb]:
    """Found in z − 1, because the zeros of a bandpass filter crowd round z = 1."""
    with ctx.workprec(4 * ctx.prec):
        shifted = poly(acb_poly([1, 1]))
        try:
            return [root + 1 for root in shifted.roots(tol=arb(2) ** -400, maxprec=ctx.prec)]
        except ValueError:
            raise Refused(
                "The zeros of this filter lie too close together to tell apart. Lower the order or the "
                "sampling rate, or use the bilinear method."
            ) from None


def _in_cascade(terms: Sequence[tuple[list[arb], Roots]]) -> Cascade:
    """The same sum over one denominator, whose numerator is factored for its zeros."""
    top, bottom = acb_poly([]), acb_poly([1])
    for numerator, poles in terms:
        below = acb_poly.from_roots(list(poles))
        top, bottom = top * below + acb_poly(numerator[::-1]) * bottom, bottom * below
    coefficients = [c.real.mid() if not c.contains(0) else arb(0) for c in top.coeffs()]
    numerator_in_z = acb_poly(coefficients)
    found = _roots(numerator_in_z) if numerator_in_z.degree() else []
    reals = [acb(0), *sorted((acb(r.real) for r in found if r.imag.contains(0)), key=lambda r: abs(r).mid())]
    groups = [pair(root) for root in found if root.imag > 0]
    while reals:  # a small zero goes with a large one, which keeps the section's coefficients in scale
        groups.append((reals.pop(0), *([reals.pop()] if reals else [])))
    singles = [pole for _, poles in terms if len(poles) == 1 for pole in poles]
    pole_groups = [poles for _, poles in terms if len(poles) == 2]
    pole_groups += [tuple(singles[k : k + 2]) for k in range(0, len(singles), 2)]
    groups += [()] * (len(pole_groups) - len(groups))
    return Cascade(numerator_in_z[numerator_in_z.degree()].real, tuple(map(Section, pole_groups, groups)))
