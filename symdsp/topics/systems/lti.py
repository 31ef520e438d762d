"""An LTI system from any of its descriptions: the steps to H(z), its ROC and h[n]."""

from __future__ import annotations

from dataclasses import dataclass, field

from sympy import Expr

from symdsp.algebra.normalise import NoNormalForm, normalise
from symdsp.algebra.ratio import NotRational, Ratio
from symdsp.algebra.roc import ROC
from symdsp.algebra.sequence import Sequence
from symdsp.algebra.symbols import ONE
from symdsp.base import build as b
from symdsp.base import tree as t
from symdsp.base.errors import Refused
from symdsp.base.tree import Node
from symdsp.derivation.board import Board
from symdsp.derivation.record import Region, Text
from symdsp.derivation.signals import (
    closed_form,
    no_closed_form,
    normal_form,
    sequence_expression,
    simplest_form,
)
from symdsp.notation.inputs.systems import TypedSystem
from symdsp.notation.inputs.values import Typed
from symdsp.notation.transforms import tap_terms, write_ratio, write_taps
from symdsp.topics.signals.by_transform import share_a_region
from symdsp.topics.systems.equation import LinearEquation, NotLinearTimeInvariant, linear_equation
from symdsp.topics.ztransform.forward import lowest_terms, transform_steps
from symdsp.topics.ztransform.inverse import inverse_of_ratio
from symdsp.topics.ztransform.kernels import NamedPair, separate
from symdsp.topics.ztransform.mixed_inverse import CombInverse
from symdsp.topics.ztransform.rational_inverse import RationalInverse
from symdsp.topics.ztransform.regions import Choice, RegionChooser


@dataclass
class System:
    """`roc` is None if h[n] has no z-transform, and `ratio` is None also if that is not rational."""

    board: Board
    H: t.Call
    h: t.Call
    ratio: Ratio | None
    roc: ROC | None
    right_sided: list[Expr]  # the poles that the ROC encircles
    sequence: Sequence | None = None
    named: list[NamedPair] = field(default_factory=list)
    pending: tuple[RationalInverse | CombInverse, Choice] | None = None

    @property
    def region(self) -> ROC:
        assert self.roc is not None
        return self.roc

    def invert_comb(self) -> CombInverse | None:
        """If h[n] is best written as a comb, write the steps to it."""
        if not self.pending or not isinstance(self.pending[0], CombInverse):
            return None
        self._invert()
        return self.pending[0]

    def _invert(self) -> Sequence | None:
        assert self.pending
        inverse, choice = self.pending
        with self.board.under(
            "system.impulse-response", self.board.say("Invert @H for the impulse response.", H=self.H)
        ):
            inverse.prepare()
            return inverse.invert(self.h, choice)

    def impulse_response(self) -> Sequence:
        """h[n], after writing the steps to it if they are still due."""
        if self.sequence is None:
            self.sequence = self._invert()
        assert self.sequence is not None
        return self.sequence


def described(board: Board, typed: TypedSystem) -> Node:
    """The system as the question shows it."""
    if typed.kind == "equation":
        return typed.tree
    return t.Rel((board.math("H(z)" if typed.kind == "transform" else "h[n]"), typed.tree), ("=",))


def describe_all(
    board: Board,
    first: TypedSystem,
    roc: Typed | None,
    cascade: TypedSystem | None = None,
    parallel: TypedSystem | None = None,
) -> Text:
    text = board.say("the system @first", first=described(board, first))
    if cascade:
        text += board.say(" in cascade with @other", other=described(board, cascade))
    if parallel:
        text += board.say(
            f"{', all' * bool(cascade)} in parallel with @other", other=described(board, parallel)
        )
    request = roc.tree if roc else first.region
    if isinstance(request, t.Words):
        return (*board.say("the @kind ", kind=request.text), str(text[0]).removeprefix("the "), *text[1:])
    return text + (board.say(", with ROC @roc", roc=request) if request else ())


