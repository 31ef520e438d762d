"""Design an IIR filter: edges, order, cutoff, analog poles, H(s), H(z), sections, and a measurement."""

from __future__ import annotations

from flint import acb, ctx

from symdsp.algebra.balls import BITS
from symdsp.base import tree as t
from symdsp.base.limits import DEGREE
from symdsp.derivation.board import Board
from symdsp.derivation.record import Text
from symdsp.notation.inputs.units import Measured
from symdsp.notation.inputs.values import Typed
from symdsp.topics.iir import bands, cascade_maps, pictures, prototypes
from symdsp.topics.iir.coefficients import write_arrays
from symdsp.topics.iir.desk import Desk, S, decimal, real
from symdsp.topics.iir.digital import H
from symdsp.topics.iir.discretize import METHOD_NAMES
from symdsp.topics.iir.measure import measure
from symdsp.topics.iir.request import (
    Level,
    Request,
    read_all_edges,
    read_level,
    read_order,
    read_period,
    validated,
)
from symdsp.topics.iir.sections import analog_tree
from symdsp.topics.iir.sizing import find_size
from symdsp.topics.specification import Edge, write_conversion

_FAMILY_NAMES = {
    "butterworth": "Butterworth",
    "chebyshev1": "Chebyshev type I",
    "chebyshev2": "Chebyshev type II",
}
# The terms of a sampled response cancel almost wholly when its band is narrow.
_PRECISIONS = {"bilinear": BITS + DEGREE, "impulse-invariance": 6 * BITS}


def derive(
    board: Board,
    wp: Measured | None,
    ws: Measured | None,
    passband: Measured | None,
    stopband: Measured | None,
    order: Typed | None,
    cutoff: Measured | None,
    band: str | None,
    family: str,
    method: str,
    T: Measured | None,
    fs: Measured | None,
    match: str,
) -> None:
    period = read_period(board, T, fs)
    edges = read_all_edges(board, {"wp": wp, "ws": ws, "cutoff": cutoff}, band, fs, T)
    levels = read_level(board, "passband", passband), read_level(board, "stopband", stopband)
    request = Request(family, method, edges, *levels, read_order(board, order), "", period)
    request = validated(board, request, match)
    board.scope.symbols.clear()  # every input is a number, and the design's own names must be free
    board.question = _question(board, request, fs)
    write_conversion(board, edges)
    with ctx.workprec(_PRECISIONS[method]):
        _design(Desk(board), request)


def _design(desk: Desk, request: Request) -> None:
    board = desk.board
    desk.let("T", real(request.period))
    size = find_size(desk, request)
    analog = prototypes.lowpass(desk, request, size.order)
    if request.band != "lowpass":
        analog = bands.transformed(desk, request, analog)
    digital, formula = (cascade_maps.bilinear if request.is_bilinear else cascade_maps.sampled)(desk, analog)
    arrays = write_arrays(desk, digital, _middle_of_passband(desk, request))
    doubled = (
        board.say("for the prototype; the filter has @n poles", n=2 * size.order) if request.is_double else ()
    )
    board.answer("order", t.Sym("N"), size.order, note=doubled)
    if size.exact is not None:
        board.answer("order_exact", "Before rounding up", decimal(size.exact))
    cutoffs = tuple(map(decimal, size.cutoffs))
    value = t.Samples(cutoffs) if request.is_double else cutoffs[0]
    board.answer("analog_cutoff", t.Sym("Omega_c"), value, note=("rad/s",))
    board.answer("analog", t.Call("H_a", (S,)), analog_tree(analog))
    board.answer("H", H, formula)
    for name, label in (("b", "Numerator b"), ("a", "Denominator a"), ("sos", "Sections")):
        board.answer(name, label, arrays[name], shown=name != "sos" and len(arrays["a"].values) <= 12)
    measure(desk, request, digital)
    pictures.draw_design(board, request, digital, arrays["sos"].values)


def _middle_of_passband(desk: Desk, request: Request) -> acb:
    if request.band != "bandpass":
        return acb(-1 if request.band == "highpass" else 1)
    turn = desk["Omega0"] * desk["T"]
    return acb(0, 2 * (turn / 2).atan() if request.is_bilinear else turn).exp()


def _question(board: Board, request: Request, fs: Measured | None) -> Text:
    edges = request.edges
    demands = []
    if edges.cutoff:
        demands.append(board.say("its cutoff at @w", w=[edge.stated for edge in edges.cutoff]))
    for name, level, own in (
        ("passband", request.passband, edges.wp),
        ("stopband", request.stopband, edges.ws),
    ):
        if level:
            demands.append(_demand(board, name, level, own))
    return board.say(
        "Design a @family @band filter@order by @method, with @demands.@rate",
        family=_FAMILY_NAMES[request.family],
        band=request.band,
        order=f" of order {request.order}" if request.order else "",
        method=METHOD_NAMES[request.method],
        demands=demands,
        rate=board.say(" The sampling rate is @fs @unit.", fs=fs.tree, unit=fs.unit or "Hz") if fs else (),
    )


def _demand(board: Board, name: str, level: Level, edges: tuple[Edge, ...]) -> Text:
    bound = "most" if (name == "passband") == bool(level.loss) else "least"
    limit = f"a loss of at {bound} @x dB" if level.loss else f"a gain of at {bound} @x"
    where = f" (edge{'s' * (len(edges) > 1)} at @w)" if edges else ""
    return board.say(
        f"{limit} in the {name}{where}", x=level.loss or level.node, w=[edge.stated for edge in edges]
    )
