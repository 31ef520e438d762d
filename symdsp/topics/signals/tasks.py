from symdsp.derivation.task import Task, choice, quantity, samples, sequence

TASKS = (
    Task(
        "signal",
        "The energy, power, period, bounds and symmetric parts of a sequence.",
        (sequence("x", 'A sequence, such as "cos(pi n/4) u[n]".'),),
        {
            "energy": "The sum of |x[n]|^2, which may be infinite.",
            "power": "The limit of the average of |x[n]|^2.",
            "kind": "energy, power or neither.",
            "period": "The fundamental period, or none.",
            "bounded": "Whether one bound holds for all n.",
            "absolute_sum": "The sum of |x[n]|.",
            "even": "The even part; for a complex sequence, the conjugate-symmetric part.",
            "odd": "The odd part; for a complex sequence, the conjugate-antisymmetric part.",
        },
        {"x": "(1/2)^n u[n]"},
        f"{__package__}.signal:derive",
        f"{__package__}.checks:check_signal",
    ),
    Task(
        "convolve",
        "The linear convolution of two sequences.",
        (
            samples("x", "The first sequence."),
            samples("h", "The second sequence, which is the one flipped and shifted."),
            choice("method", "How to convolve.", "sum", "z", "dft", "overlap-add", "overlap-save"),
            quantity("block", "For overlap-add and overlap-save, the new samples in each block."),
        ),
        {"y": "The convolution, or none if its sum diverges."},
        {"x": "(1/2)^n u[n]", "h": "u[n] - u[n-5]"},
        f"{__package__}.convolve:derive_convolution",
        f"{__package__}.checks:check_convolution",
    ),
    Task(
        "correlate",
        "The cross-correlation of two sequences, or the autocorrelation of one.",
        (
            sequence("x", "The first sequence."),
            sequence("y", "The second sequence. Without it, x again.", required=False),
            choice("method", "How to correlate.", "sum", "z"),
        ),
        {"r": "r[n], the sum over k of x[k] y*[k - n], or none if that diverges."},
        {"x": "{1, 2, 3}", "y": "{1, -1}"},
        f"{__package__}.convolve:derive_correlation",
        f"{__package__}.checks:check_correlation",
    ),
)
