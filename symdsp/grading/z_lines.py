"""Lines of working that are no plain identities: pairs, series that end in dots, and roots."""

from __future__ import annotations

import sympy as sp

from symdsp.algebra.balls import rough
from symdsp.algebra.ratio import Ratio
from symdsp.algebra.roots import roots
from symdsp.algebra.symbols import released
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import NotationError, Refused
from symdsp.base.limits import require_degree
from symdsp.base.tree import Node
from symdsp.grading.knowns import Knowns
from symdsp.grading.rounding import has_decimal
from symdsp.notation.vocabulary import name_parts

_LEADING = 8  # samples before a series' first term, which must be zero


def pair_as_identity(knowns: Knowns, first: Node, second: Node) -> tuple[Node, Node]:
    sequence, transform = (second, first) if "z" in t.free_names(first) else (first, second)
    alone = Knowns(knowns.key, {("v", "n"): knowns.written_out(sequence)})
    found = alone.formula(("V", "z"))
    if found is None:
        raise NotationError("This cannot be judged: no z-transform was found for the sequence.")
    return found, transform


def series_as_identity(knowns: Knowns, left: Node, series: Node) -> tuple[Node, Node]:
    """The same powers of z, with the sequence's own samples."""
    ratio = Ratio.read(knowns.key.exact(series))
    delays = [released(delay) for delay, _ in ratio.top.terms]
    if not isinstance(left, t.Call) or ratio.bottom or not delays or not all(d.is_Integer for d in delays):
        raise NotationError("Dots may end only a power series, as in X(z) = 1 + 2z^-1 + ….")
    require_degree(int(delays[-1] - delays[0]))
    last = Ratio.read(knowns.key.exact(series.terms[-1] if isinstance(series, t.Add) else series))
    rising = len(delays) > 1 and [delay for delay, _ in last.top.terms] == delays[:1]
    places = range(delays[0] - _LEADING * (not rising), delays[-1] + _LEADING * rising + 1)
    name = left.name[0].lower() + left.name[1:]
    terms = (t.Mul((b.call(name, b.number(k)), t.Pow(b.Z, b.number(-k)))) for k in places)
    return t.Add(tuple(terms)), series


def names_modes(knowns: Knowns, left: Node, right: Node) -> bool | None:
    """For "λ = 2" or "r² − 4 = 0": whether each solution is a characteristic root. None for other lines."""
    of_problem = knowns.key.marking.characteristic
    characteristic = of_problem(knowns.key.derivation) if of_problem else knowns.formulas.get(("H", "z"))
    whole = t.Add((left, right))
    names = t.free_names(whole) - knowns.key.parameters
    if characteristic is None or len(names) != 1 or knowns.written_out(whole) != whole:
        return None
    (name,) = names
    # A lone r or m may be a radius or a count.
    is_lone = isinstance(left, t.Sym)
    if name_parts(name)[0] not in ("lambda", "gamma", *("r", "m", "alpha") * (not is_lone)):
        return None
    left, right = (t.substitute(side, {name: b.Z}) for side in (left, right))
    try:
        return names_roots(knowns, left, right, characteristic)
    except Refused:
        return None


def names_roots(knowns: Knowns, left: Node, right: Node, of: Node | None = None) -> bool | None:
    """For "z = 1/2" or "z² − 1 = 0": whether each solution is a pole or a zero of a known transform."""
    key = knowns.key
    values = {name: b.number(value) for name, value in key.evaluators[0].parameters.items()}

    def ratio(tree: Node) -> Ratio:
        return Ratio.read(key.exact(t.substitute(tree, values)))

    for name, variable in () if of else list(knowns.formulas):
        if variable == "n":
            knowns.formula((name[0].upper() + name[1:], "z"))
    transforms = [of] if of else [body for (_, variable), body in knowns.formulas.items() if variable == "z"]
    known = list(map(ratio, transforms))
    points = [root.value for each in known for root in (*each.rational().poles, *roots(each.rational().top))]
    claimed = [root.value for root in roots(ratio(b.sub(left, right)).rational().top)]
    if not claimed or not known:
        return None
    share = 0.02 if has_decimal(t.Add((left, right))) else 1e-12
    return all(
        any(abs(rough(x) - rough(p)) <= share * abs(rough(p)) for p in [sp.S.Zero, *points]) for x in claimed
    )