def connected_system(
    board: Board,
    first: TypedSystem,
    roc: Typed | None,
    cascade: TypedSystem | None,
    parallel: TypedSystem | None,
    combs: bool = False,
) -> System:
    """With `combs`, a long echo keeps that form, and must be inverted by `invert_comb`."""
    others = [(other, join) for other, join in ((cascade, "cascade"), (parallel, "parallel")) if other]
    if not others:
        return system_steps(board, first, roc, combs=combs)
    parts = []
    for number, typed in enumerate([first, *(other for other, _ in others)], 1):
        with board.under("system.part", board.say("For @system:", system=described(board, typed))):
            parts.append(system_steps(board, typed, roc if number == 1 else None, str(number)))
        with board.silently():
            parts[-1].impulse_response()
    ratios = [part.ratio for part in parts if part.ratio is not None]
    regions = [part.roc for part in parts if part.roc is not None]
    if len(ratios) < len(parts) or not all(share_a_region(board, a, c) for a in regions for c in regions):
        raise Refused(
            "These systems have no rational system functions with an ROC in common. Use convolve on "
            "their impulse responses."
        )
    ratio, node = ratios[0], b.add(parts[0].H)
    reasons: list[str] = []
    for (_, join), part, more in zip(others, parts[1:], ratios[1:], strict=True):
        ratio, node = (
            (ratio * more, b.mul(node, part.H))
            if join == "cascade"
            else (Ratio.sum([ratio, more]), b.add(node, part.H))
        )
        reasons.append(
            "In cascade, system functions multiply."
            if join == "cascade"
            else "In parallel, they add."
            if reasons
            else "In parallel, system functions add."
        )
    written = write_ratio(board.write, ratio)
    H = board.define(board.fresh("H"), "z", written)
    board.step("system.connection", " ".join(reasons), board.equation(H, node, written))
    return _with_region(
        board,
        H,
        t.Call(board.fresh("h"), (b.N,)),
        written,
        ratio,
        None,
        [p for part in parts for p in part.right_sided],
    )


def system_steps(
    board: Board, typed: TypedSystem, roc: Typed | None, suffix: str = "", combs: bool = False
) -> System:
    H, h = t.Call(board.fresh(f"H{suffix}", "G"), (b.Z,)), t.Call(board.fresh(f"h{suffix}", "g"), (b.N,))
    request = roc.tree if roc else typed.region
    if typed.kind == "impulse response":
        return _from_impulse_response(board, H, board.define(h.name, "n", typed.tree), request)
    if typed.kind == "transform":
        board.define(H.name, "z", typed.tree)
        try:
            return _with_region(
                board, H, h, typed.tree, Ratio.read(board.exact(typed.tree)), request, combs=combs
            )
        except NotRational as error:
            raise Refused(
                f"{error} Give the system by its impulse response, which inverse-z can find."
            ) from None
    equation = linear_equation(board, typed)
    if equation.forcing != 0:
        raise NotLinearTimeInvariant(
            "A term of the equation holds neither x nor y, so the system is not linear. Remove it, or "
            "solve the equation with difference."
        )
    if not equation.b.terms and equation.kernel == 0:
        raise Refused("The equation has no input. Add the terms in x[n], as in y[n] = 0.5 y[n-1] + x[n].")
    if len(equation.a.terms) == 1 and equation.kernel != 0:
        return _from_sum(board, H, h, equation, request)
    return _from_equation(board, H, h, equation, request, combs)


def _from_sum(board: Board, H: t.Call, h: t.Call, equation: LinearEquation, request: Node | None) -> System:
    delay, weight = equation.a.terms[0]
    try:
        kernel = normalise(equation.kernel, board.facts)
    except NoNormalForm as error:
        raise no_closed_form(board, error.part) from None
    sequence = (kernel + Sequence.from_samples(equation.b.terms)).delayed(-delay).scaled(1 / weight)
    board.define(h.name, "n", simplest_form(board, sequence))
    board.step(
        "system.impulse-in",
        "Put $x[n] = delta[n]$ into the rule. The impulse picks one term out of the sum, if the "
        "sum reaches it.",
        board.equation(h, board.meanings[h.name].body),
    )
    return _from_impulse_response(board, H, h, request)


