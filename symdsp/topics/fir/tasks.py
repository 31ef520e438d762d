from dataclasses import replace

from symdsp.derivation.task import Task, choice, frequency, level, quantity, window

_LENGTH = quantity("length", "The number of samples, in place of M.")
_BETA = quantity("beta", "The shape parameter of a Kaiser window.")
_BAND = choice(
    "band",
    "By default the edges decide it; one cutoff makes a lowpass filter, and two a bandpass filter.",
    "lowpass",
    "highpass",
    "bandpass",
    "bandstop",
    aliases={
        **{f"{kind}-pass": f"{kind}pass" for kind in ("low", "high", "band")},
        **dict.fromkeys(("band-stop", "bandreject", "band-reject", "stop"), "bandstop"),
        "low": "lowpass",
        "high": "highpass",
    },
)
_METHOD = choice(
    "method",
    "A fixed window, Kaiser's window and formulas, or the Parks-McClellan exchange.",
    "window",
    "kaiser",
    "remez",
    aliases=dict.fromkeys(("parks-mcclellan", "parks–mcclellan", "equiripple", "firpm"), "remez"),
)

TASKS = (
    Task(
        "window",
        "A window's samples, with its side lobes and main lobe measured.",
        (
            replace(window("name", "Which window.", None), required=True),
            quantity("M", "The window runs over n = 0 … M, so its length is M+1."),
            _BETA,
            _LENGTH,
        ),
        {
            "w": "The array for n = 0 … M.",
            "sidelobe_db": "The highest side lobe relative to the main lobe, in dB.",
            "mainlobe_width": "The distance between the first nulls on either side of 0, in rad/sample.",
        },
        {"name": "hamming", "M": 50},
        f"{__package__}.window:derive",
        f"{__package__}.window_checks:check_window",
    ),
    Task(
        "fir",
        "A linear-phase FIR filter, by a window or by the Parks-McClellan exchange.",
        (
            frequency("wp", "The passband edge, or a list of them, in rad/sample or Hz."),
            frequency("ws", "The stopband edge, or a list of them."),
            level("delta1", 'The largest passband error, or its peak-to-peak ripple as in "0.1 dB".'),
            level("delta2", 'The largest stopband gain, or the attenuation as in "60 dB".'),
            quantity("M", "The order; the length is M+1. By default it is found from the specification."),
            frequency("cutoff", "The ideal filter's cutoff, or a list of them, in place of wp and ws."),
            replace(_BAND, default=None),
            quantity("gains", "The gain of each band from 0 up to pi, for a multiband filter."),
            _METHOD,
            window("window", "By default Hamming, or with no M the first that the tolerances allow.", None),
            _BETA,
            frequency("fs", "The sampling rate, for edges in Hz."),
            _LENGTH,
        ),
        {
            "h": "The array for n = 0 … M.",
            "M": "The order.",
            "M_estimate": "The order that the design formula predicts, if M was not given.",
            "window": "The window's name, for a design by a window.",
            "beta": "The shape parameter, for a Kaiser window.",
            "H": "H(z), up to order 200.",
            "b": "The same as h, for scipy.signal.",
            "a": "The array [1], for scipy.signal.",
            "linear_phase_type": "1 for an even M, and 2 for an odd one.",
            "passband_error": "The largest measured error in a passband, if wp and ws are given.",
            "stopband_error": "The largest measured gain in a stopband, if wp and ws are given.",
            "meets_spec": "Whether every band keeps its tolerance, if one is given.",
        },
        {"wp": "0.4 pi", "ws": "0.6 pi", "delta1": 0.01, "delta2": 0.001, "method": "kaiser"},
        f"{__package__}.design:derive",
        f"{__package__}.checks:check_fir",
        frozenset({"M_estimate", "window", "beta", "H", "passband_error", "stopband_error", "meets_spec"}),
    ),
)
