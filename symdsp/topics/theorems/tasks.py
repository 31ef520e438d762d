from dataclasses import replace

from symdsp.derivation.task import Task, choice, quantity, sequence

_NAMES = (
    "linearity", "shift", "frequency-shift", "scaling", "reversal", "differentiation", "conjugation",
    "real-part", "imaginary-part", "even-part", "odd-part", "convolution", "correlation", "multiplication",
    "duality", "parseval", "one-sided-delay", "one-sided-advance",
)  # fmt: skip
_OTHER_NAMES = {
    "time-shift": "shift",
    "delay": "shift",
    "time-reversal": "reversal",
    "modulation": "frequency-shift",
}

TASKS = (
    Task(
        "theorem",
        "A property of a transform: proved in general, applied to a sequence, and confirmed directly.",
        (
            replace(
                choice("name", "The property.", *_NAMES, aliases=_OTHER_NAMES), required=True, default=None
            ),
            sequence("x", "The sequence to apply it to."),
            choice("transform", "Whose property it is.", "z", "dtft", "dft"),
            sequence("y", "A second sequence, for the properties that take two.", required=False),
            quantity("by", "The two weights, the shift in n, ω or k, or the a of a^n x[n]."),
            quantity("N", "The length of a DFT."),
        ),
        {"result": "The transform of the changed sequence; for parseval, the energy."},
        {"name": "shift", "x": "(1/2)^n u[n]", "by": 2},
        f"{__package__}.dispatch:derive",
        f"{__package__}.dispatch:check",
    ),
)