def _from_equation(
    board: Board, H: t.Call, h: t.Call, equation: LinearEquation, request: Node | None, combs: bool
) -> System:
    top, above = Ratio(equation.b), b.add(*tap_terms(board.write, equation.b))
    if equation.kernel != 0:
        with board.silently():
            sequence = normalise(equation.kernel, board.facts)
            found = transform_steps(
                board,
                board.define(board.fresh("g_s"), "n", simplest_form(board, sequence)),
                board.fresh("G_s"),
                sequence,
            )
        if found is None or found.ratio is None:
            raise Refused("The sum in the equation has no z-transform. Check its limits.")
        top, above = Ratio.sum([top, found.ratio]), b.add(above, found.node)
    ratio = top * Ratio(equation.a) ** -ONE
    below, written = write_taps(board.write, equation.a), write_ratio(board.write, ratio)
    board.define(H.name, "z", written)
    # The claim holds for any input; the checks try it on this one.
    X = board.define(board.fresh("X", *(f"X{k}" for k in range(2, 5))), "z", board.math("1 + z^-1"))
    Y = board.define(board.fresh("Y", *(f"Y{k}" for k in range(2, 5))), "z", b.mul(H, X))
    board.step(
        "system.transform-equation",
        "Transform both sides, with each delay of $d$ samples as a factor $z^-d$. The system function is "
        "the ratio of output to input.",
        board.equation(b.mul(below, Y), b.mul(above, X)),
        board.equation(H, b.div(Y, X), written),
    )
    return _with_region(board, H, h, written, ratio, request, combs=combs)


def _with_region(
    board: Board,
    H: t.Call,
    h: t.Call,
    written: Node,
    ratio: Ratio,
    request: Node | None,
    right_sided: list[Expr] | None = None,
    combs: bool = False,
) -> System:
    inverse = (
        inverse_of_ratio(board, H, written, ratio) if combs else RationalInverse(board, H, written, ratio)
    )
    chooser = RegionChooser(board, inverse.analyse())
    if right_sided is not None:
        choice, reason = (
            chooser.encircling(right_sided),
            board.say("The ROC holds the overlap of the parts' ROCs."),
        )
    else:
        choice, *others = chooser.choices(request or t.Words("right-sided"))
        if others:
            raise Refused("Several ROCs fit that description. Give the region itself, as in 1/2 < |z| < 2.")
        reason = chooser.reason(request or t.Words("right-sided"), choice)
        if request is None and chooser.radii:
            reason = board.say(
                "No ROC is given, so take the system as right-sided: its ROC lies outside the outermost pole."
            )
    board.step("z.roc", reason, Region(board.write.ring(choice.roc), h))
    return System(
        board, H, h, lowest_terms(inverse.ratio), choice.roc, list(choice.inside), pending=(inverse, choice)
    )


def _from_impulse_response(board: Board, H: t.Call, h: t.Call, request: Node | None) -> System:
    tree = board.meanings[h.name].body
    sequence, named = (
        (normal_form(board, tree), [])
        if isinstance(tree, t.Samples)
        else closed_form(board, sequence_expression(board, tree), separate)
    )
    with board.under("system.transform-h", board.say("The system function is the z-transform of @h.", h=h)):
        found = transform_steps(board, h, H.name, sequence, named)
    if request is not None:
        board.warn("The impulse response fixes the ROC, so the one given was not used.")
    bases = [mode.base for mode in sequence.right_tail.modes]
    ratio, roc = (found.ratio, found.roc) if found else (None, None)
    return System(board, H, h, ratio, roc, bases, sequence, named)
