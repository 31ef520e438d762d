from dataclasses import replace

from symdsp.derivation.task import Input, Task, choice, flag, frequency, level, quantity

_READERS = "symdsp.notation.inputs.laplace"
_METHODS = {
    "tustin": "bilinear",
    "bilinear-transform": "bilinear",
    "bilinear-transformation": "bilinear",
    "impulse": "impulse-invariance",
    "impulse-invariant": "impulse-invariance",
    "impinvar": "impulse-invariance",
}
_MORE_METHODS = {
    "matched": "matched-z",
    "matched-z-transform": "matched-z",
    "backward": "backward-difference",
    "backward-euler": "backward-difference",
    "approximation-of-derivatives": "backward-difference",
}
_FAMILIES = {
    "butter": "butterworth",
    "chebyshev": "chebyshev1",
    "inverse-chebyshev": "chebyshev2",
    **{
        f"{stem}{mark}": f"chebyshev{number}"
        for stem in ("cheby", "chebyshev-", "chebyshev-type-")
        for number in (1, 2)
        for mark in (number, "i" * number)
    },
}
_BANDS = {
    "low-pass": "lowpass", "low": "lowpass", "high-pass": "highpass", "high": "highpass",
    "band-pass": "bandpass", "band-stop": "bandstop", "stop": "bandstop", "band-reject": "bandstop",
    "bandreject": "bandstop",
}  # fmt: skip


def _period(help: str) -> Input:
    return Input("T", help, "Formula", f"{_READERS}:read_period")


TASKS = (
    Task(
        "discretize",
        "A digital filter from an analog one.",
        (
            Input(
                "H",
                "The analog system function in s, an lti, or two vectors in descending powers of s.",
                "Formula",
                f"{_READERS}:read_analog",
                required=True,
            ),
            choice(
                "method",
                "How to convert.",
                "bilinear",
                "impulse-invariance",
                "matched-z",
                "backward-difference",
                aliases=_METHODS | _MORE_METHODS,
            ),
            _period("The sampling period, a number or a name. Without it, 1/fs or 1."),
            frequency("fs", "The sampling rate, in the place of T."),
            Input(
                "prewarp",
                "For bilinear: an analog frequency and the digital one that it goes to, such as [4, pi/2], "
                "which fix T. One analog frequency alone goes to its multiple by T.",
                "Formula",
                f"{_READERS}:read_frequencies",
            ),
            flag("scale_by_T", "For impulse-invariance: h[n] = T h(nT) if true, and h(nT) if not.", True),
            frequency("at", "For matched-z: where the gains agree. Without it, at DC if they can."),
        ),
        {
            "H": "The digital system function.",
            "b": "Its numerator's coefficients, in powers of z^-1.",
            "a": "Its denominator's coefficients; the first is 1.",
            "T": "The period that the method used.",
            "zeros": "The zeros with multiplicity, those at the origin included, by modulus and then angle.",
            "poles": "The poles, likewise.",
            "matched_at": "For matched-z, the frequency in rad/sample at which the gains agree.",
        },
        {"H": "2/((s + 1)(s + 2))", "T": 1},
        f"{__package__}.discretize:derive",
        f"{__package__}.discretize_checks:check_discretize",
        frozenset({"matched_at"}),
    ),
    Task(
        "iir",
        "A Butterworth or Chebyshev filter, from a specification or from its order and cutoff.",
        (
            frequency("wp", 'The passband edge, or two, in rad/sample or as in "1 kHz".'),
            frequency("ws", "The stopband edge, or two."),
            level("passband", 'The least gain in the passband, such as 0.89, or the most loss, as "1 dB".'),
            level("stopband", 'The most gain in the stopband, such as 0.01, or the least loss, as "40 dB".'),
            quantity("order", "The order of the lowpass prototype. Without it, the least that will do."),
            frequency(
                "cutoff",
                "One frequency or two: of half power for butterworth, of the passband's edge for "
                "chebyshev1, and of the stopband's for chebyshev2.",
            ),
            replace(
                choice(
                    "band",
                    "The kind of filter. Without it, the edges decide.",
                    "lowpass",
                    "highpass",
                    "bandpass",
                    "bandstop",
                    aliases=_BANDS,
                ),
                default=None,
            ),
            choice("family", "The prototype.", "butterworth", "chebyshev1", "chebyshev2", aliases=_FAMILIES),
            choice("method", "How to make it digital.", "bilinear", "impulse-invariance", aliases=_METHODS),
            _period("The period of the analog design; H(z) does not depend on it. Without it, 1/fs or 1."),
            frequency("fs", "The sampling rate, for edges in Hz."),
            choice("match", "The band whose edge is met exactly.", "passband", "stopband"),
        ),
        {
            "order": "The order of the prototype. A bandpass or bandstop filter has twice as many poles.",
            "order_exact": "The order that would just meet a full specification, before rounding up.",
            "analog_cutoff": "The analog filter's cutoff in rad/s, or its two.",
            "analog": "The analog system function, in s.",
            "H": "The digital system function, in sections.",
            "b": "Its numerator's coefficients, as an array.",
            "a": "Its denominator's coefficients; the first is 1.",
            "sos": "Its second-order sections, as the array that scipy.signal takes.",
            "meets_spec": "Whether the measured gain keeps within the limits given, to 1e-9.",
        },
        {"wp": "0.2 pi", "ws": "0.5 pi", "passband": "1 dB", "stopband": "15 dB"},
        f"{__package__}.design:derive",
        f"{__package__}.design_checks:check_design",
        frozenset({"order_exact", "meets_spec"}),
    ),
)
